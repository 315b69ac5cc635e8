"""A quick draw of the generated cases, and proof that they can fail.

tools/dev/generated-cases runs the long draw.
"""

import shlex

import pytest

from dev.generated import trials
from dev.generated.answers import Solver
from dev.generated.trials import Verdict
from harness import EXECUTABLE, MPIRUN, ROOT, mpi_environment

pytestmark = pytest.mark.solver

QUICK = list(range(1, 31))


def solver(executable=EXECUTABLE):
    return Solver(executable, mpi_environment(), MPIRUN)


def first_seed(condition):
    return next(seed for seed in range(1, 1000) if condition(trials.draw(seed)))


def test_the_quick_draw_has_no_silent_failure(tmp_path):
    found = [trials.run(solver(), seed, tmp_path / str(seed)) for seed in QUICK]
    failures = [trial for trial in found if trial.verdict != Verdict.PASS]
    report = "\n".join(map(str, failures))
    assert not any(trial.verdict == Verdict.SILENT for trial in failures), report
    # A hard case may converge at one vector width only. But a loud failure is not checked further.
    assert len(failures) <= len(QUICK) // 10, report


def is_a_plain_stream(pair):
    case = pair.first
    return "uniform" in case.traits and not case.keys and case.alpha % 90 and case.mach < 1


def is_a_whole_ellipse(pair):
    case = pair.first
    return (case.name == "ellipse" and case.is_steady and case.span.cells == 1
            and pair.second.view.doubled)


@pytest.mark.parametrize("condition, fault, verdict, words", [
    (is_a_plain_stream, 'set -- "$@" --set flow.gamma=1.5', Verdict.SILENT, "stream has changed"),
    (is_a_whole_ellipse, 'case $PWD in */second) set -- "$@" --set flow.alpha=0.1 ;; esac',
     Verdict.SILENT, "as the whole model it differs"),
    (is_a_plain_stream, "kill -KILL $$", Verdict.SILENT, "exit status"),
    (is_a_whole_ellipse, 'set -- "$@" --set time.steps=1 --set time.subiterations=1', Verdict.LOUD,
     "not converged"),
    (is_a_plain_stream, 'set -- "$@" --set flow.mach=-1', Verdict.LOUD, "flow.mach"),
], ids=["invariant", "twin", "crash", "not converged", "refused"])
def test_a_fault_gets_its_verdict(tmp_path, condition, fault, verdict, words):
    faulty = tmp_path / "faulty"
    faulty.write_text(f'#!/bin/sh\n{fault}\nexec {shlex.quote(str(EXECUTABLE))} "$@"\n')
    faulty.chmod(0o755)
    trial = trials.run(solver(faulty), first_seed(condition), tmp_path / "runs")
    assert trial.verdict == verdict and words in str(trial)


def test_the_command_keeps_a_case_that_runs_by_itself(shell, burble):
    seed = first_seed(is_a_plain_stream)
    command = ROOT / "tools" / "dev" / "generated-cases", "--burble", EXECUTABLE, "--seeds", seed
    result = shell.run(*command, "--keep", "kept")
    assert result.stdout.endswith("pass: 1; loud failure: 0; silent failure: 0\n")
    assert burble.run(shell.directory / "kept" / str(seed) / "first/case.nml").summary["converged"]
    again = shell.run(*command, "--keep", "kept", status=2)
    assert "exists already" in again.stderr
