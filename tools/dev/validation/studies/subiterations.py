"""How far sub-iterations must go in the main case, and how many a fine split adds."""

import shutil
from dataclasses import replace

import numpy as np

from dev.validation import plots
from dev.validation.report import Figure, Report, with_max
from dev.validation.results import Array, Results
from dev.validation.solver import Settings, Solver

CASE = "naca0012_stall/ddes.nml"
TIGHT: Settings = {"time.residual_drop": 2}
CONVERGED: Settings = {"time.residual_drop": 3.5, "time.subiterations": 16}
DROPS = (0.5, 0.75, 1, 1.5, 2)
STEPS, SPLIT_STEPS, SPLIT_RANKS = 25, 10, 64
DRAG_PERCENT, MORE_PERCENT = 0.1, 25


def develop(solver: Solver) -> Results:
    """Shedding starts in 2D, which is cheap, and then breaks up over the span."""
    plane = solver.run(CASE, {**TIGHT, "grid.nodes": "193,101", "turbulence.hybrid": "none",
                              "time.end_time": 20}, "plane", resume=True)
    return solver.run(CASE, {**TIGHT, "initial.file": plane.directory / "solution.cgns",
                             "initial.disturbance": 0.05, "time.end_time": 12}, "developed",
                      resume=True)


def go_on(solver: Solver, start: Results, name: str, settings: Settings,
          steps: int = STEPS) -> dict[str, Array]:
    """The history of some more steps."""
    directory = solver.scratch / name
    shutil.rmtree(directory, ignore_errors=True)
    directory.mkdir()
    shutil.copy(start.directory / "checkpoint.cgns", directory)
    results = solver.run(CASE, {**settings, "time.steps": start.summary["step"] + steps}, name,
                         resume=True)
    return {column: values[-steps:] for column, values in results.history.items()}


def drag_errors(history: dict[str, Array], exact: Array) -> Array:
    return np.asarray(100 * np.abs(history["cd"] / exact - 1))


def cost_of_split(solver: Solver, start: Results, name: str, settings: Settings,
                  whole: dict[str, Array]) -> Figure:
    split = go_on(replace(solver, ranks=SPLIT_RANKS), start, "split", settings, SPLIT_STEPS)
    ratio = split["subiterations"].sum() / whole["subiterations"][:SPLIT_STEPS].sum()
    return with_max(f"{name}, more sub-iterations on {SPLIT_RANKS} ranks in %", 100 * (ratio - 1),
                    MORE_PERCENT)


def study(solver: Solver) -> Report:
    """The drag's error against the residual drop, in the developed DDES"""
    start = develop(solver)
    exact = go_on(solver, start, "converged", CONVERGED)["cd"]
    runs = {drop: go_on(solver, start, f"drop_{drop}", {"time.residual_drop": drop})
            for drop in DROPS}
    default = go_on(solver, start, "default", {})
    plot, (axes,) = plots.panels(1)
    details = [["`residual_drop`", "Mean sub-iterations", "Largest error of CD in %"]]
    for drop, history in runs.items():
        errors = drag_errors(history, exact)
        axes.semilogy(np.arange(STEPS) + 1, errors, label=f"residual_drop = {drop}")
        details.append([f"{drop}", f"{history['subiterations'].mean():.2f}", f"{errors.max():.4f}"])
    axes.axhline(DRAG_PERCENT, **plots.COMPUTED)
    plots.finish(axes, "step", "error of $C_D$ in %")
    return Report([with_max("Default settings, largest error of CD in %",
                            float(drag_errors(default, exact).max()), DRAG_PERCENT),
                   cost_of_split(solver, start, "Default settings", {}, default),
                   cost_of_split(solver, start, "A drop of 2", TIGHT, runs[2])], plot, details)
