"""Runs generated cases, and prints each failure with the way to repeat it.

Exit status: 0 if none failed silently, 1 if any did, 2 for bad input.
"""

import argparse
import os
import re
import shutil
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from . import trials
from .answers import Solver
from .trials import Trial, Verdict

ROOT = Path(__file__).resolve().parents[3]


def seeds_of(text: str) -> list[int]:
    parts = [re.fullmatch(r"(\d+)(?:-(\d+))?", part.strip()) for part in text.split(",")]
    ranges = [range(int(part[1]), int(part[2] or part[1]) + 1) if part else () for part in parts]
    if not all(ranges):
        raise argparse.ArgumentTypeError(f"'{text}' is not a list of seeds such as 1-500 or 7,12")
    return list(dict.fromkeys(seed for seeds in ranges for seed in seeds))


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("generated-cases", description=__doc__)
    parser.add_argument("--seeds", type=seeds_of, default="1-500",
                        help="such as 1-500, the default, or 7,12")
    parser.add_argument("--burble", type=Path, metavar="FILE", help="default: the build's",
                        default=Path(os.environ.get("BURBLE_BUILD", ROOT / "build")) / "burble")
    parser.add_argument("--keep", type=Path, metavar="DIR",
                        help="keep each seed's inputs, logs and results in DIR/SEED")
    parser.add_argument("--jobs", type=int, default=1, help="cases at a time; default 1")
    options = parser.parse_args()
    if not shutil.which(options.burble.resolve()):
        parser.error(f"there is no program {options.burble}; build it, or give --burble")
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    for seed in options.seeds if options.keep else ():
        if (options.keep / str(seed)).exists():
            parser.error(f"{options.keep / str(seed)} exists already")
    return options


def mpi_environment() -> dict[str, str]:
    """The tests' settings of Open MPI, which suit short runs on one machine."""
    return dict(re.findall(r"^(\w+)=(.*)$", (ROOT / "tests" / "mpi.env").read_text(), re.MULTILINE))


def main() -> None:
    options = parse()
    solver = Solver(options.burble.resolve(), mpi_environment())

    def run(seed: int) -> Trial:
        with TemporaryDirectory(prefix="generated-") as scratch:
            return trials.run(solver, seed, (options.keep or Path(scratch)) / str(seed))

    counts: Counter[Verdict] = Counter()
    with ThreadPoolExecutor(options.jobs) as pool:
        for trial in pool.map(run, options.seeds):
            counts[trial.verdict] += 1
            if trial.verdict != Verdict.PASS or len(options.seeds) == 1:
                print(trial, flush=True)
    print("; ".join(f"{verdict.value}: {counts[verdict]}" for verdict in Verdict))
    sys.exit(1 if counts[Verdict.SILENT] else 0)


if __name__ == "__main__":
    main()
