"""cases/tandem_cylinders/iddes.nml, beside the tone that Lockard (AIAA 2011-353) reports."""

from typing import Any

from dev.validation import plots, separated, wakes
from dev.validation.report import Figure, Reference, Report
from dev.validation.results import Results
from dev.validation.solver import Solver
from dev.validation.walls import Ring

MEASURED = Reference(0.235, "measured")
AROUND: dict[str, Any] = {"xlim": (0, 360), "xticks": range(0, 361, 90)}


def draw(results: Results, rings: dict[str, Ring]) -> Any:
    plot, (mean, rms, forces, wake) = plots.panels(2, 2)
    for label, ring in rings.items():
        mean.plot(ring.angle, ring.cp, label=label)
        rms.plot(ring.angle, ring.cp_rms, label=label)
    plots.finish(mean, "degrees from the nose", "mean $C_p$", **AROUND)
    plots.finish(rms, "degrees from the nose", "rms $C_p$", ylim=(0, None), **AROUND)
    separated.draw_forces(forces, results, ("cl", "cd"), ylim=(-2.5, 2.5), title="both cylinders")
    wakes.draw_vorticity(wake, results, (-1, 7, -2.2, 2.2), 10, "")
    return plot


def study(solver: Solver) -> Report:
    """Tandem cylinders by SST-IDDES"""
    results = solver.run("tandem_cylinders/iddes.nml", reuse=True)
    rings = {"front": Ring.of(results, 1),
             "rear": Ring.of(results, 2, results.setting("separation")[0])}
    figures = [separated.strouhal(results, MEASURED, 0.08),
               separated.with_interval(Figure("Mean CD of both", results.force("cd", "mean")),
                                       results, "cd")]
    for label, ring in rings.items():
        drag = results.summary["patches"][label]["forces"]["cd"]
        figures += [Figure(f"{label.capitalize()}, mean CD", drag["mean"], interval=drag["ci95"]),
                    Figure(f"{label.capitalize()}, mean CD of the pressure", ring.cylinder_drag()),
                    Figure(f"{label.capitalize()}, peak rms Cp", float(ring.cp_rms.max()))]
    return Report(figures, draw(results, rings), separated.describe({"SST-IDDES": results}))
