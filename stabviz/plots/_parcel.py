"""A parcel of air against the temperature profile around it, and where it goes when it is let go."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from matplotlib.figure import FigureBase

from stabviz.core import parcel
from stabviz.core.arrays import Floats
from stabviz.core.parcel import Profile
from stabviz.plots.chart import Chart, mark, trace
from stabviz.plots.style import ACCENT, COLOURS, INK, KEPT, LINE_COLOURS, MARKER, MUTED
from stabviz.studies.tower import ZERO_CELSIUS

MINUTES = 15
_PARCEL = LINE_COLOURS["B"]
_FILLS = {"unstable": COLOURS["B"], "neutral": COLOURS["D"], "stable": COLOURS["E"], "inversion": COLOURS["F"]}


def parcel_lift(profile: Profile, start: float, release: float, *, fig: FigureBase | None = None) -> FigureBase:
    """Draw a parcel that is taken from `start` to `release` [m] in a `core.parcel.Profile`, and then let go."""
    chart = Parcel.on(fig)
    chart.update(profile, start, release)
    return chart.figure


class Parcel(Chart):
    """The air's temperature and the parcel's against height, beside the parcel's height against time."""

    ghost, tall = "the grey lines", 5.8

    def __init__(self) -> None:
        super().__init__()
        self.air, self.path = self.panels("ab", "a;b", narrow_heights=(3, 2))
        self.air.set(xlim=(0, 30), xlabel="Temperature (°C)", ylabel="Height (m)")
        self.path.set(
            xlim=(0, MINUTES),
            xticks=range(0, MINUTES + 1, 3),
            xlabel="Minutes after letting go",
            ylabel="Height (m)" if self.narrow else "",
        )
        self.title(self.air, "A parcel in the air around it")
        self.title(self.path, "Where it goes (computed)")
        self._layers = [self.polygons(ax, lw=0, alpha=0.45, zorder=1) for ax in (self.air, self.path)]
        self._names = self.labels(self.path, 11, align="right", color=MUTED, offset=(-4, -10))
        self._kept = [self.line(ax, **KEPT) for ax in (self.air, self.path)]
        self._profile = self.line(self.air, color=ACCENT, lw=3, label="the air around")
        self._adiabat = self.line(self.air, "--", color=_PARCEL, lw=2, label="the parcel")
        self._home = self.line(self.path, ":", color=INK, lw=1.2, label="where it started")
        self._start = self.line(self.air, "o", mfc="white", mec=_PARCEL, mew=2, ms=7)
        self._flight = self.line(self.path, color=_PARCEL, lw=2.5)
        self.corners = [self.line(self.air, **MARKER | {"mfc": ACCENT}, zorder=8) for _ in range(3)]
        self.marker = self.line(self.air, **MARKER | {"mfc": _PARCEL, "ms": 19}, zorder=9)
        self.legend([self._profile, self._adiabat, self._home], "lower")

    def update(
        self, profile: Profile, start: float, release: float, kept: tuple[Profile, float, float] | None = None
    ) -> tuple[Floats, Floats]:
        """Draw one experiment and a kept one, and give the first's times [s] and heights [m]."""
        z, celsius = np.array(profile.heights), np.array(profile.temperatures) - ZERO_CELSIUS
        if self.changed("frame", (z[0], z[-1], min(celsius.min(), 0), max(celsius.max(), 30))):
            self.air.set(xlim=(min(celsius.min(), 0), max(celsius.max(), 30)), ylim=(z[0], 1.04 * z[-1]))
            self.path.set_ylim(z[0], 1.04 * z[-1])
        kinds = profile.layers()
        for shapes in self._layers:
            shapes.set_verts([[(-99, a), (99, a), (99, b), (-99, b)] for a, b in pairwise(z)])
            shapes.set_facecolor([_FILLS[kind] for kind in kinds])
        self._names.show((MINUTES, top, kind) for top, kind in zip(z[1:], kinds, strict=True))
        trace(self._profile, celsius, z)
        trace(self._adiabat, profile.parcel_temperature(start, z) - ZERO_CELSIUS, z)
        trace(self._home, [0, MINUTES], [start, start])
        mark(self._start, (profile.at(start) - ZERO_CELSIUS, start))
        mark(self.marker, (profile.parcel_temperature(start, release) - ZERO_CELSIUS, release))
        for corner, point in zip(self.corners, zip(celsius[1:], z[1:], strict=True), strict=False):
            mark(corner, point)
        seconds, heights = parcel.flight(profile, start, release, 60 * MINUTES)
        trace(self._flight, seconds / 60, heights)
        before = kept and parcel.flight(*kept, 60 * MINUTES)
        trace(self._kept[0], kept and np.array(kept[0].temperatures) - ZERO_CELSIUS, kept and kept[0].heights)
        trace(self._kept[1], before and before[0] / 60, before and before[1])
        return seconds, heights
