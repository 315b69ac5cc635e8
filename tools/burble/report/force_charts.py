"""Forces against time, against the motion, and against the conditions of several runs."""

from dataclasses import replace

import numpy as np

from ..arrays import Array
from .chart import COLORS, GUIDE, Axis, Chart, Curve, Pen, limits_around
from .forces import FORCES, averaged, best_value, forces_of, last_cycle, statistic, strouhal
from .run import Run

SYMBOLS = {"cd": "$C_D$", "cl": "$C_L$", "cm": "$C_M$", "strouhal": "Strouhal number",
           "body_force": "body force"}
TITLES = {force: name.capitalize() for force, name in FORCES.items()} | {
    "strouhal": "Shedding", "body_force": "Body force"}
SHAPE = ("kind", "naca", "coordinates", "file")  # the keys of &grid that a polar's runs share
START_UP = 0.1  # the share of a history that may leave the plot


def past_start_up(run: Run, force: str) -> Array:
    """An impulsive start gives forces that would flatten the rest of the plot."""
    values = run.column(force)
    start = int(values.size * (3 if run.case.is_steady else 1) * START_UP)
    if window := averaged(run, force):
        start = min(start, max(values.size - window.values.size, int(0.02 * values.size)))
    return values[0 if run.status == "diverged" else start:]


def history_chart(pens: list[Pen], force: str, is_steady: bool) -> Chart:
    clock = Axis("step", "step") if is_steady else Axis("time", "time")
    limits = limits_around([past_start_up(pen.run, force) for pen in pens], 0.25, 0.002)
    chart = Chart(f"{'steady' if is_steady else 'history'}-{force}", TITLES[force],
                  clock, Axis(SYMBOLS[force], force, limits=limits), [], is_wide=not is_steady)
    windows = set()
    for pen in pens:
        chart.curves.append(pen.curve(pen.run.column(clock.quantity), pen.run.column(force)))
        if window := averaged(pen.run, force):
            ends, mean = window.edges[[0, -1]], statistic(pen.run, force, "mean")
            color, label = ("black", "mean") if pen.is_alone else (pen.color, "")
            chart.curves.append(Curve(ends, np.full(2, mean), color, label, "--", width=1))
            windows.add((float(ends[0]), float(ends[1])))
    if len(windows) == 1:
        chart.window = windows.pop()
    return chart


def history_charts(pens: list[Pen], is_steady: bool) -> list[Chart]:
    """Of the steady runs, or of the others."""
    pens = [pen for pen in pens if pen.run.case.is_steady == is_steady]
    groups = {force: [pen for pen in pens if force in forces_of(pen.run)]
              for force in (*FORCES, "body_force")}
    return [history_chart(group, force, is_steady) for force, group in groups.items() if group]


def phase_curve(pen: Pen, column: str, force: str, offset: float) -> Curve:
    count = pen.run.summary.number("cycles.count")
    x, y, error = (np.append(values, values[0]) for values in
                   map(pen.run.phases.__getitem__, (column, force, f"{force}_ci95")))
    part = f"mean of {count:.0f} cycles, with its 95 % interval" if count > 1 else "averaged cycle"
    return replace(pen.curve(x + offset, y, part * pen.is_alone, width=1.8),
                   error=np.nan_to_num(error), has_arrows=x.size >= 10)


def loop_curves(pen: Pen, column: str, force: str) -> list[Curve]:
    """Of a periodic motion, the mean by phase or else the last cycle stands out from the rest."""
    run, case = pen.run, pen.run.case
    offset = case.number("flow.alpha") if column == "pitch" else 0
    position = run.column(column) + offset
    if run.phases:
        history = Curve(position, run.column(force), GUIDE, "history", width=0.5)
        return [*[history] * pen.is_alone, phase_curve(pen, column, force, offset)]
    start = last_cycle(run)
    last = pen.curve(position[start:], run.column(force)[start:], width=1.8,
                     part="last cycle" if start and pen.is_alone else "")
    last = replace(last, has_arrows=last.x.size >= 10)
    if not start or not pen.is_alone:
        return [last]
    return [Curve(position[:start + 1], run.column(force)[:start + 1], GUIDE, "earlier", width=0.7),
            last]


def motion_charts(pens: list[Pen]) -> list[Chart]:
    charts = []
    for column, axis in (("pitch", Axis("angle of attack, degrees", "alpha")),
                         ("plunge", Axis("plunge", "plunge"))):
        moving = [pen for pen in pens if pen.run.is_body and pen.run.column(column).any()]
        for force in ("cl", "cd", "cm") if moving else ():
            curves = [curve for pen in moving for curve in loop_curves(pen, column, force)]
            limits = limits_around([past_start_up(pen.run, force) for pen in moving], 0.15, 0.002)
            charts.append(Chart(f"{column}-{force}", f"{TITLES[force]} against {column}",
                                axis, Axis(SYMBOLS[force], force, limits=limits), curves))
    return charts


def polar_charts(pens: list[Pen]) -> list[Chart]:
    """A point for each run. Where the runs differ in the condition, they make a curve."""
    runs = [pen.run for pen in pens if pen.run.is_body and not pen.run.case.is_moving
            and pen.run.status != "diverged"]
    values = {force: np.array([best_value(run, force) for run in runs]) for force in FORCES}
    values["strouhal"] = np.array([strouhal(run) for run in runs])
    errors = {force: np.nan_to_num([statistic(run, force, "ci95") for run in runs])
              for force in FORCES}
    conditions = {
        "alpha": ("angle of attack", "angle of attack, degrees", ("cl", "cd", "cm"),
                  [run.alpha for run in runs]),
        "mach": ("Mach number", "Mach number", ("cl", "cd"),
                 [run.case.number("flow.mach") for run in runs]),
        "reynolds": ("Reynolds number", "Reynolds number on the reference length",
                     ("cd", "strouhal"),
                     [run.case.number("flow.reynolds") * run.case.length for run in runs])}
    is_one_shape = len({tuple(run.case.word(f"grid.{key}") for key in SHAPE) for run in runs}) == 1
    charts = []
    for quantity, (name, label, results, settings) in conditions.items():
        x, order = np.array(settings), np.argsort(settings)
        distinct = np.unique(x[np.isfinite(x)]).size if is_one_shape else 1
        for result in results:
            curve = Curve(x[order], values[result][order], COLORS[0], "burble",
                          "-" if distinct == x.size else "", "o",
                          error=errors[result][order] if result in errors else None)
            charts.append(Chart(
                f"{quantity}-{result}",
                f"{TITLES[result]} against {name}",
                Axis(label, quantity, is_log=quantity == "reynolds"),
                Axis(SYMBOLS[result], result), [curve], needs_reference=distinct < 2))
    return charts
