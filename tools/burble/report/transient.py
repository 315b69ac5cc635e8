"""Whether the start-up reaches into an averaging window."""

import math

from ..arrays import Array
from .series import Series, error_of_mean, half_width
from .tones import remove_tones

SAMPLES, MIN_SAMPLES = 1024, 24
MARGIN = 1.35  # on the 95 % interval, so that two forces together seldom raise a false alarm
GROWTH = 2.5  # of the rms, between the start of the window and its end
NEGLIGIBLE = 2e-3  # of the size of the force
TRIED_STARTS = (0.1, 0.2, 0.3, 0.4, 0.5)  # as fractions of the window


def is_unsettled(signal: Array, scale: float) -> bool:
    """Whether the first third differs from the last half, in level or in amplitude."""
    third, half = signal.size // 3, signal.size // 2
    weaker, stronger = sorted((signal[:third].std(), signal[half:].std()))
    if stronger > GROWTH * weaker and stronger > NEGLIGIBLE * scale:
        return True
    rest, _ = remove_tones(signal)  # or part of a period would pass for a shift
    late = rest[half:]
    shift = abs(rest[:third].mean() - late.mean())
    scatter = half_width(0, *error_of_mean(late - late.mean(), []))
    by_chance = scatter * math.sqrt(1 + late.size / third)
    return bool(shift > max(MARGIN * by_chance, NEGLIGIBLE * scale))


def settling_time(series: Series, scale: float) -> float | None:
    """None if the window looks stationary; else a start that does, or infinity if none does."""
    signal = series.signal(SAMPLES)
    if signal.size < MIN_SAMPLES or not is_unsettled(signal, scale):
        return None
    for fraction in TRIED_STARTS:
        if not is_unsettled(signal[int(fraction * signal.size):], scale):
            return float(series.edges[0] + fraction * series.duration)
    return math.inf
