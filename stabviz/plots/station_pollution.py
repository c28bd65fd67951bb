"""A pollutant against stability."""

import textwrap
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.patches import Rectangle

from stabviz.core import classes
from stabviz.plots.chart import Chart, box
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import ACCENT, COLOURS, GROUP_LINES, INK, MUTED
from stabviz.plots.ticks import Ticks
from stabviz.stations.pollution import Fit

_NO_MONTHS = "No month has enough hours with both a class and a concentration."


class PollutionChart(Chart):
    """A chart that can give way to a sentence."""

    def __init__(self) -> None:
        super().__init__()
        sheet = self.axes(0, 0, 1, 1, xlim=(0, 1), ylim=(0, 1))
        sheet.set_axis_off()
        self._cover = self.live(sheet.add_patch(Rectangle((0, 0), 1, 1, color="#eef1f4", zorder=20)))
        self._sentence = self.live(Labels(sheet, 14, zorder=21))
        self._name = self.figure.text(0.018, 0.52, "", rotation=90, ha="center", va="center")

    def say(self, text: str) -> None:
        """Cover the figure with some words, or with "" uncover it."""
        lines = [part for line in text.splitlines() for part in textwrap.wrap(line, 70) or [""]]
        self._cover.set_visible(bool(lines))
        self._sentence.show((0.5, 0.5 + 0.075 * (len(lines) / 2 - i), line) for i, line in enumerate(lines))

    def _label(self, name: str) -> None:
        if self.changed("name", name):
            self._name.set_text(name if len(name) <= 42 else f"{name[:41]}…")


class Series(PollutionChart):
    """The monthly concentration and stable share, with gaps where months were left out."""

    ghost = "the dotted lines"

    def __init__(self) -> None:
        super().__init__()
        left, right = self.axes(0.09, 0.09, 0.92, 0.9), self.axes(0.09, 0.09, 0.92, 0.9, xticks=[], facecolor="none")
        right.spines["right"].set_visible(True)
        self._right = right
        self._time, self._amount = Ticks(self, left, "bottom"), Ticks(self, left, "left")
        self._share = Ticks(self, right, "right", ACCENT)
        self._lines = {
            "concentration": self.line(left, "o-", color=INK, label="Mean concentration (left)", ms=4),
            "stable": self.line(right, "^--", color=ACCENT, label="Stable hours (right)", ms=4),
        }
        self._ghosts = {
            "concentration": self.line(left, ":", color=INK, alpha=0.6),
            "stable": self.line(right, ":", color=ACCENT, alpha=0.6),
        }
        self.figure.text(0.982, 0.5, "Stable hours (%)", rotation=90, ha="center", va="center", color=ACCENT)
        self.figure.legend(handles=list(self._lines.values()), ncols=2, loc="upper center", fontsize=12)

    def update(self, months: pd.DataFrame, kept: pd.DataFrame | None, name: str) -> None:
        """Draw `pollution.monthly` tables; the `kept` one is dotted."""
        self._label(name)
        self.say(_NO_MONTHS * months.empty)
        if months.empty:
            return
        tables = months, months.iloc[:0] if kept is None else kept
        counts = [table.index.to_numpy().astype("datetime64[M]").astype(int) for table in tables]
        first, last = np.concatenate(counts).min(), np.concatenate(counts).max()
        every = np.arange(first, last + 1)
        roomy = every.size <= 120
        self._lines["stable"].set_linestyle("--" if roomy else "-")  # crowded dashes are a blur, and slow to draw
        for column, scale in (("concentration", self._amount), ("stable", self._share)):
            values = np.full((2, every.size), np.nan)
            for row, table, count, lines in zip(values, tables, counts, (self._lines, self._ghosts), strict=True):
                row[count - first] = table[column].to_numpy()
                lines[column].set_data(every, row)
                lines[column].set(ms=4 if roomy else 1.5, lw=1.5 if roomy else 0.8)
            scale.fit(values)
        step = next((n for n in (1, 2, 3, 6, 12, 24, 60) if every.size <= 8 * n), 120)
        ticks = every[every % step == 0]
        self._time.show(first - 0.5, last + 0.5, ticks, lambda n: f"{np.datetime64(int(n), 'M').item():%b %Y}")
        self._right.set_xlim(first - 0.5, last + 0.5)


class Regressions(PollutionChart):
    """Each season's months, with its line and the line's 95% band where there is one."""

    ghost = "the hollow points"

    def __init__(self) -> None:
        super().__init__()
        self._axes = [self.axes(0.09 + 0.228 * i, 0.14, 0.295 + 0.228 * i, 0.84, yticks=[]) for i in range(4)]
        self._amount = Ticks(self, self._axes[0], "left")
        self._shares = [Ticks(self, ax, "bottom") for ax in self._axes]
        self._points = [self.line(ax, "o", color=INK, zorder=4, ms=4) for ax in self._axes]
        self._ghosts = [self.line(ax, "o", color=MUTED, mfc="none", ms=6) for ax in self._axes]
        self._fits = [self.line(ax, "-", color=ACCENT) for ax in self._axes]
        self._bands = [self.live(ax.fill([0], [0], color=ACCENT, alpha=0.2, lw=0)[0]) for ax in self._axes]
        self._titles = [self.live(Labels(ax, 11, transform=ax.transAxes)) for ax in self._axes]
        self.figure.supxlabel("Stable hours in the month (%). Shaded: the line's 95% interval", size=12)

    def update(self, months: pd.DataFrame, fits: Mapping[str, Fit | str], kept: pd.DataFrame | None, name: str) -> None:
        """Draw a `pollution.monthly` table and its `pollution.seasonal` fits; the `kept` months are hollow."""
        self._label(name)
        self.say(_NO_MONTHS * months.empty)
        tables = months, months.iloc[:0] if kept is None else kept
        parts = [
            (t["season"].cat.codes.to_numpy(), t["stable"].to_numpy(), t["concentration"].to_numpy()) for t in tables
        ]
        self._amount.fit(np.concatenate([amount for _, _, amount in parts]))
        for i, (season, fit) in enumerate(fits.items()):
            self._axes[i].set_ylim(self._axes[0].get_ylim())
            for points, (code, share, amount) in zip((self._points[i], self._ghosts[i]), parts, strict=True):
                points.set_data(share[code == i], amount[code == i])
            self._shares[i].fit(np.concatenate([share[code == i] for code, share, _ in parts]), 4)
            self._fits[i].set_visible(isinstance(fit, Fit))
            self._bands[i].set_visible(isinstance(fit, Fit))
            said = ["no line: see below", ""]
            if isinstance(fit, Fit):
                share = np.linspace(*fit.share_range, 20)
                line = fit.estimate(share, of_mean=True)
                self._fits[i].set_data(share, line.value)
                self._bands[i].set_xy(np.column_stack([np.r_[share, share[::-1]], np.r_[line.low, line.high[::-1]]]))
                said = [text.replace("-", "−") for text in (f"r = {fit.r:.2f}, n = {fit.n}", f"slope {fit.slope:.2g}")]
            self._titles[i].show((0.5, 1.18 - 0.068 * row, text) for row, text in enumerate((season, *said)))


class ByClass(PollutionChart):
    """The concentration in each class, and in unstable, neutral and stable air at each hour of day."""

    ghost = "the rings"

    def __init__(self) -> None:
        super().__init__()
        size = len(classes.LETTERS)
        left = self.axes(0.09, 0.12, 0.48, 0.85, xlim=(-0.6, size - 0.4), xlabel="Class")
        left.set_xticks(range(size), list(classes.LETTERS))
        self._right = self.axes(0.56, 0.12, 0.99, 0.85, xlim=(-0.5, 23.5), xticks=range(0, 24, 3))
        left.set_title("Mean and quartiles, with the hours", y=1.08)
        self._right.set_title("Means within the same hour of day", y=1.08)
        self._scales = Ticks(self, left, "left"), Ticks(self, self._right, "left")
        self._bars = self.polygons(left, facecolors=list(COLOURS.values()), zorder=1)
        self._counts = self.live(Labels(left, 9.5, color=MUTED, transform=left.get_xaxis_transform()))
        self._quartiles = self.line(left, "_-", color=INK, ms=8)
        self._ghost = self.line(left, "o", color=MUTED, mfc="none", ms=11, mew=2)
        self._lines = {group: self.line(self._right, **style) for group, style in GROUP_LINES.items()}
        self.figure.legend(handles=list(self._lines.values()), ncols=3, loc=(0.56, 0.85))

    def update(
        self, table: pd.DataFrame, hours: pd.DataFrame, kept: pd.DataFrame | None, name: str, clock: str
    ) -> None:
        """Draw `pollution.by_class` and `pollution.by_hour` tables; the `kept` means are rings."""
        self._label(name)
        self.say("" if table["hours"].any() else "No chosen hour has both a class and a concentration.")
        if self.changed("clock", clock):
            self._right.set_xlabel(f"Hour, {clock}")
        mean, low, high = (table[column].to_numpy() for column in ("mean", "lower_quartile", "upper_quartile"))
        x, gaps = np.arange(mean.size), np.full(mean.size, np.nan)
        ghost = gaps if kept is None else kept["mean"].to_numpy()
        tops = enumerate(np.nan_to_num(mean))
        self._bars.set_verts([box(i - 0.4, 0, i + 0.4, top) for i, top in tops])
        self._quartiles.set_data(np.repeat(x, 3), np.column_stack([low, high, gaps]).ravel())
        self._ghost.set_data(x, ghost)
        self._counts.show((i, 1.03, f"{hours:,}") for i, hours in enumerate(table["hours"]))
        for group, line in self._lines.items():
            line.set_data(hours.index, hours[group].to_numpy())
        for scale in self._scales:
            scale.fit(np.r_[0, mean, low, high, ghost, hours[list(self._lines)].to_numpy().ravel()])
