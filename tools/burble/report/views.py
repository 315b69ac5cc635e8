"""Which part of the plane a picture shows."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .derived import vorticity
from .run import Run
from .slices import Plane, Slice
from .walls import surface_of

SHAPE = 1.45  # a picture's width over its height
MAX_SLENDER = 5  # beyond this, the height is stretched


@dataclass(frozen=True)
class View:
    low: complex
    high: complex
    is_stretched: bool = False

    @property
    def size(self) -> complex:
        return self.high - self.low

    def holds(self, points: Array) -> Array:
        return np.array((points.real >= self.low.real) & (points.real <= self.high.real) &
                        (points.imag >= self.low.imag) & (points.imag <= self.high.imag))

    def crop(self, plane: Plane) -> tuple[slice, slice] | None:
        """The box of the plane's cells that holds all that may be seen."""
        corners = plane.corners
        x, y = corners.real, corners.imag
        seen = np.nonzero((x.max(0) >= self.low.real) & (x.min(0) <= self.high.real) &
                          (y.max(0) >= self.low.imag) & (y.min(0) <= self.high.imag))
        if not seen[0].size:
            return None
        return slice(seen[0].min(), seen[0].max() + 1), slice(seen[1].min(), seen[1].max() + 1)


def bounds(points: Array) -> View:
    return View(complex(points.real.min(), points.imag.min()),
                complex(points.real.max(), points.imag.max()))


def framed(points: Array, margin: float) -> View:
    """Round the points, in the shape of a picture."""
    box = bounds(points)
    height = max(box.size.imag + 2 * margin, (box.size.real + 2 * margin) / SHAPE)
    center, half = (box.low + box.high) / 2, complex(SHAPE, 1) * height / 2
    return View(center - half, center + half)


def wall_points(field: Slice) -> Array:
    return np.concatenate([np.empty(0, complex)] + [
        plane.nodes[wall.nodes] for plane in field.planes for wall in plane.walls])


def domain(field: Slice) -> View:
    box = bounds(np.concatenate([plane.nodes.ravel() for plane in field.planes]))
    return View(box.low, box.high, box.size.real > MAX_SLENDER * box.size.imag)


def is_immersed(field: Slice) -> bool:
    """Whether the walls are those of a body with flow all round it."""
    walls, whole = wall_points(field), domain(field)
    inner = View(whole.low + 0.01 * whole.size, whole.high - 0.01 * whole.size)
    return bool(walls.size and inner.holds(walls).all())


def floor_view(run: Run, field: Slice) -> View:
    """A plate or a bump, up to a little above its boundary layer."""
    walls, whole = bounds(wall_points(field)), domain(field)
    length = walls.size.real
    if walls.size.imag > 0.5 * whole.size.imag or not length:
        return whole
    left = max(whole.low.real, walls.low.real - 0.1 * length)
    right = min(whole.high.real, walls.high.real + 0.1 * length)
    top = walls.low.imag + (right - left) / SHAPE
    if run.case.is_viscous and run.status != "diverged":
        band = View(complex(left, walls.low.imag), complex(right, top))
        layer = np.concatenate([plane.centers.imag[band.holds(plane.centers) & (
            abs(vorticity(plane)) * length > 1)] for plane in field.planes])
        if layer.size:
            thickness = max(np.percentile(layer, 99.5), walls.high.imag) - walls.low.imag
            top = min(top, walls.low.imag + 1.8 * thickness)
    top = min(top, whole.high.imag)
    if top <= walls.low.imag:  # the wall is a ceiling
        return whole
    return View(complex(left, walls.low.imag), complex(right, top),
                right - left > 2 * (top - walls.low.imag))


def flow_view(run: Run, field: Slice) -> View:
    walls = wall_points(field)
    if not is_immersed(field):
        return floor_view(run, field) if walls.size else domain(field)
    surface = surface_of(run)
    is_bluff = bool(surface and surface.lines and all(line.is_bluff for line in surface.lines))
    body = bounds(walls).size
    length = body.imag if is_bluff else max(body.real, body.imag)
    wake = 0.25 if run.case.is_steady or run.case.is_moving else 1.7
    wake *= 3.5 if is_bluff else 1
    stream = np.exp(1j * np.radians(run.alpha))
    return framed(np.append(walls, walls + wake * length * stream), (0.35 + 0.06 * wake) * length)


def grid_view(run: Run, field: Slice) -> View:
    if not is_immersed(field):
        return flow_view(run, field)
    body = bounds(wall_points(field)).size
    return framed(wall_points(field), 0.25 * body.real + 0.4 * min(body.real, body.imag))


def close_view(field: Slice, point: complex) -> View:
    """A few cells each way from a point."""
    plane = min(field.planes, key=lambda plane: float(abs(plane.centers - point).min()))
    row, column = divmod(int(abs(plane.centers - point).argmin()), plane.centers.shape[1])
    near = plane.nodes[row:row + 2, column:column + 2]
    return framed(np.append(near, point), 2 * abs(bounds(near).size))
