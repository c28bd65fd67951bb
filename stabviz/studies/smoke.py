"""A chimney's smoke as simulated particles: its six shapes, and one whole day."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stabviz.core import dispersion, energy, gaussian, lid, particles, sigmas, solar, surface
from stabviz.core.arrays import Floats
from stabviz.core.dispersion import Air

if TYPE_CHECKING:
    import pandas as pd

CHIMNEY, HOUSE, REACH, TOP = 100.0, 900.0, 1200.0, 350.0
"""The chimney's height, the house's distance, and the scene's length and height [m]."""
EMISSION, HOUSE_LAYER = 10.0, 30.0
"""The chimney emits so many g/s, and the gauge counts what passes the house below this height [m]."""
HEIGHTS = np.linspace(2, TOP, 175)
HOURS = np.arange(96) / 4
INVERSIONS = {"below": ((0, 85),), "above": ((120, 220),), "both": ((0, 55), (165, 240))}
"""The layers [m] that can be laid over the scene, named by where they lie against the chimney's top."""
MORNING_SOUNDING = (0, 200, 4000), (0, 4, 23)
"""Heights [m] and θ [K] at dawn: 0.02 K/m through the night's inversion, and 0.005 K/m above it."""

_WARMING = 0.025  # K/m in an inversion
_STIRRED, _QUIET = (0.45, 40.0), (0.05, 30.0)  # σw [m/s] and T [s] aloft: chosen, not published
_KEYFRAMES = 32


class Scene(NamedTuple):
    """The air around the chimney."""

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

    @property
    def duration(self) -> float:
        """The time [s] that the smoke takes to cross the scene."""
        return 1.12 * REACH / float(self.air.wind(CHIMNEY))

    def trajectories(self, count: int = 2200) -> tuple[Floats, Floats]:
        """Give the particles' distances and heights [m] at even ages up to `duration`, with eddies in common."""
        shared, eddy_size = (0.98, 0.03) if self.shape == "looping" else (0.25, 0.003)
        return self._follow(count, shared=shared, eddy_size=eddy_size)

    def at_house(self) -> float:
        """Estimate the mean concentration at the house [µg/m³], from independent particles and Briggs's σy."""
        if self.layer.height[0] > HOUSE_LAYER:
            return 0.0
        low = particles.heights_at(HOUSE, *self._follow(2000, stretch=1.3)) < HOUSE_LAYER
        crosswind = low.mean() / (HOUSE_LAYER - particles.FLOOR) / self.air.wind(HOUSE_LAYER / 2)
        width = sigmas.sigma_y("briggs_rural", "F" if self.shape == "fumigation" else self.air.p, HOUSE)
        return float(1e6 * EMISSION * gaussian.concentration(crosswind, width))

    def _follow(self, count: int, stretch: float = 1.0, **eddies: float) -> tuple[Floats, Floats]:
        every = int(np.clip(np.ceil(stretch * self.duration / (_KEYFRAMES - 1) / 3), 2, 5))
        steps = every * (_KEYFRAMES - 1)
        start, step = np.full(count, CHIMNEY), stretch * self.duration / steps
        x, z = particles.trajectories(self.layer, start, steps, step, **eddies)  # type: ignore[arg-type]
        return x[::every], z[::every]


def chimney_scene(wind_speed: float = 2.0, insolation: float = 800.0, inversion: str | None = None) -> Scene:
    """Set the air around a 100 m chimney, under a clear sky over low crops.

    Parameters
    ----------
    wind_speed, insolation
        At 10 m [m/s], above zero, and sunshine on the ground [W/m²], which is 0 at night.
    inversion
        "below" the chimney's top (an evening), just "above" it (a morning) or "both". It replaces the sunshine.
    """
    if not (wind_speed > 0 and insolation >= 0):
        raise ValueError(f"Smoke needs some wind, and sunshine from 0 up, not {wind_speed:g} and {insolation:g}.")
    if inversion is None:
        air = dispersion.air_from_weather(wind_speed, insolation)
        return _scene(air, float(air.mixing_height))
    if inversion not in INVERSIONS:
        raise ValueError(f"An inversion is {', '.join(map(repr, INVERSIONS))} or None, not {inversion!r}.")
    air, layers = dispersion.air_from_weather(wind_speed, 350 if inversion == "above" else 100), INVERSIONS[inversion]
    if inversion == "above":
        shape, layer = "fumigation", particles.boundary_layer(air.wind, *air[:2], layers[0][0])
    elif inversion == "below":
        shape, layer = "lofting", particles.even_layer(air.wind, layers[0][1], 3 * TOP, *_STIRRED)
    else:
        shape, layer = "trapping", particles.even_layer(air.wind, layers[0][1], layers[1][0], *_STIRRED)
    return Scene(shape, air, layer, _with_inversions(air.temperature(HEIGHTS), layers), layers, np.nan)


def _with_inversions(temperature: Floats, layers: tuple[tuple[float, float], ...]) -> Floats:
    inside = sum(np.clip(HEIGHTS, low, high) for low, high in layers) + np.zeros(HEIGHTS.size)
    return temperature + (_WARMING + surface.DRY_ADIABAT) * (inside - inside[0])


def _scene(air: Air, depth: float, stirred_aloft: bool = False, was_fanning: bool = True) -> Scene:
    temperature, cooling = air.temperature(HEIGHTS), 0 < air.obukhov_length < np.inf
    if cooling:
        warming = HEIGHTS[1:][np.diff(temperature) > 0]
        top = min(warming.max(initial=0), depth if stirred_aloft else TOP)
        inversions = ((0.0, float(top)),) if top else ()
    else:
        inversions = ((depth, depth + 100),)
        temperature = _with_inversions(temperature, inversions)
    if particles.STABLE_TOP * depth <= CHIMNEY:
        layer = particles.even_layer(
            air.wind, min(depth, CHIMNEY - 1), 3 * TOP, *(_STIRRED if stirred_aloft else _QUIET)
        )
        return Scene("lofting" if stirred_aloft else "fanning", air, layer, temperature, inversions, depth)
    if was_fanning and air.heat_flux > 0 and depth < 2.2 * CHIMNEY:
        shape = "fumigation"
    elif depth < abs(air.obukhov_length) or (cooling and stirred_aloft):  # the first is Hanna's test for neutral air
        shape = "coning"
    else:
        shape = {"A": "looping", "B": "looping", "F": "fanning", "G": "fanning"}.get(air.stability_class, "coning")
    return Scene(shape, air, particles.boundary_layer(air.wind, *air[:2], depth), temperature, inversions, depth)


class Day(NamedTuple):
    """A day under an unchanging sky and wind, over low crops."""

    wind_speed: float = 2.4
    cloud: float = 0.0
    day: int = 172
    """Of the year, from 1."""
    latitude: float = 51.0

    def course(self) -> dict[str, np.ndarray]:
        """Give the sun's altitude, the sunshine, the heat flux, P and the lid at the `HOURS` of mean solar time.

        By day the lid eats into `MORNING_SOUNDING`, starting from the night's. It collapses when the heating ends.
        """
        if not (self.wind_speed > 0 and 0 <= self.cloud <= 1 and abs(self.latitude) <= 90):
            raise ValueError(f"A day needs some wind, cloud from 0 to 1 and a latitude within ±90°, not {self}.")
        altitude = solar.position_at(self.day - 1.5 + HOURS / 24, self.latitude, 0).altitude
        sunshine = energy.insolation(altitude, self.cloud)
        air = dispersion.air_from_weather(self.wind_speed, sunshine, self.cloud, latitude=self.latitude)
        flux, by_wind = air.heat_flux, lid.from_wind(air.friction_velocity)
        grown = lid.from_sounding(np.cumsum(np.maximum(flux, 0)) * 900, *MORNING_SOUNDING)
        depth = np.select([flux > 0, HOURS < 12], [np.maximum(grown, by_wind[0]), by_wind[0]], by_wind)
        return {"solar_altitude": altitude, "insolation": sunshine, "heat_flux": flux, "p": air.p, "lid": depth}

    def scene(self, hour: float) -> Scene:
        """Set the air around the chimney at an hour. Aloft it stays stirred for three hours after the heating ends."""
        course, now = self.course(), int(np.abs(HOURS - hour).argmin())
        air = dispersion.air_from_weather(
            self.wind_speed, course["insolation"][now], self.cloud, latitude=self.latitude
        )
        evening = hour > 12 and (course["heat_flux"][max(now - 12, 0) : now] > 0).any()
        was_fanning = particles.STABLE_TOP * course["lid"][0] <= CHIMNEY
        return _scene(air, float(course["lid"][now]), bool(evening), bool(was_fanning))


def whole_day(day: Day | None = None) -> pd.DataFrame:
    """Tabulate a `Day` every quarter of an hour: its `course`, with Smith's `class` and the smoke's `shape`."""
    import pandas as pd

    day = day or Day()
    scenes = [day.scene(hour) for hour in HOURS]
    columns = {"class": [scene.air.stability_class for scene in scenes], "shape": [scene.shape for scene in scenes]}
    return pd.DataFrame(day.course() | columns, pd.Index(HOURS, name="hour"))
