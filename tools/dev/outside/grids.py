"""Makes each case's grid from the files that its source publishes."""

import shutil
from collections.abc import Callable
from pathlib import Path

import numpy as np

from dev.outside import plot3d

Published = Callable[[str], Path]  # finds a file by its name


def wing(published: Published, folder: Path) -> None:
    shutil.copyfile(published("mdo_tutorial_000_vol.cgns"), folder / "wing.cgns")


def delta(published: Published, folder: Path) -> None:
    nodes = plot3d.read_text(published("delta.fmt"), 3)
    plot3d.write(folder / "delta.x", nodes[:, ::2, ::2, ::2])


def bump_3d(published: Published, folder: Path) -> None:
    """The 2D grid, shifted along x by 0.3 sin^4(pi y) but for its two ends."""
    x, z = plot3d.read_text(published("bump_4levelsdown_89x41.p2dfmt"), 2)
    y = np.linspace(0, -1, 9)[:, None, None]
    is_inner = np.pad(np.ones(len(x) - 2), 1)[:, None]
    shifted = x + is_inner * 0.3 * np.sin(np.pi * y) ** 4
    plot3d.write(folder / "bump_3d.x", np.array(np.broadcast_arrays(shifted, y, z)))


def duct(published: Published, folder: Path) -> None:
    """The cross-section, repeated evenly over 52 sides."""
    y, z = plot3d.read_text(published("duct_quarter.p2dfmt"), 2)[:, ::2, ::2]
    x = np.linspace(0, 52, 121)[:, None, None]
    plot3d.write(folder / "duct.x", np.array(np.broadcast_arrays(x, y, z)))


def axibump(published: Published, folder: Path) -> None:
    plot3d.write(folder / "axibump.x", plot3d.read_text(published("bumpgrd.fmt"), 3))


def fin(published: Published, folder: Path) -> None:
    plot3d.write(folder / "fin.x", plot3d.read_binary(published("bluntfinxyz.bin"), 3))


def wake(published: Published, folder: Path) -> None:
    shutil.copyfile(published("nak_a_fine_unified_281.p2dfmt"), folder / "wake.x")
