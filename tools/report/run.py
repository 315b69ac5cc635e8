"""A run's directory, as it stands at this moment: a job may still be writing to it."""

import csv
import errno
import json
import math
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .base import Array, Columns, InputError
from .case import Case, read_case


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


def read_summary(path: Path) -> dict[str, Any]:
    try:
        summary = json.loads(path.read_bytes())
    except FileNotFoundError:
        return {}
    except ValueError as error:
        raise InputError(f"{path} is damaged: {error}") from None
    if not isinstance(summary, dict) or not {"status", "step"} <= summary.keys():
        raise InputError(f"{path} is not a summary that burble wrote")
    return summary


def is_locked(directory: Path) -> bool:
    """Only asks: to take the lock, however briefly, could turn away a job that is starting."""
    try:
        with open(directory / "burble.lock", "rb") as lock:
            os.lockf(lock.fileno(), os.F_TEST, 0)
    except OSError as error:
        return error.filename is None and error.errno in (errno.EACCES, errno.EAGAIN)
    return False


@dataclass(eq=False)
class Run:
    directory: Path
    name: str
    case: Case
    history: Columns
    summary: dict[str, Any]  # empty unless it describes the end of this history
    status: str  # the summary's, or "running" or "interrupted"
    unread: list[str] = field(default_factory=list)  # why files were passed over

    @property
    def title(self) -> str:
        return self.case.word("case.title").strip() or self.name

    @property
    def step(self) -> int:
        return int(self.last("step", 0))

    @property
    def progress(self) -> str:
        time = "" if self.case.is_steady else f", time {self.last('time', 0):.6g}"
        return f"step {self.step}{time}"

    @property
    def alpha(self) -> float:
        """The angle of attack at the last step."""
        return self.case.number("flow.alpha", 0) + self.last("pitch", 0)

    @property
    def has_forces(self) -> bool:
        """Whether there are walls; without them the forces are exactly zero."""
        return bool(self.column("cd").any() or self.column("cl").any())

    @property
    def is_body(self) -> bool:
        """Whether lift, drag and moment are what the run is for."""
        return self.has_forces and not self.case.is_channel

    @cached_property
    def probes(self) -> Columns:
        return read_columns(self.directory / "probes.csv")

    @cached_property
    def spectra(self) -> Columns:
        return read_columns(self.directory / "spectra.csv")

    def column(self, name: str) -> Array:
        return self.history.get(name, np.empty(0))

    def last(self, name: str, default: float = math.nan) -> float:
        return float(self.column(name)[-1]) if self.column(name).size else default

    def reported(self, key: str) -> float:
        """The summary's number at a key such as forces.cd.mean, or NaN."""
        value: Any = self.summary
        for part in key.split("."):
            value = value.get(part) if isinstance(value, dict) else None
        return float(value) if isinstance(value, (int, float)) else math.nan


def read_run(directory: Path, name: str) -> Run:
    if not directory.is_dir():
        hint = f"; its results may be in {directory.stem}.out" if directory.suffix == ".nml" else ""
        raise InputError(f"{directory} is not a directory{hint}" if directory.exists() else
                         f"there is no directory {directory}")
    case = read_case(directory)
    # In this order, a job that ends meanwhile is seen as running or as ended, never as killed.
    running = is_locked(directory)
    history = read_columns(directory / "history.csv")
    summary = read_summary(directory / "summary.json")
    if history and not {"step", "time", "residual", "cl", "cd", "cm"} <= history.keys():
        raise InputError(f"{directory / 'history.csv'} is not a history that burble wrote")
    if not history and summary.get("step") and not running:
        raise InputError(f"{directory / 'history.csv'} is missing or empty")
    run = Run(directory, name, case, history, {}, "running" if running else "interrupted")
    if not running and summary.get("step") == run.step:  # else it is an earlier job's
        run.summary, run.status = summary, str(summary["status"])
    return run


def read_runs(directories: list[Path]) -> list[Run]:
    """Each once, and named by as much of the end of its path as tells them all apart."""
    paths = list({path.resolve(): path for path in directories}.values())
    parts = [Path(os.path.abspath(path)).parts for path in paths]
    depth = 1
    while len({each[-depth:] for each in parts}) < len(parts) and depth < max(map(len, parts)):
        depth += 1
    return [read_run(path, str(Path(*each[-depth:]))) for path, each in zip(paths, parts)]
