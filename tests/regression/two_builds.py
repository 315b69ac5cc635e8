"""Checkpoints pass between BURBLE and BURBLE_OTHER. tools/dev/newer-cgns runs this file."""

import os
from pathlib import Path

import numpy as np
import pytest

import harness

# Converged in each step, since the path of the sub-iterations depends on the vector width.
CASE = """
&flow mach = 0.3, reynolds = 1000, alpha = 20 /
&grid kind = 'cylinder', nodes = 25, 11, 5, wall_spacing = 0.02, outer_radius = 6 /
&turbulence model = 'sa', hybrid = 'ddes' /
&time dt = 0.02, steps = 5, residual_drop = 8, subiterations = 60 /
&output average_from = 0 /
"""
BUILDS = [harness.EXECUTABLE, Path(os.environ["BURBLE_OTHER"])]


@pytest.mark.parametrize("writer, reader", [BUILDS, BUILDS[::-1]], ids=["there", "back"])
@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_the_other_build_takes_a_checkpoint_whole(burble, monkeypatch, writer, reader, ranks):
    """The builds may round differently, so only what is stored is compared bit for bit."""
    monkeypatch.setattr(harness, "EXECUTABLE", writer)
    unbroken = burble.run(CASE, name="unbroken", ranks=ranks)
    paused = burble.run(CASE, ranks=ranks, settings={"time.steps": 3})
    stored, drag = paused.arrays("checkpoint.cgns"), paused.history["cd"]

    monkeypatch.setattr(harness, "EXECUTABLE", reader)
    started = burble.run(CASE, name="started", ranks=ranks % 3 + 1, settings={
        "initial.kind": "file", "initial.file": "case.out/checkpoint.cgns", "time.steps": 0,
        "initial.disturbance": 0})
    for name in "Density", "VelocityX", "VelocityY", "VelocityZ", "Pressure", "TurbulentSANuTilde":
        assert np.array_equal(started.arrays()[name], stored[name]), name
    resumed = burble.run(CASE, "--resume", ranks=ranks)
    assert np.array_equal(resumed.history["cd"][:3], drag)
    assert resumed.history["cd"] == pytest.approx(unbroken.history["cd"], rel=1e-6)
    assert resumed.arrays()["MeanPressure"] == pytest.approx(unbroken.arrays()["MeanPressure"])
