"""Adds measured data to every chart that has two of its columns as axes."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import InputError
from .chart import Axis, Chart, Curve
from .quantities import quantity_of
from .tables import Table, read_tables

SAME_ANGLE = 0.5  # degrees
ANGLE = re.compile(r"(?:\balpha|\baoa|α)\s*=?\s*([-+]?(?:\d+\.?\d*|\.\d+))", re.IGNORECASE)
MAX_MARKERS, MAX_TURNS = 120, 4
MARKERS, DASHES = "os^Dv<>ph", ("--", ":", "-.")
INKS = ("#111111", "#8e2a8b", "#6b6b6b")


@dataclass
class Reference:
    path: Path
    columns: list[str] | None = None  # in place of the file's own names

    def read(self) -> list[Table]:
        tables = read_tables(self.path)
        for table in tables:
            width = max(len(cells) for _, cells in table.rows)
            if self.columns and len(self.columns) > width:
                raise InputError(f"--columns gives {len(self.columns)} names, but {self.path} has "
                                 f"{width} columns")
            table.names = self.columns or table.names
            if not table.names:
                raise InputError(
                    f"{self.path} has no line that names its {width} columns; add one, or follow "
                    "the file's name with, for instance, --columns alpha,cd")
        return tables


def columns_for(axis: Axis, table: Table) -> list[int]:
    return [n for n, name in enumerate(table.names) if axis.takes(quantity_of(name)[0])]


def values_for(axis: Axis, table: Table, index: int) -> Array:
    quantity, sign = quantity_of(table.names[index])
    return axis.conversions.get(quantity, np.asarray)(sign * table.column(index))


def is_at_another_angle(table: Table, chart: Chart, angles: list[float]) -> bool:
    found = ANGLE.search(table.title)
    return bool(found and chart.x.quantity != "alpha" and
                all(abs(float(found[1]) - angle) > SAME_ANGLE for angle in angles))


def measured_curve(chart: Chart, x: Array, y: Array, label: str, quantity: str) -> Curve:
    """Markers, or a line through many points that are in order. Like stresses share a colour."""
    count = sum(curve.is_reference for curve in chart.curves)
    color = next((curve.color for curve in chart.curves if curve.label == quantity),
                 INKS[count % len(INKS)])
    steps = np.diff(x)
    is_line = x.size > MAX_MARKERS and (steps[1:] * steps[:-1] < 0).sum() <= MAX_TURNS
    return Curve(x, y, color, label, DASHES[count % len(DASHES)] if is_line else "",
                 "" if is_line else MARKERS[count % len(MARKERS)], 1.1, is_reference=True)


def rows_at_station(chart: Chart, table: Table, is_named: bool) -> Array:
    """All, unless the table has a coordinate along which the chart's sample does not run."""
    rows = np.ones(len(table.rows), bool)
    if not (station := chart.station):
        return rows
    for index, name in enumerate(table.names):
        if (axis := quantity_of(name)[0]) in station.fixed:
            rows &= abs(table.column(index) - station.fixed[axis]) <= station.tolerance
            is_named = True
    return rows if is_named or not station.must_be_named else np.zeros_like(rows)


def charts_named_by(table: Table, charts: list[Chart]) -> list[Chart]:
    """Those of the sample whose name is in the zone's title, or else in the file's; the longest."""
    names = {chart.station.name for chart in charts if chart.station}
    for text in (table.title, table.path.name):
        found = [name for name in names if re.search(
            rf"(?<![^\W_]){re.escape(name)}(?![^\W_]|\.\d)", text, re.IGNORECASE)]
        if found:
            return [chart for chart in charts
                    if chart.station and chart.station.name == max(sorted(found), key=len)]
    return []


def add_table(chart: Chart, table: Table, is_named: bool = False) -> int:
    """The number of curves added. Each column of values takes the nearest abscissa before it."""
    abscissas, ordinates = columns_for(chart.x, table), columns_for(chart.y, table)
    added = 0
    for index in ordinates if abscissas else ():
        abscissa = max((each for each in abscissas if each < index), default=abscissas[0])
        x, y = values_for(chart.x, table, abscissa), values_for(chart.y, table, index)
        kept = chart.x.can_show(x) & chart.y.can_show(y) & rows_at_station(chart, table, is_named)
        if not kept.any():
            continue
        parts = (table.path.name, table.title, table.names[index] if len(ordinates) > 1 else "")
        chart.curves.append(measured_curve(chart, x[kept], y[kept], ", ".join(filter(None, parts)),
                                           quantity_of(table.names[index])[0]))
        added += 1
    if added and not chart.curves[0].label:
        chart.curves[0] = replace(chart.curves[0], label="burble")
    return added


def explain_mismatch(tables: list[Table], charts: list[Chart], angles: list[float]) -> str:
    path = tables[0].path
    others = {table.title: None for table in tables for chart in charts
              if columns_for(chart.x, table) and columns_for(chart.y, table) and
              is_at_another_angle(table, chart, angles)}
    if others:
        listed = ", ".join(f"{angle:g}" for angle in angles)
        return (f"no zone of {path} is within {SAME_ANGLE} degrees of alpha = {listed}; its zones "
                f"are: {'; '.join(others)}")
    stations = {chart.station.name: None for table in tables for chart in charts
                if chart.station and columns_for(chart.x, table) and columns_for(chart.y, table)}
    if stations:
        return (f"{path} has the columns of the samples {', '.join(stations)}, but no row at their "
                "place; a table is also taken for the sample whose name is in its own")
    offered: dict[str, dict[str, None]] = {}
    for chart in charts:
        if chart.x.quantity and (names := [chart.y.quantity] if chart.y.quantity else
                                 list(chart.y.conversions)):
            offered.setdefault(chart.x.quantity, {}).update(dict.fromkeys(names))
    choices = "".join(f"\n  {x} with {', '.join(names)}" for x, names in offered.items())
    return (f"{path} matches no plot: its columns are {', '.join(map(repr, tables[0].names))}. " + (
        f"Rename them, or follow the file's name with --columns. This report can take:{choices}"
        if choices else "This report has no plot yet that takes measured data."))


def overlay(tables: list[Table], charts: list[Chart], angles: list[float]) -> None:
    """`tables` are those of one file, and `angles` the runs' angles of attack."""
    charts = [chart for chart in charts if chart.has_results]
    added = 0
    for table in tables:
        named = charts_named_by(table, charts)
        added += sum(add_table(chart, table, bool(named)) for chart in named or charts
                     if not is_at_another_angle(table, chart, angles))
    if not added:
        raise InputError(explain_mismatch(tables, charts, angles))
