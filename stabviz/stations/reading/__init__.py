"""Read station files of any known format: unpack, recognise and parse each, then join, check and tidy them."""

from __future__ import annotations

import csv
import os
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, TypeAlias

import pandas as pd

from stabviz.stations.model import NeedsAnswer, Site, Station, StationError, Survey
from stabviz.stations.reading import assemble, joining
from stabviz.stations.reading.formats import FORMATS, Format, isd_csv, solar_archives, table, typical
from stabviz.stations.reading.job import Draft, Job, quote
from stabviz.stations.reading.tables import frames, sections
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.tables.source import Source, load

Record: TypeAlias = Source | IO | pd.DataFrame
Progress: TypeAlias = Callable[[str], None]


def read(
    source: Record | Sequence[Record],
    *,
    name: str = "",
    latitude: float | None = None,
    longitude: float | None = None,
    utc_offset: float | None = None,
    timezone: str | None = None,
    station: str | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    level: float | None = None,
    levels: tuple[float, float] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    needs: Collection[str] | None = None,
    progress: Progress | None = None,
) -> Station:
    """Read a weather record, whose format is recognised by its content.

    Parameters
    ----------
    source
        A path, bytes, an open file, or a DataFrame (pandas or polars) with its times in the index or in a column.
        A list of them, such as a site's years or its wind and its cloud, is joined on time.
    name
        The file's name. It names the site where the file itself does not.
    latitude, longitude
        Degrees north and east. They replace the file's own.
    utc_offset
        Hours by which local standard time is ahead of UTC. It is also the zone of stamps whose zone is not known.
    timezone
        The clock that the stamps follow, such as "Europe/Paris" (with its summer time), "UTC" or "UTC-5".
        It overrides the file's own word, but not an offset written in the stamps.
    station
        Which station to take from a file of several.
    columns
        ``"HEADER"`` or ``"HEADER:UNIT"`` for keys of `COLUMNS`, and ``"HEADER"`` for "time", "date", "year", "month",
        "day", "day_of_year", "hour" or "minute". ``""`` leaves one out.
    date_order
        ``"dmy"`` or ``"mdy"``, for dates such as 01/02/2024; or ``"ymd"``, for 240201.
    level
        The height [m] on a mast from which to take the wind and σθ; by default that nearest 10 m.
    levels
        The heights [m] of the lower and the upper thermometer, for a ΔT that is given per 100 m.
    encoding
        The text's encoding, such as "cp1251" or "shift_jis", if it is not Unicode or Windows-1252.
    sheet
        The sheet to read from a workbook. By default it is the likeliest, with any that continue it.
    needs
        The keys of `COLUMNS` whose unit is worth a question; any other column of unknown unit is set aside.
        By default they are the wind speed, cloud, ceiling and ΔT.
    progress
        Called with a few words at the start of each stage.

    Raises
    ------
    NeedsAnswer
        If one of the arguments above would settle what the file leaves open.
    StationError
        If the file cannot be used.

    Examples
    --------
    >>> import stabviz as sv
    >>> text = b"time,wind (kt),cloud (oktas)\\n2024-06-21 13:00,10,4\\n"
    >>> station = sv.read(text, latitude=51.5, longitude=-0.2, timezone="Europe/London")
    >>> station.data[["wind_speed", "cloud"]].round(2).iloc[0].tolist()
    [5.14, 0.5]
    """
    job = Job(latitude, longitude, utc_offset, timezone, station, dict(columns or {}), date_order, level, needs)
    job = replace(job, levels=levels, encoding=encoding, sheet=sheet)
    return assemble.station(_draft(source, name, job, progress), job)


def read_series(
    source: Record | Sequence[Record],
    *,
    name: str = "",
    utc_offset: float | None = None,
    timezone: str | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    station: str | None = None,
    hour_ending: bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Station:
    """Read a timed table that need hold no weather, such as a pollutant's record or a wind vane's.

    Columns of known meaning and unit are in `data`, and the rest in `extra`.

    Parameters
    ----------
    source, name, utc_offset, timezone, columns, date_order, station, encoding, sheet
        As for `read`.
    hour_ending
        Whether each stamp ends its period, where the file does not say. Such stamps are moved to the period's start.
    """
    job = Job(None, None, utc_offset, timezone, station, dict(columns or {}), date_order)
    job = replace(job, hour_ending=hour_ending, encoding=encoding, sheet=sheet, weather=False)
    return assemble.station(_draft(source, name, job, None), job)


def survey(
    source: Record | Sequence[Record],
    *,
    weather: bool = True,
    name: str = "",
    progress: Progress | None = None,
    **options: Any,
) -> Survey:
    """Tell what is understood of a record, and every question that it leaves open.

    The options are those of `read`, or with `weather` false those of `read_series`. Questions are returned, not raised.

    Raises
    ------
    StationError
        If an option is impossible, or no answer could make the record usable.
    """
    job = Job(**options, weather=weather, patient=True)
    try:
        draft = _draft(source, name, job, progress)
    except StationError:
        # The fault may lie in a stand-in for an answer, such as the first of several stations.
        if all(question.topic in ("utc_offset", "unit") for question in job.questions):
            raise
        return Survey("", (), {}, (), Site(name, job.latitude, job.longitude), "", tuple(job.questions), None)
    station = None if job.questions else assemble.station(draft, job)
    site = station.site if station else assemble.site(draft.site, job)
    columns = {key: found for key, found in draft.columns.items() if job.columns.get(key) != ""}
    return Survey(draft.format, draft.headers, columns, draft.levels, site, job.zone, tuple(job.questions), station)


def _draft(source: Record | Sequence[Record], name: str, job: Job, progress: Progress | None) -> Draft:
    """Read each file with a job of its own, so that what is said of it can name it, and join them."""
    sources: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
    if not sources:
        raise StationError("The list of files is empty.")
    progress = progress or (lambda stage: None)
    job.file_name = name or _name(sources[0])
    parts: list[tuple[Draft, Job]] = []
    for number, one in enumerate(sources, 1):
        label = (_name(one) or f"file {number}") if sources[1:] else job.file_name
        own = replace(job, file_name=label, several=len(sources) > 1, notes=[], warnings=[], questions=[], lacking={})
        try:
            parts += _parts(one, own, progress)
        except StationError as error:
            if sources[1:]:
                error.blame(quote(label, 80))
            raise
        finally:
            for question in own.questions:
                if all((asked.topic, asked.column) != (question.topic, question.column) for asked in job.questions):
                    job.questions.append(question)

    jobs = [own for _, own in parts]
    for key, question in jobs[0].lacking.items():
        if all(own.several and key in own.lacking for own in jobs):
            job.guessed_encoding = jobs[0].guessed_encoding and jobs[0].several
            job.ask(question)
    draft = joining.join(parts, job)
    _check_level(draft, job)
    return draft


def _parts(source: Record, job: Job, progress: Progress) -> Iterator[tuple[Draft, Job]]:
    """Read a DataFrame, a file, or each of its parts: an archive's records, a workbook's sheets, a text's tables."""
    if (frame := frames.as_pandas(source)) is not None:
        draft = table.interpret(frames.as_table(frame), job)
        if frame.attrs.get("typical") and not draft.typical:  # as a station's own frames say
            draft.typical = typical.is_pieced_together(draft.times, job)
        yield assemble.tidy(replace(draft, format="a DataFrame"), job), job
        return
    progress("Opening the file")
    texts = [section for text in load(source, job) for section in _sections(text, job)]
    if job.sheet is not None and not job.several and not any("sheet " in text.name for text in texts):
        job.warnings.append(f"The file is not a workbook, so the sheet {quote(job.sheet)} was ignored.")
    for text in texts:
        own = job
        if texts[1:]:
            # What is said of the whole file goes with every part, and so is not blamed on one.
            own = replace(job, file_name=text.name, kind=text.kind, several=True, warnings=[*job.warnings], lacking={})
        try:
            progress(f"Reading {len(text.data) / 1e6:.1f} MB")
            draft = _parse(text, own)
            progress(f"Checking {len(draft.times):,} rows")
            draft = assemble.tidy(draft, own)
        except StationError as error:
            if texts[1:]:
                error.blame(joining.label(own))
            raise
        yield draft, own


def _format(text: Text) -> Format:
    return next(form for form in FORMATS if form.recognises(text))


def _sections(text: Text, job: Job) -> list[Text]:
    """Only formats whose columns are found by name can change their header."""
    if _format(text) not in (table, isd_csv, solar_archives):
        return [text]
    try:
        return sections.split(text, job)
    except csv.Error:  # reading it will say what is wrong
        return [text]


def _parse(text: Text, job: Job) -> Draft:
    form = _format(text)
    try:
        return form.parse(text, job)
    except StationError:
        raise
    except (ValueError, TypeError, LookupError, OverflowError, csv.Error) as error:
        raise StationError(f"The file is damaged: reading it as {form.NAME} stopped at {quote(error, 90)}.") from error


def _name(source: Record) -> str:
    if type(source).__name__ in ("DataFrame", "LazyFrame") or isinstance(source, pd.DataFrame):
        return ""
    return Path(str(source if isinstance(source, str | os.PathLike) else getattr(source, "name", ""))).name


def _check_level(draft: Draft, job: Job) -> None:
    if job.level is None or any(
        abs(job.level - z) < 0.5 for z in (*draft.levels, draft.heights.get("sigma_theta", -1))
    ):
        return
    if not draft.levels:
        job.warnings.append(f"The file gives no heights for its wind, so the level of {job.level:g} m was ignored.")
        return
    choices = tuple(f"{level:g}" for level in draft.levels)
    question = f"The file has no wind at {job.level:g} m, only at {', '.join(choices)} m."
    job.ask(NeedsAnswer(question, "--level M", "level", choices))
