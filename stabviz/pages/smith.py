"""Smith's diagram: from sunshine and wind to P and a class."""

import numpy as np

from stabviz.core import classes, smith
from stabviz.pages import smith_tables
from stabviz.pages.frame import controls, markup
from stabviz.pages.frame.controls import Slider, State, Toggle
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task, trend
from stabviz.plots.smith import MAX_WIND, Diagram, Relation
from stabviz.published.smith_1978 import CITATION, TABLE_1_RMS

_TURN = (
    f"Equation 6 is a cubic fit that turns at |μ| = {smith.TURNING_MU:.1f}, climbs back through B, C and D, and has "
    f"a pole at {smith.POLE_MU:.1f}. P is held at its minimum past the turn, in the pale corner “beyond the fit”."
)
_NIGHT = "the relation covers upward heat flux only. Equation 6 takes |μ|, so it would call a stable night unstable."
_EQUATOR = f"within {smith.EQUATORIAL_BELT:g}° of the equator the Coriolis parameter f nears zero, so μ has no limit."
_CALM = "a calm has no friction velocity, so μ is undefined."
_FIT = f"Equation 6 was fitted at z₀ = {smith.ROUGHNESS} m and {smith.LATITUDE:g}° N; elsewhere it is extrapolating."


def _point(state: State) -> tuple[float, float]:
    return state["wind"], float(smith.heat_flux_from_insolation(state["insolation"]))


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
        why = (
            f"P = {found.p:.2f}, because heating from the ground ({flux:.0f} W/m²) {balance} "
            f"the stirring by a wind of {wind:g} m/s."
        )
    elif flux < 0:
        why = f"the ground is cooling the air, and {_NIGHT}"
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
    elsewhere = (state["z0"], abs(state["latitude"])) != (smith.ROUGHNESS, smith.LATITUDE)
    cautions = markup.notes([_FIT * elsewhere, _TURN * bool(found.mu < -smith.TURNING_MU)])
    return Reading(markup.verdict(label, why), steps + cautions)


def _draw_diagram(chart: Diagram, state: State, kept: State | None) -> Reading:
    overlays = {key: state[key] for key in ("own_case", "curves_1972", "table_1")}
    chart.update(_site(state), _point(state), (_site(kept), _point(kept)) if kept else None, **overlays)
    return _read(state, _solve(state))


def _draw_tables(chart: Relation, state: State, kept: State | None) -> Reading:
    found, (rows, rms) = _solve(state), smith_tables.recompute(*_site(state))
    chart.update(found.mu, _solve(kept).mu if kept else np.nan, rows.p, rms)
    answer, working = _read(state, found)
    said = (
        f"Table 1: the rms of P against the 1972 curves is {number(rms)} with u* computed for this site, and "
        f"{smith_tables.rms_from_printed_fluxes():.3f} with Smith's own u*. He prints {TABLE_1_RMS}."
    )
    tables = smith_tables.table_3(*_site(state)) + smith_tables.table_2(*_site(state)) + smith_tables.table_1(rows)
    return Reading(answer, working + markup.notes([said]) + tables)


_CLASSES = ("A", "B", "C", "D", "No class")
_TRENDS = ("P falls", "P stays the same", "P rises")


class SmithPage(Page):
    """Smith's (1978) Fig 4, computed live, and his tables recomputed."""

    key = "smith"
    controls = (
        Slider("wind", "Wind u₁₀ (m/s)", 4.0, 0, MAX_WIND, 0.1),
        Slider("insolation", "Insolation Rn (W/m²)", 600, 0, 1000, 10),
        controls.roughness(high=2),
        Slider("latitude", "Latitude (° north)", smith.LATITUDE, -90, 90, 1),
        Toggle("own_case", "Smith's own case (0.1 m, 51° N)", True, views=("diagram",)),
        Toggle("curves_1972", "1972 curves (Fig 3) and |μ| = 25", False, views=("diagram",)),
        Toggle("table_1", "Table 1's 30 points", False, views=("diagram",)),
    )
    views = (
        View(
            "diagram", "Diagram", "Contours of P over wind and heat flux, with classes A to D.", Diagram, _draw_diagram
        ),
        View(
            "tables", "P(μ) and Smith's tables", "P against |μ|, and Table 1 as a scatter plot.", Relation, _draw_tables
        ),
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
            "The sun gives 600 W/m² and the wind is 4 m/s: class B. Which class if the wind doubles?",
            {},
            {"wind": 8.0},
            _CLASSES,
            _class,
            "μ goes as H/u*². Doubling the wind nearly doubles u*, so |μ| falls to less than a third.",
        ),
        trend(
            "Keep the same sun and wind, but move from low crops to a forest (z₀ = 1 m). What happens to P?",
            {},
            {"z0": 1.0},
            _TRENDS,
            _p,
            "Rough ground makes more turbulence from the same wind. u* rises, so the air is nearer neutral.",
        ),
        trend(
            "Carry the same weather from 51° N to 20° N. What happens to P?",
            {},
            {"latitude": 20},
            _TRENDS,
            _p,
            "f is smaller, so |μ| = k u*/(f |L|) is larger. Nothing changed near the ground: u* and L are the same.",
        ),
        Task(
            "The sun sinks until it gives 50 W/m². Which class does Smith's relation give?",
            {},
            {"insolation": 50},
            _CLASSES,
            _class,
            f"Below 100 W/m² the heat flux is downward, and {_NIGHT}",
        ),
    )
    symbols = ("Rn", "H", "u₁₀", "z₀", "u*", "L", "f", "μ", "P")
    background = markup.folded(
        "Where a literal reading of Smith goes wrong",
        markup.bullets(
            [
                _TURN,
                f"At night there is no P: {_NIGHT}",
                f"There is no P in the deep tropics: {_EQUATOR} The south mirrors the north.",
                _FIT,
                "Smith gives no wind profile. u* here comes from Dyer's, and is within 4.5% of his Table 1.",
                f"There is no P without wind: {_CALM}",
                f"Source: {CITATION}.",
            ]
        ),
    )
