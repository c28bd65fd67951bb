"""Choose the column that serves for each quantity, from the user's word, the headers and a mast's levels."""

from dataclasses import replace

from stabviz.stations.model import NeedsAnswer, StationError
from stabviz.stations.reading import names, units
from stabviz.stations.reading.cells import Table
from stabviz.stations.reading.conventions import Convention
from stabviz.stations.reading.job import Job, quote
from stabviz.stations.reading.names import Meaning

Choice = tuple[int, Meaning]
"""A column's position and what it holds."""

_WIND_HEIGHT = 10.0
_SCREEN_HEIGHT = 2.0
_PAIRED = ("temperature", "wind_speed")


def named_by_user(table: Table, job: Job) -> dict[str, Choice]:
    """Look up each ``NAME: "HEADER[:UNIT]"`` of the user's."""
    chosen = {}
    for name, request in job.columns.items():
        if name not in (*units.COLUMNS, "time", "date"):
            raise StationError(
                f"{quote(name)} is not a column name; the names are time, date, {', '.join(units.COLUMNS)}."
            )
        if not request:
            continue
        position, unit = _position(table, request), ""
        if position is None and ":" in request:
            header, _, unit = request.rpartition(":")
            position = _position(table, header)
        if position is None:
            headers = tuple(filter(None, table.headers))
            listed = ", ".join(map(quote, headers[:12])) + (" and others" if len(headers) > 12 else "")
            question = f"The file has no column {quote(request)}; it has {listed}."
            raise NeedsAnswer(question, f"--column {name}=HEADER[:UNIT]", "column", headers, name)
        _, bracketed, heights = names.describe(table.headers[position])
        own = names.meaning(table.headers[position], table.units[position])
        chosen[name] = (
            position,
            Meaning(name, unit or (own.unit if own else bracketed or table.units[position]), heights),
        )
    return chosen


def choose(table: Table, convention: Convention, named: dict[str, Choice], job: Job) -> dict[str, Choice]:
    """Choose a column for each quantity that the table holds."""
    taken = {position for position, _ in named.values()}
    candidates: dict[str, list[Choice]] = {}
    for position, header in enumerate(table.headers):
        meaning = names.meaning(header, table.units[position])
        if usual := convention.meanings.get(position):
            meaning = replace(usual, unit=names.describe(header)[1] or usual.unit)
        free = position not in taken or (meaning and meaning.name in _PAIRED and meaning.heights)
        if meaning and free and table.frame[position].first_valid_index() is not None:
            candidates.setdefault(meaning.name, []).append((position, meaning))
    for name, choices in candidates.items():
        if len(choices) > 1:
            candidates[name] = [choice for choice in choices if (table.numbers(choice[0]) > -999).any()] or choices[:1]

    chosen = {}
    for name, (position, meaning) in named.items():
        usual = convention.meanings.get(position)
        chosen[name] = (
            position,
            replace(meaning, unit=meaning.unit or usual.unit, heights=meaning.heights or usual.heights)
            if usual
            else meaning,
        )
    for name, choices in candidates.items():
        if name not in job.columns:
            chosen[name] = _best(table, name, choices, job)
    return _levels(table, candidates, {*chosen, *job.columns}, job) | chosen


def _position(table: Table, header: str) -> int | None:
    for form in (
        str.strip,
        lambda text: text.strip().casefold(),
        lambda text: text.partition("(")[0].strip().casefold(),
    ):
        forms = [form(own) for own in table.headers]
        if form(header) and form(header) in forms and (":" not in header or ":" in forms[forms.index(form(header))]):
            return forms.index(form(header))
    return None


def _best(table: Table, name: str, choices: list[Choice], job: Job) -> Choice:
    target = _SCREEN_HEIGHT if name in ("temperature", "pressure") else _WIND_HEIGHT

    def distance(choice: Choice) -> tuple[float, bool, int]:
        meaning = choice[1]
        unplaced = 0 if meaning.rank < 2 else target  # a plain "wind_speed" is the file's main one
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
