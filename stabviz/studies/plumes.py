"""Plume experiments: a chimney's smoke at the ground, the published spreads, and tests of Smith's two claims."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stabviz.core import dispersion, gaussian, plume, rise, sigmas, surface
from stabviz.core.arrays import Floats
from stabviz.core.dispersion import Air
from stabviz.core.rise import Stack
from stabviz.published import tracers

if TYPE_CHECKING:
    import pandas as pd

RECEPTOR = 1.5
"""The height [m] that "at the ground" stands for."""
X = np.geomspace(10, 10000, 145)
DISTANCES = np.geomspace(100, 10000, 41)
SHIFT_DISTANCES = np.geomspace(3, 10000, 70)
EQUAL_MU, DIFFERENT_MU = ((0.5, 0.25), (1, 1), (2, 4)), ((1, 0.25), (1, 1), (1, 4))
"""Factors on u* and H."""
_COARSE = {"levels": 100, "growth": 0.04}


class Release(NamedTuple):
    """A chimney in an atmosphere."""

    air: Air
    stack: Stack = Stack()
    emission: float = 10.0
    """In g/s."""
    curves: str = "smith"
    """A key of `core.sigmas.CURVES`, for the Gaussian plume and for both plumes' width."""

    @property
    def stack_wind(self) -> float:
        """The wind at the stack's top, or at 10 m if that is higher [m/s]."""
        return _wind(self.air, max(self.stack.height, surface.WIND_HEIGHT))

    @property
    def rise(self) -> float:
        """Briggs's final rise [m]."""
        return _rise(self.air, self.stack)

    @property
    def height(self) -> float:
        """Where the plume levels off [m]."""
        return self.stack.height - self.stack.downwash(self.stack_wind) + self.rise

    @property
    def above_lid(self) -> bool:
        """Whether it levels off above the turbulent layer, so that none of it comes down."""
        return bool(self.height >= self.air.mixing_height)

    def solution(self) -> plume.Plume:
        """Solve Smith's equation 1 at `X`, for a source at the plume's final height."""
        return _solve(self.air, self.height)

    def gaussian(self, distance: Floats, height: Floats | float) -> Floats:
        """Give the Gaussian plume's Cy/Q [s/m²]."""
        return self.air.gaussian(self.curves, distance, self.height, height, self.rise)

    def on_axis(self, crosswind: Floats, distance: Floats = X, offset: Floats | float = 0.0) -> Floats:
        """Turn Cy/Q [s/m²] into µg/m³, on the plume's axis or at an `offset` [m] across the wind."""
        width = np.hypot(sigmas.sigma_y(self.curves, self.air.p, distance), self.rise / 3.5)
        return 1e6 * self.emission * gaussian.concentration(crosswind, width, offset)

    def at_ground(self) -> tuple[Floats, Floats]:
        """Give µg/m³ at the ground under the axis, at `X`: by the solver, and by the Gaussian plume."""
        return _at_ground(self)

    def side_view(self, distance: Floats, height: Floats, model: str = "solver") -> Floats:
        """Give Cy/Q with a row for each height, bent down to the stack where the plume is still rising."""
        flux = self.stack.buoyancy_flux
        risen = rise.gradual_rise(flux, self.stack_wind, distance) if flux else self.rise
        z = height[:, np.newaxis] + np.maximum(self.rise - risen, 0) * np.ones(distance.size)
        if model == "gaussian":
            return self.gaussian(distance, z)
        solution = self.solution()
        across, up = (
            np.interp(distance, X, np.arange(X.size)),
            np.interp(z, solution.height, np.arange(solution.height.size)),
        )
        column, row = (
            np.minimum(across.astype(np.intp), X.size - 2),
            np.minimum(up.astype(np.intp), solution.height.size - 2),
        )
        near, far = solution.concentration[column], solution.concentration[column + 1]
        columns, each = near + (across - column)[:, np.newaxis] * (far - near), np.arange(distance.size)
        field = columns[each, row] * (row + 1 - up) + columns[each, row + 1] * (up - row)
        return field if self.above_lid else field * (z < self.air.mixing_height)

    def frame(self) -> tuple[float, float]:
        """Choose a round distance and height [m] that hold the plume and its greatest concentration at the ground."""
        solution = self.solution()
        solver, bell = (dispersion.ground_maximum(X, values)[0] for values in self.at_ground())
        far = 0 if self.above_lid else max(1.4 * solver, 1.1 * bell)
        reach = next((reach for reach in (1500.0, 2000.0, 3000.0, 5000.0) if reach > far), 10000.0)
        carried = np.cumsum(solution.concentration[np.searchsorted(X, reach) - 1] * solution.wind * solution.thickness)
        top = max(float(np.interp(0.985, carried, solution.height)), self.height)
        top = max(top, self.air.mixing_height) if self.air.mixing_height < 1.3 * top else top
        return reach, next(
            (z for z in (100, 200, 300, 400, 500, 600, 800, 1000, 1500, 2000, 3000) if z > 1.1 * top), 4500
        )


@lru_cache(maxsize=4)
def _wind(air: Air, height: float) -> float:
    return float(air.wind(height))


@lru_cache(maxsize=4)
def _rise(air: Air, stack: Stack) -> float:
    return stack.rise(Release(air, stack).stack_wind, air.stability_class)


@lru_cache(maxsize=2)
def _solve(air: Air, source_height: float) -> plume.Plume:
    return air.solve(X, source_height, growth=0.025)


@lru_cache(maxsize=2)
def _at_ground(release: Release) -> tuple[Floats, Floats]:
    return release.on_axis(release.solution().at(RECEPTOR)), release.on_axis(release.gaussian(X, RECEPTOR))


@lru_cache(maxsize=8)
def spread(air: Air, scale: float = 1.0) -> Floats:
    """Give the solver's σz [m] for a source at the ground, at `scale` times `DISTANCES`."""
    return air.solve(scale * DISTANCES, **_COARSE).sigma_z


def at_1_km(values: Floats) -> float:
    """Pick the value at 1 km from those at `DISTANCES`."""
    return float(np.interp(1000, DISTANCES, values))


def mu_spreads(air: Air, scale_lid: bool = False) -> list[Floats]:
    """Give σz for each pair of `EQUAL_MU` and `DIFFERENT_MU`. A lid that scales with u* sets the unit of length."""
    found = []
    for velocity, flux in (*EQUAL_MU, *DIFFERENT_MU):
        unit = velocity if scale_lid else 1.0
        found.append(spread(dispersion.rescaled(air, velocity, flux, scale_lid=scale_lid), unit) / unit)
    return found


def shifted_heights(air: Air, other_roughness: float) -> tuple[Floats, Floats, Floats]:
    """Give the mean height at `SHIFT_DISTANCES` over both surfaces, and where Smith shifts the first to."""
    first, direct = (
        each.solve(SHIFT_DISTANCES, **_COARSE).mean_height for each in (air, air._replace(roughness=other_roughness))
    )
    return first, direct, plume.shifted_distance(SHIFT_DISTANCES, first, air.roughness, other_roughness)


def tracer_curve(air: Air) -> Floats:
    """Give the solver's Cy/Q [s/m²] at `X` for Prairie Grass's source and samplers."""
    return _solve(air, tracers.PRAIRIE_GRASS_SOURCE).at(RECEPTOR)


def _by_distance(distance: Floats, columns: dict[str, Floats]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(columns, pd.Index(distance, name="distance"))


def ground_concentration(release: Release) -> pd.DataFrame:
    """Give a `Release`'s µg/m³ at the ground under its axis, by the `solver` and the `gaussian`, from 10 m to 10 km."""
    return _by_distance(X, dict(zip(("solver", "gaussian"), release.at_ground(), strict=True)))


def spread_table(p: float | str, distance: float = 1000.0, roughness: float = 0.1) -> pd.DataFrame:
    """Give σz, σy and Pasquill's plume height [m] and angular spread [°] by each set of curves, for a P or a letter."""
    import pandas as pd

    z = np.array([sigmas.sigma_z(curves, p, distance, roughness) for curves in sigmas.CURVES])
    y = np.array([sigmas.sigma_y(curves, p, distance) for curves in sigmas.CURVES])
    columns = {
        "sigma_z": z,
        "sigma_y": y,
        "plume_height": sigmas.plume_height(z),
        "angular_spread": sigmas.angular_spread(y, distance),
    }
    return pd.DataFrame(columns, pd.Index(list(sigmas.CURVES.values()), name="curves"))


def mu_experiment(air: Air, *, scale_lid: bool = False) -> pd.DataFrame:
    """Test whether μ alone sets σz [m], by multiplying u* and H: three pairs with equal μ, then two others.

    With `scale_lid` the lid grows with u*, and distance and σz are divided by the same factor.
    """
    names = [f"u* × {velocity:g}, H × {flux:g}" for velocity, flux in (*EQUAL_MU, *DIFFERENT_MU)]
    return _by_distance(DISTANCES, dict(zip(names, mu_spreads(air, scale_lid), strict=True)))


def roughness_shift(air: Air, other_roughness: float) -> pd.DataFrame:
    """Test Smith's shift: a plume's mean height [m] over this ground and over another, and his shifted distance."""
    names = "mean_height", "mean_height_other", "shifted_distance"
    return _by_distance(SHIFT_DISTANCES, dict(zip(names, shifted_heights(air, other_roughness), strict=True)))


def field_results() -> pd.DataFrame:
    """Give the solver's recorded scores against two tracer experiments, arc by arc. See `published.tracers`."""
    import pandas as pd

    return pd.DataFrame(tracers.ARCS)
