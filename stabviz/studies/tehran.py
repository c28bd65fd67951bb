"""The Tehran study redone: its shares, from Mehrabad's own reports."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from stabviz.core import classes
from stabviz.published import mehrabad, tehran

if TYPE_CHECKING:
    from stabviz.stations.classify import Classified

SEASONS = {"spring": (4, 5, 6), "summer": (7, 8, 9), "autumn": (10, 11, 12), "winter": (1, 2, 3)}
"""The paper does not define its seasons. These are near the Iranian calendar's, and were chosen because they fit."""
_LETTERS = list("ABCDEF")
_REGROUPED = "day and night divided by the horizon"


def tehran_study(night: str = "horizon") -> pd.DataFrame:
    """Redo the Tehran paper's shares from Mehrabad's own reports for 2000 to 2005, beside those that it prints.

    The reports have no ceiling, which the authors had. The paper defines neither its night nor its seasons: the
    horizon, and a spring from April to June, were chosen because they fit it best.

    Parameters
    ----------
    night
        Turner's rule of night: while the sun is below the "horizon", or with an hour's "margin" at each end.

    Returns
    -------
    Rows "all", "day", "night", "spring", "summer", "autumn" and "winter". Day and night are divided by the horizon
    under either rule, since the paper's are each about half of the hours. `reports` is a count, and `unstable`,
    `neutral`, `stable` and `A` to `F` (with G) are percentages of it. A column that ends in `_printed` is the paper's,
    and is NaN where its text gives no number.

    Examples
    --------
    >>> import stabviz as sv
    >>> sv.studies.tehran_study().loc["all", ["stable_printed", "stable"]].round().tolist()
    [39.0, 43.0]
    """
    counts = _counts(night)
    parts = {"all": counts}
    for period in ("day", "night"):
        parts[period] = counts[counts["period"] == period]
    for season, months in SEASONS.items():
        parts[season] = counts[counts["month"].isin(months)]
    totals = pd.DataFrame({name: part[_LETTERS].sum() for name, part in parts.items()}).T
    table = _shares(totals).rename_axis("period")

    printed = {"all": tehran.OVERALL | tehran.CLASS_SHARES} | tehran.DAY_NIGHT | tehran.TABLE_V
    for column in (*classes.GROUPS, *tehran.CLASS_SHARES):
        values = [printed[period].get(column, np.nan) for period in table.index]
        table.insert(table.columns.tolist().index(column), f"{column}_printed", values)
    return table


def tehran_months(night: str = "horizon") -> pd.DataFrame:
    """Give Mehrabad's shares in each month of the year, 1 to 12. The paper prints only its two extremes.

    Parameters
    ----------
    night
        As for `tehran_study`, whose recomputed columns this has.

    Examples
    --------
    >>> import stabviz as sv
    >>> print(sv.studies.tehran_months()["stable"].idxmax())
    11
    """
    return _shares(_counts(night).groupby("month")[_LETTERS].sum())


def by_horizon(result: Classified) -> Classified:
    """Divide a result's day from its night by the horizon, as the Tehran paper's must be. No class changes.

    Parameters
    ----------
    result
        What `stabviz.classify` gives.

    Examples
    --------
    >>> import stabviz as sv
    >>> hours = sv.studies.by_horizon(sv.classify(sv.sample("greensboro"))).hourly()
    >>> print(round(hours["night"].mean(), 1))
    0.5
    """
    if result.options.night == "horizon" or "solar_altitude" not in result.table:
        return result
    table = result.table.assign(night=result.table["solar_altitude"] <= 0)
    options = replace(result.options, night="horizon")
    return replace(result, table=table, options=options, rules=f"{result.rules}, {_REGROUPED}")


def divides_by_horizon(rules: str) -> bool:
    """Tell from a result's `rules` in words, which is all that its table of hours keeps, where its night ends."""
    if _REGROUPED in rules or "night=horizon" in rules:
        return True
    return rules.startswith("EPA") and "night=margin" not in rules


def _counts(night: str) -> pd.DataFrame:
    if night not in mehrabad.COUNTS:
        raise ValueError(f"The night is by the 'horizon' or with a 'margin', not {night!r}.")
    return pd.DataFrame(mehrabad.COUNTS[night])


def _shares(counts: pd.DataFrame) -> pd.DataFrame:
    """Turn counts of each class into percentages of each group and class."""
    reports = counts.sum(axis=1)
    by_class = 100 * counts.div(reports, axis=0)
    table = pd.DataFrame({"reports": reports})
    for group, letters in classes.GROUPS.items():
        table[group] = by_class.filter(items=list(letters)).sum(axis=1)
    return table.join(by_class)
