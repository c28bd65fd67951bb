"""Every hour in which a report was due, and an estimate of the classes in those that were lost."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from stabviz.core import classes, solar, turner
from stabviz.core.arrays import Floats
from stabviz.stations.routine import Integers, clock_minutes, clock_offset, routine
from stabviz.stations.schemes import Record, located

if TYPE_CHECKING:
    from stabviz.stations.classify import Classified

Mask: TypeAlias = NDArray[np.bool_]

_INTERVALS = (12, 8, 6, 4, 3, 2)
"""Hours between reports that go evenly round the clock."""
_LONGEST_RECORD = 150 * 8766
"""In hours. A longer span is a mistyped year, of which the reader warns."""
_LEAP_CYCLE = 1461 * 24
_SUN_LIMITS = (0.0, *turner.ALTITUDE_LIMITS)
_WIND_LIMITS = (2.0, 3.0, 5.0)
_USUAL_SHARES = np.array([[0.0, 0.4, 0.6], [0.1, 0.6, 0.3], [0.4, 0.6, 0.0], [0.6, 0.4, 0.0], [0.8, 0.2, 0.0]])
"""Unstable, neutral and stable in each band of the sun, roughly. They give the direction where a band has no class."""
_THIN = 0.25


@dataclass(frozen=True, eq=False)
class DueHours:
    """The hours from a record's first to its last, at its interval. Each array has one value for each."""

    result: Classified
    hour: Integers
    """Hours since 1970, on the local clock."""
    row: Integers
    """The row of the result's table that stands for the hour, or −1."""
    interval: int
    offset: float

    def values(self, name: str) -> Floats:
        """Give a column of the result's table, with NaN where there is no report or no such column."""
        if name not in self.result.table:
            return np.full(self.hour.size, np.nan)
        column = self.result.table[name].to_numpy(float)
        return np.where(self.row >= 0, column[self.row], np.nan)

    @cached_property
    def kept(self) -> Mask:
        """The hours that have a class."""
        return ~np.isnan(self.values("class_number"))

    @cached_property
    def reason(self) -> pd.Series:
        """Why each report has no class, by its place among the hours."""
        places = np.flatnonzero(~self.kept & (self.row >= 0))
        return self.result.table["reason"].iloc[self.row[places]].set_axis(places)

    @cached_property
    def declined(self) -> Mask:
        """The hours whose report is whole, but for whose weather the scheme has no class."""
        found = np.zeros(self.hour.size, dtype=bool)
        found[self.reason.index[~self.reason.str.startswith("missing ")]] = True
        return found

    @cached_property
    def lost(self) -> Mask:
        """The hours that have no class for want of data."""
        return ~self.kept & ~self.declined

    @cached_property
    def special(self) -> Mask:
        """The hours for which a special report stands, since the one at the month's usual minute is lost."""
        minute = clock_minutes(self.result.table.index, self.offset)[self.row] % 60
        month = self.months_since_1970 - self.months_since_1970.min()
        tally = np.bincount((month * 60 + minute)[self.kept], minlength=(month.max() + 1) * 60).reshape(-1, 60)
        found = self.kept & (minute != tally.argmax(axis=1)[month])
        keeps_no_minute = 2 * found.sum() > self.kept.sum()
        return np.zeros_like(found) if keeps_no_minute else found

    @cached_property
    def hour_of_day(self) -> Integers:
        """From 0 to 23."""
        return self.hour % 24

    @cached_property
    def months_since_1970(self) -> Integers:
        """The month, counted on through the years."""
        return _months(self.hour)

    @cached_property
    def group(self) -> Integers:
        """0 for unstable, 1 for neutral and 2 for stable. It means nothing where there is no class."""
        return _group_of(self.values("class_number"))

    @cached_property
    def shares(self) -> Floats:
        """The unstable, neutral and stable shares of the hours that have a class."""
        return np.bincount(self.group[self.kept], minlength=3) / self.kept.sum()

    @cached_property
    def sun_band(self) -> Integers:
        """0 at night, and by day Turner's insolation class, 1 to 4."""
        station = self.result.station
        # The sun repeats itself after four years, so a longer record needs no more than that.
        first = self.hour.min()
        hour = first + np.arange(min(int(np.ptp(self.hour)) + 1, _LEAP_CYCLE))
        if located(station):
            epoch = solar.EPOCH.timestamp() / 3600
            days = (hour - self.offset - epoch) / 24
            altitude = solar.position_at(days, *Record(station, self.result.options).place()).altitude
        else:  # an equinox in middle latitudes
            altitude = 45 * np.cos(2 * np.pi * (hour % 24 - 12) / 24)
        return np.digitize(altitude, _SUN_LIMITS)[(self.hour - first) % _LEAP_CYCLE]

    def estimate(self, like: Mask) -> Floats:
        """Give each hour's chances of being unstable, neutral and stable, if it is `like` some that have a class.

        They are the shares among those with the same sun, and with the same wind where the hour's own is known.
        """
        # A few hours at dusk are a poor guide to a whole night, so they are tempered by what is usual.
        of_the_rest = self._shares_by(self.sun_band, self.kept & ~like, _USUAL_SHARES)
        by_sun = self._shares_by(self.sun_band, like, of_the_rest, worth=6)

        wind = self.values("wind_speed")
        wind_bands = len(_WIND_LIMITS) + 1
        cell = self.sun_band * wind_bands + np.digitize(wind, _WIND_LIMITS)
        by_sun_and_wind = self._shares_by(cell, like & ~np.isnan(wind), np.repeat(by_sun, wind_bands, axis=0))
        return np.where(np.isnan(wind)[:, None], by_sun[self.sun_band], by_sun_and_wind[cell])

    def under_clear_sky(self) -> Floats:
        """Give each hour's chances from Turner's table, for weather of which no hour has a class."""
        wind = self.values("wind_speed")
        at_night = (self.sun_band == 0) | (self.values("night") == 1)
        radiation_index = np.where(at_night, turner.NRI_COLUMNS[-1], self.sun_band)
        certain = np.eye(3)[_group_of(turner.class_number(radiation_index, wind))]
        return np.where(np.isnan(wind)[:, None], _USUAL_SHARES[self.sun_band], certain)

    def error_without(self, absent: Mask, chances: Floats) -> Floats:
        """Give the error in the three shares for want of some hours, from every hour's chances."""
        weight = absent.sum() / (absent.sum() + self.kept.sum())
        return weight * (self.shares - chances[absent].mean(axis=0))

    def _shares_by(self, cell: Integers, among: Mask, otherwise: Floats, worth: int = 1) -> Floats:
        """Tabulate the three shares in each cell. `otherwise` is `worth` so many hours, and fills an empty cell."""
        tally = np.bincount(cell[among] * 3 + self.group[among], minlength=otherwise.size).reshape(-1, 3)
        blend = tally + worth * otherwise
        return blend / blend.sum(axis=1, keepdims=True)


def due_hours(result: Classified) -> DueHours:
    """List the hours in which a report was due."""
    offset, _ = clock_offset(result.station)
    hour, rows = _reports(result, offset)
    hour = _onto_one_year(hour)
    if np.ptp(hour) > _LONGEST_RECORD:
        return DueHours(result, hour, rows, 1, offset)

    interval, phase = _timetable(hour)
    on_time = hour % interval == phase
    hour = hour[on_time]
    due = np.arange(hour.min(), hour.max() + 1, interval)
    row = np.full(due.size, -1)
    row[(hour - due[0]) // interval] = rows[on_time]
    return DueHours(result, due, row, interval, offset)


def _reports(result: Classified, offset: float) -> tuple[Integers, Integers]:
    """Give the hours that have a report, and the row that stands for each."""
    minutes = clock_minutes(result.table.index, offset)
    steps = np.diff(minutes)
    if (steps % 60 == 0).all() and steps.all():  # all at the same minute, so there is none to choose among
        return minutes // 60, np.arange(minutes.size)
    reports = routine(result.table.index, offset, result.table["class_number"].notna().to_numpy())
    return reports.hour, reports.row


def thin_groups(with_class: Floats | Integers, due: Floats | Integers) -> Mask:
    """Mark the hours of the day, months or years that are far less well covered than those with most of the classes."""
    coverage = with_class / np.maximum(due, 1)
    usual = np.average(coverage, weights=with_class)
    return sizeable(due) & (coverage < _THIN * usual)


def sizeable(due: Floats | Integers) -> Mask:
    """Mark the months or years that are more than the few hours by which a record in UTC spills into the next."""
    return due > 0.01 * due.max()


def _group_of(class_number: Floats) -> Integers:
    from_neutral = np.nan_to_num(class_number) - classes.number("D")
    return np.sign(from_neutral).astype(np.int64) + 1


def _timetable(hour: Integers) -> tuple[int, int]:
    """Give the hours between reports, and the first of the day, if nine reports in ten keep to them."""
    by_hour_of_day = np.bincount(hour % 24, minlength=24)
    for interval in _INTERVALS:
        by_phase = by_hour_of_day.reshape(-1, interval).sum(axis=0)
        if by_phase.max() >= 0.9 * hour.size:
            return interval, int(by_phase.argmax())
    return 1, 0


def _onto_one_year(hour: Integers) -> Integers:
    """Move months that are pieced together from several years into one, since the years between are no gap."""
    if np.ptp(hour) <= 366 * 24 or hour.size > 13 * 31 * 24:
        return hour
    month = _months(hour)
    into_month = hour - _first_hour(month)
    # On another clock, a month's first or last hours fall in its neighbour.
    months = np.unique(month[(into_month >= 24) & (into_month < 27 * 24)])
    if not months.size or np.unique(months % 12).size < months.size:
        return hour
    return _first_hour(month % 12) + into_month


def _months(hour: Integers) -> Integers:
    # The calendar is slow, so it is asked once for each day and not for each hour.
    day = hour // 24
    days = np.arange(day.min(), day.max() + 1)
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)[day - days[0]]


def _first_hour(month: Integers) -> Integers:
    months = np.arange(month.min(), month.max() + 1)
    return months.astype("datetime64[M]").astype("datetime64[h]").astype(np.int64)[month - months[0]]
