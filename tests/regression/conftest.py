"""The fixtures of the regression tests. harness.py describes what they return."""

import os
from contextlib import closing
from pathlib import Path

import pytest

from harness import ROOT, Burble, Shell
from regression_values import Recorder, RegressionValues, name_of


@pytest.fixture
def burble(tmp_path):
    """The executable, in the test's tmp_path."""
    with closing(Burble(tmp_path)) as runner:
        yield runner


@pytest.fixture(scope="module")
def module_burble(tmp_path_factory):
    """The same, for a run that several tests of one file examine."""
    with closing(Burble(tmp_path_factory.mktemp("module"))) as runner:
        yield runner


@pytest.fixture
def shell(tmp_path):
    """For the tools, in a directory whose name is hard on scripts."""
    directory = tmp_path / "it's a \"run\", 100% $HOME"
    directory.mkdir()
    return Shell(directory)


@pytest.fixture(scope="session")
def reference():
    """The folder of published grids and results, which is not part of the project."""
    default = ROOT.parent / "shared" / "reference"
    folder = Path(os.environ.get("BURBLE_REFERENCE") or default).resolve()
    if not folder.is_dir():
        pytest.skip(f"no reference data in {folder}; set BURBLE_REFERENCE")
    return folder


@pytest.fixture
def regression_values(request):
    """Holds results to those that were recorded for this test."""
    return RegressionValues(name_of(request.node), request.config.option.record_regression_values)


def pytest_configure(config):
    config.addinivalue_line("markers", "solver: CI also runs this file at a second vector width")
    if config.option.record_regression_values:
        config.pluginmanager.register(Recorder())


def pytest_addoption(parser):
    parser.addoption("--record-regression-values", action="store_true",
                     help="record regression values in place of checking them")
    parser.addoption("--skip-status", type=int, default=0,
                     help="exit status when no test failed but some were skipped")


def pytest_sessionfinish(session, exitstatus):
    """Lets ctest list a file as skipped, where it would otherwise pass in silence."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if exitstatus == pytest.ExitCode.OK and reporter.stats.get("skipped"):
        session.exitstatus = session.config.getoption("--skip-status")
