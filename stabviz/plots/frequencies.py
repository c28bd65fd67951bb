"""How often each class occurs at a station."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, DateFormatter, date2num
from matplotlib.figure import FigureBase
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D

from stabviz.core import classes
from stabviz.plots.chart import Chart, box
from stabviz.plots.style import BLANK, COLOURS, GROUP_COLOURS, GROUP_LINES, MUTED, class_pixels
from stabviz.plots.ticks import Ticks
from stabviz.published import tehran
from stabviz.stations import Site, frequencies
from stabviz.stations.classify import Classified

Hourly: TypeAlias = Classified | pd.DataFrame
"""A result of `stabviz.classify`, or its `hourly()` table, filtered or not."""
_FILLS = COLOURS | GROUP_COLOURS


def class_shares(
    result: Hourly,
    by: str | Sequence[str] = "total",
    *,
    beside: Hourly | None = None,
    with_tehran: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw the share of hours in each class as stacked bars.

    Parameters
    ----------
    result, beside
        What `stabviz.classify` gives, or its `hourly()` table after `stations.frequencies.select`; and a second one.
    by
        "total", "daynight", "season", "month" or "hour", or several of them.
    with_tehran
        Add the Tehran paper's published shares, where it gives them.
    """
    chart = Bars.on(ax)
    table, other = (None if each is None else share_table(each, by) for each in (result, beside))
    chart.update(
        bar_rows(table, other, title_of(beside) or "second record", "Tehran, published" if with_tehran else "")
    )
    return chart.ax


def daily_cycle(result: Hourly, *, beside: Hourly | None = None, fig: FigureBase | None = None) -> FigureBase:
    """Draw the unstable, neutral and stable shares by hour of the day, for each season. A second record is dotted."""
    chart, hours = Hours.on(fig), frequencies.restored(result)
    other = None if beside is None else frequencies.hour_by_season(beside)
    chart.update(frequencies.hour_by_season(hours), other, hours.attrs["clock"])
    if beside is not None:
        dotted = Line2D([], [], ls=":", color=MUTED, label=title_of(beside) or "second record")
        chart.legend([*chart.handles, dotted])
    return chart.figure


def every_hour(result: Hourly, *, ax: Axes | None = None) -> Axes:
    """Draw the class of every hour of a record, with the date across and the time of day up."""
    chart, hours = DayMap.on(ax), frequencies.restored(result)
    chart.update([(title_of(result), frequencies.day_map(hours), hours.attrs["typical"])])
    return chart.maps[0]


def wind_rose(result: Hourly, *, beside: Hourly | None = None, ax: Axes | None = None) -> Axes:
    """Draw where the wind comes from, by class, on plain or polar axes. A second record shares the scale."""
    chart = WindRose.on(ax)
    roses = [(title_of(each), frequencies.wind_rose(each)) for each in (result, beside) if each is not None]
    chart.update([(name, rose.shares.sum(axis=1), rose.calm.sum()) for name, rose in roses])
    chart.say("" if any(rose.shares.any() for _, rose in roses) else "No classified hour has a wind direction.")
    return chart.ax


def site_title(site: Site) -> str:
    """Name a site for a report: by its position, if it is only named after its file."""
    if site.name and not re.search(r"\.\w{2,4}$|^[\d-]+$", site.name):
        return site.name
    return replace(site, name="", utc_offset=None).describe()


def title_of(result: Hourly | None) -> str:
    """Name the site of a result. A table of hours has no name."""
    return site_title(result.station.site) if isinstance(result, Classified) else ""


class Bar(NamedTuple):
    """Percentages by letter or by group, where the key "" is a share that is not known. A thin bar has no words."""

    name: str
    shares: Mapping[str, float]
    thin: bool = False


def share_table(result: Hourly, by: str | Sequence[str]) -> pd.DataFrame:
    """Stack `frequencies.table` for one grouping or several, with months and hours by name."""
    hours, tables = frequencies.restored(result), []
    names = {"month": lambda n: frequencies.MONTHS[n - 1], "hour": "{:02d}:00".format}
    for each in np.atleast_1d(by).tolist():
        table = frequencies.table(hours, each)
        tables.append(table.rename(index=names[each]) if each in names else table)
    return tables[0] if len(tables) == 1 else pd.concat(tables)


def bar_rows(table: pd.DataFrame, other: pd.DataFrame | None, other_name: str, tehran_name: str = "") -> list[Bar]:
    """Make a bar of each row of a `share_table`, followed by another table's, and by Tehran's if that is named."""
    shares = [_class_shares(each) for each in (table, other) if each is not None]
    rows = []
    for i, group in enumerate(table.index):
        rows.append(Bar(group, shares[0][i]))
        rows += [Bar(f"↳ {other_name}", second[i], len(table) > 6) for second in shares[1:]]
        if tehran_name and (printed := tehran.shares(group.partition(" ")[0])):
            rows.append(Bar(f"↳ {tehran_name}", printed))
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

    def __init__(self) -> None:
        super().__init__()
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
        middles = zip((edges[1:] + edges[:-1]) / 2, rows, strict=True)
        names = {y: _short(row.name, 12 if self.narrow else 32) for y, row in middles if not row.thin}
        self._names.reserve(max(map(len, names.values()), default=0))
        self._names.show(1, 0, np.array(list(names)), names.__getitem__)
        boxes, fills, values, per_letter = [], [], [], 9.5 / self.inches(self.ax)[0]
        for (_, shares, thin), top, bottom in zip(rows, edges, edges[1:], strict=False):
            y, half, left = (top + bottom) / 2, (0.3 if thin else 0.46) * (bottom - top), 0.0
            if thin:
                y -= 0.7 * half  # close under the bar that it goes with
            elif not any(share > 0 for share in shares.values()):
                values.append((50.0, y, "no hours"))
            for key, share in shares.items():
                if share > 0:
                    boxes.append(box(left, y - half, left + share, y + half))
                    fills.append(_FILLS.get(key, BLANK))
                    whole = f"{key} {share:.0f}" if len(key) == 1 else f"{key} {share:.2f}" if key else "not given"
                    fitting = [text for text in (whole, key) if share > per_letter * (len(text) + 0.4) and not thin]
                    values += [(left + share / 2, y, text) for text in fitting[:1]]
                    left += share
        self._bars.set_verts(boxes)
        self._bars.set_facecolor(fills)
        self._values.show(values)


class Hours(Chart):
    """Unstable, neutral and stable shares through the day, for each season."""

    ghost, tall = "the dotted lines", 5.4

    def __init__(self) -> None:
        super().__init__()
        self.seasons, self._lines = self.panels("abcd", "ab;cd"), []
        for i, ax in enumerate(self.seasons):
            first_in_row = i == 0 or (self.narrow and i == 2)
            ax.set(
                xlim=(0, 23),
                ylim=(-2, 102),
                xticks=range(0, 24, 6),
                ylabel="Share of hours (%)" if first_in_row else "",
            )
            ax.tick_params(labelleft=first_in_row)
            for group, style in GROUP_LINES.items():
                self._lines.append((group, i, self.line(ax, **style), self.line(ax, ":", color=style["color"])))
        self.handles = [line for _, i, line, _ in self._lines if not i]
        self.legend(self.handles)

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

    def __init__(self) -> None:
        super().__init__()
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

    def __init__(self) -> None:
        super().__init__()
        ax = self.ax = self.panel()
        ax.set_axis_off()
        if ax.name != "polar":
            ax.set_aspect("equal")
        self._rings = self.segments(ax, colors=MUTED, linewidths=0.6, zorder=1)
        self._petals = self.polygons(ax, facecolors=list(COLOURS.values()), edgecolors=MUTED, lw=0.3, zorder=2)
        self._labels, self._titles = self.labels(ax, 10.5), self.labels(ax, 12.5, bold=True)
        self.centres: list[complex] = []
        """Of the roses, as x + iy. Their outer rings have a radius of 1, which stands for `outer` percent."""
        self.key()

    def update(self, roses: Sequence[tuple[str, np.ndarray, float]]) -> None:
        """Draw up to two (name, percentages by sector and class, percentage calm)."""
        apart = 0 if len(roses) < 2 else -1.4j if self.narrow and self.on_page else 1.35
        self.centres = [-apart, apart][: len(roses)]
        if self.changed("apart", apart):
            across, up = 1.3 + abs(apart.real), 1.2 + abs(apart.imag)
            self.ax.set(
                **{"ylim": (0, 1.25)}
                if self.ax.name == "polar"
                else {"xlim": (-across, across), "ylim": (-up, up + 0.25)}
            )
        outer = self.outer = max(
            2 * np.ceil(max((shares.sum(axis=1).max() for _, shares, _ in roses), default=0) / 2), 2
        )
        rings, petals, labels, titles = [], [], [], []
        for centre, (name, shares, calm) in zip(self.centres, roses, strict=True):
            edges = np.column_stack([np.zeros(len(shares)), shares.cumsum(axis=1)]) / outer
            angles = 360 * (np.arange(len(shares))[:, None] + np.array([-0.45, 0.45, 0.45, -0.45])) / len(shares)
            radii = np.stack([edges[:, :-1], edges[:, :-1], edges[:, 1:], edges[:, 1:]], axis=-1)
            petals += list(self._points(centre, radii, angles[:, None]).reshape(-1, 4, 2))
            rings += [self._points(centre, radius, np.linspace(0, 360, 120)) for radius in (0.5, 1)]
            words = [(1.1, 90 * i, letter) for i, letter in enumerate("NESW")]
            words += [(radius + 0.14, 135, f"{outer * radius:g}%") for radius in (0.5, 1)]
            words.append((1.4, 220, f"calm {calm:.1f}%"))
            for radius, bearing, text in words:
                x, y = self._points(centre, radius, bearing)
                labels.append((x, y, text))
            x, y = self._points(centre, 1.32, 0)
            titles.append((x, y, _short(name)))
        self._rings.set_segments(rings)
        self._petals.set_verts(petals)
        self._labels.show(labels)
        self._titles.show(titles)

    def _points(self, centre: complex, radius: np.ndarray | float, bearing: np.ndarray | float) -> np.ndarray:
        """Place points by their distance and compass bearing from a centre."""
        z = centre + radius * np.exp(1j * np.radians(90 - np.asarray(bearing)))
        if self.ax.name == "polar":
            turn = (np.angle(z) - self.ax.get_theta_offset()) * self.ax.get_theta_direction()  # type: ignore[attr-defined]
            return np.stack([turn, np.abs(z)], axis=-1)
        return np.stack([np.real(z), np.imag(z)], axis=-1)
