import numpy as np
import pytest

from stabviz.core import surface
from stabviz.core.atmosphere import LAPSE_LEVELS, SCHEMES, Atmosphere, fixed_sun


def air(altitude, wind, cloud=0.0):
    return Atmosphere(fixed_sun(altitude), wind, cloud, 900, 0.1, 51)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_still_noon_is_unstable_and_a_still_night_is_not(scheme):
    assert air(65, 1.5).verdict(scheme).class_number <= 2
    night = air(-20, 2.2).verdict(scheme).class_number
    assert np.isnan(night) if scheme == "smith" else night >= 5


@pytest.mark.parametrize("scheme", SCHEMES)
def test_an_overcast_gale_is_neutral(scheme):
    assert air(30, 9, cloud=1.0).verdict(scheme).class_number == 4


def test_the_mast_returns_its_wind_and_a_calm_has_no_length():
    noon = air(45, 3)
    solved = surface.wind_profile(2, noon.fluxes.friction_velocity, noon.fluxes.obukhov_length, 0.1)
    assert noon.wind(2) == pytest.approx(solved)
    assert np.isnan(air(45, 0).verdict("golder").class_number)
    assert air(45, 0).verdict("turner").class_number == 1


def test_the_mast_reads_between_its_levels():
    gale = air(-20, 20, cloud=1.0)  # nearly neutral: a logarithmic wind, and the dry adiabat
    assert gale.measure("wind_speed_lower") == pytest.approx(20 * np.log(20) / np.log(100), rel=0.01)
    night = air(-20, 4)
    assert night.measure("delta_t") == pytest.approx(night.temperature(10))  # which is counted from 2 m
    assert night.measure("delta_t", LAPSE_LEVELS) == pytest.approx(night.temperature(60) - night.temperature(10))


def test_the_sun_heats_a_calm_and_the_night_cools_a_wind():
    assert air(90, 0).measure("heat_flux") == pytest.approx(0.4 * (990 - 30 - 100))  # Smith's equation 7
    night = air(-20, 4).fluxes
    assert night.heat_flux < 0
    assert surface.obukhov_length(night.friction_velocity, night.heat_flux) == pytest.approx(night.obukhov_length)
    assert fixed_sun([0.5, -0.5]).night("margin").tolist() == [0, 1]
