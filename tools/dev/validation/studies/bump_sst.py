"""cases/bump/tmr_sst.nml, beside CFL3D's results on the same grid and on the finest."""

from dev.validation.report import Report
from dev.validation.solver import Solver
from dev.validation.studies.bump import GRID, draw, figures_of


def study(solver: Solver) -> Report:
    """The bump in a channel with SSTm"""
    results = solver.run("bump/tmr_sst.nml", solver.published_grid(GRID))
    return Report(figures_of(results, finest={"cl": 0.0250474, "cd": 0.00360452},
                             same_grid={"cl": 0.0245073, "cd": 0.00370714}, friction=0.00584823),
                  draw(solver, results, "sst/{}_bump_sst.dat"))
