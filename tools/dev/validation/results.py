"""A run, with the measures that several studies take of it."""

from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from burble.reader.cgns import read_zones
from burble.reader.run import Run

Array = NDArray[np.float64]
Arrays = dict[str, Array]


def read_zone(path: Path) -> Arrays:
    """Of a file with one zone."""
    (zone,) = read_zones(path).values()
    return zone


def cell_centers(nodes: Array) -> Array:
    for axis in range(nodes.ndim):
        nodes = 0.5 * (np.delete(nodes, 0, axis) + np.delete(nodes, -1, axis))
    return nodes


class Results(Run):
    @cached_property
    def averaged(self) -> Arrays:
        """The part of the history that the statistics take in."""
        steps = self.summary["averaging"]["steps"]
        return {name: column[-steps:] for name, column in self.history.items()}

    @cached_property
    def zones(self) -> list[Arrays]:
        return list(self.solution.values())

    @cached_property
    def cells(self) -> Arrays:
        """A 2D solution, indexed [along the wall, away from it], with its centres x and y.

        On a grid with its span along y, `y` holds z.
        """
        zone = read_zone(self.directory / "solution.cgns")
        span_is_y = zone["Density"].ndim == 3 and zone["Density"].shape[0] == 1
        zone["x"] = cell_centers(zone["CoordinateX"])
        zone["y"] = cell_centers(zone["CoordinateZ" if span_is_y else "CoordinateY"])
        return {name: array.squeeze() for name, array in zone.items()
                if not name.startswith("Coordinate")}

    def setting(self, key: str) -> list[float]:
        """The numbers of a key, as the run had them."""
        name = next(name for name in self.case.values if name.endswith(f".{key}"))
        return self.case.numbers(name)

    def force(self, name: str, statistic: str = "last") -> float:
        return float(self.summary["forces"][name][statistic])

    def on_wall(self, name: str, x: float) -> float:
        """A column of surface.csv at x, on a wall that runs along x."""
        return float(np.interp(x, self.surface["x"], self.surface[name]))

    def profile(self, name: str, x: float) -> Array:
        """A field along the vertical grid line at x."""
        return np.array([np.interp(x, self.cells["x"][:, 0], row) for row in self.cells[name].T])
