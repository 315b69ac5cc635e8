"""Grids of one block in PLOT3D's forms, as arrays indexed [coordinate, i, j, k]."""

import math
from pathlib import Path

import numpy as np

from dev.validation.results import Array
from dev.validation.solver import ValidationError


def as_block(path: Path, values: Array, sizes: list[int], variables: int) -> Array:
    if min(sizes, default=0) < 1 or values.size != variables * math.prod(sizes):
        raise ValidationError(f"{path} is not the PLOT3D file that its source publishes")
    return np.moveaxis(values.reshape([*sizes, variables], order="F"), -1, 0)


def read_text(path: Path, dims: int) -> Array:
    """Fortran's list-directed output, in which 2*65 stands for 65, 65."""
    words = path.read_text(errors="replace").replace(",", " ").split()
    try:
        numbers = np.array([float(value) for count, _, value in (w.rpartition("*") for w in words)
                            for _ in range(int(count or 1))])
    except ValueError:
        numbers = np.empty(0)
    return as_block(path, numbers[1 + dims:], [int(size) for size in numbers[1:1 + dims]], dims)


def read_binary(path: Path, variables: int, header: int = 0) -> Array:
    """Big-endian single precision. `header` numbers follow the sizes, and padding the values."""
    content = path.read_bytes()
    words = np.frombuffer(content, ">i4", len(content) // 4)
    sizes = words[:3].tolist()
    values = words[3 + header:][:variables * math.prod(sizes)]
    return as_block(path, values.view(">f4").astype(float), sizes, variables)


def write(path: Path, nodes: Array) -> None:
    sizes = np.array([1, *nodes.shape[1:]], "<i4")
    path.write_bytes(sizes.tobytes() + np.moveaxis(nodes, 0, -1).astype("<f8").tobytes("F"))
