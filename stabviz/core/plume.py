"""Smith's equation 1, u ∂C/∂x = ∂/∂z (K ∂C/∂z), solved for a continuous source between a reflecting ground and lid.

C is the concentration integrated across the wind, per unit source strength [s/m²].
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import surface
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats

Profile = Callable[[Floats], Floats]

HIGHEST_LID = 5000.0
"""Where the grid ends [m] when the mixing height is greater or infinite."""
SHIFT_HEIGHT, SHIFT_DISTANCES = 100.0, (1000.0, 2000.0)
"""How high and how far [m] Smith trusts his roughness shift."""


@dataclass(frozen=True)
class Plume:
    """A solution: `concentration` has a row for each `distance` and a column for each cell's `height`."""

    distance: Floats
    height: Floats
    thickness: Floats
    wind: Floats
    concentration: Floats

    @property
    def flux(self) -> Floats:
        """∫ u C dz at each distance: the share of the source's material that passes it."""
        return self.concentration @ (self.wind * self.thickness)

    @property
    def mean_height(self) -> Floats:
        """Mean height of the material [m]."""
        return self._moment(1)

    @property
    def sigma_z(self) -> Floats:
        """Root-mean-square height of the material [m], which is Smith's σz for a ground-level source."""
        return np.sqrt(self._moment(2))

    def at(self, height: float) -> Floats:
        """Give the concentration along one height [m]."""
        place = float(np.interp(height, self.height, np.arange(self.height.size)))
        below = min(int(place), self.height.size - 2)
        return self.concentration[:, below : below + 2] @ np.array([below + 1 - place, place - below])

    def _moment(self, power: int) -> Floats:
        return self.concentration @ (self.thickness * self.height**power) / (self.concentration @ self.thickness)


def solve(
    distance: ArrayLike,
    wind: Profile,
    diffusivity: Profile,
    lid: float,
    source_height: float = 0.0,
    *,
    ground: float = 0.0,
    levels: int = 160,
    growth: float = 0.02,
) -> Plume:
    """March equation 1 downwind by implicit finite volumes, which conserve the flux and never go negative.

    Parameters
    ----------
    distance
        Ascending distances at which to keep the solution [m].
    wind, diffusivity
        u(z) [m/s] and K(z) [m²/s], both positive between `ground` and `lid`.
    lid, source_height, ground
        Heights [m].
    levels, growth
        The number of cells, which crowd toward the ground and the source, and the longest step as a share of x.

    References
    ----------
    Smith (1978), equation 1.
    """
    from scipy.linalg.lapack import dptsv

    kept = np.atleast_1d(floats(distance))
    if not (kept[0] > 0 and np.isfinite(kept[-1]) and (np.diff(kept) > 0).all()):
        raise ValueError("Distances must be positive, finite and ascending.")
    if not ground < lid or not 0 <= source_height < lid:
        raise ValueError(f"The source ({source_height:g} m) must be between the ground and the lid ({lid:g} m).")

    faces = _faces(ground, lid, source_height, levels)
    height, thickness = (faces[1:] + faces[:-1]) / 2, np.diff(faces)
    speed = np.broadcast_to(wind(height), height.shape)
    carried = speed * thickness
    exchange = diffusivity(faces[1:-1]) / np.diff(height)
    lost = np.append(exchange, 0) + np.append(0, exchange)

    # The source is shared between the two cells around it, so that its mean height is exact.
    place = np.interp(source_height, height, np.arange(levels))
    current = np.maximum(1 - np.abs(np.arange(levels) - place), 0) / carried
    stations = _stations(kept, growth)
    steps = np.diff(stations, prepend=0)[:, np.newaxis]
    diagonals, off_diagonals = carried + steps * lost, -steps * exchange
    marched = np.empty((stations.size, levels))
    for i in range(stations.size):
        marched[i] = current = dptsv(diagonals[i], off_diagonals[i], carried * current, 1, 1, 1)[2]
    return Plume(kept, height, thickness, speed, marched[np.searchsorted(stations, kept)])


def _faces(ground: float, lid: float, source_height: float, levels: int) -> Floats:
    fine = max(ground, 0.02)
    z = ground - fine + np.geomspace(fine, lid - ground + fine, 2000)
    stretched = np.log(z - ground + fine) + 0.5 * np.arcsinh((z - source_height) / (0.05 * source_height + fine))
    stretched += 4 * z / lid
    return np.interp(np.linspace(stretched[0], stretched[-1], levels + 1), stretched, z)


def _stations(kept: Floats, growth: float) -> Floats:
    # A step's error fades as (step/x)², so the run-up to the first kept distance can be coarse.
    run_up = np.geomspace(kept[0] / 200, kept[0] / 4, int(0.5 / growth) + 2)
    marks = np.log(np.append(run_up[-1], kept))
    counts = np.append(0, np.cumsum(np.ceil(np.diff(marks) / np.log1p(growth)))).astype(int)
    stations = np.exp(np.interp(np.arange(counts[-1] + 1), counts, marks))
    stations[counts[1:]] = kept
    return np.append(run_up[:-1], stations)


@labelled
def wind_speed(
    height: ArrayLike, friction_velocity: ArrayLike, obukhov_length: ArrayLike, roughness: ArrayLike
) -> Values:
    """Give the similarity wind [m/s].

    In stable air φm stops growing above L (or 10 m), where the linear law no longer holds, and keeps that value.
    """
    z = np.maximum(floats(height), floats(roughness))
    length = floats(obukhov_length)
    held = np.where(length > 0, np.minimum(z, np.maximum(length, surface.WIND_HEIGHT)), z)
    below = surface.wind_profile(held, friction_velocity, obukhov_length, roughness)
    shear = floats(friction_velocity) / surface.KARMAN * surface.phi_m(held / length)
    return below + shear * np.log(z / held)


@labelled
def eddy_diffusivity(
    height: ArrayLike, friction_velocity: float, obukhov_length: float, mixing_height: float
) -> Values:
    """Compute K = k u* z (1 − z/h)² / φh(z/L) [m²/s], which is zero above the mixing height h.

    Parameters
    ----------
    height, obukhov_length, mixing_height
        z, L and h [m].
    friction_velocity
        u* [m/s].

    References
    ----------
    The shape of Troen and Mahrt, with Dyer's φh up to z/L = 1, and Beljaars and Holtslag's once that is greater.
    Smith gives no numbers for his own Fig 1.
    """
    z = floats(height)
    taper = np.maximum(1 - z / mixing_height, 0) ** 2
    zeta = z / obukhov_length
    phi = np.fmax(surface.phi_h(np.minimum(zeta, 1)), np.where(zeta > 1, surface.phi_h_beljaars(zeta), np.nan))
    return surface.KARMAN * friction_velocity * z * taper / phi


def similarity_plume(
    distance: ArrayLike,
    friction_velocity: float,
    obukhov_length: float,
    roughness: float,
    mixing_height: float,
    source_height: float = 0.0,
    *,
    levels: int = 160,
    growth: float = 0.02,
) -> Plume:
    """Solve equation 1 with the similarity profiles `wind_speed` and `eddy_diffusivity`."""
    if not (friction_velocity > 0 and roughness > 0 and abs(obukhov_length) > 0):
        raise ValueError("A plume needs a friction velocity and a roughness above zero, and an Obukhov length.")
    return solve(
        distance,
        lambda z: wind_speed(z, friction_velocity, obukhov_length, roughness),
        lambda z: eddy_diffusivity(z, friction_velocity, obukhov_length, mixing_height),
        min(mixing_height, HIGHEST_LID),
        source_height,
        ground=roughness,
        levels=levels,
        growth=growth,
    )


@labelled
def crosswind_integrated(
    distance: ArrayLike,
    friction_velocity: float,
    obukhov_length: float,
    roughness: float,
    mixing_height: float,
    source_height: float,
    receptor_height: ArrayLike,
) -> Values:
    """Compute the crosswind-integrated concentration for one run.

    Parameters
    ----------
    distance
        Downwind of the source [m], in any order.
    friction_velocity, obukhov_length, roughness, mixing_height
        u* [m/s], L [m] (``inf`` when neutral), z₀ [m] and the height of the lid [m].
    source_height, receptor_height
        Above the ground [m]. `receptor_height` broadcasts against `distance`.

    Returns
    -------
    Cy/Q [s/m²]: zero upwind and above the lid, and NaN where an input is missing.
    """
    x, z = np.broadcast_arrays(floats(distance), floats(receptor_height))
    run = floats([friction_velocity, obukhov_length, roughness, mixing_height, source_height])
    found = np.where(np.isfinite(x + z) & ~np.isnan(run).any(), 0.0, np.nan)
    reached = (found == 0) & (x > 0) & (z <= run[3])
    if reached.any():
        solution = similarity_plume(np.unique(x[reached]), *run)
        for level in np.unique(z[reached]):
            here = reached & (z == level)
            found[here] = solution.at(level)[np.searchsorted(solution.distance, x[here])]
    return found


@labelled
def shifted_distance(distance: ArrayLike, mean_height: ArrayLike, roughness: float, new_roughness: float) -> Values:
    """Find where a mean height reached at `distance` is reached over another roughness (equations 8 to 11).

    The wind gains ũ = (u*/k) ln(z₀/z₀′) during the travel time z̄/(k u*), so u* cancels.

    Parameters
    ----------
    distance, mean_height, roughness, new_roughness
        All in metres.

    References
    ----------
    Smith (1978), equations 8 to 11, which he trusts below about 100 m and to 1 or 2 km.
    """
    return floats(distance) + np.log(roughness / new_roughness) * floats(mean_height) / surface.KARMAN**2
