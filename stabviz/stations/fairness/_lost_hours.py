"""The findings on hours with no class: whether they gather in some weather, hours of the day, months or years."""

from __future__ import annotations

import calendar
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stabviz.core.arrays import Floats
from stabviz.stations._rebuilt import years_without_sky
from stabviz.stations._spans import joined, runs, spans
from stabviz.stations.fairness import _lost_weather
from stabviz.stations.fairness._due_hours import DueHours, Mask, sizeable, thin_groups
from stabviz.stations.fairness._words import MATTERS, SCHEME_GAP, lean, matters
from stabviz.stations.model import Station
from stabviz.stations.routine import Integers

_BEYOND_CHANCE = 4.0
"""In standard errors."""
_LARGE_PART = 0.15
"""Of the record, which two months of a year just exceed. With so much lost, the shares are of another period."""
_SURE_SIGN = 0.015
_MOST_SPANS = 3
_SOLSTICE = 5.2
"""In months from the middle of January."""


def findings(hours: DueHours, station: Station) -> list[str]:
    """Give a few sentences for each way in which the lost hours bias the shares, and "" for each other."""
    if np.mean(hours.lost) < MATTERS:
        return []
    weather = _lost_weather.findings(hours, station)
    estimate = hours.estimate(like=hours.kept)
    by_hour = _Coverage(hours, hours.hour_of_day, estimate)
    by_month = _Coverage(hours, hours.months_since_1970 % 12, estimate)
    by_year = _Coverage(hours, hours.months_since_1970 // 12 - hours.months_since_1970.min() // 12, estimate)

    if "cloud" in hours.result.table and (skyless := years_without_sky(station)):
        return [skyless, _years(by_year) or _few_hours(hours, estimate), *weather]

    found = [*weather, _years(by_year) or _months(by_month, explained=bool(weather))]
    # Calms gather at night, so their loss thins the night too. That is one cause and not two.
    if not weather or by_hour.empty.any():
        found.append(_time_of_day(by_hour))
    return found


@dataclass(frozen=True, eq=False)
class _Coverage:
    """How the classes are spread over some groups: the hours of the day, the months or the years."""

    hours: DueHours
    group: Integers
    estimate: Floats

    def _count(self, which: Mask | Floats) -> Floats:
        return np.bincount(self.group, which).astype(float)

    @cached_property
    def kept(self) -> Floats:
        """The hours that are not lost. One that the scheme declines is no gap in the record."""
        return self._count(~self.hours.lost)

    @cached_property
    def due(self) -> Floats:
        return self.kept + self._count(self.hours.lost)

    @cached_property
    def thin(self) -> Mask:
        return thin_groups(self.kept, self.due)

    @cached_property
    def empty(self) -> Mask:
        return sizeable(self.due) & (self.kept == 0)

    @cached_property
    def poor(self) -> Mask:
        """The groups to name: those nearer the worst coverage than the best."""
        coverage = self.kept / np.maximum(self.due, 1)
        large = self.due >= 0.25 * self.due.max()
        halfway = (coverage[large].min() + coverage[large].max()) / 2
        return sizeable(self.due) & (coverage < halfway)

    @cached_property
    def surplus(self) -> Floats:
        """Each group's part of the classes, less its part of the record."""
        return self.kept / self.kept.sum() - self.due / self.due.sum()

    @cached_property
    def error(self) -> Floats:
        """The error in the three shares that comes of weighting the groups by their classes, and not by their hours."""
        everyone = np.maximum(np.bincount(self.group), 1)
        classed = self._count(self.hours.kept)
        error = np.zeros(3)
        for share in range(3):
            estimated = self._count(self.estimate[:, share]) / everyone
            observed = self._count(self.hours.kept & (self.hours.group == share))
            # A group's own classes take over from the estimate once it has a few days of them.
            in_each_group = (observed + 50 * estimated) / (classed + 50)
            error[share] = self.surplus @ in_each_group
        return error

    def is_beyond_chance(self) -> bool:
        """Test the coverage for evenness by χ², allowing for hours that are lost in runs and not one by one."""
        used = self.due > 0
        share = self.kept.sum() / self.due.sum()
        variance = share * (1 - share)
        chi_squared = np.sum((self.kept - share * self.due)[used] ** 2 / (variance * self.due[used]))

        kept = ~self.hours.lost
        changes = np.mean(kept[1:] != kept[:-1])
        # This is (1 + r) / (1 − r), where r is the correlation of being kept from one hour to the next.
        hours_in_one_trial = max(4 * variance / changes - 1, 1)
        freedom = used.sum() - 1
        # The root of twice χ² is near to normal (Fisher).
        score = np.sqrt(2 * chi_squared / hours_in_one_trial) - np.sqrt(max(2 * freedom - 1, 1))
        return bool(score > _BEYOND_CHANCE)

    def lacks_a_large_part(self) -> bool:
        """Tell whether whole groups, which make a large part of the record, have next to no classes."""
        if self.due[self.thin].sum() < _LARGE_PART * self.due.sum():
            return False
        # A record with a few dozen classes has thin groups by chance.
        classes_expected = self.due[self.thin].mean() * self.kept.sum() / self.due.sum()
        return bool(classes_expected >= 15)

    def contrast(self, named: Mask, when: str) -> str:
        """Compare the coverage of the `named` groups with that of the others."""
        inside = self.kept[named].sum() / self.due[named].sum()
        outside = self.kept[~named].sum() / self.due[~named].sum()
        if inside == 0:
            return f"No hour {when} has a class"
        share = f"Only {inside:.0%}" if inside >= 0.01 else "Under 1%"
        return f"{share} of the hours {when} have a class, against {outside:.0%} of the others"


def _time_of_day(coverage: _Coverage) -> str:
    if not matters(coverage.error) or not (_keeps_hours(coverage) or coverage.is_beyond_chance()):
        return ""
    hours = coverage.hours
    poor = coverage.poor
    # Each report stands for the hours up to the next.
    named = np.flatnonzero(poor)[:, None] + np.arange(hours.interval)
    stretches = spans(np.unique(named % 24), cycle=24)
    when = "from " + joined([f"{first:02}:00 to {last:02}:59" for first, last in stretches])
    if len(stretches) > _MOST_SPANS:
        when = "at times such as " + joined([f"{first:02}:00" for first, _ in stretches[:_MOST_SPANS]])
    at_night = np.mean(hours.sun_band[poor[hours.hour_of_day]] == 0) > np.mean(hours.sun_band == 0)
    part = "the night" if at_night else "the daytime"
    return (
        f"The hours of the day are unevenly covered, with {part} left out most. {coverage.contrast(poor, when)}, so "
        f"{lean(coverage.error)}. Use a station that reports round the clock, or read the shares hour by hour."
    )


def _keeps_hours(coverage: _Coverage) -> bool:
    """Tell whether the same hours are lost day after day, which shows in a record that is too short for χ²."""
    due = coverage.due
    lost = due - coverage.kept
    never = coverage.kept == 0
    always = lost == 0
    if lost[never].sum() < 0.9 * lost.sum() or coverage.kept[always].sum() < 0.8 * coverage.kept.sum():
        return False
    # The chance that every later day repeats the first, if hours are lost at random.
    share = lost.sum() / due.sum()
    repeats = np.maximum(due - 1, 0)
    chance = share ** repeats[never].sum() * (1 - share) ** repeats[always].sum()
    return bool(chance < 0.002)


def _months(coverage: _Coverage, explained: bool) -> str:
    """`explained` says that some weather is known to be lost, which may be commoner in one season."""
    error = coverage.error
    if explained and not coverage.empty.any():
        return ""
    is_lopsided = coverage.surplus.clip(0).sum() >= _LARGE_PART and np.abs(error).max() >= _SURE_SIGN
    if coverage.lacks_a_large_part() and np.count_nonzero(coverage.due) >= 6:
        named = coverage.thin
    elif (matters(error) or is_lopsided) and coverage.is_beyond_chance():
        named = coverage.poor
    else:
        return ""
    if coverage.kept[named].sum() >= 100 and np.abs(error).max() >= _SURE_SIGN:
        direction = lean(error)
    else:
        direction = _lean_by_season(np.flatnonzero(named), coverage.hours.result.station.site.latitude)
    months = runs(np.flatnonzero(named), lambda month: calendar.month_name[month + 1], cycle=12)
    return (
        f"The months are unevenly covered. {coverage.contrast(named, f'in {months}')}, so {direction}. "
        "Use years that are whole, or read the shares month by month."
    )


def _lean_by_season(months: Integers, latitude: float | None) -> str:
    """The sun tells whether lost months (0 is January) were often unstable, but not how the rest was split."""
    towards_june = np.cos(2 * np.pi * (months - _SOLSTICE) / 12).mean()
    if latitude is None or abs(latitude) < 15 or abs(towards_june) < 0.5:
        return "the shares lean towards the weather of the other months"
    is_summer = towards_june * latitude > 0
    return f"the shares probably have too {'few' if is_summer else 'many'} unstable hours"


def _years(coverage: _Coverage) -> str:
    hours = coverage.hours
    if np.ptp(hours.hour) < 1.5 * 8766:  # then a thin year is some thin months
        return ""
    if coverage.lacks_a_large_part():
        named = coverage.thin
    elif matters(coverage.error) and coverage.is_beyond_chance():
        named = coverage.poor
    else:
        return ""
    first_year = 1970 + hours.months_since_1970.min() // 12
    thin_years = runs(first_year + np.flatnonzero(named), str)
    other_years = runs(first_year + np.flatnonzero(~named & sizeable(coverage.due)), str)
    return (
        f"The years are unevenly covered. {coverage.contrast(named, f'in {thin_years}')}, so the shares lean towards "
        f"the weather of {other_years}. Quote them for that period alone, or read the shares year by year."
    )


def _few_hours(hours: DueHours, estimate: Floats) -> str:
    error = hours.error_without(hours.lost, estimate)
    direction = lean(error) if matters(error) else "the shares are of those hours alone"
    return f"Only {np.mean(hours.kept):.0%} of the hours have a class, so {direction}."


def declined(hours: DueHours) -> str:
    """Say how the shares lean for want of the weather that the scheme has no class for."""
    if not hours.declined.any():
        return ""
    error = hours.error_without(hours.declined, hours.under_clear_sky())
    if not matters(error):
        return ""
    reason = hours.reason[hours.declined[hours.reason.index]].mode().iloc[0]
    share = hours.declined.sum() / (hours.declined.sum() + hours.kept.sum())
    return (
        f"{SCHEME_GAP} in {share:.0%} of the hours ({reason}), so {lean(error)}. "
        "For shares, use a scheme that has a class for all weather, such as Turner's."
    )
