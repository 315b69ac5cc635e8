"""cases/cylinder/potential.nml at two Mach numbers, beside potential flow."""

import numpy as np

from dev.validation import plots
from dev.validation.report import Figure, Report, convergence, with_max
from dev.validation.results import Array, Results
from dev.validation.solver import Solver

LOW, MODERATE = 0.01, 0.2


def angles(results: Results) -> Array:
    return np.asarray(np.arctan2(results.surface["y"], -results.surface["x"]))


def exact_pressure(angle: Array, mach: float) -> Array:
    """By Janzen and Rayleigh's expansion of the speed, to the square of the Mach number."""
    speed = 2 * np.sin(angle) + mach**2 * (2 / 3 * np.sin(angle) - 0.5 * np.sin(3 * angle))
    return np.asarray(((1 + 0.2 * mach**2 * (1 - speed**2))**3.5 - 1) / (0.7 * mach**2))


def pressure_error(results: Results, mach: float) -> float:
    error = results.surface["cp"] - exact_pressure(angles(results), mach)
    return float(np.sqrt(np.mean(error**2)))


def iterations(results: Results) -> int:
    return int(results.summary["timing"]["subiterations"])


def study(solver: Solver) -> Report:
    """Inviscid flow past a cylinder at Mach 0.01 and 0.2"""
    runs = {mach: solver.run("cylinder/potential.nml", {"flow.mach": mach}, f"mach_{mach}")
            for mach in (LOW, MODERATE)}
    plain = solver.run("cylinder/potential.nml", {"scheme.low_mach": False, "time.steps": 10})
    errors = {mach: pressure_error(run, mach) for mach, run in runs.items()}
    plot, (axes,) = plots.panels(1)
    around = np.linspace(-np.pi, np.pi, 361)
    axes.plot(np.degrees(around), exact_pressure(around, LOW), **plots.EXACT)
    axes.plot(np.degrees(angles(runs[LOW])), runs[LOW].surface["cp"], **plots.OUR_CELLS)
    axes.plot(np.degrees(angles(plain)), plain.surface["cp"], "x", color="C1", markersize=3,
              label="without low_mach")
    plots.finish(axes, "degrees from the front", "$C_p$", title=f"Mach {LOW}")
    return Report([
        *(Figure(f"Mach {mach}, rms error of Cp", error) for mach, error in errors.items()),
        Figure(f"Mach {LOW} without `low_mach`, rms error of Cp", pressure_error(plain, LOW)),
        *(convergence(run, f"Mach {mach}") for mach, run in runs.items()),
        with_max("Ratio of the errors", errors[LOW] / errors[MODERATE], 2),
        with_max("Ratio of the sub-iterations", iterations(runs[LOW]) / iterations(runs[MODERATE]),
                 2)], plot)
