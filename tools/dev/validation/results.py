"""Reads a run's output directory."""

import csv
import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Arrays = dict[str, Array]


def read_columns(path: Path) -> Arrays:
    with open(path, newline="", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    return dict(zip(header, np.array(rows, dtype=float).reshape(-1, len(header)).T))


def children(node: Any, label: str) -> list[Any]:
    return [child for name, child in node.items()
            if not name.startswith(" ") and child.attrs.get("label") == label.encode()]


def read_zones(path: Path) -> list[Arrays]:
    """Each zone's coordinates and solution, indexed [i, j, k]."""
    def arrays_of(zone: Any) -> Arrays:
        groups = children(zone, "GridCoordinates_t") + children(zone, "FlowSolution_t")
        return {array.name.rsplit("/", 1)[1]: array[" data"][()].T
                for group in groups for array in children(group, "DataArray_t")}

    with h5py.File(path, "r") as file:
        return [arrays_of(zone) for zone in children(children(file, "CGNSBase_t")[0], "Zone_t")]


def read_zone(path: Path) -> Arrays:
    """Of a file with one zone."""
    (zone,) = read_zones(path)
    return zone


def cell_centers(nodes: Array) -> Array:
    for axis in range(nodes.ndim):
        nodes = 0.5 * (np.delete(nodes, 0, axis) + np.delete(nodes, -1, axis))
    return nodes


@dataclass(frozen=True)
class Results:
    directory: Path

    @cached_property
    def summary(self) -> Any:
        return json.loads((self.directory / "summary.json").read_bytes())

    @cached_property
    def history(self) -> Arrays:
        return read_columns(self.directory / "history.csv")

    @cached_property
    def surface(self) -> Arrays:
        return read_columns(self.directory / "surface.csv")

    @cached_property
    def averaged(self) -> Arrays:
        """The part of the history that the statistics take in."""
        steps = self.summary["averaging"]["steps"]
        return {name: column[-steps:] for name, column in self.history.items()}

    @cached_property
    def zones(self) -> list[Arrays]:
        return read_zones(self.directory / "solution.cgns")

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
        case = (self.directory / "case.nml").read_text(encoding="utf-8")
        values = re.findall(rf"^ *{key} = (.*),$", case, re.MULTILINE)[0]
        return [float(value) for value in values.split(",")]

    def force(self, name: str, statistic: str = "last") -> float:
        return float(self.summary["forces"][name][statistic])

    def on_wall(self, name: str, x: float) -> float:
        """A column of surface.csv at x, on a wall that runs along x."""
        return float(np.interp(x, self.surface["x"], self.surface[name]))

    def profile(self, name: str, x: float) -> Array:
        """A field along the vertical grid line at x."""
        return np.array([np.interp(x, self.cells["x"][:, 0], row) for row in self.cells[name].T])
