"""HTML and SVG elements. Anything that is not `Markup` is text, and is escaped."""

import html

from dialogue.base.console import printable
from dialogue.evaluation.tables import Table


class Markup(str):
    """HTML that is already escaped, and so is safe to put in a page as it is."""


def element(name: str, /, *children: object, **attributes: object) -> Markup:
    """`class_` and `text_anchor` name the attributes `class` and `text-anchor`."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_escaped(f"{value:.1f}" if isinstance(value, float) else value)}"'
        for key, value in attributes.items()
    )
    return Markup(f"<{name}{written}>{joined(*children)}</{name}>")


def joined(*parts: object) -> Markup:
    return Markup("".join(part if isinstance(part, Markup) else _escaped(part) for part in parts))


def html_table(table: Table) -> Markup:
    rows = [
        element(
            "tr", *(element(tag, cell, class_="word" if i < table.labels else "number") for i, cell in enumerate(row))
        )
        for tag, row in [("th", table.header), *(("td", row) for row in table.rows)]
    ]
    return element("div", element("table", *rows), class_="table")


def _escaped(text: object) -> str:
    return html.escape(printable(text))
