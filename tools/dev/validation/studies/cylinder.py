"""cases/cylinder/re100.nml, beside published two-dimensional computations."""

from math import nan, sqrt
from typing import Any

import numpy as np

from dev.validation import plots
from dev.validation.report import Figure, Reference, Report, effort, within
from dev.validation.results import Results
from dev.validation.solver import Solver


def draw(results: Results) -> Any:
    plot, (forces, wake) = plots.panels(2)
    history = results.history
    forces.plot(history["time"], history["cd"], label="$C_D$")
    forces.plot(history["time"], history["cl"], label="$C_L$", linewidth=1)
    forces.axvspan(results.summary["averaging"]["from"], results.summary["time"], color="0.85",
                   label="averaged")
    plots.finish(forces, "t U / D", "", ylim=(-0.5, 1.7))
    forces.legend(loc=(0.15, 0.48), ncols=3, fontsize="small", columnspacing=1)
    # The first cells again, to close the seam.
    x, y, vorticity = (np.vstack([results.cells[name], results.cells[name][:1]])
                       for name in ("x", "y", "VorticityZ"))
    filled = wake.contourf(x, y, vorticity, np.linspace(-1.5, 1.5, 16), cmap="RdBu_r",
                           extend="both")
    plot.colorbar(filled, ax=wake, label="vorticity", location="bottom", ticks=[-1, 0, 1])
    wake.fill(x[:, 0], y[:, 0], color="0.3")
    plots.finish(wake, "x / D", "y / D", xlim=(-2, 12), ylim=(-3.5, 3.5), aspect=1)
    return plot


def study(solver: Solver) -> Report:
    """Laminar shedding from a cylinder at Re 100"""
    results = solver.run("cylinder/re100.nml")
    return Report([
        within("Strouhal number", results.summary["strouhal"] or nan,
               Reference(0.165, "2D computations"), 0.025),
        within("Mean CD", results.force("cd", "mean"), Reference(1.33, "Park et al."), 0.025),
        Figure("CL amplitude, as √2 rms", sqrt(2) * results.force("cl", "rms"),
               Reference(0.3321, "Park et al.")),
        *effort(results)], draw(results))
