"""Reads one layer of cells from a CGNS file that burble wrote, and never a whole 3D array."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Array, Columns
from ..reader.case import Case
from ..reader.cgns import children, open_base, step_and_time

Index = tuple[int | slice, ...]


@dataclass(frozen=True)
class Wall:
    """Indices into a plane: its nodes, and the cells on it."""

    nodes: Index
    cells: Index
    is_viscous: bool


@dataclass(frozen=True)
class Plane:
    """A block's part of a slice. Points are complex: x, and the height times i."""

    nodes: Array
    cells: Columns  # by CGNS name, with velocities renamed U, V (up) and W (along the span)
    walls: list[Wall]

    @property
    def corners(self) -> Array:
        nodes = self.nodes
        return np.array([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]])

    @cached_property
    def centers(self) -> Array:
        return np.array(self.corners.mean(axis=0))


@dataclass(frozen=True)
class Slice:
    path: Path
    step: int
    time: float
    position: float | None  # along the span; None in 2D
    cell_count: int  # of the whole grid
    planes: list[Plane]

    def has(self, name: str) -> bool:
        return name in self.planes[0].cells


def short_names(case: Case) -> dict[str, str]:
    """The arrays that a report uses, and what it calls them."""
    names = {name: name for name in (
        "Density", "Pressure", "MeanDensity", "MeanPressure", "RmsPressure", "VariancePressure",
        "TurbulentSANuTilde", "TurbulentEnergyKinetic", "TurbulentDissipationRate",
        "ViscosityEddyRatio", "LesShare", "Phi")}
    letters = dict(zip("x" + case.up + case.span, "UVW"))
    stored = dict(zip("xyz", "UVW"))
    for axis, letter in letters.items():
        names[f"Velocity{axis.upper()}"] = letter
        names[f"MeanVelocity{axis.upper()}"] = f"Mean{letter}"
        names[f"ReynoldsStress{2 * stored[axis]}"] = 2 * letter
    return names | {f"ReynoldsStressU{stored[case.up]}": "UV"}


@dataclass(frozen=True)
class Patch:
    kind: str
    ends: Array  # the first node and the last, counted from 0


def patch_of(node: Any) -> Patch:
    kind = bytes(node["BurbleKind/ data"][()]).decode() if "BurbleKind" in node else ""
    return Patch(kind, np.sort(node["PointRange/ data"][()][:, ::-1] - 1, axis=0))


class Zone:
    """Axes are in the order of the file's arrays: k, j, i."""

    def __init__(self, node: Any, case: Case) -> None:
        self.node, self.case = node, case
        self.shape: tuple[int, ...] = self.coordinate("x").shape
        patches = [patch_of(patch) for group in children(node, "ZoneBC_t")
                   for patch in children(group, "BC_t")]
        self.walls = [patch for patch in patches if patch.kind in ("wall", "slip")]

    def coordinate(self, axis: str) -> Any:
        return self.node[f"GridCoordinates/Coordinate{axis.upper()}/ data"]

    def line(self, axis: str, along: int) -> Array:
        """A coordinate along a grid line through the middle of a wall, or else of the block."""
        middle = (self.walls[0].ends.sum(axis=0) if self.walls else np.array(self.shape)) // 2
        index = tuple(slice(None) if n == along else int(at) for n, at in enumerate(middle))
        return np.array(self.coordinate(axis)[index])

    @cached_property
    def span_axis(self) -> int:
        """The index whose lines keep closest to the direction of the span."""
        def alignment(along: int) -> float:
            steps = {axis: np.diff(self.line(axis, along)) for axis in "xyz"}
            lengths = np.linalg.norm(list(steps.values()), axis=0)
            return float(abs(steps[self.case.span].sum()) / max(lengths.sum(), 1e-300))

        return max(range(3), key=alignment)

    @cached_property
    def stations(self) -> Array:
        return self.line(self.case.span, self.span_axis)

    @property
    def wall_stations(self) -> list[float]:
        """Where the walls that run along the span begin and end."""
        ends = [wall.ends[:, self.span_axis] for wall in self.walls]
        return [self.stations[end] for pair in ends if pair[0] < pair[1] for end in pair]

    def layer_at(self, position: float) -> int | None:
        beyond = self.stations > position
        crossings = np.flatnonzero(beyond[1:] != beyond[:-1])
        return int(crossings[0]) if crossings.size else None

    def plane(self, layer: int | None) -> Plane:
        """Of a 2D zone if `layer` is None."""
        def read(array: Any, shift: int = 0) -> Array:
            index = () if layer is None else (*[slice(None)] * self.span_axis, layer + shift)
            return np.array(array[index], float)

        x, up = self.coordinate("x"), self.coordinate(self.case.up)
        nodes = 0.5 * (read(x) + read(x, 1) + 1j * (read(up) + read(up, 1)))
        solution = children(self.node, "FlowSolution_t")[0]
        cells = {short: read(solution[name][" data"])
                 for name, short in short_names(self.case).items() if name in solution}
        walls = self.walls if layer is None else [
            Patch(wall.kind, np.delete(wall.ends, self.span_axis, axis=1)) for wall in self.walls
            if wall.ends[0, self.span_axis] <= layer < wall.ends[1, self.span_axis]]
        return Plane(nodes, cells, [wall_of(wall) for wall in walls])


def wall_of(patch: Patch) -> Wall:
    first, last = patch.ends
    normal = 0 if first[0] == last[0] else 1
    side = 0 if first[normal] == 0 else -1
    start, end = first[1 - normal], last[1 - normal]
    order = 1 if normal == 0 else -1
    return Wall((side, slice(start, end + 1))[::order], (side, slice(start, end))[::order],
                patch.kind == "wall")


def read_slice(path: Path, case: Case, fraction: float, position: float | None) -> Slice:
    """The layer at `position` along the span, or else at a `fraction` of the walls' span."""
    with open_base(path) as base:
        zones = [Zone(node, case) for node in children(base, "Zone_t")]
        cell_count = sum(int(np.prod(np.array(zone.shape) - 1)) for zone in zones)
        if len(zones[0].shape) == 2:
            return Slice(path, *step_and_time(base), None, cell_count,
                         [zone.plane(None) for zone in zones])
        if position is None:
            ends = np.array([end for zone in zones for end in zone.wall_stations] or
                            [end for zone in zones for end in zone.stations[[0, -1]]])
            # The nudge keeps round-off from putting two blocks on two sides of a layer of nodes.
            position = float(ends.min() + (fraction + 1e-6) * np.ptp(ends))
        layers = {zone: layer for zone in zones if (layer := zone.layer_at(position)) is not None}
        if not layers:  # it falls in a gap between blocks
            layers = {zones[0]: (zones[0].stations.size - 1) // 2}
        zone, layer = next(iter(layers.items()))
        planes = [zone.plane(layer) for zone, layer in layers.items()]
        is_flat = cell_count == sum(plane.centers.size for plane in planes)
        center = None if is_flat else float(zone.stations[layer:layer + 2].mean())
        return Slice(path, *step_and_time(base), center, cell_count, planes)
