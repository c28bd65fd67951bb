"""Plume spread against distance: the published curves, the tests of Smith's two claims, and the field results."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D

from stabviz.core import plume, sigmas
from stabviz.core.arrays import Floats
from stabviz.core.dispersion import Air
from stabviz.plots._drawing.public import public_figure
from stabviz.plots.chart import Chart, trace
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, INK, KEPT, LINE_COLOURS, MUTED, plain_ticks
from stabviz.published import tracers
from stabviz.studies import plumes
from stabviz.studies.plumes import DISTANCES

__all__ = ["DISTANCES", "Claim", "Field", "Shift", "Sigmas"]


@public_figure
def sigma_curves(
    curves: str = "smith",
    air: Air | None = None,
    *,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw the published σz and σy for classes A to F.

    Parameters
    ----------
    curves
        A key of `stabviz.core.sigmas.CURVES`.
    air
        An atmosphere from `stabviz.core.dispersion.air_from_weather`, in which to add the solver's σz.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = Sigmas.on(fig)
    chart.update(curves, air.p if air else np.nan, air.roughness if air else 0.1, air and plumes.spread(air), None)
    if air is None:
        chart.legend([], "lower")
    return chart.figure


@public_figure
def mu_experiment(
    air: Air, *, scale_lid: bool = False, fig: FigureBase | None = None, title: bool = True, legend: bool = True
) -> FigureBase:
    """Draw σz for pairs of u* and H with equal μ, and with different μ.

    Parameters
    ----------
    air, scale_lid
        As for `stabviz.studies.mu_experiment`.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = Claim.on(fig)
    chart.update(plumes.mu_spreads(air, scale_lid), scale_lid)
    return chart.figure


@public_figure
def roughness_shift(
    air: Air, other_roughness: float = 0.01, *, ax: Axes | None = None, title: bool = True, legend: bool = True
) -> Axes:
    """Draw Smith's shift of a plume to other ground, beside a direct solution.

    Parameters
    ----------
    air
        The atmosphere, from `stabviz.core.dispersion.air_from_weather`.
    other_roughness
        The other ground's z₀ [m].
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    chart = Shift.on(ax)
    chart.update(plumes.SHIFT_DISTANCES, *plumes.shifted_heights(air, other_roughness))
    return chart.ax


@public_figure
def field_results(
    air: Air | None = None, *, fig: FigureBase | None = None, title: bool = True, legend: bool = True
) -> FigureBase:
    """Draw the tracer experiments, and the solver's recorded scores on them.

    Parameters
    ----------
    air
        An atmosphere from `stabviz.core.dispersion.air_from_weather`, in which to add the solver's curve.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = Field.on(fig)
    chart.update(air and plumes.tracer_curve(air), None)
    if air is None:
        chart.legend(chart.handles, "lower")
    return chart.figure


def _log_axes(ax: Axes, x: Sequence[float], y: Sequence[float], label: str) -> None:
    """Set logarithmic scales that run from the first of their ticks to the last."""
    ax.set(xscale="log", yscale="log", xlabel="Distance (m)", ylabel=label)
    plain_ticks(ax.xaxis, x)
    plain_ticks(ax.yaxis, y)
    ax.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))
    ax.grid(color="#e6e9ec")


def _spread_panels(chart: Chart, titles: Sequence[str], labels: Sequence[str]) -> list[Axes]:
    panels = chart.panels("ab", "a;b")
    for ax, title, label in zip(panels, titles, labels, strict=True):
        chart.title(ax, title)
        _log_axes(ax, (100, 1000, 10000), (1, 10, 100, 1000), label)
        ax.set_ylim(1, 3000)
    return panels


class Sigmas(Chart):
    """Smith's Fig 2: σz and σy for A to F, with the present P and the solver over them."""

    tall = 6.2

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.sides = _spread_panels(self, ("Spread up and down", "Spread sideways"), ("σz (m)", "σy (m)"))
        for ax in self.sides:
            ax.set_xlim(100, 16000)
        self._families = [
            {name: self.line(ax, color=LINE_COLOURS[name], lw=1.6) for name in sigmas.CLASS_P} for ax in self.sides
        ]
        self._letters = [self.labels(ax, 10.5, bold=True, align="left") for ax in self.sides]
        self._now = [self.line(ax, "--", color=INK, lw=2, label="at this P") for ax in self.sides]
        self._kept = self.line(self.sides[0], **KEPT)
        self._solver = self.line(self.sides[0], color=INK, lw=3, label="solver")
        self.legend(
            [Line2D([], [], color=LINE_COLOURS["B"], lw=1.6, label="published"), self._now[0], self._solver], "lower"
        )

    def update(self, curves: str, p: float, roughness: float, solver: Floats | None, kept: Floats | None) -> None:
        """Draw one family of `sigmas.CURVES`, and the solver's σz at `DISTANCES`."""
        stability = np.array([*sigmas.CLASS_P.values(), p])[:, np.newaxis]
        spreads = sigmas.sigma_z(curves, stability, DISTANCES, roughness), sigmas.sigma_y(curves, stability, DISTANCES)
        for side, (*by_class, now) in enumerate(spreads):
            ends: dict[tuple[float, float], str] = {}
            for (name, line), values in zip(self._families[side].items(), by_class, strict=True):
                line.set_data(DISTANCES, values)
                last = np.flatnonzero(values < 2400)[-1]
                end = DISTANCES[last] * 1.08, round(values[last], 6)
                ends[end] = ends.get(end, "") + name  # Briggs's urban classes share curves
            stagger = [1.25 if side and i % 2 else 1 for i in range(len(ends))]  # the lateral curves end close together
            self._letters[side].show(
                (x * shift, y, names) for ((x, y), names), shift in zip(ends.items(), stagger, strict=True)
            )
            self._now[side].set_data(DISTANCES, now)
        trace(self._solver, DISTANCES, solver)
        trace(self._kept, DISTANCES, kept)


class Claim(Chart):
    """σz for pairs of (u*, H) with equal μ, beside pairs with different μ."""

    tall = 6.0

    def __init__(self, labels: Sequence[Sequence[str]] = (), *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        groups = plumes.EQUAL_MU, plumes.DIFFERENT_MU
        self.names = labels or [[f"u* × {velocity:g}, H × {flux:g}" for velocity, flux in pairs] for pairs in groups]
        self.sides = _spread_panels(self, ("Equal μ (computed)", "Different μ (computed)"), ("σz (m)", "σz (m)"))
        self._lines, self._kept = [], []
        for ax, names in zip(self.sides, self.names, strict=True):
            for name, colour, style in zip(names, (ACCENT, INK, LINE_COLOURS["B"]), ("--", "-", "-."), strict=True):
                self._kept.append(self.line(ax, **KEPT, zorder=1))
                self._lines.append(self.line(ax, style, color=colour, lw=2.2, label=name))
            tight: dict[str, Any] = (
                {"handlelength": 1.4, "handletextpad": 0.3, "borderaxespad": 0} if self.narrow else {}
            )
            ax.legend(loc="upper left", frameon=False, fontsize=10 * self.scale, labelspacing=0.2, **tight)

    def update(self, spreads: Sequence[Floats], scaled: bool = False) -> None:
        """Draw σz at `DISTANCES` for each label in turn. Both are `scaled` if they are divided by the factor on u*."""
        if self.changed("scaled", scaled):
            unit = "m, ÷ the factor on u*" if scaled else "m"
            self.sides[0].set(xlabel=f"Distance ({unit})", ylabel=f"σz ({unit})")
        for line, spread in zip(self._lines, spreads, strict=True):
            line.set_data(DISTANCES, spread)

    def keep(self, spreads: Sequence[Floats] | None) -> None:
        """Show another state's curves."""
        for i, line in enumerate(self._kept):
            trace(line, DISTANCES, spreads[i] if spreads else None)


class Shift(Chart):
    """Smith's roughness shift beside a direct solution."""

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ax = self.ax = self.panel()
        self.title(ax, "One plume over two kinds of ground (computed)")
        _log_axes(ax, (10, 100, 1000), (1, 10, 100, 1000), "Mean height of the smoke (m)")
        ax.set(xlim=(10, 5000), ylim=(0.3, 1000))
        near, far = plume.SHIFT_DISTANCES
        ax.fill_between([10, 5000], plume.SHIFT_HEIGHT, 1000, color="#eceff2")
        ax.fill_between([near, far], 0.3, plume.SHIFT_HEIGHT, color="#f6f7f9")
        ax.fill_between([far, 5000], 0.3, plume.SHIFT_HEIGHT, color="#eceff2")
        ax.plot([10, near, near], [plume.SHIFT_HEIGHT, plume.SHIFT_HEIGHT, 0.3], ":", color=MUTED)
        ax.text(11, 600, "Grey: beyond Smith's own limits", color=MUTED, size=10.5 * self.scale)
        styles = (
            ("this ground", MUTED, "-"),
            ("the other, solved", INK, "-"),
            ("the other, by Smith", LINE_COLOURS["B"], "--"),
        )
        self._lines = [self.line(ax, style, color=colour, lw=2.5, label=name) for name, colour, style in styles]
        self._kept = [self.line(ax, **KEPT, zorder=1) for _ in range(2)]
        self.legend(self._lines, "lower")

    def keep(self, distance: Floats, solutions: Sequence[Floats] | None) -> None:
        """Show another state's two solutions."""
        for i, line in enumerate(self._kept):
            trace(line, distance, solutions[i] if solutions else None)

    def update(self, distance: Floats, first: Floats, direct: Floats, shifted: Floats) -> None:
        """Draw the two solutions, and the first one moved to the `shifted` distances."""
        moved = np.where(shifted > 0, shifted, np.nan)
        for line, data in zip(self._lines, ((distance, first), (distance, direct), (moved, first)), strict=True):
            line.set_data(*data)


class Field(Chart):
    """What two experiments near the ground measured, and how far the solver was from them and from Kincaid's stack."""

    tall = 6.4

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.measured, self.scores = self.panels("ab", "a;b")
        self.title(self.measured, "Measured: median and 10–90%")
        _log_axes(self.measured, (30, 100, 300, 1000, 4000), (0.0001, 0.01, 1), "Cy/Q (s/m²)")
        self.measured.set_ylim(5e-5, 3)
        self.title(self.scores, "Solver ÷ measured (recorded)")
        _log_axes(self.scores, (30, 300, 3000, 30000), (0.1, 0.25, 0.5, 1, 2, 4), "Median ratio")
        self.scores.set(xlim=(30, 70000), ylim=(0.08, 4))
        if self.narrow and not self.on_page:  # they may stand side by side, with room for few ticks
            plain_ticks(self.measured.xaxis, (100, 1000))
            plain_ticks(self.scores.xaxis, (100, 10000))
        self.scores.axhspan(0.5, 2, color="#e4f0e4", zorder=0)
        self.scores.text(33, 0.54, "within a factor of two", color=MUTED, size=10.5 * self.scale)
        handles = []
        series = dict.fromkeys(arc.series for arc in tracers.ARCS)
        for i, (name, letter, marker) in enumerate(zip(series, "BFACG", "oosss", strict=True)):
            x, _, low, median, high, ratio, _ = np.array([arc[1:] for arc in tracers.ARCS if arc.series == name]).T
            x, colour = x * 1.04 ** (i - 2), LINE_COLOURS[letter]
            self.measured.errorbar(x, median, (median - low, high - median), fmt=marker, color=colour, ms=5, lw=1.2)
            handles += self.scores.plot(
                x, ratio, marker=marker, color=colour, label=name.replace("Prairie Grass", "Prairie")
            )
        x, ratio = np.array([(arc.distance, arc.ratio) for arc in tracers.KINCAID_ARCS]).T
        handles += self.scores.plot(x, ratio, marker="^", color=ACCENT, label="Kincaid, a tall stack")
        self._kept = self.line(self.measured, **KEPT)
        self._solver = self.line(self.measured, color=INK, lw=2.5, label="solver, your weather")
        self.handles = handles
        self.legend([*handles, self._solver], "lower")

    def update(self, solver: Floats | None, kept: Floats | None) -> None:
        """Draw the solver's Cy/Q at `studies.plumes.X`, now and in the kept state."""
        trace(self._solver, plumes.X, solver)
        trace(self._kept, plumes.X, kept)
