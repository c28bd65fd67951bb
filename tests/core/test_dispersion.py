import numpy as np
import pytest

from stabviz.core import dispersion


def mu(air):
    return 0.4 * air.friction_velocity / (1.12e-4 * air.obukhov_length)


def test_doubling_u_star_and_quadrupling_h_keeps_mu():
    air = dispersion.air_from_weather(4, 600, 0, 0.1, 51)
    doubled, hotter = dispersion.rescaled(air, 2, 4), dispersion.rescaled(air, 1, 4)
    assert mu(air) == pytest.approx(-47.03, rel=0.01)  # Smith's Table 1
    assert doubled.friction_velocity == 2 * air.friction_velocity
    assert (mu(doubled), mu(hotter)) == pytest.approx((mu(air), 4 * mu(air)))


@pytest.mark.parametrize(
    ("weather", "p", "source"),
    [
        ((4, 600, 0, 0.1, 51), 1.69, "equation 6"),
        ((4, 100, 0, 0.1, -5), 3.6, "equation 6"),
        ((3, 99, 0.5, 0.1, 51), 4.74, "night"),
        ((5, 475, 0, 0.1, 2), 2.209, "equator"),
    ],
)
def test_where_p_comes_from(weather, p, source):
    air = dispersion.air_from_weather(*weather)
    assert (air.p, source in air.source, air.decoupled) == (pytest.approx(p, abs=0.02), True, False)


def test_air_from_a_length():
    neutral = dispersion.air_from_length(5, np.inf, 0.1)
    assert (neutral.friction_velocity, neutral.p) == pytest.approx((2 / np.log(100), 3.6))
    assert dispersion.air_from_length(3, -7, 0.03).p == 0.5


def test_the_gaussian_rides_the_wind_at_the_source():
    air, spread = dispersion.air_from_length(5, np.inf, 0.1), 60 / 2.5**0.5
    for source, wind in ((0, 5), (100, 7.5)):
        expected = 2 * np.exp(-0.5 * (source / spread) ** 2) / (np.sqrt(2 * np.pi) * spread * wind)
        assert air.gaussian("briggs_rural", 1000, source, 0) == pytest.approx(expected)


def test_the_ground_maximum():
    assert dispersion.ground_maximum([10, 20, 30], [1, 5, 2]) == (20, 5)
