"""Any table with a header: a logger's file, a national archive's download or a spreadsheet."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace

from stabviz.stations.model import StationError
from stabviz.stations.reading import place, providers
from stabviz.stations.reading.columns import choosing, flags, own_data, series, values
from stabviz.stations.reading.formats import typical, unsupported
from stabviz.stations.reading.job import TIME_COLUMNS, TIME_PARTS, Draft, Job
from stabviz.stations.reading.tables import cells, layout, preamble
from stabviz.stations.reading.tables.cells import Table
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.times import date_parts, find_columns, zone_evidence

NAME = "a table"


def recognises(text: Text) -> bool:
    """Take whatever no other format has."""
    return True


def parse(text: Text, job: Job) -> Draft:
    """Find the table in a text, and read it."""
    return interpret(find_table(text, job), job)


def interpret(table: Table, job: Job) -> Draft:
    """Find a table's provider, its station, its times and its weather."""
    provider = providers.recognise(table)
    if provider.note:
        job.notes.append(provider.note)
    table = replace(table, roles=choosing.roles(table, provider), units=preamble.legend(table))
    if provider == providers.Provider():
        table = own_data.with_si_units(table, job)
    table, code = place.one_station(flags.without_summaries(table, job), job)
    stated = preamble.stated(table, code, provider.states, job.file_name)

    clock = {role: at for role, (at, _) in choosing.named_by_user(table, TIME_COLUMNS, job).items()}
    table = date_parts.with_roles(table, clock, job)
    times = find_columns.read(table, job, clock)
    find_columns.report_rivals(table, times, job, sure=bool(clock or provider.headers or provider.text))
    if clock.keys() & TIME_PARTS or (times.stand_in and date_parts.question(table, job)):
        clock = date_parts.found(table) | clock  # a form shows the parts that were recognised beside the others
    sources = {role: (table.headers[position], "") for role, position in clock.items()}
    timed = times.wall.notna()
    table, times = flags.without_invalid(table.where(timed), provider.invalid, job), times.take(timed)
    table, times = series.separate(table, times, provider, code, job)
    table = replace(table, units=preamble.unit_columns(table, job))

    site = place.site(table, code, stated, job)
    site = place.at_airport(site, table, code if provider.airports else "", times.wall.max(), job)
    weather = values.read(table, times.columns, provider, job)
    index, local = zone_evidence.settle(table, times, provider, stated, site, job)
    if not job.weather:
        index = zone_evidence.at_start(index, times.ending or provider.hour_ending or preamble.hour_ending(table), job)
    if height := place.wind_height(table, stated, job):
        weather.heights = dict.fromkeys(("wind_speed", "sigma_theta", "sigma_phi", "sigma_w"), height) | weather.heights
    if site.name.isdigit() and provider.headers:
        site = replace(site, name=f"{provider.name} {site.name}")
    return replace(
        weather,
        times=index,
        site=replace(site, utc_offset=local),
        code=code or stated.get("station", stated.get("name", ("", "")))[1],
        columns=sources | weather.columns,
        typical=provider.typical_years and typical.is_pieced_together(times.wall, job, in_table=True),
    )


def find_table(text: Text, job: Job, coded: Collection[str] = ()) -> Table:
    """Read the cells of the table in a text, or say why there is none."""
    start = text.head.lstrip()
    for pattern, header in providers.HEADERLESS.items():
        if re.fullmatch(pattern, start.partition("\n")[0].strip()):
            text = replace(text, data=f"{header}\n".encode() + text.data)
    headed = preamble.with_listed_header(text.data)
    if headed is not text.data:
        text = replace(text, data=headed)
    found = layout.of(text, job.mentioned())
    unsupported.check(start, has_table=found is not None and found.timed and found.known > 1)
    if found is None and layout.has_rows(start):
        raise StationError(cells.NO_HEADER)
    if found is None:
        comments = " Lines that start with # were taken for comments." if start.startswith("#") else ""
        raise StationError(f"The file has no rows of data under a header, and is in no other known format.{comments}")
    table = cells.read(text, found, job, coded, providers.UNREAD)
    if table.frame.empty:
        raise StationError("The file has a header but no whole row of data.")
    return table
