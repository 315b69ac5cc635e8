"""cases/rae2822/case10.nml, beside the measured pressure."""

from dev.validation import plots
from dev.validation.published import read_curve
from dev.validation.report import Figure, Reference, Report, convergence
from dev.validation.solver import Solver

SOURCE = "CFL3D, SST"


def study(solver: Solver) -> Report:
    """The transonic RAE 2822, case 10"""
    results = solver.run("rae2822/case10.nml",
                         {"grid.file": solver.published("rae2822/rae10.fmt.gz")})
    plot, (pressure, friction) = plots.panels(2)
    ours = {**plots.OURS, "label": "burble, SA"}
    pressure.plot(results.surface["x"], results.surface["cp"], **ours)
    x, suction = read_curve(
        solver.published("rae2822/case10_minus_cp_cfl3d_and_experiment.dat"), "zone")
    pressure.plot(x, -suction, label=SOURCE, **plots.COMPUTED)
    pressure.plot(*read_curve(solver.published("rae2822/case10_cp_experiment.dat")),
                  label="Cook, McDonald and Firmin", **plots.MEASURED)
    plots.finish(pressure, "x / c", "$C_p$", ylim=(1.3, -1.5))
    friction.plot(results.surface["x"], results.surface["cf"], **ours)
    plots.finish(friction, "x / c", "$C_f$", ylim=(-0.001, 0.008))
    return Report([Figure("CL", results.force("cl"), Reference(0.7121, SOURCE)),
                   Figure("CD", results.force("cd"), Reference(0.02277, SOURCE)),
                   convergence(results)], plot)
