"""Energy, its decay and its spectra in a box, and the profiles of a shock tube."""

import numpy as np

from .chart import GUIDE, Axis, Chart, Curve, Pen
from .fields import newest_slice

DECADES = 6


def time_curves(pens: list[Pen], column: str) -> list[Curve]:
    return [pen.curve(pen.run.column("time"), pen.run.column(column))
            for pen in pens if pen.run.column(column).any()]


def dissipation_curves(pen: Pen) -> list[Curve]:
    run = pen.run
    time, energy = run.column("time"), run.column("kinetic_energy")
    curves = [pen.curve(0.5 * (time[1:] + time[:-1]), -np.diff(energy) / np.diff(time), "−dE/dt")]
    parts = {"dissipation": "by viscosity", "dissipation_modeled": "of that, modeled"}
    return curves + [pen.curve(time, run.column(column), part, order)
                     for order, (column, part) in enumerate(parts.items(), 1)
                     if run.column(column).any()]


def spectrum_chart(pens: list[Pen]) -> Chart:
    curves = []
    for pen in pens:
        table = pen.run.spectra
        for order, time in enumerate(np.unique(table.get("time", []))):
            rows = (table["time"] == time) & (table["wavenumber"] > 0) & (table["energy"] > 0)
            if rows.any():
                curves.append(pen.curve(table["wavenumber"][rows], table["energy"][rows],
                                        f"t = {time:.4g}", order))
    chart = Chart("energy-spectra", "Energy spectra", Axis("wavenumber", "k", is_log=True),
                  Axis("$E(k)$", "energy", is_log=True), curves, "Summed over shells.")
    if curves:
        top, bottom = max(c.y.max() for c in curves), min(c.y.min() for c in curves)
        last = max(curve.x.max() for curve in curves)
        ends = np.array([last / 4, last])
        height = 2 * max((curve.y * curve.x ** (5 / 3))[curve.x >= curve.x.max() / 4].max()
                         for curve in curves)
        curves.append(Curve(ends, height * ends ** (-5 / 3), GUIDE, "slope −5/3", "--", width=1))
        chart.y.limits = (max(bottom / 2, top * 10.0 ** -DECADES), 4 * top)
    return chart


def energy_charts(pens: list[Pen]) -> list[Chart]:
    pens = [pen for pen in pens if "kinetic_energy" in pen.run.history and
            not pen.run.case.is_steady and pen.run.case.word("initial.kind") != "riemann"]
    time = Axis("time", "time")
    return [spectrum_chart(pens),
            Chart("energy", "Kinetic energy", time, Axis("$E$", "energy"),
                  time_curves(pens, "kinetic_energy")),
            Chart("dissipation", "Dissipation", time, Axis("rate of dissipation", "dissipation"),
                  [curve for pen in pens for curve in dissipation_curves(pen)],
                  "What viscosity leaves of −dE/dt is the scheme's own dissipation, and the work "
                  "of compression."),
            Chart("enstrophy", "Enstrophy", time, Axis("enstrophy", "enstrophy"),
                  time_curves(pens, "enstrophy"))]


def tube_charts(pens: list[Pen]) -> list[Chart]:
    tubes = [(pen, field.planes[0]) for pen in pens
             if pen.run.case.word("initial.kind") == "riemann" and
             pen.run.case.word("grid.kind") == "box" and (field := newest_slice(pen.run))]
    return [Chart(f"tube-{quantity}", f"{label.capitalize()} along the tube", Axis("$x$", "x"),
                  Axis(label, quantity),
                  [pen.curve(plane.centers.real.mean(axis=0), plane.cells[name].mean(axis=0))
                   for pen, plane in tubes])
            for name, quantity, label in (("Density", "density", "density"), ("U", "u", "velocity"),
                                          ("Pressure", "pressure", "pressure"))]
