"""The keywords of `stability_class`: their names, their ranges, and how each becomes a number."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from stabviz.core import pasquill, solar
from stabviz.core._labels import UtcTimes
from stabviz.core._offsets import NAMED_OFFSET, with_plain_offsets
from stabviz.core.arrays import Floats, floats
from stabviz.errors import StationError
from stabviz.schemes import SCHEMES
from stabviz.stations.reading.columns.units import COLUMNS
from stabviz.stations.reading.times import zones

_RANGES = {name: (column.low, column.high) for name, column in COLUMNS.items()}
_RANGES |= {"latitude": (-90, 90), "longitude": (-180, 360), "solar_altitude": (-90, 90)}
_RANGES["insolation"] = _RANGES["irradiance"]
_CLOUD_HINT = "It is a fraction of the sky: 50% or 4 oktas is 0.5."
_HINTS = {"cloud": _CLOUD_HINT, "opaque_cloud": _CLOUD_HINT, "latitude": "", "longitude": ""}
_HINTS |= dict.fromkeys(("temperature", "temperature_lower", "temperature_upper"), "It is in kelvin.")
_SKIES = ", ".join(map(repr, pasquill.SKIES))
_HIGHEST_SUN_AT_NIGHT = 15.0
"""Turner's night lasts until an hour after sunrise, and the sun climbs at most so many degrees in an hour."""

_OTHER_NAMES = {
    "wind_speed": "wind speed u u10 ws wind_velocity",
    "cloud": "clouds cloud_cover cloudiness cloud_fraction total_cloud",
    "ceiling": "cloud_base cloud_height ceiling_height",
    "solar_altitude": "solar_elevation sun_altitude sun_elevation sun_angle",
    "insolation": "solar_radiation ghi",
    "night": "is_night nighttime",
    "time": "datetime timestamp",
    "timezone": "tz zone utc_offset",
    "latitude": "lat",
    "longitude": "lon long lng",
    "sigma_theta": "sigma_a",
    "sigma_phi": "sigma_e",
    "richardson": "ri richardson_number gradient_richardson",
    "friction_velocity": "u_star",
    "obukhov_length": "obukhov monin_obukhov_length",
    "roughness": "z0 roughness_length",
    "scheme": "method",
    "sky": "sky_condition",
    "levels": "heights",
    "rules": "rule",
}
"""What people also call a keyword. A name that could mean two things, such as "altitude", is not here."""


def check_call(scheme: Any, unnamed: Sequence[Any], measured: Mapping[str, Any], urban: Any) -> None:
    """Refuse values with no keyword, and keywords that do not exist."""
    if unnamed or not isinstance(scheme, str | None) or scheme in pasquill.SKIES:
        raise TypeError('Give each value its keyword, as in stability_class(wind_speed=2.5, sky="strong sun").')
    if not isinstance(urban, bool | np.bool_ | int):
        raise StationError(f"Give urban as True or False, not {urban!r}.")
    known = {*COLUMNS, *(name for each in SCHEMES.values() for name in each.columns())}
    for name in measured:
        if name not in known:
            meant = _meant(name, known)
            hint = f" Is it {meant!r}?" if meant else ""
            raise TypeError(f"stability_class() has no keyword {name!r}.{hint}")


def _meant(name: str, known: set[str]) -> str | None:
    """Find the keyword that a name surely stands for."""
    by_spelling = {_letters(keyword): keyword for keyword in (*known, *_OTHER_NAMES)}
    for keyword, others in _OTHER_NAMES.items():
        by_spelling |= dict.fromkeys(map(_letters, others.split()), keyword)
    typed = _letters(name)
    if typed in by_spelling:
        return by_spelling[typed]
    # One slip in a long word is a misspelling. In a short one it is another symbol: sigma_y is not sigma_w.
    alike = [spelling for spelling in by_spelling if len(spelling) >= 7 and spelling[:2] == typed[:2]]
    close = get_close_matches(typed, alike, 1, 0.87)
    if close and abs(len(close[0]) - len(typed)) <= 1:
        return by_spelling[close[0]]
    return None


def _letters(name: str) -> str:
    return name.lower().replace("_", "")


def as_numbers(weather: Mapping[str, Any], timezone: Any) -> dict[str, Floats]:
    """Turn each value into numbers, and refuse what is impossible. Insolation becomes the irradiance."""
    values = {}
    for name, value in weather.items():
        if name == "time":
            values[name] = _days(value, timezone)
        elif name == "sky":
            values[name] = _sky_numbers(value)
        elif name == "night":
            values[name] = _night(value)
        elif name == "insolation":
            values["irradiance"] = _in_range(name, value)
        else:
            values[name] = _in_range(name, value)
    try:
        np.broadcast_shapes(*(each.shape for each in values.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {each.shape}" for name, each in values.items() if each.ndim)
        raise StationError(f"The inputs' shapes do not match: {shapes}.") from None
    _check_sun(values)
    return values


def _check_sun(values: Mapping[str, Floats]) -> None:
    for name in ("solar_altitude", "night"):
        if name in values and "time" in values:
            raise StationError(f"Both {name} and time tell where the sun is. Give one of them.")
    if "solar_altitude" in values and "night" in values:
        altitude = values["solar_altitude"]
        if ((values["night"] == 1) & (altitude > _HIGHEST_SUN_AT_NIGHT)).any():
            raise StationError(f"It cannot be night with a solar_altitude above {_HIGHEST_SUN_AT_NIGHT:g}°.")
        if ((values["night"] == 0) & (altitude < 0)).any():
            raise StationError("With a solar_altitude below zero it is night, so night cannot be False.")


def _in_range(name: str, value: Any) -> Floats:
    try:
        numbers = floats(value)
    except (TypeError, ValueError):
        in_words = f" For words, give sky= one of {_SKIES}." if name in ("cloud", "insolation", "irradiance") else ""
        raise StationError(f"The {name} must be a number, not {value!r}.{in_words}") from None
    low, high = _RANGES.get(name, (-np.inf, np.inf))
    wrong = (numbers < low) | (numbers > high)
    if wrong.any():
        hint = _HINTS.get(name, "Units are SI, and angles are degrees.")
        raise StationError(f"The {name} must be from {low:g} to {high:g}, not {numbers[wrong][0]:g}. {hint}".strip())
    return numbers


def _night(value: Any) -> Floats:
    said = f"Give night as True or False, not {value!r}."
    try:
        numbers = floats(value)
    except (TypeError, ValueError):
        raise StationError(said) from None
    if not (np.isin(numbers, (0, 1)) | np.isnan(numbers)).all():
        raise StationError(said)
    return numbers


def _sky_numbers(sky: Any) -> Floats:
    """Give each sky's place in `pasquill.SKIES`."""
    skies = np.asarray(sky, dtype=object)
    return floats([_sky_number(each) for each in skies.flat]).reshape(skies.shape)


def _sky_number(sky: Any) -> float:
    if pd.isna(sky):
        return np.nan
    words = " ".join(str(sky).lower().replace("_", " ").replace("-", " ").split())
    words = words.replace("insolation", "sun").replace("sunshine", "sun")
    for spelling in (words, f"{words} sun"):
        if spelling in pasquill.SKIES:
            return pasquill.SKIES.index(spelling)
    raise StationError(f"The sky is one of {_SKIES}, not {sky!r}.")


def _days(time: Any, timezone: Any) -> Floats:
    said = f"The time needs a date, year first, an hour and a zone, such as '2026-12-20T14:00+05:30', not {time!r}."
    if isinstance(time, str) and not (time[:4].isdigit() and len(time.strip()) > len("2026-12-20")):
        raise StationError(said)  # pandas would supply today's date or midnight, or guess the day's place
    if isinstance(time, Real) or type(time) is dt.date:
        raise StationError(said)
    time = _with_zones(time, timezone, said)
    try:
        return floats(solar.day_number(time))
    except (TypeError, ValueError):
        raise StationError(f"{said} The zone may also be given as timezone='Asia/Kolkata'.") from None


def zone_against_longitude(time: Any, timezone: Any, longitude: Floats) -> str:
    """Say so if one time's zone does not fit one longitude, as when 75° W is typed as 75; or else give ""."""
    if isinstance(time, UtcTimes) or np.size(time) == 0 or longitude.size != 1 or np.isnan(longitude).all():
        return ""
    first = np.ravel(np.asarray(time, dtype=object))[:1]
    stamp = pd.Timestamp(_with_zones(first, timezone, "")[0])
    return "" if stamp is pd.NaT else zones.misfit(stamp.utcoffset() / dt.timedelta(hours=1), longitude.item())


def _with_zones(time: Any, timezone: Any, unreadable: str) -> Any:
    time = with_plain_offsets(time)
    return time if timezone is None else _in_zone(time, _zone(timezone), unreadable)


def _zone(timezone: Any) -> Any:
    try:
        if isinstance(timezone, Real):
            return dt.timezone(dt.timedelta(hours=float(timezone)))
        if isinstance(timezone, str) and NAMED_OFFSET.fullmatch(timezone):
            return zones.named(timezone)
        return pd.Timestamp(0, tz=timezone).tz
    except (KeyError, TypeError, ValueError, OverflowError, OSError):
        raise StationError(
            f"The timezone is a name such as 'Asia/Kolkata', or hours ahead of UTC such as 5.5, not {timezone!r}."
        ) from None


def _in_zone(time: Any, zone: Any, unreadable: str) -> Any:
    """Put clock times in a zone. A time that carries its own must agree with it."""
    if isinstance(time, UtcTimes):
        raise StationError("These times have a zone already (a DataArray's are UTC), so leave out the timezone.")
    placed = []
    for each in np.ravel(time):
        try:
            stamp = pd.Timestamp(str(each) if isinstance(each, str) else each)
        except (TypeError, ValueError):
            raise StationError(unreadable) from None
        if stamp is pd.NaT:
            placed.append(stamp)
        elif stamp.tz is None:
            local = stamp.tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
            if local is pd.NaT:
                raise StationError(f"The clocks change at {stamp} in {zone}. Write the time with its offset from UTC.")
            placed.append(local)
        elif stamp.utcoffset() == stamp.tz_convert(zone).utcoffset():
            placed.append(stamp)
        else:
            raise StationError(f"The time {stamp} carries another zone than the timezone, {zone}. Give one of them.")
    return np.array(placed, dtype=object).reshape(np.shape(time))
