"""How well each run's equations were solved."""

import numpy as np

from .chart import GUIDE, Axis, Chart, Curve, Pen, limits_around


def step_curves(pens: list[Pen], column: str) -> list[Curve]:
    return [pen.curve(pen.run.column("step"), pen.run.column(column), width=1) for pen in pens]


def level_of(pens: list[Pen], key: str, label: str) -> list[Curve]:
    """A line at a setting, if the runs share it."""
    levels = {pen.run.case.number(key) for pen in pens}
    ends = np.array([1, max(pen.run.step for pen in pens)])
    return [Curve(ends, np.full(2, levels.pop()), GUIDE, label, "--", width=1)] * (not levels)


def subiteration_charts(pens: list[Pen]) -> list[Chart]:
    drops = step_curves(pens, "residual_drop") + level_of(pens, "time.residual_drop", "asked for")
    counts = step_curves(pens, "subiterations") + level_of(pens, "time.subiterations", "allowed")
    return [Chart(key, title, Axis("step"),
                  Axis(label, limits=limits_around([np.zeros(1), *(c.y for c in curves)], 0.08)),
                  curves)
            for key, title, label, curves in (
                ("residual-drop", "Fall of the residual in each step", "orders", drops),
                ("subiterations", "Sub-iterations in each step", "sub-iterations", counts))]


def convergence_charts(pens: list[Pen]) -> list[Chart]:
    implicit = [pen for pen in pens
                if pen.run.step and pen.run.case.word("time.method") != "explicit"]
    positive = [pen for pen in implicit if (pen.run.column("residual") > 0).any()]
    charts = [Chart("residual", "Residual of the density equation", Axis("step"),
                    Axis("residual", is_log=True), step_curves(positive, "residual"))]
    if dual := [pen for pen in implicit if not pen.run.case.is_steady]:
        charts += subiteration_charts(dual)
    troubled = [pen for pen in pens if pen.run.column("fallback_faces").any()]
    return charts + [Chart("fallback", "Faces that fell back to lower order", Axis("step"),
                           Axis("faces"), step_curves(troubled, "fallback_faces"))]
