"""The wind as observers write it: directions with their compass points, calms as words, and converted speeds."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.core.sky import KNOT
from stabviz.stations.reading.columns import codes, metar
from stabviz.stations.reading.job import Job, count, quote
from stabviz.stations.reading.tables.cells import BLANKS

CALM = "calm"

_CALM_WORD = r"(?:calm[aeo]?|clm|(?:wind|vind)?still[ae]?|no wind|cisza|tyyn(?:i|tä)|штиль|безветрие|静[穏风]|靜風)"
_CALM = re.compile(rf"[\W0º]*{_CALM_WORD}(?:\W+(?:winds?|{_CALM_WORD}))?[\W0º]*")
_VARIABLE = re.compile(r"\W*(?:vrb|vrbl|var|(?:light and )?variable)(?: wind)?(?: direction)?\W*")
_DEGREE = r"(?:[^\x00-\x7f]{1,2}|\?|deg(?:rees?)?\.?)"  # in the wrong code page, the sign is one or two other letters
_NUMBER = r"(?P<number>\d{1,3}(?:[.,]\d+)?)"
_POINT = r"(?:[nsewo]{1,3}|(?:north|south|east|west|[- ]){1,5})"
_WITH_POINT = (
    re.compile(rf"{_NUMBER} ?(?P<sign>{_DEGREE})?[ ,/-]*[(\[]? *{_POINT}? *[)\]]?"),  # 260º (W )
    re.compile(rf"{_POINT}[ ,/-]*[(\[]? *{_NUMBER} ?(?P<sign>{_DEGREE})? *[)\]]?"),  # W (260°)
)
_SPELT_OUT = re.compile(r"north|south|east|west")


def is_calm(text: str) -> bool:
    """Tell whether a cell says that there was no wind."""
    return bool(_CALM.fullmatch(text[:40].lower()))


def plain_direction(text: str) -> str:
    """Reduce a direction to a number, a compass point, "calm" or "vrb". Any other text is left as it is."""
    words = text[:40].lower()
    if is_calm(words) or words == "c":
        return CALM
    if _VARIABLE.fullmatch(words):
        return "vrb"
    for pattern in _WITH_POINT:
        if match := pattern.fullmatch(words):
            return match["number"]
    point = re.sub(r"[-. ]", "", _SPELT_OUT.sub(lambda word: word[0][0], words))
    return point if point in codes.COMPASS else text


def has_degrees_and_point(text: str) -> bool:
    """Tell whether a cell is a direction whatever its header, as "260º (W )" is."""
    words = text[:40].lower()
    in_degrees = any((match := pattern.fullmatch(words)) and match["sign"] for pattern in _WITH_POINT)
    return in_degrees and bool(re.search(r"\( *[nsew]{1,3} *\)|^[nsew]{1,3}\b", words))


def with_calms(speed: Floats, directions: pd.Series, job: Job) -> Floats:
    """Give 0 to the rows that have no speed because the named column of `directions` says that they were calm."""
    if directions.dtype.kind != "O":
        return speed
    said = codes.each(directions.where(np.isnan(speed)), plain_direction, "")
    calm = said == CALM
    known = (CALM, "vrb", *codes.COMPASS, *BLANKS)
    unknown = [word for word in np.unique(said) if word.strip(".").isalpha() and word.lower() not in known]
    if unknown:
        job.warnings.append(
            f"Rows with no speed say {quote(unknown[0])} in {quote(directions.name)}. If that means calm, write calm "
            "or a speed of 0; without those rows there are too few stable hours."
        )
    if calm.any():
        rows = count(calm.sum(), "row")
        job.notes.append(f"Column {quote(directions.name)} says calm in {rows} with no speed, which was read as 0.")
    return np.where(calm, 0.0, speed)


def in_whole_metres(speed: Floats, scale: float, job: Job, *, from_reports: bool) -> Floats:
    """Undo the rounding of whole m/s that were printed in a unit of `scale` m/s: 5.83 kt is 3 m/s, not 2.9992.

    It matters because Pasquill's rows begin at whole m/s. Unless the speeds are `from_reports`, in which whole knots
    and whole m/s may alternate, nearly all of those with decimals must fit.
    """
    if scale == 1:
        return speed
    finite = np.where(np.isfinite(speed), speed, np.nan)
    whole = np.rint(finite)
    error = np.abs(finite - whole)
    written = finite / scale
    has_decimals = np.abs(written - np.rint(written)) > 1e-6
    # Two decimals are printed, and the Iowa archive's mile an hour is 0.07% out.
    fits = has_decimals & (error <= 0.005 + 0.0007 * speed)
    if not from_reports and fits.sum() < 0.9 * has_decimals.sum():
        fits[:] = False
    if (error[fits] > 1e-9).any():
        job.notes.append("Speeds that differ from a whole m/s only by their rounding were taken as that whole m/s.")
    return np.where(fits | (error < 1e-9), whole, speed)


def as_reported(speed: Floats, reports: pd.Series) -> Floats:
    """Take each speed from its report's text, where that is metric and the column differs only by its rounding."""
    reported = np.array([metar.metric_wind(text) if isinstance(text, str) else np.nan for text in reports.tolist()])
    return np.where(np.abs(reported - speed) < KNOT, reported, speed)
