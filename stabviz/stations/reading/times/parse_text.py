"""Parse a column of dates, clock times or both, in any usual spelling.

Stamps that differ only in their digits share a shape. Each shape is matched once, and its digits are then read for
all its rows together. That is many times faster than pandas on stamps with offsets, and it allows hour 24.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stabviz.core.arrays import Floats
from stabviz.stations.model import NeedsAnswer, StationError
from stabviz.stations.reading.job import Job, quote
from stabviz.stations.reading.times import zones

_WIDTH = 48
_MOST_SHAPES = 5000
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1} | zones.ABBREVIATIONS

_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY = r"(?P<day>00?)(?:st|nd|rd|th|\.)?"
_DATES = (
    r"(?P<year>0000)[-/. ]+(?P<month>00?)[-/. ]+(?P<day>00?)\.?",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<first>00?)[-/.] ?(?P<middle>00?)[-/.] ?(?P<year>0000|00)(?!0)",
    rf"{_DAY}[-/ ]*{_NAME}[-/, ]*(?P<year>0000|00)(?!0)",
    rf"{_NAME}[-/ ]*{_DAY}[-/, ]+(?P<year>0000|00)(?!0)",
    rf"(?P<year>0000)[-/ ]{_NAME}[-/ ]{_DAY}",
)
_CLOCK = (
    r"(?P<hour>00?)(?:[:h.]?(?P<minute>00)(?:[:.]?(?P<second>00)(?:[.,](?P<fraction>0{1,6})0*)?)?)? ?"
    r"(?:(?P<half>[ap])(?:\.?m\.?|$))? ?"
    r"(?P<zone>[a-z]{1,4})? ?(?:(?P<sign>[-+])(?P<zone_hour>00?):?(?P<zone_minute>00)?)?"
)
_WEEKDAYS = "mon|tue|wed|thu|fri|sat|sun"
_WEEKDAY = rf"(?:(?:{_WEEKDAYS})[a-z]*\.?,? +)?"
_PATTERNS = [re.compile(rf"[ ']*{_WEEKDAY}{date}(?:(?:[t_:, ]*| at | - |-){_CLOCK})? *") for date in _DATES]
_PLAINLY_A_CLOCK = rf"(?=00?(?:[:h]| ?[ap]\.?m|00 ?[a-z]| ?(?:z|utc|gmt)\b)){_CLOCK}"
_PATTERNS.append(re.compile(rf"[ ']*{_PLAINLY_A_CLOCK} *"))
# Forecasters put the clock first, as in 01Z 07 May 2020. A weekday or a month after it must not pass for its zone.
_CLOCK_FIRST = _PLAINLY_A_CLOCK.replace("(?P<zone>", rf"(?P<zone>(?!{_WEEKDAYS}|{'|'.join(_MONTHS)}|on )")
_PATTERNS += [re.compile(rf"[ ']*{_CLOCK_FIRST}[, ]+(?:on )?{_WEEKDAY}{date} *") for date in _DATES]


@dataclass
class Stamps:
    """Parsed stamps, with NaN for what a row does not give."""

    days: Floats
    """Since 1970-01-01."""
    seconds: Floats
    """Since midnight."""
    offset: Floats
    """Hours ahead of UTC."""

    def wall(self) -> pd.DatetimeIndex:
        """Give the times as written, without a zone."""
        known = np.isfinite(self.days + self.seconds)
        micro = np.where(known, self.days, 0).astype(np.int64) * 86_400_000_000
        micro += np.rint(np.where(known, self.seconds, 0) * 1e6).astype(np.int64)
        return pd.DatetimeIndex(np.where(known, micro, np.iinfo(np.int64).min).view("datetime64[us]"))


def days_from(year: ArrayLike, month: ArrayLike, day: ArrayLike) -> Floats:
    """Count days since 1970-01-01; NaN where there is no such date. Two-digit years are 1950 to 2049."""
    y, m, d = np.broadcast_arrays(*(np.asarray(part, dtype=float) for part in (year, month, day)))
    y = np.where((y >= 0) & (y < 100), y + np.where(y < 50, 2000, 1900), y)
    real = (y >= 1700) & (y <= 2200) & (m >= 1) & (m <= 12) & (d >= 1)
    months = np.where(real, (y - 1700) * 12 + m - 1, 0).astype(np.intp)
    starts = np.arange("1700-01", "2201-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int64)
    days = starts[months] + d - 1
    return np.where(real & (days < starts[months + 1]), days, np.nan)


def from_parts(year: ArrayLike, month: ArrayLike, day: ArrayLike, hours: Floats) -> pd.DatetimeIndex:
    """Build times without a zone from dates and hours, which run from 0 to 24."""
    seconds = np.where((hours >= 0) & (hours <= 24), np.rint(hours * 3600), np.nan)
    return Stamps(days_from(year, month, day), seconds, np.full(len(hours), np.nan)).wall()


def month_number(text: str) -> float:
    """Give 1 for "Jan" or "January", and NaN for what is no month's name."""
    match = re.fullmatch(_NAME, text.lower())
    return _MONTHS.index(match["name"]) + 1 if match else np.nan


def looks_dated(column: pd.Series) -> bool:
    """Tell whether most of a column's first cells spell a date."""
    first = column.head(200).dropna().head(20)
    return len(first) > 0 and np.isfinite(_fields(first).get("year", np.nan)).sum() > len(first) / 2


def looks_like_clock(column: pd.Series) -> bool:
    """Tell whether most of a column's first cells spell a time of day, and no date."""
    first = column.head(200).dropna().head(20)
    fields = _fields(first) if len(first) else {}
    return "year" not in fields and np.isfinite(fields.get("hour", np.nan)).sum() > len(first) / 2


def parse(column: pd.Series, job: Job, header: str = "") -> Stamps:
    """Parse a column of text. Its `header` may tell the order of day and month, as in "Date (MM/DD/YYYY)"."""
    fields = _fields(column)
    nothing = np.full(len(column), np.nan)
    year, month, day, hour, offset = (fields.get(key, nothing) for key in ("year", "month", "day", "hour", "offset"))
    if "first" in fields:
        loose = np.isfinite(fields["first"])
        first, middle, last = fields["first"], fields["middle"], year
        changes = [np.count_nonzero(np.diff(part[loose])) for part in (first, middle, last)]
        said = job.date_order == "ymd" or (not job.date_order and re.search(r"(?<!y)yy.mm.dd", header.lower()))
        if said and np.nanmax(last) >= 100:
            raise StationError(f"The date {quote(column[loose].iloc[0])} is not in the order ymd.")
        if said or (not job.date_order and np.nanmax(last) < 100 and changes[2] > max(changes[:2])):
            if not said:
                job.notes.append("Dates were read as year, month, day, since their last number changes most often.")
            year, month, day = np.where(loose, first, year), np.where(loose, middle, month), np.where(loose, last, day)
        else:
            if _day_comes_first(first[loose], middle[loose], column[loose], header, job):
                first, middle = middle, first
            month, day = np.where(loose, first, month), np.where(loose, middle, day)
    if (year < 100).any():
        job.notes.append("Two-digit years were taken to lie from 1950 to 2049.")
    seconds = hour * 3600
    for key, scale, limit in (("minute", 60, 59), ("second", 1, 60), ("fraction", 1, 1)):
        if key in fields:
            seconds += np.where(fields[key] > limit, np.inf, np.nan_to_num(fields[key]) * scale)
    days = days_from(year, month, day)
    impossible = (seconds >= 25 * 3600) | (np.abs(offset) > 14)
    return Stamps(np.where(impossible, np.nan, days), np.where(impossible, np.nan, seconds), offset)


def _day_comes_first(first: Floats, middle: Floats, texts: pd.Series, header: str, job: Job) -> bool:
    proofs = {order: texts[part > 12] for order, part in (("dmy", first), ("mdy", middle)) if (part > 12).any()}
    if len(proofs) == 2 and min(map(len, proofs.values())) > len(texts) / 100:
        examples = " and ".join(quote(proof.iloc[0]) for proof in proofs.values())
        raise StationError(f"The dates mix day-first and month-first spellings, as in {examples}.")
    if proofs:
        order = max(proofs, key=lambda order: len(proofs[order]))
        if job.date_order not in (None, order):
            raise StationError(f"The date {quote(proofs[order].iloc[0])} is not in the order {job.date_order}.")
        return order == "dmy"
    if job.date_order:
        return job.date_order == "dmy"
    if hint := re.search(r"(dd).mm.yy|mm.dd.yy", header.lower()):
        return bool(hint[1])
    if (first == middle).all():
        return True
    question = (
        f"In dates such as {quote(texts[first != middle].iloc[0])}, either the day or the month could come first."
    )
    job.ask(NeedsAnswer(question, "--date-order dmy or --date-order mdy", "date_order", ("dmy", "mdy")))
    return True


def _fields(column: pd.Series) -> dict[str, Floats]:
    """Read the numbers that the stamps hold, by their names in `_PATTERNS`."""
    try:
        texts = np.asarray(column).astype(f"S{_WIDTH}")
    except UnicodeEncodeError:
        plain = column.astype(str).str.replace("[年月]", "-", regex=True)
        texts = np.asarray(plain.str.replace(r"[^\x00-\x7f]", " ", regex=True)).astype(f"S{_WIDTH}")
    width = max(int(np.strings.str_len(texts).max(initial=0)), 1)
    digits = texts.view(np.uint8).reshape(-1, _WIDTH)[:, :width] - np.uint8(ord("0"))
    shapes = np.where(digits > 9, digits + np.uint8(ord("0")), np.uint8(ord("0"))).view(f"S{width}")[:, 0]

    fields: dict[str, Floats] = {}
    unknown_zones = set()
    for shape, rows in _groups(shapes):
        match = next(filter(None, (pattern.fullmatch(shape.decode().lower()) for pattern in _PATTERNS)), None)
        if match is None:
            continue
        found = _read_shape(match, digits[rows])
        if match["zone"] and "offset" not in found:
            unknown_zones.add(match["zone"].upper())
        for key, values in found.items():
            if key not in fields:
                fields[key] = np.full(len(column), np.nan)
            fields[key][rows] = values
    if len(unknown_zones) > 1:
        listed = " and ".join(sorted(unknown_zones)[:2])
        raise StationError(f"The times change between the zones {listed}; write them with offsets such as -05:00.")
    return fields


def _groups(shapes: np.ndarray) -> Sequence[tuple[bytes, slice | np.ndarray]]:
    if len(shapes) and (shapes == shapes[0]).all():
        return [(shapes[0], slice(None))]
    codes, distinct = pd.factorize(shapes.astype(object))
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return sorted(zip(distinct, rows, strict=False), key=lambda group: -len(group[1]))[:_MOST_SHAPES]


def _read_shape(match: re.Match[str], digits: np.ndarray) -> dict[str, Floats | float]:
    found: dict[str, Floats | float] = {}
    words = match.groupdict()
    for key, text in words.items():
        if text and text[0] == "0":
            number = np.zeros(len(digits), dtype=np.int32)
            for place in range(*match.span(key)):
                number = number * 10 + digits[:, place]
            found[key] = number / (10 ** len(text) if key == "fraction" else 1)
    if words.get("name"):
        found["month"] = _MONTHS.index(words["name"]) + 1
    if words["half"]:
        found["hour"] = found["hour"] % 12 + 12 * (words["half"] == "p")
    if words["sign"]:
        found["offset"] = (found.pop("zone_hour") + found.pop("zone_minute", 0) / 60) * int(words["sign"] + "1")
    elif words["zone"] in _ZONES:
        found["offset"] = _ZONES[words["zone"]]
    return found
