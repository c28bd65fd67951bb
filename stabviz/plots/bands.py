"""Quantities as coloured bands with a marker, and published class means drawn over them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from stabviz.core import bands, classes
from stabviz.core.arrays import Floats, floats
from stabviz.plots.chart import Chart, box
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import COLOURS, GHOST, INK, KEPT, MARKER
from stabviz.published import mathura, pasquill_smith_1971


class Scale(NamedTuple):
    """An axis that runs from unstable on the left to stable on the right, stretched within `width` of `centre`."""

    title: str
    left: float
    right: float
    width: float
    centre: float = 0.0

    def place(self, values: ArrayLike) -> Floats:
        """Give the position of values, from 0 to 1."""
        left, right = np.arcsinh((np.array([self.left, self.right]) - self.centre) / self.width)
        return np.clip((np.arcsinh((floats(values) - self.centre) / self.width) - left) / (right - left), 0, 1)


SCALES = {
    "sigma_theta": Scale("σθ (°)", 50, 0, 9),
    "richardson": Scale("Gradient Richardson number", -2, 0.5, 0.12),
    "lapse_rate": Scale("ΔT/Δz (K per 100 m)", -2.6, 7, 1.0, -1.7),
    "obukhov_length": Scale("Obukhov length L (m), spaced by 1/L", -0.65, 0.25, 0.02),
}


def _plotted(scheme: str, values: ArrayLike) -> Floats:
    array = floats(values)
    return 1 / array if scheme == "obukhov_length" else array


class Strip:
    """One scheme's bands on `ax`, with the limits written under them."""

    def __init__(self, chart: Chart, ax: Axes, scheme: str, title: str = "") -> None:
        self.ax, self.scheme = ax, scheme
        ax.set(xlim=(0, 1), ylim=(0, 1))
        ax.set_title(title or SCALES[scheme].title, pad=4)
        ax.set_axis_off()
        self._bands = chart.polygons(ax, edgecolors="white", zorder=1)
        self._letters, self._limits = chart.live(Labels(ax, 14, bold=True)), chart.live(Labels(ax, 10.5))
        self._kept_limits = chart.segments(ax, **KEPT | {"alpha": 0.7, "lw": 3}, zorder=2)
        self._ghost = chart.line(ax, **GHOST, zorder=7)
        self._marker = chart.line(ax, **MARKER, zorder=8)
        self._line = 0.13 / (ax.get_position().height * chart.figure.get_figheight())

    def place(self, values: ArrayLike) -> Floats:
        """Give the position of values along the strip."""
        return SCALES[self.scheme].place(_plotted(self.scheme, values))

    def keep(self, limits: Sequence[float], value: float = np.nan) -> None:
        """Show the limits and the value that are kept for comparison."""
        self._kept_limits.set_segments([[(x, 0), (x, 1)] for x in self.place(limits)])
        self._ghost.set_data([self.place(value)], [0.25])

    def update(self, limits: Sequence[float], value: float = np.nan) -> None:
        """Set the limits from A/B on, and mark a value."""
        edges = np.concatenate([[0], self.place(limits), [1]])
        spans = list(zip(edges, edges[1:], classes.LETTERS, strict=False))
        self._bands.set_verts([box(a, 0, b, 1) for a, b, _ in spans])
        self._bands.set_facecolor([COLOURS[name] for _, _, name in spans])
        self._letters.show(((a + b) / 2, 1 - 1.2 * self._line, name) for a, b, name in spans if b - a > 0.012)
        written: list[tuple[float, float, str]] = []
        for x, limit in zip(edges[1:], limits, strict=False):
            text = f"{limit:.3g}".replace("-", "−")
            crowded = bool(written) and x - written[-1][0] < 0.009 * len(text) and written[-1][1] == -self._line
            written.append((x, -self._line * (2.2 if crowded else 1), text))
        self._limits.show(written)
        self._marker.set_data([self.place(value)], [0.25])

    def ranges(self, chart: Chart, ranges: Sequence[tuple[float, float]], heights: Sequence[float]) -> None:
        """Draw a typical range for each class from A on, with its letter in lower case."""
        labels = []
        for name, pair, y in zip(classes.LETTERS, ranges, heights, strict=False):
            x = self.place(pair)
            chart.live(self.ax.add_line(Line2D(x, [y, y], color=INK, lw=2.5, marker="|", ms=8, mew=1.5, zorder=4)))
            labels.append((x.min() - 0.011, y, name.lower()))
        chart.live(Labels(self.ax, 11)).show(labels)


class Strips(Chart):
    """Several schemes, one above the other."""

    ghost = "the rings and the grey limits"

    def __init__(self, schemes: Sequence[str] = tuple(SCALES)) -> None:
        super().__init__()
        step = 1 / len(schemes)
        self.strips = {
            scheme: Strip(self, self.axes(0.02, 1 - (i + 1) * step + 0.065, 0.98, 1 - i * step - 0.065), scheme)
            for i, scheme in enumerate(schemes)
        }
        if strip := self.strips.get("obukhov_length"):
            strip.ax.set_title(
                f"bars: Pasquill and Smith's typical values, z₀ = {pasquill_smith_1971.ROUGHNESS} m",
                loc="right",
                size=10,
                weight=400,
            )
            strip.ranges(self, pasquill_smith_1971.OBUKHOV_LENGTH, (0.25, 0.25, 0.25, 0.25, 0.17, 0.36))

    def update(self, limits: Mapping[str, Sequence[float]], values: Mapping[str, float]) -> None:
        """Set each scheme's limits and marker."""
        for scheme, strip in self.strips.items():
            strip.update(limits[scheme], values[scheme])

    def keep(self, limits: Mapping[str, Sequence[float]], values: Mapping[str, float]) -> None:
        """Show another state's limits and values, or with empty mappings none."""
        for scheme, strip in self.strips.items():
            strip.keep(limits.get(scheme, ()), values.get(scheme, np.nan))


class Mathura(Chart):
    """The Mathura paper's class means over the general bands."""

    ghost = "the grey limits"

    def __init__(self) -> None:
        super().__init__()
        title = "Published mean σθ (°) in each class, over the bands"
        self._sigma = Strip(self, self.axes(0.17, 0.5, 0.98, 0.93), "sigma_theta", title)
        for y, (name, means) in zip((0.72, 0.52, 0.32, 0.12), mathura.SIGMA_THETA.items(), strict=True):
            self._row(self._sigma, y, name, self._sigma.place(means))
        title = "Published R_B and Ri, over the gradient Ri bands"
        strip = Strip(self, self.axes(0.17, 0.06, 0.98, 0.36), "richardson", title)
        strip.update(bands.RICHARDSON.limits)
        x = strip.place(mathura.BULK_RICHARDSON)
        self._row(strip, 0.58, "Mathura R_B", x)
        flagged = x[classes.LETTERS.index(mathura.MISPRINTED_CLASS)]
        self.live(Labels(strip.ax, 10, bold=True, align="left")).show([(flagged - 0.005, 0.39, "↑ misprint")])
        strip.ax.text(-0.01, 0.17, "Pasquill and Smith Ri", ha="right", va="center", size=10.5)
        strip.ranges(self, pasquill_smith_1971.RICHARDSON, (0.17, 0.17, 0.17, 0.17, 0.24, 0.1))

    def _row(self, strip: Strip, y: float, name: str, x: Floats) -> None:
        strip.ax.text(-0.01, y, name, ha="right", va="center", size=10.5)
        self.live(strip.ax.plot(x, [y] * x.size, "o", ms=16, mfc="white", mec=INK, zorder=4)[0])
        self.live(Labels(strip.ax, 11)).show(zip(x, [y] * x.size, classes.LETTERS, strict=False))

    def update(self, limits: Sequence[float], kept: Sequence[float]) -> None:
        """Set the σθ limits, and those kept for comparison."""
        self._sigma.update(limits)
        self._sigma.keep(kept)
