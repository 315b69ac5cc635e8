"""cases/naca0012_stall/coarse_*.nml: Im and Zha's three models on their coarser grid."""

from typing import Any

from dev.validation import plots, separated, wakes
from dev.validation.report import Figure, Report, with_max, with_min
from dev.validation.results import Results
from dev.validation.solver import Solver
from dev.validation.studies import stall

CLEARLY_HIGHER = 1.25  # half way from the quoted drag to the paper's URANS
PERIODIC = 0.05
Q_LEVEL = 1
Q_WINDOW = (-0.2, 4.4, -1.2, 1.8)


def draw(runs: dict[str, Results]) -> Any:
    plot, axes = plots.panels(len(runs), 3)
    for column, (label, results) in enumerate(runs.items()):
        forces, vorticity, vortices = axes[column::len(runs)]
        stall.draw_drag(forces, results, label)
        wakes.draw_vorticity(vorticity, results, stall.WAKE, stall.MAX_VORTICITY, "")
        wakes.draw_vortices(vortices, results, Q_WINDOW, Q_LEVEL, f"Q = {Q_LEVEL}")
    return plot


def study(solver: Solver) -> Report:
    """The NACA 0012 at 45 degrees by URANS, DDES and DES, on a coarser grid"""
    runs = {label: solver.run(f"naca0012_stall/coarse_{label.lower()}.nml", reuse=True)
            for label in ("URANS", "DDES", "DES")}
    urans = runs["URANS"]
    drag = with_min("URANS, mean CD", urans.force("cd", "mean"), CLEARLY_HIGHER, stall.QUOTED)
    figures = [separated.with_interval(drag, urans, "cd"), stall.drag_beside_paper("URANS", urans),
               with_max("URANS, modulation of CL", separated.shedding_of(urans).modulation(),
                        PERIODIC)]
    for label in ("DDES", "DES"):
        figures += [*stall.drag_figures(label, runs[label]),
                    Figure(f"{label}, modulation of CL",
                           separated.shedding_of(runs[label]).modulation())]
    return Report(figures, draw(runs), separated.describe(runs))
