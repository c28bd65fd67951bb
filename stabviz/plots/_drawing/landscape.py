"""The scene that the smoke crosses: a sky, a chimney or a street, and a house."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.path import Path

from stabviz.core.arrays import Floats
from stabviz.plots.chart import Chart, box, mark, trace
from stabviz.plots.style import ACCENT, plain_ticks, rough_height
from stabviz.studies.smoke import CHIMNEY, HOUSE, REACH, SOURCES, TOP, Scene

SMOKE, SUN, MOON = "#3d4148", "#ffd24d", "#fffbe0"
GROUND, UPWIND = -0.05 * TOP, -0.09 * REACH
"""The picture's lower and left edges [m]."""

Shapes = list[tuple[list[tuple[float, float]], str]]
"""Outlines, each with its colour."""

_NIGHT, _DAWN, _NOON = (np.array(to_rgb(colour)) for colour in ("#aab6d6", "#fbe6cf", "#d8edfb"))
_TREES: tuple[tuple[float, float], ...] = (
    (210, 17),
    (245, 13),
    (520, 15),
    (690, 19),
    (725, 14),
    (1060, 18),
    (1110, 14),
)
_COUNTRY: Shapes = [
    (box(UPWIND, GROUND, REACH, 0), "#86a86b"),
    *(([(x - 13, 0), (x + 13, 0), (x, height)], "#4f7a4a") for x, height in _TREES),
]
_HOUSE: Shapes = [
    (box(HOUSE - 24, 0, HOUSE + 24, 15), "#fff6e3"),
    (box(HOUSE - 5, 0, HOUSE + 5, 10), "#6b4a32"),
    ([(HOUSE - 32, 15), (HOUSE + 32, 15), (HOUSE, 28)], "#b5452f"),
]
_SOURCES: dict[str, Shapes] = {
    "chimney": [(box(-75, 0, 45, 20), "#8a8f98"), ([(-14, 0), (14, 0), (8, CHIMNEY), (-8, CHIMNEY)], "#9c4a32")],
    "street": [
        (box(UPWIND, -7, 25, 0), "#4a4f57"),
        ([(-95, 3), (0, 3), (0, 12), (-14, 13), (-26, 22), (-60, 22), (-74, 13), (-95, 11)], "#c0392b"),
        ([(-20, 14), (-29, 20), (-57, 20), (-66, 14)], "#e8f3fb"),
        (box(-82, 0, -64, 6), "#1b1f24"),
        (box(-30, 0, -12, 6), "#1b1f24"),
    ],
}


def puff_radius(z: Floats) -> Floats:
    """Choose the radius [m] at which to draw a particle at each age, from the heights of all of them."""
    return np.minimum(4.5 + 0.36 * z.std(axis=1), 28)


def _crescent() -> Path:
    """Outline a moon: round its lit half, and back along the edge of its shadow."""
    angles = np.linspace(-np.pi / 2, np.pi / 2, 20)
    rim = np.cos(angles) + 1j * np.sin(angles)
    shadow = 0.3 * np.cos(angles) + 1j * np.sin(angles)
    tilted = np.append(rim, shadow[::-1]) * np.exp(-1j * np.radians(25))
    return Path(np.column_stack([tilted.real, tilted.imag]))


def _free_height(layer: tuple[float, float], scene: Scene) -> float:
    """Find the height [m] in a layer that is farthest from its edges, the source and the lid; NaN if none is free."""
    low, high = layer[0], min(layer[1], 0.8 * TOP)
    heights = np.linspace(low, high, 30)
    taken = np.array([low, high, 15, SOURCES[scene.source], scene.lid])
    room = np.nanmin(np.abs(heights[:, np.newaxis] - taken), axis=1)
    return float(heights[room.argmax()]) if room.max() > 14 else np.nan


class Landscape:
    """The sky, the source, the house and the smoke, on `ax`."""

    def __init__(self, chart: Chart, ax: Axes) -> None:
        self.ax, self._chart = ax, chart
        ax.set(xlim=(UPWIND, REACH), ylim=(GROUND, TOP), xlabel="Distance downwind (m)")
        plain_ticks(ax.xaxis, range(0, int(REACH), 500))
        self._sky = chart.polygons(ax, lw=0, zorder=1)
        self._sky.set_verts([box(UPWIND, 0, REACH, TOP)])
        self._inversions = chart.polygons(ax, facecolors="#7a68b3", alpha=0.2, lw=0, zorder=1.1)
        self.sun = chart.line(ax, "o", ms=24 * chart.scale, mec="none", zorder=1.2)
        self._moon = chart.line(ax, marker=_crescent(), ls="", ms=22 * chart.scale, color=MOON, mew=0, zorder=1.2)
        self._lid = chart.line(ax, "--", color=ACCENT, lw=1.4, zorder=1.3)
        self._ground = chart.polygons(ax, lw=0, zorder=2)
        self.smoke = chart.live(ax.scatter([], [], c=SMOKE, alpha=0.12, lw=0, zorder=3))
        self._inversion_names = chart.labels(ax, 10.5, align="left", color="#3b2f6b")
        self._lid_names = [chart.labels(ax, 10.5, align="left", color=ACCENT, offset=(10, rise)) for rise in (9, -9)]

    def show_sky(self, sun: tuple[float, float], brightness: float, cloud: float = 0) -> None:
        """Put the sun at a point, or the moon if it is dark. `brightness` and `cloud` run from 0 to 1."""
        channels = zip(_NIGHT, _DAWN, _NOON, strict=True)
        clear = np.array([np.interp(brightness, (0, 0.12, 0.24), channel) for channel in channels])
        self._sky.set_facecolor(tuple(clear + cloud * (0.95 * clear.mean() - clear)))
        is_day = brightness > 0
        self.sun.set(alpha=1 - cloud**2, visible=is_day, markerfacecolor=SUN if is_day else MOON)
        self._moon.set_alpha(1 - cloud**2)
        mark(self.sun, sun)
        mark(self._moon, None if is_day else sun)

    def show(self, scene: Scene) -> None:
        """Draw a scene's source, its layers and its smoke."""
        outlines, colours = zip(*_COUNTRY, *_SOURCES[scene.source], *_HOUSE, strict=True)
        self._ground.set_verts(outlines)
        self._ground.set_facecolor(colours)
        self._show_layers(scene)
        self._show_smoke(scene)

    def _show_layers(self, scene: Scene) -> None:
        layers = [(low, min(high, TOP)) for low, high in scene.inversions if low < 0.9 * TOP]
        self._inversions.set_verts([box(UPWIND, low, REACH, high) for low, high in layers])
        # On a phone the lid's name takes the left half.
        left = 0.55 * REACH if self._chart.narrow else 0.3 * REACH
        self._inversion_names.show((left, _free_height(layer, scene), "inversion") for layer in layers)
        trace(self._lid, [UPWIND, REACH], [scene.lid] * 2)
        self._name_lid(scene)

    def _name_lid(self, scene: Scene) -> None:
        """Name the lid near the source, on the side of its line that the smoke leaves free."""
        name, highest = f"lid near {rough_height(scene.lid)}", 0.78 * TOP  # the picture's own buttons are above that
        under = scene.source == "chimney" and 55 < scene.lid <= CHIMNEY
        if scene.lid > highest - 15:
            place = UPWIND, min(highest, scene.lid - 5), f"↑ {name}"
            under = True
        else:
            place = 0, scene.lid, name
        self._lid_names[0].show([] if under else [place])
        self._lid_names[1].show([place] if under else [])

    def _show_smoke(self, scene: Scene) -> None:
        """Keep the particles' paths in `x` and `z`, and draw one instant of them."""
        self.x, self.z = x, z = scene.trajectories()
        ages, count = x.shape
        age = np.linspace(ages - 1, 0, count * 2 // 3)  # the first two thirds have been released
        before, each = np.minimum(age.astype(np.intp), ages - 2), np.arange(age.size)
        now = [path[before, each] + (age - before) * (path[before + 1, each] - path[before, each]) for path in (x, z)]
        self.smoke.set_offsets(np.column_stack(now))
        points_a_metre = 72 * self._chart.scale * self._chart.inches(self.ax)[1] / TOP
        self.smoke.set_sizes((1.4 * puff_radius(z)[before] * points_a_metre) ** 2)
