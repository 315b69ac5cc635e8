"""burble-report from its command line to what a browser shows."""

import gzip
import json
import shutil
from functools import reduce

import pytest

from harness import ROOT
from report_pages import TOOL, open_page, run_report
from small_cases import (CUT_SHORT, CYLINDER, ENDLESS, STEADY, WING, names_in, state_of,
                         steps_logged)

HOSTILE = r"""</title><script>alert("&amp;")</script> $\frac{1}{$ it's 失速 <!-- ! /"""
PROBE = r'<img src=x> $\bad$, "p"'


def quoted(text):
    return "'" + text.replace("'", "''") + "'"


def assert_numbers_match(page, summary, required):
    """Bit for bit behind the text, and in the text to its last digit."""
    shown = {key: (value, text) for key, value, text in page["numbers"]}
    assert shown.keys() >= set(required)
    for key, (value, text) in shown.items():
        if key.split(".")[0] in summary:
            assert value == reduce(dict.get, key.split("."), summary), key
            digits, _, exponent = text.replace("−", "-").replace(",", "").partition("e")
            unit = 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
            assert abs(float(f"{digits}e{exponent or 0}") - value) <= 0.50001 * unit, key


@pytest.fixture(scope="module")
def wing(module_burble):
    case = WING.replace("'wake'", quoted(PROBE)) + f"&case title = {quoted(HOSTILE)} /"
    return module_burble.run(case, name="wing", settings={"time.steps": 40})


@pytest.fixture(scope="module")
def steady(module_burble):
    return module_burble.run(STEADY, name="steady")


def test_a_des_shows_its_summary_its_figures_and_the_users_text(wing, tmp_path):
    before = state_of(wing.directory)
    run_report(wing.directory)
    after = state_of(wing.directory)
    assert after.pop("report.html") and after == before
    page = open_page(wing.directory / "report.html", tmp_path)

    forces = [f"forces.{force}.{name}" for force in ("cl", "cd", "cm")
              for name in ("mean", "ci95", "rms", "last")]
    assert_numbers_match(page, wing.summary, [*forces, "step", "time", "cells", "ranks"])
    assert page["numbers"][0][0] == "forces.cd.mean" and page["numbers"][1][0] == "forces.cd.ci95"
    assert page["figures"].keys() >= {
        "history-cd", "history-cl", "history-cm", "spectrum-cl", "probe-1", "probe-1-spectrum",
        "wall-cp", "wall-cp_rms", "wall-cf", "wall-cf_rms", "wall-yplus", "residual", "grid",
        "vorticity", "mach", "eddy-viscosity", "les"}
    assert not page["figures"].keys() & {"energy", "energy-spectra", "profile", "pitch-cl"}
    assert "averaging window" in page["figures"]["history-cd"]["labels"]
    assert "start-up transient" in page["top"]

    assert page["title"] == HOSTILE and page["top"].startswith(HOSTILE)
    assert PROBE in page["figures"]["probe-1"]["text"]
    assert (wing.directory / "case.nml").read_text() in page["text"]
    assert "script" not in page["elements"]
    assert page["elements"].count("img") == len(page["figures"])


def test_runs_are_compared_with_each_other_and_with_measurements(burble, steady, tmp_path):
    name = r"_$\nu$ <b>"
    other = burble.run(STEADY, "--output", name, settings={**CUT_SHORT, "flow.reynolds": 40})
    (tmp_path / "cp $1$.csv").write_text("Theta;Cp\n0;1,2\n90;-1,1\n")
    (tmp_path / "drag.txt").write_text("20 2.0\n40 1.5\n")
    run_report(steady.directory, "--reference", "cp $1$.csv", other.directory, "--reference",
               "drag.txt", "--columns", "re,cd", "--output", "both.html", cwd=tmp_path)
    assert not (steady.directory / "report.html").exists()
    page = open_page(tmp_path / "both.html", tmp_path)
    assert [value for key, value, _ in page["numbers"] if key == "forces.cd.last"] == [
        run.summary["forces"]["cd"]["last"] for run in (steady, other)]
    assert {"steady.out", name, "cp $1$.csv"} <= set(page["figures"]["wall-cp"]["labels"])
    assert "drag.txt" in page["figures"]["reynolds-cd"]["labels"]
    assert {"mach-1", "mach-2"} <= page["figures"].keys()
    assert not page["figures"].keys() & {"spectrum-cl", "les-1", "eddy-viscosity-1", "alpha-cl"}
    assert "flow.reynolds2040" in page["text"] and "flow.mach" not in page["text"]
    assert "did not converge" in page["top"]
    assert page["top"].count("what is left is largest for the equation of") == 1


def test_a_diverged_run_leads_with_the_solvers_message(burble, tmp_path):
    duct = CYLINDER + """
        &boundary name = 'upstream', kind = 'inflow', {} /
        &boundary name = 'downstream', kind = 'outflow', {} /"""
    burble.run(duct.format("", ""))
    hopeless = duct.format("total_pressure = 1e6, total_temperature = 0.001", "pressure = 1e-6")
    run = burble.run(hopeless, "--resume", status=3, settings={"time.dt": 1e6, "time.steps": 300})
    run_report(run.directory)
    page = open_page(run.directory / "report.html", tmp_path)
    assert page["top"].index(run.summary["reason"]) < page["top"].index("Drag")
    assert list(page["figures"])[:2] == ["failure-mach", "failure-mach-close"]
    assert "diverged.cgns" in page["figures"]["failure-mach"]["text"]


def test_every_warning_of_the_solver_comes_before_the_numbers(steady, tmp_path):
    run = shutil.copytree(steady.directory, tmp_path / "run")
    warnings = [HOSTILE, *(f"mass crosses wall {number}" for number in range(20))]
    (run / "summary.json").write_text(
        json.dumps({**steady.summary, "converged": True, "warnings": warnings}))
    run_report(run)
    page = open_page(run / "report.html", tmp_path)
    before_numbers = page["top"][:page["top"].index("Drag")].splitlines()
    assert before_numbers[0].endswith("converged, 21 warnings")
    assert all(f"burble warned: {text}" in before_numbers for text in warnings)
    assert "script" not in page["elements"]


@pytest.mark.parametrize("name, message", [("big.gz", "unpacks to over 100 MB"),
                                           ("big.csv", "is over 100 MB")])
def test_a_huge_table_is_refused_within_a_gigabyte(steady, shell, name, message):
    with open(shell.directory / name, "wb") as file:
        if name.endswith(".gz"):
            file.write(gzip.compress(b"0.5 0.5\n" * 250_000) * 5000)  # of 10 GB
        else:
            file.truncate(10 ** 10)  # a hole, which takes no space
    result = shell.run("prlimit", f"--as={10 ** 9}", TOOL, steady.directory, "--reference", name,
                       status=2)
    assert result.stderr.startswith(f"error: {name} {message}")


def test_a_run_is_reported_while_it_goes_and_is_not_disturbed(burble):
    job = burble.start(CYLINDER, settings={**ENDLESS, "output.average_from": 0.5,
                                           "output.checkpoint_every": 5})
    job.wait_until(lambda: steps_logged(job.directory) > 40)
    run_report(job.directory)
    (job.directory / "STOP").touch()
    job.wait(status=75)
    page = (job.directory / "report.html").read_text()
    assert "still going" in page and "provisional" in page
    for part in ('data-key="forces.cd.ci95"', 'id="vorticity"', 'id="wall-cp_rms"', "checkpoint"):
        assert part in page


def test_bad_input_is_named_and_writes_nothing(steady, tmp_path):
    run = shutil.copytree(steady.directory, tmp_path / "run")
    (tmp_path / "data.csv").write_text("height,speed\n1,2\n")
    before = state_of(run)
    for arguments, message in [
            (["nowhere"], "there is no directory nowhere"), (["."], "holds no run"),
            (["run", "--reference", "none.csv"], "cannot read none.csv"),
            (["run", "--reference", "data.csv"], "theta with cp"),
            (["run", "--columns", "x,cp"], "must follow"),
            (["run", "--output", "run/history.csv"], "is no page")]:
        assert message in run_report(*arguments, status=2, cwd=tmp_path).stderr
    assert state_of(run) == before


def test_a_page_that_cannot_be_written_gives_status_4(steady, tmp_path):
    shutil.copy(steady.directory / "case.nml", tmp_path)  # a run that has only just begun
    (tmp_path / "report.html").mkdir()
    assert "cannot write" in run_report(tmp_path, status=4).stderr
    assert names_in(tmp_path) == {"case.nml", "report.html"}


def test_the_installed_layout_works_through_a_link(tmp_path):
    prefix = tmp_path / "a prefix"
    shutil.copytree(ROOT / "tools" / "burble", prefix / "share/burble/python/burble")
    shutil.copy(ROOT / "tools" / "__main__.py", prefix / "share/burble/python")
    (prefix / "bin").mkdir()
    (tmp_path / "link").symlink_to(shutil.copy(TOOL, prefix / "bin"))
    for decoy in ("burble.py", "numpy.py", "argparse.py"):
        (tmp_path / decoy).write_text("raise SystemExit('the current directory was searched')")
    assert "--reference FILE" in run_report("--help", tool=tmp_path / "link", cwd=tmp_path).stdout


def test_a_missing_module_is_named(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.modules['h5py'] = None\n")
    result = run_report("--help", status=2, env={"PYTHONPATH": str(tmp_path)})
    assert "lacks h5py\n" in result.stderr and "pip install" in result.stderr
