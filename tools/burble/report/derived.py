"""Quantities that a run need not have written, from the unknowns of one plane."""

import math

import numpy as np

from ..arrays import Array
from ..reader.case import Case
from .slices import Plane, Slice

SUTHERLAND_KELVIN = 198.6 / 1.8
SA_CV1 = 7.1
SST_A1, SST_BETA_STAR = 0.31, 0.09


def gradient(plane: Plane, values: Array) -> Array:
    """In the plane, as d/dx + i d/dy. It is one-sided at a block's edges."""
    def differences(axis: int) -> tuple[Array, Array]:
        if values.shape[axis] > 1:
            return np.gradient(plane.centers, axis=axis), np.gradient(values, axis=axis)
        edges = np.diff(plane.nodes, axis=axis)
        return np.delete(edges, 0, axis=1 - axis), np.zeros_like(values)

    (first, along_first), (second, along_second) = differences(0), differences(1)
    area = (first.conj() * second).imag
    result: Array = 1j * (along_second * first - along_first * second) / area
    return result


def vorticity(plane: Plane) -> Array:
    """About the span, positive anticlockwise with x to the right and the up axis up."""
    result: Array = gradient(plane, plane.cells["V"]).real - gradient(plane, plane.cells["U"]).imag
    return result


def mach(plane: Plane, case: Case) -> Array:
    cells = plane.cells
    speed_squared = sum(cells[name] ** 2 for name in "UVW" if name in cells)
    result: Array = np.sqrt(speed_squared * cells["Density"] /
                            (case.number("flow.gamma") * cells["Pressure"]))
    return result


def laminar_viscosity(case: Case, density: Array, pressure: Array) -> Array:
    """In the solver's units."""
    temperature = pressure / (density * case.pressure)
    ratio: Array = np.ones_like(temperature)
    if case.word("flow.viscosity") == "sutherland":
        constant = SUTHERLAND_KELVIN / case.number("flow.temperature")
        ratio = temperature ** 1.5 * (1 + constant) / (temperature + constant)
    return ratio / case.number("flow.reynolds")


def mean_along_stream(plane: Plane, alpha: float) -> Array:
    angle = math.radians(alpha)
    return plane.cells["MeanU"] * math.cos(angle) + plane.cells["MeanV"] * math.sin(angle)


def wall_distance(plane: Plane, field: Slice) -> Array:
    """To the wall face, of those in the slice, whose centre is nearest."""
    from scipy.spatial import cKDTree  # here, since it is slow to load and only SST needs it

    lines = [each.nodes[wall.nodes] for each in field.planes for wall in each.walls
             if wall.is_viscous]
    if not lines:
        return np.full(plane.centers.shape, np.inf)
    starts = np.concatenate([line[:-1] for line in lines])
    edges = np.concatenate([np.diff(line) for line in lines])
    middles = starts + 0.5 * edges
    _, nearest = cKDTree(np.stack([middles.real, middles.imag], -1)).query(
        np.stack([plane.centers.real, plane.centers.imag], -1))
    offset, edge = plane.centers - starts[nearest], edges[nearest]
    distance: Array = np.abs(offset - np.clip((offset / edge).real, 0, 1) * edge)
    return distance


def sst_eddy_viscosity(plane: Plane, field: Slice, case: Case, laminar: Array) -> Array:
    """Kinematic, as `laminar` is. The limiter sees only the derivatives within the slice."""
    cells = plane.cells
    k, omega = np.maximum(cells["TurbulentEnergyKinetic"], 0), cells["TurbulentDissipationRate"]
    u, v, w = (gradient(plane, cells.get(name, np.zeros_like(k))) for name in "UVW")
    if case.word("turbulence.variant") == "standard":
        rate = np.sqrt(2 * u.real ** 2 + 2 * v.imag ** 2 + (u.imag + v.real) ** 2 + abs(w) ** 2)
    else:  # the model of 1994 limits by the vorticity
        rate = np.hypot(v.real - u.imag, abs(w))
    distance = wall_distance(plane, field)
    f2 = np.tanh(np.maximum(2 * np.sqrt(k) / (SST_BETA_STAR * omega * distance),
                            500 * laminar / (distance ** 2 * omega)) ** 2)
    result: Array = SST_A1 * k / np.maximum(SST_A1 * omega, rate * f2)
    return result


def eddy_viscosity_ratio(plane: Plane, field: Slice, case: Case) -> Array:
    """Over the laminar viscosity of the same cell."""
    cells = plane.cells
    if "ViscosityEddyRatio" in cells:
        return cells["ViscosityEddyRatio"]
    laminar = laminar_viscosity(case, cells["Density"], cells["Pressure"]) / cells["Density"]
    if "TurbulentSANuTilde" in cells:
        chi = np.maximum(cells["TurbulentSANuTilde"], 0) / laminar
        ratio: Array = chi ** 4 / (chi ** 3 + SA_CV1 ** 3)
    else:
        ratio = sst_eddy_viscosity(plane, field, case, laminar) / laminar
    return ratio
