"""The first page's parcel: lifted, let go, and pushed back or on."""

from __future__ import annotations

import numpy as np
from markupsafe import Markup

from stabviz.core import parcel
from stabviz.core.parcel import Profile
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import Name, call, script
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.touch import Film, Grip, Probe, Track, across, words
from stabviz.pages.frame.view import Reading, View
from stabviz.plots.parcel import Parcel, arrow_length, parcel_lift
from stabviz.plots.style import LINE_COLOURS
from stabviz.studies.tower import ZERO_CELSIUS

FATES = ("It bobs", "It stays", "It runs away")
OPENING = {"release": 900, "start": 700, "high": 12.0, "middle": 14.0, "low": 16.0, "hot_ground": 0}
"""The controls' defaults. Until one of them moves, the parcel waits to be grabbed."""
_LEVELS, _GROUND = (0, 500, 1000, 1500), 18.0
_HOT_LAYER = 100  # m: the depth that sunny ground warms beyond the rest
_SPEED = 80  # times real time


def _lift(state: State) -> tuple[Profile, float, float]:
    heights, celsius = list(_LEVELS), [_GROUND, state["low"], state["middle"], state["high"]]
    if state["hot_ground"]:
        celsius.insert(1, float(np.interp(_HOT_LAYER, heights, celsius)))
        heights.insert(1, _HOT_LAYER)
        celsius[0] += state["hot_ground"]
    return Profile(tuple(heights), tuple(each + ZERO_CELSIUS for each in celsius)), state["start"], state["release"]


def fate(_: State, state: State) -> str:
    """Give the one of `FATES` that the parcel meets."""
    profile, start, release = _lift(state)
    heights = parcel.flight(profile, start, release)[1]
    if np.ptp(heights) < 1:
        return "It stays"
    return "It runs away" if profile.acceleration(start, release) * (release - start) > 0 else "It bobs"


def _parcel_answer(state: State, seconds: np.ndarray, heights: np.ndarray) -> Markup:
    profile, start, release = _lift(state)
    if release == start:
        return Markup("<b>The parcel is at home,</b> as warm as the air around it. Drag it up or down, and let go.")
    excess, outcome = profile.parcel_temperature(start, release) - profile.at(release), fate(state, state)
    moved = f"{'Lifted' if release > start else 'Lowered'} {abs(release - start):g} m, the parcel is"
    if outcome == "It stays":
        return Markup("<b>Neutral:</b> {} exactly as warm as the air around it, so it stays where it is left.").format(
            moved
        )
    amount = f"{abs(excess):.1f}" if abs(excess) >= 0.1 else "less than 0.1"
    than = f"{moved} {amount} °C {'warmer' if excess > 0 else 'colder'} than the air around it, so it"
    turns = np.flatnonzero(np.diff(np.sign(np.diff(heights)))) + 1
    if outcome == "It bobs":
        rhythm = f" and bobs every {2 * seconds[turns[0]] / 60:.1f} minutes" if turns.size else ""
        return Markup("<b>Stable:</b> {} {} back{}. Such air resists mixing.").format(
            than, "sinks" if excess < 0 else "rises", rhythm
        )
    end = f", until stable air turns it back at {heights[turns[0]]:,.0f} m" if turns.size else ". Such air mixes itself"
    return Markup("<b>Unstable:</b> {} keeps {}{}.").format(than, "rising" if excess > 0 else "sinking", end)


def _notes(profile: Profile) -> Markup:
    changes = ", ".join(number(100 * gradient, 2) for gradient in profile.gradients())
    return markup.notes(
        [
            "Drag the orange parcel up or down, or a blue point sideways to change the air. The arrow is the buoyant "
            "force: upward while the parcel is warmer than the air around it, and downward while it is colder.",
            "Any parcel cools by 0.98 °C for each 100 m that it rises (the dashed line). Air that cools faster than "
            f"that is unstable, and air that cools more slowly is stable. Here the layers change by {changes} °C per "
            f"100 m, from the ground up. The replay is {_SPEED} times faster than life, with no friction.",
            *markup.applying(
                (
                    "inversion" in profile.layers(),
                    "An inversion is a layer that is warmer at its top. It is very stable.",
                ),
                (
                    "unstable" in profile.layers()[-2:],
                    "Real air is seldom unstable so high up, since it soon mixes itself to neutral.",
                ),
            ),
        ]
    )


def _draw(chart: Parcel, state: State, kept: State | None) -> Reading:
    profile, start, release = _lift(state)
    seconds, heights = chart.update(profile, start, release, _lift(kept) if kept else None)

    def celsius(z: np.ndarray) -> np.ndarray:
        return profile.parcel_temperature(start, z) - ZERO_CELSIUS

    def probes() -> list[Probe]:
        z, minutes = np.arange(0, _LEVELS[-1] + 1, 10)[:, np.newaxis], seconds / 60
        both = words(profile.at(z) - ZERO_CELSIUS, "air {:z.1f} °C, "), words(celsius(z), "parcel {:z.1f} °C")
        return [
            Probe(chart.air, [0], z, (words(z, "{:,} m: "), *both)),
            Probe(chart.path, minutes, [0], (words(minutes, "After {:.1f} minutes: "), words(heights, "{:,.0f} m"))),
        ]

    waits = OPENING.items() <= state.items()
    corners = zip(("low", "middle", "high"), chart.corners, strict=True)
    grips = [Grip(marker, [across(key)], alone=False) for key, marker in corners]
    grips.append(
        Grip(
            chart.marker,
            [Track("release", celsius, lambda z: z, lead="y")],
            alone=False,
            hint="Drag me" if waits else "",
        )
    )
    path = heights[:, np.newaxis]
    film = Film(
        [(chart.air, celsius(path), path), (chart.path, seconds[:, np.newaxis] / 60, path)],
        max(seconds[-1], 1) / _SPEED,
        LINE_COLOURS["B"],
        still=[chart.arrow],
        arrows=arrow_length(profile, start, heights),
        waits=waits,
    )

    def code() -> str:
        return script(f"profile = {call(Profile, *profile)}", call(parcel_lift, Name("profile"), start, release))

    return Reading(_parcel_answer(state, seconds, heights), _notes(profile), grips, probes, film, code)


VIEW = View(
    "parcel",
    "Lift a parcel",
    "The air's temperature against height, and a lifted parcel's path.",
    Parcel,
    _draw,
    main=("release", "high", "middle", "low"),
)
