"""Take out of a table what its own flags condemn: invalid values, and summaries that are not observations."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from stabviz.stations.reading.columns import codes, names
from stabviz.stations.reading.job import Job, count, quote
from stabviz.stations.reading.tables.cells import Table

_FLAG = r"quality|validity|status|flags?|qc|qa|(?:is)?valid"
_BESIDE = r"is|of|code|name|data|control"
_INVALID = r"(?i:invalid\w*|not[ _]?valid|bad|erroneous|error|wrong|fail(?:ed)?|rejected|missing|calibration)"


def without_summaries(table: Table, job: Job) -> Table:
    """Leave out the rows in which NOAA sums up a day or a month."""
    if (kind := table.position("reporttype", "reporttpye")) is None:  # older LCD files misspell it
        return table
    summary = _marked(table.frame[kind], f"(?i:{'|'.join(codes.SUMMARIES)})")
    codes.note_summaries(summary, job)
    return table.where(~summary)


def without_invalid(table: Table, invalid: str, job: Job) -> Table:
    """Blank the values whose flag says in words that they are invalid, or matches the provider's `invalid`."""
    subjects = {at: subject(header) for at, header in enumerate(table.headers) if not table.roles[at]}
    flags = {at: judged for at, judged in subjects.items() if judged is not None}
    frame, blanked = table.frame.copy(deep=False), {}
    for at, judged in flags.items():
        pattern = f"{_INVALID}|{invalid}" if invalid else _INVALID
        if re.search("(?<!in)valid", table.headers[at].lower()):
            pattern += r"|(?i:false|no?)|0|-\d+"
        bad = _marked(frame[at], pattern)
        for position in _governed(table, at, judged, list(flags)) if bad.any() else ():
            if number := (bad & frame[position].notna().to_numpy()).sum():
                blanked[position] = number
                frame[position] = frame[position].mask(bad)
    if blanked:
        first = quote(table.headers[next(iter(blanked))]) + (" and others" if len(blanked) > 1 else "")
        job.notes.append(f"Set {count(sum(blanked.values()), 'value')} flagged as invalid to missing, in {first}.")
    return replace(table, frame=frame)


def subject(header: str) -> str | None:
    """Give what a flag's header says that it judges ("windspeed", or "" if it does not say); None if it is no flag."""
    words = names.words(header)
    if not any(re.fullmatch(_FLAG, word) for word in words):
        return None
    return "".join(word for word in words if not re.fullmatch(f"{_FLAG}|{_BESIDE}", word))


def _governed(table: Table, flag: int, judged: str, flags: list[int]) -> list[int]:
    """Find the column that a flag names, or else the one before it; a table's only flag judges the whole row."""
    values = [at for at, role in enumerate(table.roles) if role in ("", "value") and at not in flags]
    before = [at for at in reversed(values) if at < flag]
    if judged:
        keys = {at: names.bare(table.headers[at]) for at in before + values}
        named = [at for at in keys if keys[at] == judged] or [at for at in keys if keys[at].startswith(judged)]
        return named[:1] or (before[:1] if table.headers[flag].lower().startswith("quality of") else [])
    return table.with_role("value") or (values if len(flags) == 1 else before[:1])


def _marked(column: pd.Series, pattern: str) -> np.ndarray:
    return codes.each(column, lambda text: bool(re.fullmatch(pattern, text.removesuffix(".0"))), False)
