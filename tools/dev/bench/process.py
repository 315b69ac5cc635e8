"""Runs a program and measures it from outside."""

import os
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


class BenchmarkError(Exception):
    """Something that the user can put right; the message says what."""


@dataclass(frozen=True)
class Usage:
    seconds: float  # on the wall clock, from start to exit
    peak_bytes: int  # resident


def last_lines(path: Path) -> str:
    return "\n".join(path.read_text(errors="replace").splitlines()[-20:])


def measure(command: Sequence[str | Path], directory: Path, stdin: Path | None = None) -> Usage:
    log = directory / "log"
    with open(log, "wb") as output, open(stdin or os.devnull, "rb") as source:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=directory, stdin=source, stdout=output,
                                   stderr=subprocess.STDOUT)
        _, status, resources = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        words = " ".join(map(str, command))
        raise BenchmarkError(f"{words} gave status {process.returncode}:\n{last_lines(log)}")
    return Usage(seconds, 1024 * resources.ru_maxrss)
