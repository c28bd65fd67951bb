"""A pollutant against stability: the Tehran paper's Figs 7 and 8, and the comparisons that it leaves out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stabviz.core import classes
from stabviz.core.arrays import floats
from stabviz.stations._coded_hours import CodedHours, Hourly, as_table, coded
from stabviz.stations.frequencies import season_labels
from stabviz.stations.model import Station, StationError
from stabviz.stations.routine import clock_minutes

FEWEST_DAYS, LEAST_COVER = 15, 0.5
"""A month is thin unless it has values on this many days, and in this share of its hours."""
FEWEST_MONTHS = 4
CONFIDENCE = 0.95
STRENGTHS = ((0.7, "strong"), (0.4, "moderate"), (0.0, "weak"))
"""The word for a correlation, by the least |r| that earns it."""
CAUTION = (
    "Emissions have daily and yearly cycles too, and trends, so a correlation with stability need not be caused by it. "
    "Comparing classes within the same hour of day removes the daily cycle only."
)
DAILY = (
    "These are daily means. Each stands for every hour of its day, which blurs the comparisons by class and by hour."
)

_IN_GROUP = np.array([[letter in group for letter in classes.LETTERS] for group in classes.GROUPS.values()])
_FIRST_STABLE = classes.LETTERS.index(classes.GROUPS["stable"][0]) + 1


class Monthly(NamedTuple):
    """The months that have enough data, and how many were left out."""

    table: pd.DataFrame
    """By the month's first day: `season`, `hours`, `stable` [% of them] and their mean `concentration`."""
    thin: int


class Estimate(NamedTuple):
    """A value with the ends of its 95% interval."""

    value: Any
    low: Any
    high: Any


@dataclass(frozen=True)
class Fit:
    """A least-squares line of monthly concentration on the stable share [%], with 95% intervals."""

    slope: float
    intercept: float
    r: float
    n: int
    slope_interval: tuple[float, float]
    share_range: tuple[float, float]
    """The stable shares that were fitted; an estimate outside them is an extrapolation."""
    mean_share: float
    scatter: float
    """Student's t times the residual standard deviation."""

    def estimate(self, share: ArrayLike, *, of_mean: bool = False) -> Estimate:
        """Estimate one month's concentration with its prediction interval, or the line's own band.

        Parameters
        ----------
        share
            The month's stable hours [%].
        of_mean
            Give the interval of the mean of such months, and not of one of them.
        """
        x, slope_error = floats(share), self.slope_interval[1] - self.slope
        of_line = self.scatter**2 / self.n + (slope_error * (x - self.mean_share)) ** 2
        half = np.sqrt(of_line if of_mean else of_line + self.scatter**2)
        value = self.intercept + self.slope * x
        return Estimate(value, value - half, value + half)

    def __str__(self) -> str:
        return self.describe()

    def describe(self, unit: str = "") -> str:
        """Put the fit into words.

        Parameters
        ----------
        unit
            The concentration's, if it is known.
        """
        low, high = self.slope_interval
        slope = f"{self.slope:.3g} {unit}".strip()
        strength = next(word for least, word in STRENGTHS if abs(self.r) >= least)
        doubt = " The interval includes zero, so these months show no clear link." if low <= 0 <= high else ""
        return (
            f"A {strength} correlation: r = {self.r:.2f} over {self.n} months. The slope is {slope} for each "
            f"point of stable share ({CONFIDENCE:.0%} interval {low:.3g} to {high:.3g}).{doubt}"
        )


def pollutants(station: Station) -> list[str]:
    """List the headers of a record's columns that could hold a pollutant.

    Parameters
    ----------
    station
        What `stabviz.read` or `stabviz.read_series` gives.
    """
    return [str(name) for name in station.extra if station.extra[name].notna().any()]


def is_daily(concentration: pd.Series) -> bool:
    """Tell whether a series holds daily means: several values, all stamped at midnight in its own zone.

    Parameters
    ----------
    concentration
        With zone-aware times.
    """
    times = pd.DatetimeIndex(concentration.index)
    return len(times) > 1 and times[:24].is_normalized and times.is_normalized


def join(hours: Hourly, concentration: pd.Series) -> pd.DataFrame:
    """Add a `concentration` column to a table of hours: the mean of the values that are stamped in each hour.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table. The rows keep their order.
    concentration
        With zone-aware times, in any zone and order: a `read_series` result, or a column of `Station.extra`. A daily
        mean (see `is_daily`) goes to every hour of its day.

    Examples
    --------
    >>> import stabviz as sv
    >>> result = sv.classify(sv.sample("greensboro"))
    >>> joined = join(result, sv.studies.modelled_town(result))
    >>> regress(monthly(joined).table).n
    12
    """
    table = as_table(hours)
    found, column = coded(table), np.full(len(table), np.nan)
    column[found.row] = _hourly_means(found, concentration)
    return table.assign(concentration=column)


def _hourly_means(hours: CodedHours, concentration: pd.Series) -> np.ndarray:
    """Average a pollutant within each of the hours, or refuse one that meets none of those with a class."""
    concentration = _as_series(concentration)
    if is_daily(concentration):
        concentration = concentration.repeat(24)
        concentration.index += pd.to_timedelta(np.arange(len(concentration)) % 24, "h")
    values, minutes = floats(concentration), clock_minutes(concentration.index, 0)
    means = np.full(len(hours), np.nan)
    if len(hours):
        place = np.searchsorted(hours.start, minutes, side="right") - 1
        inside = (place >= 0) & (minutes - hours.start[place] < 60) & np.isfinite(values)
        means = _ratio(*(np.bincount(place[inside], weights, len(hours)) for weights in (values[inside], None)))
    if np.isnan(means[hours.code > 0]).all():
        periods = f"the weather covers {_period(hours.times())}, the pollutant {_period(concentration.dropna().index)}"
        raise StationError(f"No classified hour has a concentration: {periods}.")
    return means


def _as_series(concentration: Any) -> pd.Series:
    if not isinstance(concentration, pd.Series):  # what `read_series` gives, or a table
        table = pd.DataFrame(getattr(concentration, "extra", concentration))
        if table.shape[1] != 1:
            raise StationError(f"Choose the pollutant's column, as a Series, from: {', '.join(map(str, table))}.")
        concentration = table.iloc[:, 0]
    if getattr(concentration.index, "tz", None) is None:
        raise StationError("The pollutant's times must carry their zone.")
    return concentration


def monthly(joined: Hourly) -> Monthly:
    """Average each month over its hours that have both a class and a concentration (Fig 7).

    Parameters
    ----------
    joined
        What `join` gives. A typical year's months go in calendar order, on the dates of 2001.
    """
    hours = coded(joined)
    paired = _paired(hours)
    # The hours are in order of time, so each day is one run of them, and days are quick to add up into months.
    first = np.flatnonzero(np.diff(hours.day, prepend=hours.day[:1] - 1))
    year = 2001 if hours.typical else hours.year[first].astype(int)
    months, month_of_day = np.unique((year - 1970) * 12 + hours.month[first].astype(int) - 1, return_inverse=True)

    def by_month(daily: np.ndarray) -> np.ndarray:
        return np.bincount(month_of_day, daily, months.size)

    paired_by_day = np.add.reduceat(paired, first, dtype=np.int32)
    used, due = by_month(paired_by_day), by_month(np.diff(first, append=len(hours)))
    stable = by_month(np.add.reduceat(paired & (hours.code >= _FIRST_STABLE), first, dtype=np.int32))
    total = by_month(np.add.reduceat(np.where(paired, hours.concentration, 0), first))
    enough = (by_month(paired_by_day > 0) >= FEWEST_DAYS) & (used >= LEAST_COVER * due)

    season = (months + 1 - hours.first_month_of_spring()) % 12 // 3
    columns = {
        "season": pd.Categorical.from_codes(season, season_labels(hours)),
        "hours": used.astype(int),
        "stable": 100 * _ratio(stable, used),
        "concentration": _ratio(total, used),
    }
    index = pd.DatetimeIndex(months.astype("datetime64[M]").astype("datetime64[s]"), name="month")
    table = pd.DataFrame(columns, index)
    table.attrs["typical"] = hours.typical
    return Monthly(table[enough], int((~enough & (used > 0)).sum()))


def regress(months: pd.DataFrame) -> Fit | str:
    """Fit a line of concentration on the stable share, or say in a sentence why there is none.

    Parameters
    ----------
    months
        The `table` of what `monthly` gives, or some of its rows.
    """
    from scipy.special import stdtrit

    x, y, n = months["stable"].to_numpy(), months["concentration"].to_numpy(), len(months)
    if n < FEWEST_MONTHS:
        return f"Too few months for a line: there {'is' if n == 1 else 'are'} {n}, and it takes {FEWEST_MONTHS}."
    if np.ptp(x) == 0 or np.ptp(y) <= 1e-12 * np.abs(y).max():
        return f"No line can be fitted: the {'stable share' if np.ptp(x) == 0 else 'concentration'} never changes."
    dx, dy = x - x.mean(), y - y.mean()
    slope = float(dx @ dy / (dx @ dx))
    scatter = float(stdtrit(n - 2, (1 + CONFIDENCE) / 2) * np.sqrt(((dy - slope * dx) ** 2).sum() / (n - 2)))
    half = scatter / float(np.sqrt(dx @ dx))
    r = float(dx @ dy / np.sqrt((dx @ dx) * (dy @ dy)))
    intercept, shares = float(y.mean() - slope * x.mean()), (float(x.min()), float(x.max()))
    return Fit(slope, intercept, r, n, (slope - half, slope + half), shares, float(x.mean()), scatter)


def seasonal(months: pd.DataFrame) -> dict[str, Fit | str]:
    """Apply `regress` to each season (Fig 8), from spring on.

    Parameters
    ----------
    months
        The `table` of what `monthly` gives, or some of its rows.
    """
    seasons = months["season"].astype("category").cat.categories
    return {label: regress(months[months["season"] == label]) for label in seasons}


def regression_table(months: pd.DataFrame) -> pd.DataFrame:
    """Tabulate the fit to all months and to each season, with its sentence.

    Parameters
    ----------
    months
        The `table` of what `monthly` gives, or some of its rows.
    """
    fits = {"all": regress(months), **seasonal(months)}
    rows = [
        (fit.n, fit.slope, *fit.slope_interval, fit.intercept, fit.r, str(fit))
        if isinstance(fit, Fit)
        else (len(months) if label == "all" else (months["season"] == label).sum(), *[np.nan] * 5, fit)
        for label, fit in fits.items()
    ]
    columns = ["n", "slope", "slope_low", "slope_high", "intercept", "r", "summary"]
    return pd.DataFrame(rows, pd.Index(list(fits), name="season"), columns)


def by_class(joined: Hourly) -> pd.DataFrame:
    """Summarise the concentration in each class.

    Parameters
    ----------
    joined
        What `join` gives.

    Returns
    -------
    For A to G: `hours`, `mean`, `lower_quartile`, `median`, `upper_quartile`, and `same_hour_excess`, which is the
    mean departure from the mean of all classes at the same hour of day.
    """
    found = coded(joined)
    code, totals, counts = _by_class_and_hour(found)
    hours = counts.sum(axis=1)
    mean, usual = _ratio(totals.sum(axis=1), hours), np.nan_to_num(_ratio(totals.sum(axis=0), counts.sum(axis=0)))
    excess = mean - _ratio(counts @ usual, hours)
    in_order = found.concentration[np.argsort(code, kind="stable")[code.size - hours.sum() :]]
    spread = np.array([_quartiles(values) for values in np.split(in_order, np.cumsum(hours)[:-1])])
    quartiles = dict(zip(("lower_quartile", "median", "upper_quartile"), spread.T, strict=True))
    columns = {"hours": hours, "mean": mean, **quartiles, "same_hour_excess": excess}
    return pd.DataFrame(columns, index=pd.Index(list(classes.LETTERS), name="class"))


def same_hour_excess(table: pd.DataFrame) -> dict[str, float]:
    """Pool the column `same_hour_excess` over the unstable, neutral and stable hours, where there are any.

    Parameters
    ----------
    table
        What `by_class` gives.
    """
    total, hours = (table["same_hour_excess"] * table["hours"]).fillna(0).to_numpy(), table["hours"].to_numpy()
    pooled = zip(classes.GROUPS, _IN_GROUP @ total, _IN_GROUP @ hours, strict=True)
    return {name: float(excess / count) for name, excess, count in pooled if count}


def by_hour(joined: Hourly) -> pd.DataFrame:
    """Compare within each hour of day: the mean in `unstable`, `neutral` and `stable` air, and `stable_hours` etc.

    Parameters
    ----------
    joined
        What `join` gives.
    """
    _, totals, counts = _by_class_and_hour(coded(joined))
    hours = _IN_GROUP @ counts
    mean = _ratio(_IN_GROUP @ totals, hours)
    columns = dict(zip(classes.GROUPS, mean, strict=True))
    columns |= {f"{name}_hours": count for name, count in zip(classes.GROUPS, hours, strict=True)}
    return pd.DataFrame(columns, index=pd.RangeIndex(24, name="hour"))


def against_neutral(hourly: pd.DataFrame) -> dict[str, float]:
    """Give the excess of stable and of unstable air over neutral air at the same hour.

    Parameters
    ----------
    hourly
        What `by_hour` gives. Each hour of the day weighs as much as it has hours of that air.
    """
    found = {}
    for group in ("stable", "unstable"):
        excess, hours = (hourly[group] - hourly["neutral"]).to_numpy(), hourly[f"{group}_hours"].to_numpy()
        if (known := ~np.isnan(excess)).any():
            found[group] = float(np.average(excess[known], weights=hours[known]))
    return found


def template(hours: Hourly) -> pd.DataFrame:
    """Lay out a pollutant file to be filled in: the record's first 24 times, with no values.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table.
    """
    return pd.DataFrame({"concentration": np.nan}, index=coded(hours).times(slice(24)))


def _paired(hours: CodedHours) -> np.ndarray:
    hours.require("concentration")
    return (hours.code > 0) & ~np.isnan(hours.concentration)


def _by_class_and_hour(hours: CodedHours) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Give each row's class code (0 if it is not paired), and the sum and count of values by class and hour of day."""
    code, size = hours.code * _paired(hours), 24 * (len(classes.LETTERS) + 1)
    cell = code.astype(np.intp) * 24 + hours.hour
    totals, counts = (np.bincount(cell, weights, size) for weights in (hours.concentration, None))
    return code, totals.reshape(-1, 24)[1:], counts.reshape(-1, 24)[1:]


def _ratio(total: np.ndarray, count: np.ndarray) -> np.ndarray:
    return total / np.where(count, count, np.nan)


def _quartiles(values: np.ndarray) -> np.ndarray:
    """Do as `np.percentile`, which is several times slower than a sort."""
    if not values.size:
        return np.full(3, np.nan)
    return np.interp(np.array([0.25, 0.5, 0.75]) * (values.size - 1), np.arange(values.size), np.sort(values))


def _period(index: pd.Index) -> str:
    return f"{index.min():%Y-%m-%d} to {index.max():%Y-%m-%d}" if len(index) else "nothing"
