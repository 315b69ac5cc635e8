"""Turns a chart into SVG, and holds what the pictures share with it."""

import io
import math
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib import ticker
from matplotlib.figure import Figure as Canvas

from ..arrays import Array
from ..errors import printable
from .chart import Axis, Chart, Curve

INCHES, WIDE_INCHES = (5.4, 3.5), (11, 2.0)
MARGINS = (0.9, 0.52, 0.16, 0.1)  # inches: left, bottom, right, top
LEGEND_ROW = 0.19  # inches
LONGEST_LABEL = 100
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
STYLE = {"font.size": 9.5, "legend.fontsize": 8.5, "axes.edgecolor": "#777777",
         "axes.linewidth": 0.7, "xtick.color": "#444444", "ytick.color": "#444444",
         "grid.color": "#e6e6e6", "axes.axisbelow": True, "axes.formatter.useoffset": False,
         "axes.formatter.limits": (-4, 7), "axes.xmargin": 0.02,
         "svg.fonttype": "none", "svg.hashsalt": "burble"}


@dataclass(frozen=True)
class Figure:
    key: str
    title: str
    caption: str
    media_type: str
    content: bytes
    is_wide: bool = False


def set_style() -> None:
    """The user's own settings, such as text.usetex, are for other plots."""
    matplotlib.rcdefaults()
    matplotlib.rcParams.update(STYLE)


def literal(text: str) -> str:
    """Text that matplotlib draws as it is, on one line, and never reads as mathematics."""
    text = " ".join(printable(text).split())
    if len(text) > LONGEST_LABEL:
        text = text[:LONGEST_LABEL - 1] + "…"
    return text.replace("$", r"\$")


def create_axes(size: tuple[float, float], margins: tuple[float, ...]) -> tuple[Any, Any]:
    """Fixed margins line the plots up, and save the trial drawing of an automatic layout."""
    canvas = Canvas(figsize=size)
    (width, height), (left, bottom, right, top) = size, margins
    return canvas, canvas.add_axes((left / width, bottom / height, 1 - (left + right) / width,
                                    1 - (bottom + top) / height))


def power_of_ten(value: float, _position: object = None) -> str:
    if not value > 0:
        return ""
    exponent = math.floor(math.log10(value) + 1e-9)
    if -3 < exponent < 4:
        return f"{value:g}"
    factor = f"{value / 10.0 ** exponent:.3g}×"
    return f"{'' if factor == '1×' else factor}10{str(exponent).translate(SUPERSCRIPTS)}"


def set_axis(axes: Any, name: str, axis: Axis, references: list[Any]) -> None:
    """`references` are the measured values, which are kept in view."""
    axes.set(**{f"{name}label": axis.label, f"{name}scale": "log" if axis.is_log else "linear"})
    if axis.limits:
        low, high = axis.limits
        for values in references if not axis.is_log and not axis.ticks else ():
            room = 0.04 * np.ptp(values)
            low, high = min(low, values.min() - room), max(high, values.max() + room)
        axes.set(**{f"{name}lim": (low, high)})
    scale = getattr(axes, f"{name}axis")
    if axis.ticks:
        scale.set_ticks(axis.ticks)
    if axis.label in ("step", "faces", "sub-iterations"):
        scale.set_major_locator(ticker.MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    if axis.is_log:
        low, high = scale.get_view_interval()
        subs = (1,) if high > 500 * low else (1, 2, 5)
        scale.set_major_locator(ticker.LogLocator(subs=subs, numticks=9) if high > 10 * low else
                                ticker.MaxNLocator(5))
        scale.set_major_formatter(ticker.FuncFormatter(power_of_ten))
        scale.set_minor_locator(ticker.NullLocator())
    scale.set_inverted(axis.is_inverted)


def plot_band(axes: Any, curve: Curve, error: Array) -> None:
    """A piece for each stretch along which x runs one way, since a loop doubles back."""
    turns = np.flatnonzero(np.diff(np.diff(curve.x) > 0)) + 1
    for start, end in zip([0, *turns], [*turns, curve.x.size - 1]):
        x, y, half = (each[start:end + 1] for each in (curve.x, curve.y, error))
        axes.fill_between(x, y - half, y + half, color=curve.color, alpha=0.22, linewidth=0)


def plot_curve(axes: Any, curve: Curve) -> Any:
    marker = curve.marker or ("o" if curve.x.size == 1 else "")
    if curve.error is not None and not curve.marker:
        plot_band(axes, curve, curve.error)
    elif curve.error is not None and curve.error.any():
        axes.errorbar(curve.x, curve.y, curve.error, fmt="none", ecolor=curve.color, capsize=3)
    (line,) = axes.plot(curve.x, curve.y, color=curve.color, linestyle=curve.line or "none",
                        linewidth=curve.width, marker=marker, markeredgewidth=0.8,
                        markersize=4.2 if curve.is_reference else 6,
                        markerfacecolor="none" if curve.is_reference else curve.color,
                        zorder=3 if curve.is_reference else 2)
    crossings = np.diff(curve.x > curve.x.mean()) if curve.has_arrows else np.empty(0)
    for at in np.flatnonzero(crossings)[:2]:
        tail, tip = (curve.x[at], curve.y[at]), (curve.x[at + 1], curve.y[at + 1])
        axes.annotate("", tip, tail, arrowprops={
            "arrowstyle": "-|>", "color": curve.color, "shrinkA": 0, "shrinkB": 0,
            "mutation_scale": 16})
    return line


def legend_shape(labels: list[str], width: float) -> tuple[int, int]:
    """Its columns and rows. It stands above the plot, where it hides nothing."""
    def inches(columns: int) -> float:
        lengths = np.array_split([len(label) for label in labels], columns)
        return float(sum(0.45 + 0.068 * column.max() for column in lengths))

    columns = max((n for n in range(1, len(labels) + 1) if inches(n) < width - 0.5), default=1)
    return columns, -(-len(labels) // columns)


def draw_chart(chart: Chart) -> Figure:
    labels = [literal(curve.label) for curve in chart.curves if curve.label]
    labels += ["averaging window"] * bool(chart.window)
    width, height = WIDE_INCHES if chart.is_wide else INCHES
    columns, rows = legend_shape(labels, width)
    canvas, axes = create_axes((width, height + LEGEND_ROW * max(rows, 1)),
                               (*MARGINS[:3], MARGINS[3] + LEGEND_ROW * max(rows, 1)))
    lines = [plot_curve(axes, curve) for curve in chart.curves]
    handles = [line for line, curve in zip(lines, chart.curves) if curve.label]
    if chart.window:
        handles.append(axes.axvspan(*chart.window, color="#fbf0cf", linewidth=0, zorder=0))
    # A reference that is a line was computed, and may have a singular end.
    measured = [curve for curve in chart.curves if curve.is_reference and curve.marker]
    set_axis(axes, "x", chart.x, [curve.x for curve in measured])
    set_axis(axes, "y", chart.y, [curve.y for curve in measured])
    axes.yaxis.set_label_coords((0.22 - MARGINS[0]) / (width - MARGINS[0] - MARGINS[2]), 0.5)
    axes.grid(True)
    if labels:
        legend = axes.legend(handles, ["label"] * len(labels), ncol=columns, frameon=False,
                             loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0,
                             labelspacing=0.35, columnspacing=1.2, handletextpad=0.5)
        for text, label in zip(legend.get_texts(), labels):
            text.set_text(label)  # only now, since legend() drops a label that begins with _
    stream = io.BytesIO()
    canvas.savefig(stream, format="svg", metadata={"Date": None})
    # Mathematics names only its own font, which the reader may not have.
    content = stream.getvalue().replace(b"px 'DejaVu Sans'\"", b"px 'DejaVu Sans', sans-serif\"")
    return Figure(chart.key, chart.title, chart.caption, "image/svg+xml", content, chart.is_wide)
