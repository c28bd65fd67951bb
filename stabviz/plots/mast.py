"""A mast with two levels of instruments, and the two bands that it can be read by; and a vane's meander at night."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from stabviz.core import bands, classes, onsite, surface
from stabviz.plots._drawing import regions
from stabviz.plots._drawing.public import public_figure
from stabviz.plots._drawing.ticks import Ticks
from stabviz.plots.bands import Strip
from stabviz.plots.chart import Chart, mark, trace
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, GHOST, INK, KEPT, LINE_COLOURS, MARKER, MUTED, POINTER, class_pixels
from stabviz.studies.tower import SWINGS, WINDS, Tower, vane_classes

_VANE = (0, 8, 0, 45)


@public_figure
def two_level_mast(
    tower: Tower | None = None, *, fig: FigureBase | None = None, title: bool = True, legend: bool = True
) -> FigureBase:
    """Draw a mast's readings beside the dry adiabat, with its Richardson number and lapse rate.

    Parameters
    ----------
    tower
        A `stabviz.studies.Tower`; by default a slightly unstable one at Mathura's heights.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = TwoLevels.on(fig)
    chart.update(tower or Tower())
    return chart.figure


@public_figure
def vane_at_night(
    roughness: float = onsite.ROUGHNESS,
    height: float = onsite.HEIGHT,
    *,
    wind_speed: float | None = None,
    sigma_theta: float | None = None,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw the plain σθ bands beside EPA's night rules.

    Parameters
    ----------
    roughness, height
        z₀ and the vane's height [m].
    wind_speed, sigma_theta
        A reading to mark [m/s, °].
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = Meander.on(fig)
    chart.update(roughness, height, None if wind_speed is None or sigma_theta is None else (wind_speed, sigma_theta))
    return chart.figure


class TwoLevels(Chart):
    """The temperature and the wind at two levels, on either side of the mast."""

    ghost, tall = "the grey lines and the rings", 6.0

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ratios = {"widths": (2.3, 0.6, 1.6, 4), "narrow_widths": (2, 0.5, 1.4), "narrow_heights": (5, 1, 1)}
        self.heat, self.mast, self.wind, first, second = self.panels("abcd;abce", "abc;ddd;eee", **ratios)
        self.heat.set(xlabel="°C", ylabel="Height (m)")
        self.wind.set(xlabel="m/s", yticks=[])
        self.mast.set(xlim=(-1, 1), xticks=[], yticks=[], frame_on=False)
        for ax, title in ((self.heat, "Temperature"), (self.wind, "Wind")):
            self.title(ax, title)
        self._heights = Ticks(self, self.heat, "left", letters=2)
        self._degrees, self._speeds = Ticks(self, self.heat, "bottom"), Ticks(self, self.wind, "bottom")
        self._lattice = self.line(self.mast, color=MUTED, lw=1)
        self._booms = self.segments(self.mast, colors=INK, linewidths=2.5)
        self._instruments = self.polygons(self.mast, facecolors=["white", ACCENT, ACCENT] * 2, edgecolors=INK, zorder=3)
        self._levels = [
            self.segments(ax, colors=MUTED, linewidths=0.8, linestyles=":") for ax in (self.heat, self.wind)
        ]
        self._adiabat = self.line(self.heat, "--", color=LINE_COLOURS["B"], lw=2, label="neutral air (the dry adiabat)")
        self._kept = [self.line(ax, **KEPT) for ax in (self.heat, self.wind)]
        self._lines = [self.line(ax, color=ACCENT, lw=2.5, label="measured") for ax in (self.heat, self.wind)]
        self.thermometers, self.anemometers = (
            [self.line(ax, **MARKER, zorder=8) for _ in range(2)] for ax in (self.heat, self.wind)
        )
        self.legend([self._lines[0], self._adiabat], "lower")
        self.strips = Strip(self, first, "richardson", crowded=True), Strip(self, second, "lapse_rate", crowded=True)
        for strip in self.strips:
            strip.marker.set(**POINTER)
        self._drawn_heights: tuple[float, ...] = ()

    def update(self, tower: Tower, kept: Tower | None = None) -> None:
        """Draw a mast's readings, and those of a kept one."""
        heights, top = tuple(tower.heights), 30 if max(tower.heights) <= 27 else 65
        centre = 2 * round(sum(tower.temperatures) / 4)
        reach = max(1.5, np.ceil(np.abs(np.subtract(tower.temperatures, centre)).max() + 0.3))
        self._heights.span(0, top)
        self._degrees.span(centre - reach, centre + reach, 4)
        self._speeds.span(0, 6 if max(tower.winds) <= 5.5 else 16, 3)
        self.wind.set_ylim(0, top)
        if heights != self._drawn_heights:
            self._drawn_heights = heights
            self._draw_mast(heights, top)
        rulers = (*self._heights.artists, *self._degrees.artists, *self._speeds.artists, *self._levels)
        scales = heights, self.heat.get_xlim(), self.wind.get_xlim()
        self.seldom(scales, self._lattice, self._booms, self._instruments, *rulers)
        self._adiabat.set_data(
            tower.temperatures[0] - surface.DRY_ADIABAT * (np.array([0, top]) - heights[0]), [0, top]
        )
        for side, markers in enumerate((self.thermometers, self.anemometers)):
            values, before = (each and (each.temperatures, each.winds)[side] for each in (tower, kept))
            trace(self._lines[side], values, heights)
            trace(self._kept[side], before, kept and kept.heights)
            for marker, point in zip(markers, zip(values or (), heights, strict=True), strict=True):
                mark(marker, point)
        for strip in self.strips:
            if self.changed(strip.scheme, round(self.inches(strip.ax)[0], 2)):  # the limits themselves never move
                strip.update(bands.limits(strip.scheme))
            strip.point_at(getattr(tower, strip.scheme))
            strip.keep((), getattr(kept, strip.scheme, np.nan))

    def _draw_mast(self, heights: tuple[float, ...], top: float) -> None:
        self.mast.set_ylim(0, top)
        for lines in self._levels:
            lines.set_segments([[(-99, z), (99, z)] for z in heights])
        rungs, size = np.linspace(0, min(max(heights) + 0.06 * top, top), 17), top / 50
        sides = (0.3 - 0.18 * rungs / rungs[-1]) * (-1) ** np.arange(rungs.size)
        self._lattice.set_data([0.3, 0.12, -0.12, -0.3, *sides], [0, rungs[-1], rungs[-1], 0, *rungs])
        self._booms.set_segments([[(-0.7, z), (0.65, z), (0.65, z + size)] for z in heights])
        turn = np.linspace(0, 2 * np.pi, 13)
        shapes = []
        for z in heights:  # a thermometer's screen, and an anemometer's two cups
            shapes.append([(-0.95, z - size), (-0.5, z - size), (-0.5, z + size), (-0.95, z + size)])
            shapes += [
                list(zip(x + 0.15 * np.cos(turn), z + size * (1.2 + 0.5 * np.sin(turn)), strict=True))
                for x in (0.47, 0.83)
            ]
        self._instruments.set_verts(shapes)


class Meander(Chart):
    """The class over wind and σθ, by the plain bands and by EPA's night rules."""

    ghost, tall = "the rings", 5.8

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.maps: list[Axes] = self.panels("ab", "a;b")
        for ax, title in zip(self.maps, ("The plain bands, at any hour", "With EPA's night correction"), strict=True):
            self.title(ax, title)
            ax.set(xlabel="Wind at 10 m (m/s)", ylabel="σθ (°)")
        self._images = [self.image(ax, _VANE) for ax in self.maps]
        self._letters = [self.labels(ax, 13, bold=True) for ax in self.maps]
        self._ghosts = [self.line(ax, **GHOST) for ax in self.maps]
        self.markers = [self.line(ax, **MARKER) for ax in self.maps]

    def update(
        self,
        roughness: float,
        height: float,
        point: tuple[float, float] | None,
        kept: tuple[float, float] | None = None,
    ) -> None:
        """Draw the classes for a site, and mark the present and kept (wind, σθ)."""
        for side, numbers in enumerate(vane_classes(SWINGS[:, np.newaxis], WINDS, roughness, height)):
            self._images[side].set_data(class_pixels(numbers))
            column = numbers[:, WINDS.size // 12]  # in a light wind, where the two differ most
            runs = [(0.65, (a + b) / 2, name) for a, b, name in regions.runs(column, _VANE[3]) if b - a > 1.8]
            self._letters[side].show([*runs, *([(6.5, 25, classes.letter(numbers[-1, -1]))] if side else [])])
            mark(self.markers[side], point)
            mark(self._ghosts[side], kept)
