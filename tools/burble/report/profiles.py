"""The velocity above a flat wall in wall units: a channel's mean, or a plate's at mid-length."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ..arrays import Array, Columns
from .chart import GUIDE, Axis, Chart, Curve, Pen
from .derived import laminar_viscosity
from .fields import fullest_slice, origin_of, slice_of
from .run import Run
from .slices import Plane, Slice
from .views import domain
from .walls import Surface, surface_of

LAYERS = 8  # of a channel's span, that are read
KARMAN, INTERCEPT = 0.41, 5.0
STRESSES = {"UU": "uu", "VV": "vv", "WW": "ww", "UV": "uv"}


@dataclass(frozen=True)
class Profile:
    yplus: Array
    values: Columns  # "u+", and any of the stresses
    caption: str
    reynolds: float = math.nan  # of a channel: on the friction speed and the half height


def cells_of(planes: list[Plane], prefix: str) -> Columns:
    """All in one list, whatever their blocks. `prefix` is "Mean" for the time's statistics."""
    names = {name: prefix + name for name in ("Density", "Pressure", "U", "V", "W")}
    names |= {name: name for name in STRESSES if prefix}
    cells = {name: np.concatenate([plane.cells[stored].ravel() for plane in planes])
             for name, stored in names.items() if stored in planes[0].cells}
    return cells | {"center": np.concatenate([plane.centers.ravel() for plane in planes])}


def in_wall_units(run: Run, height: Array, means: Columns, stress: float, caption: str) -> Profile:
    density = means["Density"][:1]
    speed = np.sqrt(stress / density)
    length = laminar_viscosity(run.case, density, means["Pressure"][:1]) / (density * speed)
    values = {name: means[key] / speed ** 2 for key, name in STRESSES.items() if key in means}
    return Profile(height / length, {"u+": means["U"] / speed} | values, caption)


def wall_stress(surface: Surface, x: float | None = None) -> float:
    """At x, or the mean."""
    friction = np.concatenate([line.values["friction"].real for line in surface.lines])
    places = np.concatenate([line.points.real for line in surface.lines])
    return 0.5 * abs(float(friction.mean() if x is None else friction[abs(places - x).argmin()]))


def fold_channel(cells: Columns, floor: float, ceiling: float) -> tuple[Array, Columns]:
    """The distances from the nearer wall, and the means and covariances of the cells at each."""
    below, above = ceiling - cells["center"].imag, cells["center"].imag - floor
    height, mirror = np.minimum(below, above), np.where(above < below, 1, -1)
    order = np.argsort(height)
    row = np.empty(height.size, int)
    row[order] = np.cumsum(np.diff(np.log(height[order]), prepend=-np.inf) > 1e-5) - 1

    def mean(values: Array) -> Array:
        return np.bincount(row, values) / np.bincount(row)

    cells = {name: values * (mirror if name in ("V", "UV") else 1)
             for name, values in cells.items() if name != "center"}
    means = {name: mean(values) for name, values in cells.items()}
    for name in STRESSES if "W" in cells else ():
        one, other = (cells[letter] - means[letter][row] for letter in name)
        means[name] = mean(cells.get(name, 0) + one * other)
    return mean(height), means


def channel_profile(run: Run, field: Slice, surface: Surface) -> Profile:
    is_3d, is_mean = field.position is not None, field.has("MeanU")
    fractions = [(n + 0.5) / LAYERS for n in range(LAYERS)] if is_3d else []
    layers = {each.position: each for fraction in fractions
              if (each := slice_of(run, field.path, fraction))} or {None: field}
    planes = [plane for layer in layers.values() for plane in layer.planes]
    cells = cells_of(planes, "Mean" * is_mean)
    levels = [line.center.imag for line in surface.lines]
    floor, ceiling = min(levels), max(levels)
    if floor == ceiling:  # half of a channel, with a plane of symmetry
        floor, ceiling = (floor, np.inf) if cells["center"][0].imag > floor else (-np.inf, floor)
    height, means = fold_channel(cells, floor, ceiling)
    if not is_3d:  # a plane has no eddies to resolve
        means = {name: values for name, values in means.items() if name not in STRESSES}
    over = ["x"] + [f"{len(layers)} layers of the span"] * is_3d + ["time"] * is_mean
    caption = f"The mean over {', '.join(over)} and the walls. From {field.path.name}."
    profile = in_wall_units(run, height, means, wall_stress(surface), caption)
    half = min((ceiling - floor) / 2, abs(domain(field).size.imag))
    return replace(profile, reynolds=profile.yplus[0] / height[0] * half)


def plate_profile(run: Run, field: Slice, surface: Surface) -> Profile:
    line = surface.lines[0]
    foot = line.points[abs(line.points - line.center).argmin()]
    cells = cells_of(field.planes, "Mean" * field.has("MeanU"))
    x = np.concatenate([plane.corners.real.reshape(4, -1) for plane in field.planes], axis=1)
    height = cells["center"].imag - foot.imag
    height *= 1 if height.max() > 0 else -1
    column = np.flatnonzero((x.min(0) <= foot.real) & (foot.real < x.max(0)) & (height > 0))
    column = column[np.argsort(height[column])]
    means = {name: cells[name][column] for name in ("Density", "Pressure", "U")}
    return in_wall_units(run, height[column], means, wall_stress(surface, foot.real),
                         f"At x = {foot.real:.4g}. From {origin_of(run, field)}.")


def is_flat(surface: Surface) -> bool:
    return all(np.ptp(line.points.imag) <= 1e-9 * abs(line.points).max() for line in surface.lines)


@cache
def profile_of(run: Run) -> Profile | None:
    surface, field = surface_of(run), fullest_slice(run)
    if not (surface and field and surface.typical_yplus > 0 and is_flat(surface)):
        return None
    profile = (channel_profile if run.case.is_channel else plate_profile)(run, field, surface)
    return profile if profile.yplus.size and np.isfinite(profile.values["u+"]).all() else None


def profile_charts(pens: list[Pen]) -> list[Chart]:
    profiles = {pen: profile for pen in pens if (profile := profile_of(pen.run))}
    if not profiles:
        return []
    caption = " ".join({profile.caption: None for profile in profiles.values()})
    conversions = {"log y+": lambda values: 10 ** values}
    first = min(profile.yplus[0] for profile in profiles.values())
    last = max(profile.yplus[-1] for profile in profiles.values())
    inner, outer = np.geomspace(min(first, 1), 13, 30), np.array([8, max(min(last, 1e4), 30)])
    velocity = [pen.curve(each.yplus, each.values["u+"], "burble" * pen.is_alone, width=1.8)
                for pen, each in profiles.items()]
    velocity += [Curve(inner, inner, GUIDE, "u⁺ = y⁺", ":", width=1),
                 Curve(outer, np.log(outer) / KARMAN + INTERCEPT, GUIDE,
                       f"ln(y⁺)/{KARMAN} + {INTERCEPT}", "--", width=1)]
    stresses = [pen.curve(each.yplus, each.values[name], name, order)
                for pen, each in profiles.items()
                for order, name in enumerate(STRESSES.values()) if name in each.values]
    same = {name: np.asarray for name in STRESSES.values()}
    return [Chart("profile", "Velocity in wall units",
                  Axis("$y^+$", "y+", dict(conversions), True, limits=(0.7 * first, 1.5 * last)),
                  Axis("$u^+$", "u+", {"u": np.asarray}), velocity, caption),
            Chart("stresses", "Resolved Reynolds stresses", Axis("$y^+$", "y+", dict(conversions)),
                  Axis("over $u_\\tau^2$", "", dict(same)), stresses, caption)]
