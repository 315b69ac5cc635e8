"""What theory says of one answer. None of this relies on burble's own audit.

Each function yields what it finds wrong. The bounds leave room for the error of a coarse grid.
"""

from collections.abc import Iterator

import numpy as np

from .answers import Answer
from .case import Array, Case


def temperature(case: Case, answer: Answer) -> Array:
    return answer.fields["Pressure"] / (case.pressure * answer.fields["Density"])


def off_the_stream(case: Case, answer: Answer) -> Array:
    """Each cell's largest departure from the free stream."""
    fields = answer.fields
    return np.asarray(np.max([abs(fields["Velocity"] - case.stream).max(axis=-1),
                              abs(fields["Density"] - 1),
                              abs(fields["Pressure"] / case.pressure - 1)], axis=0))


def stream_is_kept(case: Case, answer: Answer) -> Iterator[str]:
    starts_off_it = case.keys.get("initial.disturbance") or case.keys.get("initial.file")
    bound = 1e-6 if starts_off_it else 1e-10
    if "uniform" in case.traits and (error := off_the_stream(case, answer).max()) > bound:
        yield f"the uniform stream has changed by {error:.2g}"


def supersonic_stream_enters(case: Case, answer: Answer) -> Iterator[str]:
    if "tunnel" in case.traits and case.mach > 1:
        if (error := np.median(off_the_stream(case, answer)[0])) > 0.05:
            yield f"the supersonic stream is off by {error:.2g} at the inlet"


def total_temperature_is_bounded(case: Case, answer: Answer) -> Iterator[str]:
    """In steady flow it lies between the stream's and the walls', but for the Prandtl number."""
    if not case.is_steady or "driven" in case.traits:
        return
    total = temperature(case, answer) + (case.total_temperature - 1) * answer.speed_squared
    given = [patch.values.get("wall_temperature", case.total_temperature) for patch in case.patches]
    given.append(case.total_temperature)
    if total.max() > 1.25 * max(given) or total.min() < 0.7 * min(given):
        low, high = total.min() / case.total_temperature, total.max() / case.total_temperature
        yield f"the total temperature runs from {low:.3g} to {high:.3g} times the stream's"


def friction_heats(case: Case, answer: Answer) -> Iterator[str]:
    """So the wall of a steady driven channel is its coldest place."""
    if "driven" in case.traits and case.is_steady:
        if (coldest := temperature(case, answer).min()) < 1 - 1e-4:
            yield f"friction has cooled the channel to {coldest:.4g} of its wall's temperature"


def duct_gets_what_was_asked(case: Case, answer: Answer) -> Iterator[str]:
    if "duct" not in case.traits or not case.is_steady:
        return
    fields, (inlet, outlet) = answer.fields, case.patches[:2]
    asked = case.pressure * outlet.values.get("pressure", 1)
    pressure = fields["Pressure"][-1].mean()
    if abs(pressure - asked) > 0.1 * min(asked, 1):
        yield f"the exit's pressure is {pressure:.4g}, where {asked:.4g} was asked for"
    speed = fields["Velocity"][0, 0, -1, 0]  # on the centre line
    if inlet.mass_flux is not None:
        if abs((flux := speed * fields["Density"][0, 0, -1]) / inlet.mass_flux - 1) > 0.1:
            yield f"the inlet's mass flux is {flux:.3g}, where {inlet.mass_flux:g} was asked for"
    elif inlet.kind in ("freestream", "velocity") and abs(speed - 1) > 0.1:
        yield f"the inlet's speed is {speed:.3g}, where 1 was asked for"


def nose_has_the_pitot_pressure(case: Case, answer: Answer) -> Iterator[str]:
    """By Rayleigh's formula. A carbuncle spoils it."""
    if "pitot" not in case.traits or not case.is_steady:
        return
    g, squared = case.gamma, case.mach ** 2
    ratio = (((g + 1) * squared / 2) ** g * (g + 1) / (2 * g * squared - g + 1)) ** (1 / (g - 1))
    exact = 2 * case.pressure * (ratio - 1)
    if abs(answer.wall_cp.max() / exact - 1) > 0.05:
        yield f"the nose has a Cp of {answer.wall_cp.max():.4g}, not Rayleigh's {exact:.4g}"


def flow_is_physical(case: Case, answer: Answer) -> Iterator[str]:
    finite = all(np.isfinite(values).all() for values in (answer.force, *answer.fields.values()))
    if not finite or min(answer.fields["Density"].min(), answer.fields["Pressure"].min()) <= 0:
        yield "the solution is not finite and positive"


INVARIANTS = (flow_is_physical, stream_is_kept, supersonic_stream_enters,
              total_temperature_is_bounded, friction_heats, duct_gets_what_was_asked,
              nose_has_the_pitot_pressure)


def violations(case: Case, answer: Answer) -> list[str]:
    return [found for invariant in INVARIANTS for found in invariant(case, answer)]
