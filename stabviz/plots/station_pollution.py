"""A pollutant against stability. The scales follow the filters, so their ticks are live too."""

import textwrap
from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from stabviz.core import classes
from stabviz.plots.chart import Chart
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import ACCENT, COLOURS, INK, LINE_COLOURS, MUTED
from stabviz.stations.pollution import Fit

_NO_MONTHS = "No month has enough hours with both a class and a concentration."


class _Scale:
    """Ticks that are refitted in every frame, on the "left", "right" or "bottom" of `ax`."""

    def __init__(self, chart: Chart, ax: Axes, side: str, colour: str = INK) -> None:
        self._ax, self._side = ax, side
        (ax.xaxis if side == "bottom" else ax.yaxis).set_ticks([])
        transform = ax.get_xaxis_transform() if side == "bottom" else ax.get_yaxis_transform()
        align, marker = {"left": ("right", 0), "right": ("left", 1), "bottom": ("center", 3)}[side]
        self._labels = chart.live(Labels(ax, 11, align=align, color=colour, transform=transform))
        marks = Line2D([], [], ls="", marker=cast(Any, marker), ms=4, color=MUTED, transform=transform, clip_on=False)
        self._marks = chart.live(ax.add_line(marks))

    def fit(self, values: ArrayLike, steps: int = 5) -> None:
        """Span the finite values, with round ticks."""
        finite = np.asarray(values, dtype=float)[np.isfinite(values)]
        low, high = (finite.min(), finite.max()) if finite.size else (0.0, 1.0)
        pad = 0.06 * (high - low or abs(high) or 1)
        ticks = MaxNLocator(steps, steps=[1, 2, 5, 10]).tick_values(low - pad, high + pad)
        low, high = low - pad * bool(low), high + pad
        self.show(low, high, np.asarray(ticks), lambda tick: f"{round(tick, 12) + 0:g}".replace("-", "−"))

    def show(self, low: float, high: float, ticks: np.ndarray, name: Callable[[float], str]) -> None:
        """Set the limits, and label those of the ticks that lie within them."""
        ticks = ticks[(ticks >= low) & (ticks <= high)]
        edge = np.full(ticks.size, float(self._side == "right"))
        if self._side == "bottom":
            self._ax.set_xlim(low, high)
            self._marks.set_data(ticks, edge)
            self._labels.show((tick, -0.045, name(tick)) for tick in ticks)
        else:
            self._ax.set_ylim(low, high)
            self._marks.set_data(edge, ticks)
            gap = 0.008 / self._ax.get_position().width
            self._labels.show((1 + gap if self._side == "right" else -gap, tick, name(tick)) for tick in ticks)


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

    def _line(self, ax: Axes, style: str, colour: str, **options: object) -> Line2D:
        line = self.live(ax.plot([], [], style, color=colour, ms=4)[0])
        line.set(**options)
        return line


class Series(PollutionChart):
    """The monthly concentration and stable share, with gaps where months were left out."""

    def __init__(self) -> None:
        super().__init__()
        left, right = self.axes(0.09, 0.09, 0.92, 0.9), self.axes(0.09, 0.09, 0.92, 0.9, xticks=[], facecolor="none")
        right.spines["right"].set_visible(True)
        self._right = right
        self._time, self._amount = _Scale(self, left, "bottom"), _Scale(self, left, "left")
        self._share = _Scale(self, right, "right", ACCENT)
        self._lines = {
            "concentration": self._line(left, "o-", INK, label="Mean concentration (left)"),
            "stable": self._line(right, "^--", ACCENT, label="Stable hours (right)"),
        }
        self._ghosts = {
            "concentration": self._line(left, ":", INK, alpha=0.6),
            "stable": self._line(right, ":", ACCENT, alpha=0.6),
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
        for column, scale in (("concentration", self._amount), ("stable", self._share)):
            values = np.full((2, every.size), np.nan)
            for row, table, count, lines in zip(values, tables, counts, (self._lines, self._ghosts), strict=True):
                row[count - first] = table[column].to_numpy()
                lines[column].set_data(every, row)
                lines[column].set_markersize(4 if every.size <= 120 else 1.5)
            scale.fit(values)
        step = next((n for n in (1, 2, 3, 6, 12, 24, 60) if every.size <= 8 * n), 120)
        ticks = every[every % step == 0]
        self._time.show(first - 0.5, last + 0.5, ticks, lambda n: f"{np.datetime64(int(n), 'M').item():%b %Y}")
        self._right.set_xlim(first - 0.5, last + 0.5)


class Regressions(PollutionChart):
    """Each season's months, with its line and the line's 95% band where there is one."""

    def __init__(self) -> None:
        super().__init__()
        self._axes = [self.axes(0.09 + 0.228 * i, 0.14, 0.295 + 0.228 * i, 0.84, yticks=[]) for i in range(4)]
        self._amount = _Scale(self, self._axes[0], "left")
        self._shares = [_Scale(self, ax, "bottom") for ax in self._axes]
        self._points = [self._line(ax, "o", INK, zorder=4) for ax in self._axes]
        self._ghosts = [self._line(ax, "o", MUTED, mfc="none", ms=6) for ax in self._axes]
        self._fits = [self._line(ax, "-", ACCENT) for ax in self._axes]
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

    def __init__(self) -> None:
        super().__init__()
        size = len(classes.LETTERS)
        left = self.axes(0.09, 0.12, 0.48, 0.85, xlim=(-0.6, size - 0.4), xlabel="Class")
        left.set_xticks(range(size), list(classes.LETTERS))
        self._right = self.axes(0.56, 0.12, 0.99, 0.85, xlim=(-0.5, 23.5), xticks=range(0, 24, 3))
        left.set_title("Mean, with the quartiles", y=1.08)
        self._right.set_title("Means within the same hour of day", y=1.08)
        self._scales = _Scale(self, left, "left"), _Scale(self, self._right, "left")
        self._bars = self.live(PolyCollection([], facecolors=list(COLOURS.values()), zorder=1))
        left.add_collection(self._bars, autolim=False)
        self._quartiles = self._line(left, "_-", INK, ms=8)
        self._ghost = self._line(left, "o", MUTED, mfc="none", ms=11, mew=2)
        self._lines = {
            group: self._line(self._right, f"{marker}-", LINE_COLOURS[letter], label=group)
            for group, letter, marker in zip(classes.GROUPS, "BDF", "os^", strict=True)
        }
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
        self._bars.set_verts([[(i - 0.4, 0), (i + 0.4, 0), (i + 0.4, top), (i - 0.4, top)] for i, top in tops])
        self._quartiles.set_data(np.repeat(x, 3), np.column_stack([low, high, gaps]).ravel())
        self._ghost.set_data(x, ghost)
        for group, line in self._lines.items():
            line.set_data(hours.index, hours[group].to_numpy())
        for scale in self._scales:
            scale.fit(np.r_[0, mean, low, high, ghost, hours[list(self._lines)].to_numpy().ravel()])
