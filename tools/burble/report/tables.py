"""Reads tables of measured data: CSV, columns between blanks, and Tecplot's text."""

import codecs
import csv
import gzip
import io
import math
import re
import zlib
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import InputError
from .quantities import quantity_of

MAX_BYTES = 100_000_000  # of a file, and of what it unpacks to
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)
GROUPED = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
RULE = re.compile(r"[-=_]{2,}")
MISTYPED = str.maketrans("Ool", "001", "()[]<>~*?≈")
MISSING = {"", "-", "--", "nan", "na", "n/a", "#n/a", "null", "none"}
COMMENT = ("#", "%", "!", "//")
SEPARATORS = (";", "\t", "|", ",", " ")
PLAIN = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "“": '"', "”": '"',
                       "\ufeff": None, "\u200b": None, "\x1a": None})
MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
         (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
VARIABLES = re.compile(r"variables\s*=", re.IGNORECASE)
ZONE = re.compile(r"zone\b", re.IGNORECASE)
ZONE_TITLE = re.compile(r'\bt\s*=\s*(?:"([^"]*)"|([^\s,]+))', re.IGNORECASE)


@dataclass
class Table:
    """One zone of a file. Cells stay text until they are used, so other columns may hold words."""

    path: Path
    title: str = ""
    names: list[str] = field(default_factory=list)
    rows: list[tuple[int, list[str]]] = field(default_factory=list)  # with their line numbers

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {cause}")

    def column(self, index: int) -> Array:
        cells = [(line, row[index] if index < len(row) else "") for line, row in self.rows]
        has_points = any("." in cell and is_number(cell) for _, row in self.rows for cell in row)
        for line, cell in cells:
            if not is_number(cell) and cell.lower() not in MISSING:
                raise self.error(line, f"'{cell}' in column '{self.names[index]}' is not a number")
            if "," in cell and has_points:
                raise self.error(line, f"'{cell}' has a comma where other numbers have a point; "
                                       "use one decimal mark, and no thousands separator")
        with_commas = [(line, cell) for line, cell in cells if "," in cell]
        if with_commas and all(GROUPED.fullmatch(cell) for _, row in self.rows for cell in row
                               if "," in cell):
            line, cell = with_commas[0]
            raise self.error(line, f"the comma in '{cell}' may mark decimals or thousands; "
                                   "write it with a point, or without the comma")
        return np.array([float(cell.replace(",", ".").lower().replace("d", "e"))
                         if is_number(cell) else math.nan for _, cell in cells])


def is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.replace(",", ".", 1)))


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:200].count(0) > len(data[:200]) // 3:  # UTF-16 with no mark
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def read_bytes(path: Path) -> bytes:
    """Unpacked if it is gzipped, and never beyond the limit: gzip can pack a thousandfold."""
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    verb = "is"
    if data.startswith(b"\x1f\x8b") and len(data) <= MAX_BYTES:
        data, verb = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1), "unpacks to"
    if len(data) > MAX_BYTES:
        raise InputError(f"{path} {verb} over {MAX_BYTES // 10 ** 6} MB, the limit for a table of "
                         "measured data; keep only the rows that are to be drawn")
    return data


def read_lines(path: Path) -> list[str]:
    try:
        text = decode(read_bytes(path))
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', 0) or error}") from None
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{path} is not text; save it as CSV, or as Tecplot's ASCII")
    return re.split(r"\r*\n|\r", text.rstrip("\0").translate(PLAIN))


def split(line: str, separator: str) -> list[str]:
    """Without the empty cells at the end."""
    if separator == " ":
        cells = re.findall(r'"[^"]*"|\S+', line)
    else:
        cells = next(csv.reader([line.strip("| ")], delimiter=separator, skipinitialspace=True), [])
    cells = [cell.strip().strip('"').strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def without_comment(line: str) -> str:
    return "" if line.lstrip().startswith(COMMENT) else re.sub(r"\s[#!](?!N/A).*", "", line)


def separator_of(lines: list[str]) -> str:
    def rows_of_numbers(separator: str) -> int:
        return sum(sum(map(is_number, split(line, separator))) >= 2 for line in sample)

    sample = [line for line in map(without_comment, lines) if line.strip()][:500]
    return max(SEPARATORS, key=rows_of_numbers)


def is_rule(line: str) -> bool:
    return bool(RULE.search(line)) and not line.strip("-=_+|:#%! \t")


def names_over_rule(line: str, rule: str) -> list[str]:
    """Each word goes to the nearest run of dashes, so a name may hold blanks."""
    runs = [run.span() for run in RULE.finditer(rule)]
    names: list[list[str]] = [[] for _ in runs]
    for word in re.finditer(r"[^\s#%!|]+", line):
        gaps = [max(start, word.start()) - min(end, word.end()) for start, end in runs]
        names[gaps.index(min(gaps))].append(word[0])
    return [" ".join(words) for words in names]


def find_names(above: list[str], separator: str, width: int) -> list[str]:
    """The nearest line above the rows that names each column, and some quantity among them."""
    lines = [line.strip(" ").lstrip("#%!/ ") for line in above if not is_rule(line)]
    ruled = [names_over_rule(line, below) if is_rule(below) else []
             for line, below in zip(above, [*above[1:], ""]) if not is_rule(line)]
    for line, over_rule in zip(reversed(lines), reversed(ruled)):
        ways = [split(line, separator), split(line, ","), re.split(r"\s+-\s+", line.strip()),
                re.split(r"\s{2,}|\t", line.strip()), split(line, " "), over_rule]
        fitting = [names for names in ways if len(names) == width]
        fitting += [ways[0]] * (separator != " " and len(ways[0]) > width)
        for names in fitting:
            if any(quantity_of(name)[0] for name in names):
                return names
    alone = [line.strip() for line in lines if quantity_of(line)[0]]  # a name on each line
    if len(alone) == width:
        return alone
    unknown = [split(line, separator) for line in lines if line.strip()][-1:]
    return unknown[0] if unknown and len(unknown[0]) == width else []


def is_row(cells: list[str], table: Table | None, separator: str) -> bool:
    numbers = sum(map(is_number, cells))
    if table and numbers == 1 and sum(bool(quantity_of(cell)[0]) for cell in cells) < 2:
        if separator != " " or is_number(cells[0]) or len(cells) == len(table.rows[-1][1]):
            return True  # so that a mistyped number is refused, and not passed over
    return numbers >= 2 and (separator != " " or 2 * numbers >= len(cells))


def is_damaged_row(cells: list[str], above: list[str], separator: str) -> bool:
    """Such a line counts as a row, so that it is refused, and not taken for a title."""
    numbers = [is_number(cell.translate(MISTYPED)) and any(map(str.isdigit, cell))
               for cell in cells]
    if len(cells) < 2 or not any(numbers):
        return False
    if all(is_one or cell.lower() in MISSING for is_one, cell in zip(numbers, cells)):
        return sum(numbers) >= 2 or all(cells)
    names = split(above[-1], separator) if above else []
    return (len(names) == len(cells) and sum(bool(quantity_of(name)[0]) for name in names) >= 2 and
            any(map(is_number, cells)) and not any(quantity_of(cell)[0] for cell in cells))


def plain_tables(path: Path, lines: list[str]) -> list[Table]:
    """Words between rows begin another table, which keeps the names unless it has its own."""
    separator = separator_of(lines)
    blocks: list[tuple[list[str], Table]] = []
    above: list[str] = []
    for number, line in enumerate(lines, 1):
        cells = split(without_comment(line), separator)
        is_unbroken = bool(blocks) and not any(without_comment(each).strip() for each in above)
        if not (is_row(cells, blocks[-1][1] if is_unbroken else None, separator) or
                is_damaged_row(cells, above, separator)):
            above += [line] * bool(split(line, separator))
            continue
        if not is_unbroken or any(quantity_of(name)[0]
                                  for name in find_names(above, separator, len(cells))):
            blocks.append((above, Table(path)))
        blocks[-1][1].rows.append((number, cells))
        above = []
    names: list[str] = []
    for above, table in blocks:
        width = Counter(len(cells) for _, cells in table.rows).most_common(1)[0][0]
        own = find_names(above, separator, width)
        names = table.names = own if any(quantity_of(n)[0] for n in own) or not names else names
        titles = [line.strip("#%! \t,;") for line in above
                  if not (ZONE.fullmatch(line.strip()) or is_rule(line) or
                          (own and own[-1] in line))]
        table.title = titles[-1] if titles and len(blocks) > 1 else ""
        for number, cells in table.rows:
            if len(cells) > max(len(names), width) or (separator == " " and len(cells) < width):
                raise table.error(number, f"it has {len(cells)} values, and other rows {width}")
    return [table for _, table in blocks]


def tecplot_names(text: str) -> list[str]:
    found = re.findall(r""""([^"]*)"|'([^']*)'|([^\s,]+)""", text)
    return ["".join(groups).strip() for groups in found]


def pack_rows(table: Table, is_block: bool) -> None:
    """A point may run over several lines, and BLOCK packing gives each variable in turn."""
    width = len(table.names)
    cells = [(number, cell) for number, row in table.rows for cell in row]
    count, left = divmod(len(cells), width)
    held = 0
    for number, row in () if is_block else table.rows:
        if held + len(row) > width:
            raise table.error(number, f"the values up to here do not fit {width} variables")
        held = (held + len(row)) % width
    if left:
        raise table.error(cells[-1][0], f"the zone's values do not fit {width} variables")
    points = [cells[n::count] if is_block else cells[n * width:(n + 1) * width]
              for n in range(count)]
    table.rows = [(point[0][0], [cell for _, cell in point]) for point in points]


def tecplot_tables(path: Path, lines: list[str]) -> list[Table]:
    zones: list[tuple[str, Table]] = []
    names: list[str] = []
    header, is_in_names = "", False
    for number, line in enumerate((without_comment(line).strip() for line in lines), 1):
        cells = re.findall(r"[^\s,]+", line)
        if found := VARIABLES.match(line):
            names, is_in_names = tecplot_names(line[found.end():]), True
        elif is_in_names and line.startswith(('"', "'")):
            names += tecplot_names(line)
        elif names and cells and (is_number(cells[0]) or (
                any(map(is_number, cells)) and "=" not in line and not ZONE.match(line))):
            if header or is_in_names or not zones:
                title = "".join((ZONE_TITLE.findall(header) or [()])[0])
                zones.append((header, Table(path, title, names)))
            zones[-1][1].rows.append((number, cells))
            header, is_in_names = "", False
        elif line:
            header, is_in_names = line if ZONE.match(line) else f"{header} {line}", False
    for header, table in zones:
        pack_rows(table, bool(re.search(r"\b(f|datapacking)\s*=\s*block", header, re.IGNORECASE)))
    return [table for _, table in zones]


def read_tables(path: Path) -> list[Table]:
    lines = read_lines(path)
    is_tecplot = any(VARIABLES.match(line.strip()) for line in lines)
    try:
        tables = (tecplot_tables if is_tecplot else plain_tables)(path, lines)
    except csv.Error as error:
        raise InputError(f"{path} is not a table: {error}") from None
    if not tables:
        raise InputError(f"{path} has no rows of two or more numbers")
    return tables
