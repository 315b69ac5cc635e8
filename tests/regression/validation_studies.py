"""Lets the tests measure a run as tools/validate does."""

from dev.validation import exact, jobs
from dev.validation.results import Results
from dev.validation.shedding import Shedding
from dev.validation.solver import Solver
from dev.validation.studies import (blasius, flat_plate, flat_plate_sst, oblique_shock, shielding,
                                    shock_tube, stall_start)
from dev.validation.walls import Ring
from harness import CASES

__all__ = ["Ring", "Shedding", "Solver", "blasius", "exact", "flat_plate", "flat_plate_sst", "jobs",
           "oblique_shock", "shielding", "shock_tube", "solve", "stall_start"]


def solve(burble, case, settings, output="run"):
    """Runs a case of cases/."""
    return Results(burble.run(CASES / case, "--output", output, settings=settings).directory)
