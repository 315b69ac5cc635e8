"""A turbulent plate has the same drag however its PLOT3D grid is cut into blocks and indexed."""

import numpy as np
import pytest

CELLS = (32, 28, 1)
LEADING_EDGE = 8
CASE = """
&flow mach = 0.2, reynolds = 1e6 /
&grid file = '{name}.xyz' /
&turbulence model = 'sa' /
&time method = 'steady', residual_drop = 10, steps = 400 /
"""

# Each boundary as its kind and the first and last node along the plate, away from it and across.
BOUNDARIES = [
    ("inflow", (0, 0, 0), (0, CELLS[1], 1)),
    ("outflow", (CELLS[0], 0, 0), CELLS),
    ("farfield", (0, CELLS[1], 0), CELLS),
    ("symmetry", (0, 0, 0), (LEADING_EDGE, 0, 1)),
    ("wall", (LEADING_EDGE, 0, 0), (CELLS[0], 0, 1)),
]

# Blocks by their nodes' ranges along the plate and away from it.
WHOLE = [(0, 32, 0, 28)]
ALONG = [(0, 7, 0, 28), (7, 9, 0, 28), (9, 20, 0, 28), (20, 32, 0, 28)]
STACKED = [(0, 32, 0, 10), (0, 32, 10, 28)]
BRICKS = [(0, 13, 0, 2), (0, 13, 2, 12), (13, 14, 0, 12), (14, 32, 0, 7), (14, 32, 7, 12),
          (0, 21, 12, 28), (21, 32, 12, 28)]


def positions(nodes, span_axis):
    i, j, k = nodes
    x = np.sinh((i - LEADING_EDGE) / 8) / np.sinh(3)
    height = 0.5 * np.expm1(j / 3) / np.expm1(CELLS[1] / 3)
    return np.array([x, height, k] if span_axis == "z" else [x, k, height], dtype=float)


def block_nodes(ranges, random):
    """The plate's indices at each of a block's nodes, whose own axes are shuffled and reversed."""
    i0, i1, j0, j1 = ranges
    nodes = np.mgrid[i0:i1 + 1, j0:j1 + 1, 0:2]
    if random is None:
        return nodes
    nodes = nodes.transpose(0, *(1 + random.permutation(3)))
    return np.flip(nodes, [axis for axis in (1, 2, 3) if random.integers(2)])


def boundary_groups(number, nodes):
    for kind, first, last in BOUNDARIES:
        plate_indices = np.moveaxis(nodes, 0, -1)
        on_it = np.argwhere(((plate_indices >= first) & (plate_indices <= last)).all(axis=-1)) + 1
        if len(on_it) < 4:
            continue
        low, high = on_it.min(axis=0), on_it.max(axis=0)
        (across,) = np.flatnonzero(low == high)
        face = "ijk"[across] + ("min" if low[across] == 1 else "max")
        extent = ", ".join(f"{low[axis]}, {high[axis]}" for axis in range(3) if axis != across)
        yield f"&boundary block = {number}, face = '{face}', range = {extent}, kind = '{kind}' /"


def run_plate(burble, name, layout, seed=None, span_axis="z", ranks=None):
    random = None if seed is None else np.random.default_rng(seed)
    blocks = [block_nodes(ranges, random) for ranges in layout]
    lines = [str(len(blocks))] + [" ".join(map(str, nodes.shape[1:])) for nodes in blocks]
    groups = []
    for number, nodes in enumerate(blocks, 1):
        lines += [f"{value:.17g}" for axis in positions(nodes, span_axis) for value in axis.T.flat]
        groups += boundary_groups(number, nodes)
    (burble.directory / f"{name}.xyz").write_text("\n".join(lines) + "\n")
    run = burble.run(CASE.format(name=name) + "\n".join(groups), name=name, ranks=ranks)
    history = run.history
    print(f"{name}: cd {history['cd'][-1]:.12f} after {history['subiterations'].sum():.0f}"
          f" sub-iterations, {history['residual_drop'][-1]:.1f} orders")
    assert run.summary["converged"]
    return history["cd"][-1]


@pytest.fixture(scope="module")
def one_block_drag(module_burble):
    return run_plate(module_burble, "whole", WHOLE)


def test_the_drag_is_that_of_a_turbulent_plate(one_block_drag, regression_values):
    prandtl_schlichting = 0.455 / np.log10(1e6) ** 2.58
    assert one_block_drag == pytest.approx(prandtl_schlichting, rel=0.2)
    regression_values.hold(1e-6, cd=one_block_drag)


@pytest.mark.parametrize("name, layout, seed, span_axis, ranks", [
    ("turned", WHOLE, 1, "y", None),
    ("along", ALONG, 2, "z", None),
    ("stacked", STACKED, 3, "y", None),
    ("bricks", BRICKS, 4, "z", None),
    ("shared_bricks", BRICKS, 5, "y", 2),
])
def test_blocks_converge_to_the_same_drag(burble, one_block_drag, name, layout, seed, span_axis,
                                          ranks):
    drag = run_plate(burble, name, layout, seed, span_axis, ranks)
    assert drag == pytest.approx(one_block_drag, rel=1e-7)
