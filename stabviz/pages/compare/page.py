"""Compare: one atmosphere, or one record, read by every scheme."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np
from markupsafe import Markup

from stabviz import schemes, studies
from stabviz.core import classes, sky
from stabviz.core.atmosphere import LAPSE_LEVELS, LEVELS, Atmosphere
from stabviz.pages.frame import controls, markup
from stabviz.pages.frame.code import Name, call, script
from stabviz.pages.frame.controls import Choice, Slider, State, clock
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task, trend
from stabviz.pages.frame.touch import Grip, Probe, across, class_words, up, words
from stabviz.plots import compare as plots
from stabviz.plots.chart import Sketch
from stabviz.plots.frequencies import site_title
from stabviz.schemes import SCHEMES, Sounding
from stabviz.stations import NeedsAnswer, Station, StationError, agreement, samples
from stabviz.stations.classify import Classified, classify
from stabviz.studies.comparison import HOURS, Weather, share_differing

if TYPE_CHECKING:
    from stabviz.stations.agreement import Agreement

_LEFT_OUT = (
    "Schemes that read a wind vane are left out: no sourced formula gives its swings. Ri is read from "
    f"{LEVELS[0]:g} to {LEVELS[1]:g} m, and the lapse rate from {LAPSE_LEVELS[0]:g} to {LAPSE_LEVELS[1]:g} m."
)
_CALM = "A calm has no u* or L, so only the lookup tables can answer."
_BLIND = "Two thermometers cannot see the wind. They read only the fall of temperature, which strong sun keeps steep."
_OUR_PROFILE = (
    "In so light a wind the lapse rate's class comes from our choice of temperature profile: Dyer's, used far beyond "
    "the air that it was measured in. A profile made for free convection gives a steeper lapse rate."
)
_DUSK = (
    "The Plume page and the smoke bridge dusk gradually, and here have P = {:.2f}, class {}. “Smith 1978” reads this "
    "air as it would a station's record, by the published rule, which jumps to the night formula once the ground cools."
)
_PASQUILL = (
    "Part of any disagreement with Pasquill is our convention: every overcast night is D here, though he counts a thin "
    "overcast as a cloudy night, and a split cell such as A–B takes its more stable letter."
)
_NO_CLOCK = (
    "This view has no clock, so day begins at the horizon and Pasquill's rule for the hour next to night cannot "
    "apply. With a sun this low, “Through a day” and the Turner page can give other classes."
)
_CLOCK = (
    "Night is while the sun is down, and Pasquill calls the hour next to it D. The Turner page opens with a night "
    "that reaches an hour into the day, so its classes can differ near sunrise and sunset."
)
_WEATHER, _POINT, _RECORD = ("mast", "map", "day"), ("mast", "map"), ("record",)
_IN_LINKS = {"lapse-rate": "lapse_rate", "smith-1972": "smith_1972"}


def _weather(state: State) -> Weather:
    ceiling = state["ceiling"] * sky.FOOT
    return Weather(state["wind"], state["sun"], state["cloud"] / 10, ceiling, state["z0"], state["latitude"])


def _working(atmosphere: Atmosphere, *more: str) -> Markup:
    velocity, flux, length = map(float, atmosphere.fluxes[:3])
    air, sunshine = atmosphere.air, float(np.asarray(atmosphere.measure("irradiance")))
    links = [("Rn", number(sunshine, 0, "W/m²")), ("H", number(flux, 0, "W/m²"))]
    links += [("u*", number(velocity, 2, "m/s")), ("L", number(length, 1, "m"))]
    said = markup.applying(
        (atmosphere.wind_speed == 0, _CALM),
        (0 < atmosphere.sun.altitude < 30, _NO_CLOCK),
        (flux < 0, "While the ground cools the air, “Smith 1978” takes the 1972 night formula."),
        (
            atmosphere.fluxes.decoupled,
            "The wind is too light for similarity theory tonight, so u* and L are only stand-ins.",
        ),
        (
            0 < length < LAPSE_LEVELS[1],
            f"The theory holds up to about L. Above that, or {LAPSE_LEVELS[0]:g} m, "
            "the profiles only continue their trend.",
        ),
        (flux > 50 and LAPSE_LEVELS[0] / length < -1, _OUR_PROFILE),
        (0 < sunshine < 100 and velocity > 0, _DUSK.format(air.p, air.stability_class)),
    )
    return markup.chain(links) + markup.notes([*more, *said, _LEFT_OUT])


def _draw_mast(chart: plots.Mast, state: State, kept: State | None) -> Reading:
    weather = _weather(state)
    air = weather.atmosphere()
    found = chart.show(air, _weather(kept).atmosphere() if kept else None)
    said = (
        Markup('<span class="sv-whole">{} {}</span>').format(
            each.scheme.name, markup.badge(classes.letter(each.class_number))
        )
        for each in found
    )

    def probes() -> list[Probe]:
        z = plots.HEIGHTS[:, np.newaxis]
        rows = [[f"{each.scheme.name} ({each.words()}): {class_words(each.class_number).texts[0]}"] for each in found]
        return [
            Probe(chart.wind, [0], z, (words(z, "{:g} m: "), words(air.wind(z), "{:.1f} m/s"))),
            Probe(chart.heat, [0], z, (words(z, "{:g} m: "), words(air.temperature(z), "{:+z.2f} K from 2 m"))),
            Probe(chart.verdicts, [4], range(len(rows)), [words(rows, str)]),
        ]

    blanks = [f"{each.scheme.name} has no class: {each.words()}." for each in found if np.isnan(each.class_number)]
    return Reading(
        Markup("<b>The same air, by each scheme:</b> {}.").format(Markup(", ").join(said)),
        _working(air, *(blanks if state["wind"] else [])),
        [Grip(chart.marker, [across("wind")], alone=False)],
        probes,
        code=lambda: script(call(plots.scheme_verdicts, weather)),
        table=lambda: studies.verdicts(weather),
    )


def _maps(state: State) -> list[Any]:
    return _weather(state).over_wind_and_sun(state["first"], state["second"])


def _draw_map(chart: plots.Differences, state: State, kept: State | None) -> Reading:
    if chart.changed("kept", repr(kept)):
        chart.keep(_maps(kept) if kept else [None, None])
    weather, pair, (first, second) = _weather(state), (SCHEMES[state["first"]], SCHEMES[state["second"]]), _maps(state)
    chart.update((pair[0].name, pair[1].name), first, second, [s and (s["wind"], s["sun"]) for s in (state, kept)])
    here = weather.atmosphere()
    a, b = (markup.badge(classes.letter(Sounding(here, scheme).class_number)) for scheme in pair)
    answer = Markup("At the marker {} gives {} and {} gives {}. Where both have a class, {:.0%} of the map differs.")

    def probes() -> list[Probe]:
        wind, sun = np.arange(101) / 10, np.arange(-20, 91)[:, np.newaxis]
        grid = weather._replace(wind_speed=wind, solar_altitude=sun).atmosphere()
        one, other = (class_words(Sounding(grid, scheme).class_number) for scheme in pair)
        parts = (
            words(wind, "{:.1f} m/s, "),
            words(sun, "sun at {}°: "),
            f"{pair[0].name} ",
            one,
            f", {pair[1].name} ",
            other,
        )
        return [Probe(ax, wind, sun, parts) for ax in chart.maps]

    return Reading(
        answer.format(pair[0].name, a, pair[1].name, b, share_differing(first, second)),
        _working(here),
        [Grip(marker, (across("wind"), up("sun"))) for marker in chart.markers],
        probes,
        code=lambda: script(call(plots.scheme_map, pair[0].key, pair[1].key, weather)),
    )


def _draw_day(chart: plots.DayStrip, state: State, kept: State | None) -> Reading:
    weather = _weather(state)._replace(solar_altitude=Weather().solar_altitude)
    numbers = weather.through_day(state["day"])
    chart.update(numbers, _weather(kept).through_day(kept["day"]) if kept else None)
    gap = (np.fmax.reduce(numbers) - np.fmin.reduce(numbers))[np.isfinite(numbers).sum(axis=0) > 1]
    if not gap.size:
        said = "no two schemes have a class at the same time"
    elif not gap.any():
        said = "the schemes agree all day"
    else:
        said = f"the schemes are {gap.mean():.1f} classes apart on average, and {gap.max():g} at most"

    def probes() -> list[Probe]:
        names = [[scheme.name] for scheme in schemes.for_atmosphere()]
        return [
            Probe(
                chart.ax,
                HOURS,
                range(len(names)),
                (words(names, "{} at ".format), words(HOURS, clock), ": ", class_words(numbers)),
            )
        ]

    return Reading(
        f"On {controls.date(state['day'])} {said}.",
        markup.notes([_CLOCK, *markup.applying((state["wind"] == 0, _CALM)), _LEFT_OUT]),
        probes=probes,
        code=lambda: script(call(plots.scheme_day, weather, day=state["day"])),
        table=lambda: studies.scheme_day(weather, state["day"]),
    )


def _task(question: str, start: State, change: State, scheme: str, explanation: str) -> Task:
    def measure(state: State) -> float:
        return float(Sounding(_weather(state).atmosphere(), SCHEMES[scheme]).class_number)

    options = "It moves toward A", "It stays", "It moves toward G"
    return trend(question, start, change, options, measure, explanation, views=("mast",))


class ComparePage(Page):
    """Where the schemes disagree, and why. `record` may be a `Station` that you have read."""

    key = "compare"
    presets = {  # noqa: RUF012
        "Summer noon": {"sun": 62, "cloud": 0, "wind": 2.5},
        "Overcast and windy": {"sun": 30, "cloud": 10, "wind": 8.0},
        "Clear night": {"sun": -15, "cloud": 0, "wind": 3.0},
        "Still night": {"sun": -15, "cloud": 0, "wind": 1.0},
    }
    goals = (
        "Say what each scheme reads, and what it cannot see.",
        "Find the weather in which the schemes disagree most.",
    )
    tasks = (
        _task(
            "The ground changes from crops to forest (z₀ = 1 m). What does Turner's class do?",
            {},
            {"z0": 1.0},
            "turner",
            "Turner reads only sun, cloud and wind, so he cannot see the ground at all.",
        ),
        _task(
            "The ground changes from crops to forest (z₀ = 1 m). What does Smith's 1978 class do?",
            {},
            {"z0": 1.0},
            "smith",
            "The same wind makes more turbulence over rough ground, "
            "so the heating counts for less and the air is nearer neutral.",
        ),
        _task(
            "On a clear night the wind rises from 3 to 8 m/s. What does Golder's class do?",
            {"sun": -15, "wind": 3.0},
            {"wind": 8.0},
            "golder",
            "A stronger wind stirs the air far faster than the ground cools it, "
            "so L grows and the air is nearer neutral.",
        ),
        _task(
            "Under a strong sun the wind rises from 6 to 9 m/s, and stirs the air toward neutral. "
            "What does the lapse rate's class do?",
            {"sun": 62, "cloud": 0, "wind": 6.0},
            {"wind": 9.0},
            "lapse-rate",
            _BLIND,
        ),
    )
    symbols = ("Rn", "H", "u*", "L", "P", "NRI", "Ri", "ΔT/Δz", "SRDT", "z₀")

    def __init__(self, **settings: Any) -> None:
        self._own: Station | None = None
        records = samples.SAMPLES | {"loaded": "The Station page's"}
        if isinstance(settings.get("record"), Station):
            self._own, records["loaded"] = settings["record"], "Your own"
            settings = {"view": "record"} | settings | {"record": "loaded"}
        virtual = {_IN_LINKS.get(scheme.key, scheme.key): scheme.name for scheme in schemes.for_atmosphere()}
        every = {key: scheme.label for key, scheme in SCHEMES.items()}
        for key, offered in (("first", virtual), ("second", virtual), ("rows", every), ("columns", every)):
            if key in settings:  # by any of its names
                settings[key] = next(
                    (name for name in offered if SCHEMES[name] is SCHEMES[settings[key]]), settings[key]
                )
        self.controls = (
            Slider("wind", "Wind at 10 m (m/s)", 3.5, 0, 10, 0.1, views=_WEATHER),
            Slider("sun", "Height of the sun (°)", 45, -20, 90, 1, views=_POINT),
            Slider("cloud", "Cloud (tenths)", 2, 0, 10, 1, views=_WEATHER),
            controls.roughness(views=_WEATHER),
            Slider("latitude", "Latitude (° north)", 51, -90, 90, 1, views=_WEATHER),
            Choice(
                "ceiling", "Cloud ceiling", 3000, {3000: "3,000 ft", 10000: "10,000 ft", np.inf: "None"}, views=_WEATHER
            ),
            controls.day_of_year(views=("day",)),
            Choice("first", "Compare", "turner", virtual, views=("map",)),
            Choice("second", "with", "golder", virtual, views=("map",)),
            Choice("record", "Record", "greensboro", records, views=_RECORD),
            Choice("rows", "Compare", "turner", every, views=_RECORD),
            Choice("columns", "with", "pasquill", every, views=_RECORD),
        )
        self.views = (
            View(
                "mast",
                "One atmosphere",
                "Profiles on a virtual mast, and each scheme's class.",
                plots.Mast,
                _draw_mast,
                main=("wind", "sun", "cloud", "z0"),
            ),
            View(
                "map",
                "Where two differ",
                "Two schemes over wind and sun, and their difference.",
                plots.Differences,
                _draw_map,
                main=("first", "second", "wind", "sun", "cloud"),
            ),
            View(
                "day",
                "Through a day",
                "Every scheme's class through one day.",
                plots.DayStrip,
                _draw_day,
                main=("day", "wind", "cloud", "z0"),
                plays="day",
            ),
            View(
                "record", "A real record", "Hours in each pair of classes, for two schemes.", Sketch, self._draw_record
            ),
        )
        super().__init__(**settings)

    def _draw_record(self, chart: Sketch, state: State, kept: State | None) -> Reading:
        chart.ghost = "in brackets"
        ax = chart.panel()
        try:
            (first, second), found = self._compare(state)
        except StationError as error:
            plots.placeholder(ax, "Nothing to compare")
            return Reading(
                f"{error.question} Give it on the Station page." if isinstance(error, NeedsAnswer) else str(error)
            )
        before = None
        with suppress(StationError):  # the kept record may have had nothing to compare
            before = self._compare(kept)[1].matrix if kept else None
        plots.confusion(ax, found.matrix, (first.label, second.label), before)
        assumed = markup.bullets(dict.fromkeys((*first.station.notes, *first.notes, *second.notes)))
        by_pasquill = "pasquill" in (state["rows"], state["columns"])
        letters, places = list(classes.LETTERS), range(len(classes.LETTERS))
        parts = (
            f"{first.label} ",
            words(np.c_[letters], str),
            f", {second.label} ",
            words(letters, str),
            words(found.matrix, ": {:,} hours"),
        )
        return Reading(
            f"{first.station.site.name or 'Your record'}. {found}",
            markup.notes(["Bold cells are the hours in which the two agree.", _PASQUILL if by_pasquill else ""])
            + markup.folded("Sources and assumptions", assumed),
            probes=lambda: [Probe(ax, places, places, parts, outline=True)],
            code=lambda: self._record_code(state),
            table=lambda: found.matrix,
            about=f"{site_title(first.station.site)}.",
        )

    def _record_code(self, state: State) -> str:
        if state["record"] == "loaded" and not self._own:
            other: Any = self.neighbour("station")
            source = other.study.code(other.state["station"])
            results = [other.study.classify_code(other.state | {"scheme": state[key]}) for key in ("rows", "columns")]
        else:
            source = "..." if state["record"] == "loaded" else call(samples.sample, state["record"])
            results = [call(classify, Name("station"), state[key]) for key in ("rows", "columns")]
        return script(f"station = {source}", call(plots.scheme_agreement, *results))

    def _compare(self, state: State) -> tuple[list[Classified], Agreement]:
        classified = [self._classify(state["record"], state[key]) for key in ("rows", "columns")]
        return classified, agreement.compare(*(each.hourly() for each in classified))

    def _classify(self, record: str, scheme: str) -> Classified:
        if record != "loaded" or self._own:
            return classify(self._own if record == "loaded" else samples.load(record), scheme)
        station_page: Any = self.neighbour("station")
        if station_page is None:
            raise StationError("Open or upload a record on the Station page first.")
        return station_page.study.classified(station_page.state | {"scheme": scheme})
