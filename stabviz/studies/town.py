"""A modelled town, whose pollution depends on nothing but a station's weather and a pattern of emissions."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from stabviz.core import gaussian

if TYPE_CHECKING:
    import pandas as pd

    from stabviz.stations._coded_hours import Hourly

MEAN_EMISSION = 2.0
"""In µg/(m² s), evenly over 5 km upwind."""
PATTERNS = {"steady": "steady emissions", "rush-hour": "rush-hour traffic", "winter-heating": "winter heating"}


def modelled_town(result: Hourly, emissions: str = "steady") -> pd.Series:
    """Model the concentration [µg/m³] in a town under a classified record's weather. It is not a measurement.

    The class is an input, so the link with stable hours is no evidence about a real town. It shows how large the
    effect of weather alone could be, and how a cycle in the emissions hides or inflates it.

    Parameters
    ----------
    result
        What `stabviz.classify` gives, for a value at each report; or its `hourly()` table, for one at each hour,
        whose clock is then taken as local time.
    emissions
        "steady"; "rush-hour", which peaks at 08:00 and 17:30 local time; or "winter-heating", which peaks in
        mid-January, or in mid-July south of the equator. All three have the same mean.
    """
    from stabviz.stations._coded_hours import as_table, coded
    from stabviz.stations.classify import Classified
    from stabviz.stations.routine import clock_minutes, clock_offset

    if emissions not in PATTERNS:
        raise ValueError(f"The emissions are {', '.join(map(repr, PATTERNS))}, not {emissions!r}.")
    if isinstance(result, Classified):
        table, southern = result.table, (result.station.site.latitude or 0) < 0
        days = clock_minutes(table.index, clock_offset(result.station)[0]) / 1440
    else:
        hours = coded(table := as_table(result))
        hours.require("wind_speed")
        table, southern = table.iloc[hours.row].set_axis(hours.times()), hours.hemisphere == "south"
        days = hours.day + hours.hour / 24
    rate = np.ones(days.size)
    if emissions == "rush-hour":
        rate = _traffic(days % 1 * 24) / _traffic(np.arange(24)).mean()
    elif emissions == "winter-heating":
        winter = 197 if southern else 14
        rate = 1 + 0.8 * np.cos(2 * np.pi * (days - winter) / 365.2425)
    found = MEAN_EMISSION * rate * gaussian.area_source(table["class"], table["wind_speed"])
    return found.rename("Modelled concentration (µg/m³)")


def _traffic(hour: np.ndarray) -> np.ndarray:
    """Give a quiet night, a busy day and two peaks."""

    def peak(centre: float, width: float) -> np.ndarray:
        return np.exp(-0.5 * ((hour - centre) / width) ** 2)

    return 0.1 + 0.8 * peak(13, 4.5) + peak(8, 1.2) + peak(17.5, 1.5)
