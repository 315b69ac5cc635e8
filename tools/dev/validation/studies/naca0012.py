"""cases/naca0012/tmr.nml, beside CFL3D's results on a grid four times as fine each way."""

from typing import Any

from dev.validation import plots
from dev.validation.published import read_curve
from dev.validation.report import Reference, Report, convergence, within
from dev.validation.results import Results
from dev.validation.solver import Solver

FOLDER = "tmr/naca0012"
SOURCE = "CFL3D, 897x257"
GRID = f"{FOLDER}/grids/n0012_225-65"


def draw(solver: Solver, results: Results, model: str) -> Any:
    surface = results.surface
    upper = surface["z"] > 0
    plot, (pressure, friction) = plots.panels(2)
    ours = {**plots.OURS, "label": "burble, 225x65"}
    pressure.plot(surface["x"], surface["cp"], **ours)
    friction.plot(surface["x"][upper], abs(surface["cf"][upper]), **ours)
    for axes, name in ((pressure, "cp"), (friction, "cf")):
        path = solver.published(f"{FOLDER}/cfl3d/n0012{name}_cfl3d_{model}.dat")
        axes.plot(*read_curve(path, "alpha=10"), label=SOURCE, **plots.COMPUTED)
    measured = solver.published(f"{FOLDER}/experiment/CP_Gregory_expdata.dat")
    pressure.plot(*read_curve(measured, "alpha=10"), label="Gregory and O'Reilly, Re 2.88e6",
                  **plots.MEASURED)
    plots.finish(pressure, "x / c", "$C_p$", ylim=(1.3, -6))
    plots.finish(friction, "x / c", "$C_f$ of the upper side", ylim=(0, 0.035))
    return plot


def study(solver: Solver) -> Report:
    """The NACA 0012 of the Turbulence Modeling Resource, at 10 degrees"""
    results = solver.run("naca0012/tmr.nml", solver.published_grid(GRID))
    return Report([within("CL", results.force("cl"), Reference(1.0909, SOURCE), 0.01),
                   within("CD", results.force("cd"), Reference(0.01231, SOURCE), 0.08),
                   convergence(results)], draw(solver, results, "sa"))
