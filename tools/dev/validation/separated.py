"""What the studies of massively separated flow share."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dev.validation import jobs, plots
from dev.validation.report import Figure, Reference, Table, within
from dev.validation.results import Results
from dev.validation.shedding import Shedding


def with_interval(figure: Figure, results: Results, force: str) -> Figure:
    """`figure` is of that force's mean."""
    return replace(figure, interval=results.force(force, "ci95"))


def shedding_of(results: Results, force: str = "cl") -> Shedding:
    return Shedding(results.averaged["time"], results.averaged[force])


def strouhal(results: Results, reference: Reference, fraction: float) -> Figure:
    value, interval = shedding_of(results).frequency()
    return replace(within("Strouhal number", value, reference, fraction), interval=interval)


def describe(runs: Mapping[str, Results]) -> Table:
    def row(results: Results) -> list[str]:
        summary = results.summary
        return ["x".join(f"{count:.0f}" for count in results.setting("nodes")),
                f"{summary['cells']:,}", f"{results.setting('dt')[0]:g}",
                f"{results.setting('average_from')[0]:g} to {summary['time']:g}",
                f"{results.history['subiterations'].mean():.1f}",
                f"{100 * summary['missed_residual_drop'] / summary['step']:.1f} %",
                jobs.wall_time(results)]

    return [["Run", "Nodes", "Cells", "dt", "Averaged over t", "Sub-iterations a step",
             "Steps that missed their residual drop", "Wall time"],
            *([label, *row(results)] for label, results in runs.items())]


def draw_forces(axes: Any, results: Results, forces: tuple[str, ...], **settings: Any) -> None:
    """Their histories, with the averaged part shaded."""
    history = results.history
    for force in forces:
        axes.plot(history["time"], history[force], linewidth=0.9,
                  label=f"$C_{force[1].upper() if force in ('cd', 'cl') else force[1]}$")
    axes.axvspan(results.averaged["time"][0], history["time"][-1], color="0.93", zorder=0)
    plots.finish(axes, "time", "", xlim=(0, history["time"][-1]), **settings)
