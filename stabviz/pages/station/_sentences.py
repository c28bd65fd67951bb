"""What each of the station page's frequency views says of one record."""

from __future__ import annotations

import numpy as np
import pandas as pd

from stabviz.core import classes
from stabviz.stations import _joint_table, frequencies
from stabviz.stations._coded_hours import CodedHours

NO_HOURS = "no hours have a class."


def overall(hours: CodedHours, scheme: str) -> str:
    """Give the shares of unstable, neutral and stable hours."""
    tally, total = frequencies.counts(hours), frequencies.table(hours).iloc[0]
    shares = ", ".join(f"{total[group]:.1f}% {group}" for group in classes.GROUPS) if tally.used else "no hours"
    return f"{shares} by {scheme.replace('The ', 'the ')} ({tally})."


def by_group(table: pd.DataFrame) -> str:
    """Name the seasons, months or years in which stable air is commonest and rarest."""
    stable = table["stable"].dropna().rename(lambda name: str(name).partition(" (")[0])
    if stable.empty:
        return NO_HOURS
    if stable.size == 1:
        return f"{stable.iloc[0]:.0f}% of the hours are stable in {stable.index[0].replace('typical', 'this typical')}."
    if round(stable.max()) == round(stable.min()):
        return f"{stable.max():.0f}% of the hours are stable in each."
    return (
        f"stable air is commonest in {stable.idxmax()} ({stable.max():.0f}% of the hours), "
        f"and rarest in {stable.idxmin()} ({stable.min():.0f}%)."
    )


def by_hour(table: pd.DataFrame) -> str:
    """Say at which hour, and in which season, unstable and stable air each peak."""
    peaks = []
    for group in ("unstable", "stable"):
        if table[group].max() > 0:
            season, hour = table[group].idxmax()
            share = f"{table[group].max():.0f}% of days"
            peaks.append(f"{group} air peaks at {hour:02d}:00 in {season.partition(' (')[0]} ({share})")
    if not peaks:
        return NO_HOURS if table["neutral"].isna().all() else "the air is neutral at every hour."
    return f"{', and '.join(peaks)}."


def every_hour(hours: CodedHours) -> str:
    """Find the longest unbroken spell of stable hours."""
    stable = np.flatnonzero(hours.code > classes.number("D"))
    if not stable.size:
        return "each column is a day, and no hour is stable."
    breaks = np.flatnonzero(np.diff(hours.start[stable]) != 60) + 1
    starts = np.append(0, breaks)
    lengths = np.diff(np.append(starts, stable.size))
    (began,) = hours.times([stable[starts[lengths.argmax()]]])
    when = f"{began.day} {began:%B}" + ("" if hours.typical else f" {began.year}")
    return f"each column is a day. The longest stable spell lasts {lengths.max()} h, from {began:%H:%M} on {when}."


def rose(winds: frequencies.Rose) -> str:
    """Name the commonest direction, of all hours and of the stable ones."""
    names, by_class = _joint_table.sector_names(len(winds.shares)), winds.shares.sum(axis=1)
    every, stable = by_class.sum(axis=1), by_class[:, classes.LETTERS.index("E") :].sum(axis=1)
    calm = f"{winds.calm.sum():.0f}% of hours are calm."
    if not every.max() > 0:
        return f"no hour has a wind direction, and {calm}" if winds.hours else NO_HOURS
    in_stable_air = f", and in stable air from {names[stable.argmax()]}" if stable.max() > 0 else ""
    return f"the wind comes most often from {names[every.argmax()]} ({every.max():.0f}%){in_stable_air}. {calm}"
