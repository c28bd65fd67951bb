"""Signs that a record is not to be trusted, each as a sentence."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from stabviz.core import solar
from stabviz.core.arrays import Floats
from stabviz.stations.model import Site
from stabviz.stations.reading.job import count
from stabviz.stations.reading.times import zones

_MAY_BE_CONSTANT = ("roughness", "air_density", "heat_capacity")
_DAY = pd.Timedelta(days=1)
_STORM = 25.0
"""The speed [m/s] up to which a sudden wind may be a squall's anywhere."""
_LOW_WIND = 5.0
"""The height [m] under which a wind is too light to stand for that at 10 m without a word."""


def is_filler(ceiling: Floats, cloud: Floats | None, *, in_table: bool) -> bool:
    """Tell whether a ceiling has one height throughout: for a day's rows, or even under a sky too clear to have one.

    A fixed format must put something in every field. In a table the column is there by choice, so only nines count.
    """
    known = ~np.isnan(ceiling)
    if known.sum() < 4 or not np.nanmin(ceiling) == np.nanmax(ceiling) < np.inf:
        return False
    if in_table and np.nanmax(ceiling) not in (999, 9999):
        return False
    return bool(known.sum() >= 24 or (cloud is not None and (cloud[known] < 0.5).any()))


def suspicions(data: pd.DataFrame, site: Site, heights: dict[str, float]) -> Iterator[str]:
    """Check a tidy record against itself and against its site."""
    years = np.diff(solar.day_number(data.index)) / 365.25
    if years.max(initial=0) > 50 or years.sum() > 150:
        yield (
            f"The record spans {years.sum():.0f} years, from {data.index[0].year} to {data.index[-1].year}, with a "
            f"gap of {years.max():.0f}; some of its dates are probably wrong."
        )
    if heights.get("wind_speed", _LOW_WIND) < _LOW_WIND:
        yield (
            f"The wind is at {heights['wind_speed']:g} m, where it is lighter than at the 10 m for which most schemes "
            "were made, so they will give too few neutral hours."
        )
    if len(data) >= 7 and not (np.diff(solar.day_number(data.index)) < 0.9).any():
        yield "There is at most one row a day. If they are means, their classes mean nothing: the schemes need hours."
    if (
        "cloud" in data
        and data["cloud"].count() >= 100
        and 0 < data["cloud"].max() < 0.13
        and data["cloud"].nunique() > 2
    ):
        yield "The cloud never covers more than an eighth of the sky, so its unit is probably wrong."
    yield from _lone_winds(data)
    yield from _constant_columns(data)
    yield from _noisy_cloud(data)
    if site.latitude == 0 and site.longitude == 0:
        yield "The coordinates are 0, 0, in the open ocean, which is how files write an unknown position."
    if site.longitude is not None and (misfit := zones.misfit(site.utc_offset or 0, site.longitude)):
        yield misfit
    yield from _sunshine_at_night(data, site)


def _lone_winds(data: pd.DataFrame) -> Iterator[str]:
    """A real storm builds and fades over several reports. A slip of the pen does not."""
    if "wind_speed" not in data or not data["wind_speed"].max() > _STORM:
        return
    speed = data["wind_speed"].dropna()
    around = speed.rolling(5, center=True, min_periods=3).quantile(0.5, interpolation="lower")
    is_lone = speed > 2 * around
    usual = speed[~is_lone].quantile(0.95)
    suspects = speed[is_lone & (speed > max(_STORM, 3 * usual))]
    if len(suspects):
        yield (
            f"The wind of {count(len(suspects), 'row')} is far beyond that of the rows around it, and of a record "
            f"that seldom passes {usual:.0f} m/s; the strongest is {suspects.max():.0f} m/s at "
            f"{suspects.idxmax():%Y-%m-%d %H:%M}. Such winds are probably errors. They were kept, and count as "
            "neutral; blank them in the file to leave them out."
        )


def _constant_columns(data: pd.DataFrame) -> Iterator[str]:
    span = data.index[-1] - data.index[0]
    for name in data.columns.difference(_MAY_BE_CONSTANT, sort=False):
        column = data[name]
        value = column.min()
        # A sky can stay clear or overcast for days.
        is_sky = name.endswith("cloud") or value == np.inf
        if span >= (14 * _DAY if is_sky else 0.9 * _DAY) and value == column.max() and column.count() >= 8:
            shown = "unlimited" if value == np.inf else f"{value:g}"
            si = " (in SI units)" if 0 < abs(value) < np.inf and not is_sky else ""
            yield f"The {name} is constant, {shown} throughout{si}, so it may not be measured."


def _noisy_cloud(data: pd.DataFrame) -> Iterator[str]:
    """Real cloud persists: its correlation from one hour to the next is about 0.9."""
    if "cloud" not in data:
        return
    cloud = data["cloud"].dropna()
    close = np.diff(solar.day_number(cloud.index)) < 3.01 / 24
    before, after = cloud.to_numpy()[:-1][close], cloud.to_numpy()[1:][close]
    if len(before) >= 100 and np.ptp(before) > 0 and np.ptp(after) > 0:
        correlation = np.corrcoef(before, after)[0, 1]
        if correlation < 0.3:
            yield (
                f"The cloud looks like noise: its correlation from one report to the next is {correlation:z.2f}, "
                "where a real sky's is about 0.9."
            )


def _sunshine_at_night(data: pd.DataFrame, site: Site) -> Iterator[str]:
    if "irradiance" not in data or site.latitude is None or site.longitude is None or len(data) < 2:
        return
    dark = sunny = solar.day_number(data.index[data["irradiance"] > 20])
    # Irradiance is a mean, mostly of the period before the stamp, so the sun must be down for a while around it.
    period = min(np.median(np.diff(solar.day_number(data.index[:1000]))), 3 / 24)
    for shift in (0, -period, period / 2):
        dark = dark[solar.position_at(dark + shift, site.latitude, site.longitude).altitude < -2]
    if len(dark) >= max(2, len(sunny) / 100):
        yield (
            f"There is sunshine in the computed night in {count(len(dark), 'row')} of {len(sunny):,} sunny ones; "
            "the zone or the longitude is probably wrong."
        )
