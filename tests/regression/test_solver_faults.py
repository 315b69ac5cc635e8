"""Steady flows that once diverged, stalled or gave a wrong answer in silence, against theory."""

import re

import numpy as np
import pytest
from pytest import approx

from dev.outside.studies import pitot_pressure
from own_grids import sides, write_blocks, write_grid
from small_cases import assert_same_run

pytestmark = pytest.mark.solver


def converged(burble, case, **how):
    result = burble.run(case, "--overwrite", **how)
    assert result.summary["converged"], result.output
    return result


def temperature(arrays, mach):
    """Over the free stream's."""
    return 1.4 * mach**2 * arrays["Pressure"] / arrays["Density"]


def total_temperature(arrays, mach):
    """Likewise."""
    squared = sum(arrays.get(f"Velocity{axis}", 0) ** 2 for axis in "XYZ")
    return (temperature(arrays, mach) + 0.2 * mach**2 * squared) / (1 + 0.2 * mach**2)


def square_section(points):
    """A NACA 0006 with its nose and tail cut off: its lower side, middle and upper side."""
    x = 0.001 + 0.95 * (1 - np.cos(np.linspace(0, np.pi, points))) / 2
    y = 0.3 * (0.2969 * x**0.5 - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4)
    return x[:, None] + 1j * y[:, None] * [-1, 0, 1]


def ring_round(section, distances):
    """An O-grid, as complex numbers."""
    wall = np.r_[section[-1, 1], section[::-1, 0], section[0, 1], section[:, 2], section[-1, 1]]
    along = np.diff(wall) / abs(np.diff(wall))
    normal = 1j * (np.r_[along, along[0]] + np.r_[along[-1], along])
    radial = np.exp(-2j * np.pi * np.linspace(0, 1, len(wall)))
    blend = distances / (distances + 0.15)
    way = (1 - blend) * (normal / abs(normal))[:, None] + blend * radial[:, None]
    ring = wall[:, None] + distances * way / abs(way)
    ring[-1] = ring[0]
    return ring


@pytest.mark.parametrize("flux", ["lde", "roe"])
def test_no_cell_at_a_square_nose_is_hotter_than_the_stream_brought_to_rest(burble, flux):
    ring = ring_round(square_section(15), np.r_[0, np.geomspace(1e-5, 30, 24)])
    write_grid(burble, ring.real, ring.imag)
    case = ("&flow mach = 0.78, reynolds = 1.7e7, alpha = 4 /\n&turbulence model = 'sa' /\n"
            + f"&scheme flux = '{flux}' /\n" + sides(jmin="wall", jmax="farfield"))
    hottest = temperature(converged(burble, case).arrays(), 0.78).max()
    assert hottest == approx(1 + 0.2 * 0.78**2, rel=0.01)


def test_only_the_printed_form_of_lde_changes_the_total_enthalpy(burble):
    case = """&flow mach = 0.6, viscosity = 'none' /
        &grid naca = '0012', nodes = 49, 17 /
        &scheme flux = '{}', low_mach = .false. /"""
    kept, printed = (total_temperature(converged(burble, case.format(flux)).arrays(), 0.6)
                     for flux in ("lde", "lde_printed"))
    assert abs(kept - 1).max() < 1e-5 and abs(printed - 1).max() > 1e-3


def half_cylinder(burble, mach):
    angle = np.radians(np.linspace(-90, 90, 41))[:, None]
    s = 1 - np.tanh(3 * np.linspace(1, 0, 37)) / np.tanh(3)
    write_grid(burble, -np.cos(angle) * (0.5 + 0.7 * s), np.sin(angle) * (0.5 + 2 * s))
    return f"&flow mach = {mach}, reynolds = 1e5 /\n" + sides(
        imin="extrapolate", imax="extrapolate", jmin="wall", jmax="freestream")


def standoff(arrays):
    """Where the pressure ahead of the nose is half of its peak, in radii."""
    nodes, pressure = -arrays["CoordinateX"][20], arrays["Pressure"][20]
    falling = slice(pressure.argmax(), None)
    centres = (nodes[1:] + nodes[:-1]) / 2
    return 2 * np.interp(-pressure.max() / 2, -pressure[falling], centres[falling]) - 1


@pytest.mark.parametrize("flux", ["lde", "roe"])
@pytest.mark.parametrize("mach", [3, 5, 8])
def test_a_bow_shock_gives_rayleighs_pitot_pressure_and_no_carbuncle(burble, mach, flux):
    result = converged(burble, half_cylinder(burble, mach), settings={"scheme.flux": flux})
    cp, arrays = result.surface["cp"], result.arrays()
    assert cp.max() == approx((pitot_pressure(mach) - 1) / (0.7 * mach**2), rel=0.02)
    # A carbuncle is a bulge of the shock, with gas that runs upstream in it, and a dip in cp.
    assert (np.diff(cp[:20]) > 0).all() and cp == approx(cp[::-1], abs=1e-4)
    assert arrays["VelocityX"].min() > -1e-3
    # Billig's correlation for a cylinder (J. Spacecraft and Rockets 4, 1967).
    assert standoff(arrays) == approx(0.386 * np.exp(4.67 / mach**2), rel=0.1)
    assert result.summary["warnings"] == []


def test_turbulence_in_a_uniform_stream_decays_by_ssts_law(burble):
    """Far from walls, dk/dx = -0.09 k omega and d(omega)/dx = -0.0828 omega^2."""
    result = converged(burble, """&flow mach = 0.5, reynolds = 2e4, viscosity = 'constant' /
        &grid kind = 'flat_plate', nodes = 65, 17, wall_spacing = 0.02 /
        &boundary name = 'wall', kind = 'symmetry' /
        &turbulence model = 'sst', intensity = 0.1, eddy_viscosity_ratio = 10 /""")
    arrays = result.arrays()
    nodes = arrays["CoordinateX"][:, :1]
    k = 1.5 * 0.1**2
    omega = k * 2e4 / 10
    age = 1 + 0.0828 * omega * ((nodes[1:] + nodes[:-1]) / 2 - nodes[0])
    # The first cells are too long to resolve the decay.
    assert (arrays["TurbulentDissipationRate"] * age)[32:] == approx(omega, rel=0.03)
    assert (arrays["TurbulentEnergyKinetic"] * age ** (0.09 / 0.0828))[32:] == approx(k, rel=0.03)


def square_tipped_wing(burble):
    """Swept, tapered and cut off square. Beyond the tip, a third block fills the section."""
    section = square_section(9)
    ring = ring_round(section, np.r_[0, np.geomspace(4e-5, 20, 18)])
    gaps = np.r_[0, np.geomspace(1e-3, 1.5, 6)]

    def along_span(plane, z):
        share = np.minimum(z / 1.5, 1)
        placed = plane[..., None] * (1 - 0.4 * share) + 0.8 * share
        return placed.real, placed.imag, z

    inboard, outboard = 1.5 - gaps[::-1], 1.5 + np.r_[0, np.geomspace(1e-3, 15, 7)]
    write_blocks(burble, [along_span(ring, inboard), along_span(ring, outboard),
                          along_span(section, outboard)])
    faces = [(1, "jmin", "wall"), (3, "kmin", "wall"), (1, "kmin", "symmetry"),
             (1, "jmax", "farfield"), (2, "jmax", "farfield"), (2, "kmax", "farfield"),
             (3, "kmax", "farfield")]
    return ("&flow mach = 0.78, reynolds = 1e6, alpha = 2 /\n&grid file = 'grid.x' /\n"
            "&reference area = 1.2, length = 0.8 /\n"
            + "".join(f"&boundary block = {block}, face = '{face}', kind = '{kind}' /\n"
                      for block, face, kind in faces))


def test_a_square_tipped_wing_converges_with_either_model_and_flux(burble):
    case = square_tipped_wing(burble)
    roe, sa, sst = (
        burble.run(case, name=f"{model}_{flux}",
                   settings={"turbulence.model": model, "scheme.flux": flux, "time.steps": 60})
        for model, flux in [("sa", "roe"), ("sa", "lde"), ("sst", "lde")])
    assert roe.summary["converged"], roe.output
    for run in sa, sst:
        assert run.summary["converged"], run.output
        assert run.history["cl"][-1] == approx(roe.history["cl"][-1], rel=0.03)
        assert run.history["cd"][-1] == approx(roe.history["cd"][-1], rel=0.1)
        for zone in run.zones().values():
            assert total_temperature(zone, 0.78) == approx(1, abs=0.05)


def test_its_ddes_takes_long_steps_without_a_retry(burble):
    settings = {"flow.alpha": 8, "flow.reynolds": 2e7, "turbulence.model": "sst",
                "turbulence.hybrid": "ddes", "time.dt": 0.1, "time.steps": 12}
    assert burble.run(square_tipped_wing(burble), settings=settings).summary["retries"] == 0


SECTION = """&flow mach = 0.15, reynolds = 1e6, alpha = 4 /
    &grid naca = '2412', nodes = 65, 33 /
    &turbulence model = '{}' /"""


@pytest.mark.parametrize("model, ranks, nodes", [("sa", None, "65,33,5"), ("sst", 4, "65,33")])
def test_a_span_or_more_ranks_take_about_as_many_iterations(burble, model, ranks, nodes):
    plain = converged(burble, SECTION.format(model)).history
    other = converged(burble, SECTION.format(model), ranks=ranks,
                      settings={"grid.nodes": nodes}).history
    assert other["subiterations"].sum() <= 1.5 * plain["subiterations"].sum()
    for force in "cl", "cd":
        assert other[force][-1] == approx(plain[force][-1], rel=1e-4)


def test_a_rank_without_cells_changes_nothing(burble):
    write_grid(burble, np.linspace(0, 1, 3)[:, None], np.linspace(0, 1, 3))
    case = "&flow mach = 2, reynolds = 20 /\n" + sides(
        imin="freestream", imax="extrapolate", jmin="wall", jmax="farfield")
    alone = converged(burble, case).history["cd"][-1]
    assert converged(burble, case, ranks=5).history["cd"][-1] == approx(alone, rel=1e-6)


STALL = re.compile(r"not converged, and stalled: .* the equation of (?:mass|momentum|energy), in "
                   r"block 1 .*cell \(\d+, \d+, 1\).* The last (\d+) steps had CL from (\S+) to "
                   r"(\S+) and CD from (\S+) to (\S+)\. ")


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_stalled_run_stops_says_where_and_can_try_again(burble, ranks):
    """More flows in than out, so there is no steady state."""
    write_grid(burble, np.linspace(0, 1, 9)[:, None], np.linspace(0, 1, 9))
    case = "&flow mach = 0.3, reynolds = 20 /\n&time steps = 2000 /\n" + sides(
        imin="velocity, mass_flow = 0.1", imax="velocity, mass_flow = -0.09", jmin="wall",
        jmax="wall")
    steps = 0
    for _ in range(2):
        result = burble.run(case, "--resume", ranks=ranks)
        summary, history = result.summary, result.history
        assert not summary["converged"] and steps + 1 < summary["step"] < 2000
        steps = summary["step"]
        (found,) = filter(None, map(STALL.match, summary["warnings"]))
        cl, cd = (history[force][-int(found[1]):] for force in ("cl", "cd"))
        assert [float(figure) for figure in found.groups()[1:]] == approx(
            [cl.min(), cl.max(), cd.min(), cd.max()], rel=1e-5)


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_steady_run_that_is_killed_resumes_bit_for_bit(burble, ranks):
    """The first job leaves what a kill after its last step would: an earlier checkpoint."""
    case = SECTION.format("sst")
    how = {"ranks": ranks, "settings": {"time.subiterations": 7}}
    unbroken = converged(burble, case, name="unbroken", **how)
    steps = unbroken.summary["step"]
    for last in steps // 3, steps // 2:
        cut = burble.run(case, "--resume", "--set", f"time.steps={last}", **how)
    (cut.directory / "checkpoint.previous.cgns").replace(cut.directory / "checkpoint.cgns")
    resumed = burble.run(case, "--resume", **how)
    assert resumed.summary["timing"]["steps"] == steps - steps // 3
    assert_same_run(resumed, unbroken)


def test_a_driven_cavity_keeps_its_mass(burble):
    """Re 100. Botella and Peyret's (1998) least u on the vertical centre line is -0.2140."""
    write_grid(burble, np.linspace(0, 1, 34)[:, None], np.linspace(0, 1, 34))
    wall = "wall, wall_temperature = 1"
    result = converged(burble, "&flow mach = 0.1, reynolds = 100 /\n" + sides(
        imin=wall, imax=wall, jmin=wall, jmax="velocity, velocity = 1, 0, 0"))
    assert not result.summary["warnings"]
    arrays = result.arrays()
    assert arrays["Density"].mean() == approx(1, abs=1e-7)
    assert arrays["VelocityX"][16].min() == approx(-0.2140, rel=0.03)


def test_a_mass_flow_in_and_a_velocity_out_set_the_density(burble):
    write_grid(burble, np.linspace(0, 4, 17)[:, None], np.linspace(0, 1, 9))
    result = converged(burble, "&flow mach = 0.3, reynolds = 50 /\n" + sides(
        imin="velocity, mass_flow = 1.05", imax="velocity, velocity = 1, 0", jmin="slip",
        jmax="slip"))
    assert result.arrays()["Density"] == approx(1.05, rel=1e-5)
