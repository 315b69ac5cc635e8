"""The CGNS files that burble writes, through HDF5."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py

from ..arrays import Columns

DAMAGE = (OSError, KeyError, IndexError, ValueError, RuntimeError)  # what h5py then raises


def children(node: Any, label: str) -> list[Any]:
    return [child for name, child in node.items()
            if not name.startswith(" ") and child.attrs.get("label") == label.encode()]


def name_of(node: Any) -> str:
    return str(node.name).rsplit("/", 1)[1]


@contextmanager
def open_base(path: Path) -> Iterator[Any]:
    """Without a lock: burble renames whole files into place, and many file systems have none."""
    with h5py.File(path, "r", locking=False) as file:
        yield children(file, "CGNSBase_t")[0]


def step_and_time(base: Any) -> tuple[int, float]:
    names = (("BurbleCheckpoint/Scalars/Step", "BurbleCheckpoint/Scalars/Time")
             if "BurbleCheckpoint/Scalars" in base else
             ("BaseIterativeData/IterationValues", "BaseIterativeData/TimeValues"))
    step, time = (base[name][" data"][0] if name in base else 0 for name in names)
    return int(step), float(time)


def step_of(path: Path) -> int:
    with open_base(path) as base:
        return step_and_time(base)[0]


def read_zones(path: Path) -> dict[str, Columns]:
    """By its name, each zone's coordinates and solution, whole, indexed [i, j, k]."""
    def arrays_of(zone: Any) -> Columns:
        groups = children(zone, "GridCoordinates_t") + children(zone, "FlowSolution_t")
        return {name_of(array): array[" data"][()].T
                for group in groups for array in children(group, "DataArray_t")}

    with open_base(path) as base:
        return {name_of(zone): arrays_of(zone) for zone in children(base, "Zone_t")}
