"""The station page's figures. Each drawing function gives its extra words, and its table for download."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from markupsafe import Markup

from stabviz.core import classes
from stabviz.pages.frame import markup
from stabviz.pages.frame.controls import State
from stabviz.pages.station.study import Study
from stabviz.plots.chart import Chart
from stabviz.plots.frequencies import Bar, Bars, DayMap, Hours, WindRose
from stabviz.plots.station_pollution import ByClass, PollutionChart, Regressions, Series
from stabviz.published import tehran
from stabviz.stations import StationError, frequencies, pollution


class Scene(NamedTuple):
    """What is to be drawn: the chosen hours, and those of a second station or the kept state."""

    study: Study
    state: State
    hours: pd.DataFrame
    other: pd.DataFrame | None
    other_name: str
    kept: State | None

    def records(self) -> list[tuple[str, pd.DataFrame]]:
        """List the one or two sets of hours with their names."""
        first = self.study.names[self.state["station"]], self.hours
        return [first] if self.other is None else [first, (self.other_name, self.other)]


Table: TypeAlias = pd.DataFrame | Callable[[], pd.DataFrame]
"""A table for download. A slow one is made only when it is asked for."""


class Drawn(NamedTuple):
    """A view's words under the figure, its table for download, and its own headline if it has one."""

    words: str
    table: Table
    headline: str = ""


BRING = (
    "Bring a CSV or xlsx file with a time column and an hourly or daily concentration for the station's period. "
    "“Table CSV” gives a template."
)


def html_table(caption: str, table: pd.DataFrame, decimals: int = 1) -> Markup:
    """Lay out a table of numbers."""
    whole = [dtype.kind in "iu" for dtype in table.dtypes]
    rows = [
        (str(name), *(markup.number(value, 0 if exact else decimals) for value, exact in zip(row, whole, strict=True)))
        for name, row in zip(table.index, table.to_numpy(float), strict=True)
    ]
    return markup.table(caption, (table.index.name or "", *(str(c).replace("_", " ") for c in table.columns)), rows)


def _published(group: str) -> dict[str, float] | None:
    shares = ({"all": tehran.OVERALL} | tehran.DAY_NIGHT | tehran.TABLE_V).get(group.partition(" ")[0])
    if shares is None or "neutral" in shares:
        return shares
    return {"unstable": shares["unstable"], "": 100 - sum(shares.values()), "stable": shares.get("stable", 0)}


def _bars(*groupings: str) -> Callable[[Bars, Scene], Drawn]:
    def tabulate(hours: pd.DataFrame) -> pd.DataFrame:
        table = pd.concat([frequencies.table(hours, by) for by in groupings])
        return table.rename(index=dict(enumerate(frequencies.MONTHS, 1)))

    def draw(chart: Bars, scene: Scene) -> Drawn:
        tables = [tabulate(hours) for hours in (scene.hours, scene.other) if hours is not None]
        shares = [table[list(classes.LETTERS)].to_dict("records") for table in tables]
        filtered = len(scene.hours) < len(scene.study.record(scene.state))
        rows, crowded = [], len(tables[0]) > 6
        for i, group in enumerate(tables[0].index):
            rows.append(Bar(group, shares[0][i]))
            rows += [Bar(f"↳ {scene.other_name}", other[i], crowded) for other in shares[1:]]
            if scene.state["tehran"] and (printed := _published(group)):
                rows.append(Bar("↳ Tehran, published" + ", unfiltered" * filtered, printed))
        chart.update(rows)
        note = (
            f"Tehran, 2000 to 2005, is as published and is not recomputed or filtered. Its summer sums to "
            f"{sum(tehran.TABLE_V['summer'].values()):.2f} as printed. Of single classes it gives only "
            f"A ({tehran.CLASS_SHARES['A']}%) and F with G ({tehran.CLASS_SHARES['F']}%). Source: {tehran.CITATION}."
        )
        thin = f"Thin bars: {scene.other_name}." * (crowded and scene.other is not None)
        table = html_table("Percentages of the hours with a class; calm and missing are hours", tables[0])
        return Drawn(
            markup.notes([thin]) + table + markup.notes([note * (scene.state["tehran"] and not crowded)]), tables[0]
        )

    return draw


def _hours(chart: Hours, scene: Scene) -> Drawn:
    table = frequencies.hour_by_season(scene.hours)
    chart.update(
        table, None if scene.other is None else frequencies.hour_by_season(scene.other), scene.hours.attrs["clock"]
    )
    return Drawn(markup.notes([f"Dotted: {scene.other_name}." * (scene.other is not None)]), table)


def _map(chart: DayMap, scene: Scene) -> Drawn:
    maps = [(name, frequencies.day_map(hours), hours.attrs["typical"]) for name, hours in scene.records()]
    chart.update(maps)
    _, grid, typical = maps[0]

    def table() -> pd.DataFrame:
        dates = pd.Index(grid.columns.strftime("%m-%d" if typical else "%Y-%m-%d"), name="date")
        return pd.DataFrame(
            np.array(["", *classes.LETTERS])[grid.to_numpy().T], dates, [f"{h:02d}:00" for h in range(24)]
        )

    return Drawn("", table)


def _rose(chart: WindRose, scene: Scene) -> Drawn:
    roses = [(name, frequencies.wind_rose(hours)) for name, hours in scene.records()]
    chart.update([(name, rose.shares.sum(axis=1), rose.calm.sum()) for name, rose in roses])
    rose = roses[0][1]
    chosen = [letter == scene.state["rose_class"] or scene.state["rose_class"] == "all" for letter in classes.LETTERS]
    shown = pd.DataFrame(
        rose.shares[..., chosen].sum(axis=2), list(frequencies.SECTORS), list(frequencies.SPEED_LABELS)
    )
    caption = (
        f"Joint frequency (% of {rose.hours:,} hours), class: {scene.state['rose_class']}. The CSV has every class."
    )
    apart = f"Outside the table: calm {rose.calm[chosen].sum():.2f}%, no direction {rose.variable[chosen].sum():.2f}%."
    words = html_table(caption, shown.rename_axis("From"), 2) + markup.notes([apart])
    return Drawn(words, lambda: frequencies.joint_table(scene.hours))


def _polluted(
    draw: Callable[[Any, pd.DataFrame, pd.DataFrame | None, State], Drawn],
) -> Callable[[PollutionChart, Scene], Drawn]:
    def wrapped(chart: PollutionChart, scene: Scene) -> Drawn:
        state, kept = scene.state, scene.kept
        if not state["pollutant"]:
            chart.say("No pollutant is loaded.\n\nUpload one to see how it follows the stable hours.")
            return Drawn("", pollution.template(scene.study.record(state)), BRING)
        # Another pollutant has other units, so it cannot share the axes.
        before = None
        if kept and kept["pollutant"] == state["pollutant"]:
            with suppress(StationError):  # the kept station may share no hours with the pollutant
                before = scene.study.with_pollutant(scene.study.hours(kept), kept)
        drawn = draw(chart, scene.study.with_pollutant(scene.hours, state), before, state)
        daily = pollution.DAILY * pollution.is_daily(scene.study.pollutants[state["pollutant"]])
        return drawn._replace(words=markup.notes([pollution.CAUTION, daily], "warning") + drawn.words)

    return wrapped


def _name(state: State) -> str:
    return state["pollutant"].rpartition(" from ")[0][:40]


def _fitted(months: pollution.Monthly, table: Table, share: float, *more: str) -> Drawn:
    fit = pollution.regress(months.table)
    said = [f"Months left out as too thin: {months.thin}."]
    if isinstance(fit, pollution.Fit):
        value, low, high = fit.estimate(share)
        outside = "" if fit.share_range[0] <= share <= fit.share_range[1] else " That extrapolates beyond the data."
        said.append(
            f"For a month with {share:g}% stable hours the fit gives a mean concentration of {value:.3g}, "
            f"in the file's units (95% interval {low:.3g} to {high:.3g}).{outside}"
        )
    return Drawn(markup.notes([*said, *more]), table, str(fit))


def _series(chart: Series, hours: pd.DataFrame, kept: pd.DataFrame | None, state: State) -> Drawn:
    months = pollution.monthly(hours)
    chart.update(months.table, None if kept is None else pollution.monthly(kept).table, _name(state))
    return _fitted(months, months.table, state["share"])


def _regressions(chart: Regressions, hours: pd.DataFrame, kept: pd.DataFrame | None, state: State) -> Drawn:
    months = pollution.monthly(hours)
    fits = pollution.seasonal(months.table)
    chart.update(months.table, fits, None if kept is None else pollution.monthly(kept).table, _name(state))
    seasons = (f"{season}: {fit}" for season, fit in fits.items())
    return _fitted(months, lambda: pollution.regression_table(months.table), state["share"], *seasons)


def _by_class(chart: ByClass, hours: pd.DataFrame, kept: pd.DataFrame | None, state: State) -> Drawn:
    table, before = pollution.by_class(hours), None if kept is None else pollution.by_class(kept)
    chart.update(table, pollution.by_hour(hours), before, _name(state), hours.attrs["clock"])
    excess = pollution.same_hour_excess(table)
    parts = [f"{value:+.2g} in {group} air".replace("-", "−") for group, value in excess.items()]
    hours_used = f"{table['hours'].sum():,} hours"
    headline = f"Against the mean at the same hour of day, {_name(state)} is {', '.join(parts)} ({hours_used})."
    words = html_table("By class. The excess is over the mean at the same hour of day", table, 2)
    return Drawn(words, table, headline if parts else "")


def clear(chart: Chart) -> None:
    """Empty a chart, when the record cannot be classified as asked."""
    if isinstance(chart, PollutionChart):
        chart.say("Nothing to draw: the sentence above says why.")
    elif isinstance(chart, Bars | DayMap | WindRose):
        chart.update([])
    elif isinstance(chart, Hours):
        chart.update(None, None, "")


FIGURES: dict[str, tuple[str, str, Callable[[], Chart], Callable[[Any, Scene], Drawn]]] = {
    "overall": ("Overall", "Shares of each class: all hours, day and night.", Bars, _bars("total", "daynight")),
    "season": ("Seasons", "Shares of each class by season.", Bars, _bars("season")),
    "month": ("Months", "Shares of each class by month.", Bars, _bars("month")),
    "hour": ("Time of day", "Unstable, neutral and stable shares by hour, for each season.", Hours, _hours),
    "map": ("Every hour", "The class of every hour, by day.", DayMap, _map),
    "rose": ("Wind rose", "Wind direction by class.", WindRose, _rose),
    "series": ("Pollutant by month", "Monthly concentration and stable share.", Series, _polluted(_series)),
    "fits": (
        "Regressions",
        "Monthly concentration against stable share, by season.",
        Regressions,
        _polluted(_regressions),
    ),
    "classes": ("Pollutant by class", "Concentration by class and by hour of day.", ByClass, _polluted(_by_class)),
}
"""Key to label, description, chart and drawing function."""
