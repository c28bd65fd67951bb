"""Plume spread against distance: the published curves, and the tests of Smith's two claims."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from stabviz.core import plume, sigmas
from stabviz.core.arrays import Floats
from stabviz.plots.chart import Chart, trace
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import ACCENT, INK, KEPT, LINE_COLOURS, MUTED, plain_ticks

DISTANCES = np.geomspace(100, 10000, 41)


def _spread_axes(chart: Chart, side: int, title: str, label: str) -> Axes:
    left = 0.085 + 0.5 * side
    ax = chart.axes(left, 0.12, left + 0.375, 0.925, title=title, xscale="log", yscale="log")
    ax.set(xlim=(100, 10000), ylim=(1, 3000), xlabel="Distance (m)", ylabel=label)
    plain_ticks(ax.xaxis, (100, 300, 1000, 3000, 10000))
    plain_ticks(ax.yaxis, (1, 10, 100, 1000))
    ax.grid(color="#e6e9ec")
    return ax


class Sigmas(Chart):
    """Smith's Fig 2: σz and σy for A to F, with the present P and the solver over them."""

    def __init__(self) -> None:
        super().__init__()
        self._axes = (
            _spread_axes(self, 0, "Vertical spread", "σz (m)"),
            _spread_axes(self, 1, "Lateral spread", "σy (m)"),
        )
        self._families = [
            {name: self.line(ax, color=LINE_COLOURS[name], lw=1.6) for name in sigmas.CLASS_P} for ax in self._axes
        ]
        self._letters = [self.live(Labels(ax, 11, bold=True, align="left")) for ax in self._axes]
        self._now = [self.line(ax, "--", color=INK, lw=2, label="at this P") for ax in self._axes]
        self._kept = self.line(self._axes[0], **KEPT)
        self._solver = self.line(self._axes[0], color=INK, lw=3, label="solver")
        published = Line2D([], [], color=LINE_COLOURS["B"], lw=1.6, label="published")
        self._axes[0].legend(handles=[published, self._now[0], self._solver], loc="upper left")

    def update(self, curves: str, p: float, roughness: float, solver: Floats, kept: Floats | None) -> None:
        """Draw one family of `sigmas.CURVES`, and the solver's σz at `DISTANCES`."""

        def spread(side: int, stability: str | float) -> Floats:
            if side:
                return sigmas.sigma_y(curves, stability, DISTANCES)
            return sigmas.sigma_z(curves, stability, DISTANCES, roughness)

        for side, family in enumerate(self._families):
            ends: dict[tuple[float, float], str] = {}
            for name, line in family.items():
                values = spread(side, name)
                line.set_data(DISTANCES, values)
                last = np.flatnonzero(values < 2400)[-1]
                end = DISTANCES[last] * 1.08, values[last]
                ends[end] = ends.get(end, "") + name  # Briggs's urban classes share curves
            self._letters[side].show((*end, names) for end, names in ends.items())
            self._now[side].set_data(DISTANCES, spread(side, p))
        self._solver.set_data(DISTANCES, solver)
        trace(self._kept, DISTANCES, kept)


class Claim(Chart):
    """σz for pairs of (u*, H) with equal μ, beside pairs with different μ."""

    def __init__(self, labels: Sequence[Sequence[str]]) -> None:
        super().__init__()
        self._lines, self._kept = [], []
        for side, (title, names) in enumerate(
            zip(("Equal μ (computed)", "Different μ (computed)"), labels, strict=True)
        ):
            ax = _spread_axes(self, side, title, "σz (m)")
            for name, colour, style in zip(names, (ACCENT, INK, LINE_COLOURS["B"]), ("--", "-", "-."), strict=True):
                self._kept.append(self.line(ax, **KEPT, zorder=1))
                self._lines.append(self.line(ax, style, color=colour, lw=2.2, label=name))
            ax.legend(loc="upper left")

    def update(self, spreads: Sequence[Floats]) -> None:
        """Draw σz at `DISTANCES` for each label in turn."""
        for line, spread in zip(self._lines, spreads, strict=True):
            line.set_data(DISTANCES, spread)

    def keep(self, spreads: Sequence[Floats] | None) -> None:
        """Show another state's curves."""
        for i, line in enumerate(self._kept):
            trace(line, DISTANCES, spreads[i] if spreads else None)


class Shift(Chart):
    """Smith's roughness shift beside a direct solution."""

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0.08, 0.12, 0.97, 0.925, title="Mean height over two surfaces, for the same u* and H (computed)")
        ax.set(xscale="log", yscale="log", xlim=(10, 5000), ylim=(0.3, 1000), xlabel="Distance (m)")
        ax.set_ylabel("Mean height z̄ (m)")
        plain_ticks(ax.xaxis, (10, 30, 100, 300, 1000, 2000, 5000))
        plain_ticks(ax.yaxis, (1, 10, 100, 1000))
        near, far = plume.SHIFT_DISTANCES
        ax.fill_between([10, 5000], plume.SHIFT_HEIGHT, 1000, color="#eceff2")
        ax.fill_between([near, far], 0.3, plume.SHIFT_HEIGHT, color="#f6f7f9")
        ax.fill_between([far, 5000], 0.3, plume.SHIFT_HEIGHT, color="#eceff2")
        ax.plot([10, near, near], [plume.SHIFT_HEIGHT, plume.SHIFT_HEIGHT, 0.3], ":", color=MUTED)
        ax.text(11, 112, f"Smith's limit: {plume.SHIFT_HEIGHT:g} m", color=MUTED, size=11)
        ax.text(near * 1.05, 0.37, "Smith's limit: 1 to 2 km", color=MUTED, size=11)
        styles = (
            ("solved at z₀", MUTED, "-"),
            ("solved at the other z₀", INK, "-"),
            ("Smith's shift", LINE_COLOURS["B"], "--"),
        )
        self._lines = [self.line(ax, style, color=c, lw=2.5, label=name) for name, c, style in styles]
        self._kept = [self.line(ax, **KEPT, zorder=1) for _ in range(2)]
        ax.legend(loc="upper left", ncols=3)

    def keep(self, distance: Floats, solutions: Sequence[Floats] | None) -> None:
        """Show another state's two solutions."""
        for i, line in enumerate(self._kept):
            trace(line, distance, solutions[i] if solutions else None)

    def update(self, distance: Floats, first: Floats, direct: Floats, shifted: Floats) -> None:
        """Draw the two solutions, and the first one moved to the `shifted` distances."""
        moved = np.where(shifted > 0, shifted, np.nan)
        for line, data in zip(self._lines, ((distance, first), (distance, direct), (moved, first)), strict=True):
            line.set_data(*data)
