"""The lid, and the air under it, against values that were worked out apart from this code."""

import numpy as np
import pytest

from stabviz.core import gaussian, lid, plume, sigmas, surface


def test_the_lid():
    heat = 150 * 3600 * np.array([1, 3, 6])
    assert lid.from_heating(heat) == pytest.approx([501, 868, 1227], abs=0.6)
    assert lid.from_sounding(heat, [0, 3000], [290, 305]) == pytest.approx([501, 868, 1227], abs=0.6)
    assert lid.from_wind([0.1, 0.2, 0.4, 3]) == pytest.approx([75.9, 214.7, 607.2, 4000], abs=0.06)
    # 0.02 K/m up to 200 m takes 400 K m, and 0.005 K/m on to 600 m another 800.
    assert lid.from_sounding(1200 * 1204.8 / 1.4, [0, 200, 1000], [0, 4, 8]) == pytest.approx(600, abs=0.1)


def test_fumigation_is_17_times_the_night_before():
    width, depth = sigmas.sigma_y("pasquill_gifford", "F", 5000), sigmas.sigma_z("pasquill_gifford", "F", 5000)
    assert gaussian.fumigation(width, depth, 2.5, 100) == pytest.approx(5.99e-6, rel=1e-3)
    night = gaussian.concentration(gaussian.crosswind_integrated(depth, 2.5, 100), width)
    assert night == pytest.approx(3.56e-7, rel=3e-3)


def test_a_town_in_class_c_has_a_closed_form():
    exact = np.sqrt(2 / np.pi) * np.log(100) / 0.2  # σz = 0.2 x
    assert gaussian.area_source("C", [0, 1, 4]) == pytest.approx(exact / np.array([1, 1, 4]), rel=1e-3)
    assert np.isnan(gaussian.area_source([None, "C"], [2, np.nan])).all()


def test_beljaars_and_holtslags_phi_is_the_slope_of_their_psi():
    def psi(z):
        return 1 - (1 + 2 * z / 3) ** 1.5 - 2 / 3 * ((z - 5 / 0.35) * np.exp(-0.35 * z) + 5 / 0.35)

    zeta = np.array([0, 0.1, 1, 5, 12])
    phi = 1 - zeta * (psi(zeta + 1e-6) - psi(zeta - 1e-6)) / 2e-6
    assert surface.phi_h_beljaars(zeta) == pytest.approx(phi)
    assert plume.eddy_diffusivity([10, 11, 120], 1, 10, np.inf) == pytest.approx([4 / 6, 4.4 / 6, 48 / phi[-1]])
