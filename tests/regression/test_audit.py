"""A run's audit of itself, and the hint that a steady wake may shed.

test_audit.c plants the faults that no case file can.
"""

import pytest

from small_cases import CUT_SHORT, CYLINDER, STEADY

DUCT = """
&flow mach = 0.1, reynolds = 30, viscosity = 'constant' /
&grid kind = 'box', size = 4, 1, nodes = 17, 9 /
&boundary face = 'imin', kind = 'freestream' /
&boundary face = 'imax', kind = 'outflow' /
&boundary face = 'jmin', kind = 'wall' /
&boundary face = 'jmax', kind = 'wall' /
"""

AIRFOIL = """
&flow mach = 0.2, reynolds = 1000 /
&grid naca = '0012', nodes = 65, 33 /
&time steps = 20, residual_drop = 4 /
"""


def warned(result, words):
    return [text for text in result.summary["warnings"] if words in text]


def test_the_balance_closes_as_a_steady_run_converges(burble):
    early = burble.run(STEADY, settings=CUT_SHORT).summary
    assert early["balance"]["momentum"] > 0.01 and len(early["warnings"]) == 1
    late = burble.run(STEADY, "--resume", ranks=2).summary
    assert max(late["balance"].values()) < 1e-4 and late["warnings"] == []


@pytest.mark.parametrize("more", [
    "&motion pitch = 20, plunge = 0.5, reduced_frequency = 1 /",
    "&boundary kind = 'wall', wall_temperature = 2 /",
    "&boundary name = 'wall', kind = 'slip' /",
], ids=["moving", "heated", "slip"])
def test_a_converged_time_step_balances(burble, more):
    settings = {"time.residual_drop": 8, "time.subiterations": 200}
    summary = burble.run(CYLINDER + more, settings=settings).summary
    assert max(summary["balance"].values()) < 1e-6 and summary["warnings"] == []


def test_a_run_that_is_called_converged_too_soon_says_so(burble):
    result = burble.run(STEADY, settings={"time.residual_drop": 1})
    assert result.summary["converged"]
    assert "raise time.residual_drop" in warned(result, "momentum does not balance")[0]


def test_a_freestream_face_that_gives_way_is_named_by_every_job(burble):
    [text] = warned(burble.run(DUCT, ranks=2), "the mass flux into a 'freestream' face is 0.")
    assert "cell (1, " in text
    assert text in burble.run(DUCT, "--resume", ranks=2).stderr


@pytest.mark.parametrize("mass_flow, count", [(-0.5, 0), (-20, 1)])
def test_suction_cannot_draw_more_than_chokes_it(burble, mass_flow, count):
    """Sonic flow from the free stream's totals carries 5.8 through this duct."""
    case = (DUCT.replace("'freestream'", "'inflow'").replace("'wall'", "'slip'")
            .replace("'outflow'", f"'velocity', mass_flow = {mass_flow}"))
    result = burble.run(case + "&time dt = 0.02, steps = 50 /")
    assert len(warned(result, "the mass flow into a 'velocity' face is")) == count


@pytest.mark.parametrize("alpha, count", [(0, 0), (3, 1)])
def test_a_stream_must_lie_in_a_plane_of_symmetry(burble, alpha, count):
    case = DUCT.replace("'jmin', kind = 'wall'", "'jmin', kind = 'symmetry'")
    result = burble.run(case, settings={"flow.alpha": alpha, "time.steps": 0})
    assert len(warned(result, "crosses a plane of symmetry at 3 degrees")) == count


# A cylinder sheds from Re 47, and the NACA 0012 at Re 1000 from 8 degrees (Kurtulus, Int. J. Micro
# Air Vehicles 7, 2015).
@pytest.mark.parametrize("case, key, value, sheds", [
    (STEADY, "flow.reynolds", 40, False), (STEADY, "flow.reynolds", 100, True),
    (AIRFOIL, "flow.alpha", 6, False), (AIRFOIL, "flow.alpha", 14, True),
], ids=["Re 40", "Re 100", "6 degrees", "14 degrees"])
def test_a_steady_wake_that_should_shed_gets_a_hint(burble, case, key, value, sheds):
    result = burble.run(case, settings={key: value, "grid.nodes": "65,33", "time.residual_drop": 5})
    assert len(warned(result, "may shed vortices")) == sheds
