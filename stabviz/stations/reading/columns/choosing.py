"""Choose the column that serves for each quantity, from the user's word, the headers and a mast's levels."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from stabviz.stations.model import NeedsAnswer, StationError
from stabviz.stations.reading.columns import codes, names, units, wind
from stabviz.stations.reading.columns.names import Meaning
from stabviz.stations.reading.formats.unsupported import RAW_METAR
from stabviz.stations.reading.job import Job, listed, quote
from stabviz.stations.reading.providers import Provider
from stabviz.stations.reading.tables.cells import Table

Choice = tuple[int, Meaning]
"""A column's position and what it holds."""

_WIND_HEIGHT = 10.0
_SCREEN_HEIGHT = 2.0
_PAIRED = ("temperature", "wind_speed")
_AT_LEVEL = ("wind_speed", "wind_direction", "sigma_theta", "sigma_phi", "sigma_w")
_LIKE_WIND = re.compile(r"w[a-z]?s|spe*d|vel|v[ie]*nt|^ff|wind(?!.*(dir|chill|gust))")
_LOOKS_LIKE = {
    "wind_direction": re.compile(r"dir(?!ect(?!ion))|bearing|direc[cç]|richt|heading|^wd|^dd"),
    "ceiling": re.compile(r"ceil|^cig|plafond|techo|untergrenze|(?:cloud|^cld?|^cb).*(?:base|height|hg?t)|^cbh"),
    "cloud": re.compile(r"^(?!.*(?:low|mid|medium|high|type))(?:.*(?:cloud|nub|n[eé]bul|wolk|bedeck)|cld|cl?amt|sky)"),
}
"""Headers that are not sure enough to be read, but are worth naming to the user."""


def roles(table: Table, provider: Provider) -> list[str]:
    """Give each column's role, as the provider's entry corrects it."""
    found = list(table.roles)
    for position, entry in _entries(table, provider).items():
        found[position] = entry if isinstance(entry, str) else ""
    return found


def meanings(table: Table, provider: Provider) -> dict[int, Meaning]:
    """Find what each column holds, from the provider's entry, its header, or its cells if they are compass points."""
    entries, found = _entries(table, provider), {}
    for position, (header, below) in enumerate(zip(table.headers, table.units, strict=True)):
        entry, own = entries.get(position), _meaning(table, position)
        if isinstance(entry, Meaning):
            unit = names.describe(header)[1] or below
            found[position] = replace(entry, unit=unit if units.is_unit(unit) or (unit and own) else entry.unit)
        elif entry is None and own and (provider.loose or not provider.columns or units.is_unit(own.unit)):
            found[position] = own
        elif entry is None and not table.roles[position] and _is_compass(table, position):
            found[position] = Meaning("wind_direction", rank=2)
    return found


def with_wind(table: Table, found: dict[int, Meaning], job: Job) -> tuple[Table, dict[int, Meaning]]:
    """Add a speed and a direction for each pair of the wind's components, which are not speeds themselves."""
    parts = {at: names.component(header, table.units[at]) for at, header in enumerate(table.headers)}
    parts |= {at: meaning for at, meaning in found.items() if meaning.name in ("wind_u", "wind_v")}
    east, north = ({m.heights: (at, m) for at, m in parts.items() if m and m.name == n} for n in ("wind_u", "wind_v"))
    pairs = [(east[heights], north[heights][0]) for heights in east if heights in north]
    paired = [at for (u, _), v in pairs for at in (u, v)]
    found = {at: meaning for at, meaning in found.items() if at not in paired and meaning.name in units.COLUMNS}
    if any(meaning.name == "wind_speed" for meaning in found.values()):
        return table, found
    for (u, meaning), v in pairs:
        x, y = (codes.blank(table.numbers(at, job), *codes.MISSING) for at in (u, v))
        both = f"{table.headers[u]} and {table.headers[v]}"
        found[len(table.headers)] = replace(meaning, name="wind_speed")
        found[len(table.headers) + 1] = Meaning("wind_direction", "deg", meaning.heights, rank=3)
        table = table.with_column(f"speed from {both}", np.hypot(x, y))
        table = table.with_column(f"direction from {both}", np.degrees(np.arctan2(-x, -y)) % 360)
    return table, found


def with_misspelt_wind(table: Table, found: dict[int, Meaning], job: Job) -> dict[int, Meaning]:
    """Where a table seems to have no wind speed, add a column whose header misspells it."""
    if "wind_speed" in (*job.columns, *(meaning.name for meaning in found.values())):
        return found
    for position, header in enumerate(table.headers):
        if position not in found and (meaning := names.misspelt_wind(header, table.units[position])):
            job.notes.append(f"Column {quote(header)} was taken for the wind speed.")
            return found | {position: meaning}
    return found


def named_by_user(table: Table, wanted: Iterable[str], job: Job) -> dict[str, Choice]:
    """Look up the user's ``NAME: "HEADER[:UNIT]"`` for the `wanted` names. The meaning has only the user's unit."""
    chosen = {}
    for name in wanted:
        if not (request := job.columns.get(name)):
            continue
        position, unit = _position(table, request), ""
        if position is None and ":" in request:
            header, _, unit = request.rpartition(":")
            position = _position(table, header)
        if position is None:
            headers = tuple(filter(None, table.headers))
            question = f"The file has no column {quote(request)}; it has {listed(likely(table, name, ()), 12)}."
            form = "HEADER[:UNIT]" if name in units.COLUMNS else "HEADER"
            job.lack(NeedsAnswer(question, f"--column {name}={form}", "column", headers, name))
        else:
            chosen[name] = position, Meaning(name, unit)
    return chosen


def choose(table: Table, found: dict[int, Meaning], job: Job) -> dict[str, Choice]:
    """Choose a column for each quantity that the table holds."""
    requests = named_by_user(table, units.COLUMNS, job)
    chosen = {name: _completed(table, request, found) for name, request in requests.items()}
    candidates = _candidates(table, found, taken={position for position, _ in chosen.values()})
    left_out = {name for name, request in job.columns.items() if not request}
    for name, choices in candidates.items():
        if name not in (*chosen, *left_out):
            chosen[name] = _best(table, name, choices, job)
    return _levels(table, candidates, {*chosen, *left_out}, job) | chosen


def _completed(table: Table, choice: Choice, found: dict[int, Meaning]) -> Choice:
    """Add to the user's choice what the file says of that column's unit and height."""
    position, request = choice
    header, below = table.headers[position], table.units[position]
    _, bracketed, heights = names.describe(header)
    own = found.get(position) or _meaning(table, position) or Meaning(request.name, heights=heights)
    spellings = [own.unit, bracketed, below, names.unit_within(header, request.name)]
    spellings.append(names.unit_within(table.descriptions.get(header, ""), request.name))
    stated = next((text for text in spellings if units.find(request.name, text)), own.unit or below or bracketed)
    return position, Meaning(request.name, request.unit or stated, own.heights)


def _meaning(table: Table, position: int) -> Meaning | None:
    """Recognise a column by its header, with whatever its description adds."""
    header, below = table.headers[position], table.units[position]
    own = names.meaning(header, below)
    described = None if table.roles[position] else names.meaning(table.descriptions.get(header, ""), below)
    if own and described and own.name == described.name:
        return replace(own, unit=own.unit or described.unit, heights=own.heights or described.heights)
    if described and not own:
        return replace(described, unit=described.unit or names.unit_within(header, described.name))
    return own


def _candidates(table: Table, found: dict[int, Meaning], taken: set[int]) -> dict[str, list[Choice]]:
    """Gather by quantity the columns that hold values. One that the user has `taken` may still be a mast's level."""
    candidates: dict[str, list[Choice]] = {}
    for position, meaning in found.items():
        free = position not in taken or (meaning.name in _PAIRED and meaning.heights)
        if free and table.frame[position].first_valid_index() is not None:
            candidates.setdefault(meaning.name, []).append((position, meaning))
    for name, choices in candidates.items():
        if len(choices) > 1:
            candidates[name] = [choice for choice in choices if (table.numbers(choice[0]) > -999).any()] or choices[:1]
    return candidates


def likely(table: Table, name: str, used: Collection[int]) -> list[str]:
    """List the headers, with first those that look most like a quantity's."""

    def unlikeness(position: int) -> tuple[bool, bool, bool]:
        header = table.headers[position]
        text, unit, _ = names.describe(header)
        alike = _LIKE_WIND.search(text) if name.startswith("wind_speed") else name[:4] in text
        in_unit = name in units.COLUMNS and units.find(name, unit or table.units[position])
        return not in_unit, not alike, bool(table.roles[position]) or table.frame[position].dtype.kind not in "fiu"

    positions = [at for at, header in enumerate(table.headers) if header and at not in used]
    return [table.headers[at] for at in sorted(positions, key=unlikeness)]


def unread(table: Table, found: dict[int, Meaning], in_use: Collection[int]) -> dict[str, int]:
    """Find for the direction, the ceiling and the cloud a column that may hold it, and serves for nothing else."""
    free = [at for at, role in enumerate(table.roles) if not role and at not in in_use]
    suspects: dict[str, int] = {}
    for name, pattern in _LOOKS_LIKE.items():
        recognised = [at for at in free if at in found and found[at].name == name]
        alike = [at for at in free if at not in found and any(map(pattern.search, _wordings(table, at)))]
        filled = (at for at in recognised + alike if table.frame[at].first_valid_index() is not None)
        if (position := next(filled, None)) is not None:
            suspects[name] = position
            free.remove(position)
    return suspects


def _wordings(table: Table, position: int) -> list[str]:
    """Give in lower case a column's header, and whatever a row of descriptions or a legend says of it."""
    header = table.headers[position]
    legend = re.findall(rf"(?m)^{re.escape(header)} *[:=\t-][\s:=-]*(.{{1,80}})", table.around) if header else []
    return [text.lower() for text in (header, table.descriptions.get(header, ""), *legend)]


def no_wind(table: Table, found: dict[int, Meaning], used: Collection[int], job: Job) -> NeedsAnswer:
    """Ask for the wind, or refuse a table that cannot hold it."""
    headers = tuple(header for at, header in enumerate(table.headers) if header and at not in used)
    cells = [table.frame[at].dropna().head(50) for at, role in enumerate(table.roles) if role in ("", "value")]
    if not any(column.astype(str).str.match(r"\s*[-+.]*\d").any() for column in cells) and not job.several:
        metar = table.position("metar") is not None
        raise StationError(RAW_METAR if metar else "The file has times, but no column of numbers beside them.")
    question = f"No wind speed was recognised among the columns {listed(likely(table, 'wind_speed', used))}."
    for position in [at for at, meaning in found.items() if meaning.name == "wind_speed"][:1]:
        question = f"The wind speed's column, {quote(table.headers[position])}, is empty or was left out."
    return NeedsAnswer(question, "--column wind_speed=HEADER:UNIT", "column", headers, "wind_speed")


def _entries(table: Table, provider: Provider) -> dict[int, Meaning | str]:
    """Give the provider's first entry that matches each column."""
    return {at: entry for pattern, entry in list(provider.columns.items())[::-1] for at in table.matching(pattern)}


def _is_compass(table: Table, position: int) -> bool:
    """Tell a mean wind's compass points from a gust's, and from flags such as N and S."""
    column, key = table.frame[position].head(500).dropna(), names.letters(table.headers[position])
    if column.dtype.kind != "O" or re.search("gust|max|^hi|peak|flag|quality", key):
        return False
    if codes.each(column, wind.has_degrees_and_point, False).sum() > 0.2 * len(column):
        return True
    points = pd.Series(codes.words(column, codes.COMPASS))
    return bool(points.notna().any() if key in ("wind", "direction", "dd") else (points % 90 > 0).mean() > 0.4)


def _position(table: Table, header: str) -> int | None:
    for form in (
        str.strip,
        lambda text: text.strip().casefold(),
        lambda text: " ".join(unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().split()),
        lambda text: re.split(r"[(\[]", text)[0].strip().casefold(),
    ):
        forms = [form(own) for own in table.headers]
        if form(header) and form(header) in forms and (":" not in header or ":" in forms[forms.index(form(header))]):
            return forms.index(form(header))
    return None


def _best(table: Table, name: str, choices: list[Choice], job: Job) -> Choice:
    target = _SCREEN_HEIGHT if name in ("temperature", "pressure") else _WIND_HEIGHT
    if job.level is not None and name in _AT_LEVEL:
        target = job.level

    def distance(choice: Choice) -> tuple[float, bool, int]:
        meaning = choice[1]
        # A plain "wind_speed" is the file's main one, unless the user asks for a level.
        unplaced = 0 if meaning.rank < 2 and target != job.level else target
        return (
            abs(meaning.heights[0] - target) if meaning.heights else unplaced,
            not units.find(name, meaning.unit),
            meaning.rank,
        )

    best = min(choices, key=distance)
    if len(choices) > 1:
        several_levels = best[1].heights and len({meaning.heights for _, meaning in choices}) > 1
        why = f", the level nearest {target:g} m" if several_levels else ""
        job.notes.append(f"Of {len(choices)} columns for {name}, {quote(table.headers[best[0]])} was taken{why}.")
    return best


def _levels(table: Table, candidates: dict[str, list[Choice]], settled: set[str], job: Job) -> dict[str, Choice]:
    """Pair a mast's lowest level with the higher one nearest 10 m, at shared heights if those start near the ground."""
    levels = {
        name: {choice[1].heights[0]: choice for choice in reversed(candidates.get(name, [])) if choice[1].heights}
        for name in _PAIRED
    }
    shared = sorted(levels["temperature"].keys() & levels["wind_speed"].keys())
    chosen: dict[str, Choice] = {}
    for name, by_height in levels.items():
        heights = shared if len(shared) > 1 and shared[0] <= _WIND_HEIGHT else sorted(by_height)
        if len(heights) < 2 or settled & {f"{name}_lower", f"{name}_upper"}:
            continue
        lower, upper = by_height[heights[0]], by_height[min(heights[1:], key=lambda z: abs(z - _WIND_HEIGHT))]
        chosen |= {f"{name}_lower": lower, f"{name}_upper": upper}
        job.notes.append(
            f"The two levels of {name} are {quote(table.headers[lower[0]])} and {quote(table.headers[upper[0]])}."
        )
    return chosen
