"""Cut a text where its header changes, so that each part is read under its own names and units."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from stabviz.stations.model import StationError
from stabviz.stations.reading.columns import names, units
from stabviz.stations.reading.job import Job, quote
from stabviz.stations.reading.tables import layout
from stabviz.stations.reading.tables.cells import BLANKS
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.tables.layout import Layout

_MOST_SECTIONS = 200
_SECTION_HEAD = 30_000


def split(text: Text, job: Job) -> list[Text]:
    """Give a text's tables that make one record, each under the text's own preamble. Warn of any other below them."""
    main = layout.of(text, job.mentioned())
    if main is None or not main.timed:
        return [text]
    data = text.data
    main_start, rows_start = (_start_of_line(data, number) for number in (main.header_line, main.first_line))
    starts = sorted({main_start, *(at for at in _header_starts(data, main) if not main_start < at < rows_start)})
    if len(starts) == 1:
        return [text]

    kept: list[tuple[int, int]] = []
    for start, end, table in _distinct_tables(data, starts, main, main_start, job):
        if table is main or _continues(main, table, above=start < main_start):
            kept.append((start, end))
            continue
        header = quote(table.separator.join(table.headers))
        if start > main_start and table.has_clock and _is_like(main, table):
            if job.weather:
                raise StationError(
                    f"The header changes at line {_line_at(data, start) + table.header_line} to {header}, in which no "
                    "weather is recognised; give those rows the first header's names, or a file of their own."
                )
            kept.append((start, end))
        elif start > main_start or (table.has_clock and table.has_weather):
            job.warnings.append(f"A second table, headed {header}, was not read.")
    preamble = data[: kept[0][0]]
    if len(kept) == 1:
        return [replace(text, data=data[: kept[0][1]])]
    parts = []
    for start, end in kept:
        line = _line_at(data, start)
        name = f"{text.name}, from line {line}" if text.name else f"the rows from line {line}"
        parts.append(replace(text, data=preamble + data[start:end], name=name, kind="table"))
    return parts


def has_same_columns(main: Layout, other: Layout) -> bool:
    """Tell whether a table has much the same columns as the main one, and is not its daily means."""
    if not other.timed or other.has_clock != main.has_clock:
        return False
    ours, theirs = _own_names(main.headers), _own_names(other.headers)
    return main.headers == other.headers or len(ours & theirs) >= max(1, min(len(ours), len(theirs)) / 2)


def _continues(main: Layout, other: Layout, *, above: bool) -> bool:
    """Tell whether a table holds more of the main one's record. One `above` it may be a sensor's history instead."""
    if not other.timed or other.has_clock != main.has_clock:
        return False
    ours, theirs = _own_names(main.headers), _own_names(other.headers)
    if ours and theirs and (ours <= theirs or theirs <= ours):  # columns were only added, dropped or moved
        return True
    if not (has_same_columns(main, other) or other.has_weather or other.named):
        return False
    return not above or (other.is_series and 2 * other.beats > len(other.rows) and other.named >= main.named)


def _is_like(main: Layout, other: Layout) -> bool:
    """Tell whether another table's rows could pass for the main one's, as a log's words could not."""
    first = other.rows[0]
    numbers = sum(bool(re.fullmatch(r"[-+]?[\d.,]+", cell)) for cell in first)
    return main.stamps_like(first) and 2 * numbers >= len(first)


def _own_names(headers: list[str]) -> set[str]:
    """Leave out the names of the time and the site, which any two tables may share."""
    return {names.bare(header) for header in headers if header and not names.role(header)}


def _header_starts(data: bytes, main: Layout) -> Iterator[int]:
    """Find the lines that may be headers: they have no number, and name the time or every column."""
    mark = " \t" if main.separator == layout.SPACES else re.escape(main.separator)
    number = r"""[ "']*[-+]?\d+(?![\dA-Za-z_]| ?(?:m|ft|min)\b)"""
    wordy = re.compile(rf"\n(?!(?:[^\n{mark}]*[{mark}])*?{number})([^\n]+)".encode())

    @cache
    def is_header(line: bytes) -> bool:
        cells = [cell for cell in layout.split(line.decode(errors="ignore").lstrip("# "), main.separator) if cell]
        if len(cells) < 2 or layout.is_data(cells) or cells == [unit for unit in main.units if unit]:
            return False
        if len(set(cells) & set(main.headers)) >= max(2, len(cells) / 2):
            return True
        is_remark = layout.COMMENT.match(line.decode(errors="ignore")) or main.separator == layout.SPACES
        if not is_remark and any(main.units) and 2 * sum(map(units.is_unit, cells)) > len(cells):
            return True
        words = {cell for cell in cells if cell.lower() not in BLANKS}
        names_every_column = len(words) >= max(3, len(main.headers) - main.headers.count(""))
        return not is_remark and (names_every_column or any(names.role(cell) in ("time", "date") for cell in cells))

    first = data[:100_000].partition(b"\n")[0]
    if is_header(first):
        yield 0
    yield from (match.start(1) for match in wordy.finditer(data) if is_header(match[1]))
    for name in [main.headers[at].encode() for at in main.time_names[:1]]:  # other names may be numbers
        for match in re.finditer(re.escape(name) + rb"[^\n]*", data):
            start = data.rfind(b"\n", 0, match.start()) + 1
            if is_header(data[start : match.end()]):
                yield start


def _distinct_tables(
    data: bytes, starts: list[int], main: Layout, main_start: int, job: Job
) -> list[tuple[int, int, Layout]]:
    """Give each table's first byte, its end and its layout. A header that is only repeated starts no new table."""
    found: list[tuple[int, Layout]] = []
    for start, table in _headed_tables(data, starts, main, main_start, job):
        if not found or (found[-1][1].headers, found[-1][1].units) != (table.headers, table.units):
            found.append((start, table))
        elif table is main:
            found[-1] = found[-1][0], main
        if len(found) > _MOST_SECTIONS:
            raise StationError(f"The header changes over {_MOST_SECTIONS} times; keep the rows under one header.")
    ends = [start for start, _ in found[1:]] + [len(data)]
    return [(start, end, table) for (start, table), end in zip(found, ends, strict=True)]


def _headed_tables(
    data: bytes, starts: list[int], main: Layout, main_start: int, job: Job
) -> Iterator[tuple[int, Layout]]:
    """Give each table that one of the `starts` heads. Starts with no rows between them are lines of one header."""
    last_heading, start = None, starts[0]
    for end in [*starts[1:], len(data)]:
        head = data[start : min(end, start + _SECTION_HEAD)]
        if start == main_start:
            last_heading = head[: _start_of_line(head, main.first_line - main.header_line)]
            yield start, main
        elif not (last_heading and head.startswith(last_heading)):
            table = layout.find(head.decode(errors="ignore"), job.mentioned())
            if table is None and end != main_start:
                continue
            if table and not table.under_remark:
                last_heading = head[: _start_of_line(head, table.first_line)]
                # What lies above the first header is the preamble, which all the tables share.
                yield start + (_start_of_line(head, table.header_line) if start == starts[0] else 0), table
        start = end


def _line_at(data: bytes, start: int) -> int:
    return data.count(b"\n", 0, start) + 1


def _start_of_line(data: bytes, number: int) -> int:
    start = 0
    for _ in range(number):
        start = data.find(b"\n", start) + 1 or len(data)
    return start
