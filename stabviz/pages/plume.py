"""Plume: what a stability class does to smoke."""

from collections.abc import Callable
from dataclasses import replace

import ipywidgets as w

from stabviz.core import sigmas, smith
from stabviz.pages.frame import controls
from stabviz.pages.frame.controls import Choice, Slider, State
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page
from stabviz.pages.frame.tasks import Task, trend
from stabviz.pages.plume_views import CASE_WIND, CASES, VIEWS, air_of, ground_maximum, spread_at_1_km
from stabviz.published.smith_1978 import FIG_1_ROUGHNESS

_CALMEST = 0.5
_AIRS = {key: f"Fig 1, {key} (L = {number(length, 0)} m)" for key, length in CASES.items()}
_ROUGHNESS = controls.roughness(high=2)


def _task(question: str, start: State, change: State, measure: Callable[[State], float], explanation: str) -> Task:
    options = "It shrinks", "It hardly changes", "It grows"
    return trend(question, start, change, options, measure, explanation, tolerance=0.1)


class PlumePage(Page):
    """Smith's equation 1 solved live, beside the published curves."""

    key = "plume"
    controls = (
        Slider("wind", "Wind u₁₀ (m/s)", 5.0, _CALMEST, 10, 0.1),
        Slider("insolation", "Insolation (W/m²; night below 100)", 150, 0, 1000, 10),
        Slider("cloud", "Cloud at night (oktas)", 2, 0, 8, 1),
        _ROUGHNESS,
        Slider("latitude", "Latitude (° north)", smith.LATITUDE, -90, 90, 1),
        Slider("source", "Source height (m)", 50, 0, 80, 1, views=("side", "gaussian")),
        replace(_ROUGHNESS, key="other_z0", label="The other z₀", default=0.01, views=("shift",)),
        Choice("air", "Stability", "weather", {"weather": "From the sun and cloud above"} | _AIRS),
        Choice("curves", "Curves", "smith", sigmas.CURVES, views=("side", "gaussian", "sigmas")),
    )
    views = VIEWS
    presets = {  # noqa: RUF012
        "Sunny, light wind": {"air": "weather", "wind": 2.0, "insolation": 800},
        "Grey and windy": {"air": "weather", "wind": 8.0, "insolation": 150},
        "Clear night": {"air": "weather", "wind": 2.7, "insolation": 0, "cloud": 0},
        **{label: {"air": key, "wind": CASE_WIND, "z0": FIG_1_ROUGHNESS} for key, label in _AIRS.items()},
    }
    goals = (
        "Predict how stability changes a plume's depth and what reaches the ground.",
        "Explain why the worst weather differs for a chimney and for a leak at the ground.",
        "Judge how far published σ curves and K-theory can be trusted.",
    )
    tasks = (
        _task(
            "A chimney is 50 m tall, and the sun sets. What happens to the distance of the ground-level maximum?",
            {"wind": 4.0, "insolation": 400},
            {"insolation": 0},
            lambda state: ground_maximum(state)[0],
            "Stable air has a small K, so the smoke travels much farther before any of it mixes down.",
        ),
        _task(
            "The chimney is raised from 25 m to 50 m. What happens to the ground-level maximum?",
            {"source": 25},
            {"source": 50},
            lambda state: ground_maximum(state)[1],
            "The plume must grow about twice as deep before it touches the ground, and is diluted as much more.",
        ),
        _task(
            "On a sunny day the wind rises from 2 to 8 m/s. What happens to σz at 1 km?",
            {"view": "sigmas", "wind": 2.0, "insolation": 600},
            {"wind": 8.0},
            lambda state: spread_at_1_km(air_of(state)),
            "The air is nearer neutral, and the smoke reaches 1 km sooner, so convection has less time to lift it.",
        ),
    )
    symbols = ("K", "Cy/Q", "σz", "σy", "h", "u*", "L", "μ", "P", "z₀")

    def side_panel(self) -> list[w.Widget]:
        self.carry = self.button("Use the weather from Smith's page", self._carry_over)
        return [self.carry]

    def _carry_over(self) -> None:
        other = self.neighbour("smith")
        if other is None:
            self.tell("Smith's page is not open beside this one; open the dashboard to use both.")
            return
        weather = {key: other.state[key] for key in ("wind", "insolation", "z0", "latitude")}
        self.apply(weather | {"air": "weather", "wind": max(weather["wind"], _CALMEST)})
        if weather["wind"] < _CALMEST:
            self.tell(f"A plume needs some wind, so {_CALMEST} m/s is used.")
