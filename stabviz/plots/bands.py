"""Quantities as coloured bands with a marker, and published class means drawn over them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from stabviz.core import bands, classes, onsite
from stabviz.core.arrays import Floats, floats
from stabviz.plots._drawing.public import public_figure
from stabviz.plots.chart import Chart, box
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import COLOURS, GHOST, INK, KEPT, MARKER, MUTED, signed
from stabviz.published import mathura, pasquill_smith_1971


@public_figure
def class_bands(
    scheme: str = "sigma_theta",
    value: float = np.nan,
    *,
    roughness: float = onsite.ROUGHNESS,
    height: float = onsite.HEIGHT,
    ax: Axes | None = None,
    title: bool = True,
    legend: bool = True,
) -> Axes:
    """Draw one quantity's classes as bands, with their limits.

    Parameters
    ----------
    scheme
        "sigma_theta" [°], "richardson", "lapse_rate" [K per 100 m] or "obukhov_length" [m].
    roughness, height
        z₀ and the vane's height [m], on which the limits of σθ and L depend.
    value
        A reading to mark, in that unit.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.
    """
    limits, chart = bands.limits(scheme, roughness, height), Chart.on(ax)
    strip = Strip(chart, chart.panel(), bands.quantity(scheme))
    strip.update(limits, value)
    return strip.ax


@public_figure
def local_limits(
    roughness: float = onsite.ROUGHNESS,
    height: float = onsite.HEIGHT,
    *,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw the class means that several studies found, over the general bands.

    Parameters
    ----------
    roughness, height
        z₀ and the vane's height [m], on which the general bands depend.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = Mathura.on(fig)
    chart.update(bands.limits("sigma_theta", roughness, height), ())
    return chart.figure


class Scale(NamedTuple):
    """An axis that runs from `left` to `right`, stretched within `width` of `centre`."""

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
    "sigma_theta": Scale("Swing of the wind vane, σθ (°)", 0, 50, 9),
    "richardson": Scale("Richardson number Ri", -2, 0.5, 0.12),
    "lapse_rate": Scale("Lapse rate ΔT/Δz (K per 100 m)", -2.6, 7, 1.0, -1.7),
    "obukhov_length": Scale("Obukhov length L (m)", -0.65, 0.25, 0.02),
}


class Strip:
    """One scheme's bands on `ax`, with the limits written under them."""

    def __init__(self, chart: Chart, ax: Axes, scheme: str, title: str = "", *, crowded: bool = False) -> None:
        self.ax, self.scheme, self._chart = ax, scheme, chart
        ax.set(xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[])
        ax.spines[:].set_visible(False)
        chart.title(ax, title or SCALES[scheme].title)
        ax.set_xlabel(" ", labelpad=(13 if chart.narrow or crowded else 2) * chart.scale)  # holds room for the limits
        self._bands = chart.polygons(ax, edgecolors="white", zorder=1)
        self._letters = chart.labels(ax, 11 if chart.narrow else 14, bold=True, offset=(0, -10))
        self._limits = [chart.labels(ax, 10, offset=(0, drop)) for drop in (-8, -19)]
        if scheme in ("richardson", "lapse_rate"):  # their limits are the same at every site
            chart.still(self._bands, self._letters, *self._limits)
        self._kept_limits = chart.segments(ax, **KEPT | {"alpha": 0.7, "lw": 3}, zorder=2)
        self._ghost = chart.line(ax, **GHOST, zorder=7)
        self.marker = chart.line(ax, **MARKER, zorder=8)

    def place(self, values: ArrayLike) -> Floats:
        """Give the position of values along the strip."""
        return SCALES[self.scheme].place(1 / floats(values) if self.scheme == "obukhov_length" else values)

    def keep(self, limits: Sequence[float], value: float = np.nan) -> None:
        """Show the limits and the value that are kept for comparison."""
        self._kept_limits.set_segments([[(x, 0), (x, 1)] for x in self.place(limits)])
        self._ghost.set_data([self.place(value)], [0.25])

    def update(self, limits: Sequence[float], value: float = np.nan) -> None:
        """Set the limits from A/B on, and mark a value."""
        places, inches = self.place(limits), self._chart.inches(self.ax)[0]
        edges = [0, *places, 1] if places[0] < places[-1] else [1, *places, 0]
        spans = list(zip(edges, edges[1:], classes.LETTERS, strict=False))
        self._bands.set_verts([box(a, 0, b, 1) for a, b, _ in spans])
        self._bands.set_facecolor([COLOURS[name] for _, _, name in spans])
        self._letters.show(((a + b) / 2, 1, name) for a, b, name in spans if abs(b - a) * inches > 0.1)
        rows: list[list[tuple[float, float, str]]] = [[], []]
        for x, limit in sorted(zip(places, limits, strict=True)):
            text = signed(f"{limit:.3g}")
            for row in rows:  # the second row takes what would crowd the first
                if not row or (x - row[-1][0]) * inches > 0.045 * len(text + row[-1][2]):
                    row.append((x, 0, text))
                    break
        for labels, row in zip(self._limits, rows, strict=True):
            labels.show(row)
        self.point_at(value)

    def point_at(self, value: float) -> None:
        """Move the marker."""
        self.marker.set_data([self.place(value)], [0.25])

    def ranges(self, chart: Chart, ranges: Sequence[tuple[float, float]], heights: Sequence[float]) -> None:
        """Draw a typical range for each class from A on, with its letter in lower case."""
        labels = []
        for name, pair, y in zip(classes.LETTERS, ranges, heights, strict=False):
            x = self.place(pair)
            chart.live(self.ax.add_line(Line2D(x, [y, y], color=INK, lw=2.5, marker="|", ms=8, mew=1.5, zorder=4)))
            labels.append((x.min(), y, name.lower()))
        chart.labels(self.ax, 11, offset=(-6, 0)).show(labels)


class Strips(Chart):
    """Several schemes, one above the other."""

    ghost, tall = "the rings and the grey limits", 5.4

    def __init__(self, schemes: Sequence[str] = tuple(SCALES), *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        mosaic = ";".join("abcd"[: len(schemes)])
        panels = zip(schemes, self.panels(mosaic, mosaic), strict=True)
        # Over smooth ground the limits of σθ are so close that they need a second row.
        self.strips = {scheme: Strip(self, ax, scheme, crowded=scheme == "sigma_theta") for scheme, ax in panels}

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

    ghost, tall = "the grey limits", 5.8
    ROWS = (0.7, 0.5, 0.3, 0.1)

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        upper, lower = self.panels("a;b", "a;b", heights=(3, 1.2), narrow_heights=(3, 1.2))
        self.sigma = Strip(self, upper, "sigma_theta", "Mean σθ (°) in each class (published), over the bands")
        self._name(upper, self.ROWS, list(mathura.SIGMA_THETA))
        for y, means in zip(self.ROWS, mathura.SIGMA_THETA.values(), strict=True):
            self._row(self.sigma, y, means)
        ruler = (2, 5, 10, 20, 40)  # this scale and the measurements stay; only the bands move
        upper.set_xticks(self.sigma.place(ruler), [f"{angle}°" for angle in ruler], color=MUTED)
        upper.tick_params("x", length=0, pad=(26 if self.narrow else 16) * self.scale)
        upper.set_xlabel("")

        self.richardson = strip = Strip(self, lower, "richardson", "Typical Ri in each class (published)")
        self._name(lower, (0.35,), ["Pasquill, Smith"])
        strip.ranges(self, pasquill_smith_1971.RICHARDSON, (0.35, 0.35, 0.35, 0.35, 0.48, 0.18))
        strip.update(bands.RICHARDSON.limits)

    def _name(self, ax: Axes, heights: Sequence[float], names: list[str]) -> None:
        ax.set_yticks(heights, [name.replace(", ", ",\n") if self.narrow and self.on_page else name for name in names])
        ax.tick_params("y", length=0)

    def _row(self, strip: Strip, height: ArrayLike, values: Sequence[float]) -> None:
        x, size = strip.place(values), 12.5 if self.narrow else 16
        y = np.broadcast_to(floats(height), x.shape)
        self.live(strip.ax.plot(x, y, "o", ms=size * self.scale, mfc="white", mec=INK, zorder=4)[0])
        self.labels(strip.ax, 10.5).show(zip(x, y, classes.LETTERS, strict=False))

    def update(self, limits: Sequence[float], kept: Sequence[float]) -> None:
        """Set the σθ limits, and those kept for comparison."""
        self.sigma.update(limits)
        self.sigma.keep(kept)
