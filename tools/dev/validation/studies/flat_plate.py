"""cases/flat_plate/tmr.nml on two grids, beside CFL3D's results on the finest."""

from typing import Any

from dev.validation import plots
from dev.validation.published import read_curve
from dev.validation.report import Reference, Report, as_close_as, convergence, within
from dev.validation.results import Results
from dev.validation.solver import Solver

CASE = "flat_plate/tmr.nml"
FOLDER = "tmr/flatplate"
STATION = 0.970084
SOURCE = "CFL3D, 545x385"
DRAG, FRICTION = Reference(0.00285985, SOURCE), Reference(0.00270562, SOURCE)
PEAK_EDDY_VISCOSITY = Reference(208.3, SOURCE)


def draw(solver: Solver, results: Results, friction_file: str, viscosity_file: str) -> Any:
    plot, (wall, layer) = plots.panels(2)
    ours = {**plots.OURS, "label": "burble, 137x97"}
    wall.plot(results.surface["x"], results.surface["cf"], **ours)
    wall.plot(*read_curve(solver.published(f"{FOLDER}/{friction_file}"), "CFL3D"), label=SOURCE,
              **plots.COMPUTED)
    plots.finish(wall, "x", "$C_f$", ylim=(0.002, 0.006))
    layer.plot(results.profile("y", STATION), results.profile("ViscosityEddyRatio", STATION),
               **ours)
    layer.plot(*read_curve(solver.published(f"{FOLDER}/{viscosity_file}"), "CFL3D")[1:],
               label=SOURCE, **plots.COMPUTED)
    plots.finish(layer, "height at x = 0.97", r"$\mu_t/\mu$", xlim=(0, 0.025))
    return plot


def run_on_both_grids(solver: Solver, case: str) -> tuple[Results, Results]:
    grids = f"{FOLDER}/grids/flatplate"
    coarse = solver.published_grid(f"{grids}_clust2_2levelsdown_137x97")
    fine = solver.published_grid(f"{grids}_273x193_rebuilt", f"{grids}_clust2_1leveldown_273x193")
    return solver.run(case, coarse, "137x97"), solver.run(case, fine, "273x193")


def study(solver: Solver) -> Report:
    """The turbulent flat plate of the Turbulence Modeling Resource"""
    coarse, fine = run_on_both_grids(solver, CASE)
    drag, friction = coarse.force("cd"), coarse.on_wall("cf", STATION)
    peaks = [float(results.profile("ViscosityEddyRatio", STATION).max())
             for results in (coarse, fine)]
    return Report([
        within("137x97, CD", drag, DRAG, 0.005),
        within("137x97, Cf at x = 0.97", friction, FRICTION, 0.005),
        within("137x97, peak μt/μ there", peaks[0], PEAK_EDDY_VISCOSITY, 0.02),
        convergence(coarse, "137x97"),
        as_close_as("273x193, CD", fine.force("cd"), DRAG, Reference(drag, "on 137x97")),
        as_close_as("273x193, Cf at x = 0.97", fine.on_wall("cf", STATION), FRICTION,
                    Reference(friction, "on 137x97")),
        within("273x193, peak μt/μ there", peaks[1], PEAK_EDDY_VISCOSITY, 0.02),
        convergence(fine, "273x193")],
        draw(solver, coarse, "sa/cf_plate.dat", "sa/mut_0.97.dat"))
