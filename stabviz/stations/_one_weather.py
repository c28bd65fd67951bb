"""One weather to one letter, with no record to read."""

from __future__ import annotations

import warnings
from datetime import datetime, tzinfo
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values
from stabviz.errors import NeedsAnswer, StationError
from stabviz.schemes import SCHEMES, Options, Scheme
from stabviz.schemes._direct import DIRECT
from stabviz.stations import _weather_keywords as keywords
from stabviz.stations._given_weather import GivenWeather
from stabviz.stations.classify import check_choices, options_for

Number: TypeAlias = ArrayLike | None
"""One value, or an array or a Series of them. None is "not given"."""
_SUN = ("time", "timezone", "latitude", "longitude", "solar_altitude", "night")
_SITE = {"height": "height", "roughness": "roughness", "lower": "levels", "upper": "levels"}
"""The keyword that gives each of a scheme's `needs_heights`."""


def stability_class(
    scheme: str | None = None,
    *unnamed: Any,
    wind_speed: Number = None,
    sky: ArrayLike | None = None,
    cloud: Number = None,
    ceiling: Number = None,
    solar_altitude: Number = None,
    night: ArrayLike | None = None,
    time: str | datetime | None = None,
    timezone: str | float | tzinfo | None = None,
    latitude: Number = None,
    longitude: Number = None,
    insolation: Number = None,
    irradiance: Number = None,
    sigma_theta: Number = None,
    delta_t: Number = None,
    richardson: Number = None,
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

    No input is dropped silently. If a scheme would read all of them but lacks something, that is asked for. If no
    scheme reads them all, a warning names those that went unused; beside `sky` or `richardson` they are refused.

    Parameters
    ----------
    scheme
        A key of `stabviz.schemes.SCHEMES`. By default it is the one that reads most of what you give; of equals, the
        first in that list.
    *unnamed
        Refused with an example, since every value needs its keyword.
    wind_speed
        At 10 m [m/s].
    sky
        Pasquill's words: "strong sun", "moderate sun", "slight sun", "overcast", "cloudy night" (half the sky or more)
        or "clear night". With the wind alone, they give his cell as printed, which may be split, as "A–B" is.
    cloud, ceiling
        The fraction of the sky covered, 0 to 1, and the cloud's base [m], unlimited if not given.
    solar_altitude, night
        In place of a time and a position: the sun's degrees above the horizon, and True or False. With the altitude
        alone, it is night while the sun is down. With a time, `night` may be "margin" or "horizon", as for `classify`.
    time, timezone, latitude, longitude
        A time; its zone if it carries none, as a name or in hours ahead of UTC; and degrees north and east.
    insolation, irradiance
        Two names for the sunshine on the ground [W/m²].
    sigma_theta, delta_t, richardson
        The spread of the wind's direction [°], a mast's upper less its lower temperature [K], and the gradient
        Richardson number.
    heat_flux, friction_velocity, obukhov_length
        H [W/m², upward], u* [m/s] and L [m].
    height, roughness, levels
        The instrument's height, z₀, and the mast's lower and upper heights [m]. A vane is at EPA's standard site,
        10 m up over a z₀ of 0.15 m, unless you give its own.
    rules, urban
        As for `stabviz.classify`: "published" or "epa", and whether G is merged into F. Nothing is smoothed.
    **measured
        Any other of `stabviz.stations.COLUMNS` in SI units, such as `wind_speed_upper`, `sigma_w` or `opaque_cloud`.

    Returns
    -------
    The letter that `stabviz.classify` would give, or None if a value that the scheme needs is NaN. Arrays and Series
    give a letter or None for each of their values.

    Raises
    ------
    StationError
        If a value is impossible, if two inputs say the same thing, if one is lacking, or if the scheme has no class for
        this weather.

    Examples
    --------
    >>> import stabviz as sv
    >>> sv.stability_class(wind_speed=2.5, sky="strong sun")
    'A–B'
    >>> sv.stability_class(wind_speed=3, cloud=0.2, solar_altitude=65)
    'B'
    >>> sv.stability_class(wind_speed=3, cloud=0.5, time="2026-12-20T14:00+05:30", latitude=28.6, longitude=77.2)
    'C'
    >>> sv.stability_class(delta_t=1.0, levels=(10, 60))
    'F'
    """
    keywords.check_call(scheme, unnamed, measured, urban)
    check_choices("turner" if scheme is None else scheme, rules)
    if insolation is not None and irradiance is not None:
        raise StationError("The insolation and the irradiance are the same thing. Give one of them.")
    if timezone is not None and time is None:
        raise StationError("A timezone needs a time. Give time='2026-12-20 14:00', or leave it out.")
    weather: dict[str, Any] = {
        "wind_speed": wind_speed,
        "sky": sky,
        "cloud": cloud,
        "ceiling": ceiling,
        "solar_altitude": solar_altitude,
        "night": night,
        "time": time,
        "latitude": latitude,
        "longitude": longitude,
        "insolation": insolation,
        "irradiance": irradiance,
        "sigma_theta": sigma_theta,
        "delta_t": delta_t,
        "richardson": richardson,
        "heat_flux": heat_flux,
        "friction_velocity": friction_velocity,
        "obukhov_length": obukhov_length,
        **measured,
    }
    settings: dict[str, Any] = {"height": height, "roughness": roughness, "levels": levels}
    named = weather | settings | {"timezone": timezone, "rules": None if rules == "published" else rules}
    given = [name for name, value in named.items() if value is not None]
    if isinstance(night, str) and time is not None:
        settings["night"] = weather.pop("night")
    weather = {name: value for name, value in weather.items() if value is not None}

    question = _Question(scheme, options_for(rules, **settings), timezone, given)
    numbers = labelled(question.class_numbers)(**weather)
    for caution in dict.fromkeys(question.cautions):
        warnings.warn(caution, stacklevel=2)
    if urban:
        numbers = np.minimum(numbers, classes.number("F"))
    return classes.letter(numbers)


class _Question:
    """One call's choice of a scheme. `given` lists its keywords, and `cautions` gathers what to warn of."""

    def __init__(self, key: str | None, options: Options, timezone: Any, given: list[str]) -> None:
        self.key = key
        self.options = options
        self.timezone = timezone
        self.given = given
        self.cautions: list[str] = []

    def class_numbers(self, **weather: Any) -> Floats:
        """Classify the weather's plain values."""
        values = keywords.as_numbers(weather, self.timezone)
        if "time" in values and "longitude" in values:
            misfit = keywords.zone_against_longitude(weather["time"], self.timezone, values["longitude"])
            self.cautions += [misfit] if misfit else []
        questions = []
        for scheme in self._candidates(GivenWeather(values, self.options)):
            inputs = GivenWeather(values, self.options, scheme)
            try:
                number = scheme.apply(inputs)
            except NeedsAnswer as question:
                questions.append(question)
                continue
            self._account_for_inputs(inputs)
            self._explain_blanks(inputs, number)
            return number
        raise questions[0]

    def _candidates(self, inputs: GivenWeather) -> list[Scheme]:
        """List the scheme that was asked for, or those that read the most of the measurements."""
        asked = None if self.key is None else SCHEMES[self.key]
        for name, direct in DIRECT.items():
            if inputs.has(name) and (asked is None or asked.key == direct.key):
                asked = direct
        if asked is not None:
            if asked.lacking(inputs):
                raise StationError(_also_needs(asked, inputs))
            return [asked]

        allowed = [scheme for scheme in SCHEMES.values() if not scheme.lacking(inputs)]
        if not allowed:
            raise StationError(
                f"No scheme works from {', '.join(self.given) or 'nothing'}. Give wind_speed with sky; or wind_speed "
                "and cloud with solar_altitude, with night=True, or with time, latitude and longitude; or sigma_theta; "
                "or richardson; or delta_t with levels; or obukhov_length with roughness."
            )
        counts = [sum(map(inputs.has, scheme.columns())) for scheme in allowed]
        return [scheme for scheme, count in zip(allowed, counts, strict=True) if count == max(counts)]

    def _account_for_inputs(self, inputs: GivenWeather) -> None:
        """Refuse, ask or warn, if the scheme has left any keyword unread."""
        if "rules" in self.given and np.size(inputs.values.get("time", 0)) > 1:
            self.cautions.append(
                "EPA's rules also smooth the classes from hour to hour. Only stabviz.classify does so."
            )
        unused = [name for name in self.given if name not in inputs.read]
        if not unused:
            return
        if self.key is None:
            for scheme in SCHEMES.values():
                if scheme.lacking(inputs) and _keywords_of(scheme).issuperset(self.given):
                    needs = _also_needs(scheme, inputs)
                    raise StationError(f"{needs} Give that, or leave out {', '.join(unused)}.")

        used = [name for name in self.given if name in inputs.read]
        said = f"{inputs.label} reads {', '.join(used)}, and not {', '.join(unused)}."
        if any(map(inputs.has, DIRECT)):
            raise StationError(f"{said} Leave out what it does not read, or choose other inputs.")
        if "opaque_cloud" in unused and "cloud" in used:
            said += " With rules='epa' it reads the opaque cloud instead."
        others = [repr(scheme.key) for scheme in SCHEMES.values() if _would_read(scheme, inputs).intersection(unused)]
        self.cautions.append(f"{said} See also scheme={' or '.join(others)}." if others else said)

    def _explain_blanks(self, inputs: GivenWeather, number: Floats) -> None:
        """Say why weather with no missing value has no class: by a refusal, or among many by a warning."""
        blank = np.isnan(number)
        for name in inputs.read.intersection(inputs.values):
            blank = blank & ~np.isnan(inputs.values[name])
        if not blank.any():
            return
        reasons = [why for why, applies in inputs.reasons if np.any(blank & applies)]
        reason = reasons[0] if reasons else "a value is outside its range"
        if "downward heat flux" in reason:
            reason += ". His night formula does, if you give both wind_speed and cloud"
        if inputs.shape == ():
            raise StationError(f"{inputs.label} gives this weather no class: {reason}.")
        self.cautions.append(f"{inputs.label} gives no class for {blank.sum():,} of these: {reason}.")


def _keywords_of(scheme: Scheme) -> set[str]:
    """List the keywords that a scheme can read."""
    names = {"rules", *scheme.columns(), *(_SITE[name] for name in scheme.needs_heights)}
    if "irradiance" in names:
        names.add("insolation")
    if scheme.key == "smith":  # it needs the Coriolis parameter, and not the sun
        names.add("latitude")
    elif scheme.needs_position:
        names.update(_SUN)
    return names


def _would_read(scheme: Scheme, inputs: GivenWeather) -> set[str]:
    """Try another scheme on the same weather, and list what it reads, or could if its question were answered."""
    if scheme.label == inputs.label or scheme.lacking(inputs):
        return set()
    trial = GivenWeather(inputs.values, inputs.options, scheme)
    try:
        scheme.apply(trial)
    except NeedsAnswer:
        return _keywords_of(scheme)
    except StationError:
        return set()
    return trial.read


def _also_needs(scheme: Scheme, inputs: GivenWeather) -> str:
    wanted = " and ".join(f"{need.words} ({', '.join(need.columns[0])})" for need in scheme.lacking(inputs))
    return f"{scheme.label} also needs {wanted}."
