"""Snapshots as ParaView opens them: through VTK's reader of a series of CGNS files."""

import re
import shutil

import numpy as np
import pytest
from pytest import approx
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkIOCGNSReader import vtkCGNSFileSeriesReader, vtkCGNSReader

from harness import ROOT

BOX = """
&flow mach = 0.3, reynolds = 10 /
&grid kind = 'box', nodes = 9, 9, 9 /
&initial kind = 'taylor_green' /
&time dt = 0.1, steps = 6 /
&output solution_every = 2, fields = 'q_criterion' /
"""


def step_through(result):
    """The series' times, once each has been found to give its own file's velocity."""
    paths = sorted(result.directory.glob("snapshot_*.cgns"))
    reader, series = vtkCGNSReader(), vtkCGNSFileSeriesReader()
    series.SetReader(reader)
    for path in paths:
        series.AddFileName(str(path))
    series.UpdateInformation()
    reader.EnableAllCellArrays()
    times = series.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
    assert len(times) == len(paths)
    for time, path in zip(times, paths):
        series.UpdateTimeStep(time)
        zone = series.GetOutput().GetBlock(0).GetBlock(0)
        velocity = vtk_to_numpy(zone.GetCellData().GetArray("Velocity"))
        assert velocity.shape[1] == 3
        assert np.array_equal(velocity[:, 1], result.arrays(path.name)["VelocityY"].ravel("F"))
    return times


@pytest.mark.parametrize("nodes", ["9,9,9", "9,9"])
def test_a_series_has_the_right_times(burble, nodes):
    assert step_through(burble.run(BOX, settings={"grid.nodes": nodes})) == approx([0.2, 0.4, 0.6])


def test_a_resumed_run_leaves_no_snapshot_of_the_killed_one(burble, tmp_path):
    """The killed job had run three steps past its checkpoint."""
    directory = burble.run(BOX, settings={"time.steps": 3}).directory
    shutil.copy(directory / "checkpoint.cgns", tmp_path)
    burble.run(BOX, "--resume")
    shutil.copy(tmp_path / "checkpoint.cgns", directory)
    resumed = burble.run(BOX, "--resume", settings={"time.dt": 0.01, "time.steps": 5})
    assert step_through(resumed) == approx([0.2, 0.31])


def test_the_manuals_script_finds_the_vortices(burble, monkeypatch):
    """At the start, Q = -cos(z)^2 (cos 2x + cos 2y) / 2."""
    result = burble.run(BOX, settings={"grid.nodes": "25,25,25", "time.steps": 0})
    (script,) = re.findall("```python\n(.*?)```", (ROOT / "docs" / "viewing.md").read_text(), re.S)
    monkeypatch.chdir(result.directory)
    names = {}
    exec(script, names)
    surface = names["merged"].GetOutput()
    x, y, z = vtk_to_numpy(surface.GetPoints().GetData()).T
    assert len(x) > 1000 and (result.directory / "vortices.vtp").is_file()
    assert -np.cos(z) ** 2 * (np.cos(2 * x) + np.cos(2 * y)) / 2 == approx(0.2, abs=0.04)
    assert surface.GetPointData().GetArray("Velocity").GetNumberOfComponents() == 3
