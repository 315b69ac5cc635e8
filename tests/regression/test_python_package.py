"""The Python package, as pip, `cmake --install` and the Debian package each install it."""

import re
import shutil
import sys
from pathlib import Path

import pytest

from burble import __version__
from burble.errors import InputError
from burble.reader.run import Run
from harness import ROOT
from installing import BUILD, installing
from small_cases import STEADY

READ_A_RUN = """import sys, burble.reader.run
print(burble.__file__, burble.reader.run.Run(sys.argv[1]).step, sep="\\n")"""


@pytest.fixture(scope="module")
def steady(module_burble):
    return module_burble.run(STEADY, settings={"time.steps": 2})


@pytest.fixture
def user(shell):
    """With nothing of the checkout on the PATH, and files that have the names of modules."""
    shell.environment["PATH"] = shell.environment["PATH"].replace(f"{ROOT / 'tools'}:", "")
    for name in ("PYTHONPATH", "PYTHONUSERBASE", "PYTHONNOUSERSITE", "BURBLE_PYTHON"):
        shell.environment.pop(name, None)
    for name in ("burble", "numpy", "argparse", "json"):
        (shell.directory / f"{name}.py").write_text("raise SystemExit('a decoy was imported')")
    (shell.directory / "wing.nml").write_text(STEADY)
    return shell


def assert_commands_work(user, prefix, steady):
    """The report's drawing is slow, so it is only taken as far as reading the run."""
    result = user.run(prefix / "bin/burble-report", steady.directory, "--reference", "none.csv",
                      status=2)
    assert result.stderr.startswith("error: cannot read none.csv")
    user.stand_in("sbatch", "command -v burble-job")
    result = user.run(prefix / "bin/burble-sweep", "wing.nml", "--alpha", "5", "--submit", "slurm")
    assert Path(result.stdout.splitlines()[0]).samefile(prefix / "bin/burble-job")
    assert Path(user.calls("sbatch")[0][1]).samefile(prefix / "share/burble/batch/slurm.sh")


def imported_from(user, steady, python=sys.executable, **variables):
    result = user.run(python, "-B", "-c", READ_A_RUN, steady.directory, cwd="/", **variables)
    path, step = result.stdout.splitlines()
    assert step == "2"
    return Path(path).parent


def modules_in(package):
    return {path.relative_to(package) for path in package.rglob("*.py")}


def create_venv(user, folder):
    """Its pip is the system's, since to install one of its own takes seconds."""
    user.run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", folder,
             cwd="/")
    return folder / "bin/python"


def pip(user, python, *arguments):
    if user.run(python, "-c", "import pip", cwd="/", status=None).status:
        pytest.skip("pip is not installed")
    user.run(python, "-m", "pip", "--isolated", "--disable-pip-version-check", *arguments, cwd="/",
             PYTHONDONTWRITEBYTECODE=1)


def cmake_install(user, prefix):
    with installing():
        return user.run("cmake", "--install", BUILD, "--prefix", prefix)


def test_the_reader_gives_what_the_solver_wrote(steady, tmp_path):
    run = Run(str(steady.directory))
    assert (run.status, run.step, run.summary) == ("finished", 2, steady.summary)
    assert list(run.history["cd"]) == list(steady.history["cd"])
    assert list(run.surface["cp"]) == list(steady.surface["cp"]) and run.probes == {}
    assert run.summary.number("forces.cd.last") == run.last("cd")
    (zone,) = run.solution.values()
    assert zone["CoordinateX"].shape == tuple(run.case.numbers("grid.nodes"))
    shutil.copy(steady.directory / "case.nml", tmp_path)
    with pytest.raises(InputError, match="there is no .*solution.cgns"):
        Run(tmp_path).solution


def test_the_package_has_the_solvers_version(steady):
    assert __version__ == steady.summary["version"]


@pytest.mark.skipif(sys.version_info < (3, 11), reason="the build would have to fetch tomli")
def test_pip_installs_the_checkout_with_no_network(user, steady, tmp_path):
    venv = tmp_path / "a venv"
    python = create_venv(user, venv)
    pip(user, python, "install", "--no-index", "--no-compile", ROOT)
    package = imported_from(user, steady, python)
    assert package.is_relative_to(venv) and modules_in(package) == modules_in(ROOT / "tools/burble")
    assert_commands_work(user, venv, steady)
    user.run(venv / "bin/burble-report", steady.directory, "--output", "page.html")
    assert 'id="wall-cp"' in (user.directory / "page.html").read_text()

    assert "pip uninstall burble" in " ".join(cmake_install(user, venv).stderr.split())
    assert not package.is_symlink()


def test_cmake_installs_for_the_python_of_its_prefix(user, steady, tmp_path):
    python = create_venv(user, tmp_path / "venv")
    assert "PYTHONPATH" not in cmake_install(user, tmp_path / "venv").stdout
    assert imported_from(user, steady, python).is_relative_to(tmp_path / "venv")


def test_cmake_says_how_to_import_from_any_other_prefix(user, steady, tmp_path):
    prefix = tmp_path / "a prefix"
    (folder,) = re.findall("add (.*) to PYTHONPATH", cmake_install(user, prefix).stdout)
    assert imported_from(user, steady, PYTHONPATH=folder).is_relative_to(prefix)
    assert_commands_work(user, prefix, steady)
    moved = prefix.rename(tmp_path / ".local")
    assert imported_from(user, steady, HOME=tmp_path).is_relative_to(moved)


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="dpkg is not installed")
def test_the_debian_package_has_it_where_debians_python_looks(user, steady, tmp_path):
    """This build, packed in spite of its processor, and unpacked in place of installing it."""
    with installing():
        user.run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path / "deb",
                 "-D", "CPACK_BURBLE_ARCH=any", "-D", "CPACK_DEBIAN_PACKAGE_SHLIBDEPS=OFF")
    user.run("dpkg-deb", "--extract", *tmp_path.glob("deb/*.deb"), tmp_path / "root")
    site = tmp_path / "root/usr/lib/python3/dist-packages"
    assert imported_from(user, steady, PYTHONPATH=site) == site / "burble"
    assert_commands_work(user, tmp_path / "root/usr", steady)
