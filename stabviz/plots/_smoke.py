"""A chimney in a landscape: at one moment beside its temperature profile, and through a whole day."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import FigureBase

from stabviz.core import smith, surface
from stabviz.core.arrays import Floats
from stabviz.plots import regions
from stabviz.plots.chart import Chart, box, mark, trace
from stabviz.plots.style import ACCENT, COLOURS, KEPT, LINE_COLOURS, MARKER, MUTED, plain_ticks
from stabviz.studies.smoke import CHIMNEY, HEIGHTS, HOURS, HOUSE, REACH, TOP, Day, Scene, chimney_scene

SMOKE = "#3d4148"
GAUGE_TOP = 400.0
_NIGHT, _DAWN, _NOON = (np.array(to_rgb(colour)) for colour in ("#aab6d6", "#fbe6cf", "#d8edfb"))
_GROUND, _UPWIND = -0.05 * TOP, -0.07 * REACH


def chimney_smoke(scene: Scene | None = None, *, fig: FigureBase | None = None) -> FigureBase:
    """Draw one instant of the simulated smoke in a `stabviz.studies.chimney_scene`, with the air's temperature."""
    chart = Chimney.on(fig)
    chart.update(scene or chimney_scene())
    return chart.figure


def whole_day(day: Day | None = None, hour: float = 12.0, *, fig: FigureBase | None = None) -> FigureBase:
    """Draw the heating, the class and the lid through a `stabviz.studies.Day`, beside the smoke at one `hour`."""
    chart = WholeDay.on(fig)
    chart.update(day or Day(), hour)
    return chart.figure


def puff_radius(z: Floats) -> Floats:
    """Choose the radius [m] at which to draw a particle at each age, from the heights of all of them."""
    return np.minimum(3.5 + 0.3 * z.std(axis=1), 24)


class Landscape:
    """The sky, the chimney, the house and the smoke, on `ax`."""

    def __init__(self, chart: Chart, ax: Axes) -> None:
        self.ax, self._chart = ax, chart
        ax.set(xlim=(_UPWIND, REACH), ylim=(_GROUND, TOP), xlabel="Distance downwind (m)")
        plain_ticks(ax.xaxis, range(0, int(REACH), 500))
        self._sky = chart.polygons(ax, lw=0, zorder=1)
        self._sky.set_verts([box(_UPWIND, 0, REACH, TOP)])
        self._inversions = chart.polygons(ax, facecolors="#7a68b3", alpha=0.2, lw=0, zorder=1.1)
        self._sun = chart.line(ax, "o", ms=24 * chart.scale, mec="none", zorder=1.2)
        self._lid = chart.line(ax, "--", color=ACCENT, lw=1.4, zorder=1.3)
        parts = [(box(_UPWIND, _GROUND, REACH, 0), "#86a86b")]
        for x, height in ((210, 17), (245, 13), (520, 15), (690, 19), (725, 14), (1060, 18), (1110, 14)):
            parts.append(([(x - 13, 0), (x + 13, 0), (x, height)], "#4f7a4a"))
        parts += [
            (box(_UPWIND + 10, 0, 45, 20), "#8a8f98"),
            ([(-14, 0), (14, 0), (8, CHIMNEY), (-8, CHIMNEY)], "#9c4a32"),
        ]
        parts += [(box(HOUSE - 24, 0, HOUSE + 24, 15), "#fff6e3"), (box(HOUSE - 5, 0, HOUSE + 5, 10), "#6b4a32")]
        parts.append(([(HOUSE - 32, 15), (HOUSE + 32, 15), (HOUSE, 28)], "#b5452f"))
        shapes, colours = zip(*parts, strict=True)
        chart.polygons(ax, facecolors=colours, lw=0, zorder=2).set_verts(shapes)
        self.smoke = chart.live(ax.scatter([], [], c=SMOKE, alpha=0.1, lw=0, zorder=3))
        self._words = chart.labels(ax, 10.5, align="right", color="#3b2f6b", offset=(-4, -9))
        self._lid_words = chart.labels(ax, 10.5, align="left", color=ACCENT, offset=(20, 8))
        self._name = chart.labels(ax, 14, bold=True, align="left", offset=(6, -13))

    def update(
        self, scene: Scene, sun: tuple[float, float] | None, brightness: float, cloud: float = 0, count: int = 2200
    ) -> None:
        """Draw a scene with the sun at a point, or the moon. The sky's `brightness` and `cloud` run from 0 to 1."""
        clear = np.array(
            [np.interp(brightness, (0, 0.12, 0.45), each) for each in zip(_NIGHT, _DAWN, _NOON, strict=True)]
        )
        self._sky.set_facecolor(tuple(clear + cloud * (0.95 * clear.mean() - clear)))
        self._sun.set_alpha(1 - cloud**2)
        self._sun.set_markerfacecolor("#ffd24d" if sun else "#f4f6ff")
        mark(self._sun, sun or (0.75 * REACH, 0.9 * TOP))
        layers = [(low, min(high, TOP)) for low, high in scene.inversions if low < 0.9 * TOP]
        self._inversions.set_verts([box(_UPWIND, low, REACH, high) for low, high in layers])
        trace(self._lid, [_UPWIND, REACH], [scene.lid] * 2)
        # One that lies on the ground is named low down, clear of the smoke and of the lid's line.
        low_down = scene.lid + 24 if 28 < scene.lid < 48 else 50
        self._words.show((REACH, high if low > 0 else low_down, "inversion") for low, high in layers if high > 50)
        if scene.lid < 0.92 * TOP:
            self._lid_words.show([(0.3 * REACH, scene.lid, f"lid at {scene.lid:,.0f} m")])
        else:
            self._lid_words.show([(0.3 * REACH, 0.88 * TOP, f"↑ lid at {scene.lid:,.0f} m")] if scene.lid > 0 else [])
        self._name.show([(_UPWIND, TOP, scene.shape.capitalize())])

        self.x, self.z = x, z = scene.trajectories(count)
        age = np.linspace(len(x) - 1, 0, count * 2 // 3)  # the first two thirds have been released
        before, each = np.minimum(age.astype(np.intp), len(x) - 2), np.arange(age.size)
        now = [path[before, each] + (age - before) * (path[before + 1, each] - path[before, each]) for path in (x, z)]
        self.smoke.set_offsets(np.column_stack(now))
        points_a_metre = 72 * self._chart.scale * self._chart.inches(self.ax)[1] / TOP
        self.smoke.set_sizes((1.4 * puff_radius(z)[before] * points_a_metre) ** 2)


class Chimney(Chart):
    """The temperature profile, the landscape, and a gauge of what reaches the house."""

    ghost, tall = "the grey profile and the grey line on the gauge", 5.4

    def __init__(self) -> None:
        super().__init__()
        ratios = {"widths": (1.5, 6.5, 0.35), "narrow_widths": (4, 1), "narrow_heights": (3, 2)}
        self.profile, ax, self.gauge = self.panels("abc", "bb;ac", **ratios)
        self.landscape = Landscape(self, ax)
        self.title(ax, "Smoke (simulated)")
        ax.set_ylabel("Height (m)" if self.narrow else "")
        ax.tick_params(labelleft=self.narrow)
        self.title(self.profile, "Temperature")
        self.profile.set(xlim=(-6.5, 8), ylim=(_GROUND, TOP), xticks=(-5, 0, 5), ylabel="Height (m)")
        self.profile.set_xlabel("Change (°C)")
        self.profile.plot(-surface.DRY_ADIABAT * HEIGHTS, HEIGHTS, "--", color=LINE_COLOURS["B"], lw=1.5)
        self._neutral = self.labels(self.profile, 10, color=LINE_COLOURS["B"], align="left")
        self._kept, self._temperature = self.line(self.profile, **KEPT), self.line(self.profile, color=ACCENT, lw=3)
        self.gauge.set(xlim=(0, 1), ylim=(0, GAUGE_TOP), xticks=[], facecolor="#eef1f4", ylabel="At the house (µg/m³)")
        self.gauge.yaxis.tick_right()
        self.gauge.yaxis.set_label_position("right")
        self.gauge.spines[:].set_visible(False)
        self._level = self.polygons(self.gauge, facecolors="#b5452f")
        self._kept_level, self._amount = (
            self.line(self.gauge, **KEPT, zorder=3),
            self.labels(self.gauge, 11, bold=True, offset=(0, 9)),
        )

    def update(self, scene: Scene, kept: Scene | None = None) -> float:
        """Draw a scene and a kept one, and give the concentration at the house [µg/m³]."""
        sunshine = smith.insolation_from_heat_flux(scene.air.heat_flux) if scene.air.heat_flux >= 0 else 0
        if np.isnan(scene.lid):  # inversions were laid over it, as at dawn and dusk
            self.landscape.update(scene, (0.9 * REACH, 0.15 * TOP) if scene.shape == "fumigation" else None, 0.08)
        elif sunshine:  # weak sunshine is shown as cloud
            cloud = float(np.interp(sunshine, (150, 500), (1, 0)))
            self.landscape.update(scene, (0.75 * REACH, TOP * (0.66 + sunshine / 4000)), 1, cloud)
        else:
            self.landscape.update(scene, None, 0)
        trace(self._temperature, scene.temperature, HEIGHTS)
        stable = scene.temperature[-1] > 0.3 - surface.DRY_ADIABAT * HEIGHTS[-1]
        self._neutral.show([(-6.2, 0.03 * TOP, "neutral") if stable else (-2.2, 0.9 * TOP, "neutral")])  # the free side
        trace(self._kept, kept and kept.temperature, HEIGHTS)
        amount = scene.at_house()
        self._level.set_verts([box(0, 0, 1, min(amount, GAUGE_TOP))])
        self._amount.show([(0.5, min(amount, GAUGE_TOP), f"{float(f'{amount:.2g}'):g}" if amount >= 1 else "0")])
        trace(self._kept_level, [0, 1], kept and [min(kept.at_house(), GAUGE_TOP)] * 2)
        return amount


class WholeDay(Chart):
    """The heating, and the lid over the class, through a day; and the landscape at one hour."""

    ghost, tall = "the grey curves", 6.3

    def __init__(self) -> None:
        super().__init__()
        ratios = {"widths": (4, 5), "heights": (1, 1.7), "narrow_heights": (2.2, 0.8, 1.5)}
        self.heating, self.depth, ax = self.panels("ac;bc", "c;a;b", **ratios)
        self.landscape = Landscape(self, ax)
        self.title(ax, "Smoke (simulated)")
        ax.set_ylabel("Height (m)")
        self.title(self.heating, "Heat from the ground")
        self.heating.set(xlim=(0, 24), ylim=(-90, 380), xticks=[], yticks=(0, 300), ylabel="W/m²")
        self.heating.axhline(0, color=MUTED, lw=0.8)
        self.title(self.depth, "The lid and the class (computed)")
        self.depth.set(
            xlim=(0, 24), ylim=(-330, 2500), xticks=range(0, 25, 6), xlabel="Solar time (h)", ylabel="Height (m)"
        )
        plain_ticks(self.depth.yaxis, (0, 1000, 2000))
        self._fills = [
            self.polygons(panel, facecolors=colour, lw=0)
            for panel, colour in ((self.heating, "#fbd9b5"), (self.depth, "#dcebf8"))
        ]
        self._kept = [self.line(panel, **KEPT) for panel in (self.heating, self.depth)]
        self._lines = [
            self.line(self.heating, color=LINE_COLOURS["B"], lw=2),
            self.line(self.depth, color=ACCENT, lw=2),
        ]
        self._classes, self._letters = self.polygons(self.depth, lw=0), self.labels(self.depth, 10.5, bold=True)
        self.markers = [self.line(panel, **MARKER, zorder=8) for panel in (self.heating, self.depth)]
        self._clock = self.labels(ax, 14, align="left", offset=(6, -31))

    def update(self, day: Day, hour: float, kept: Day | None = None) -> Scene:
        """Draw a day and a kept one, and give the scene at an hour."""
        course, before, now = day.course(), kept and kept.course(), int(np.abs(HOURS - hour).argmin())
        for side, name in enumerate(("heat_flux", "lid")):
            trace(self._lines[side], HOURS, course[name])
            trace(self._kept[side], HOURS, before[name] if before else None)
            self._fills[side].set_verts([[(0, 0), *zip(HOURS, course[name], strict=True), (HOURS[-1], 0)]])
            mark(self.markers[side], (HOURS[now], course[name][now]))
        spans = list(regions.runs(smith.class_number(course["p"]), 24))
        self._classes.set_verts([box(a, -330, b, -30) for a, b, _ in spans])
        self._classes.set_facecolor([COLOURS[name] for _, _, name in spans])
        self._letters.show(((a + b) / 2, -180, name) for a, b, name in spans if b - a > 0.9)
        scene, altitude = day.scene(hour), course["solar_altitude"][now]
        sun = (REACH * (0.05 + 0.9 * hour / 24), TOP * 0.95 * np.sin(np.radians(altitude))) if altitude > 0 else None
        self.landscape.update(scene, sun, np.clip((altitude + 6) / 70, 0, 1), day.cloud, count=1200)
        self._clock.show([(_UPWIND, TOP, f"{int(hour):02d}:{round(hour % 1 * 60):02d}")])
        return scene
