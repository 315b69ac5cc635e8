"""The case as run. burble writes it in one plain form, so this is no general namelist reader."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..errors import InputError

FILE_NAMES = ("case.as_run.nml", "case.nml")
SIGNATURE = "! Written by burble"
TOKEN = re.compile(r"""'(?P<text>(?:[^']|'')*)' | !.* | &(?P<group>\w+) | (?P<key>\w+)\s*=
                       | (?P<word>[^\s,/]+)""", re.VERBOSE)


@dataclass(frozen=True)
class Case:
    source: str

    @cached_property
    def values(self) -> dict[str, list[str]]:
        """By `group.key`. A group that comes again is `group.2.key`, as --set spells it."""
        values: dict[str, list[str]] = {}
        groups: list[str] = []
        prefix = ""
        current: list[str] = []
        for token in TOKEN.finditer(self.source):
            if group := token["group"]:
                groups.append(group)
                prefix = group if groups.count(group) == 1 else f"{group}.{groups.count(group)}"
            elif token["key"]:
                current = values[f"{prefix}.{token['key']}"] = []
            elif token["text"] is not None:
                current.append(token["text"].replace("''", "'"))
            elif token["word"]:
                current.append(token["word"])
        return values

    def word(self, key: str, default: str = "") -> str:
        return (self.values.get(key) or [default])[0]

    def numbers(self, key: str) -> list[float]:
        try:
            return [float(word) for word in self.values.get(key, [])]
        except ValueError as error:
            raise InputError(f"{key} in the case as run is not a number: {error}") from None

    def number(self, key: str, default: float = math.nan) -> float:
        return (self.numbers(key) or [default])[0]

    @property
    def is_steady(self) -> bool:
        return self.word("time.method") == "steady"

    @property
    def is_viscous(self) -> bool:
        return self.word("flow.viscosity") != "none"

    @property
    def is_hybrid(self) -> bool:
        return self.word("turbulence.hybrid", "none") != "none"

    @property
    def is_moving(self) -> bool:
        return self.word("motion.kind", "none") != "none"

    @property
    def is_channel(self) -> bool:
        """Periodic along the stream, so that it has one profile."""
        is_forced = self.word("flow.hold_mass_flow") == ".true."
        return is_forced or (self.word("grid.kind") == "channel" and not any(
            key.startswith("boundary.")
            and words in (["inflow"], ["velocity"], ["outflow"], ["freestream"])
            for key, words in self.values.items()))

    @property
    def up(self) -> str:
        return self.word("flow.up_axis", "y")

    @property
    def span(self) -> str:
        return "y" if self.up == "z" else "z"

    @property
    def length(self) -> float:
        return self.number("reference.length", 1)

    @property
    def pressure(self) -> float:
        """The free stream's."""
        return 1 / (self.number("flow.gamma") * self.number("flow.mach") ** 2)

    @property
    def probes(self) -> list[tuple[float, float]]:
        """Their x and height."""
        places = [[*self.numbers(key), 0.0] for key in self.values
                  if re.fullmatch(r"probe\.(\d+\.)?position", key)]
        return [(place[0], place["xyz".index(self.up)]) for place in places]

    @property
    def samples(self) -> dict[str, str]:
        """By its name, what each one's keys begin with, such as sample.2."""
        return {words[0]: key.removesuffix(".name") for key, words in self.values.items()
                if re.fullmatch(r"sample\.(\d+\.)?name", key)}


def read_case(directory: Path) -> Case:
    """A case.nml that burble did not write is the user's own, and may not be what was run."""
    paths = [directory / name for name in FILE_NAMES if (directory / name).is_file()]
    for path in sorted(paths, key=lambda path: -path.stat().st_mtime):
        source = path.read_text(encoding="utf-8-sig", errors="replace")
        if source.startswith(SIGNATURE):
            return Case(source)
    raise InputError(f"{directory} holds no run: it has no case.nml that burble wrote")
