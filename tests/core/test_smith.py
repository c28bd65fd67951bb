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
