"""Turner and Pasquill: a class from the clock, the sky and the wind."""

import datetime as dt

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes, pasquill, sky, solar, turner
from stabviz.core.arrays import Floats, floats
from stabviz.pages.frame import markup
from stabviz.pages.frame.controls import Choice, Slider, State, Steps, Toggle
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task
from stabviz.plots.turner import HOURS, Cell, Day, Tables, Year
from stabviz.published import tehran

_NEW_YEAR = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)
_FIRST_DAY = (_NEW_YEAR - solar.EPOCH) / dt.timedelta(days=1)
_CEILINGS = (500, 1000, 2000, 3000, 5000, 6900, 7000, 10000, 12000, 15900, 16000, 20000, 25000, np.inf)


def _date(day: int) -> str:
    date = _NEW_YEAR + dt.timedelta(day - 1)
    return f"{date.day} {date:%B}"


def _clock(hour: float) -> str:
    return f"{int(hour):02d}:{round(hour % 1 * 60):02d}"


def _zone(longitude: float) -> float:
    # Tehran keeps UTC+3:30, which the nearest half hour gives; the page always names the zone.
    return round(longitude / 7.5) / 2


def _sun(state: State, day: ArrayLike | None = None, hour: ArrayLike | None = None) -> solar.Sun:
    day, hour = state["day"] if day is None else day, state["hour"] if hour is None else hour
    days = _FIRST_DAY + floats(day) - 1 + (floats(hour) - _zone(state["longitude"])) / 24
    return solar.position_at(days, state["latitude"], state["longitude"])


def _sky(state: State, sun: solar.Sun) -> tuple:
    return sun.altitude, state["cloud"] / 10, state["ceiling"] * sky.FOOT, sun.night(state["night"])


def _turner(state: State, sun: solar.Sun) -> Floats:
    return turner.class_number(turner.net_radiation_index(*_sky(state, sun)), state["wind"], urban=state["urban"])


def _pasquill(state: State, sun: solar.Sun) -> pasquill.Lookup:
    return pasquill.lookup(sun, state["wind"], state["cloud"] / 10, night=state["night"], wind_bands=state["winds"])


def _cells(state: State) -> tuple[Cell, Cell]:
    sun = _sun(state)
    column = turner.NRI_COLUMNS.index(int(turner.net_radiation_index(*_sky(state, sun))))
    found = _pasquill(state, sun)
    return (int(turner.wind_row(state["wind"])), column), (int(found.row), int(found.column))


def _read(state: State) -> Reading:
    sun = _sun(state)
    nri, label = turner.net_radiation_index(*_sky(state, sun)), classes.letter(_turner(state, sun))
    night, knots, found = bool(sun.night(state["night"])), sky.knots(state["wind"]), _pasquill(state, sun)
    if found.overcast:
        rule = "by his overcast rule"
    elif found.twilight:
        rule = "by his rule for the hour next to night"
    elif night:
        rule = f"for a {pasquill.COLUMNS[int(found.column)]}"
    else:
        rule = f"for {pasquill.COLUMNS[int(found.column)]} sun (about {found.insolation:.0f} W/m²)"
    his = classes.letter(found.class_number)
    second = f"Pasquill gives {his} {rule}." if his else "Pasquill leaves such light-wind nights blank."
    merged = ", with urban G merged into F" * bool(state["urban"] and turner.class_number(nri, state["wind"]) == 7)
    why = f"by Turner, because an index of {number(nri, 0)} meets a wind of {knots:.0f} kt{merged}. {second}"
    steps = [("Solar altitude", f"{number(float(sun.altitude), 1)}°")]
    steps += [("Rule", said) for said in turner.explain(*_sky(state, sun))]
    steps += [("NRI", number(nri, 0)), ("Wind", f"{knots:.0f} kt"), ("Class", markup.badge(label))]
    zone = f"{_zone(state['longitude']) + 0:+g}".replace("-", "−")
    said = [
        "The sun is up, but night is counted from an hour before sunset to an hour after sunrise."
        * bool(night and sun.altitude > 0),
        {np.inf: "Polar day: the sun does not set.", -np.inf: "Polar night: the sun does not rise."}.get(
            float(sun.hours_up), ""
        ),
        f"The clock is UTC{zone} h, the half-hour zone nearest to the longitude.",
    ]
    return Reading(markup.verdict(label, why), markup.chain(steps) + markup.notes([" ".join(filter(None, said))]))


def _draw_tables(chart: Tables, state: State, kept: State | None) -> Reading:
    found = _pasquill(state, _sun(state))
    chart.update(_cells(state), _cells(kept) if kept else None, state["winds"], bool(found.overcast | found.twilight))
    return _read(state)


def _day(state: State) -> tuple[Floats, Floats]:
    sun = _sun(state, hour=HOURS)
    return sun.altitude, _turner(state, sun)


def _draw_day(chart: Day, state: State, kept: State | None) -> Reading:
    chart.update(*_day(state), (state["hour"], float(_sun(state).altitude)), _day(kept) if kept else None)
    return _read(state)


def _year(state: State) -> tuple[Floats, tuple[float, float]]:
    return _turner(state, _sun(state, np.arange(1, 366), HOURS[::2, np.newaxis])), (state["day"], state["hour"])


def _draw_year(chart: Year, state: State, kept: State | None) -> Reading:
    if chart.changed("kept", repr(kept)):
        chart.keep(*(_year(kept) if kept else (None, None)))
    chart.update(*_year(state))
    return _read(state)


def _task(question: str, start: State, change: State, explanation: str) -> Task:
    def answer(_: State, state: State) -> str:
        return classes.letter(_turner(state, _sun(state)))

    return Task(question, start, change, tuple(classes.LETTERS), answer, explanation)


_TEHRAN = {"latitude": round(tehran.LATITUDE, 1), "longitude": round(tehran.LONGITUDE, 1)}


class TurnerPage(Page):
    """Turner's lookup step by step, beside Pasquill's table."""

    key = "turner"
    controls = (
        Steps("hour", "Time of day", 12.0, [i / 4 for i in range(96)], _clock),
        Steps("day", "Date", 172, range(1, 366), _date),
        Slider("wind", "Wind u₁₀ (m/s)", 2.5, 0, 10, 0.1),
        Slider("cloud", "Cloud (tenths)", 2, 0, 10, 1),
        Steps(
            "ceiling",
            "Ceiling",
            10000,
            _CEILINGS,
            lambda ft: f"{ft:,} ft ({ft * sky.FOOT:,.0f} m)" if ft < np.inf else "none",
        ),
        Slider("latitude", "Latitude (° north)", _TEHRAN["latitude"], -90, 90, 0.1),
        Slider("longitude", "Longitude (° east)", _TEHRAN["longitude"], -180, 180, 0.1),
        Choice(
            "night", "Night", "margin", {"margin": "With 1 h margins (guidance)", "horizon": "Sun down (EPA programs)"}
        ),
        Choice(
            "winds", "Pasquill's winds", "pasquill", {"pasquill": "His own", "appendix_a": "Appendix A's (3–4, 4–6)"}
        ),
        Toggle("urban", "Urban: merge 7 (G) into 6 (F)", False),
    )
    views = (
        View(
            "tables",
            "The two tables",
            "Turner's and Pasquill's tables with this weather's cell lit.",
            Tables,
            _draw_tables,
        ),
        View("day", "Through the day", "The sun's altitude and Turner's class through the day.", Day, _draw_day),
        View("year", "Through the year", "Turner's class by hour and day through the year.", Year, _draw_year),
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
            "A nearly clear night has index −2. The ground cools, and 5 knots is too little wind to mix that away.",
        ),
        _task(
            "Back at noon, the sky closes over at 3,000 ft. Which class?",
            {"ceiling": 3000},
            {"cloud": 10},
            "Overcast below 7,000 ft sets the index to 0 at any hour, and that column is D at every wind.",
        ),
        _task(
            "A clear, still midnight is class G. Which class if the wind rises to 6 m/s?",
            {"hour": 0.0, "wind": 0.5},
            {"wind": 6.0},
            "From 11 knots on, the wind mixes away any night-time inversion.",
        ),
        _task(
            "It is midnight on 21 June. Which class in Svalbard, at 78° N?",
            {"hour": 0.0},
            {"latitude": 78.2},
            "The sun stays about 12° up, so it is day with weak sun: index 1, which at 5 knots is neutral.",
        ),
    )
    tasks_suit_every_view = True
    symbols = ("Solar altitude", "Ceiling", "NRI", "u₁₀")
    background = markup.folded(
        "How the tables are read here",
        markup.bullets(
            [
                "Pasquill gives sunshine in words. Here it is estimated from the sun and the cloud, and is slight "
                f"below {pasquill.INSOLATION_LIMITS[0]:g} W/m² and strong above {pasquill.INSOLATION_LIMITS[1]:g}.",
                "His overcast skies, and the hour before and after night, are D whatever the cell says.",
                "The sun follows the Tehran paper's method, whose day number is printed with a wrong sign.",
            ]
        ),
    )
