"""cases/isotropic/top_hat.nml, beside an incompressible spectral DNS on 192³ points."""

from typing import Any

import numpy as np

from burble.reader.columns import read_columns
from dev.validation import plots
from dev.validation.decay import spectra_of
from dev.validation.report import Figure, Reference, Report, with_max
from dev.validation.results import Arrays, Results
from dev.validation.solver import Solver


def draw(results: Results, decay: Arrays, spectra: Arrays) -> Any:
    plot, (energy, shells) = plots.panels(2)
    energy.plot(results.history["time"], results.history["kinetic_energy"], **plots.OURS)
    energy.plot(decay["time"], decay["kinetic_energy"], label="spectral DNS", **plots.COMPUTED)
    plots.finish(energy, "t", "kinetic energy", ylim=(0, 0.002))
    for number, (time, ours) in enumerate(zip((0, 7, 12), spectra_of(results))):
        shells.plot(np.arange(1, len(ours)), ours[1:], color=f"C{number}", label=f"t = {time}")
        shells.plot(spectra["k"], spectra[f"e_t{time}"], **plots.COMPUTED)
    plots.finish(shells, "k", "E(k)", xscale="log", yscale="log", ylim=(1e-8, 5e-4))
    return plot


def study(solver: Solver) -> Report:
    """Blaisdell's decaying turbulence, with no model on 96³ cells"""
    decay = read_columns(solver.published("top-hat-decay/decay.csv"))
    spectra = read_columns(solver.published("top-hat-decay/spectra.csv"))
    results = solver.run("isotropic/top_hat.nml", reuse=True)
    history = results.history
    ours = np.interp(decay["time"][1:], history["time"], history["kinetic_energy"])
    errors = ours / decay["kinetic_energy"][1:] - 1
    return Report([
        with_max("Largest error of the energy at t = 1, 2, ... 12, in %",
                 100 * float(np.abs(errors).max()), 3),
        Figure("Energy at t = 12", ours[-1],
               Reference(decay["kinetic_energy"][-1], "spectral DNS"))],
        draw(results, decay, spectra))
