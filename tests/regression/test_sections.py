"""Sections from coordinate files give the numbers that their user means."""

import numpy as np
import pytest

from harness import EXECUTABLE, ROOT

CASE = """&flow mach = 0.2, reynolds = 500, alpha = 4 /
&grid coordinates = 'section.dat', nodes = 41, 17, outer_radius = 10 /
&time dt = 0.02, steps = 2 /
"""


def naca_0012():
    """The textbook's form, whose tail is open."""
    angles = np.linspace(-np.pi, np.pi, 61)
    x = (1 - np.cos(angles)) / 2
    y = 0.6 * (0.2969 * np.sqrt(x) + np.polyval([-0.1015, 0.2843, -0.3516, -0.1260, 0], x))
    return np.column_stack([x, -np.sign(angles) * y])


def forces_on(burble, points, settings=None):
    np.savetxt(burble.directory / "section.dat", points)
    result = burble.run(CASE, "--overwrite", settings=settings)
    return [result.history[name][-1] for name in ("cl", "cd", "cm")]


@pytest.mark.parametrize("motion", [{}, {"motion.kind": "sine", "motion.pitch": 5,
                                         "motion.reduced_frequency": 1}], ids=["still", "pitching"])
def test_the_forces_do_not_depend_on_the_files_unit_and_origin(burble, motion):
    expected = forces_on(burble, naca_0012(), motion)
    moved = forces_on(burble, 600 * naca_0012() + [-150, 90], motion)
    assert moved == pytest.approx(expected, rel=1e-3, abs=1e-4)


def test_a_reference_length_other_than_the_generated_chord_gets_a_warning(burble):
    np.savetxt(burble.directory / "section.dat", 0.6 * naca_0012())
    assert "generated chord is 1" in burble.check(CASE, settings={"reference.length": 0.6}).stderr
    assert burble.check(CASE, settings={"reference.length": 1}).stderr == ""


def test_a_blunt_tail_gives_one_lift_on_both_topologies_and_no_warning(shell):
    np.savetxt(shell.directory / "blunt.dat", naca_0012())
    result = shell.run(ROOT / "tools" / "dev" / "solve-sections", ".", "--count", 1,
                       "--burble", EXECUTABLE, "--set", "grid.nodes=129,49")
    assert "pass: 1" in result.stdout and "O:" not in result.stdout and "C:" not in result.stdout
