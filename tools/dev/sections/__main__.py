"""Draws files from a folder of airfoil sections, and solves each on an O-grid and on a C-grid: SA
at Mach 0.15, Reynolds number 1e6 and 4 degrees. A section passes if both runs converge within 60
steps and their lifts are within 0.025.

Exit status: 0 if at least 98 % pass, 1 if fewer do, 2 for bad input.
"""

import argparse
import os
import random
import shutil
import statistics
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from .pair import Pair, solve

ROOT = Path(__file__).resolve().parents[3]
MIN_PERCENT_PASSED = 98
SUFFIXES = ".dat", ".txt", ".csv"


def sections_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*") if path.suffix.lower() in SUFFIXES)


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("solve-sections", description=__doc__)
    parser.add_argument("folder", type=Path, help=f"holds files that end in {', '.join(SUFFIXES)}")
    parser.add_argument("--count", type=int, default=200, help="how many to draw; default 200")
    parser.add_argument("--seed", type=int, default=1, help="of the draw; default 1")
    parser.add_argument("--set", action="append", default=[], metavar="GROUP.KEY=VALUE",
                        help="override a key in every run; repeatable")
    parser.add_argument("--burble", type=Path, metavar="FILE", help="default: the build's",
                        default=Path(os.environ.get("BURBLE_BUILD", ROOT / "build")) / "burble")
    parser.add_argument("--keep", type=Path, metavar="DIR",
                        help="keep each section's cases, logs and results in this new folder")
    parser.add_argument("--jobs", type=int, default=1, help="sections at a time; default 1")
    options = parser.parse_args()
    if not shutil.which(options.burble.resolve()):
        parser.error(f"there is no program {options.burble}; build it, or give --burble")
    if min(options.jobs, options.count) < 1:
        parser.error("--jobs and --count must be at least 1")
    if (held := len(sections_in(options.folder))) < options.count:
        parser.error(f"{options.folder} holds {held} sections, fewer than --count {options.count}")
    if options.keep and options.keep.exists():
        parser.error(f"{options.keep} exists already")
    return options


def print_row(pair: Pair) -> None:
    print(f"{pair.name:24} {pair.o.steps:7} {pair.c.steps:7} {pair.o.lift:8.4f} {pair.c.lift:8.4f} "
          f"{pair.c.lift - pair.o.lift:8.4f}  {pair.verdict}", flush=True)
    for topology, run in ("O", pair.o), ("C", pair.c):
        for message in run.messages:
            print(f"    {topology}: {message}", flush=True)


def print_totals(pairs: list[Pair]) -> None:
    verdicts = Counter(pair.verdict for pair in pairs)
    print("; ".join(f"{verdict}: {count}" for verdict, count in verdicts.most_common()))
    converged = [pair for pair in pairs if pair.converged]
    measures = {"steps on the O-grid": [float(pair.o.steps) for pair in converged],
                "steps on the C-grid": [float(pair.c.steps) for pair in converged],
                "difference in lift": [pair.lift_gap for pair in converged]}
    for name, values in measures.items() if converged else ():
        print(f"{name}, where both converged: median {statistics.median(values):.3g}, "
              f"largest {max(values):.3g}")


def main() -> None:
    options = parse()
    command = [str(options.burble.resolve()), *(f"--set={setting}" for setting in options.set)]
    sections = sections_in(options.folder)
    random.Random(options.seed).shuffle(sections)

    def run(section: Path) -> Pair:
        with TemporaryDirectory(prefix="section-") as scratch:
            return solve(command, section, (options.keep or Path(scratch)) / section.name)

    print(f"{'section':24} O steps C steps   O lift   C lift    C - O")
    pairs = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for pair in pool.map(run, sections[:options.count]):
            pairs.append(pair)
            print_row(pair)
    print_totals(pairs)
    passed = sum(pair.passed for pair in pairs)
    sys.exit(0 if 100 * passed >= MIN_PERCENT_PASSED * len(pairs) else 1)


if __name__ == "__main__":
    main()
