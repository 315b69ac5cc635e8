"""burble-sweep on one machine. test_batch.py has its job arrays."""

import json
import sys

import pytest

from burble.errors import InputError
from burble.sweep import angles
from harness import read_csv

CASE = """&flow mach = 0.3, reynolds = 100 /
&grid naca = '0012', nodes = 33, 17 /
&time dt = 0.05, steps = 40 /
&output average_from = 1 /
"""


@pytest.fixture
def sweep(shell):
    (shell.directory / "wing.nml").write_text(CASE)
    return lambda *options, **how: shell.run("burble-sweep", "wing.nml", *options, **how)


def polar_of(result):
    return read_csv(result.directory / "wing.sweep" / "polar.csv")


@pytest.mark.parametrize("text, names", [
    ("-4:4:4", "-4 0 4"), ("0:0.3:0.1", "0 0.1 0.2 0.3"), ("10:0:-4", "2 6 10"),
    ("100, +1.50,1.5,-0,.5", "0 0.5 1.5 100"), ("3:3:1", "3")])
def test_angles_get_exact_names(text, names):
    assert [angles.spell(angle) for angle in angles.parse(text)] == names.split()


@pytest.mark.parametrize("text", ["", "1,", "nan", "1e400", "400", "−4", "0:8", "0:8:0", "0:8:-1",
                                  "0:2:8", "0:360:0.0000001", "1;2"])
def test_bad_angles_are_refused(text):
    with pytest.raises(InputError, match="--alpha"):
        angles.parse(text)


def test_the_polar_holds_each_runs_means(sweep, shell):
    result = sweep("--alpha", "-10:10:10", "--ranks", 2)
    polar = polar_of(result)
    assert list(polar["alpha"]) == [-10, 0, 10] and polar["basis"] == ["mean"] * 3
    assert polar["cl"][2] > 0.1  # and the section is symmetric
    assert polar["cl"] == pytest.approx([-polar["cl"][2], 0, polar["cl"][2]], abs=0.01)
    summary = json.loads((shell.directory / "wing.sweep/alpha_10/summary.json").read_text())
    assert summary["ranks"] == 2
    for force in ("cl", "cd", "cm"):
        assert [polar[force + part][2] for part in ("", "_ci95", "_rms")] == [
            summary["forces"][force][part] for part in ("mean", "ci95", "rms")]
    assert (shell.directory / "wing.sweep/polar.png").read_bytes().startswith(b"\x89PNG")


def test_a_stopped_sweep_resumes_and_tells_of_an_edited_case(sweep):
    stopped = sweep("--alpha", "0,5", "--set", "time.wall_minutes=1e-9", status=75)
    assert polar_of(stopped)["status"] == ["stopped", "pending"]
    resumed = sweep("--alpha", "0,5")
    assert "resuming" in resumed.stdout and "differs" not in resumed.stderr
    assert list(polar_of(resumed)["step"]) == [40, 40]
    assert "alpha_9 differs from alpha_0 in flow.mach" in sweep(
        "--alpha", "9", "--set", "flow.mach=0.4").stderr


def test_doubtful_angles_are_marked_and_the_others_still_run(sweep, shell):
    shell.stand_in("solver", """case "$*" in
        --resume*alpha=5) echo '{"status": "diverged", "step": 2, "time": 0}' > "$4/summary.json"
            exit 3 ;;
        --resume*alpha=7) echo '{"sta' > "$4/summary.json" ;;
        *) exec "$REAL" "$@" ;;
        esac""")
    result = sweep("--alpha", "5,7,9", "--set", "time.method=steady", "--set", "time.steps=2",
                   "--set", "time.subiterations=1", status=3, BURBLE="solver",
                   REAL=shell.environment["BURBLE"])
    polar = polar_of(result)
    assert polar["status"] == ["diverged", "unreadable", "unconverged"]
    assert polar["cd"][:2] == ["", ""] and polar["cd_ci95"][2] == "" and polar["basis"][2] == "last"


def test_angles_with_warnings_or_without_convergence_are_flagged(shell):
    forces = {force: {"last": 0.1} for force in ("cl", "cd", "cm")}
    warnings = ["mass crosses the wall", "y+ is <large>\x1b[2J"]
    for angle, state in enumerate([{"converged": True, "warnings": []}, {"converged": False},
                                   {"converged": True, "warnings": warnings}]):
        run = shell.directory / "wing.sweep" / f"alpha_{angle}"
        run.mkdir(parents=True)
        (run / "summary.json").write_text(json.dumps(
            {"status": "finished", "step": 9, "time": 0, "strouhal": None, "forces": forces,
             **state}))
    result = shell.run("burble-sweep", "--collect", "wing.sweep")
    assert polar_of(result)["status"] == ["finished", "unconverged", "finished"]
    assert list(polar_of(result)["warnings"]) == [0, 0, 2]
    assert result.stdout.splitlines()[3].endswith("finished, 2 warnings")
    assert result.stderr.splitlines() == [
        "warning: alpha_1: the run did not converge", "warning: alpha_2: mass crosses the wall",
        "warning: alpha_2: y+ is <large> [2J"]


def test_an_instant_among_means_is_flagged(sweep):
    assert "its last step" not in sweep("--alpha", "0", "--set", "time.steps=2").stderr
    assert "alpha_0: its values are those of its last step" in sweep("--alpha", "5").stderr


def test_a_sweep_needs_no_module_but_pythons_own(sweep, shell):
    shell.stand_in("bare_python", f'exec "{sys.executable}" -S "$@"')
    result = sweep("--alpha", "3", "--set", "time.steps=2", BURBLE_PYTHON="bare_python")
    assert "the plot needs matplotlib" in result.stderr and list(polar_of(result)["step"]) == [2]


@pytest.mark.parametrize("options, message", [
    ([], "--alpha"),
    (["--alpha", "1", "--set", "flow.mahc=1"], "did you mean"),
    (["--alpha", "1", "--set", "flow.alpha=2"], "--alpha sets"),
    (["--alpha", "1", "--ranks", "0"], "--ranks must"),
    (["--alpha", "1", "--", "-n", "2"], "need --submit"),
    (["--alpha", "1", "--submit", "slurm", "--script", "gone.sh"], "gone.sh"),
    (["--collect", "."], "nothing but")])
def test_bad_input_leaves_nothing(sweep, shell, options, message):
    assert message in sweep(*options, status=2).stderr
    assert not (shell.directory / "wing.sweep").exists()
