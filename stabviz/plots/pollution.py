"""A pollutant against stability."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from stabviz.core import classes
from stabviz.plots.style import ACCENT, COLOURS, INK, LINE_COLOURS, MUTED
from stabviz.stations.pollution import Fit


def placeholder(ax: Axes, text: str) -> None:
    """Say in place of a figure why there is none."""
    ax.set_facecolor("#e6e9ec")
    ax.set(xticks=[], yticks=[])
    ax.text(0.5, 0.5, text, ha="center", va="center", transform=ax.transAxes, size=14, color=MUTED)


def series(ax: Axes, months: pd.DataFrame, name: str) -> None:
    """Draw the monthly stable share and concentration, with gaps where months were left out."""
    months = months[["stable", "concentration"]].asfreq("MS")
    ax.plot(months.index, months["stable"], ".-", color=ACCENT)
    ax.set_ylabel("Stable hours (%), solid", color=ACCENT)
    twin = ax.twinx()
    twin.plot(months.index, months["concentration"], ".--", color=INK)
    twin.set_ylabel(f"{name}, dashed")


def regressions(axes: list[Axes], months: pd.DataFrame, fits: Mapping[str, Fit | str], name: str) -> None:
    """Draw each season's months, with its line and the line's 95% band where there is one."""
    for ax, (season, fit) in zip(axes, fits.items(), strict=True):
        rows = months[months["season"] == season]
        ax.plot(rows["stable"], rows["concentration"], "o", color=INK, ms=4)
        ax.set_xlabel("Stable hours (%)")
        if ax is not axes[0]:
            ax.sharey(axes[0])
            ax.tick_params(labelleft=False)
        if isinstance(fit, Fit):
            share = np.linspace(*fit.share_range)
            line = fit.estimate(share, of_mean=True)
            ax.plot(share, line.value, color=ACCENT)
            ax.fill_between(share, line.low, line.high, color=ACCENT, alpha=0.2, lw=0)
        said = f"r = {fit.r:.2f}, n = {fit.n}" if isinstance(fit, Fit) else "no line"
        ax.set_title(f"{season}\n{said}", size=11)
    axes[0].set_ylabel(name)


def by_class(ax: Axes, table: pd.DataFrame, name: str) -> None:
    """Draw the mean in each class, and its quartiles."""
    ax.bar(table.index, table["mean"].fillna(0), color=list(COLOURS.values()))
    ax.vlines(table.index, table["lower_quartile"], table["upper_quartile"], color=INK)
    ax.set(title="Mean and quartiles by class", ylabel=name)


def by_hour(ax: Axes, table: pd.DataFrame) -> None:
    """Draw the mean in unstable, neutral and stable air at each hour of day."""
    for group, letter, marker in zip(classes.GROUPS, "BDF", "os^", strict=True):
        ax.plot(table.index, table[group], marker=marker, ms=4, color=LINE_COLOURS[letter], label=group)
    ax.set(title="Within the same hour of day", xlabel="Hour", xticks=range(0, 24, 6))
    ax.legend()
