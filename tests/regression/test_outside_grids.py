"""tools/dev/outside-grids, on stand-ins for the published files."""

import subprocess

import numpy as np
from pytest import approx

from dev.outside import plot3d
from dev.outside.studies import pitot_pressure
from harness import ROOT


def write_duct(folder):
    return subprocess.run([ROOT / "tools" / "dev" / "outside-grids", folder, folder / "out",
                           "--cases", "duct", "--write-only"], capture_output=True, text=True)


def test_it_writes_a_case_that_is_ready_to_run(burble, tmp_path):
    side = np.linspace(0, 0.5, 41)
    y, z = ", ".join(map(str, np.tile(side, 41))), ", ".join(f"41*{height}" for height in side)
    (tmp_path / "grids").mkdir()
    (tmp_path / "grids" / "duct_quarter.p2dfmt").write_text(f"1\n2*41\n{y}\n{z}\n")
    assert write_duct(tmp_path).returncode == 0
    printed = burble.check(tmp_path / "out" / "duct" / "duct.nml").stdout
    assert "121 x 21 x 21 nodes" in printed and "ready to run" in printed


def test_it_names_a_file_that_is_missing_or_is_another(tmp_path):
    missing = write_duct(tmp_path)
    assert missing.returncode == 1 and "there is no duct_quarter.p2dfmt" in missing.stderr
    (tmp_path / "duct_quarter.p2dfmt").write_text("version https://git-lfs.github.com/spec/v1")
    other = write_duct(tmp_path)
    assert other.returncode == 1 and "duct_quarter.p2dfmt is not the PLOT3D file" in other.stderr


def test_a_binary_field_has_i_running_fastest(tmp_path):
    path = tmp_path / "q"
    path.write_bytes(np.array([2, 3, 4], ">i4").tobytes() + np.arange(-4, 125, 1, ">f4").tobytes())
    assert plot3d.read_binary(path, 5, header=4)[4, 1, 2, 0] == 4 * 24 + 1 + 2 * 2


def test_pitot_pressure_is_that_of_the_normal_shock_tables():
    assert [pitot_pressure(2), pitot_pressure(3)] == approx([5.640, 12.06], rel=2e-4)
