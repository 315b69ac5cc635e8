"""Stopping a run, and going on with it."""

import shutil
import signal

import numpy as np
import pytest

from harness import read_csv
from small_cases import (CYLINDER, ENDLESS, STEADY, WING, assert_same_run, names_in, state_of,
                         steps_logged)


@pytest.mark.parametrize("ranks, pause", [(None, 0), (None, 1), (None, 5), (2, 4)],
                         ids=["at 0", "at 1", "averaging", "two ranks"])
def test_a_resumed_run_is_bit_identical(burble, ranks, pause):
    every = {"output.checkpoint_every": 4}
    unbroken = burble.run(WING, name="unbroken", ranks=ranks, settings=every)
    burble.run(WING, "--resume", ranks=ranks, settings={**every, "time.steps": pause})
    resumed = burble.run(WING, "--resume", ranks=ranks, settings=every)
    assert f"time.steps: {pause} -> 8" in resumed.stdout
    assert resumed.summary["timing"]["steps"] == 8 - pause
    assert_same_run(resumed, unbroken)


def test_a_steady_run_that_is_resumed_half_way_is_bit_identical(burble):
    settings = {"time.subiterations": 5}  # short steps, so that there is a half way
    unbroken = burble.run(STEADY, name="unbroken", settings=settings)
    steps = unbroken.summary["step"]
    assert unbroken.summary["converged"] and steps > 1
    burble.run(STEADY, settings={**settings, "time.steps": steps // 2})
    resumed = burble.run(STEADY, "--resume", settings=settings)
    assert resumed.summary["timing"]["steps"] == steps - steps // 2
    assert_same_run(resumed, unbroken)


@pytest.mark.parametrize("means, ranks", [
    ("SIGUSR1", None), ("SIGTERM", None), ("SIGINT", None), ("STOP", None), ("wall_minutes", None),
    ("SIGUSR1", 2), ("STOP", 2), ("wall_minutes", 2),
])
def test_each_means_of_stopping_leaves_a_run_that_resumes(burble, means, ranks):
    limit = {"time.wall_minutes": 0.002} if means == "wall_minutes" else {}
    job = burble.start(CYLINDER, ranks=ranks, settings={**ENDLESS, **limit})
    job.wait_until(lambda: steps_logged(job.directory) > 0)
    if means == "STOP":
        (job.directory / "STOP").touch()
    elif not limit:
        job.send(getattr(signal, means))
    stopped = job.wait(75)
    summary = stopped.summary
    assert summary["status"] == "stopped" and means in summary["reason"]
    assert summary["step"] == stopped.history["step"][-1]
    assert {"solution.cgns", "checkpoint.cgns"} <= names_in(job.directory)
    resumed = burble.run(CYLINDER, "--resume", settings={"time.steps": summary["step"] + 2})
    assert resumed.summary["status"] == "finished" and resumed.summary["timing"]["steps"] == 2


def test_sigterm_to_mpirun_leaves_a_checkpoint(burble):
    job = burble.start(CYLINDER, ranks=2, settings=ENDLESS,
                       env={"OMPI_MCA_odls_base_sigkill_timeout": "1"})
    job.wait_until(lambda: steps_logged(job.directory) > 0)
    job.send(signal.SIGTERM)
    job.wait(status=None)
    step = steps_logged(job.directory)
    resumed = burble.run(CYLINDER, "--resume", settings={"time.steps": step + 1})
    assert resumed.summary["timing"]["steps"] == 1


def test_a_checkpoint_alone_continues_on_other_ranks(burble):
    tight = {"time.subiterations": 60, "time.residual_drop": 5, "time.steps": 4}
    unbroken = burble.run(WING, name="unbroken", ranks=2, settings=tight)
    first = burble.run(WING, ranks=2, settings={**tight, "time.steps": 3})
    for ranks in (1, 3, 7):
        (burble.directory / f"on{ranks}").mkdir()
        shutil.copy(first.directory / "checkpoint.cgns", burble.directory / f"on{ranks}")
        resumed = burble.run(WING, "--resume", "--output", f"on{ranks}", ranks=ranks,
                             settings=tight)
        assert list(resumed.history["cd"][:3]) == list(unbroken.history["cd"][:3])
        assert resumed.history["cd"] == pytest.approx(unbroken.history["cd"], abs=1e-4)
        assert resumed.surface["cp_rms"] == pytest.approx(unbroken.surface["cp_rms"], abs=1e-3)
        for name in ["Pressure", "MeanVelocityX"]:
            assert np.allclose(resumed.arrays()[name], unbroken.arrays()[name], rtol=0, atol=1e-3)


def test_a_changed_step_is_named_and_weighs_less(burble):
    settings = {"output.average_from": 0.6, "output.solution_every": 1}
    burble.run(CYLINDER, settings=settings)
    result = burble.run(CYLINDER, "--resume",
                        settings={**settings, "time.dt": 0.05, "time.steps": 8})
    assert "time.dt: 0.1 -> 0.05" in result.stdout
    assert result.history["time"][5:] == pytest.approx([0.6, 0.65, 0.7])
    weights = [2, 1, 1]
    drag = np.average(result.history["cd"][5:], weights=weights)
    assert result.summary["forces"]["cd"]["mean"] == pytest.approx(drag)
    pressures = [result.arrays(f"snapshot_00000{step}.cgns")["Pressure"] for step in (6, 7, 8)]
    assert result.arrays()["MeanPressure"] == pytest.approx(np.average(pressures, 0, weights))


@pytest.mark.parametrize("start, fields_from", [(0.1, 0.3), (0.5, 0.7), (0.8, 0.8)])
def test_a_moved_average_says_what_it_covers(burble, start, fields_from):
    burble.run(CYLINDER, settings={"output.average_from": 0.3})
    result = burble.run(CYLINDER, "--resume",
                        settings={"output.average_from": start, "time.steps": 8})
    assert "surface" in result.stdout
    assert result.summary["averaging"]["from"] == pytest.approx(start)
    assert result.summary["averaging"]["fields_from"] == pytest.approx(fields_from)


@pytest.mark.parametrize("change, status, message", [
    ({}, 0, "already finished"),
    ({"time.steps": 3, "flow.alpha": 5}, 0, "flow.alpha: 10 -> 5"),
    ({"time.steps": 9, "grid.nodes": "33,19"}, 2, "grid"),
    ({"time.steps": 9, "grid.outer_radius": 11}, 2, "grid"),
    ({"time.steps": 9, "turbulence.model": "sa"}, 2, "another turbulence.model"),
    ({"time.steps": 9, "time.method": "steady"}, 2, "another time.method"),
])
def test_a_finished_or_refused_run_is_untouched(burble, change, status, message):
    before = state_of(burble.run(CYLINDER).directory)
    result = burble.run(CYLINDER, "--resume", settings=change, status=status)
    assert message in (result.stderr if status else result.stdout)
    assert state_of(result.directory) == before


def test_a_damaged_checkpoint_gives_way_to_the_previous(burble):
    settings = {"output.checkpoint_every": 4}
    unbroken = burble.run(WING, name="unbroken", settings=settings)
    directory = burble.run(WING, settings={**settings, "time.steps": 6}).directory
    checkpoint = directory / "checkpoint.cgns"
    checkpoint.write_bytes(checkpoint.read_bytes()[:5000])
    for name in ["history.csv", "probes.csv"]:
        with open(directory / name, "a") as table:
            table.write("7,0.1")
    resumed = burble.run(WING, "--resume", settings=settings)
    assert "notice" in resumed.stdout and "checkpoint.previous.cgns at step 4" in resumed.stdout
    assert_same_run(resumed, unbroken)


def test_results_without_a_sound_checkpoint_are_kept(burble):
    directory = burble.run(CYLINDER).directory
    for spoil in [lambda path: path.write_text("rubbish"), lambda path: path.unlink()]:
        spoil(directory / "checkpoint.cgns")
        before = state_of(directory)
        assert "checkpoint" in burble.run(CYLINDER, "--resume", status=2).stderr
        assert state_of(directory) == before


def test_a_job_killed_after_its_last_checkpoint_gets_its_files(burble):
    settings = {"output.solution_every": 8}
    unbroken = burble.run(WING, name="unbroken", settings=settings)
    directory = burble.run(WING, settings=settings).directory
    for name in ["snapshot_000008.cgns", "solution.cgns", "surface.csv", "summary.json"]:
        (directory / name).unlink()
    assert_same_run(burble.run(WING, "--resume", settings=settings), unbroken)


def test_other_probes_start_a_new_file_and_keep_the_old(burble):
    probe = "&probe name = '{}', position = 1, 1 /"
    burble.run(CYLINDER + probe.format("a"))
    result = burble.run(CYLINDER + probe.format("b"), "--resume", settings={"time.steps": 8})
    assert len(read_csv(result.directory / "probes_until_000006.csv")["u_a"]) == 6
    assert list(read_csv(result.directory / "probes.csv")["step"]) == [7, 8]


def test_another_reference_gets_a_warning(burble):
    burble.run(CYLINDER)
    assert "warning" not in burble.run(CYLINDER, "--resume", settings={"time.steps": 7}).stderr
    moved = {"time.steps": 8, "reference.moment_center": "0.5,0.1,0"}
    result = burble.run(CYLINDER, "--resume", settings=moved)
    assert "0, 0, 0 -> 0.5, 0.1, 0" in result.stdout and "old &reference" in result.stderr
