"""The probes' signals, and the spectra of those and of the forces."""

import math

import numpy as np
from matplotlib import mlab

from ..arrays import Array
from .chart import GUIDE, Axis, Chart, Curve, Pen, limits_around
from .forces import FORCES, MIN_LIFT_RMS, averaged, strouhal, strouhal_format, window_start
from .run import Run
from .series import Series, series_from

MIN_SAMPLES = 32
DECADES = 9
MAX_PROBES = 8
PERIODS_A_SEGMENT = 12


def spectral_window(run: Run, times: Array, values: Array) -> Series | None:
    """The averaging window, or the second half of a run that has not reached one."""
    start = window_start(run) if averaged(run, "cl") else run.last("time") / 2
    series = series_from(times[1:], values[1:], start, times[0]) if times.size > 1 else None
    usable = series and series.values.size >= MIN_SAMPLES and series.rms > MIN_LIFT_RMS
    return series if usable else None


def power_density(run: Run, series: Series) -> tuple[Array, Array]:
    """Against the Strouhal number, by Welch's method; it integrates to the variance."""
    signal, duration = series.signal(), series.duration / run.case.length
    periods = np.nan_to_num(strouhal(run), nan=0.2) * duration
    length = signal.size // int(np.clip(periods // PERIODS_A_SEGMENT, 1, 8)) // 2 * 2
    power, frequency = mlab.psd(signal[signal.size % (length // 2):], length,
                                signal.size / duration, "mean", noverlap=length // 2)
    return frequency[1:], power[1:]


def spectrum_chart(key: str, title: str, pens: list[Pen], curves: list[Curve],
                   quantity: str = "") -> Chart:
    top = max((curve.y.max() for curve in curves), default=1)
    bottom = max(min((curve.y.min() for curve in curves), default=0), top * 10.0 ** -DECADES)
    windows = {bool(averaged(pen.run, "cl")) for pen in pens}
    caption = " or ".join(("the averaging window" if is_averaged else "the second half of the run")
                          for is_averaged in sorted(windows))
    chart = Chart(key, title, Axis("Strouhal number, $f L / U$", "strouhal", is_log=True),
                  Axis("power spectral density", quantity, is_log=True,
                       limits=(bottom / 2, 4 * top)),
                  curves, f"Over {caption}.")
    if curves and len(pens) == 1 and math.isfinite(peak := strouhal(pens[0].run)):
        curves.append(Curve(np.full(2, peak), np.array([bottom / 2, 4 * top]), GUIDE,
                            f"St = {peak:{strouhal_format(pens[0].run)}}", "--", width=1))
    return chart


def force_spectra(pens: list[Pen]) -> list[Chart]:
    pens = [pen for pen in pens if pen.run.is_body and not pen.run.case.is_steady]
    charts = []
    for force in ("cl", "cd"):
        windows = [spectral_window(pen.run, pen.run.column("time"), pen.run.column(force))
                   for pen in pens]
        curves = [pen.curve(*power_density(pen.run, window), width=1.1)
                  for pen, window in zip(pens, windows) if window]
        charts.append(spectrum_chart(f"spectrum-{force}", f"Spectrum of the {FORCES[force]}", pens,
                                     curves, f"{force}_psd"))
    return charts


def probe_signals(run: Run, probe: str) -> dict[str, Array]:
    signals = {name: run.probes[f"{name}_{probe}"] for name in "uvw"}
    moving = {name: values for name, values in signals.items() if (abs(values) > 1e-12).any()}
    return moving | {"Cp": 2 * (run.probes[f"pressure_{probe}"] - run.case.pressure)}


def probe_names(pens: list[Pen]) -> list[str]:
    return list({name.removeprefix("pressure_"): None for pen in pens for name in pen.run.probes
                 if name.startswith("pressure_")})


def charts_of_probe(pens: list[Pen], probe: str, number: int) -> list[Chart]:
    pens = [pen for pen in pens if f"pressure_{probe}" in pen.run.probes]
    clock = "step" if any(pen.run.case.is_steady for pen in pens) else "time"
    signals, spectra = [], []
    for pen in pens:
        for order, (name, values) in enumerate(probe_signals(pen.run, probe).items()):
            signals.append(pen.curve(pen.run.probes[clock], values, name, order, 1))
            if window := spectral_window(pen.run, pen.run.probes["time"], values):
                spectra.append(pen.curve(*power_density(pen.run, window), name, order, 1))
    limits = limits_around([curve.y[curve.y.size // 10:] for curve in signals], 0.15)
    return [Chart(f"probe-{number}", f"Probe {probe}", Axis(clock),
                  Axis("velocity and $C_p$", limits=limits), signals),
            spectrum_chart(f"probe-{number}-spectrum", f"Spectra at probe {probe}", pens, spectra)]


def probe_charts(pens: list[Pen]) -> list[Chart]:
    names = probe_names(pens)
    charts = [chart for number, probe in enumerate(names[:MAX_PROBES], 1)
              for chart in charts_of_probe(pens, probe, number)]
    if len(names) > MAX_PROBES:
        charts[0].caption = f"The first {MAX_PROBES} of {len(names)} probes are shown."
    return charts
