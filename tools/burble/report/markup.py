"""HTML in which text is escaped unless it was built here."""

import html
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..errors import printable

VOID = ("br", "img", "meta")


@dataclass(frozen=True)
class Html:
    source: str


Content = Html | str


def join(parts: Iterable[Content]) -> Html:
    return Html("".join(part.source if isinstance(part, Html) else html.escape(printable(part))
                        for part in parts))


def tag(element: str, /, *children: Content, **attributes: str) -> Html:
    """An attribute's underscores stand for dashes, and one at its end is dropped: class_."""
    listed = "".join(f' {name.rstrip("_").replace("_", "-")}="{join([value]).source}"'
                     for name, value in attributes.items())
    end = "" if element in VOID else f"</{element}>"
    return Html(f"<{element}{listed}>{join(children).source}{end}")


def table(heading: Sequence[Content], rows: Iterable[Sequence[Content]]) -> Html:
    """The first cell of each row is its heading."""
    head = [tag("tr", *(tag("th", cell) for cell in heading))] if heading else []
    body = [tag("tr", tag("th", row[0]), *(tag("td", cell) for cell in row[1:])) for row in rows]
    return tag("div", tag("table", *head, *body), class_="scrolls")


def number(value: float, key: str, form: str = ".4g") -> Html:
    """Rounded for the reader, with its name and every digit in attributes."""
    if not math.isfinite(value):
        return Html("–")
    text = format(value, form)
    text = text.lstrip("-") if not text.strip("-0.") else text.replace("-", "−")
    return tag("data", text, value=repr(float(value)), data_key=key, title=repr(float(value)))
