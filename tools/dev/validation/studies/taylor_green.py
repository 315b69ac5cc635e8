"""cases/taylor_green/re1600_eighth.nml, beside the High-Order CFD Workshop's spectral DNS."""

from typing import Any

import numpy as np

from dev.validation import plots
from dev.validation.published import read_curve
from dev.validation.report import Figure, Reference, Report, within
from dev.validation.results import Array, Arrays
from dev.validation.solver import Solver

SOURCE = "DNS on 512³"
SPAN = 0.2  # of the difference in time: a period of the box's strongest sound waves, or so


def decay_rate(history: Arrays) -> tuple[Array, Array]:
    """-dE/dt, and its times."""
    times, energy = history["time"], history["kinetic_energy"]
    steps = max(1, round(SPAN / (times[1] - times[0])))
    return (0.5 * (times[steps:] + times[:-steps]),
            (energy[:-steps] - energy[steps:]) / (times[steps:] - times[:-steps]))


def draw(history: Arrays, dns: Array) -> Any:
    plot, (rate, enstrophy) = plots.panels(2)
    rate.plot(*decay_rate(history), **{**plots.OURS, "label": "-dE/dt"})
    rate.plot(history["time"], history["dissipation"], color="C1", label="viscous part")
    enstrophy.plot(history["time"], history["enstrophy"], **plots.OURS)
    for axes, column, name in ((rate, 2, "dissipation"), (enstrophy, 3, "enstrophy")):
        axes.plot(dns[0], dns[column], label=SOURCE, **plots.COMPUTED)
        plots.finish(axes, "t", name, xlim=(0, history["time"][-1]))
    return plot


def study(solver: Solver) -> Report:
    """The Taylor-Green vortex at Re 1600 on 128³ cells"""
    dns = read_curve(solver.published("taylor-green/spectral_Re1600_512.gdiag"))
    results = solver.run("taylor_green/re1600_eighth.nml", reuse=True)
    history = results.history
    times, rates = decay_rate(history)
    return Report([
        within("Peak of -dE/dt", rates.max(), Reference(dns[2].max(), SOURCE), 0.03),
        Figure("Time of the peak", times[rates.argmax()],
               Reference(dns[0][dns[2].argmax()], SOURCE)),
        Figure("Peak enstrophy", history["enstrophy"].max(), Reference(dns[3].max(), SOURCE)),
        Figure("Energy at t = 9", float(np.interp(9, history["time"], history["kinetic_energy"])),
               Reference(float(np.interp(9, dns[0], dns[1])), SOURCE))],
        draw(history, dns))
