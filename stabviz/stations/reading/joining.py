"""Join the files of one site on time, whether they hold its different years or its different elements."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, replace
from itertools import combinations

import numpy as np
import pandas as pd

from stabviz.errors import for_both
from stabviz.stations.model import Site, StationError
from stabviz.stations.reading import place
from stabviz.stations.reading.job import Draft, Job, count, quote

_SAME_SPOT, _SAME_TOWN = 0.005, 0.1
"""Degrees within which a new code is the same station's, and beyond which any two files are of different sites."""
_JOINED = {
    "file": "{:,} files were joined on time.",
    "sheet": "{:,} sheets continue each other, and were joined on time.",
    "table": "The header changes in mid-file, so {:,} tables were read under their own headers and joined on time.",
}
_APART = {
    "file": "read them one at a time",
    "sheet": f"name one with {for_both('--sheet NAME')}",
    "table": "keep the rows under one header",
}


def join(parts: list[tuple[Draft, Job]], job: Job) -> Draft:
    """Join tidy drafts, and pass on to `job` what was said of each. Where they differ, the first has the say."""
    drafts, names = [draft for draft, _ in parts], [label(own) for _, own in parts]
    shared = Counter(warning for _, own in parts for warning in set(own.warnings))
    for name, (_, own) in zip(names, parts, strict=True):
        job.notes += own.notes
        job.warnings += [text if shared[text] == len(parts) else f"In {name}: {text}" for text in own.warnings]
    job.zone = parts[0][1].zone if len({own.zone for _, own in parts}) == 1 else ""
    if len(drafts) == 1:
        return drafts[0]

    kinds = {own.kind for _, own in parts}
    kind = kinds.pop() if len(kinds) == 1 else "file"
    _check_sites(drafts, names, job)
    if kind == "file":
        _note_unnamed_site(drafts, job)
    else:
        _warn_of_lost_columns(parts, job)
    first, *rest = (draft.times.tz_convert(drafts[0].times.tz) for draft in drafts)
    times = first.append(rest).unique().sort_values()
    joined = Draft(" and ".join(dict.fromkeys(draft.format for draft in drafts)), times, {}, Site())
    for draft, name in zip(drafts, names, strict=True):
        _add_marks(joined, draft)
        _add_values(joined, draft, name, kind, job)
        _add_description(joined, draft, name, job)
    joined.typical = any(draft.typical and len(draft.times) == len(times) for draft in drafts)
    job.notes.append(_JOINED[kind].format(len(drafts)))
    return joined


def label(job: Job) -> str:
    """Name a file, a sheet or a run of rows in a message."""
    name = quote(job.file_name, 80)
    return name if job.kind == "file" else name[1:-1]


def _note_unnamed_site(drafts: list[Draft], job: Job) -> None:
    if not any(draft.code or draft.site.latitude is not None for draft in drafts):
        job.notes.append("The files do not name their site, and were taken to share one.")


def _warn_of_lost_columns(parts: list[tuple[Draft, Job]], job: Job) -> None:
    """Sheets and tables that continue each other should all have the wind and the cloud, if any has."""
    for column in ("wind_speed", "cloud"):
        without = [label(own) for draft, own in parts if column not in draft.data]
        if 0 < len(without) < len(parts):
            job.warnings.append(f"No {column} was found in {' or '.join(without[:3])}.")


def _add_marks(joined: Draft, draft: Draft) -> None:
    """Take one more file's marks, which are all about the sky, for the rows that have no cloud yet."""
    rows = joined.times.searchsorted(draft.times)
    is_open = np.isnan(joined.data["cloud"][rows]) if "cloud" in joined.data else np.ones(len(rows), dtype=bool)
    if "cloud" in draft.data:
        for marked in joined.marks.values():
            marked[rows[is_open & ~np.isnan(draft.data["cloud"])]] = False
    for mark, own in draft.marks.items():
        marked = joined.marks.setdefault(mark, np.zeros(len(joined.times), dtype=bool))
        marked[rows[is_open & own]] = True


def _add_values(joined: Draft, draft: Draft, name: str, kind: str, job: Job) -> None:
    """Fill the gaps in the joined columns from one more file."""
    rows = joined.times.searchsorted(draft.times)
    for whole, part, decisive in ((joined.data, draft.data, True), (joined.extra, draft.extra, not job.weather)):
        for column, values in part.items():
            if column not in whole:
                whole[column] = np.full(len(joined.times), np.nan, dtype=values.dtype)
            before = whole[column][rows]
            if decisive and not job.questions:
                lead = f"{name[0].upper()}{name[1:]} and an earlier {kind} differ in {column}"
                _check_overlap(before, values, lead, kind, draft.times, job)
            whole[column][rows] = np.where(pd.isna(before), values, before)


def _add_description(joined: Draft, draft: Draft, name: str, job: Job) -> None:
    """Add what one more file says of its heights, units, site and columns."""
    for column, height in draft.heights.items():
        if joined.heights.setdefault(column, height) != height:
            job.warnings.append(f"In {name} the {column} is at {height:g} m, not {joined.heights[column]:g} m.")
    for column, unit in draft.units.items():
        if joined.units.setdefault(column, unit) != unit and column in draft.extra:
            job.warnings.append(f"In {name} {quote(column)} is in {unit}, not {joined.units[column]}.")
    known = {key: value for key, value in asdict(joined.site).items() if value not in (None, "")}
    joined.site = replace(draft.site, **known)
    joined.headers = tuple(dict.fromkeys(joined.headers + draft.headers))
    joined.columns = draft.columns | joined.columns
    joined.unread = draft.unread | joined.unread
    joined.levels = tuple(sorted({*joined.levels, *draft.levels}))


def _check_sites(drafts: list[Draft], names: list[str], job: Job) -> None:
    """Refuse files of different sites. Series that share no column stay apart, so they may come from several."""
    distinct = {(d.format, d.code, d.site, *d.data, *d.extra): (d, name) for d, name in zip(drafts, names, strict=True)}
    for (a, one), (b, other) in combinations(distinct.values(), 2):
        same = _same_site(a, b)
        if same is None and a.format != b.format:
            job.warnings.append(f"Nothing shows that {one} and {other} are of one site; they were joined as if so.")
        elif same is False:
            sites = f"{one} ({a.site.describe() or a.code}) and {other} ({b.site.describe() or b.code})"
            if job.weather or {*a.data, *a.extra} & {*b.data, *b.extra}:
                raise StationError(f"{sites} are of different sites; read each station on its own.")
            job.warnings.append(f"{sites} may be of different sites.")


def _same_site(a: Draft, b: Draft) -> bool | None:
    apart = place.degrees_apart(a.site, b.site)
    if a.code and b.code and a.format == b.format and not place.same_code(a.code, b.code):
        return apart is not None and apart < _SAME_SPOT
    if apart is not None:
        return apart < _SAME_TOWN
    return True if a.code and place.same_code(a.code, b.code) else None


def _check_overlap(
    before: np.ndarray, values: np.ndarray, lead: str, kind: str, times: pd.DatetimeIndex, job: Job
) -> None:
    """Allow for rounding, and warn of a few corrections; but files that mostly disagree are not one record."""
    both = pd.notna(before) & pd.notna(values)
    numeric = before.dtype.kind == values.dtype.kind == "f"
    differ = both & (~np.isclose(before, values, rtol=0.001, atol=0.001) if numeric else before != values)
    if not differ.any():
        return
    text = f"{lead} at {differ.sum():,} of {count(both.sum(), 'shared time')}, from {times[differ][0]:%Y-%m-%d %H:%M}"
    if differ.sum() > max(1, both.sum() / 2):
        raise StationError(f"{text}, so they are not one record; {_APART[kind]}.")
    job.warnings.append(f"{text}; the earlier {kind}'s values were kept.")
