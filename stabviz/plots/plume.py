"""Plumes seen from the side and from above, on fixed colour scales."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize

from stabviz.core.arrays import Floats
from stabviz.plots import regions
from stabviz.plots.chart import Chart, mark, trace
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import ACCENT, GHOST, INK, KEPT, LINE_COLOURS, MUTED, plain_ticks, power_of_ten

REACH, TOP, HALF_WIDTH = 3000.0, 400.0, 600.0
COLUMNS = (np.arange(250) + 0.5) * REACH / 250
ROWS = (np.arange(160) + 0.5) * TOP / 160
OFFSETS = (np.arange(120) + 0.5) * HALF_WIDTH / 60 - HALF_WIDTH
"""The distances, heights and crosswind offsets [m] at which pictures are sampled."""
K_HEIGHTS = np.linspace(0.1, TOP, 120)

Curve = tuple[Floats, Floats]
_SMOKE = ListedColormap(["white", *colormaps["bone_r"](np.linspace(0.12, 1, 12))])
_BYTES = _SMOKE(np.arange(_SMOKE.N), bytes=True)


class Smoke:
    """A field of concentration on `ax`, coloured over the three decades from 10^`lowest`."""

    def __init__(self, chart: Chart, ax: Axes, bottom: float, top: float, lowest: int) -> None:
        self._lowest, self._extent = lowest, (0, REACH, bottom, top)
        self._image = chart.image(ax, self._extent)
        self._kept = chart.segments(ax, colors=LINE_COLOURS["B"], linewidths=1.5, linestyles="--")
        self._lid = chart.line(ax, "--", color=MUTED, lw=1.5)
        self._label = chart.live(Labels(ax, 10.5, align="left", color=MUTED))
        plain_ticks(ax.xaxis, range(0, int(REACH) + 1, 1000))

    def colour_bar(self, ax: Axes, label: str) -> None:
        """Draw the scale on `ax`."""
        decades = range(self._lowest, self._lowest + 4)
        bar = ax.figure.colorbar(ScalarMappable(Normalize(decades[0] - 0.25, decades[-1]), _SMOKE), ax, label=label)
        bar.set_ticks(decades, labels=[power_of_ten(decade) for decade in decades])

    def keep(self, field: Floats | None) -> None:
        """Outline another field at each power of ten on the scale."""
        logarithm = None if field is None else np.log10(np.maximum(field, 1e-30))
        self._kept.set_segments(regions.outlines(logarithm, self._extent, range(self._lowest, self._lowest + 4)))

    def update(self, field: Floats, lid: float = np.inf) -> None:
        """Show a field with a row for each height and a column for each of `COLUMNS`."""
        level = 4 * (np.log10(np.maximum(field, 1e-30)) - self._lowest) + 1
        self._image.set_data(_BYTES[np.clip(level, 0, _SMOKE.N - 1).astype(int)])
        self._lid.set_data([0, REACH], [lid, lid])
        self._label.show([(40, lid + 22, "lid")] if lid < TOP - 30 else [])


def _ground_axes(ax: Axes) -> None:
    ax.set(xscale="log", yscale="log", xlim=(10, 10000), ylim=(1e-5, 1), xlabel="Distance (m)", ylabel="Cy/Q (s/m²)")
    plain_ticks(ax.xaxis, (10, 100, 1000, 10000))
    ax.set_yticks([1e-5, 1e-3, 1e-1], [power_of_ten(-5), power_of_ten(-3), power_of_ten(-1)])
    ax.set_yticks([], minor=True)


class SideView(Chart):
    """The solver's plume, the K(z) that drives it, and the concentration at the ground."""

    ghost = "the grey curves, and orange outlines at each power of ten"

    def __init__(self, cases: dict[str, str]) -> None:
        """`cases` gives the class, and so the colour, of each named K(z) for comparison."""
        super().__init__()
        ax = self.axes(0.08, 0.52, 0.66, 0.935, title="Plume (computed)", ylabel="Height (m)")
        self._smoke = Smoke(self, ax, 0, TOP, -4)
        self._smoke.colour_bar(self.axes(0.67, 0.52, 0.683, 0.935), "Cy/Q (s/m²)")
        ax = self.axes(0.08, 0.12, 0.66, 0.385, title="Near the ground")
        _ground_axes(ax)
        self._kept = self.line(ax, **KEPT)
        self._ground = self.line(ax, color=INK, lw=2.5, label="solver")
        self._gaussian = self.line(ax, "--", color=ACCENT, lw=2, label="Gaussian")
        ax.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0, borderpad=0.1)
        ax = self.axes(0.81, 0.12, 0.98, 0.935, title="K(z)", xscale="log", xlim=(0.01, 1000), ylim=(0, TOP))
        ax.set_xlabel("K (m²/s)")
        plain_ticks(ax.xaxis, (0.01, 1, 100))
        self._cases = [ax.plot([], [], color=LINE_COLOURS[c], lw=1.5, label=name)[0] for name, c in cases.items()]
        self._kept_k = self.line(ax, **KEPT)
        self._k = self.line(ax, color=INK, lw=2.5, label="now")
        ax.legend(loc="upper left", borderaxespad=0, handlelength=1, handletextpad=0.4, fontsize=10)

    def set_cases(self, profiles: list[Floats]) -> None:
        """Draw the K profiles for comparison, at `K_HEIGHTS`."""
        for line, profile in zip(self._cases, profiles, strict=True):
            line.set_data(np.maximum(profile, 1e-3), K_HEIGHTS)

    def update(self, field: Floats, lid: float, k: Floats, ground: Curve, gaussian: Floats) -> None:
        """Draw the field, K at `K_HEIGHTS`, and the ground curves."""
        self._smoke.update(field, lid)
        trace(self._ground, ground[0], np.maximum(ground[1], 1e-9))
        trace(self._gaussian, ground[0], np.maximum(gaussian, 1e-9))
        trace(self._k, np.maximum(k, 1e-3), K_HEIGHTS)

    def keep(self, kept: tuple[Floats, Floats, Curve] | None) -> None:
        """Show another (field, K, ground curve)."""
        self._smoke.keep(kept and kept[0])
        trace(self._kept_k, kept and np.maximum(kept[1], 1e-3), K_HEIGHTS)
        trace(self._kept, kept and kept[2][0], kept and np.maximum(kept[2][1], 1e-9))


class GaussianView(Chart):
    """The solver's plume and the Gaussian one from the side, and the Gaussian one from above."""

    ghost = "the ring, and orange outlines at each power of ten"

    def __init__(self) -> None:
        super().__init__()
        left = self.axes(0.085, 0.6, 0.46, 0.935, title="Solver, from the side", ylabel="Height (m)")
        right = self.axes(0.51, 0.6, 0.885, 0.935, title="Gaussian, from the side")
        right.tick_params(labelleft=False)
        plan = self.axes(0.085, 0.12, 0.885, 0.46, title="Gaussian, from above, near the ground")
        plan.set(xlabel="Distance (m)", ylabel="Across (m)")
        self._sides = [Smoke(self, ax, 0, TOP, -4) for ax in (left, right)]
        self._sides[0].colour_bar(self.axes(0.905, 0.6, 0.918, 0.935), "Cy/Q (s/m²)")
        self._plan = Smoke(self, plan, -HALF_WIDTH, HALF_WIDTH, -7)
        self._plan.colour_bar(self.axes(0.905, 0.12, 0.918, 0.46), "C/Q (s/m³)")
        self._peak = self.line(plan, "X", ms=12, mfc="#f7a35c", mec=INK, label="maximum")
        self._kept_peak = self.line(plan, **GHOST | {"mec": LINE_COLOURS["B"], "clip_on": True})
        plan.legend(loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0, borderpad=0.1)

    def update(self, solver: Floats, gaussian: Floats, plan: Floats, lid: float, peak: float) -> None:
        """Draw the three fields, and mark the distance of the ground-level maximum."""
        for smoke, field in zip(self._sides, (solver, gaussian), strict=True):
            smoke.update(field, lid)
        self._plan.update(plan)
        mark(self._peak, (peak, 0))

    def keep(self, kept: tuple[Floats, Floats, Floats, float, float] | None) -> None:
        """Outline the fields of another set of `update`'s arguments."""
        for smoke, field in zip((*self._sides, self._plan), kept[:3] if kept else [None] * 3, strict=True):
            smoke.keep(field)
        mark(self._kept_peak, kept and (kept[4], 0))
