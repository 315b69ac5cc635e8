"""Collects a sweep's runs into one table and one plot."""

import csv
import json
import re
import sys
from pathlib import Path
from typing import Any

from . import SweepError, angles

FORCES = ("cl", "cd", "cm")
COLUMNS = ("alpha", *(f"{force}{part}" for force in FORCES for part in ("", "_ci95", "_rms")),
           "strouhal", "status", "basis", "step", "time")
# The settings that may differ between runs of one flow.
FREE_SETTINGS = re.compile(r"(case|output|probe|initial)\.|flow\.alpha$|"
                           r"time\.(wall_minutes|steps|end_time)$")

Row = dict[str, Any]


def warn(text: str) -> None:
    print(f"warning: {text}", file=sys.stderr)


def read_summary(run: Path) -> Row:
    summary = json.loads((run / "summary.json").read_text(encoding="utf-8"))
    status = summary["status"]
    if status == "finished" and summary.get("converged") is False:
        status = "unconverged"
    row = {"status": status, "step": summary["step"], "time": summary["time"]}
    if status == "diverged":
        return row
    row["basis"] = "mean" if "mean" in summary["forces"]["cd"] else "last"
    row["strouhal"] = summary["strouhal"]
    for force in FORCES:
        entry = summary["forces"][force]
        row[force] = entry[row["basis"]]
        row[f"{force}_ci95"], row[f"{force}_rms"] = entry.get("ci95"), entry.get("rms")
    return row


def read_row(run: Path) -> Row:
    try:
        return read_summary(run)
    except FileNotFoundError:
        return {"status": "pending"}
    except (OSError, ValueError, LookupError, TypeError) as error:
        warn(f"cannot read {run / 'summary.json'}: {error}")
        return {"status": "unreadable"}


def read_settings(run: Path) -> set[tuple[str, str]]:
    """From the case as burble writes it, a key on a line."""
    settings, group = set(), ""
    for line in (run / "case.nml").read_text(encoding="utf-8", errors="replace").split("\n"):
        if line.startswith("&"):
            group = line[1:]
        key, equals, value = line.strip().partition(" = ")
        if equals and not FREE_SETTINGS.match(f"{group}.{key}"):
            settings.add((f"{group}.{key}", value))
    return settings


def warn_of_mixed_cases(runs: list[Path]) -> None:
    """A case that was edited between two calls leaves the finished runs as they were."""
    begun = [run for run in runs if (run / "case.nml").is_file()]
    for run in begun[1:]:
        keys = sorted({key for key, _ in read_settings(begun[0]) ^ read_settings(run)})
        if keys:
            warn(f"{run.name} differs from {begun[0].name} in {', '.join(keys)}")


def write_table(rows: list[Row], path: Path) -> None:
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def format_force(row: Row, force: str) -> str:
    if row.get(force) is None:
        return ""
    interval = row[f"{force}_ci95"]
    return f"{row[force]: .5f}" + ("" if interval is None else f" +- {interval:.2g}")


def print_table(rows: list[Row]) -> None:
    lines = [["alpha", *(f" {force}" for force in FORCES), "status"]]
    lines += [[row["alpha"], *(format_force(row, force) for force in FORCES), row["status"]]
              for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines)]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths)).rstrip())


def draw_points(axes: Any, rows: list[Row], x: str, y: str, **style: Any) -> None:
    if rows:
        axes.errorbar([float(row[x]) for row in rows], [row[y] for row in rows],
                      xerr=[row["cd_ci95"] or 0 for row in rows] if x == "cd" else None,
                      yerr=[row[f"{y}_ci95"] or 0 for row in rows],
                      marker="o", markersize=4, **style)


def write_plot(rows: list[Row], path: Path) -> None:
    from matplotlib.figure import Figure  # here, since it is slow to load

    labels = {"alpha": "angle of attack, degrees", "cl": "$C_L$", "cd": "$C_D$", "cm": "$C_M$"}
    known = [row for row in rows if all(row.get(force) is not None for force in FORCES)]
    finished = [row for row in known if row["status"] == "finished"]
    doubtful = [row for row in known if row["status"] != "finished"]
    figure = Figure(figsize=(9, 6.6), dpi=110, constrained_layout=True)
    panels = [("alpha", "cl"), ("alpha", "cd"), ("alpha", "cm"), ("cd", "cl")]
    for axes, (x, y) in zip(figure.subplots(2, 2).flat, panels):
        draw_points(axes, finished, x, y, color="C0", label="finished")
        draw_points(axes, doubtful, x, y, color="C3", linestyle="none", markerfacecolor="white",
                    label="stopped or not converged")
        axes.set(xlabel=labels[x], ylabel=labels[y])
        axes.grid(color="0.92")
    if doubtful:
        figure.axes[0].legend(fontsize="small")
    if any(row["cd_ci95"] is not None for row in known):
        figure.suptitle("Time means, with 95 % intervals")
    figure.savefig(path)


def collect(sweep: Path) -> None:
    runs = angles.find_runs(sweep)
    if not runs:
        raise SweepError(f"{sweep} holds no sweep: it has no folder such as {angles.PREFIX}0")
    rows = [{"alpha": angles.spell(angle), **read_row(run)} for angle, run in runs]
    warn_of_mixed_cases([run for _, run in runs])
    print_table(rows)
    write_table(rows, sweep / "polar.csv")
    try:
        write_plot(rows, sweep / "polar.png")
    except ImportError as error:
        warn(f"the plot needs matplotlib: {error}")
        print(f"the polar is in {sweep / 'polar.csv'}")
    else:
        print(f"the polar is in {sweep / 'polar.csv'} and polar.png")
