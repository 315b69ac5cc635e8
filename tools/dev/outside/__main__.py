"""Writes cases for other groups' public grids, runs them on defaults, and prints each result beside
its source's. docs/validation/outside-grids.md names the files, and takes the tables. The exit
status is 1 if a figure misses its limit or a case cannot be run.
"""

import argparse
import shutil
import sys
from pathlib import Path

from burble.errors import InputError
from dev.outside import grids, studies
from dev.validation import document
from dev.validation.command import absolute
from dev.validation.solver import ROOT, Solver, ValidationError

NAMES = ("wing", "delta", "bump_3d", "duct", "axibump", "fin", "wake")
CASES = Path(__file__).parent / "cases"


class SearchingSolver(Solver):
    def published(self, name: str) -> Path:
        """At any depth, so that the sources' repositories serve as they are."""
        path = min(self.reference.rglob(name), default=None)
        if not path:
            raise ValidationError(f"there is no {name} in or below {self.reference}")
        return path


def parse_options() -> argparse.Namespace:
    listing = "\n".join(f"  {name:<9}{getattr(studies, name).__doc__}" for name in NAMES)
    parser = argparse.ArgumentParser(prog="outside-grids", description=__doc__,
                                     epilog=f"cases:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("sources", type=absolute, metavar="SOURCES", help="the folder of the published files")
    add("output", type=absolute, metavar="OUTPUT", help="gets a folder for each case and its run")
    add("--cases", nargs="+", choices=NAMES, default=NAMES, metavar="NAME", help="default: all")
    add("--write-only", action="store_true", help="write the cases, and do not run them")
    add("--burble", type=absolute, metavar="PATH", default=ROOT / "build" / "burble",
        help="the executable (default: build/burble)")
    add("--ranks", type=int, default=1, metavar="N", help="default: %(default)s")
    add("--docs", type=absolute, metavar="DIR", help="rewrite the tables and plots of this manual")
    options = parser.parse_args()
    if options.ranks < 1:
        parser.error("--ranks must be at least 1")
    if not options.sources.is_dir():
        parser.error(f"there is no folder {options.sources}")
    if not options.write_only and not shutil.which(options.burble):
        parser.error(f"{options.burble} is not an executable file; build it, or see --burble")
    return options


def write_case(name: str, solver: Solver) -> Path:
    solver.scratch.mkdir(parents=True, exist_ok=True)
    getattr(grids, name)(solver.published, solver.scratch)
    return shutil.copyfile(CASES / f"{name}.nml", solver.scratch / f"{name}.nml")


def passes(name: str, options: argparse.Namespace) -> bool:
    study = getattr(studies, name)
    solver = SearchingSolver(options.burble, options.ranks, options.sources, options.output / name)
    print(f"\n{name}: {study.__doc__}", flush=True)
    try:
        case = write_case(name, solver)
        print(f"  wrote {case}", flush=True)
        if options.write_only:
            return True
        report = study(solver, str(case))
        print(document.as_text(report), flush=True)
        if options.docs:
            document.update(options.docs, f"outside_{name}", report)
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return False
    return not any(figure.missed for figure in report.figures)


def main() -> None:
    options = parse_options()
    if failed := [name for name in options.cases if not passes(name, options)]:
        sys.exit(f"\nMissed a limit or could not run: {', '.join(failed)}")


main()
