"""cases/naca0012_stall/ddes.nml, beside Im and Zha's DDES and the drag that they quote."""

from typing import Any

import numpy as np

from dev.validation import plots, separated, wakes
from dev.validation.report import Figure, Reference, Report, within
from dev.validation.results import Results
from dev.validation.solver import Solver

QUOTED = Reference(1.075, "quoted")  # equals an entry of Sheldahl and Klimas's low-speed table
PAPER_DRAG = {"URANS": 1.437, "DES": 1.074, "DDES": 1.076}
WAKE = (-0.5, 4.5, -1.7, 1.1)
MAX_VORTICITY = 10
SPELLS = 18  # of the averaged time, each of about two shedding cycles


def drag_beside_paper(label: str, results: Results) -> Figure:
    figure = Figure(f"{label}, mean CD", results.force("cd", "mean"),
                    Reference(PAPER_DRAG[label], f"Im and Zha's {label}"))
    return separated.with_interval(figure, results, "cd")


def drag_figures(label: str, results: Results) -> list[Figure]:
    """Of a hybrid model."""
    figure = within(f"{label}, mean CD", results.force("cd", "mean"), QUOTED, 0.05)
    return [separated.with_interval(figure, results, "cd"), drag_beside_paper(label, results)]


def drag_by_shedding(results: Results) -> list[Figure]:
    """In the third of the spells whose lift swings least, and in the third where it swings most."""
    lift, drag = (np.array_split(results.averaged[force], SPELLS) for force in ("cl", "cd"))
    means = np.array([spell.mean() for spell in drag])[np.argsort([spell.std() for spell in lift])]
    return [Figure("Mean CD in spells of weak shedding", float(means[:SPELLS // 3].mean())),
            Figure("Mean CD in spells of strong shedding", float(means[-SPELLS // 3:].mean()))]


def draw_drag(axes: Any, results: Results, title: str) -> None:
    axes.axhline(QUOTED.value, label="quoted $C_D$", **plots.COMPUTED)
    separated.draw_forces(axes, results, ("cd",), ylim=(0.6, 2.2), title=title)


def study(solver: Solver) -> Report:
    """The NACA 0012 at 45 degrees by DDES: the main case"""
    results = solver.run("naca0012_stall/ddes.nml", {"output.fields": "vorticity"}, reuse=True)
    plot, (forces, wake) = plots.panels(2)
    draw_drag(forces, results, "")
    wakes.draw_vorticity(wake, results, WAKE, MAX_VORTICITY, "")
    lift = Figure("DDES, mean CL", results.force("cl", "mean"))
    figures = [*drag_figures("DDES", results), separated.with_interval(lift, results, "cl"),
               *drag_by_shedding(results)]
    return Report(figures, plot, separated.describe({"DDES": results}))
