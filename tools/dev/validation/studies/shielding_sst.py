"""cases/flat_plate/shielding.nml with SST, as RANS, DES and DDES."""

from dev.validation.report import Figure, Report, convergence, with_min
from dev.validation.solver import Solver
from dev.validation.studies.shielding import Layer, details_of, draw, warns

MODELS = {"RANS": "none", "DES": "des", "DDES": "ddes"}


def study(solver: Solver) -> Report:
    """The shielding of a boundary layer with SST"""
    runs = {name: solver.run("flat_plate/shielding.nml",
                             {"turbulence.model": "sst", "turbulence.hybrid": hybrid}, name)
            for name, hybrid in MODELS.items()}
    layers = {name: Layer.of(results) for name, results in runs.items()}
    return Report([
        Figure("DES, peak μt relative to RANS", layers["DES"].peak / layers["RANS"].peak),
        with_min("DDES, peak μt relative to RANS", layers["DDES"].peak / layers["RANS"].peak, 0.8),
        warns("DES", runs["DES"], True), warns("DDES", runs["DDES"], False),
        *(convergence(results, name) for name, results in runs.items())],
        draw(layers), details_of(layers))
