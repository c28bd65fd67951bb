import numpy as np
import pytest

from stabviz.core import surface
from stabviz.core.atmosphere import SCHEMES, Atmosphere, fixed_sun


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
