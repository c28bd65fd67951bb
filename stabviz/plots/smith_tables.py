"""Smith's Tables 1 and 3 in the class colours, printed beside computed, with a small copy of his diagram."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import FigureBase

from stabviz import studies
from stabviz.core import smith
from stabviz.plots._drawing.public import public_figure
from stabviz.plots.chart import Chart, box, trace
from stabviz.plots.sheet import Sheet
from stabviz.plots.smith import Regions, Site
from stabviz.plots.style import COLOURS, INK, KEPT, MUTED

if TYPE_CHECKING:
    import pandas as pd

_NO_CLASS = "#f4f6f8"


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
    """Draw Smith's Table 1 or 3, printed beside computed.

    Parameters
    ----------
    number, roughness, latitude
        As for `stabviz.studies.smith_table`.
    row
        A row of that DataFrame, to frame and to show on the diagram.
    computed
        For Table 3: the "span" of classes over each range of wind, or the class at "one_wind".
    fig
        The Figure or SubFigure to draw on; by default, a new one.
    title, legend
        False leaves it out.
    """
    if number not in (1, 3):
        raise ValueError(f"Tables 1 and 3 can be drawn, not {number!r}. `smith_curve` shows Table 2.")
    chart, site = PrintedTable.on(fig, number), (roughness, latitude)
    chart.update(studies.smith_table(number, *site), site, row, computed)
    return chart.figure


class PrintedTable(Chart):
    """A column for each heat flux and a row for each wind. Each cell has a printed half and a computed half."""

    ghost, tall = "the grey lines on the diagram", 6.4

    def __init__(self, number: int, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        self.number, table = number, studies.smith_table(number)
        self.columns, fluxes = table["heat_flux"].factorize()
        self.rows, winds = table["wind_speed" if number == 1 else "wind"].factorize(sort=number == 1)
        ax, small = self.panels("ab", "a;b", widths=(7.4, 2.2), narrow_heights=(3.1, 1))
        self.ax, self.diagram = ax, small
        ax.set(xlim=(0, len(fluxes)), ylim=(len(winds), 0), ylabel="Wind (m/s)", xlabel="Heat flux H (W/m²)")
        ax.set_xticks(np.arange(len(fluxes)) + 0.5, [f"{flux:g}" for flux in fluxes])
        ax.set_yticks(np.arange(len(winds)) + 0.5, [f"{wind:g}" if number == 1 else wind for wind in winds])
        ax.tick_params(length=0)
        ax.spines[:].set_visible(False)
        order = "printed over computed" if self.narrow else "printed (left) and computed (right)"
        self.title(ax, f"Table {number}: {order}")
        self._fills = self.polygons(ax, lw=0, zorder=1)
        self._frame = self.polygons(ax, facecolors="none", edgecolors=INK, lw=3, zorder=3, clip_on=False)
        self._letters = self.labels(
            ax, 10.5 if self.narrow else 14 if number == 1 else max(10, min(13, 1.3 * self.width)), bold=True
        )
        self._values, self._unequal = (
            self.labels(ax, max(10, min(11.5, 1.2 * self.width))),
            self.labels(ax, 12, bold=True),
        )
        self._regions = Regions(self, small, small=True)
        small.set(ylabel="H (W/m²)")
        self._kept = self.line(small, "o-", **KEPT, ms=12, zorder=7, clip_on=False)
        self._chosen = self.line(small, "D-", color=INK, lw=4, ms=8, mec="white", zorder=8, clip_on=False)
        self._sides = self.segments(ax, colors=MUTED, linewidths=0.5, zorder=2)

    def update(
        self,
        table: pd.DataFrame,
        site: Site,
        row: int | None,
        computed: str = "span",
        kept: tuple[Site, int] | None = None,
    ) -> None:
        """Draw a `studies.smith_table`, frame one of its rows, and show that and any kept one on the diagram."""
        if computed not in ("span", "one_wind"):
            raise ValueError(f"Table 3 is computed as a 'span' or at 'one_wind', not {computed!r}.")
        if self.number == 1:
            labels, values = table[["class_printed", "class"]], table[["p_printed", "p"]].to_numpy()
            unequal = table["differs"]
        else:
            labels, values = table[["printed", computed]], np.full((len(table), 2), np.nan)
            unequal = ~table["in_span" if computed == "span" else "equal"]
        self._draw_cells(labels, values)
        corner = (0.93, 0.5) if self.narrow else (0.5, 0.22)
        marks = zip(self.columns[unequal], self.rows[unequal], strict=True)
        self._unequal.show((x + corner[0], y + corner[1], "≠") for x, y in marks)

        x, y = self.columns[row or 0], self.rows[row or 0]
        self._frame.set_verts([] if row is None else [box(x + 0.02, y + 0.02, x + 0.98, y + 0.98)])
        self._regions.update(site, kept[0] if kept else None)
        for line, chosen in ((self._chosen, row), (self._kept, kept and kept[1])):
            winds = table[["wind_speed"] if self.number == 1 else ["wind_low", "wind_high"]].iloc[chosen or 0]
            trace(
                line, None if chosen is None else winds.to_numpy(), [table["heat_flux"].iloc[chosen or 0]] * len(winds)
            )

    def _draw_cells(self, labels: pd.DataFrame, values: np.ndarray) -> None:
        """Fill each cell's printed and computed halves with their classes, and with any values of P."""
        shapes, fills, letters, numbers, sides = [], [], [], [], []
        for x, y, pair, ps in zip(self.columns, self.rows, labels.fillna("").to_numpy(), values, strict=True):
            halves = self._halves(x, y)
            sides.append(box(*halves[1])[:2] if self.narrow else box(*halves[0])[1:3])
            for (left, top, right, bottom), label, p in zip(halves, pair, ps, strict=True):
                shapes += [box(left, top, right, bottom), [(right, top), (right, bottom), (left, bottom)]]
                fills += [COLOURS.get(label[:1], _NO_CLASS), COLOURS.get(label[-1:], _NO_CLASS)]
                across, down, value = (left + right) / 2, (top + bottom) / 2, f"{p:.2f}" if np.isfinite(p) else ""
                if value and not self.narrow:
                    letters.append((across, down - 0.18, label))
                    numbers.append((across, down + 0.22, value))
                else:
                    letters.append((across, down, f"{label} {value}".strip() or "–"))
        self._fills.set_verts(shapes)
        self._fills.set_facecolor(fills)
        self._sides.set_segments(sides)
        self._letters.show(letters)
        self._values.show(numbers)

    def _halves(self, x: int, y: int) -> list[tuple[float, float, float, float]]:
        left, top, right, bottom = x + 0.04, y + 0.05, x + 0.96, y + 0.95
        if self.narrow:
            return [(left, top, right, y + 0.5), (left, y + 0.5, right, bottom)]
        return [(left, top, x + 0.5, bottom), (x + 0.5, top, right, bottom)]
