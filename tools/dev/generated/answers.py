"""Runs a case, and brings its answer back into the case's own frame."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np

from . import inputs
from .case import Array, Case

TIMEOUT = 300
REFUSED, DIVERGED = 2, 3
SCALARS = ("Density", "Pressure", "ViscosityEddyRatio")


class NoAnswer(Exception):
    """burble refused the case or diverged, and said so."""


class Crash(Exception):
    """burble ended in a way that no case excuses."""


@dataclass(frozen=True)
class Answer:
    fields: dict[str, Array]  # as [i, j, k], and `Velocity` as [i, j, k, 3]
    force: Array
    wall_cp: Array
    complaints: list[str]  # its warnings, and any lack of convergence

    @property
    def speed_squared(self) -> Array:
        return np.asarray(np.sum(self.fields["Velocity"] ** 2, axis=-1))


def read_zones(path: Path) -> list[dict[str, Array]]:
    """In the order of the blocks, as [i, j, k] also in 2D."""
    with h5py.File(path, "r") as file:
        zones = [node["FlowSolution"] for node in file["Base"].values()
                 if node.attrs.get("label") == b"Zone_t"]
        return [{name: np.atleast_3d(node[" data"][()].T) for name, node in zone.items()
                 if node.attrs.get("label") == b"DataArray_t"} for zone in zones]


def fields_of(zone: dict[str, Array], case: Case) -> dict[str, Array]:
    velocity = [zone.get("Velocity" + axis, 0 * zone["Density"]) for axis in "XYZ"]
    return {"Velocity": np.stack(velocity, axis=-1) @ inputs.rotation(case.view),
            **{name: zone[name] for name in SCALARS if name in zone}}


def assembled(case: Case, blocks: list[inputs.Block], path: Path) -> dict[str, Array]:
    """The blocks' cells in their places. Of a built-in grid, the first block."""
    zones = [fields_of(zone, case) for zone in read_zones(path)]
    if case.plane is None:  # its mirror image is the same grid, run through backwards
        return {name: values[::-1] if case.view.mirrored else values
                for name, values in zones[0].items()}
    cells = tuple(count - 1 for count in inputs.volume(case).shape[:3])
    whole = {name: np.full(cells + values.shape[3:], np.nan) for name, values in zones[0].items()}
    for block, zone in zip(blocks, zones):
        if not block.is_image:
            places = np.minimum(block.indices[:, :-1, :-1, :-1], block.indices[:, 1:, 1:, 1:])
            for name, values in zone.items():
                whole[name][tuple(places)] = values
    return whole


def read_wall_cp(path: Path) -> Array:
    if not path.exists():
        return np.zeros(0)
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=3, ndmin=1)


def complaints_of(case: Case, summary: dict[str, object], log: str) -> list[str]:
    logged = [line.removeprefix("warning: ") for line in log.splitlines()
              if line.startswith("warning")]
    listed = summary["warnings"]
    assert isinstance(listed, list)
    complaints = list(dict.fromkeys([*listed, *logged]))
    if case.is_steady and not summary["converged"]:
        return complaints or ["not converged"]
    if not case.is_steady and summary["missed_residual_drop"]:
        complaints.append("sub-iterations missed their residual_drop")
    if not case.is_steady and summary["retries"]:
        complaints.append("a time step was retried")
    return complaints


@dataclass(frozen=True)
class Solver:
    executable: Path
    environment: dict[str, str]
    mpirun: str = "mpirun"

    def solve(self, case: Case, directory: Path) -> Answer:
        blocks = inputs.write(case, directory)
        log = self._run(case, directory)
        output = directory / "case.out"
        summary = json.loads((output / "summary.json").read_text())
        force = np.array([summary["forces"][name]["last"] for name in ("cx", "cy", "cz")], float)
        return Answer(assembled(case, blocks, output / "solution.cgns"),
                      force @ inputs.rotation(case.view), read_wall_cp(output / "surface.csv"),
                      complaints_of(case, summary, log))

    def _run(self, case: Case, directory: Path) -> str:
        """Returns what burble wrote to its standard error."""
        ranks = case.view.ranks
        launcher = [self.mpirun, "-np", str(ranks)] if ranks > 1 else []
        command = ["timeout", str(TIMEOUT), *launcher, str(self.executable), "case.nml"]
        result = subprocess.run(command, cwd=directory, env={**os.environ, **self.environment},
                                stdin=subprocess.DEVNULL, capture_output=True, text=True)
        (directory / "log").write_text(result.stdout + result.stderr)
        errors = [line for line in result.stderr.splitlines() if line.startswith("error")]
        if result.returncode in (REFUSED, DIVERGED) and errors:
            raise NoAnswer(errors[0])
        if result.returncode != 0:
            raise Crash(f"exit status {result.returncode}: {result.stderr[:200]}")
        return result.stderr
