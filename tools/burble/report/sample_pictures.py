"""Draws the planes of &sample as PNG."""

import numpy as np
from matplotlib import ticker

from ..arrays import Array, Columns, finite
from .drawing import Figure, create_axes
from .pictures import BANDS, MARGINS, MAX_RUNS, NO_FLOW, WIDTH, png_of
from .run import Run
from .sample_charts import MAX_SAMPLES, Sample

MAX_STRETCH = 4  # a plane that is longer than this, for its width, is not drawn to scale


def edge_of(table: Columns, distance: str, rows: Array) -> tuple[str, Array]:
    """The coordinate along an edge if it follows an axis, or else the distance."""
    length = table[distance][rows[-1]]
    followed = [axis for axis in "xyz" if np.ptp(table[axis][rows]) > (1 - 1e-9) * length]
    name = followed[0] if followed else distance
    return name.replace("_", " "), table[name][rows]


def plane_picture(sample: Sample, values: Array, key: str, title: str, caption: str) -> Figure:
    table = sample.table
    rows = np.arange(values.size).reshape(-1, int((table["distance_across"] == 0).sum()))
    edges = [edge_of(table, "distance", rows[0]), edge_of(table, "distance_across", rows[:, 0])]
    if edges[1][0] == "x" or edges[0][0] == sample.run.case.up:
        edges, rows = edges[::-1], rows.T
    (x_name, x), (y_name, y) = edges
    shape = np.ptp(x) / np.ptp(y)
    width = WIDTH - MARGINS[0] - MARGINS[2]
    height = width / np.clip(shape, 1, MAX_STRETCH)
    is_to_scale = 1 / MAX_STRETCH <= shape <= MAX_STRETCH
    canvas, axes = create_axes((WIDTH, height + MARGINS[1] + MARGINS[3]), MARGINS)
    levels = ticker.MaxNLocator(BANDS).tick_values(finite(values).min(), finite(values).max())
    bands = axes.contourf(x, y, values[rows], levels, cmap="viridis")
    axes.set(aspect="equal" if is_to_scale else "auto", facecolor=NO_FLOW)
    axes.set_xlabel(x_name, labelpad=1)
    axes.set_ylabel(y_name, labelpad=1)
    axes.tick_params(labelsize=8)
    box = axes.get_position()
    bar = canvas.colorbar(bands, cax=canvas.add_axes((box.x1 + 0.015, box.y0, 0.025, box.height)),
                          ticks=ticker.MaxNLocator(6, steps=[1, 2, 5, 10]))
    bar.ax.tick_params(labelsize=8)
    return Figure(key, title, caption + " Not to scale." * (not is_to_scale), "image/png",
                  png_of(canvas))


def pictures_of(sample: Sample, key: str, title: str) -> list[Figure]:
    table = sample.table
    energy = 0.5 * (table["uu"] + table["vv"] + table["ww"]) if "uu" in table else None
    layers = (("u", "velocity along x", sample.values("u")), ("cp", "Cp", sample.values("cp")),
              ("uu", "resolved kinetic energy", energy))
    return [plane_picture(sample, values, f"{key}-{column}", f"{title}: {name}",
                          sample.caption(column))
            for column, name, values in layers
            if values is not None and finite(values).size and np.ptp(finite(values)) > 1e-12]


def plane_pictures(runs: list[Run]) -> list[Figure]:
    planes = [Sample(run, name) for run in runs[:MAX_RUNS] for name, table in run.samples.items()
              if "distance_across" in table]
    return [figure for number, plane in enumerate(planes[:MAX_SAMPLES], 1)
            for figure in pictures_of(plane, f"plane-{number}",
                                      f"{plane.run.name}, " * (len(runs) > 1) + plane.name)]
