"""Find out from a table which station it holds and where that stands."""

import re
import unicodedata

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.core.sky import FOOT
from stabviz.stations.model import NeedsAnswer, Site
from stabviz.stations.reading import layout, names
from stabviz.stations.reading.cells import Table
from stabviz.stations.reading.job import Job, quote

_PAIR = re.compile(
    r"([A-Za-z][A-Za-z _]{1,30}(?:\([^()]*\))?)\s*(?:[:=]|->)\s*"
    r"((?:[^,;\t]|(?<=\d),(?=\d))+?)(?=\s+\w+\s*[:=]|[;\t]|,(?!\d)|$)"
)
_DEGREES = re.compile(r"([-+]?\d+(?:\.\d+)?)\s*(?:°|deg\w*)?\s*([nsew])?[a-z]*")


def choose_station(labels: pd.Series, job: Job) -> tuple[np.ndarray, str]:
    """Mark the rows of the one station, or of the one that the user chose, and give its code."""
    codes, distinct = pd.factorize(labels)
    found = [str(label).strip() for label in distinct]
    keys = [_station_key(label) for label in found]
    choices = tuple(dict(zip(keys, found, strict=True)).values())
    if not choices or (len(choices) == 1 and job.station is None):
        return np.ones(len(labels), dtype=bool), "".join(choices)
    wanted = None if job.station is None else _station_key(str(job.station))
    if wanted is not None and wanted in keys:
        return np.append(np.array(keys) == wanted, False)[codes], found[keys.index(wanted)]
    listed = ", ".join(map(quote, choices[:8])) + (" and others" if len(choices) > 8 else "")
    lead = f"holds {len(choices):,} stations:" if wanted is None else f"has no station {quote(job.station)}, only"
    raise NeedsAnswer(f"The file {lead} {listed}.", "--station ID", "station", choices)


def one_station(table: Table, job: Job) -> tuple[Table, str]:
    """Keep one station's rows of a table, and give its name."""
    name = ""
    for position in (table.with_role("station") or table.with_role("name"))[:1]:
        labels = table.frame[position]
        repeated_header = labels.isin([table.headers[position]]).to_numpy()
        table = table.where(~repeated_header)
        labels = table.frame[position]
        for dated in (table.with_role("date") + table.with_role("time") + table.with_role("year"))[:1]:
            # A note or a total under the table is not a station, and has no date.
            if labels.nunique() > 1:
                labels = labels.mask(_undated(labels, table.frame[dated]))
        keep, name = choose_station(labels, job)
        table = table.where(keep)
    for position in table.with_role("name")[:1]:
        name = next(iter(table.frame[position].head(50).dropna().astype(str)), name)
    return table, name.strip()


def facts(table: Table) -> dict[str, str]:
    """Gather what the lines above a table state, as "Latitude: 52.1", as two cells, or as a row over a row."""
    found: dict[str, str] = {}
    lines = [line[:2000].lstrip("# ") for line in table.preamble if line.strip()]
    rows = [layout.split(line, table.separator) for line in lines]
    for number, (line, cells) in enumerate(zip(lines, rows, strict=True)):
        if {"latitude", "longitude"} <= set(map(names.role, cells)) and not any(map(_DEGREES.fullmatch, cells)):
            below = [row for row in rows[number + 1 :] if len(row) == len(cells)]
            if names.role(cells[0]) == "station" and _first_code(table):
                below = [row for row in below if row[0] == _first_code(table)] or below
            found |= dict(zip(cells, below[0], strict=True)) if below else {}
        elif sum(map(bool, cells)) == 2 and all(cells[:2]) and not any(map(_PAIR.search, cells)):
            found[cells[0]] = cells[1]
        else:
            found |= dict(_PAIR.findall(line.replace('"', "")))
    return found


def site(table: Table, name: str, stated: dict[str, str], job: Job) -> Site:
    """Describe the site from a table's columns, or else from the `facts` above it."""
    by_role = {names.role(key): (key, value) for key, value in stated.items()}
    numbers: dict[str, float | None] = {}
    for role in ("latitude", "longitude", "elevation"):
        key, value = by_role.get(role, ("", ""))
        numbers[role] = _number(value, key)
        for position in table.with_role(role)[:1]:
            key, value = table.headers[position], table.units[position]
            numbers[role] = usual(table.numbers(position), role, job)
        if role == "elevation" and (height := numbers[role]) and re.search(r"\b(ft|feet)\b", f"{key} {value}".lower()):
            numbers[role] = height * FOOT
    if not name or name.isdigit():
        name = (by_role.get("name") or by_role.get("station") or ("", name))[1].strip()
    return Site(name, numbers["latitude"], numbers["longitude"], elevation=numbers["elevation"])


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


def _first_code(table: Table) -> str:
    """Give the station code on a table's first row."""
    return "".join(str(table.frame[position].iloc[0]).strip() for position in table.with_role("station")[:1])


def _undated(labels: pd.Series, dates: pd.Series) -> pd.Series:
    """Mark the rows whose label occurs once, beside no date."""
    lone = ~labels.duplicated(keep=False)
    return lone & ~dates[lone].astype(str).str.contains(r"\d").reindex(lone.index, fill_value=True)


def _station_key(label: str) -> str:
    return re.sub(r"[\s-]", "", unicodedata.normalize("NFKC", label)).lstrip("0").casefold()


def _number(text: str, key: str) -> float | None:
    text = re.sub(r"^\(([\d.]+)\)$", r"-\1", text.strip().lower().replace(",", "."))
    match = _DEGREES.fullmatch(text) or re.fullmatch(r"([-+]?\d+(?:\.\d+)?)\s*(m|ft|feet)", text)
    if match is None:
        return None
    backwards = match[2] in ("s", "w") or re.search(r"\b(south|west|s|w)\b", key.lower())
    return -abs(float(match[1])) if backwards else float(match[1])
