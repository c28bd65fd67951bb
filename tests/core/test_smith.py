import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabviz.core import classes, smith
from stabviz.published import smith_1978 as printed

WIND, FLUX, Z0, LATITUDE = st.floats(0.05, 25), st.floats(0, 600), st.floats(2e-4, 2), st.floats(5, 90)


@pytest.mark.parametrize("row", printed.TABLE_1)
def test_table_1(row):
    mu = smith.mu_from_fluxes(row.friction_velocity, row.heat_flux)
    assert -mu == pytest.approx(row.mu, abs=0.04)
    assert smith.p_from_mu(mu) == pytest.approx(row.p_equation, abs=0.007)
    found = smith.stability(row.wind_speed, row.heat_flux)
    assert found.friction_velocity == pytest.approx(row.friction_velocity, rel=0.045)
    assert found.p == pytest.approx(row.p_equation, abs=0.14)
    assert smith.wind_at_mu(found.mu, row.heat_flux) == pytest.approx(row.wind_speed)


def test_rms_against_the_1972_curves():
    flux, wind, velocity, _, _, curves = np.array(printed.TABLE_1).T
    for p, rms in ((smith.p_from_mu(smith.mu_from_fluxes(velocity, flux)), 0.22), (smith.p_1972(wind, flux), 0.12)):
        assert np.sqrt(np.mean((p - curves) ** 2)) == pytest.approx(rms, abs=0.005)


def test_mu_prime_gives_the_printed_class_in_all_but_one_row_of_table_1():
    flux, wind, velocity, _, p, _ = np.array(printed.TABLE_1).T
    limits_passed = np.searchsorted([1, 7 / 3, 49 / 9], smith.mu_prime(velocity, flux))
    missed = 4 - limits_passed != smith.class_number(p)
    assert list(zip(flux[missed], wind[missed], strict=True)) == [(250, 3)]
    assert smith.mu_prime(0.402, 200) == pytest.approx(2.888, abs=0.001)


def test_mu_prime_is_missing_in_a_calm_and_in_stable_air():
    assert np.isnan(smith.mu_prime([0, 0.3, np.nan], [100, -10, 100])).all()


def test_table_2():
    assert [-smith.mu_from_p(p) for p in printed.TABLE_2] == pytest.approx([15.9, 38.0, 81.4], abs=0.06)
    assert [smith.p_from_mu(-mu) for mu in printed.TABLE_2.values()] == pytest.approx([3, 2, 0.93], abs=0.01)


def test_table_3():
    p = smith.stability(np.array(printed.TABLE_3_WINDS)[:, None], printed.TABLE_3_HEAT_FLUXES).p
    difference = smith.class_number(p, split=True) - np.vectorize(classes.number)(printed.TABLE_3_NEW)
    assert (difference == 0).sum() == 25
    assert np.abs(difference).max() <= 1


def test_both_sides_of_each_limit():
    assert "".join(classes.letter(smith.class_number([0.999, 1, 1.999, 2, 2.999, 3, 3.6]))) == "ABBCCDD"


def test_p_is_held_past_the_turn():
    assert pytest.approx((168.6, 262.4), abs=0.05) == (smith.TURNING_MU, smith.POLE_MU)
    assert smith.p_from_mu([-170, -262.4, -1e4, -np.inf]) == pytest.approx(0.577, abs=5e-4)


@pytest.mark.parametrize("case", [(0, 100), (6, -20), (3, 100, 0.1, 4.9), (np.nan, 100), (3, None), (-1, 100)])
def test_no_p_outside_the_relation(case):
    assert np.isnan(smith.stability(*case).p)


def test_1972_formulas():
    assert smith.p_1972([2, 5, 8], [250, 150, 50]) == pytest.approx([0.620, 2.209, 3.544], abs=1e-3)
    night = [[6.65, 5.70, 5.04, 4.28, 3.82], [6.02, 5.26, 4.74, 4.14, 3.78], [4.45, 4.18, 4.00, 3.79, 3.66]]
    np.testing.assert_allclose(smith.p_1972([1, 2, 3, 5, 8], -10, [[0], [0.5], [1]]), night, atol=0.006)


def test_a_series_keeps_its_index():
    p = smith.stability(pd.Series([4, None], index=["x", "y"], dtype="Float64"), 200).p
    assert p.isna().to_dict() == {"x": False, "y": True}


@given(WIND, WIND, FLUX, Z0, LATITUDE)
def test_p_never_falls_as_wind_rises(a, b, flux, z0, latitude):
    assert np.diff(smith.stability(sorted([a, b]), flux, z0, latitude).p) >= -1e-7


@given(WIND, FLUX, FLUX, Z0, LATITUDE)
def test_p_never_rises_as_heat_flux_rises(wind, a, b, z0, latitude):
    assert np.diff(smith.stability(wind, sorted([a, b]), z0, latitude).p) <= 1e-7


@given(WIND, FLUX, Z0, LATITUDE)
def test_south_mirrors_north(wind, flux, z0, latitude):
    assert smith.stability(wind, flux, z0, latitude) == smith.stability(wind, flux, z0, -latitude)


def test_mu_follows_the_sine_of_the_latitude():
    found = smith.mu_from_fluxes(0.5, 100, [51, 30, -90, 5])
    assert found == pytest.approx(-15.2 * np.array([1, 0.777146 / 0.5, 0.777146, 0.777146 / 0.0871557]), rel=1e-5)
    assert np.isnan(smith.mu_from_fluxes(0.5, 100, 91))


def test_the_length_agrees_with_mu():
    found = smith.stability(4, 200)
    assert 0.4 * found.friction_velocity / (1.12e-4 * found.obukhov_length) == pytest.approx(found.mu)


def test_the_anemometers_height_and_the_roughness_count():
    assert smith.stability(4, 0, 0.1, height=[2, 40]).friction_velocity == pytest.approx(1.6 / np.log([20, 400]))
    assert smith.stability(4, 0, 1.0).friction_velocity == pytest.approx(1.6 / np.log(10))
    assert smith.wind_at_mu(smith.stability(3, 150, 0.5, 30).mu, [150, 0], 0.5, 30) == pytest.approx([3, 0])


def test_equation_7():
    assert smith.heat_flux_from_insolation([0, 100, 600]).tolist() == [-40, 0, 200]
    assert smith.insolation_from_heat_flux([-40, 200]).tolist() == [0, 600]


def test_equation_6_as_printed_and_inverted():
    assert smith.equation_6([-100, 100, -300]) == pytest.approx([3.6 / 4.43, 3.6 / 4.43, 3.6 / -7.31])
    assert smith.mu_from_p([3.6, 3.6 / 4.43]) == pytest.approx([0, -100])
    assert np.isnan(smith.mu_from_p([0.57, 3.7, 0, np.nan])).all()
    assert np.isnan(smith.p_from_mu(0.1))


def test_the_stable_classes_and_the_splits():
    assert "".join(classes.letter(smith.class_number([3.99, 4, 4.99, 5, 5.99, 6, 7]))) == "DEEFFGG"
    assert smith.class_number([0.79, 0.81, 1.19, 1.21], split=True).tolist() == [1, 1.5, 1.5, 2]


def test_the_1972_formulas_at_their_ends():
    assert smith.p_1972([12, 0, 0, 1], [50, -10, 400, 0], 0) == pytest.approx([3.544, 7, 0, 6.65], abs=0.006)
    with pytest.warns(UserWarning, match="Most of the cloud is out of range"):
        assert np.isnan(smith.p_1972([-0.1, 3, 3], [50, -10, -10], [0, -0.1, 1.1])).all()


@pytest.mark.parametrize(
    ("fallbacks", "expected"),
    [
        ((), [1.69, np.nan, np.nan, np.nan, np.nan, 3.6]),
        (("night",), [1.69, 5.04, np.nan, np.nan, np.nan, 3.6]),
        (("equator",), [1.69, np.nan, 2.209, 3.6, np.nan, 3.6]),
    ],
)
def test_each_fallback_fills_its_own_gap(fallbacks, expected):
    weather = [4, 3, 5, 5, 0, 5], [200, -10, 150, 0, 150, 0]
    found = smith.chain(*weather, 0, latitude=[51, 51, -4.9, 0, 0, 5], fallbacks=fallbacks)
    assert found.p == pytest.approx(expected, abs=0.02, nan_ok=True)


def test_a_measured_friction_velocity_replaces_the_winds():
    assert smith.chain(9, 200, friction_velocity=0.402).p == pytest.approx(1.69, abs=0.007)
    assert smith.chain(4, 0, roughness=1, height=2).friction_velocity == pytest.approx(1.6 / np.log(2))
    with pytest.raises(ValueError, match="'dusk'"):
        smith.chain(4, 200, fallbacks=["dusk"])
