"""Turn a general table's chosen columns into SI values: words, missing codes and units."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.errors import for_both
from stabviz.stations.model import NeedsAnswer, Site
from stabviz.stations.reading.columns import choosing, cloud_columns, cloud_layers, codes, names, units, wind
from stabviz.stations.reading.columns.choosing import Choice
from stabviz.stations.reading.columns.names import Meaning
from stabviz.stations.reading.job import Draft, Job, count, listed, quote
from stabviz.stations.reading.providers import Provider, UnitCodes
from stabviz.stations.reading.tables import cells
from stabviz.stations.reading.tables.cells import Table

_MISSING_BY_NAME = {
    "wind_speed": (999, 999.9, 9999),
    "wind_direction": (990, 999, 9999),
    "ceiling": (9999, 99999),
    "cloud": (999,),
    "opaque_cloud": (999,),
}
_NO_CEILING = ("unlimited", "unl", "unltd", "inf", "infinity", "∞", "no ceiling", "clear", "clr", "skc", "cavok", "nsc")
_WORDS = {
    "wind_speed": {wind.CALM: 0.0},
    "wind_direction": dict.fromkeys((wind.CALM, "vrb", *codes.COMPASS), np.nan),
    "ceiling": dict.fromkeys(_NO_CEILING, np.inf),
    "cloud": dict.fromkeys(codes.METAR_COVER, np.nan),
}
# Words that carry their own unit, by their value in SI.
_SI_WORDS = {"wind_direction": codes.COMPASS, "cloud": codes.METAR_COVER}
_IN_BRACKETS = re.compile(r"[^\d()\[\]]*[(\[] *(?P<amount>\d[\d.,]* ?(?P<unit>[^\d.,()][^()]*?)) *[)\]]")
"""An amount after its description, as in "Mostly cloudy (7/8)"."""
# No scheme can work without one of these.
_ESSENTIAL = {"wind_speed", "wind_speed_upper", "sigma_theta", "sigma_phi", "delta_t", "temperature_upper"}
_ESSENTIAL |= {"heat_flux", "obukhov_length"}
_ASKED = ("wind_speed", "cloud", "opaque_cloud", "ceiling", "delta_t")
_ONE_USUAL_UNIT = {"wind_direction", "sigma_theta", "sigma_phi", "sigma_w", "irradiance", "heat_flux"}
_ONE_USUAL_UNIT |= {"friction_velocity", "obukhov_length", "roughness", "air_density", "heat_capacity"}


def read(table: Table, times: list[int], provider: Provider, job: Job) -> Draft:
    """Read a table's weather and its other series, into a draft that has no times or site yet."""
    written = len(table.headers)
    table, found = choosing.with_wind(table, choosing.meanings(table, provider), job)
    found = choosing.with_misspelt_wind(table, found, job)
    chosen = choosing.choose(table, found, job)
    if job.weather and not _ESSENTIAL & chosen.keys() and "wind_speed" not in job.lacking:
        job.lack(choosing.no_wind(table, found, [*times, *(at for at, _ in chosen.values())], job))
    _note_computed_wind(table, chosen, written, job)
    draft = Draft(provider.name, pd.DatetimeIndex([]), {}, Site(), _heights(chosen))
    draft.headers = tuple(dict.fromkeys(filter(None, table.headers)))
    draft.levels = tuple(sorted({float(z) for m in found.values() if m.name == "wind_speed" for z in m.heights}))

    of_the_sky = [chosen[name][0] for name in ("cloud", "ceiling") if name in chosen]
    sky = cloud_columns.find(table, provider.layers, of_the_sky)
    _add_weather(draft, table, chosen, sky, provider, job)
    _add_sky(draft, table, chosen, sky, provider, job)
    unread = _unread(draft, table, found, chosen, [*times, *sky.positions()], job)
    if "delta_t" in draft.data:
        _gradient_to_difference(draft, table, chosen["delta_t"], job)
    if "wind_speed" in draft.data:
        directions = chosen["wind_direction"][0] if "wind_direction" in chosen else unread.get("wind_direction")
        _finish_wind(draft, table, directions, sky.report, job)
        _remark_on_wind(draft, table, provider, job)
    if provider.reports and job.weather and not chosen and not draft.data:
        job.warnings.append("No column of it is known to hold weather; its numbers are kept as extra columns.")
    if not (provider.reports and draft.data):
        _add_extra(draft, table, times, chosen)
    return draft


def _add_weather(
    draft: Draft, table: Table, chosen: dict[str, Choice], sky: cloud_columns.Sources, provider: Provider, job: Job
) -> None:
    """Convert the chosen columns, but for those that hold layers of cloud."""
    for name, (position, meaning) in chosen.items():
        if name in ("cloud", "ceiling") and position in sky.positions():
            draft.columns[name] = table.headers[position], ""
            continue
        values, unit = _in_si(table, name, (position, meaning), provider, job)
        draft.columns[name] = table.headers[position], units.usual_spelling(name, unit)
        if values is not None:
            draft.data[name] = values


def _add_sky(
    draft: Draft, table: Table, chosen: dict[str, Choice], sky: cloud_columns.Sources, provider: Provider, job: Job
) -> None:
    """Complete the cloud and the ceiling from any layers, and from a total that says that the sky is obscured."""
    obscured = np.zeros(len(table.frame), dtype=bool)
    if "cloud" in draft.data and draft.columns["cloud"][1] == "oktas":
        obscured = _is_obscured(table.frame[chosen["cloud"][0]]) & (draft.data["cloud"] == 1)
    if not (sky.positions() or (obscured.any() and "ceiling" in draft.data)):
        return
    found, draft.marks = cloud_layers.read(table, sky, draft.data, obscured, job, screened=bool(provider.invalid))
    draft.data |= found
    if sky.positions():
        draft.columns.setdefault("cloud", (table.headers[sky.positions()[0]], ""))
    if sky.positions() and "ceiling" in found:
        draft.columns.setdefault("ceiling", (table.headers[(sky.bases() or sky.positions())[0]], ""))


def _unread(
    draft: Draft, table: Table, found: dict[int, Meaning], chosen: dict[str, Choice], in_use: list[int], job: Job
) -> dict[str, int]:
    """Find the columns that may hold what was not read, and name in the draft those that the user has not settled."""
    converted = [position for name, (position, _) in chosen.items() if name in draft.data]
    unread = choosing.unread(table, found, [*in_use, *converted])
    if job.weather:
        settled = {*draft.data, *job.columns}
        draft.unread = {name: table.headers[at] for name, at in unread.items() if name not in settled}
    return unread


def _is_obscured(oktas: pd.Series) -> np.ndarray:
    """Find the code for a hidden sky, in a column as it was written: it is converted like any full cover."""
    if oktas.dtype.kind == "O":
        oktas, _ = _without_unit("cloud", _in_plain_words("cloud", oktas))
    return np.isin(cells.numbers(oktas, None), codes.OBSCURED)


def _gradient_to_difference(draft: Draft, table: Table, choice: Choice, job: Job) -> None:
    """Turn a ΔT that is given per 100 m, or the like, into the difference between the mast's levels."""
    position, meaning = choice
    header = table.headers[position]
    texts = (meaning.unit, header, table.units[position], table.descriptions.get(header, ""))
    if not (per := next(filter(None, map(units.per_height, texts)), None)):
        return
    lower, upper = job.levels or (draft.heights.get(f"temperature_{level}") for level in ("lower", "upper"))
    if lower and upper:
        draft.data["delta_t"] = draft.data["delta_t"] * (upper - lower) / per
        draft.heights |= {"temperature_lower": lower, "temperature_upper": upper}
        job.notes.append(f"Column {quote(header)} is per {per:g} m, and was scaled to {lower:g} m and {upper:g} m.")
        return
    del draft.data["delta_t"]
    problem = f"Column {quote(header)} is a gradient per {per:g} m, and the heights of its thermometers are not given"
    if _is_worth_asking("delta_t", job):
        job.ask(NeedsAnswer(f"{problem}.", "--levels LOW HIGH as the file is read", "height", column="levels"))
    job.notes.append(f"{problem}, so it was not used as delta_t.")


def _note_computed_wind(table: Table, chosen: dict[str, Choice], written: int, job: Job) -> None:
    """The columns after those that are `written` were computed from the wind's components."""
    computed = [table.headers[position].partition(" from ") for position, _ in chosen.values() if position >= written]
    for source in dict.fromkeys(source for _, _, source in computed):
        parts = " and ".join(sorted({part for part, _, own in computed if own == source}, reverse=True))
        what = "The wind" if " and " in parts else f"The wind's {parts}"
        job.notes.append(f"{what} was computed from {source}, taken as its eastward and northward parts.")


def _warn_of_unit_codes(table: Table, doubt: UnitCodes, job: Job) -> None:
    for position in table.matching(doubt.header):
        rows = np.isin(table.numbers(position), doubt.codes).sum()
        if rows and ":" not in job.columns.get("wind_speed", ""):
            job.warnings.append(
                f"In {count(rows, 'row')} of {len(table.frame):,}, {quote(table.headers[position])} {doubt.words} "
                f"If it is in m/s, give {for_both('--column wind_speed=HEADER:m/s')}."
            )


def _finish_wind(draft: Draft, table: Table, directions: int | None, reports: int | None, job: Job) -> None:
    """Complete the speeds from what the columns of `directions` and of whole `reports` say of them."""
    speed = draft.data["wind_speed"]
    if directions is not None:
        speed = wind.with_calms(speed, table.frame[directions].rename(table.headers[directions]), job)
    if reports is not None:
        speed = wind.as_reported(speed, table.frame[reports])
    draft.data["wind_speed"] = speed


def _remark_on_wind(draft: Draft, table: Table, provider: Provider, job: Job) -> None:
    if provider.reports and draft.heights.get("wind_speed") == 10:
        draft.heights |= codes.airport_heights(job)
    if provider.unit_codes:
        _warn_of_unit_codes(table, provider.unit_codes, job)


def _add_extra(draft: Draft, table: Table, times: list[int], chosen: dict[str, Choice]) -> None:
    """Keep the columns that gave neither the time, the site nor the weather."""
    used = {*times, *(chosen[name][0] for name in draft.data if name in chosen)}
    kept = ("", "value", "height", "monitor", "parameter")
    used |= {at for at, role in enumerate(table.roles) if role not in kept and len(table.headers[at]) > 2}
    draft.extra = _others(table, used)
    draft.units = {name: unit for name, unit in zip(table.headers, table.units, strict=True) if unit}


def _heights(chosen: dict[str, Choice]) -> dict[str, float]:
    heights = {name: meaning.heights[0] for name, (_, meaning) in chosen.items() if len(meaning.heights) == 1}
    heights.pop("delta_t", None)
    if "delta_t" in chosen and len(levels := chosen["delta_t"][1].heights) == 2:
        heights = {"temperature_lower": min(levels), "temperature_upper": max(levels)} | heights
    return heights


def _in_si(table: Table, name: str, choice: Choice, provider: Provider, job: Job) -> tuple[Floats | None, str]:
    """Convert one column, and tell from what unit; None if it cannot be used and the record can do without it."""
    position, meaning = choice
    header, column = table.headers[position], table.frame[position]
    worded = column.dtype.kind == "O"
    if worded and provider.suffixes:
        column = column.astype(str).str.rstrip(provider.suffixes)
    if worded:
        column = _in_plain_words(name, column)
    column, unit = _without_unit(name, column)
    values = raw = _as_written(name, column.rename(header), table.decimal, provider, job)
    numbers = raw[np.isfinite(raw)]
    if name == "wind_speed" and _often_negative(numbers):
        _ask_for_another(table, name, position, f"Column {quote(header)} is often negative, so it is not a speed.", job)
        return None, ""
    if len(numbers):
        if not (unit := _unit(name, unit or meaning.unit, numbers, header, job)):
            return None, ""
        if name == "ceiling":
            raw = codes.ceiling(raw, metres=units.find(name, unit) == units.find(name, "m"))
        values = units.to_si(name, raw, unit)
        if name == "wind_speed" and (conversion := units.find(name, unit)):
            values = wind.in_whole_metres(values, conversion[0], job, from_reports=provider.airports)
    if name in _SI_WORDS and worded:
        values = np.where(np.isnan(raw), codes.words(column, _SI_WORDS[name]), values)
    if worded and np.isnan(values).all() and (name in job.columns or name in (job.needs or ("wind_speed",))):
        question = f"Column {quote(header)} cannot be read as {name}: it holds {listed(column.dropna().unique(), 3)}."
        _ask_for_another(table, name, position, question, job)
    return values, unit


def _in_plain_words(name: str, column: pd.Series) -> pd.Series:
    """Rewrite each cell of a column of text as a number, with or without its unit, or as one of `_WORDS`."""

    def plain(text: str) -> str:
        described = _IN_BRACKETS.fullmatch(text[:80])
        if described and units.find(name, described["unit"]):
            return described["amount"]
        if name.startswith("wind_speed") and wind.is_calm(text):
            return wind.CALM
        return text

    meaning = wind.plain_direction if name == "wind_direction" else plain
    return pd.Series(codes.each(column, meaning, None), index=column.index, dtype=object)


def _as_written(name: str, column: pd.Series, decimal: str, provider: Provider, job: Job) -> Floats:
    """Give a column's numbers in the file's own unit, with its words and codes replaced by what they stand for."""
    values = cells.numbers(column, job, decimal, _WORDS.get(name.removesuffix("_lower").removesuffix("_upper")))
    for code, value in provider.codes.get(name, {}).items():
        values = np.where(values == code, value, values)
    return _without_codes(name, values, str(column.name), job)


def _often_negative(numbers: Floats) -> bool:
    """One negative value, however often it comes, is only a code for missing."""
    return bool(len(np.unique(numbers[numbers < -0.5])) > 1 and (numbers < 0).mean() > 0.1)


def _ask_for_another(table: Table, name: str, position: int, question: str, job: Job) -> None:
    if job.weather or name in job.columns:
        in_use = [at for at, role in enumerate(table.roles) if role in names.TIME_ROLES]
        choices = tuple(choosing.likely(table, name, [position, *in_use]))
        job.ask(NeedsAnswer(question, f"--column {name}=HEADER:UNIT for another column", "column", choices, name))


def _others(table: Table, used: set[int]) -> dict[str, np.ndarray]:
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
            if len(distinct) < 50 and _are_classes(first, rows):
                found[label] = np.append(first.str.upper().to_numpy(dtype=object), np.nan)[rows]
                continue
            if first.str.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?").mean() < 0.5:
                continue
        found[label] = codes.blank(table.numbers(position), *codes.MISSING)
    return found


def _are_classes(texts: pd.Series, rows: np.ndarray) -> bool:
    """Tell whether most cells are letters such as "D" or "A-B". Each of `rows` is a place in `texts`, or -1."""
    is_class = texts.str.fullmatch("[A-Ga-g](?:[-/]?[A-Ga-g])?").to_numpy(dtype=bool)
    is_letter = texts.str.fullmatch("[A-Ga-g]").any()
    return bool(texts.empty or (is_letter and is_class[rows[rows >= 0]].mean() > 0.5))


def _without_unit(name: str, column: pd.Series) -> tuple[pd.Series, str]:
    """Take the unit off cells such as "12 mph". Cells in another unit than the first are left as text."""
    if column.dtype.kind == "O":
        for cell in column.head(200).dropna():
            if (match := re.fullmatch(r"[-+\d.,]*\d ?([^\d.,].*)", str(cell).strip())) and units.find(name, match[1]):
                return column.str.strip().str.removesuffix(match[1]), match[1]
    return column, ""


def _without_codes(name: str, values: Floats, header: str, job: Job) -> Floats:
    missing = codes.MISSING + _MISSING_BY_NAME.get(name, ())
    # 99 can be a real percentage or speed, but not when nothing else comes near it.
    if name.startswith(("wind_speed", "sigma")) and not ((values > 80) & (values < 99)).any():
        missing += (99, 99.9)
    coded = np.isin(values, missing)
    for code in np.unique(values[coded]):
        job.notes.append(f"The value {code:g} was read as missing{'' if code < 0 else f' in column {quote(header)}'}.")
    return np.where(coded, np.nan, values)


def _unit(name: str, stated: str, values: Floats, header: str, job: Job) -> str:
    if units.find(name, stated):
        return stated
    column = units.COLUMNS[name]
    if name == "wind_direction" and not stated and _may_be_tens(values):
        unit, other = ("10s deg", "deg") if len(values) >= 24 else ("deg", "10s deg")
        remedy = for_both(f"--column {quote(f'{name}={header}:{other}', 200)}")
        job.warnings.append(
            f"Column {quote(header)} states no unit and never passes 36, as if in tens of degrees. It was read in "
            f"{unit}; if that is wrong, give {remedy}."
        )
        return unit
    if not stated and (evident := _evident_unit(name, values)):
        job.notes.append(f"Column {quote(header)} states no unit, and was read in {evident}.")
        return evident
    problem = f"Column {quote(header)} " + (f"has the unknown unit {quote(stated)}" if stated else "states no unit")
    if _is_worth_asking(name, job):
        option = f"--column {quote(f'{name}={header}:UNIT', 200)}, where UNIT is one of {', '.join(column.units)}"
        job.ask(NeedsAnswer(f"{problem}.", option, "unit", column.units, name, header))
    job.notes.append(f"{problem}, so it was not used as {name}.")
    return ""


def _is_worth_asking(name: str, job: Job) -> bool:
    usually = _ASKED if job.weather else ()
    return name in job.columns or name in (usually if job.needs is None else job.needs)


def _may_be_tens(directions: Floats) -> bool:
    whole = (directions % 1 == 0).all() and (directions % 10 > 0).any()
    return bool(whole and (directions[directions != 99] <= 36).all() and len(np.unique(directions)) > 2)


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
            u for u in column.units if 50_000 < units.to_si(name, np.median(values, keepdims=True), u)[0] < column.high
        ]
        return possible[0] if len(possible) == 1 else None
    return None
