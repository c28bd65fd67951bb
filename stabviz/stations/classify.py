"""A class for every row of a station record, with the working and, where there is no class, the reason."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from stabviz.core import classes
from stabviz.core.arrays import Floats
from stabviz.stations import _joint_table, fairness, frequencies
from stabviz.stations._coded_hours import coded
from stabviz.stations._tidy_hours import tidy_hours
from stabviz.stations.model import NeedsAnswer, Station, StationError
from stabviz.stations.reading import read
from stabviz.stations.reading.columns.units import COLUMNS
from stabviz.stations.routine import clock_offset, routine
from stabviz.stations.schemes import SCHEMES, Options, Record, lacking, located

RULES = {"published": (False, "margin", False), "epa": (True, "horizon", True)}
"""Whether opaque cloud is preferred, the definition of night, and whether classes are smoothed."""
_SUNS = {"published": "true", "epa": "epa"}
_RULES_IN_WORDS = {"published": "published rules", "epa": "EPA's rules"}
_RESULTS = ("class", "class_number", "reason")
"""Columns that a scheme's input of the same name must not replace."""
_NIGHTS = {
    "margin": "Night runs from an hour before sunset to an hour after sunrise.",
    "horizon": "Night is while the sun's centre is below the horizon.",
}


@dataclass(frozen=True, eq=False, repr=False)
class Classified:
    """A classified record.

    `table` is on the station's index. It has `class` (a letter, or missing), `class_number` (1 to 7, or NaN),
    `reason` ("" where there is a class), the wind, and the scheme's inputs and working in SI units.
    `bias` warns if the hours that have a class are no fair sample of the record.
    """

    table: pd.DataFrame
    station: Station
    notes: tuple[str, ...]
    """Each assumption made in classifying, as a sentence."""
    label: str
    options: Options
    rules: str = ""
    """The rules in words, with whatever overrode them."""

    @cached_property
    def bias(self) -> str:
        """Why the shares of the classes are out, in which direction, and the remedy; "" if they can be trusted."""
        return fairness.bias(self)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The station's warnings, and then `bias` if there is one."""
        of_station = [warning for warning in self.station.warnings if warning not in self.bias]
        return (*of_station, self.bias) if self.bias else tuple(of_station)

    def hourly(self, clock: str = "local") -> pd.DataFrame:
        """Give a tidy table with one row for each clock hour in which a report was due.

        Sort, filter, edit, merge and concatenate it freely: every table and figure of a station takes what comes of it.

        Parameters
        ----------
        clock
            "local" for local standard time, or "utc".

        Returns
        -------
        Indexed by the start of the hour, with three kinds of column.

        The weather
            `class` (A to G, or missing), `wind_speed` [m/s], `wind_direction` [°] and `night` (1, 0, or −1 for
            unknown).
        The record
            `site`, `scheme`, `rules`, `hemisphere`, `utc_offset` (of the clock on which the hours are counted) and
            `typical` (1 for a year that is pieced together from months of different years).
        For your own grouping
            `year`, `month`, `hour`, `day` (since the first; of the year in a typical year), `season` (0 is spring),
            `code` (1 to 7, or 0), `calm`, and `sector` and `speed` (places in `frequencies.SECTORS` and
            `SPEED_LABELS`, or −1). stabviz never reads these, so editing them changes no table.

        Examples
        --------
        >>> import stabviz as sv
        >>> hours = sv.classify(sv.sample("greensboro")).hourly()
        >>> windy = hours[hours["wind_speed"] > 6]
        >>> print(sv.stations.frequencies.table(windy)["stable"].item())
        0.0
        """
        return tidy_hours(self.table, self.station, self.options, clock, {"scheme": self.label, "rules": self.rules})

    def frequencies(self, by: str = "total", clock: str = "local") -> pd.DataFrame:
        """Give the percentage of hours in each class: the table that ``stabviz frequencies`` writes.

        Parameters
        ----------
        by
            "total", "daynight", "season", "month", "hour" or "year". Groups that the record does not reach are left
            out. `stations.frequencies.table` describes the columns.
        clock
            "local" for local standard time, or "utc".

        Examples
        --------
        >>> import stabviz as sv
        >>> sv.classify(sv.sample("miami")).frequencies(by="season")["hours"].tolist()
        [2208, 2208, 2184, 2160]
        """
        table = self._frequencies(by, clock)
        self._warn_of_bias()
        return table

    def _frequencies(self, by: str, clock: str) -> pd.DataFrame:
        table = frequencies.table(self.hourly(clock), by)
        return table[table["hours"] + table["missing"] > 0]

    def _warn_of_bias(self) -> None:
        """Whoever goes straight to a table of shares never sees the result itself."""
        if self.bias:
            warnings.warn(self.bias, stacklevel=3)

    def joint_frequencies(
        self, speeds: Sequence[float] | None = None, sectors: int = 16, counts: bool = False, clock: str = "local"
    ) -> pd.DataFrame:
        """Give the joint frequency of class, wind direction and wind speed, as permits ask for it.

        `stations.frequencies.joint_table` describes the layout, and does the same for chosen hours.

        Parameters
        ----------
        speeds
            The rising lower limits of the speed bands [m/s]. Below the first is calm. The default bands begin at
            1, 4, 7, 11, 17 and 22 whole knots.
        sectors
            How many sectors of direction. Directions in steps of 10° bias 16, with a warning; 12 or 36 avoid that.
        counts
            Give hours instead of percentages.
        clock
            "local" for local standard time, or "utc".

        Examples
        --------
        >>> import stabviz as sv
        >>> result = sv.classify(sv.sample("greensboro"))
        >>> table = result.joint_frequencies(speeds=[0.5, 2, 5], sectors=12, counts=True)
        >>> print(table.to_numpy().sum())
        8760
        """
        table = _joint_table.lay_out(coded(self.hourly(clock)), speeds, sectors, counts)
        self._warn_of_bias()
        return _joint_table.with_warnings(table)

    def __repr__(self) -> str:
        known = self.table["class"].dropna()
        shares = known.value_counts(normalize=True).sort_index()
        lines = [
            f"{self.label} at {self.station.site.describe() or 'a site that is not given'}",
            f".table: {len(self.table):,} rows, {len(known):,} with a class",
            "Share of those rows: " + ", ".join(f"{letter} {share:.1%}" for letter, share in shares.items()),
            f".notes: {len(self.notes)} on what was assumed",
        ]
        return "\n".join((*lines, *(f"Warning: {warning}" for warning in self.warnings)))


def classify(
    station: Station | Any,
    scheme: str = "turner",
    rules: str = "published",
    *,
    opaque: bool | None = None,
    night: str | None = None,
    smooth: bool | None = None,
    urban: bool = False,
    height: float | None = None,
    roughness: float | None = None,
    levels: tuple[float, float] | None = None,
    sun: str | None = None,
    fallbacks: tuple[str, ...] = Options.fallbacks,
    **reading: Any,
) -> Classified:
    """Classify every row of a record.

    Parameters
    ----------
    station
        What `stabviz.read` gives, or what it takes.
    scheme, rules
        A key of `stabviz.schemes.SCHEMES`, and "published" or "epa".
    opaque, night, smooth, sun
        Each overrides one part of `rules`: prefer opaque cloud; night by "margin" or "horizon"; allow one class
        of change an hour; the "true" sun or "epa"'s.
    urban
        Merge G into F.
    height, roughness, levels
        The instrument's height, z₀, and a mast's lower and upper heights [m]. They override the file's.
    fallbacks
        Where Smith's P is taken from his 1972 scheme: any of "night" and "equator".
    **reading
        The keywords of `stabviz.read`, for a `station` that is not yet read.

    Raises
    ------
    StationError
        If the record lacks a column or no row can be classified; a `NeedsAnswer` if an option would settle it.

    Examples
    --------
    >>> import stabviz as sv
    >>> result = sv.classify(sv.sample("greensboro"), "turner", rules="epa")
    >>> print(result.table["class"].count())
    8760
    """
    check_choices(scheme, rules)
    overrides = {"opaque": opaque, "night": night, "smooth": smooth, "sun": sun}
    fallbacks = (fallbacks,) if isinstance(fallbacks, str) else tuple(fallbacks)
    options = options_for(
        rules,
        opaque=opaque,
        night=night,
        sun=sun,
        height=height,
        roughness=roughness,
        levels=levels,
        fallbacks=fallbacks,
    )
    if not isinstance(station, Station):
        reading.setdefault("needs", columns_to_read(scheme))
        station = read(station, levels=options.levels, **reading)
    elif reading:
        raise TypeError(f"classify() has no keyword {min(reading)!r} for a record that is already read.")
    _check_columns(station, scheme, options)

    record = Record(station, options, SCHEMES[scheme].label)
    number = SCHEMES[scheme].apply(record)
    _, _, smoothed_by_rules = RULES[rules]
    if smoothed_by_rules if smooth is None else smooth:
        record.working["unsmoothed_class_number"] = number
        number = _smooth(station, number)
        changed = int((np.abs(number - record.working["unsmoothed_class_number"]) > 0).sum())
        record.notes.append(f"Classes are held within one of the hour before, which changed {changed:,} rows.")
    if urban:
        number = np.minimum(number, classes.number("F"))
        record.notes.append("Class G is merged into F.")
    return replace(assemble(record, number), rules=_in_words(rules, overrides, urban))


def options_for(rules: str, **settled: Any) -> Options:
    """Give the options of a set of `rules`, overridden by those that are `settled` and not None."""
    opaque, night, _ = RULES[rules]
    given = {name: value for name, value in settled.items() if value is not None}
    return replace(Options(opaque=opaque, night=night, sun=_SUNS[rules]), **given)


def columns_to_read(scheme: str) -> list[str]:
    """List the columns that a reader must settle for a scheme. Any others that it uses come as `extra`."""
    return [name for name in SCHEMES[scheme].columns() if name in COLUMNS]


def _check_columns(station: Station, scheme: str, options: Options) -> None:
    """Refuse a record that lacks a column of the scheme's, and name the schemes that it does allow."""
    if absent := lacking(station, scheme):
        usable = [key for key in SCHEMES if not lacking(station, key)]
        if usable:
            raise StationError(f"{absent} Its columns allow: {', '.join(usable)}.")
        name = SCHEMES[scheme].lacking(Record(station, options))[0].columns[0][0]
        if name not in COLUMNS:
            raise StationError(f"{absent} Its extra columns are: {', '.join(map(str, station.extra)) or 'none'}.")
        if name == "cloud" and station.marked("rebuilt").any():  # no column can help
            raise StationError(absent)
        option = f"--column {name}={station.unread.get(name, 'HEADER')}:UNIT if it is there"
        raise NeedsAnswer(absent, option, "column", tuple(map(str, station.extra)), name)


def _in_words(rules: str, overrides: dict[str, Any], urban: bool) -> str:
    changes = [f"{name}={value}" for name, value in overrides.items() if value is not None]
    return ", ".join([_RULES_IN_WORDS[rules], *changes, *(["urban"] if urban else [])])


def check_choices(scheme: str, rules: str) -> None:
    """Refuse a scheme or a set of rules that does not exist."""
    _ = SCHEMES[scheme]  # raises with the choices
    if rules not in RULES:
        raise StationError(f"There are no rules {rules!r}; choose from {', '.join(RULES)}.")


def assemble(record: Record, number: Floats) -> Classified:
    """Put class numbers together with the working and the reasons that `record` gathered."""
    station, blank = record.station, np.isnan(number)
    reason = np.full(len(number), "", dtype=object)
    reason[blank] = "a value is outside the scheme's range"
    for words, applies in reversed(record.reasons):
        reason[blank & applies] = words
    if blank.all():
        causes = "; ".join(f"{words} in {count:,} rows" for words, count in Counter(reason).most_common())
        raise StationError(f"{record.label} can classify no row of this record: {causes}.")

    columns = {"class": classes.letter(number), "class_number": number, "reason": reason}
    columns |= {name: record.get(name) for name in ("wind_speed", "wind_direction")}
    if located(station):
        columns |= {"solar_altitude": record.sun.altitude, "night": record.night == 1}
        record.notes.append(_NIGHTS[record.options.night])
        if record.options.sun == "epa":
            record.notes.append("The sun is placed as in EPA's programs, from the day of the year.")
    columns |= {f"input_{name}" if name in _RESULTS else name: values for name, values in record.working.items()}
    if (bulk := record.bulk_richardson()) is not None:
        columns["bulk_richardson"] = bulk
    table = pd.DataFrame(columns, index=station.data.index)
    result = Classified(table, station, tuple(dict.fromkeys(record.notes)), record.label, record.options)
    if gap := fairness.scheme_gap(result):
        return replace(result, notes=(*result.notes, gap))
    return result


def _smooth(station: Station, number: Floats) -> Floats:
    """Hold every row within one class of the smoothed routine report of the hour before, if there is one."""
    hours = routine(station.data.index, clock_offset(station)[0], ~np.isnan(number))
    breaks = np.flatnonzero(np.diff(hours.hour) > 1) + 1
    chain = classes.smooth(np.insert(number[hours.row], breaks, np.nan))
    chain = np.delete(chain, breaks + np.arange(breaks.size))
    if chain.size == number.size:  # every row is its hour's routine report
        return chain
    before = np.minimum(np.searchsorted(hours.hour, hours.hour_of_row - 1), chain.size - 1)
    previous = np.where(hours.hour[before] == hours.hour_of_row - 1, chain[before], np.nan)

    smoothed = number.copy()
    smoothed[hours.row] = chain
    others = np.delete(np.arange(number.size), hours.row)
    smoothed[others] = classes.smooth([previous[others], number[others]], axis=0)[1]
    return smoothed
