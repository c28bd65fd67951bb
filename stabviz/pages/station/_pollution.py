"""The station page's views of a pollutant, measured or modelled."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from markupsafe import Markup

from stabviz import published
from stabviz.core import classes
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import Name, call, script
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.markup import rounded
from stabviz.pages.frame.touch import Probe, words
from stabviz.pages.frame.view import Reading
from stabviz.pages.station._scene import Drawn, Scene, html_table
from stabviz.pages.station.study import LONDON, MODELLED, with_unit
from stabviz.plots import station_pollution as figures
from stabviz.stations import StationError, pollution
from stabviz.stations._coded_hours import CodedHours
from stabviz.studies import london

_UNIT, _NO_UNIT = re.compile(r"[(\[](.+?)[)\]]"), "unit not given"
_MODEL = (
    "This pollutant is modelled, not measured: an even source over 5 km, diluted by each hour's wind and class. Since "
    "the class is an input, the link is no evidence about a real town. For measurements, upload a CSV or xlsx file "
    "with a time column and an hourly or daily concentration; “Pollutant template” gives the layout."
)
_LONDON = (
    "These are measurements at the kerb of Marylebone Road, beside Turner's class from London's own weather. Only "
    "their summaries are kept, so no station or filter applies. Under “Pollutant”, a modelled town uses any station's "
    "weather. For your own measurements, upload a station file and a pollutant file."
)


class Pollutant:
    """A pollutant's name, and the tables that the views draw of its hours."""

    def __init__(self, name: str, hours: CodedHours) -> None:
        self.name = name
        self.clock = hours.clock
        self._hours = hours

    def unit(self) -> str:
        found = _UNIT.findall(self.name)
        return found[-1] if found and found[-1] != _NO_UNIT else ""

    def monthly(self) -> pollution.Monthly:
        return pollution.monthly(self._hours)

    def by_class(self) -> pd.DataFrame:
        return pollution.by_class(self._hours)

    def by_hour(self) -> pd.DataFrame:
        return pollution.by_hour(self._hours)


class _London(Pollutant):
    """The same tables from recorded summaries."""

    def __init__(self) -> None:
        self.name = london.NAME
        self.clock = "UTC"

    def monthly(self) -> pollution.Monthly:
        return pollution.Monthly(london.london_months(), thin=0)

    def by_class(self) -> pd.DataFrame:
        return london.by_class()

    def by_hour(self) -> pd.DataFrame:
        return london.by_hour()


class Finding(NamedTuple):
    """What a view says of a pollutant, wherever that came from."""

    headline: str
    words: Markup
    table: Callable[[], pd.DataFrame]
    probes: Callable[[], list[Probe]]


Describe = Callable[[Any, Pollutant, Pollutant | None, State], Finding]
"""Draws a pollutant and any kept one on a chart."""


def _name(scene: Scene) -> str:
    """Name the pollutant with its unit, which is the one typed if there is one."""
    key, unit = scene.state["pollutant"], scene.state["unit"].strip()
    if key in MODELLED:
        return "Modelled concentration (µg/m³)"
    header = str(scene.study.pollutants[key].name)[:40]
    if unit:
        return with_unit(header, unit)
    return header if _UNIT.search(header) else f"{header} ({_NO_UNIT})"


def of_station(describe: Describe, figure: Any, chart: Any, scene: Scene) -> Drawn:
    """Draw a modelled or uploaded pollutant beside the chosen station's hours. `figure` is the public one."""
    key = scene.state["pollutant"]
    name = _name(scene)
    hours, kept = _joined(scene)
    found = describe(chart, Pollutant(name, hours), None if kept is None else Pollutant(name, kept), scene.state)

    modelled = key in MODELLED
    daily = not modelled and pollution.is_daily(scene.study.pollutants[key])
    cautions = markup.applying((modelled, _MODEL), (True, pollution.CAUTION), (daily, pollution.DAILY))
    series = scene.study.code(key) if modelled else f"{scene.study.code(key)}.rename({name!r})"
    label = f"{MODELLED[key]} (µg/m³, not measured)" if modelled else name
    return Drawn(
        markup.notes(cautions, "warning") + found.words,
        lambda: found.table().assign(pollutant=label),
        found.probes,
        lambda: scene.code(figure, Name(series), beside=False),
        [f"{MODELLED[key]}. {found.headline}" if modelled else found.headline],
    )


def of_london(describe: Describe, figure: Any, chart: Any, state: State, kept: State | None) -> Reading:
    """Draw London's measured CO, which comes with London's own weather."""
    before = _London() if kept and kept["pollutant"] == LONDON else None
    found = describe(chart, _London(), before, state)
    source = f"Source: {published.london.CITATION}."
    return Reading(
        Markup("<b>London, measured CO, 2000 to 2004:</b> {}").format(found.headline),
        markup.notes([_LONDON]) + markup.notes([pollution.CAUTION], "warning") + found.words + markup.notes([source]),
        probes=found.probes,
        code=lambda: script(call(figure, LONDON)),
        table=lambda: found.table().assign(pollutant=london.NAME),
        about=f"CO measured at Marylebone Road, London, 2000 to 2004. Turner's method, on London's weather.\n{source}",
    )


def _joined(scene: Scene) -> tuple[CodedHours, CodedHours | None]:
    """Give the chosen hours with their concentrations, and the kept ones."""
    study, state, kept, before = scene.study, scene.state, scene.kept, None
    # Another measured pollutant has other units, so it cannot share the axes.
    if kept and (kept["pollutant"] == state["pollutant"] or {kept["pollutant"], state["pollutant"]} <= MODELLED.keys()):
        with suppress(StationError):  # the kept station may share no hours with the pollutant
            before = study.with_pollutant(study.hours(kept), kept)
    return study.with_pollutant(scene.hours, state), before


def _fitted(months: pollution.Monthly, unit: str, share: float) -> tuple[list[str], str]:
    fit = pollution.regress(months.table)
    said = markup.applying((months.thin > 0, f"Months left out for too few hours: {months.thin}."))
    if isinstance(fit, pollution.Fit):
        value, low, high = fit.estimate(share)
        outside = "" if fit.share_range[0] <= share <= fit.share_range[1] else " That extrapolates beyond the data."
        amount = f"{value:.3g} {unit}".strip()
        said.append(
            f"For a month with {share:g}% stable hours the fit gives a mean concentration of {amount} "
            f"(95% interval {low:.3g} to {high:.3g}).{outside}"
        )
        return said, re.sub(r" -(?=\d)", " −", fit.describe(unit))
    return said, str(fit)


def _month_words(table: pd.DataFrame) -> list[str]:
    names = table.index.strftime("%B" if table.attrs["typical"] else "%B %Y")
    values = zip(names, table["concentration"], table["stable"], strict=True)
    return [f"{name}: mean {rounded(amount, 3)}, {stable:.0f}% stable hours" for name, amount, stable in values]


def by_month(chart: figures.Series, shown: Pollutant, kept: Pollutant | None, state: State) -> Finding:
    """Draw the monthly means."""
    months = shown.monthly()
    chart.update(months.table, kept.monthly().table if kept else None, shown.name)
    said, headline = _fitted(months, shown.unit(), state["share"])

    def probes() -> list[Probe]:
        x = months.table.index.to_numpy().astype("datetime64[M]").astype(int)
        return [Probe(chart.ax, x, [0], [words(_month_words(months.table), str)])] if x.size else []

    return Finding(headline, markup.notes(said), lambda: months.table, probes)


def _by_season(fits: Mapping[str, object]) -> str:
    lines = [
        f"{markup.number(fit.r)} in {season.partition(' (')[0]}"
        for season, fit in fits.items()
        if isinstance(fit, pollution.Fit)
    ]
    if not lines:
        return "Each point is a month. No season has enough of them for a line of its own."
    intervals = [fit.slope_interval for fit in fits.values() if isinstance(fit, pollution.Fit)]
    if all(low <= 0 <= high for low, high in intervals):
        return f"No season shows a clear link with stable air: r is {', '.join(lines)}."
    return f"Within a season, the monthly mean and the stable share correlate with r = {', '.join(lines)}."


def regressions(chart: figures.Regressions, shown: Pollutant, kept: Pollutant | None, state: State) -> Finding:
    """Draw each season's line."""
    months = shown.monthly()
    fits = pollution.seasonal(months.table)
    chart.update(months.table, fits, kept.monthly().table if kept else None, shown.name)
    said, whole = _fitted(months, shown.unit(), state["share"])
    said.append(f"Through all the months: {whole}")
    said.append("Shaded: the line's 95% interval. A season with too few months shows the line through all of them.")

    def probes() -> list[Probe]:
        seasons = (months.table[months.table["season"] == season] for season in fits)
        pairs = zip(chart.seasons, seasons, strict=True)
        return [Probe(ax, rows["stable"], [0], [words(_month_words(rows), str)]) for ax, rows in pairs if len(rows)]

    notes = markup.notes([*said, *(f"{season}: {fit}" for season, fit in fits.items())])
    return Finding(_by_season(fits), notes, lambda: pollution.regression_table(months.table), probes)


def _mean_in(group: str, value: float) -> str:
    return f" {group} {rounded(value, 3)}"


def _plain_means_say_otherwise(table: pd.DataFrame, excesses: Mapping[str, float]) -> bool:
    """Tell whether the stable classes' bars lie on the other side of D's than their excess within an hour does."""
    stable = table.loc[list(classes.GROUPS["stable"])]
    if "stable" not in excesses or not stable["hours"].any():
        return False
    mean = (stable["mean"] * stable["hours"]).sum() / stable["hours"].sum()
    return bool((mean - table.loc["D", "mean"]) * excesses["stable"] < 0)


def by_class(chart: figures.ByClass, shown: Pollutant, kept: Pollutant | None, state: State) -> Finding:
    """Draw the concentration by class, and within each hour."""
    table = shown.by_class()
    hourly = shown.by_hour()
    chart.update(table, hourly, kept.by_class() if kept else None, shown.name, shown.clock)
    excesses = pollution.against_neutral(hourly)
    parts = [
        f"{group} air has {rounded(abs(value))} {shown.unit()}".strip() + (" more" if value > 0 else " less")
        for group, value in excesses.items()
    ]
    headline = f"Against neutral air at the same hour of day, {' and '.join(parts)} ({table['hours'].sum():,} hours)."
    if _plain_means_say_otherwise(table, excesses):
        headline += " The bars suggest otherwise, because each class keeps to its own hours of the day."
    if not parts:
        headline = "No hour of the day has both neutral and other air, so the classes cannot be compared within one."

    def texts() -> list[str]:
        return [_class_words(str(letter), row) for letter, row in table.iterrows()]

    def probes() -> list[Probe]:
        means = (words(hourly[group], partial(_mean_in, group), "") for group in classes.GROUPS)
        return [
            Probe(
                chart.by_class,
                range(len(table)),
                [0],
                [words(texts(), str)],
                lambda _, bar: {"rose_class": classes.LETTERS[bar]},
            ),
            Probe(chart.by_hour, range(24), [0], (words(np.arange(24), "{:02d}:00:"), *means)),
        ]

    picked = [
        f"{text}." for letter, text in zip(classes.LETTERS, texts(), strict=True) if letter == state["rose_class"]
    ]
    caption = "By class. The excess is over the mean at the same hour of day"
    if isinstance(shown, _London):
        fewest = published.london.FEWEST_HOURS
        caption = f"By class. A class counts only at the hours of the day at which it came {fewest} times or more"
    said = markup.notes(picked, "kept") + html_table(caption, table, 2)
    return Finding(headline, said, lambda: table, probes)


def _class_words(letter: str, row: pd.Series) -> str:
    if not row["hours"]:
        return f"Class {letter}: no hours"
    amounts = [f"{name} {rounded(row[name], 3)}" for name in ("mean", "median") if name in row]
    return f"Class {letter}: {', '.join(amounts)}, in {row['hours']:,.0f} hours"
