"""London's measured CO, from its recorded summaries, in the shapes that `stations.pollution` gives for any record."""

from __future__ import annotations

import pandas as pd

from stabviz.core import classes
from stabviz.published import london

NAME = "London's measured CO (ppm)"
_SEASONS = ("spring (Mar–May)", "summer (Jun–Aug)", "autumn (Sep–Nov)", "winter (Dec–Feb)")


def london_months() -> pd.DataFrame:
    """Give London's measured CO and its stable share in each month of 2000 to 2004.

    Returns
    -------
    By the month's first day: `season`, `stable` [% of the hours] and the mean `concentration` [ppm]. The regressions
    of `stations.pollution` take it as it is.

    Examples
    --------
    >>> import stabviz as sv
    >>> sv.stations.pollution.regress(sv.studies.london_months()).n
    60
    """
    months = pd.DataFrame(london.MONTHS)
    first_days = pd.to_datetime(months[["year", "month"]].assign(day=1))
    since_march = (months["month"] - 3) % 12
    columns = {
        "season": pd.Categorical.from_codes(since_march // 3, _SEASONS),
        "stable": months["stable"].to_numpy(),
        "concentration": months["co"].to_numpy(),
    }
    table = pd.DataFrame(columns, pd.DatetimeIndex(first_days, name="month"))
    table.attrs["typical"] = False
    return table


def by_class() -> pd.DataFrame:
    """Give the `hours` and their `mean` in each class. The summaries hold no quartiles."""
    cells = _cells()
    sums = cells.groupby("letter")[["samples", "total"]].sum().reindex(list(classes.LETTERS), fill_value=0)
    table = pd.DataFrame({"hours": sums["samples"], "mean": sums["total"] / sums["samples"]})
    return table.rename_axis("class")


def by_hour() -> pd.DataFrame:
    """Give the mean in `unstable`, `neutral` and `stable` air at each hour of the day, and `stable_hours` etc."""
    cells = _cells()
    table = pd.DataFrame(index=pd.RangeIndex(24, name="hour"))
    for group, letters in classes.GROUPS.items():
        sums = cells[cells["letter"].isin(list(letters))].groupby("hour")[["samples", "total"]].sum()
        table[group] = sums["total"] / sums["samples"]
        table[f"{group}_hours"] = sums["samples"].reindex(table.index, fill_value=0)
    return table


def _cells() -> pd.DataFrame:
    cells = pd.DataFrame(london.HOURS)
    return cells.assign(total=cells["co"] * cells["samples"])
