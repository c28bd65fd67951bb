"""Smith's Tables 1 and 3 in the class colours, with a small copy of his Fig 4."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import FigureBase

from stabviz import studies
from stabviz.core import smith
from stabviz.plots._drawing.public import public_figure
from stabviz.plots.chart import Chart, box
from stabviz.plots.sheet import Sheet
from stabviz.plots.smith import Regions, Site
from stabviz.plots.style import COLOURS, INK, KEPT, MUTED

if TYPE_CHECKING:
    import pandas as pd

_NO_CLASS = "#f4f6f8"
_WAYS = ("old_and_new", "span", "one_wind")

Edges = tuple[float, float, float, float]
"""A box's left, top, right and bottom."""
Kept = tuple[Site, int]
"""The site and the row that are kept for comparison."""


@public_figure
def smith_table(
    number: int,
    roughness: float = smith.ROUGHNESS,
    latitude: float = smith.LATITUDE,
    *,
    row: int | None = None,
    computed: str = "span",
    fig: FigureBase | None = None,
    title: bool = True,
    legend: bool = True,
) -> FigureBase:
    """Draw Smith's Table 1 or 3: printed beside computed, or Pasquill's old classes beside the new ones.

    Parameters
    ----------
    number, roughness, latitude
        As for `stabviz.studies.smith_table`.
    row
        A row of that DataFrame, to frame and to show on the diagram.
    computed
        For Table 3. "old_and_new" is Smith's own comparison, with the new classes computed at one wind a row. The
        others set his print beside the "span" of classes over each range of wind, or the class at "one_wind".
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    if number not in (1, 3):
        raise ValueError(f"Tables 1 and 3 can be drawn, not {number!r}. `smith_curve` shows Table 2.")
    if computed not in _WAYS:
        raise ValueError(f"Table 3 is drawn as 'old_and_new', as a 'span' or at 'one_wind', not {computed!r}.")
    site = roughness, latitude
    table = studies.smith_table(number, *site)
    chart = table_chart(number, computed, sheet=Sheet(fig))
    chart.update(table, site, row)
    return chart.figure


def table_chart(number: int, computed: str = "span", *, sheet: Sheet | None = None) -> TableChart:
    """Build the chart that suits a table, and a way to draw Table 3."""
    if number == 3 and computed == "old_and_new":
        return OldAndNew(sheet=sheet)
    return PrintedTable(number, computed, sheet=sheet)


class TableChart(Chart):
    """A table with a row for each wind, beside a small Fig 4 that shows where the chosen cell lies."""

    ghost = "the grey lines on Fig 4"
    tall = 6.4
    columns: np.ndarray
    """The column in which each row of the `studies.smith_table` is drawn. `rows` has its row."""

    def __init__(self, number: int, width: int, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.number = number
        self._layout = studies.smith_table(number)
        if number == 1:
            self.rows, speeds = self._layout["wind_speed"].factorize(sort=True)
            winds = [f"{speed:g}" for speed in speeds]
        else:
            self.rows, bands = self._layout["wind"].factorize()
            winds = list(bands)

        self.ax, self.diagram = self.panels("ab", "a;b", widths=(7.4, 2.2), narrow_heights=(3.1, 1))
        ax = self.ax
        ax.set(xlim=(0, width), ylim=(len(winds), 0), ylabel="Wind (m/s)")
        ax.set_yticks(np.arange(len(winds)) + 0.5, winds)
        ax.tick_params(length=0)
        ax.spines[:].set_visible(False)
        self._fills = self.polygons(ax, lw=0, zorder=1)
        self._frame = self.polygons(ax, facecolors="none", edgecolors=INK, lw=3, zorder=3, clip_on=False)
        self._unequal = self.labels(ax, 12, bold=True)

        self._regions = Regions(self, self.diagram, small=True)
        self.diagram.set(ylabel="H (W/m²)")
        self.title(self.diagram, "Fig 4")
        self._kept = self.line(self.diagram, "o-", **KEPT, ms=12, zorder=7, clip_on=False)
        self._chosen = self.line(self.diagram, "D-", color=INK, lw=4, ms=8, mec="white", zorder=8, clip_on=False)

    def update(self, table: pd.DataFrame, site: Site, row: int | None, kept: Kept | None = None) -> None:
        """Draw a `studies.smith_table`, frame one of its rows, and show that and any kept one on the diagram."""
        self._draw_cells(table)
        frames = []
        if row is not None:
            x = self.columns[row]
            y = self.rows[row]
            frames.append(box(x + 0.02, y + 0.02, x + 0.98, y + 0.98))
        self._frame.set_verts(frames)

        kept_site, kept_row = kept or (None, None)
        self._regions.update(site, kept_site)
        self._chosen.set_data(*self._on_diagram(row))
        self._kept.set_data(*self._on_diagram(kept_row))

    def _on_diagram(self, row: int | None) -> tuple[list[float], list[float]]:
        """Give the winds and heat fluxes that a row of the table stands for."""
        if row is None:
            return [], []
        cell = self._layout.iloc[row]
        if self.number == 1:
            return [cell["wind_speed"]], [cell["heat_flux"]]
        return [cell["wind_low"], cell["wind_high"]], [cell["heat_flux"]] * 2

    def _draw_cells(self, table: pd.DataFrame) -> None:
        raise NotImplementedError

    def _fill(self, cells: list[tuple[Edges, str]]) -> None:
        """Colour boxes by their classes. A split class has a triangle of each letter's colour."""
        shapes = []
        fills = []
        for (left, top, right, bottom), label in cells:
            shapes += [box(left, top, right, bottom), [(right, top), (right, bottom), (left, bottom)]]
            fills += [COLOURS.get(label[:1], _NO_CLASS), COLOURS.get(label[-1:], _NO_CLASS)]
        self._fills.set_verts(shapes)
        self._fills.set_facecolor(fills)


class OldAndNew(TableChart):
    """Table 3 as Smith lays it out: under each grade of sun, Pasquill's class and then two new ones."""

    tall = 5.6

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(3, 9, sheet=sheet)
        places, fluxes = self._layout["heat_flux"].factorize()
        grades, suns = self._layout["sun"].factorize()
        self._old_columns = 3 * grades
        self.columns = self._old_columns + 1 + places % 2

        headings = []
        for higher, lower in np.reshape(fluxes, (-1, 2)):
            headings += ["Old", f"New\n{higher:g}", f"New\n{lower:g}"]
        ax = self.ax
        ax.set_xticks(np.arange(9) + 0.5, headings, size=(10 if self.narrow else 11) * self.scale)
        ax.set_xlabel("Heat flux H of each new class (W/m²)")
        ax.set_ylim(top=-0.55)  # room for the grades of sun
        self.title(ax, "Table 3: old and new" if self.narrow else "Table 3: old (Pasquill's) and new (computed)")
        for grade, sun in enumerate(suns):
            name = sun.capitalize() if self.narrow else f"{sun.capitalize()} sun"
            ax.text(3 * grade + 1.5, -0.27, name, ha="center", va="center", size=12 * self.scale)
        ax.vlines([3, 6], -0.5, 5, color=INK, lw=1.2 * self.scale)
        self._outlines = self.polygons(ax, facecolors="none", edgecolors=INK, lw=self.scale, zorder=2)
        size = 10.5 if self.narrow else 15
        self._old = self.labels(ax, size, bold=not self.narrow)
        self._new = self.labels(ax, size)

    def _draw_cells(self, table: pd.DataFrame) -> None:
        first_of_pairs = slice(None, None, 2)
        old = list(zip(self._old_columns, self.rows, table["pasquill"], strict=True))[first_of_pairs]
        new = list(zip(self.columns, self.rows, table["one_wind"].fillna(""), strict=True))
        old_cells = [((x + 0.1, y + 0.07, x + 0.92, y + 0.93), label) for x, y, label in old]
        new_cells = [((x + 0.04, y + 0.07, x + 0.96, y + 0.93), label) for x, y, label in new]
        self._fill(old_cells + new_cells)
        self._outlines.set_verts([box(*edges) for edges, _ in old_cells])
        self._old.show((x + 0.51, y + 0.5, label) for x, y, label in old)
        self._new.show((x + 0.5, y + 0.5, label or "–") for x, y, label in new)

        outside = (~table["between"] & table["p"].notna())[first_of_pairs]
        self._unequal.show((x + 0.74, y + 0.22, "≠") for (x, y, _), marked in zip(old, outside, strict=True) if marked)


class PrintedTable(TableChart):
    """A column for each heat flux. Each cell has a printed half and a computed half."""

    def __init__(self, number: int, computed: str = "span", *, sheet: Sheet | None = None) -> None:
        super().__init__(number, 6, sheet=sheet)
        self._computed = computed
        self.columns, fluxes = self._layout["heat_flux"].factorize()
        ax = self.ax
        ax.set(xlim=(0, len(fluxes)), xlabel="Heat flux H (W/m²)")
        ax.set_xticks(np.arange(len(fluxes)) + 0.5, [f"{flux:g}" for flux in fluxes])
        order = "printed over computed" if self.narrow else "printed (left) and computed (right)"
        self.title(ax, f"Table {number}: {order}")
        size = 14 if number == 1 else max(10, min(13, 1.3 * self.width))
        self._letters = self.labels(ax, 10.5 if self.narrow else size, bold=True)
        self._values = self.labels(ax, max(10, min(11.5, 1.2 * self.width)))
        self._sides = self.segments(ax, colors=MUTED, linewidths=0.5, zorder=2)

    def _draw_cells(self, table: pd.DataFrame) -> None:
        if self.number == 1:
            self._draw_halves(table[["class_printed", "class"]], table[["p_printed", "p"]].to_numpy())
            unequal = table["differs"]
        else:
            self._draw_halves(table[["printed", self._computed]], np.full((len(table), 2), np.nan))
            unequal = table["printed"] != table[self._computed]
        across, down = (0.93, 0.5) if self.narrow else (0.5, 0.22)
        marks = zip(self.columns[unequal], self.rows[unequal], strict=True)
        self._unequal.show((x + across, y + down, "≠") for x, y in marks)

    def _draw_halves(self, labels: pd.DataFrame, values: np.ndarray) -> None:
        """Fill each cell's printed and computed halves with their classes, and with any values of P."""
        cells, letters, numbers, sides = [], [], [], []
        for x, y, pair, ps in zip(self.columns, self.rows, labels.fillna("").to_numpy(), values, strict=True):
            halves = self._halves(x, y)
            sides.append(box(*halves[1])[:2] if self.narrow else box(*halves[0])[1:3])
            for edges, label, p in zip(halves, pair, ps, strict=True):
                cells.append((edges, label))
                left, top, right, bottom = edges
                across = (left + right) / 2
                down = (top + bottom) / 2
                value = f"{p:.2f}" if np.isfinite(p) else ""
                if value and not self.narrow:
                    letters.append((across, down - 0.18, label))
                    numbers.append((across, down + 0.22, value))
                else:
                    letters.append((across, down, f"{label} {value}".strip() or "–"))
        self._fill(cells)
        self._sides.set_segments(sides)
        self._letters.show(letters)
        self._values.show(numbers)

    def _halves(self, x: int, y: int) -> list[Edges]:
        left, top, right, bottom = x + 0.04, y + 0.05, x + 0.96, y + 0.95
        if self.narrow:
            return [(left, top, right, y + 0.5), (left, y + 0.5, right, bottom)]
        return [(left, top, x + 0.5, bottom), (x + 0.5, top, right, bottom)]
