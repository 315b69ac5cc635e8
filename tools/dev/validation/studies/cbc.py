"""cases/isotropic/cbc.nml, beside the measured spectra."""

from dev.validation import decay, plots
from dev.validation.decay import Decay
from dev.validation.report import Report
from dev.validation.solver import Solver


def study(solver: Solver) -> Report:
    """Comte-Bellot and Corrsin's decaying turbulence, with SA-DES on 64³ cells"""
    run = Decay.run(solver, 64, {})
    plot, (axes,) = plots.panels(1)
    decay.draw(axes, {"SA-DES": run}, "Stations 42, 98 and 171", tuple(decay.MEASURED))
    return Report(run.figures("SA-DES"), plot)
