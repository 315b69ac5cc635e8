"""What burble makes of the machine: its launcher, its limits on memory and its signals."""

import os
import pty
import re
import signal

import numpy as np
import pytest

from small_cases import CYLINDER, ENDLESS, steps_logged

# Enough to make Open MPI look for Slurm's PMI, and abort.
SLURM_STEP = {"SLURM_JOBID": "7", "SLURM_JOB_ID": "7", "SLURM_STEP_ID": "0", "SLURM_STEPID": "0",
              "SLURM_NODELIST": "localhost", "SLURM_PROCID": "0", "SLURM_PTY_PORT": "1"}
BOX = """&flow mach = 0.3, reynolds = 100 /
&grid kind = 'box', nodes = 257, 257, 129 /
&time dt = 0.01, steps = 0 /
"""
BUMP = """&flow mach = 0.3, reynolds = 1e4 /
&grid file = 'bump.x' /
&boundary block = 1, face = 'jmin', kind = 'wall' /
&boundary block = 1, face = 'jmax', kind = 'farfield' /
&boundary block = 1, face = 'imin', kind = 'farfield' /
&boundary block = 1, face = 'imax', kind = 'farfield' /
&boundary block = 1, face = 'kmin', kind = '{ends}' /
&boundary block = 1, face = 'kmax', kind = '{ends}' /
&time dt = 0.001, steps = 1, subiterations = 1 /
"""


@pytest.mark.parametrize("tasks", ["1", "4"])
@pytest.mark.parametrize("arguments, text", [
    (["--version"], "burble "), (["--help"], "--resume"), (["keys", "flow"], "mach"),
    (["check", "case.nml"], "ready to run"), (["grid", "case.nml"], "grid.cgns")])
def test_commands_need_no_mpi_in_a_slurm_step(burble, arguments, text, tasks):
    (burble.directory / "case.nml").write_text(CYLINDER)
    assert text in burble.call(*arguments, env={**SLURM_STEP, "SLURM_STEP_NUM_TASKS": tasks}).stdout


def test_a_step_of_one_task_runs_without_mpi(burble):
    result = burble.run(CYLINDER, env={**SLURM_STEP, "SLURM_STEP_NUM_TASKS": "1"})
    assert result.summary["status"] == "finished" and not result.stderr


def test_a_run_typed_in_the_shell_of_a_larger_step_is_alone(burble):
    """The prefix is what `srun -n 4 --pty bash` makes: a shell with a terminal and job control."""
    controller, terminal = pty.openpty()
    script = 'exec <"$0"; set -m; export SLURM_TASK_PID=$$; "$@" & wait $!'
    try:
        result = burble.run(CYLINDER, prefix=["bash", "-c", script, os.ttyname(terminal)],
                            env={**SLURM_STEP, "SLURM_STEP_NUM_TASKS": "4"})
    finally:
        os.close(controller)
        os.close(terminal)
    assert result.summary["status"] == "finished" and "warning" not in result.stderr


def test_under_mpirun_one_rank_answers(burble):
    assert burble.check(CYLINDER, ranks=2).stdout.count("split: 2 ranks") == 1
    assert burble.call("--bogus", ranks=2, status=2).stderr.count("error:") == 1


def under_ulimit(option, megabytes):
    return ["sh", "-c", f'ulimit {option} {1000 * megabytes}; exec "$@"', "sh"]


def needed_megabytes(message):
    return 1000 * float(re.search(r"about (\S+) GB", message)[1])


@pytest.mark.parametrize("option", ["-v", "-d"])
def test_a_ulimit_is_compared_with_one_rank_s_need(burble, option):
    """Eight million cells, beside which the program itself is small."""
    whole = needed_megabytes(burble.check(BOX).stdout)
    refusal = burble.run(BOX, ranks=2, prefix=under_ulimit(option, 1000), status=2)
    assert f"on one rank, but ulimit {option} allows 1.02 GB" in refusal.stderr
    assert 0.5 * whole < needed_megabytes(refusal.stderr) < 0.7 * whole


def test_ranks_that_each_fit_their_ulimit_run(burble):
    """The directory is claimed after the memory is granted, so its refusal ends the run early."""
    whole = needed_megabytes(burble.check(BOX).stdout)
    (burble.directory / "case.out").write_text("a file")
    result = burble.run(BOX, ranks=2, prefix=under_ulimit("-v", int(0.8 * whole)),
                        status=None)
    assert "case.out" in result.stderr and "memory" not in result.stderr


def write_bump(path, taper):
    x, y, z = np.meshgrid(*(np.linspace(0, 1, n) for n in (65, 49, 41)), indexing="ij")
    y = y + 0.05 * (1 - y) * np.sin(np.pi * x) ** 2 * (1 + taper * np.sin(np.pi * z) ** 2)
    path.write_bytes(np.array([1, *x.shape], "i4").tobytes() + np.stack([x.T, y.T, z.T]).tobytes())


@pytest.mark.parametrize("taper, ends", [(0, "periodic"), (0.5, "periodic"), (0, "symmetry")])
def test_check_predicts_the_memory_of_a_grid_file(burble, taper, ends):
    """Only the first of these stores one plane of metrics, and takes half the memory."""
    write_bump(burble.directory / "bump.x", taper)
    case = BUMP.format(ends=ends)
    predicted = 1e6 * needed_megabytes(burble.check(case).stdout)
    assert predicted == pytest.approx(burble.run(case).summary["memory"]["peak_bytes"], rel=0.2)


@pytest.mark.parametrize("nodes, model", [("385, 193", "sst"), ("97, 49, 17", "none")])
def test_check_predicts_the_memory_of_a_steady_run(burble, nodes, model):
    case = f"""&flow mach = 0.3, reynolds = 1e4 /
        &grid naca = '0012', nodes = {nodes} /
        &turbulence model = '{model}' /
        &time steps = 1, subiterations = 1 /"""
    predicted = 1e6 * needed_megabytes(burble.check(case).stdout)
    assert predicted == pytest.approx(burble.run(case).summary["memory"]["peak_bytes"], rel=0.2)


@pytest.mark.parametrize("name", ["SIGUSR2", "SIGXCPU", "SIGHUP"])
def test_other_warnings_stop_a_run(burble, name):
    job = burble.start(CYLINDER, settings=ENDLESS, prefix=["env", "--default-signal=HUP"])
    job.wait_until(lambda: steps_logged(job.directory) > 0)
    job.send(getattr(signal, name))
    assert job.wait(75).summary["reason"] == name


def test_nohup_is_respected(burble):
    job = burble.start(CYLINDER, settings=ENDLESS, prefix=["nohup"])
    job.wait_until(lambda: steps_logged(job.directory) > 0)
    job.send(signal.SIGHUP)
    job.send(signal.SIGUSR1)  # the lesser reason, so a caught SIGHUP would be the one reported
    assert job.wait(75).summary["reason"] == "SIGUSR1"
