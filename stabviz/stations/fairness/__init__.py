"""Whether the hours that have a class stand for the record. Each row's class can be right, and the shares far out.

A cause is reported if chance does not explain it, and if it moves the shares enough to matter. No class is changed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from stabviz.stations._coded_hours import Hourly, coded
from stabviz.stations._spans import runs
from stabviz.stations.fairness import _lost_hours, _sky
from stabviz.stations.fairness._due_hours import DueHours, due_hours, sizeable, thin_groups
from stabviz.stations.fairness._words import SCHEME_GAP

if TYPE_CHECKING:
    from stabviz.stations.classify import Classified

__all__ = ["SCHEME_GAP", "bias", "scheme_gap", "years_covered"]


def bias(result: Classified) -> str:
    """Give one warning that names each cause of bias in the shares, its direction and its remedy; "" if there is none.

    Parameters
    ----------
    result
        What `stabviz.classify` gives. It keeps this as its own `bias`.
    """
    hours = _judged_hours(result)
    if hours is None:
        return ""
    findings = [*_lost_hours.findings(hours, result.station), _sky.lowest_layer(result), _sky.unknown_ceiling(hours)]
    return " ".join(finding for finding in findings if finding)


def scheme_gap(result: Classified) -> str:
    """Say how the shares lean because the scheme has no class for some weather; "" if they do not.

    That is no fault of the record, so it is among the result's `notes`, and is no warning.

    Parameters
    ----------
    result
        What `stabviz.classify` gives.
    """
    reasons = result.table["reason"][result.table["class_number"].isna()].unique()
    if all(reason.startswith("missing ") for reason in reasons):
        return ""
    hours = _judged_hours(result)
    return "" if hours is None else _lost_hours.declined(hours)


def _judged_hours(result: Classified) -> DueHours | None:
    times = result.table.index
    if getattr(times, "tz", None) is None or not times.is_monotonic_increasing:
        return None  # a Station that was made by hand, whose shares are refused for the same reason
    hours = due_hours(result)
    return hours if hours.kept.any() else None


def years_covered(hours: Hourly) -> str:
    """Name the years that the shares really stand for, as in "2020–2024" or "2001 and 2005".

    Years with few classes are left out. If most hours of the others have no class either, it says how many do.
    A typical year gives "", since its years mean nothing.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table.
    """
    found = coded(hours)
    classed = found.code > 0
    if found.typical or not classed.any():
        return ""
    due = np.bincount(found.year)
    with_class = np.bincount(found.year, classed)
    covered = np.flatnonzero(sizeable(due) & ~thin_groups(with_class, due))
    years = runs(covered, str, through="–")
    share = with_class[covered].sum() / due[covered].sum()
    return years if share >= 0.5 else f"{years}, {share:.0%} of the hours"
