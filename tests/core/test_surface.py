import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabviz.core import energy, surface


def test_paulsons_integral():
    assert surface.psi_m([-0.1, -1, 0, 0.2]) == pytest.approx([0.2836, 1.1162, 0, -1], abs=1e-4)


def test_venkatrams_night():
    night = energy.night_fluxes([1, 3, 5], 0, 0.1, 283.15)
    assert night.friction_velocity == pytest.approx([0.0434, 0.1889, 0.4005], abs=1e-4)
    assert night.obukhov_length == pytest.approx([4.05, 28.6, 128.6], rel=1e-3)
    assert energy.night_fluxes([2.67, 2.69], 0, 0.1, 283.15).decoupled.tolist() == [True, False]
    assert energy.night_fluxes(15, 0, 0.1).heat_flux == pytest.approx(-64)


@given(st.floats(-30, 90), st.floats(0, 1), st.floats(0.2, 20), st.floats(0.001, 0.1))
def test_profiles_return_their_wind_unless_decoupled(altitude, cloud, wind, z0):
    air = energy.fluxes(altitude, cloud, wind, z0)
    returned = surface.wind_profile(10, air.friction_velocity, air.obukhov_length, z0)
    assert air.decoupled or returned == pytest.approx(wind, rel=0.006)


def test_a_calm_has_no_fluxes():
    assert np.isnan(energy.fluxes([45, -10], 0, 0, 0.1).obukhov_length).all()
