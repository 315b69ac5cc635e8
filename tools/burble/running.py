"""burble.run"""

import os
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from .errors import (BurbleError, DivergedError, InputError, RunWarning, StoppedError, WriteError,
                     printable)
from .results import Results, load
from .solver import find_solver, launcher

FAILURES = {kind.status: kind for kind in (InputError, DivergedError, WriteError, StoppedError)}


def spell(value: object) -> str:
    """As --set takes it."""
    if isinstance(value, (bool, np.bool_)):
        return ".true." if value else ".false."
    if isinstance(value, os.PathLike):
        return "'" + str(os.path.abspath(value)).replace("'", "''") + "'"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(spell, value))
    return str(value)


def tools_folder() -> Path:
    """An installed package is in PREFIX/share/burble/python, and a checkout's is in tools."""
    folder = Path(__file__).resolve().parents[1]
    is_installed = folder.parts[-3:] == ("share", "burble", "python")
    return folder.parents[2] / "bin" if is_installed else folder


def call(command: list[str], verbose: bool) -> tuple[int, str]:
    """The exit status, and what was written to the standard error."""
    try:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                   stdout=None if verbose else subprocess.DEVNULL)
    except OSError as error:
        raise InputError(f"cannot run {command[0]}: {error.strerror}") from None
    try:
        text = process.communicate()[1]
    except KeyboardInterrupt:
        process.communicate()  # Ctrl-C reaches the solver too, which needs time for its checkpoint
        raise
    return process.returncode, printable(text.decode(errors="replace")).strip()


def failure(status: int, text: str, directory: Path) -> BurbleError:
    if status == StoppedError.status:
        return StoppedError(f"the run in {directory} was stopped early; resume=True goes on")
    error = FAILURES.get(status, BurbleError)(text or f"the solver ended with status {status}")
    error.status = status
    return error


def run(case: str | os.PathLike[str], set: Mapping[str, object] | None = None, *,
        output: str | os.PathLike[str] | None = None, ranks: int | None = None,
        resume: bool = False, overwrite: bool = False, verbose: bool = False) -> Results:
    """Runs a case file to its end, and returns its results.

    Args:
        case: the case file.
        set: keys to override, such as {"flow.alpha": 5, "grid.nodes": (129, 65)}. Text is taken as
            --set takes it.
        output: the run's directory; by default the case file's name with .out, in the current one.
        ranks: how many to start with mpirun, or with BURBLE_LAUNCHER; by default one, without it.
        resume: go on from the directory's checkpoint, if it has one. A finished run is only loaded.
        overwrite: replace a run that is there. With neither, it is refused.
        verbose: let the solver print its log.

    Raises:
        errors.InputError, DivergedError, WriteError or StoppedError, with the solver's message. Any
        other failure is a BurbleError, as they all are.

    Each of the run's warnings is also given as an errors.RunWarning.
    """
    directory = Path(output or f"{Path(case).stem}.out")
    command = [*launcher(ranks), find_solver(tools_folder()), os.path.join(os.curdir, case),
               "--output", os.path.join(os.curdir, directory),
               *["--resume"] * resume, *["--overwrite"] * overwrite]
    for key, value in (set or {}).items():
        command += ["--set", f"{key}={spell(value)}"]
    directory.parent.mkdir(parents=True, exist_ok=True)
    status, text = call(command, verbose)
    if status:
        raise failure(status, text, directory)
    results = load(directory)
    for warning in results.warnings:
        warnings.warn(f"{directory}: {warning}", RunWarning, stacklevel=2)
    return results
