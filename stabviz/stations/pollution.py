"""A pollutant against stability: the Tehran paper's Figs 7 and 8, and the comparisons that it leaves out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stabviz.core import classes
from stabviz.core.arrays import floats
from stabviz.stations.frequencies import restored, season_labels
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
        """Estimate one month's concentration with its prediction interval, or with `of_mean` the line's own band."""
        x, slope_error = floats(share), self.slope_interval[1] - self.slope
        of_line = self.scatter**2 / self.n + (slope_error * (x - self.mean_share)) ** 2
        half = np.sqrt(of_line if of_mean else of_line + self.scatter**2)
        value = self.intercept + self.slope * x
        return Estimate(value, value - half, value + half)

    def __str__(self) -> str:
        return self.describe()

    def describe(self, unit: str = "") -> str:
        """Put the fit into words, with the concentration's `unit` if it is known."""
        low, high = self.slope_interval
        slope = f"{self.slope:.3g} {unit}".strip()
        strength = next(word for least, word in STRENGTHS if abs(self.r) >= least)
        doubt = " The interval includes zero, so these months show no clear link." if low <= 0 <= high else ""
        return (
            f"A {strength} correlation: r = {self.r:.2f} over {self.n} months. The slope is {slope} for each "
            f"point of stable share ({CONFIDENCE:.0%} interval {low:.3g} to {high:.3g}).{doubt}"
        )


def pollutants(station: Station) -> list[str]:
    """List the headers of a record's columns that could hold a pollutant."""
    return [str(name) for name in station.extra if station.extra[name].notna().any()]


def is_daily(concentration: pd.Series) -> bool:
    """Tell whether a series holds daily means: several values, all stamped at midnight in its own zone."""
    times = pd.DatetimeIndex(concentration.index)
    return len(times) > 1 and times[:24].is_normalized and times.is_normalized


def join(hours: pd.DataFrame, concentration: pd.Series) -> pd.DataFrame:
    """Add to a `frequencies.hourly` table a `concentration` column: the mean of the values stamped in each hour.

    `concentration` has zone-aware times, in any zone: a `read_series` result, or a column of `Station.extra`.
    A daily mean (see `is_daily`) goes to every hour of its day. The result can be filtered with `frequencies.select`.
    """
    hours = restored(hours)
    if not isinstance(concentration, pd.Series):  # what `read_series` gives, or a table
        table = pd.DataFrame(getattr(concentration, "extra", concentration))
        if table.shape[1] != 1:
            raise StationError(f"Choose the pollutant's column, as a Series, from: {', '.join(map(str, table))}.")
        concentration = table.iloc[:, 0]
    if getattr(concentration.index, "tz", None) is None:
        raise StationError("The pollutant's times must carry their zone.")
    if is_daily(concentration):
        concentration = concentration.repeat(24)
        concentration.index += pd.to_timedelta(np.arange(len(concentration)) % 24, "h")
    values = floats(concentration)
    found = np.full(len(hours), np.nan)
    if len(hours):
        starts, minutes = clock_minutes(hours.index, 0), clock_minutes(concentration.index, 0)
        place = np.searchsorted(starts, minutes, side="right") - 1
        inside = (place >= 0) & (minutes - starts[place] < 60) & np.isfinite(values)
        found = _ratio(*(np.bincount(place[inside], weights, len(hours)) for weights in (values[inside], None)))
    joined = hours.assign(concentration=found)
    if not _paired(joined).any():
        periods = f"the weather covers {_period(hours.index)}, the pollutant {_period(concentration.dropna().index)}"
        raise StationError(f"No classified hour has a concentration: {periods}.")
    return joined


def monthly(joined: pd.DataFrame) -> Monthly:
    """Average each month over its hours that have both a class and a concentration (Fig 7)."""
    joined = restored(joined)
    if typical := joined.attrs["typical"]:  # its months go in calendar order, on the dates of 2001
        joined = joined.take(np.argsort(joined["day"].to_numpy(), kind="stable")).assign(year=2001)
        # A month's last hour may be stamped on a leap day, which would otherwise cut March in two.
        joined = joined.take(np.argsort(joined["month"].to_numpy(), kind="stable"))
    paired = _paired(joined)
    count = joined["year"].to_numpy(np.int32) * 12 + joined["month"].to_numpy() - (1970 * 12 + 1)
    first = np.flatnonzero(np.diff(count, prepend=count[:1] - 1) != 0)  # the rows are in order of time
    months = count[first]

    def total(values: np.ndarray, kind: type = np.int32) -> np.ndarray:
        return np.add.reduceat(values, first, dtype=kind)

    hours = total(paired)
    concentration = _ratio(total(np.where(paired, joined["concentration"].to_numpy(), 0), float), hours)
    stable = _ratio(total(paired & (joined["code"].to_numpy() >= _FIRST_STABLE)), hours)
    new_day = np.zeros(len(joined), bool)
    new_day[paired] = np.diff(joined["day"].to_numpy()[paired], prepend=np.int32(-1)) != 0
    days = total(new_day)
    enough = (days >= FEWEST_DAYS) & (hours >= LEAST_COVER * np.diff(first, append=len(joined)))
    season = pd.Categorical.from_codes(joined["season"].to_numpy()[first], season_labels(joined))
    table = pd.DataFrame(
        {"season": season, "hours": hours, "stable": 100 * stable, "concentration": concentration},
        index=pd.DatetimeIndex(months.astype("datetime64[M]").astype("datetime64[s]"), name="month"),
    )
    table.attrs["typical"] = typical
    return Monthly(table[enough], int((~enough & (hours > 0)).sum()))


def regress(months: pd.DataFrame) -> Fit | str:
    """Fit a line to rows of `Monthly.table`, or say in a sentence why there is none."""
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
    """Apply `regress` to each season of `Monthly.table` (Fig 8), from spring on."""
    return {label: regress(months[months["season"] == label]) for label in months["season"].cat.categories}


def regression_table(months: pd.DataFrame) -> pd.DataFrame:
    """Tabulate the fit to all months and to each season, with its sentence."""
    fits = {"all": regress(months), **seasonal(months)}
    rows = [
        (fit.n, fit.slope, *fit.slope_interval, fit.intercept, fit.r, str(fit))
        if isinstance(fit, Fit)
        else (len(months) if label == "all" else (months["season"] == label).sum(), *[np.nan] * 5, fit)
        for label, fit in fits.items()
    ]
    columns = ["n", "slope", "slope_low", "slope_high", "intercept", "r", "summary"]
    return pd.DataFrame(rows, pd.Index(list(fits), name="season"), columns)


def by_class(joined: pd.DataFrame) -> pd.DataFrame:
    """Summarise the concentration in each class.

    Returns
    -------
    For A to G: `hours`, `mean`, `lower_quartile`, `median`, `upper_quartile`, and `same_hour_excess`, which is the
    mean departure from the mean of all classes at the same hour of day.
    """
    joined = restored(joined)
    code, totals, counts = _by_class_and_hour(joined)
    hours = counts.sum(axis=1)
    mean, usual = _ratio(totals.sum(axis=1), hours), np.nan_to_num(_ratio(totals.sum(axis=0), counts.sum(axis=0)))
    excess = mean - _ratio(counts @ usual, hours)
    in_order = joined["concentration"].to_numpy()[np.argsort(code, kind="stable")[code.size - hours.sum() :]]
    spread = np.array([_quartiles(values) for values in np.split(in_order, np.cumsum(hours)[:-1])])
    quartiles = dict(zip(("lower_quartile", "median", "upper_quartile"), spread.T, strict=True))
    columns = {"hours": hours, "mean": mean, **quartiles, "same_hour_excess": excess}
    return pd.DataFrame(columns, index=pd.Index(list(classes.LETTERS), name="class"))


def same_hour_excess(table: pd.DataFrame) -> dict[str, float]:
    """Pool a `by_class` table's `same_hour_excess` over the unstable, neutral and stable hours, where there are any."""
    total, hours = (table["same_hour_excess"] * table["hours"]).fillna(0).to_numpy(), table["hours"].to_numpy()
    pooled = zip(classes.GROUPS, _IN_GROUP @ total, _IN_GROUP @ hours, strict=True)
    return {name: float(excess / count) for name, excess, count in pooled if count}


def by_hour(joined: pd.DataFrame) -> pd.DataFrame:
    """Compare within each hour of day: the mean in `unstable`, `neutral` and `stable` air, and `stable_hours` etc."""
    joined = restored(joined)
    _, totals, counts = _by_class_and_hour(joined)
    hours = _IN_GROUP @ counts
    mean = _ratio(_IN_GROUP @ totals, hours)
    columns = dict(zip(classes.GROUPS, mean, strict=True))
    columns |= {f"{name}_hours": count for name, count in zip(classes.GROUPS, hours, strict=True)}
    return pd.DataFrame(columns, index=pd.RangeIndex(24, name="hour"))


def against_neutral(hourly: pd.DataFrame) -> dict[str, float]:
    """Give, from a `by_hour` table, the excess of stable and of unstable air over neutral air at the same hour."""
    found = {}
    for group in ("stable", "unstable"):
        excess, hours = (hourly[group] - hourly["neutral"]).to_numpy(), hourly[f"{group}_hours"].to_numpy()
        if (known := ~np.isnan(excess)).any():
            found[group] = float(np.average(excess[known], weights=hours[known]))
    return found


def template(hours: pd.DataFrame) -> pd.DataFrame:
    """Lay out a pollutant file to be filled in: the record's first 24 times, with no values."""
    hours = restored(hours)
    return pd.DataFrame({"concentration": np.nan}, index=hours.index[:24])


def _paired(joined: pd.DataFrame) -> np.ndarray:
    return (joined["code"].to_numpy() > 0) & ~np.isnan(joined["concentration"].to_numpy())


def _by_class_and_hour(joined: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Give each row's class code (0 if it is not paired), and the sum and count of values by class and hour of day."""
    code, size = np.where(_paired(joined), joined["code"].to_numpy(), 0), 24 * (len(classes.LETTERS) + 1)
    cell = code.astype(np.intp) * 24 + joined["hour"].to_numpy()
    totals, counts = (np.bincount(cell, weights, size) for weights in (joined["concentration"].to_numpy(), None))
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
