"""burble.load and burble.run, and the page of the manual that shows them."""

import re

import numpy as np
import pytest
import xarray as xr
from pytest import approx

import burble as package
from burble import errors
from harness import EXECUTABLE, ROOT, mpi_environment
from small_cases import CUT_SHORT, CYLINDER, STEADY, WING

PLANE = """&sample name = 'sheet', kind = 'plane', from = 2, -1, 0.5, to = 4, -1, 0.5,
                   across = 2, 2, 0.5, points = 5, 4 /
           &sample name = 'a line', from = 2, -1, 0.5, to = 2, 2, 0.5, points = 4 /"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, value in dict(mpi_environment(), BURBLE=str(EXECUTABLE), MPLBACKEND="agg").items():
        monkeypatch.setenv(name, value)
    (tmp_path / "cylinder.nml").write_text(CYLINDER)
    (tmp_path / "steady.nml").write_text(STEADY)
    return tmp_path


@pytest.fixture(scope="module")
def wing(module_burble):
    return module_burble.run(WING + PLANE, settings={"output.solution_every": 4})


def test_the_manuals_page_draws_a_polar_and_a_wake(folder):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    case, code = re.findall(r"```\w+\n(.*?)```", page, re.DOTALL)
    (folder / "foil.nml").write_text(case)
    names = {}
    exec(code, names)
    polar, wake = names["polar"], names["runs"][0].samples["wake"]
    assert list(polar.cl) == approx(2 * np.pi * np.radians([0, 4, 8]), rel=0.06, abs=1e-3)
    assert wake.y[wake.u.idxmin()] == approx(0, abs=0.003) and 0.5 < wake.u.min() < 0.95
    assert (folder / "polar.png").stat().st_size > 10000


def test_tables_have_the_files_values_under_their_labels(wing):
    run = package.load(wing.directory)
    assert (run.status, run.summary) == ("finished", wing.summary)
    assert run.history.cd[3] == wing.history["cd"][2] and list(run.probes.index) == [*range(1, 9)]
    assert list(run.surface.cp_rms) == list(wing.surface["cp_rms"]) and run.spectra.empty
    assert run.surface.i.dtype.kind == "i" and list(run.samples) == ["sheet", "a line"]
    sheet = run.samples["sheet"]
    assert sheet.u.shape == (5, 4) and float(sheet.x.sel(distance=1.5)[2]) == 3.5
    assert list(sheet.uv.sel(distance=0)) == approx(list(run.samples["a line"].uv))


def test_a_field_is_read_only_as_far_as_it_is_used(wing, monkeypatch):
    from burble.reader.datasets import StoredArray

    sizes, read = [], StoredArray.read
    monkeypatch.setattr(StoredArray, "read",
                        lambda *arguments: sizes.append(read(*arguments).size) or read(*arguments))
    run, stored = package.load(wing.directory), wing.arrays()
    (block,) = run.fields.values()
    assert block.Pressure.dims == ("i", "j", "k") and block.step == 8 and sizes == []
    assert np.array_equal(block.Pressure.isel(k=2), stored["Pressure"][:, :, 2])
    assert sizes == [32 * 14]
    assert float(block.y[3, 4, 1]) == approx(stored["CoordinateY"][3:5, 4:6, 1:3].mean())
    assert np.array_equal(block.x[::-3, [5, 2], 1:], block.x.values[::-3, [5, 2], 1:])
    points = block.Density.isel(i=xr.DataArray([9, 1]), j=xr.DataArray([0, 7]))
    assert np.array_equal(points, stored["Density"][[9, 1], [0, 7]])
    assert list(run.snapshots) == [4, 8] and run.snapshots[4][next(iter(run.fields))].step == 4


def test_overrides_take_pythons_values(folder):
    run = package.run(folder / "cylinder.nml", {
        "grid.nodes": np.array([17, 9]), "scheme.low_mach": False, "flow.alpha": np.float64(2.5),
        "case.title": "it's one, or two"}, ranks=2)
    (block,) = run.fields.values()
    assert run.directory == folder / "cylinder.out" and block.Density.shape == (16, 8)
    assert (run.summary["ranks"], run.summary["title"]) == (2, "it's one, or two")
    assert run.case.number("flow.alpha") == 2.5 and run.case.word("scheme.low_mach") == ".false."


def test_results_that_have_been_replaced_are_not_read():
    first = package.run("cylinder.nml")
    (block,) = first.fields.values()
    with pytest.raises(errors.InputError, match="already holds a run"):
        package.run("cylinder.nml", {"flow.alpha": 0})
    package.run("cylinder.nml", {"flow.alpha": 0}, overwrite=True)
    for read in (lambda: first.surface, lambda: block.Density.values):
        with pytest.raises(errors.InputError, match="since it was"):
            read()


@pytest.mark.parametrize("settings, kind, words", [
    ({"flow.mahc": 1}, errors.InputError, "mach"),
    ({"time.wall_minutes": 1e-9}, errors.StoppedError, "resume=True")])
def test_a_run_that_does_not_finish_raises(settings, kind, words):
    with pytest.raises(kind, match=words):
        package.run("cylinder.nml", settings)


def test_a_runs_warnings_are_pythons():
    with pytest.warns(errors.RunWarning, match="converged"):
        package.run("steady.nml", CUT_SHORT)
