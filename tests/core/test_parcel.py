"""The parcel, against values that were worked out apart from this code."""

import numpy as np
import pytest

from stabviz.core import parcel, rise

GRADIENTS = np.array([-15, -9.8, -6.5, 0, 25.2]) / 1000


def test_the_buoyancy_frequency_and_its_times():
    squared = parcel.buoyancy_frequency_squared(GRADIENTS)
    assert squared[:2] == pytest.approx([-1.77e-4, 0], rel=1e-3, abs=1e-15)
    assert np.sqrt(squared[2:]) == pytest.approx([0.01060, 0.01827, 0.03452], abs=5e-6)
    assert parcel.period(GRADIENTS) == pytest.approx([np.nan, np.nan, 592.8, 344.0, 182.0], abs=0.05, nan_ok=True)
    assert parcel.growth_time(GRADIENTS[:3]) == pytest.approx([75.2, np.nan, np.nan], abs=0.05, nan_ok=True)
    assert parcel.period(0, 4 * 288.15) == pytest.approx(688, abs=0.1)


def straight(gradient):
    return parcel.Profile((0, 1000), (288.15 - 500 * gradient, 288.15 + 500 * gradient))


def test_a_parcel_bobs_stays_or_runs_away_at_the_computed_rate():
    time, height = parcel.flight(straight(0), 500, 550)
    assert (time[-1], height) == (1200, pytest.approx(500 + 50 * np.cos(2 * np.pi * time / 344.0), abs=0.3))
    assert parcel.flight(straight(-0.0098), 500, 550)[1] == pytest.approx(550)
    for push, end in ((10, 1000), (-10, 0)):
        time, height = parcel.flight(straight(-0.015), 500, 500 + push)
        assert height[:-1] - 500 == pytest.approx(push * np.cosh(time[:-1] / 75.2), rel=0.02)  # T varies by 5%
        assert (height[-1], time[-1]) == (end, pytest.approx(75.2 * np.log(100), abs=5))


@pytest.mark.filterwarnings("ignore:.* is out of range")
def test_a_temperature_in_celsius_gives_no_number():
    assert np.isnan([parcel.period(0, 15), rise.final_rise(50, 3, "F", 15), rise.buoyancy_flux(2, 15, 450, 15)]).all()
