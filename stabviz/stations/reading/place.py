"""Find out from a table which station it holds and where that stands."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.core.sky import FOOT
from stabviz.stations.model import NeedsAnswer, Site, StationError
from stabviz.stations.reading.columns import codes
from stabviz.stations.reading.job import Job, count, listed, quote
from stabviz.stations.reading.tables.cells import Table
from stabviz.stations.reading.times import zones

_WITHIN = " | "
"""Sets a station's code apart from that of one of its series."""
_PART = r"(\d+(?:\.\d+)?)"
_ANGLE = re.compile(
    rf"([nsew]?)\s*([-+]?){_PART}\s*(?:°|º|deg[a-z]*\.?)?"
    rf"(?:\s*(?<![\d.]){_PART}\s*['′]?(?:\s*(?<![\d.]){_PART}\s*(?:\"|″|'')?)?)?\s*([nsew]?)(?:orth|outh|ast|est)?"
)


def parse_coordinate(text: str, axis: str) -> float | None:
    """Read a typed "latitude" or "longitude" as degrees north or east; None if it is blank.

    "40.64 N", "73,76 W", "-73.76" and "40°38′24″N" are all understood.

    Raises
    ------
    StationError
        If it is not a number, names the other axis's hemisphere, or is out of range.
    """
    letters, high, example = {"latitude": ("ns", 90, "40.64 N"), "longitude": ("ew", 180, "73.76 W")}[axis]
    if not text.strip():
        return None
    match = _ANGLE.fullmatch(unicodedata.normalize("NFC", text).strip().lower().replace(",", ".").replace("−", "-"))
    if not match or (match[4] and "." in match[3]) or max(float(match[4] or 0), float(match[5] or 0)) >= 60:
        raise StationError(f"The {axis} {quote(text)} is not a number of degrees, such as {example}.")
    letter = match[1] + match[6]
    if letter not in ("", *letters):
        raise StationError(f"A {axis} is {' or '.join(letters.upper())}, so {quote(text)} cannot be one.")
    if match[2] == "-" and letter == letters[0]:
        raise StationError(f"The {axis} {quote(text)} has a minus sign and {letter.upper()}, which disagree.")
    degrees = float(match[3]) + float(match[4] or 0) / 60 + float(match[5] or 0) / 3600
    backwards = match[2] == "-" or letter == letters[1]
    if axis == "longitude" and not backwards and 180 < degrees <= 360:
        return degrees - 360
    if degrees > high:
        raise StationError(f"The {axis} must be from -{high} to {high} degrees, not {quote(text)}.")
    return -degrees if backwards else degrees


def choose_station(labels: pd.Series, job: Job, titles: pd.Series | None = None) -> tuple[np.ndarray, str]:
    """Mark the rows of the one station, or of the one that the user chose by its code or title, and give its code."""
    rows, distinct = pd.factorize(labels)
    found = [str(label).strip() for label in distinct]
    keys = [_key(label) for label in found]
    choices = tuple(dict(zip(keys, found, strict=True)).values())
    if not choices or (len(choices) == 1 and job.station is None):
        return np.ones(len(labels), dtype=bool), "".join(choices)
    named = {} if titles is None else titles.groupby(rows).first().dropna().astype(str).str.strip().to_dict()
    wanted = str(job.station).partition(_WITHIN)[0]
    matches = [i for i, code in enumerate(found) if same_code(code, wanted) or same_code(named.get(i, ""), wanted)]
    if job.station is None or not matches:
        shown = [f"{code} {named.get(found.index(code), '')}" for code in choices[:9]]
        lead = f"holds {len(choices):,} stations:" if job.station is None else f"has no station {quote(wanted)}, only"
        job.ask(NeedsAnswer(f"The file {lead} {listed(shown)}.", "--station ID", "station", choices))
    chosen = matches[0] if matches else 0
    return np.append(np.array(keys) == keys[chosen], False)[rows], found[chosen]


def one_station(table: Table, job: Job) -> tuple[Table, str]:
    """Keep one station's rows of a table, and give its code."""
    for position in (table.with_role("station") or table.with_role("name"))[:1]:
        table = table.where(~table.frame[position].isin([table.headers[position]]).to_numpy())  # repeated headers
        regions = table.with_role("region")
        labels = _joined(table, [*regions, position], "-") if regions else table.frame[position]
        for dated in (table.with_role("date") + table.with_role("time") + table.with_role("year"))[:1]:
            # A note or a total under the table is not a station, and has no date.
            if labels.nunique() > 1:
                notes = _undated(labels, table.frame[dated]).to_numpy()
                table, labels = table.where(~notes), labels[~notes]
                if notes.any():
                    job.notes.append(f"Left out {count(notes.sum(), 'row')} of notes or totals.")
        titles = next((table.frame[at] for at in table.with_role("name") if at != position), None)
        keep, code = choose_station(labels, job, titles)
        return table.where(keep), code
    return table, ""


def choose_within(table: Table, positions: list[int], code: str, job: Job) -> np.ndarray:
    """Mark the rows of one of the series that some columns tell apart, within the station `code` if there is one."""
    labels = _joined(table, positions, " ")
    if code:
        labels = code + _WITHIN + labels
    choices = tuple(labels.unique())
    matches = [choice for choice in choices if job.station is not None and same_code(choice, str(job.station))]
    if not matches:
        by = " and ".join(quote(table.headers[at]) for at in positions)
        question = f"The file holds {len(choices):,} stations or instruments, told apart by {by}: {listed(choices)}."
        job.ask(NeedsAnswer(question, "--station ID", "station", choices))
    return (labels == (matches or choices)[0]).to_numpy()


def same_code(one: str, other: str) -> bool:
    """Compare stations' codes, whatever their case, hyphens and leading zeros."""
    parts = [[_key(part) for part in code.split("-")] for code in (one, other)]
    return bool(one) and (_key(one) == _key(other) or parts[0] == parts[1])


def degrees_apart(one: Site, other: Site) -> float | None:
    """Give the distance between two sites in degrees of latitude, if both have a position."""
    if one.latitude is None or one.longitude is None or other.latitude is None or other.longitude is None:
        return None
    east = ((one.longitude - other.longitude + 180) % 360 - 180) * np.cos(np.radians(one.latitude))
    return float(np.hypot(one.latitude - other.latitude, east))


def site(table: Table, code: str, stated: dict[str, tuple[str, str]], job: Job) -> Site:
    """Describe the site from a table's columns, or else from the facts around it."""
    numbers: dict[str, float | None] = {}
    for role in ("latitude", "longitude", "elevation"):
        key, value = stated.get(role, ("", ""))
        numbers[role] = length(key, value) if role == "elevation" else _coordinate(key, value, role)
        for position in table.with_role(role)[:1]:
            numbers[role] = usual(_coordinates(table, position, role), role, job)
            if role == "elevation" and numbers[role]:
                numbers[role] = length(f"{table.headers[position]} {table.units[position]}", str(numbers[role]))
    name = code
    for position in table.with_role("name")[:1]:
        name = next(iter(table.frame[position].head(50).dropna().astype(str)), name)
    if not name or name.isdigit():
        name = (stated.get("name") or stated.get("station") or ("", name))[1]
    return Site(name.strip(), numbers["latitude"], numbers["longitude"], elevation=numbers["elevation"])


def wind_height(table: Table, stated: dict[str, tuple[str, str]], job: Job) -> float | None:
    """Give the height [m] of the wind's instruments, from a column of its own or else from the facts around."""
    for position in table.with_role("wind_height")[:1]:
        heights = table.numbers(position)
        if height := usual(np.where(heights > 0, heights, np.nan), "wind's height", job):
            return length(f"{table.headers[position]} {table.units[position]}", str(height))
    return length(*stated.get("wind_height", ("", "")))


def at_airport(site: Site, table: Table, code: str, year: pd.Timestamp, job: Job) -> Site:
    """Complete a site from its airport, known by its METAR text, an ICAO column or `code`.

    A site with no position takes the airport's. One that has both a position and a `code` takes its name and zone.
    """
    if site.latitude is not None and not code:
        return site
    code = _airport_code(table, code)
    if not (airport := _airport(code.strip().upper())):
        return site
    zone = zones.named(airport["tz"])
    local = zones.standard_offset(zone, year) if zone else None
    found = Site(airport["name"], airport["lat"], airport["lon"], local, airport["elevation"] * FOOT)
    if site.latitude is not None:
        apart = degrees_apart(site, found)
        if apart is None or apart > 0.5:
            return site
        elevation = found.elevation if site.elevation is None else site.elevation
        return replace(site, name=found.name, utc_offset=local, elevation=elevation)
    if job.latitude is not None and job.longitude is not None:
        given, known = np.array([job.latitude, job.longitude]), np.array([airport["lat"], airport["lon"]])
        if np.abs(np.abs(given) - np.abs(known)).max() < 0.5 < np.abs(given - known).max():
            there = Site("", *known).describe()
            job.warnings.append(f"The position given has the opposite sign to that of the airport {code}: {there}.")
        return site
    job.notes.append(f"The file gives no position, so that of the airport {code} was taken: {found.describe()}.")
    return found


def _airport_code(table: Table, code: str) -> str:
    if (position := table.position("icao", "icaocode", "airport", "airportcode")) is not None:
        return str(table.frame[position].iloc[0])
    if (position := table.position(*codes.METAR_HEADERS)) is not None:
        reported = table.frame[position].head(200).astype(str).str.extract(r"\b([A-Z][A-Z0-9]{3}) \d{6}Z")[0].mode()
        return next(iter(reported), code)
    return code


def usual(values: Floats, role: str, job: Job) -> float | None:
    """Give the commonest value of a latitude, longitude or elevation that is repeated on every row."""
    tally = pd.Series(values[np.abs(values) < (9000 if role == "elevation" else 361)]).value_counts()
    if tally.empty:
        return None
    value = float(tally.index[0])
    if role != "elevation" and len(tally) > 1:
        remarks = job.warnings if np.ptp(tally.index) > 0.5 else job.notes
        remarks.append(
            f"The {role} varies from {tally.index.min():g} to {tally.index.max():g}; the commonest is {value:g}."
        )
    return value


def length(key: str, text: str) -> float | None:
    """Read a stated height [m]. Either it or its `key` may say that it is in feet."""
    if match := re.fullmatch(r"([-+]?\d+(?:\.\d+)?)\s*[a-z]*", text.strip().lower().replace(",", ".")):
        return float(match[1]) * (FOOT if re.search(r"(?<![a-z])(ft|feet)\b", f"{key} {text}".lower()) else 1)
    return None


def _coordinates(table: Table, position: int, role: str) -> Floats:
    """Read a column of the position, whose cells or header may give the hemisphere."""
    values = table.numbers(position)
    if role == "elevation":
        return values
    if np.isnan(values).all():
        cells = table.frame[position].head(1000)
        return codes.each(cells, lambda text: _coordinate("", text, role)).astype(float)
    backwards = re.search(r"(?i)[(\[](?:°|deg\w*)? ?(?:s|w|south|west)[)\]]", table.headers[position])
    return -np.abs(values) if backwards else values


def _coordinate(key: str, text: str, axis: str) -> float | None:
    """Read a stated coordinate. Its `key` may give the hemisphere, as in "Longitude (west)"."""
    try:
        degrees = parse_coordinate(re.sub(r"^\(([\d.,]+)\)$", r"-\1", text.strip()), axis)
    except StationError:
        return None
    return -abs(degrees) if degrees and re.search(r"\b(south|west|s|w)\b", key.lower()) else degrees


@lru_cache(maxsize=32)
def _airport(code: str) -> dict | None:
    """Look up an ICAO code, or the three characters by which the United States know an airport."""
    if not re.fullmatch(r"[A-Z0-9]{3,4}", code):
        return None
    import airportsdata

    airport = airportsdata.load("ICAO" if len(code) == 4 else "LID").get(code)
    return dict(airport) if airport else None


def _joined(table: Table, positions: list[int], separator: str) -> pd.Series:
    """Join some columns' cells into one label a row."""
    rows = table.frame.groupby(positions, dropna=False, sort=False).ngroup()
    kinds = table.frame[positions].drop_duplicates().itertuples(index=False)
    labels = [separator.join(str(cell).strip().removesuffix(".0") for cell in kind) for kind in kinds]
    return pd.Series(np.array(labels, dtype=object)[rows], index=table.frame.index)


def _undated(labels: pd.Series, dates: pd.Series) -> pd.Series:
    """Mark the rows whose label occurs once, beside no date or as that of a total."""
    lone = ~labels.duplicated(keep=False)
    dated = dates[lone].astype(str).str.contains(r"\d") & ~labels[lone].astype(str).str.fullmatch("(?i)totals?|sum")
    return lone & ~dated.reindex(lone.index, fill_value=True)


def _key(label: str) -> str:
    """Reduce a code to what matters. A minus that starts a number, as in a longitude, is not a hyphen."""
    return re.sub(r"\s|(?<=\w)-", "", unicodedata.normalize("NFKC", label)).lstrip("0").casefold()
