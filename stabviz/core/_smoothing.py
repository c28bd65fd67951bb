"""EPA's smoothing for observations at any times: each class is held within one of the clock hour before."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from stabviz.core import classes, solar
from stabviz.core._labels import along_time, time_axis, time_dimension
from stabviz.core.arrays import Floats, Values, floats

_MINUTES_A_DAY = 24 * 60


def smooth_by_clock(class_number: Values, times: Any) -> Values:
    """Smooth the result of a `labelled` function along its argument `times`, as a station's record is smoothed."""
    axis = time_axis(times, class_number)
    if np.size(class_number) <= 1:
        return class_number
    days = _days_along(class_number, times, axis)
    minutes = np.floor(days * _MINUTES_A_DAY + 1e-4)  # the nudge undoes the rounding of a day's fraction
    return along_time(partial(_smooth_last_axis, minutes), class_number, axis, sort=False)


def _days_along(result: Values, times: Any, axis: int | str | None) -> Floats:
    """Give the day number of each place along the result's time axis, whose labels may be in another order."""
    days = solar.day_number(times)
    if isinstance(result, np.ndarray):
        return floats(days).ravel()
    if hasattr(result, "dims"):
        labels = result.indexes.get(axis or time_dimension([result]) or result.dims[0])
    else:
        labels = result.index
    if labels is None:
        return floats(days).ravel()

    if hasattr(days, "dims"):
        days = days.squeeze().to_series() if days.indexes else days.to_numpy()
    if hasattr(days, "index"):
        return floats(days if days.index.equals(labels) else days.reindex(labels))
    if labels.dtype.kind == "M":
        of_labels = floats(solar.day_number(labels if labels.tz else labels.tz_localize("UTC")))
        if np.isin(days, of_labels).all():  # the times are the labels themselves
            return of_labels
    return floats(days).ravel()


def _smooth_last_axis(minutes: Floats, numbers: np.ndarray) -> Floats:
    smoothed = floats(numbers).copy()
    places = np.flatnonzero(~np.isnan(minutes))
    if not places.size:
        return smoothed
    hour, minute = np.divmod(minutes[places].astype(np.int64), 60)

    # Of several in one hour, the one nearest the usual minute stands for that hour, and comes first here.
    counts = np.bincount(minute)
    usual = np.argmax(counts >= 0.9 * counts.max())
    away = np.abs(minute - usual)
    order = np.lexsort((minute, np.minimum(away, 60 - away), hour))
    places = places[order]
    hour = hour[order]

    if (np.diff(hour) > 0).all():
        # A missing value in each gap makes the series start afresh there.
        gaps = np.flatnonzero(np.diff(hour) > 1) + 1
        chain = classes.smooth(np.insert(smoothed[..., places], gaps, np.nan, axis=-1), axis=-1)
        smoothed[..., places] = np.delete(chain, gaps + np.arange(gaps.size), axis=-1)
        return smoothed

    hours, starts = np.unique(hour, return_index=True)
    follows = np.diff(hours, prepend=hours[0]) == 1
    before = np.full((*smoothed.shape[:-1], 1), np.nan)
    for group, has_hour_before in zip(np.split(places, starts[1:]), follows, strict=True):
        now = smoothed[..., group]
        if has_hour_before:
            now = np.where(np.isnan(before), now, np.clip(now, before - 1, before + 1))
        smoothed[..., group] = now
        first_known = np.argmax(~np.isnan(now), axis=-1, keepdims=True)
        before = np.take_along_axis(now, first_known, axis=-1)
    return smoothed
