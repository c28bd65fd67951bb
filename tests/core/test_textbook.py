"""The problems that courses set: a Gaussian plume, a road, the power law and a mixing height."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import stabviz as sv
from stabviz.core import gaussian, lid, surface

PROBLEM = {"emission": 100, "wind_speed": 7, "height": 90, "stability": "D", "x": 1500}
HEIGHTS = np.arange(7) * 100
SOUNDING = np.array([20, 18, 16, 15, 16, 17, 18]) + 273.15


def plume(**changes):
    return sv.gaussian_plume(**PROBLEM | changes)


def test_de_visschers_example_2_1():
    assert plume(y=[0, 100], curves="briggs_rural") == pytest.approx([160.3, 107.5], abs=0.05)


def test_given_spreads_need_no_class():
    assert sv.gaussian_plume(5, 2, 30, sigma_y=50, sigma_z=30) == pytest.approx(321.8, abs=0.05)


def test_the_default_curves_are_pasquill_and_giffords():
    by_isc3 = 1e8 / (np.pi * 7 * 68.1 * 32.1) * np.exp(-0.5 * (90 / 32.1) ** 2)  # class D at 1 km
    assert plume(x=1000) == pytest.approx(by_isc3, rel=5e-3)
    assert plume(x=1000, sigma_y=2 * 68.1) == pytest.approx(by_isc3 / 2, rel=5e-3)


def test_a_road_is_a_row_of_points():
    assert 0.01e6 * gaussian.crosswind_integrated(8, 2, 0) == pytest.approx(498.7, abs=0.05)
    each_metre = sv.gaussian_plume(0.01, 2, 0, y=np.arange(-200, 200), sigma_y=20, sigma_z=8)
    assert each_metre.sum() == pytest.approx(498.7, abs=0.05)


@pytest.mark.parametrize("top", [None, 50, 120])
def test_all_that_is_emitted_passes_downwind(top):
    y = np.arange(-1500, 1500, 10)[:, np.newaxis]
    z = np.arange(0.5, 900)
    assert plume(x=3000, y=y, z=z, lid=top).sum() * 10 * 7 == pytest.approx(100e6, rel=1e-4)


def test_a_lid_mixes_the_plume_evenly_or_keeps_it_off_the_ground():
    evenly = 100e6 / (np.sqrt(2 * np.pi) * 400 * 7 * 200)
    assert sv.gaussian_plume(100, 7, 90, sigma_y=400, sigma_z=900, lid=200) == pytest.approx(evenly)
    assert plume(lid=[50, np.inf]).tolist() == [0, plume()]


def test_upwind_is_clean_and_missing_stays_missing():
    assert plume(x=[-5, 0], height=0).tolist() == [0, 0]
    for name in ("emission", "wind_speed", "height", "x", "y", "z", "lid", "stability"):
        assert np.isnan(plume(**{"z": 500, "lid": 200} | {name: np.nan})), name


def test_containers_come_back_as_they_were():
    found = plume(stability=pd.Series({"a": "d", "b": None}), wind_speed=pd.Series({"b": 1, "a": 7}))
    assert (found["a"], np.isnan(found["b"])) == (plume(), True)
    x = xr.DataArray([1500.0, 3000], dims="x").chunk()
    grid = plume(x=x, stability=xr.DataArray(["D", "F"], dims="class"))
    assert float(grid.isel({"x": 0, "class": 0})) == plume()


def test_an_emission_may_carry_its_unit():
    units = pytest.importorskip("pint").UnitRegistry()
    assert plume(emission=360 * units("kg/h"), x=1.5 * units.km) == pytest.approx(plume())


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"wind_speed": 0}, "calm"),
        ({"wind_speed": [3, -1]}, "wind_speed must be"),
        ({"emission": "lots"}, "must be a number"),
        ({"height": -1}, "height must be"),
        ({"stability": 4}, "as a letter"),
        ({"stability": ["D", 4.0]}, "as a letter"),
        ({"stability": "H"}, "A to G"),
        ({"stability": "A-F"}, "neighbours"),
        ({"stability": None, "sigma_y": 50}, "both sigma_y and sigma_z"),
        ({"x": None}, "Give x"),
        ({"sigma_y": 50, "sigma_z": 30}, "stability would go unused"),
        ({"stability": None, "sigma_y": 50, "sigma_z": 30, "curves": "smith"}, "curves would go unused"),
        ({"sigma_z": 0}, "above zero"),
        ({"lid": 0}, "above the ground"),
        ({"curves": "briggs"}, "choose from"),
    ],
)
def test_a_slip_gets_a_message(wrong, words):
    with pytest.raises(ValueError, match=words):
        plume(**wrong)


def test_the_power_law_has_isc3s_exponents():
    assert surface.power_law_wind(5, 100, "C") == pytest.approx(6.29, abs=0.005)
    for urban, exponents in ((False, [7, 7, 10, 15, 35, 55]), (True, [15, 15, 20, 25, 30, 30])):
        assert 100 * np.log10(surface.power_law_wind(1, 100, list("ABCDEF"), urban=urban)) == pytest.approx(exponents)
    assert surface.power_law_wind(5, 20, "C", reference_height=2) == pytest.approx(6.29, abs=0.005)
    assert np.isnan(surface.power_law_wind(5, 10, None))
    with pytest.raises(ValueError, match="as a letter"):
        surface.power_law_wind(5, 100, 3)


def test_the_mixing_height_is_where_the_adiabat_meets_the_sounding():
    ground = pd.Series({"dawn": 19, "morning": 20, "noon": 22}) + 273.15
    found = lid.from_surface_temperature(ground, HEIGHTS, SOUNDING)
    assert found.round().to_dict() == {"dawn": 0, "morning": 404, "noon": 505}
    with_a_gap = np.where(HEIGHTS == 100, np.nan, SOUNDING)
    assert round(lid.from_surface_temperature(295.15, HEIGHTS[::-1], with_a_gap[::-1])) == 505


def test_a_sounding_that_cannot_answer_says_why():
    with pytest.warns(UserWarning, match="above the sounding's top, 600 m"):
        assert np.isnan(lid.from_surface_temperature(310, HEIGHTS, SOUNDING))
    with pytest.raises(ValueError, match="start at the ground"):
        lid.from_surface_temperature(295, HEIGHTS + 86, SOUNDING)
    with pytest.raises(ValueError, match="one temperature for each"):
        lid.from_surface_temperature(295, HEIGHTS, SOUNDING[1:])
