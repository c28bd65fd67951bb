"""A textbook's Gaussian plume: its map, and its curve along the axis."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from matplotlib.figure import FigureBase

from stabviz.core.arrays import Floats
from stabviz.core.textbook import DEFAULT_CURVES, gaussian_plume
from stabviz.plots._drawing.public import public_figure
from stabviz.plots._drawing.ticks import Ticks
from stabviz.plots.chart import Chart, mark, trace
from stabviz.plots.plume import SMOKE, UPWIND, Smoke
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, INK, KEPT, MARKER, power_of_ten
from stabviz.studies.textbook import SEARCHED, Problem

_FARTHEST_PEAK = 50_000.0
"""The axes stretch no farther [m] for the sake of a peak."""
_LEAST_AMOUNT = 1e-6
_FLAT = 0.02
"""A curve that stays under this part of its axis cannot be told from zero."""
_COLUMNS = (np.arange(300) + 0.5) / 300
_ROWS = (np.arange(121) + 0.5) / 121 * 2 - 1
"""Where the map is sampled, as shares of its reach and of its half-width. The middle row is the axis."""


class Extent(NamedTuple):
    """How far the axes reach: downwind and to either side [m], and in concentration [µg/m³]."""

    distance: float
    half_width: float
    amount: float

    def holds(self, problem: Problem) -> bool:
        """Tell whether a problem's receptor is on the map, and its curve under the top of the scale."""
        on_map = problem.x <= self.distance and abs(problem.y) <= self.half_width
        return on_map and _highest(problem, self.distance) <= self.amount

    def showing(self, *problems: Problem) -> Extent:
        """Give the same axes, with a finer scale of amounts if all these curves would lie flat on zero."""
        highest = max(_highest(each, self.distance) for each in problems)
        if highest > _FLAT * self.amount:
            return self
        return self._replace(amount=float(f"{max(_LEAST_AMOUNT, 1.4 * highest):.2g}"))


def _highest(problem: Problem, reach: float) -> float:
    """Give the most on the axis within reach. Right by a source at the receptor's height, it is off any scale."""
    peak_distance, peak_amount = problem.peak()
    if SEARCHED[0] < peak_distance <= reach:
        return peak_amount
    return float(problem.at(np.linspace(0.1, 1, 50) * reach).max())


def extent_for(*problems: Problem) -> Extent:
    """Choose axes that hold the receptor and the peak of each of these problems, with room to grow."""
    reach = max(max(1.5 * each.x, min(2.5 * each.peak()[0], _FARTHEST_PEAK)) for each in problems)
    half_width = max(max(1.3 * abs(each.y), 2.5 * each.spreads(reach)[0]) for each in problems)
    amount = max(_LEAST_AMOUNT, *(1.4 * _highest(each, reach) for each in problems))
    return Extent(*(float(f"{value:.2g}") for value in (reach, half_width, amount)))


@public_figure
def textbook_plume(
    emission: float = 100.0,
    wind_speed: float = 7.0,
    height: float = 90.0,
    stability: str = "D",
    x: float = 1500.0,
    y: float = 0.0,
    z: float = 0.0,
    *,
    curves: str = DEFAULT_CURVES,
    sigma_y: float | None = None,
    sigma_z: float | None = None,
    lid: float | None = None,
    limits: tuple[float, float, float] | None = None,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw the map of a textbook's Gaussian plume, over its concentration along the axis.

    Parameters
    ----------
    emission, wind_speed, height, stability, x, y, z, curves, lid
        As for `stabviz.gaussian_plume`, and one value each. Both panels are at the receptor's height, z.
    sigma_y, sigma_z
        The spreads at the receptor [m]. Elsewhere they grow as the class's curves do.
    limits
        The distance [m], the half-width [m] and the amount [µg/m³] that the axes reach. By default they fit the plume.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    by_class = gaussian_plume(emission, wind_speed, height, stability, x, y, z, curves=curves, lid=lid)
    if np.ndim(by_class) or np.isnan(by_class) or x <= 0:
        raise ValueError("The figure needs one value of each input, none of them missing, and an x above zero.")
    problem = Problem(emission, wind_speed, height, stability.upper(), x, y, z, curves, sigma_y, sigma_z, lid)
    extent = Extent(*limits) if limits else extent_for(problem)
    chart = TextbookView.on(fig)
    chart.show(problem, None, extent)
    return chart.figure


class TextbookView(Chart):
    """The map and the curve, on one axis of distance, with the receptor on both."""

    ghost = "the grey curve, and orange outlines at each power of ten"
    tall = 4.6

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.map, self.curve, scale = self.panels(
            "ac;b.", "ac;b.", widths=(60, 1), heights=(1, 1), narrow_widths=(30, 1), narrow_heights=(1, 1)
        )
        self.map.set(ylabel="Across, y (m)", xticks=[])
        self._smoke = Smoke(self, self.map, -1, 1, 0)
        self._source = self.line(self.map, "s", ms=8, mfc="#9c4a32", mec=INK, zorder=7)
        self.receptor = self.line(self.map, **MARKER | {"mfc": ACCENT}, zorder=8)

        shades = np.arange(SMOKE.N)[:, np.newaxis]
        scale.pcolormesh([0, 1], np.linspace(-0.25, 3, SMOKE.N + 1), shades, cmap=SMOKE)
        scale.set(xticks=[], ylabel="µg/m³")
        scale.yaxis.tick_right()
        scale.yaxis.set_label_position("right")

        self.curve.set(xlabel="Downwind, x (m)", ylabel="µg/m³")
        self._kept = self.line(self.curve, **KEPT, label="kept")
        self._on_axis = self.line(self.curve, color=INK, lw=2.5, label="on the axis")
        self._off_axis = self.line(self.curve, "--", color=ACCENT, lw=2, label="at the receptor's y")
        self._at_receptor = self.line(self.curve, "o", ms=9, mfc=ACCENT, mec="white", zorder=8)

        self._decades = Ticks(self, scale, "right", letters=5)
        self._offsets = Ticks(self, self.map, "left", letters=6)
        self._distances = Ticks(self, self.curve, "bottom")
        self._amounts = Ticks(self, self.curve, "left", letters=6)

    def show(self, problem: Problem, kept: Problem | None, extent: Extent) -> None:
        """Draw a problem, and one that is kept for comparison."""
        place = f"{problem.z:,g} m up" if problem.z else "On the ground"
        self.title(self.map, f"{place} (computed)")
        self.title(self.curve, "Along the wind")
        if self.changed("kept", kept is not None):
            self.legend([self._on_axis, self._off_axis, *([self._kept] if kept else [])], "lower")
        self.x: Floats = _COLUMNS * extent.distance
        self.y: Floats = _ROWS[:, np.newaxis] * extent.half_width
        lowest = int(np.ceil(np.log10(extent.amount))) - 3
        self._frame(extent, lowest)

        self.field = problem.at(self.x, self.y)
        self._smoke.update(self.field / 10.0**lowest)
        self._smoke.keep(None if kept is None else kept.at(self.x, self.y) / 10.0**lowest)
        mark(self._source, (0, 0))
        mark(self.receptor, (problem.x, problem.y))

        # Crowded near the source, where an unstable plume has its sharp peak.
        x = np.linspace(0.01, 1, 400) ** 2 * extent.distance
        trace(self._on_axis, x, problem.at(x))
        trace(self._off_axis, x, problem.at(x, problem.y) if problem.y else None)
        trace(self._kept, x, None if kept is None else kept.at(x))
        mark(self._at_receptor, (problem.x, problem.answer()))

    def _frame(self, extent: Extent, lowest: int) -> None:
        """Set the axes, and a colour scale of three decades from 10^`lowest`."""
        self._smoke.reframe(extent.distance, -extent.half_width, extent.half_width)
        self._offsets.span(-extent.half_width, extent.half_width, 4)
        self._distances.span(-UPWIND * extent.distance, extent.distance, 4 if self.narrow else 6)
        self._amounts.span(0, extent.amount, 4)
        self._decades.show(-0.25, 3, np.arange(4), lambda step: _decade(lowest + int(step)))


def _decade(power: int) -> str:
    return f"{10.0**power:,g}" if -2 <= power <= 3 else power_of_ten(power)
