"""What a plot shows, apart from how it is drawn, so that measured data can be added to it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array, finite
from .run import Run

# The first seven are Okabe and Ito's, which the colour-blind can tell apart.
COLORS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#b8a900", "#7b3294",
          "#8c510a", "#666666")
GUIDE = "#888888"

Conversion = Callable[[Array], Array]


@dataclass
class Axis:
    label: str  # ours, so it may hold matplotlib's mathematics
    quantity: str = ""  # as in quantities.py, if measured data can be drawn against it
    conversions: dict[str, Conversion] = field(default_factory=dict)  # from other quantities
    is_log: bool = False
    is_inverted: bool = False
    limits: tuple[float, float] | None = None
    ticks: list[float] | None = None

    def takes(self, quantity: str) -> bool:
        return bool(quantity) and (quantity == self.quantity or quantity in self.conversions)

    def can_show(self, values: Array) -> Array:
        return np.array(np.isfinite(values) & (values > (0 if self.is_log else -np.inf)))


@dataclass(frozen=True)
class Curve:
    x: Array
    y: Array
    color: str
    label: str = ""  # plain text, perhaps the user's
    line: str = "-"
    marker: str = ""
    width: float = 1.4
    error: Array | None = None  # drawn as bars at markers, and otherwise as a band
    is_reference: bool = False
    has_arrows: bool = False  # that show which way a loop is run


@dataclass(frozen=True)
class Station:
    """Where a sample lies, so that measured data can be told from those of another."""

    name: str
    fixed: dict[str, float]  # the coordinates that do not vary along it
    tolerance: float
    must_be_named: bool  # a table has to give its name or its place


@dataclass
class Chart:
    key: str  # the figure's id in the page
    title: str
    x: Axis
    y: Axis
    curves: list[Curve]
    caption: str = ""
    window: tuple[float, float] | None = None  # shaded
    is_wide: bool = False
    needs_reference: bool = False  # a lone point, which is worth a plot only beside measurements
    station: Station | None = None

    @property
    def has_results(self) -> bool:
        return any(finite(curve.y).size for curve in self.curves if not curve.is_reference)

    @property
    def is_shown(self) -> bool:
        has_reference = any(curve.is_reference for curve in self.curves)
        return self.has_results and (has_reference or not self.needs_reference)


@dataclass(frozen=True)
class Pen:
    """Runs that are compared differ in colour, so the curves of each differ in their dashes."""

    run: Run
    color: str
    is_alone: bool
    is_first: bool

    def curve(self, x: Array, y: Array, part: str = "", order: int = 0,
              width: float = 1.4) -> Curve:
        """`part` names one of several curves of the run, and `order` counts them."""
        if self.is_alone:
            return Curve(x, y, COLORS[order % len(COLORS)], part, width=width)
        label = f"{self.run.name}, {part}" if part and self.is_first else (
            "" if order else self.run.name)
        return Curve(x, y, self.color, label, ("-", "--", ":", "-.")[order % 4], width=width)


def pens_of(runs: list[Run]) -> list[Pen]:
    return [Pen(run, COLORS[n % len(COLORS)], len(runs) == 1, n == 0) for n, run in enumerate(runs)]


def limits_around(samples: list[Array], margin: float,
                  min_room: float = 0) -> tuple[float, float] | None:
    """`margin` is a share of the samples' range, and `min_room` of their size."""
    values = finite(np.concatenate([np.empty(0), *samples]))
    if not values.size:
        return None
    room = max(margin * np.ptp(values), min_room * abs(values).max())
    return (values.min() - room, values.max() + room) if 0 < room < 1e300 else None
