"""A pollutant against stability."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Mapping
from typing import Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from stabviz.core import classes
from stabviz.plots._drawing.public import public_figure
from stabviz.plots._drawing.ticks import Ticks
from stabviz.plots.chart import Chart, box
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, COLOURS, GROUP_LINES, INK, MUTED, signed
from stabviz.stations import pollution
from stabviz.stations._coded_hours import CodedHours, Hourly, coded
from stabviz.stations.pollution import Fit
from stabviz.studies import london

_NO_MONTHS = "No month has enough hours with both a class and a concentration."


@public_figure
def pollutant_by_month(
    result: Hourly | Literal["london"],
    concentration: pd.Series | None = None,
    *,
    ax: Axes | None = None,
    title: bool = True,
    legend: bool = True,
) -> Axes:
    """Draw a pollutant's monthly mean beside the share of stable hours, as the Tehran paper's Fig 7 does.

    Parameters
    ----------
    result
        What `stabviz.classify` gives, or its `hourly()` table, filtered or not. Or "london", for the CO that was
        measured at Marylebone Road from 2000 to 2004, beside London's weather.
    concentration
        With zone-aware times. Its name labels the axis, so put the unit in it. "london" takes none.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    months = _months(result, concentration)
    chart = Series.on(ax)
    chart.update(months, None, _name(concentration))
    return chart.ax


@public_figure
def pollutant_regressions(
    result: Hourly | Literal["london"],
    concentration: pd.Series | None = None,
    *,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw a pollutant's monthly means against the stable share in each season, as the Tehran paper's Fig 8 does.

    Parameters
    ----------
    result
        What `stabviz.classify` gives, or its `hourly()` table, filtered or not. Or "london", for the CO that was
        measured at Marylebone Road from 2000 to 2004, beside London's weather.
    concentration
        With zone-aware times. Its name labels the axis, so put the unit in it. "london" takes none.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves out the seasons' names and correlations. It has no legend.
    """
    months = _months(result, concentration)
    chart = Regressions.on(fig)
    chart.update(months, pollution.seasonal(months), None, _name(concentration))
    if not title:
        chart.clear_titles()
    return chart.figure


@public_figure
def pollutant_by_class(
    result: Hourly | Literal["london"],
    concentration: pd.Series | None = None,
    *,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw a pollutant by class, and within each hour of the day.

    Parameters
    ----------
    result
        What `stabviz.classify` gives, or its `hourly()` table, filtered or not. Or "london", for the CO that was
        measured at Marylebone Road from 2000 to 2004, beside London's weather.
    concentration
        With zone-aware times. Its name labels the axis, so put the unit in it. "london" takes none.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    joined = _joined(result, concentration)
    chart = ByClass.on(fig)
    if joined is None:
        chart.update(london.by_class(), london.by_hour(), None, london.NAME, "UTC")
    else:
        chart.update(pollution.by_class(joined), pollution.by_hour(joined), None, _name(concentration), joined.clock)
    return chart.figure


def _joined(result: Hourly | str, concentration: pd.Series | None) -> CodedHours | None:
    """Give the hours with their concentrations, or None for London, whose hours the project does not carry."""
    if isinstance(result, str):
        if result != "london" or concentration is not None:
            raise ValueError('Give a classified record with its concentration, or "london" alone.')
        return None
    if concentration is None:
        raise TypeError("Give the record's concentration too, as a Series with zone-aware times.")
    return coded(pollution.join(result, concentration))


def _months(result: Hourly | str, concentration: pd.Series | None) -> pd.DataFrame:
    joined = _joined(result, concentration)
    return london.london_months() if joined is None else pollution.monthly(joined).table


def _name(concentration: pd.Series | None) -> str:
    if concentration is None:
        return london.NAME
    return str(pollution._as_series(concentration).name or "Concentration")


class PollutionChart(Chart):
    """A chart with a pollutant's name on an axis."""

    def _label(self, name: str, *axes: Axes, letters: int = 38) -> None:
        if self.changed("name", name):
            for ax in axes:
                ax.set_ylabel(textwrap.fill(name, letters, max_lines=3, placeholder="…"), parse_math=False)
            self.rearrange()


class Series(PollutionChart):
    """The monthly concentration and stable share, with gaps where months were left out."""

    ghost = "the dotted lines"

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        left = self.ax = self.panel(ylabel="Concentration")
        right = left.twinx()
        right.spines["right"].set_visible(True)
        right.set_ylabel("Stable hours (%)", color=ACCENT)
        self._time, self._amount = Ticks(self, left, "bottom"), Ticks(self, left, "left")
        self._share = Ticks(self, right, "right", ACCENT, letters=2)
        self._lines = {
            "concentration": self.line(left, "o-", color=INK, label="Monthly mean", ms=4),
            "stable": self.line(right, "^--", color=ACCENT, label="Stable hours", ms=4),
        }
        self._ghosts = {
            "concentration": self.line(left, ":", color=INK, alpha=0.6),
            "stable": self.line(right, ":", color=ACCENT, alpha=0.6),
        }
        self.legend(list(self._lines.values()))

    def update(self, months: pd.DataFrame, kept: pd.DataFrame | None, name: str) -> None:
        """Draw `pollution.monthly` tables; the `kept` one is dotted. The x axis counts months since 1970."""
        self._label(name, self.ax)
        self.say(_NO_MONTHS if months.empty else "")
        if months.empty:
            return
        tables = months, months.iloc[:0] if kept is None else kept
        counts = [table.index.to_numpy().astype("datetime64[M]").astype(int) for table in tables]
        first, last = np.concatenate(counts).min(), np.concatenate(counts).max()
        every = np.arange(first, last + 1)
        roomy = every.size <= 12 * self.width
        self._lines["stable"].set_linestyle("--" if roomy else "-")  # crowded dashes are a blur, and slow to draw
        for column, scale in (("concentration", self._amount), ("stable", self._share)):
            values = np.full((2, every.size), np.nan)
            for row, table, count, lines in zip(values, tables, counts, (self._lines, self._ghosts), strict=True):
                row[count - first] = table[column].to_numpy()
                lines[column].set_data(every, row)
                lines[column].set(ms=4 if roomy else 1.5, lw=1.5 if roomy else 0.8)
            scale.fit(values)
        form, most = ("%b", 1.25 * self.width) if months.attrs.get("typical") else ("%b %Y", 0.75 * self.width)
        ticks = every[every % next((n for n in (1, 2, 3, 6, 12, 24, 60) if every.size <= most * n), 120) == 0]
        self._time.show(first - 0.5, last + 0.5, ticks, lambda n: format(np.datetime64(int(n), "M").item(), form))


class Regressions(PollutionChart):
    """Each season's months, with its line and the line's 95% band. A season with too few shows the whole year's."""

    ghost, tall = "the hollow points", 6.0

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.seasons = self.panels("abcd", "ab;cd")
        self._labelled = self.seasons[:: 2 if self.narrow else 4]
        for ax in self.seasons:
            ax.set(yticks=[], ylabel="Concentration" if ax in self._labelled else "")
            ax.set_title(" \n ")  # holds room for the live titles
        self._amounts = [Ticks(self, ax, "left") for ax in self._labelled]
        self._shares = [Ticks(self, ax, "bottom") for ax in self.seasons]
        self._points = [self.line(ax, "o", color=INK, zorder=4, ms=5) for ax in self.seasons]
        self._others = [self.line(ax, "o", color="#b6bec7", zorder=3, ms=4) for ax in self.seasons]
        self._ghosts = [self.line(ax, "o", color=MUTED, mfc="none", ms=7) for ax in self.seasons]
        self._fits = [self.line(ax, "-", color=ACCENT) for ax in self.seasons]
        self._bands = [self.polygons(ax, facecolors=ACCENT, alpha=0.2, lw=0) for ax in self.seasons]
        self._titles = [
            [self.labels(ax, 10.5, bold=up > 20, transform=ax.transAxes, offset=(0, up)) for up in (25, 10)]
            for ax in self.seasons
        ]
        self.figure.supxlabel("Stable hours in the month (%)", size="medium")

    def update(self, months: pd.DataFrame, fits: Mapping[str, Fit | str], kept: pd.DataFrame | None, name: str) -> None:
        """Draw a `pollution.monthly` table and its `pollution.seasonal` fits; the `kept` months are hollow."""
        if self.narrow and not self.on_page:  # one label for both rows, which may each be shorter than it
            self.figure.supylabel(textwrap.fill(name, 38, max_lines=2), size="medium", parse_math=False)
            name = ""
        self._label(name, *self._labelled, letters=24 if self.narrow else 38)
        self.say(_NO_MONTHS if months.empty else "")
        (season, share, amount), (kept_season, kept_share, kept_amount) = (
            (table["season"].cat.codes.to_numpy(), table["stable"].to_numpy(), table["concentration"].to_numpy())
            for table in (months, months.iloc[:0] if kept is None else kept)
        )
        for scale in self._amounts:
            scale.fit(np.append(amount, kept_amount))
        for i, (title, own) in enumerate(fits.items()):
            fit, lent = (own, False) if isinstance(own, Fit) else (pollution.regress(months), True)
            self.seasons[i].set_ylim(self.seasons[0].get_ylim())
            self._points[i].set_data(share[season == i], amount[season == i])
            self._others[i].set_data(share[(season != i) & lent], amount[(season != i) & lent])
            self._ghosts[i].set_data(kept_share[kept_season == i], kept_amount[kept_season == i])
            self._shares[i].fit(np.append(share[(season == i) | lent], kept_share[kept_season == i]), 3)
            x, line, said = np.empty(0), np.empty((3, 0)), "no line"
            if isinstance(fit, Fit):
                x = np.linspace(*fit.share_range, 20)
                line = np.array(fit.estimate(x, of_mean=True))
                said = signed(f"all months: r = {fit.r:.2f}" if lent else f"r = {fit.r:.2f}, n = {fit.n}")
            self._fits[i].set_data(x, line[0])
            self._bands[i].set_verts(
                [np.column_stack([np.r_[x, x[::-1]], np.r_[line[1], line[2, ::-1]]])] if x.size else []
            )
            for labels, text in zip(
                self._titles[i], (title if self.width > 9 else title.partition(" (")[0], said), strict=True
            ):
                labels.show([(0.5, 1, text)])

    def clear_titles(self) -> None:
        """Take away the seasons' names and their correlations."""
        for name, correlation in self._titles:
            name.show([])
            correlation.show([])


class ByClass(PollutionChart):
    """The concentration in each class, and in unstable, neutral and stable air at each hour of day."""

    ghost, tall = "the rings", 6.0

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        size = len(classes.LETTERS)
        left, right = self.by_class, self.by_hour = self.panels("ab", "a;b")
        left.set(xlim=(-0.6, size - 0.4), xlabel="Class", ylabel="Concentration")
        left.set_xticks(range(size), list(classes.LETTERS))
        right.set(
            xlim=(-0.5, 23.5),
            xticks=range(0, 24, 3 if self.on_page or not self.narrow else 6),
            xlabel="Hour",
            ylabel="Concentration",
        )
        self.title(right, "Means at each hour of the day")
        self._scales = Ticks(self, left, "left"), Ticks(self, right, "left")
        self._bars = self.polygons(left, facecolors=list(COLOURS.values()), zorder=1)
        self._quartiles = self.line(left, "_-", color=INK, ms=8)
        self._ghost = self.line(left, "o", color=MUTED, mfc="none", ms=11, mew=2)
        self._lines = {group: self.line(right, **style) for group, style in GROUP_LINES.items()}
        self.legend(list(self._lines.values()), "lower")

    def update(
        self, table: pd.DataFrame, hours: pd.DataFrame, kept: pd.DataFrame | None, name: str, clock: str
    ) -> None:
        """Draw `pollution.by_class` and `pollution.by_hour` tables; the `kept` means are rings."""
        self._label(name, self.by_class, self.by_hour, letters=24 if self.narrow else 38)
        if self.narrow and self.by_hour.bbox.x0 > self.by_class.bbox.x1:  # side by side, with no room for both
            self.by_hour.set_ylabel("")
        self.say("" if table["hours"].any() else "No chosen hour has both a class and a concentration.")
        if self.changed("clock", clock):
            self.by_hour.set_xlabel(f"Hour, {zone[0] if (zone := re.search(r'UTC[^)]*', clock)) else clock}")
        self.title(self.by_class, "Mean and quartiles by class" if "lower_quartile" in table else "Mean by class")
        mean, low, high = table.reindex(columns=["mean", "lower_quartile", "upper_quartile"]).to_numpy().T
        x, gaps = np.arange(mean.size), np.full(mean.size, np.nan)
        ghost = gaps if kept is None else kept["mean"].to_numpy()
        self._bars.set_verts([box(i - 0.4, 0, i + 0.4, top) for i, top in enumerate(np.nan_to_num(mean))])
        self._quartiles.set_data(np.repeat(x, 3), np.column_stack([low, high, gaps]).ravel())
        self._ghost.set_data(x, ghost)
        for group, line in self._lines.items():
            line.set_data(hours.index, hours[group].to_numpy())
        for scale in self._scales:
            scale.fit(np.r_[0, mean, low, high, ghost, hours[list(self._lines)].to_numpy().ravel()])
