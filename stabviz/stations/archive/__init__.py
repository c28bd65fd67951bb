"""Any airport's reports, from the archive of the Iowa Environmental Mesonet.

``STABVIZ_ARCHIVE`` replaces the archive's whole address, and ``STABVIZ_CACHE`` the folder that keeps finished years.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, TypeAlias

import pandas as pd

from stabviz.stations._rebuilt import years_without_sky
from stabviz.stations.airports import archive_code, describe
from stabviz.stations.archive import _periods
from stabviz.stations.archive._transfer import Errand
from stabviz.stations.model import Site, Station, StationError
from stabviz.stations.reading import read
from stabviz.stations.reading.job import count, quote

__all__ = ["CREDIT", "FIRST_YEAR", "MOST_YEARS", "Report", "download", "latest_report"]

CREDIT = "The reports are from the Iowa Environmental Mesonet of Iowa State University."
FIRST_YEAR = 1900
MOST_YEARS = 30
_MOST_HOURS = 366 * 24

Progress: TypeAlias = Callable[[str, float], None]
Years: TypeAlias = int | Sequence[int]


@dataclass(frozen=True)
class Report:
    """One report of an airport's weather, with all that Turner's method needs."""

    code: str
    site: Site
    """The airport's name, position and standard time."""
    time: pd.Timestamp
    """In UTC."""
    wind_speed: float
    """In m/s."""
    wind_direction: float
    """In degrees; NaN if the wind is calm or variable."""
    cloud: float
    """From 0 to 1."""
    ceiling: float
    """In metres; inf for none."""


def download(
    code: str, years: Years | None = None, *, hours: int | None = None, progress: Progress | None = None
) -> Station:
    """Fetch an airport's reports. Finished years are kept on disk, and need no network the next time.

    Parameters
    ----------
    code
        The airport's ICAO code, such as "OIII", or its IATA code. `airports` finds it.
    years
        One year, or the first and the last, such as ``(2020, 2024)``; 30 at most. Years begin and end in UTC.
    hours
        Instead of `years`: so many hours up to now.
    progress
        Called now and then with a few words and the share that is done, from 0 to 1.

    Raises
    ------
    StationError
        If the request is impossible, the archive cannot be reached, or its reply is empty or broken.
        A year that is absent or short among others draws a warning instead, in the station's `warnings`.
        So do old years outside America, whose reports mostly have no sky.
    """
    return _download(code, years, hours, progress)[0]


def latest_report(code: str, *, progress: Progress | None = None) -> Report:
    """Fetch an airport's newest report that gives the wind, the cloud and the ceiling, from the last 24 hours.

    The arguments and the refusals are those of `download`.
    """
    station = download(code, hours=24, progress=progress)
    code = archive_code(code)
    needed = ["wind_speed", "cloud", "ceiling"]
    usable = station.data.reindex(columns=["wind_direction", *needed]).dropna(subset=needed)
    if usable.empty:
        raise StationError(f"No report from {describe(code)} in the last 24 hours gives both the wind and the sky.")
    if station.site.latitude is None or station.site.longitude is None:
        raise StationError(f"The archive does not say where {describe(code)} is.")
    weather = {name: float(value) for name, value in usable.iloc[-1].items()}
    return Report(code, station.site, usable.index[-1], **weather)


def _download(code: str, years: Years | None, hours: int | None, progress: Progress | None) -> tuple[Station, bytes]:
    """Give the station, and the archive's own table from which it was read."""
    code = archive_code(code)
    if (years is None) == (hours is None):
        raise StationError("Give either the years, such as years=(2020, 2024), or the latest hours, such as hours=24.")
    progress = progress or (lambda stage, share: None)
    errand = Errand(code, describe(code), lambda words: progress(words, 0.0))
    warnings: list[str] = []
    if years is None:
        text = _latest_hours(errand, hours)
    else:
        text, warnings = _whole_years(errand, _checked_years(years), progress)
    progress("Reading the reports", 1.0)
    try:
        station = read(text, name=code, timezone="UTC")
    except StationError as error:
        raise StationError(f"The archive's reports from {errand.airport} hold no usable weather.") from error
    if skyless := years_without_sky(station):
        warnings.append(skyless)
    return replace(station, notes=(CREDIT, *station.notes), warnings=(*warnings, *station.warnings)), text


def _latest_hours(errand: Errand, hours: Any) -> bytes:
    if not _is_whole(hours) or not 1 <= hours <= _MOST_HOURS:
        raise StationError(f"The hours must be a whole number from 1 to {_MOST_HOURS:,}, not {quote(hours)}.")
    errand.tell("Fetching the latest reports")
    reports = _periods.of_latest(errand, int(hours))
    if not reports.lines:
        raise _no_reports(errand, f"in the last {count(hours, 'hour')}")
    return reports.text()


def _whole_years(errand: Errand, years: range, progress: Progress) -> tuple[bytes, list[str]]:
    """Join the years' reports, with a warning for each year that is absent or short."""
    found = {}
    for done, year in enumerate(years):
        stage, share = f"Fetching {year}", done / len(years)
        progress(stage, share)
        reports = _periods.of_year(replace(errand, tell=_under(stage, share, progress)), year)
        if reports.lines:
            found[year] = reports
    if not found:
        raise _no_reports(errand, f"in {years[0]}" if len(years) == 1 else f"from {years[0]} to {years[-1]}")
    headers = {reports.header for reports in found.values()}
    if len(headers) > 1:
        raise StationError(f"The years of {errand.airport} have different columns; empty the cache, and try again.")

    warnings = []
    if absent := [str(year) for year in years if year not in found]:
        warnings.append(f"The archive has no reports from {errand.airport} in {', '.join(absent)}.")
    for year, reports in found.items():
        if short := _periods.shortfall(reports, year):
            warnings.append(f"The archive has reports from {errand.airport} {short}, so that year is not whole.")
    lines = [line for reports in found.values() for line in reports.lines]
    return b"\n".join([*headers, *lines, b""]), warnings


def _under(stage: str, share: float, progress: Progress) -> Callable[[str], None]:
    """Report the details of a stage after its name."""
    return lambda words: progress(f"{stage}. {words}", share)


def _no_reports(errand: Errand, when: str) -> StationError:
    return StationError(
        f"The archive has no reports from {errand.airport} {when}. Many small airports make none; "
        "try another period, or a larger airport nearby."
    )


def _checked_years(years: Any) -> range:
    if isinstance(years, range) and years.step == 1 and years:
        years = (years[0], years[-1])
    ends = list(years) if isinstance(years, list | tuple) else [years]
    if len(ends) not in (1, 2) or not all(map(_is_whole, ends)):
        raise StationError(f"The years are one year, or the first and the last as in (2020, 2024), not {quote(years)}.")
    first, last, present = int(ends[0]), int(ends[-1]), _periods.now().year
    if first > last:
        raise StationError(f"The first year, {first}, is after the last, {last}.")
    if last - first >= MOST_YEARS:
        raise StationError(f"{first} to {last} is {last - first + 1} years; ask for at most {MOST_YEARS} at a time.")
    if first < FIRST_YEAR or last > present:
        wrong = first if first < FIRST_YEAR else last
        raise StationError(f"The years must lie from {FIRST_YEAR} to {present}, and {wrong} does not.")
    return range(first, last + 1)


def _is_whole(number: object) -> bool:
    return isinstance(number, Integral) and not isinstance(number, bool)
