"""Grids that a test computes, and writes as the PLOT3D file grid.x."""

import numpy as np


def write_blocks(burble, blocks):
    """Each block is its coordinates, indexed [i, j] or [i, j, k]."""
    blocks = [np.broadcast_arrays(*block) for block in blocks]
    with open(burble.directory / "grid.x", "w") as file:
        print(len(blocks), file=file)
        for block in blocks:
            print(*block[0].shape, file=file)
        for block in blocks:
            np.savetxt(file, np.concatenate([c.ravel("F") for c in block]))


def write_grid(burble, *coordinates):
    write_blocks(burble, [coordinates])


def sides(**kinds):
    """The groups for a grid.x of one block. A kind may be followed by its values."""
    groups = ["&grid file = 'grid.x' /"]
    for face, text in kinds.items():
        kind, _, values = text.partition(",")
        groups.append(f"&boundary face = '{face}', kind = '{kind}', {values} /")
    return "\n".join(groups) + "\n"
