"""Smoothing a grid gives what smoothing a station's record does, at any interval."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import stabviz as sv
from stabviz.core import turner
from tests.stations import records


@pytest.mark.parametrize("step", ["10min", "30min", "1h", "3h", "6h"])
@pytest.mark.parametrize("lost", [0, 0.15])
def test_every_container_equals_the_stations_path(step, lost):
    random = np.random.default_rng(0)
    times = records.times(600, step, "2021-06-01")
    times = times[random.random(600) >= lost]
    wind = np.where(random.random(times.size) < lost, np.nan, random.uniform(0, 8, times.size))
    station = records.station(times, wind_speed=wind, cloud=0)
    expected = sv.classify(station, smooth=True).table["class_number"].to_numpy()

    def smoothed(times, wind):
        return turner.classify(times, station.site.latitude, station.site.longitude, wind, 0, np.inf, smooth=True)

    np.testing.assert_equal(smoothed(times, wind), expected)
    shuffled = pd.Series(wind, times).sample(frac=1, random_state=0)
    np.testing.assert_equal(smoothed(times, shuffled).sort_index().to_numpy(), expected)
    grid = xr.DataArray(shuffled.tz_convert(None).rename_axis("time")).expand_dims(site=2).chunk(time=100)
    for each in (grid.time, times):
        found = smoothed(each, grid)
        assert found.chunks
        np.testing.assert_equal(found.sortby("time").isel(site=1).to_numpy(), expected)
