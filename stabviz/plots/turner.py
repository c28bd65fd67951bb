"""Turner's and Pasquill's tables with one cell lit, and the class through a day and a year."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from stabviz.core import classes, pasquill, turner
from stabviz.core.arrays import Floats
from stabviz.plots._drawing import regions
from stabviz.plots._drawing.public import public_figure
from stabviz.plots.chart import Chart, box, mark, trace
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import COLOURS, GHOST, INK, KEPT, MARKER, MUTED, class_pixels, signed
from stabviz.studies.airport import DAYS, HOURS, Report

Cell = tuple[int, int]
_YEAR = (0.5, 365.5, 0, 24)
_MONTHS = np.arange("2025-01", "2026-01", dtype="datetime64[M]")
__all__ = [
    "HOURS",
    "Day",
    "Tables",
    "Year",
    "draw_table",
    "pasquill_table",
    "turner_day",
    "turner_table",
    "turner_year",
]


@public_figure
def turner_table(
    report: Report | None = None, *, ax: Axes | None = None, title: bool = True, legend: bool = True
) -> Axes:
    """Draw Turner's (1964) table.

    Parameters
    ----------
    report
        A `stabviz.studies.Report`, whose cell is framed.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    chart = Chart.on(ax)
    table = Lookup(chart, chart.panel(), "turner")
    table.light(report.cells()[0] if report else None)
    return table.ax


@public_figure
def pasquill_table(
    report: Report | None = None, *, ax: Axes | None = None, title: bool = True, legend: bool = True
) -> Axes:
    """Draw Pasquill's (1961) table.

    Parameters
    ----------
    report
        A `stabviz.studies.Report`, whose cell is framed.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    chart = Chart.on(ax)
    table = Lookup(chart, chart.panel(), "pasquill")
    if report:
        table.ax.set_yticklabels(pasquill.wind_labels(report.wind_bands))
        table.light(report.cells()[1], overruled=report.overruled)
    return table.ax


@public_figure
def turner_day(
    report: Report | None = None, *, ax: Axes | None = None, title: bool = True, legend: bool = True
) -> Axes:
    """Draw the sun's altitude and Turner's class through one day.

    Parameters
    ----------
    report
        A `stabviz.studies.Report`, whose sky and wind hold all day, and whose hour is marked.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    chart = Day.on(ax)
    day = (report or Report())._replace(hour=HOURS)
    chart.update(day.sun.altitude, day.turner, (report.hour, float(report.sun.altitude)) if report else None, None)
    return chart.ax


@public_figure
def turner_year(
    report: Report | None = None, *, ax: Axes | None = None, title: bool = True, legend: bool = True
) -> Axes:
    """Draw Turner's class by hour and day.

    Parameters
    ----------
    report
        A `stabviz.studies.Report`, whose sky and wind hold all year, and whose day and hour are marked.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    chart = Year.on(ax)
    chart.update((report or Report()).year(), (report.day, report.hour) if report else None)
    return chart.ax


def draw_table(ax: Axes, cells: list[list[str]], rows: tuple[str, ...], columns: list[str]) -> None:
    """Draw a lookup table of classes in their colours; a split class gets both."""
    ax.set(xlim=(0, len(columns)), ylim=(len(rows), 0))
    ax.set_xticks(np.arange(len(columns)) + 0.5, columns)
    ax.set_yticks(np.arange(len(rows)) + 0.5, rows)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    shapes, fills = [], []
    for y, row in enumerate(cells):
        for x, label in enumerate(row):
            corners = box(x + 0.02, y + 0.03, x + 0.98, y + 0.97)
            shapes += [corners, corners[1:]]
            fills += [COLOURS.get(letter, "#f4f6f8") for letter in (label[:1], label[-1:])]
            ax.text(x + 0.5, y + 0.5, label or "none", ha="center", va="center_baseline", color=INK)
    ax.add_collection(PolyCollection(shapes, facecolors=fills, lw=0), autolim=False)


class Lookup:
    """The table of "turner" or "pasquill" on `ax`."""

    def __init__(self, chart: Chart, ax: Axes, author: str) -> None:
        self.ax = ax
        if author == "turner":
            chart.title(ax, "Turner (1964), published")
            ax.set(xlabel="Net radiation index: sun to night", ylabel="Wind (knots)")
            columns = [signed(str(index)) for index in turner.NRI_COLUMNS]
            draw_table(ax, classes.letter(turner.TABLE).tolist(), turner.KNOT_LABELS, columns)
        else:
            chart.title(ax, "Pasquill (1961), published")
            ax.set_ylabel("Wind (m/s)")
            columns = ["strong\nsun", "medium\nsun", "slight\nsun", "cloudy\nnight", "clear\nnight"]
            columns[1] = "moderate\nsun" if chart.width > 8.5 or 5 < chart.width < 7 else "mod.\nsun"
            draw_table(ax, [list(row) for row in pasquill.CELLS], pasquill.wind_labels(), columns)
        self._kept = chart.polygons(ax, facecolors="none", edgecolors=MUTED, lw=2.5, ls="--", clip_on=False)
        self._frame = chart.polygons(ax, facecolors="none", edgecolors=INK, lw=3.5, clip_on=False, zorder=2)
        self._cover, self._rule = (
            chart.polygons(ax, facecolors=COLOURS["D"], zorder=1.5),
            chart.labels(ax, 10, bold=True),
        )

    def light(self, cell: Cell | None, kept: Cell | None = None, *, overruled: bool = False) -> None:
        """Frame a (row, column), and a kept one. `overruled` says that a rule turns the cell into D."""
        for frame, lit in ((self._frame, cell), (self._kept, kept), (self._cover, cell if overruled else None)):
            frame.set_verts([box(lit[1], lit[0], lit[1] + 1, lit[0] + 1)] if lit else [])
        self._rule.show([(cell[1] + 0.5, cell[0] + 0.5, "rule: D")] if cell and overruled else [])


class Tables(Chart):
    """The two tables side by side."""

    ghost, tall = "the dashed frames", 6.0

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        left, right = self.panels("ab", "b;a", narrow_heights=(2, 3))  # on a phone, the simpler one first
        self.turner, self.pasquill = Lookup(self, left, "turner"), Lookup(self, right, "pasquill")

    def update(
        self, cells: tuple[Cell, Cell], kept: tuple[Cell, Cell] | None, wind_bands: str, overruled: bool
    ) -> None:
        """Light a (row, column) in each table. `overruled` says that a rule turns Pasquill's cell into D."""
        if self.changed("winds", wind_bands):
            self.pasquill.ax.set_yticklabels(pasquill.wind_labels(wind_bands))
        self.turner.light(cells[0], kept[0] if kept else None)
        self.pasquill.light(cells[1], kept[1] if kept else None, overruled=overruled)


class Day(Chart):
    """The sun's altitude through a day, over Turner's class."""

    ghost = "the grey sun and the strip of classes along the bottom"

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ax = self.ax = self.panel(xlim=(0, 24), ylim=(-90, 90), xticks=range(0, 25, 6 if self.narrow else 3))
        ax.set(xlabel="Local standard time (h)", ylabel="Height of the sun (°)")
        self.title(ax, "The sun, and Turner's class under an unchanging sky (computed)")
        ax.set_yticks([-90, -60, -30, 0, *turner.ALTITUDE_LIMITS, 90])
        edges = np.array([0, *turner.ALTITUDE_LIMITS, 90])
        self._bands = self.polygons(ax, lw=0, zorder=1)
        self.live(ax.hlines(edges[:-1], 0, 24, colors=INK, linewidths=[1.2, 0.4, 0.4, 0.4], zorder=2))
        grades = zip((edges[1:] + edges[:-1]) / 2, turner.INSOLATION_NAMES.values(), strict=True)
        self.labels(ax, 10.5, align="left", offset=(4, 0)).show((0, y, f"{name} sun") for y, name in grades)
        self._kept = self.line(ax, **KEPT, zorder=3)
        self._sun = self.line(ax, color=INK, lw=2.5, zorder=3)
        self.marker = self.line(ax, **MARKER, zorder=7)
        self._letters = self.labels(ax, 12 if self.narrow else 15, bold=True)
        self._kept_letters = self.labels(ax, 10.5)

    def update(
        self, altitude: Floats, number: Floats, now: tuple[float, float] | None, kept: tuple[Floats, Floats] | None
    ) -> None:
        """Draw the altitude and the class number at each of `HOURS`, and mark an (hour, altitude)."""
        spans, before = list(regions.runs(number, 24)), list(regions.runs(kept[1], 24)) if kept else []
        floor, least = -76 if kept else -90, 3.4 / self.width
        self._bands.set_verts([box(a, floor, b, 90) for a, b, _ in spans] + [box(a, -90, b, -78) for a, b, _ in before])
        self._bands.set_facecolor([COLOURS.get(name, "white") for _, _, name in (*spans, *before)])
        self._letters.show(((a + b) / 2, floor + 10, name) for a, b, name in spans if b - a > least)
        self._kept_letters.show(((a + b) / 2, -84, name) for a, b, name in before if b - a > least)
        trace(self._sun, HOURS, altitude)
        trace(self._kept, HOURS, kept and kept[0])
        mark(self.marker, now)


class Year(Chart):
    """Turner's class by hour and day."""

    ghost = "the ring and the outlines"

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ax = self.ax = self.panel(ylabel="Local standard time (h)", yticks=range(0, 25, 3))
        self.title(ax, "Turner's class through a year under an unchanging sky (computed)")
        self._image = self.image(ax, _YEAR)
        months = _MONTHS[:: 3 if self.narrow else 1]
        firsts = (months.astype("datetime64[D]") - _MONTHS[0]).astype(int) + DAYS[0]
        ax.set_xticks(firsts, [f"{month.item():%b}" for month in months], ha="left")
        self.key()
        self._outline = self.segments(ax, colors=INK, linewidths=1, linestyles="--", zorder=2)
        self._letters = self.labels(ax, 15, bold=True)
        self._ghost = self.line(ax, **GHOST, zorder=7)
        self.marker = self.line(ax, **MARKER, zorder=8)

    def update(self, number: Floats, now: tuple[float, float] | None) -> None:
        """Draw class numbers (a row for each time of day, a column for each day), and mark a (day, hour)."""
        self._image.set_data(class_pixels(number))
        self._letters.show(regions.centres(number[::2, ::5], _YEAR))
        mark(self.marker, now)

    def keep(self, number: Floats | None, when: tuple[float, float] | None) -> None:
        """Outline the classes of another year, and ring its (day, hour)."""
        self._outline.set_segments(regions.outlines(number, _YEAR, np.arange(1.5, 7)))
        mark(self._ghost, when)
