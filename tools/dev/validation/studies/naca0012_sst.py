"""cases/naca0012/tmr_sst.nml, beside CFL3D's SSTm on a grid four times as fine each way."""

from dev.validation.report import Figure, Reference, Report, convergence, within
from dev.validation.solver import Solver
from dev.validation.studies.naca0012 import GRID, draw

SOURCE = "CFL3D's SSTm, 897x257"


def study(solver: Solver) -> Report:
    """The NACA 0012 at 10 degrees with SST"""
    results = solver.run("naca0012/tmr_sst.nml", solver.published_grid(GRID))
    return Report([within("CL", results.force("cl"), Reference(1.0778, SOURCE), 0.015),
                   Figure("CD", results.force("cd"), Reference(0.012362, SOURCE)),
                   convergence(results)], draw(solver, results, "sst"))
