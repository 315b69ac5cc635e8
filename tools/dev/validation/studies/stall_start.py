"""The first steps of cases/naca0012_stall/urans_2d.nml, beside CFL3D's drag."""

import numpy as np

from dev.validation import plots
from dev.validation.report import Reference, Report, effort, within
from dev.validation.results import Results
from dev.validation.solver import Solver

END_TIME = 2.5
CFL3D_DRAG = {0.62: 2.066, 1.02: 1.955, 2.02: 1.951}  # by time


def drag_at(results: Results, time: float) -> float:
    return float(np.interp(time, results.history["time"], results.history["cd"]))


def study(solver: Solver) -> Report:
    """The impulsive start of the stalled NACA 0012, in 2D URANS"""
    results = solver.run("naca0012_stall/urans_2d.nml",
                         {"time.end_time": END_TIME, "output.average_from": 0})
    plot, (axes,) = plots.panels(1)
    axes.plot(results.history["time"], results.history["cd"], **plots.OURS)
    axes.plot(list(CFL3D_DRAG), list(CFL3D_DRAG.values()), "ks", markerfacecolor="none",
              label="CFL3D")
    plots.finish(axes, "t U / c", "$C_D$", ylim=(1.5, 3.5))
    return Report([*(within(f"CD at t = {time}", drag_at(results, time), Reference(drag, "CFL3D"),
                            0.03) for time, drag in CFL3D_DRAG.items()), *effort(results)], plot)
