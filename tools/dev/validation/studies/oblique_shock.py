"""cases/oblique_shock/wedge.nml, beside the jump conditions."""

from math import atan, degrees, radians, tan

import numpy as np

from dev.validation import plots
from dev.validation.exact import GAMMA, oblique_shock
from dev.validation.report import Reference, Report, convergence, within
from dev.validation.results import Results
from dev.validation.solver import Solver

MACH, TURN = 2, radians(10)
FREESTREAM_PRESSURE = 1 / (GAMMA * MACH ** 2)
STATION = 0.8
EXACT = oblique_shock(MACH, TURN)
SLOPE = tan(EXACT.angle - TURN)  # of the shock, over the wall


def behind_shock(results: Results, name: str) -> float:
    """At the station, midway between the wall and the exact shock."""
    return float(np.interp(0.5 * SLOPE * STATION, results.profile("y", STATION),
                           results.profile(name, STATION)))


def shock_angle(results: Results) -> float:
    """In degrees to the stream: a line through the points where half the pressure rise is made."""
    middle = 0.5 * (1 + EXACT.pressure_ratio) * FREESTREAM_PRESSURE
    x, y, pressure = (results.cells[name] for name in ("x", "y", "Pressure"))
    columns = np.flatnonzero((x[:, 0] > 0.2) & (x[:, 0] < 0.9))
    heights = []
    for i in columns:
        above = int(np.argmax(pressure[i] < middle))
        pair = [above, above - 1]
        heights.append(np.interp(middle, pressure[i, pair], y[i, pair]))
    return degrees(atan(np.polyfit(x[columns, 0], heights, 1)[0]) + TURN)


def study(solver: Solver) -> Report:
    """An oblique shock at Mach 2"""
    results = solver.run("oblique_shock/wedge.nml")
    plot, (field, cut) = plots.panels(2)
    cells = results.cells
    mesh = field.pcolormesh(cells["x"], cells["y"], cells["Pressure"] / FREESTREAM_PRESSURE,
                            cmap="Blues")
    plot.colorbar(mesh, ax=field, label=r"$p/p_\infty$")
    field.plot([0, 1], [0, SLOPE], **plots.EXACT)
    plots.finish(field, "x", "y", aspect=1)
    cut.plot(results.profile("y", STATION),
             results.profile("Pressure", STATION) / FREESTREAM_PRESSURE, **plots.OUR_CELLS)
    cut.step([0, SLOPE * STATION, 1], [EXACT.pressure_ratio, 1, 1], where="post", **plots.EXACT)
    plots.finish(cut, f"y at x = {STATION}", r"$p/p_\infty$")
    return Report([
        within("Shock angle in degrees", shock_angle(results),
               Reference(degrees(EXACT.angle), "exact"), 0.005),
        within("Pressure ratio", behind_shock(results, "Pressure") / FREESTREAM_PRESSURE,
               Reference(EXACT.pressure_ratio, "exact"), 0.005),
        within("Density ratio", behind_shock(results, "Density"),
               Reference(EXACT.density_ratio, "exact"), 0.005),
        convergence(results)], plot)
