"""cases/rounded_square with turbulent separation, beside Squires, Forsythe and Spalart."""

from collections.abc import Mapping
from typing import Any

from dev.validation import plots, separated, wakes
from dev.validation.report import Figure, Reference, Report, between, with_min
from dev.validation.results import Results
from dev.validation.solver import Solver
from dev.validation.walls import Ring

MEASURED = {"cx": Reference(0.4, "measured"), "cy": Reference(0.9, "measured")}
FAR_MORE_DRAG = 0.6  # half as much again as measured
MODULATED = 0.15
WAKE = (-1.2, 6.8, -2.2, 2.2)


def beside_paper(label: str, results: Results, cx: float, cy: float) -> list[Figure]:
    def figure(force: str, published: float) -> Figure:
        mean = Figure(f"{label}, mean C{force[1]}", results.force(force, "mean"),
                      Reference(published, "Squires et al."))
        return separated.with_interval(mean, results, force)

    return [figure("cx", cx), figure("cy", cy)]


def far_more_drag(label: str, results: Results) -> Figure:
    figure = with_min(f"{label}, mean Cx", results.force("cx", "mean"), FAR_MORE_DRAG,
                      MEASURED["cx"])
    return separated.with_interval(figure, results, "cx")


def separation_of(results: Results) -> float:
    ring = Ring.of(results)
    return ring.separation(ring.x)


def draw(runs: Mapping[str, Results]) -> Any:
    plot, axes = plots.panels(3, len(runs))
    for row, (label, results) in enumerate(runs.items()):
        forces, pressure, wake = axes[3 * row:3 * row + 3]
        separated.draw_forces(forces, results, ("cx", "cy"), ylim=(-1.5, 3.3), title=label)
        ring = Ring.of(results)
        pressure.plot(ring.angle, ring.cp, color="C0")
        plots.finish(pressure, "degrees from the nose, over the top", "mean $C_p$", xlim=(0, 360),
                     xticks=range(0, 361, 90), ylim=(-5, 1.2))
        wakes.draw_vorticity(wake, results, WAKE, 10, "")
    return plot


def study(solver: Solver) -> Report:
    """The rounded square at Re 8e5 by DES and by 2D URANS"""
    urans = solver.run("rounded_square/urans_2d.nml", reuse=True)
    des = solver.run("rounded_square/des.nml", reuse=True)
    figures = [separated.with_interval(
        between(f"DES, mean C{force[1]}", des.force(force, "mean"), *limits, MEASURED[force]),
        des, force) for force, limits in (("cx", (0.36, 0.52)), ("cy", (0.8, 1.0)))]
    figures += [
        *beside_paper("DES", des, 0.46, 0.94),
        with_min("DES, modulation of Cy", separated.shedding_of(des, "cy").modulation(), MODULATED),
        Figure("DES, x of separation on the top", separation_of(des)),
        far_more_drag("2D URANS", urans), *beside_paper("2D URANS", urans, 0.75, 0.88),
        Figure("2D URANS, modulation of Cy", separated.shedding_of(urans, "cy").modulation())]
    runs = {"DES": des, "2D URANS": urans}
    return Report(figures, draw(runs), separated.describe(runs))
