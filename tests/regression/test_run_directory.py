"""Nothing in the output directory is lost: to another job, a slip, or a failure."""

import shutil

import pytest

from small_cases import CYLINDER, ENDLESS, WING, names_in, state_of, steps_logged


def test_an_existing_run_is_refused(burble):
    before = state_of(burble.run(CYLINDER).directory)
    result = burble.run(CYLINDER, status=2)
    assert "--resume" in result.stderr and "--overwrite" in result.stderr
    assert state_of(result.directory) == before


def test_overwrite_removes_only_what_burble_wrote(burble):
    fresh = names_in(burble.run(CYLINDER, name="fresh").directory)
    every = {"output.solution_every": 2, "output.checkpoint_every": 2}
    directory = burble.run(WING, settings=every).directory
    own = {"notes.txt", "snapshot_best.cgns", "snapshot_1.cgns", "history.csv.bak", "my.tmp"}
    for name in own | {"snapshot_000010.cgns.tmp"}:
        (directory / name).write_text("mine")
    burble.run(CYLINDER, "--overwrite")
    assert names_in(directory) == fresh | own


@pytest.mark.parametrize("addition, message", [
    ("&probe position = 99, 0 /", "outside"),
    ("&initial file = 'missing.cgns' /", "missing.cgns"),
    ("&initial file = 'case.out/solution.cgns' /", "would replace"),
    ("&initial file = 'link.cgns' /", "would replace"),
])
def test_overwrite_removes_nothing_if_the_input_is_bad_or_at_risk(burble, addition, message):
    directory = burble.run(CYLINDER).directory
    (burble.directory / "link.cgns").symlink_to(directory / "checkpoint.cgns")
    before = state_of(directory)
    assert message in burble.run(CYLINDER + addition, "--overwrite", status=2).stderr
    assert state_of(directory) == before


def test_the_users_own_case_nml_is_never_replaced(burble):
    burble.run(CYLINDER, "--output", ".")
    burble.run(CYLINDER, "--output", ".", "--overwrite", name="other")
    assert (burble.directory / "case.nml").read_text() == CYLINDER
    assert "gamma" in (burble.directory / "case.as_run.nml").read_text()


def test_a_run_can_go_on_from_its_resolved_case(burble):
    case = burble.run(CYLINDER).directory / "case.nml"
    text = case.read_text()
    for flag in ["--resume", "--overwrite"]:
        result = burble.run(case, "--output", "case.out", flag, settings={"time.steps": 7})
        assert result.summary["step"] == 7 and case.read_text() == text


def test_one_job_writes_at_a_time_and_a_killed_one_leaves_no_lock(burble):
    job = burble.start(CYLINDER, settings=ENDLESS)
    job.wait_until(lambda: steps_logged(job.directory) > 0)
    assert "another job" in burble.run(CYLINDER, "--overwrite", status=2).stderr
    job.kill()
    result = burble.run(CYLINDER, "--resume")
    assert "starts afresh" in result.stdout and len(result.history["step"]) == 6


@pytest.mark.parametrize("output", ["case.nml", "case.nml/below"])
def test_a_directory_that_cannot_be_made(burble, output):
    assert output in burble.run(CYLINDER, "--output", output, status=4).stderr


@pytest.mark.parametrize("name, ranks", [
    ("history.csv", 2), ("checkpoint.cgns", 2), ("surface.csv", 2), ("summary.json", 2),
    ("case.nml", None), ("solution.cgns", None), ("surface.cgns", None),
])
def test_a_failed_write_ends_all_ranks_and_harms_nothing(burble, name, ranks):
    directory = burble.run(CYLINDER).directory
    before = (directory / name).read_bytes()
    (directory / f"{name}.tmp").mkdir()
    more = {"time.steps": 8}
    result = burble.run(CYLINDER, "--resume", settings=more, ranks=ranks, status=4)
    assert result.stderr.count("error: ") == 1 and name in result.stderr
    assert (directory / name).read_bytes() == before
    (directory / f"{name}.tmp").rmdir()
    assert burble.run(CYLINDER, "--resume", settings=more).summary["step"] == 8


@pytest.mark.skipif(not shutil.which("prlimit"), reason="needs prlimit")
def test_a_history_that_cannot_grow_ends_the_run(burble):
    checkpoint = burble.run(CYLINDER).directory / "checkpoint.cgns"
    before = checkpoint.read_bytes()
    result = burble.run(CYLINDER, "--resume", settings=ENDLESS, prefix=["prlimit", "--fsize=8000"],
                        status=4)
    assert "history.csv" in result.stderr and checkpoint.read_bytes() == before
    assert len(burble.run(CYLINDER, "--resume", settings={"time.steps": 7}).history["step"]) == 7


@pytest.mark.parametrize("ranks", [None, 2])
def test_divergence_leaves_a_dump_and_the_checkpoint(burble, ranks):
    checkpoint = burble.run(CYLINDER).directory / "checkpoint.cgns"
    before = checkpoint.read_bytes()
    hopeless = CYLINDER + """
        &boundary name = 'upstream', kind = 'inflow', total_pressure = 1e6,
                  total_temperature = 0.001 /
        &boundary name = 'downstream', kind = 'outflow', pressure = 1e-6 /"""
    result = burble.run(hopeless, "--resume", ranks=ranks, status=3,
                        settings={"time.dt": 1e6, "time.steps": 300})
    assert result.stderr.count("error: ") == 1 and "block 1" in result.stderr
    assert result.summary["status"] == "diverged" and "block 1" in result.summary["reason"]
    assert "Pressure" in result.arrays("diverged.cgns")
    assert checkpoint.read_bytes() == before
    assert burble.run(CYLINDER, "--resume", settings={"time.steps": 7}).summary["step"] == 7
