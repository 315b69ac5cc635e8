"""cases/flat_plate/shielding_fine.nml as RANS, and as DDES with each of its shields."""

from dev.validation.report import Report, with_max, with_min
from dev.validation.solver import Settings, Solver
from dev.validation.studies.shielding import Layer, details_of, draw, warns

MODELS: dict[str, Settings] = {"RANS": {"turbulence.hybrid": "none"},
                               "DDES": {"turbulence.shielding": "standard"}, "Deck-Renard": {}}
KEPT = 0.8  # of the peak eddy viscosity, as on the coarser grid


def study(solver: Solver) -> Report:
    """Deck and Renard's shielding on a grid four times as fine"""
    runs = {name: solver.run("flat_plate/shielding_fine.nml", settings, name)
            for name, settings in MODELS.items()}
    layers = {name: Layer.of(results) for name, results in runs.items()}
    rans = layers["RANS"].peak
    return Report([
        with_max("DDES, peak μt relative to RANS", layers["DDES"].peak / rans, KEPT),
        with_min("Deck-Renard, peak μt relative to RANS", layers["Deck-Renard"].peak / rans, KEPT),
        warns("Deck-Renard", runs["Deck-Renard"], False),
        *(with_min(f"{name}, residual drop", results.summary["residual_drop"], 5)
          for name, results in runs.items())], draw(layers), details_of(layers))
