"""A parcel of air against the temperature profile around it, and where it goes when it is let go."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from matplotlib.figure import FigureBase
from matplotlib.patches import FancyArrowPatch
from numpy.typing import ArrayLike

from stabviz.core import parcel
from stabviz.core.arrays import Floats
from stabviz.core.parcel import Profile
from stabviz.plots._drawing.public import public_figure
from stabviz.plots.chart import Chart, mark, trace
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, COLOURS, INK, KEPT, LINE_COLOURS, MARKER, MUTED
from stabviz.studies.tower import ZERO_CELSIUS

MINUTES = 15
_PARCEL = LINE_COLOURS["B"]
_FILLS = {"unstable": COLOURS["B"], "neutral": COLOURS["D"], "stable": COLOURS["E"], "inversion": COLOURS["F"]}


@public_figure
def parcel_lift(
    profile: Profile,
    start: float,
    release: float,
    *,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw a parcel that is moved up or down and then let go, with the force on it and its path.

    Parameters
    ----------
    profile
        The air's temperature, as a `stabviz.core.parcel.Profile`.
    start, release
        The heights [m] from which it is taken, and at which it is let go.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = Parcel.on(fig)
    chart.update(profile, start, release)
    return chart.figure


def arrow_length(profile: Profile, start: float, height: ArrayLike) -> Floats:
    """Give the length [m] of the arrow for the force on a parcel. It levels off, so that it fits the picture."""
    depth = profile.heights[-1] - profile.heights[0]
    return 0.25 * depth * np.tanh(profile.acceleration(start, height) / 0.06)


class Parcel(Chart):
    """The air's temperature and the parcel's against height, beside the parcel's height against time."""

    ghost, tall = "the grey lines", 5.6

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.air, self.path = self.panels("ab", "a;b", narrow_heights=(3, 1.5))
        self.air.set(xlim=(0, 30), xlabel="Temperature (°C)", ylabel="Height (m)")
        self.path.set(xlim=(0, MINUTES), xticks=range(0, MINUTES + 1, 3), xlabel="Minutes after letting go")
        self.path.set_ylabel("Height (m)" if self.narrow else "")
        self.title(self.air, "A parcel in the air around it")
        self.title(self.path, "Where it goes (computed)")
        self._layers = [self.polygons(ax, lw=0, alpha=0.45, zorder=1) for ax in (self.air, self.path)]
        self._names = self.labels(self.path, 11, align="right", color=MUTED, offset=(-4, -8))
        self._kept = [self.line(ax, **KEPT) for ax in (self.air, self.path)]
        self._profile = self.line(self.air, color=ACCENT, lw=3, label="the air around")
        self._adiabat = self.line(self.air, "--", color=_PARCEL, lw=2, label="the parcel")
        self._homes = [self.line(ax, ":", color=INK, lw=1.2, label="its start") for ax in (self.air, self.path)]
        self._flight = self.line(self.path, color=_PARCEL, lw=2.5)
        self.corners = [self.line(self.air, **MARKER | {"mfc": ACCENT}, zorder=8) for _ in range(3)]
        self.marker = self.line(self.air, **MARKER | {"mfc": _PARCEL, "ms": 19}, zorder=9)
        arrow = FancyArrowPatch((0, 0), (0, 0), arrowstyle="-|>", color=INK, zorder=7)
        arrow.set(mutation_scale=18 * self.scale, lw=2.5 * self.scale)
        self.arrow = self.live(self.air.add_patch(arrow))
        self.legend([self._profile, self._adiabat, self._homes[0]], "lower")

    def update(
        self, profile: Profile, start: float, release: float, kept: tuple[Profile, float, float] | None = None
    ) -> tuple[Floats, Floats]:
        """Draw one experiment and a kept one, and give the first's times [s] and heights [m]."""
        self._show_air(profile)
        z = np.array(profile.heights)
        trace(self._adiabat, profile.parcel_temperature(start, z) - ZERO_CELSIUS, z)
        for home in self._homes:
            trace(home, [-99, 99], [start, start])

        celsius = float(profile.parcel_temperature(start, release)) - ZERO_CELSIUS
        mark(self.marker, (celsius, release))
        force = float(arrow_length(profile, start, release))
        self.arrow.set_positions((celsius, release), (celsius, release + force))  # type: ignore[attr-defined]
        self.arrow.set_visible(abs(force) > 5)

        seconds, heights = parcel.flight(profile, start, release, 60 * MINUTES)
        trace(self._flight, seconds / 60, heights)
        before = kept and parcel.flight(*kept, 60 * MINUTES)
        trace(self._kept[0], kept and np.array(kept[0].temperatures) - ZERO_CELSIUS, kept and kept[0].heights)
        trace(self._kept[1], before and before[0] / 60, before and before[1])
        return seconds, heights

    def _show_air(self, profile: Profile) -> None:
        z, celsius = np.array(profile.heights), np.array(profile.temperatures) - ZERO_CELSIUS
        coldest, warmest = min(celsius.min(), 0), max(celsius.max(), 30)
        if self.changed("frame", (z[0], z[-1], coldest, warmest)):
            self.air.set(xlim=(coldest, warmest), ylim=(z[0], 1.04 * z[-1]))
            self.path.set_ylim(z[0], 1.04 * z[-1])
        kinds, layers = profile.layers(), list(pairwise(z))
        for shapes in self._layers:
            shapes.set_verts([[(-99, low), (99, low), (99, high), (-99, high)] for low, high in layers])
            shapes.set_facecolor([_FILLS[kind] for kind in kinds])
        roomy = [high - low > 0.15 * z[-1] for low, high in layers]
        self._names.show((MINUTES, top, kind) for top, kind, fits in zip(z[1:], kinds, roomy, strict=True) if fits)
        trace(self._profile, celsius, z)
        for corner, point in zip(self.corners, zip(celsius[1:][-3:], z[1:][-3:], strict=True), strict=False):
            mark(corner, point)
