"""Runs burble, and reads its own timings."""

import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from burble.reader import run as reader
from dev.bench.process import Usage, measure


@dataclass(frozen=True)
class Run:
    usage: Usage
    cells: int
    steps: int
    subiterations: int
    setup_seconds: float
    solve_seconds: float
    write_seconds: float
    kernel_seconds: dict[str, float]
    drag: dict[int, float]  # by step
    converged: bool  # a steady run reached its residual drop

    @property
    def updates(self) -> int:
        return self.cells * self.subiterations

    @property
    def cost(self) -> float:
        """Seconds a cell and sub-iteration."""
        return self.solve_seconds / self.updates


@dataclass(frozen=True)
class Burble:
    executable: Path
    directory: Path

    def run(self, case: Path, settings: Sequence[str], ranks: int = 1) -> Run:
        launcher = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
        if launcher and os.geteuid() == 0:
            launcher.append("--allow-run-as-root")
        usage = measure([*launcher, self.executable, case, *self._fresh_output("run", settings)],
                        self.directory)
        written = reader.Run(self.directory / "run")
        summary = written.summary
        drag = {int(step): float(cd) for step, cd in zip(*map(written.column, ("step", "cd")))}
        timing = summary["timing"]
        return Run(usage, summary["cells"], summary["step"], timing["subiterations"],
                   timing["setup_seconds"], timing["solve_seconds"], timing["write_seconds"],
                   timing["kernels"], drag, summary.get("converged", False))

    def write_grid(self, case: Path, settings: Sequence[str]) -> Path:
        measure([self.executable, "grid", case, *self._fresh_output("grid", settings)],
                self.directory)
        return self.directory / "grid" / "grid.cgns"

    def _fresh_output(self, output: str, settings: Sequence[str]) -> list[str]:
        """Clears the last run's files here, since --overwrite would count that as set-up."""
        shutil.rmtree(self.directory / output, ignore_errors=True)
        return ["--output", output, *(word for setting in settings for word in ("--set", setting))]
