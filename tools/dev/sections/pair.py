"""One section's two runs, and the verdict on them."""

import json
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

CASE = """&flow       mach = 0.15, reynolds = 1e6, alpha = 4 /
&grid       coordinates = 'section.dat', topology = '{topology}' /
&turbulence model = 'sa' /
&time       steps = 60 /
"""
MAX_LIFT_GAP = 0.025


@dataclass(frozen=True)
class Run:
    converged: bool = False
    steps: int = 0
    lift: float = float("nan")
    messages: tuple[str, ...] = ()  # the solver's warnings, or its error


@dataclass(frozen=True)
class Pair:
    name: str
    o: Run
    c: Run

    @property
    def converged(self) -> bool:
        return self.o.converged and self.c.converged

    @property
    def lift_gap(self) -> float:
        return abs(self.o.lift - self.c.lift)

    @property
    def passed(self) -> bool:
        return self.converged and self.lift_gap <= MAX_LIFT_GAP

    @property
    def verdict(self) -> str:
        if self.passed:
            return "pass"
        cause = "lifts differ" if self.converged else "not converged"
        return cause if self.o.messages or self.c.messages else f"{cause}, with no warning"


def run_case(command: list[str], case: Path) -> Run:
    output = case.with_suffix(".out")
    process = subprocess.run([*command, str(case), "--output", str(output)], check=False,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    case.with_suffix(".log").write_text(process.stdout)
    if process.returncode != 0:
        errors = [line for line in process.stdout.splitlines() if line.startswith("error")]
        return Run(messages=tuple(errors) or (f"exit status {process.returncode}",))
    summary = json.loads((output / "summary.json").read_text())
    return Run(summary["converged"], summary["step"], summary["forces"]["cl"]["last"],
               tuple(summary["warnings"]))


def solve(command: list[str], section: Path, directory: Path) -> Pair:
    """`command` is the program with its options."""
    directory.mkdir(parents=True)
    shutil.copyfile(section, directory / "section.dat")
    runs = []
    for topology in "oc":
        case = directory / f"{topology}.nml"
        case.write_text(CASE.format(topology=topology))
        runs.append(run_case(command, case))
    return Pair(section.name, *runs)
