"""Draws slices of the flow and of the grid as PNG."""

import io
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib import colors, ticker
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from PIL import Image

from ..arrays import Array
from .drawing import Figure, create_axes
from .fields import failure_of, newest_slice, origin_of
from .layers import Layer, layers_of, range_in_view
from .run import Run
from .slices import Slice
from .views import SHAPE, View, close_view, flow_view, framed, grid_view, is_immersed

WIDTH, DOTS_PER_INCH = 5.4, 160
MARGINS = (0.6, 0.42, 0.8, 0.1)  # inches: left, bottom, right, top
BANDS = 32
MAX_RUNS = 4  # that get all their pictures
WILD = 0.04  # the share of a failed field, at each end, that is left out of its colour scale
NO_FLOW, NOT_FINITE = "#d4d4d4", "#ff00ff"
REGIONS = ["#2b6cb0"] + [matplotlib.colormaps["Oranges"](0.08 + 0.7 * n / BANDS)
                         for n in range(1, BANDS)]


@dataclass(frozen=True)
class Scene:
    run: Run
    view: View
    key: str
    title: str


def on_nodes(cells: Array) -> Array:
    padded = np.pad(cells, 1, mode="edge")
    return np.array(0.25 * (padded[1:, 1:] + padded[1:, :-1] + padded[:-1, 1:] + padded[:-1, :-1]))


def node_values(layer: Layer) -> list[Array]:
    """Nodes that blocks share, or the two sides of a cut, get one value, so that no seam shows."""
    planes = layer.field.planes
    values = [on_nodes(layer.values(plane)) for plane in planes]
    rims = [np.pad(np.zeros(np.subtract(each.shape, 2), bool), 1, constant_values=True)
            for each in values]
    points = np.concatenate([plane.nodes[rim] for plane, rim in zip(planes, rims)])
    _, group = np.unique(points.round(11), return_inverse=True)
    own = np.concatenate([each[rim] for each, rim in zip(values, rims)])
    shared = (np.bincount(group, own) / np.bincount(group))[group]
    ends = np.cumsum([rim.sum() for rim in rims])
    for each, rim, part in zip(values, rims, np.split(shared, ends)):
        each[rim] = part
    return values


def nodes_of(cells: tuple[slice, slice]) -> tuple[slice, ...]:
    return tuple(slice(each.start, each.stop + 1) for each in cells)


def create_scene(scene: Scene, field: Slice) -> tuple[Any, Any]:
    view = scene.view
    width = WIDTH - MARGINS[0] - MARGINS[2]
    shape = SHAPE if view.is_stretched else max(view.size.real / view.size.imag, 1)
    canvas, axes = create_axes((WIDTH, width / shape + MARGINS[1] + MARGINS[3]), MARGINS)
    axes.set(xlim=(view.low.real, view.high.real), ylim=(view.low.imag, view.high.imag),
             aspect="auto" if view.is_stretched else "equal", facecolor=NO_FLOW)
    axes.set_xlabel("x", labelpad=1)
    axes.set_ylabel(scene.run.case.up, labelpad=1)
    axes.tick_params(labelsize=8)
    walls = [plane.nodes[wall.nodes] for plane in field.planes for wall in plane.walls]
    axes.add_collection(line_collection(walls, "black", 0.9), autolim=False)
    return canvas, axes


def line_collection(lines: list[Array], color: str, width: float) -> Any:
    return LineCollection([np.stack([line.real, line.imag], -1) for line in lines], colors=color,
                          linewidths=width, zorder=3)


def add_marks(axes: Any, scene: Scene, field: Slice) -> None:
    """The direction of the stream, the probes, and the cell that failed."""
    run = scene.run
    if is_immersed(field):
        start = np.array([0.08, 0.88])
        angle = np.radians(run.alpha)
        step = 0.045 * np.array([np.cos(angle), SHAPE * np.sin(angle)])
        axes.annotate("", start + step, start - step, "axes fraction", arrowprops={
            "facecolor": "white", "linewidth": 0.6, "width": 2, "headwidth": 7, "headlength": 7})
    for x, height in run.case.probes:
        axes.plot(x, height, "o", color="white", markeredgecolor="black", markersize=4, zorder=4)
    if failure := failure_of(run):
        for color, width in (("white", 4), ("red", 1.8)):
            axes.plot(failure.point.real, failure.point.imag, "o", markersize=15, fillstyle="none",
                      color=color, markeredgewidth=width, zorder=4)


def png_of(canvas: Any) -> bytes:
    """With a palette, which makes the file a third of the size."""
    canvas.set_dpi(DOTS_PER_INCH)
    raster = FigureCanvasAgg(canvas)
    raster.draw()
    stream = io.BytesIO()
    image = Image.fromarray(np.asarray(raster.buffer_rgba())[..., :3])
    image.quantize(256, Image.MAXCOVERAGE).save(stream, "png")
    return stream.getvalue()


def finish(canvas: Any, scene: Scene, caption: str) -> Figure:
    caption += " The height is stretched." * scene.view.is_stretched
    return Figure(scene.key, scene.title, caption.strip(), "image/png", png_of(canvas))


def color_scale(layer: Layer, low: float, high: float) -> Any:
    if not high - low > 1e-9 * max(abs(low), abs(high), 1e-3):
        low, high = low - 0.01 * (abs(low) or 1), high + 0.01 * (abs(high) or 1)
    bands = BANDS + (layer.scale == "signed")  # an odd number, so that zero is within a band
    palette = colors.ListedColormap(REGIONS if layer.colors == "regions" else
                                    matplotlib.colormaps[layer.colors](np.linspace(0, 1, bands)))
    return ScalarMappable(colors.Normalize(low, high), palette.with_extremes(bad=NOT_FINITE))


def add_color_bar(canvas: Any, axes: Any, layer: Layer, scale: Any) -> None:
    box = axes.get_position()
    ends = {"unit": "neither", "positive": "max"}.get(layer.scale, "both")  # that are cut off
    bar = canvas.colorbar(scale, cax=canvas.add_axes((box.x1 + 0.015, box.y0, 0.025, box.height)),
                          ticks=ticker.MaxNLocator(6, steps=[1, 2, 5, 10]), extend=ends,
                          format=lambda value, _: f"{round(value, 12):.5g}".replace("-", "−"))
    bar.ax.tick_params(labelsize=8)
    if layer.colors == "regions":
        bar.set_ticks([0.5 / BANDS, 0.25, 0.5, 0.75, 1],
                      labels=["RANS", "0.25", "0.5", "0.75", "LES"])


def paint_bands(axes: Any, view: View, layer: Layer, scale: Any) -> None:
    levels = np.linspace(scale.norm.vmin, scale.norm.vmax, scale.cmap.N + 1)
    inside = 0.5 * (levels[1] - levels[0])
    for plane, values in zip(layer.field.planes, node_values(layer)):
        if cells := view.crop(plane):
            nodes, values = plane.nodes[nodes_of(cells)], values[nodes_of(cells)]
            clipped = values.clip(levels[0] + inside, levels[-1] - inside)
            axes.contourf(nodes.real, nodes.imag, clipped, levels, cmap=scale.cmap, norm=scale.norm)
            if layer.outlined is not None and values.min() < layer.outlined < values.max():
                axes.contour(nodes.real, nodes.imag, values, [layer.outlined], colors="white",
                             linewidths=0.8)


def paint_cells(axes: Any, view: View, layer: Layer, scale: Any) -> None:
    """Each cell in its own colour, since a failure begins in one."""
    for plane in layer.field.planes:
        if cells := view.crop(plane):
            nodes, values = plane.nodes[nodes_of(cells)], layer.values(plane)[cells]
            axes.pcolormesh(nodes.real, nodes.imag, values, cmap=scale.cmap, norm=scale.norm,
                            edgecolors="#00000030" if values.size < 3000 else "none", linewidth=0.2)


def draw_layer(scene: Scene, layer: Layer, extent: tuple[float, float]) -> Figure:
    canvas, axes = create_scene(scene, layer.field)
    scale = color_scale(layer, *extent)
    (paint_cells if scene.run.status == "diverged" else paint_bands)(axes, scene.view, layer, scale)
    add_marks(axes, scene, layer.field)
    add_color_bar(canvas, axes, layer, scale)
    return finish(canvas, scene, f"{layer.remark} From {origin_of(scene.run, layer.field)}.")


def draw_grid(scene: Scene, field: Slice) -> Figure:
    canvas, axes = create_scene(scene, field)
    for plane in field.planes:
        if cells := scene.view.crop(plane):
            nodes = plane.nodes[nodes_of(cells)]
            rim = np.concatenate([nodes[0], nodes[:, -1], nodes[-1, ::-1], nodes[::-1, 0]])
            axes.fill(rim.real, rim.imag, "white", linewidth=0)
            axes.add_collection(line_collection([*nodes, *nodes.T], "#123f7c", 0.25), autolim=False)
        edges = [*plane.nodes[[0, -1]], *plane.nodes.T[[0, -1]]] if len(field.planes) > 1 else []
        axes.add_collection(line_collection(edges, "#d55e00", 0.7), autolim=False)
    return finish(canvas, scene, "Every grid line." + " Blocks are edged in orange." * (
        len(field.planes) > 1))


def scene_of(runs: list[Run], run: Run, view: View, key: str, title: str) -> Scene:
    if len(runs) == 1:
        return Scene(run, view, key, title)
    return Scene(run, view, f"{key}-{runs.index(run) + 1}", f"{title}: {run.name}")


def flow_pictures(runs: list[Run]) -> list[Figure]:
    """Like pictures of several runs stand together, on one scale."""
    groups: dict[str, list[tuple[Scene, Layer]]] = {}
    for run in (run for run in runs if run.status != "diverged"):
        for layer in layers_of(run)[:None if len(runs) <= MAX_RUNS else 1]:
            scene = scene_of(runs, run, flow_view(run, layer.field), layer.key, layer.title)
            groups.setdefault(layer.key, []).append((scene, layer))
    figures = []
    for group in groups.values():
        lows, highs = zip(*(range_in_view(layer, scene.view) for scene, layer in group))
        figures += [draw_layer(scene, layer, (min(lows), max(highs))) for scene, layer in group]
    return figures


def failure_pictures(runs: list[Run]) -> list[Figure]:
    """Each quantity over the flow, and close to the cell that failed."""
    figures = []
    for run in (run for run in runs if run.status == "diverged"):
        failure = failure_of(run)
        for layer in layers_of(run)[:None if len(runs) <= MAX_RUNS else 1]:
            view = flow_view(run, layer.field)
            if failure and not view.holds(np.array(failure.point)):
                seen = np.array([view.low, view.high, failure.point])
                view = framed(seen, 0.1 * abs(np.ptp(seen.real) + 1j * np.ptp(seen.imag)))
            scenes = [scene_of(runs, run, view, f"failure-{layer.key}", layer.title)]
            if failure:
                scenes.append(scene_of(runs, run, close_view(layer.field, failure.point),
                                       f"failure-{layer.key}-close", f"{layer.title}, at the cell"))
            figures += [draw_layer(each, layer, range_in_view(layer, each.view, WILD))
                        for each in scenes]
    return figures


def grid_pictures(runs: list[Run]) -> list[Figure]:
    """Each grid once. A plain box's needs no picture."""
    figures: list[Figure] = []
    drawn: list[Array] = []
    for run in runs:
        field = newest_slice(run)
        is_plain = run.case.word("grid.kind") == "box" and not run.case.number("grid.waviness", 0)
        if not field or is_plain or len(drawn) == MAX_RUNS or any(
                np.array_equal(field.planes[0].nodes, nodes) for nodes in drawn):
            continue
        drawn.append(field.planes[0].nodes)
        views = {"grid": ("Grid", grid_view(run, field))}
        if len(runs) == 1 and is_immersed(field):
            views["grid-wake"] = ("Grid in the wake", flow_view(run, field))
        figures += [draw_grid(scene_of(runs, run, view, key, title), field)
                    for key, (title, view) in views.items()]
    return figures
