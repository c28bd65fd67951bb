"""Find the table in a text: its separator, its header under any titles, its units row and its first row of data."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import zip_longest

from stabviz.stations.reading import names, units

SPACES = " "
"""The separator of a table whose columns are set apart by runs of blanks."""
COMMENT = re.compile(r" *#(?![A-Z/0]+[!?]|N/A)")
"""The start of a comment, as against a spreadsheet's error such as #DIV/0!."""

_Rows = list[tuple[int, list[str]]]
"""Lines' numbers and cells."""

_MOST_LINES = 400
_ENOUGH_ROWS = 12
_MOST_HEADER_ROWS = 6
_NUMBER = re.compile(r"[-+]?[\d.,]*\d\.?(?:[eE][-+]?\d+)?")
_MOMENT = re.compile(r"\d[-/.:]\d+[-/.:]\d|\d:\d\d|\d{8}|\d[- ][A-Za-z]{3,9}[- ,.]+\d|[A-Za-z]{3}\.? \d+\w*,? \d{4}")


@dataclass(frozen=True)
class Layout:
    """Where a table lies in its text."""

    separator: str
    headers: list[str]
    units: list[str]
    header_line: int
    first_line: int
    """Index of the first line of data, counting from 0."""
    rows: list[list[str]]
    """The first few rows of data."""
    timed: bool
    known: int
    """How many headers are recognised."""


def split(line: str, separator: str) -> list[str]:
    """Split one line into trimmed cells."""
    line = line[:100_000]
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]


def find(head: str, named: Collection[str] = ()) -> Layout | None:
    """Find the likeliest table at the start of a text. `named` are headers that the user has mentioned."""
    lines = _unwrapped(head.split("\n")[:_MOST_LINES])
    found = [table for separator in ",;\t|" if separator in head for table in _tables(lines, separator, named)]
    if not any(table.timed and table.known > 1 for table in found):
        spaced = _tables(lines, SPACES, named)
        found += [table for table in spaced if table.timed and not re.search("[,;\t|]", lines[table.header_line])]
    return max(found, key=_merit, default=None)


def has_rows(head: str) -> bool:
    """Tell whether a text starts with rows of data."""
    lines = [line for line in head.split("\n")[:20] if line.strip()][:3]
    return any(all(is_data(cells := split(line, mark)) and cells[1:] for line in lines) for mark in ",;\t| ")


def promise(head: str) -> tuple[bool, bool, bool]:
    """Rank a text by whether it has a timed table with weather in it, a timed table, or anything at all."""
    table = find(head)
    if table is None or not table.timed:
        return False, False, bool(head)
    return any(map(names.meaning, table.headers, table.units)), True, True


def _unwrapped(lines: list[str]) -> list[str]:
    """Join the lines of a quoted cell that is wrapped, and leave blank lines so that the rest keep their numbers."""
    for at, line in enumerate(lines):
        if line.count('"') % 2 and re.search(r'(?:^|[,;\t|])"[^"]*$', line):
            end = next((i for i in range(at + 1, min(at + 4, len(lines))) if lines[i].count('"') % 2), at)
            lines[at : end + 1] = [" ".join(lines[at : end + 1]), *[""] * (end - at)]
    return lines


def _merit(table: Layout) -> tuple[bool, bool, int, int]:
    return table.timed, len(table.rows) > 2, table.known, len(table.rows)


def _tables(lines: list[str], separator: str, named: Collection[str]) -> Iterator[Layout]:
    """Give a table for each run of data rows that has a header above it."""
    above: _Rows = []
    run: _Rows = []
    for number, line in enumerate(lines):
        comment = COMMENT.match(line)
        cells = split(line[comment.end() :] if comment else line, separator)
        if len(cells) < 2 or not any(cell.strip("-=") for cell in cells):
            continue
        if not is_data(cells):
            if run:
                yield from _headed(above, run, lines, separator, named)
                above, run = [], []
            above.append((number, cells))
        elif not comment and len(run) < _ENOUGH_ROWS:
            run.append((number, cells))
        elif run and any(table.timed for table in _headed(above, run, lines, separator, named)):
            break
    yield from _headed(above, run, lines, separator, named)


def is_data(cells: list[str]) -> bool:
    """Tell a row of data from a header or a remark."""
    filled = [cell for cell in cells if cell][:40]
    numbers = sum(bool(_NUMBER.fullmatch(cell[:40])) for cell in filled)
    moment = any(
        len(cell) < 45 and (cell[0].isdigit() or cell[-1].isdigit()) and _MOMENT.search(cell) for cell in filled
    )
    dated = any(re.search("(?i)dat[eu]|time", cell) and names.role(cell) in ("time", "date") for cell in filled[:3])
    return not dated and (moment or numbers >= 3 or 2 * numbers >= len(filled) > 0)


def _headed(above: _Rows, run: _Rows, lines: list[str], separator: str, named: Collection[str]) -> Iterator[Layout]:
    if not above or not run:
        return
    above = above[-_MOST_HEADER_ROWS:]
    width = max(len(cells) for _, cells in run)

    def known(cells: list[str]) -> int:
        return sum(bool(cell in named or names.role(cell) or names.meaning(cell)) for cell in cells if cell)

    def merit(row: tuple[int, list[str]]) -> tuple[bool, int, int, int]:
        return 2 * sum(map(bool, row[1])) >= width, known(row[1]), len(set(row[1]) - {""}), row[0]

    line, headers = max(above, key=merit)
    for upper in [number for number, _ in above if number < line][-1:]:
        joined = _stacked(lines[upper], lines[line], separator)
        if len(joined) == len(headers) and _quantities(joined) > _quantities(headers):
            headers = joined
    below = [cells for number, cells in above if number > line]
    unit_row = max(below, key=lambda cells: sum(units.is_unit(cell) for cell in set(cells[:80])), default=[])
    rows = [cells for _, cells in run]
    roles = {names.role(cell) for cell in headers} & names.TIME_ROLES
    timed = bool(roles - {"year", "month"}) or any(map(_MOMENT.search, rows[0][:5]))
    unit_row = [cell.strip("[]() -#") for cell in unit_row + [""] * len(headers)][: len(headers)]
    yield Layout(separator, headers, unit_row, line, run[0][0], rows, timed, known(headers))


def _stacked(upper: str, lower: str, separator: str) -> list[str]:
    """Join names that are written over two lines. Words set apart by spaces end in the same column."""
    if separator != SPACES:
        pairs = zip_longest(split(upper, separator), split(lower, separator), fillvalue="")
        return [f"{first} {second}".strip() for first, second in pairs]
    return [f"{upper[slice(*word.span())].strip()} {word[1]}".strip() for word in re.finditer(r"\s*(\S+)", lower)]


def _quantities(headers: list[str]) -> set[str]:
    """Name what some headers are recognised to hold."""
    found = {meaning.name if (meaning := names.meaning(header)) else names.role(header) for header in headers}
    return found - {""}
