"""Starts a sweep's runs: one after another, or as a job array."""

import os
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from ..errors import DIVERGED, STOPPED, InputError
from ..solver import find_solver, launcher
from . import angles


@dataclass
class Sweep:
    tools: Path  # the folder of burble-sweep
    case: Path
    directory: Path
    angles: list[Decimal]
    settings: list[str]

    def solver(self) -> str:
        return find_solver(self.tools)

    def arguments(self, angle: Decimal) -> list[str]:
        settings = [*self.settings, f"flow.alpha={angles.spell(angle)}"]
        run = angles.run_directory(self.directory, angle)
        return [str(self.case.absolute()), "--output", str(run.absolute()),
                *(word for setting in settings for word in ("--set", setting))]

    def create_directories(self) -> None:
        """So that the polar lists the angles that are still to run."""
        for angle in self.angles:
            angles.run_directory(self.directory, angle).mkdir(parents=True, exist_ok=True)


def call(command: list[str], directory: Path | None = None,
         environment: dict[str, str] | None = None) -> int:
    try:
        return subprocess.call(command, cwd=directory, env=environment)
    except OSError as error:
        raise InputError(f"cannot run {command[0]}: {error.strerror}") from None


def check(sweep: Sweep) -> None:
    """Finds a mistake in the case before it has waited in a queue."""
    result = subprocess.run([sweep.solver(), "check", *sweep.arguments(sweep.angles[0])],
                            capture_output=True, text=True, errors="replace")
    if result.returncode != 0:
        raise InputError(f"the case does not pass burble check:\n{result.stderr.rstrip()}")


def run_in_turn(sweep: Sweep, ranks: int | None) -> int:
    """An angle that diverges leaves the others to run; any other failure or stop ends them."""
    interruptions: list[int] = []
    # Ctrl-C reaches the solver too, which needs time for its checkpoint.
    signal.signal(signal.SIGINT, lambda number, _: interruptions.append(number))
    outcome = 0
    for angle in sweep.angles:
        print(f"=== alpha = {angles.spell(angle)}", flush=True)
        status = call([*launcher(ranks), sweep.solver(), "--resume", *sweep.arguments(angle)])
        if interruptions:
            return STOPPED
        if status not in (0, DIVERGED):
            return status if status > 0 else 128 - status
        outcome = outcome or status
    return outcome


def write_tasks(sweep: Sweep) -> Path:
    """The folder that burble-job reads. Each submission has its own, as others may be waiting.

    The user's paths are inside its files, where no scheduler can take them for its own syntax.
    """
    folder = Path(tempfile.mkdtemp(prefix=".tasks-", dir=sweep.directory))
    for task, angle in enumerate(sweep.angles):
        words = [os.getcwd(), *sweep.arguments(angle)]
        (folder / str(task)).write_bytes(b"".join(os.fsencode(word) + b"\0" for word in words))
    return folder


def shipped_script(sweep: Sweep, scheduler: str) -> Path:
    installed = sweep.tools.parent / "share" / "burble" / "batch"
    folder = installed if installed.is_dir() else sweep.tools / "batch"
    return folder / ("slurm.sh" if scheduler == "slurm" else "pbs.sh")


def submit(sweep: Sweep, scheduler: str, script: Path, options: list[str]) -> int:
    """From the sweep's directory, so that the jobs' logs go there."""
    tasks = write_tasks(sweep)
    indices = f"0-{len(sweep.angles) - 1}"
    environment = {**os.environ, "BURBLE": sweep.solver(),
                   "PATH": os.pathsep.join([*os.get_exec_path(), str(sweep.tools)])}
    if scheduler == "slurm":
        command = ["sbatch", f"--array={indices}", *options, str(script.absolute()), tasks.name]
    else:
        # PBS refuses an array of one.
        flag = "-t" if scheduler == "torque" else "-J"
        array = [flag, indices] if len(sweep.angles) > 1 else []
        command = ["qsub", "-V", "-r", "y", *array, *options, str(script.absolute())]
        environment.update(BURBLE_CASE=tasks.name, BURBLE_TASK="0")
    return call(command, sweep.directory, environment)
