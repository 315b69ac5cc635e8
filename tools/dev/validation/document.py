"""Prints a report, and writes it into the documentation."""

import re
from math import floor, inf, log10
from pathlib import Path

from dev.validation import plots
from dev.validation.report import Figure, Report, Table, deviation
from dev.validation.solver import ValidationError

PAGE = "validation.md"
HEADING = ("Figure", "burble", "Reference", "Difference", "Limit", "Met")


def number(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:#.5g}"


def value_of(figure: Figure) -> str:
    """With an interval, to that interval's second digit."""
    if figure.interval is None or not 0 < figure.interval < inf:
        return number(figure.value)
    digits = max(0, 1 - floor(log10(figure.interval)))
    return f"{figure.value:.{digits}f} ± {figure.interval:.{digits}f}"


def row_of(figure: Figure) -> list[str]:
    reference = difference = ""
    if figure.reference:
        reference = f"{figure.reference.value:.5g} ({figure.reference.source})"
        difference = f"{100 * deviation(figure.value, figure.reference):+.2f} %"
    verdict = "MISSED" if figure.missed else "yes" if figure.limit else ""
    return [figure.name, value_of(figure), reference, difference, figure.limit, verdict]


def tables_of(report: Report) -> list[Table]:
    rows = [row_of(figure) for figure in report.figures]
    used = [at for at in range(len(HEADING)) if any(row[at] for row in rows)]
    figures = [[row[at] for at in used] for row in (list(HEADING), *rows)]
    return [figures, report.details] if report.details else [figures]


def aligned(table: Table) -> str:
    widths = [max(map(len, column)) for column in zip(*table)]
    return "\n".join("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table)


def markdown(table: Table) -> str:
    heading, *rows = (f"| {' | '.join(row)} |" for row in table)
    return "\n".join([heading, "|---" * len(table[0]) + "|", *rows])


def as_text(report: Report) -> str:
    return "\n\n".join(map(aligned, tables_of(report)))


def update(docs: Path, name: str, report: Report) -> None:
    """Replaces all that lies between the study's two markers, and its plot."""
    page = docs / PAGE
    text = page.read_text(encoding="utf-8")
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    section = re.search(f"{begin}.*?{end}", text, re.DOTALL)
    if not section:
        raise ValidationError(f"{page} lacks the markers {begin} and {end}")
    parts = [markdown(table) for table in tables_of(report)]
    if report.plot:
        plots.save(report.plot, docs / "figures" / f"{name}.png")
        parts.append(f"![Plots of the study {name}](figures/{name}.png)")
    body = "\n\n".join([begin, *parts, end])
    page.write_text(text[:section.start()] + body + text[section.end():], encoding="utf-8")
