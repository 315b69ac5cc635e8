"""Prints a report, and writes it into the documentation."""

import os
import re
from math import floor, inf, log10
from pathlib import Path

from dev.validation import plots
from dev.validation.report import Figure, Report, Table, deviation
from dev.validation.solver import ValidationError

INDEX = "validation.md"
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


def markers(name: str) -> tuple[str, str]:
    return f"<!-- begin {name} -->", f"<!-- end {name} -->"


def find_section(docs: Path, name: str) -> tuple[Path, re.Match[str]]:
    """The page that has the study's two markers, and their place in its text."""
    begin, end = markers(name)
    for page in [*sorted(docs.glob("validation/*.md")), docs / INDEX]:
        if section := re.search(f"{begin}.*?{end}", page.read_text(encoding="utf-8"), re.DOTALL):
            return page, section
    raise ValidationError(f"no validation page in {docs} has the markers {begin} and {end}")


def update(docs: Path, name: str, report: Report) -> None:
    """Replaces all that lies between the study's two markers, and its plot."""
    page, section = find_section(docs, name)
    parts = [markdown(table) for table in tables_of(report)]
    if report.plot:
        picture = docs / "figures" / f"{name}.png"
        plots.save(report.plot, picture)
        parts.append(f"![Plots of the study {name}]({os.path.relpath(picture, page.parent)})")
    begin, end = markers(name)
    body = "\n\n".join([begin, *parts, end])
    text = section.string
    page.write_text(text[:section.start()] + body + text[section.end():], encoding="utf-8")
