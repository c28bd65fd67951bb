"""Class bands: one measured quantity, cut at published limits."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np
from markupsafe import Markup

from stabviz.core import bands, classes, mast, onsite, surface
from stabviz.pages.frame import controls, markup
from stabviz.pages.frame.controls import Choice, Slider, State, Steps
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task
from stabviz.pages.own_site import CONTROLS, OwnSite
from stabviz.plots.bands import Mathura, Strips
from stabviz.published import mathura, pasquill_smith_1971, tehran

_SYMBOLS = {"sigma_theta": "σθ", "richardson": "Ri", "lapse_rate": "ΔT/Δz", "obukhov_length": "L"}
_SIZES = controls.log_steps(2, 1000)
_LENGTHS = (*(-size for size in _SIZES), np.inf, *reversed(controls.log_steps(4, 1000)))
_KELVIN = 273.15


def _limits(state: State) -> dict[str, Sequence[float]]:
    return {
        "sigma_theta": bands.sigma_theta_bands(state["z0"], state["height"]).limits,
        "richardson": bands.RICHARDSON.limits,
        "lapse_rate": bands.LAPSE_RATE.limits,
        "obukhov_length": bands.golder_limits(state["z0"]).tolist(),
    }


def _letter(scheme: str, value: float, state: State) -> str | None:
    return bands.classify(scheme, value, roughness=state["z0"], height=state["height"])


def _height_note(state: State) -> str:
    low, high = onsite.acceptable_heights(state["z0"])
    outside = not low <= state["height"] <= high
    return f"Over this ground EPA accepts σθ measured from {low:g} to {high:g} m only." * outside


def _draw_bands(chart: Strips, state: State, kept: State | None) -> Reading:
    chart.update(_limits(state), state)
    chart.keep(_limits(kept) if kept else {}, kept or {})
    said = (
        Markup("{} = {} is class {}").format(
            markup.term(symbol),
            number(state[scheme], digits) + unit,
            markup.badge(_letter(scheme, state[scheme], state)),
        )
        for (scheme, symbol), digits, unit in zip(
            _SYMBOLS.items(), (1, 2, 1, 1), ("°", "", " K/100 m", " m"), strict=True
        )
    )
    low, high = bands.GOLDER_ROUGHNESS
    held = f"Golder's limits are held at their values for z₀ from {low} to {high} m." * (not low <= state["z0"] <= high)
    sources = "Published limits; σθ is scaled to z₀ and height by EPA's factors, and L follows Golder."
    return Reading(Markup("; ").join(said) + ".", markup.notes([sources, _height_note(state), held]))


def _mast(state: State) -> dict[str, float]:
    delta_t, levels = state["t2"] - state["t1"], (state["z1"], state["z2"])
    kelvin, potential = (state["t1"] + state["t2"]) / 2 + _KELVIN, state["form"] == "potential"
    return {
        "richardson": mast.gradient_richardson(
            delta_t, state["u2"] - state["u1"], *levels, kelvin, potential=potential
        ),
        "bulk": mast.bulk_richardson(delta_t, state["u2"], *levels, kelvin, potential=potential),
        "lapse_rate": mast.lapse_rate(delta_t, *levels),
        "kelvin": kelvin,
    }


def _draw_mast(chart: Strips, state: State, kept: State | None) -> Reading:
    found = _mast(state)
    chart.update(_limits(state), found)
    chart.keep({}, _mast(kept) if kept else {})
    if state["z2"] <= state["z1"]:
        return Reading(markup.verdict(None, "the upper level must be above the lower one."))
    ri, lapse, depth = found["richardson"], found["lapse_rate"], state["z2"] - state["z1"]
    gradient = f"{number(state['t2'] - state['t1'], 1)}/{depth:g}"
    adiabat = f" + {surface.DRY_ADIABAT}" * (state["form"] == "potential")
    buoyancy = f"({surface.GRAVITY}/{found['kelvin']:.1f}) × ({gradient}{adiabat})"
    shear = f"({number(state['u2'] - state['u1'], 1)}/{depth:g})²"
    rows = [
        (markup.term("Ri"), "(g/T) (Δθ/Δz) / (Δu/Δz)²", f"{buoyancy} / {shear}", number(ri, 3)),
        (
            markup.term("R_B"),
            "(g/T) (Δθ/Δz) z²/u²",
            f"{buoyancy} × {state['z2']:g}²/{state['u2']:g}²",
            number(found["bulk"], 3),
        ),
        (markup.term("ΔT/Δz"), "100 ΔT/Δz", f"100 × {gradient}", number(lapse, 2, "K/100 m")),
    ]
    said = [
        "With no shear, Ri is infinite with the sign of the buoyancy, or 0 if there is none."
        * (state["u1"] == state["u2"]),
        "Appendix A's form puts ΔT in place of Δθ, which makes a neutral layer look unstable." * (not adiabat),
    ]
    why = f"because Ri = {number(ri, 3)}. The lapse rate alone gives {_letter('lapse_rate', lapse, state)}."
    table = markup.table("Computed from the mast", ("Quantity", "Formula", "Filled in", "Result"), rows)
    return Reading(markup.verdict(_letter("richardson", ri, state), why), table + markup.notes(said))


def _published_tables() -> Markup:
    bulk = [
        markup.marked(f"{value:g}".replace("-", "−"), name == mathura.MISPRINTED_CLASS)
        for name, value in zip(classes.LETTERS, mathura.BULK_RICHARDSON, strict=False)
    ]
    ranges = [f"{a:g} to {b:g}".replace("-", "−") if a != b else "0" for a, b in pasquill_smith_1971.RICHARDSON]
    rows = [(f"σθ: {name}", *map("{:g}".format, means)) for name, means in mathura.SIGMA_THETA.items()]
    rows += [("R_B: Mathura", *bulk), ("Ri: Pasquill and Smith", *ranges)]
    caption = "The Mathura paper's Table 1, as printed. ≠ marks a misprint: C's value should lie between B's and D's."
    theirs = [(name, ri, letter or "–", str(index)) for name, ri, letter, index in tehran.TABLE_I]
    return markup.table(caption, ("Class", *classes.LETTERS[:6]), rows) + markup.table(
        "The Tehran paper's Table I, as far as it is legible (its L column is not). Nothing is classified by it.",
        ("Condition", "Richardson number", "Pasquill", "Turner"),
        theirs,
    )


def _draw_mathura(chart: Mathura, state: State, kept: State | None) -> Reading:
    chart.update(_limits(state)["sigma_theta"], _limits(kept)["sigma_theta"] if kept else ())
    mean = mathura.SIGMA_THETA["Mathura, 20.5 m"][0]
    answer = Markup(
        "<b>Limits are local:</b> on the upper vane at Mathura, class A hours averaged σθ = {}°. "
        "These general bands would call that {}."
    ).format(f"{mean:g}", markup.badge(_letter("sigma_theta", mean, state)))
    who = (
        "Each circle is the mean that a study found in one class. Mathura is a mast in flat country near Delhi; its "
        "authors set it beside the values of Slade and of Shirvaikar. R_B is the bulk Richardson number."
    )
    return Reading(answer, markup.notes([who, _height_note(state)]) + _published_tables())


def _band_of(scheme: str, _: State, state: State) -> str:
    return str(_letter(scheme, _mast(state)[scheme] if state["view"] == "mast" else state[scheme], state))


_BANDS, _MAST, _SITE = ("bands",), ("mast",), ("bands", "mathura")
_LETTERS = tuple(classes.LETTERS)


class BandsPage(Page):
    """σθ, Richardson number, lapse rate and Obukhov length as bands."""

    key = "bands"
    controls = (
        *CONTROLS,
        Slider("sigma_theta", "σθ (°)", 15.0, 0, 45, 0.5, views=_BANDS),
        Slider("richardson", "Richardson number Ri", -0.2, -2, 0.5, 0.01, views=_BANDS),
        Slider("lapse_rate", "ΔT/Δz (K per 100 m)", -1.0, -2.6, 7, 0.1, views=_BANDS),
        Steps("obukhov_length", "Obukhov length L", -20.0, _LENGTHS, lambda m: number(m, 1, "m"), views=_BANDS),
        controls.roughness(onsite.ROUGHNESS, views=_SITE),
        Slider("height", "Height of the vane (m)", onsite.HEIGHT, 1, 60, 0.5, views=_SITE),
        Slider("z2", "Upper height (m)", mathura.HEIGHTS[1], 2, 60, 0.5, views=_MAST),
        Slider("t2", "Upper temperature (°C)", 19.7, 10, 30, 0.1, views=_MAST),
        Slider("u2", "Upper wind (m/s)", 2.6, 0, 15, 0.1, views=_MAST),
        Slider("z1", "Lower height (m)", mathura.HEIGHTS[0], 0.5, 20, 0.5, views=_MAST),
        Slider("t1", "Lower temperature (°C)", 20.0, 10, 30, 0.1, views=_MAST),
        Slider("u1", "Lower wind (m/s)", 2.0, 0, 15, 0.1, views=_MAST),
        Choice(
            "form",
            "Use",
            "potential",
            {"potential": "Potential temperature", "plain": "Plain temperature (Appendix A)"},
            views=_MAST,
        ),
    )
    views: Sequence[View] = (
        View(
            "bands",
            "Four schemes",
            "Bands A to G of σθ, Ri, lapse rate and L, each with a marker.",
            Strips,
            _draw_bands,
        ),
        View(
            "mast",
            "Two-level mast",
            "The mast's Richardson number and lapse rate on their bands.",
            partial(Strips, ("richardson", "lapse_rate")),
            _draw_mast,
        ),
        View(
            "mathura",
            "Limits are local",
            "Published class means of σθ, R_B and Ri over the bands.",
            Mathura,
            _draw_mathura,
        ),
    )
    presets = {  # noqa: RUF012
        "Sunny afternoon": {"sigma_theta": 24, "richardson": -1.0, "lapse_rate": -2.2, "obukhov_length": -8.0}
        | {"t1": 25.0, "t2": 23.8, "u1": 1.5, "u2": 2.2},
        "Windy overcast": {"sigma_theta": 10, "richardson": 0.0, "lapse_rate": -1.0, "obukhov_length": np.inf}
        | {"t1": 15.0, "t2": 14.8, "u1": 5.0, "u2": 8.3},
        "Clear night": {"sigma_theta": 3, "richardson": 0.2, "lapse_rate": 3.0, "obukhov_length": 15.0}
        | {"t1": 12.0, "t2": 12.6, "u1": 0.8, "u2": 2.3},
    }
    goals = (
        "Read a class from σθ, Ri, the lapse rate or L.",
        "Work out Ri from a mast, and say why it needs potential temperature.",
        "Explain why limits from one site do not carry over to another.",
    )
    tasks = (
        Task(
            "σθ = 15° is class C over crops. Which class is the same reading over a forest (z₀ = 1 m)?",
            {},
            {"z0": 1.0},
            _LETTERS,
            partial(_band_of, "sigma_theta"),
            "Rough ground swings the vane without any heating, so every limit rises as z₀ to the power 0.2.",
        ),
        Task(
            "L = −20 m is class B over crops. Which class is it over short grass (z₀ = 0.01 m)?",
            {},
            {"z0": 0.01},
            _LETTERS,
            partial(_band_of, "obukhov_length"),
            "Over smooth ground a given L goes with a stronger wind, so Golder's limits move toward smaller |L|.",
        ),
        Task(
            "A mast 0.2 K cooler at the top, in weak shear, is neutral. Which class does plain temperature give?",
            {"view": "mast", "t2": 19.8, "u2": 2.5},
            {"form": "plain"},
            _LETTERS,
            partial(_band_of, "richardson"),
            "Neutral air cools by 0.0098 K/m. Plain temperature mistakes that for instability.",
        ),
    )
    symbols = ("σθ", "Ri", "R_B", "ΔT/Δz", "θ", "L", "z₀")
    background = markup.folded(
        "Sources", markup.bullets([mathura.CITATION, pasquill_smith_1971.CITATION, tehran.CITATION])
    )

    def __init__(self, **settings: Any) -> None:
        self.own_site = OwnSite(self)
        self.views = (*self.views, *self.own_site.views)
        super().__init__(**settings)

    def main_panel(self) -> list[w.Widget]:
        return list(self.own_site.panels.values())

    def refresh(self) -> None:
        for key, panel in self.own_site.panels.items():
            panel.layout.display = None if key == self.view.key else "none"
        super().refresh()
        uploaded = self.view.key == "vane" and self.state["trace"] == "upload"
        self.inputs["trace_hour"].layout.display = None if uploaded else "none"
