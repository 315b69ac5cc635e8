"""The mean flow on the wall of a bluff body, which is the same all along its span."""

from dataclasses import dataclass

import numpy as np

from dev.validation.results import Array, Results

TURN = 360


@dataclass(frozen=True)
class Ring:
    """Means over time and span, by the angle in degrees from the nose, going over the top."""

    angle: Array
    x: Array
    cp: Array
    cp_rms: Array
    friction: Array  # positive toward a greater angle

    @staticmethod
    def of(results: Results, block: int = 1, center: float = 0) -> "Ring":
        """`center` is the body's x."""
        surface = results.surface
        own = surface["block"] == block
        _, station = np.unique(surface["i"][own], return_inverse=True)

        def mean(values: Array) -> Array:
            return np.asarray(np.bincount(station, values[own]) / np.bincount(station))

        x, y = mean(surface["x"]) - center, mean(surface["y"])
        angle = np.degrees(np.arctan2(y, -x)) % TURN
        along = mean(surface["cf_x_mean"]), mean(surface["cf_y_mean"])
        friction = np.copysign(np.hypot(*along), along[0] * y - along[1] * x)
        columns = (angle, x, mean(surface["cp_mean"]), np.sqrt(mean(np.square(surface["cp_rms"]))),
                   friction)
        return Ring(*(column[np.argsort(angle)] for column in columns))

    def cp_at(self, angle: float) -> float:
        return float(np.interp(angle, self.angle, self.cp, period=TURN))

    def cylinder_drag(self) -> float:
        """Of the pressure, on a circle of unit diameter in a stream along x."""
        angle = np.radians(self.angle)
        widths = (np.roll(angle, -1) - np.roll(angle, 1)) % (2 * np.pi) / 2
        return float(0.5 * np.sum(self.cp * np.cos(angle) * widths))

    def separation(self, measure: Array) -> float:
        """`measure`, such as x, where the flow over the top first reverses; else NaN."""
        turns = (self.friction[:-1] > 0) & (self.friction[1:] <= 0) & (self.angle[1:] < TURN / 2)
        if not turns.any():
            return np.nan
        at = int(np.argmax(turns))
        share = self.friction[at] / (self.friction[at] - self.friction[at + 1])
        return float(measure[at] + share * (measure[at + 1] - measure[at]))
