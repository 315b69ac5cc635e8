"""Writes one self-contained page about a run of burble, or about several together.

It works while a run is going. The exit status is 2 for bad input, and 4 if the page cannot be
written.
"""

import argparse
import logging
import os
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import BurbleError, InputError, WriteError, complain, printable
from .references import Reference
from .run import read_runs

PAGE_NAME = "report.html"


class NameColumns(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, options: argparse.Namespace, names: Any,
                 option: str | None = None) -> None:
        if not options.reference:
            parser.error("--columns must follow the --reference whose columns it names")
        options.reference[-1].columns = names.split(",")


def parse_options(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser("burble-report", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("directories", nargs="+", type=Path, metavar="DIR", help="the output directory of a run")
    add("--output", type=Path, metavar="FILE",
        help=f"the page to write (default: {PAGE_NAME} in the first DIR)")
    add("--reference", type=lambda text: Reference(Path(text)), action="append", default=[],
        metavar="FILE", help="a table of measured data, for the plots that its column names fit: "
        "CSV, columns between blanks, or Tecplot text; repeatable")
    add("--columns", action=NameColumns, metavar="NAMES",
        help="names for the columns of the --reference before it, such as alpha,cd or x,-cp")
    return parser.parse_intermixed_args(arguments)


def write_page(path: Path, text: str) -> None:
    """Whole or not at all, so that a browser never loads half of it."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f"{PAGE_NAME}.{os.getpid()}.tmp")
    try:
        with open(temporary, "w", encoding="utf-8") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except OSError as error:
        raise WriteError(f"cannot write {path}: {error.strerror}; --output names another place")
    finally:
        with suppress(OSError):
            temporary.unlink()


def make_report(options: argparse.Namespace) -> Path:
    path: Path = options.output or options.directories[0] / PAGE_NAME
    if path.suffix.lower() not in (".html", ".htm") and os.path.exists(path):
        raise InputError(f"--output {path} exists and is no page; give a name that ends in .html")
    try:
        runs = read_runs(options.directories)
        references = [reference.read() for reference in options.reference]
        from .page import build_page  # here, so that bad input need not wait for matplotlib

        text = build_page(runs, references)
    except OSError as error:
        raise InputError(f"cannot read {error.filename}: {error.strerror}") from None
    except MemoryError:
        text = ""  # the error is raised below, once the traceback has let go of the memory
    if not text:
        names = [*options.directories, *(reference.path for reference in options.reference)]
        raise InputError(f"there is not enough memory to report on {', '.join(map(str, names))}")
    write_page(path, text)
    return path


def main(arguments: list[str]) -> int:
    options = parse_options(arguments)
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # its notes on caches and fonts
    try:
        # A diverged field holds NaN, and the browser has the letters that matplotlib lacks.
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")
            print(printable(f"the report is {make_report(options)}"))
    except BurbleError as error:
        complain("error", error)
        return error.status
    except KeyboardInterrupt:
        return 130
    return 0
