"""What every public figure has in common: it suits a small target, and its title and legend can be left out."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.legend import Legend

SMALLEST_TEXT = 7.5
"""The points to which ordinary text may shrink. The least in a figure is then over 6, as journals ask."""
_LENGTHS: Any = ["lines.markersize", "axes.labelpad", "axes.titlepad"]
_LENGTHS += ["xtick.major.size", "xtick.major.pad", "ytick.major.size", "ytick.major.pad"]

Arguments = ParamSpec("Arguments")
Drawn = TypeVar("Drawn", bound=Axes | FigureBase)


def public_figure(function: Callable[Arguments, Drawn]) -> Callable[Arguments, Drawn]:
    """Finish a figure for a report.

    The `function` takes the keyword `ax` or `fig`, and returns what it drew on. It also lists `title` and `legend`,
    so that editors show them, but it may ignore them: they are acted on here.
    """

    @wraps(function)
    def draw(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Drawn:
        target: Any = keywords.get("ax", keywords.get("fig"))
        titles, legends = _titles(target), _legends(target)
        settings = _small_print(target)
        saved = {key: mpl.rcParams[key] for key in settings}
        mpl.rcParams.update(settings)
        try:
            if settings and isinstance(target, Axes):
                _restyle(target)
            drawn = function(*arguments, **keywords)
        finally:
            mpl.rcParams.update(saved)
        if not keywords.get("title", True):
            for (ax, side), text in _titles(drawn).items():
                if text != titles.get((ax, side), ""):
                    ax.set_title(titles.get((ax, side), ""), loc=side)
        if not keywords.get("legend", True):
            for legend in _legends(drawn) - legends:
                legend.remove()
        return drawn

    return draw


def _titles(target: Any) -> dict[tuple[Axes, Any], str]:
    panels = [target] if isinstance(target, Axes) else getattr(target, "axes", [])
    sides: tuple[Any, ...] = ("left", "center", "right")
    return {(ax, side): ax.get_title(side) for ax in panels for side in sides}


def _legends(target: Any) -> set[Legend]:
    return set(target.findobj(Legend)) if isinstance(target, Axes | FigureBase) else set()


def _small_print(target: Any) -> Any:
    """Give the settings that suit a small target, such as a journal's column. Any that the user has set are kept."""
    if not isinstance(target, Axes | FigureBase):
        return {}
    sheet: Any = target
    now, default = mpl.rcParams, mpl.rcParamsDefault
    width, height = sheet.bbox.size / sheet.figure.dpi
    size = float(max(min(2.1 * width, 2.6 * height), SMALLEST_TEXT))
    if size >= default["font.size"] or width > 6:  # a wide strip is low by design, and has room for its words
        return {}
    if now["font.size"] != default["font.size"]:
        size = now["font.size"]
    settings = {key: default[key] * min(size / default["font.size"], 1) ** 2 for key in _LENGTHS}
    settings |= {
        "font.size": size,
        "axes.titlesize": size,
        "xtick.labelsize": size - 0.5,
        "ytick.labelsize": size - 0.5,
    }
    return {key: value for key, value in settings.items() if now[key] == default[key]}


def _restyle(ax: Axes) -> None:
    """Bring axes that exist already into line with the present settings."""
    settings: Any = mpl.rcParams
    for name, axis in (("x", ax.xaxis), ("y", ax.yaxis)):
        size, length, pad = (settings[f"{name}tick.{part}"] for part in ("labelsize", "major.size", "major.pad"))
        axis.set_tick_params(labelsize=size, length=length, pad=pad)
        axis.get_offset_text().set_fontsize(size)
        axis.label.set_fontsize(settings["axes.labelsize"])
        axis.labelpad = settings["axes.labelpad"]
