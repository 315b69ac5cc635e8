"""cases/flat_plate/blasius.nml, beside the similarity solution."""

from math import sqrt

import numpy as np

from dev.validation import plots
from dev.validation.exact import blasius_layer
from dev.validation.report import Reference, Report, convergence, with_max, within
from dev.validation.results import Array, Results
from dev.validation.solver import Solver

REYNOLDS = 1e5
STATION = 0.5
LAST_ETA = 8


def friction(results: Results) -> float:
    """Cf sqrt(Re_x) at the station."""
    return results.on_wall("cf", STATION) * sqrt(REYNOLDS * STATION)


def similarity_profile(results: Results) -> tuple[Array, Array]:
    eta = results.profile("y", STATION) * sqrt(REYNOLDS / STATION)
    return eta[eta < LAST_ETA], results.profile("VelocityX", STATION)[eta < LAST_ETA]


def velocity_error(results: Results) -> float:
    exact = blasius_layer()
    eta, velocity = similarity_profile(results)
    return float(np.abs(velocity - np.interp(eta, exact.eta, exact.velocity)).max())


def study(solver: Solver) -> Report:
    """Blasius's laminar boundary layer"""
    results = solver.run("flat_plate/blasius.nml")
    exact = blasius_layer()
    plot, (profile, wall) = plots.panels(2)
    profile.plot(*similarity_profile(results), **{**plots.OUR_CELLS, "markersize": 4})
    profile.plot(exact.eta, exact.velocity, **plots.EXACT)
    plots.finish(profile, rf"$y\sqrt{{U/\nu x}}$ at x = {STATION}", "u / U", xlim=(0, LAST_ETA))
    x = results.surface["x"]
    wall.plot(x, results.surface["cf"] * np.sqrt(REYNOLDS * x), **plots.OUR_CELLS)
    wall.axhline(exact.friction, **plots.EXACT)
    plots.finish(wall, "x", r"$C_f\sqrt{Re_x}$", ylim=(0.6, 0.75))
    return Report([
        within(f"Cf √Re_x at x = {STATION}", friction(results),
               Reference(exact.friction, "exact"), 0.01),
        with_max("Largest error of u/U there", velocity_error(results), 0.01),
        convergence(results)], plot)
