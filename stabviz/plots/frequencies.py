"""How often each class occurs at a station."""

from __future__ import annotations

import textwrap
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, DateFormatter, date2num
from matplotlib.figure import FigureBase
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D

from stabviz.core import classes
from stabviz.plots._drawing.public import public_figure
from stabviz.plots._drawing.ticks import Ticks
from stabviz.plots.chart import Chart, box
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import BLANK, COLOURS, GROUP_COLOURS, GROUP_LINES, MUTED, class_pixels
from stabviz.published import tehran
from stabviz.stations import _joint_table, frequencies
from stabviz.stations._coded_hours import CodedHours, Hourly, coded
from stabviz.stations.classify import Classified
from stabviz.stations.model import site_title as site_title
from stabviz.studies.tehran import by_horizon, divides_by_horizon

_FILLS = COLOURS | GROUP_COLOURS
_TEHRAN = "Tehran, published"
_LINE_HEIGHT = 0.135
"""The least room for a bar's name [inches at a page's size of text]."""


@public_figure
def class_shares(
    result: Hourly,
    by: str | Sequence[str] = "total",
    *,
    beside: Hourly | None = None,
    with_tehran: bool = False,
    ax: Axes | None = None,
    title: bool = True,
    legend: bool = True,
) -> Axes:
    """Draw the share of hours in each class as stacked bars.

    Parameters
    ----------
    result
        What `stabviz.classify` gives, or its `hourly()` table, filtered or not.
    by
        "total", "daynight", "season", "month", "hour" or "year", or several of them.
    beside
        A second result or table. The two are named by whatever differs: the site, the scheme, the rules or the years.
    with_tehran
        Add the Tehran paper's published shares, where it gives them. Day and night are then divided by the horizon,
        like the paper's. A table of hours cannot be divided afresh, so make it from `studies.by_horizon(result)`.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.

    Examples
    --------
    >>> import stabviz as sv
    >>> station = sv.sample("greensboro")
    >>> ax = sv.plots.class_shares(sv.classify(station), "season", beside=sv.classify(station, "pasquill"))
    >>> ax.get_title()
    "Turner's method, with Pasquill's table below"
    """
    if with_tehran and "daynight" in np.atleast_1d(by):
        result = _like_tehran(result)
        beside = None if beside is None else _like_tehran(beside)
    records = _records(result, beside)
    tables, names = share_tables(records, by), names_of(records)
    other, other_name = (None, "") if beside is None else (tables[1], names[1])
    chart = Bars.on(ax)
    if beside is not None:
        chart.title(chart.ax, f"{names[0]}, with {other_name} below")
    rows = bar_rows(tables[0], other, other_name, _TEHRAN if with_tehran else "")
    if not all(divides_by_horizon(hours.rules) for hours in records):
        rows = _without_tehrans_day_and_night(rows, tables[0].index)
    chart.update(rows)
    return chart.ax


def _like_tehran(result: Hourly) -> Hourly:
    return by_horizon(result) if isinstance(result, Classified) else result


def _without_tehrans_day_and_night(rows: list[Bar], groups: pd.Index) -> list[Bar]:
    """Leave out the paper's bars where they would not be like for like, and say so."""
    kept = [row for row in rows if not (row.name.endswith(_TEHRAN) and groups[row.group] in ("day", "night"))]
    if len(kept) < len(rows):
        warnings.warn(
            "Tehran's day and night are left out, since these hours are not divided by the horizon as the paper's are. "
            "Make the table from sv.studies.by_horizon(result).",
            stacklevel=4,
        )
    return kept


@public_figure
def daily_cycle(
    result: Hourly,
    *,
    beside: Hourly | None = None,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw the unstable, neutral and stable shares by hour of the day, for each season.

    Parameters
    ----------
    result
        What `stabviz.classify` gives, or its `hourly()` table, filtered or not.
    beside
        A second result or table, which is dotted. The two are named by whatever differs.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves out the seasons' names, or the legend.
    """
    records = _records(result, beside)
    tables = [frequencies.hour_by_season(hours) for hours in records]
    chart = Hours.on(fig)
    chart.update(tables[0], None if beside is None else tables[1], records[0].clock)
    if beside is not None:
        chart.name_records(names_of(records))
    return chart.figure


@public_figure
def every_hour(result: Hourly, *, ax: Axes | None = None, title: bool = True, legend: bool = True) -> Axes:
    """Draw the class of every hour of a record, with the date across and the time of day up.

    Parameters
    ----------
    result
        What `stabviz.classify` gives, or its `hourly()` table, filtered or not.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    hours = coded(result)
    chart = DayMap.on(ax)
    chart.update([(hours.site, frequencies.day_map(hours), hours.typical)])
    return chart.maps[0]


@public_figure
def wind_rose(
    result: Hourly,
    *,
    beside: Hourly | None = None,
    sectors: int = 16,
    calm: float | None = None,
    ax: Axes | None = None,
    title: bool = True,
    legend: bool = True,
) -> Axes:
    """Draw where the wind comes from, by class.

    Parameters
    ----------
    result
        What `stabviz.classify` gives, or its `hourly()` table, filtered or not.
    beside
        A second result or table, on the same scale. The two are named by whatever differs.
    sectors
        How many. Directions in steps of 10° bias 16, which a footnote then says; 12 or 36 avoid it.
    calm
        The speed [m/s] below which an hour is calm; by default, half a knot.
    ax
        Plain or polar axes to draw on; by default, those of a new figure.
    title, legend
        False leaves out the name and the footnote, or the legend.

    Examples
    --------
    >>> import stabviz as sv
    >>> hours = sv.classify(sv.sample("miami")).hourly()
    >>> ax = sv.plots.wind_rose(hours[hours["night"] == 1], sectors=12, calm=0.5, title=False)
    """
    records = _records(result, beside)
    roses = [frequencies.wind_rose(hours, None if calm is None else [calm], sectors) for hours in records]
    chart = WindRose.on(ax)
    named = zip(names_of(records) if title else [""] * len(roses), roses, strict=True)
    chart.update([(name, rose.shares.sum(axis=1), rose.calm.sum()) for name, rose in named])
    chart.say("" if any(rose.shares.any() for rose in roses) else "No classified hour has a wind direction.")
    if title and any(_joint_table.is_biased(hours, sectors) for hours in records):
        chart.footnote(f"Directions in steps of 10° bias {sectors} sectors;\n12 or 36 avoid it.")
    return chart.ax


def _records(result: Hourly, beside: Hourly | None) -> list[CodedHours]:
    return [coded(result)] if beside is None else [coded(result), coded(beside)]


def names_of(records: Sequence[CodedHours]) -> list[str]:
    """Name one record by its site, or two by whatever tells them apart."""
    if len(records) == 1:
        return [records[0].site]
    first, second = ([hours.site, hours.scheme, hours.rules] for hours in records)
    differing = [place for place in range(3) if first[place] != second[place]]
    if differing:
        names = [", ".join(filter(None, (facts[place] for place in differing))) for facts in (first, second)]
    else:
        names = [_years_of(hours) for hours in records]
    if names[0] == names[1]:
        names = ["", ""]
    return [names[0] or "First record", names[1] or "second record"]


def _years_of(hours: CodedHours) -> str:
    return "–".join(map(str, dict.fromkeys(frequencies.year_range(hours) or ())))


class Bar(NamedTuple):
    """Percentages by letter or by group, where the key "" is a share that is not known. A thin bar has no words."""

    name: str
    shares: Mapping[str, float]
    thin: bool = False
    group: int = 0
    """The row of the table that it shows, or that it is compared with."""


def share_tables(records: Sequence[CodedHours], by: str | Sequence[str]) -> list[pd.DataFrame]:
    """Stack each record's `frequencies.table` for one grouping or several, with the same groups in the same order."""
    names = {"month": lambda number: frequencies.MONTHS[number - 1], "hour": "{:02d}:00".format, "year": str}
    parts = []
    for grouping in np.atleast_1d(by).tolist():
        tables = [frequencies.table(hours, grouping) for hours in records]
        if grouping in names:
            tables = [table.rename(index=names[grouping]) for table in tables]
        if grouping == "year":  # the one grouping whose groups depend on the record
            years = sorted({year for table in tables for year in table.index})
            tables = [table.reindex(years) for table in tables]
        parts.append(tables)
    return parts[0] if len(parts) == 1 else [pd.concat(tables) for tables in zip(*parts, strict=True)]


def bar_rows(table: pd.DataFrame, other: pd.DataFrame | None, other_name: str, tehran_name: str = "") -> list[Bar]:
    """Make a bar of each row of a table, followed by the other table's, and by Tehran's if that is named."""
    shares = [_class_shares(each) for each in (table, other) if each is not None]
    rows = []
    for i, group in enumerate(table.index):
        rows.append(Bar(group, shares[0][i], group=i))
        rows += [Bar(f"↳ {other_name}", second[i], len(table) > 6, i) for second in shares[1:]]
        if tehran_name and (printed := tehran.shares(group.partition(" ")[0])):
            rows.append(Bar(f"↳ {tehran_name}", printed, group=i))
    return rows


def _class_shares(table: pd.DataFrame) -> list[dict[str, float]]:
    names = table.columns.tolist()
    return [{letter: row[names.index(letter)] for letter in classes.LETTERS} for row in table.to_numpy().tolist()]


def _short(name: str, most: int = 32) -> str:
    name = name if len(name) <= most else name.partition(" (")[0]
    return name if len(name) <= most else f"{name[: most - 1]}…"


class Bars(Chart):
    """A stacked bar of percentages for each row."""

    ghost = "the second bar of each pair"

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.ax = self.panel(xlim=(0, 100), xlabel="Share of hours (%)")
        self._names = Ticks(self, self.ax, "left")
        self._bars = self.polygons(self.ax, edgecolors="white", zorder=1)
        self._values = self.labels(self.ax, 10.5)
        self.edges = np.zeros(1)
        """Where the rows begin and end, from 0 at the top to 1."""
        self.key()

    def update(self, rows: Sequence[Bar]) -> None:
        """Draw the bars from the top down."""
        edges = np.cumsum([0, *(0.5 if row.thin else 1 for row in rows)])
        self.edges = edges = edges / max(edges[-1], 1)
        named = [(y, row.name) for y, row in zip((edges[1:] + edges[:-1]) / 2, rows, strict=True) if not row.thin]
        rows_a_line = max(int(np.ceil(len(named) * _LINE_HEIGHT / self.inches(self.ax)[1])), 1)
        names = {y: self._shortened(name) for y, name in named[::rows_a_line]}
        self._names.reserve(max(map(len, names.values()), default=0))
        self._names.show(1, 0, np.array(list(names)), names.__getitem__)

        boxes, fills, values, per_letter = [], [], [], 9.5 / self.inches(self.ax)[0]
        for row, top, bottom in zip(rows, edges, edges[1:], strict=False):
            y, half = (top + bottom) / 2, (0.3 if row.thin else 0.46) * (bottom - top)
            if row.thin:
                y -= 0.7 * half  # close under the bar that it goes with
            pieces = _pieces(row)
            boxes += [box(left, y - half, left + share, y + half) for _, left, share in pieces]
            fills += [_FILLS.get(key, BLANK) for key, _, _ in pieces]
            if not row.thin and rows_a_line == 1:
                values += [(left + share / 2, y, _fitting(key, share, per_letter)) for key, left, share in pieces]
                values += [] if pieces else [(50.0, y, "no hours")]
        self._bars.set_verts(boxes)
        self._bars.set_facecolor(fills)
        self._values.show(values)

    def _shortened(self, name: str) -> str:
        if not self.narrow:
            return _short(name)
        if self.on_page:
            return _short(name, 12)
        return textwrap.fill(name.partition(" (")[0], 18, max_lines=2, placeholder="…")


def _pieces(bar: Bar) -> list[tuple[str, float, float]]:
    """List the parts of a bar as (key, left edge, share)."""
    pieces, left = [], 0.0
    for key, share in bar.shares.items():
        if share > 0:
            pieces.append((key, left, share))
            left += share
    return pieces


def _fitting(key: str, share: float, per_letter: float) -> str:
    """Label a part of a bar with its name and share, or its name, or nothing, as its width allows."""
    if not key:
        whole = "not given"
    elif key in COLOURS:
        whole = f"{key} {share:.0f}"
    else:
        whole = f"{key} {share:.2f}"
    return next((text for text in (whole, key) if share > per_letter * (len(text) + 0.4)), "")


class Hours(Chart):
    """Unstable, neutral and stable shares through the day, for each season."""

    ghost, tall = "the dotted lines", 5.4

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.seasons, self._lines = self.panels("abcd", "ab;cd"), []
        label = "Hours (%)" if self.narrow and not self.on_page else "Share of hours (%)"
        for i, ax in enumerate(self.seasons):
            first_in_row = i == 0 or (self.narrow and i == 2)
            ax.set(
                xlim=(0, 23),
                ylim=(-2, 102),
                xticks=range(0, 24, 6),
                ylabel=label if first_in_row else "",
            )
            ax.tick_params(labelleft=first_in_row)
            for group, style in GROUP_LINES.items():
                self._lines.append((group, i, self.line(ax, **style), self.line(ax, ":", color=style["color"])))
        self.handles = [line for _, i, line, _ in self._lines if not i]
        self.legend(self.handles)

    def name_records(self, names: Sequence[str]) -> None:
        """Say in the legend which record is solid and which is dotted, if there are two."""
        styles = zip(("-", ":"), names, strict=True) if len(names) == 2 else ()
        self.legend([*self.handles, *(Line2D([], [], ls=style, color=MUTED, label=name) for style, name in styles)])

    def update(self, table: pd.DataFrame | None, other: pd.DataFrame | None, clock: str) -> None:
        """Draw `frequencies.hour_by_season` tables; the `other` is dotted."""
        if table is not None and self.changed("titles", (titles := tuple(table.index.unique(0)), clock)):
            for ax, title in zip(self.seasons, titles, strict=True):
                self.title(ax, title)
            self.figure.supxlabel(f"Hour, {_short(clock, 30) if self.narrow else clock}", size="medium")
            self.rearrange()
        for group, season, *lines in self._lines:
            for line, source in zip(lines, (table, other), strict=True):
                values = np.array([]) if source is None else source[group].to_numpy()[24 * season : 24 * season + 24]
                known = np.flatnonzero(~np.isnan(values))
                # Three-hourly reports are joined up, but hours that were left out stay empty.
                gaps = np.flatnonzero(np.diff(known) > 3) + 1
                line.set_data(*(np.insert(each, gaps, np.nan) for each in (known.astype(float), values[known])))


class DayMap(Chart):
    """The class of every hour of a record, or of two records one above the other."""

    ghost = "the lower map"

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.maps = self.panels("a;b", "a;b") if self.on_page else [self.panel()]
        self._images = [self.image(ax, (0, 1, 0, 24)) for ax in self.maps]
        for ax in self.maps:
            ax.set(ylabel="Hour of the day", yticks=range(0, 25, 6))
        self._dates = [Ticks(self, ax, "bottom") for ax in self.maps]
        self.key()

    def update(self, maps: Sequence[tuple[str, pd.DataFrame, bool]]) -> None:
        """Draw up to two (name, `frequencies.day_map`, whether it is a typical year)."""
        if self.on_page and self.changed("two", len(maps) > 1):
            rows = self.maps[1].get_gridspec()
            self.maps[0].set_subplotspec(rows[0] if len(maps) > 1 else rows[:])  # type: ignore[index]
            self.maps[1].set_visible(len(maps) > 1)
            self.rearrange()
        for ax, (name, _, _) in zip(self.maps, maps, strict=False):
            self.title(ax, f"{_short(name)}: every hour's class" if name else "Every hour's class")
        for i, (image, dates) in enumerate(zip(self._images, self._dates, strict=True)):
            image.set_visible(i < len(maps) and not maps[i][1].empty)
            if image.get_visible():
                self._fill(image, dates, *maps[i][1:])
            else:
                dates.show(0, 1, np.empty(0), str)

    @staticmethod
    def stride(days: int) -> int:
        """Tell how many days go to a column of the picture, which has about one for each pixel at most."""
        return -(-days // 1100)

    def _fill(self, image: AxesImage, dates: Ticks, grid: pd.DataFrame, typical: bool) -> None:
        days, index = grid.shape[1], pd.DatetimeIndex(grid.columns)
        image.set_data(class_pixels(grid.to_numpy()[:, :: self.stride(days)]))
        if not self.on_page:  # real dates, so that the axes can be shared, zoomed and drawn on
            first = date2num(index[0].to_pydatetime().replace(tzinfo=None))
            image.set_extent((first, first + days, 0, 24))
            locator, ax = AutoDateLocator(minticks=3, maxticks=max(int(self.width * 1.3), 6)), self.maps[0]
            ax.xaxis.set(
                major_locator=locator, major_formatter=DateFormatter("%b") if typical else ConciseDateFormatter(locator)
            )
            ax.xaxis.update_units(index[0].to_pydatetime().replace(tzinfo=None))
            ax.set_xlim(first, first + days)
            return
        if days < 90:
            ticks, form = np.arange(days), "%d %b"
        elif days < 1100:
            ticks, form = np.flatnonzero(index.day == 1), "%b" if typical else "%b %Y"
        else:
            ticks, form = np.flatnonzero(index.day_of_year == 1), "%Y"
        most = max(int(self.width * (1.25 if form in ("%b", "%Y") else 0.7)), 2)
        ticks = ticks[:: -(-ticks.size // most)]
        dates.show(0, 1, ticks / days, lambda place: index[round(place * days)].strftime(form))


class WindRose(Chart):
    """Where the wind comes from, by class, for one record or for two on one scale."""

    ghost, tall = "the second rose", 5.2

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ax = self.ax = self.panel()
        ax.set_axis_off()
        if ax.name != "polar":
            ax.set_aspect("equal")
        self._rings = self.segments(ax, colors=MUTED, linewidths=0.6, zorder=1)
        self._petals = self.polygons(ax, facecolors=list(COLOURS.values()), edgecolors=MUTED, lw=0.3, zorder=2)
        upward: dict[str, Any] = {} if self.on_page else {"va": "bottom"}
        self._labels, self._titles = self.labels(ax, 10.5), self.labels(ax, 12.5, bold=True, **upward)
        self.centres: list[complex] = []
        """Of the roses, as x + iy. Their outer rings have a radius of 1, which stands for `outer` percent."""
        self.key()

    def update(self, roses: Sequence[tuple[str, np.ndarray, float]]) -> None:
        """Draw up to two (name, percentages by sector and class, percentage calm)."""
        self._make_room_for(len(roses))
        longest = max((shares.sum(axis=1).max() for _, shares, _ in roses), default=0)
        self.outer = max(2 * np.ceil(longest / 2), 2)
        rings, petals, labels, titles = [], [], [], []
        for centre, (name, shares, calm) in zip(self.centres, roses, strict=True):
            petals += self._petals_of(centre, shares)
            rings += [self._points(centre, radius, np.linspace(0, 360, 120)) for radius in (0.5, 1)]
            words = [(1.1, 90 * i, letter) for i, letter in enumerate("NESW")]
            words += [(radius + 0.14, 135, f"{self.outer * radius:g}%") for radius in (0.5, 1)]
            words.append((1.4, 220, f"calm {calm:.1f}%"))
            for radius, bearing, text in words:
                x, y = self._points(centre, radius, bearing)
                labels.append((x, y, text))
            x, y = self._points(centre, 1.32 if self.on_page else 1.22, 0)
            titles.append((x, y, self._fitted(name, len(roses))))
        self._rings.set_segments(rings)
        self._petals.set_verts(petals)
        self._labels.show(labels)
        self._titles.show(titles)

    def _make_room_for(self, roses: int) -> None:
        """Place one rose in the middle, or two side by side, or on a phone one above the other."""
        if roses == 1:
            right, down = 0.0, 0.0
        elif self.narrow and self.on_page:
            right, down = 0.0, 1.4
        else:
            right, down = 1.35, 0.0
        self.centres = [complex(-right, down), complex(right, -down)][:roses]
        if not self.changed("apart", (right, down)):
            return
        if self.ax.name == "polar":
            self.ax.set_ylim(0, 1.25)
        else:
            self.ax.set(xlim=(-1.3 - right, 1.3 + right), ylim=(-1.2 - down, 1.45 + down))

    def _petals_of(self, centre: complex, shares: np.ndarray) -> list[np.ndarray]:
        """Give the four corners of each class's part of each sector's petal."""
        sectors = len(shares)
        edges = np.column_stack([np.zeros(sectors), shares.cumsum(axis=1)]) / self.outer
        inner, outer = edges[:, :-1], edges[:, 1:]
        bearings = 360 * (np.arange(sectors)[:, None] + np.array([-0.45, 0.45, 0.45, -0.45])) / sectors
        radii = np.stack([inner, inner, outer, outer], axis=-1)
        return list(self._points(centre, radii, bearings[:, None]).reshape(-1, 4, 2))

    def _fitted(self, name: str, roses: int) -> str:
        if self.on_page:
            return _short(name)
        return textwrap.fill(name, max(int(8 * self.width / roses), 10), max_lines=3, placeholder="…")

    def footnote(self, text: str) -> None:
        """Put a remark under the roses."""
        style: dict[str, Any] = {"ha": "center", "va": "top", "size": 10.5 * self.scale, "color": MUTED}
        self.ax.annotate(text, (0.5, 0), (0, -3), "axes fraction", "offset points", **style)

    def _points(self, centre: complex, radius: np.ndarray | float, bearing: np.ndarray | float) -> np.ndarray:
        """Place points by their distance and compass bearing from a centre."""
        z = centre + radius * np.exp(1j * np.radians(90 - np.asarray(bearing)))
        if self.ax.name == "polar":
            turn = (np.angle(z) - self.ax.get_theta_offset()) * self.ax.get_theta_direction()  # type: ignore[attr-defined]
            return np.stack([turn, np.abs(z)], axis=-1)
        return np.stack([np.real(z), np.imag(z)], axis=-1)
