"""The station page's views of how often each class occurs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from stabviz.core import classes
from stabviz.pages.frame import markup
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.touch import Probe, class_words, words
from stabviz.pages.frame.view import Family, Reading, View
from stabviz.pages.station import _pollution, _rose, _sentences, _tehran
from stabviz.pages.station._scene import Drawn, Scene, html_table
from stabviz.pages.station.study import LONDON, beside_tehran
from stabviz.plots import frequencies as figures
from stabviz.plots import station_pollution
from stabviz.plots.frequencies import Bars, DayMap, Hours, WindRose
from stabviz.plots.station_pollution import ByClass, Regressions, Series
from stabviz.plots.tehran import PrintedAndRedone
from stabviz.published import tehran
from stabviz.schemes import SCHEMES
from stabviz.stations import frequencies
from stabviz.stations._coded_hours import CodedHours
from stabviz.stations.classify import Classified

_UNFILTERED = {"period": "all", "first_month": 1, "last_month": 12, "first_year": 0, "last_year": 0}
_TEHRAN = (
    f"Tehran, 2000 to 2005, is as published and is not recomputed or filtered. Its summer sums to "
    f"{sum(tehran.TABLE_V['summer'].values()):.2f} as printed. Of single classes it gives only "
    f"A ({tehran.CLASS_SHARES['A']}%) and F with G ({tehran.CLASS_SHARES['F']}%). Source: {tehran.CITATION}."
)
_BY_HORIZON = "Day and night are divided by the horizon here, to be like the paper's. That changes no hour's class."


def _filters(grouping: str, records: list[CodedHours]) -> list[State]:
    """Give, for each of a grouping's bars, the settings that keep only its hours."""
    if grouping == "total":
        return [{"period": "all"}]
    if grouping == "daynight":
        return [{"period": "day"}, {"period": "night"}]
    if grouping == "year":
        years = sorted({year for hours in records if not hours.typical for year in np.unique(hours.year).tolist()})
        first, last = frequencies.year_range(records[0]) or (0, 0)
        found = [{"first_year": year, "last_year": year} if first <= year <= last else {} for year in years]
        return [*found, {}]  # a typical year's bar comes last
    if grouping == "month":
        return [{"first_month": month, "last_month": month} for month in range(1, 13)]
    return [{"first_month": first, "last_month": last} for first, last in frequencies.season_months(records[0])]


def _toggled(only: State, state: State) -> State:
    """Give a bar's settings, or those that undo them if they are already set."""
    return {key: _UNFILTERED[key] for key in only} if only.items() <= state.items() else only


def _bars(groupings: tuple[str, ...], chart: Bars, scene: Scene) -> Drawn:
    state, records = scene.state, [hours for _, hours in scene.records()]
    located = all(hours.hemisphere != "unknown" for hours in records)
    by = tuple(each for each in groupings if each != "daynight" or located)
    table, *other = figures.share_tables(records, by)
    crowded, filtered = len(table) > 6, len(scene.hours) < len(scene.study.record(state))
    with_tehran = state["tehran"] and not crowded
    tehran_name = "Tehran, published, unfiltered" if filtered else "Tehran, published"
    rows = figures.bar_rows(table, other[0] if other else None, scene.other_name, tehran_name if with_tehran else "")
    chart.title(chart.ax, f"{scene.title()}, with {scene.other_name} below" if other and state["other"] else "")
    chart.update(rows)

    def probes() -> list[Probe]:
        x, y = np.arange(0.25, 100, 0.5), (chart.edges[1:] + chart.edges[:-1]) / 2
        texts: list[np.ndarray] = []
        filters = [only for each in by for only in _filters(each, records)]
        for row in rows:
            names = [
                f"{row.name}: {'class ' if len(key) == 1 else ''}{key or 'not given'}, {share:.1f}%"
                for key, share in row.shares.items()
            ]
            under = np.searchsorted(np.nancumsum(list(row.shares.values())), x)
            texts.append(np.array([*names, f"{row.name}: no hours"])[under])
        return [Probe(chart.ax, x, y, [words(texts, str)], lambda row, _: _toggled(filters[rows[row].group], state))]

    if "total" in by:
        sentences = [_sentences.overall(hours, SCHEMES[state["scheme"]].label) for hours in records]
    else:
        sentences = [_sentences.by_group(each) for each in (table, *other)]
    notes = markup.applying((with_tehran, _TEHRAN), (located and beside_tehran(state), _BY_HORIZON))
    said = html_table("Percentages of the hours with a class; calm and missing are hours", table)
    return Drawn(
        markup.notes(["Click a bar to keep only its hours, and again to undo that.", *notes]) + said,
        lambda: table,
        probes,
        lambda: scene.code(figures.class_shares, by=by if by[1:] else by[0], with_tehran=with_tehran),
        sentences,
    )


def _hours(chart: Hours, scene: Scene) -> Drawn:
    table, *other = (frequencies.hour_by_season(hours) for _, hours in scene.records())
    chart.update(table, other[0] if other else None, scene.hours.clock)
    if chart.changed("names", names := tuple(name for name, _ in scene.records())):
        chart.name_records(names)

    def probe(ax: Any, season: str, months: State) -> Probe:
        def only(_: int, hour: int) -> State:
            return months | {"first_hour": hour, "last_hour": hour, "view": "overall"}

        shares = (words(table.loc[season, group], f" {{:.0f}}% {group}", "") for group in classes.GROUPS)
        return Probe(ax, range(24), [0], (words(np.arange(24), "{:02d}:00:"), *shares), only)

    return Drawn(
        markup.notes(["Click an hour to see its classes."]),
        lambda: table,
        lambda: list(map(probe, chart.seasons, table.index.unique(0), _filters("season", [scene.hours]))),
        lambda: scene.code(figures.daily_cycle),
        [_sentences.by_hour(each) for each in (table, *other)],
    )


def _working_of(result: Classified, hours: CodedHours, typed: str) -> Markup:
    """Show how the reports of one hour got their class. A typical year's hour is found by its date alone."""
    form = "%m-%d %H" if hours.typical else "%Y-%m-%d %H"
    try:
        wanted = pd.Timestamp(f"2001-{typed}" if typed[2:3] == "-" else typed)
    except ValueError:
        return markup.notes([f"“{typed}” is no time. Type one like 2001-06-21 14:00, or click the figure."], "warning")
    times = result.table.index.tz_convert(hours.zone)
    near = np.flatnonzero((times.month == wanted.month) & (times.day == wanted.day) & (times.hour == wanted.hour))
    rows = near[times[near].strftime(form) == wanted.strftime(form)]
    said = Markup()
    for row in rows[:6]:
        values = result.table.iloc[row]
        steps = [("Report", f"{times[row]:%Y-%m-%d %H:%M}")]
        for name, value in values.drop(["class", "class_number", "reason"]).dropna().items():
            text = (
                ("yes" if value else "no")
                if name == "night"
                else value
                if isinstance(value, str)
                else markup.rounded(value, 3)
            )
            steps.append((str(name).replace("_", " "), "none" if text == "∞" and name == "ceiling" else text))
        letter = values["class"] if isinstance(values["class"], str) else None
        said += markup.chain([*steps, ("Class", markup.badge(letter) if letter else values["reason"])])
    return said + markup.notes(
        ["The values are in SI units and degrees." if rows.size else f"There is no report at {typed}."]
    )


def _map(chart: DayMap, scene: Scene) -> Drawn:
    maps = [(name, frequencies.day_map(hours), hours.typical) for name, hours in scene.records()]
    chart.update(maps)

    def dates(grid: pd.DataFrame, typical: bool) -> pd.Index:
        return pd.Index(grid.columns.strftime("%m-%d" if typical else "%Y-%m-%d"), name="date")

    def probe(ax: Any, drawn: tuple[str, pd.DataFrame, bool]) -> Probe:
        shown = drawn[1].iloc[:, :: DayMap.stride(drawn[1].shape[1])]
        days, hours = dates(shown, drawn[2]), np.arange(24)[:, np.newaxis]
        parts = words(days.to_numpy(str), str), words(hours, " {:02d}:00: "), class_words(shown.to_numpy())
        click = (lambda hour, day: {"moment": f"{days[day]} {hour:02d}:00"}) if ax is chart.maps[0] else None
        return Probe(ax, (np.arange(len(days)) + 0.5) / len(days), hours + 0.5, parts, click)

    def table() -> pd.DataFrame:
        letters = np.array(["", *classes.LETTERS])[maps[0][1].to_numpy().T]
        return pd.DataFrame(letters, dates(*maps[0][1:]), [f"{hour:02d}:00" for hour in range(24)])

    said = markup.notes(["White has no class. Click an hour to see how it got its class."])
    if typed := scene.state["moment"].strip():
        said = _working_of(scene.study.classified(scene.state), scene.study.record(scene.state), typed)
    return Drawn(
        said,
        table,
        lambda: [probe(ax, drawn) for ax, drawn in zip(chart.maps, maps, strict=False) if not drawn[1].empty],
        lambda: scene.code(figures.every_hour, beside=False),
        [_sentences.every_hour(hours) for _, hours in scene.records()],
    )


def views(draw: Callable[..., Reading]) -> list[View]:
    """List the page's views. `draw` gets a function of a chart and a `Scene`, and then what any view's `draw` does."""
    shares, by_month = Family("Class shares", "Group by"), Family("Pollutant by month", "Show")
    records = ("station", "other", "scheme")
    pollutant = ("pollutant", "station", "unit")

    def polluted(describe: _pollution.Describe, figure: Any) -> Callable[[Any, State, State | None], Reading]:
        def draw_pollutant(chart: Any, state: State, kept: State | None) -> Reading:
            if state["pollutant"] == LONDON:
                return _pollution.of_london(describe, figure, chart, state, kept)
            return draw(partial(_pollution.of_station, describe, figure), chart, state, kept)

        return draw_pollutant

    def bars(key: str, label: str, description: str, *groupings: str) -> View:
        return View(
            key, label, description, Bars, partial(draw, partial(_bars, groupings)), main=records, family=shares
        )

    return [
        bars("overall", "Day and night", "Shares of each class: all hours, day and night.", "total", "daynight"),
        bars("season", "Season", "Shares of each class by season.", "season"),
        bars("month", "Month", "Shares of each class by month.", "month"),
        bars("year", "Year", "Shares of each class by year.", "year"),
        View(
            "hour",
            "Time of day",
            "Unstable, neutral and stable shares by hour, for each season.",
            Hours,
            partial(draw, _hours),
            main=records,
            family=shares,
        ),
        View(
            "map",
            "Every hour",
            "The class of every hour, by day.",
            DayMap,
            partial(draw, _map),
            main=(*records, "moment"),
        ),
        View(
            "tehran",
            "Tehran, redone",
            "The Tehran paper's shares, each over ours from the same airport and years.",
            PrintedAndRedone,
            _tehran.draw,
            main=("night",),
        ),
        View(
            "series",
            "Month by month",
            "Monthly concentration and stable share.",
            Series,
            polluted(_pollution.by_month, station_pollution.pollutant_by_month),
            main=pollutant,
            family=by_month,
        ),
        View(
            "fits",
            "Regressions by season",
            "Monthly concentration against stable share, by season.",
            Regressions,
            polluted(_pollution.regressions, station_pollution.pollutant_regressions),
            main=pollutant,
            family=by_month,
        ),
        View(
            "rose",
            "Wind rose",
            "Wind direction by class.",
            WindRose,
            partial(draw, _rose.draw),
            main=(*records, "rose_class", "sectors"),
            front=False,
        ),
        View(
            "classes",
            "Pollutant by class",
            "Concentration by class and by hour of day.",
            ByClass,
            polluted(_pollution.by_class, station_pollution.pollutant_by_class),
            main=(*pollutant, "scheme"),
            front=False,
        ),
    ]
