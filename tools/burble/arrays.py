"""The types of what is read from a run."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Columns = dict[str, Array]


def finite(values: Array) -> Array:
    kept: Array = values[np.isfinite(values)]
    return kept
