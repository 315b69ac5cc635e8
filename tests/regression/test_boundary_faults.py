"""Boundaries in the situations that once gave a wrong answer in silence, against theory."""

import numpy as np
import pytest
from pytest import approx

from own_grids import sides, write_grid

pytestmark = pytest.mark.solver


def revolve(x, r, degrees):
    angle = np.radians(degrees)
    return x[..., None], r[..., None] * np.cos(angle), r[..., None] * np.sin(angle)


def cone(burble, degrees, planes):
    x = np.linspace(-0.2, 1, 25)[:, None]
    wall = np.maximum(x, 0) * np.tan(np.radians(15))
    write_grid(burble, *revolve(x, wall + (1 - wall) * np.linspace(0, 1, 29), degrees))
    case = "&flow mach = 2, viscosity = 'none' /\n" + sides(
        imin="freestream", imax="extrapolate", jmin="symmetry", jmax="freestream", kmin=planes[0],
        kmax=planes[1]) + "&boundary face = 'jmin', range = 5, 25, kind = 'slip' /"
    surface = burble.run(case, "--overwrite").surface
    radius = np.hypot(surface["y"], surface["z"])
    on_cone = np.isclose(radius, surface["x"] * np.tan(np.radians(15)), rtol=1e-3)
    return surface["cp"][on_cone & (surface["x"] > 0.7)].mean()


def test_a_thin_wedge_gives_the_pressure_of_taylor_and_maccoll(burble):
    thick = cone(burble, [-1.5, -0.5, 0.5, 1.5], ["symmetry"] * 2)
    assert thick == approx(0.2022, rel=0.01)
    for degrees, planes in (([-0.5, 0.5], ["symmetry"] * 2), ([-1, 0, 1], ["symmetry"] * 2),
                            ([-0.5, 0.5], ["symmetry", "slip"])):
        assert cone(burble, degrees, planes) == approx(thick, rel=1e-4)


def rectangle(length, cells):
    return np.linspace(0, length, cells[0] + 1)[:, None], np.linspace(0, 1, cells[1] + 1)


def settled(burble, case, **how):
    """A steady run that converged without a warning."""
    result = burble.run(case, "--overwrite", **how)
    assert result.summary["converged"] and result.summary["warnings"] == []
    return result


def test_a_half_model_has_the_central_metrics_of_the_whole(burble):
    x, y = rectangle(4, (16, 6))
    height = 0.5 - 0.1 * np.sin(np.pi * x / 4)**2
    case = """&flow mach = 0.3, viscosity = 'none' /\n&scheme central_order = 4 /
              &time method = 'explicit', dt = 0.01, steps = 4 /\n"""
    speeds = []
    for shares, floor in ((y, "symmetry"), (np.linspace(-1, 1, 13), "slip")):
        write_grid(burble, x, height * shares)
        ends = sides(imin="inflow", imax="outflow", jmin=floor, jmax="slip")
        speeds.append(burble.run(case + ends, "--overwrite").arrays()["VelocityX"][:, -6:])
    assert speeds[0] == approx(speeds[1], abs=1e-11)


def temperature(arrays, mach):
    return 1.4 * mach**2 * arrays["Pressure"] / arrays["Density"]


def test_the_supersonic_plate_has_the_friction_of_the_similarity_solution(burble):
    surface = settled(burble, """&flow mach = 2, reynolds = 1e5 /
        &grid kind = 'flat_plate', nodes = 49, 41 /""").surface
    assert np.interp(1, surface["x"], surface["cf"]) * 1e5**0.5 == approx(0.631, rel=0.02)


def test_a_supersonic_stream_enters_the_bump_unless_the_case_gives_total_conditions(burble):
    case = "&flow mach = 3, viscosity = 'none' /\n&grid kind = 'bump', nodes = 34, 17 /\n"
    assert settled(burble, case).arrays()["VelocityX"][0] == approx(1, abs=1e-3)
    result = burble.check(case + "&boundary kind = 'inflow', total_pressure = 30 /")
    assert "no more than the speed of sound" in result.stderr


@pytest.mark.parametrize("mach", [0.95, 1.1])
def test_the_bump_does_not_choke_a_transonic_stream(burble, mach):
    case = f"&flow mach = {mach}, viscosity = 'none' /\n&grid kind = 'bump', nodes = 34, 17 /\n"
    assert settled(burble, case).arrays()["VelocityX"][0] == approx(1, abs=0.01)


@pytest.mark.parametrize("alpha", [3, 0, -3])
def test_an_inflow_keeps_a_stream_that_grazes_it(burble, alpha):
    write_grid(burble, *rectangle(2, (12, 8)))
    arrays = settled(burble, f"&flow mach = 0.3, viscosity = 'none', alpha = {alpha} /\n" + sides(
        imin="inflow", jmin="inflow", imax="outflow", jmax="outflow")).arrays()
    assert arrays["VelocityY"] == approx(np.sin(np.radians(alpha)), abs=1e-10)


def test_a_grazed_inflow_is_a_mouth_only_if_its_totals_are_not_those_of_the_stream(burble):
    write_grid(burble, *rectangle(2, (12, 8)))
    case = "&flow mach = 0.3, viscosity = 'none', alpha = 3 /\n" + sides(
        imin="farfield", jmin="inflow, total_pressure = 1.0644, total_temperature = 1.018",
        imax="outflow", jmax="outflow")
    assert settled(burble, case).arrays()["VelocityY"] == approx(np.sin(np.radians(3)), rel=0.01)
    assert "blowing along its normal" in burble.check(case.replace("1.0644", "1.2")).stdout


def test_an_inflow_between_walls_blows_along_its_duct(burble):
    write_grid(burble, *rectangle(1, (4, 8)))
    arrays = settled(burble, "&flow mach = 0.3, viscosity = 'none', alpha = 3 /\n" + sides(
        imin="slip", imax="slip", jmin="inflow", jmax="outflow")).arrays()
    assert arrays["VelocityY"] == approx(1, abs=1e-5)


AIRFOIL = """&flow mach = 0.3, reynolds = 3e6, alpha = 4 /
&grid naca = '0012', nodes = 65, 33, wall_spacing = 8e-6 /
&turbulence model = 'sa' /
&time residual_drop = 6 /
"""


def forces(result):
    return [result.summary["forces"][name]["last"] for name in ("cl", "cd")]


def test_an_inflow_round_an_airfoil_gives_the_forces_of_the_far_field(burble):
    inflow = """&boundary name = 'upstream', kind = 'inflow' /
                &boundary name = 'downstream', kind = 'outflow' /"""
    assert forces(settled(burble, AIRFOIL + inflow)) == approx(forces(settled(burble, AIRFOIL)),
                                                               rel=0.03)


def shock_in_nozzle(areas, share):
    """Which of the areas behind a throat of 1 has the shock, in the theory of one dimension."""
    def area_ratio(mach):
        return ((1 + 0.2 * mach**2) / 1.2)**3 / mach

    supersonic, subsonic = np.linspace(1, 3, 999), np.linspace(1, 0.1, 999)
    ahead = np.interp(areas, area_ratio(supersonic), supersonic)**2
    recovery = (6 * ahead / (ahead + 5))**3.5 * (6 / (7 * ahead - 1))**2.5
    leaving = np.interp(areas[-1] * recovery, area_ratio(subsonic), subsonic)
    return abs(recovery / (1 + 0.2 * leaving**2)**3.5 - share).argmin()


@pytest.mark.parametrize("mach, share", [(2, 0.75), (2, 0.66), (3, 0.75)])
def test_a_back_pressure_drives_a_shock_into_a_supersonic_nozzle(burble, mach, share):
    """At 0.75 of the total pressure it stands at x = 6.79. The Mach number is only a scale."""
    def area(x):
        return 1 + np.where(x < 4, np.cos(np.pi * x / 8)**2, 0.8 * np.sin(np.pi * (x - 4) / 12)**2)

    x, behind = np.linspace(0, 10, 61)[:, None], np.linspace(4, 10, 601)
    write_grid(burble, x, area(x) * np.linspace(0, 0.25, 5))
    case = f"&flow mach = {mach}, viscosity = 'none' /\n&time steps = 300 /\n" + sides(
        imin="inflow", imax=f"outflow, pressure = {share * (1 + 0.2 * mach**2)**3.5}",
        jmin="symmetry", jmax="slip")
    rise = np.maximum(np.diff(settled(burble, case).arrays()["Pressure"].mean(axis=1)), 0)
    assert np.average(x[1:-1, 0], weights=rise**4) == approx(
        behind[shock_in_nozzle(area(behind), share)], abs=0.15)


CHANNEL = """&flow mach = {}, reynolds = 100, viscosity = 'constant', hold_mass_flow = .true. /
&grid kind = 'channel', nodes = 5, 49, wall_spacing = 0.02 /
"""


@pytest.mark.parametrize("mach", [1.5, 3])
def test_the_body_force_heats_a_cooled_channel(burble, mach):
    """u = c (1 - y^2) and T = 1 + Pr (gamma - 1) M^2 c^2 (1 - y^4) / 3, with a bulk speed of 1."""
    y, center = (np.arange(1000) + 0.5) / 1000, 1.5
    for _ in range(20):
        exact = 1 + 0.72 * 0.4 * mach**2 * center**2 * (1 - y**4) / 3
        center = 1 / np.average(1 - y**2, weights=1 / exact)
    result = settled(burble, CHANNEL.format(mach) + "&boundary kind='wall', wall_temperature=1 /")
    assert temperature(result.arrays(), mach).max() == approx(exact[0], rel=0.005)
    assert forces(result)[1] == approx(16 * np.pi * center / 100, rel=0.005)


def test_an_adiabatic_channel_stays_steady(burble):
    """Cooled evenly, it has T = T_center + Pr (gamma - 1) M^2 c^2 (2 y^2 - y^4) / 3."""
    heat = temperature(settled(burble, CHANNEL.format(0.2)).arrays(), 0.2)
    assert heat.min() < 1 < heat.max()
    assert np.ptp(heat) == approx(0.72 * 0.4 * 0.2**2 * 1.5**2 / 3, rel=0.02)


def test_the_drag_of_a_slip_cylinder_is_the_momentum_that_the_flow_loses(burble):
    """The loss is summed over a ring of cells, with the viscous stress on it."""
    result = settled(burble, """&flow mach = 0.1, reynolds = 20, viscosity = 'constant' /
        &grid kind = 'cylinder', nodes = 65, 49, wall_spacing = 0.01, outer_radius = 20 /
        &boundary name = 'wall', kind = 'slip' /""")
    arrays = {name: np.squeeze(values) for name, values in result.arrays().items()}
    nodes = arrays["CoordinateX"] + 1j * arrays["CoordinateY"]
    centers = (nodes[1:, 1:] + nodes[1:, :-1] + nodes[:-1, 1:] + nodes[:-1, :-1]) / 4
    u, v = arrays["VelocityX"], arrays["VelocityY"]

    def along_ring(values):
        return (np.roll(values, -1, axis=0) - np.roll(values, 1, axis=0)) / 2

    def gradient(values):
        round_, out = along_ring(centers), np.gradient(centers, axis=1)
        return 1j * (np.gradient(values, axis=1) * round_ - along_ring(values) * out) / (
            round_.conj() * out).imag

    du, dv, normal = gradient(u), gradient(v), 1j * along_ring(centers)
    stress = (4 * du.real - 2 * dv.imag) / 3 * normal.real + (du.imag + dv.real) * normal.imag
    mass = arrays["Density"] * (u * normal.real + v * normal.imag)
    lost = (stress / 20 - arrays["Pressure"] * normal.real - mass * (u - 1)).sum(axis=0)
    assert forces(result)[1] == approx(2 * lost[20], rel=0.01)


DUCT = "&flow mach = 0.1, reynolds = 30, viscosity = 'constant' /\n"


@pytest.mark.parametrize("inlet, flow, heat", [
    ("velocity", None, 1), ("velocity, mass_flow = 0.7", 0.7, 1),
    ("velocity, mass_flow = 0.7, total_temperature = 1.5", 0.7, 1.5)])
def test_a_duct_gets_the_velocity_or_the_mass_flow_that_was_asked(burble, inlet, flow, heat):
    write_grid(burble, *rectangle(4, (24, 16)))
    arrays = settled(burble, DUCT + sides(imin=inlet, imax="outflow", jmin="wall", jmax="wall"),
                     ranks=2 if heat > 1 else None).arrays()
    assert temperature(arrays, 0.1) == approx(heat, rel=0.01)
    passing = (arrays["Density"] * arrays["VelocityX"])[16].mean()
    assert passing == approx(flow or arrays["Density"][0].mean(), rel=0.004)


def test_a_far_field_that_gives_way_to_a_duct_is_named(burble):
    write_grid(burble, *rectangle(4, (12, 8)))
    result = burble.run(DUCT + sides(imin="farfield", imax="outflow", jmin="wall", jmax="wall"))
    assert "the mass flux into a duct's 'farfield' face is 0." in result.stderr


@pytest.mark.parametrize("inlet", ["freestream", "farfield"])
def test_a_choked_tunnel_is_named(burble, inlet):
    result = burble.run(f"""&flow mach = 1.1, viscosity = 'none' /
        &grid kind = 'bump', nodes = 34, 17 /\n&boundary name = 'top', kind = 'symmetry' /
        &boundary name = 'inflow', kind = '{inlet}' /""")
    assert f"'{inlet}' face is 0.8" in result.stderr


def test_a_mass_flow_is_shared_by_a_group_and_kept_in_the_grid_file(burble):
    write_grid(burble, *rectangle(2, (8, 8)))
    flow = "&flow mach = 0.3, viscosity = 'none' /\n"
    written = burble.grid(flow + sides(imin="velocity", imax="outflow", jmin="slip", jmax="slip")
                          + """&boundary face = 'imin', range = 1, 3, kind = 'velocity' /
                               &boundary kind = 'velocity', mass_flow = 0.5 /""", name="first")
    arrays = settled(burble, flow + f"&grid file = '{written.directory}/grid.cgns' /").arrays()
    assert arrays["Density"] * arrays["VelocityX"] == approx(0.5, rel=1e-6)


def test_a_mass_flow_chokes_before_a_widening_duct(burble):
    """So its total pressure is that of a sonic throat, however low the back pressure."""
    x, y = rectangle(4, (24, 4))
    write_grid(burble, x, y * (1 + 0.01 * x**2))
    arrays = settled(burble, "&flow mach = 0.5, viscosity = 'none' /\n" + sides(
        imin="velocity, mass_flow = 8, total_temperature = 1.2", imax="outflow", jmin="symmetry",
        jmax="slip")).arrays()
    total = arrays["Pressure"] * (1.2 / temperature(arrays, 0.5))**3.5
    assert total[:-2] == approx(8 / (1.4 * 0.5) * 1.2**3.5, rel=0.01)


@pytest.mark.parametrize("last, warns", [(26, True), (19, False)])
def test_a_porous_body_gets_a_warning_about_its_forces(burble, last, warns):
    slot = f"&boundary face = 'jmin', range = 18, {last}, kind = 'velocity', velocity = -0.01 /"
    case = AIRFOIL.replace("65, 33", "129, 33") + slot
    assert ("the forces leave out" in burble.check(case).stderr) == warns


def test_suction_gives_the_asymptotic_profile(burble):
    """u = U (1 - exp(-v y / nu)), under a stream that comes down at the speed of the suction."""
    x, y = rectangle(1, (4, 32))
    write_grid(burble, x, y**1.5)
    along, down = np.cos(np.radians(10)), np.sin(np.radians(10))
    case = "&flow mach = 0.05, reynolds = 60, alpha = -10, viscosity = 'constant' /\n" + sides(
        imin="periodic", imax="periodic", jmin=f"velocity, mass_flow = {-down}", jmax="farfield")
    heights = (y[1:]**1.5 + y[:-1]**1.5) / 2
    assert settled(burble, case).arrays()["VelocityX"][0] == approx(
        -along * np.expm1(-60 * down * heights), abs=0.003)


def test_a_sliding_lid_gives_couette_flow(burble):
    write_grid(burble, *rectangle(1, (4, 8)))
    case = DUCT + sides(imin="periodic", imax="periodic", jmin="wall, wall_temperature = 1",
                        jmax="velocity, velocity = -2, 0")
    assert settled(burble, case).arrays()["VelocityX"][0] == approx(-(np.arange(8) + 0.5) / 4,
                                                                    abs=1e-4)


def test_a_collapsed_face_is_an_axis_that_a_stream_may_cross(burble):
    x, r = rectangle(1, (4, 4))
    write_grid(burble, *revolve(x, r + 0 * x, np.linspace(0, 360, 13)))
    case = "&flow mach = 0.4, reynolds = 100, alpha = 30 /\n&initial disturbance = 0.01 /\n"
    case += sides(imin="farfield", imax="farfield", jmax="farfield")
    assert "axis " in burble.check(case).stdout
    arrays = settled(burble, case).arrays()
    assert arrays["VelocityY"] == approx(0.5, abs=1e-6)


def test_a_pipe_round_an_axis_has_the_profile_of_hagen_and_poiseuille(burble):
    x, r = rectangle(8, (24, 12))
    write_grid(burble, *revolve(x, r + 0 * x, [-1, 1]))
    arrays = settled(burble, "&flow mach = 0.05, reynolds = 15, viscosity = 'constant' /\n" + sides(
        imin="velocity", imax="outflow", jmin="axis", jmax="wall", kmin="symmetry",
        kmax="symmetry")).arrays()
    profile = arrays["VelocityX"][18, :, 0]
    assert profile / profile[0] == approx(1 - ((r[1:] + r[:-1]) / 2)**2, abs=0.005)


def test_the_planes_of_a_wedge_take_no_shear_from_a_sphere(burble):
    """From Re 20 its CD is 24 (1 + 0.1935 Re^0.6305) / Re (Clift, Grace and Weber)."""
    angle, radius = np.linspace(np.pi, 0, 25)[:, None], np.geomspace(0.5, 30, 37)
    write_grid(burble, *revolve(radius * np.cos(angle), radius * np.sin(angle), [-2, 2]))
    case = f"&flow mach = 0.1, reynolds = 20 /\n&reference area = {np.pi / 360} /\n" + sides(
        imin="axis", imax="axis", jmin="wall", jmax="farfield", kmin="symmetry", kmax="symmetry")
    result = settled(burble, case)
    assert result.summary["balance"]["momentum"] < 1e-4
    assert forces(result)[1] == approx(1.2 * (1 + 0.1935 * 20**0.6305), rel=0.02)


def test_only_the_collapsed_part_of_a_face_is_an_axis(burble):
    x = np.linspace(-0.2, 1, 7)[:, None]
    write_grid(burble, *revolve(x, np.maximum(x, 0) / 4 + np.linspace(0, 1, 5), [-1, 1]))
    case = "&flow mach = 2, viscosity = 'none' /\n" + sides(
        imin="freestream", imax="extrapolate", jmax="farfield", kmin="symmetry", kmax="symmetry")
    assert "face = 'jmin', range = 2, 7, 1, 2, kind" in burble.check(case, status=2).stderr
    refusal = burble.check(case + "&boundary face = 'jmin', kind = 'axis' /", status=2)
    assert "has not collapsed" in refusal.stderr


def test_the_vortex_correction_makes_a_near_far_field_as_good_as_a_distant_one(burble):
    case = AIRFOIL.replace("alpha = 4", "alpha = 8").replace("65, 33,", "65, 49, outer_radius=500,")
    distant = settled(burble, case)
    x, y = (np.squeeze(distant.arrays()["Coordinate" + axis]) for axis in "XY")
    within = np.hypot(x - 0.5, y).min(axis=0) < 11
    write_grid(burble, x[:, within], y[:, within])
    near = "\n".join(line for line in case.splitlines() if "&grid" not in line) + "\n"
    expected = forces(distant)
    assert forces(settled(burble, near + sides(jmin="wall", jmax="farfield"))) == approx(
        expected, rel=0.01)
    plain = settled(burble, near + sides(jmin="wall", jmax="farfield, vortex_correction = .false."))
    assert forces(plain)[1] > 1.1 * expected[1]


@pytest.mark.parametrize("time", ["steps = 4", "steps = 4, dt = 0.5"])
def test_a_run_with_the_vortex_correction_resumes_to_the_bit(burble, time):
    case = AIRFOIL.replace("residual_drop = 6", time) + (
        "&boundary kind = 'farfield', vortex_correction = .true. /")
    whole = burble.run(case, name="whole")
    burble.run(case, settings={"time.steps": 2})
    assert forces(burble.run(case, "--resume")) == forces(whole)


@pytest.mark.parametrize("case, has_it", [
    (AIRFOIL, True), (AIRFOIL.replace("33,", "33, 4, topology = 'c',"), True),
    (AIRFOIL.replace("0.3", "1.5"), False),
    (AIRFOIL.replace("residual_drop = 6", "dt = 1, steps = 1"), False),
    ("&flow mach = 0.3, reynolds = 1e4 /\n&grid kind = 'flat_plate' /", False)])
def test_the_vortex_correction_is_the_default_where_it_applies(burble, case, has_it):
    assert ("with the vortex correction" in burble.check(case).stdout) == has_it


@pytest.mark.parametrize("mach, imin, imax, top, words", [
    (0.1, "freestream", "outflow", "wall", "another mass flow will enter"),
    (0.2, "inflow", "extrapolate", "wall", "nothing sets the pressure"),
    (0.2, "farfield", "extrapolate", "wall", "nothing sets the pressure"),
    (2, "velocity, mass_flow = 1", "outflow", "wall", "give it a velocity"),
    (0.2, "farfield", "extrapolate", "farfield", None),
    (0.2, "velocity", "velocity", "wall", "nothing sets the pressure"),
    (0.2, "velocity", "wall", "wall", "nothing lets it out"),
    (0.2, "outflow", "outflow", "wall", "nothing lets it in"),
    (0.2, "inflow", "outflow, pressure = 1.1", "wall", "would run backward"),
    (0.2, "outflow", "farfield", "farfield", "the free stream enters there"),
    (2, "inflow", "extrapolate", "farfield", "no more than the speed of sound"),
    (0.2, "inflow", "outflow", "farfield, vortex_correction = .true.", "has no effect"),
    (2, "freestream", "extrapolate", "wall", None),
    (0.2, "freestream", "outflow", "farfield", None),
    (0.2, "wall", "wall", "velocity", None)])
def test_check_names_boundaries_that_are_ill_posed(burble, mach, imin, imax, top, words):
    write_grid(burble, *rectangle(4, (4, 4)))
    result = burble.check(f"&flow mach = {mach}, reynolds = 100 /\n"
                          + sides(imin=imin, imax=imax, jmin="wall", jmax=top))
    assert words in result.stderr if words else result.stderr == ""
