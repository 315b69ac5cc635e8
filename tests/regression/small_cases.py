"""Cases that take milliseconds a step, and what it means for two runs to be the same."""

import numpy as np

CYLINDER = """
&flow mach = 0.3, reynolds = 100, alpha = 10 /
&grid kind = 'cylinder', nodes = 33, 17, wall_spacing = 0.02, outer_radius = 10 /
&time dt = 0.1, steps = 6 /
"""

# Everything that a checkpoint has to carry: a model, a disturbance, statistics and a probe.
WING = """
&flow mach = 0.3, reynolds = 1e4, alpha = 20 /
&grid naca = '0012', nodes = 33, 15, 6, wall_spacing = 2e-3, outer_radius = 10 /
&turbulence model = 'sa', hybrid = 'ddes' /
&time dt = 0.02, steps = 8, subiterations = 4 /
&output average_from = 0.06 /
&probe name = 'wake', position = 1.3, 0.2, 0.5 /
"""

STEADY = """
&flow mach = 0.3, reynolds = 20 /
&grid kind = 'cylinder', nodes = 33, 17, wall_spacing = 0.02, outer_radius = 10 /
&time method = 'steady' /
"""

# Too little for any solver: a steady run ends before it has converged.
CUT_SHORT = {"time.steps": 2, "time.subiterations": 1, "time.residual_drop": 12}
# One sub-iteration reports the residual of the field that it started from.
ONE_RESIDUAL = {"time.steps": 1, "time.subiterations": 1}
ENDLESS = {"time.steps": 10**9}


def peak_residual(run):
    """What a steady run's drop is measured from."""
    return run.history["residual"][-1] * 10 ** run.history["residual_drop"][-1]


def steps_logged(directory):
    try:
        return (directory / "history.csv").read_bytes().count(b"\n") - 1
    except FileNotFoundError:
        return 0


def names_in(directory):
    return {path.name for path in directory.iterdir()}


def state_of(directory):
    """Changes if any file is written, even with the same bytes."""
    return {path.name: (path.read_bytes(), path.stat().st_mtime_ns)
            for path in directory.iterdir() if path.is_file()}


def assert_same_fields(one, other, file="solution.cgns"):
    arrays, others = one.arrays(file), other.arrays(file)
    assert arrays.keys() == others.keys()
    assert [name for name in arrays if not np.array_equal(arrays[name], others[name])] == []


def assert_same_run(one, other):
    """Bit for bit, in everything but timing and the spare checkpoint that a pause leaves."""
    assert names_in(one.directory) ^ names_in(other.directory) <= {"checkpoint.previous.cgns"}
    for table in one.directory.glob("*.csv"):
        assert table.read_bytes() == (other.directory / table.name).read_bytes(), table.name
    for field in [one.directory / "solution.cgns", *one.directory.glob("snapshot_*")]:
        assert_same_fields(one, other, field.name)
    measured = {"timing": None, "memory": None}
    assert {**one.summary, **measured} == {**other.summary, **measured}
