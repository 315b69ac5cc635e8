"""Every case in cases/ passes `check` as it is, and takes a few steps on a reduced grid."""

import math
import re

import numpy as np
import pytest

from harness import CASES

ALL = sorted(case for case in CASES.rglob("*.nml") if case.parent.suffix != ".out")
STEPS = 3
PLANE_CELLS, SPAN_CELLS, BOX_CELLS = 4000, 4, 16

every_case = pytest.mark.parametrize("case", ALL, ids=lambda case: str(case.relative_to(CASES)))


def value_of(key, case):
    """As written, or None."""
    text = re.sub("!.*", "", case.read_text())
    found = re.search(rf"\b{key} *= *('[^']*'|[-+.\de, ]*\d)", text)
    return found and found[1].strip("'")


def published_inputs(case, request):
    """The files that a case names but the project does not hold, from the reference folder."""
    settings = {}
    for key in ("file", "map", "coordinates"):
        name = value_of(key, case)
        if name and not (case.parent / name).exists():
            found = next(request.getfixturevalue("reference").rglob(name), None)
            if not found:
                pytest.skip(f"the reference folder has no {name}")
            settings[f"grid.{key}"] = found
    return settings


def reduced_grid(case):
    """A grid from a file, or of the default size, is small already."""
    if not value_of("nodes", case):
        return {}
    cells = [int(count) - 1 for count in value_of("nodes", case).split(",")]
    settings = {}
    if value_of("kind", case) == "box" and len(cells) == 3:
        cells = [min(count, BOX_CELLS) for count in cells]
    else:
        factor = max(1, math.sqrt(cells[0] * cells[1] / PLANE_CELLS))
        cells = [2 * round(count / factor / 2) for count in cells[:2]] + [
            min(count, SPAN_CELLS) for count in cells[2:]]
        for key in ("refine_spacing", "focus_spacing"):
            if value_of(key, case):
                settings[f"grid.{key}"] = 2 * factor * float(value_of(key, case))
    return {**settings, "grid.nodes": ",".join(str(count + 1) for count in cells)}


@every_case
def test_it_passes_check_without_a_warning(burble, case, request):
    result = burble.check(case, settings=published_inputs(case, request))
    assert result.stderr == ""


@every_case
def test_it_takes_a_few_steps(burble, case, request):
    settings = {**published_inputs(case, request), **reduced_grid(case), "time.steps": STEPS}
    result = burble.run(case, settings=settings)
    assert (result.summary["status"], result.summary["step"]) == ("finished", STEPS)
    assert all(np.isfinite(result.history[column]).all() for column in ("residual", "cl", "cd"))
