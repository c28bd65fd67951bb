"""The fields of NOAA's Integrated Surface Database, which its raw and CSV files share.

A field is an array of bytes with one row a report, laid out as in the raw file, without its three-letter tag.
"""

from collections.abc import Mapping

import numpy as np

from stabviz.core.arrays import Floats
from stabviz.stations.reading.columns import cloud_layers, codes
from stabviz.stations.reading.columns.cloud_layers import Skies
from stabviz.stations.reading.job import Job, Marks, count

MANDATORY = {"WND": (60, 70), "CIG": (70, 78), "TMP": (87, 93)}
"""Where each field lies in a raw record."""
ADDITIONAL = {"GF1": 5, "MA1": 12} | {f"G{kind}{layer}": 11 for kind in "AD" for layer in range(1, 7)}
"""How many bytes are needed of each tagged field."""

# Summation states: clear, few, scattered, broken, overcast, obscured.
_STATE = np.array([0, 2, 4, 7, 8, 8, *[np.nan] * 94]) / 8
_OBSCURED_STATE = 5
_ERRONEOUS = list(b"37")


def number(field: np.ndarray, start: int, stop: int) -> Floats:
    """Read an integer that may have a sign; NaN where it is all nines or is not a number."""
    sign = field[:, start]
    signed = (sign == ord("+")) | (sign == ord("-"))
    digits = field[:, start:stop] - np.uint8(ord("0"))
    nines = ((digits[:, 1:] == 9).all(axis=1)) & (signed | (digits[:, 0] == 9))
    digits[signed, 0] = 0
    values = digits @ 10.0 ** np.arange(stop - start - 1, -1, -1)
    return np.where(nines | (digits > 9).any(axis=1), np.nan, np.where(sign == ord("-"), -values, values))


def weather(fields: Mapping[str, np.ndarray], job: Job) -> tuple[dict[str, Floats], Marks]:
    """Decode the weather. `fields` has each of `MANDATORY`, and those of `ADDITIONAL` that the file uses."""
    rejected = 0

    def checked(tag: str, start: int, stop: int, quality: int | None = None) -> Floats:
        nonlocal rejected
        if tag not in fields:
            return np.full(len(fields["WND"]), np.nan)
        values = number(fields[tag], start, stop)
        bad = np.isin(fields[tag][:, stop if quality is None else quality], _ERRONEOUS)
        rejected += int((bad & np.isfinite(values)).sum())
        return np.where(bad, np.nan, values)

    def cover(table: Floats, code: Floats) -> Floats:
        return table[np.nan_to_num(code, nan=99).clip(0).astype(int)]

    speed = checked("WND", 5, 9) / 10
    calm = (fields["WND"][:, 4] == ord("C")) & np.isnan(speed) & ~np.isin(fields["WND"][:, 9], _ERRONEOUS)
    total_code = checked("GF1", 0, 2, 4)
    skies = Skies.of_layer(np.full(len(speed), np.nan), obscured=np.isin(total_code, codes.OBSCURED))
    for tag in fields:
        if tag.startswith("GA"):
            code = checked(tag, 0, 2)
            obscured = np.isin(code, codes.OBSCURED)
            skies = skies.plus(Skies.of_layer(cover(codes.COVERAGE, code), checked(tag, 3, 9), obscured))
        elif tag.startswith("GD"):
            oktas = cover(codes.COVERAGE, checked(tag, 1, 3))
            state = checked(tag, 0, 1, 3)
            amount = np.where(np.isnan(oktas), cover(_STATE, state), oktas)
            skies = skies.plus(Skies.of_layer(amount, checked(tag, 4, 10), state == _OBSCURED_STATE))
    skies = skies.plus(Skies.clear_below(fields["CIG"][:, 7] == ord("Y")))
    total = cover(codes.COVERAGE, total_code)
    data, marks = cloud_layers.settle(total, codes.ceiling(checked("CIG", 0, 5)), skies, job)
    data |= {
        "wind_speed": np.where(calm, 0.0, speed),
        "wind_direction": checked("WND", 0, 3),
        "opaque_cloud": cover(codes.COVERAGE, checked("GF1", 2, 4)),
        "temperature": checked("TMP", 0, 5) / 10 + 273.15,
        "pressure": checked("MA1", 6, 11) * 10,
    }
    if rejected:
        job.notes.append(f"Set {count(rejected, 'value')} that NOAA marks as erroneous to missing.")
    return data, marks
