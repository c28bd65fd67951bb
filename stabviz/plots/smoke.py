"""Smoke and what a house gets of it: at one moment beside the temperature profile, and through a whole day."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import FigureBase
from numpy.typing import ArrayLike

from stabviz.core import smith, surface
from stabviz.core.arrays import Floats, floats
from stabviz.plots._drawing import regions
from stabviz.plots._drawing.landscape import GROUND, Landscape
from stabviz.plots._drawing.public import public_figure
from stabviz.plots._drawing.ticks import Ticks
from stabviz.plots.chart import Chart, box, mark, trace
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, COLOURS, KEPT, LINE_COLOURS, MARKER, MUTED, plain_ticks
from stabviz.studies.smoke import HEIGHTS, HOURS, REACH, TOP, Day, Scene, chimney_scene

SUN_DISTANCE = 0.93 * REACH
"""Where [m] the sun rises and sinks, in the picture of one moment."""
_HOUSE_COLOUR = "#b5452f"
_GAUGE = (1, 10, 100, 1000, 10000, 100000)
_DAY_SCALES = {"chimney": 320, "street": 10500}  # µg/m³


@public_figure
def chimney_smoke(
    scene: Scene | None = None, *, fig: FigureBase | None = None, title: bool = True, legend: bool = True
) -> FigureBase:
    """Draw one instant of simulated smoke, with the air's temperature and the amount at the house.

    Parameters
    ----------
    scene
        From `stabviz.studies.chimney_scene`; by default a sunny noon.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = Chimney.on(fig)
    chart.update(scene or chimney_scene())
    return chart.figure


@public_figure
def whole_day(
    day: Day | None = None,
    hour: float = 12.0,
    *,
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw what the house gets, the lid and the class through a day, beside the smoke at one hour.

    Parameters
    ----------
    day
        A `stabviz.studies.Day`; by default a clear 21 June.
    hour
        Of mean solar time, from 0 to 24.
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    chart = WholeDay.on(fig)
    chart.update(day or Day(), hour)
    return chart.figure


def sun_height(insolation: ArrayLike) -> Floats:
    """Give the height [m] at which to draw the sun for some sunshine [W/m²]."""
    return TOP * (0.14 + 0.64 * np.minimum(floats(insolation), 1000) / 1000)


def _two_figures(amount: float) -> str:
    return f"{float(f'{amount:.2g}'):,.{0 if amount >= 10 else 1}f}" if amount >= 1 else "0"


class Chimney(Chart):
    """The temperature profile, the landscape, and a gauge of what reaches the house."""

    ghost, tall = "the grey profile and the grey line on the gauge", 5.0

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ratios = {"widths": (1.4, 6.5, 0.4), "narrow_widths": (3, 1), "narrow_heights": (7, 3)}
        self.profile, ax, self.gauge = self.panels("abc", "bb;ac", **ratios)
        self.landscape = Landscape(self, ax)
        self.title(ax, "Smoke (simulated)")
        ax.set_ylabel("Height (m)" if self.narrow else "")
        ax.tick_params(labelleft=self.narrow)

        self.title(self.profile, "The air")
        self.profile.set(xlim=(-6.5, 8), ylim=(GROUND, TOP), xticks=(-5, 0, 5), ylabel="Height (m)")
        self.profile.set_xlabel("Warmer (°C)")
        self.profile.plot(-surface.DRY_ADIABAT * HEIGHTS, HEIGHTS, "--", color=LINE_COLOURS["B"], lw=1.5)
        upright: dict[str, Any] = {"rotation": 0 if self.narrow else 93, "va": "center", "size": 10 * self.scale}
        self._neutral = self.live(self.profile.text(0, 0, "neutral", color=LINE_COLOURS["B"], **upright))
        self._kept, self._temperature = self.line(self.profile, **KEPT), self.line(self.profile, color=ACCENT, lw=3)

        self.title(self.gauge, "House")
        self.gauge.set(xlim=(0, 1), xticks=[], facecolor="#eef1f4", yscale="log", xlabel="µg/m³")
        self.gauge.xaxis.labelpad = 9
        self.gauge.set_ylim(_GAUGE[0], _GAUGE[-1])
        self.gauge.yaxis.tick_right()
        plain_ticks(self.gauge.yaxis, _GAUGE[:-1:2] if self.narrow else _GAUGE[:-1])
        self.gauge.spines[:].set_visible(False)
        self._level = self.polygons(self.gauge, facecolors=_HOUSE_COLOUR)
        self._kept_level = self.line(self.gauge, **KEPT, zorder=3)

    def update(self, scene: Scene, kept: Scene | None = None) -> float:
        """Draw a scene and a kept one, and give the concentration at the house [µg/m³]."""
        brightness = np.interp(scene.insolation, (0, 100, 200), (0, 0.12, 0.24))
        self.landscape.show_sky((SUN_DISTANCE, float(sun_height(scene.insolation))), float(brightness))
        self.landscape.show(scene)

        trace(self._temperature, scene.temperature, HEIGHTS)
        trace(self._kept, kept and kept.temperature, HEIGHTS)
        self._name_the_dashes(scene)

        amount = scene.at_house()
        self._level.set_verts([box(0, _GAUGE[0], 1, max(amount, _GAUGE[0]))])
        trace(self._kept_level, [0, 1], kept and [max(kept.at_house(), _GAUGE[0])] * 2)
        return amount

    def _name_the_dashes(self, scene: Scene) -> None:
        """Write "neutral" beside the dashed line, on the side that the air's own line leaves free."""
        height = 0.7 * TOP
        neutral = -surface.DRY_ADIABAT * height
        gap = np.interp(height, HEIGHTS, scene.temperature) - neutral
        if gap > 0.2 and (gap < 4 or self.narrow):
            self._neutral.set(position=(neutral - 0.5, height), ha="right")
        else:
            self._neutral.set(position=(neutral + 0.9, height), ha="left")


class WholeDay(Chart):
    """What the house gets, and the lid over the class, through a day; and the landscape at one hour."""

    ghost, tall = "the rings and the grey curves", 6.0

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ratios = {"widths": (4.4, 5), "heights": (1.1, 1), "narrow_heights": (2, 1.15, 1.15)}
        self.house, self.depth, ax = self.panels("ac;bc", "c;a;b", **ratios)
        self.landscape = Landscape(self, ax)
        self.title(ax, "Smoke (simulated)")
        ax.set_ylabel("Height (m)")

        self.title(self.house, "At the house (10-minute means)")
        self.house.set(xlim=(0, 24), xticks=range(0, 25, 6), ylabel="µg/m³")
        self._amounts = Ticks(self, self.house, "left", letters=5)
        self._peak = self.labels(self.house, 10.5, align="left", color=_HOUSE_COLOUR, offset=(12, 0))

        self.title(self.depth, "The lid and the class")
        self.depth.set(xlim=(0, 24), ylim=(-620, 2500), xticks=range(0, 25, 6), xlabel="Hour", ylabel="Height (m)")
        plain_ticks(self.depth.yaxis, (0, 1000, 2000))
        self._classes, self._letters = self.polygons(self.depth, lw=0), self.labels(self.depth, 10.5, bold=True)

        self._nights = self.polygons(self.house, facecolors="#e6e9f4", lw=0, zorder=0.5)
        self._night_names = self.labels(self.house, 10, color=MUTED)
        panels = self.house, self.depth
        self._fills = [self.polygons(self.house, facecolors="#f3d5ce"), self.polygons(self.depth, facecolors="#dcebf8")]
        self._kept = [self.line(panel, **KEPT) for panel in panels]
        self._rings = [
            self.line(panel, **MARKER | {"mfc": "none", "mec": MUTED, "ms": 17}, zorder=7) for panel in panels
        ]
        self._lines = [self.line(self.house, color=_HOUSE_COLOUR, lw=2), self.line(self.depth, color=ACCENT, lw=2)]
        self._now = [self.line(panel, color=MUTED, lw=1) for panel in panels]
        self.markers = [self.line(panel, **MARKER, zorder=8) for panel in panels]

    def update(self, day: Day, hour: float, kept: Day | None = None, kept_hour: float = 0) -> Scene:
        """Draw a day and a kept one with its hour, and give the scene at an hour."""
        course, now = day.course(), int(np.abs(HOURS - hour).argmin())
        top = max(_DAY_SCALES[each.source] for each in (day, kept) if each)
        self._amounts.span(0, top, 3 if self.narrow else 4)
        then = int(np.abs(HOURS - kept_hour).argmin())
        curves = day.house(), course["lid"]
        kept_curves = (kept.house(), kept.course()["lid"]) if kept else (None, None)
        for side, (curve, highest) in enumerate(zip(curves, (top, 2500), strict=True)):
            trace(self._lines[side], HOURS, curve)
            before = kept_curves[side]
            trace(self._kept[side], HOURS, before)
            mark(self._rings[side], None if before is None else (HOURS[then], min(before[then], highest)))
            trace(self._now[side], [HOURS[now]] * 2, [0, highest])
            self._fills[side].set_verts([[(0, 0), *zip(HOURS, curve, strict=True), (HOURS[-1], 0)]])
            mark(self.markers[side], (HOURS[now], min(curve[now], highest)))
        self._name_peak(day, top)
        self._shade_night(course["solar_altitude"], top)

        spans = list(regions.runs(smith.class_number(course["p"]), 24))
        self._classes.set_verts([box(start, -620, end, -120) for start, end, _ in spans])
        self._classes.set_facecolor([COLOURS[name] for _, _, name in spans])
        self._letters.show(((start + end) / 2, -370, name) for start, end, name in spans if end - start > 0.9)

        scene, altitude = day.scene(hour), course["solar_altitude"][now]
        if altitude > 0:
            sun = REACH * (0.05 + 0.9 * hour / 24), TOP * 0.85 * np.sin(np.radians(altitude))
            self.landscape.show_sky(sun, min((altitude + 6) / 70, 1), day.cloud)
        else:
            self.landscape.show_sky((SUN_DISTANCE, 0.7 * TOP), 0, day.cloud)
        self.landscape.show(scene)
        return scene

    def _shade_night(self, altitude: Floats, top: float) -> None:
        sunlit = HOURS[altitude > 0]
        nights = [(0, sunlit[0]), (sunlit[-1] + 0.25, 24)] if sunlit.size else [(0, 24)]
        self._nights.set_verts([box(start, 0, end, top) for start, end in nights])
        self._night_names.show(((start + end) / 2, 0.9 * top, "night") for start, end in nights if end - start > 3.4)

    def _name_peak(self, day: Day, top: float) -> None:
        """Give the day's greatest amount if it is off the scale."""
        amounts = day.house()
        words = f"↑ {_two_figures(amounts.max())}"
        self._peak.show([(max(HOURS[amounts.argmax()], 7), 0.72 * top, words)] if amounts.max() > top else [])
