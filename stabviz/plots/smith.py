"""Smith's Fig 4 computed live, his Table 1 as a scatter plot, and the curve of equation 6."""

from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from stabviz.core import classes, smith
from stabviz.core.arrays import Floats
from stabviz.plots.chart import Chart, mark
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import ACCENT, COLOURS, GHOST, INK, KEPT, MARKER, MUTED
from stabviz.published.smith_1978 import TABLE_1, TABLE_2

MAX_WIND, MAX_FLUX = 10.0, 360.0
_FLUX = MAX_FLUX * np.linspace(0, 1, 50) ** 2
_LIMITS = smith.P_LIMITS[:3]
_LEVELS = (*_LIMITS, 1.5, 2.5, 3.3, 3.5)
_MUS = np.array([*map(smith.mu_from_p, _LEVELS), -smith.TURNING_MU, -smith.DASHED_MU])
_TABLE = np.array(TABLE_1)
_EDGES = (0, *_LIMITS, smith.NEUTRAL_P)

Site = tuple[float, float]
"""Roughness [m] and latitude [°]."""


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


class Diagram(Chart):
    """Contours of P over wind and heat flux."""

    ghost = "the ring and the grey lines"

    def __init__(self) -> None:
        super().__init__()
        ax = self.ax = self.axes(0.075, 0.12, 0.925, 0.925, xlim=(0, MAX_WIND), ylim=(0, MAX_FLUX))
        ax.set(xlabel="Wind at 10 m (m/s)", ylabel="Heat flux H (W/m²)", xticks=range(11))
        ax.set_title("P, computed")
        sun = ax.secondary_yaxis("right", functions=(smith.insolation_from_heat_flux, smith.heat_flux_from_insolation))
        sun.set_ylabel("Insolation Rn (W/m²)")
        self._fills = self.polygons(ax, facecolors=[COLOURS[c] for c in "ABCD"], lw=0, zorder=1)
        self._beyond = self.polygons(ax, facecolors=(1, 1, 1, 0.4), lw=0, zorder=2)
        self._lines = self.segments(ax, colors=INK, linewidths=[1.6] * 3 + [0.5] * 4, zorder=3)
        self._own = self.segments(ax, colors=MUTED, linewidths=1.8, linestyles=":", zorder=3)
        self._kept = self.segments(ax, **KEPT, zorder=3)
        wind, flux = np.meshgrid(np.linspace(1, 8, 60), _FLUX[1:])
        old = ax.contour(wind, flux, smith.p_1972(wind, flux), _LIMITS, colors=ACCENT, linewidths=2, zorder=4)
        self._old = self.live(old)
        self._dashed = self.line(ax, "--", color=ACCENT, lw=1.6, zorder=4)
        colours = [COLOURS[name] for name in classes.letter(smith.class_number(_TABLE[:, 5]))]
        self._points = self.live(
            ax.scatter(_TABLE[:, 1], _TABLE[:, 0], 55, colours, marker="s", edgecolors=INK, zorder=5)
        )
        self._letters = self.live(Labels(ax, 26, bold=True))
        self._labels = self.live(Labels(ax, 11))
        self._ghost = self.line(ax, **GHOST, zorder=7)
        self._marker = self.line(ax, **MARKER, zorder=8)

    def update(
        self,
        site: Site,
        point: tuple[float, float],
        kept: tuple[Site, tuple[float, float]] | None = None,
        *,
        own_case: bool = False,
        curves_1972: bool = False,
        table_1: bool = False,
    ) -> None:
        """Draw the contours for a site, and mark a (wind, heat flux) point."""
        lines = _contours(site)
        if np.isnan(lines[0]).any():  # near the equator
            lines = _contours((site[0], smith.EQUATORIAL_BELT))
            self._fills.set_facecolor("#f4f6f8")
            self._letters.show([(MAX_WIND / 2, MAX_FLUX / 2, "No P near the equator")])
            self._labels.show([])
            self._lines.set_paths([])
        else:
            self._fills.set_facecolor([COLOURS[name] for name in "ABCD"])
            self._lines.set_paths(lines[: len(_LEVELS)])
            self._label(lines)
        left, right = (np.array([[x, 0], [x, MAX_FLUX]]) for x in (0, 100))
        edges = [left, *lines[:3], right]
        self._fills.set_verts([np.vstack([edges[i], edges[i + 1][::-1]]) for i in range(4)])
        self._beyond.set_verts([np.vstack([left, lines[-2][::-1]])])
        self._own.set_paths(_contours((smith.ROUGHNESS, smith.LATITUDE))[:3] if own_case else [])
        self._kept.set_paths(_contours(kept[0])[:3] if kept else [])
        self._dashed.set_data(lines[-1].T)
        for artist, shown in ((self._old, curves_1972), (self._dashed, curves_1972), (self._points, table_1)):
            artist.set_visible(shown)
        mark(self._marker, (point[0], max(point[1], 0)))
        mark(self._ghost, kept and (kept[1][0], max(kept[1][1], 0)))
        if self.changed("legend", (own_case, curves_1972, table_1)):
            self._legend(own_case, curves_1972, table_1)

    def _label(self, lines: list[Floats]) -> None:
        ends = [(0.0, 275.0), *(_exit(line, 275) for line in lines[:3])]
        centres = [np.add(ends[i], ends[i + 1]) / 2 for i in range(3)]
        centres[0][0] = (_exit(lines[-2], 275)[0] + ends[1][0]) / 2
        centres.append(np.array([(ends[3][0] + MAX_WIND) / 2 - 0.1, ends[3][1] * 0.45]))
        self._letters.show((x, y, name) for (x, y), name in zip(centres, "ABCD", strict=True))
        labels = [(*_exit(line, 343), f"{p:g}") for line, p in zip(lines, _LEVELS, strict=False)]
        labels = [(x - 0.25, y + 4, text) for x, y, text in labels]
        labels = [label for label in labels if (np.abs(np.subtract(centres, label[:2])) > (0.4, 20)).any(axis=1).all()]
        corner = _exit(lines[-2], 300)[0]
        if corner > 0.9:
            labels += [(corner / 2, 325, "beyond"), (corner / 2, 305, "the fit")]
        self._labels.show(labels)

    def _legend(self, own_case: bool, curves_1972: bool, table_1: bool) -> None:
        entries = (
            (own_case, Line2D([], [], color=MUTED, lw=1.8, ls=":", label="Smith's own case")),
            (curves_1972, Line2D([], [], color=ACCENT, lw=2, label="1972 curves, P = 1, 2, 3")),
            (curves_1972, Line2D([], [], color=ACCENT, ls="--", label=f"|μ| = {smith.DASHED_MU:g}")),
            (table_1, Line2D([], [], marker="s", mfc="white", mec=INK, ls="", label="Table 1 (published)")),
        )
        handles = [handle for shown, handle in entries if shown]
        self.ax.legend(
            handles=handles, ncols=4, loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0, columnspacing=1
        )


class Relation(Chart):
    """Equation 6 with its turning point, beside Table 1's comparison with the 1972 curves."""

    ghost = "the ring"

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0.06, 0.12, 0.57, 0.925, xlim=(-14, 260), ylim=(0, 3.8), xlabel="|μ|", ylabel="P")
        ax.set_title("Equation 6 turns, then blows up")
        shade_classes(ax)
        mu = np.linspace(0, smith.POLE_MU - 4, 300)
        ax.plot(mu, smith.p_from_mu(-mu), color=INK, lw=2.5, label="as used: held past the turn")
        ax.plot(mu, smith.equation_6(mu), "--", color=INK, lw=1.3, label="as printed")
        ax.plot(list(TABLE_2.values()), list(TABLE_2), "s", mfc="white", mec=INK, ms=8, label="Table 2 (published)")
        lowest = smith.p_from_mu(-smith.TURNING_MU)
        said = f"turn: |μ| = {smith.TURNING_MU:.1f}\nP = {lowest:.3f}"
        arrow = {"arrowstyle": "->", "color": INK}
        ax.annotate(said, (smith.TURNING_MU, lowest), (smith.TURNING_MU, 1.3), ha="center", arrowprops=arrow)
        ax.legend(loc="upper center", borderaxespad=0.9)
        self._ghost = self.line(ax, **GHOST)
        self._marker = self.line(ax, **MARKER)

        ax = self.axes(0.655, 0.12, 0.985, 0.925, xlim=(0, 3.8), ylim=(0, 3.8), ylabel="P by equation 6")
        ax.set(xlabel="P from the 1972 curves (published)", title="Table 1")
        ax.plot([0, 3.8], [0, 3.8], color=MUTED, lw=1)
        ax.plot(_TABLE[:, 5], _TABLE[:, 4], "s", mfc="none", mec=INK, ms=7, label="printed")
        self._dots = self.line(ax, "o", color=ACCENT, ms=5, label="recomputed")
        ax.legend(
            ncols=2, loc="lower right", bbox_to_anchor=(1.03, 1), borderaxespad=0, columnspacing=0, handletextpad=0
        )
        self._rms = self.live(Labels(ax, 13, bold=True, align="right"))

    def update(self, mu: float, kept_mu: float, table_p: Floats, rms: float) -> None:
        """Mark μ on the curve, and plot the P recomputed for each row of Table 1."""
        for line, value in ((self._marker, mu), (self._ghost, kept_mu)):
            line.set_data([np.minimum(-value, 258)], [smith.p_from_mu(value)])
        self._dots.set_data(_TABLE[:, 5], table_p)
        self._rms.show([(3.7, 0.3, f"rms {rms:.2f}")] if np.isfinite(rms) else [])
