"""The body force that holds a channel's mass flow, and the turbulent start."""

import numpy as np
import pytest
from pytest import approx

from harness import CASES

pytestmark = pytest.mark.solver

LAMINAR = """
&flow mach = 0.1, reynolds = 20, viscosity = 'constant', hold_mass_flow = .true. /
&grid kind = 'channel', nodes = 5, 33, size = 1, 2, wall_spacing = 0.04 /
"""
IDDES = CASES / "channel" / "iddes.nml"
SMALL = {"grid.nodes": "25,65,25", "initial.disturbance": 0, "time.steps": 0}
BULK = 21.79  # over the friction velocity, in the DNS of Lee and Moser


def heights(field):
    nodes = np.atleast_3d(field["CoordinateY"])[0, :, 0]
    return 0.5 * (nodes[1:] + nodes[:-1]), np.diff(nodes)


@pytest.mark.parametrize("settings", [
    {}, {"time.dt": 0.1, "time.end_time": 6},
    {"time.method": "explicit", "time.dt": 0.1, "time.end_time": 6, "flow.mach": 0.2}],
    ids=["steady", "dual", "explicit"])
def test_a_laminar_channel_becomes_poiseuilles(burble, settings):
    result = burble.run(LAMINAR, settings=settings)
    field = result.arrays()
    y, widths = heights(field)
    assert np.abs(field["VelocityX"] - 1.5 * y * (2 - y)).max() < 6e-3
    assert (field["Density"] * field["VelocityX"]).mean(axis=0) @ widths / 2 == approx(1, abs=1e-4)
    assert result.history["body_force"][-1] == approx(3 / 20, rel=5e-3)


@pytest.mark.parametrize("model", ["sa", "sst"])
def test_rans_gives_the_friction_of_the_dns(burble, model):
    result = burble.run(CASES / "channel" / "rans.nml", settings={"turbulence.model": model})
    assert result.summary["converged"] and result.summary["warnings"] == []
    assert result.history["body_force"][-1] ** -0.5 == approx(BULK, rel=0.03)


def test_the_start_is_a_turbulent_channel_on_any_ranks(burble):
    field = burble.run(IDDES, settings=SMALL).arrays()
    y, widths = heights(field)
    u, v, w = (BULK * field["Velocity" + axis] for axis in "XYZ")
    mean = u.mean(axis=(0, 2))
    assert mean @ widths / 2 == approx(BULK, rel=2e-3)
    logarithmic = (y > 0.03) & (y < 0.2)
    assert mean[logarithmic] == approx(np.log(1995 * y[logarithmic]) / 0.41 + 5.2, rel=0.04)

    # The DNS has u' = 1.7, v' = 1 and uv = -0.7 at y = 0.3.
    for side, rows in (-1, np.abs(y - 0.3) < 0.1), (1, np.abs(y - 1.7) < 0.1):
        swirl = (u - mean[:, None])[:, rows]
        assert 0.85 < swirl.std() < 3.4 and 0.5 < v[:, rows].std() < 2
        assert 0.25 < side * (swirl * v[:, rows]).mean() < 1.4
    assert np.abs(v[:, [0, -1]]).max() < 1e-2

    def slope(values, axis, length):
        waves = 2j * np.pi * np.fft.fftfreq(24, length / 24)
        return np.fft.ifft(np.fft.fft(values.swapaxes(axis, 2)) * waves).real.swapaxes(axis, 2)

    normal = np.gradient(v, y, axis=1)
    assert (slope(u, 0, 4.8) + normal + slope(w, 2, 2.4)).std() < 0.1 * normal.std()
    # RANS has about 150 in the core.
    assert field["ViscosityEddyRatio"][:, np.abs(y - 1) < 0.5].max() < 30

    split = burble.run(IDDES, "--output", "split", settings=SMALL, ranks=3).arrays()
    for name in ("VelocityX", "VelocityY", "VelocityZ", "TurbulentEnergyKinetic"):
        assert split[name] == approx(field[name], rel=1e-10, abs=1e-12), name


@pytest.mark.parametrize("settings, words", [
    ({"flow.alpha": 3}, "flow.alpha must be 0"),
    ({"flow.viscosity": "none"}, "needs viscous flow")])
def test_a_start_that_makes_no_sense_is_refused(burble, settings, words):
    assert words in burble.check(CASES / "channel" / "rans.nml", settings=settings, status=2).stderr
