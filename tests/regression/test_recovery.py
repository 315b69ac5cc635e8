"""Starts that are too violent for a step as it was asked for."""

import numpy as np
import pytest

from harness import CASES

pytestmark = pytest.mark.solver

CASE = CASES / "sweep" / "airfoil.nml"
# From mild to violent. How much a step can take depends on the solver, so the tests use the first
# of these that it cannot.
STARTS = [{"flow.mach": mach, "flow.alpha": 90, "time.dt": dt, "time.steps": 30}
          for mach, dt in [(3, 1), (5, 2), (8, 10), (10, 1000)]]


@pytest.fixture(scope="module")
def retried(module_burble):
    """The settings, and the run."""
    for number, settings in enumerate(STARTS):
        run = module_burble.run(CASE, "--output", f"start_{number}", settings=settings)
        if run.history["retries"].any():
            return settings, run
    pytest.fail("no start was retried: add a more violent one")


def first_retry(run):
    return int(run.history["step"][run.history["retries"] > 0][0])


def test_a_supersonic_broadside_start_is_retried_and_counted(retried):
    settings, result = retried
    history, summary = result.history, result.summary
    assert summary["retries"] == history["retries"].sum()
    assert summary["fallback_faces"] == history["fallback_faces"].sum() > 0
    assert f"step {first_retry(result)} was taken again" in result.output
    assert history["time"] == pytest.approx(settings["time.dt"] * np.arange(1, 31))
    # The front has at most the pressure of Rayleigh's pitot formula, and the back a vacuum.
    squared = settings["flow.mach"] ** 2
    pitot = (1.2 * squared) ** 3.5 * (6 / (7 * squared - 1)) ** 2.5
    assert 1.4 < history["cd"][-1] < pitot / (0.7 * squared)


@pytest.mark.parametrize("settings", STARTS[:2], ids=["Mach 3", "Mach 5"])
def test_the_vacuum_behind_a_broadside_start_is_survived(burble, settings):
    assert burble.run(CASE, settings={**settings, "time.steps": 4}).summary["step"] == 4


def test_a_run_with_retries_resumes_bit_for_bit(burble, retried):
    settings, whole = retried
    burble.run(CASE, settings={**settings, "time.steps": first_retry(whole)})
    cut = burble.run(CASE, "--resume", settings=settings)
    assert np.array_equal(cut.history["cd"], whole.history["cd"])
