"""What is stability? Smoke, a parcel of air and one whole day, with no symbols."""

from __future__ import annotations

from stabviz.pages.basics import _parcel
from stabviz.pages.basics._parcel import OPENING
from stabviz.pages.basics._smoke import DAY_VIEW, SMOKE_VIEW, day_of, scene_of
from stabviz.pages.frame import controls
from stabviz.pages.frame.controls import Choice, Slider, State
from stabviz.pages.frame.page import Page
from stabviz.pages.frame.tasks import Task, trend
from stabviz.studies.smoke import HOURS

_PARCEL, _SMOKE, _DAY = ("parcel",), ("smoke",), ("day",)
_AMOUNTS = ("There is less", "It stays the same", "There is more")
_TIMES = ("At night", "Soon after sunrise", "Around noon")


def _air(low: float, middle: float, high: float, start: int, release: int, hot_ground: float = 0) -> State:
    return {"low": low, "middle": middle, "high": high, "start": start, "release": release, "hot_ground": hot_ground}


def _at_house(state: State) -> float:
    return scene_of(state).at_house()


def _worst_time(_: State, state: State) -> str:
    day = day_of(state)
    worst = day.house().argmax()
    night, morning, noon = _TIMES
    if day.course()["solar_altitude"][worst] < 0:
        return night
    return morning if HOURS[worst] < 9 else noon


class BasicsPage(Page):
    """What stable and unstable mean, and what they do to smoke."""

    key = "basics"
    controls = (
        Slider("release", "Let the parcel go at (m)", OPENING["release"], 50, 1450, 10, views=_PARCEL),
        Slider("start", "The parcel starts at (m)", OPENING["start"], 50, 1450, 10, views=_PARCEL),
        Slider("high", "Air at 1,500 m (°C)", OPENING["high"], 0, 30, 0.1, views=_PARCEL),
        Slider("middle", "Air at 1,000 m (°C)", OPENING["middle"], 0, 30, 0.1, views=_PARCEL),
        Slider("low", "Air at 500 m (°C)", OPENING["low"], 10, 30, 0.1, views=_PARCEL),
        Slider("hot_ground", "Warmer ground (°C)", OPENING["hot_ground"], 0, 4, 0.1, views=_PARCEL),
        controls.time_of_day(4.5, beat=150, views=_DAY),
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
        Choice("source", "Source", "chimney", {"chimney": "Chimney", "street": "Street"}, views=(*_SMOKE, *_DAY)),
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
    views = (SMOKE_VIEW, _parcel.VIEW, DAY_VIEW)
    default_view = "parcel"  # what links and notebooks that name no view have always opened
    presets = {  # noqa: RUF012
        "A sunny afternoon": _air(13.1, 8.2, 9.0, 50, 150, hot_ground=1.5),
        "A windy, grey day": _air(13.1, 8.2, 3.3, 500, 800),
        "A night inversion": _air(24.0, 21.0, 17.5, 250, 400),
        "A raised inversion": _air(12.2, 7.3, 11.0, 150, 250),
        "Looping: a sunny noon": {"inversion": "none", "sun": 800, "wind": 3.2},
        "Coning: weak sun, and wind": {"inversion": "none", "sun": 150, "wind": 7.0},
        "Fanning: a still night": {"inversion": "none", "sun": 0, "wind": 2.0},
        "Lofting: after sunset": {"inversion": "below", "wind": 3.0, "source": "chimney"},
        "Fumigation: after sunrise": {"inversion": "above", "wind": 2.4, "source": "chimney"},
        "Trapping: two inversions": {"inversion": "both", "wind": 3.0, "source": "chimney"},
        "A clear summer day": {"date": 172, "cloud": 0, "day_wind": 2.4},
        "A grey, breezy day": {"date": 172, "cloud": 10, "day_wind": 6.0},
        "A clear winter day": {"date": 355, "cloud": 0, "day_wind": 2.4},
    }
    goals = (
        "Tell the state of the air from the shape of a plume.",
        "Say what stable and unstable mean, by what a lifted parcel does.",
        "Explain why a chimney and a street have their worst hours at different times.",
    )
    tasks = (
        Task(
            "The air cools by 4 °C for each kilometre up. Make it cool by 11 °C instead. "
            "What does the lifted parcel do?",
            {},
            {"low": 12.5, "middle": 7.0, "high": 1.5},
            _parcel.FATES,
            _parcel.fate,
            "The parcel cools by only 9.8 °C a kilometre. "
            "Now it ends up warmer than the air around it, and keeps rising.",
        ),
        trend(
            "The sun sets, and the wind stays light. What happens to the chimney's smoke at the house?",
            {"view": "smoke"},
            {"sun": 0},
            _AMOUNTS,
            _at_house,
            "Stable air holds the smoke at the chimney's height, so it passes overhead.",
        ),
        trend(
            "The sun sets again, but now the source is a street. What happens to its fumes at the house?",
            {"view": "smoke", "source": "street"},
            {"sun": 0},
            _AMOUNTS,
            _at_house,
            "Stable air holds the fumes at the street's height, which is where people breathe.",
        ),
        Task(
            "On this clear day the chimney's worst moment comes soon after sunrise. When is the street's?",
            {"view": "day", "hour": 5.75},
            {"source": "street", "hour": 2.0},
            _TIMES,
            _worst_time,
            "The street's fumes are under the lid all the time, so they are thickest while the air is least stirred.",
        ),
        Task(
            "At 03:00 the smoke lies in a thin sheet above the lid. What shape has it at 05:45, "
            "as the lid rises past it?",
            {"view": "day", "hour": 3.0},
            {"hour": 5.75},
            ("Fanning", "Fumigation", "Looping"),
            lambda _, state: day_of(state).scene(state["hour"]).shape.capitalize(),
            "The stirred air mixes the whole sheet down at once, and is still too shallow to dilute it.",
        ),
    )
    symbols = ("Parcel", "Stable", "Unstable", "Neutral", "Class", "Inversion", "Lid", "µg/m³")
