"""A run as the page speaks of it."""

import os
from pathlib import Path

from ..reader import run as reader


class Run(reader.Run):
    def __init__(self, directory: Path, name: str) -> None:
        super().__init__(directory)
        self.name = name
        self.unread: list[str] = []  # why files were passed over

    @property
    def title(self) -> str:
        return self.case.word("case.title").strip() or self.name

    @property
    def progress(self) -> str:
        time = "" if self.case.is_steady else f", time {self.last('time', 0):.6g}"
        return f"step {self.step}{time}"

    @property
    def is_2d(self) -> bool:
        """Whether the grid has no third index; of a grid file, only its walls can tell."""
        if nodes := self.case.numbers("grid.nodes"):
            return len(nodes) == 2
        return bool(self.surface) and not self.surface["z"].any()

    @property
    def is_body(self) -> bool:
        """Whether lift, drag and moment are what the run is for."""
        return self.has_forces and not self.case.is_channel


def read_runs(directories: list[Path]) -> list[Run]:
    """Each once, and named by as much of the end of its path as tells them all apart."""
    paths = list({path.resolve(): path for path in directories}.values())
    parts = [Path(os.path.abspath(path)).parts for path in paths]
    depth = 1
    while len({each[-depth:] for each in parts}) < len(parts) and depth < max(map(len, parts)):
        depth += 1
    return [Run(path, str(Path(*each[-depth:]))) for path, each in zip(paths, parts)]
