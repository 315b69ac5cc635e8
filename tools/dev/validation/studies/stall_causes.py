"""cases/naca0012_stall on cheap grids: what the span and the Mach number do to the drag."""

from dev.validation import plots, separated
from dev.validation.report import Figure, Report
from dev.validation.results import Results
from dev.validation.solver import Settings, Solver
from dev.validation.studies import stall

PLANE: Settings = {"grid.nodes": "145,81", "time.end_time": 75}
RUNS: dict[str, tuple[str, Settings]] = {
    "DDES, span 1": ("quick", {"time.end_time": 200}),
    "DDES, span 3": ("quick", {"grid.span": 3, "grid.nodes": "97,49,49", "time.end_time": 80}),
    "2D URANS, Mach 0.5": ("urans_2d", PLANE),
    "2D URANS, Mach 0.2": ("urans_2d", {**PLANE, "flow.mach": 0.2})}


def run(solver: Solver, label: str) -> Results:
    case, settings = RUNS[label]
    return solver.run(f"naca0012_stall/{case}.nml", {"output.average_from": 25, **settings},
                      name=label.lower().replace(",", "").replace(" ", "_"), reuse=True)


def study(solver: Solver) -> Report:
    """The NACA 0012 at 45 degrees on cheap grids, with a longer span and at low speed"""
    runs = {label: run(solver, label) for label in RUNS}
    plot, panels = plots.panels(2, 2)
    figures = []
    for axes, (label, results) in zip(panels, runs.items()):
        stall.draw_drag(axes, results, label)
        drag = Figure(f"{label}, mean CD", results.force("cd", "mean"), stall.QUOTED)
        figures += [separated.with_interval(drag, results, "cd"),
                    Figure(f"{label}, rms CL", results.force("cl", "rms"))]
    return Report(figures, plot, separated.describe(runs))
