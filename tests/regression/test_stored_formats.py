"""Checkpoints of every released format, which each later version must resume."""

import shutil

import h5py
import numpy as np
import pytest

from harness import ROOT, read_csv

FORMAT_1 = ROOT / "tests" / "fixtures" / "checkpoint_1"
STORED_STEPS, AVERAGED_STEPS = 8, 5


def resume(burble, settings, ranks=None):
    (burble.directory / "case.out").mkdir()
    shutil.copy(FORMAT_1 / "checkpoint.cgns", burble.directory / "case.out")
    return burble.run(FORMAT_1 / "case.nml", "--resume", ranks=ranks,
                      settings={"time.steps": STORED_STEPS + 1, **settings})


def stored(path):
    with h5py.File(FORMAT_1 / "checkpoint.cgns", "r") as file:
        return file[f"Base/{path}/ data"][()]


@pytest.mark.parametrize("ranks", [None, 2])
def test_format_1_goes_on_as_an_unbroken_run(burble, ranks, regression_values):
    result = resume(burble, {}, ranks)
    assert np.array_equal(result.history["cd"][:-1], stored("BurbleCheckpoint/Series/history_cd"))
    regression_values.hold(1e-3, next_drag=result.history["cd"][-1])
    assert result.summary["averaging"]["steps"] == AVERAGED_STEPS + 1


def test_format_1_keeps_every_field_and_statistic(burble):
    """A step of almost no length changes nothing."""
    result = resume(burble, {"time.dt": 1e-9})
    arrays = result.arrays()
    for name in ("Density", "VelocityX", "VelocityY", "VelocityZ", "Pressure", "TurbulentSANuTilde",
                 "MeanVelocityX", "MeanPressure", "ReynoldsStressUV"):
        before = stored(f"cylinder/FlowSolution/{name}").T
        assert np.abs(arrays[name] - before).max() < 1e-5 * np.abs(before).max(), name
    assert result.surface["cp_mean"] == pytest.approx(
        stored("BurbleCheckpoint/Series/wall_cp_mean"), rel=1e-5)


def test_a_box_of_format_1_keeps_its_history_and_gains_the_new_columns(burble):
    fixture = FORMAT_1.with_name("box_checkpoint_1")
    shutil.copytree(fixture, burble.directory / "case.out")
    before = read_csv(fixture / "history.csv")
    after = burble.run(fixture / "case.nml", "--resume", settings={"time.steps": 4}).history
    assert list(after)[:len(before)] == list(before)
    for name, column in after.items():
        assert np.array_equal(column[:3], before.get(name, [np.nan] * 3), equal_nan=True), name
    assert 0 < after["kinetic_energy"][3] < before["kinetic_energy"][2]
    assert after["enstrophy"][3] > 0
