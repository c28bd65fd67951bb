"""The particles, against values that were worked out apart from this code."""

import numpy as np
import pytest

from stabviz.core import particles, plume

AIRS = {"unstable": (0.3, -10, 1000), "neutral": (0.4, np.inf, 800), "stable": (0.2, 30, 200)}


def layer(name):
    velocity, length, depth = AIRS[name]

    def wind(z):
        """The wind with which the expected values were worked out: in stable air, a neutral shear above L."""
        below = np.minimum(z, length) if length > 0 else z
        return plume.wind_speed(below, velocity, length, 0.1) + velocity / 0.4 * np.log(z / below)

    return particles.boundary_layer(wind, velocity, length, depth)


@pytest.mark.parametrize(
    ("name", "sigma", "time"),
    [
        ("unstable", [0.5349, 0.8433, 1.0907], [2.60, 34.98, 72.56]),
        ("neutral", [0.5185, 0.5056, 0.4781], [4.72, 40.86, 96.24]),
        ("stable", [0.2535, 0.1950, 0.0650], [4.12, 33.83, 244.4]),
    ],
)
def test_flexparts_profiles(name, sigma, time):
    z = np.array([5, 50, 150])
    found, above, below = (particles.turbulence(z + shift, *AIRS[name]) for shift in (0, 1e-4, -1e-4))
    assert found.sigma_w == pytest.approx(sigma, abs=6e-5)
    assert found.time_scale == pytest.approx(time, rel=2e-3)
    assert found.gradient == pytest.approx((above.sigma_w - below.sigma_w) / 2e-4)


@pytest.mark.parametrize("name", AIRS)
def test_an_evenly_mixed_layer_stays_so(name):
    air = layer(name)
    ends = air.height[0], air.height[-1]
    heights = particles.trajectories(air, np.linspace(*ends, 4000), 1800)[1][900:]
    assert np.histogram(heights, 10, ends)[0] * 10 / heights.size == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(("name", "expected"), [("unstable", (180, 143)), ("neutral", (64, 41)), ("stable", (51, 18))])
@pytest.mark.parametrize("shared", [0, 0.9])
def test_the_plume_at_1_km_with_and_without_shared_eddies(name, expected, shared):
    runs = [
        particles.trajectories(layer(name), np.full(1000, 50), 260, shared=shared, eddy_size=0.002, seed=seed)
        for seed in range(8)
    ]
    heights = np.concatenate([particles.heights_at(1000, *run) for run in runs])
    assert (np.nanmean(heights), np.nanstd(heights)) == pytest.approx(expected, rel=0.06)


def test_even_turbulence_spreads_as_taylor_found_and_neighbours_share_their_eddies():
    air = particles.even_layer(lambda z: 3 + 0 * z, 0, 4000, 0.5, 40)
    x, z = particles.trajectories(air, np.full(6000, 2000), 100)
    assert x[-1] == pytest.approx(600)
    assert z[-1].var() == pytest.approx(2 * 0.25 * 40**2 * (5 - 1 + np.exp(-5)), rel=0.05)
    assert np.isnan(particles.heights_at(601, x, z)).all()
    last = particles.trajectories(air, np.full(6000, 2000), 100, shared=0.9, eddy_size=0.003)[1][-1]
    assert np.corrcoef(last, np.roll(last, 1))[0, 1] == pytest.approx(0.9, abs=0.04)
