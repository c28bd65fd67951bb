"""Plume rise, against values that were worked out apart from this code."""

import numpy as np
import pytest

from stabviz.core import rise


def test_briggs_rise():
    flux = rise.buoyancy_flux(2, 15, 450, 293)
    assert flux == pytest.approx(51.319, abs=5e-4)  # as SCREEN3's example prints
    cases = [flux, flux, flux, flux, 200], [5, 3, 2, 2, 5], list("DEFGA")
    assert rise.final_rise(*cases) == pytest.approx([82.16, 76.58, 72.75, 72.75, 185.98], abs=0.01)
    assert rise.final_distance(*cases) == pytest.approx([574.3, 240.2, 121.1, 121.1, 990.7], abs=0.06)
    assert rise.gradual_rise([flux, 200], 5, 100) == pytest.approx([25.62, 40.32], abs=0.01)


def test_rise_in_a_calm_and_with_missing_values():
    assert rise.final_rise(16, [0, 1], "D") == pytest.approx(21.425 * 8)
    assert rise.final_rise(1e6, 0, "F") == pytest.approx(4 * 1e6**0.25 * (9.80616 / 293 * 0.035) ** -0.375)
    assert np.isnan(rise.final_rise([np.nan, 9, 9, -0.1], [5, np.nan, 5, 5], ["D", "F", None, "D"])).all()
    assert rise.buoyancy_flux(2, 15, 280) == 0
    with pytest.raises(ValueError, match="letter"):
        rise.final_rise(50, 5, 4)


def test_a_stack_takes_the_larger_rise_and_is_pulled_down_in_its_wake():
    cold = rise.Stack(50, 2, 15, 293)
    stable_jet = 1.5 * (15**2 * 2**2 / 4 / (5 * (9.80616 / 293 * 0.02) ** 0.5)) ** (1 / 3)
    rises = [rise.Stack().rise(5, "D"), cold.rise(5, "D"), cold.rise(1, "E"), cold.rise(5, "E")]
    assert rises == pytest.approx([82.16, 18, stable_jet * 5 ** (1 / 3), min(stable_jet, 18)], abs=0.01)
    assert [cold.downwash(wind) for wind in (10, 15)] == [0, 2]
    assert (rise.Stack(exit_speed=0).downwash(5), rise.Stack(1, 2, 1).downwash(5)) == (0, 1)


def test_briggs_changes_formula_at_a_flux_of_55():
    assert rise.final_rise([54, 56], 1, "D") == pytest.approx([21.425 * 54**0.75, 38.71 * 56**0.6])
    assert rise.buoyancy_flux(3, 4, 2 * 293.0) == pytest.approx(9.80616 * 4 * 9 / 8)
    assert rise.final_rise(30, 2, "D-E") == rise.final_rise(30, 2, "E")
