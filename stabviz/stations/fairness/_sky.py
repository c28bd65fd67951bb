"""The findings on a sky that is only partly known."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from stabviz.core import classes, turner
from stabviz.stations.fairness._due_hours import DueHours
from stabviz.stations.fairness._words import MATTERS
from stabviz.stations.reading.job import quote
from stabviz.stations.schemes import Record

if TYPE_CHECKING:
    from stabviz.stations.classify import Classified


def unknown_ceiling(hours: DueHours) -> str:
    """Turner's method counts an unknown ceiling as unlimited. Work out the shares if it were low instead."""
    result = hours.result
    table = result.table
    if not {"nri", "ceiling", "night"} <= set(table):
        return ""
    classed = hours.row[hours.kept]
    # The rules read the ceiling only under more than half a sky of cloud.
    cloudy = classed[table["cloud"].to_numpy()[classed] > 0.5]
    ceiling = Record(result.station, result.options).column("ceiling")
    doubtful = cloudy[np.isnan(ceiling[cloudy])]
    # Every real record lacks a ceiling here and there, mostly under high cloud, so there the worst case is far-fetched.
    is_mostly_known = 2 * doubtful.size < cloudy.size
    least_rise = 2 * MATTERS if is_mostly_known else MATTERS
    if not doubtful.size or (is_mostly_known and doubtful.size < 24):
        return ""

    sun, cloud, night, wind, index = (
        table[name].to_numpy()[doubtful] for name in ("solar_altitude", "cloud", "night", "wind_speed", "nri")
    )
    neutral = classes.number("D")
    if_unlimited = turner.class_number(index, wind)
    if_low = turner.class_number(turner.net_radiation_index(sun, cloud, 0.0, night), wind)
    rise = (np.sum(if_low == neutral) - np.sum(if_unlimited == neutral)) / classed.size
    if rise < least_rise:
        return ""

    share = hours.shares[1]
    where = f" in {doubtful.size / cloudy.size:.0%} of the cloudy hours" if doubtful.size < cloudy.size else ""
    remedy = "Use a record that has the ceiling, such as an airport's."
    if header := result.station.unread.get("ceiling"):
        remedy = f"If the column {quote(header)} is the ceiling, name it as such, with its unit."
    return (
        f"The ceiling is unknown{where} and counts as unlimited, so the shares have too few neutral hours, and too "
        f"many stable and unstable ones: if the cloud was low, D is up to {min(share + rise, 1):.0%} and not "
        f"{share:.0%}. {remedy}"
    )


def lowest_layer(result: Classified) -> str:
    """The lowest layer is often a few clouds under an overcast."""
    if "cloud" not in result.table or result.station.marked("lowest_layer_only").mean() < MATTERS:
        return ""
    return (
        "Only the lowest layer of cloud is given, so the sky seems clearer than it was, and the shares have too few "
        "neutral hours, and too many stable and unstable ones. Download the higher layers too, or the whole reports: "
        "in the Iowa archive, skyc2 to skyc4 with skyl2 to skyl4, or the metar column."
    )
