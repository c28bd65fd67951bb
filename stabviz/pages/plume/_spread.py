"""The plume page's views of how far to trust it: the published spreads, the field tests and Smith's two claims."""

from __future__ import annotations

import numpy as np
from markupsafe import Markup

from stabviz import studies
from stabviz.core import sigmas
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import Name
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.touch import Probe, words
from stabviz.pages.frame.view import Reading, View
from stabviz.pages.plume._state import WEATHER, air_of, code_for, curve_probe, reading_of
from stabviz.plots import spread as figures
from stabviz.published import tracers
from stabviz.studies import plumes
from stabviz.studies.plumes import DISTANCES, SHIFT_DISTANCES, X, at_1_km, spread

_ARCS = (*tracers.ARCS, *tracers.KINCAID_ARCS)
_SPREADS = {"distance": "m", "spread": "m"}


def _draw_sigmas(chart: figures.Sigmas, state: State, kept: State | None) -> Reading:
    air, curves = air_of(state), state["curves"]
    chart.update(curves, air.p, air.roughness, spread(air), spread(air_of(kept)) if kept else None)
    table = studies.spread_table(air.p, 1000, air.roughness)
    why = (
        f"1 km from a source at the ground, the solver's plume is σz = {at_1_km(spread(air)):,.0f} m deep. "
        f"The published curve gives {table.loc[sigmas.CURVES[curves], 'sigma_z']:,.0f} m."
    )
    columns = {"sigma_z": ("σz (m)", 0), "sigma_y": ("σy (m)", 0), "plume_height": ("Plume height, 2.15 σz (m)", 0)}
    columns["angular_spread"] = "Angular spread, 4.3 σy/x (°)", 0

    def probes() -> list[Probe]:
        vertical = {"solver": spread(air), "published": sigmas.sigma_z(curves, air.p, DISTANCES, air.roughness)}
        lateral = {"published": sigmas.sigma_y(curves, air.p, DISTANCES)}
        return [
            curve_probe(ax, DISTANCES, "m", each) for ax, each in zip(chart.sides, (vertical, lateral), strict=True)
        ]

    return reading_of(
        air,
        why,
        "Smith's scheme has no σy, so it borrows Briggs's for open country.",
        more=markup.frame(f"At 1 km, for P = {air.p:.2f}", table, columns, "Curves"),
        probes=probes,
        code=lambda: code_for(state, figures.sigma_curves, curves, Name("air")),
        table=lambda: table,
        units={"sigma": "m", "plume_height": "m", "angular_spread": "°"},
    )


def _draw_claim(chart: figures.Claim, state: State, kept: State | None) -> Reading:
    if chart.changed("kept", repr(kept)):
        chart.keep(plumes.mu_spreads(air_of(kept), kept["lid"] == "scaled") if kept else None)
    air, scaled = air_of(state), state["lid"] == "scaled"
    spreads = plumes.mu_spreads(air, scaled)
    chart.update(spreads, scaled)
    groups = spreads[:3], spreads[3:]
    equal, different = (max(map(at_1_km, group)) / min(map(at_1_km, group)) for group in groups)
    why = (
        f"Smith holds that μ alone sets a plume's depth. At 1 km it varies {equal:.2f}-fold among three airs with "
        f"equal μ, and {different:.2f}-fold among three whose μ differs."
    )
    if np.isinf(air.obukhov_length):
        note = "With no heat flux every pair has μ = 0."
    elif scaled:
        note = (
            "With a lid that grows with u*, as μ assumes, and lengths measured against it, the curves for equal μ "
            "draw together. What is left comes from the roughness, which does not scale. "
            "In metres the plumes still differ."
        )
    else:
        note = (
            "If σz depended on μ alone, the curves for equal μ would be one. Under one fixed lid they are not, since L "
            "still grows with u*. That verdict depends on the lid: try one that scales with u*."
        )
    panels = list(zip(chart.sides, chart.names, groups, strict=True))
    return reading_of(
        air,
        why,
        note,
        probes=lambda: [
            curve_probe(ax, DISTANCES, "m", {f"({name})": values for name, values in zip(names, group, strict=True)})
            for ax, names, group in panels
        ],
        code=lambda: code_for(state, figures.mu_experiment, Name("air"), scale_lid=scaled),
        table=lambda: studies.mu_experiment(air, scale_lid=scaled),
        units=_SPREADS,
    )


def _draw_shift(chart: figures.Shift, state: State, kept: State | None) -> Reading:
    x = SHIFT_DISTANCES
    if chart.changed("kept", repr(kept)):
        chart.keep(x, plumes.shifted_heights(air_of(kept), kept["other_z0"])[:2] if kept else None)
    air, other = air_of(state), state["other_z0"]
    first, direct, shifted = plumes.shifted_heights(air, other)
    chart.update(x, first, direct, shifted)
    curves = {"this ground": first, "the other": direct}
    if (np.diff(shifted) > 0).all() and shifted[0] < 500 < shifted[-1]:
        curves["by Smith"] = np.interp(x, shifted, first, np.nan, np.nan)
        why = (
            "Smith allows for other ground by sliding a plume along the wind. After 500 m that short cut puts the "
            f"smoke {np.interp(500, shifted, first):.0f} m up on average, and a full solution "
            f"{np.interp(500, x, direct):.0f} m."
        )
    else:
        why = "the other ground is so much rougher that Smith's short cut moves the plume backward, and fails."
    return reading_of(
        air,
        why,
        "Smith shifts the plume along the wind, for the same u* and H. He trusts it below 100 m and out to 1 or 2 km.",
        probes=lambda: [curve_probe(chart.ax, x, "m", curves)],
        code=lambda: code_for(state, figures.roughness_shift, Name("air"), other),
        table=lambda: studies.roughness_shift(air, other),
        units={"distance": "m", "height": "m"},
    )


def _scores_in_words() -> Markup:
    scores = plumes.field_scores()
    prairie, kincaid = scores["Prairie Grass"], scores["Kincaid"]
    return Markup(
        "<b>Against tracer gas,</b> the solver is within a factor of two of {:.0%} of the values from Prairie Grass, "
        "where one constant guess gets {:.0%}. At Kincaid's tall stack it gets {:.0%}, and a constant beats it with "
        "{:.0%}."
    ).format(prairie.solver, prairie.one_median, kincaid.solver, kincaid.one_median)


def _score_table() -> Markup:
    header = ("Experiment", "Values", "Solver", "Always the median", "The median at that distance")
    rows = [
        (name, f"{values}", *(f"{share:.0%}" for share in shares))
        for name, (values, *shares) in plumes.field_scores().items()
    ]
    return markup.table("Within a factor of two: the solver, and two guesses that know no weather", header, rows)


def _draw_field(chart: figures.Field, state: State, kept: State | None) -> Reading:
    air = air_of(state)
    curve = plumes.tracer_curve(air)
    chart.update(curve, plumes.tracer_curve(air_of(kept)) if kept else None)

    def probes() -> list[Probe]:
        distances = sorted({arc.distance for arc in _ARCS})
        ratios = [
            f"{x:,} m: " + "; ".join(f"{arc.series} {arc.ratio}" for arc in _ARCS if arc.distance == x)
            for x in distances
        ]
        return [
            curve_probe(chart.measured, X, "s/m²", {"solver": curve}),
            Probe(chart.scores, distances, [1], [words(ratios, str)]),
        ]

    reading = reading_of(
        air,
        "",
        "The black curve is a source near the ground in your weather. The scores are recorded from runs in each "
        "experiment's own weather. By day the solver reads too high far downwind, probably because thermals lift real "
        "plumes off the ground.",
        f"Kincaid's hot smoke came from a 187 m stack. {tracers.KINCAID_CAVEAT}",
        "The measurements were model-transcribed from third parties' tables, "
        f"and not checked against the reports: {tracers.CITATION}; {tracers.KINCAID_CITATION}.",
        probes=probes,
        code=lambda: code_for(state, figures.field_results, Name("air")),
        table=studies.field_results,
        units={"distance": "m"},
    )
    return reading._replace(answer=_scores_in_words(), working=_score_table() + reading.working)


VIEWS = (
    View(
        "sigmas",
        "Spread curves",
        "Published σz and σy for classes A to F, with the solver's σz.",
        figures.Sigmas,
        _draw_sigmas,
        main=(*WEATHER, "z0", "curves"),
    ),
    View(
        "field",
        "Field tests",
        "Three tracer experiments, and the solver against them.",
        figures.Field,
        _draw_field,
        main=(*WEATHER, "z0"),
    ),
    View(
        "claim",
        "Is μ enough?",
        "σz for pairs of u* and H with equal μ, and with different μ.",
        figures.Claim,
        _draw_claim,
        main=(*WEATHER, "lid"),
        front=False,
    ),
    View(
        "shift",
        "Other ground",
        "Smith's roughness shift beside a direct solution.",
        figures.Shift,
        _draw_shift,
        main=(*WEATHER, "z0", "other_z0"),
        front=False,
    ),
)
