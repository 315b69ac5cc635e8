"""A generated case: a flow in its own frame, and how it is presented to the solver."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Plane = NDArray[np.complex128]  # x + iy at the nodes [i, j]
Keys = Mapping[str, object]


@dataclass(frozen=True)
class Patch:
    """A boundary condition on a side of the plane, between two of its nodes or on all of it."""

    side: str
    kind: str
    values: Mapping[str, float] = field(default_factory=dict)
    nodes: tuple[int, int] | None = None
    # What a `velocity` boundary is given, in the case's own frame. A mass flux is for all of them.
    vector: tuple[float, float] | None = None
    mass_flux: float | None = None


@dataclass(frozen=True)
class Span:
    """How the plane becomes a volume: extruded along z, or revolved about x."""

    cells: int = 1
    ends: tuple[str, str] = ("symmetry", "symmetry")
    wedge: bool = False
    skew: float = 0  # how far inner planes bend along z, in cells


@dataclass(frozen=True)
class View:
    """What must not change the answer, once that is brought back into the case's own frame."""

    doubled: bool = False  # with its mirror image in y = 0, in place of that plane of symmetry
    mirrored: bool = False  # in y
    turn: float = 0  # degrees about z
    z_up: bool = False
    scale: float = 1
    shift: float = 0  # along all axes, in the case's own lengths
    blocks: int | None = None  # the seed that cuts it into blocks and shuffles their indices
    ranks: int = 1


@dataclass(frozen=True, eq=False)
class Case:
    """Its grid is a `plane` with `patches`, or else one that burble generates from `keys`."""

    name: str
    mach: float
    alpha: float = 0
    beta: float = 0
    gamma: float = 1.4
    reynolds: float | None = None
    dt: float | None = None
    keys: Keys = field(default_factory=dict)
    plane: Plane | None = None
    patches: tuple[Patch, ...] = ()
    span: Span = Span()
    view: View = View()
    # What else is known of its answer, by the names of invariants.py and twins.py.
    traits: frozenset[str] = frozenset()

    @property
    def is_steady(self) -> bool:
        return self.dt is None

    @property
    def total_temperature(self) -> float:
        """The free stream's, over its static temperature."""
        return 1 + (self.gamma - 1) / 2 * self.mach ** 2

    @property
    def pressure(self) -> float:
        """The free stream's, in the solver's units."""
        return 1 / (self.gamma * self.mach ** 2)

    @property
    def stream(self) -> Array:
        return direction(self.alpha, self.beta)

    def __str__(self) -> str:
        words = [self.name, f"Mach {self.mach:g}", f"alpha {self.alpha:g}", f"gamma {self.gamma:g}",
                 f"Re {self.reynolds:g}" if self.reynolds else "inviscid",
                 f"dt {self.dt:g}" if self.dt else "steady"]
        words += [f"{key.partition('.')[2]} {value}" for key, value in self.keys.items()]
        words += [f"{patch.side} {patch.kind}" for patch in self.patches]
        if self.span != Span():
            words.append(f"{'wedge' if self.span.wedge else 'span'} of {self.span.cells}, "
                         + "/".join(self.span.ends))
        words += [f"{name} {value}" for name, value in vars(self.view).items()
                  if value != getattr(View(), name)]
        return ", ".join(words)


def direction(alpha: float, beta: float) -> Array:
    a, b = np.radians([alpha, beta])
    return np.array([np.cos(a) * np.cos(b), np.sin(a) * np.cos(b), np.sin(b)])
