"""Turn a general table's chosen columns into SI values: words, missing codes and units."""

import re

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import NeedsAnswer
from stabviz.stations.reading import cells, codes, units
from stabviz.stations.reading.cells import Table
from stabviz.stations.reading.choosing import Choice
from stabviz.stations.reading.job import Job, quote

_MISSING = (-99999, -9999.9, -9999, -7999, -6999, -999.9, -999)
_MISSING_BY_NAME = {
    "wind_speed": (999, 999.9, 9999),
    "wind_direction": (990, 999, 9999),
    "ceiling": (9999, 99999),
    "cloud": (999,),
    "opaque_cloud": (999,),
}
_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
_NO_CEILING = ("unlimited", "unl", "unltd", "inf", "infinity", "∞", "no ceiling", "clear", "clr", "skc", "cavok", "nsc")
_WORDS = {
    "wind_speed": {"calm": 0.0},
    "wind_direction": dict.fromkeys(("calm", "vrb", "var", "variable", *_POINTS), np.nan),
    "ceiling": dict.fromkeys(_NO_CEILING, np.inf),
    "cloud": dict.fromkeys(codes.METAR_COVER, np.nan),
}
# Words that carry their own unit, by their value in SI.
_SI_WORDS = {
    "wind_direction": {point: 22.5 * i or 360.0 for i, point in enumerate(_POINTS)},
    "cloud": codes.METAR_COVER,
}
_ASKED = ("wind_speed", "cloud", "opaque_cloud", "ceiling", "delta_t")
_ONE_USUAL_UNIT = {"wind_direction", "sigma_theta", "sigma_phi", "sigma_w", "irradiance", "heat_flux"}
_ONE_USUAL_UNIT |= {"friction_velocity", "obukhov_length", "roughness", "air_density", "heat_capacity"}


def in_si(table: Table, name: str, choice: Choice, blanks: tuple[float, ...], job: Job) -> Floats | None:
    """Convert one column; None if its unit is unknown and the record can do without it."""
    position, meaning = choice
    header = table.headers[position]
    column, unit_in_cells = _without_unit(name, table.frame[position])
    raw = cells.numbers(column.rename(header), job, table.decimal, _WORDS.get(name))
    raw = _without_codes(name, codes.blank(raw, *blanks), header, job)
    values = raw
    if np.isfinite(raw).any():
        unit = _unit(name, unit_in_cells or meaning.unit, raw[np.isfinite(raw)], header, job)
        if unit is None:
            return None
        if name == "ceiling":
            raw = codes.ceiling(raw, metres=units.find(name, unit) == units.find(name, "m"))
        values = units.to_si(name, raw, unit)
    if name in _SI_WORDS and table.frame[position].dtype.kind == "O":
        values = np.where(np.isnan(raw), codes.words(table.frame[position], _SI_WORDS[name]), values)
    return values


def others(table: Table, used: set[int]) -> dict[str, np.ndarray]:
    """Give the remaining columns that hold numbers or class letters, under their own headers."""
    found: dict[str, np.ndarray] = {}
    for position, header in enumerate(table.headers):
        if position in used or not header or table.frame[position].dtype.kind == "M":
            continue
        label = f"{header} ({position + 1})" if header in found else header
        column = table.frame[position]
        if column.dtype.kind not in "fiu":
            rows, distinct = pd.factorize(column)
            first = pd.Series(distinct[:50], dtype=object).astype(str).str.strip()
            if len(distinct) < 50 and first.str.fullmatch("[A-Ga-g]").all():
                found[label] = np.append(first.str.upper().to_numpy(dtype=object), np.nan)[rows]
                continue
            if first.str.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?").mean() < 0.5:
                continue
        found[label] = codes.blank(table.numbers(position), *_MISSING)
    return found


def _without_unit(name: str, column: pd.Series) -> tuple[pd.Series, str]:
    """Take the unit off cells such as "12 mph". Cells in another unit than the first are left as text."""
    if column.dtype.kind == "O":
        for cell in column.head(200).dropna():
            if (match := re.fullmatch(r"[-+\d.,]*\d ?([^\d.,].*)", str(cell).strip())) and units.find(name, match[1]):
                return column.str.strip().str.removesuffix(match[1]), match[1]
    return column, ""


def _without_codes(name: str, values: Floats, header: str, job: Job) -> Floats:
    missing = _MISSING + _MISSING_BY_NAME.get(name, ())
    # 99 can be a real percentage or speed, but not when nothing else comes near it.
    if name.startswith(("wind_speed", "sigma")) and not ((values > 80) & (values < 99)).any():
        missing += (99, 99.9)
    coded = np.isin(values, missing)
    for code in np.unique(values[coded]):
        job.notes.append(f"The value {code:g} was read as missing{'' if code < 0 else f' in column {quote(header)}'}.")
    return np.where(coded, np.nan, values)


def _unit(name: str, stated: str, values: Floats, header: str, job: Job) -> str | None:
    if units.find(name, stated):
        return stated
    column = units.COLUMNS[name]
    if not stated and (evident := _evident_unit(name, values)):
        job.notes.append(f"Column {quote(header)} states no unit, and was read in {evident}.")
        return evident
    problem = f"Column {quote(header)} " + (f"has the unknown unit {quote(stated)}" if stated else "states no unit")
    if name in job.columns or (job.needs_weather and name in _ASKED):
        option = f"--column {quote(f'{name}={header}:UNIT', 200)}, where UNIT is one of {', '.join(column.units)}"
        raise NeedsAnswer(f"{problem}.", option, "unit", column.units, name, header)
    job.notes.append(f"{problem}, so it was not used as {name}.")
    return None


def _evident_unit(name: str, values: Floats) -> str | None:
    """Name the unit where only one is in use, or only one makes the values possible."""
    column = units.COLUMNS[name]
    if name in _ONE_USUAL_UNIT:
        return column.units[0]
    if name.startswith("temperature") and np.median(values) > column.low:
        return "K"
    if name.endswith("cloud") and ((values > 10) & (values < 99)).mean() > 0.05:
        return "%"
    if name.endswith("cloud") and values.max() <= 1 and (values % 1 > 0).any():
        return "fraction"
    if name == "pressure":
        possible = [
            u for u in column.units if 80_000 < units.to_si(name, np.median(values, keepdims=True), u)[0] < column.high
        ]
        return possible[0] if len(possible) == 1 else None
    return None
