"""cases/flat_plate/tmr_sst.nml on two grids, beside CFL3D's results on its three finest."""

from dev.validation.report import Reference, Report, convergence, within
from dev.validation.solver import Solver
from dev.validation.studies.flat_plate import SOURCE, STATION, draw, run_on_both_grids


def extrapolated(finest: float, middle: float, coarsest: float) -> Reference:
    """Removes the errors of first and second order from results on grids of spacing 1, 2 and 4."""
    return Reference((8 * finest - 6 * middle + coarsest) / 3, "CFL3D, extrapolated")


DRAG = extrapolated(0.00285332, 0.00284557, 0.00282597)
FRICTION = extrapolated(0.00269085, 0.00268299, 0.00266477)
PEAK_EDDY_VISCOSITY = Reference(221.4, SOURCE)


def study(solver: Solver) -> Report:
    """The turbulent flat plate with SST-Vm"""
    coarse, fine = run_on_both_grids(solver, "flat_plate/tmr_sst.nml")
    return Report([
        within("137x97, CD", coarse.force("cd"), DRAG, 0.005),
        within("137x97, Cf at x = 0.97", coarse.on_wall("cf", STATION), FRICTION, 0.002),
        convergence(coarse, "137x97"),
        within("273x193, CD", fine.force("cd"), DRAG, 0.005),
        within("273x193, Cf at x = 0.97", fine.on_wall("cf", STATION), FRICTION, 0.002),
        within("273x193, peak μt/μ there", float(fine.profile("ViscosityEddyRatio", STATION).max()),
               PEAK_EDDY_VISCOSITY, 0.02),
        convergence(fine, "273x193")],
        draw(solver, coarse, "sst/cf_plate_sstv.dat", "sst/mut_0.97_sstv.dat"))
