"""cases/isotropic/cbc.nml with other amounts of numerical and modelled dissipation, after Doddi."""

from dev.validation import decay, plots
from dev.validation.decay import Decay
from dev.validation.report import Figure, Report
from dev.validation.solver import Settings, Solver

# The finer grid costs sixteen times as much, so it gets fewer values.
PHIS = {32: (0.01, 0.03, 0.1, 0.3, 1), 64: (0.01, 0.1, 1)}
CONSTANTS = {32: (0.1, 0.3, 0.5, 0.65, 1, 2), 64: (0.1, 0.5, 0.65, 2)}
STANDARD: Settings = {"scheme.central_order": 4, "scheme.dissipation": 0.01,
                      "turbulence.c_des": 0.65}  # as in the case


def series_of(cells: int) -> dict[str, dict[str, Settings]]:
    models: dict[str, Settings] = {f"C_DES {value}": {"turbulence.c_des": value}
                                   for value in CONSTANTS[cells]}
    models["no model"] = {"turbulence.model": "none", "turbulence.hybrid": "none"}
    if cells == 32:
        models["viscous order 4"] = {"scheme.viscous_order": 4}
    return {**{f"order {order}": {f"φ {phi}": {"scheme.central_order": order,
                                               "scheme.dissipation": phi} for phi in PHIS[cells]}
               for order in (6, 4)}, "order 4, φ 0.01": models}


def changes(settings: Settings) -> Settings:
    return {**decay.PAPERS_LENGTH,
            **{key: value for key, value in settings.items() if STANDARD.get(key) != value}}


def study(solver: Solver) -> Report:
    """The effects of phi, the central order, C_DES and the grid on decaying turbulence"""
    plot, panels = plots.panels(3, 2)
    every: dict[str, Decay] = {}
    for cells in PHIS:
        for title, series in series_of(cells).items():
            runs = {label: Decay.run(solver, cells, changes(settings))
                    for label, settings in series.items()}
            decay.draw(panels.pop(0), runs, f"{cells}³, {title}, station 171")
            every |= {f"{cells}³, {title}, {label}": run for label, run in runs.items()}
    diverged = sum(len(run.spectra) < len(decay.MEASURED) for run in every.values())
    return Report([Figure("Runs that diverged", diverged)], plot, decay.tabulate(every))
