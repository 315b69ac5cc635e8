"""cases/taylor_green/inviscid.nml: with no dissipation, the central flux must keep the energy."""

import numpy as np

from dev.validation import plots
from dev.validation.report import Report, with_max, with_min
from dev.validation.solver import Solver

ENERGY = 0.125


def study(solver: Solver) -> Report:
    """The inviscid Taylor-Green vortex on 32³ cells with phi = 0"""
    history = solver.run("taylor_green/inviscid.nml", reuse=True).history
    change = 100 * (history["kinetic_energy"] / ENERGY - 1)
    plot, (energy, enstrophy) = plots.panels(2)
    energy.plot(history["time"], change, **plots.OURS)
    plots.finish(energy, "t", "change of the kinetic energy in %", ylim=(-1, 1))
    enstrophy.plot(history["time"], history["enstrophy"], **plots.OURS)
    plots.finish(enstrophy, "t", "enstrophy")
    return Report([
        with_min("Time reached", history["time"][-1], 20),
        with_max("Largest change of the kinetic energy in %", float(np.abs(change).max()), 1)
    ], plot)
