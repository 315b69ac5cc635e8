"""docs/errors.md quotes only messages that exist."""

import re

from harness import ROOT

SOURCES = [*ROOT.glob("src/**/*.c"), *ROOT.glob("include/**/*.h"),
           *ROOT.glob("tools/burble/sweep/*.py"), ROOT / "tools/burble-job"]


def quoted_messages():
    """From the first column of the tables of errors, warnings and notices."""
    page = (ROOT / "docs" / "errors.md").read_text()
    tables = re.findall(r"^\| (?:Error|Warning|Notice).*\n((?:\|.*\n)+)", page, re.MULTILINE)
    cells = [row.split("|")[1] for table in tables for row in table.splitlines()]
    return [quote for cell in cells for quote in re.findall("`([^`]+)`", cell)]


def test_every_quoted_message_is_in_the_source():
    source = "".join(re.sub(r'"\s+"', "", path.read_text()) for path in SOURCES)
    quotes = quoted_messages()
    assert len(quotes) > 100
    assert [quote for quote in quotes
            if not re.search(".*".join(map(re.escape, quote.split("..."))), source)] == []
