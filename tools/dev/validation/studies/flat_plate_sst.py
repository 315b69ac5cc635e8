"""cases/flat_plate/tmr_sst.nml on two grids, beside CFL3D's results on the finest."""

from dev.validation.report import Figure, Reference, Report, as_close_as, convergence, within
from dev.validation.solver import Solver
from dev.validation.studies.flat_plate import SOURCE, STATION, draw, run_on_both_grids

DRAG, FRICTION = Reference(0.00285332, SOURCE), Reference(0.00269085, SOURCE)
PEAK_EDDY_VISCOSITY = Reference(221.4, SOURCE)


def study(solver: Solver) -> Report:
    """The turbulent flat plate with SST-Vm"""
    coarse, fine = run_on_both_grids(solver, "flat_plate/tmr_sst.nml")
    drag = coarse.force("cd")
    return Report([
        within("137x97, CD", drag, DRAG, 0.015),
        Figure("137x97, Cf at x = 0.97", coarse.on_wall("cf", STATION), FRICTION),
        convergence(coarse, "137x97"),
        as_close_as("273x193, CD", fine.force("cd"), DRAG, Reference(drag, "on 137x97")),
        Figure("273x193, Cf at x = 0.97", fine.on_wall("cf", STATION), FRICTION),
        within("273x193, peak μt/μ there", float(fine.profile("ViscosityEddyRatio", STATION).max()),
               PEAK_EDDY_VISCOSITY, 0.02),
        convergence(fine, "273x193")],
        draw(solver, coarse, "sst/cf_plate_sstv.dat", "sst/mut_0.97_sstv.dat"))
