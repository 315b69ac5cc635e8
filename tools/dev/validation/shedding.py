"""Measures the cycles of a force that vortex shedding drives."""

from dataclasses import dataclass
from functools import cached_property
from math import nan, sqrt

import numpy as np

from dev.validation.results import Array

MIN_CYCLES, BATCH = 6, 3
SLOWEST = 0.1  # a body of unit size sheds faster; its force's wander can be stronger
BAND = (0.5, 1.5)  # of the strongest frequency


@dataclass(frozen=True)
class Shedding:
    """A force at equal steps of time. With too few cycles its measures are NaN."""

    time: Array
    force: Array

    @cached_property
    def spectrum(self) -> tuple[Array, Array]:
        """Frequencies, and the power density at each."""
        from scipy import signal  # here and below, since it is slow to load

        frequency, power = signal.periodogram(self.force, 1 / (self.time[1] - self.time[0]), "hann")
        return frequency[1:], power[1:]

    @cached_property
    def cycle_starts(self) -> Array:
        """When the force rises through its mean, with drift and small eddies filtered out."""
        from scipy import signal

        frequency, power = self.spectrum
        resolved = (frequency >= SLOWEST) & (BAND[1] * frequency < frequency[-1])
        peak = frequency[np.argmax(np.where(resolved, power, 0))]
        band = signal.butter(2, np.multiply(BAND, peak), "bandpass", output="sos",
                             fs=1 / (self.time[1] - self.time[0]))
        wave = signal.sosfiltfilt(band, self.force - self.force.mean())
        before = np.flatnonzero((wave[:-1] < 0) & (wave[1:] >= 0))
        share = wave[before] / (wave[before] - wave[before + 1])
        # The filter shifts the outer two.
        return np.asarray(np.interp(before + share, np.arange(wave.size), self.time)[1:-1])

    def frequency(self) -> tuple[float, float]:
        """Cycles in a unit of time, and its 95 % interval.

        The filter ties a cycle to its neighbours, so the interval is by overlapping batch means.
        """
        from scipy import stats

        starts = self.cycle_starts
        cycles = starts.size - 1
        if cycles < MIN_CYCLES:
            return nan, nan
        period = (starts[-1] - starts[0]) / cycles
        batch_periods = (starts[BATCH:] - starts[:-BATCH]) / BATCH
        variance = np.mean((batch_periods - period) ** 2) * BATCH / (cycles - BATCH)
        error = stats.t.ppf(0.975, 1.5 * (cycles / BATCH - 1)) * sqrt(variance)
        return float(1 / period), float(error / period ** 2)

    def modulation(self) -> float:
        """The standard deviation of the cycles' ranges, over their mean."""
        cycles = np.split(self.force, np.searchsorted(self.time, self.cycle_starts))[1:-1]
        if len(cycles) < MIN_CYCLES:
            return nan
        ranges = np.array([np.ptp(cycle) for cycle in cycles])
        return float(ranges.std() / ranges.mean())
