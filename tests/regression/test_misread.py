"""Cases whose numbers a user would take for others: each warns, or gives the one that was meant."""

import numpy as np
import pytest
from pytest import approx

from harness import read_csv
from own_grids import sides, write_grid
from small_cases import CYLINDER, STEADY, WING

FOIL = """
&flow mach = 0.15, reynolds = 3e6, alpha = 4 /
&grid naca = '0012', nodes = 49, 33 /
"""
SA = "&turbulence model = 'sa' /\n"
TRIP = "&trip position = 0.3, 0.08 /\n"


def ring(diameter):
    nodes = diameter * np.geomspace(0.5, 20, 9) * np.exp(-2j * np.pi * np.arange(17) / 16)[:, None]
    return nodes.real, nodes.imag


@pytest.mark.parametrize("diameter, settings, warning", [
    (0.2, {}, "the body is 0.2 long and 0.2 high"), (200, {}, "the body is 200 long"),
    (1, {}, None), (0.2, {"reference.length": 0.2}, None), (0.2, {"grid.scale": 5}, None)])
def test_a_body_of_another_size_needs_its_reference(burble, diameter, settings, warning):
    write_grid(burble, *ring(diameter))
    case = "&flow mach = 0.2, reynolds = 20 /\n" + sides(jmin="wall", jmax="farfield")
    said = burble.check(case, settings=settings).stderr
    assert warning in said if warning else said == ""


@pytest.mark.parametrize("up_axis, warns", [(None, True), ("z", False)])
def test_a_stream_across_the_planes_of_a_span_along_y(burble, up_axis, warns):
    x, z = ring(1)
    write_grid(burble, x[..., None], np.linspace(0, 1, 4), z[..., None])
    case = "&flow mach = 0.2, reynolds = 20, alpha = 10 /\n" + sides(
        jmin="wall", jmax="farfield", kmin="symmetry", kmax="symmetry")
    run = burble.check(case, settings={"flow.up_axis": up_axis} if up_axis else {})
    assert ("crosses a plane of symmetry at 10 degrees" in run.stderr) == warns


@pytest.mark.parametrize("more, settings, warning", [
    ("", {}, "laminar at a Reynolds number of 3e+06"),
    ("", {"turbulence.model": "none"}, None), ("", {"flow.reynolds": 1e4}, None),
    (SA, {"flow.temperature": 15}, "give 288.15"), (SA, {"flow.temperature": 68}, "kelvin"),
    (SA, {"flow.temperature": 60, "flow.mach": 6}, None),
    (SA + TRIP, {}, "&trip has next to no effect"),
    (SA + TRIP, {"turbulence.nu_tilde_ratio": 0}, None)])
def test_a_case_that_is_probably_not_meant(burble, more, settings, warning):
    said = burble.check(FOIL + more, settings=settings).stderr
    assert warning in said if warning else said == ""


@pytest.mark.parametrize("group, hint", [
    ("&flow aoa = 4", "did you mean 'alpha'?"), ("&flow Re = 4", "did you mean 'reynolds'?"),
    ("&flow velocity = 4", "did you mean 'speed'?"), ("&time time_step = 4", "did you mean 'dt'?"),
    ("&time max_iter = 4", "did you mean 'steps'?"), ("&grid aoa = 4", "'alpha' in &flow?"),
    ("&flow reynolds = 1,000,000", "write 1000000"), ("&time steps = 10,000", "write 10000"),
    ("&flow reynolds = 3,900", "write 3900; for a decimal comma, write 3.900"),
    ("&flow mach = 0,150", "write 0.150")])
def test_a_key_of_another_solver_gets_the_right_hint(burble, group, hint):
    assert hint in burble.check(f"{group} /", status=2).stderr


def test_help_is_a_command_too(burble):
    assert burble.call("help").stdout == burble.call("--help").stdout
    assert "did you mean flow.alpha?" in burble.check(FOIL, "--set", "aoa=4", status=2).stderr


@pytest.mark.parametrize("change", [{"flow.alpha": 10}, {"flow.reynolds": 1e6},
                                    {"reference.area": 2}])
def test_a_converged_run_goes_on_to_a_changed_case(burble, change):
    case = FOIL + SA + "&grid wall_spacing = 1e-5 /"
    burble.run(case)
    resumed = burble.run(case, "--resume", settings=change).summary
    fresh = burble.run(case, name="fresh", settings=change).summary
    assert resumed["converged"]
    for force in "cl", "cd":
        assert resumed["forces"][force]["last"] == approx(fresh["forces"][force]["last"], rel=1e-4)
    assert "already finished" in burble.run(case, "--resume", settings=change).stdout


def test_a_new_angle_starts_the_averages_afresh(burble):
    settings = {"output.average_from": 0, "flow.alpha": 30}
    burble.run(CYLINDER, settings={"output.average_from": 0})
    assert "still the old case's" in burble.run(CYLINDER, "--resume", settings=settings).stderr
    for steps in 8, 10:
        run = burble.run(CYLINDER, "--resume", settings={**settings, "time.steps": steps})
        assert run.summary["forces"]["cd"]["mean"] == approx(run.history["cd"][6:].mean())
        assert run.summary["averaging"] == approx(
            {"from": 0.7, "fields_from": 0.7, "steps": steps - 6})


def test_a_hybrid_run_that_stays_two_dimensional_is_told_so(burble):
    settings = {"grid.nodes": "33,15,4", "grid.span": 0.05, "probe.position": "1.3,0.2,0.02",
                "time.dt": 0.25, "time.subiterations": 12, "time.steps": 10}
    assert "two-dimensional" not in burble.run(WING, settings=settings).stderr
    late = burble.run(WING, "--resume", settings={**settings, "time.steps": 101})
    assert any("the flow is two-dimensional" in text for text in late.summary["warnings"])


SI = STEADY.replace("mach = 0.3, reynolds = 20", "speed = 68, length_unit = 4e-6, alpha = 5")
# The standard atmosphere at sea level.
DENSITY, SOUND, VISCOSITY = 1.225, 340.294, 1.7894e-5


@pytest.mark.parametrize("nodes, metres_of_span", [("33,17", 1), ("33,17,2", 1), ("33,17,4", 8e-6)])
def test_si_units_give_the_same_flow_in_newtons(burble, nodes, metres_of_span):
    settings = {"grid.nodes": nodes, "reference.moment_center": "0,1,0"}
    if nodes != "33,17":
        settings["grid.span"] = 2
    run = burble.run(SI, settings=settings)
    plain = burble.run(STEADY, name="plain", settings={
        **settings, "flow.mach": 68 / SOUND, "flow.reynolds": DENSITY * 68 * 4e-6 / VISCOSITY,
        "flow.alpha": 5}).summary
    assert "Mach 0.19983, Reynolds number 18.62" in run.stdout and "si" not in plain
    force, si = 0.5 * DENSITY * 68**2 * 4e-6 * metres_of_span, run.summary["si"]
    assert si["drag"] == approx(force * plain["forces"]["cd"]["last"], rel=1e-4, abs=0)
    assert si["moment"] == approx(force * 4e-6 * plain["forces"]["cm"]["last"], rel=1e-4, abs=0)


def test_a_resolved_case_in_si_units_runs_again_and_follows_overrides(burble):
    resolved = burble.run(SI, settings={"time.steps": 0}).directory / "case.nml"
    assert burble.check(resolved).stderr == ""
    assert "Mach 0.099914," in burble.check(resolved, settings={"flow.speed": 34}).stdout
    assert "air at 170.147 m/s" in burble.check(resolved, settings={"flow.mach": 0.5}).stdout
    for key, value in ("mach", 0.3), ("reynolds", 100):
        refused = burble.check(f"{SI}&flow {key} = {value} /", status=2)
        assert f"flow.{key} contradicts the free stream in SI units" in refused.stderr
    assert "gives flow.mach = 14" in burble.check(
        SI, settings={"flow.speed": 5000}, status=2).stderr


def test_a_periodic_motion_is_averaged_over_whole_cycles(burble):
    """A period is 20 steps; the window has 3.25 of them. 4.3027 is Student's t for 2 degrees."""
    motion = f"&motion plunge = 0.1, reduced_frequency = {np.pi / 2}, start_time = 0.3 /"
    case = CYLINDER.replace("mach = 0.3, reynolds = 100", "speed = 100, length_unit = 1.5e-5")
    run = burble.run(case + motion, settings={"time.steps": 85, "output.average_from": 2.1})
    lift = run.history["cl"][-60:].reshape(3, 20)
    assert run.summary["cycles"] == approx({"count": 3, "from": 2.5, "to": 8.5})
    assert run.summary["forces"]["cl"] == approx({
        "last": lift[-1, -1], "mean": lift.mean(), "rms": lift.std(),
        "ci95": 4.3027 * lift.mean(axis=1).std(ddof=1) / np.sqrt(3)}, rel=1e-4)
    assert run.summary["si"]["frequency"] == approx(100 / (2 * 1.5e-5), rel=0.02)
    assert any("cover 3.25 cycles" in warning for warning in run.summary["warnings"])

    loop = read_csv(run.directory / "phase.csv")
    by_phase = np.roll(lift, 3, axis=1)  # the first of these steps is at 54 degrees
    assert loop["phase"] == approx(18 * np.arange(20))
    assert loop["plunge"] == approx(np.roll(run.history["plunge"][-20:], 3), abs=1e-12)
    assert loop["cl"] == approx(by_phase.mean(axis=0))
    assert loop["cl_ci95"] == approx(4.3027 * by_phase.std(axis=0, ddof=1) / np.sqrt(3), rel=1e-4)
