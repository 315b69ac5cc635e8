"""Angles as the user types them, and as the names of their runs."""

import re
from decimal import Decimal
from pathlib import Path

from ..errors import InputError

MAX_ANGLES = 1000
PREFIX = "alpha_"
NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)")


def parse_number(text: str) -> Decimal:
    """Decimal, so that steps of 0.1 reach their end and give short names."""
    if not NUMBER.fullmatch(text.strip()) or abs(Decimal(text)) > 360:
        raise InputError(f"--alpha: '{text}' is not a number of degrees from -360 to 360")
    return Decimal(text)


def parse_item(item: str) -> list[Decimal]:
    numbers = [parse_number(part) for part in item.split(":")]
    if len(numbers) == 1:
        return numbers
    if len(numbers) != 3:
        raise InputError(f"--alpha: the range '{item}' must be FIRST:LAST:STEP")
    first, last, step = numbers
    if step == 0 or (last - first) / step < 0:
        raise InputError(f"--alpha: steps of {step} do not lead from {first} to {last}")
    if abs(step) > abs(last - first) > 0:
        raise InputError(f"--alpha: the step of '{item}' passes its end; it is FIRST:LAST:STEP")
    count = min(int((last - first) / step), MAX_ANGLES) + 1
    return [first + n * step for n in range(count)]


def parse(text: str) -> list[Decimal]:
    angles = sorted({angle for item in text.split(",") for angle in parse_item(item)})
    if len(angles) > MAX_ANGLES:
        raise InputError(f"--alpha: '{text}' gives more than {MAX_ANGLES} angles")
    return angles


def spell(angle: Decimal) -> str:
    return f"{angle.normalize() + 0:f}"


def run_directory(sweep: Path, angle: Decimal) -> Path:
    return sweep / f"{PREFIX}{spell(angle)}"


def find_runs(sweep: Path) -> list[tuple[Decimal, Path]]:
    """The sweep's runs, by rising angle."""
    return sorted((Decimal(path.name[len(PREFIX):]), path) for path in sweep.glob(f"{PREFIX}*")
                  if path.is_dir() and NUMBER.fullmatch(path.name[len(PREFIX):]))
