"""Plume: what a stability class does to smoke."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import ipywidgets as w

from stabviz.core import sigmas, smith
from stabviz.pages.frame import controls
from stabviz.pages.frame.browser import show
from stabviz.pages.frame.controls import Choice, Slider, State, Toggle
from stabviz.pages.frame.exact import Exact, reader
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page
from stabviz.pages.frame.tasks import Task, trend
from stabviz.pages.plume import _textbook
from stabviz.pages.plume._state import CASES, air_of
from stabviz.pages.plume._views import HeldAxes, ground_maximum, views
from stabviz.published.smith_1978 import FIG_1_ROUGHNESS, FIG_1_WIND
from stabviz.studies.plumes import at_1_km, spread

_CALMEST = 0.5
_AIRS = {key: f"Fixed: {key} (L = {number(length, 0)} m)" for key, length in CASES.items()}
_CHIMNEY = ("side", "gaussian")
_SOLVED = (*_CHIMNEY, "sigmas", "field", "claim", "shift")
"""The views whose air comes from the weather. The textbook's is a letter."""
_ROUGHNESS = controls.roughness(high=2, views=_SOLVED)


def _by_weather(state: State) -> bool:
    return state["air"] == "weather"


def _typed_cloud(text: str) -> float:
    tenths = reader({"tenths": 1})(text)
    if not 0 <= tenths <= 10:
        raise ValueError(text)
    return round(tenths * 8 / 10, 9)


# The cloud is shown in tenths, as on every page. Its value is in eighths, which share links and notebooks hold.
_CLOUD = Exact(
    "cloud",
    "Cloud (tenths)",
    1.6,
    [tenths * 8 / 10 for tenths in range(11)],
    lambda eighths: f"{eighths * 10 / 8:g}",
    read=_typed_cloud,
    high=8,
    before=2,
    views=_SOLVED,
    when=lambda state: _by_weather(state) and state["insolation"] < 100,
)


def _rises(state: State) -> bool:
    return state["rise"]


def _task(question: str, start: State, change: State, measure: Callable[[State], float], explanation: str) -> Task:
    options = "It shrinks", "It hardly changes", "It grows"
    return trend(
        question, start, change, options, measure, explanation, tolerance=0.1, views=() if "view" in start else _CHIMNEY
    )


class PlumePage(Page):
    """Smith's equation 1 solved live, beside the published curves."""

    key = "plume"
    controls = (
        Slider("wind", "Wind at 10 m (m/s)", 5.0, _CALMEST, 10, 0.1, views=_SOLVED),
        Slider("insolation", "Insolation (W/m²; 0 at night)", 150, 0, 1000, 10, views=_SOLVED, when=_by_weather),
        _CLOUD,
        Slider("source", "Chimney height (m)", 70, 0, 200, 1, views=_CHIMNEY),
        Toggle("rise", "The gas is hot, and rises", True, views=_CHIMNEY, before=False),
        Slider("gas", "Gas temperature (°C)", 120, 20, 300, 5, views=_CHIMNEY, when=_rises),
        Slider("exit_speed", "Exit speed (m/s)", 10, 1, 30, 1, views=_CHIMNEY, when=_rises),
        Slider("diameter", "Chimney diameter (m)", 1.5, 0.5, 5, 0.1, views=_CHIMNEY, when=_rises),
        Slider("emission", "Emission (g/s)", 10, 1, 100, 1, views=_CHIMNEY),
        _ROUGHNESS,
        replace(_ROUGHNESS, key="other_z0", label="The other ground", default=0.01, views=("shift",)),
        Choice(
            "lid", "The lid", "fixed", {"fixed": "Is the same for all", "scaled": "Scales with u*"}, views=("claim",)
        ),
        Slider("latitude", "Latitude (° north)", smith.LATITUDE, -90, 90, 1, views=_SOLVED, when=_by_weather),
        Choice("air", "Stability", "weather", {"weather": "From the weather"} | _AIRS, views=_SOLVED),
        Toggle("mixing", "Show the mixing K(z), and Cy/Q", False, views=("side",)),
        Choice("curves", "Spread curves", "smith", sigmas.CURVES, views=(*_CHIMNEY, "sigmas")),
        *_textbook.CONTROLS,
    )
    presets = {  # noqa: RUF012
        "Sunny, light wind": {"air": "weather", "wind": 2.0, "insolation": 800},
        "Grey and windy": {"air": "weather", "wind": 8.0, "insolation": 150},
        "Clear night": {"air": "weather", "wind": 2.7, "insolation": 0, "cloud": 0},
        **{f"Smith's {key} case": {"air": key, "wind": FIG_1_WIND, "z0": FIG_1_ROUGHNESS} for key in _AIRS},
    }
    goals = (
        "Predict how stability changes a plume's depth and what reaches the ground.",
        "Explain why the worst weather differs for a chimney and for a leak at the ground.",
        "Judge how far published σ curves and K-theory can be trusted.",
    )
    tasks = (
        _task(
            "The sun sets. What happens to the distance at which most smoke reaches the ground?",
            {"wind": 4.0, "insolation": 400},
            {"insolation": 0},
            lambda state: ground_maximum(state)[0],
            "Stable air mixes slowly, so the smoke travels much farther before any of it mixes down.",
        ),
        _task(
            "The chimney is raised from 25 m to 50 m. What happens to the most that reaches the ground?",
            {"source": 25},
            {"source": 50},
            lambda state: ground_maximum(state)[1],
            "The plume must grow deeper and wider before it touches the ground, so it arrives more diluted.",
        ),
        _task(
            "On a sunny day the wind rises from 2 to 8 m/s. What happens to the plume's depth at 1 km?",
            {"view": "sigmas", "wind": 2.0, "insolation": 600},
            {"wind": 8.0},
            lambda state: at_1_km(spread(air_of(state))),
            "The air is nearer neutral, and the smoke reaches 1 km sooner, so convection has less time to lift it.",
        ),
        _textbook.TASK,
    )
    symbols = ("Effective height", "Receptor", "K", "Cy/Q", "σz", "σy", "h", "u*", "L", "μ", "P", "z₀")

    def __init__(self, *, controls: Sequence[str] | None = None, **settings: Any) -> None:
        self._axes = HeldAxes()
        self._extent = _textbook.HeldExtent()
        first, *others = views(self._axes)
        self.views = (first, _textbook.view(self._extent), *others)
        self.refit = self.button("Refit axes", self._refit)
        self.carry = self.button("Use the weather from Smith's page", self._carry_over)
        if settings.get("view") == _textbook.KEY:
            settings = _textbook.under_own_keys(settings)
        super().__init__(controls=controls, **settings)

    def side_panel(self) -> list[w.Widget]:
        return [self.refit]

    def more_panel(self) -> list[w.Widget]:
        return [self.carry]

    def lesson_panel(self) -> list[w.Widget]:
        return [self.refit]

    def fit_axes(self, *states: State) -> None:
        self._axes.fit(*states)
        self._extent.fit(*states)

    def apply(self, settings: State) -> None:
        # A typed value may be of quite another size than the last, unlike a slider's next step.
        self._extent.fit(*filter(None, [self.kept]))
        super().apply(settings)

    def refresh(self) -> None:
        show(self.refit, self.view.key in (*_CHIMNEY, _textbook.KEY))
        show(self.carry, self.view.key in _SOLVED)
        super().refresh()

    def _refit(self) -> None:
        self.fit_axes(self.state, self.kept or self.state)
        self.refresh()

    def _carry_over(self) -> None:
        other = self.neighbour("smith")
        if other is None:
            self.tell("Smith's page is not open beside this one; open the dashboard to use both.")
            return
        weather = {key: other.state[key] for key in ("wind", "insolation", "z0", "latitude")}
        self.start_from(weather | {"air": "weather", "wind": max(weather["wind"], _CALMEST)})
        if weather["wind"] < _CALMEST:
            self.tell(f"A plume needs some wind, so {_CALMEST} m/s is used.")
