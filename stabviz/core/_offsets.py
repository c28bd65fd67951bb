"""Zones written as "UTC+5:30", which pandas would read in the POSIX way, as behind UTC."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

NAMED_OFFSET = re.compile(r"(?i)(?:utc|gmt) *([-+]) *(\d\d?)(?::?(\d\d))?$")


def with_plain_offsets(times: Any) -> Any:
    """Write "UTC+5:30" as "+05:30", in one time or in many. Times that are not text stay as they are."""
    if isinstance(times, str):
        return _plain(times)
    dtype = getattr(times, "dtype", None)
    if getattr(dtype, "kind", None) == "M":
        return times  # there is no text in them, and a long record would be slow to look through
    values = np.asarray(times, dtype=object)
    if not any(isinstance(value, str) for value in values.flat):
        return times
    return np.frompyfunc(_plain, 1, 1)(values)


def _plain(time: Any) -> Any:
    if not isinstance(time, str):
        return time
    return NAMED_OFFSET.sub(lambda zone: f"{zone[1]}{zone[2]:0>2}:{zone[3] or '00'}", time.strip())
