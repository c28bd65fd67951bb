"""A value in the wrong unit gives NaN and a warning, never a plausible result."""

import numpy as np
import pytest

from stabviz.core import energy, lid, mast, parcel, pasquill, rise, surface, turner

NOON = "2021-06-21T12:00Z", 51, 0
TAKING_KELVIN = {
    "gradient_richardson": lambda t: mast.gradient_richardson(1, 2, 2, 10, t),
    "bulk_richardson": lambda t: mast.bulk_richardson(1, 2, 2, 10, t),
    "obukhov_length": lambda t: surface.obukhov_length(0.3, 100, t),
    "friction_velocity": lambda t: surface.friction_velocity(3, 100, 0.1, temperature=t),
    "net_radiation": lambda t: energy.net_radiation(40, 0, t),
    "day_fluxes": lambda t: energy.day_fluxes(3, 100, 0.1, t).friction_velocity,
    "night_fluxes": lambda t: energy.night_fluxes(3, 0, 0.1, t).friction_velocity,
    "fluxes": lambda t: energy.fluxes(40, 0, 3, 0.1, t).heat_flux,
    "period": lambda t: parcel.period(0.01, t),
    "acceleration": lambda t: parcel.Profile((0, 100), (t, t)).acceleration(0, 50),
    "buoyancy_flux, air": lambda t: rise.buoyancy_flux(2, 10, 400, t),
    "buoyancy_flux, gas": lambda t: rise.buoyancy_flux(2, 10, t + 100),
    "momentum_flux": lambda t: rise.Stack(gas_temperature=t).momentum_flux,
    "final_rise": lambda t: rise.final_rise(50, 3, "F", t),
    "mixing height, ground": lambda t: lid.from_surface_temperature(t, [0, 900], [285, 290]),
    "mixing height, sounding": lambda t: lid.from_surface_temperature(290, [0, 900], [t, t]),
}


@pytest.mark.parametrize("function", TAKING_KELVIN.values(), ids=TAKING_KELVIN)
def test_celsius_is_never_taken_for_kelvin(function):
    assert np.isfinite(function(288.15))
    with pytest.warns(UserWarning, match="kelvin"):
        assert np.isnan(function(15))


def test_cloud_in_per_cent_draws_a_warning_even_under_mostly_clear_skies():
    cloud = [0] * 8 + [40, 100]
    for classify in (lambda: turner.classify(*NOON, 3, cloud, np.inf), lambda: pasquill.classify(*NOON, 3, cloud)):
        with pytest.warns(UserWarning, match="Most of the cloud is out of range, such as 40.*per cent"):
            assert np.isnan(classify()).sum() == 2


@pytest.mark.filterwarnings("error")
def test_a_stray_value_or_a_gap_draws_none():
    found = turner.classify(*NOON, [3, 3, 3, -9, np.nan], [0.4, 0.5, 99, np.nan, np.nan], np.inf)
    assert np.isnan(found).tolist() == [False, False, True, True, True]


def test_a_flue_gas_in_celsius_draws_a_warning_though_it_could_be_kelvin():
    with pytest.warns(UserWarning, match="kelvin"):
        rise.buoyancy_flux(diameter=2, exit_speed=15, gas_temperature=200)
