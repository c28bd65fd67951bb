"""The METAR code (WMO's FM 15): the sky and the wind that a report, or a few of its groups, says were observed.

A report runs: station, day and time, wind, visibility, weather, sky, temperature, pressure, and then a forecast and
remarks. Those last two use the same groups as the sky, so only what comes before the temperature is read.
"""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from stabviz.core.sky import FOOT
from stabviz.stations.reading.columns import codes

REBUILT = "IEM_DS3505"
"""The remark on reports that the Iowa archive rebuilt from NOAA's ISD, most of which lost their sky on the way."""

_MOST_CHARACTERS = 500
_STAMP = re.compile(r"\b\d{6}Z\b")
_FORECAST_ONLY = re.compile(r"\bTAF\b")
_END_OF_OBSERVATION = re.compile(
    r"""(?<![^\s,;])(?:
        (?:M?\d\d|//)/(?:M?\d\d|//)?       # temperature and dew point
        | [QA](?:\d{4}|////)               # pressure
        | NOSIG | TEMPO | BECMG | INTER | TREND | PROB\d\d | FM\d{4,6}
        | \d{4}/\d{4}                      # the period of an aerodrome forecast
    )(?![^\s,;:=])
    | \bRMK | \bREMARK | =""",
    re.VERBOSE,
)
_WORDS = "|".join(codes.METAR_COVER).upper()
_SKY_GROUP = re.compile(
    rf"""(?<![A-Z])(?P<word>{_WORDS}|X(?=:))
    (?::(?P<code>\d\d)S?)?                 # NOAA adds the oktas, as in BKN:07, and an S if it doubts them
    (?:(?P<gap>\ +AT\ +|\ *)(?P<base>\d+(?:[.,]\d+)?)S?(?:\ ?(?P<unit>FT|FEET|M|METRES|METERS)(?![\w/]))?)?
    (?:CB|TCU|ACC)?(?!\d)(?:(?<=\d)|(?![A-Z]))""",
    re.VERBOSE,
)
_SPELT_OUT = {"CLEAR": "CLR", "SCATTERED": "SCT", "BROKEN": "BKN", "OVERCAST": "OVC", "CLOUDS": "", "SKY": ""}
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")
_WIND_GROUP = re.compile(r"\b(?:\d{3}|VRB|///)(?P<speed>\d{2,3})(?:G\d{2,3})?(?P<unit>KT|MPS|KMH)\b")
_METRIC_WIND = {"MPS": 1.0, "KMH": 3.6}
"""How many of each unit make 1 m/s."""
_OBSCURED = ("VV", "OVX")
_NO_LOW_CLOUD = ("CAVOK", "NSC", "NCD")


class Sky(NamedTuple):
    """What all the layers of one report come to."""

    cover: float = np.nan
    """That of the fullest layer, from 0 to 1."""
    base: float = np.nan
    """The height [m] of the lowest layer that covers over half the sky."""
    obscured: bool = False
    """Whether fog, snow or the like hides the sky."""
    hides_high_cloud: bool = False
    unknown_unit: bool = False
    """Whether a base was left out because nothing tells its unit."""


def is_report(text: str) -> bool:
    """Tell whether a text is a whole report, and not a forecast or a few groups."""
    text = text[:_MOST_CHARACTERS].upper()
    return bool(_WIND_GROUP.search(_observed(text)) or (_STAMP.search(text) and _SKY_GROUP.search(_observed(text))))


def is_only_sky(text: str) -> bool:
    """Tell whether a text holds groups for the sky, such as "FEW010 BKN025CB" or "OVC", and no other observation."""
    rest, groups = _SKY_GROUP.subn("", _observed(text[:_MOST_CHARACTERS].upper()))
    return groups > 0 and not rest.strip(" ,;/.")


def abbreviated(text: str) -> str:
    """Turn "Few, Overcast" into the code's own words. A text that says more, as "Scattered showers" does, is kept."""
    short = re.sub("[A-Z]+", lambda word: _SPELT_OUT.get(word[0], word[0]), text[:_MOST_CHARACTERS].upper())
    return short if is_only_sky(short) else text


def has_base(text: str) -> bool:
    """Tell whether a text gives a layer with its base, as "OVC004" does."""
    return any(group["base"] for group in _SKY_GROUP.finditer(_observed(text[:_MOST_CHARACTERS].upper())))


def sky(text: str, metres: float | None = None) -> Sky:
    """Read the observed sky. The bases are in hundreds of feet, unless a provider has its own unit of `metres`."""
    found = Sky()
    for group in _SKY_GROUP.finditer(_observed(text[:_MOST_CHARACTERS].upper())):
        word = group["word"]
        layer = Sky(codes.METAR_COVER.get(word.lower(), np.nan), obscured=word in _OBSCURED)
        if group["code"] and int(group["code"]) < codes.COVERAGE_CODES:
            layer = coded(int(group["code"]))
        base = _base(group, metres)
        if base is not None and layer.cover > 0.5:
            layer = layer._replace(base=base)
        found = Sky(
            cover=np.fmax(found.cover, layer.cover),
            base=np.fmin(found.base, layer.base),
            obscured=found.obscured or layer.obscured or word in _OBSCURED,
            hides_high_cloud=found.hides_high_cloud or word in _NO_LOW_CLOUD,
            unknown_unit=found.unknown_unit or base is None,
        )
    return found


def coded(code: int) -> Sky:
    """Read a layer that is given as a number: oktas, or one of NOAA's further codes."""
    if code in codes.OBSCURED:
        return Sky(1.0, obscured=True)
    return Sky(codes.COVERAGE[code]) if 0 <= code < codes.COVERAGE_CODES else Sky()


def metric_wind(text: str) -> float:
    """Give the observed speed [m/s] of a report that is in m/s or km/h; NaN for one in knots."""
    if "MPS" not in text and "KMH" not in text:
        return np.nan
    group = _WIND_GROUP.search(_observed(text[:_MOST_CHARACTERS]))
    if group is None or group["unit"] not in _METRIC_WIND:
        return np.nan
    return int(group["speed"]) / _METRIC_WIND[group["unit"]]


def _observed(text: str) -> str:
    """Cut a text in capitals down to its observation. What precedes the time may be an archive's own heading."""
    stamp = _STAMP.search(text)
    start = stamp.end() if stamp else 0
    if _FORECAST_ONLY.search(text, 0, max(start, 4)):
        return ""
    end = _END_OF_OBSERVATION.search(text, start)
    return text[start : end.start() if end else None]


def _base(group: re.Match[str], metres: float | None) -> float | None:
    """Give a layer's base [m]: NaN if it has none, and None if its unit is unknown."""
    if not group["base"]:
        return np.nan
    number = float(group["base"].replace(",", "."))
    if group["unit"]:
        if _THOUSANDS.fullmatch(group["base"]):  # no base is measured to the thousandth of a foot
            number *= 1000
        return number * FOOT if group["unit"] in ("FT", "FEET") else number
    if metres is not None:
        return number * metres
    in_the_code = r"0\d\d" if group["gap"] else r"\d{3}"  # "OVC 400" may be in feet
    if re.fullmatch(in_the_code, group["base"]) and not group["code"]:
        return number * 100 * FOOT
    return None
