"""The bands page's views of a mast: two levels of instruments, and a wind vane at night."""

from __future__ import annotations

import numpy as np
from markupsafe import Markup

from stabviz.core import bands, classes, surface
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import call, script
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.markup import badge, number
from stabviz.pages.frame.touch import Grip, Probe, across, class_words, up, words
from stabviz.pages.frame.view import Reading, View
from stabviz.plots.bands import SCALES
from stabviz.plots.mast import Meander, TwoLevels, two_level_mast, vane_at_night
from stabviz.studies.tower import Tower, mast_table, vane_classes

MEANDER = (
    "On a still night the wind's direction wanders slowly from side to side. That meander swings the vane widely with "
    "hardly any up-and-down mixing, so a large σθ at night is no sign of unstable air."
)
_TOWER = (
    "On EPA's test tower in November 1994, the plain bands call 132 of the 221 night hours A to C. "
    "With the night correction none is."
)


def tower(state: State) -> Tower:
    """Give the mast that the controls describe."""
    heights, temperatures, winds = ((state[f"{name}1"], state[f"{name}2"]) for name in "ztu")
    return Tower(heights, temperatures, winds, state["form"] == "potential")


def night_letters(state: State) -> list[str]:
    """Give the night's class by the plain bands, and with EPA's correction."""
    return [*map(classes.letter, vane_classes(state["sigma_theta"], state["wind"], state["z0"], state["height"]))]


def _draw_mast(chart: TwoLevels, state: State, kept: State | None) -> Reading:
    mast = tower(state)
    chart.update(mast, tower(kept) if kept else None)
    grips = [
        Grip(marker, (across(f"{name}{level}"), up(f"z{level}")), alone=False)
        for name, markers in (("t", chart.thermometers), ("u", chart.anemometers))
        for level, marker in enumerate(markers, 1)
    ]

    def probes() -> list[Probe]:
        z = np.arange(0, 65.5, 0.5)[:, np.newaxis]
        neutral = mast.temperatures[0] - surface.DRY_ADIABAT * (z - mast.heights[0])
        winds = np.interp(z, mast.heights, mast.winds, np.nan, np.nan)
        found = [
            Probe(chart.heat, [0], z, (words(z, "{:g} m: neutral air would be "), words(neutral, "{:.2f} °C"))),
            Probe(chart.wind, [0], z, (words(z, "{:g} m"), words(winds, ": {:.1f} m/s", ""))),
        ]
        for strip, step in zip(chart.strips, (0.01, 0.1), strict=True):
            values = np.arange(SCALES[strip.scheme].left, SCALES[strip.scheme].right, step).round(2)
            parts = words(values, "{:zg}: "), class_words(bands.class_number(strip.scheme, values))
            found.append(Probe(strip.ax, strip.place(values), [0], parts))
        return found

    table = mast_table(mast)
    offers = Reading("", "", grips, probes, code=lambda: script(call(two_level_mast, mast)), table=lambda: table)
    if state["z2"] <= state["z1"]:
        return offers._replace(answer=markup.verdict(None, "the upper level must be above the lower one."))
    depth = state["z2"] - state["z1"]
    gradient, adiabat = f"{number(mast.delta_t, 1)}/{depth:g}", f" + {surface.DRY_ADIABAT}" if mast.potential else ""
    buoyancy = f"({surface.GRAVITY}/{mast.kelvin:.1f}) × ({gradient}{adiabat})"
    filled = [
        f"{buoyancy} / ({number(state['u2'] - state['u1'], 1)}/{depth:g})²",
        f"{buoyancy} × {state['z2']:g}²/{state['u2']:g}²",
        f"100 × {gradient}",
    ]
    values = (number(value, 3) for value in table["value"].tolist())
    rows = zip(map(markup.term, ("Ri", "R_B", "ΔT/Δz")), table["formula"].tolist(), filled, values, strict=True)
    said = markup.applying(
        (
            state["u1"] == state["u2"],
            "With no shear, Ri is infinite with the sign of the buoyancy, or 0 if there is none.",
        ),
        (not mast.potential, "Appendix A's form puts ΔT in place of Δθ, which makes a neutral layer look unstable."),
    )
    by_ri, _, by_lapse = table["class"].tolist()
    effect = "hardly matters beside" if by_ri == "D" else "adds to" if mast.richardson < 0 else "damps"
    why = (
        f"buoyancy {effect} the wind's stirring, and Ri = {number(mast.richardson, 3)}. "
        f"The lapse rate alone gives {by_lapse}."
    )
    working = markup.table("Computed from the mast", ("Quantity", "Formula", "Filled in", "Result"), rows)
    return offers._replace(answer=markup.verdict(by_ri, why), working=working + markup.notes(said))


def _draw_night(chart: Meander, state: State, kept: State | None) -> Reading:
    site, point = (state["z0"], state["height"]), (state["wind"], state["sigma_theta"])
    chart.update(*site, point, (kept["wind"], kept["sigma_theta"]) if kept else None)
    plain, corrected = night_letters(state)
    answer = Markup(
        "<b>At night</b> the plain bands call a swing of {}° class {}. In a wind of {} m/s, EPA makes it {}. {}"
    )
    lesson = ""
    if plain in classes.GROUPS["unstable"]:
        meanders = corrected in classes.GROUPS["stable"]
        lesson = (
            "So wide a swing in so light a wind is slow meander, not mixing."
            if meanders
            else "No sun heats the ground."
        )

    def probes() -> list[Probe]:
        wind, swing = np.arange(81) / 10, np.arange(91)[:, np.newaxis] / 2
        place = words(wind, "{:.1f} m/s, "), words(swing, "σθ = {:.1f}°: ")
        maps = zip(chart.maps, vane_classes(swing, wind, *site), strict=True)
        return [Probe(ax, wind, swing, (*place, class_words(numbers))) for ax, numbers in maps]

    return Reading(
        answer.format(f"{point[1]:g}", badge(plain), f"{point[0]:g}", badge(corrected), lesson),
        markup.notes([MEANDER, _TOWER]),
        [Grip(marker, (across("wind"), up("sigma_theta"))) for marker in chart.markers],
        probes,
        code=lambda: script(call(vane_at_night, *site, wind_speed=point[0], sigma_theta=point[1])),
    )


VIEWS = (
    View(
        "mast",
        "Two-level mast",
        "A mast's two levels, with its Richardson number and lapse rate on their bands.",
        TwoLevels,
        _draw_mast,
        main=("t2", "u2", "t1", "u1", "form"),
    ),
    View("night", "A vane at night", "The plain σθ bands beside EPA's night correction.", Meander, _draw_night),
)
