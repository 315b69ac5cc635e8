"""Measures what a grid of many small blocks costs to check, to write and to resume."""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

CELLS = 3  # along each side of a block
SNAPSHOTS = 4


class Cost(NamedTuple):
    seconds: float  # of the processor
    megabytes: float


def write_case(path: Path, side: int, cells: int = CELLS) -> None:
    """A square of side x side blocks over a wall, as a text grid whose interfaces must be found."""
    nodes = np.mgrid[:cells + 1, :cells + 1][::-1] / cells
    with open(path.with_suffix(".xy"), "w") as file:
        file.write(f"{side ** 2}\n" + f"{cells + 1} {cells + 1}\n" * side ** 2)
        for j, i in np.ndindex(side, side):
            print(*(nodes + np.reshape([i, j], (2, 1, 1))).ravel().tolist(), file=file)
    faces = [face for n in range(side) for face in (
        (n + 1, "jmin", "wall"), (side * (side - 1) + n + 1, "jmax", "farfield"),
        (side * n + 1, "imin", "farfield"), (side * (n + 1), "imax", "farfield"))]
    path.write_text(
        f"&flow mach = 0.3, reynolds = 100 /\n&grid file = '{path.stem}.xy' /\n"
        f"&time dt = 0.02, steps = {SNAPSHOTS}, subiterations = 1 /\n" + "".join(
            f"&boundary block = {block}, face = '{face}', kind = '{kind}' /\n"
            for block, face, kind in faces))


def cost_of(repeats: int, *command: str | Path) -> Cost:
    """The cheapest of several runs."""
    costs = []
    for _ in range(repeats):
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"error: {' '.join(map(str, command))} failed")
        costs.append(Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return min(costs)


def measure(burble: Path, case: Path, repeats: int) -> str:
    """A snapshot's time is what it adds to a run."""
    output = case.with_suffix(".out")
    run: list[str | Path] = [burble, case, "--output", output, "--overwrite"]
    with_snapshots = cost_of(repeats, *run, "--set", "output.solution_every=1")
    without = cost_of(repeats, *run)
    text = cost_of(repeats, burble, "check", case)
    cgns = cost_of(repeats, burble, "check", case, "--set", f"grid.file={output}/solution.cgns")
    resumed = cost_of(1, *run[:-1], "--resume", "--set", f"time.steps={SNAPSHOTS + 1}")
    snapshot = (with_snapshots.seconds - without.seconds) / SNAPSHOTS
    times = text.seconds, cgns.seconds, snapshot, without.seconds, resumed.seconds
    return "".join(f"{time:12.3f}" for time in times) + f"{without.megabytes:12.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("burble", type=Path, help="the solver")
    parser.add_argument("--sides", type=int, nargs="+", default=[20, 32, 45, 64],
                        help="blocks along each side of the grid")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    print("".join(f"{title:>12}" for title in (
        "blocks", "check, text", "check, CGNS", "snapshot", "run", "resume", "run, MB")))
    for side in options.sides:
        with tempfile.TemporaryDirectory() as folder:
            case = Path(folder) / "blocks.nml"
            write_case(case, side)
            row = measure(options.burble.resolve(), case, options.repeats)
            print(f"{side ** 2:12}{row}", flush=True)


if __name__ == "__main__":
    main()
