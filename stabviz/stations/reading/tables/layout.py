"""Find the table in a text: the long, even, timed block of rows, with its separator and the header above it."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from stabviz.stations.reading.columns import names
from stabviz.stations.reading.tables import heading
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.tables.heading import SPACES, Row

COMMENT = re.compile(r" *#(?![A-Z/0]+[!?]|N/A)")
"""The start of a comment, as against a spreadsheet's error such as #DIV/0!."""

_MOST_LINES = 5000
_ENOUGH_ROWS = 100
"""A block with so many rows in step is the table, and the search ends."""
_MOST_HEADER_ROWS = 12
_NUMBER = re.compile(r"[-+]?[\d.,]*\d\.?(?:[eE][-+]?\d+)?")
_MOMENT = re.compile(r"\d[-/.:]\d+[-/.:]\d|\d:\d\d|\d{8}|\d[- ][A-Za-z]{3,9}[- ,.]+\d|[A-Za-z]{3}\.? \d+\w*,? \d{4}")
_NO_STAMP = re.compile(r"[;\t|]|,\S*,|^[-+]?\d{0,4}[.,]\d+(?:[eE][-+]?\d+)?$")
"""Several cells that a wrong separator left together, or a number with many decimals."""
_CLOCK = re.compile(r"\d:\d\d|\d{10}")


@dataclass(frozen=True)
class Layout:
    """Where a table lies in its text."""

    separator: str
    headers: list[str]
    units: list[str]
    descriptions: dict[str, str]
    header_line: int
    first_line: int
    """Index of the first line of data, counting from 0."""
    rows: list[list[str]]
    """The first rows of data."""
    timed: bool
    time_columns: list[int]
    named: int
    """How many headers the user has mentioned."""

    @cached_property
    def known(self) -> int:
        """How many headers are recognised."""
        return heading.count_known(self.headers)

    @cached_property
    def stamps(self) -> list[str]:
        """Each row's date and time, as written."""
        return [" ".join(row[at] for at in self.time_columns if at < len(row)) for row in self.rows]

    @cached_property
    def beats(self) -> int:
        """How many rows follow the one before by the commonest step. A list of stations or of sensors has few."""
        parts = [[int(digits) for digits in re.findall(r"\d{1,18}", stamp)] for stamp in self.stamps]
        steps = Counter(tuple(b - a for a, b in zip(*pair, strict=False)) for pair in pairwise(parts))
        return max((number for step, number in steps.items() if any(step)), default=0)

    @cached_property
    def has_clock(self) -> bool:
        """Whether the rows give a time of day."""
        return any(map(_CLOCK.search, self.stamps)) or any(names.role(header) == "hour" for header in self.headers)

    @cached_property
    def has_weather(self) -> bool:
        """Whether any column is recognised as weather."""
        return any(map(names.meaning, self.headers, self.units)) or bool(self.descriptions)

    @property
    def time_names(self) -> list[int]:
        """The columns that are headed as a part of the time."""
        return [at for at, header in enumerate(self.headers) if names.role(header) in names.TIME_ROLES]

    @property
    def under_remark(self) -> bool:
        """Whether the header is rather a sentence, which speaks of the time but not above the stamps."""
        moments = _moment_columns(self.rows)
        return bool(moments and self.time_names) and not {*moments} & {*self.time_names} and not self.has_weather

    @property
    def is_series(self) -> bool:
        """Whether the rows run through the hours in step."""
        return self.timed and self.has_clock and self.beats > 1

    def stamps_like(self, row: list[str]) -> bool:
        """Tell whether a row has its time where this table's last row does, and written in the same way."""
        last = self.rows[-1]
        return all(at < min(len(row), len(last)) and shape(row[at]) == shape(last[at]) for at in self.time_columns)

    def merit(self) -> tuple[int, ...]:
        """Rank this table among others. Each sign counts only where all before it tie."""
        full = len(self.headers) >= max(len(row) - row.count("") for row in self.rows)
        return self.timed, self.named, self.is_series, self.beats, full, len(self.rows) > 2, self.known, len(self.rows)


def split(line: str, separator: str) -> list[str]:
    """Split one line into trimmed cells."""
    line = line[:100_000]
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]


def find(head: str, named: Collection[str] = ()) -> Layout | None:
    """Find the likeliest table at the start of a text. `named` are the user's headers, in lower case."""
    lines = head.split("\n")[:_MOST_LINES]
    if '"' in head:
        lines = _unwrapped(lines)
    found = [table for separator in ",;\t|" if separator in head for table in _tables(lines, separator, named)]
    if not any(table.is_series or (table.timed and table.known > 1) for table in found):
        spaced = _tables(lines, SPACES, named)
        dated = [table for table in spaced if table.timed or table.named >= 3]  # the user may name a date's parts
        found += [table for table in dated if not re.search("[,;\t|]", lines[table.header_line])]
    return max(found, key=Layout.merit, default=None)


def of(text: Text, named: Collection[str]) -> Layout | None:
    """Find a text's table only once, though both its sections and its cells are read from it."""
    key = frozenset(named)
    if key not in text.layouts:
        text.layouts[key] = find(text.head, named)
    return text.layouts[key]


def has_rows(head: str) -> bool:
    """Tell whether a text starts with rows of data."""
    lines = [line for line in head.split("\n")[:20] if line.strip()][:3]
    return any(all(is_data(cells := split(line, mark)) and cells[1:] for line in lines) for mark in ",;\t| ")


def is_data(cells: list[str]) -> bool:
    """Tell a row of data from a header or a remark."""
    filled = [cell for cell in cells if cell][:40]
    if any(re.search("(?i)dat[eu]|time", cell) and names.role(cell) in ("time", "date") for cell in filled[:3]):
        return False
    if any(map(_has_moment, filled)):
        return True
    numbers = sum(bool(_NUMBER.fullmatch(cell[:40])) for cell in filled)
    return numbers >= 3 or 2 * numbers >= len(filled) > 0


def shape(stamp: str) -> str:
    """Give what a stamp has in common with others that are written the same way."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", stamp))


def _has_moment(cell: str) -> bool:
    return len(cell) < 45 and (cell[:1].isdigit() or cell[-1:].isdigit()) and bool(_MOMENT.search(cell))


def _unwrapped(lines: list[str]) -> list[str]:
    """Join the lines of a quoted cell that is wrapped, and leave blank lines so that the rest keep their numbers."""
    for at, line in enumerate(lines):
        if line.count('"') % 2 and re.search(r'(?:^|[,;\t|])"[^"]*$', line):
            end = next((i for i in range(at + 1, min(at + 4, len(lines))) if lines[i].count('"') % 2), at)
            lines[at : end + 1] = [" ".join(lines[at : end + 1]), *[""] * (end - at)]
    return lines


def _rows(lines: list[str], separator: str) -> Iterator[Row]:
    """Split the lines that have two cells or more."""
    for number, line in enumerate(lines):
        if separator in line or separator == SPACES:
            comment = COMMENT.match(line)
            cells = split(line[comment.end() :] if comment else line, separator)
            if len(cells) > 1 and any(cell.strip("-=") for cell in cells):
                yield Row(number, cells, bool(comment))


def _blocks(lines: list[str], separator: str) -> Iterator[tuple[list[Row], list[Row]]]:
    """Give the start of each run of data rows, after the rows of words above it."""
    above: list[Row] = []
    run: list[Row] = []
    for row in _rows(lines, separator):
        if row.cells[0] == "TOA5" or _in_toa5_header(row, above) or not is_data(row.cells):
            if 0 < len(run) < _ENOUGH_ROWS:
                yield above, run
            if run:
                above, run = [], []
            above.append(row)
        elif not row.comment and len(run) < _ENOUGH_ROWS:
            run.append(row)
            if len(run) == _ENOUGH_ROWS:
                yield above, run
    if 0 < len(run) < _ENOUGH_ROWS:
        yield above, run


def _in_toa5_header(row: Row, above: list[Row]) -> bool:
    """A Campbell logger's names, units and processing follow its first line, whatever they look like."""
    under_title = any(title.cells[0] == "TOA5" and row.number - title.number < 4 for title in above[-3:])
    return under_title and not any(map(_has_moment, row.cells[:2]))


def _tables(lines: list[str], separator: str, named: Collection[str]) -> Iterator[Layout]:
    """Give a table for each block that has a header. One that a mere remark interrupts goes on below it."""
    last: tuple[list[Row], list[Row], Layout] | None = None
    for above, run in _blocks(lines, separator):
        if not above:
            continue
        table = _headed(above, run, lines, separator, named)
        if last and _resumes(last[2], table):
            above, run = last[0], last[1] + run
            table = _headed(above, run, lines, separator, named)
        last = above, run, table
        yield table
        if len(run) >= _ENOUGH_ROWS and table.is_series and table.beats > _ENOUGH_ROWS / 4:
            return


def _resumes(table: Layout, below: Layout) -> bool:
    """Tell whether the rows `below` are more of a table's own, under its header again or under words that are none."""
    if (below.headers, below.units) == (table.headers, table.units):
        return True
    if not table.timed or below.named > table.named or (below.time_names and not below.under_remark):
        return False
    return len(below.rows[0]) == len(table.rows[-1]) and table.stamps_like(below.rows[0])


def _headed(above: list[Row], run: list[Row], lines: list[str], separator: str, named: Collection[str]) -> Layout:
    plain = [row for row in above if not row.comment]
    nearest = {row.number for row in above[-_MOST_HEADER_ROWS:] + plain[-_MOST_HEADER_ROWS:]}
    above, rows = [row for row in above if row.number in nearest], [row.cells for row in run]
    width = max(max(at for at, cell in enumerate(cells, 1) if cell) for cells in rows)
    moments = _moment_columns(rows)
    fixed = next((below.number for title, below in pairwise(above) if title.cells[0] == "TOA5"), None)
    line, headers, units, descriptions = heading.choose(above, width, moments, named, fixed)
    mentioned = heading.count_named(headers, named)
    upper = [row.number for row in above if row.number < line][-1:]
    if upper and fixed is None:
        headers = heading.stacked(headers, split(lines[upper[0]], separator), (lines[upper[0]], lines[line]), separator)
    roles = {at: role for at, role in enumerate(map(names.role, headers)) if role in names.TIME_ROLES}
    timed = bool(moments or set(roles.values()) - {"year", "month"})
    mentioned = mentioned or heading.count_named(headers, named)
    times = _time_columns(moments, roles)
    return Layout(separator, headers, units, descriptions, line, run[0].number, rows, timed, times, mentioned)


def _moment_columns(rows: list[list[str]]) -> list[int]:
    """Find the columns in which most of the first rows have a date or a clock time."""
    sample = rows[:9]
    cells = ((at, cell) for row in sample for at, cell in enumerate(row[:40]))
    tally = Counter(at for at, cell in cells if _has_moment(cell) and not _NO_STAMP.search(cell))
    return sorted(at for at, number in tally.items() if 2 * number > len(sample))


def _time_columns(moments: list[int], roles: dict[int, str]) -> list[int]:
    """Take the first column of each part of the time, and the first two that look like times."""
    first_of_role = {role: at for at, role in reversed(roles.items())}
    return sorted({*first_of_role.values(), *moments[:2]})
