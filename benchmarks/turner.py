"""turner.classify, sun included, against pvlib's solar position alone. Run: python -m benchmarks.turner"""

import timeit

import numpy as np
import pandas as pd
from pvlib.solarposition import get_solarposition

from stabviz.core import turner

if __name__ == "__main__":
    times = pd.date_range("1990-01-01", periods=300_000, freq="h", tz="UTC")
    weather = np.random.default_rng(0).uniform(0, (10, 1, 8000), (times.size, 3)).T.copy()
    ours = min(timeit.repeat(lambda: turner.classify(times, 35.7, 51.3, *weather), number=1, repeat=5))
    theirs = min(timeit.repeat(lambda: get_solarposition(times, 35.7, 51.3), number=1, repeat=2))
    print(f"turner.classify {ours:.3f} s, pvlib {theirs:.2f} s: 1/{theirs / ours:.0f}")
