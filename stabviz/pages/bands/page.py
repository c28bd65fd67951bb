"""Class bands: one measured quantity, cut at published limits."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import Any

import ipywidgets as w
import numpy as np
from markupsafe import Markup

from stabviz import studies
from stabviz.core import bands, classes, onsite
from stabviz.pages.bands import _mast
from stabviz.pages.bands._own_site import CONTROLS, OwnSite
from stabviz.pages.frame import controls, markup
from stabviz.pages.frame.browser import show
from stabviz.pages.frame.code import Name, call, script
from stabviz.pages.frame.controls import Choice, Slider, State, Steps
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task
from stabviz.pages.frame.touch import Grip, Probe, across, class_words, words
from stabviz.plots.bands import Mathura, Strip, Strips, class_bands, local_limits
from stabviz.published import mathura, pasquill_smith_1971, tehran

_SIZES = controls.log_steps(2, 1000)
_LENGTHS = (*(-size for size in _SIZES), np.inf, *reversed(controls.log_steps(4, 1000)))
_QUANTITIES = {
    "sigma_theta": Slider("sigma_theta", "σθ: the vane's swing (°)", 15.0, 0, 45, 0.5, views=("bands", "night")),
    "richardson": Slider("richardson", "Richardson number Ri", -0.2, -2, 0.5, 0.01, views=("bands",)),
    "lapse_rate": Slider("lapse_rate", "Lapse rate ΔT/Δz (K per 100 m)", -1.0, -2.6, 7, 0.1, views=("bands",)),
    "obukhov_length": Steps(
        "obukhov_length", "Obukhov length L", -20.0, _LENGTHS, lambda m: number(m, 1, "m"), views=("bands",)
    ),
}
_FORMS = {
    "sigma_theta": "σθ = {:.1f}°",
    "richardson": "Ri = {:z.2f}",
    "lapse_rate": "ΔT/Δz = {:z.1f} K/100 m",
    "obukhov_length": "L = {:,.1f} m",
}


def _site(state: State) -> dict[str, float]:
    return {"roughness": state["z0"], "height": state["height"]}


def _limits(state: State) -> dict[str, Sequence[float]]:
    return {scheme: bands.limits(scheme, **_site(state)) for scheme in _QUANTITIES}


def _letter(scheme: str, value: float, state: State) -> str | None:
    return bands.classify(scheme, value, **_site(state))


def _height_note(state: State) -> list[str]:
    low, high = onsite.acceptable_heights(state["z0"])
    outside = not low <= state["height"] <= high
    return markup.applying((outside, f"Over this ground EPA accepts σθ measured from {low:g} to {high:g} m only."))


def _probe(strip: Strip, state: State) -> Probe:
    values = np.array(_QUANTITIES[strip.scheme].values())
    numbers = bands.class_number(strip.scheme, values, **_site(state))
    return Probe(strip.ax, strip.place(values), [0], (words(values, _FORMS[strip.scheme]), ": ", class_words(numbers)))


def _draw_bands(chart: Strips, state: State, kept: State | None) -> Reading:
    chart.update(_limits(state), state)
    chart.keep(_limits(kept) if kept else {}, kept or {})
    said = (
        Markup("{} is class {}").format(
            words(state[scheme], form).texts[0], markup.badge(_letter(scheme, state[scheme], state))
        )
        for scheme, form in _FORMS.items()
    )
    low, high = bands.GOLDER_ROUGHNESS
    notes = markup.applying(
        (
            True,
            "The limits are published. Those for σθ are scaled to the ground and the height by EPA's factors, "
            "and those for L follow Golder.",
        ),
        (not low <= state["z0"] <= high, f"Golder's limits are held at their values for z₀ from {low} to {high} m."),
    )

    def code() -> str:
        lines = [
            call(class_bands, scheme, state[scheme], **_site(state), ax=Name(f"axes[{i}]"))
            for i, scheme in enumerate(_FORMS)
        ]
        return "import matplotlib.pyplot as plt\n" + script(
            'fig, axes = plt.subplots(4, figsize=(8, 4), layout="constrained")', *lines
        )

    return Reading(
        Markup("<b>Four measurements, each cut into classes:</b> {}.").format(Markup("; ").join(said)),
        markup.notes([*notes, *_height_note(state)]),
        [Grip(strip.marker, [across(scheme, strip.place)]) for scheme, strip in chart.strips.items()],
        lambda: [_probe(strip, state) for strip in chart.strips.values()],
        code=code,
    )


@cache
def _published_tables() -> Markup:
    means = studies.class_means().map(lambda value: markup.rounded(value, 3))
    means.loc["R_B: Mathura", mathura.MISPRINTED_CLASS] += " (a misprint)"
    first = markup.frame("The Mathura paper's Table 1, as printed", means, {name: (name, 0) for name in means}, "Study")
    caption = "The Tehran paper's Table I, as far as it is legible (its L column is not). Nothing is classified by it."
    columns = {"richardson": ("Richardson number", 0), "pasquill": ("Pasquill", 0), "turner": ("Turner", 0)}
    lengths = ", ".join(
        f"{name} {number(a, 0)} to {number(b, 0)}"
        for name, (a, b) in zip("ABCDEF", pasquill_smith_1971.OBUKHOV_LENGTH, strict=True)
    )
    typical = markup.notes([f"Pasquill and Smith's typical L (m) over short grass: {lengths.replace('∞ to ∞', '∞')}."])
    return first + typical + markup.frame(caption, studies.tehran_classes(), columns, "Condition")


def _draw_mathura(chart: Mathura, state: State, kept: State | None) -> Reading:
    chart.update(_limits(state)["sigma_theta"], _limits(kept)["sigma_theta"] if kept else ())
    mean = mathura.SIGMA_THETA["Mathura, 20.5 m"][0]
    answer = Markup(
        "<b>Limits are local:</b> on the upper vane at Mathura, in India, class A hours averaged σθ = {}°. "
        "The general bands, for z₀ = {} m and a vane at {} m, call that {}."
    ).format(f"{mean:g}", f"{state['z0']:g}", f"{state['height']:g}", markup.badge(_letter("sigma_theta", mean, state)))
    who = (
        "Each circle is the mean that a study found in one class, and stays where it is. The roughness and the height "
        "move the bands under them. The bars are Pasquill and Smith's typical ranges of Ri. Mathura's bulk R_B is in "
        "the table only: it is another number than Ri, often ten times smaller, and Ri's bands do not apply to it."
    )
    return Reading(
        answer,
        markup.notes([who, *_height_note(state)]) + _published_tables(),
        probes=lambda: [_probe(chart.sigma, state), _probe(chart.richardson, state)],
        code=lambda: script(call(local_limits, **_site(state))),
        table=studies.class_means,
    )


def _band_of(scheme: str, _: State, state: State) -> str:
    value = getattr(_mast.tower(state), scheme) if state["view"] == "mast" else state[scheme]
    return str(_letter(scheme, value, state))


_MAST, _SITE = ("mast",), ("bands", "mathura", "night")
_LETTERS = tuple(classes.LETTERS)


class BandsPage(Page):
    """σθ, Richardson number, lapse rate and Obukhov length as bands."""

    key = "bands"
    controls = (
        *CONTROLS,
        *_QUANTITIES.values(),
        Slider("wind", "Wind at 10 m (m/s)", 1.5, 0, 8, 0.1, views=("night",)),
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
            {"potential": "Potential temperature", "plain": "Plain temperature (a mistake)"},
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
            main=(*_QUANTITIES, "z0"),
        ),
        *_mast.VIEWS,
        View(
            "mathura",
            "Limits are local",
            "Published class means of σθ, and ranges of Ri, over the bands.",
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
            "Rough ground swings the vane without any heating, "
            "so it takes a wider swing to show that the air is unstable.",
        ),
        Task(
            "L = −20 m is class B over crops. Which class is it over mud flats (z₀ = 0.01 m)?",
            {},
            {"z0": 0.01},
            _LETTERS,
            partial(_band_of, "obukhov_length"),
            "Over smooth ground the same L goes with a stronger wind, which is nearer neutral, so the limits move.",
        ),
        Task(
            "A mast 0.2 K cooler at the top, in weak shear, is neutral. Which class does plain temperature give?",
            {"view": "mast", "t2": 19.8, "u2": 2.5},
            {"form": "plain"},
            _LETTERS,
            partial(_band_of, "richardson"),
            "Neutral air cools by 0.0098 K/m. Plain temperature mistakes that for instability.",
        ),
        Task(
            "On a night with a 1.5 m/s wind the vane's swing grows from 5° to 25°. Which class does EPA give it then?",
            {"view": "night", "sigma_theta": 5},
            {"sigma_theta": 25},
            _LETTERS,
            lambda _, state: _mast.night_letters(state)[1],
            _mast.MEANDER,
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

    def _suits(self, settings: State) -> bool:
        return self.view.key in ("bands", "mast")  # each preset sets both

    def refresh(self) -> None:
        for key, panel in self.own_site.panels.items():
            show(panel, key == self.view.key)
        super().refresh()
