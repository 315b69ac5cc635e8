"""What every other module uses: arrays, and the errors that end the program."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Columns = dict[str, Array]


class ReportError(Exception):
    """Its text is for the user, and its status is the one that burble would exit with."""

    status: int


class InputError(ReportError):
    status = 2


class WriteError(ReportError):
    status = 4


def finite(values: Array) -> Array:
    kept: Array = values[np.isfinite(values)]
    return kept


def printable(text: str) -> str:
    """Without what HTML and SVG cannot hold: control characters, and bytes of no encoding."""
    return "".join(" " if letter < " " and letter not in "\n\t" else
                   "\ufffd" if "\ud800" <= letter <= "\udfff" or letter in "\ufffe\uffff" else
                   letter for letter in text)
