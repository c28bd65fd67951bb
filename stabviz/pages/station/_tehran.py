"""The station page's view of the Tehran study, redone from recorded counts. It needs no station and no network."""

from __future__ import annotations

import numpy as np
import pandas as pd
from markupsafe import Markup

from stabviz import studies
from stabviz.core import classes
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import call, script
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.touch import Probe, words
from stabviz.pages.frame.view import Reading
from stabviz.plots import tehran as figure
from stabviz.published import mehrabad, tehran

NIGHTS = {"horizon": "While the sun is down", "margin": "Reaches an hour into the day"}
_CHOSEN = (
    "What we chose, because it fits: the paper defines neither its night nor its seasons. Night by the horizon comes "
    "closest, and so does a spring from April to June, near the Iranian calendar's. So the agreement is partly of our "
    "making. Under either rule the Day and Night bars are divided by the horizon, since the paper's day is half of "
    "its hours."
)
_SOURCES = (f"Printed: {tehran.CITATION}.", f"Redone from: {mehrabad.CITATION}.")


def draw(chart: figure.PrintedAndRedone, state: State, kept: State | None) -> Reading:
    """Draw the printed shares over ours, and say how near they are and what we had to assume."""
    night = state["night"]
    table = studies.tehran_study(night)
    chart.update(table, studies.tehran_study(kept["night"]) if kept else None)

    whole = table.loc["all"]
    ours = [f"{whole[group]:.0f}% {group}" for group in classes.GROUPS]
    theirs = [f"{whole[f'{group}_printed']:.0f}" for group in classes.GROUPS]
    answer = Markup(
        "<b>Tehran, redone:</b> the airport's own reports give {}, {} and {} hours, where the paper prints "
        "{}, {} and {}%. {}"
    ).format(*ours, *theirs, _most_stable_month(night))

    lacked = (
        "What we lacked: the height of the cloud, which the authors had. Without it a low overcast is never found, "
        f"which costs us neutral hours. We have {whole['reports']:,.0f} of the {mehrabad.REPORTS_DUE:,} "
        "three-hourly reports, and none of the paper's CO."
    )
    working = markup.notes([_effect_of_night(), lacked, _CHOSEN])
    working += markup.folded("The numbers and their sources", _in_full(table) + markup.bullets(_SOURCES))
    return Reading(
        answer,
        working,
        probes=lambda: [_probe(chart, table)],
        code=lambda: script(call(figure.tehran_study, night=night)),
        table=lambda: table,
        about=f"Mehrabad airport, 2000 to 2005. Turner's method, with no ceiling. Night: {NIGHTS[night].lower()}.\n"
        + "\n".join(_SOURCES),
    )


def _most_stable_month(night: str) -> str:
    ours = pd.Timestamp(2000, int(studies.tehran_months(night)["stable"].idxmax()), 1).month_name()
    theirs, _ = tehran.MOST_STABLE_MONTH
    if ours == theirs:
        return f"{ours} is the most stable month in both."
    return f"Our most stable month is {ours}, and the paper's {theirs}."


def _effect_of_night() -> str:
    horizon, margin = (studies.tehran_study(night)["stable"]["all"] for night in NIGHTS)
    return (
        f"The rule of night alone moves the stable share by {margin - horizon:.0f} points: {horizon:.1f}% if night "
        f"ends at the horizon, and {margin:.1f}% if it reaches an hour into the day, as EPA's guidance has it."
    )


def _in_full(table: pd.DataFrame) -> Markup:
    columns = {"reports": ("Reports", 0)}
    for name in (*classes.GROUPS, *tehran.CLASS_SHARES):
        columns[f"{name}_printed"] = f"{name} printed", 2
        columns[name] = f"{name} redone", 1
    return markup.frame("Percentages of the reports. F includes G", table, columns, "Period")


def _probe(chart: figure.PrintedAndRedone, table: pd.DataFrame) -> Probe:
    """Read the part of a bar that is under the pointer."""
    x = np.arange(0.25, 100, 0.5)
    rows = []
    for period in figure.PERIODS:
        for suffix, source in (("_printed", "printed"), ("", "redone")):
            name = f"{period.capitalize()}, {source}"
            texts = np.full(x.size, f"{name}: not given", dtype=object)
            for group, left, share in figure.pieces(table.loc[period], suffix):
                texts[(left <= x) & (x <= left + share)] = f"{name}: {share:.1f}% {group}"
            rows.append(texts.tolist())
    y = np.sort([*figure.PRINTED, *figure.REDONE])
    return Probe(chart.ax, x, y, [words(rows, str)])
