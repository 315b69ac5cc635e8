"""cases/sweep/airfoil.nml over a range of conditions, with the solver's default settings."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from dev.validation.report import Figure, Report, with_min
from dev.validation.results import Results
from dev.validation.solver import Settings, Solver

MACHS = (0.05, 0.2, 0.5, 0.8, 1.2, 2)
ANGLES = (0, 20, 45, 90)
TIME_STEPS = (0.002, 0.02, 0.2)
HEADING = ("Runs", "Mach", "Finished", "Steps", "Retries", "Missed drops", "Mean sub-iterations",
           "Mean drop", "Diverged at α, dt")


@dataclass(frozen=True)
class Family:
    name: str
    settings: Settings
    machs: Sequence[float]
    angles: Sequence[float]
    time_steps: Sequence[float]


def ends(values: Sequence[float]) -> Sequence[float]:
    return values[0], values[-1]


FAMILIES = (Family("2D URANS", {}, MACHS, ANGLES, TIME_STEPS),
            Family("3D DDES", {"grid.nodes": "65,33,7", "turbulence.hybrid": "ddes"},
                   ends(MACHS), ends(ANGLES), ends(TIME_STEPS)))

Runs = dict[tuple[float, float], Results]  # by angle and time step


def is_finished(results: Results) -> bool:
    return bool(results.summary["status"] == "finished")


def run_at_mach(solver: Solver, family: Family, mach: float) -> Runs:
    runs = {}
    for alpha, dt in product(family.angles, family.time_steps):
        name = f"{family.name.split()[0]}_mach{mach}_alpha{alpha}_dt{dt}"
        conditions: Settings = {"flow.mach": mach, "flow.alpha": alpha, "time.dt": dt}
        runs[alpha, dt] = solver.run("sweep/airfoil.nml", {**family.settings, **conditions}, name,
                                     may_diverge=True)
    return runs


def tally(runs: Runs) -> list[str]:
    steps, retries, missed = (sum(results.summary[key] for results in runs.values())
                              for key in ("step", "retries", "missed_residual_drop"))
    means = (sum(results.history[column].sum() for results in runs.values()) / max(steps, 1)
             for column in ("subiterations", "residual_drop"))
    lost = [f"{alpha}°, {dt}" for (alpha, dt), results in runs.items() if not is_finished(results)]
    return [f"{len(runs) - len(lost)} of {len(runs)}", str(steps), str(retries), str(missed),
            *(f"{mean:.1f}" for mean in means), "; ".join(lost) or "none"]


def sweep(solver: Solver, families: Sequence[Family]) -> Report:
    figures: list[Figure] = []
    details = [list(HEADING)]
    for family in families:
        finished: list[bool] = []
        for mach in family.machs:
            runs = run_at_mach(solver, family, mach)
            finished += map(is_finished, runs.values())
            details.append([family.name, str(mach), *tally(runs)])
        figures.append(with_min(f"{family.name}, finished runs of {len(finished)}", sum(finished),
                                len(finished)))
    return Report(figures, details=details)


def study(solver: Solver) -> Report:
    """The airfoil over Mach numbers, angles and time steps, with default settings"""
    return sweep(solver, FAMILIES)
