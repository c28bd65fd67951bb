"""Turner's class on a chunked grid, and on one ten times larger. Run: python -m benchmarks.grid"""

import time
import tracemalloc

import dask
import dask.array
import numpy as np
import pandas as pd
import xarray as xr

from stabviz.core import turner


def stable_share(hours: int) -> xr.DataArray:
    """Set up the share of stable hours in seeded random weather on 40 × 40 points, in chunks of ten days."""
    axes = {"time": pd.date_range("2020", periods=hours, freq="h"), "lat": np.arange(20, 60), "lon": np.arange(40)}
    random = dask.array.random.default_rng(0)
    wind, cloud = (xr.DataArray(random.uniform(0, top, (hours, 40, 40), chunks=(240, 40, 40)), axes) for top in (10, 1))
    return (turner.classify(wind.time, wind.lat, wind.lon, wind, cloud, np.inf) > 4).mean("time")


def measure(hours: int) -> np.ndarray:
    """Give the best time [s] of three, and the peak memory [MB]."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        stable_share(hours).compute()
        times.append(time.perf_counter() - start)
    tracemalloc.start()
    stable_share(hours).compute()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([min(times), peak / 1e6])


if __name__ == "__main__":
    with dask.config.set(scheduler="synchronous"):
        small, large = measure(2400), measure(24_000)
    print("3.8 million values: {:.2f} s, {:.0f} MB".format(*small))
    print("ten times as many: {:.1f}× the time, {:.2f}× the memory".format(*large / small))
