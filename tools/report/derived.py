"""Quantities that a run need not have written, from the unknowns of one sheet."""

import math

import numpy as np

from .base import Array
from .case import Case
from .cgns import Sheet, Slice

SA_CV1 = 7.1
SST_A1, SST_BETA_STAR = 0.31, 0.09


def gradient(sheet: Sheet, values: Array) -> Array:
    """In the plane, as d/dx + i d/dy. It is one-sided at a block's edges."""
    def differences(axis: int) -> tuple[Array, Array]:
        if values.shape[axis] > 1:
            return np.gradient(sheet.centers, axis=axis), np.gradient(values, axis=axis)
        edges = np.diff(sheet.nodes, axis=axis)
        return np.delete(edges, 0, axis=1 - axis), np.zeros_like(values)

    (first, along_first), (second, along_second) = differences(0), differences(1)
    area = (first.conj() * second).imag
    result: Array = 1j * (along_second * first - along_first * second) / area
    return result


def vorticity(sheet: Sheet) -> Array:
    """About the span, positive anticlockwise with x to the right and the up axis up."""
    result: Array = gradient(sheet, sheet.cells["V"]).real - gradient(sheet, sheet.cells["U"]).imag
    return result


def mach(sheet: Sheet, case: Case) -> Array:
    cells = sheet.cells
    speed_squared = sum(cells[name] ** 2 for name in "UVW" if name in cells)
    result: Array = np.sqrt(speed_squared * cells["Density"] /
                            (case.number("flow.gamma") * cells["Pressure"]))
    return result


def mean_along_stream(sheet: Sheet, alpha: float) -> Array:
    angle = math.radians(alpha)
    return sheet.cells["MeanU"] * math.cos(angle) + sheet.cells["MeanV"] * math.sin(angle)


def wall_distance(sheet: Sheet, field: Slice) -> Array:
    """To the wall face, of those in the slice, whose centre is nearest."""
    from scipy.spatial import cKDTree  # here, since it is slow to load and only SST needs it

    lines = [each.nodes[wall.nodes] for each in field.sheets for wall in each.walls
             if wall.is_viscous]
    if not lines:
        return np.full(sheet.centers.shape, np.inf)
    starts = np.concatenate([line[:-1] for line in lines])
    edges = np.concatenate([np.diff(line) for line in lines])
    middles = starts + 0.5 * edges
    _, nearest = cKDTree(np.stack([middles.real, middles.imag], -1)).query(
        np.stack([sheet.centers.real, sheet.centers.imag], -1))
    offset, edge = sheet.centers - starts[nearest], edges[nearest]
    distance: Array = np.abs(offset - np.clip((offset / edge).real, 0, 1) * edge)
    return distance


def sst_eddy_viscosity(sheet: Sheet, field: Slice, case: Case, laminar: Array) -> Array:
    """Kinematic, as `laminar` is. The limiter sees only the derivatives within the slice."""
    cells = sheet.cells
    k, omega = np.maximum(cells["TurbulentEnergyKinetic"], 0), cells["TurbulentDissipationRate"]
    u, v, w = (gradient(sheet, cells.get(name, np.zeros_like(k))) for name in "UVW")
    if case.word("turbulence.variant") == "standard":
        rate = np.sqrt(2 * u.real ** 2 + 2 * v.imag ** 2 + (u.imag + v.real) ** 2 + abs(w) ** 2)
    else:  # the model of 1994 limits by the vorticity
        rate = np.hypot(v.real - u.imag, abs(w))
    distance = wall_distance(sheet, field)
    f2 = np.tanh(np.maximum(2 * np.sqrt(k) / (SST_BETA_STAR * omega * distance),
                            500 * laminar / (distance ** 2 * omega)) ** 2)
    result: Array = SST_A1 * k / np.maximum(SST_A1 * omega, rate * f2)
    return result


def eddy_viscosity_ratio(sheet: Sheet, field: Slice, case: Case) -> Array:
    """Over the laminar viscosity of the same cell."""
    cells = sheet.cells
    if "ViscosityEddyRatio" in cells:
        return cells["ViscosityEddyRatio"]
    laminar = case.viscosity(cells["Density"], cells["Pressure"]) / cells["Density"]
    if "TurbulentSANuTilde" in cells:
        chi = np.maximum(cells["TurbulentSANuTilde"], 0) / laminar
        ratio: Array = chi ** 4 / (chi ** 3 + SA_CV1 ** 3)
    else:
        ratio = sst_eddy_viscosity(sheet, field, case, laminar) / laminar
    return ratio
