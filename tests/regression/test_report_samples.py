"""The report's samples, patches and phase loops, and its rounding of the Strouhal number."""

from types import SimpleNamespace

import numpy as np
import pytest

from burble.errors import InputError
from burble.report import forces
from burble.report.chart import pens_of
from burble.report.page import charts_of
from burble.report.references import Reference, overlay
from burble.report.run import read_runs
from burble.report.walls import Line
from harness import read_csv
from report_pages import open_page, run_report
from small_cases import CYLINDER

CASE = """
&flow speed = 100, length_unit = 1.5e-5 /
&grid kind = 'cylinder', nodes = 33, 17, wall_spacing = 0.02, outer_radius = 10 /
&boundary face = 'jmin', range = 1, 17, kind = 'wall', label = 'hot', wall_temperature = 1.1 /
&motion kind = 'sine', plunge = 0.05, reduced_frequency = 3.141592653589793 /
&time dt = 0.1, steps = 30 /
&output average_from = 1.05 /
&sample name = 'x1', from = 1, -2, to = 1, 2 /
&sample name = 'x1.5', from = 1.5, -2, to = 1.5, 2 /
&sample name = 'axis', from = 0.5, 0, to = 4, 0 /
&sample name = 'skin', kind = 'wall' /
&sample name = 'near', kind = 'plane', from = -1, -1, to = 3, -1, across = -1, 1, points = 21 /
"""


@pytest.fixture(scope="module")
def result(module_burble):
    return module_burble.run(CASE)


def all_charts(result):
    sections = charts_of(pens_of(read_runs([result.directory])))
    return [chart for each in sections.values() for chart in each]


def charts_with(result, path, text):
    """By its key, the measured values on each chart that takes the table."""
    path.write_text(text)
    charts = all_charts(result)
    overlay(Reference(path).read(), charts, [0])
    return {chart.key: list(curve.y) for chart in charts for curve in chart.curves
            if curve.is_reference}


def test_the_page_has_the_samples_the_patches_and_the_loops(result, tmp_path):
    run_report(result.directory, "--output", tmp_path / "report.html")
    page = open_page(tmp_path / "report.html", tmp_path)
    assert {"sample-1-velocity", "sample-3-stresses", "sample-4-heat", "plane-1-u",
            "patches-cd"} <= page["figures"].keys()
    assert "mean of 2 cycles, with its 95 % interval" in page["figures"]["plunge-cl"]["labels"]
    numbers, summary = {key: value for key, value, _ in page["numbers"]}, result.summary
    hot = summary["patches"]["hot"]
    assert numbers["patches.hot.forces.cd.mean"] == hot["forces"]["cd"]["mean"]
    assert numbers["patches.hot.heat_flow_statistics.ci95"] == hot["heat_flow_statistics"]["ci95"]
    assert numbers["si.drag"] == summary["si"]["drag"] and "(2 cycles)" in page["top"]


def test_the_curves_are_the_files_means(result):
    charts = {chart.key: chart for chart in all_charts(result)}
    line, phases = (read_csv(result.directory / name) for name in ("samples/x1.csv", "phase.csv"))
    u, v = charts["sample-1-velocity"].curves
    assert list(u.x) == list(line["y"]) and list(v.y) == list(line["v_mean"])
    assert list(charts["plunge-cl"].curves[-1].error[:-1]) == list(phases["cl_ci95"])


@pytest.mark.parametrize("name, text, expected", [
    ("piv.csv", "y,u\n0,0.5\n", {"sample-1-velocity": [0.5], "sample-2-velocity": [0.5]}),
    ("piv_x1.csv", "y,u_mean\n0,0.5\n", {"sample-1-velocity": [0.5]}),
    ("piv_x1.5.csv", "y,u'v'\n0,0.1\n", {"sample-2-stresses": [0.1]}),
    ("piv.csv", "x,y,u\n1,1,0.3\n1.5,1,0.4\n3,0,0.9\n",
     {"sample-1-velocity": [0.3], "sample-2-velocity": [0.4], "sample-3-velocity": [0.9]}),
    ("taps.csv", "x,cp\n0.2,-1\n", {"sample-4-cp": [-1]}),
    ("axis.csv", "x,cp\n2,-1\n", {"sample-3-cp": [-1]})])
def test_measured_data_go_to_the_sample_that_they_name_or_lie_on(result, tmp_path, name, text,
                                                                 expected):
    assert charts_with(result, tmp_path / name, text) == expected


def test_measured_data_that_lie_on_no_sample_are_refused(result, tmp_path):
    with pytest.raises(InputError, match="no row at their place"):
        charts_with(result, tmp_path / "piv.csv", "x,y,u\n7,1,0.3\n")


@pytest.mark.parametrize("duration, text", [(20, "0.16"), (100, "0.164"), (2000, "0.1643")])
def test_the_strouhal_number_has_the_digits_of_its_window(monkeypatch, duration, text):
    monkeypatch.setattr(forces, "strouhal", lambda run: 0.164321)
    monkeypatch.setattr(forces, "averaged", lambda run, force: SimpleNamespace(duration=duration))
    run = SimpleNamespace(case=SimpleNamespace(length=1))
    assert format(0.164321, forces.strouhal_format(run)) == text


def test_the_sides_of_a_duct_are_not_one_wall_but_those_of_a_wedge_are():
    x = np.arange(0.5, 5)
    assert not Line(x + 0j, {}).leads_to(Line(x[::-1] + 1j, {}))
    assert Line(x - 0.1j * (5 - x), {}).leads_to(Line((x + 0.1j * (5 - x))[::-1], {}))


def test_the_window_leaves_out_the_steps_before_a_resume_at_another_angle(burble):
    burble.run(CYLINDER, settings={"output.average_from": 0.2})
    result = burble.run(CYLINDER, "--resume", settings={
        "output.average_from": 0.2, "flow.alpha": 0, "time.steps": 10})
    window = forces.averaged(read_runs([result.directory])[0], "cd")
    assert window.values.size == 4
    assert window.mean == pytest.approx(result.summary["forces"]["cd"]["mean"])
