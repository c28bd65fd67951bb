"""Smoke from a chimney or a street: its six shapes, and one whole day.

Every amount comes from the plume solver, through the same `Release` as on the Plume page. The particles only draw.
"""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stabviz.core import dispersion, energy, gaussian, lid, particles, sigmas, solar, surface
from stabviz.core.arrays import Floats
from stabviz.core.dispersion import Air
from stabviz.core.rise import Stack
from stabviz.studies.plumes import Release

if TYPE_CHECKING:
    import pandas as pd

CHIMNEY, HOUSE, REACH, TOP = 100.0, 900.0, 1200.0, 350.0
"""The chimney's height, the house's distance, and the scene's length and height [m]."""
SOURCES = {"chimney": CHIMNEY, "street": 0.0}
"""The height [m] of each source. Its smoke is cold, and does not rise."""
EMISSION, HOUSE_LAYER = 10.0, 30.0
"""Either source emits so many g/s. Smoke that stays above this height [m] passes over the house."""
HEIGHTS = np.linspace(2, TOP, 175)
HOURS = np.arange(96) / 4
INVERSIONS = {"below": ((0, 85),), "above": ((120, 220),), "both": ((0, 55), (165, 240))}
"""The layers [m] that can be laid over the scene, named by where they lie against the chimney's top."""
MORNING_SOUNDING = (0, 200, 4000), (0, 4, 23)
"""Heights [m] and θ [K] at dawn: 0.02 K/m through the night's inversion, and 0.005 K/m above it."""

_STEP_SECONDS = 900  # between two of the HOURS
_WARMING = 0.025  # K/m in an inversion
_MORNING_SUN = 350.0  # W/m²
_THIN = 20.0  # m: smoke that has spread less than this by the house is a sheet
_KEYFRAMES, _STEPS_A_FRAME = 20, 6
# σw [m/s] and T [s] in air that the ground does not stir. They are chosen, and no amount depends on them.
_STIRRED, _QUIET = (0.55, 40.0), (0.07, dispersion.QUIET_DIFFUSIVITY / 0.07**2)


class Scene(NamedTuple):
    """A source of smoke, and the air around it."""

    shape: str
    """Looping, coning, fanning, lofting, fumigation or trapping."""
    air: Air
    layer: particles.Layer
    """The part of the air that the smoke is in."""
    temperature: Floats
    """At `HEIGHTS`, less that at 2 m [K]."""
    inversions: tuple[tuple[float, float], ...]
    lid: float
    """The top of the turbulent layer [m], or NaN where inversions are laid over the scene."""
    source: str = "chimney"
    """A key of `SOURCES`."""
    insolation: float = 0.0
    """The sunshine on the ground [W/m²]."""
    night: Air | None = None
    """The night's air, for as long as the smoke lies in it at dawn, and at the moment of fumigation."""

    @property
    def _air_of_smoke(self) -> Air:
        if self.night and self.shape != "fumigation":
            return self.night
        return self.air

    @property
    def release(self) -> Release:
        """The same source in the same air, as the Plume page and its figures take it."""
        return _release(self._air_of_smoke, self.source)

    @property
    def duration(self) -> float:
        """The time [s] that the smoke takes to cross the scene."""
        return _duration(self._air_of_smoke, self.source)

    def trajectories(self, count: int = 1300) -> tuple[Floats, Floats]:
        """Give the particles' distances and heights [m] at even ages up to `duration`, with eddies in common."""
        shared, eddy_size = (0.98, 0.03) if self.shape == "looping" else (0.25, 0.003)
        start, steps = np.full(count, SOURCES[self.source]), _STEPS_A_FRAME * (_KEYFRAMES - 1)
        step = _step(self._air_of_smoke, self.source)
        x, z = particles.trajectories(self.layer, start, steps, step, shared=shared, eddy_size=eddy_size)
        return x[::_STEPS_A_FRAME], z[::_STEPS_A_FRAME]

    def at_house(self) -> float:
        """Give the ten-minute mean at the house [µg/m³]: the solver's, or Turner's at the moment of fumigation."""
        if self.shape == "fumigation":
            return _fumigated(self.air, self.night)
        return _solved(self._air_of_smoke, self.source)


def _release(air: Air, source: str) -> Release:
    return Release(air, Stack(SOURCES[source], exit_speed=0), EMISSION)


@lru_cache(maxsize=8)
def _solved(air: Air, source: str) -> float:
    return _release(air, source).amount_at(HOUSE)


def _fumigated(air: Air, night: Air | None) -> float:
    """Give µg/m³ at the house as the heating takes in the chimney's plume, still as narrow as the night left it."""
    letter = "E" if night and night.stability_class <= "E" else "F"
    width = sigmas.sigma_y("smith", letter, HOUSE)
    depth = sigmas.sigma_z("smith", letter, HOUSE, air.roughness)
    return float(1e6 * EMISSION * gaussian.fumigation(width, depth, air.wind(CHIMNEY), CHIMNEY))


def _duration(air: Air, source: str) -> float:
    # Under a low lid, a street's smoke stays in the slow air next to the ground.
    carried_at = CHIMNEY if source == "chimney" else np.clip(air.mixing_height / 60, 1.5, surface.WIND_HEIGHT)
    return 1.12 * REACH / float(air.wind(carried_at))


def _step(air: Air, source: str) -> float:
    return _duration(air, source) / (_STEPS_A_FRAME * (_KEYFRAMES - 1))


def _check_source(source: str) -> None:
    if source not in SOURCES:
        raise ValueError(f"The source is {' or '.join(map(repr, SOURCES))}, not {source!r}.")


def chimney_scene(
    wind_speed: float = 2.0, insolation: float = 800.0, inversion: str | None = None, source: str = "chimney"
) -> Scene:
    """Set the air around a source of smoke, under a clear sky over low crops.

    Parameters
    ----------
    wind_speed, insolation
        At 10 m [m/s], above zero, and sunshine on the ground [W/m²], which is 0 at night.
    inversion
        "below" the chimney's top (an evening), just "above" it (a morning) or "both". It replaces the sunshine.
    source
        "chimney", which is 100 m tall, or "street", at the ground. Either emits 10 g/s, 900 m upwind of a house.

    Examples
    --------
    A still night spares the house under a tall chimney, and fouls a street.

    >>> chimney_scene(2, 0).at_house()
    0.0
    >>> chimney_scene(2, 0, source="street").at_house() > chimney_scene(2, 800, source="street").at_house()
    True
    """
    _check_source(source)
    if not (wind_speed > 0 and insolation >= 0):
        raise ValueError(f"Smoke needs some wind, and sunshine from 0 up, not {wind_speed:g} and {insolation:g}.")
    if inversion is None:
        return _scene(dispersion.air_from_weather(wind_speed, insolation), source)._replace(insolation=insolation)
    if inversion not in INVERSIONS:
        raise ValueError(f"An inversion is {', '.join(map(repr, INVERSIONS))} or None, not {inversion!r}.")
    return _morning(wind_speed, source) if inversion == "above" else _evening(wind_speed, inversion, source)


def _morning(wind_speed: float, source: str) -> Scene:
    """Give the scene in which a weak sun has just raised the lid past the chimney's top."""
    layers = INVERSIONS["above"]
    air = dispersion.air_from_weather(wind_speed, _MORNING_SUN)._replace(fixed_lid=layers[0][0])
    shape, layer = _fumigation(air) if source == "chimney" else ("trapping", _stirred_from_below(air, source))
    temperature = _with_inversions(air.temperature(HEIGHTS), layers)
    return Scene(shape, air, layer, temperature, layers, np.nan, source, _MORNING_SUN)


def _evening(wind_speed: float, inversion: str, source: str) -> Scene:
    """Give the scene in which the night's air lies on the ground, under air that the day has left stirred."""
    layers, night = INVERSIONS[inversion], dispersion.air_from_weather(wind_speed, 0)
    air = night._replace(fixed_lid=min(float(night.mixing_height), layers[0][1]))
    if source == "street":
        shape, layer = _shape(air, source), _stirred_from_below(air, source)
    elif inversion == "below":
        shape, layer = "lofting", particles.even_layer(air.wind, layers[0][1], 3 * TOP, *_STIRRED)
    else:
        shape, layer = "trapping", particles.even_layer(air.wind, layers[0][1], layers[1][0], *_STIRRED)
    neutral = -surface.DRY_ADIABAT * (HEIGHTS - HEIGHTS[0])
    return Scene(shape, air, layer, _with_inversions(neutral, layers), layers, np.nan, source)


def _fumigation(air: Air) -> tuple[str, particles.Layer]:
    """Stir the air evenly from the ground to just above the sheet of smoke, as Turner's formula takes it to be."""
    depth = min(float(air.mixing_height), CHIMNEY + _THIN)
    crossing = HOUSE / float(air.wind(CHIMNEY))
    return "fumigation", particles.even_layer(air.wind, particles.FLOOR, depth, 2 * depth / crossing, crossing / 5)


def _stirred_from_below(air: Air, source: str) -> particles.Layer:
    longest = np.inf if _shape(air, source) == "looping" else _duration(air, source) / 10  # loops need a long memory
    return particles.mixing_layer(air, 2 * _step(air, source), longest)


def _shape(air: Air, source: str) -> str:
    """Name the shape of smoke under the lid, by how far the solver's K spreads it on the way to the house."""
    height = max(SOURCES[source], surface.WIND_HEIGHT)
    if np.sqrt(2 * air.diffusivity(height) * HOUSE / air.wind(height)) < _THIN:
        return "fanning"
    return "looping" if air.stability_class in ("A", "B") else "coning"


def _with_inversions(temperature: Floats, layers: tuple[tuple[float, float], ...]) -> Floats:
    inside = sum(np.clip(HEIGHTS, low, high) for low, high in layers) + np.zeros(HEIGHTS.size)
    return temperature + (_WARMING + surface.DRY_ADIABAT) * (inside - inside[0])


def _profile(air: Air, stirred_aloft: bool) -> tuple[Floats, tuple[tuple[float, float], ...]]:
    """Give the temperature at `HEIGHTS`, and its inversions: on the ground by night, and at the lid by day."""
    temperature, depth = air.temperature(HEIGHTS), float(air.mixing_height)
    if not 0 < air.obukhov_length < np.inf:
        inversions = ((depth, depth + 100),)
        return _with_inversions(temperature, inversions), inversions
    warming = HEIGHTS[1:][np.diff(temperature) > 0]
    top = min(warming.max(initial=0), depth if stirred_aloft else TOP)
    return temperature, ((0.0, float(top)),) if top else ()


def _scene(air: Air, source: str, stirred_aloft: bool = False, lid_arrives: bool = False) -> Scene:
    depth = float(air.mixing_height)
    if lid_arrives:
        shape, layer = _fumigation(air)
    elif SOURCES[source] < depth:
        shape, layer = _shape(air, source), _stirred_from_below(air, source)
    elif stirred_aloft:
        shape, layer = "lofting", particles.even_layer(air.wind, depth, 3 * TOP, *_STIRRED)
    else:
        shape, layer = "fanning", particles.even_layer(air.wind, depth, TOP, *_QUIET)
    return Scene(shape, air, layer, *_profile(air, stirred_aloft), depth, source)


class Day(NamedTuple):
    """A day under an unchanging sky and wind, over low crops.

    Parameters
    ----------
    wind_speed, cloud
        At 10 m [m/s], above zero, and the fraction of the sky covered.
    day, latitude
        The day of the year, from 1, and degrees north.
    source
        "chimney" or "street", as for `chimney_scene`.
    """

    wind_speed: float = 2.4
    cloud: float = 0.0
    day: int = 172
    latitude: float = 51.0
    source: str = "chimney"

    def course(self) -> dict[str, np.ndarray]:
        """Give the sun's altitude, the sunshine, the heat flux, P and the lid at the `HOURS` of mean solar time.

        By day the lid eats into `MORNING_SOUNDING`, starting from the night's. When the heating ends, it falls to the
        depth that the wind can keep stirred.
        """
        return {name: values.copy() for name, values in _course(self).items()}

    def house(self) -> Floats:
        """Give the concentration at the house [µg/m³] at each of the `HOURS`."""
        return _house(self).copy()

    def fumigation_hour(self) -> float | None:
        """Give the hour at which the morning's heating reaches a sheet of smoke that the night has left, if it does."""
        return _fumigation_hour(self)

    def scene(self, hour: float) -> Scene:
        """Set the air around the source at an hour. Aloft it stays stirred for three hours after the heating ends."""
        now, flux = int(np.abs(HOURS - hour).argmin()), _course(self)["heat_flux"]
        evening = hour > 12 and (flux[max(now - 12, 0) : now] > 0).any()
        scene = _scene(_airs(self)[now], self.source, bool(evening), HOURS[now] == self.fumigation_hour())
        night = _lingering_night(self, HOURS[now])
        if night and scene.shape != "fumigation":
            sheet = _scene(night, self.source)
            scene = scene._replace(shape=sheet.shape, layer=sheet.layer)
        return scene._replace(insolation=float(_course(self)["insolation"][now]), night=night)

    def worst_hour(self) -> float:
        """Give the greatest mean at the house [µg/m³] over any four of the `HOURS` in a row."""
        return float(np.convolve(_house(self), np.full(4, 1 / 4), "valid").max())


def _air_through(day: Day) -> tuple[Floats, Floats, Air]:
    """Give the sun's altitude, the sunshine and the air at the `HOURS`."""
    altitude = solar.position_at(day.day - 1.5 + HOURS / 24, day.latitude, 0).altitude
    sunshine = energy.insolation(altitude, day.cloud)
    return altitude, sunshine, dispersion.air_from_weather(day.wind_speed, sunshine, day.cloud, latitude=day.latitude)


def _heated_depth(heat_flux: Floats) -> Floats:
    """Give the depth [m] to which the day's heating so far has eaten into `MORNING_SOUNDING`."""
    heat = np.cumsum(np.maximum(heat_flux, 0)) * _STEP_SECONDS
    return lid.from_sounding(heat, *MORNING_SOUNDING)


@lru_cache(maxsize=4)
def _fumigation_hour(day: Day) -> float | None:
    height = SOURCES[day.source]
    midnight = _airs(day)[0]
    lay_in_a_sheet = height >= midnight.mixing_height or _shape(midnight, day.source) == "fanning"
    reached = np.flatnonzero(_heated_depth(_course(day)["heat_flux"]) > height)
    if height == 0 or not lay_in_a_sheet or reached.size == 0 or reached[0] == 0:
        return None
    return float(HOURS[reached[0]])


@lru_cache(maxsize=4)
def _course(day: Day) -> dict[str, np.ndarray]:
    _check_source(day.source)
    if not (day.wind_speed > 0 and 0 <= day.cloud <= 1 and abs(day.latitude) <= 90):
        raise ValueError(f"A day needs some wind, cloud from 0 to 1 and a latitude within ±90°, not {day}.")
    altitude, sunshine, air = _air_through(day)
    flux, by_wind = air.heat_flux, lid.from_wind(air.friction_velocity)
    deepest_yet = np.maximum(_heated_depth(flux), by_wind[0])
    depth = np.where(flux > 0, deepest_yet, np.minimum(by_wind, deepest_yet))
    return {"solar_altitude": altitude, "insolation": sunshine, "heat_flux": flux, "p": air.p, "lid": depth}


@lru_cache(maxsize=4)
def _airs(day: Day) -> list[Air]:
    """Give one `Air` for each of the `HOURS`, under the day's own lid."""
    *of_the_weather, _ = _air_through(day)[2]  # the last field is the lid
    fields = np.broadcast_arrays(*map(np.asarray, of_the_weather), _course(day)["lid"])
    return [Air(*values) for values in zip(*(field.tolist() for field in fields), strict=True)]


@lru_cache(maxsize=4)
def _house(day: Day) -> Floats:
    amounts = []
    for hour, air in zip(HOURS, _airs(day), strict=True):
        night = _lingering_night(day, hour)
        if hour == day.fumigation_hour():
            amounts.append(_fumigated(air, night))
        else:
            amounts.append(_solved(night or air, day.source))
    return np.array(amounts)


def _lingering_night(day: Day, hour: float) -> Air | None:
    """Give the night's air until the fumigation. Dawn warms the air from below, and leaves it as it was aloft."""
    moment = day.fumigation_hour()
    if moment is None or hour > moment:
        return None
    return _airs(day)[0]


def whole_day(day: Day | None = None) -> pd.DataFrame:
    """Tabulate a day every quarter of an hour.

    Parameters
    ----------
    day
        The weather and the source; by default a clear 21 June at 51° N, with the chimney.

    Returns
    -------
    The `Day.course`, Smith's `class`, the smoke's `shape`, and the concentration at the `house` [µg/m³].

    Examples
    --------
    >>> table = whole_day()
    >>> table.loc[table["house"].idxmax(), "shape"]
    'fumigation'
    """
    import pandas as pd

    day = day or Day()
    scenes = [day.scene(hour) for hour in HOURS]
    columns = {"class": [scene.air.stability_class for scene in scenes], "shape": [scene.shape for scene in scenes]}
    return pd.DataFrame(day.course() | columns | {"house": day.house()}, pd.Index(HOURS, name="hour"))
