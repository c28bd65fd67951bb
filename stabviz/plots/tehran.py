"""The Tehran paper's shares, printed beside redone."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from stabviz import studies
from stabviz.plots._drawing.public import public_figure
from stabviz.plots.chart import Chart, box
from stabviz.plots.sheet import Sheet
from stabviz.plots.style import ACCENT, BLANK, GROUP_COLOURS, INK, MUTED

_TOPS = np.array([0, 1.2, 2.2, 3.2, 4.2, 5.4, 6.4])
"""Where each pair of bars begins, with a gap after the whole record and after the seasons."""
PERIODS = ("all", "spring", "summer", "autumn", "winter", "day", "night")
THICKNESS = 0.43
PRINTED = _TOPS + THICKNESS / 2
REDONE = PRINTED + THICKNESS
"""The middles of the two bars of each of `PERIODS`."""


@public_figure
def tehran_study(night: str = "horizon", *, ax: Axes | None = None, title: bool = True, legend: bool = True) -> Axes:
    """Draw the Tehran paper's shares over those redone from Mehrabad's own reports, overall and by season.

    Parameters
    ----------
    night
        Turner's rule of night, "horizon" or "margin", as for `stabviz.studies.tehran_study`.
    ax
        The axes to draw on; by default, those of a new figure.
    title, legend
        False leaves it out.

    Examples
    --------
    >>> import stabviz as sv
    >>> ax = sv.plots.tehran_study(night="margin")
    """
    table = studies.tehran_study(night)
    chart = PrintedAndRedone.on(ax)
    chart.update(table)
    return chart.ax


def pieces(row: pd.Series, suffix: str = "") -> list[tuple[str, float, float]]:
    """List the known parts of a bar as (group, left edge, share). The `suffix` "_printed" picks the paper's."""
    unstable, neutral, stable = (row[group + suffix] for group in GROUP_COLOURS)
    # Stable air is measured from the right, so that it has its place where the paper gives no neutral share.
    every = [("unstable", 0, unstable), ("neutral", unstable, neutral), ("stable", 100 - stable, stable)]
    return [piece for piece in every if piece[2] > 0]


class PrintedAndRedone(Chart):
    """A pair of stacked bars for each period: the paper's, and under it ours."""

    ghost = "the blue marks"
    tall = 5.4

    def __init__(self, *, sheet: Sheet | None = None) -> None:
        super().__init__(sheet=sheet)
        ax = self.panel(xlim=(0, 100), ylim=(REDONE[-1] + 0.3, -0.1), xlabel="Share of hours (%)")
        self.ax = ax
        self.title(ax, "Tehran, 2000–2005" if self.narrow else "Tehran, 2000 to 2005: the paper's shares, and ours")
        ax.set_yticks((PRINTED + REDONE) / 2, [period.capitalize() for period in PERIODS])
        ax.tick_params(axis="y", length=0)
        ax.spines[["left", "top", "right"]].set_visible(False)

        sources = ax.secondary_yaxis("right")
        sources.set_ticks([*PRINTED, *REDONE], ["printed"] * len(PERIODS) + ["redone"] * len(PERIODS))
        sources.tick_params(length=0, labelsize=10.5 * self.scale)
        sources.spines["right"].set_visible(False)
        for label in sources.get_yticklabels()[: len(PERIODS)]:
            label.set_color(MUTED)

        self._printed = self.polygons(ax, edgecolors=BLANK, lw=self.scale, zorder=1)
        self._redone = self.polygons(ax, edgecolors=INK, lw=0.8 * self.scale, zorder=2, clip_on=False)
        size = 10.5 if self.narrow else 12
        self._printed_values = self.labels(ax, size, color=MUTED)
        self._redone_values = self.labels(ax, size, bold=True)
        self._kept = self.segments(ax, colors=ACCENT, linewidths=3, zorder=3)
        if self.on_page:
            self.key(GROUP_COLOURS)
        else:  # beside the user's axes it would lie on the words at their right
            self.legend([Patch(color=colour, label=group) for group, colour in GROUP_COLOURS.items()], "lower")

    def update(self, table: pd.DataFrame, kept: pd.DataFrame | None = None) -> None:
        """Draw a `studies.tehran_study`, and mark where the groups of a `kept` one meet."""
        for suffix, middles, bars, values in (
            ("_printed", PRINTED, self._printed, self._printed_values),
            ("", REDONE, self._redone, self._redone_values),
        ):
            boxes = []
            fills = []
            labels = []
            for period, y in zip(PERIODS, middles, strict=True):
                parts = pieces(table.loc[period], suffix)
                for group, left, share in parts:
                    boxes.append(box(left, y - THICKNESS / 2, left + share, y + THICKNESS / 2))
                    fills.append(GROUP_COLOURS[group])
                    labels.append((left + share / 2, y, f"{share:.0f}"))
                labels += self._not_given(parts, y)
            bars.set_verts(boxes)
            bars.set_facecolor(fills)
            values.show(labels)

        marks = []
        if kept is not None:
            for period, y in zip(PERIODS, REDONE, strict=True):
                meetings = [left for _, left, _ in pieces(kept.loc[period])[1:]]
                for edge in (-THICKNESS / 2, THICKNESS / 2):  # at the bar's edges, clear of its numbers
                    marks += [[(x, y + 0.6 * edge), (x, y + 1.3 * edge)] for x in meetings]
        self._kept.set_segments(marks)

    def _not_given(self, parts: list[tuple[str, float, float]], y: float) -> list[tuple[float, float, str]]:
        """Label the rest of a bar of which the paper gives one share."""
        group, left, share = parts[0]
        if len(parts) > 1:
            return []
        middle = (share + 100) / 2 if group == "unstable" else left / 2
        return [(middle, y, "?" if self.narrow else "not given")]
