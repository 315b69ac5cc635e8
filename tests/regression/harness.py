"""Runs the real executable, and reads what it wrote."""

import csv
import json
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "cases"
EXECUTABLE = Path(os.environ.get("BURBLE", ROOT / "build" / "burble")).resolve()
MPIRUN = os.environ.get("BURBLE_MPIRUN", "mpirun")
TIMEOUT = 120


def mpi_environment():
    lines = (ROOT / "tests" / "mpi.env").read_text().splitlines()
    return dict(line.split("=", 1) for line in lines if line and not line.startswith("#"))


def preloading(library, **variables):
    """A `prefix` that loads a library of tests/preload into each rank."""
    return ["env", f"LD_LIBRARY_PATH={EXECUTABLE.parent}:{os.environ.get('LD_LIBRARY_PATH', '')}",
            f"LD_PRELOAD=lib{library}.so", *(f"{name}={text}" for name, text in variables.items())]


def read_csv(path):
    """The columns by name: arrays of numbers, or lists of text.

    The package's reader forgives an absent file and a half-written row, which a test must not.
    """
    with open(path, newline="", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    assert all(len(row) == len(header) for row in rows), f"{path} has a ragged row"
    columns = {name: [row[at] for row in rows] for at, name in enumerate(header)}
    for name, cells in columns.items():
        with suppress(ValueError):
            columns[name] = np.array(cells, dtype=float)
    return columns


def read_cgns(path):
    """Each zone's coordinates and solution arrays, as {zone: {name: array[i, j, k]}}."""
    from burble.reader.cgns import read_zones  # here, since h5py is slow to load

    return read_zones(path)


@dataclass
class Result:
    """A command that has ended. The readers open the files anew at each use."""

    status: int
    stdout: str
    stderr: str
    directory: Path

    @property
    def output(self):
        return self.stdout + self.stderr

    @property
    def history(self):
        return read_csv(self.directory / "history.csv")

    @property
    def surface(self):
        return read_csv(self.directory / "surface.csv")

    @property
    def summary(self):
        return json.loads((self.directory / "summary.json").read_text(encoding="utf-8"))

    def zones(self, file="solution.cgns"):
        return read_cgns(self.directory / file)

    def arrays(self, file="solution.cgns"):
        """The arrays of a file that has one zone."""
        (zone,) = self.zones(file).values()
        return zone


class Job:
    """A command that is running, in a session of its own so that all its ranks can be found."""

    def __init__(self, command, cwd, environment, directory):
        self.command = command
        self.directory = directory
        self._streams = [tempfile.TemporaryFile() for _ in range(2)]
        self.process = subprocess.Popen(
            command, cwd=cwd, env=environment, stdin=subprocess.DEVNULL, stdout=self._streams[0],
            stderr=self._streams[1], start_new_session=True)

    def send(self, signal_number):
        """Signals the process that was started: mpirun, or burble itself without it."""
        self.process.send_signal(signal_number)

    def kill(self):
        """SIGKILL for mpirun and every rank; Open MPI gives each its own process group."""
        while self._kill_session():
            time.sleep(0.005)
        self.process.wait()

    def _kill_session(self):
        found = False
        for entry in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                state, _, _, session = (entry / "stat").read_text().rsplit(")", 1)[1].split()[:4]
                if int(session) == self.process.pid and state != "Z":
                    os.kill(int(entry.name), signal.SIGKILL)
                    found = True
        return found

    def wait_until(self, condition, timeout=TIMEOUT):
        """Returns once condition() holds; fails if the job ends first."""
        deadline = time.monotonic() + timeout
        while True:
            ended = self.process.poll() is not None
            if condition():
                return
            assert not ended, f"ended too soon:\n{self._result().output}"
            assert time.monotonic() < deadline, f"still waiting:\n{self._result().output}"
            time.sleep(0.005)

    def wait(self, status=0, timeout=TIMEOUT):
        """Fails unless the job ends in time with `status`; None accepts any."""
        try:
            self.process.wait(timeout)
        except subprocess.TimeoutExpired:
            self.kill()
            raise AssertionError(
                f"{self.command} took over {timeout} s:\n{self._result().output}") from None
        result = self._result()
        assert status in (None, result.status), (
            f"{self.command} gave status {result.status}, not {status}:\n{result.output}")
        return result

    def close(self):
        if self.process.poll() is None:
            self.kill()
        for stream in self._streams:
            stream.close()

    def _result(self):
        texts = [os.pread(stream.fileno(), os.fstat(stream.fileno()).st_size, 0)
                 .decode(errors="replace") for stream in self._streams]
        return Result(self.process.returncode, *texts, self.directory)


class Burble:
    """Runs burble in `directory`.

    A case is its text (str or bytes), which is saved as NAME.nml, or the Path of a file. `ranks`
    runs it under mpirun; None runs it without. `settings` are passed with --set. `env` adds to the
    environment, and `prefix` is a command that wraps each rank.
    """

    def __init__(self, directory):
        self.directory = directory
        self._jobs = []

    def run(self, case, *options, status=0, timeout=TIMEOUT, **how):
        return self.start(case, *options, **how).wait(status, timeout)

    def check(self, case, *options, **how):
        return self.run(case, *options, command="check", **how)

    def grid(self, case, *options, **how):
        return self.run(case, *options, command="grid", **how)

    def call(self, *arguments, status=0, timeout=TIMEOUT, **how):
        """Any command line, such as call("keys", "flow")."""
        return self._launch(arguments, self.directory, **how).wait(status, timeout)

    def start(self, case, *options, command=None, name="case", settings=None, **how):
        if not isinstance(case, Path):
            text = case.encode() if isinstance(case, str) else case
            case = Path(f"{name}.nml")
            (self.directory / case).write_bytes(text)
        arguments = [command, case, *options] if command else [case, *options]
        for key, value in (settings or {}).items():
            arguments += ["--set", f"{key}={value}"]
        named = "--output" in options[:-1]
        output = options[options.index("--output") + 1] if named else f"{case.stem}.out"
        return self._launch(arguments, self.directory / output, **how)

    def close(self):
        for job in self._jobs:
            job.close()

    def _launch(self, arguments, output, ranks=None, env=None, prefix=()):
        launcher = [MPIRUN, "-np", ranks] if ranks else []
        command = [str(word) for word in (*launcher, *prefix, EXECUTABLE, *arguments)]
        environment = {**os.environ, **mpi_environment(), **(env or {})}
        self._jobs.append(Job(command, self.directory, environment, output))
        return self._jobs[-1]


class Shell:
    """Runs other programs in `directory`, with stand-ins first on the PATH.

    A stand-in records its arguments and then runs its body, which is a shell script.
    """

    def __init__(self, directory):
        self.directory = directory
        self._bin = Path(tempfile.mkdtemp(dir=directory, prefix="bin"))
        self.environment = {
            **{name: value for name, value in os.environ.items()
               if not name.startswith(("SLURM_", "PBS_", "BURBLE_LAUNCHER", "BURBLE_MARGIN"))},
            **mpi_environment(), "BURBLE": str(EXECUTABLE),
            "PATH": os.pathsep.join([str(self._bin), str(ROOT / "tools"), *os.get_exec_path()])}
        self.stand_in("mpirun", f'exec {shlex.quote(shutil.which(MPIRUN))} "$@"')

    def stand_in(self, name, body=""):
        record = 'printf "%s\\0" "$@" >> "$0.calls"; printf "\\1" >> "$0.calls"'
        (self._bin / name).write_text(f"#!/bin/sh\n{record}\n{body}\n")
        (self._bin / name).chmod(0o755)

    def calls(self, name):
        """The arguments of each call of a stand-in."""
        record = self._bin / f"{name}.calls"
        calls = record.read_text().split("\1")[:-1] if record.exists() else []
        return [call.split("\0")[:-1] for call in calls]

    def start(self, *command, cwd=None, **variables):
        environment = {**self.environment, **{name: str(text) for name, text in variables.items()}}
        return Job([str(word) for word in command], cwd or self.directory, environment,
                   self.directory)

    def run(self, *command, status=0, **how):
        with closing(self.start(*command, **how)) as job:
            return job.wait(status)
