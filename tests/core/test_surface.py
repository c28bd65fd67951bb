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


def test_dyers_functions_by_hand():
    zeta = [-5, -15 / 16, 0, 0.1]  # 1 − 16ζ is 81, then 16
    assert surface.phi_m(zeta) == pytest.approx([1 / 3, 1 / 2, 1, 1.5])
    assert surface.phi_h(zeta) == pytest.approx([1 / 9, 1 / 4, 1, 1.5])
    assert surface.psi_h(zeta) == pytest.approx([2 * np.log(5), 2 * np.log(2.5), 0, -0.5])


@pytest.mark.parametrize(("phi", "psi"), [(surface.phi_m, surface.psi_m), (surface.phi_h, surface.psi_h)])
@pytest.mark.parametrize("zeta", [-8, -0.3, 0.4, 3])
def test_psi_is_the_integral_of_phi(phi, psi, zeta):
    from scipy.integrate import quad

    assert psi(zeta) == pytest.approx(quad(lambda x: (1 - phi(x)) / x, 0, zeta)[0])


def test_the_obukhov_length_by_hand():
    length = -1.2 * 1004 * 288.15 * 0.125 / (0.4 * 9.81 * 100)
    assert surface.obukhov_length(0.5, [100, -100, 0]) == pytest.approx([length, -length, np.inf])
    assert surface.obukhov_length(0.5, 100, 300, 1.0, 1000, 0.41) == pytest.approx(-37500 / (41 * 9.81))


def test_profiles_by_hand():
    winds = surface.wind_profile([0.05, 10, 10], 0.4, [np.inf, np.inf, 50], 0.1)
    assert winds == pytest.approx([0, np.log(100), np.log(100) + 0.99])
    warming = surface.temperature_profile(10, [0, 0.04], [np.inf, 40])
    assert warming == pytest.approx([-0.0784, 0.1 * (np.log(5) + 1) - 0.0784])
    assert surface.temperature_profile(10, 0.04, 40, reference_height=10) == 0


@given(st.floats(0.3, 20), st.floats(0, 500), st.floats(1e-3, 1), st.floats(2, 60))
def test_the_friction_velocity_returns_its_wind_at_any_height(wind, flux, z0, height):
    velocity = surface.friction_velocity(wind, flux, z0, height, 300, 1.1)
    length = surface.obukhov_length(velocity, flux, 300, 1.1)
    assert surface.wind_profile(height, velocity, length, z0) == pytest.approx(wind)


def test_where_there_is_no_friction_velocity():
    assert np.isnan(surface.friction_velocity([0, 5, 1], [100, 100, -60], [0.1, 10, 0.1])).all()
    assert 0.3 < surface.friction_velocity(5, -20, 0.1) < 0.4 * 5 / np.log(100)


def test_terrain_names():
    names = [surface.terrain(z0).split()[-1] for z0 in (0.0002, 0.005, 0.03, 0.1, 0.25, 0.5, 1, 2)]
    assert names == ["water", "snow", "airfields", "crops", "hedges", "parkland", "forest", "centres"]
    assert [surface.terrain(z0) for z0 in (0.054, 0.056)] == ["grass, airfields", "low crops"]  # √(0.03 × 0.1)


@pytest.mark.filterwarnings("ignore:.* is out of range")
def test_sunshine_by_hand():
    found = energy.insolation([90, 30, 30, 30, 1.7, -10], [0, 0, 1, 0.5, 0, 0])
    assert found == pytest.approx([960, 465, 116.25, 465 * (1 - 0.75 * 0.094732), 0, 0], rel=1e-5)
    assert np.isnan(energy.insolation(30, [-0.1, 1.1])).all()


def test_the_days_budget_by_hand():
    # At 30° the albedo is 0.2 + 0.8 exp(−3.32) = 0.22892. At 300 K the sky sends 387.10 W/m² and the ground 459.27.
    clear, overcast = (0.77108 * 465 - 72.171) / 1.12, (0.77108 * 116.25 - 12.171) / 1.12
    assert energy.net_radiation([30, 30, -5], [0, 1, 0], 300) == pytest.approx([clear, overcast, -64.438], rel=1e-4)
    assert energy.fluxes(30, 0, 4, 0.1, 300).heat_flux == pytest.approx(0.9 * clear / 2, rel=1e-4)
    day = energy.fluxes(30, 0, 4, 0.1, 300, bowen_ratio=0.5)
    assert (day.heat_flux, day.decoupled) == (pytest.approx(0.9 * clear / 3, rel=1e-4), False)
    assert day.temperature_scale == pytest.approx(-day.heat_flux / (1204.8 * day.friction_velocity))
    assert energy.fluxes(-5, 0.5, 4, 0.1, 300) == energy.night_fluxes(4, 0.5, 0.1, 300)


@pytest.mark.filterwarnings("ignore:.* is out of range")
def test_cloud_weakens_the_nights_cooling():
    assert energy.night_fluxes(4, [0, 0.5, 1], 0.1).temperature_scale == pytest.approx([0.09, 0.07875, 0.045])
    assert np.isnan(energy.night_fluxes(4, [-0.1, 1.1], 0.1).friction_velocity).all()


def test_at_the_cap_the_friction_velocity_solves_its_cubic():
    drag, scale = 0.4 / np.log(100), 64 / 1204.8
    roots = np.roots([1, -drag * 8, 0, 5 * 10 * 9.81 * scale * drag / 288.15])
    assert energy.night_fluxes(8, 0, 0.1).friction_velocity == pytest.approx(roots.real.max())


def test_davenport_and_wieringas_roughness_lengths():
    assert list(surface.TERRAIN) == [0.0002, 0.005, 0.03, 0.1, 0.25, 0.5, 1, 2]
