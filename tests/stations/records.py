"""Station records made up for the tests."""

from datetime import timedelta, timezone

import numpy as np
import pandas as pd

from stabviz.stations.model import Site, Station

GREENWICH = Site("Greenwich", 51.48, 0.0, 0.0)


def times(count, step="h", start="2021-01-01", offset=0.0):
    return pd.date_range(start, periods=count, freq=step, tz=timezone(timedelta(hours=offset)), name="time")


def station(index, site=GREENWICH, heights=None, **columns):
    if not isinstance(index, pd.Index):
        index = pd.DatetimeIndex(index, name="time").tz_localize("UTC")
    return Station(pd.DataFrame(columns, index=index, dtype=float), site, "test", heights or {})


def weather(index, site=GREENWICH, seed=0):
    random = np.random.default_rng(seed)
    return station(
        index,
        site,
        wind_speed=random.integers(0, 16, len(index)) * 1852 / 3600,
        wind_direction=random.integers(1, 37, len(index)) * 10,
        cloud=random.integers(0, 11, len(index)) / 10,
    )


def letters(classified):
    return "".join(classified.table["class"].fillna("-"))
