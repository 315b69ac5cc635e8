"""A twin is another statement of the same flow, so it must have the same answer."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random
from typing import Any

import numpy as np

from . import planes
from .answers import Answer
from .case import Case, Span
from .families import log_uniform, with_keys

# What the default convergence of a steady run may leave, as a share of each quantity's scale.
CONVERGED = 2e-4
# WENO weighs each Cartesian component by itself, so only its linear limit is the same at any angle.
LINEAR = {"scheme.weno_epsilon": 1e12}


@dataclass(frozen=True)
class Twins:
    relation: str
    first: Case
    second: Case
    bound: float = CONVERGED
    compares_fields: bool = True


def seen(case: Case, **changes: Any) -> Case:
    return replace(case, view=replace(case.view, **changes))


def twins_of_any_grid(random: Random, case: Case) -> Iterator[Twins]:
    yield Twins("on several ranks", case, seen(case, ranks=random.choice([2, 3, 4])))
    if case.is_steady:
        yield Twins("converged again from its own solution", case, with_keys(case, {
            "initial.file": "../first/case.out/solution.cgns", "initial.disturbance": 0,
            "time.residual_drop": 2}))


def twins_of_a_built_in_grid(case: Case) -> Iterator[Twins]:
    yield Twins("with three cells of span", case,
                with_keys(case, {"grid.nodes": f"{case.keys['grid.nodes']}, 4"}))
    if "ring" in case.traits:
        yield Twins("mirrored", case, seen(case, mirrored=True))


def twins_of_a_grid_file(random: Random, case: Case) -> Iterator[Twins]:
    yield Twins("in other blocks", case, seen(case, blocks=1000 + random.randrange(1000)))
    yield Twins("mirrored or turned square", case, seen(
        case, mirrored=random.random() < 0.7, turn=90 * random.randrange(4),
        z_up=random.random() < 0.5))
    yield Twins("scaled and moved", case,
                seen(case, scale=log_uniform(random, 1e-3, 1e3), shift=random.choice([0, 5])))
    if "smooth" in case.traits:
        linear = with_keys(case, LINEAR)
        yield Twins("turned", linear, seen(linear, turn=round(random.uniform(0, 360), 1)))
    if "half" in case.traits:
        yield from 2 * [Twins("as the whole model", case, seen(case, doubled=True))]
    if case.span == Span(wedge=True):
        # WENO's weights in the outer cells differ by the square of the angle.
        yield from 3 * [Twins("with three cells of wedge", case,
                              replace(case, span=Span(3, wedge=True)), 10 * CONVERGED)]
    if case.span == Span():
        ends = random.choice(["periodic", "symmetry", "slip"])
        yield Twins("with three cells of span", case, replace(case, span=Span(3, (ends, ends))))
    if "lifting" in case.traits and case.is_steady and case.plane is not None:
        farther = replace(case, plane=planes.widened(case.plane, 8))
        yield from 3 * [Twins("with its far field 25 times as far", case, farther, 5e-3, False)]


def draw(random: Random, case: Case) -> Twins:
    """Those that few cases have are offered several times."""
    is_built_in = case.plane is None
    own = twins_of_a_built_in_grid(case) if is_built_in else twins_of_a_grid_file(random, case)
    return random.choice([*twins_of_any_grid(random, case), *own])


def differences(twins: Twins, first: Answer, second: Answer) -> dict[str, float]:
    """Each as a share of the quantity's own scale."""
    force = first.force * ([2, 0, 2] if twins.second.view.doubled else 1)
    found = {"the force": float(abs(second.force - force).max() / max(abs(force).max(), 0.01))}
    for name, values in first.fields.items() if twins.compares_fields else ():
        others = second.fields[name]
        if others.shape != values.shape and twins.second.span.wedge:
            others = others[:, :, 1:2]
        scale = max(np.ptp(values) if name == "Pressure" else abs(values).max(), 1)
        found[name] = float(abs(others - values).max() / scale)
    return found


def violations(twins: Twins, first: Answer, second: Answer) -> list[str]:
    beyond = [f"{name} by {share:.2g}" for name, share in differences(twins, first, second).items()
              if not share <= twins.bound]
    return [f"{twins.relation} it differs: {', '.join(beyond)}"] if beyond else []
