"""The tubes of cases/shock_tube, beside the exact solution of their Riemann problems."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from dev.validation import plots
from dev.validation.exact import RiemannProblem, State, shock_speed
from dev.validation.report import Figure, Reference, Report, with_max, within
from dev.validation.results import Array, Results
from dev.validation.solver import Settings, Solver

DIAPHRAGM = 0.5
PROBLEMS = {"sod": RiemannProblem(State(1, 0, 1), State(0.125, 0, 0.1)),
            "lax": RiemannProblem(State(0.445, 0.698, 3.528), State(0.5, 0, 0.571))}
ADAPTIVE: Settings = {"scheme.adaptive": True, "scheme.dissipation": 0.1}
TUBES: dict[str, tuple[str, Settings]] = {
    "Sod": ("sod", {}), "Lax": ("lax", {}), "Sod, adaptive": ("sod", ADAPTIVE)}


@dataclass(frozen=True)
class Tube:
    problem: RiemannProblem
    time: float
    x: Array
    values: Array  # rows of density, velocity and pressure

    @staticmethod
    def of(name: str, results: Results) -> "Tube":
        cells = results.cells
        values = np.array([cells[field][:, 0] for field in ("Density", "VelocityX", "Pressure")])
        return Tube(PROBLEMS[name], results.summary["time"], cells["x"][:, 0], values)

    def exact(self, x: Array) -> Array:
        return self.problem.sample((x - DIAPHRAGM) / self.time)

    def behind_shock(self) -> State:
        """Midway between the exact contact and the exact shock."""
        inner = self.problem.inner_states()[1]
        x = DIAPHRAGM + 0.5 * self.time * (inner.velocity + shock_speed(self.problem.right, inner))
        return State(*(float(np.interp(x, self.x, row)) for row in self.values))

    def density_error(self) -> float:
        """The L1 error, as the shift in cells that would give the exact profile the same."""
        exact = self.exact(self.x)[0]
        return float(np.abs(self.values[0] - exact).sum() / np.abs(np.diff(exact)).sum())


def figures_of(label: str, tube: Tube) -> list[Figure]:
    found, exact = tube.behind_shock(), tube.problem.inner_states()[1]
    return [*(within(f"{label}, {name} behind the shock", getattr(found, name),
                     Reference(getattr(exact, name), "exact"), 0.01)
              for name in ("density", "velocity", "pressure")),
            with_max(f"{label}, density error in cells", tube.density_error(), 1.5)]


def draw(label: str, tube: Tube, panels: list[Any]) -> None:
    fine = np.linspace(0, 1, 2001)
    for axes, name, exact, found in zip(panels, ("density", "velocity"), tube.exact(fine),
                                        tube.values):
        axes.plot(tube.x, found, **plots.OUR_CELLS)
        axes.plot(fine, exact, **plots.EXACT)
        plots.finish(axes, "x", name, title=f"{label}, t = {tube.time:g}")


def study(solver: Solver) -> Report:
    """Sod's and Lax's shock tubes"""
    plot, panels = plots.panels(2, len(TUBES))
    figures = []
    for row, (label, (name, settings)) in enumerate(TUBES.items()):
        tube = Tube.of(name, solver.run(f"shock_tube/{name}.nml", settings))
        figures += figures_of(label, tube)
        draw(label, tube, panels[2 * row:])
    return Report(figures, plot)
