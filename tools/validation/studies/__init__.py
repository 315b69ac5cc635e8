"""The studies by name. Each runs its cases and returns a report; its docstring is its title."""

from collections.abc import Callable

from validation.report import Report
from validation.solver import Solver
from validation.studies import (blasius, bump, cylinder, flat_plate, naca0012, oblique_shock,
                                rae2822, shielding, shock_tube, stall_start, subiterations, sweep)

STUDIES: dict[str, Callable[[Solver], Report]] = {
    module.__name__.rpartition(".")[2]: module.study
    for module in (shock_tube, oblique_shock, blasius, flat_plate, bump, naca0012, rae2822,
                   shielding, cylinder, stall_start, sweep, subiterations)}
