"""cases/vortex/vortex.nml with every scheme, on grids that are ever finer."""

from math import cos, log2, radians, sin

import numpy as np

from dev.validation import plots
from dev.validation.report import Report, with_min
from dev.validation.results import Results
from dev.validation.solver import Settings, Solver

SIZE = 16
STRENGTH = 0.4
ALPHA = radians(30)
ENTHALPY = 1 / (0.4 * 0.5**2)
CELLS = (48, 96, 192)
GRIDS = {"Cartesian": 0, "wavy": 0.4}
MIN_ORDERS = {"Cartesian": 4.8, "wavy": 3.8}
JUDGED = "central 6 + LDE"
SCHEMES: dict[str, Settings] = {
    "plain LDE (Im and Zha)": {"scheme.central_order": 0},
    "plain Roe": {"scheme.central_order": 0, "scheme.flux": "roe"},
    JUDGED: {},
    "central 6 + Roe (S6WENO5)": {"scheme.flux": "roe"},
    "central 6, φ = 0": {"scheme.dissipation": 0},
    "central 6 + Jameson": {"scheme.flux": "jameson"},
    "central 4 + LDE": {"scheme.central_order": 4},
    "central 4 + Roe": {"scheme.central_order": 4, "scheme.flux": "roe"},
    "central 4 + Jameson": {"scheme.central_order": 4, "scheme.flux": "jameson"}}


def density_error(results: Results) -> float:
    """The rms over the cells. The vortex starts amid the cells' centres."""
    cells, time = results.cells, results.summary["time"]
    x, y = (cells[name] - 0.5 * (cells[name].min() + cells[name].max()) - time * speed
            for name, speed in (("x", cos(ALPHA)), ("y", sin(ALPHA))))
    swirl = STRENGTH * np.exp(0.5 * (1 - x**2 - y**2))
    return float(np.sqrt(np.mean((cells["Density"] - (1 - 0.5 * swirl**2 / ENTHALPY)**2.5)**2)))


def errors_of(solver: Solver, settings: Settings) -> list[float]:
    return [density_error(solver.run("vortex/vortex.nml",
                                     {**settings, "grid.nodes": f"{cells + 1},{cells + 1}"}))
            for cells in CELLS]


def study(solver: Solver) -> Report:
    """The order of every scheme on the isentropic vortex"""
    plot, panels = plots.panels(len(GRIDS))
    rows = {name: [name] for name in SCHEMES}
    figures = []
    for axes, (grid, waviness) in zip(panels, GRIDS.items()):
        for name, settings in SCHEMES.items():
            errors = errors_of(solver, {**settings, "grid.waviness": waviness})
            order = log2(errors[-2] / errors[-1])
            rows[name] += [f"{order:.2f}", f"{errors[-1]:.1e}"]
            axes.loglog(CELLS, errors, marker=".", label=None if waviness else name)
            if name == JUDGED:
                figures.append(with_min(f"Order of {name}, {grid} grid", order, MIN_ORDERS[grid]))
        plots.finish(axes, "cells a side", "rms error of the density", title=f"{grid} grid",
                     xticks=CELLS, xticklabels=CELLS, ylim=(1e-12, 1e-3))
        axes.minorticks_off()
    panels[0].legend(fontsize="x-small", ncols=2, loc="lower left")
    heading = ["Scheme", *(f"{what}, {grid}" for grid in GRIDS for what in ("Order", "Error"))]
    return Report(figures, plot, [heading, *rows.values()])
