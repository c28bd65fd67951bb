"""Smith's Fig 4 computed live, and the curve of his equation 6."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D

from stabviz.core import classes, smith
from stabviz.core.arrays import Floats
from stabviz.plots._drawing.public import public_figure
from stabviz.plots.chart import Chart, mark
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, COLOURS, GHOST, INK, KEPT, MARKER, MUTED
from stabviz.published.smith_1978 import TABLE_1, TABLE_2
from stabviz.studies.smith import check_site

MAX_WIND, MAX_FLUX = 10.0, 360.0
_FLUX = MAX_FLUX * np.linspace(0, 1, 50) ** 2
_LIMITS = smith.P_LIMITS[:3]
_LEVELS = (*_LIMITS, 1.5, 2.5, 3.3, 3.5)
_MUS = np.array([*smith.mu_from_p(_LEVELS), -smith.TURNING_MU, -smith.DASHED_MU])
_TABLE_FLUX, _TABLE_WIND, _, _, _TABLE_P, _TABLE_CURVES = np.array(TABLE_1).T
_EDGES = (0, *_LIMITS, smith.NEUTRAL_P)

Site = tuple[float, float]
"""Roughness [m] and latitude [°]."""


@public_figure
def smith_diagram(
    roughness: float = smith.ROUGHNESS,
    latitude: float = smith.LATITUDE,
    *,
    wind_speed: float | None = None,
    insolation: float | None = None,
    own_case: bool = False,
    curves_1972: bool = False,
    table_1: bool = False,
    ax: Axes | None = None,
    title: bool = True,
    legend: bool = True,
) -> Axes:
    """Draw Smith's (1978) Fig 4: contours of P over the 10 m wind (x, m/s) and the heat flux (y, W/m²).

    Parameters
    ----------
    roughness, latitude
        z₀ [m] and degrees north.
    wind_speed, insolation
        Weather to mark [m/s, W/m²].
    own_case, curves_1972, table_1
        Add the limits for his own site, his 1972 curves (Fig 3), or the 30 points of his Table 1.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.

    Examples
    --------
    >>> import stabviz as sv
    >>> ax = sv.plots.smith_diagram(roughness=0.3, wind_speed=3, insolation=600, title=False)
    """
    check_site(roughness, latitude)
    chart, point = Diagram.on(ax), None
    if wind_speed is not None and insolation is not None:
        point = wind_speed, smith.heat_flux_from_insolation(insolation)
    chart.update((roughness, latitude), point, own_case=own_case, curves_1972=curves_1972, table_1=table_1)
    return chart.ax


@public_figure
def smith_curve(
    roughness: float = smith.ROUGHNESS,
    latitude: float = smith.LATITUDE,
    *,
    mu: float = np.nan,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw Smith's equation 6 with its turning point, beside his Table 1 recomputed for a site.

    Parameters
    ----------
    roughness, latitude
        z₀ [m] and degrees north.
    mu
        A value of μ to mark, negative in unstable air.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart, p = Relation.on(fig), smith.stability(_TABLE_WIND, _TABLE_FLUX, roughness, latitude).p
    chart.update(mu, np.nan, p, float(np.sqrt(np.mean((p - _TABLE_CURVES) ** 2))))
    return chart.figure


@lru_cache(maxsize=4)
def _contours(site: Site) -> list[Floats]:
    # P is constant where μ is, so each contour is the chain run backwards.
    return [np.column_stack([wind, _FLUX]) for wind in smith.wind_at_mu(_MUS[:, np.newaxis], _FLUX, *site)]


def _exit(line: Floats, top: float) -> tuple[float, float]:
    """Find where a contour reaches a heat flux, or else the right-hand edge."""
    wind = min(float(np.interp(top, line[:, 1], line[:, 0])), MAX_WIND - 0.45)
    return wind, float(np.interp(wind, line[:, 0], line[:, 1]))


def shade_classes(ax: Axes) -> None:
    """Colour the bands of P behind a plot whose y axis is P."""
    for name, low, high in zip(classes.LETTERS, _EDGES, _EDGES[1:], strict=False):
        ax.axhspan(low, high, color=COLOURS[name], alpha=0.55, lw=0)
        ax.text(0.015, (low + high) / 2, name, transform=ax.get_yaxis_transform(), weight="bold", va="center")


class Regions:
    """Classes A to D over wind and heat flux, on `ax`. A `small` copy has only their limits and letters."""

    def __init__(self, chart: Chart, ax: Axes, *, small: bool = False) -> None:
        self._levels = _LIMITS if small or chart.narrow else _LEVELS
        self._small, self._least_corner = small, 9 / chart.width
        ax.set(xlim=(0, MAX_WIND), ylim=(0, MAX_FLUX), xlabel="Wind at 10 m (m/s)", ylabel="Heat flux H (W/m²)")
        if small:
            ax.set_xlabel("Wind (m/s)")
        ax.set_xticks(range(0, 11, 2 if small or chart.narrow else 1))
        self._fills = chart.polygons(ax, lw=0, zorder=1)
        self._beyond = chart.polygons(ax, facecolors=(1, 1, 1, 0.4), lw=0, zorder=1.1)
        self._lines = chart.segments(ax, colors=INK, linewidths=[1 if small else 1.6] * 3 + [0.5] * 4, zorder=1.2)
        self._kept = chart.segments(ax, **KEPT, zorder=1.3)
        self._letters = chart.labels(ax, 14 if small else 18 if chart.narrow else 26, bold=True)
        self._labels = chart.labels(ax, 11)

    def update(self, site: Site, kept: Site | None = None) -> None:
        """Draw them for a site, with the limits for another in grey."""
        lines = _contours(site)
        self._kept.set_paths(_contours(kept)[:3] if kept else [])
        if np.isnan(lines[0]).any():
            for artist in (self._fills, self._beyond, self._lines):
                artist.set_paths([])
            self._letters.show([])
            self._labels.show([(MAX_WIND / 2, MAX_FLUX / 2, "No P near the equator")])
            return
        left, right = (np.array([[x, 0], [x, MAX_FLUX]]) for x in (0, 100))
        edges = [left, *lines[:3], right]
        self._fills.set_verts([np.vstack([edges[i], edges[i + 1][::-1]]) for i in range(4)])
        self._fills.set_facecolor([COLOURS[name] for name in "ABCD"])
        self._beyond.set_verts([np.vstack([left, lines[-2][::-1]])])
        self._lines.set_paths(lines[: len(self._levels)])
        self._label(lines)

    def _label(self, lines: list[Floats]) -> None:
        ends = [_exit(line, 290) for line in (lines[-2], *lines[:3])]
        centres = [0.62 * np.array(ends[i + 1]) + 0.38 * np.array(ends[i]) for i in range(3)]
        centres[0] = (np.array(ends[0]) + ends[1]) / 2
        centres.append(np.array([(ends[3][0] + MAX_WIND) / 2 - 0.2, ends[3][1] * 0.42]))
        self._letters.show((x, y, name) for (x, y), name in zip(centres, "ABCD", strict=True))
        labels = [(*_exit(line, 343), f"{p:g}") for line, p in zip(lines, self._levels, strict=False)]
        labels = [(x - 0.28, y + 4, text) for x, y, text in labels]
        labels = [label for label in labels if (np.abs(np.subtract(centres, label[:2])) > (0.4, 20)).any(axis=1).all()]
        if (corner := _exit(lines[-2], 300)[0]) > self._least_corner:
            labels += [(corner / 2, 325, "beyond"), (corner / 2, 305, "the fit")]
        self._labels.show([] if self._small else labels)


class Diagram(Chart):
    """Contours of P over wind and heat flux."""

    ghost = "the ring and the grey lines"

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ax = self.ax = self.panel()
        self._regions = Regions(self, ax)
        self.title(ax, "Fig 4: P (computed)" if self.narrow else "Smith's Fig 4: stability P (computed)")
        sun = ax.secondary_yaxis("right", functions=(smith.insolation_from_heat_flux, smith.heat_flux_from_insolation))
        sun.set_ylabel("Sunshine Rn (W/m²)")
        self._own = self.segments(ax, colors=MUTED, linewidths=1.8, linestyles=":", zorder=1.4)
        self._old = self.segments(ax, colors=ACCENT, linewidths=2, zorder=1.5)
        self._dashed = self.line(ax, "--", color=ACCENT, lw=1.6, zorder=1.5)
        colours = [COLOURS[name] for name in classes.letter(smith.class_number(_TABLE_CURVES))]
        self._points = self.live(
            ax.scatter(_TABLE_WIND, _TABLE_FLUX, 55, colours, marker="s", edgecolors=INK, zorder=5)
        )
        self._ghost = self.line(ax, **GHOST, zorder=7)
        self.marker = self.line(ax, **MARKER, zorder=8)

    def update(
        self,
        site: Site,
        point: tuple[float, float] | None,
        kept: tuple[Site, tuple[float, float]] | None = None,
        *,
        own_case: bool = False,
        curves_1972: bool = False,
        table_1: bool = False,
    ) -> None:
        """Draw the contours for a site, and mark a (wind, heat flux) point."""
        self._regions.update(site, kept[0] if kept else None)
        self._own.set_paths(_contours((smith.ROUGHNESS, smith.LATITUDE))[:3] if own_case else [])
        self._old.set_paths(_curves_1972() if curves_1972 else [])
        self._dashed.set_data(_contours(site)[-1].T if curves_1972 else ([], []))
        self._points.set_visible(table_1)
        mark(self.marker, point and (point[0], max(point[1], 0)))
        mark(self._ghost, kept and (kept[1][0], max(kept[1][1], 0)))
        if self.changed("legend", (own_case, curves_1972, table_1)):
            entries = (
                (own_case, Line2D([], [], color=MUTED, lw=1.8, ls=":", label="Smith's own site")),
                (curves_1972, Line2D([], [], color=ACCENT, lw=2, label="Fig 3: P = 1, 2, 3")),
                (curves_1972, Line2D([], [], color=ACCENT, ls="--", label=f"|μ| = {smith.DASHED_MU:g}")),
                (table_1, Line2D([], [], marker="s", mfc="white", mec=INK, ls="", label="Table 1 (published)")),
            )
            self.legend([handle for shown, handle in entries if shown], "lower")


@lru_cache(maxsize=1)
def _curves_1972() -> list[Any]:
    from contourpy import contour_generator

    wind, flux = np.meshgrid(np.linspace(1, 8, 60), _FLUX[1:])
    contours = contour_generator(wind, flux, smith.p_1972(wind, flux), line_type="Separate")
    return [line for p in _LIMITS for line in contours.lines(p)]


class Relation(Chart):
    """Equation 6 with its turning point, beside Table 1's comparison with the 1972 curves."""

    ghost, tall = "the ring", 6.2

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.ax, self.table_ax = self.panels("ab", "a;b", widths=(3, 2), narrow_heights=(5, 4))
        ax, small = self.ax, {"fontsize": 10 * self.scale, "frameon": False, "handletextpad": 0.4}
        ax.set(xlim=(-20, 260), ylim=(0, 3.8), xlabel="Instability |μ|", ylabel="P")
        self.title(ax, "Smith's fit turns, then blows up")
        shade_classes(ax)
        mu = np.linspace(0, smith.POLE_MU - 4, 300)
        ax.plot(mu, smith.p_from_mu(-mu), color=INK, lw=2.5, label="as used here")
        ax.plot(mu, smith.equation_6(mu), "--", color=INK, lw=1.3, label="as printed")
        ax.plot(list(TABLE_2.values()), list(TABLE_2), "s", mfc="white", mec=INK, ms=8, label="his class limits")
        turn, arrow = (smith.TURNING_MU, smith.p_from_mu(-smith.TURNING_MU)), {"arrowstyle": "->", "color": INK}
        ax.annotate(f"turn: {turn[0]:.1f}", turn, (turn[0], 1.3), ha="center", arrowprops=arrow)
        ax.legend(loc="upper center", **small)
        self._ghost = self.line(ax, **GHOST)
        self.marker = self.line(ax, **MARKER)

        ax = self.table_ax
        ax.set(xlim=(0, 3.8), ylim=(0, 3.8), xlabel="P from his Fig 3 (1972)", ylabel="P from the fit")
        self.title(ax, "His 30 test points")
        ax.plot([0, 3.8], [0, 3.8], color=MUTED, lw=1)
        ax.plot(_TABLE_CURVES, _TABLE_P, "s", mfc="none", mec=INK, ms=7, label="printed")
        self._dots = self.line(ax, "o", color=ACCENT, ms=5, label="recomputed")
        ax.legend(loc="upper left", **small)
        self._rms = self.labels(ax, 13, bold=True, align="right")

    def update(self, mu: float, kept_mu: float, table_p: Floats, rms: float) -> None:
        """Mark μ on the curve, and plot the P recomputed for each row of Table 1."""
        for line, value in ((self.marker, mu), (self._ghost, kept_mu)):
            line.set_data([np.minimum(-value, 260)], [smith.p_from_mu(value)])
        self._dots.set_data(_TABLE_CURVES, table_p)
        self._rms.show([(3.7, 0.35, f"rms {rms:.2f}")] if np.isfinite(rms) else [])
