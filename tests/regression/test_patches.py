"""Forces, mass flow and heat flow for each patch, and what warns of a sum that misleads."""

import numpy as np
import pytest
from pytest import approx

from harness import CASES
from own_grids import sides, write_grid
from small_cases import CYLINDER, WING, assert_same_run

FORCES = "cl cd cm cx cy cz cmx cmy cmz".split()
TUNNEL = """
&flow mach = 0.1, reynolds = 20 /
&grid file = 'grid.x' /
&boundary face = 'jmin', kind = 'wall', label = 'cylinder' /
&boundary face = 'jmax', kind = '{kind}', label = 'tunnel' {more} /
&boundary face = 'jmax', range = 1, 17, kind = 'outflow' /
&boundary face = 'jmax', range = 33, 49, kind = 'freestream' /
"""
DUCT = """
&flow mach = 0.2, reynolds = 20 /
&grid kind = 'channel', nodes = 13, 9, size = 3, 2, wall_spacing = 0.2 /
&boundary face = 'imin', kind = 'velocity', mass_flow = 1.5, label = 'in' /
&boundary face = 'imax', kind = 'outflow', label = 'out' /
&boundary name = 'lower', wall_temperature = 1.2, label = 'heater no. 1, with a longer name' /
"""


def write_tunnel(burble):
    """A cylinder, one diameter above the middle of a square of side 8."""
    ray = np.exp(1j * np.radians(45 - np.linspace(0, 360, 65)))[:, None]
    outer = 4 * ray / np.maximum(abs(ray.real), abs(ray.imag)) - 1j
    share = np.expm1(3.5 * np.linspace(0, 1, 33)) / np.expm1(3.5)
    nodes = (1 - share) * 0.5 * ray + share * outer
    write_grid(burble, nodes.real, nodes.imag)


def forces_of(entry, statistic="last"):
    return np.array([entry["forces"][name][statistic] for name in FORCES])


def total_mass_flow(summary):
    return sum(patch["mass_flow"] for patch in summary["patches"].values())


@pytest.mark.parametrize("kind, force, own", [("slip", "cl", -0.056), ("wall", "cd", 2.46)])
def test_a_cylinder_in_a_tunnel_has_its_own_forces(burble, kind, force, own):
    """`own` is a regression value: the surface table of burble 0.2.0, integrated by hand."""
    write_tunnel(burble)
    summary = burble.run(TUNNEL.format(kind=kind, more="")).summary
    cylinder, tunnel = summary["patches"]["cylinder"], summary["patches"]["tunnel"]
    [warning] = [text for text in summary["warnings"] if "freestream" not in text]
    assert "'cylinder'" in warning and "'tunnel'" in warning and "in_forces" in warning
    assert cylinder["forces"][force]["last"] == approx(own, abs=0.01, rel=0.01)
    assert forces_of(cylinder) + forces_of(tunnel) == approx(forces_of(summary), abs=1e-12)
    assert 6 < summary["patches"]["outflow"]["mass_flow"] < 8  # the inlet gives way a little
    assert total_mass_flow(summary) == approx(0, abs=1e-6)

    alone = burble.run(TUNNEL.format(kind=kind, more=", in_forces = F"), "--resume").summary
    assert warning not in alone["warnings"] and alone["patches"]["tunnel"]["in_forces"] == 0
    assert forces_of(alone) == approx(forces_of(cylinder), abs=1e-5)


@pytest.mark.parametrize("ranks, settings", [
    (None, {}), (3, {"grid.nodes": "13,9,5", "scheme.flux": "roe"}),
    (None, {"scheme.central_order": 4})])
def test_the_flows_of_a_heated_duct_balance(burble, ranks, settings):
    run = burble.run(DUCT, ranks=ranks, settings={"time.residual_drop": 10, **settings})
    patches = run.summary["patches"]
    heat = patches["heater no. 1, with a longer name"]["heat_flow"]
    assert patches["in"]["mass_flow"] == approx(-1.5, rel=1e-6)
    assert total_mass_flow(run.summary) == approx(0, abs=1e-8)
    assert heat < -1 and patches["upper"]["heat_flow"] == 0
    assert patches["in"]["energy_flow"] + patches["out"]["energy_flow"] == approx(-heat, rel=1e-6)


def test_a_heated_plate_has_the_similarity_solutions_nusselt_number(burble):
    """Pohlhausen: Nu = 0.2956 sqrt(Re_x) at a Prandtl number of 0.72, and twice that overall."""
    run = burble.run(CASES / "flat_plate" / "blasius.nml", settings={
        "grid.nodes": "65,41", "boundary.kind": "wall", "boundary.wall_temperature": 1.02})
    reynolds, prandtl, enthalpy = 1e5, 0.72, 1 / (0.4 * 0.1**2)
    excess = enthalpy * 0.02 - 0.5 * np.sqrt(prandtl)  # over an adiabatic wall's enthalpy
    wall = run.surface
    x = wall["x"]
    scaled = -wall["heat_flux"] * prandtl * np.sqrt(reynolds * x) / excess
    assert wall["temperature"] == approx(1.02)
    assert scaled[(x > 0.1) & (x < 0.9)] == approx(0.2956, rel=0.02)
    overall = -run.summary["patches"]["wall"]["heat_flow"] * prandtl * np.sqrt(reynolds) / excess
    assert overall == approx(2 * 0.2956, rel=0.02)


def test_means_of_patches_add_up_and_survive_a_resume(burble):
    settings = {"time.dt": 0.1, "time.steps": 8, "output.average_from": 0.25}
    whole = burble.run(DUCT, "--output", "whole", settings=settings)
    burble.run(DUCT, settings={**settings, "time.steps": 5})
    assert_same_run(whole, burble.run(DUCT, "--resume", settings=settings))
    label = "heater no. 1, with a longer name"
    patches = whole.summary["patches"]
    assert forces_of(patches[label], "mean") + forces_of(patches["upper"], "mean") == approx(
        forces_of(whole.summary, "mean"), abs=1e-12)
    assert patches["out"]["mass_flow_statistics"]["mean"] == approx(
        whole.history["out.mass_flow"][2:].mean())
    assert whole.surface["heat_flux_mean"].sum() * 0.25 == approx(
        patches[label]["heat_flow_statistics"]["mean"])


def test_a_label_that_comes_with_a_resume_is_averaged_from_there(burble):
    burble.run(CYLINDER, settings={"output.average_from": 0, "time.steps": 3})
    run = burble.run(CYLINDER + "&boundary kind = 'farfield', label = 'far' /", "--resume",
                     settings={"output.average_from": 0})
    statistics = run.summary["patches"]["far"]["mass_flow_statistics"]
    assert statistics["from"] == approx(0.4)
    assert statistics["mean"] == approx(run.history["far.mass_flow"][3:].mean())


def test_moments_follow_their_centre_about_every_axis(burble):
    settings = {"time.steps": 2, "flow.beta": 10}
    here, there = (burble.run(WING, name=name, settings={
        **settings, "reference.moment_center": center}).summary
        for name, center in (("here", "0,0,0"), ("there", "1,2,3")))
    force, moment = forces_of(here)[3:6], forces_of(here)[6:]
    assert forces_of(there)[6:] == approx(moment - np.cross([1, 2, 3], force))
    assert moment[2] == approx(-here["forces"]["cm"]["last"])
    assert moment[0] == approx(-0.5 * force[1], rel=0.05)  # the lift acts at mid-span


def test_tandem_cylinders_have_a_drag_each(burble):
    run = burble.run("&flow mach = 0.2, reynolds = 20 /"
                     "&grid kind = 'tandem_cylinders', nodes = 49, 29, outer_radius = 15 /")
    front, rear = (run.history[f"{label}.cd"][-1] for label in ("front", "rear"))
    assert front + rear == approx(run.history["cd"][-1]) and 0 < rear < 0.5 * front
    assert not any("in_forces" in warning for warning in run.summary["warnings"])


def test_too_many_names_are_joined(burble):
    write_grid(burble, *np.meshgrid(np.linspace(0, 1, 71), np.linspace(0, 1, 5), indexing="ij"))
    case = "&flow mach = 0.2, reynolds = 10 /\n" + sides(
        imin="inflow", imax="outflow", jmax="symmetry") + "".join(
        f"&boundary face = 'jmin', range = {n}, {n + 1}, kind = 'wall' /\n" for n in range(1, 71))
    run = burble.run(case, settings={"time.steps": 0})
    assert set(run.summary["patches"]) == {"inflow", "outflow", "wall"}
    assert "reported by their family" in run.stdout


@pytest.mark.parametrize("group, message", [
    ("name = 'farfield', in_forces = F", "in_forces does not apply to"),
    (f"name = 'wall', label = '{33 * 'a'}'", "at most 32 bytes")])
def test_a_label_or_a_choice_that_cannot_work_is_refused(burble, group, message):
    assert message in burble.check(f"{CYLINDER}&boundary {group} /", status=2).stderr
