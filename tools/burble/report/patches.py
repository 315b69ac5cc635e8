"""The forces and flows of each labelled part of the boundary."""

from typing import Any

from .chart import Axis, Chart, Pen, limits_around
from .force_charts import SYMBOLS, past_start_up
from .forces import FORCES
from .headline import decimals_for, force_name
from .markup import Content, Html, join, number, table, tag
from .run import Run

FLOWS = {"mass_flow": "Mass flow", "heat_flow": "Heat flow"}
MAX_CURVES = 8
KEY = ("Forces are on the run's reference area and length. Flows are positive out of the domain: "
       "mass over ρU and heat over ρU³, so both are areas in grid units.")


def statistic_cell(entry: dict[str, Any], key: str) -> Content:
    """The mean with its interval, or the last value."""
    if entry.get("mean") is None:
        return "" if entry.get("last") is None else number(entry["last"], f"{key}.last", ".5g")
    if entry.get("ci95") is None:
        return number(entry["mean"], f"{key}.mean", ".5g")
    form = decimals_for(entry["mean"], entry["ci95"])
    return join([number(entry["mean"], f"{key}.mean", form), " ± ",
                 number(entry["ci95"], f"{key}.ci95", form)])


def flow_cell(patch: dict[str, Any], key: str, flow: str) -> Content:
    if statistics := patch.get(f"{flow}_statistics"):
        return statistic_cell(statistics, f"{key}.{flow}_statistics")
    return number(patch[flow], f"{key}.{flow}", ".5g") if patch.get(flow) else ""


def row_of(label: str, patch: dict[str, Any]) -> list[Content]:
    key, forces = f"patches.{label}", patch.get("forces", {})
    return [label, patch["kind"] + ", not in the totals" * bool(forces and not patch["in_forces"]),
            *(statistic_cell(forces.get(force, {}), f"{key}.forces.{force}") for force in FORCES),
            *(flow_cell(patch, key, flow) for flow in FLOWS)]


def says_more_than_totals(run: Run) -> bool:
    """One adiabatic body in a far field does not."""
    patches = list(run.summary.get("patches", {}).values())
    return sum("forces" in patch for patch in patches) > 1 or any(
        patch.get("heat_flow") or not patch["in_forces"] if "forces" in patch else
        patch["kind"] not in ("farfield", "freestream") for patch in patches)


def patch_table(runs: list[Run]) -> Html | None:
    if not any(map(says_more_than_totals, runs)):
        return None
    rows: list[list[Content]] = []
    for run in runs:
        for label, patch in run.summary.get("patches", {}).items():
            rows.append([f"{run.name}: " * (len(runs) > 1) + label, *row_of(label, patch)[1:]])
    heading: list[Content] = ["Patch", "Kind", *map(force_name, FORCES), *FLOWS.values()]
    used = [n for n in range(len(heading)) if any(row[n] for row in rows)]
    return join([table([heading[n] for n in used], [[row[n] for n in used] for row in rows]),
                 tag("p", KEY, class_="muted")])


def patch_charts(pens: list[Pen]) -> list[Chart]:
    """The histories of an unsteady run's walls, if it has several."""
    pens = [pen for pen in pens if pen.run.is_body and not pen.run.case.is_steady]
    charts = []
    for force in ("cd", "cl"):
        curves, shown = [], []
        for pen in pens:
            columns = [name for name in pen.run.history if name.endswith(f".{force}")]
            for order, column in enumerate(columns[:MAX_CURVES]):
                curves.append(pen.curve(pen.run.column("time"), pen.run.column(column),
                                        column.rpartition(".")[0], order))
                shown.append(past_start_up(pen.run, column))
        axis = Axis(SYMBOLS[force], limits=limits_around(shown, 0.25, 0.002))
        charts.append(Chart(f"patches-{force}", f"{FORCES[force].capitalize()} of each patch",
                            Axis("time"), axis, curves, is_wide=True))
    return charts
