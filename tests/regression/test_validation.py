"""The validation cases on coarse generated grids, against theory and published values.

Grids so coarse need wide bounds, so the cases also hold regression values.
"""

import pytest
from pytest import approx

from validation_studies import (blasius, flat_plate, oblique_shock, shielding, shock_tube, solve,
                                stall_start)

# Converged so far that the solver's path, which differs with the vector width, does not show.
CONVERGED = {"time.residual_drop": 10}
STEADY_BOUND = 1e-5


@pytest.mark.parametrize("name, dt", [("sod", 1e-3), ("lax", 5e-4)])
def test_shock_tube(burble, name, dt):
    results = solve(burble, f"shock_tube/{name}.nml", {"grid.nodes": "101,5", "time.dt": dt})
    tube = shock_tube.Tube.of(name, results)
    assert vars(tube.behind_shock()) == approx(vars(tube.problem.inner_states()[1]), rel=0.02)
    assert tube.density_error() < 1.5


def test_oblique_shock(burble):
    # The jump conditions for 10 degrees at Mach 2.
    results = solve(burble, "oblique_shock/wedge.nml", {"grid.nodes": "41,41", "time.steps": 50})
    pressure = oblique_shock.behind_shock(results, "Pressure") / oblique_shock.FREESTREAM_PRESSURE
    assert oblique_shock.shock_angle(results) == approx(39.31, rel=0.01)
    assert pressure == approx(1.7066, rel=0.01)


def test_blasius_layer(burble, regression_values):
    results = solve(burble, "flat_plate/blasius.nml", {**CONVERGED, "grid.nodes": "49,33"})
    assert results.summary["converged"]
    assert blasius.friction(results) == approx(0.6641, rel=0.03)
    assert blasius.velocity_error(results) < 0.02
    regression_values.hold(STEADY_BOUND, cd=results.force("cd"))


def test_turbulent_plate(burble, regression_values):
    # CFL3D's drag is 0.9 % from its finest grid's on a grid of this size.
    results = solve(burble, "flat_plate/generated.nml", {**CONVERGED, "grid.nodes": "69,49"})
    assert results.summary["converged"]
    assert results.force("cd") == approx(flat_plate.DRAG.value, rel=0.02)
    assert results.on_wall("cf", flat_plate.STATION) == approx(flat_plate.FRICTION.value, rel=0.02)
    assert results.profile("ViscosityEddyRatio", flat_plate.STATION).max() == approx(
        flat_plate.PEAK_EDDY_VISCOSITY.value, rel=0.05)
    regression_values.hold(STEADY_BOUND, cd=results.force("cd"))


def test_bump(burble, regression_values):
    # CFL3D on 1409x641. The tolerances are its own errors on a grid of this size.
    results = solve(burble, "bump/generated.nml", {**CONVERGED, "grid.nodes": "89,41"})
    assert results.summary["converged"]
    assert results.force("cl") == approx(0.0249001, rel=0.056)
    assert results.force("cd") == approx(0.00357238, rel=0.32)
    assert results.on_wall("cf", 0.75) == approx(0.00614937, rel=0.067)
    regression_values.hold(STEADY_BOUND, cl=results.force("cl"), cd=results.force("cd"),
                           cf=results.on_wall("cf", 0.75))


def test_attached_airfoil(burble, regression_values):
    # CFL3D on 897x257. Its drag is 17 % off on 225x65, which at second order is 30 % here.
    results = solve(burble, "naca0012/generated.nml", {**CONVERGED, "grid.nodes": "169,49"})
    assert results.summary["converged"]
    assert results.force("cl") == approx(1.0909, rel=0.02)
    assert results.force("cd") == approx(0.01231, rel=0.3)
    regression_values.hold(STEADY_BOUND, cl=results.force("cl"), cd=results.force("cd"))


def test_ddes_shields_the_layer_that_des97_depletes(burble):
    coarse = {"grid.nodes": "129,49", "grid.refine_from": 11.2, "grid.wall_spacing": 4e-5,
              "time.residual_drop": 5}
    rans, des, ddes = (
        shielding.Layer.of(solve(burble, "flat_plate/shielding.nml",
                                 {**coarse, "turbulence.hybrid": hybrid}, output=hybrid))
        for hybrid in ("none", "des", "ddes"))
    assert rans.log_law_error() < 0.03
    assert ddes.log_law_error() < 0.03
    assert des.peak < 0.5 * rans.peak
    assert 0.8 * rans.peak < ddes.peak <= rans.peak


def test_cylinder_sheds(burble, regression_values):
    # Twice the full case's tolerance, with a quarter of its cells and 30 steps a period.
    results = solve(burble, "cylinder/re100.nml", {"grid.nodes": "65,49", "time.dt": 0.2,
                                                   "time.end_time": 100, "output.average_from": 60})
    assert results.summary["strouhal"] == approx(0.165, rel=0.05)
    assert results.force("cd", "mean") == approx(1.33, rel=0.05)
    # Sub-iterations that stop at the default drop leave this much to the solver's path.
    regression_values.hold(5e-3, cd=results.force("cd", "mean"),
                           strouhal=results.summary["strouhal"])


def test_impulsive_start_in_stall(burble, regression_values):
    results = solve(burble, "naca0012_stall/urans_2d.nml",
                    {"grid.nodes": "97,51", "time.end_time": 2.02, "output.average_from": 0})
    for time, drag in stall_start.CFL3D_DRAG.items():
        assert stall_start.drag_at(results, time) == approx(drag, rel=0.05)
    regression_values.hold(5e-3, cd=results.force("cd"), cl=results.force("cl"))
