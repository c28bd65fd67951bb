"""Plume experiments: a chimney's smoke at the ground, the published spreads, and tests of Smith's two claims."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stabviz.core import convection, dispersion, gaussian, plume, rise, sigmas, surface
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
_COARSE, _GROWTH = {"levels": 100, "growth": 0.04}, 0.025
_MOST_OF_RISE = 0.6
_CLEAR_OF_LID = 1.1  # smoke that breaks through is drawn at least this many times as high as the lid


class Release(NamedTuple):
    """A chimney in an atmosphere.

    Parameters
    ----------
    air
        The atmosphere, from `stabviz.core.dispersion.air_from_weather`.
    stack
        A `stabviz.core.rise.Stack`.
    emission
        In g/s.
    curves
        A key of `core.sigmas.CURVES`, for the Gaussian plume and for both plumes' width, unless thermals widen it.
    """

    air: Air
    stack: Stack = Stack()
    emission: float = 10.0
    curves: str = "smith"

    @property
    def stack_wind(self) -> float:
        """The wind at the stack's top, or at 10 m if that is higher [m/s]."""
        return _wind(self.air, max(self.stack.height, surface.WIND_HEIGHT))

    @property
    def through_lid(self) -> float:
        """The share of the smoke, 0 to 1, that ends above the lid and does not come down."""
        return _levelling(self.air, self.stack).through_lid

    @property
    def rise(self) -> float:
        """The final rise [m]: Briggs's, or less if a daytime lid holds the plume down."""
        return _levelling(self.air, self.stack).rise

    @property
    def height(self) -> float:
        """Where the plume levels off [m]. If the lid splits it, this is the part that stays below."""
        return _levelling(self.air, self.stack).height

    @property
    def above_lid(self) -> bool:
        """Whether all of it levels off above the turbulent layer, so that none comes down."""
        return self.through_lid == 1

    @property
    def _strength(self) -> float:
        """The share of the smoke that is in the plume at `height`."""
        return 1.0 if self.above_lid else 1 - self.through_lid

    def rise_so_far(self, distance: Floats) -> Floats:
        """Give the rise [m] that the plume has made by each distance [m]."""
        if not self.rise:
            return np.zeros(np.shape(distance))
        weights = sigmas.class_weights(self.air.p).items()
        risen = sum(weight * self.stack.rise_so_far(self.stack_wind, name, distance) for name, weight in weights)
        return np.minimum(risen, self.rise)

    def solution(self) -> plume.Plume:
        """Solve Smith's equation 1 at `X`, for the smoke that levels off at `height`."""
        whole = _solve(self.air, self.height)
        return replace(whole, concentration=self._strength * whole.concentration)

    def gaussian(self, distance: Floats, height: Floats | float) -> Floats:
        """Give the Gaussian plume's Cy/Q [s/m²]."""
        whole = self.air.gaussian(self.curves, distance, self.height, height, self.rise_so_far(distance))
        return self._strength * whole

    def on_axis(
        self, crosswind: Floats, distance: Floats = X, offset: Floats | float = 0.0, model: str = "solver"
    ) -> Floats:
        """Turn Cy/Q [s/m²] into µg/m³, on the plume's axis or at an `offset` [m] across the wind.

        The "gaussian" `model` keeps the published width. By day the solver's is no less than thermals make it.
        """
        width = sigmas.sigma_y(self.curves, self.air.p, distance)
        if model == "solver":
            width = self._widened_by_thermals(width, distance)
        by_rise = self.rise_so_far(distance) / dispersion.RISE_OVER_SPREAD
        return 1e6 * self.emission * gaussian.concentration(crosswind, np.hypot(width, by_rise), offset)

    def _widened_by_thermals(self, width: Floats, distance: Floats) -> Floats:
        air = self.air
        if self.above_lid or not air.convective_share > 0:
            return width
        wind = _wind(air, max(self.height, surface.WIND_HEIGHT))
        by_thermals = convection.sigma_y(distance, air.convective_velocity, wind, air.mixing_height, self.stack.height)
        # It is faded in, so that the first heating of the day makes no jump.
        return width + air.convective_share * np.maximum(by_thermals - width, 0)

    def at_ground(self) -> tuple[Floats, Floats]:
        """Give µg/m³ at the ground under the axis, at `X`: by the solver, and by the Gaussian plume."""
        return _at_ground(self)

    def peaks_while_rising(self) -> bool:
        """Tell whether the solver's peak at the ground comes before most of the rise, which is too near to be real."""
        distance, _ = dispersion.ground_maximum(X, self.at_ground()[0])
        return not self.above_lid and self.rise_so_far(np.array([distance]))[0] < _MOST_OF_RISE * self.rise

    def amount_at(self, distance: float) -> float:
        """Give the solver's µg/m³ at the ground under the axis, at one distance [m]."""
        if self.above_lid:
            return 0.0
        # Within `X` this is a point of the curve that `at_ground` gives, whose march can stop just past it.
        near = X[: np.searchsorted(X, distance) + 1] if X[0] <= distance <= X[-1] else np.array([distance], float)
        crosswind = self._strength * self.air.solve(near, self.height, growth=_GROWTH).at(RECEPTOR)
        return float(np.interp(distance, near, self.on_axis(crosswind, near)))

    def side_view(self, distance: Floats, height: Floats, model: str = "solver") -> Floats:
        """Give Cy/Q with a row for each height, bent down to the stack where the plume is still rising."""
        field = self._strength * self._one_plume(distance, height, model, self.height)
        if 0.01 < self.through_lid < 1:  # less would not show
            unhindered = self.height - self.rise + _briggs_rise(self.air, self.stack)
            escaped_to = max(unhindered, _CLEAR_OF_LID * float(self.air.mixing_height))
            field += self.through_lid * self._one_plume(distance, height, model, escaped_to)
        return field

    def _one_plume(self, distance: Floats, height: Floats, model: str, level: float) -> Floats:
        """Give `side_view` for all the smoke levelling off at one height [m]."""
        risen, lid = self.rise_so_far(distance), self.air.mixing_height
        share_risen = risen / self.rise if self.rise else 1.0
        still_to_rise = (level - (self.height - self.rise)) * (1 - share_risen)
        z = height[:, np.newaxis] + still_to_rise * np.ones(distance.size)
        if model == "gaussian":
            return self.air.gaussian(self.curves, distance, level, z, risen)
        field = _interpolated(_solve(self.air, level), distance, z)
        return field * (z < lid) if level < lid else field

    def frame(self) -> tuple[float, float]:
        """Choose a round distance and height [m] that hold the plume and its greatest concentration at the ground."""
        solution = self.solution()
        solver, bell = (dispersion.ground_maximum(X, values)[0] for values in self.at_ground())
        far = 0 if self.above_lid else max(1.4 * solver, 1.1 * bell)
        reach = next((reach for reach in (1500.0, 2000.0, 3000.0, 5000.0) if reach > far), 10000.0)
        carried = np.cumsum(solution.concentration[np.searchsorted(X, reach) - 1] * solution.wind * solution.thickness)
        top = max(float(np.interp(0.985 * carried[-1], carried, solution.height)), self.height)
        top = max(top, self.air.mixing_height) if self.air.mixing_height < 1.3 * top else top
        return reach, next(
            (z for z in (100, 200, 300, 400, 500, 600, 800, 1000, 1500, 2000, 3000) if z > 1.1 * top), 4500
        )


@lru_cache(maxsize=4)
def _wind(air: Air, height: float) -> float:
    return float(air.wind(height))


class _Levelling(NamedTuple):
    height: float
    rise: float
    through_lid: float


def _briggs_rise(air: Air, stack: Stack) -> float:
    """Give Briggs's final rise [m]. Between two classes it is interpolated in P, as the spreads are."""
    if not stack.exit_speed:
        return 0.0
    wind = Release(air, stack).stack_wind
    return sum(weight * stack.rise(wind, name) for name, weight in sigmas.class_weights(air.p).items())


@lru_cache(maxsize=4)
def _levelling(air: Air, stack: Stack) -> _Levelling:
    """Find where a plume levels off. By day the lid lets a share of it through, and holds the rest under it."""
    wind, lid, risen = Release(air, stack).stack_wind, float(air.mixing_height), _briggs_rise(air, stack)
    start = stack.height - stack.downwash(wind)
    freely = _Levelling(start + risen, risen, float(start + risen >= lid))
    if not air.obukhov_length < 0:
        return freely
    # The rule is for convection. So that it starts with no jump, it is faded in until −L is less than the lid.
    weight = float(air.convective_share)
    share = float(rise.share_through_lid(stack.buoyancy_flux, wind, lid - start))
    through_lid = freely.through_lid + weight * (share - freely.through_lid)
    if through_lid == 1:
        return _Levelling(max(start + risen, lid), max(risen, lid - start), 1.0)
    held = risen if share == 1 else min(risen, float(rise.rise_under_lid(share, lid - start)))
    risen = held if freely.through_lid else risen + weight * (held - risen)
    return _Levelling(start + risen, risen, through_lid)


@lru_cache(maxsize=4)
def _solve(air: Air, source_height: float) -> plume.Plume:
    return air.solve(X, source_height, growth=_GROWTH)


def _interpolated(solution: plume.Plume, distance: Floats, z: Floats) -> Floats:
    """Read a solution at heights `z` [m], which have a column for each distance [m]."""
    across = np.interp(distance, X, np.arange(X.size))
    column = np.minimum(across.astype(np.intp), X.size - 2)
    near, far = solution.concentration[column], solution.concentration[column + 1]
    profiles = near + (across - column)[:, np.newaxis] * (far - near)

    up = np.interp(z, solution.height, np.arange(solution.height.size))
    row, each = np.minimum(up.astype(np.intp), solution.height.size - 2), np.arange(distance.size)
    return profiles[each, row] * (row + 1 - up) + profiles[each, row + 1] * (up - row)


@lru_cache(maxsize=2)
def _at_ground(release: Release) -> tuple[Floats, Floats]:
    solver = release.on_axis(release.solution().at(RECEPTOR))
    return solver, release.on_axis(release.gaussian(X, RECEPTOR), model="gaussian")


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
    """Give the µg/m³ at the ground under a plume's axis, by the `solver` and the `gaussian`, from 10 m to 10 km.

    Parameters
    ----------
    release
        A `Release`.
    """
    return _by_distance(X, dict(zip(("solver", "gaussian"), release.at_ground(), strict=True)))


def spread_table(p: float | str, distance: float = 1000.0, roughness: float = 0.1) -> pd.DataFrame:
    """Give σz, σy and Pasquill's plume height [m] and angular spread [°] by each set of curves.

    Parameters
    ----------
    p
        Smith's P, or a class's letter.
    distance, roughness
        Downwind, and z₀ [m].
    """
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

    Parameters
    ----------
    air
        The atmosphere, from `stabviz.core.dispersion.air_from_weather`.
    scale_lid
        Let the lid grow with u*, and divide distance and σz by the same factor.
    """
    names = [f"u* × {velocity:g}, H × {flux:g}" for velocity, flux in (*EQUAL_MU, *DIFFERENT_MU)]
    return _by_distance(DISTANCES, dict(zip(names, mu_spreads(air, scale_lid), strict=True)))


def roughness_shift(air: Air, other_roughness: float) -> pd.DataFrame:
    """Test Smith's shift: a plume's mean height [m] over this ground and over another, and his shifted distance.

    Parameters
    ----------
    air
        The atmosphere, from `stabviz.core.dispersion.air_from_weather`.
    other_roughness
        The other ground's z₀ [m].
    """
    names = "mean_height", "mean_height_other", "shifted_distance"
    return _by_distance(SHIFT_DISTANCES, dict(zip(names, shifted_heights(air, other_roughness), strict=True)))


class FieldScore(NamedTuple):
    """The number of measured `values`, and the share within a factor of two by the solver and by two guesses."""

    values: int
    solver: float
    one_median: float
    arc_medians: float


def field_scores() -> dict[str, FieldScore]:
    """Give each tracer experiment's recorded score beside its baselines. See `published.tracers`."""
    scores = {}
    for experiment, baseline in tracers.BASELINES.items():
        arcs = [arc for arc in (*tracers.ARCS, *tracers.KINCAID_ARCS) if arc.series.startswith(experiment)]
        values = sum(arc.samples for arc in arcs)
        solver = sum(arc.within_two for arc in arcs)
        scores[experiment] = FieldScore(
            values, solver / values, baseline.one_median / values, baseline.arc_medians / values
        )
    return scores


def field_results() -> pd.DataFrame:
    """Give the solver's recorded scores against three tracer experiments, arc by arc. See `published.tracers`.

    The measured `low`, `median` and `high` are of the `quantity` that the last column names.
    """
    import pandas as pd

    near_ground = pd.DataFrame(tracers.ARCS).assign(quantity="Cy/Q (s/m²)")
    raised = pd.DataFrame(tracers.KINCAID_ARCS).assign(quantity="C/Q (s/m³)")
    return pd.concat([near_ground, raised], ignore_index=True)
