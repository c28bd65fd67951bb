"""Small pieces of HTML. Every `str` is escaped on the way in; only `Markup` passes through."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from markupsafe import Markup, escape

from stabviz.core import classes
from stabviz.pages.frame.glossary import GLOSSARY
from stabviz.plots.style import COLOURS, signed

if TYPE_CHECKING:
    import pandas as pd


def number(value: float, decimals: int = 2, unit: str = "") -> str:
    """Write a number with a real minus sign, ∞ for infinity and a dash where it is missing."""
    if math.isnan(value):
        return "–"
    return signed(f"{value:z,.{decimals}f} {unit}").strip()


def rounded(value: float, figures: int = 2) -> str:
    """Write a number to so many significant figures, without an exponent."""
    return signed(f"{float(f'{value:.{figures}g}'):,.10f}".rstrip("0").rstrip("."))


def badge(label: str | None) -> Markup:
    """Show a class, or a split class, in its colour."""
    if not label:
        return Markup("<i>none</i>")
    fill = f"linear-gradient(90deg,{COLOURS[label[0]]} 50%,{COLOURS[label[-1]]} 50%)"
    return Markup('<span class="sv-badge" style="background:{}">{}</span>').format(fill, label)


def verdict(label: str | None, why: str) -> Markup:
    """State a class and the reason for it."""
    if not label:
        return Markup("<b>No class:</b> {}").format(why)
    name = f" ({classes.NAMES[label]})" if label in classes.NAMES else ""
    return Markup("<b>Class {}{}:</b> {}").format(badge(label), name, why)


def term(symbol: str) -> Markup:
    """Show a symbol that explains itself when pointed at, if the glossary has it."""
    if symbol not in GLOSSARY:
        return escape(symbol)
    return Markup('<abbr title="{}">{}</abbr>').format(GLOSSARY[symbol], symbol)


def chain(links: Iterable[tuple[str, str]]) -> Markup:
    """Lay out (symbol or name, value) steps with arrows between them."""
    items = (Markup("<li><small>{}</small>{}</li>").format(term(name), value) for name, value in links)
    return Markup('<ol class="sv-chain">{}</ol>').format(Markup().join(items))


def table(caption: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> Markup:
    """Lay out a table whose first column names the rows."""
    # Plain strings, escaped cell by cell: Markup.format would take longer over a table than its figure does.
    head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in header)
    body = "".join(
        f'<tr><th scope="row">{escape(name)}</th>{"".join(f"<td>{escape(cell)}</td>" for cell in cells)}</tr>'
        for name, *cells in rows
    )
    frame = Markup('<div class="sv-table" tabindex="0"><table><caption>{}</caption><tr>{}</tr>{}</table></div>')
    return frame.format(caption, Markup(head), Markup(body))


def frame(caption: str, data: pd.DataFrame, columns: Mapping[str, tuple[str, int]], corner: str = "") -> Markup:
    """Lay out some `columns` of a DataFrame, each with its heading and its decimals. A named index comes first."""

    def cell(value: Any, decimals: int) -> str:
        return value if isinstance(value, str) else "–" if value is None else number(value, decimals)

    cells = [[cell(value, decimals) for value in data[name].tolist()] for name, (_, decimals) in columns.items()]
    header = [heading for heading, _ in columns.values()]
    if corner:
        header, cells = [corner, *header], [[str(label) for label in data.index], *cells]
    return table(caption, header, zip(*cells, strict=True))


def marked(text: str, differs: bool = True) -> Markup:
    """Highlight a value that differs from the printed one, by a sign as well as by colour."""
    return Markup("<mark>{} ≠</mark>").format(text) if differs else escape(text)


def notes(sentences: Iterable[str | None], kind: str = "note") -> Markup:
    """Show sentences as a "note", a "warning" or what is "kept"."""
    return Markup().join(Markup('<p class="sv-{}">{}</p>').format(kind, text) for text in sentences if text)


def applying(*cases: tuple[Any, str]) -> list[str]:
    """Keep the sentence of each (condition, sentence) whose condition holds."""
    return [sentence for condition, sentence in cases if condition]


def bullets(items: Iterable[str]) -> Markup:
    """Show a list."""
    return Markup("<ul>{}</ul>").format(Markup().join(Markup("<li>{}</li>").format(item) for item in items))


def folded(summary: str, content: str) -> Markup:
    """Hide content behind a heading that opens it."""
    return Markup("<details><summary>{}</summary>{}</details>").format(summary, content)


def plain(text: str) -> str:
    """Reduce a piece of markup, or of ordinary text, to ordinary text."""
    return text.striptags() if isinstance(text, Markup) else text
