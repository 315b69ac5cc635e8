"""&sample: lines, planes, cuts of the walls and sections."""

import numpy as np
import pytest
from pytest import approx

from harness import read_csv
from small_cases import CYLINDER, ENDLESS, WING, steps_logged

pytestmark = pytest.mark.solver

CHANNEL = """
&flow mach = 0.05, reynolds = 20, viscosity = 'constant', hold_mass_flow = .true. /
&grid kind = 'channel', nodes = 5, 17, size = 1, 2, wall_spacing = 0.08 /
&sample name = 'across', from = 0.1, 0, to = 0.9, 2, points = 201 /
"""
TAYLOR_GREEN = """
&flow mach = 0.1, reynolds = 100 /
&grid kind = 'box', nodes = 17, 17, 17, size = 3*6.283185307179586 /
&initial kind = 'taylor_green' /
&time dt = 0.1, steps = 0 /
&sample name = 'slant', kind = 'plane', from = 0, 0, 0, to = 6, 0.2, 1, across = 0.2, 6, 5,
        points = 41, 31 /
"""
SAMPLES = """
&sample name = 'x1.3', from = 1.3, -1, 0.3, to = 1.3, 1, 0.3, points = 21 /
&sample name = 'mean', from = 0.5, -1, to = 0.5, 1, points = 41, span_average = .true. /
&sample name = 'sheet', kind = 'plane', from = -0.5, -1, 0.4, to = 2, -1, 0.4,
        across = -0.5, 1, 0.6, points = 9, 7 /
&sample name = 'skin', kind = 'wall', span_average = .true. /
&sample name = 'cut', kind = 'section', position = 0, 0, 0.35 /
"""
NAMES = ["x1.3", "mean", "sheet", "skin", "cut"]


def sample(result, name):
    return read_csv(result.directory / "samples" / f"{name}.csv")


def sample_files(result):
    return {path.name: path.read_bytes() for path in (result.directory / "samples").iterdir()}


@pytest.fixture(scope="module")
def wing(module_burble):
    """With a line through the centres of a row of cells along the span, one of which is probed."""
    field = module_burble.run(WING, name="grid", settings={"time.steps": 0}).arrays()
    x, y = (field["Coordinate" + axis][2:4, 6:8, 0].mean() for axis in "XY")
    more = f"""
    &sample name = 'row', from = {x!r}, {y!r}, 0.1, to = {x!r}, {y!r}, 0.9, points = 5 /
    &sample name = 'pooled', from = {x!r}, {y!r}, to = 2, 2, span_average = .true. /
    """
    return module_burble.run(WING + SAMPLES + more, settings={"initial.disturbance": 0.1})


def test_a_line_across_a_laminar_channel_is_poiseuilles_to_second_order(burble):
    errors = []
    for cells in (16, 32, 64):
        line = sample(burble.run(CHANNEL, "--overwrite", settings={
            "grid.nodes": f"5,{cells + 1}", "grid.wall_spacing": 1.28 / cells}), "across")
        assert line["y"] == approx(np.linspace(0, 2, 201)) and line["distance"][0] == 0
        assert line["u"][[0, -1]] == approx([0, 0], abs=1e-12)
        errors.append(np.abs(line["u"] - 1.5 * line["y"] * (2 - line["y"])).max())
    assert errors[-1] < 1e-3 and np.all(np.log2(np.divide(errors[:-1], errors[1:])) > 1.8), errors


def test_a_slanted_plane_has_the_taylor_green_field_to_second_order(burble):
    errors = []
    for nodes in (17, 33):
        plane = sample(burble.run(TAYLOR_GREEN, "--overwrite",
                                  settings={"grid.nodes": f"3*{nodes}"}), "slant")
        x, y, z = (plane[axis] for axis in "xyz")
        errors.append(max(np.abs(plane["u"] - np.sin(x) * np.cos(y) * np.cos(z)).max(),
                          np.abs(plane["v"] + np.cos(x) * np.sin(y) * np.cos(z)).max()))
    # Linear interpolation errs by h^2 / 8 of the curvature along each of three axes.
    assert errors[0] < 3 * (np.pi / 8) ** 2 / 8 * 1.05 and errors[0] / errors[1] > 3.5, errors


def test_at_a_cells_centre_a_sample_has_the_cells_values_and_statistics(wing):
    row, field = sample(wing, "row"), wing.arrays()
    names = {"u": "VelocityX", "w": "VelocityZ", "density": "Density", "v_mean": "MeanVelocityY",
             "pressure_rms": "RmsPressure", "density_rms": "RmsDensity",
             **{pair: f"ReynoldsStress{pair.upper()}" for pair in "uu vv ww uv uw vw".split()}}
    for column, array in names.items():
        assert field[array][2, 6].any() and row[column] == approx(field[array][2, 6], rel=1e-6)


def test_a_span_average_has_the_stresses_about_the_mean_over_time_and_span(wing):
    row, pooled = sample(wing, "row"), sample(wing, "pooled")
    assert pooled["z"][0] == approx(0.5) and pooled["u"][0] == approx(row["u"].mean())
    product = (row["uv"] + row["u_mean"] * row["v_mean"]).mean()
    assert pooled["uv"][0] == approx(product - row["u_mean"].mean() * row["v_mean"].mean())

    skin, surface = sample(wing, "skin"), wing.surface
    for at in range(0, 32, 5):
        rows = np.hypot(surface["x"] - skin["x"][at], surface["y"] - skin["y"][at]) < 1e-9
        mean, rms = surface["cp_mean"][rows], surface["cp_rms"][rows]
        assert rows.sum() == 5 and skin["cp_mean"][at] == approx(mean.mean())
        assert skin["cp_rms"][at] == approx(np.sqrt((rms ** 2).mean() + mean.var()))


def test_a_cut_runs_round_the_wall_and_is_linear_between_the_faces(wing):
    cut, surface = sample(wing, "cut"), wing.surface
    assert cut["z"] == approx(0.35) and set(cut["curve"]) == {1}
    assert np.all(np.diff(cut["x_over_c"][:16]) < 0) and np.all(np.diff(cut["x_over_c"][16:]) > 0)
    assert np.all(cut["y"][:16] < 0) and cut["distance"][-1] == approx(2.04, abs=0.03)
    for at in range(32):
        rows = np.hypot(surface["x"] - cut["x"][at], surface["y"] - cut["y"][at]) < 1e-9
        assert cut["cp"][at] == approx(np.interp(0.35, surface["z"][rows], surface["cp"][rows]))


def test_the_section_of_a_2d_body_has_the_bodys_coefficients(burble):
    summary = burble.run(WING + "&sample name = 'all', kind = 'section' /", settings={
        "grid.nodes": "33,15", "turbulence.hybrid": "none", "probe.position": "2,0"}).summary
    section = summary["samples"]["all"]
    assert section["chord"] == approx(1)
    for force in ("cl", "cd", "cm"):
        for statistic in ("last", "mean"):  # but for the viscous stress normal to the wall
            assert section["forces"][force][statistic] == approx(
                summary["forces"][force][statistic], rel=1e-3)


def test_points_outside_the_grid_keep_their_rows_and_are_counted(wing):
    line = sample(wing, "mean")
    is_in_body = np.abs(line["y"]) < 0.0529  # the half thickness at mid-chord
    assert list(np.isnan(line["u"])) == list(np.isnan(line["uv"])) == list(is_in_body)
    assert wing.summary["samples"]["mean"] == {"points": 41, "outside": 3, "averaged_from": 0.06}
    assert "sample 'mean': 3 of its 41 points are outside" in wing.stdout
    assert wing.summary["samples"]["x1.3"]["outside"] == 0


def test_a_point_on_a_moving_wall_has_the_walls_velocity(burble):
    result = burble.run(CYLINDER + """
        &motion kind = 'sine', plunge = 0.1, reduced_frequency = 0.5 /
        &sample name = 'out', from = 0.5, 0, to = 2, 0 /""", settings={"flow.alpha": 0})
    line = sample(result, "out")
    assert (line["u"][0], line["v"][0]) == approx((0, 0.1 * np.cos(0.6)), abs=1e-9)


def test_points_on_open_boundaries_have_the_values_given_there(burble):
    line = sample(burble.run(CHANNEL.replace(", hold_mass_flow = .true.", "") + """
        &boundary face = 'imin', kind = 'velocity' /
        &boundary face = 'imax', kind = 'outflow' /""", settings={
            "sample.from": "0,1", "sample.to": "1,1"}), "across")
    assert line["u"][0] == approx(1) and line["u"][25] > 1.001
    assert line["cp"][-1] == approx(0, abs=1e-9) and line["cp"][-26] > 0.01


def test_they_are_the_same_on_any_number_of_ranks(burble):
    settings = {"time.method": "explicit", "time.dt": 1e-4, "time.steps": 3,
                "output.average_from": 0, "initial.disturbance": 0.1}
    case = WING.replace(", subiterations = 4", "") + SAMPLES
    one, three = (burble.run(case, "--output", f"on{ranks}", settings=settings, ranks=ranks)
                  for ranks in (None, 3))
    for name in NAMES:
        expected = sample(one, name)
        for column, values in sample(three, name).items():
            assert values == approx(expected[column], rel=1e-6, abs=1e-9, nan_ok=True), column


def test_they_are_bit_identical_after_a_kill(burble):
    job = burble.start(WING + SAMPLES, settings={**ENDLESS, "output.checkpoint_every": 5})
    job.wait_until(lambda: steps_logged(job.directory) > 6)
    job.kill()
    end = {"time.steps": steps_logged(job.directory) + 2}
    resumed = burble.run(WING + SAMPLES, "--resume", settings=end)
    whole = burble.run(WING + SAMPLES, "--output", "whole", settings=end)
    assert "resuming" in resumed.stdout and len(sample_files(whole)) == len(NAMES)
    assert sample_files(resumed) == sample_files(whole)


def test_a_sample_that_is_moved_on_a_resume_starts_its_statistics_again(burble):
    burble.run(WING + SAMPLES)
    result = burble.run(WING + SAMPLES, "--resume",
                        settings={"time.steps": 9, "sample.1.to": "1.4,1,0.3"})
    assert result.stdout.count("its statistics start now") == 1
    assert result.summary["samples"]["x1.3"]["averaged_from"] == approx(0.18)
    assert result.summary["samples"]["sheet"]["averaged_from"] == approx(0.06)
    assert sample(result, "x1.3")["u_mean"] == approx(sample(result, "x1.3")["u"])
    result = burble.run(WING + SAMPLES, "--resume", settings={"time.steps": 11, "flow.alpha": 10})
    assert result.summary["samples"]["sheet"]["averaged_from"] == approx(
        result.summary["averaging"]["fields_from"]) != 0.06


def test_a_sample_can_be_added_to_a_finished_run(burble):
    line = "&sample name = 'wake', from = 2, -1, to = 2, 1 /"
    expected = sample_files(burble.run(CYLINDER + line, "--output", "whole"))
    burble.run(CYLINDER)
    assert sample_files(burble.run(CYLINDER + line, "--resume")) == expected
    assert "already finished" in burble.run(CYLINDER + line, "--resume").stdout
    moved = burble.run(CYLINDER + line, "--resume", settings={"sample.to": "2,3"})
    assert sample(moved, "wake")["y"][-1] == 3


def test_a_new_run_clears_the_old_samples_and_nothing_else(burble):
    first = burble.run(WING + SAMPLES, settings={"time.steps": 0})
    (first.directory / "samples" / "measured.csv").write_text("x,y,z,u\n")
    assert list(sample_files(burble.run(CYLINDER, "--overwrite"))) == ["measured.csv"]


@pytest.mark.parametrize("keys, words", [
    ("from = 20, 0, to = 30, 0", "is wholly outside the grid"),
    ("from = 2, 0, to = 2, 0", "has no length"),
    ("from = 2, 0, 0, to = 2, 0, 1", "runs along z"),
    ("kind = 'plane', from = 2, 0, to = 3, 0, across = 4, 0", "has no area"),
    ("kind = 'plane', from = 2, 0, to = 3, 0, across = 2, 1, points = 9999", "lower sample.points"),
    ("kind = 'wall', position = 3, 0, normal = 1, 0", "the walls reach from -0.5 to 0.5"),
    ("kind = 'wall', patch = 'flap'", "no wall is so named")])
def test_a_sample_that_cannot_be_taken_is_refused(burble, keys, words):
    message = burble.check(f"{CYLINDER}&sample name = 's', {keys} /", status=2).stderr
    assert "case.nml:5: sample 's' " in message and words in message
