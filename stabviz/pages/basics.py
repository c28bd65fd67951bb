"""What is stability? A parcel of air, a chimney's smoke and one whole day, with no symbols."""

from __future__ import annotations

import numpy as np
from markupsafe import Markup

from stabviz import studies
from stabviz.core import classes, parcel, smith
from stabviz.core.parcel import Profile
from stabviz.pages.frame import controls, markup
from stabviz.pages.frame._code import call, script
from stabviz.pages.frame._touch import Film, Grip, Probe, Track, across, class_words, words
from stabviz.pages.frame.controls import Choice, Slider, State, clock
from stabviz.pages.frame.markup import number, rounded
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task, trend
from stabviz.plots._parcel import Parcel, parcel_lift
from stabviz.plots._smoke import SMOKE, Chimney, Landscape, WholeDay, chimney_smoke, puff_radius, whole_day
from stabviz.plots.style import LINE_COLOURS
from stabviz.studies.smoke import CHIMNEY, EMISSION, HEIGHTS, HOURS, HOUSE_LAYER, Day, Scene, chimney_scene
from stabviz.studies.tower import ZERO_CELSIUS

_LEVELS, _GROUND = (0, 500, 1000, 1500), 18.0
_PARCEL_SPEED, _SMOKE_SPEED = 80, 30  # times real time
_WEATHERS = {
    "A": "Strong sun and hardly any wind. Thermals toss smoke high and low.",
    "B": "A sunny day with a light breeze.",
    "C": "Sun with a moderate wind, or weak sun with little.",
    "D": "Thick cloud or a strong wind, by day or night. Only the wind stirs the air.",
    "E": "A night with some cloud or a breeze. The ground cools a little.",
    "F": "A clear night with a light wind. Cold air lies on the ground.",
    "G": "A clear, still night, when mist and frost form. Almost nothing mixes.",
}
_KEY = Markup('<h2>The classes</h2><ul class="sv-key">{}</ul>').format(
    Markup().join(
        Markup("<li>{} <b>{}.</b> {}</li>").format(markup.badge(letter), classes.NAMES[letter].capitalize(), weather)
        for letter, weather in _WEATHERS.items()
    )
)
_SHAPES = {
    "looping": "the sun heats the ground, and rising and sinking air carries the smoke up and down in loops.",
    "coning": "the wind does most of the stirring, so the smoke widens evenly, like a cone.",
    "fanning": "stable air stops the smoke from rising or sinking, so it travels far as a thin sheet.",
    "lofting": "an inversion below keeps the smoke off the ground, while it still spreads upward.",
    "fumigation": "the air is stirred up to an inversion just above the chimney, so all the smoke is mixed down.",
    "trapping": "the smoke is stirred between two inversions, and can get through neither.",
}
_SIMULATED = (
    f"The smoke is simulated, at {_SMOKE_SPEED} times the speed of life. "
    "Its loops are an illustration, and the amount at "
    "the house may be out by a factor of two. The lid is the top of the stirred layer."
)
_INVERSION = "An inversion is a layer that is warmer at its top than at its bottom. It acts as a lid or a floor."


def _lift(state: State) -> tuple[Profile, float, float]:
    celsius = _GROUND, state["low"], state["middle"], state["high"]
    return Profile(_LEVELS, tuple(each + ZERO_CELSIUS for each in celsius)), state["start"], state["release"]


def _fate(_: State, state: State) -> str:
    profile, start, release = _lift(state)
    heights = parcel.flight(profile, start, release)[1]
    if np.ptp(heights) < 1:
        return "It stays"
    return "It runs away" if profile.acceleration(start, release) * (release - start) > 0 else "It bobs"


def _parcel_answer(state: State, seconds: np.ndarray, heights: np.ndarray) -> Markup:
    profile, start, release = _lift(state)
    if release == start:
        return Markup("<b>The parcel is at home,</b> as warm as the air around it. Drag it up or down, and let go.")
    excess, fate = profile.parcel_temperature(start, release) - profile.at(release), _fate(state, state)
    moved = f"{'Lifted' if release > start else 'Lowered'} {abs(release - start):g} m, the parcel is"
    if fate == "It stays":
        return Markup("<b>Neutral:</b> {} exactly as warm as the air around it, so it stays where it is left.").format(
            moved
        )
    amount = f"{abs(excess):.1f}" if abs(excess) >= 0.1 else "less than 0.1"
    than = f"{moved} {amount} °C {'warmer' if excess > 0 else 'colder'} than the air around it, so it"
    turns = np.flatnonzero(np.diff(np.sign(np.diff(heights)))) + 1
    if fate == "It bobs":
        rhythm = f" and bobs every {2 * seconds[turns[0]] / 60:.1f} minutes" if turns.size else ""
        return Markup("<b>Stable:</b> {} {} back{}. Such air resists mixing.").format(
            than, "sinks" if excess < 0 else "rises", rhythm
        )
    end = f", until stable air turns it back at {heights[turns[0]]:,.0f} m" if turns.size else ". Such air mixes itself"
    return Markup("<b>Unstable:</b> {} keeps {}{}.").format(than, "rising" if excess > 0 else "sinking", end)


def _draw_parcel(chart: Parcel, state: State, kept: State | None) -> Reading:
    profile, start, release = _lift(state)
    seconds, heights = chart.update(profile, start, release, _lift(kept) if kept else None)

    def celsius(z: np.ndarray) -> np.ndarray:
        return profile.parcel_temperature(start, z) - ZERO_CELSIUS

    def probes() -> list[Probe]:
        z = np.arange(0, _LEVELS[-1] + 1, 10)[:, np.newaxis]
        both = words(profile.at(z) - ZERO_CELSIUS, "air {:z.1f} °C, "), words(celsius(z), "parcel {:z.1f} °C")
        return [
            Probe(chart.air, [0], z, (words(z, "{:,} m: "), *both)),
            Probe(
                chart.path,
                seconds / 60,
                [0],
                (words(seconds / 60, "After {:.1f} minutes: "), words(heights, "{:,.0f} m")),
            ),
        ]

    grips = [
        Grip(marker, [across(key)], alone=False)
        for key, marker in zip(("low", "middle", "high"), chart.corners, strict=True)
    ]
    grips.append(Grip(chart.marker, [Track("release", celsius, lambda z: z, lead="y")], alone=False))
    path = heights[:, np.newaxis]
    paths = (chart.air, celsius(path), path), (chart.path, seconds[:, np.newaxis] / 60, path)
    changes = ", ".join(number(100 * gradient, 2) for gradient in profile.gradients())
    rule = (
        "Any parcel cools by 0.98 °C for each 100 m that it rises (the dashed line). Air that cools faster than that "
        f"is unstable, and air that cools more slowly is stable. Here the three layers change by {changes} °C per "
        f"100 m, from the ground up. {_INVERSION} The replay is {_PARCEL_SPEED} times faster than life, "
        "with no friction."
    )
    return Reading(
        _parcel_answer(state, seconds, heights),
        markup.notes(["Drag the orange parcel up or down, or a blue point sideways to change the air.", rule]) + _KEY,
        grips,
        probes,
        Film(paths, max(seconds[-1], 1) / _PARCEL_SPEED, LINE_COLOURS["B"]),
        lambda: script(
            f"profile = {call(Profile, *profile)}", f"sv.plots.{parcel_lift.__name__}(profile, {start:g}, {release:g})"
        ),
    )


def _recipe(state: State) -> dict[str, object]:
    inversion = None if state["inversion"] == "none" else state["inversion"]
    return {"wind_speed": state["wind"], "insolation": state["sun"], "inversion": inversion}


def _scene(state: State) -> Scene:
    return chimney_scene(**_recipe(state))  # type: ignore[arg-type]


def _film(landscape: Landscape, scene: Scene) -> Film:
    paths = [(landscape.ax, landscape.x, landscape.z)]
    return Film(paths, scene.duration / _SMOKE_SPEED, SMOKE, puff_radius(landscape.z), [landscape.smoke])


def _sky_probe(landscape: Landscape, scene: Scene) -> Probe:
    z = HEIGHTS[:, np.newaxis]
    return Probe(landscape.ax, [0], z, (words(z, "{:.0f} m up: wind "), words(scene.air.wind(z), "{:.1f} m/s")))


def _named(scene: Scene) -> Markup:
    label = markup.badge(scene.air.stability_class)
    where = " near the ground" if scene.layer.height[0] > HOUSE_LAYER else ""  # the smoke is above the lid
    weather = Markup(" (class {}{})").format(label, where) if np.isfinite(scene.lid) else ""
    return Markup("<b>{}{}:</b> {}").format(scene.shape.capitalize(), weather, _SHAPES[scene.shape])


def _at_house(amount: float) -> str:
    return f"The house gets about {rounded(amount)} µg/m³." if amount >= 1 else "Next to nothing reaches the house."


def _draw_smoke(chart: Chimney, state: State, kept: State | None) -> Reading:
    scene = _scene(state)
    amount = chart.update(scene, _scene(kept) if kept else None)
    at_house = _at_house(amount)

    def probes() -> list[Probe]:
        z = HEIGHTS[:, np.newaxis]
        profile = (
            words(z, "{:.0f} m: "),
            words(scene.temperature[:, np.newaxis], "{:+z.1f} °C from the air at the ground"),
        )
        return [
            _sky_probe(chart.landscape, scene),
            Probe(chart.profile, [0], z, profile),
            Probe(chart.gauge, [0], [0], [at_house]),
        ]

    notes = (
        "Where the blue profile leans further left than the dashed line, the air is unstable; where it leans less, it "
        f"is stable. {_INVERSION}",
        f"The chimney is {CHIMNEY:g} m tall and emits {EMISSION:g} g/s. {_SIMULATED}",
    )
    return Reading(
        Markup("{} {}").format(_named(scene), at_house),
        markup.notes(notes) + _KEY,
        probes=probes,
        film=_film(chart.landscape, scene),
        code=lambda: script(call(chimney_smoke, call(chimney_scene, **_recipe(state)))),
    )


def _day(state: State) -> Day:
    return Day(state["day_wind"], state["cloud"] / 10, state["date"])


def _draw_day(chart: WholeDay, state: State, kept: State | None) -> Reading:
    day = _day(state)
    scene, course = chart.update(day, state["hour"], _day(kept) if kept else None), day.course()
    parts = (
        words(HOURS, clock),
        words(course["heat_flux"], ": {:z.0f} W/m², "),
        words(course["lid"], "lid at {:,.0f} m, "),
    )
    timeline = (*parts, class_words(smith.class_number(course["p"])))
    story = (
        "At night the ground cools the air, and only a shallow layer is stirred. After sunrise the warm ground pushes "
        "that layer's lid upward. When it passes the chimney, the smoke is mixed down: the morning fumigation. Near "
        "sunset the heating ends and the lid collapses. The day is at 51° N, and its classes are Smith's."
    )
    return Reading(
        Markup("<b>{}.</b> {} {}").format(clock(state["hour"]), _named(scene), _at_house(scene.at_house())),
        markup.notes([story, _SIMULATED]) + _KEY,
        [
            Grip(marker, [Track("hour", lambda hours: hours, lambda _, name=name: course[name])])  # type: ignore[misc]
            for marker, name in zip(chart.markers, ("heat_flux", "lid"), strict=True)
        ],
        lambda: [*(Probe(ax, HOURS, [0], timeline) for ax in (chart.heating, chart.depth))],
        _film(chart.landscape, scene),
        lambda: script(call(whole_day, day, hour=state["hour"])),
        lambda: studies.whole_day(day),
    )


def _air(low: float, middle: float, high: float, start: int, release: int) -> State:
    return {"low": low, "middle": middle, "high": high, "start": start, "release": release}


_PARCEL, _SMOKE, _DAY = ("parcel",), ("smoke",), ("day",)
_FATES = ("It bobs", "It stays", "It runs away")


class BasicsPage(Page):
    """What stable and unstable mean, and what they do to smoke."""

    key = "basics"
    controls = (
        Slider("release", "Let the parcel go at (m)", 900, 50, 1450, 10, views=_PARCEL),
        Slider("start", "The parcel starts at (m)", 700, 50, 1450, 10, views=_PARCEL),
        Slider("high", "Air at 1,500 m (°C)", 12.0, 0, 30, 0.1, views=_PARCEL),
        Slider("middle", "Air at 1,000 m (°C)", 14.0, 0, 30, 0.1, views=_PARCEL),
        Slider("low", "Air at 500 m (°C)", 16.0, 10, 30, 0.1, views=_PARCEL),
        controls.time_of_day(4.5, beat=450, views=_DAY),
        Slider(
            "sun",
            "Sunshine (W/m²; 0 at night)",
            800,
            0,
            1000,
            10,
            views=_SMOKE,
            when=lambda state: state["inversion"] == "none",
        ),
        Slider("wind", "Wind at 10 m (m/s)", 3.0, 1, 10, 0.1, views=_SMOKE),
        Slider("day_wind", "Wind at 10 m (m/s)", 2.4, 1, 10, 0.1, views=_DAY),
        Choice(
            "inversion",
            "Add an inversion",
            "none",
            {"none": "None", "below": "Below the chimney's top", "above": "Just above it", "both": "Both"},
            views=_SMOKE,
        ),
        Slider("cloud", "Cloud (tenths)", 0, 0, 10, 1, views=_DAY),
        controls.day_of_year("date", views=_DAY),
    )
    views = (
        View(
            "parcel",
            "Lift a parcel",
            "The air's temperature against height, and a lifted parcel's path.",
            Parcel,
            _draw_parcel,
        ),
        View(
            "smoke",
            "Watch the smoke",
            "Simulated smoke from a chimney, beside the air's temperature.",
            Chimney,
            _draw_smoke,
        ),
        View(
            "day",
            "A whole day",
            "The heating, the lid and the class through a day, with simulated smoke.",
            WholeDay,
            _draw_day,
        ),
    )
    presets = {  # noqa: RUF012
        "A sunny afternoon": _air(12.2, 7.0, 2.0, 150, 250),
        "A windy, grey day": _air(13.1, 8.2, 3.3, 500, 800),
        "A night inversion": _air(24.0, 21.0, 17.5, 250, 400),
        "A raised inversion": _air(12.2, 7.3, 11.0, 150, 250),
        "Looping: a sunny noon": {"inversion": "none", "sun": 800, "wind": 3.2},
        "Coning: grey and windy": {"inversion": "none", "sun": 150, "wind": 7.0},
        "Fanning: a still night": {"inversion": "none", "sun": 0, "wind": 2.0},
        "Lofting: after sunset": {"inversion": "below", "wind": 3.0},
        "Fumigation: after sunrise": {"inversion": "above", "wind": 2.4},
        "Trapping: two inversions": {"inversion": "both", "wind": 3.0},
        "A clear summer day": {"date": 172, "cloud": 0, "day_wind": 2.4},
        "A grey, breezy day": {"date": 172, "cloud": 10, "day_wind": 6.0},
        "A clear winter day": {"date": 355, "cloud": 0, "day_wind": 2.4},
    }
    goals = (
        "Say what stable and unstable mean, by what a lifted parcel does.",
        "Tell the state of the air from the shape of a plume.",
        "Describe how the class and the lid change through a day.",
    )
    tasks = (
        Task(
            "The air cools by 4 °C for each kilometre up. Make it cool by 11 °C instead. "
            "What does the lifted parcel do?",
            {},
            {"low": 12.5, "middle": 7.0, "high": 1.5},
            _FATES,
            _fate,
            "The parcel cools by only 9.8 °C a kilometre. "
            "Now it ends up warmer than the air around it, and keeps rising.",
        ),
        trend(
            "The sun sets, and the wind stays light. What happens to the smoke that reaches the house?",
            {"view": "smoke"},
            {"sun": 0},
            ("There is less", "It stays the same", "There is more"),
            lambda state: _scene(state).at_house(),
            "Stable air holds the smoke at the chimney's height, so it passes overhead. "
            "A leak at the ground would be held there instead.",
        ),
        Task(
            "At 03:00 the smoke lies in a thin sheet above the lid. What shape has it at 06:30, "
            "soon after the heating begins?",
            {"view": "day", "hour": 3.0},
            {"hour": 6.5},
            ("Fanning", "Fumigation", "Looping"),
            lambda _, state: _day(state).scene(state["hour"]).shape.capitalize(),
            "The stirred layer has just grown past the chimney. It mixes the smoke down, "
            "and is too shallow to dilute it.",
        ),
    )
    symbols = ("Parcel", "Stable", "Unstable", "Inversion", "Lid", "µg/m³")
