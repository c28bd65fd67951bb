"""What the plume page's views share: the air and the chimney that the controls describe, and the words on them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup
from matplotlib.axes import Axes

from stabviz.core import dispersion
from stabviz.core.arrays import Floats
from stabviz.core.dispersion import Air
from stabviz.core.rise import Stack
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import Name, call, script, written
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.markup import number, rounded
from stabviz.pages.frame.touch import Probe, two_figures, words
from stabviz.pages.frame.view import Reading
from stabviz.plots.plume import plume_gaussian, plume_side
from stabviz.plots.style import rough_height
from stabviz.published.smith_1978 import FIG_1_LENGTHS
from stabviz.studies.plumes import Release
from stabviz.studies.tower import ZERO_CELSIUS

CASES = dict(zip(("unstable", "neutral", "stable"), FIG_1_LENGTHS, strict=True))
WEATHER = "wind", "insolation", "cloud"
"""The controls that every view keeps in sight."""
CAUTION = (
    "For teaching only: not for permits or emergency planning. The solver is weak in strong convection, where large "
    "eddies carry a plume bodily, and for raised sources, whose young plumes are smaller than the eddies."
)


def _recipe(state: State) -> tuple[Any, ...]:
    """Give the function that builds the air, and its arguments."""
    if state["air"] in CASES:
        return dispersion.air_from_length, state["wind"], CASES[state["air"]], state["z0"]
    weather = state["wind"], state["insolation"], state["cloud"] / 8
    return dispersion.air_from_weather, *weather, state["z0"], state["latitude"]


def air_of(state: State) -> Air:
    """Give the atmosphere that the controls describe."""
    build, *arguments = _recipe(state)
    return build(*arguments)


def release_of(state: State) -> Release:
    """Give the chimney that the controls describe, in its atmosphere."""
    stack = Stack(
        state["source"], state["diameter"], state["exit_speed"] if state["rise"] else 0, state["gas"] + ZERO_CELSIUS
    )
    return Release(air_of(state), stack, state["emission"], state["curves"])


def code_for(state: State, figure: Any, *arguments: Any, **keywords: Any) -> str:
    """Write the lines that build the air, and any chimney, and draw a figure of them."""
    lines = [f"air = {call(*_recipe(state))}"]
    if figure in (plume_side, plume_gaussian):
        lines.append(f"release = {written(release_of(state)._replace(air=Name('air')))}")  # type: ignore[arg-type]
    return script(*lines, call(figure, *arguments, **keywords))


def reading_of(air: Air, why: str, *notes: str, source: float = 0, more: str = "", **offers: Any) -> Reading:
    """Give the class and `why`, over the air's working, the `notes`, and the cautions that apply."""
    label, by_length, flux = air.stability_class, air.class_of_length, air.heat_flux
    links = [("H", number(flux, 0, "W/m²")), ("u*", f"{air.friction_velocity:.2f} m/s")]
    links += [
        ("L", number(air.obukhov_length, 1, "m")),
        ("P", f"{air.p:.2f}"),
        ("h", f"≈ {rough_height(air.mixing_height)}"),
    ]
    if flux < 0:
        cause = "Smith's night formula does not see the ground"
    else:
        cause = "P weighs the heating through the whole turbulent layer, and L only near the ground"
    said = markup.applying(
        (
            by_length != min(label, "F"),
            f"Two definitions differ here. P gives class {label}, and Golder's limits on L give {by_length}: {cause}. "
            "The solver follows L, and the published curves follow P.",
        ),
        (
            0 < air.obukhov_length < max(source, 10) < air.mixing_height,
            "The plume is higher than L, where the solver has left the linear law of stable air for Beljaars and "
            "Holtslag's. It mixes far less there than the published curves, "
            "so the two can differ enormously at the ground.",
        ),
        (air.decoupled, "The wind is too light for similarity theory tonight, so u* and L are only stand-ins."),
        (label == "G", "The published curves end at F, which is used for G."),
        (
            True,
            f"P comes from {air.source}. The lid h is the depth that the wind mixes"
            + (", or three hours of this heating if that is more." if flux > 0 else "."),
        ),
    )
    low, high = dispersion.REAL_HEAT_FLUXES
    unreal = (
        f"At this wind, so short an L needs a heat flux of {number(flux, 0)} W/m², "
        "which real ground never gives. Lower the wind."
    )
    working = markup.notes(markup.applying((not low - 1 <= flux <= high, unreal)), "warning") + markup.chain(links)
    working += markup.notes([*notes, *said]) + markup.notes([CAUTION], "warning")
    return Reading(markup.verdict(label, why), Markup("{}{}").format(working, more), **offers)


def curve_probe(ax: Axes, x: Floats, unit: str, curves: Mapping[str, Floats]) -> Probe:
    """Read several curves against distance."""
    parts: list[Any] = [words(x, lambda metres: f"{rounded(metres, 3)} m:")]
    for name, values in curves.items():
        parts += [f"{',' if len(parts) > 1 else ''} {name} ", words(two_figures(values, 1e-6), rounded)]
    return Probe(ax, x, [1], (*parts, f" {unit}"))
