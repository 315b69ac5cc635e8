"""The command line: commands, options and exit statuses."""

import re

import pytest

from small_cases import CYLINDER, WING, names_in


@pytest.mark.parametrize("ranks", [None, 2])
def test_help_version_and_keys_print_once(burble, ranks):
    assert burble.call("--help", ranks=ranks).stdout.count("Usage:") == 1
    assert re.fullmatch(r"burble \d+\.\d+\.\d+\s*", burble.call("--version", ranks=ranks).stdout)
    keys = burble.call("keys", "flow", "--markdown", ranks=ranks).stdout
    assert keys.count("| `mach` |") == 1 and "wall_spacing" not in keys


@pytest.mark.parametrize("arguments, message", [
    ([], "no case file"),
    (["missing.nml"], "missing.nml"),
    (["case.nml", "--resme"], "did you mean --resume"),
    (["case.nml", "--resume", "--overwrite"], "contradict"),
    (["case.nml", "--resume=no"], "takes no value"),
    (["case.nml", "--output"], "--output needs"),
    (["case.nml", "--output", "--resume"], "--output needs"),
    (["case.nml", "--output=a", "--output=b"], "twice"),
    (["case.nml", "--ranks", "2"], "--ranks is not an option"),
    (["case.nml", "--set", "flow.mahc=1"], "mach"),
    (["case.nml", "--set", "flow.beta=5"], "flow.beta"),
    (["case.nml", "--set", "flow.up_axis=z"], "up_axis"),
    (["case.nml", "--set", "grid.nodes=20000,20000,2000"], "memory"),
    (["chek", "case.nml"], "the commands are"),
    (["check", "case.nml", "--ranks", "0"], "--ranks must"),
    (["check", "case.nml", "--ranks", "2x"], "--ranks must"),
    (["check", "case.nml", "--set", "initial.file=gone.cgns"], "gone.cgns"),
    (["keys", "flw"], "flow"),
])
def test_bad_input_is_named_and_leaves_nothing(burble, arguments, message):
    (burble.directory / "case.nml").write_text(CYLINDER)
    assert message in burble.call(*arguments, status=2).stderr
    assert names_in(burble.directory) == {"case.nml"}


@pytest.mark.parametrize("command, ranks", [(None, None), (None, 3), ("check", 2)])
def test_a_probe_in_the_body_is_one_error(burble, command, ranks):
    case = CYLINDER + "&probe name = 'core', position = 0.1, 0 /"
    result = burble.run(case, command=command, ranks=ranks, status=2)
    assert result.stderr.count("case.nml:5: probe 'core' at (0.1, 0, 0) is outside") == 1
    assert names_in(burble.directory) == {"case.nml"}


def test_check_reports_and_writes_nothing(burble):
    report = burble.check(WING, "--ranks", 3).stdout
    for part in ["2240 cells", "33 x 15 x 6 nodes", "stretching", "skewness", "aspect ratio",
                 "block 1 jmin, range 1, 33, 1, 6", "periodic", "probe 'wake'", "3 ranks", "GB"]:
        assert part in report
    assert names_in(burble.directory) == {"case.nml"}


def test_check_plans_a_billion_cells(burble):
    box = "&flow mach = 0.3, reynolds = 100 /\n&grid kind = 'box', nodes = 257, 257, 16385 /"
    report = burble.check(box, "--ranks", 4096).stdout
    assert "1073741824 cells" in report and "4096 ranks" in report


def test_check_places_a_folded_cell(burble):
    x = [0, 1, 2, 1.5, 4, 5]
    numbers = [6, 3, *x * 3, *[y for y in range(3) for _ in x]]
    (burble.directory / "folded.p2d").write_text("1\n" + " ".join(map(str, numbers)))
    case = "&flow mach = 0.3, reynolds = 100 /\n&grid file = 'folded.p2d' /"
    assert "block 1, cell (3, 1), at (1.75, 0.5)" in burble.check(case, status=2).stderr


@pytest.mark.parametrize("ranks", [None, 2])
def test_grid_writes_only_the_grid(burble, ranks):
    result = burble.grid(WING, "--output", "new/place", ranks=ranks)
    assert names_in(result.directory) == {"grid.cgns"}
    assert result.arrays("grid.cgns")["CoordinateX"].shape == (33, 15, 6)


def test_a_run_may_use_the_grid_in_its_own_directory(burble):
    grid = burble.grid(CYLINDER).directory / "grid.cgns"
    written = grid.read_bytes()
    case = re.sub("&grid.*", "&grid file = 'case.out/grid.cgns' /", CYLINDER)
    burble.run(case)
    burble.run(case, "--overwrite")
    assert "would replace" in burble.grid(case, status=2).stderr
    assert grid.read_bytes() == written


def test_a_flat_grid_with_its_span_along_y_has_z_up(burble):
    flat = burble.run(CYLINDER, name="flat")
    x, y = (flat.arrays()[name].ravel(order="F") for name in ("CoordinateX", "CoordinateY"))
    numbers = [33, 17, 2, *x, *x, *0 * x, *0 * x + 3, *y, *y]
    (burble.directory / "upright.p3d").write_text("1\n" + "\n".join(map(str, numbers)))
    case = re.sub("&grid.*", """&grid file = 'upright.p3d' /
        &boundary block = 1, face = 'jmin', kind = 'wall' /
        &boundary block = 1, face = 'jmax', kind = 'farfield' /""", CYLINDER)
    upright = burble.run(case)
    assert "up_axis = 'z'" in upright.stdout
    for column, same in [("cl", "cl"), ("cd", "cd"), ("cm", "cm"), ("cz", "cy")]:
        assert upright.history[column] == pytest.approx(flat.history[same], abs=1e-3)
    assert "span" in burble.check(case, "--set", "flow.up_axis=y", status=2).stderr
    assert "3D" in burble.check(case, "--set", "flow.beta=5", status=2).stderr


@pytest.mark.parametrize("file, ranks", [("solution.cgns", None), ("checkpoint.cgns", 2)])
def test_one_file_may_give_the_grid_and_the_initial_field(burble, file, ranks):
    first = burble.run(CYLINDER, name="first")
    case = re.sub("&grid.*", f"&grid file = 'first.out/{file}' /", CYLINDER)
    second = burble.run(case + f"&initial file = 'first.out/{file}' /", ranks=ranks,
                        settings={"time.steps": 0})
    assert second.stderr == ""
    for name in ["CoordinateX", "Density"]:
        assert (second.arrays()[name] == first.arrays()[name]).all(), name


def test_a_3d_grid_periodic_along_y_asks_for_its_up_axis(burble):
    nodes = [(i, j, k) for k in range(4) for j in range(4) for i in range(4)]
    numbers = [4, 4, 4, *[node[axis] for axis in range(3) for node in nodes]]
    (burble.directory / "cube.p3d").write_text("1\n" + " ".join(map(str, numbers)))
    kinds = {"imin": "inflow", "imax": "outflow", "jmin": "periodic", "jmax": "periodic",
             "kmin": "wall", "kmax": "farfield"}
    case = "&flow mach = 0.3, reynolds = 100 /\n&grid file = 'cube.p3d' /\n" + "".join(
        f"&boundary face = '{face}', kind = '{kind}' /\n" for face, kind in kinds.items())
    assert "give flow.up_axis" in burble.check(case).stderr
    assert "up_axis" not in burble.check(case, "--set", "flow.up_axis=z").stderr
