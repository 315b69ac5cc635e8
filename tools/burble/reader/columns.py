"""The CSV files that burble writes: a header, and then rows of numbers."""

import csv
from pathlib import Path

import numpy as np

from ..arrays import Columns
from ..errors import InputError


def read_columns(path: Path) -> Columns:
    """A table that burble wrote, without a last row that is half written. Empty if absent."""
    try:
        lines = path.read_bytes().decode(errors="replace").split("\n")[:-1]
    except FileNotFoundError:
        return {}
    if not lines:
        return {}
    names = next(csv.reader([lines[0].lstrip("\ufeff")]))
    rows = [line for line in lines[1:] if line.strip()]
    try:
        table = np.loadtxt(rows, delimiter=",", ndmin=2) if rows else np.empty((0, len(names)))
    except ValueError as error:
        raise InputError(f"{path} is damaged: {str(error).split(';')[0]}") from None
    if table.shape[1] != len(names):
        raise InputError(f"{path} is damaged: it has {len(names)} headings and "
                         f"{table.shape[1]} columns")
    return dict(zip(names, table.T))
