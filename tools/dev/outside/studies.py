"""Runs each case, and sets it beside its source's result. A study's docstring is its title."""

from typing import Any

import numpy as np

from dev.outside import plot3d
from dev.validation import plots
from dev.validation.published import read_curve
from dev.validation.report import Figure, Reference, Report, as_close_as, convergence, within
from dev.validation.results import Results
from dev.validation.solver import Solver

FIN_MACH, GAMMA = 2.95, 1.4


def at(x: float, xs: Any, values: Any) -> float:
    return float(np.interp(x, xs, values))


def begin_plot(results: Results) -> tuple[Any, Any]:
    """Draws the residual's history, and gives the empty panel beside it."""
    plot, (axes, history) = plots.panels(2)
    history.plot(results.column("step"), results.column("residual_drop"), color="C0")
    plots.finish(history, "step", "residual drop")
    return plot, axes


def row(results: Results, **indices: int) -> dict[str, Any]:
    """The wall's faces at these indices."""
    chosen = np.all([results.surface[name] == index for name, index in indices.items()], axis=0)
    return {name: column[chosen] for name, column in results.surface.items()}


def wing(solver: Solver, case: str) -> Report:
    """The transonic wing of ADflow's tests"""
    results = solver.run(case)
    plot, axes = begin_plot(results)
    spans = results.surface["z"]
    for span in (2, 10):
        section = abs(spans - spans[abs(spans - span).argmin()]) < 0.05
        axes.plot(results.surface["x"][section], results.surface["cp"][section], ".",
                  label=f"z = {spans[section].mean():.1f}")
    plots.finish(axes, "x", "$C_p$", ylim=(1, -1.2))
    return Report([Figure("CL", results.force("cl"), Reference(0.43662, "ADflow")),
                   Figure("CD", results.force("cd"), Reference(0.02329, "ADflow")),
                   convergence(results)], plot)


def delta(solver: Solver, case: str) -> Report:
    """CFL3D's laminar delta wing"""
    results = solver.run(case)
    source = "CFL3D, 37x65x65"
    plot, axes = begin_plot(results)
    for i in (8, 10):
        section = row(results, i=i)
        axes.plot(section["y"] / abs(section["y"]).max(), section["cp"],
                  label=f"x = {section['x'].mean():.2f}")
    plots.finish(axes, "y / local half span", "$C_p$", ylim=(0.6, -2.4))
    return Report([within("CL", results.force("cl"), Reference(0.79596, source), 0.05),
                   within("CD", results.force("cd"), Reference(0.3066, source), 0.05),
                   Figure("CM", results.force("cm"), Reference(-0.28839, source)),
                   convergence(results)], plot)


def bump_3d(solver: Solver, case: str) -> Report:
    """The 3D bump in a channel"""
    results = solver.run(case)
    plot, axes = begin_plot(results)
    for i in (1, 3, 4):
        line = row(results, i=i)
        axes.plot(line["x"], line["cp"], label=f"y = {line['y'].mean():.2f}")
    plots.finish(axes, "x", "$C_p$", ylim=(0.4, -0.9))
    return Report([
        *(as_close_as(name.upper(), results.force(name), Reference(finest, "CFL3D, 65x705x321"),
                      Reference(same_grid, "CFL3D on 9x89x41"))
          for name, finest, same_grid in (("cl", 0.02500583, 0.02346878),
                                          ("cd", 0.003589665, 0.005168715))),
        convergence(results)], plot)


def duct(solver: Solver, case: str) -> Report:
    """The square duct at Mach 3.9"""
    source = "CFL3D, 481x81x81"
    across, x, friction = read_curve(solver.published("cfl3d_cf50_sa.dat"), "CFL3D")
    results = solver.run(case)
    lines = [row(results, j=j, k=1) for j in range(2, 21)]
    our_across = [2 * line["y"][0] for line in lines]
    ours = [at(x[0], line["x"], line["cf"]) for line in lines]
    plot, axes = begin_plot(results)
    axes.plot(our_across, ours, **{**plots.OURS, "label": "burble, 121x21x21"})
    axes.plot(across, friction, label=source, **plots.COMPUTED)
    plots.finish(axes, "distance from the corner / half the side", "$C_f$ at x = 50")
    return Report([within("Cf at x = 50, near mid-wall", ours[-1],
                          Reference(at(our_across[-1], across, friction), source), 0.05),
                   convergence(results)], plot)


def axibump(solver: Solver, case: str) -> Report:
    """CFL3D's transonic axisymmetric bump"""
    measured = read_curve(solver.published("bumpcp_exp.dat"), "experiment")
    results = solver.run(case)
    plot, axes = begin_plot(results)
    axes.plot(results.surface["x"], results.surface["cp"], **plots.OURS)
    axes.plot(*measured, label="measured", **plots.MEASURED)
    plots.finish(axes, "x", "$C_p$", xlim=(0.4, 1.7), ylim=(0.3, -0.9))
    return Report([
        within("CD", results.force("cd"), Reference(2.2462e-4, "CFL3D"), 0.05),
        Figure("CD, pressure", results.last("cd_pressure"), Reference(1.149e-4, "CFL3D")),
        Figure("CD, friction", results.last("cd_viscous"), Reference(1.0972e-4, "CFL3D")),
        Figure("CL of the sector", results.force("cl"), Reference(4.8666e-4, "CFL3D")),
        convergence(results)], plot)


def pitot_pressure(mach: float) -> float:
    """Rayleigh's formula, over the free stream's pressure."""
    behind_shock = (2 * GAMMA * mach**2 - GAMMA + 1) / (GAMMA + 1)
    return float(behind_shock * ((GAMMA + 1) * mach**2 / (2 * behind_shock))
                 ** (GAMMA / (GAMMA - 1)))


def fin(solver: Solver, case: str) -> Report:
    """Hung and Buning's blunt fin at Mach 2.95"""
    source = "Hung and Buning"
    x = plot3d.read_binary(solver.published("bluntfinxyz.bin"), 3)[0, :, 0, -1]
    field = plot3d.read_binary(solver.published("bluntfinq.bin"), 5, header=4)[:, :, 0, -1]
    theirs = GAMMA * (GAMMA - 1) * (field[4] - 0.5 * (field[1:4] ** 2).sum(axis=0) / field[0])
    results = solver.run(case)
    top = row(results, j=1, k=31)
    ours = 1 + 0.5 * GAMMA * FIN_MACH**2 * top["cp"]
    plot, axes = begin_plot(results)
    axes.plot(top["x"], ours, **plots.OURS)
    axes.plot(x, theirs, label=source, **plots.COMPUTED)
    plots.finish(axes, "x", r"$p / p_\infty$ on the fin, far from the plate", xlim=(-0.05, 1.5))
    return Report([
        within("p/p∞ on the nose", ours[0], Reference(pitot_pressure(FIN_MACH), "Rayleigh"), 0.02),
        *(Figure(f"p/p∞ at x = {place:g}", at(place, top["x"], ours),
                 Reference(at(place, x[1:], theirs[1:]), source)) for place in (0.1, 0.25, 1)),
        convergence(results)], plot)


def wake(solver: Solver, case: str) -> Report:
    """Nakayama's airfoil and its wake, in 2D, with SA and with SST"""
    figures = []
    for label, settings, lift, drag, same_grid in (
            ("SA", {"turbulence.model": "sa"}, 0.16009, 0.0100884, 0.0107844),
            ("SSTm", {"turbulence.model": "sst", "turbulence.variant": "sstm"},
             0.156605, 0.0101293, 0.010428)):
        results = solver.run(case, settings, name=label.lower())
        source = "CFL3D, 2241x385"
        figures += [Figure(f"{label}, CL", results.force("cl"), Reference(lift, source)),
                    as_close_as(f"{label}, CD", results.force("cd"), Reference(drag, source),
                                Reference(same_grid, "CFL3D on 281x49")),
                    convergence(results, label)]
    return Report(figures)
