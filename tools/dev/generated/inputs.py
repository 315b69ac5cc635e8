"""Writes a case as a user would: a PLOT3D grid and a case file."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np
from numpy.typing import NDArray

from .case import Array, Case, Keys, Patch, View

Indices = NDArray[np.int64]

SPAN_SPACING = 0.1
WEDGE_SPACING = np.radians(1)
MIRROR = np.diag([1.0, -1, 1])
Z_UP = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])
MAX_STEADY_STEPS = 200


@dataclass(frozen=True)
class Block:
    indices: Indices  # the case's i, j and k at each of its nodes, as [3, i, j, k]
    is_image: bool  # it is in the mirrored half of a doubled case


def rotation(view: View) -> Array:
    """From the case's own frame to the solver's."""
    c, s = np.round([np.cos(np.radians(view.turn)), np.sin(np.radians(view.turn))], 15)
    matrix = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]) @ (MIRROR if view.mirrored else np.eye(3))
    return np.asarray(Z_UP @ matrix if view.z_up else matrix)


def volume(case: Case) -> Array:
    """The nodes in the case's own frame, as [i, j, k, 3]."""
    assert case.plane is not None
    span = case.span
    x, y = (np.round(part, 14)[..., None] for part in (case.plane.real, case.plane.imag))
    k = np.arange(span.cells + 1) - span.cells / 2
    if span.wedge:
        y, z = y * np.cos(WEDGE_SPACING * k), y * np.sin(WEDGE_SPACING * k)
    else:
        # Even in y and equal at both ends of i and j, so that halves and periodic sides match.
        s, t = (np.sin(np.linspace(0, np.pi, count)) ** 2 for count in case.plane.shape)
        bend = span.skew * np.outer(s, t)[..., None] * np.sin(y) ** 2 * (abs(k) < span.cells / 2)
        z = SPAN_SPACING * (k + bend)
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1)


def cut(random: Random, indices: Indices, cuts: int) -> list[Indices]:
    """Into bricks, many of which are one or two cells thick."""
    cells = [count - 1 for count in indices.shape[1:]]
    if cuts == 0 or max(cells) == 1:
        return [indices]
    axis = random.choice([axis for axis in range(3) if cells[axis] > 1])
    places = [1, 2, cells[axis] - 1, *(random.randrange(1, cells[axis]) for _ in range(3))]
    at = min(random.choice(places), cells[axis] - 1)
    low = indices.take(range(at + 1), axis + 1)
    high = indices.take(range(at, cells[axis] + 1), axis + 1)
    share = random.randrange(cuts)
    return cut(random, low, share) + cut(random, high, cuts - 1 - share)


def shuffled(random: Random, indices: Indices, axes: int) -> Indices:
    """In any of its orientations, left-handed ones too."""
    order = random.sample(range(1, axes + 1), axes) + list(range(axes + 1, 4))
    return np.flip(indices.transpose(0, *order),
                   [axis for axis in range(1, axes + 1) if random.random() < 0.5])


def is_flat_file(case: Case) -> bool:
    """A 2D case is written as a 2D file, or as a layer of cells."""
    seed = case.view.blocks or 0
    return case.span.cells == 1 and not case.span.wedge and not case.view.z_up and seed % 2 == 0


def blocks_of(case: Case) -> list[Block]:
    parts = [np.indices(volume(case).shape[:3])]
    if case.view.blocks is not None:
        random = Random(case.view.blocks)
        parts = [shuffled(random, part, 2 if is_flat_file(case) else 3)
                 for part in cut(random, parts[0], random.randrange(6))]
    return [Block(part, is_image) for is_image in ([False, True] if case.view.doubled else [False])
            for part in parts]


def write_grid(case: Case, blocks: list[Block], path: Path) -> None:
    view, axes, nodes = case.view, 2 if is_flat_file(case) else 3, volume(case)
    lines = [str(len(blocks))]
    lines += [" ".join(map(str, block.indices.shape[1:axes + 1])) for block in blocks]
    for block in blocks:
        own = nodes[tuple(block.indices)] @ (MIRROR if block.is_image else np.eye(3))
        placed = view.scale * (own + view.shift) @ rotation(view).T
        lines += map(repr, (placed if axes == 3 else placed[:, :, :1, :2]).T.ravel().tolist())
    path.write_text("\n".join(lines) + "\n")


def group(name: str, values: Keys) -> str:
    def spelled(value: object) -> str:
        if isinstance(value, bool):
            return ".true." if value else ".false."
        return f"'{value}'" if isinstance(value, str) and "," not in value else str(value)

    pairs = ", ".join(f"{key} = {spelled(value)}" for key, value in values.items())
    return f"&{name} {pairs} /"


def patches_of(case: Case) -> Iterator[Patch]:
    for patch in case.patches:
        if not (case.view.doubled and patch.kind == "symmetry"):
            yield patch
    if case.span.cells > 1 or case.span.wedge:
        yield from map(Patch, ("kmin", "kmax"), case.span.ends)


def place_on(block: Block, patch: Patch, case: Case) -> Mapping[str, str] | None:
    """The block's face and range that lie on the patch, if any do."""
    across = "ijk".index(patch.side[0])
    last = volume(case).shape[across] - 1
    on_it = block.indices[across] == (0 if patch.side.endswith("min") else last)
    if patch.nodes:
        along = block.indices[1 - across]
        on_it &= (along >= patch.nodes[0]) & (along <= patch.nodes[1])
    nodes = np.argwhere(on_it) + 1
    if len(nodes) == 0 or np.count_nonzero(np.ptp(nodes, axis=0)) < 2:
        return None
    low, high = nodes.min(axis=0), nodes.max(axis=0)
    (normal,) = np.flatnonzero(low == high)
    axes = [axis for axis in range(2 if is_flat_file(case) else 3) if axis != normal]
    return {"face": "ijk"[normal] + ("min" if low[normal] == 1 else "max"),
            "range": ", ".join(f"{low[axis]}, {high[axis]}" for axis in axes)}


def values_on(block: Block, patch: Patch, view: View) -> Keys:
    if patch.vector is None:
        return patch.values
    own = np.array([*patch.vector, 0]) @ (MIRROR if block.is_image else np.eye(3))
    return {**patch.values, "velocity": ", ".join(map(repr, (rotation(view) @ own).tolist()))}


def area_of(patch: Patch, case: Case) -> float:
    """As the solver sees it."""
    layers = np.moveaxis(volume(case), "ijk".index(patch.side[0]), 0)
    side = layers[0 if patch.side.endswith("min") else -1]
    nodes = side[patch.nodes[0]:patch.nodes[1] + 1] if patch.nodes else side
    doubled_areas = np.cross(nodes[1:, 1:] - nodes[:-1, :-1], nodes[1:, :-1] - nodes[:-1, 1:])
    area = float(np.linalg.norm(doubled_areas, axis=-1).sum()) / (1 if case.view.doubled else 2)
    return area * case.view.scale * (1 / SPAN_SPACING if is_flat_file(case) else case.view.scale)


def boundary_groups(case: Case, blocks: list[Block]) -> Iterator[str]:
    for number, block in enumerate(blocks, 1):
        for patch in patches_of(case):
            if place := place_on(block, patch, case):
                yield group("boundary", {"block": number, **place, "kind": patch.kind,
                                         **values_on(block, patch, case.view)})
    for patch in case.patches:
        if patch.mass_flux is not None:
            yield group("boundary",
                        {"kind": patch.kind, "mass_flow": patch.mass_flux * area_of(patch, case)})


def reference_keys(case: Case) -> Keys:
    """They make the coefficients those of a unit of span, in the case's own lengths."""
    view = case.view
    width = case.span.cells * (WEDGE_SPACING if case.span.wedge else SPAN_SPACING) * view.scale
    center = view.scale * view.shift * rotation(view).sum(axis=1)
    return {"reference.length": view.scale,
            "reference.area": view.scale * (1 if is_flat_file(case) else width),
            "reference.moment_center": ", ".join(map(repr, center.tolist()))}


def keys_of(case: Case) -> Keys:
    view = case.view
    alpha = (-case.alpha if view.mirrored else case.alpha) + view.turn
    keys: dict[str, object] = {"flow.mach": case.mach, "flow.gamma": case.gamma,
                               "flow.alpha": alpha - 360 * round(alpha / 360),
                               "flow.up_axis": "z" if view.z_up else "y"}
    if case.beta:
        keys["flow.beta"] = case.beta
    if case.reynolds:
        keys["flow.reynolds"] = case.reynolds / view.scale
    else:
        keys["flow.viscosity"] = "none"
    if case.dt:
        keys["time.dt"] = case.dt * view.scale
    else:
        keys["time.steps"] = MAX_STEADY_STEPS
    if "turbulence.model" in case.keys:
        keys["output.fields"] = "eddy_viscosity"
    if case.plane is not None:
        keys["grid.file"] = "grid.xyz"
        keys.update(reference_keys(case))
    return {**keys, **case.keys}


def write(case: Case, directory: Path) -> list[Block]:
    """Writes case.nml, and the grid if the case has one of its own."""
    groups: dict[str, dict[str, object]] = {}
    for key, value in keys_of(case).items():
        name, _, member = key.partition(".")
        groups.setdefault(name, {})[member] = value
    lines, blocks = [group(name, values) for name, values in groups.items()], []
    directory.mkdir(parents=True)
    if case.plane is not None:
        blocks = blocks_of(case)
        write_grid(case, blocks, directory / "grid.xyz")
        lines += boundary_groups(case, blocks)
    (directory / "case.nml").write_text("\n".join(lines) + "\n")
    return blocks
