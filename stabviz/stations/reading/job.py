"""What passes between the stages of one reading: the user's answers, the remarks so far, and a format's result."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.errors import for_both
from stabviz.stations.model import NeedsAnswer, Site, StationError
from stabviz.stations.reading.columns.units import COLUMNS

TIME_PARTS = ("year", "month", "day", "day_of_year", "hour", "minute")
TIME_COLUMNS = ("time", "date", *TIME_PARTS)
"""The names by which a user may point out the columns of the time."""

Marks = dict[str, np.ndarray]
"""Which rows have each of the marks that `Station.marks` describes."""

_FOREIGN = re.compile(r"[^\x00-\x7f°º²³µ…]")
_ENCODING = (
    "The file is not in UTF-8, so its encoding was guessed; if the names look wrong, save it as UTF-8, "
    f"or give {for_both('--encoding NAME')}."
)


@dataclass
class Job:
    """The options of one call to `read`, and the notes, warnings and questions that it has gathered."""

    latitude: float | None = None
    longitude: float | None = None
    utc_offset: float | None = None
    timezone: str | None = None
    station: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    date_order: str | None = None
    level: float | None = None
    needs: Collection[str] | None = None
    levels: tuple[float, float] | None = None
    encoding: str | None = None
    sheet: str | None = None
    hour_ending: bool | None = None
    weather: bool = True
    patient: bool = False
    """Whether to gather questions and go on, rather than raise the first."""
    several: bool = False
    """Whether this file is one of several."""
    file_name: str = ""
    kind: str = "file"
    """What is being read: a "file", a workbook's "sheet", or a "table" of several in one text."""
    guessed_encoding: bool = False
    zone: str = ""
    """The zone in which the stamps were read."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: list[NeedsAnswer] = field(default_factory=list)
    lacking: dict[str, NeedsAnswer] = field(default_factory=dict)
    """Questions about columns, which stand only if every file of the record lacks the same one."""

    def __post_init__(self) -> None:
        for label, value, low, high, unit in (
            ("latitude", self.latitude, -90, 90, "degrees"),
            ("longitude", self.longitude, -180, 360, "degrees"),
            ("UTC offset", self.utc_offset, -12, 14, "hours"),
            ("level", self.level, 0, 1000, "metres"),
        ):
            if value is not None and not isinstance(value, Real):
                raise StationError(f"The {label} must be a number of {unit}, not {quote(value)}.")
            if value is not None and not low <= value <= high:
                raise StationError(f"The {label} must be from {low} to {high} {unit}, not {value:g}.")
        if self.date_order not in (None, "dmy", "mdy", "ymd"):
            raise StationError(f"The date order must be dmy or mdy (or ymd), not {quote(self.date_order)}.")
        self._check_encoding()
        self._check_levels()
        self._check_columns()

    def _check_encoding(self) -> None:
        try:
            b"text".decode("utf-8" if self.encoding is None else self.encoding, errors="ignore")
        except (LookupError, TypeError, ValueError):
            raise StationError(
                f"There is no encoding {quote(self.encoding)}; name one such as cp1251, shift_jis, gbk or cp949."
            ) from None

    def _check_levels(self) -> None:
        try:
            lower, upper = (1, 2) if self.levels is None else self.levels
            in_order = 0 < lower < upper < np.inf
        except (TypeError, ValueError):
            in_order = False
        if not in_order:
            raise StationError(f"The levels are two heights above 0 m, the lower first, not {quote(self.levels)}.")

    def _check_columns(self) -> None:
        given = self.columns or {}
        if not isinstance(given, Mapping) or not all(isinstance(header, str) for header in given.values()):
            raise StationError(
                'The columns are a dict of texts, such as {"wind_speed": "ws:m/s", "cloud": "cl:oktas"}.'
            )
        self.columns = dict(given)
        if isinstance(self.needs, str):
            self.needs = [self.needs]
        for name in (*self.columns, *(self.needs or ())):
            if name not in (*TIME_COLUMNS, *COLUMNS):
                choices = ", ".join((*TIME_COLUMNS, *COLUMNS))
                raise StationError(f"{quote(name)} is not a column name; the names are {choices}.")

    def mentioned(self) -> set[str]:
        """Give in lower case what may be the headers that the user has named, with and without a unit."""
        parts = (part for request in self.columns.values() for part in (request, request.rpartition(":")[0]))
        return {part.strip().casefold() for part in parts} - {""}

    def ask(self, question: NeedsAnswer) -> None:
        """Put a question to the user. If this returns, the caller goes on with a stand-in for the answer."""
        if self.guessed_encoding and question.topic in ("column", "unit") and _FOREIGN.search(question.question):
            words = f"{question.question} {_ENCODING}"
            question = NeedsAnswer(
                words, question.option, question.topic, question.choices, question.column, question.header
            )
        if not self.patient:
            raise question
        self.questions.append(question)

    def lack(self, question: NeedsAnswer) -> None:
        """Ask about a column that this file lacks, unless another file may have it."""
        if not self.several:
            self.ask(question)
        self.lacking[question.column] = question


@dataclass
class Draft:
    """A record as a format's parser leaves it: in SI units, but in file order and unchecked."""

    format: str
    times: pd.DatetimeIndex
    """Zone-aware, with NaT for rows to drop."""
    data: dict[str, Floats]
    site: Site
    heights: dict[str, float] = field(default_factory=dict)
    extra: dict[str, np.ndarray] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    """The units of `extra`, where they are stated apart from its headers."""
    code: str = ""
    """What tells this station from others in the same format."""
    headers: tuple[str, ...] = ()
    """The columns that the user may choose among; none if the format's are fixed."""
    columns: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The header and unit that each quantity came from."""
    levels: tuple[float, ...] = ()
    marks: Marks = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)
    """The header of a column that seems to hold a quantity that was not read."""
    typical: bool = False


def quote(value: object, width: int = 40) -> str:
    """Quote text from a file so that a message stays one short, printable line."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[: 4 * width]).strip()
    return f"'{text[: width - 1]}…'" if len(text) > width else f"'{text}'"


def listed(values: Sequence[object], most: int = 8) -> str:
    """Quote the first few of some values."""
    return ", ".join(map(quote, values[:most])) + (" and others" if len(values) > most else "")


def count(number: int | np.integer, noun: str) -> str:
    """Write "1 row" or "1,200 rows"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
