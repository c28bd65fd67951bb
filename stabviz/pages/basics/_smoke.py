"""The first page's smoke, from a chimney or a street: at one moment, and through a day."""

from __future__ import annotations

import numpy as np
from markupsafe import Markup

from stabviz import studies
from stabviz.core import classes, smith
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import call, script
from stabviz.pages.frame.controls import State, clock
from stabviz.pages.frame.markup import rounded
from stabviz.pages.frame.touch import Film, Grip, Probe, Switch, Track, class_words, two_figures, up, words
from stabviz.pages.frame.view import Reading, View
from stabviz.plots._drawing.landscape import SMOKE, Landscape, puff_radius
from stabviz.plots.smoke import Chimney, WholeDay, chimney_smoke, sun_height, whole_day
from stabviz.plots.style import rough_height
from stabviz.published import health
from stabviz.studies.smoke import CHIMNEY, EMISSION, HEIGHTS, HOURS, HOUSE, SOURCES, Day, Scene, chimney_scene

_SPEED = 30  # times real time
_WEATHERS = {
    "A": "The heating far outweighs the wind: strong sun, or a little sun in a near calm.",
    "B": "A sunny day with a light breeze.",
    "C": "Sun with a moderate wind, or weak sun with little.",
    "D": "A strong wind, or a sky so dull that the ground hardly warms or cools the air. The wind does the stirring.",
    "E": "A very low sun, or a night with some cloud or a breeze. The ground cools a little.",
    "F": "A night with a light wind, most of all a clear one. Cold air lies on the ground.",
    "G": "A clear, still night, when mist and frost form. Almost nothing mixes.",
}
_KEY = Markup('<h2>The classes</h2><ul class="sv-key">{}</ul>').format(
    Markup().join(
        Markup("<li>{} <b>{}.</b> {}</li>").format(markup.badge(letter), classes.NAMES[letter].capitalize(), weather)
        for letter, weather in _WEATHERS.items()
    )
)
_SHAPES = {
    "chimney": {
        "looping": "the sun heats the ground, and rising and sinking air carries the smoke up and down in loops.",
        "coning": "small swirls of wind widen the smoke evenly, like a cone.",
        "fanning": "the stirring dies away with height, well short of the lid, so the smoke passes as a thin sheet.",
        "lofting": "still air below keeps the smoke off the ground, while it can spread upward.",
        "fumigation": "the stirred air has just reached the sheet of smoke that the night left, and mixes it all down.",
        "trapping": "the smoke is stirred between two inversions, and can get through neither.",
    },
    "street": {
        "looping": "the sun heats the ground, and rising air carries the fumes up and away.",
        "coning": "small swirls of wind spread the fumes upward as they go.",
        "fanning": "the air is hardly stirred, so the fumes stay in a thin sheet on the ground.",
        "trapping": "the fumes are stirred up to an inversion, and cannot get through it.",
    },
}


def _recipe(state: State) -> dict[str, object]:
    inversion = None if state["inversion"] == "none" else state["inversion"]
    return {"wind_speed": state["wind"], "insolation": state["sun"], "inversion": inversion, "source": state["source"]}


def scene_of(state: State) -> Scene:
    """Give the moment that the controls describe."""
    return chimney_scene(**_recipe(state))  # type: ignore[arg-type]


def day_of(state: State) -> Day:
    """Give the day that the controls describe."""
    return Day(state["day_wind"], state["cloud"] / 10, state["date"], source=state["source"])


def _film(landscape: Landscape, scene: Scene) -> Film:
    paths = [(landscape.ax, landscape.x, landscape.z)]
    return Film(paths, scene.duration / _SPEED, SMOKE, puff_radius(landscape.z), [landscape.smoke])


def _at_house(amount: float) -> str:
    if amount < 1:
        return "Next to nothing reaches the house."
    return f"The house gets about {rounded(amount)} µg/m³, as a 10-minute mean."


def _why(scene: Scene) -> str:
    """Explain the smoke's shape."""
    if scene.shape == "fanning" and SOURCES[scene.source] >= scene.lid:
        return "the smoke is above the lid, out of reach of the ground's stirring, so it passes as a thin sheet."
    if scene.shape == "fanning" and scene.night and scene.insolation > 0:
        return "the night's still air lingers at the chimney's height, so the smoke passes as a thin sheet."
    return _SHAPES[scene.source][scene.shape]


def _sentence(scene: Scene) -> Markup:
    name = scene.shape.capitalize()
    letter = scene.air.stability_class
    why = _why(scene)
    # A class is for the air near the ground. Beside the shape's name, it would seem to be the cause.
    is_apart = scene.shape == "lofting" or (scene.shape == "fanning" and letter <= "D")
    if np.isfinite(scene.lid) and is_apart:
        why = Markup("{} The air at the ground is class {}.").format(why, markup.badge(letter))
    elif np.isfinite(scene.lid):
        name = Markup("{} (class {})").format(name, markup.badge(letter))
    return Markup("<b>{}:</b> {} <b>{}</b>").format(name, why, _at_house(scene.at_house()))


def _on_the_lid(scene: Scene) -> list[str]:
    """Square the lid with what the smoke does."""
    if not np.isfinite(scene.lid):
        return []
    is_sheet_aloft = scene.shape == "fanning" and scene.source == "chimney"
    return markup.applying(
        (True, "The lid is as high as any stirring from the ground reaches, and its height is a rough estimate."),
        (scene.air.heat_flux > 0, "By day, rising warm air stirs nearly all the way up to it."),
        (
            scene.air.heat_flux <= 0,
            "With no heating, only the wind stirs. That fades with height, so smoke can lie flat under the lid.",
        ),
        (
            is_sheet_aloft,
            "Above it we allow a faint, patchy mixing, so a sheet there can be thicker than one just beneath. "
            "Textbook plumes spread faster at night, and touch the ground kilometres away.",
        ),
    )


def _how_it_is_made(scene: Scene) -> list[str]:
    """Say where the picture and the number come from, with only the notes that hold in this weather."""
    source = (
        f"chimney is {CHIMNEY:g} m tall, and its cold smoke carries" if scene.source == "chimney" else "street emits"
    )
    model = "Turner's formula for this moment" if scene.shape == "fumigation" else "the Plume page's solver"
    return markup.applying(
        (
            True,
            f"The {source} {EMISSION:g} g of a pollutant each second, {HOUSE:g} m upwind of the house. "
            f"The amount there comes from {model}. "
            f"The moving smoke only illustrates it, at {_SPEED} times the speed of life.",
        ),
        (
            scene.source == "street",
            "So that the two can be compared, the street emits as much as the chimney, at one point.",
        ),
        (
            scene.source == "street" and scene.air.decoupled,
            "So light a wind wanders from side to side, which the model ignores. A real house would get much less.",
        ),
        (
            True,
            f"For scale, the EU's limit for sulphur dioxide is {health.SULPHUR_DIOXIDE:g} µg/m³, as a mean over a "
            "whole hour. That is lower than the hour's worst ten minutes, since the wind shifts.",
        ),
        (
            scene.inversions and scene.inversions[0][0] < HEIGHTS[-1],
            "An inversion is a layer that is warmer at its top.",
        ),
        (
            np.isfinite(scene.lid) and 0 < scene.insolation < 100,
            "Smith's formulas for day and night do not join, so the class through dusk is a bridge of our own.",
        ),
    )


def _draw_smoke(chart: Chimney, state: State, kept: State | None) -> Reading:
    scene, landscape = scene_of(state), chart.landscape
    amount = chart.update(scene, scene_of(kept) if kept else None)

    def probes() -> list[Probe]:
        z = HEIGHTS[:, np.newaxis]
        warmer = words(scene.temperature[:, np.newaxis], "{:+z.1f} °C from the air at the ground")
        return [
            Probe(landscape.ax, [0], z, (words(z, "{:.0f} m up: wind "), words(scene.air.wind(z), "{:.1f} m/s"))),
            Probe(chart.profile, [0], z, (words(z, "{:.0f} m: "), warmer)),
            Probe(chart.gauge, [0], [1], [_at_house(amount)]),
        ]

    high_sun = state["sun"] >= 500  # lower down, the hint would cover the house
    sun = Grip(landscape.sun, [up("sun", sun_height)], alone=False, hint="Drag the sun" if high_sun else "")
    if not landscape.sun.get_visible():
        sun = sun._replace(hollow=True)  # the moon shows through it
    profile = (
        "The blue line is how much warmer the air is than at the ground. Where it leans further left than the dashed "
        "line, the air is unstable; where it leans less, it is stable."
    )
    return Reading(
        _sentence(scene),
        markup.notes([profile, " ".join(_on_the_lid(scene)), " ".join(_how_it_is_made(scene))]) + _KEY,
        [sun] if state["inversion"] == "none" else [],
        probes,
        _film(landscape, scene),
        lambda: script(call(chimney_smoke, call(chimney_scene, **_recipe(state)))),
        switch=Switch("source", landscape.ax),
    )


def _story(day: Day) -> str:
    """Tell what happens on this day, and nothing that does not."""
    course, moment = day.course(), day.fumigation_hour()
    night_lid, highest_lid = course["lid"][-1], course["lid"].max()
    grows = highest_lid > 2 * night_lid
    said = markup.applying(
        (True, f"At night the ground cools the air, and the wind stirs it up to about {rough_height(night_lid)}."),
        (
            grows,
            f"By day the warm ground pushes that lid up to about {rough_height(highest_lid)}. "
            "It collapses when the heating ends.",
        ),
        (not grows, "The day's heating adds little to that."),
        (
            moment is not None,
            f"At {clock(moment or 0)} the air that the ground has heated reaches the night's smoke: "
            "the morning fumigation.",
        ),
        (True, f"The worst hour's mean at the house is about {rounded(day.worst_hour())} µg/m³."),
        (
            day.cloud == 1 and course["p"].min() < smith.P_LIMITS[2],
            "Smith's scheme sees only heat and wind, so it finds unstable air under this overcast. Pasquill's table "
            "would call it D.",
        ),
        (True, "The day is at 51° N, by the sun's clock, and its classes are Smith's."),
    )
    return " ".join(said)


def _linger(day: Day, hour: float) -> float:
    """Have Play slow down while the day's heating begins, and wait at a fumigation."""
    if hour == day.fumigation_hour():
        return 18
    heated = HOURS[day.course()["heat_flux"] > 0]
    return 6 if heated.size and -0.5 <= hour - heated[0] <= 1.5 else 1


def _draw_day(chart: WholeDay, state: State, kept: State | None) -> Reading:
    day = day_of(state)
    scene = chart.update(day, state["hour"], day_of(kept) if kept else None, (kept or state)["hour"])
    course, house = day.course(), day.house()

    def probes() -> list[Probe]:
        timeline = (
            words(HOURS, clock),
            words(two_figures(house, 0.5), lambda amount: f": {rounded(amount)} µg/m³, "),
            words(course["lid"], lambda height: f"lid near {rough_height(height)}, "),
            class_words(smith.class_number(course["p"])),
        )
        return [Probe(ax, HOURS, [0], timeline) for ax in (chart.house, chart.depth)]

    return Reading(
        Markup("<b>{}.</b> {}").format(clock(state["hour"]), _sentence(scene)),
        markup.notes([_story(day), " ".join(_on_the_lid(scene)), " ".join(_how_it_is_made(scene))]) + _KEY,
        [
            Grip(chart.markers[0], [Track("hour", lambda hours: hours, lambda _: house)]),
            Grip(chart.markers[1], [Track("hour", lambda hours: hours, lambda _: course["lid"])]),
        ],
        probes,
        _film(chart.landscape, scene),
        lambda: script(call(whole_day, day, hour=state["hour"])),
        lambda: studies.whole_day(day),
        units={"solar_altitude": "°", "insolation": "W/m²", "heat_flux": "W/m²", "lid": "m", "house": "µg/m³"},
        switch=Switch("source", chart.landscape.ax),
        linger=_linger(day, state["hour"]),
    )


SMOKE_VIEW = View(
    "smoke",
    "Watch the smoke",
    "Simulated smoke from a chimney or a street, beside the air's temperature and the amount at a house.",
    Chimney,
    _draw_smoke,
    main=("sun", "wind", "source"),
)
DAY_VIEW = View(
    "day",
    "A whole day",
    "What the house gets, the lid and the class through a day, with simulated smoke.",
    WholeDay,
    _draw_day,
    main=("hour", "day_wind", "cloud", "source"),
    plays="hour",
)
