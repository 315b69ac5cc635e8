"""Starts that are too violent for a step as it was asked for."""

import numpy as np
import pytest

from harness import CASES

CASE = CASES / "sweep" / "airfoil.nml"
BROADSIDE = {"flow.mach": 3, "flow.alpha": 90, "time.dt": 1, "time.steps": 30}


def test_a_supersonic_broadside_start_is_retried_and_counted(burble):
    result = burble.run(CASE, settings=BROADSIDE)
    history, summary = result.history, result.summary
    assert summary["retries"] == history["retries"].sum() > 0
    assert summary["fallback_faces"] == history["fallback_faces"].sum() > 0
    first = int(history["step"][history["retries"] > 0][0])
    assert f"step {first} was taken again" in result.output
    assert history["time"] == pytest.approx(np.arange(1, 31))
    # Rayleigh's pitot formula gives the front a Cp of 1.76 at most, and a vacuum the back -0.16.
    assert 1.4 < history["cd"][-1] < 1.76 + 0.16


def test_a_run_with_retries_resumes_bit_for_bit(burble):
    whole = burble.run(CASE, "--output", "whole", settings=BROADSIDE)
    retried = int(whole.history["step"][whole.history["retries"] > 0][0])
    burble.run(CASE, "--output", "cut", settings={**BROADSIDE, "time.steps": retried})
    cut = burble.run(CASE, "--output", "cut", "--resume", settings=BROADSIDE)
    assert np.array_equal(cut.history["cd"], whole.history["cd"])
