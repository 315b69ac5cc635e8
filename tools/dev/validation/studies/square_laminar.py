"""cases/rounded_square with laminar separation, beside Squires, Forsythe and Spalart."""

from dev.validation import separated
from dev.validation.report import Figure, Report, between
from dev.validation.solver import Solver
from dev.validation.studies import square

FRONT_CORNER = (-0.5, -0.15)  # the x of its arc, and a tenth of the side more


def study(solver: Solver) -> Report:
    """The rounded square at Re 8e5 with no model, and at Re 1e5 by tripless DES"""
    no_model = solver.run("rounded_square/no_model.nml", reuse=True)
    tripless = solver.run("rounded_square/tripless.nml", reuse=True)
    runs = {"No model": no_model, "Tripless DES": tripless}
    return Report([
        square.far_more_drag("No model", no_model),
        *square.beside_paper("No model", no_model, 0.76, 0.62),
        Figure("No model, x of separation on the top", square.separation_of(no_model)),
        *square.beside_paper("Tripless DES", tripless, 0.8, 0.38),
        between("Tripless DES, x of separation on the top", square.separation_of(tripless),
                *FRONT_CORNER)], square.draw(runs), separated.describe(runs))
