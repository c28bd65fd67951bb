"""Plumes seen from the side and from above, on fixed colour scales."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D

from stabviz.core import dispersion
from stabviz.core.arrays import Floats
from stabviz.plots._drawing import regions
from stabviz.plots._drawing.public import public_figure
from stabviz.plots._drawing.ticks import Ticks
from stabviz.plots.chart import Chart, box, mark, trace
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import (
    ACCENT,
    GHOST,
    INK,
    KEPT,
    LINE_COLOURS,
    MARKER,
    plain_ticks,
    power_of_ten,
    rough_height,
    signed,
)
from stabviz.published.smith_1978 import FIG_1_LENGTHS, FIG_1_ROUGHNESS, FIG_1_WIND
from stabviz.studies.plumes import RECEPTOR, Release, X

REACH, TOP, HALF_WIDTH = 3000.0, 400.0, 600.0
"""The frame [m] of a picture that is given none of its own."""
COLUMNS = (np.arange(250) + 0.5) * REACH / 250
ROWS = (np.arange(160) + 0.5) * TOP / 160
OFFSETS = (np.arange(120) + 0.5) * HALF_WIDTH / 60 - HALF_WIDTH
"""The distances, heights and crosswind offsets [m] at which such a picture is sampled."""
K_HEIGHTS = np.linspace(0.1, TOP, 120)

Curve = tuple[Floats, Floats]
Frame = tuple[float, float]
"""The distance and the height [m] that a picture reaches."""
SMOKE = ListedColormap(["white", *colormaps["bone_r"](np.linspace(0.12, 1, 12))])
_BYTES = SMOKE(np.arange(SMOKE.N), bytes=True)
UPWIND = 0.04  # of the reach, to leave room for the chimney


class Limits(NamedTuple):
    """How far a plume's axes reach: downwind and up [m], and at the ground [µg/m³]."""

    distance: float
    height: float
    amount: float


def limits_for(*releases: Release) -> Limits:
    """Choose axes that hold each of these plumes, with a little room to grow."""
    reach, top = np.max([each.frame() for each in releases], axis=0)
    highest = max(float(curve[0.03 * reach < X].max()) for each in releases for curve in each.at_ground())
    return Limits(float(reach), float(top), float(f"{1.4 * highest:.2g}") if highest > 0.01 else 10.0)


@public_figure
def plume_side(
    release: Release,
    *,
    mixing: bool = True,
    limits: Limits | None = None,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw a plume from the side, over its concentration at the ground.

    Parameters
    ----------
    release
        A `stabviz.studies.Release`.
    mixing
        Whether to add the mixing K(z), and to shade the plume by Cy/Q rather than by µg/m³ on its axis.
    limits
        The distance [m], the height [m] and the amount [µg/m³] that the axes reach. By default they fit the plume.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = SideView.on(fig, None, mixing)
    chart.show(release, None, limits and Limits(*limits))
    return chart.figure


@public_figure
def plume_gaussian(
    release: Release,
    *,
    limits: Limits | None = None,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw a plume by the solver and as a Gaussian one, with the Gaussian one from above.

    Parameters
    ----------
    release, limits
        As for `plume_side`.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = GaussianView.on(fig)
    chart.show(release, None, limits and Limits(*limits))
    return chart.figure


def sampled(frame: Frame) -> tuple[Floats, Floats]:
    """Give the distances and heights [m] of a picture's columns and rows."""
    return COLUMNS * frame[0] / REACH, ROWS * frame[1] / TOP


def _overflows(release: Release, limits: Limits) -> bool:
    """Tell whether the plume, or its peak at the ground, lies outside the axes."""
    in_view = 0.03 * limits.distance < X  # nearer than that, a source at the ground is off any scale
    distance, amount = dispersion.ground_maximum(X[in_view], release.at_ground()[0][in_view])
    too_far = distance > limits.distance and amount > 0.05 * limits.amount
    return release.height > limits.height or amount > limits.amount or too_far


class Smoke:
    """A field of concentration on `ax`, coloured over the three decades from 10^`lowest`."""

    def __init__(self, chart: Chart, ax: Axes, bottom: float, top: float, lowest: int) -> None:
        self.ax, self._lowest, self._extent = ax, lowest, (0.0, REACH, bottom, top)
        self._image = chart.image(ax, self._extent)
        self._kept = chart.segments(ax, colors=LINE_COLOURS["B"], linewidths=1.5, linestyles="--")
        self._lid = chart.line(ax, "--", color=ACCENT, lw=1.5)
        self._label = chart.labels(ax, 10.5, align="right", color=ACCENT, offset=(-2, 8))
        self._chimney = chart.polygons(ax, facecolors="#9c4a32", edgecolors=INK, lw=0.6, zorder=3)

    def colour_bar(self, ax: Axes, label: str) -> None:
        """Draw the scale on `ax`."""
        decades = range(self._lowest, self._lowest + 4)
        bar = ax.figure.colorbar(ScalarMappable(Normalize(decades[0] - 0.25, decades[-1]), SMOKE), ax, label=label)
        bar.set_ticks(decades, labels=[power_of_ten(decade) if decade < 0 else f"{10**decade:,}" for decade in decades])

    def reframe(self, reach: float, bottom: float, top: float, chimney: float = 0.0) -> None:
        """Set the picture's extent and the chimney's height [m]."""
        self._extent = (0.0, reach, bottom, top)
        self._image.set_extent(self._extent)
        self.ax.set(xlim=(-UPWIND * reach, reach), ylim=(bottom, top))
        self._chimney.set_verts([box(-0.007 * reach, 0, 0.007 * reach, chimney)] if chimney else [])

    def keep(self, field: Floats | None) -> None:
        """Outline another field at each power of ten on the scale."""
        logarithm = None if field is None else np.log10(np.maximum(field, 1e-30))
        self._kept.set_segments(regions.outlines(logarithm, self._extent, range(self._lowest, self._lowest + 4)))

    def update(self, field: Floats, lid: float = np.inf) -> None:
        """Show a field with a row for each height and a column for each distance."""
        level = 4 * (np.log10(np.maximum(field, 1e-30)) - self._lowest) + 1
        self._image.set_data(_BYTES[np.clip(level, 0, SMOKE.N - 1).astype(np.intp)])
        _, reach, _, top = self._extent
        self._lid.set_data([-reach, reach], [lid, lid])
        if not np.isfinite(lid):
            self._label.show([])
            return
        name = f"lid near {rough_height(lid)}"
        self._label.show([(reach, min(lid, 0.82 * top), name if lid < top else f"↑ {name}")])


class SideView(Chart):
    """The solver's plume and the concentration at the ground, and with `mixing` the K(z) that drives it."""

    ghost, tall = "the grey curves, and orange outlines at each power of ten", 5.2

    def __init__(self, cases: dict[str, str] | None = None, mixing: bool = True, *, sheet: Sheet | None = None) -> None:
        """`cases` gives the class, and so the colour, of each named K(z) for comparison; by default Smith's three."""
        super().__init__(sheet=sheet)
        self.with_mixing = mixing
        if mixing:
            wide = {"widths": (6.4, 0.12, 1.3), "heights": (2.1, 1)}
            ratios = wide | {"narrow_widths": (30, 1), "narrow_heights": (2.2, 1.2, 1.2)}
            self.ax, self.ground, scale, self.mixing = self.panels("acd;b.d", "ac;b.;d.", **ratios)
        else:
            ratios = {"widths": (60, 1), "heights": (3, 2), "narrow_widths": (30, 1), "narrow_heights": (3, 2)}
            self.ax, self.ground, scale = self.panels("ac;b.", "ac;b.", **ratios)
        self.ax.set(ylabel="Height (m)", xticks=[])
        self.title(self.ax, "The plume (computed)")
        self._smoke = Smoke(self, self.ax, 0, TOP, -4 if mixing else 0)
        self._smoke.colour_bar(scale, "Cy/Q (s/m²)" if mixing else "Smoke (µg/m³)")
        self.marker = self.line(self.ax, **MARKER, zorder=8)
        self.ground.set(xlabel="Distance downwind (m)", ylabel="µg/m³")
        self.title(self.ground, "At the ground")
        self._kept = self.line(self.ground, **KEPT)
        self._ground = self.line(self.ground, color=INK, lw=2.5, label="solver")
        self._gaussian = self.line(self.ground, "--", color=ACCENT, lw=2, label="Gaussian")
        self._beyond = self.labels(self.ground, 10.5, align="right", transform=self.ground.transAxes, offset=(0, -7))
        self._heights = [Ticks(self, self.ax, "left")]
        self._distances, self._amounts = Ticks(self, self.ground, "bottom"), Ticks(self, self.ground, "left", letters=5)
        self._cases: list[Line2D] = []
        self._cases_reach = 0.0
        self._framed: tuple[Frame, float] | None = None
        if mixing:
            self._add_mixing(cases)
        self.legend([self._ground, self._gaussian, *self._cases], "lower")
        self._reframe((REACH, TOP))

    def _add_mixing(self, cases: dict[str, str] | None) -> None:
        self._heights.append(Ticks(self, self.mixing, "left"))
        self.mixing.set(xscale="log", xlim=(0.01, 1000), xlabel="K (m²/s)")
        self.title(self.mixing, "Mixing")
        plain_ticks(self.mixing.xaxis, (0.01, 1, 100))
        cases = cases or {
            signed(f"K at L = {length:g} m").replace("∞ m", "∞"): name
            for length, name in zip(FIG_1_LENGTHS, "ADF", strict=True)
        }
        self._cases = [self.line(self.mixing, color=LINE_COLOURS[c], lw=1.2, label=name) for name, c in cases.items()]
        self._kept_k = self.line(self.mixing, **KEPT)
        self._k = self.line(self.mixing, color=INK, lw=2.5, label="now")

    def show(self, release: Release, kept: Release | None = None, limits: Limits | None = None) -> None:
        """Draw a release and a kept one, within some limits or in a frame that holds both."""
        limits = limits or limits_for(*filter(None, (release, kept)))
        self._reframe(limits[:2], release.stack.height)
        if self.with_mixing and self._cases_reach != limits.height:
            self._cases_reach = limits.height
            airs = [dispersion.air_from_length(FIG_1_WIND, length, FIG_1_ROUGHNESS) for length in FIG_1_LENGTHS]
            self.set_cases([air.diffusivity(self._k_heights) for air in airs])
        rulers = (artist for ticks in (*self._heights, self._distances, self._amounts) for artist in ticks.artists)
        self.seldom(limits, *self._cases, *rulers)
        self.keep(kept and (self._field(kept), kept.air.diffusivity(self._k_heights), (X, kept.at_ground()[0])))
        solver, gaussian = release.at_ground()
        self.field, air = self._field(release), release.air
        self.update(
            self.field, air.mixing_height, air.diffusivity(self._k_heights), (X, solver), gaussian, limits.amount
        )
        mark(self.marker, (0, release.stack.height))
        self._beyond.show(
            [(1, 1, "Off the scale: press “Refit axes”")] if self.on_page and _overflows(release, limits) else []
        )

    def _field(self, release: Release) -> Floats:
        x, z = sampled(self.frame_of_plume)
        summed_across = release.side_view(x, z)
        return summed_across if self.with_mixing else release.on_axis(summed_across, x)

    def set_cases(self, profiles: list[Floats]) -> None:
        """Draw the K profiles for comparison, at `K_HEIGHTS` or their like in the present frame."""
        for line, profile in zip(self._cases, profiles, strict=True):
            line.set_data(np.maximum(profile, 1e-3), self._k_heights)

    def update(
        self, field: Floats, lid: float, k: Floats, ground: Curve, gaussian: Floats, amount: float | None = None
    ) -> None:
        """Draw the field, K, and the ground curves on a scale up to an `amount`, or one that fits them."""
        self._smoke.update(field, lid)
        trace(self._ground, *ground)
        trace(self._gaussian, ground[0], gaussian)
        if self.with_mixing:
            trace(self._k, np.maximum(k, 1e-3), self._k_heights)
        top = amount or 1.1 * max(np.nanmax(ground[1]), np.nanmax(gaussian), 1e-3)
        self._amounts.span(0, top, 2 if self.narrow and not self.on_page else 4)

    def keep(self, kept: tuple[Floats, Floats, Curve] | None) -> None:
        """Show another (field, K, ground curve)."""
        self._smoke.keep(kept and kept[0])
        trace(self._kept, kept and kept[2][0], kept and kept[2][1])
        if self.with_mixing:
            trace(self._kept_k, kept and np.maximum(kept[1], 1e-3), self._k_heights)

    def _reframe(self, frame: Frame, chimney: float = 0.0) -> None:
        if (frame, chimney) == self._framed:
            return
        self._framed = frame, chimney
        self.frame_of_plume, self._k_heights = frame, K_HEIGHTS * frame[1] / TOP
        self._smoke.reframe(frame[0], 0, frame[1], chimney)
        self._distances.span(-UPWIND * frame[0], frame[0], 3 if self.narrow else 6)
        for ticks, steps in zip(self._heights, (4, 2 if self.narrow else 4), strict=False):
            ticks.span(0, frame[1], steps)


class GaussianView(Chart):
    """The solver's plume and the Gaussian one from the side, and the Gaussian one from above, on one distance axis."""

    ghost, tall = "the ring, and orange outlines at each power of ten", 5.8

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        mosaic = "ad;bd;ce"
        *self.pictures, side_scale, plan_scale = self.panels(mosaic, mosaic, widths=(60, 1), narrow_widths=(30, 1))
        titles = "Solver, from the side", "Gaussian, from the side", "Gaussian, from above"
        for ax, title, label in zip(self.pictures, titles, ("Height (m)", "Height (m)", "Across (m)"), strict=True):
            self.title(ax, title)
            ax.set(ylabel=label, xticks=[])
        plan = self.pictures[2]
        plan.set_xlabel("Distance downwind (m)")
        self._smokes = [Smoke(self, ax, 0, TOP, -4) for ax in self.pictures[:2]] + [
            Smoke(self, plan, -HALF_WIDTH, HALF_WIDTH, 0)
        ]
        self._smokes[0].colour_bar(side_scale, "Smoke, Cy/Q (s/m²)")
        self._smokes[2].colour_bar(plan_scale, "µg/m³")
        self._heights, self._distances = [Ticks(self, ax, "left") for ax in self.pictures], Ticks(self, plan, "bottom")
        self.markers = [self.line(ax, **MARKER, zorder=8) for ax in self.pictures[:2]]
        self._peak = self.line(plan, "X", ms=11, mfc="#f7a35c", mec=INK)
        self._peak_label = self.labels(plan, 10.5)
        self._kept_peak = self.line(plan, **GHOST | {"mec": LINE_COLOURS["B"], "clip_on": True})
        self._reframe((REACH, TOP))

    def show(self, release: Release, kept: Release | None = None, limits: Limits | None = None) -> None:
        """Draw a release and a kept one, within some limits or in a frame that holds both."""
        limits = limits or limits_for(*filter(None, (release, kept)))
        self._reframe(limits[:2], release.stack.height)
        self.keep(kept and self._drawn(kept))
        drawn = self._drawn(release)
        self.fields = drawn[:3]
        self.update(*drawn)
        for marker in self.markers:
            mark(marker, (0, release.stack.height))

    def update(self, solver: Floats, gaussian: Floats, plan: Floats, lid: float, peak: float) -> None:
        """Draw the three fields, and mark the distance of the ground-level maximum."""
        for smoke, field, its_lid in zip(self._smokes, (solver, gaussian, plan), (lid, lid, np.inf), strict=True):
            smoke.update(field, its_lid)
        reach = self.frame_of_plume[0]
        mark(self._peak, (peak, 0))
        if np.isnan(peak):
            self._peak_label.show([(reach / 2, 0, "none at the ground")])
        else:
            self._peak_label.show([(peak, 0.72 * HALF_WIDTH, "most")] if peak < reach else [])

    def keep(self, kept: tuple[Floats, Floats, Floats, float, float] | None) -> None:
        """Outline the fields of another set of `update`'s arguments."""
        for smoke, field in zip(self._smokes, kept[:3] if kept else [None] * 3, strict=True):
            smoke.keep(field)
        mark(self._kept_peak, kept and (kept[4], 0))

    def _drawn(self, release: Release) -> tuple[Floats, Floats, Floats, float, float]:
        x, z = sampled(self.frame_of_plume)
        plan = release.on_axis(release.gaussian(x, RECEPTOR), x, OFFSETS[::2, np.newaxis], model="gaussian")
        peak = np.nan if release.above_lid else dispersion.ground_maximum(X, release.at_ground()[1])[0]
        return (
            release.side_view(x, z[1::2]),
            release.side_view(x[::2], z[1::3], "gaussian"),
            plan,
            release.air.mixing_height,
            peak,
        )

    def _reframe(self, frame: Frame, chimney: float = 0.0) -> None:
        self.frame_of_plume = reach, top = frame
        spans = (0, top), (0, top), (-HALF_WIDTH, HALF_WIDTH)
        for smoke, ticks, span, height in zip(self._smokes, self._heights, spans, (chimney, chimney, 0), strict=True):
            smoke.reframe(reach, *span, height)
            ticks.span(*span, 3)
        self._distances.span(-UPWIND * reach, reach, 3 if self.narrow else 6)
