"""Reads published results, which are tables in Tecplot's text form."""

from pathlib import Path

import numpy as np

from dev.validation.results import Array
from dev.validation.solver import ValidationError


def read_curve(path: Path, zone: str | None = None) -> Array:
    """The columns of the first zone whose heading holds `zone`, or of a file without zones."""
    rows: list[list[float]] = []
    inside = zone is None
    for line in path.read_text(errors="replace").splitlines():
        if line.lstrip().lower().startswith("zone"):
            if rows:
                break
            inside = zone is not None and zone in line
        elif inside and len(row := numbers_of(line)) > 1:
            rows.append(row)
    if not rows:
        raise ValidationError(f"{path} has no table" + (f" in a zone {zone}" if zone else ""))
    return np.array(rows).T


def numbers_of(line: str) -> list[float]:
    """Empty unless the line is all numbers."""
    try:
        return [float(word) for word in line.split()]
    except ValueError:
        return []
