"""Small two-dimensional grids. Bodies have a length of about 1, and their wall is at j = 0."""

import numpy as np

from .case import Array, Plane


def stretched(cells: int, first: float, length: float) -> Array:
    """Nodes from 0 to `length`, whose spacing grows geometrically from `first`."""
    low, high = 1.0, 10.0
    for _ in range(60):
        ratio = (low + high) / 2
        too_long = first * np.sum(ratio ** np.arange(cells)) > length
        low, high = (low, ratio) if too_long else (ratio, high)
    nodes = np.concatenate([[0], np.cumsum(ratio ** np.arange(cells))])
    return np.asarray(length * nodes / nodes[-1])


def box(cells: tuple[int, int], waviness: float) -> Plane:
    """Its sides are straight, and opposite ones match."""
    s, t = np.meshgrid(*(np.linspace(0, 1, count + 1) for count in cells), indexing="ij")
    wave = waviness * np.sin(2 * np.pi * s) * np.sin(2 * np.pi * t) / (2 * np.pi)
    return np.asarray(2 * (s + wave) + 1j * (t + wave))


def between(x: Array, floor: Array, ceiling: Array, shares: Array) -> Plane:
    return np.asarray(x[:, None] + 1j * (floor[:, None] + np.outer(ceiling - floor, shares)))


def ellipse(angles: Array, thickness: float, heights: Array) -> Plane:
    """An O-grid, or a part of one, by Joukowski's map of circles. Angle 0 is the tail."""
    radius = (1 + thickness) / 4
    circles = np.outer(np.exp(1j * angles), radius + heights)
    return np.asarray(circles + radius * (1 - thickness) / 4 / circles)


def airfoil_o(angles: Array, camber: float, heights: Array) -> Plane:
    """Karman and Trefftz's map gives 12 % of thickness and a trailing edge of 18 degrees."""
    center, power = complex(-0.05, camber), 1.9
    radius = 1 - center
    circles = center + radius * np.outer(np.exp(1j * angles), 1 + 3.8 * heights)
    ratio = ((circles - 1) / (circles + 1)) ** power
    return np.asarray(power * (1 + ratio) / (1 - ratio) / 3.8)


def airfoil_c(wall_cells: int, wake_cells: int, heights: Array) -> Plane:
    """The upper half of a C-grid in parabolic coordinates, from the nose to the wake's end."""
    reach = np.sqrt(heights[-1])
    along = np.concatenate([np.linspace(0, 1, wall_cells + 1),
                            1 + stretched(wake_cells, 1 / wall_cells, reach - 1)[1:]])
    wall = 0.08 * np.maximum(1 - along ** 2, 0)
    away = stretched(len(heights) - 1, heights[1] / 2, reach)
    return np.asarray((along[:, None] + 1j * (wall[:, None] + away)) ** 2)


def square_edged(cells: int, heights: Array) -> Plane:
    """An O-grid round a thin section that is cut off square at both ends, as on a coarse wing."""
    x = 0.001 + 0.95 * (1 - np.cos(np.linspace(0, np.pi, cells + 1))) / 2
    y = 0.3 * (0.2969 * x**0.5 - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4)
    wall = np.concatenate([x[-1:], (x + 1j * y)[::-1], x[:1], x - 1j * y, x[-1:]])
    along = np.diff(wall) / abs(np.diff(wall))
    normal = -1j * (np.append(along, along[0]) + np.append(along[-1], along))
    radial = np.exp(2j * np.pi * np.linspace(0, 1, len(wall)))
    blend = heights / (heights + 0.15)
    way = np.outer(normal / abs(normal), 1 - blend) + np.outer(radial, blend)
    return np.asarray(wall[:, None] + heights * way / abs(way))


def blunt_nose(cells: int, shares: Array) -> Plane:
    """The front quarter of a cylinder, with room for a bow shock from Mach 2 up."""
    angles = np.linspace(0, np.pi / 2, cells + 1)
    return np.asarray(-np.outer(np.cos(angles), 0.5 + 1.0 * shares)
                      + 1j * np.outer(np.sin(angles), 0.5 + 2.6 * shares))


def widened(plane: Plane, rings: int) -> Plane:
    """The same O-grid, with further rings outside it."""
    return np.hstack([plane, np.outer(plane[:, -1], 1.5 ** np.arange(1, rings + 1))])
