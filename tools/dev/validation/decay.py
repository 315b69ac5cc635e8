"""What the studies of decaying turbulence share: spectra, and Comte-Bellot and Corrsin's data."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import nan, pi
from typing import Any

import numpy as np

from burble.reader.columns import read_columns
from dev.validation import plots
from dev.validation.report import Figure, Reference, Table, with_max, within
from dev.validation.results import Array, Results
from dev.validation.solver import Settings, Solver

# J. Fluid Mech. 48 (1971), as in Doddi's Table 3.1: k in 1/cm, and E in cm^3/s^2 at each station.
WAVENUMBERS = (0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 2.5, 3, 4, 6, 8, 10)
MEASURED = {
    42: (129, 230, 322, 435, 457, 380, 270, 168, 120, 89, 70.3, 47, 24.7, 12.6, 7.42),
    98: (106, 196, 195, 202, 168, 127, 79.2, 47.8, 34.6, 28.6, 23.1, 14.3, 5.95, 2.23, 0.9),
    171: (92, 120, 125, 98, 81.5, 60.2, 39.4, 24.1, 16.5, 12.5, 9.12, 5.62, 1.69, 0.52, 0.161)}
LATER_STATIONS = (98, 171)
LENGTH, SPEED = 54.864 / (2 * pi), 22.2  # the units of cbc.nml, in cm and cm/s
FIRST_SHELL = 4
PAPERS_LENGTH: Settings = {"turbulence.length_scale": "max_edge"}


def spectra_of(results: Results) -> list[Array]:
    """Each is indexed by its shells."""
    table = read_columns(results.directory / "spectra.csv")
    return [table["energy"][table["step"] == step] for step in np.unique(table["step"])]


def measured(station: int, shells: Array) -> Array:
    logs = np.interp(np.log(shells / LENGTH), np.log(WAVENUMBERS), np.log(MEASURED[station]))
    return np.array(np.exp(logs) / (LENGTH * SPEED**2))


@dataclass(frozen=True)
class Decay:
    """A run of cbc.nml. One that diverged lacks its later stations."""

    cells: int
    spectra: dict[int, Array]

    @staticmethod
    def run(solver: Solver, cells: int, settings: Settings) -> "Decay":
        """The studies share one folder, so that none repeats another's run."""
        name = "_".join([str(cells), *(f"{key.partition('.')[2]}={value}"
                                       for key, value in sorted(settings.items()))])
        shared = replace(solver, scratch=solver.scratch.parent / "cbc")
        results = shared.run("isotropic/cbc.nml",
                             {"grid.nodes": ",".join([str(cells + 1)] * 3), **settings}, name,
                             may_diverge=True, reuse=True)
        return Decay(cells, dict(zip(MEASURED, spectra_of(results))))

    def compared(self, station: int) -> tuple[Array, Array]:
        """Ours and the measured, from the fourth shell to two thirds of the cut-off."""
        shells = np.arange(FIRST_SHELL, self.cells // 3 + 1)
        ours = self.spectra.get(station, np.full(self.cells, nan))
        return ours[shells], measured(station, shells.astype(float))

    def rms_error(self, station: int) -> float:
        ours, theirs = self.compared(station)
        return float(np.sqrt(np.mean((ours / theirs - 1) ** 2)))

    def energies(self, station: int) -> tuple[float, float]:
        ours, theirs = self.compared(station)
        return float(ours.sum()), float(theirs.sum())

    def figures(self, label: str) -> list[Figure]:
        figures = []
        for station in LATER_STATIONS:
            ours, theirs = self.energies(station)
            where = f"{label}, station {station}"
            figures += [
                with_max(f"{where}, rms error of the spectrum in %", 100 * self.rms_error(station),
                         20),
                within(f"{where}, energy", ours, Reference(theirs, "measured"), 0.07)]
        return figures


def tabulate(runs: Mapping[str, Decay]) -> Table:
    rows = [["Run", "Cells", *(f"{what} at {station}" for station in LATER_STATIONS
                               for what in ("Rms error", "Energy"))]]
    for label, decay in runs.items():
        rows.append([label.rpartition("³, ")[2], f"{decay.cells}³"])
        for station in LATER_STATIONS:
            ours, theirs = decay.energies(station)
            errors = [f"{decay.rms_error(station):.1%}", f"{ours / theirs - 1:+.1%}"]
            rows[-1] += [error.replace("%", " %") if station in decay.spectra else "diverged"
                         for error in errors]
    return rows


def draw(axes: Any, runs: Mapping[str, Decay], title: str,
         stations: tuple[int, ...] = (171,)) -> None:
    cells = max(decay.cells for decay in runs.values())
    for number, (label, decay) in enumerate(runs.items()):
        shells = np.arange(1, decay.cells // 2 + 1)
        for station in set(stations) & set(decay.spectra):
            axes.plot(shells, decay.spectra[station][shells], color=f"C{number}", linewidth=1.3,
                      label=label if station == stations[0] else None)
    for station in stations:
        axes.plot(np.array(WAVENUMBERS) * LENGTH, np.array(MEASURED[station]) / (LENGTH * SPEED**2),
                  **{**plots.MEASURED, "color": "black"},
                  label="measured" if station == stations[0] else None)
    axes.tick_params(which="minor", labelbottom=False)
    axes.axvspan(FIRST_SHELL, cells // 3, color="0.95", zorder=0)
    plots.finish(axes, "k", "E(k)", xscale="log", yscale="log", xlim=(1, 0.6 * cells),
                 ylim=(1e-4, 0.2), title=title)
