"""Cases that are valid key by key, but could end in a wrong answer with no word of it."""

import pytest
from pytest import approx

from harness import CASES
from small_cases import CYLINDER, ONE_RESIDUAL, peak_residual

DUCT = """
&flow mach = 0.01, reynolds = 100 /
&grid kind = 'channel', nodes = 25, 13, wall_spacing = 0.08 /
&boundary face = 'imin', kind = 'inflow', total_pressure = 1.6 /
&boundary face = 'imax', kind = 'outflow' /
"""
SUPERSONIC = """
&flow mach = 2, viscosity = 'none', alpha = 2 /
&grid naca = '0012', nodes = 41, 17 /
&scheme central_order = 6 /
&time residual_drop = 4, steps = 200 /
"""


def test_a_flow_far_faster_than_its_free_stream_converges(burble):
    assert burble.run(DUCT).summary["converged"]


def test_a_body_force_is_for_closed_grids(burble):
    refused = burble.check(DUCT, status=2, settings={"flow.hold_mass_flow": True})
    assert "needs a periodic grid" in refused.stderr
    run = burble.run(DUCT, settings={"initial.kind": "channel", "time.steps": 0})
    assert "body_force" not in run.history


def test_a_steady_central_run_converges_with_its_final_upwinding(burble):
    short, long = (burble.run(SUPERSONIC, name=f"of_{count}",
                              settings={"time.subiterations": count}) for count in (20, 200))
    assert short.summary["converged"] and long.summary["converged"]
    assert long.history["cl"][-1] == approx(short.history["cl"][-1], rel=2e-3)
    again = burble.run(SUPERSONIC, settings={"initial.file": "'of_200.out/solution.cgns'",
                                             **ONE_RESIDUAL})
    assert again.history["residual"][0] < 1e-3 * peak_residual(long)


def test_a_short_explicit_step_is_retried_in_shorter_parts(burble):
    result = burble.run(CASES / "shock_tube" / "sod.nml", settings={
        "grid.nodes": "101,5", "initial.left": "1,0,1000", "initial.right": "1,0,0.01",
        "time.method": "explicit", "time.dt": 2e-5, "time.steps": 20})
    assert result.summary["status"] == "finished" and result.summary["retries"] > 0


def test_a_seeded_region_must_hold_a_cell(burble):
    result = burble.run(CYLINDER, status=2, settings={
        "turbulence.model": "sa", "turbulence.seeded_region": "50,60,0,1"})
    assert "holds no cell" in result.stderr


def test_the_log_says_where_a_trip_lies(burble):
    result = burble.run(CYLINDER + "&trip position = 50, 0 /",
                        settings={"turbulence.model": "sa", "time.steps": 0})
    assert "trip 1: on the wall at x = 0.5 " in result.stdout


@pytest.mark.parametrize("key, settings", [
    ("motion.kind", {}), ("motion.phase", {"motion.pitch": 1, "motion.phase": 90}),
    ("motion.start_time", {"motion.pitch": 1, "motion.start_time": 9})])
def test_a_motion_that_does_nothing_is_noticed(burble, key, settings):
    result = burble.check(CYLINDER, settings={"motion.reduced_frequency": 0.1, **settings})
    assert f"{key} does nothing here" in result.output
