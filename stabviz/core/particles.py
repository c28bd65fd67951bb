"""Smoke as particles whose vertical speed wanders at random, with the strength and memory of the turbulence.

The step is that of Wilson and others (1983) and Thomson (1987), as given in FLEXPART. The pages' smoke moves in a
`mixing_layer`, which spreads it as the plume solver would. `boundary_layer` offers FLEXPART's own profiles instead.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import convection, smith
from stabviz.core.arrays import Floats, floats
from stabviz.core.dispersion import Air

FLOOR, STABLE_TOP = 2.0, 0.95
"""Particles bounce at 2 m, and in stable air at this share of the lid, where the turbulence ends."""
_LEVELS = 400


class Turbulence(NamedTuple):
    """The vertical wind's standard deviation σw [m/s], its gradient [1/s] and its time scale T [s]."""

    sigma_w: Floats
    gradient: Floats
    time_scale: Floats


def sigma_w(height: ArrayLike, friction_velocity: float, obukhov_length: float, lid: float) -> Floats:
    """Give the vertical wind's standard deviation [m/s] at heights [m] under the `lid` [m], from u* [m/s] and L [m].

    References
    ----------
    Ryall and Maryon's form for unstable air, as given in FLEXPART. With no heating, only the wind's part is left.
    """
    s = floats(height) / lid
    by_heating = 1.2 * convection.velocity(friction_velocity, obukhov_length, lid) ** 2 * (1 - 0.9 * s) * s ** (2 / 3)
    by_wind = (1.8 - 1.4 * s) * friction_velocity**2
    return np.sqrt(by_heating + by_wind)


def turbulence(
    height: ArrayLike, friction_velocity: float, obukhov_length: float, lid: float, coriolis: float = smith.CORIOLIS
) -> Turbulence:
    """Give FLEXPART's profiles at heights [m] between the ground and the `lid` [m], from u* [m/s], L [m] and f [1/s].

    They are Hanna's (1982), but for the unstable σw, which is Ryall and Maryon's. The solver mixes differently.
    """
    z, velocity, length, f = floats(height), friction_velocity, obukhov_length, abs(coriolis)
    s = z / lid
    if lid < abs(length):  # neutral
        sigma = 1.3 * velocity * np.exp(-2 * f * z / velocity)
        return Turbulence(sigma, -2 * f * sigma / velocity, 0.5 * z / sigma / (1 + 15 * f * z / velocity))
    if length > 0:
        sigma = 1.3 * velocity * (1 - s)
        return Turbulence(sigma, np.full(z.shape, -1.3 * velocity / lid), 0.1 * lid / sigma * s**0.8)
    convective, sigma = convection.velocity(velocity, length, lid) ** 2, sigma_w(z, velocity, length, lid)
    gradient = (convective * (0.8 * s ** (-1 / 3) - 1.8 * s ** (2 / 3)) - 1.4 * velocity**2) / (2 * lid * sigma)
    near_ground = np.where(z < -length, 0.1 * z / (0.55 - 0.38 * np.minimum(z / -length, 1)), 0.59 * z)
    return Turbulence(sigma, gradient, np.where(s < 0.1, near_ground, 0.15 * lid * (1 - np.exp(-5 * s))) / sigma)


class Layer(NamedTuple):
    """The air that particles move in: its wind [m/s] and turbulence at evenly spaced heights [m], floor to lid."""

    height: Floats
    wind: Floats
    turbulence: Turbulence


def boundary_layer(
    wind: Callable[[Floats], Floats], friction_velocity: float, obukhov_length: float, lid: float
) -> Layer:
    """Describe the air between the ground and the lid by `turbulence`, given its `wind` as a function of height."""
    z = np.linspace(FLOOR, STABLE_TOP * lid if 0 < obukhov_length <= lid else lid, _LEVELS)
    return Layer(z, wind(z), turbulence(z, friction_velocity, obukhov_length, lid))


def mixing_layer(air: Air, shortest: float, longest: float = np.inf) -> Layer:
    """Describe the air under the lid so that particles spread by the solver's own K, through K = σw² T.

    T is held between two times [s], and σw changes to keep K. The `shortest` lets the particles take steps of half its
    length. The `longest` brings young smoke nearer to the solver's, which has no memory.
    """
    lid = float(air.mixing_height)
    z = np.linspace(0, lid, _LEVELS + 2)[1:-1]  # K is zero at both ends
    diffusivity = air.diffusivity(z)
    natural = diffusivity / sigma_w(z, air.friction_velocity, air.obukhov_length, lid) ** 2
    time_scale = np.clip(natural, shortest, longest)
    sigma = np.sqrt(diffusivity / time_scale)
    return Layer(z, air.wind(z), Turbulence(sigma, np.gradient(sigma, z), time_scale))


def even_layer(wind: Callable[[Floats], Floats], floor: float, lid: float, sigma_w: float, time_scale: float) -> Layer:
    """Describe air aloft, whose turbulence is the same from its `floor` to its `lid` [m]."""
    z = np.linspace(floor, lid, _LEVELS)
    return Layer(z, wind(z), Turbulence(np.full(z.size, sigma_w), np.zeros(z.size), np.full(z.size, time_scale)))


def trajectories(
    layer: Layer,
    start: ArrayLike,
    steps: int,
    step: float = 2.0,
    *,
    shared: float = 0.0,
    eddy_size: float = 0.05,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """Follow particles through a layer.

    Parameters
    ----------
    start
        Each particle's first height [m], in order of release.
    steps, step
        How many steps to take, and their length [s].
    shared
        The share of the randomness, 0 to 1, that particles released at about the same time have in common. It is a
        drawing device, not a published model: it makes a plume loop, and leaves the mean plume as it is.
    eddy_size
        The share of all the particles that one eddy carries. The last is followed by the first, so a replay can loop.

    Returns
    -------
    Distances and heights [m], with a row for each age from 0 to `steps` and a column for each particle.
    """
    count, random = np.size(start), np.random.default_rng(seed)
    noise = random.standard_normal((steps + 1, count), np.float32)
    if shared:
        noise = np.sqrt(shared) * _eddies(random, steps + 1, count, eddy_size) + np.sqrt(1 - shared) * noise
    sigma, gradient, time_scale = layer.turbulence
    memory = np.exp(-step / time_scale)
    drift, kick = time_scale * (1 - memory) * gradient, np.sqrt(1 - memory**2)
    floor, lid, spacing = layer.height[0], layer.height[-1], layer.height[1] - layer.height[0]

    x, z, speed = np.zeros((steps + 1, count)), np.empty((steps + 1, count)), noise[0]  # speed is in units of σw
    z[0] = np.clip(floats(start), floor, lid)
    for age in range(steps):
        level = np.rint((z[age] - floor) / spacing).astype(np.intp)
        speed = memory[level] * speed + drift[level] + kick[level] * noise[age + 1]
        height = z[age] + sigma[level] * speed * step
        inside = np.clip(height, floor, lid)
        speed = np.where(inside == height, speed, -speed)
        z[age + 1] = np.clip(2 * inside - height, floor, lid)  # mirrored at the floor and the lid
        x[age + 1] = x[age] + layer.wind[level] * step
    return x, z


def heights_at(distance: float, x: Floats, z: Floats) -> Floats:
    """Give the height [m] at which each of the `trajectories` passes a distance [m], or NaN if it never does."""
    passed = x >= distance
    return np.where(passed[-1], z[passed.argmax(axis=0), np.arange(z.shape[1])], np.nan)


def _eddies(random: np.random.Generator, ages: int, count: int, size: float) -> Floats:
    """Make unit noise that is smooth along the order of release, wraps round, and is fresh at each age."""
    groups = 512
    gain = 1 / (1 + (2 * np.pi * size * np.fft.fftfreq(groups, 1 / groups)) ** 2)
    gain /= np.sqrt(np.mean(gain**2))
    smooth = np.fft.irfft(np.fft.rfft(random.standard_normal((ages, groups))) * gain[: groups // 2 + 1])
    return smooth[:, np.arange(count) * groups // count]
