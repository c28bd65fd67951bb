"""Whether the hours that were lost are the calm or the clear ones, or their opposites.

A lost hour's weather is unknown, but weather persists. If the calms were lost, the hours beside a gap have lighter
winds than the others. If hours were lost at random, they have not.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from stabviz.core.arrays import Floats
from stabviz.stations.fairness._due_hours import DueHours, Mask
from stabviz.stations.fairness._words import lean, matters
from stabviz.stations.model import Station

_BEYOND_CHANCE = 4.0
"""In standard errors."""
_SUSPICIOUS = 2.5
"""Enough where the record has no calm, or no clear sky, at all."""
_LEAST_CONTRAST = 0.1
"""In standard deviations of the weather. A long record can show a smaller one, but it moves no share."""
_FEWEST_GAPS = 5
_LONGEST_SPELL = 7 * 24
"""In hours. A longer gap is an outage, whatever the weather beside it."""

_LOST = {
    ("wind_speed", "low"): (
        "calm ones",
        "See how the file writes a calm or a variable wind, and give those hours their speed, with 0 for a calm.",
    ),
    ("wind_speed", "high"): (
        "windy ones",
        "See whether a filter drops strong winds, and restore them.",
    ),
    ("cloud", "low"): (
        "clear ones",
        "See how the file writes a clear sky (a blank, or CAVOK in a metar column), and give those hours a cloud of 0.",
    ),
    ("cloud", "high"): (
        "cloudy ones",
        "See how the file writes an overcast or a hidden sky, and give those hours full cloud.",
    ),
}


class _Sign(NamedTuple):
    """How one quantity differs beside the gaps."""

    name: str
    contrast: float
    """The hours beside a gap less the others, in standard deviations."""
    score: float
    """The same in standard errors."""


def findings(hours: DueHours, station: Station) -> list[str]:
    """Give a few sentences for each kind of weather whose loss biases the shares."""
    gap, length = _gaps(hours.lost)
    spells = hours.lost & (length[gap] * hours.interval <= _LONGEST_SPELL)
    signs = [_beside_gaps(hours, name) for name in ("wind_speed", "cloud")]

    if cavok := _cavok(hours, station, signs[1], gaps=length.size - 1):
        return [cavok]
    found = []
    strongest = max(abs(sign.score) for sign in signs)
    for sign in signs:
        # Wind and cloud go together a little, so the loss of one leaves a faint sign in the other.
        if not spells.any() or abs(sign.score) < 0.6 * strongest or not _is_telling(hours, sign):
            continue
        end = "low" if sign.score < 0 else "high"
        error = hours.error_without(spells, _chances(hours, sign.name, end))
        if matters(error):
            kind, remedy = _LOST[sign.name, end]
            found.append(
                f"{np.mean(hours.lost):.0%} of the hours have no class, and the weather beside the gaps shows that "
                f"they tend to be the {kind}, so {lean(error)}. {remedy}"
            )
    return found


def _cavok(hours: DueHours, station: Station, cloud: _Sign, gaps: int) -> str:
    """An airport's layers are blank under CAVOK. Without the reports' text, that explains a blank sky best."""
    unexplained = station.marked("no_report_text")[hours.row] & (hours.row >= 0)
    blank = hours.lost & unexplained & ~np.isnan(hours.values("wind_speed"))
    is_disproved = gaps >= 30 and cloud.score > -1.5
    if not blank.any() or is_disproved:
        return ""
    error = hours.error_without(blank, _chances(hours, "cloud", "low"))
    if np.mean(blank) < 0.1 and not matters(error):
        return ""
    direction = lean(error) if matters(error) else "the shares have too many neutral hours"
    return (
        f"{np.mean(blank):.0%} of the hours have a wind but no sky. A CAVOK report leaves the cloud columns blank, so "
        f"these are probably the clear ones, and {direction}. Download the record again with its metar column."
    )


def _gaps(lost: Mask) -> tuple[np.ndarray, np.ndarray]:
    """Number each lost hour by its gap, from 1, and give the length of each gap by that number."""
    starts = lost & ~np.append(False, lost[:-1])
    gap = np.cumsum(starts) * lost
    return gap, np.bincount(gap)


def _beside_gaps(hours: DueHours, name: str) -> _Sign:
    values = hours.values(name)
    # Specials come in bad weather. If they filled gaps here, a loss at random would seem to spare the cloudy hours.
    gap = hours.lost | hours.special
    known = ~gap & ~np.isnan(values)
    before_gap = np.append(gap[1:], False)[known]
    after_gap = np.append(False, gap[:-1])[known]
    if min(before_gap.sum(), after_gap.sum()) < _FEWEST_GAPS:
        return _Sign(name, 0.0, 0.0)

    # The root tames a gale. The cycles are taken out, or a station that shuts at dusk would seem to lose its calms.
    anomaly = np.sqrt(values[known])
    sides = before_gap.astype(float) + after_gap
    months = hours.months_since_1970 - hours.months_since_1970.min()
    freedom = anomaly.size
    for cycle in (months[known], (hours.hour_of_day * 5 + hours.sun_band)[known]):
        size = np.bincount(cycle)
        freedom -= int(np.count_nonzero(size))
        size = np.maximum(size, 1)
        anomaly = anomaly - (np.bincount(cycle, anomaly) / size)[cycle]
        sides = sides - (np.bincount(cycle, sides) / size)[cycle]
    if freedom < 1 or min(anomaly.std(), sides.std()) < 1e-6:
        return _Sign(name, 0.0, 0.0)

    correlation = np.corrcoef(anomaly, sides)[0, 1]
    # The two sides of one gap have much the same weather, so they count as one trial.
    trials = freedom / (2 - np.mean(hours.lost))
    return _Sign(name, correlation / sides.std(), correlation * np.sqrt(trials))


def _is_telling(hours: DueHours, sign: _Sign) -> bool:
    if abs(sign.contrast) < _LEAST_CONTRAST:
        return False
    never_zero = np.nanmin(hours.values(sign.name)) > 0
    if never_zero and sign.score < -_SUSPICIOUS:
        return True
    return abs(sign.score) > _BEYOND_CHANCE


def _chances(hours: DueHours, name: str, end: str) -> Floats:
    """Give each hour's chances of being unstable, neutral and stable, if it is at one end of a quantity's range."""
    values = np.where(hours.kept, hours.values(name), np.nan)
    if end == "high":
        # A strong wind or an overcast makes the air neutral, and the record may have none left to show it.
        return np.tile([0.05, 0.9, 0.05], (values.size, 1))
    if np.isnan(values).all():
        return hours.under_clear_sky()
    return hours.estimate(like=values <= np.nanquantile(values, 0.1))
