"""Of the rows of words above a block of data, tell the names from the units, the descriptions and the remarks."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import zip_longest
from typing import NamedTuple

from stabviz.stations.reading.columns import names, units

SPACES = " "
"""The separator of a table whose columns are set apart by runs of blanks."""

_UNIT_LIKE = re.compile(
    r"(?i)mm|in|pp[mbt]v?|[uµμmn]?g ?/? ?m\^?-?[3³]|m?v|volts?|s|sec|min|utc|ts|rn|#|-+|none|unitless|n/?a"
    r"|avg|smp|tot|std|[ymdhs]+(?:[-/:. ]+[ymdhs]+)+|\[.*\]|\(.*\)"
)
"""What else a row of units holds: the units of other quantities, a logger's marks, and how times are written."""


class Row(NamedTuple):
    """One line, split into cells."""

    number: int
    cells: list[str]
    comment: bool = False


class Heading(NamedTuple):
    """What the rows above a block say of its columns."""

    line: int
    headers: list[str]
    units: list[str]
    descriptions: dict[str, str]
    """The words that another row gives for a header, such as "Wind speed" for "CH1"."""


def choose(above: list[Row], width: int, stamps: list[int], named: Collection[str], fixed: int | None) -> Heading:
    """Choose the header of a block that is `width` cells wide, and has its dates and times in the columns `stamps`.

    The line that the format has `fixed`, and then a row with headers that the user has `named`, outrank any guess.
    """

    def merit(row: Row) -> tuple[int, ...]:
        filled = [cell for cell in row.cells if cell]
        return (
            row.number == fixed,
            2 * len(filled) >= width,
            count_named(filled, named),
            not _is_units(filled),
            len(filled) >= width - 1,
            not row.comment,
            any(_names_time(row.cells[at]) for at in stamps if at < len(row.cells)),
            len(set(filled)) == len(filled),
            width > 2 and not _is_prose(filled),
            count_known(filled),
            row.number,
        )

    header = max(above, key=merit)
    size = len(header.cells)
    described = _descriptions(header, above, stamps) if width > 2 else []
    below = [row.cells for row in above if row.number > header.number and row.cells is not described]
    unit_row = max(below, key=lambda cells: sum(units.is_unit(cell) for cell in set(cells[:80])), default=[])
    unit_row = [cell.strip("[]() -#") for cell in unit_row + [""] * size][:size]
    return Heading(header.number, header.cells, unit_row, dict(zip(header.cells, described, strict=False)))


def stacked(headers: list[str], upper: list[str], lines: tuple[str, str], separator: str) -> list[str]:
    """Join names that are written over two `lines`, if more is then understood. `upper` has the first line's cells."""
    if separator == SPACES:  # the two parts of a name end in the same column
        words = re.finditer(r"\s*(\S+)", lines[1])
        joined = [f"{lines[0][slice(*word.span())].strip()} {word[1]}".strip() for word in words]
    else:
        joined = [f"{first} {second}".strip() for first, second in zip_longest(upper, headers, fillvalue="")]
    return joined if len(joined) == len(headers) and _quantities(joined) > _quantities(headers) else headers


def count_named(cells: list[str], named: Collection[str]) -> int:
    """Count the cells that the user has mentioned. `named` is in lower case."""
    return sum(cell.casefold() in named for cell in set(cells) if cell)


def count_known(cells: list[str]) -> int:
    """Count the cells that are recognised as headers."""
    return sum(bool(names.role(cell) or names.meaning(cell)) for cell in cells if cell)


def _names_time(cell: str) -> bool:
    return names.role(cell) in names.TIME_ROLES or bool(re.search("(?i)time|dat[aeu]|stamp|zeit|tid", cell))


def _is_units(filled: list[str]) -> bool:
    sample = filled[:80]
    return 2 * sum(bool(_UNIT_LIKE.fullmatch(cell) or units.is_unit(cell)) for cell in sample) > len(sample)


def _is_prose(filled: list[str]) -> bool:
    """Tell whether most cells have several words outside brackets, as descriptions do and codes do not."""
    return 2 * sum(" " in re.split(r"[(\[]", cell)[0].strip() for cell in filled) >= len(filled)


def _descriptions(header: Row, above: list[Row], stamps: list[int]) -> list[str]:
    """Find a row of the header's width that lies within two rows of it and names some weather."""
    place = above.index(header)
    for row in above[place + 1 : place + 3] + above[max(place - 2, 0) : place][::-1]:
        fits = len(row.cells) == len(header.cells) and not _is_units([cell for cell in row.cells if cell])
        fits = fits and row.cells.count("") <= 1 and (header.comment or not row.comment)
        over_stamps = [row.cells[at] for at in stamps[:1] if at < len(row.cells) and row.cells[at]]
        if fits and all(map(_names_time, over_stamps)) and any(map(names.meaning, row.cells)):
            return row.cells
    return []


def _quantities(headers: list[str]) -> set[str]:
    """Name what some headers are recognised to hold."""
    found = {meaning.name if (meaning := names.meaning(header)) else names.role(header) for header in headers}
    return found - {""}
