"""Turner and Pasquill: a class from the clock, the sky and the wind."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np
from markupsafe import Markup

from stabviz.core import classes, pasquill, sky, turner
from stabviz.pages.frame import controls, markup
from stabviz.pages.frame.code import Name, call, script, written
from stabviz.pages.frame.controls import Choice, Slider, State, Steps, Toggle, clock, date
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task
from stabviz.pages.frame.touch import Grip, Probe, Track, across, class_words, up, words
from stabviz.pages.turner._latest_report import LatestReport
from stabviz.plots.turner import Day, Tables, Year, pasquill_table, turner_day, turner_table, turner_year
from stabviz.published import tehran
from stabviz.studies import airport
from stabviz.studies.airport import DAYS, HOURS, Report

_CEILINGS = (500, 1000, 2000, 3000, 5000, 6900, 7000, 10000, 12000, 15900, 16000, 20000, 25000, np.inf)
_OVERCAST_NIGHT = (
    "Pasquill's cloudy night is thinly overcast, or has at least 4/8 of low cloud. A report does not say how thick "
    "cloud is, so here any night with 4 to 9 tenths is cloudy, and any overcast is D. That is our convention."
)
_QUARTERS = np.arange(96) / 4
_SKIES = dict(
    zip(
        turner.NRI_COLUMNS,
        ("strong sun", "moderate sun", "slight sun", "weak sun", "a low overcast", "a cloudy night", "a clear night"),
        strict=True,
    )
)


def _report(state: State) -> Report:
    weather = state["wind"], state["cloud"] / 10, state["ceiling"] * sky.FOOT
    rules = state["night"], state["urban"], state["winds"]
    return Report(state["hour"], state["day"], *weather, state["latitude"], state["longitude"], *rules)


def _pasquill_in_words(report: Report, night: bool) -> str:
    found = report.pasquill
    if not (label := classes.letter(found.class_number)):
        return "Pasquill leaves such light-wind nights blank."
    if found.overcast or found.twilight:
        return f"Pasquill gives {label} by his rule for {'overcast' if found.overcast else 'the hour next to night'}."
    column = pasquill.COLUMNS[found.column]
    if night:
        return f"Pasquill gives {label} for a {column}."
    return f"Pasquill gives {label} for {column} sun (about {found.insolation:.0f} W/m²)."


def _turner_sky_in_words(report: Report) -> str:
    """Describe the sky by what Turner reads of it. His grades are left to the working, since Pasquill's differ."""
    altitude = float(report.sun.altitude)
    if report.nri == 0:
        return "a low overcast"
    if report.nri < 0:
        return f"a night with {sky.tenths(report.cloud):.0f}/10 cloud"
    if report.nri < turner.insolation_class(altitude):
        return f"a sun {altitude:.0f}° high, dimmed by cloud,"
    return f"a sun {altitude:.0f}° high"


def _read(report: Report) -> Reading:
    sun, nri, knots = report.sun, report.nri, sky.knots(report.wind_speed)
    night, label = bool(sun.night(report.night)), classes.letter(report.turner)
    merged = ", with G counted as F" if report.urban and turner.class_number(nri, report.wind_speed) == 7 else ""
    heating = _turner_sky_in_words(report)
    wind = f"{knots:.0f} kt ({report.wind_speed:g} m/s)"
    why = f"by Turner, because {heating} meets a wind of {wind}{merged}. {_pasquill_in_words(report, night)}"
    steps = [("Solar altitude", f"{number(float(sun.altitude), 1)}°")]
    steps += [("Rule", said) for said in turner.explain(float(sun.altitude), report.cloud, report.ceiling, night)]
    steps += [("NRI", number(nri, 0)), ("Wind in knots", f"{knots:.0f} kt"), ("Class", markup.badge(label))]
    said = markup.applying(
        (
            night and sun.altitude > 0,
            "The sun is up, but night runs from an hour before sunset to an hour after sunrise.",
        ),
        (night and report.cloud == 1 and not report.pasquill.twilight and label != "D", _OVERCAST_NIGHT),
        (sun.hours_up == np.inf, "Polar day: the sun does not set."),
        (sun.hours_up == -np.inf, "Polar night: the sun does not rise."),
        (
            True,
            f"The clock is UTC{report.utc_offset + 0:+g} h, the half-hour zone nearest to the longitude.".replace(
                "C-", "C−"
            ),
        ),
    )
    if 0 < sun.hours_up <= 2 and len(set((by_rule := report.pasquill_by_night_rule()).values())) > 1:
        margin, horizon, no_clock = (letter or "no class" for letter in by_rule.values())
        said.append(
            f"So near night, Pasquill's class depends on where night ends: {margin} with the hour's margin, {horizon} "
            f"at the horizon (as in Compare's day), and {no_clock} from the sun's height alone (as on Compare's mast)."
        )
    return Reading(markup.verdict(label, why), markup.chain(steps) + markup.notes([" ".join(said)]))


def _over_time(report: Report, numbers: np.ndarray, period: str, moment: str) -> Reading:
    """Say how Turner's class ranges over a period of unchanging weather, and what it is at the marker."""
    least, most = (markup.badge(classes.letter(end)) for end in (np.min(numbers), np.max(numbers)))
    course = Markup("stays {}").format(least)
    if least != most:
        course = Markup("runs from {} to {}, and is stable {:.0%} of the time").format(
            least, most, np.mean(numbers > 4)
        )
    now = markup.badge(classes.letter(report.turner))
    answer = Markup("<b>Class {} at {}.</b> {}, with this sky and a wind of {:g} m/s, Turner's class {}.")
    return _read(report)._replace(answer=answer.format(now, moment, period, report.wind_speed, course))


def _land_in(report: Report, table: str, row: int, column: int) -> State:
    found = airport.weather_for_cell(report, table, row, column)
    sky_state = {"cloud": round(10 * found.cloud), "ceiling": np.round(found.ceiling / sky.FOOT)}
    return {"hour": found.hour, "day": found.day, "wind": found.wind_speed, "latitude": found.latitude} | sky_state


def _draw_tables(chart: Tables, state: State, kept: State | None) -> Reading:
    report = _report(state)
    chart.update(report.cells(), _report(kept).cells() if kept else None, state["winds"], bool(report.overruled))

    def probes() -> list[Probe]:
        tables = (
            (
                "turner",
                chart.turner.ax,
                [f"{row} kt" for row in turner.KNOT_LABELS],
                list(_SKIES.values()),
                turner.TABLE,
            ),
            (
                "pasquill",
                chart.pasquill.ax,
                [f"{row} m/s" for row in pasquill.wind_labels(state["winds"])],
                [name if "night" in name else f"{name} sun" for name in pasquill.COLUMNS],
                classes.number(pasquill.CELLS),
            ),
        )
        return [
            Probe(
                ax,
                np.arange(len(columns)) + 0.5,
                np.arange(len(rows)) + 0.5,
                (words(np.c_[rows], str), ", ", words(columns, str), ": ", class_words(cells)),
                partial(_land_in, report, name),
                outline=True,
            )
            for name, ax, rows, columns, cells in tables
        ]

    def code() -> str:
        return "import matplotlib.pyplot as plt\n" + script(
            f"report = {written(report)}",
            'fig, (left, right) = plt.subplots(1, 2, figsize=(9, 4), layout="constrained")',
            call(turner_table, Name("report"), ax=Name("left")),
            call(pasquill_table, Name("report"), ax=Name("right")),
        )

    return _read(report)._replace(probes=probes, code=code)


def _draw_day(chart: Day, state: State, kept: State | None) -> Reading:
    report = _report(state)
    day, before = report._replace(hour=HOURS), kept and _report(kept)._replace(hour=HOURS)
    now = report.hour, float(report.sun.altitude)
    chart.update(day.sun.altitude, day.turner, now, (before.sun.altitude, before.turner) if before else None)
    quarters = report._replace(hour=_QUARTERS)

    def probes() -> list[Probe]:
        parts = (
            words(_QUARTERS, clock),
            words(quarters.sun.altitude, ": sun at {:z.0f}°, "),
            class_words(quarters.turner),
        )
        return [Probe(chart.ax, _QUARTERS, [0], parts)]

    return _over_time(report, day.turner, f"On {date(report.day)}", clock(report.hour))._replace(
        grips=[Grip(chart.marker, [Track("hour", lambda hours: hours, lambda _: quarters.sun.altitude)])],
        probes=probes,
        code=lambda: script(call(turner_day, report)),
        table=lambda: airport.turner_day(report),
    )


def _draw_year(chart: Year, state: State, kept: State | None) -> Reading:
    if chart.changed("kept", repr(kept)):
        chart.keep(*((_report(kept).year(), (kept["day"], kept["hour"])) if kept else (None, None)))
    report = _report(state)
    year = report.year()
    chart.update(year, (report.day, report.hour))

    def probes() -> list[Probe]:
        hours = _QUARTERS[:, np.newaxis]
        numbers = report._replace(day=DAYS, hour=hours).turner
        return [
            Probe(chart.ax, DAYS, hours, (words(DAYS, date), ", ", words(hours, clock), ": ", class_words(numbers)))
        ]

    grips = [Grip(chart.marker, (across("day"), up("hour")))]
    reading = _over_time(report, year, "Over the year", f"{clock(report.hour)} on {date(report.day)}")
    return reading._replace(grips=grips, probes=probes, code=lambda: script(call(turner_year, report)))


def _task(question: str, start: State, change: State, explanation: str, views: tuple[str, ...]) -> Task:
    def answer(_: State, state: State) -> str:
        return classes.letter(_report(state).turner)

    return Task(question, start, change, tuple(classes.LETTERS), answer, explanation, views)


_TEHRAN = {"latitude": round(tehran.LATITUDE, 1), "longitude": round(tehran.LONGITUDE, 1)}


class TurnerPage(Page):
    """Turner's lookup step by step, beside Pasquill's table."""

    key = "turner"
    controls = (
        controls.time_of_day(12.0),
        controls.day_of_year(),
        Slider("wind", "Wind at 10 m (m/s)", 2.5, 0, 10, 0.1),
        Slider("cloud", "Cloud (tenths)", 2, 0, 10, 1),
        Steps(
            "ceiling",
            "Cloud ceiling",
            10000,
            _CEILINGS,
            lambda ft: f"{ft:,} ft ({ft * sky.FOOT:,.0f} m)" if ft < np.inf else "none",
        ),
        Slider("latitude", "Latitude (° north)", _TEHRAN["latitude"], -90, 90, 0.1),
        Slider("longitude", "Longitude (° east)", _TEHRAN["longitude"], -180, 180, 0.1),
        Choice(
            "night", "Night", "margin", {"margin": "Reaches an hour into the day", "horizon": "While the sun is down"}
        ),
        Choice("winds", "Pasquill's wind bands", "pasquill", {"pasquill": "3–5 and 5–6", "appendix_a": "3–4 and 4–6"}),
        Toggle("urban", "A town: count G as F", False),
    )
    views: Sequence[View] = (
        View(
            "tables",
            "The two tables",
            "Turner's and Pasquill's tables with this weather's cell lit.",
            Tables,
            _draw_tables,
            main=("hour", "day", "wind", "cloud", "ceiling", "latitude"),
            plays="hour",
        ),
        View(
            "day",
            "Through the day",
            "The sun's altitude and Turner's class through the day.",
            Day,
            _draw_day,
            main=("hour", "day", "wind", "cloud", "ceiling", "latitude"),
            plays="hour",
        ),
        View(
            "year",
            "Through the year",
            "Turner's class by hour and day through the year.",
            Year,
            _draw_year,
            main=("hour", "day", "wind", "cloud", "latitude"),
            plays="day",
        ),
    )
    presets = {  # noqa: RUF012
        "Tehran": _TEHRAN,
        "England (Cardington)": {"latitude": 52.1, "longitude": -0.4},
        "Sydney": {"latitude": -33.9, "longitude": 151.2},
        "Svalbard": {"latitude": 78.2, "longitude": 15.6},
        "Nairobi": {"latitude": -1.3, "longitude": 36.8},
    }
    goals = (
        "Turn an airport report into a net radiation index, and then into a class.",
        "Predict how cloud and wind pull any hour toward neutral.",
        "Name the places where Turner's and Pasquill's tables part ways.",
    )
    tasks = (
        _task(
            "A June noon in Tehran with a 2.5 m/s wind is class A. Which class at midnight under the same sky?",
            {},
            {"hour": 0.0},
            "On a nearly clear night the ground cools, and 5 knots is too little wind to mix that away.",
            ("tables", "day"),
        ),
        _task(
            "At noon the sky closes over at 3,000 ft. Which class?",
            {"ceiling": 3000},
            {"cloud": 10},
            "Overcast below 7,000 ft sets the index to 0 at any hour, and that column is D at every wind.",
            ("tables",),
        ),
        _task(
            "A clear, still midnight is class G. Which class if the wind rises to 6 m/s?",
            {"hour": 0.0, "wind": 0.5},
            {"wind": 6.0},
            "From 11 knots Turner's table gives D on any night: the wind stirs the air faster than the ground can "
            "settle it. An inversion can still be there. On Compare, a clear night at 6 m/s has one, "
            "and its lapse rate is class E.",
            ("tables", "day"),
        ),
        _task(
            "It is midnight on 21 June. Which class in Svalbard, at 78° N?",
            {"hour": 0.0},
            {"latitude": 78.2},
            "The sun stays about 12° up, so it is day with a weak sun, which at 5 knots is neutral.",
            ("day", "year"),
        ),
    )
    symbols = ("Solar altitude", "Ceiling", "NRI", "u₁₀")
    background = markup.folded(
        "How the tables are read here",
        markup.bullets(
            [
                "Pasquill gives sunshine in words. Here it is estimated from the sun and the cloud, and is slight "
                f"below {pasquill.INSOLATION_LIMITS[0]:g} W/m² and strong above {pasquill.INSOLATION_LIMITS[1]:g}.",
                "Turner grades the sun by its height instead, so a sun that is moderate to him may be strong to "
                "Pasquill.",
                "Pasquill's own wind bands are 3–5 and 5–6 m/s. Appendix A prints 3–4 and 4–6.",
                "EPA's guidance lets night reach an hour into the day. Its programs end it at the horizon.",
                "His overcast skies, and the hour before and after night, are D whatever the cell says.",
                _OVERCAST_NIGHT,
                "The sun follows the Tehran paper's method, whose day number is printed with a wrong sign.",
            ]
        ),
    )

    def __init__(self, *, controls: Sequence[str] | None = None, **settings: Any) -> None:
        self.latest = LatestReport(self)
        self.views = [replace(view, draw=partial(self._draw, view.draw)) for view in self.views]
        super().__init__(controls=controls, **settings)

    def main_panel(self) -> list[w.Widget]:
        return [self.latest.picker.town, self.latest.picker.row]

    def _draw(self, draw: Callable[..., Reading], chart: Any, state: State, kept: State | None) -> Reading:
        """Draw a view, and name the airport's report if the controls hold one."""
        reading, (source, credit) = draw(chart, state, kept), self.latest.source(state)
        if not source:
            return reading
        return reading._replace(
            answer=Markup("{} {}").format(source, reading.answer),
            working=Markup("{}{}").format(reading.working, markup.notes([credit])),
            about=f"{source} {credit}",
        )
