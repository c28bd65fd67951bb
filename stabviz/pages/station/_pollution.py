"""The station page's views of a pollutant, measured or modelled."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from stabviz.core import classes
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import Name
from stabviz.pages.frame.markup import rounded
from stabviz.pages.frame.touch import Probe, words
from stabviz.pages.station._scene import Drawn, Scene, html_table
from stabviz.pages.station.study import MODELLED, with_unit
from stabviz.plots import station_pollution as figures
from stabviz.stations import StationError, pollution
from stabviz.stations._coded_hours import CodedHours

_UNIT, _NO_UNIT = re.compile(r"[(\[](.+?)[)\]]"), "unit not given"
_MODEL = (
    "This pollutant is modelled, not measured: an even source over 5 km, diluted by each hour's wind and class. Since "
    "the class is an input, the link is no evidence about a real town. For measurements, upload a CSV or xlsx file "
    "with a time column and an hourly or daily concentration; “Pollutant template” gives the layout."
)


def _name(scene: Scene) -> str:
    """Name the pollutant with its unit, which is the one typed if there is one."""
    key, unit = scene.state["pollutant"], scene.state["unit"].strip()
    if key in MODELLED:
        return "Modelled concentration (µg/m³)"
    header = str(scene.study.pollutants[key].name)[:40]
    if unit:
        return with_unit(header, unit)
    return header if _UNIT.search(header) else f"{header} ({_NO_UNIT})"


def _unit(scene: Scene) -> str:
    found = _UNIT.findall(_name(scene))
    return found[-1] if found and found[-1] != _NO_UNIT else ""


def _joined(scene: Scene) -> tuple[CodedHours, CodedHours | None]:
    """Give the chosen hours with their concentrations, and the kept ones."""
    study, state, kept, before = scene.study, scene.state, scene.kept, None
    # Another measured pollutant has other units, so it cannot share the axes.
    if kept and (kept["pollutant"] == state["pollutant"] or {kept["pollutant"], state["pollutant"]} <= MODELLED.keys()):
        with suppress(StationError):  # the kept station may share no hours with the pollutant
            before = study.with_pollutant(study.hours(kept), kept)
    return study.with_pollutant(scene.hours, state), before


def _drawn(
    scene: Scene, figure: Any, said: str, table: Callable[[], pd.DataFrame], probes: Any, headline: str
) -> Drawn:
    key = scene.state["pollutant"]
    modelled = key in MODELLED
    daily = not modelled and pollution.is_daily(scene.study.pollutants[key])
    cautions = markup.applying((modelled, _MODEL), (True, pollution.CAUTION), (daily, pollution.DAILY))
    series = scene.study.code(key) if modelled else f"{scene.study.code(key)}.rename({_name(scene)!r})"
    label = f"{MODELLED[key]} (µg/m³, not measured)" if modelled else _name(scene)
    return Drawn(
        markup.notes(cautions, "warning") + said,
        lambda: table().assign(pollutant=label),
        probes,
        lambda: scene.code(figure, Name(series), beside=False),
        [f"{MODELLED[key]}. {headline}" if modelled else headline],
    )


def _fitted(months: pollution.Monthly, scene: Scene) -> tuple[list[str], str]:
    share = scene.state["share"]
    fit, said = (
        pollution.regress(months.table),
        markup.applying((months.thin > 0, f"Months left out for too few hours: {months.thin}.")),
    )
    if isinstance(fit, pollution.Fit):
        value, low, high = fit.estimate(share)
        outside = "" if fit.share_range[0] <= share <= fit.share_range[1] else " That extrapolates beyond the data."
        said.append(
            f"For a month with {share:g}% stable hours the fit gives a mean concentration of {value:.3g} "
            f"(95% interval {low:.3g} to {high:.3g}).{outside}"
        )
        return said, fit.describe(_unit(scene))
    return said, str(fit)


def _month_words(table: pd.DataFrame) -> list[str]:
    names = table.index.strftime("%B" if table.attrs["typical"] else "%B %Y")
    values = zip(names, table["concentration"], table["stable"], strict=True)
    return [f"{name}: mean {rounded(amount, 3)}, {stable:.0f}% stable hours" for name, amount, stable in values]


def by_month(chart: figures.Series, scene: Scene) -> Drawn:
    """Draw the monthly means."""
    hours, kept = _joined(scene)
    months = pollution.monthly(hours)
    chart.update(months.table, None if kept is None else pollution.monthly(kept).table, _name(scene))
    said, headline = _fitted(months, scene)

    def probes() -> list[Probe]:
        x = months.table.index.to_numpy().astype("datetime64[M]").astype(int)
        return [Probe(chart.ax, x, [0], [words(_month_words(months.table), str)])] if x.size else []

    return _drawn(scene, figures.pollutant_by_month, markup.notes(said), lambda: months.table, probes, headline)


def _by_season(fits: Mapping[str, object]) -> str:
    lines = [
        f"{markup.number(fit.r)} in {season.partition(' (')[0]}"
        for season, fit in fits.items()
        if isinstance(fit, pollution.Fit)
    ]
    if not lines:
        return "Each point is a month. No season has enough of them for a line of its own."
    return f"Within a season, the monthly mean and the stable share correlate with r = {', '.join(lines)}."


def regressions(chart: figures.Regressions, scene: Scene) -> Drawn:
    """Draw each season's line."""
    hours, kept = _joined(scene)
    months = pollution.monthly(hours)
    fits = pollution.seasonal(months.table)
    chart.update(months.table, fits, None if kept is None else pollution.monthly(kept).table, _name(scene))
    said, whole = _fitted(months, scene)
    said.append(f"Through all the months: {whole}")
    said.append("Shaded: the line's 95% interval. A season with too few months shows the line through all of them.")

    def probes() -> list[Probe]:
        seasons = (months.table[months.table["season"] == season] for season in fits)
        pairs = zip(chart.seasons, seasons, strict=True)
        return [Probe(ax, rows["stable"], [0], [words(_month_words(rows), str)]) for ax, rows in pairs if len(rows)]

    notes = markup.notes([*said, *(f"{season}: {fit}" for season, fit in fits.items())])
    return _drawn(
        scene,
        figures.pollutant_regressions,
        notes,
        lambda: pollution.regression_table(months.table),
        probes,
        _by_season(fits),
    )


def _mean_in(group: str, value: float) -> str:
    return f" {group} {rounded(value, 3)}"


def by_class(chart: figures.ByClass, scene: Scene) -> Drawn:
    """Draw the concentration by class, and within each hour."""
    hours, kept = _joined(scene)
    table, hourly = pollution.by_class(hours), pollution.by_hour(hours)
    chart.update(table, hourly, None if kept is None else pollution.by_class(kept), _name(scene), hours.clock)
    parts = [
        f"{group} air has {rounded(abs(value))} {_unit(scene)}".strip() + (" more" if value > 0 else " less")
        for group, value in pollution.against_neutral(hourly).items()
    ]
    headline = f"Against neutral air at the same hour of day, {' and '.join(parts)} ({table['hours'].sum():,} hours)."

    if not parts:
        headline = "No hour of the day has both neutral and other air, so the classes cannot be compared within one."

    def texts() -> list[str]:
        return [
            f"Class {row.Index}: mean {rounded(row.mean, 3)}, median {rounded(row.median, 3)}, in {row.hours:,} hours"
            if row.hours
            else f"Class {row.Index}: no hours"
            for row in table.itertuples()
        ]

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
        f"{text}." for letter, text in zip(classes.LETTERS, texts(), strict=True) if letter == scene.state["rose_class"]
    ]
    said = markup.notes(picked, "kept") + html_table(
        "By class. The excess is over the mean at the same hour of day", table, 2
    )
    return _drawn(scene, figures.pollutant_by_class, said, lambda: table, probes, headline)
