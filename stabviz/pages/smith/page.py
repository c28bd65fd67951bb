"""Smith's diagram: from sunshine and wind to P and a class."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np
from markupsafe import Markup

from stabviz.core import classes, smith
from stabviz.pages.frame import controls, markup
from stabviz.pages.frame.browser import show
from stabviz.pages.frame.code import call, script
from stabviz.pages.frame.controls import Choice, Slider, State, Toggle
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task, trend
from stabviz.pages.frame.touch import Grip, Probe, Track, across, class_words, up, words
from stabviz.pages.smith import _tables
from stabviz.plots.smith import MAX_WIND, Diagram, Relation, smith_curve, smith_diagram
from stabviz.plots.smith_tables import table_chart
from stabviz.published.smith_1978 import CITATION, TABLE_1
from stabviz.studies.smith import rms_against_curves

_WEATHER = ("diagram", "tables")
_WIND = Slider("wind", "Wind at 10 m (m/s)", 4.0, 0, MAX_WIND, 0.1, views=_WEATHER)
_SUNSHINE = Slider("insolation", "Insolation: sunshine (W/m²)", 600, 0, 1000, 10, views=_WEATHER)
_TURN = (
    f"Equation 6 is a cubic fit that turns at |μ| = {smith.TURNING_MU:.1f}, climbs back through B, C and D, and has "
    f"a pole at {smith.POLE_MU:.1f}. P is held at its minimum past the turn, in the pale corner “beyond the fit”."
)
_NIGHT = "Smith's relation covers upward heat flux only: it ignores the sign, and would call a cold night unstable."
_EQUATOR = (
    f"within {smith.EQUATORIAL_BELT:g}° of the equator the Earth's rotation, which sets the scale of μ, vanishes."
)
_CALM = "in a calm there is no stirring to set the heating against."
_FIT = f"Smith fitted P at z₀ = {smith.ROUGHNESS} m and {smith.LATITUDE:g}° N; elsewhere his equation is extrapolating."
_DEPTH = (
    "μ takes u*/f for the depth of the turbulent layer, so P changes with latitude. By day that is a weakness of μ, "
    "not a fact of nature: the inversion above sets the depth, and the air near the ground is the same."
)


def _point(state: State) -> tuple[float, float]:
    return state["wind"], smith.heat_flux_from_insolation(state["insolation"])


def _site(state: State) -> tuple[float, float]:
    return state["z0"], state["latitude"]


def _solve(state: State) -> smith.Stability:
    return smith.stability(*_point(state), *_site(state))


def _class(_: State, state: State) -> str:
    return classes.letter(smith.class_number(_solve(state).p)) or "No class"


def _p(state: State) -> float:
    return _solve(state).p


def _read(state: State, found: smith.Stability) -> Reading:
    wind, flux = _point(state)
    label = classes.letter(smith.class_number(found.p))
    if label:
        balance = {"A": "overwhelms", "B": "outweighs", "C": "adds a little to", "D": "hardly matters beside"}[label]
        said = Markup(
            'heating from the ground {} the stirring by a wind of {:g} m/s <span class="sv-whole">(P = {:.2f})</span>.'
        )
        why: str = said.format(balance, wind, found.p)
    elif flux < 0:
        why = f"the ground is cooling the air. {_NIGHT} The other pages use his night formula, which reads the cloud."
        found = smith.Stability(*[np.nan] * 4)
    else:
        why = _CALM if wind == 0 else _EQUATOR
    steps = markup.chain(
        [
            ("Rn", f"{state['insolation']:.0f} W/m²"),
            ("H", number(flux, 0, "W/m²")),
            ("u*", number(found.friction_velocity, 3, "m/s")),
            ("L", number(found.obukhov_length, 1, "m")),
            ("μ", number(found.mu, 1)),
            ("P", number(found.p)),
            ("Class", markup.badge(label)),
        ]
    )
    moved = abs(state["latitude"]) != smith.LATITUDE
    cautions = markup.applying(
        (moved or state["z0"] != smith.ROUGHNESS, _FIT), (moved, _DEPTH), (found.mu < -smith.TURNING_MU, _TURN)
    )
    return Reading(markup.verdict(label, why), steps + markup.notes(cautions))


# A calm and a night have no class here. They have no place for the dot either, so a drag stops short of them.


def _wind_on_diagram(wind: np.ndarray) -> np.ndarray:
    return np.where(wind > 0, wind, np.nan)


def _flux_on_diagram(insolation: np.ndarray) -> np.ndarray:
    flux = smith.heat_flux_from_insolation(insolation)
    return np.where(flux >= 0, flux, np.nan)


def _draw_diagram(chart: Diagram, state: State, kept: State | None) -> Reading:
    overlays = {key: state[key] for key in ("own_case", "curves_1972", "table_1")}
    chart.update(_site(state), _point(state), (_site(kept), _point(kept)) if kept else None, **overlays)

    def probes() -> list[Probe]:
        wind, sunshine = np.array(_WIND.values()), np.array(_SUNSHINE.values())[:, np.newaxis]
        flux = smith.heat_flux_from_insolation(sunshine)
        p = smith.stability(wind, flux, *_site(state)).p
        parts = words(wind, "{:.1f} m/s, "), words(sunshine, "{:.0f} W/m²: "), words(p.round(2), "P = {:.2f}, ", "")
        return [Probe(chart.ax, wind, flux, (*parts, class_words(smith.class_number(p))))]

    weather = {"wind_speed": state["wind"], "insolation": state["insolation"]}
    return _read(state, _solve(state))._replace(
        grips=[Grip(chart.marker, (across("wind", _wind_on_diagram), up("insolation", _flux_on_diagram)))],
        probes=probes,
        code=lambda: script(
            call(smith_diagram, roughness=state["z0"], latitude=state["latitude"], **weather, **overlays)
        ),
    )


def _draw_curve(chart: Relation, state: State, kept: State | None) -> Reading:
    found, (rows, rms) = _solve(state), _tables.recompute(*_site(state))
    chart.update(found.mu, _solve(kept).mu if kept else np.nan, rows.p, rms)
    by_sunshine = _solve(state | {"insolation": _SUNSHINE.values()})

    def probes() -> list[Probe]:
        mu, curves = np.arange(261), np.array([row.p_curves for row in TABLE_1])
        p = smith.p_from_mu(-mu)
        points = [
            f"H = {row.heat_flux} W/m², {row.wind_speed} m/s: curves {row.p_curves:.2f}, "
            f"printed {row.p_equation:.2f}, here {number(here)}"
            for row, here in zip(TABLE_1, rows.p, strict=True)
        ]
        grid = np.linspace(0, 3.8, 60)
        closest = np.hypot(
            grid[:, np.newaxis] - curves, grid[:, np.newaxis, np.newaxis] - np.nan_to_num(rows.p)
        ).argmin(-1)
        return [
            Probe(
                chart.ax,
                mu,
                [0],
                (words(mu, "|μ| = {}: "), words(p.round(2), "P = {:.2f}, "), class_words(smith.class_number(p))),
            ),
            Probe(chart.table_ax, grid, grid, [words(closest, points.__getitem__)]),
        ]

    said = (
        f"At his 30 test points P differs from the 1972 curves (his Fig 3) by an rms of {number(rms)} with u* "
        f"computed for this site, and by {rms_against_curves():.3f} with his own u*. "
        f"He prints {_tables.printed.TABLE_1_RMS}."
    )
    reading = _read(state, found)
    place = f"At |μ| = {number(-found.mu, 0)} it gives P = {number(found.p)}, class " if np.isfinite(found.p) else ""
    answer = Markup("<b>Smith's fitted curve turns μ, the heating against the wind, into P.</b> {}").format(
        Markup("{}{}.").format(place, markup.badge(_class(state, state))) if place else reading.answer
    )
    return reading._replace(
        answer=answer,
        working=reading.working + markup.notes([said]) + _tables.table_2(*_site(state)),
        grips=[
            Grip(
                chart.marker,
                [
                    Track(
                        "insolation",
                        lambda _: np.where(by_sunshine.p > 0, -by_sunshine.mu, np.nan),
                        lambda _: by_sunshine.p,
                    )
                ],
            )
        ],
        probes=probes,
        code=lambda: script(call(smith_curve, roughness=state["z0"], latitude=state["latitude"], mu=found.mu)),
        table=lambda: _tables.smith_table(2, *_site(state)),
    )


_CLASSES = ("A", "B", "C", "D", "No class")
_TRENDS = ("P falls", "P stays the same", "P rises")


class SmithPage(Page):
    """Smith's (1978) Fig 4, computed live, and his tables recomputed."""

    key = "smith"
    controls = (
        _WIND,
        _SUNSHINE,
        controls.roughness(high=2),
        Slider("latitude", "Latitude (° north)", smith.LATITUDE, -90, 90, 1),
        Toggle("own_case", "Limits at Smith's own site", True, views=("diagram",)),
        Toggle("curves_1972", "Fig 3: his curves of 1972", False, views=("diagram",)),
        Toggle("table_1", "His 30 test points", False, views=("diagram",)),
        Choice("row", "Point", 9, _tables.ROWS, views=("table1",)),
        Choice("cell", "Cell", 10, _tables.CELLS, views=("table3",)),
        Choice(
            "computed",
            "Compare",
            "old_and_new",
            {
                "old_and_new": "Old with new",
                "span": "Printed with ours, all winds",
                "one_wind": "Printed with ours, one wind",
            },
            views=("table3",),
        ),
    )
    views = (
        View(
            "diagram",
            "Fig 4: the diagram",
            "Smith's Fig 4: contours of P over wind and heat flux, with classes A to D.",
            Diagram,
            _draw_diagram,
            main=("wind", "insolation", "z0", "latitude"),
        ),
        View(
            "table1",
            "Table 1: test points",
            "Smith's Table 1, printed beside computed.",
            partial(table_chart, 1),
            _tables.draw_1,
        ),
        View(
            "table3",
            "Table 3: classes",
            "Smith's Table 3: the class for each wind and grade of sun.",
            partial(table_chart, 3),
            _tables.draw_3,
            main=("computed", "z0", "latitude", "cell"),
            built_from=("computed",),
        ),
        View("tables", "The fitted curve", "P against |μ|, and Table 1 as a scatter plot.", Relation, _draw_curve),
    )
    presets = {  # noqa: RUF012
        "Smith's countryside": {"wind": 4.0, "insolation": 600, "z0": 0.1, "latitude": 51},
        "Still summer noon": {"wind": 1.0, "insolation": 730, "z0": 0.1, "latitude": 51},
        "Grey and windy": {"wind": 8.0, "insolation": 200, "z0": 0.1, "latitude": 51},
        "Desert airfield": {"wind": 5.0, "insolation": 950, "z0": 0.01, "latitude": 25},
        "Southern suburb": {"wind": 3.0, "insolation": 800, "z0": 1.0, "latitude": -34},
    }
    goals = (
        "Explain a daytime class as a contest between heating and wind.",
        "Follow the chain from sunshine to P, and say what each link adds.",
        "Say where a fitted formula stops being trustworthy.",
    )
    tasks = (
        Task(
            "The sun gives 600 W/m² and the wind is 4 m/s: class B. Which class if the wind rises to 6 m/s?",
            {},
            {"wind": 6.0},
            _CLASSES,
            _class,
            "A wind that is 50% stronger stirs the air nearly twice as hard, so the same heating counts for less.",
            _WEATHER,
        ),
        trend(
            "Keep the same sun and wind, but move from low crops to a forest (z₀ = 1 m). What happens to P?",
            {},
            {"z0": 1.0},
            _TRENDS,
            _p,
            "Rough ground makes more turbulence from the same wind. P rises, toward neutral.",
            views=_WEATHER,
        ),
        trend(
            "Carry the same weather from 51° N to 20° N. What does Smith's formula do to P?",
            {},
            {"latitude": 20},
            _TRENDS,
            _p,
            _DEPTH,
            views=_WEATHER,
        ),
        Task(
            "The sun sinks until it gives 50 W/m². Which class does Smith's relation give?",
            {},
            {"insolation": 50},
            _CLASSES,
            _class,
            f"Below 100 W/m² the ground cools the air. {_NIGHT}",
            _WEATHER,
        ),
    )
    symbols = ("Rn", "H", "u₁₀", "z₀", "u*", "L", "f", "μ", "P")
    background = markup.folded(
        "Where a literal reading of Smith goes wrong",
        markup.bullets(
            [
                _TURN,
                f"At night there is no P. {_NIGHT}",
                f"There is no P in the deep tropics: {_EQUATOR} The south mirrors the north.",
                _FIT,
                _DEPTH,
                "Smith gives no wind profile. u* here comes from Dyer's, and is within 4.5% of his Table 1.",
                f"There is no P without wind: {_CALM}",
                f"Source: {CITATION}.",
            ]
        ),
    )

    def __init__(self, *, controls: Sequence[str] | None = None, **settings: Any) -> None:
        if controls is not None and "cell" in controls and "computed" not in controls:
            settings.setdefault("computed", "span")  # students' copies of the lesson describe this table
        super().__init__(controls=controls, **settings)

    def _suits(self, settings: State) -> bool:
        return True  # on his tables, a preset still changes the site

    def main_panel(self) -> list[w.Widget]:
        words = "New to this? Start with “What is stability?”"
        self._invitation = self.button(words, lambda: self._open_basics()).add_class("sv-invitation")
        show(self._invitation, False)
        return [self._invitation]

    def invite(self, open_basics: Callable[[], Any]) -> None:
        """Offer a newcomer the dashboard's first tab."""
        self._open_basics = open_basics
        show(self._invitation, True)
