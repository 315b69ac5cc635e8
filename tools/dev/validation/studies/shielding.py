"""cases/flat_plate/shielding.nml as RANS, DES97 and DDES: the test of Im and Zha, section 4.1."""

from dataclasses import dataclass
from math import sqrt
from typing import Any

import numpy as np

from dev.validation import plots
from dev.validation.report import Figure, Reference, Report, Table, convergence, with_max, with_min
from dev.validation.results import Array, Results
from dev.validation.solver import Solver

REYNOLDS = 1e6
STATION = 11.8  # near the end, and 13 cells clear of the outflow
KAPPA, INTERCEPT = 0.41, 5.0
LOG_LAYER = (50, 300)  # in y+: from above the buffer layer to about DES97's switch to LES
MODELS = {"RANS": "none", "DES97": "des", "DDES": "ddes"}


def log_law(y_plus: Array) -> Array:
    return np.log(y_plus) / KAPPA + INTERCEPT


@dataclass(frozen=True)
class Layer:
    friction: float
    y: Array
    y_plus: Array
    u_plus: Array
    eddy_viscosity: Array

    @staticmethod
    def of(results: Results) -> "Layer":
        friction = results.on_wall("cf", STATION)
        speed = sqrt(friction / 2)
        y = results.profile("y", STATION)
        return Layer(friction, y, y * speed * REYNOLDS,
                     results.profile("VelocityX", STATION) / speed,
                     results.profile("ViscosityEddyRatio", STATION))

    @property
    def peak(self) -> float:
        return float(self.eddy_viscosity.max())

    def log_layer(self) -> tuple[Array, Array]:
        inside = (self.y_plus >= LOG_LAYER[0]) & (self.y_plus <= LOG_LAYER[1])
        return self.y_plus[inside], self.u_plus[inside]

    def log_law_error(self) -> float:
        y_plus, u_plus = self.log_layer()
        return float(np.abs(u_plus / log_law(y_plus) - 1).max())

    def log_law_fit(self) -> tuple[float, float]:
        """Kappa and the intercept."""
        y_plus, u_plus = self.log_layer()
        slope, intercept = np.polyfit(np.log(y_plus), u_plus, 1)
        return 1 / slope, intercept


def draw(layers: dict[str, Layer]) -> Any:
    plot, (velocity, viscosity) = plots.panels(2)
    styles = ({"color": "0.75", "linewidth": 4}, {"color": "C3"}, {"color": "C0"})
    for (name, layer), style in zip(layers.items(), styles):
        velocity.plot(layer.y_plus, layer.u_plus, label=name, **style)
        viscosity.plot(layer.y, layer.eddy_viscosity, label=name, **style)
    y_plus = np.geomspace(10, 1e4)
    velocity.plot(y_plus, log_law(y_plus), label="log law", **plots.COMPUTED)
    plots.finish(velocity, "$y^+$", "$u^+$", xscale="log", xlim=(1, 2e4))
    plots.finish(viscosity, f"y at x = {STATION}", r"$\mu_t/\mu$", xlim=(0, 0.25))
    return plot


def details_of(layers: dict[str, Layer]) -> Table:
    details = [["Model", "Fitted κ", "Fitted B", "Peak μt/μ", "Cf"]]
    for name, layer in layers.items():
        kappa, intercept = layer.log_law_fit()
        details.append([name, f"{kappa:.3f}", f"{intercept:.2f}", f"{layer.peak:.1f}",
                        f"{layer.friction:.6f}"])
    return details


def warns(name: str, results: Results, should: bool) -> Figure:
    count = sum("shielding has failed" in warning for warning in results.summary["warnings"])
    return Figure(f"{name}, warnings that shielding has failed", count,
                  limit="one" if should else "none", met=count == should)


def study(solver: Solver) -> Report:
    """The shielding of a boundary layer on an ambiguous grid"""
    runs = {name: solver.run("flat_plate/shielding.nml", {"turbulence.hybrid": hybrid}, name)
            for name, hybrid in MODELS.items()}
    layers = {name: Layer.of(results) for name, results in runs.items()}
    rans = layers["RANS"]
    figures: list[Figure] = [
        with_max("DES97, peak μt relative to RANS", layers["DES97"].peak / rans.peak, 0.5,
                 Reference(0.35, "Im and Zha")),
        with_min("DDES, peak μt relative to RANS", layers["DDES"].peak / rans.peak, 0.8),
        *(with_max(f"{name}, largest departure from the log law in %", 100 * layer.log_law_error(),
                   3) for name, layer in layers.items() if name != "DES97"),
        Figure("DES97, largest departure from the log law in %",
               100 * layers["DES97"].log_law_error()),
        warns("DES97", runs["DES97"], True), warns("DDES", runs["DDES"], False),
        *(convergence(results, name) for name, results in runs.items())]
    return Report(figures, draw(layers), details_of(layers))
