"""Runs the case of a seed and its twin, and gives the verdict."""

from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from random import Random

from . import families, invariants, twins
from .answers import Answer, Crash, NoAnswer, Solver
from .case import Case


class Verdict(Enum):
    PASS = "pass"  # a right answer and no complaint; or a doubtful case, and a complaint
    LOUD = "loud failure"  # a sound case, but a warning, a refusal or no convergence
    SILENT = "silent failure"  # a wrong answer with no word of it, or a crash


@dataclass(frozen=True)
class Trial:
    seed: int
    pair: twins.Twins
    verdict: Verdict
    findings: list[str]

    def __str__(self) -> str:
        return "\n    ".join([
            f"seed {self.seed}: {self.verdict.value}", f"case: {self.pair.first}",
            f"twin: {self.pair.relation}", *self.findings,
            f"to repeat it: tools/dev/generated-cases --seeds {self.seed} --keep DIR"])


class Failure(Exception):
    def __init__(self, verdict: Verdict, findings: list[str]) -> None:
        self.verdict, self.findings = verdict, findings


def draw(seed: int) -> twins.Twins:
    random = Random(seed)
    return twins.draw(random, families.draw(random))


def sound_answer(solver: Solver, case: Case, directory: Path) -> Answer:
    """One without a complaint, that keeps the invariants."""
    def failure(verdict: Verdict, findings: list[str]) -> Failure:
        if verdict == Verdict.LOUD and "doubtful" in case.traits:
            verdict = Verdict.PASS
        return Failure(verdict, [f"{directory.name} run: {finding}" for finding in findings])

    try:
        answer = solver.solve(case, directory)
    except NoAnswer as error:
        raise failure(Verdict.LOUD, [str(error)]) from None
    except Crash as error:
        raise failure(Verdict.SILENT, [str(error)]) from None
    wrong = invariants.violations(case, answer)
    if answer.complaints or wrong:
        raise failure(Verdict.LOUD if answer.complaints else Verdict.SILENT,
                      answer.complaints + wrong)
    return answer


def run(solver: Solver, seed: int, directory: Path) -> Trial:
    """The runs go to `first` and `second` in the directory."""
    pair = draw(seed)
    try:
        first = sound_answer(solver, pair.first, directory / "first")
        second = sound_answer(solver, pair.second, directory / "second")
    except Failure as failure:
        return Trial(seed, pair, failure.verdict, failure.findings)
    wrong = twins.violations(pair, first, second)
    return Trial(seed, pair, Verdict.SILENT if wrong else Verdict.PASS, wrong)
