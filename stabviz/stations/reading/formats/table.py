"""Any table with a header: a logger's file, a national archive's download or a spreadsheet."""

import re
from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import NeedsAnswer, StationError
from stabviz.stations.reading import cells, choosing, conventions, layout, names, place, timing, values, zones
from stabviz.stations.reading.cells import Table
from stabviz.stations.reading.choosing import Choice
from stabviz.stations.reading.decoding import Text
from stabviz.stations.reading.job import Draft, Job, quote

NAME = "a table"

# No scheme can work without one of these.
_ESSENTIAL = {"wind_speed", "wind_speed_upper", "sigma_theta", "sigma_phi", "delta_t", "temperature_upper"}
_ESSENTIAL |= {"heat_flux", "obukhov_length"}


def recognises(text: Text) -> bool:
    """Take whatever no other format has."""
    return True


def parse(text: Text, job: Job) -> Draft:
    """Find the table in a text, and read it."""
    return interpret(find_table(text, job), job)


def interpret(table: Table, job: Job) -> Draft:
    """Find a table's station, its weather columns and its times."""
    table, name = place.one_station(table, job)
    convention = conventions.recognise(table, name)
    if convention.note:
        job.notes.append(convention.note)
    named = choosing.named_by_user(table, job)
    clock = convention.clock | {role: named.pop(role)[0] for role in ("date", "time") if role in named}
    times = timing.read(table, job, clock)
    table = table.where(times.wall.notna())

    chosen = choosing.choose(table, convention, named, job)
    if job.needs_weather and not _ESSENTIAL & chosen.keys():
        headers = tuple(header for at, header in enumerate(table.headers) if header and at not in times.columns)
        listed = ", ".join(map(quote, headers[:8])) + (" and others" if len(headers) > 8 else "")
        question = f"No wind speed was recognised among the columns {listed}."
        raise NeedsAnswer(question, "--column wind_speed=HEADER:UNIT", "column", headers, "wind_speed")
    data: dict[str, Floats] = {}
    for quantity, choice in chosen.items():
        if (column := values.in_si(table, quantity, choice, convention.blanks.get(quantity, ()), job)) is not None:
            data[quantity] = column

    stated = place.facts(table)
    site = convention.site or place.site(table, name, stated, job)
    zone, local = _stated_zone(table, stated, times.wall.max())
    timed = times.wall.notna()
    zone = times.zone or convention.zone or zone
    index, local = zones.settle(times.wall[timed], job, zone, times.offsets[timed], site.longitude, local)
    used = {*times.columns, *(chosen[quantity][0] for quantity in data)}
    used |= {at for at, header in enumerate(table.headers) if names.role(header) and len(header) > 2}
    site = replace(site, utc_offset=local)
    return Draft(convention.format, index, data, site, _heights(chosen), values.others(table, used), takes_columns=True)


def find_table(text: Text, job: Job, coded: Collection[str] = ()) -> Table:
    """Read the cells of the table in a text, or say why there is none."""
    if markup := re.match(r"\s*(?:(<(?i:[!?]|html|head|body|table))|\{\s*\"|\[\s*[{\[])", text.head):
        raise StationError(f"The file is {'a web page or XML' if markup[1] else 'JSON'}; download the data as CSV.")
    mentioned = {part for request in job.columns.values() for part in (request, request.rpartition(":")[0])}
    found = layout.find(text.head, mentioned)
    if found is None:
        raise StationError("The file has no rows of data under a header, and is in no other known format.")
    table = cells.read(text, found, job, coded)
    if table.frame.empty:
        raise StationError("The file has a header but no whole row of data.")
    return table


def _stated_zone(table: Table, stated: dict[str, str], when: pd.Timestamp) -> tuple[zones.Zone | None, float | None]:
    """Find the stamps' zone above the table or in a column of its own, and the site's standard offset."""
    by_key = {names.bare(key): value for key, value in stated.items() if names.role(key) == "zone"}
    for position in table.with_role("zone"):
        if len(distinct := table.frame[position].dropna().unique()) == 1:
            by_key[names.bare(table.headers[position])] = str(distinct[0])
    seconds = by_key.pop("utcoffsetseconds", None)
    zone = next((zone for zone in map(zones.named, by_key.values()) if zone), None)
    if seconds is None:
        return zone, None
    # Open-Meteo writes every row at this one offset, even across a change to summer time.
    local = zones.standard_offset(zone, when) if zone else 0
    return zones.fixed(float(seconds) / 3600), local if zone and (local or float(seconds)) else None


def _heights(chosen: dict[str, Choice]) -> dict[str, float]:
    heights = {name: meaning.heights[0] for name, (_, meaning) in chosen.items() if len(meaning.heights) == 1}
    heights.pop("delta_t", None)
    if "delta_t" in chosen and len(levels := chosen["delta_t"][1].heights) == 2:
        heights = {"temperature_lower": min(levels), "temperature_upper": max(levels)} | heights
    return heights
