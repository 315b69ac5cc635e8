"""Boundaries in the situations that once gave a wrong answer in silence, against theory."""

import numpy as np
import pytest
from pytest import approx

pytestmark = pytest.mark.solver


def write_grid(burble, *coordinates):
    """One block, as grid.x. Each coordinate is indexed [i, j] or [i, j, k]."""
    coordinates = np.broadcast_arrays(*coordinates)
    with open(burble.directory / "grid.x", "w") as file:
        print(1, file=file)
        print(*coordinates[0].shape, file=file)
        np.savetxt(file, np.concatenate([c.ravel("F") for c in coordinates]))


def sides(**kinds):
    """The groups for grid.x. A kind may be followed by its values."""
    groups = ["&grid file = 'grid.x' /"]
    for face, text in kinds.items():
        kind, _, values = text.partition(",")
        groups.append(f"&boundary face = '{face}', kind = '{kind}', {values} /")
    return "\n".join(groups) + "\n"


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
    on_cone = np.isclose(np.hypot(surface["y"], surface["z"]), surface["x"] * np.tan(np.radians(15)),
                         rtol=1e-3)
    return surface["cp"][on_cone & (surface["x"] > 0.7)].mean()


def test_a_thin_wedge_gives_the_pressure_of_taylor_and_maccoll(burble):
    thick = cone(burble, [-1.5, -0.5, 0.5, 1.5], ["symmetry"] * 2)
    assert thick == approx(0.2022, rel=0.01)
    for degrees, planes in (([-0.5, 0.5], ["symmetry"] * 2), ([-1, 0, 1], ["symmetry"] * 2),
                            ([-0.5, 0.5], ["symmetry", "slip"])):
        assert cone(burble, degrees, planes) == approx(thick, rel=1e-4)
