"""What a study finds: figures with their references and limits, and plots."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from dev.validation.results import Results

STEADY_DROP = 8

Table = Sequence[Sequence[str]]  # the first row is the heading


@dataclass(frozen=True)
class Reference:
    value: float
    source: str


@dataclass(frozen=True)
class Figure:
    """A comparison with NaN is false, so a value that is not a number misses any limit."""

    name: str
    value: float
    reference: Reference | None = None
    limit: str = ""
    met: bool = True
    interval: float | None = None  # half the width of the 95 % interval

    @property
    def missed(self) -> bool:
        return not self.met


@dataclass(frozen=True)
class Report:
    figures: Sequence[Figure]
    plot: Any = None  # a matplotlib figure
    details: Table = field(default_factory=list)


def deviation(value: float, reference: Reference) -> float:
    return value / reference.value - 1


def within(name: str, value: float, reference: Reference, fraction: float) -> Figure:
    return Figure(name, value, reference, f"within {100 * fraction:.3g} %",
                  abs(deviation(value, reference)) <= fraction)


def as_close_as(name: str, value: float, reference: Reference, rival: Reference) -> Figure:
    fraction = abs(deviation(rival.value, reference))
    return Figure(name, value, reference, f"within {100 * fraction:.3g} %, as {rival.source}",
                  abs(deviation(value, reference)) <= fraction)


def with_max(name: str, value: float, limit: float, reference: Reference | None = None) -> Figure:
    return Figure(name, value, reference, f"at most {limit:g}", value <= limit)


def with_min(name: str, value: float, limit: float, reference: Reference | None = None) -> Figure:
    return Figure(name, value, reference, f"at least {limit:g}", value >= limit)


def between(name: str, value: float, low: float, high: float,
            reference: Reference | None = None) -> Figure:
    return Figure(name, value, reference, f"{low:g} to {high:g}", low <= value <= high)


def convergence(results: Results, label: str = "") -> Figure:
    """The residual drop of a steady run."""
    name = f"{label}, residual drop" if label else "Residual drop"
    return with_min(f"{name} in {results.summary['timing']['subiterations']} sub-iterations",
                    results.summary["residual_drop"], STEADY_DROP)


def effort(results: Results) -> list[Figure]:
    """The cost and convergence of an unsteady run's steps."""
    return [Figure("Mean sub-iterations a step", float(results.history["subiterations"].mean())),
            Figure("Mean residual drop a step", float(results.history["residual_drop"].mean()))]
