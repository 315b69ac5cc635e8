"""On a file system that fails, a run goes on or stops with the cause, and harms no earlier file."""

import errno
import re
import shutil

import pytest

from harness import preloading
from small_cases import CYLINDER, assert_same_run, names_in

CASE = CYLINDER + "&output solution_every = 1, checkpoint_every = 1 /"
ENOTSUPP = 524  # the kernel's own code, which Cray's DVS lets through


def fault(name, path, at=0):
    return preloading("file_faults", FAULT=name, FAULT_PATH=path, FAULT_AT=at)


def run_to(burble, step, **how):
    return burble.run(CASE, "--resume", settings={"time.steps": step}, **how)


def contents(directory, pattern="*"):
    return {path.name: path.read_bytes() for path in directory.glob(pattern)}


@pytest.fixture(scope="module")
def two_steps(module_burble):
    return run_to(module_burble, 2).directory


@pytest.fixture
def directory(burble, two_steps):
    """Holds a run of two steps."""
    return shutil.copytree(two_steps, burble.directory / "case.out")


@pytest.mark.parametrize("code, ranks", [(errno.ENOLCK, None), (ENOTSUPP, 2), (errno.ENOSYS, 3)])
def test_a_run_needs_no_lock_fallocate_or_sync(burble, code, ranks):
    how = {"prefix": fault("unsupported", burble.directory, code), "ranks": ranks}
    first = run_to(burble, 1, **how)
    assert "cannot be locked" in first.output
    assert "previous checkpoint" not in run_to(burble, 2, **how).output
    assert list(first.history["step"]) == [1, 2]
    solution = first.directory / "solution.cgns"
    burble.run("&flow mach = 0.3, reynolds = 100 / &time dt = 0.1, steps = 1 /"
               f"&grid file = '{solution}' / &initial kind = 'file', file = '{solution}' /",
               name="next", **how)


@pytest.mark.parametrize("ranks", [None, 2])
def test_short_and_interrupted_calls_change_nothing(burble, ranks):
    run_to(burble, 1, prefix=fault("short", "case.out"), ranks=ranks)
    broken = run_to(burble, 2, prefix=fault("short", "case.out"), ranks=ranks)
    assert_same_run(broken, run_to(burble, 2, ranks=ranks, name="sound"))


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_full_disk_at_each_call_of_a_checkpoint(burble, directory, two_steps, ranks):
    before, calls = contents(two_steps, "*.cgns"), []
    while True:
        shutil.copytree(two_steps, directory, dirs_exist_ok=True)
        full = fault("full", "checkpoint.cgns", len(calls) + 1)
        result = run_to(burble, 3, prefix=full, ranks=ranks, status=None)
        call = re.search(r"\[full at (\w+)]", result.stderr)
        if not call:
            break
        calls.append(call[1])
        assert result.status == 4 and result.stderr.count("error: ") == 1
        assert re.search("cannot write .*checkpoint.*: No space left on device", result.stderr)
        assert not list(directory.glob("*.tmp"))
        after = contents(directory, "*.cgns")
        if calls.count("rename") < 2:
            assert before.items() <= after.items()
        else:
            assert after["checkpoint.previous.cgns"] == before["checkpoint.cgns"]
            assert list(run_to(burble, 3).history["step"]) == [1, 2, 3]
    assert result.status == 0 and set(calls) == {"open", "write", "sync", "close", "rename"}


@pytest.mark.parametrize("name, place, ranks", [
    ("checkpoint.cgns", "superblock", None), ("checkpoint.cgns", "array", 3),
    ("solution.cgns", "array", None), ("solution.cgns", "tree", 2), ("surface.cgns", "tree", None),
    ("snapshot_000003.cgns", "array", 2), ("surface.csv", "array", None),
    ("summary.json", "superblock", None)])
def test_a_file_that_does_not_read_back_is_not_renamed(burble, directory, name, place, ranks):
    before = contents(directory, name)
    offset = {"superblock": 20, "array": 1000}.get(place) or len(before[name]) - 1000
    result = run_to(burble, 3, prefix=fault("garbled", name, offset), ranks=ranks, status=4)
    assert re.search(f"cannot write .*{name}: reading it back: .* not what was written",
                     result.stderr)
    assert contents(directory, name) == before and f"{name}.tmp" not in names_in(directory)
