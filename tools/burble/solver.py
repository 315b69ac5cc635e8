"""Where the solver is, and how it is started on several ranks."""

import os
import shutil
from pathlib import Path

from .errors import InputError


def find_solver(tools: Path) -> str:
    """`tools` is the folder of the commands: a checkout's tools/, or a prefix's bin/."""
    build = Path(os.environ.get("BURBLE_BUILD") or tools.parent / "build")
    named = os.environ.get("BURBLE")
    for candidate in [named] if named else [f"{tools}/burble", f"{build}/burble", "burble"]:
        if found := shutil.which(candidate):
            return os.path.abspath(found)
    raise InputError(f"{named or 'burble'} was not found; name the solver in BURBLE")


def launcher(ranks: int | None) -> list[str]:
    """The words that come before the solver's name."""
    words = os.environ.get("BURBLE_LAUNCHER", "").split() or ["mpirun"]
    return [*words, "-n", str(ranks)] if ranks else []
