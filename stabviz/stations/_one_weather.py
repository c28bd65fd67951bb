"""One weather to one letter, with no record to read."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from difflib import get_close_matches
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes, solar
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats
from stabviz.errors import NeedsAnswer, StationError
from stabviz.schemes import SCHEMES, Inputs, Options, Scheme
from stabviz.stations.classify import check_choices, options_for
from stabviz.stations.reading.columns.units import COLUMNS

Number: TypeAlias = ArrayLike | None
"""One value, or an array or a Series of them. None is "not given"."""
_RANGES = {name: (column.low, column.high) for name, column in COLUMNS.items()}
_RANGES |= {"latitude": (-90, 90), "longitude": (-180, 360)}
_CLOUD_HINT = "It is a fraction of the sky: 50% or 4 oktas is 0.5."
_HINTS = {"cloud": _CLOUD_HINT, "opaque_cloud": _CLOUD_HINT, "latitude": "", "longitude": ""}
_HINTS |= dict.fromkeys(("temperature", "temperature_lower", "temperature_upper"), "It is in kelvin.")


def stability_class(
    scheme: str | None = None,
    *,
    wind_speed: Number = None,
    cloud: Number = None,
    ceiling: Number = None,
    time: str | datetime | None = None,
    latitude: Number = None,
    longitude: Number = None,
    irradiance: Number = None,
    sigma_theta: Number = None,
    delta_t: Number = None,
    heat_flux: Number = None,
    friction_velocity: Number = None,
    obukhov_length: Number = None,
    height: float | None = None,
    roughness: float | None = None,
    levels: tuple[float, float] | None = None,
    rules: str = "published",
    urban: bool = False,
    **measured: Number,
) -> str | Values:
    """Give the stability class of one weather, as a letter from "A" (very unstable) to "G" (very stable).

    Parameters
    ----------
    scheme
        A key of `stabviz.schemes.SCHEMES`. By default it is the one that reads most of what you give, among those
        that need nothing more; of equals, the first in that list.
    wind_speed, cloud, ceiling
        At 10 m [m/s]; the fraction of the sky covered, 0 to 1; and the cloud's base [m], unlimited if not given.
    time, latitude, longitude
        A time with its zone, and degrees north and east. They place the sun.
    irradiance, sigma_theta, delta_t
        Sunshine [W/m²], the spread of the wind's direction [°], and a mast's upper less its lower temperature [K].
    heat_flux, friction_velocity, obukhov_length
        H [W/m², upward], u* [m/s] and L [m].
    height, roughness, levels
        The instrument's height, z₀, and the mast's lower and upper heights [m].
    rules, urban
        As for `stabviz.classify`: "published" or "epa", and whether G is merged into F.
    **measured
        Any other of `stabviz.stations.COLUMNS` in SI units, such as `wind_speed_upper`, `sigma_w` or `opaque_cloud`.

    Returns
    -------
    The letter that `stabviz.classify` would give, or None if a value that the scheme needs is NaN. Arrays and Series
    give a letter or None for each of their values.

    Raises
    ------
    StationError
        If a value is impossible, if no scheme can be served, or if the scheme has no class for this weather.

    Examples
    --------
    >>> import stabviz as sv
    >>> sv.stability_class(wind_speed=3, cloud=0.5, time="2026-12-20T14:00+05:30", latitude=28.6, longitude=77.2)
    'C'
    >>> sv.stability_class(delta_t=1.0, levels=(10, 60))
    'F'
    """
    weather: dict[str, Any] = {"wind_speed": wind_speed, "cloud": cloud, "ceiling": ceiling, "irradiance": irradiance}
    weather |= {"sigma_theta": sigma_theta, "delta_t": delta_t, "obukhov_length": obukhov_length}
    weather |= {"heat_flux": heat_flux, "friction_velocity": friction_velocity, **measured}
    weather |= {"time": time, "latitude": latitude, "longitude": longitude}
    _check_names(measured)
    check_choices(scheme or "turner", rules)
    options = options_for(rules, height=height, roughness=roughness, levels=levels)
    return _letters(scheme, options, urban, **{name: value for name, value in weather.items() if value is not None})


class _Weather(Inputs):
    """The arguments, as the inputs of one scheme."""

    def __init__(self, values: Mapping[str, Floats], options: Options, label: str = "") -> None:
        self.values, self.options, self.label = values, options, label
        self.working, self.notes, self.reasons = {}, [], []
        self.shape = np.broadcast_shapes(*(each.shape for each in values.values()))
        self.heights, self.site_roughness = {}, None

    def has(self, *names: str) -> bool:
        return all(name in self.values for name in names)

    def column(self, name: str) -> Floats:
        return np.broadcast_to(self.values.get(name, np.nan), self.shape)

    @property
    def latitude(self) -> float:
        self._require("latitude")
        if self.values["latitude"].size != 1:
            raise StationError(f"{self.label} takes one latitude at a time.")
        return self.values["latitude"].item()

    @cached_property
    def sun(self) -> solar.Sun:
        self._require("time", "latitude", "longitude")
        place = self.column("latitude"), self.column("longitude")
        return solar.position_at(self.column("time"), *place, sun=self.options.sun)

    def _require(self, *names: str) -> None:
        if absent := [name for name in names if name not in self.values]:
            flags = " and ".join(f"--{name}" for name in absent)
            raise NeedsAnswer(f"{self.label} needs the {' and the '.join(absent)}.", flags, "coordinates")


@labelled
def _letters(scheme: str | None, options: Options, urban: bool, **weather: Any) -> Values:
    values = {name: _days(value) if name == "time" else _checked(name, value) for name, value in weather.items()}
    inputs, number = _read_by_first_that_can(_candidates(scheme, _Weather(values, options)), values, options)
    if number.shape == () and np.isnan(number) and not any(np.isnan(value) for value in values.values()):
        reason = next((why for why, applies in inputs.reasons if applies), "a value is outside its range")
        raise StationError(f"{inputs.label} gives this weather no class: {reason}.")
    return np.asarray(classes.letter(np.minimum(number, classes.number("F")) if urban else number), dtype=object)


def _candidates(key: str | None, given: _Weather) -> list[Scheme]:
    """List the scheme that was asked for, or all that the measurements allow, the fullest use of them first."""
    if key is not None:
        if absent := SCHEMES[key].lacking(given):
            wanted = " and ".join(f"{need.words} ({', '.join(need.columns[0])})" for need in absent)
            raise StationError(f"{SCHEMES[key].label} also needs {wanted}.")
        return [SCHEMES[key]]
    allowed = [scheme for scheme in SCHEMES.values() if not scheme.lacking(given)]
    if not allowed:
        raise StationError(
            f"No scheme works from {', '.join(given.values) or 'nothing'}. Give wind_speed and cloud with time, "
            "latitude and longitude; or sigma_theta; or delta_t with levels; or obukhov_length with roughness."
        )
    return sorted(allowed, key=lambda scheme: -sum(map(given.has, scheme.columns())))


def _read_by_first_that_can(
    schemes: list[Scheme], values: Mapping[str, Floats], options: Options
) -> tuple[_Weather, Floats]:
    questions = []
    for scheme in schemes:
        inputs = _Weather(values, options, scheme.label)
        try:
            return inputs, scheme.apply(inputs)
        except NeedsAnswer as question:
            questions.append(question)
    raise questions[0]


def _check_names(measured: Mapping[str, Any]) -> None:
    known = {*COLUMNS, *(name for scheme in SCHEMES.values() for name in scheme.columns())}
    for name in measured.keys() - known:
        near = get_close_matches(name, [*known, "time", "latitude", "longitude"], 1, 0.5)
        raise TypeError(f"stability_class() has no keyword {name!r}." + (f" Is it {near[0]!r}?" if near else ""))


def _checked(name: str, value: Any) -> Floats:
    try:
        numbers = floats(value)
    except (TypeError, ValueError):
        raise StationError(f"The {name} must be a number, not {value!r}.") from None
    low, high = _RANGES.get(name, (-np.inf, np.inf))
    if (wrong := (numbers < low) | (numbers > high)).any():
        hint = _HINTS.get(name, "Units are SI, and angles are degrees.")
        raise StationError(f"The {name} must be from {low:g} to {high:g}, not {numbers[wrong][0]:g}. {hint}".strip())
    return numbers


def _days(time: Any) -> Floats:
    said = f"The time needs a date and a zone, such as '2026-12-20T14:00+05:30', not {time!r}."
    if isinstance(time, str) and not time[:4].isdigit():  # pandas would supply today's date, or guess the day's place
        raise StationError(said)
    try:
        return floats(solar.day_number(time))
    except (TypeError, ValueError):
        raise StationError(said) from None
