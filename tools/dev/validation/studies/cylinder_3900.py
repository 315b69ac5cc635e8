"""cases/cylinder/re3900.nml, beside the measurements of Norberg and of Ong and Wallace."""

from typing import Any

from dev.validation import plots, separated, wakes
from dev.validation.published import read_curve
from dev.validation.report import Figure, Reference, Report, within
from dev.validation.results import Array, Results
from dev.validation.solver import Solver
from dev.validation.walls import Ring


def draw(results: Results, ring: Ring, measured: Array) -> Any:
    plot, (forces, pressure, wake) = plots.panels(3)
    separated.draw_forces(forces, results, ("cd", "cl"), ylim=(-1, 1.8))
    pressure.plot(ring.angle, ring.cp, **plots.OURS)
    pressure.plot(*measured, label="Norberg", **plots.MEASURED)
    plots.finish(pressure, "degrees from the nose", "mean $C_p$", xlim=(0, 180),
                 xticks=range(0, 181, 30))
    wakes.draw_vorticity(wake, results, (-1, 7, -2.2, 2.2), 10, "")
    return plot


def study(solver: Solver) -> Report:
    """A cylinder at Re 3900 by DDES, with the shear-layer length and the adaptive scheme"""
    measured = read_curve(solver.published("cylinder/re3900_cp_norberg.dat"))
    results = solver.run("cylinder/re3900.nml", reuse=True)
    ring = Ring.of(results)
    drag = within("Mean CD", results.force("cd", "mean"), Reference(1.0, "Norberg"), 0.1)
    return Report([
        separated.with_interval(drag, results, "cd"),
        within("Base Cp", ring.cp_at(180), Reference(-0.88, "Norberg"), 0.1),
        separated.strouhal(results, Reference(0.21, "Ong and Wallace"), 0.05),
        Figure("Separation, in degrees from the nose", ring.separation(ring.angle)),
        Figure("rms CL", results.force("cl", "rms"))],
        draw(results, ring, measured), separated.describe({"DDES": results}))
