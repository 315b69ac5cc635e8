"""Builds burble and measures its speed and memory, alone or beside CFL3D.

Times are on the wall clock, so use a quiet machine. Each figure is the median of the repeats,
with their range. Things that are compared run in turn, and their ratio is taken within each turn.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from dev.bench import cfl3d
from dev.bench.solver import Burble, Run
from dev.bench.kernels import KERNEL_WORK, Machine
from dev.bench.process import BenchmarkError

ROOT = Path(__file__).resolve().parents[3]
MAIN_CASE = ROOT / "cases" / "naca0012_stall" / "ddes.nml"
PLANE_CASE = MAIN_CASE.with_name("urans_2d.nml")
# A drop that is never reached, so that every step takes all its sub-iterations.
FIXED_WORK = [f"time.subiterations={cfl3d.SUBITERATIONS}", "time.residual_drop=15"]
PLANE_STEPS_FACTOR = 10
PARTS = ("machine", "main", "ranks", "2d")
DRAG_TOLERANCE = 1e-3


@dataclass(frozen=True)
class SteadyCase:
    name: str  # of its folder in cases/, and of its deck
    grid: str  # in the reference folder, without the suffix
    cfl3d_cycles: int  # enough to converge


STEADY_CASES = (
    SteadyCase("flat_plate", "tmr/flatplate/grids/flatplate_clust2_2levelsdown_137x97", 6000),
    SteadyCase("naca0012", "tmr/naca0012/grids/n0012_225-65", 4000))


def heading(text: str) -> None:
    print(f"\n{text}", flush=True)


def figure(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:#.3g}"


def report(label: str, values: Iterable[float], unit: str = "", note: str = "") -> None:
    ordered = sorted(values)
    spread = f"({figure(ordered[0])} to {figure(ordered[-1])})" if len(ordered) > 1 else ""
    line = f"  {label:<36}{figure(median(ordered)):>8} {unit:<8}{spread:<20}{note}"
    print(line.rstrip(), flush=True)


def report_cost(runs: list[Run]) -> None:
    report("a cell and sub-iteration", (1e9 * run.cost for run in runs), "ns")
    report("a step", (run.solve_seconds / run.steps for run in runs), "s")


def report_kernels(runs: list[Run], machine: Machine | None) -> None:
    heading("Its kernels, a cell and sub-iteration")
    for name in (name for name, seconds in runs[0].kernel_seconds.items() if seconds > 0):
        costs = [run.kernel_seconds[name] / run.updates for run in runs]
        note = f"{median(run.kernel_seconds[name] / run.solve_seconds for run in runs):4.0%}"
        if machine and name in KERNEL_WORK:
            seconds, limit = machine.min_seconds(KERNEL_WORK[name])
            note += f", at {seconds / median(costs):.0%} of the {limit}"
        report(name, (1e9 * cost for cost in costs), "ns", note)
    report("outside them", (1e9 * (run.cost - sum(run.kernel_seconds.values()) / run.updates)
                            for run in runs), "ns")


def settling_step(drag: dict[int, float]) -> int:
    """The first step from which the drag stays within the tolerance of its last value."""
    final = drag[max(drag)]
    return 1 + max((step for step, value in drag.items()
                    if abs(value - final) > DRAG_TOLERANCE * abs(final)), default=0)


def describe_settling(drag: dict[int, float], converged: bool = False) -> str:
    step, last = settling_step(drag), max(drag)
    doubt = "" if converged or step <= 0.8 * last else "; too late to trust that CD is final"
    return f"CD {drag[last]:.6g}, from iteration {step} of {last}{doubt}"


class Benchmark:
    def __init__(self, options: argparse.Namespace, directory: Path) -> None:
        self.options, self.directory = options, directory
        self.burble = Burble(options.build / "burble", directory)
        self.turns = range(options.repeats)
        self.machine: Machine | None = None

    def run_main_case(self, ranks: int = 1) -> Run:
        settings = [*FIXED_WORK, f"time.steps={self.options.steps}", *self.options.set]
        return self.burble.run(MAIN_CASE, settings, ranks)

    def measure_machine(self) -> None:
        heading("One core of this machine")
        output = subprocess.check_output([self.options.build / "machine_limits"])
        self.machine = Machine(**json.loads(output))
        report("stream bandwidth", [1e-9 * self.machine.bytes_a_second], "GB/s")
        report("peak rate, double precision", [1e-9 * self.machine.flops_a_second], "Gflop/s")

    def measure_main_case(self) -> None:
        heading(f"The main case on one core, {self.options.steps} steps of "
                f"{cfl3d.SUBITERATIONS} sub-iterations")
        runs = [self.run_main_case() for _ in self.turns]
        report("cells", [runs[0].cells])
        report_cost(runs)
        report("peak memory, a cell", (run.usage.peak_bytes / run.cells for run in runs), "bytes")
        report("set-up", (run.setup_seconds for run in runs), "s")
        report("writing", (run.write_seconds for run in runs), "s")
        report_kernels(runs, self.machine)

    def measure_ranks(self) -> None:
        ranks = self.options.ranks
        heading(f"The main case on {ranks} ranks against one")
        pairs = [(self.run_main_case(), self.run_main_case(ranks)) for _ in self.turns]
        report_cost([several for _, several in pairs])
        report("speed-up", (one.cost / several.cost for one, several in pairs), "times")

    def measure_plane(self) -> None:
        steps = PLANE_STEPS_FACTOR * self.options.steps
        heading(f"Its 2D URANS on one core, {steps} steps")
        settings = [*FIXED_WORK, f"time.steps={steps}"]
        report_cost([self.burble.run(PLANE_CASE, settings) for _ in self.turns])

    def compare_main_case(self) -> None:
        """CFL3D does not time its steps, so its cost is the difference of two run lengths."""
        steps = self.options.cfl3d_steps
        heading(f"The main case beside CFL3D, which runs 1 step and {1 + steps}")
        points = cfl3d.read_burble_grid(self.burble.write_grid(MAIN_CASE, self.options.set))
        peer = cfl3d.Cfl3d(self.options.cfl3d, self.directory / "cfl3d", cfl3d.stall_deck(points),
                           points)
        runs, costs, overheads, memory = [], [], [], []
        for _ in self.turns:
            short = peer.run(1).usage
            runs.append(self.run_main_case())
            long = peer.run(1 + steps)
            step_seconds = (long.usage.seconds - short.seconds) / steps
            costs.append(step_seconds / cfl3d.SUBITERATIONS / runs[0].cells)
            overheads.append(short.seconds - step_seconds)
            memory.append(long.usage.peak_bytes / runs[0].cells)
        report("CFL3D, a cell and sub-iteration", (1e9 * cost for cost in costs), "ns")
        report("burble", (1e9 * run.cost for run in runs), "ns")
        report("CFL3D over burble", (cost / run.cost for cost, run in zip(costs, runs)), "times")
        report("CFL3D, start, set-up and writing", overheads, "s")
        report("burble", (run.usage.seconds - run.solve_seconds for run in runs), "s")
        report("CFL3D, peak memory a cell", memory, "bytes")
        step = min(1 + steps, runs[0].steps)  # shows a CFL3D that was optimised into nonsense
        report(f"CFL3D, CD at step {step}", [long.drag[step]])
        report("burble", [runs[0].drag[step]])

    def measure_steady(self, case: SteadyCase) -> None:
        """A run to convergence finds where the drag settles; runs to that point are timed whole."""
        grid = self.options.reference / case.grid
        heading(f"Time until CD stays within {DRAG_TOLERANCE:.1%}, {grid.name}")
        path = ROOT / "cases" / case.name / "tmr.nml"
        grid_file = Path(f"{grid}.p3dfmt.gz")
        settings = [f"grid.file={grid_file}", f"grid.map={grid}.nmf"]
        whole = self.burble.run(path, settings)
        settings.append(f"time.steps={settling_step(whole.drag)}")
        peer = None
        if self.options.cfl3d:
            peer = cfl3d.Cfl3d(self.options.cfl3d, self.directory / case.name,
                               cfl3d.STEADY_DECKS[case.name], cfl3d.read_formatted_grid(grid_file))
            peer_drag = peer.run(case.cfl3d_cycles).drag
        own, others = [], []
        for _ in self.turns:
            own.append(self.burble.run(path, settings).usage.seconds)
            if peer:
                others.append(peer.run(settling_step(peer_drag)).usage.seconds)
        report("burble", own, "s", describe_settling(whole.drag, whole.converged))
        if peer:
            report("CFL3D", others, "s", describe_settling(peer_drag))
            report("CFL3D over burble", (other / time for other, time in zip(others, own)), "times")

    def run(self) -> None:
        parts = (self.measure_machine, self.measure_main_case, self.measure_ranks,
                 self.measure_plane)
        for name, measure in zip(PARTS, parts):
            if name in self.options.parts:
                measure()
        if self.options.cfl3d and "main" in self.options.parts:
            self.compare_main_case()
        if self.options.steady:
            for case in STEADY_CASES:
                self.measure_steady(case)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def absolute(text: str) -> Path:
    return Path(text).resolve()


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--parts", nargs="*", choices=PARTS, default=PARTS,
        help="what to measure (default: all); name none to leave only --steady")
    add("--cfl3d", type=absolute, metavar="PATH",
        help="a sequential, double-precision CFL3D, for the main part and --steady")
    add("--steady", action="store_true", help="also time the steady plate and airfoil")
    add("--reference", type=absolute, metavar="DIR", help="the folder with their grids",
        default=os.environ.get("BURBLE_REFERENCE") or ROOT.parent / "shared" / "reference")
    add("--repeats", type=positive, default=5, metavar="N", help="default: %(default)s")
    add("--steps", type=positive, default=10, metavar="N",
        help="of each run of the main case (default: %(default)s)")
    add("--cfl3d-steps", type=positive, default=3, metavar="N",
        help="between CFL3D's two run lengths (default: %(default)s)")
    add("--ranks", type=positive, default=2, metavar="N",
        help="to compare with one (default: %(default)s)")
    add("--set", action="append", default=[], metavar="GROUP.KEY=VALUE",
        help="change the main case; CFL3D follows only a change of grid")
    add("--build", type=absolute, metavar="DIR", help="the build directory to measure",
        default=os.environ.get("BURBLE_BUILD") or ROOT / "build")
    options = parser.parse_args()
    if options.cfl3d and not (options.cfl3d.is_file() and os.access(options.cfl3d, os.X_OK)):
        parser.error(f"{options.cfl3d} is not an executable file")
    if options.steady and not (options.reference / "tmr").is_dir():
        parser.error(f"--steady needs the grids in {options.reference / 'tmr'}; see --reference")
    if not options.parts and not options.steady:
        parser.error("there is nothing to measure")
    return options


def build(directory: Path) -> None:
    script = 'source "$0" && require_packages build && configure && build burble machine_limits'
    subprocess.run(["bash", "-c", script, ROOT / "tools" / "common.sh"], check=True,
                   env={**os.environ, "BURBLE_BUILD": str(directory)})


def main() -> None:
    options = parse_options()
    try:
        build(options.build)
        # Not in /tmp, which may be memory and would flatter the time to write.
        with tempfile.TemporaryDirectory(prefix="benchmark-", dir=options.build) as directory:
            Benchmark(options, Path(directory)).run()
    except (BenchmarkError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")
