"""A CGNS solution as xarray Datasets, whose values stay in the file until they are used."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from xarray.backends import BackendArray
from xarray.core import indexing

from ..arrays import Array
from ..errors import InputError
from . import cgns


class SolutionFile:
    """It is opened for each read, and must then be the file that it was at first."""

    def __init__(self, path: Path) -> None:
        if not path.exists():
            raise InputError(f"there is no {path}; a job writes it as it ends")
        self.path, self.written = path, path.stat().st_mtime_ns

    @contextmanager
    def base(self) -> Iterator[Any]:
        try:
            if self.path.stat().st_mtime_ns != self.written:
                raise InputError(f"{self.path} has been replaced since it was opened; load the run "
                                 "again")
            with cgns.open_base(self.path) as base:
                yield base
        except cgns.DAMAGE as error:
            raise InputError(f"cannot read {self.path}: {error}") from None


class StoredArray(BackendArray):  # type: ignore[misc]
    """Indexed [i, j, k], which HDF5 holds the other way round.

    With `at_centers`, it is an array of nodes, and gives the mean over each cell's.
    """

    def __init__(self, file: SolutionFile, node: Any, at_centers: bool = False) -> None:
        data = node[" data"]
        self.file, self.name, self.reach = file, str(data.name), int(at_centers)
        self.shape = tuple(size - self.reach for size in reversed(data.shape))
        self.dtype = data.dtype

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, indexing.VectorizedIndexer):
            return self.read(key.tuple)  # Debian 12's xarray would misread a negative step
        return indexing.explicit_indexing_adapter(key, self.shape, indexing.IndexingSupport.OUTER,
                                                  self.read)

    def read(self, key: tuple[Any, ...]) -> Array:
        """The box that holds the indices is read, and they are then taken along each axis."""
        wanted = [np.arange(size)[part] for size, part in zip(self.shape, key)]
        box = [slice(each.min(), each.max() + 1 + self.reach) if each.size else slice(0, 0)
               for each in wanted]
        with self.file.base() as base:
            values: Array = base.file[self.name][tuple(box[::-1])].T
        for axis in reversed(range(len(box))):
            first = wanted[axis] - box[axis].start
            taken = values.take(first, axis)
            values = 0.5 * (taken + values.take(first + 1, axis)) if self.reach else taken
        return np.asarray(values)


def variable(array: StoredArray, suffix: str = "") -> xr.Variable:
    dims = [index + suffix for index in "ijk"[:len(array.shape)]]
    return xr.Variable(dims, indexing.LazilyIndexedArray(array))


def arrays_in(zone: Any, label: str) -> dict[str, Any]:
    return {cgns.name_of(array): array for group in cgns.children(zone, label)
            for array in cgns.children(group, "DataArray_t")}


def dataset_of(file: SolutionFile, zone: Any, step: int, time: float) -> xr.Dataset:
    coordinates = {}
    for name, node in arrays_in(zone, "GridCoordinates_t").items():
        coordinates[name[-1].lower()] = variable(StoredArray(file, node, at_centers=True))
        coordinates[f"{name[-1].lower()}_node"] = variable(StoredArray(file, node), "_node")
    fields = {name: variable(StoredArray(file, node))
              for name, node in arrays_in(zone, "FlowSolution_t").items()}
    return xr.Dataset(fields, coordinates, {"step": step, "time": time})


def open_datasets(path: Path) -> dict[str, xr.Dataset]:
    """One for each zone, by its name."""
    file = SolutionFile(path)
    with file.base() as base:
        return {cgns.name_of(zone): dataset_of(file, zone, *cgns.step_and_time(base))
                for zone in cgns.children(base, "Zone_t")}
