"""cases/bump/tmr_sst.nml, beside CFL3D's results on the same grid and on the finest."""

from validation.report import Figure, Reference, Report, as_close_as, convergence
from validation.solver import Solver
from validation.studies.bump import FINEST, GRID, SAME_GRID, draw


def study(solver: Solver) -> Report:
    """The bump in a channel with SSTm"""
    results = solver.run("bump/tmr_sst.nml", solver.published_grid(GRID))
    return Report([
        as_close_as("CL", results.force("cl"), Reference(0.0250474, FINEST),
                    Reference(0.0245073, SAME_GRID)),
        as_close_as("CD", results.force("cd"), Reference(0.00360452, FINEST),
                    Reference(0.00370714, SAME_GRID)),
        Figure("Cf at x = 0.75", results.on_wall("cf", 0.75), Reference(0.00584823, FINEST)),
        convergence(results)], draw(solver, results, "sst/{}_bump_sst.dat"))
