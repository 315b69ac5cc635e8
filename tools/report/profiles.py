"""The velocity above a flat wall in wall units: a channel's mean, or a plate's at mid-length."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from .base import Array, Columns
from .cgns import Sheet, Slice, Wall
from .chart import GUIDE, Axis, Chart, Curve, Pen
from .fields import fullest_slice, origin_of, slice_of
from .run import Run
from .walls import Surface, surface_of

LAYERS = 8  # of a channel's span, that are read
KARMAN, INTERCEPT = 0.41, 5.0
STRESSES = {"UU": "uu", "VV": "vv", "WW": "ww", "UV": "uv"}


@dataclass(frozen=True)
class Profile:
    yplus: Array
    values: Columns  # "u+", and any of the stresses
    reynolds: float  # of the friction speed, on the height of the profile
    caption: str


def from_wall(array: Array, wall: Wall) -> Array:
    """Indexed [along the wall, away from it]."""
    first, second = wall.cells
    turned = array[:, second].T if isinstance(first, int) else array[first]
    return turned[:, ::-1] if -1 in (first, second) else turned


def heights(sheet: Sheet, wall: Wall) -> Array:
    """Signed: negative below an upper wall."""
    return np.array(from_wall(sheet.centers, wall).imag - sheet.nodes[wall.nodes].imag.mean())


def in_wall_units(run: Run, height: Array, means: Columns, stress: float, caption: str) -> Profile:
    density = means["Density"][:1]
    speed = float(np.sqrt(stress / density)[0])
    length = float((run.case.viscosity(density, means["Pressure"][:1]) / density)[0]) / speed
    values = {name: means[key] / speed ** 2 for key, name in STRESSES.items() if key in means}
    top = height[-1] + 0.5 * (height[-1] - height[-2])
    return Profile(height / length, {"u+": means["U"] / speed} | values, top / length, caption)


def wall_stress(surface: Surface, x: float | None = None) -> float:
    """At x, or the mean."""
    friction = np.concatenate([line.values["friction"].real for line in surface.lines])
    places = np.concatenate([line.points.real for line in surface.lines])
    return 0.5 * abs(float(friction.mean() if x is None else friction[abs(places - x).argmin()]))


def channel_samples(sheet: Sheet, wall: Wall, prefix: str) -> Columns:
    """The half of the channel beside a wall, mirrored if that is the upper one."""
    height = heights(sheet, wall)
    half, sign = (height.shape[1] + 1) // 2, np.sign(height[0, 0])
    names = {name: prefix + name for name in ("Density", "Pressure", "U", "V", "W")}
    names |= {name: name for name in STRESSES if prefix}
    return {"height": abs(height[:, :half])} | {
        name: from_wall(sheet.cells[stored], wall)[:, :half] * (sign if name in ("V", "UV") else 1)
        for name, stored in names.items() if stored in sheet.cells}


def channel_profile(run: Run, field: Slice, surface: Surface) -> Profile:
    prefix = "Mean" if field.has("MeanU") else ""
    fractions = [0.5] if field.position is None else [(n + 0.5) / LAYERS for n in range(LAYERS)]
    layers = {each.position: each for fraction in fractions
              if (each := slice_of(run, field.path, fraction)) and each.step == field.step}
    parts = [channel_samples(sheet, wall, prefix) for layer in layers.values()
             for sheet in layer.sheets for wall in sheet.walls if wall.is_viscous]
    parts = [part for part in parts if part["U"].shape[1] == parts[0]["U"].shape[1]]
    samples = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    means = {name: values.mean(axis=0) for name, values in samples.items()}
    for name in STRESSES if field.position is not None else ():
        one, other = name[0], name[1]
        between = (samples[one] * samples[other]).mean(axis=0) - means[one] * means[other]
        means[name] = means.get(name, 0) + between
    over = ["both halves", "x"] + [f"{len(layers)} layers of the span"] * (len(layers) > 1)
    caption = (f"The mean over {', '.join(over)}" + (
        " and the averaging window." if prefix else "." if run.case.is_steady else
        f", at time {field.time:.6g}."))
    means = {name: values for name, values in means.items()
             if name not in STRESSES or field.position is not None}
    return in_wall_units(run, means["height"], means, wall_stress(surface), caption)


def plate_profile(run: Run, field: Slice, surface: Surface) -> Profile:
    middle = surface.lines[0].center.real
    prefix = "Mean" if field.has("MeanU") else ""
    places = [(abs(from_wall(sheet.centers, wall)[:, 0].real - middle), sheet, wall)
              for sheet in field.sheets for wall in sheet.walls if wall.is_viscous]
    distances, sheet, wall = min(places, key=lambda place: float(place[0].min()))
    at = distances.argmin()
    x = from_wall(sheet.centers, wall)[at, 0].real
    means = {name: from_wall(sheet.cells[prefix + name], wall)[at]
             for name in ("Density", "Pressure", "U")}
    return in_wall_units(run, abs(heights(sheet, wall)[at]), means, wall_stress(surface, x),
                         f"At x = {x:.4g}. From {origin_of(run, field)}.")


def is_flat(surface: Surface) -> bool:
    return all(np.ptp(line.points.imag) < 1e-9 * np.ptp(line.points.real) for line in surface.lines)


@cache
def profile_of(run: Run) -> Profile | None:
    surface, field = surface_of(run), fullest_slice(run)
    if not (surface and surface.lines and field and run.case.is_viscous and is_flat(surface)):
        return None
    walls = [heights(sheet, wall) for sheet in field.sheets for wall in sheet.walls
             if wall.is_viscous]
    if run.case.is_moving or not walls or walls[0].shape[1] < 4 or not wall_stress(surface) > 0:
        return None
    return (channel_profile if run.case.is_channel else plate_profile)(run, field, surface)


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
