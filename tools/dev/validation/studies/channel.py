"""cases/channel, beside the DNS of Lee and Moser (2015)."""

from dataclasses import dataclass
from math import sqrt
from typing import Any

import numpy as np

from dev.validation import plots
from dev.validation.published import read_curve
from dev.validation.report import Figure, Reference, Report, effort, with_min, within
from dev.validation.results import Array, Results, read_zone
from dev.validation.solver import Solver

REYNOLDS = 43470
BULK = Reference(21.79, "DNS")
STRESSES = {"UU": 2, "VV": 3, "WW": 4, "UV": 5}  # their columns in the DNS's table


@dataclass(frozen=True)
class Channel:
    """Means over the planes and the two halves. The half height and the bulk velocity are 1."""

    y: Array
    fields: dict[str, Array]
    wall_area: float

    @staticmethod
    def of(results: Results) -> "Channel":
        zone = read_zone(results.directory / "solution.cgns")
        area = 2 * np.ptp(zone["CoordinateX"])  # the reference area has the span
        lines = {name: np.atleast_3d(array).mean(axis=(0, 2)) for name, array in zone.items()}
        nodes = lines["CoordinateY"]
        half = (len(nodes) - 1) // 2
        folded = {name: 0.5 * (line + (-1 if name.endswith("UV") else 1) * line[::-1])[:half]
                  for name, line in lines.items()}
        return Channel(0.5 * (nodes[:-1] + nodes[1:])[:half], folded, float(area))

    def friction_speed(self, drag: float) -> float:
        return sqrt(0.5 * drag / self.wall_area)


def draw(runs: dict[str, tuple[Channel, float]], results: Results, mean: Array,
         stresses: Array) -> Any:
    plot, (velocity, resolved, friction) = plots.panels(3)
    for label, (channel, speed) in runs.items():
        profile = channel.fields.get("MeanVelocityX", channel.fields["VelocityX"])
        velocity.plot(channel.y * speed * REYNOLDS, profile / speed, label=label)
    velocity.plot(mean[1], mean[2], label="DNS", **plots.COMPUTED)
    plots.finish(velocity, "$y^+$", "$u^+$", xscale="log", xlim=(1, 2500))
    channel, speed = runs["SST-IDDES"]
    for name, column in STRESSES.items():
        resolved.plot(channel.y, channel.fields[f"ReynoldsStress{name}"] / speed**2,
                      label=name.lower())
        resolved.plot(stresses[0], stresses[column], **plots.COMPUTED)
    plots.finish(resolved, "y / h", r"resolved stress / $u_\tau^2$")
    history = results.history
    friction.plot(history["time"], [1 / channel.friction_speed(cd) for cd in history["cd"]],
                  **plots.OURS)
    friction.axhline(BULK.value, label="DNS", **plots.COMPUTED)
    friction.axvspan(results.summary["averaging"]["from"], results.summary["time"], color="0.9",
                     label="averaged")
    plots.finish(friction, "$t U_b / h$", r"$U_b / u_\tau$")
    return plot


def study(solver: Solver) -> Report:
    """A channel at Re_tau 2000 by wall-modelled LES, and by RANS"""
    mean = read_curve(solver.published("channel/LM_Channel_2000_mean_prof.dat"))
    stresses = read_curve(solver.published("channel/LM_Channel_2000_vel_fluc_prof.dat"))
    results = solver.run("channel/iddes.nml", reuse=True)
    channel, drag = Channel.of(results), results.force("cd", "mean")
    speed = channel.friction_speed(drag)
    runs = {"SST-IDDES": (channel, speed)}
    for model in ("sa", "sst"):
        steady = solver.run("channel/rans.nml", {"turbulence.model": model}, model)
        rans = Channel.of(steady)
        runs[f"{model.upper()} RANS"] = (rans, rans.friction_speed(steady.force("cd")))
    # The whole shear stress falls linearly from the wall to the centre.
    carried = -float(np.interp(0.5, channel.y, channel.fields["ReynoldsStressUV"])) / speed**2 / 0.5
    return Report([
        within("SST-IDDES, bulk velocity over u_τ", 1 / speed, BULK, 0.05),
        Figure("Its 95 % interval, ±", 0.5 * results.force("cd", "ci95") / drag / speed),
        with_min("Resolved share of the shear stress at y = h/2", carried, 0.8),
        *(Figure(f"{label}, bulk velocity over u_τ", 1 / runs[label][1], BULK)
          for label in ("SA RANS", "SST RANS")),
        *effort(results)], draw(runs, results, mean, stresses))
