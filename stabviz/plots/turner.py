"""Turner's and Pasquill's tables with one cell lit, and the class through a day and a year."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon, Rectangle

from stabviz.core import classes, pasquill, turner
from stabviz.core.arrays import Floats
from stabviz.plots import regions
from stabviz.plots.chart import Chart, box, mark, trace
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import COLOURS, GHOST, INK, KEPT, MARKER, MUTED, class_pixels

Cell = tuple[int, int]
HOURS = np.arange(0, 24, 1 / 12) + 1 / 24
"""The times at which a day is sampled."""
_YEAR = (0, 365, 0, 24)
_MONTHS = np.arange("2025-01", "2026-01", dtype="datetime64[M]")


def draw_table(ax: Axes, cells: list[list[str]], rows: tuple[str, ...], columns: list[str]) -> None:
    """Draw a lookup table of classes in their colours; a split class gets both."""
    ax.set(xlim=(0, len(columns)), ylim=(len(rows), 0))
    ax.set_xticks(np.arange(len(columns)) + 0.5, columns)
    ax.set_yticks(np.arange(len(rows)) + 0.5, rows)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    for y, row in enumerate(cells):
        for x, label in enumerate(row):
            ax.add_patch(Rectangle((x, y), 1, 1, fc=COLOURS.get(label[:1], "#f4f6f8"), ec="white", lw=1.5))
            if len(label) > 1:
                ax.add_patch(
                    Polygon([(x + 0.98, y + 0.02), (x + 0.98, y + 0.98), (x + 0.02, y + 0.98)], fc=COLOURS[label[-1]])
                )
            ax.text(x + 0.5, y + 0.52, label or "none", ha="center", va="center", size=13 if label else 10)


class Tables(Chart):
    """The two tables side by side."""

    ghost = "the dashed frames"

    def __init__(self) -> None:
        super().__init__()
        left = self.axes(0.075, 0.12, 0.5, 0.925, title="Turner (1964), published")
        left.set(xlabel="Net radiation index", ylabel="Wind (knots)")
        self._right = self.axes(0.595, 0.12, 0.99, 0.925, title="Pasquill (1961), published", ylabel="Wind (m/s)")
        self._frames = [
            [
                self.live(
                    ax.add_patch(Rectangle((0, 0), 1, 1, fill=False, clip_on=False, ec=colour, lw=width, ls=style))
                )
                for ax in (left, self._right)
            ]
            for colour, width, style in ((MUTED, 2.5, "--"), (INK, 4, "-"))
        ]
        nri = [f"{index}".replace("-", "−") for index in turner.NRI_COLUMNS]
        draw_table(left, classes.letter(turner.TABLE).tolist(), turner.KNOT_LABELS, nri)
        columns = [name.replace(" ", "\n") if " " in name else f"{name}\nsun" for name in pasquill.COLUMNS]
        draw_table(self._right, [list(row) for row in pasquill.CELLS], pasquill.wind_labels(), columns)
        self._rule = self.live(Labels(self._right, 10.5, bold=True))

    def update(
        self, cells: tuple[Cell, Cell], kept: tuple[Cell, Cell] | None, wind_bands: str, overruled: bool
    ) -> None:
        """Light a (row, column) in each table. `overruled` says that a rule turns Pasquill's cell into D."""
        if self.changed("winds", wind_bands):
            self._right.set_yticklabels(pasquill.wind_labels(wind_bands))
        for frames, lit in zip(self._frames, (kept, cells), strict=True):
            for frame, (row, column) in zip(frames, lit or cells, strict=True):
                frame.set(xy=(column, row), visible=lit is not None)
        self._rule.show([(cells[1][1] + 0.5, cells[1][0] + 0.8, "rule: D")] if overruled else [])


class Day(Chart):
    """The sun's altitude through a day, over Turner's class."""

    ghost = "the grey sun and the strip of classes along the bottom"

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0.08, 0.12, 0.9, 0.925, xlim=(0, 24), ylim=(-90, 90), xticks=range(0, 25, 3))
        ax.set(xlabel="Local standard time (h)", ylabel="Solar altitude (°)")
        ax.set(title="The sun, and Turner's class under an unchanging sky (computed)")
        ax.set_yticks([-90, -60, -30, 0, *turner.ALTITUDE_LIMITS, 90])
        edges = (0, *turner.ALTITUDE_LIMITS, 90)
        for grade, name in turner.INSOLATION_NAMES.items():
            ax.text(24.2, (edges[grade - 1] + edges[grade]) / 2, name, va="center", size=11)
        self._bands = self.polygons(ax, lw=0, zorder=1)
        self.live(ax.hlines(edges[:-1], 0, 24, colors=INK, linewidths=[1.2, 0.4, 0.4, 0.4], zorder=2))
        self._kept = self.line(ax, **KEPT, zorder=3)
        self._sun = self.line(ax, color=INK, lw=2.5, zorder=3)
        self._marker = self.line(ax, **MARKER, zorder=7)
        self._letters = self.live(Labels(ax, 15, bold=True))
        self._kept_letters = self.live(Labels(ax, 11))

    def update(
        self, altitude: Floats, number: Floats, now: tuple[float, float], kept: tuple[Floats, Floats] | None
    ) -> None:
        """Draw the altitude and the class number at each of `HOURS`, and mark an (hour, altitude)."""
        spans, before = list(regions.runs(number, 24)), list(regions.runs(kept[1], 24)) if kept else []
        floor = -76 if kept else -90
        self._bands.set_verts([box(a, floor, b, 90) for a, b, _ in spans] + [box(a, -90, b, -78) for a, b, _ in before])
        self._bands.set_facecolor([COLOURS[name] for _, _, name in (*spans, *before)])
        self._letters.show(((a + b) / 2, floor + 10, name) for a, b, name in spans if b - a > 0.4)
        said = [((a + b) / 2, -84, name) for a, b, name in before if b - a > 0.4]
        self._kept_letters.show([*said, (24.8, -84, "kept" if kept else "")])
        trace(self._sun, HOURS, altitude)
        trace(self._kept, HOURS, kept and kept[0])
        mark(self._marker, now)


class Year(Chart):
    """Turner's class by hour and day."""

    ghost = "the ring and the outlines"

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0.07, 0.08, 0.9, 0.925, ylabel="Local standard time (h)", yticks=range(0, 25, 3))
        ax.set_title("Turner's class through a year under an unchanging sky (computed)")
        self._image = self.image(ax, _YEAR)
        firsts = (_MONTHS.astype("datetime64[D]") - _MONTHS[0]).astype(int)
        ax.set_xticks(firsts, [f"{month.item():%b}" for month in _MONTHS], ha="left")
        self.key()
        self._outline = self.segments(ax, colors=INK, linewidths=1, linestyles="--", zorder=2)
        self._letters = self.live(Labels(ax, 15, bold=True))
        self._ghost = self.line(ax, **GHOST, zorder=7)
        self._marker = self.line(ax, **MARKER, zorder=8)

    def update(self, number: Floats, now: tuple[float, float]) -> None:
        """Draw class numbers (a row for each time of day, a column for each day), and mark a (day, hour)."""
        self._image.set_data(class_pixels(number))
        self._letters.show(regions.centres(number[::2, ::5], _YEAR, now))
        mark(self._marker, now)

    def keep(self, number: Floats | None, when: tuple[float, float] | None) -> None:
        """Outline the classes of another year, and ring its (day, hour)."""
        self._outline.set_segments(regions.outlines(number, _YEAR, np.arange(1.5, 7)))
        mark(self._ghost, when)
