"""cases/naca0012_pitching/landon.nml, beside CFL3D and Landon's measurements."""

from math import pi

import numpy as np

from dev.validation import plots
from dev.validation.report import Figure, Reference, Report, effort
from dev.validation.solver import Solver

FOLDER = "naca0012-pitching"
ALPHA = 4.86
PERIOD = pi / 0.081
LIFT_TOLERANCE = 0.03


def near(name: str, value: float, reference: Reference) -> Figure:
    return Figure(name, value, reference, f"within {LIFT_TOLERANCE}",
                  abs(value - reference.value) <= LIFT_TOLERANCE)


def study(solver: Solver) -> Report:
    """The pitching NACA 0012"""
    measured = np.loadtxt(solver.published(f"{FOLDER}/alphaclcm_exp.dat"), skiprows=1)
    results = solver.run("naca0012_pitching/landon.nml",
                         {"grid.file": solver.published(f"{FOLDER}/n0012_257.fmt.gz")})
    history = results.history
    last_cycle = history["time"] >= history["time"][-1] - PERIOD
    plot, panels = plots.panels(2)
    for axes, name, label, column in zip(panels, ("cl", "cm"), ("$C_L$", "$C_M$"), (1, 2)):
        axes.plot(ALPHA + history["pitch"][last_cycle], history[name][last_cycle], **plots.OURS)
        axes.plot(measured[:, 0], measured[:, column], label="Landon", **plots.MEASURED)
        plots.finish(axes, "angle of attack", label)
    lift = history["cl"][last_cycle]
    return Report([near("Minimum CL of the last cycle", lift.min(), Reference(0.397, "CFL3D")),
                   near("Maximum CL of the last cycle", lift.max(), Reference(0.902, "CFL3D")),
                   *effort(results)], plot)
