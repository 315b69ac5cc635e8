"""The plots' common look, and their small files."""

from pathlib import Path
from typing import Any

import numpy as np

PANEL_INCHES = (4.6, 3.3)
DOTS_PER_INCH = 100
COLORS, EXACT_COLORS = 160, 24

# How each kind of curve is drawn.
OURS: dict[str, Any] = {"color": "C0", "linewidth": 1.8, "label": "burble"}
OUR_CELLS: dict[str, Any] = {**OURS, "linestyle": "none", "marker": "o", "markersize": 2.5}
COMPUTED: dict[str, Any] = {"color": "black", "linewidth": 1, "linestyle": "--"}
EXACT: dict[str, Any] = {"color": "black", "linewidth": 0.9, "label": "exact"}
MEASURED: dict[str, Any] = {"color": "C3", "linestyle": "none", "marker": "o", "markersize": 3.5,
                            "markerfacecolor": "none"}


def panels(columns: int, rows: int = 1) -> tuple[Any, list[Any]]:
    """A matplotlib figure and its axes, row by row."""
    from matplotlib.figure import Figure  # here, so that the tests need no matplotlib

    plot = Figure(figsize=(columns * PANEL_INCHES[0], rows * PANEL_INCHES[1]), dpi=DOTS_PER_INCH,
                  layout="constrained")
    return plot, list(plot.subplots(rows, columns, squeeze=False).flat)


def finish(axes: Any, xlabel: str, ylabel: str, **settings: Any) -> None:
    axes.set(xlabel=xlabel, ylabel=ylabel, **settings)
    if axes.lines and not axes.collections:
        axes.grid(color="0.92")
    if axes.get_legend_handles_labels()[1]:
        axes.legend(fontsize="small")


def with_palette(image: Any) -> Any:
    """A third of the size. The commonest colours stay exact, since a tint shows on a large area."""
    from PIL import Image

    rough = image.quantize(COLORS, Image.MAXCOVERAGE)
    indices, pixels = np.array(rough), np.asarray(image)
    palette = (rough.getpalette() + 3 * COLORS * [0])[:3 * COLORS]
    for _, color in sorted(image.getcolors(indices.size), reverse=True)[:EXACT_COLORS]:
        indices[(pixels == color).all(axis=-1)] = len(palette) // 3
        palette += color
    indexed = Image.fromarray(indices)
    indexed.putpalette(palette)
    return indexed


def save(plot: Any, path: Path) -> None:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    canvas = FigureCanvasAgg(plot)
    canvas.draw()
    canvas.draw()  # the layout needs a second pass round axes of a fixed aspect
    image = Image.frombytes("RGBA", canvas.get_width_height(), bytes(canvas.buffer_rgba()))
    path.parent.mkdir(exist_ok=True)
    with_palette(image.convert("RGB")).save(path, optimize=True)
