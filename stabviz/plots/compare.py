"""Every scheme side by side."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.figure import FigureBase
from matplotlib.patches import Patch

from stabviz import schemes
from stabviz.core import atmosphere, classes, surface
from stabviz.core.arrays import Floats, floats
from stabviz.plots._drawing import regions
from stabviz.plots._drawing.public import public_figure
from stabviz.plots.chart import Chart, box, mark, trace
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, COLOURS, GHOST, INK, KEPT, MARKER, MUTED, POINTER, class_pixels
from stabviz.studies.comparison import ALTITUDES, HOURS, WINDS, Weather, readings

if TYPE_CHECKING:
    from stabviz.stations._coded_hours import Hourly

__all__ = ["ALTITUDES", "HEIGHTS", "HOURS", "WINDS", "DayStrip", "Differences", "Mast", "confusion", "placeholder"]
_LEVELS = sorted({*atmosphere.LEVELS, *atmosphere.LAPSE_LEVELS})
HEIGHTS = np.arange(1, _LEVELS[-1] + 0.1, 0.5)
_MAP = (0, 10, -20, 90)
_GAPS = {"same": "#eef3ee", "1 apart": "#c9b8e0", "2 or more": "#7b52ab", "no class": "#9aa3ad"}


@public_figure
def scheme_verdicts(
    weather: Weather | None = None, *, fig: FigureBase | None = None, title: bool = True, legend: bool = True
) -> FigureBase:
    """Draw the wind and temperature that one weather gives on a mast, and each scheme's class.

    Parameters
    ----------
    weather
        A `stabviz.studies.Weather`; by default a moderate wind under a sun 45° high.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = Mast.on(fig)
    chart.show((weather or Weather()).atmosphere())
    return chart.figure


@public_figure
def scheme_map(
    first: str = "turner",
    second: str = "golder",
    weather: Weather | None = None,
    *,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw two schemes' classes over wind and sun, and where they differ.

    Parameters
    ----------
    first, second
        Keys of `stabviz.schemes.SCHEMES`.
    weather
        A `stabviz.studies.Weather`, which gives the sky and the ground, and whose wind and sun are marked.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart, point = Differences.on(fig), (weather.wind_speed, weather.solar_altitude) if weather else None
    one, other = (weather or Weather()).over_wind_and_sun(first, second)
    chart.update((schemes.SCHEMES[first].name, schemes.SCHEMES[second].name), one, other, (point, None))
    return chart.figure


@public_figure
def scheme_day(
    weather: Weather | None = None, day: int = 172, *, ax: Axes | None = None, title: bool = True, legend: bool = True
) -> Axes:
    """Draw every scheme's class through one day.

    Parameters
    ----------
    weather
        A `stabviz.studies.Weather`, whose sky and wind hold all day.
    day
        Of the year, from 1.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    chart = DayStrip.on(ax)
    chart.update((weather or Weather()).through_day(day), None)
    return chart.ax


@public_figure
def scheme_agreement(
    first: Hourly, second: Hourly, *, ax: Axes | None = None, title: bool = True, legend: bool = True
) -> Axes:
    """Draw how many hours fall in each pair of classes.

    Parameters
    ----------
    first, second
        Two results of `stabviz.classify`, or their `hourly()` tables. The first runs down the side and the second along
        the bottom, each named by whatever differs: the site, the scheme or the rules.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    from stabviz.plots.frequencies import names_of
    from stabviz.stations import _coded_hours, agreement

    records = _coded_hours.coded(first), _coded_hours.coded(second)
    found, (down, across) = agreement.compare(*records), names_of(records)
    chart = Chart.on(ax)
    ax = chart.panel()
    confusion(ax, found.matrix, (textwrap.fill(down, 36), across))
    chart.say("" if found.hours else "No hour has a class in both records.")
    return ax


def _names() -> list[str]:
    return [scheme.name for scheme in schemes.for_atmosphere()]


class Mast(Chart):
    """Wind and temperature on the virtual mast, and each scheme's verdict."""

    ghost, tall = "the rings and the grey profiles", 5.9

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.wind, self.heat, ax = self.panels("abc", "ab;cc", widths=(1, 1, 1.3), narrow_heights=(2, 3))
        self.wind.set(xlim=(0, 20), xlabel="m/s", ylabel="Height (m)")
        self.heat.set(xlim=(-4, 7), xlabel="K from 2 m")
        self.heat.tick_params(labelleft=False)
        self.heat.plot(-surface.DRY_ADIABAT * (HEIGHTS - 2), HEIGHTS, "--", color=MUTED, lw=1)
        self._lines = []
        levels = _LEVELS[1:] if self.narrow else _LEVELS  # the lowest would crowd the next
        for panel, title in ((self.wind, "Wind"), (self.heat, "Temperature")):
            self.title(panel, title)
            panel.set(ylim=(0, _LEVELS[-1] + 1), yticks=levels)
            panel.hlines(_LEVELS, *panel.get_xlim(), color=MUTED, lw=0.8, ls=":")
            self._lines.append([self.line(panel, color=ACCENT, lw=2.5), self.line(panel, **KEPT)])
        self._calm = self.labels(self.wind, 11, color=MUTED)
        self.marker = self.line(self.wind, **MARKER, zorder=8)

        self.verdicts, names = ax, _names()
        self.title(ax, "Verdicts (computed)")
        ax.set(xlim=(0.5, 7.5), ylim=(len(names) - 0.5, -0.5))
        ax.set_xticks(range(1, 8), classes.LETTERS)
        ax.set_yticks(range(len(names)), names)
        ax.yaxis.set_label_position("right")
        ax.set_ylabel(" ", labelpad=74 * self.scale)  # holds room for what each scheme read
        for number, colour in enumerate(COLOURS.values(), 1):
            ax.axvspan(number - 0.5, number + 0.5, color=colour, lw=0)
        self._dots = [self.line(ax, **style) for style in (POINTER, GHOST)]
        self._read = self.labels(ax, 10.5, align="left", offset=(5, 0))

    def show(self, air: atmosphere.Atmosphere, kept: atmosphere.Atmosphere | None = None) -> list[schemes.Sounding]:
        """Draw an atmosphere and a kept one, and give each scheme's reading of the first."""
        found = readings(air)
        states: Any = [
            each and (each.wind(HEIGHTS), each.temperature(HEIGHTS), floats([r.class_number for r in read]))
            for each, read in ((air, found), (kept, readings(kept) if kept else []))
        ]
        self.update(states, ["no class" if np.isnan(reading.class_number) else reading.words() for reading in found])
        mark(self.marker, (float(floats(air.wind_speed)), surface.WIND_HEIGHT))
        return found

    def update(self, states: Sequence[tuple[Floats, Floats, Floats] | None], readings: Sequence[str]) -> None:
        """Draw (wind, temperature, class numbers) for the present state and the kept one, and what each scheme read."""
        for i, state in enumerate(states):
            for j, pair in enumerate(self._lines):
                trace(pair[i], state and state[j], HEIGHTS)
            trace(self._dots[i], state and state[2], np.arange(len(readings)))
        self._calm.show([(10, 35, "none in a calm")] if states[0] and np.isnan(states[0][0]).all() else [])
        self._read.show((7.5, row, text) for row, text in enumerate(readings))


class Differences(Chart):
    """Two schemes over wind and sun, and where they differ."""

    ghost, tall = "the rings and the outlines", 6.0

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.maps = self.panels("abc", "ab;cc")
        self._images = [self.image(ax, _MAP) for ax in self.maps]
        self._letters = [self.labels(ax, 12, bold=True, zorder=1) for ax in self.maps[:2]]
        self._outlines = [self.segments(ax, colors=INK, linewidths=1, linestyles="--") for ax in self.maps[:2]]
        self.markers, self._ghosts = ([self.line(ax, **style) for ax in self.maps] for style in (MARKER, GHOST))
        label = "Sun (°)" if self.narrow and not self.on_page else "Height of the sun (°)"
        for ax, first_in_row in zip(self.maps, (True, False, self.narrow), strict=True):
            ax.set(xlabel="Wind (m/s)", ylabel=label if first_in_row else "")
            ax.tick_params(labelleft=first_in_row)
        shown = _GAPS if self.narrow else COLOURS | _GAPS
        self.legend([Patch(color=colour, label=name) for name, colour in shown.items()], "lower")

    def update(self, names: tuple[str, str], first: Floats, second: Floats, points: Sequence[Any]) -> None:
        """Draw class numbers over `ALTITUDES` and `WINDS`, and mark the present and kept (wind, altitude)."""
        for ax, title in zip(self.maps, (*names, "Difference"), strict=True):
            self.title(ax, title)
        gap = np.nan_to_num(np.minimum(np.floor(np.abs(first - second)), 2), nan=3).astype(np.intp)
        pictures = class_pixels(first), class_pixels(second), to_rgba_array(list(_GAPS.values()))[gap]
        for image, picture in zip(self._images, pictures, strict=True):
            image.set_data(picture)
        for dots, point in zip((self.markers, self._ghosts), points, strict=True):
            for dot in dots:
                mark(dot, point)
        for letters, numbers in zip(self._letters, (first, second), strict=True):
            letters.show(regions.centres(numbers, _MAP))

    def keep(self, numbers: Sequence[Floats | None]) -> None:
        """Outline the classes that the two schemes gave in another state."""
        for lines, grid in zip(self._outlines, numbers, strict=True):
            lines.set_segments(regions.outlines(grid, _MAP, np.arange(1.25, 7)))


class DayStrip(Chart):
    """Every scheme through one day."""

    ghost = "the thin strips"

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        names = _names()
        ax = self.ax = self.panel(xlim=(0, 24), xlabel="Solar time (h)", ylim=(len(names) - 0.5, -0.5))
        self.title(ax, "One day under an unchanging sky (computed); white has no class")
        ax.set_xticks(range(0, 25, 6 if self.narrow else 3))
        ax.set_yticks(range(len(names)), names)
        self._bands = self.polygons(ax, lw=0, zorder=1)
        self._letters = self.labels(ax, 11, bold=True)
        self.key()

    def update(self, numbers: Floats, kept: Floats | None) -> None:
        """Draw a row of class numbers at `HOURS` for each scheme, with the kept ones in a thin strip under it."""
        layers = [(numbers, -0.44, 0.44)] if kept is None else [(numbers, -0.42, 0.12), (kept, 0.16, 0.34)]
        boxes, fills, labels, hours_a_letter = [], [], [], 2.9 / self.inches(self.ax)[0]
        for rows, top, bottom in layers:
            for y, row in enumerate(rows):
                for start, end, name in regions.runs(row, 24):
                    boxes.append(box(start, y + top, end, y + bottom))
                    fills.append(row[np.searchsorted(HOURS, start)])
                    if rows is numbers and end - start > len(name) * hours_a_letter:
                        labels.append(((start + end) / 2, y + (top + bottom) / 2, name))
        self._bands.set_verts(boxes)
        self._bands.set_facecolor(class_pixels(fills) / 255)  # type: ignore[arg-type]
        self._letters.show(labels)


def confusion(ax: Axes, matrix: Any, names: tuple[str, str], kept: Any = None) -> None:
    """Draw hours by the class of one scheme against that of another, with the `kept` hours in brackets."""
    counts = np.asarray(matrix)
    ax.imshow(
        np.ma.masked_equal(counts, 0),
        cmap="Blues",
        aspect="auto",
        norm="linear",
        vmin=0,
        vmax=2.4 * max(counts.max(), 1),
    )
    ax.set_xticks(range(7), classes.LETTERS)
    ax.set_yticks(range(7), classes.LETTERS)
    ax.set_ylabel(names[0], parse_math=False)
    ax.set_xlabel(names[1], parse_math=False)
    ax.set_title("Hours in each pair of classes")
    size = "medium" if ax.bbox.width > 5 * ax.figure.dpi else "small"
    for (row, column), count in np.ndenumerate(counts):
        before = 0 if kept is None else np.asarray(kept)[row, column]
        paired, weight = kept is not None and bool(count or before), "bold" if row == column else "normal"
        text = f"{count:,}" if count or paired else "·"
        ax.text(
            column, row - 0.17 if paired else row, text, color=INK, weight=weight, size=size, ha="center", va="center"
        )
        if paired:
            ax.text(column, row + 0.24, f"({before})", color=MUTED, size="small", ha="center", va="center")


def placeholder(ax: Axes, text: str) -> None:
    """Say in place of a figure why there is none."""
    ax.set_facecolor("#e6e9ec")
    ax.set(xticks=[], yticks=[])
    ax.text(0.5, 0.5, text, ha="center", va="center", transform=ax.transAxes, size=14, color=MUTED)
