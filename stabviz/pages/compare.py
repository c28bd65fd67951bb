"""Compare: one atmosphere, or one record, read by every scheme."""

from contextlib import suppress
from typing import Any

import numpy as np
from markupsafe import Markup

from stabviz.core import classes, sky, solar
from stabviz.core.arrays import Floats, floats
from stabviz.core.atmosphere import LAPSE_LEVELS, LEVELS, SCHEMES, Atmosphere, fixed_sun
from stabviz.pages.frame import controls, markup
from stabviz.pages.frame.controls import Choice, Slider, State
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task, trend
from stabviz.plots import compare as plots
from stabviz.plots.chart import Sketch
from stabviz.stations import NeedsAnswer, StationError, agreement, frequencies, samples, schemes
from stabviz.stations.classify import classify

_READS = {
    "pasquill": ("sun {} W/m²", 0),
    "turner": ("NRI = {}", 0),
    "srdt": ("sun {} W/m²", 0),
    "smith": ("P = {}", 2),
    "smith_1972": ("P = {}", 2),
    "golder": ("L = {} m", 0),
    "richardson": ("Ri = {}", 3),
    "lapse_rate": ("{} K/100 m", 1),
}
_LEFT_OUT = (
    "σθ, sigma-A and sigma-E are left out: no sourced formula gives a vane's swings from u* and L. Ri is read from "
    f"{LEVELS[0]:g} to {LEVELS[1]:g} m, and the lapse rate from {LAPSE_LEVELS[0]:g} to {LAPSE_LEVELS[1]:g} m, which "
    "on a still night is above the layer that the theory describes."
)
_CALM = "A calm has no u* or L, so only the lookup tables can answer."
_DAYS = {79: "20 March", 172: "21 June", 265: "22 September", 355: "21 December"}
_WEATHER, _POINT, _RECORD = ("mast", "map", "day"), ("mast", "map"), ("record",)


def _air(state: State, sun: solar.Sun | None = None, wind: Any = None) -> Atmosphere:
    sun, wind = sun or fixed_sun(state["sun"]), state["wind"] if wind is None else wind
    return Atmosphere(sun, wind, state["cloud"] / 10, state["ceiling"] * sky.FOOT, state["z0"], state["latitude"])


def _numbers(air: Atmosphere) -> Floats:
    return floats([air.verdict(scheme).class_number for scheme in SCHEMES])


def _read(air: Atmosphere, scheme: str) -> str:
    found, (form, decimals) = air.verdict(scheme), _READS[scheme]
    if np.isnan(found.class_number):
        if scheme == "pasquill":
            return "blank cell"
        return "calm" if air.wind_speed == 0 else "needs H ≥ 0" if air.fluxes.heat_flux < 0 else "near the equator"
    if air.sun.altitude <= 0 and scheme in ("pasquill", "srdt"):
        return f"ΔT = {number(float(found.value))} K" if scheme == "srdt" else f"cloud {10 * air.cloud:.0f}/10"
    return form.format(number(float(found.value), decimals))


def _working(air: Atmosphere) -> Markup:
    u, h, length = map(float, air.fluxes[:3])
    links = [("H", number(h, 0, "W/m²")), ("u*", number(u, 2, "m/s")), ("L", number(length, 1, "m"))]
    said = [
        _CALM * (air.wind_speed == 0),
        "Below the critical wind, similarity theory has no solution: u* and L are AERMET's stand-ins, and the wind "
        "profile is scaled through the 10 m wind." * bool(air.fluxes.decoupled),
        _LEFT_OUT,
    ]
    return markup.chain(links) + markup.notes(said)


def _draw_mast(chart: plots.Mast, state: State, kept: State | None) -> Reading:
    air = _air(state)
    shown: Any = [
        a and (a.wind(plots.HEIGHTS), a.temperature(plots.HEIGHTS), _numbers(a))
        for a in (air, _air(kept) if kept else None)
    ]
    chart.update(shown, [_read(air, scheme) for scheme in SCHEMES])
    labels = classes.letter(_numbers(air))
    said = (
        Markup('<span class="sv-whole">{} {}</span>').format(name, markup.badge(label))
        for name, label in zip(SCHEMES.values(), labels, strict=True)
    )
    return Reading(Markup("<b>The same air:</b> {}.").format(Markup(", ").join(said)), _working(air))


def _maps(state: State) -> list[Floats]:
    grid = _air(state, fixed_sun(plots.ALTITUDES[:, np.newaxis]), plots.WINDS)
    return [grid.verdict(state[key]).class_number for key in ("first", "second")]


def _draw_map(chart: plots.Differences, state: State, kept: State | None) -> Reading:
    if chart.changed("kept", repr(kept)):
        chart.keep(_maps(kept) if kept else [None, None])
    keys, here, (first, second) = (state["first"], state["second"]), _air(state), _maps(state)
    names = SCHEMES[keys[0]], SCHEMES[keys[1]]
    chart.update(names, first, second, [s and (s["wind"], s["sun"]) for s in (state, kept)])
    a, b = (markup.badge(classes.letter(here.verdict(key).class_number)) for key in keys)
    answer = Markup("At the marker {} gives {} and {} gives {}. Where both have a class, {:.0%} of the map differs.")
    differ = np.sum(np.abs(first - second) >= 1) / max(np.sum(~np.isnan(first + second)), 1)
    return Reading(answer.format(names[0], a, names[1], b, differ), _working(here))


def _day(state: State) -> Floats:
    return _numbers(_air(state, solar.position_at(state["day"] - 1.5 + plots.HOURS / 24, state["latitude"], 0)))


def _draw_day(chart: plots.DayStrip, state: State, kept: State | None) -> Reading:
    numbers = _day(state)
    chart.update(numbers, _day(kept) if kept else None)
    gap = (np.fmax.reduce(numbers) - np.fmin.reduce(numbers))[np.isfinite(numbers).sum(axis=0) > 1]
    if not gap.size:
        said = "no two schemes have a class at the same time"
    elif not gap.any():
        said = "the schemes agree all day"
    else:
        said = f"the schemes differ by up to {gap.max():g} on the class scale, and by {gap.mean():.1f} on average"
    notes = markup.notes(["Night is while the sun is down.", _CALM * (state["wind"] == 0), _LEFT_OUT])
    return Reading(f"On {_DAYS[state['day']]} {said}.", notes)


def _task(question: str, start: State, change: State, scheme: str, explanation: str) -> Task:
    def measure(state: State) -> float:
        return _air(state).verdict(scheme).class_number

    return trend(question, start, change, ("Less stable", "The same", "More stable"), measure, explanation)


class ComparePage(Page):
    """Where the schemes disagree, and why."""

    key = "compare"
    controls = (
        Slider("wind", "Wind u₁₀ (m/s)", 3.5, 0, 10, 0.1, views=_WEATHER),
        Slider("sun", "Solar altitude (°)", 45, -20, 90, 1, views=_POINT),
        Slider("cloud", "Cloud (tenths)", 2, 0, 10, 1, views=_WEATHER),
        controls.roughness(views=_WEATHER),
        Slider("latitude", "Latitude (° north)", 51, -90, 90, 1, views=_WEATHER),
        Choice("ceiling", "Ceiling", 3000, {3000: "3,000 ft", 10000: "10,000 ft", np.inf: "None"}, views=_WEATHER),
        Choice("day", "Date", 172, _DAYS, views=("day",)),
        Choice("first", "Compare", "turner", SCHEMES, views=("map",)),
        Choice("second", "with", "golder", SCHEMES, views=("map",)),
        Choice("record", "Record", "greensboro", samples.SAMPLES | {"loaded": "The Station page's"}, views=_RECORD),
        *(
            Choice(key, label, default, {k: scheme.label for k, scheme in schemes.SCHEMES.items()}, views=_RECORD)
            for key, label, default in (("rows", "Compare", "turner"), ("columns", "with", "pasquill"))
        ),
    )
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
            "The ground changes to forest again. What does Smith's 1978 class do?",
            {},
            {"z0": 1.0},
            "smith",
            "The same wind over rough ground gives a larger u*, so |μ| is smaller and the air is nearer neutral.",
        ),
        _task(
            "On a clear night the wind rises from 3 to 8 m/s. What does Golder's class do?",
            {"sun": -15, "wind": 3.0},
            {"wind": 8.0},
            "golder",
            "L grows as the square of u* or faster, which carries the air back to neutral.",
        ),
    )
    symbols = ("H", "u*", "L", "P", "NRI", "Ri", "ΔT/Δz", "SRDT", "z₀")

    def __init__(self, **settings: Any) -> None:
        self.views = (
            View(
                "mast", "One atmosphere", "Profiles on a virtual mast, and each scheme's class.", plots.Mast, _draw_mast
            ),
            View(
                "map",
                "Where two differ",
                "Two schemes over wind and sun, and their difference.",
                plots.Differences,
                _draw_map,
            ),
            View("day", "Through a day", "Every scheme's class through one day.", plots.DayStrip, _draw_day),
            View("record", "A real record", "The confusion matrix of two schemes.", Sketch, self._draw_record),
        )
        super().__init__(**settings)

    def _draw_record(self, chart: Sketch, state: State, kept: State | None) -> Reading:
        chart.clear()
        chart.ghost = "in brackets"
        ax = chart.axes(0.2, 0.12, 0.85, 0.925)
        try:
            classified, found = self._compare(state)
        except StationError as error:
            plots.placeholder(ax, "Nothing to compare")
            return Reading(
                f"{error.question} Give it on the Station page." if isinstance(error, NeedsAnswer) else str(error)
            )
        before = None
        with suppress(StationError):  # the kept record may have had nothing to compare
            before = self._compare(kept)[1].matrix if kept else None
        plots.confusion(ax, found.matrix, (classified[0].label, classified[1].label), before)
        assumed = markup.bullets(
            dict.fromkeys((*classified[0].station.notes, *classified[0].notes, *classified[1].notes))
        )
        return Reading(f"{classified[0].station.site.name}. {found}", markup.folded("Sources and assumptions", assumed))

    def _compare(self, state: State) -> tuple[list[Any], Any]:
        classified = [self._classify(state["record"], state[key]) for key in ("rows", "columns")]
        return classified, agreement.compare(*map(frequencies.hourly, classified))

    def _classify(self, record: str, scheme: str) -> Any:
        if record != "loaded":
            return classify(samples.load(record), scheme)
        station_page: Any = self.neighbour("station")
        if station_page is None:
            raise StationError("Open or upload a record on the Station page first.")
        return station_page.study.classified(station_page.state | {"scheme": scheme})
