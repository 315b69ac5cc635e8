"""cases/bump/tmr.nml, beside CFL3D's results on the same grid and on the finest."""

from collections.abc import Mapping
from typing import Any

from dev.validation import plots
from dev.validation.published import read_curve
from dev.validation.report import Figure, Reference, Report, as_close_as, convergence
from dev.validation.results import Results
from dev.validation.solver import Solver

FINEST, SAME_GRID = "CFL3D, 1409x641", "CFL3D on 177x81"
GRID = "tmr/bump/grids/bump_3levelsdown_177x81"


def draw(solver: Solver, results: Results, files: str) -> Any:
    """`files` names CFL3D's results, with {} for the quantity."""
    plot, (pressure, friction) = plots.panels(2)
    for axes, name in ((pressure, "cp"), (friction, "cf")):
        axes.plot(results.surface["x"], results.surface[name],
                  **{**plots.OURS, "label": "burble, 177x81"})
        axes.plot(*read_curve(solver.published(f"tmr/bump/{files.format(name)}"), "CFL3D"),
                  label=FINEST, **plots.COMPUTED)
    plots.finish(pressure, "x", "$C_p$", ylim=(0.4, -0.8))
    plots.finish(friction, "x", "$C_f$", ylim=(0, 0.008))
    return plot


def figures_of(results: Results, finest: Mapping[str, float], same_grid: Mapping[str, float],
               friction: float) -> list[Figure]:
    """Beside CFL3D's forces on two grids, and its Cf on the finest."""
    return [*(as_close_as(name.upper(), results.force(name), Reference(finest[name], FINEST),
                          Reference(same_grid[name], SAME_GRID)) for name in finest),
            Figure("Cf at x = 0.75", results.on_wall("cf", 0.75), Reference(friction, FINEST)),
            convergence(results)]


def study(solver: Solver) -> Report:
    """The bump in a channel of the Turbulence Modeling Resource"""
    results = solver.run("bump/tmr.nml", solver.published_grid(GRID))
    return Report(figures_of(results, finest={"cl": 0.0249001, "cd": 0.00357238},
                             same_grid={"cl": 0.0244398, "cd": 0.00373857}, friction=0.00614937),
                  draw(solver, results, "sa/{}_bump.dat"))
