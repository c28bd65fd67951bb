"""Read a table's cells, and turn its columns into numbers however they were written."""

import io
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import StationError
from stabviz.stations.reading.columns import names
from stabviz.stations.reading.job import Job, count, quote
from stabviz.stations.reading.tables import layout
from stabviz.stations.reading.tables.decoding import Text

CUT_SHORT = "The last line is cut short, and was left out; the file may be incomplete."
NO_HEADER = "The rows have no header; add a first line of names, such as time, wind_speed (m/s)."

BLANKS = ["", "m", "mm", "mq", "na", "n/a", "#n/a", "nan", "null", "none", "missing", "nd", "no data", "?"]
BLANKS += ["-", "--", "---", "------", "–", "—"]
_MOST_FOOTER = 60
BLANK_SPELLINGS = {spell(word) for word in BLANKS for spell in (str.lower, str.upper, str.title)} | {"NaN", "No data"}
_GROUPED = {",": r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?", ".": r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?"}


@dataclass(frozen=True)
class Table:
    """A table's cells, in columns numbered from 0, and the text around them."""

    frame: pd.DataFrame
    headers: list[str]
    units: list[str]
    roles: list[str]
    """Each column's `names.role`."""
    around: str = ""
    """The lines above and below the table, with tabs between their cells."""
    decimal: str = "."
    beside: str = ""
    """The text of other files that describe the station."""
    descriptions: Mapping[str, str] = field(default_factory=dict)
    """What a row of descriptions says of each header."""

    def position(self, *keys: str) -> int | None:
        """Find the column whose `names.bare` header is the earliest of `keys`."""
        bare = [names.bare(header) for header in self.headers]
        return next((bare.index(key) for key in keys if key in bare), None)

    def matching(self, pattern: str) -> list[int]:
        """Find the columns whose letters and digits match a pattern, with or without those in brackets."""
        match = re.compile(pattern).fullmatch
        headers = enumerate(self.headers if pattern else ())
        return [at for at, header in headers if match(names.letters(header)) or match(names.bare(header))]

    def with_role(self, role: str) -> list[int]:
        """Find the columns that have a role."""
        return [position for position, own in enumerate(self.roles) if own == role]

    def with_column(self, header: str, cells: np.ndarray, unit: str = "", role: str = "") -> "Table":
        """Add a column on the right."""
        column = pd.Series(cells, index=self.frame.index if self.headers else None, name=len(self.headers))
        frame = pd.concat([self.frame.iloc[:, : len(self.headers)], column], axis=1)
        return replace(
            self, frame=frame, headers=[*self.headers, header], units=[*self.units, unit], roles=[*self.roles, role]
        )

    def where(self, keep: np.ndarray) -> "Table":
        """Keep some of the rows."""
        return self if keep.all() else replace(self, frame=self.frame[keep])

    def numbers(self, position: int, job: Job | None = None, words: Mapping[str, float] | None = None) -> Floats:
        """Give a column as `numbers`."""
        return numbers(self.frame[position].rename(self.headers[position]), job, self.decimal, words)


def numbers(column: pd.Series, job: Job | None, decimal: str = ".", words: Mapping[str, float] | None = None) -> Floats:
    """Give a named column as numbers. `words` are lower-case texts that have a value; `job` is warned of other text."""
    if column.dtype.kind in "fiu":
        return column.to_numpy(dtype=float)
    rows, distinct = pd.factorize(column)
    texts = pd.Series(distinct, dtype=object).astype(str).str.strip().str.lower()
    values = np.array(_parse(texts, decimal))
    worded = texts.isin(list(words or ())).to_numpy()
    values[worded] = texts[worded].map(words or {})
    strange = np.isnan(values) & ~worded & ~texts.isin(BLANKS).to_numpy()
    if job and strange.any():
        job.warnings.append(
            f"Column {quote(column.name)} has text, such as {quote(distinct[strange][0])}, in "
            f"{count(np.append(strange, False)[rows].sum(), 'row')}; it was read as missing."
        )
    return np.append(values, np.nan)[rows]


def read(text: Text, found: layout.Layout, job: Job, coded: Collection[str] = (), unread: str = "") -> Table:
    """Read the rows under a header, but for the columns that match `unread`.

    Times, station codes and the columns headed `coded` stay text.
    """
    lines = text.data.split(b"\n", found.first_line)
    body, footer = _without_footer(lines.pop(), found.separator, job)
    body = whole_lines(body, found.separator, job)
    width = len(found.headers)
    first_rows = found.rows[:12]
    if sum(any(row[width:]) for row in first_rows) > len(first_rows) / 2:
        if layout.COMMENT.match(lines[found.header_line].decode()) and found.known < 2:
            raise StationError(NO_HEADER)
        raise StationError(
            f"Line {found.first_line + 1} and those after it have more fields than the header's {width}; "
            "name every column, and quote any decimal commas."
        )
    decimal = "." if coded else _decimal_mark(body, found.separator, job)
    roles = [names.role(header) for header in found.headers]
    kept = [i for i, header in enumerate(found.headers) if not (unread and re.fullmatch(unread, header))]
    options: dict[str, Any] = {"sep": r"\s+" if found.separator == layout.SPACES else found.separator}
    options |= {"dtype": _text_columns(found.headers, roles, coded), "decimal": decimal}
    if len(kept) < width:  # as text, pandas can read them a few rows at a time
        options |= {"usecols": kept, "dtype": object, "low_memory": True}
    frame = read_rows(body, max(width, *map(len, first_rows)), job, **options)
    overlong = frame.iloc[:, len(kept) :].notna().any(axis=1).to_numpy()
    if overlong.any():
        job.warnings.append(f"{count(overlong.sum(), 'line')} with more fields than the header could not be read.")
    frame = frame.iloc[:, : len(kept)].set_axis(range(len(kept)), axis=1)

    remarks = [line.decode() for line in lines[: found.header_line]] + footer
    around = "\n".join(_with_tabs(line, found.separator) for line in remarks if line.strip())
    headers, units, roles = ([own[i] for i in kept] for own in (found.headers, found.units, roles))
    table = Table(frame, headers, units, roles, around, decimal, text.beside, found.descriptions)
    return table.where(~overlong & ~_idle_rows(frame, body))


def _text_columns(headers: list[str], roles: list[str], coded: Collection[str]) -> dict[int, type]:
    as_text = {at for at, role in enumerate(roles) if role in ("time", "date", "station", "region")}
    return dict.fromkeys(as_text | {at for at, header in enumerate(headers) if header.upper() in coded}, object)


def read_rows(body: bytes, width: int, job: Job, **options: Any) -> pd.DataFrame:
    """Read rows of at most `width` fields, and warn of longer ones."""
    options |= {"header": None, "names": range(width), "na_values": BLANK_SPELLINGS, "skipinitialspace": True}
    options.setdefault("low_memory", False)
    with suppress(pd.errors.ParserError):
        return pd.read_csv(io.BytesIO(body), **options)
    try:
        frame = pd.read_csv(io.BytesIO(body), on_bad_lines="skip", **options)
    except pd.errors.ParserError as error:
        raise StationError("A quotation mark is never closed: the file is cut short or damaged.") from error
    lost = len(re.findall(rb"(?m)^[ \t]*\S", body)) - len(frame)
    job.warnings.append(f"{count(lost, 'line')} with too many fields could not be read.")
    return frame


def whole_lines(body: bytes, separator: str, job: Job) -> bytes:
    """Leave out a last line that is cut short, with a warning."""
    if cut := cut_short(body, separator):
        job.warnings.append(CUT_SHORT)
    return body[: len(body) - cut]


def cut_short(body: bytes, separator: str) -> int:
    """Give the length of a last line that stops before its last field, or 0 if it is whole."""
    *before, last = body[-200_000:].rsplit(b"\n", 3)
    if not last.strip() or not before or last.startswith(b"#"):
        return 0
    *widths, width = (len(layout.split(line.decode(errors="ignore"), separator)) for line in (*before[-2:], last))
    return len(last) if last.count(b'"') % 2 or width < min([w for w in widths if w > 1], default=0) else 0


def _without_footer(body: bytes, separator: str, job: Job) -> tuple[bytes, list[str]]:
    """Set apart the words under a table, such as a legend. An unended line with digits may be a row cut short."""
    lines = [line.decode(errors="ignore") for line in body[-200_000:].split(b"\n")[1:][-_MOST_FOOTER:]]
    footer = list(takewhile(lambda line: not layout.is_data(layout.split(line, separator)), reversed(lines)))[::-1]
    worded = [line for line in footer if re.search(r"[^\W\d_]", line)]
    if not worded or (worded == footer[-1:] and re.search(r"\d", worded[0]) and ": " not in worded[0]):
        return body, []
    job.notes.append(f"The table ends above {quote(worded[0].strip(separator))}.")
    return body.rsplit(b"\n", len(footer))[0] + b"\n", worded


def _with_tabs(line: str, separator: str) -> str:
    """Write a line's cells in one way, however the file was saved."""
    line = line[:2000].lstrip("# ")
    return line if separator == layout.SPACES else "\t".join(layout.split(line, separator)).strip("\t# ")


def _idle_rows(frame: pd.DataFrame, body: bytes) -> np.ndarray:
    """Mark comments, and rows of nothing but separators."""
    idle = np.ones(len(frame), dtype=bool)
    for position in sorted(frame, key=lambda position: frame[position].dtype.kind == "O"):
        if idle.any():
            idle[idle] = frame[position][idle].isna()
    if b"#" in body and frame[0].dtype.kind == "O":
        idle |= frame[0].astype(str).str.match(layout.COMMENT.pattern).to_numpy(dtype=bool)
    return idle


def _decimal_mark(body: bytes, separator: str, job: Job) -> str:
    """Tell a decimal comma from a point by numbers that cannot be groups of thousands."""
    sample = body[:100_000].decode(errors="ignore")
    if separator == "," and '"' not in sample:
        return "."
    cells = {cell for line in sample.split("\n") for cell in layout.split(line, separator)}
    commas = [cell for cell in cells if re.fullmatch(r"[-+]?[\d.]+,\d+(?:[eE][-+]?\d+)?", cell)]
    points = [cell for cell in cells if re.fullmatch(r"[-+]?[\d,]+\.\d+(?:[eE][-+]?\d+)?", cell)]
    sure_commas = sum(not re.fullmatch(_GROUPED["."], cell) for cell in commas)
    sure_points = sum(not re.fullmatch(_GROUPED[","], cell) for cell in points)
    if sure_commas or sure_points or not commas:
        return "," if sure_commas > sure_points else "."
    decimal = "," if separator == ";" else "."
    job.notes.append(
        f"The comma in {quote(min(commas))} was taken to mark {'decimals' if decimal == ',' else 'thousands'}."
    )
    return decimal


def _parse(texts: pd.Series, decimal: str) -> Floats:
    texts = texts.str.replace(r"^'|(?<=\d)[ '’](?=\d{3}(?!\d))|\s*%$", "", regex=True)
    texts = texts.str.replace(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", regex=True)  # accountants' negatives
    grouped = texts.str.fullmatch(_GROUPED[decimal])
    texts = texts.mask(grouped, texts.str.replace("." if decimal == "," else ",", ""))
    return pd.to_numeric(texts.str.replace(",", "."), errors="coerce").to_numpy(dtype=float)
