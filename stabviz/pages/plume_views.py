"""The plume page's figures, and what each says."""

from functools import lru_cache

import numpy as np
from markupsafe import Markup

from stabviz.core import classes, dispersion, gaussian, plume, sigmas, smith
from stabviz.core.arrays import Floats
from stabviz.core.dispersion import Air
from stabviz.pages.frame import markup
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.markup import number
from stabviz.pages.frame.page import Reading, View
from stabviz.plots.plume import COLUMNS, K_HEIGHTS, OFFSETS, ROWS, Curve, GaussianView, SideView
from stabviz.plots.spread import DISTANCES, Claim, Shift, Sigmas
from stabviz.plots.style import power_of_ten
from stabviz.published.smith_1978 import FIG_1_LENGTHS, FIG_1_ROUGHNESS

CASES = dict(zip(("unstable", "neutral", "stable"), FIG_1_LENGTHS, strict=True))
CASE_WIND = 3.0
"""The 10 m wind at which Fig 1's cases are drawn [m/s]; Smith gives only a geostrophic wind."""
RECEPTOR = 1.5
CAUTION = (
    "For teaching only: not for permits or emergency planning. K-theory is weak in strong convection, where large "
    "eddies carry a plume bodily, and for raised sources, whose young plumes are smaller than the eddies."
)
_X = np.union1d(COLUMNS, np.concatenate([np.geomspace(10, 200, 30), np.geomspace(3000, 10000, 25)]))
_SHIFT_X = np.geomspace(3, 10000, 70)
_KM = int(np.argmin(np.abs(DISTANCES - 1000)))
_EQUAL, _DIFFERENT = ((0.5, 0.25), (1, 1), (2, 4)), ((1, 0.25), (1, 1), (1, 4))


def air_of(state: State) -> Air:
    """Give the atmosphere that the controls describe."""
    if state["air"] in CASES:
        return dispersion.air_from_length(state["wind"], CASES[state["air"]], state["z0"])
    weather = state["wind"], state["insolation"], state["cloud"] / 8
    return dispersion.air_from_weather(*weather, state["z0"], state["latitude"])


@lru_cache(maxsize=2)
def _solve(air: Air, source_height: float) -> plume.Plume:
    return air.solve(_X, source_height)


@lru_cache(maxsize=8)
def spread(air: Air) -> Floats:
    """Give the solver's σz for a ground-level source, at `DISTANCES`."""
    return air.solve(DISTANCES, levels=100, growth=0.04).sigma_z


def spread_at_1_km(air: Air) -> float:
    """Give the solver's σz at 1 km [m]."""
    return float(spread(air)[_KM])


def ground_maximum(state: State) -> tuple[float, float]:
    """Give the solver's (distance, Cy/Q) at the ground-level maximum."""
    return dispersion.ground_maximum(_X, _solve(air_of(state), state["source"]).at(RECEPTOR))


def _field(air: Air, solution: plume.Plume) -> Floats:
    columns = solution.concentration[np.searchsorted(_X, COLUMNS)]
    place = np.interp(ROWS, solution.height, np.arange(solution.height.size))
    below = np.minimum(place.astype(int), solution.height.size - 2)
    field = columns[:, below] * (below + 1 - place) + columns[:, below + 1] * (place - below)
    return (field * (air.mixing_height > ROWS)).T


def _figures(value: float) -> str:
    if 0 < value < 1e-4:
        digits, exponent = f"{value:.1e}".split("e")
        return f"{digits} × {power_of_ten(int(exponent))}"
    return np.format_float_positional(value, 2, fractional=False, trim="-")


def _peak(values: Floats, unit: str = "s/m²") -> str:
    distance, value = dispersion.ground_maximum(_X, values)
    if value < 1e-9:
        return f"stays negligible out to {_X[-1] / 1000:g} km"
    if distance == _X[-1]:
        return f"is still rising at {_X[-1] / 1000:g} km ({_figures(value)} {unit})"
    if distance <= 10:
        return "is greatest at the source"
    return f"peaks at {_figures(value)} {unit}, {float(f'{distance:.2g}'):,.0f} m downwind"


def _reading(air: Air, why: str, *notes: str, more: str = "") -> Reading:
    links = [
        ("u*", f"{air.friction_velocity:.2f} m/s"),
        ("L", number(air.obukhov_length, 1, "m")),
        ("P", f"{air.p:.2f}"),
        ("h", f"{air.mixing_height:,.0f} m"),
    ]
    said = [
        f"P comes from {air.source}; the lid is a typical depth for it. {' '.join(notes)}",
        "The wind is too light for similarity theory on this night, so u* and L are only stand-ins." * air.decoupled,
    ]
    label = classes.letter(smith.class_number(air.p))
    held = ["The published curves end at F, which is used for G." * (label == "G")]
    working = markup.chain(links) + markup.notes([*said, *held]) + markup.notes([CAUTION], "warning")
    return Reading(markup.verdict(label, why), Markup("{}{}").format(working, more))


def _side_view() -> SideView:
    names = {
        f"L = {number(length, 0)} m".replace("∞ m", "∞"): letter
        for length, letter in zip(CASES.values(), "ADF", strict=True)
    }
    chart = SideView(names)
    cases = (dispersion.air_from_length(CASE_WIND, length, FIG_1_ROUGHNESS) for length in CASES.values())
    chart.set_cases([air.diffusivity(K_HEIGHTS) for air in cases])
    return chart


def _side(state: State) -> tuple[Floats, Floats, Curve]:
    air = air_of(state)
    solution = _solve(air, state["source"])
    return _field(air, solution), air.diffusivity(K_HEIGHTS), (_X, solution.at(RECEPTOR))


def _draw_side(chart: SideView, state: State, kept: State | None) -> Reading:
    if chart.changed("kept", repr(kept)):
        chart.keep(_side(kept) if kept else None)
    air, (field, k, ground) = air_of(state), _side(state)
    chart.update(field, air.mixing_height, k, ground, air.gaussian(state["curves"], _X, state["source"], RECEPTOR))
    why = (
        f"K is {_figures(float(air.diffusivity(20)))} m²/s at 20 m, so from a source "
        f"{state['source']:g} m up the concentration near the ground {_peak(ground[1])}."
    )
    note = "The coloured K(z) are similarity profiles for the cases of Smith's Fig 1, for which he gives no numbers."
    return _reading(air, why, note)


def _gaussian(state: State) -> tuple[tuple[Floats, Floats, Floats, float, float], Floats, Floats]:
    """Give what `GaussianView` draws, and near the ground the Gaussian's Cy/Q and its C/Q on the axis."""
    air, curves, source = air_of(state), state["curves"], state["source"]
    ground, width = air.gaussian(curves, _X, source, RECEPTOR), sigmas.sigma_y(curves, air.p, _X)
    shown, axis = np.searchsorted(_X, COLUMNS), gaussian.concentration(ground, width)
    plan = gaussian.concentration(ground[shown], width[shown], OFFSETS[:, np.newaxis])
    side, peak = air.gaussian(curves, COLUMNS, source, ROWS[::2, np.newaxis]), dispersion.ground_maximum(_X, axis)[0]
    return (_field(air, _solve(air, source)), side, plan, air.mixing_height, peak), ground, axis


def _draw_gaussian(chart: GaussianView, state: State, kept: State | None) -> Reading:
    if chart.changed("kept", repr(kept)):
        chart.keep(_gaussian(kept)[0] if kept else None)
    air, (drawn, ground, axis) = air_of(state), _gaussian(state)
    chart.update(*drawn)
    solution = _solve(air, state["source"])
    why = f"near the ground, the solver's Cy/Q {_peak(solution.at(RECEPTOR))}; the Gaussian's {_peak(ground)}."
    return _reading(air, why, f"On the Gaussian plume's axis, C/Q {_peak(axis, 's/m³')}.")


def _draw_sigmas(chart: Sigmas, state: State, kept: State | None) -> Reading:
    air = air_of(state)
    chart.update(state["curves"], air.p, air.roughness, spread(air), spread(air_of(kept)) if kept else None)
    rows = []
    for curves, name in sigmas.CURVES.items():
        z, y = sigmas.sigma_z(curves, air.p, 1000, air.roughness), sigmas.sigma_y(curves, air.p, 1000)
        rows.append((name, *(f"{v:,.0f}" for v in (z, y, sigmas.plume_height(z), sigmas.angular_spread(y, 1000)))))
    header = ("Curves", "σz (m)", "σy (m)", "Plume height, 2.15 σz (m)", "Angular spread, 4.3 σy/x (°)")
    published = sigmas.sigma_z(state["curves"], air.p, 1000, air.roughness)
    why = (
        f"at 1 km from a ground-level source the solver gives σz = {spread_at_1_km(air):,.0f} m, and "
        f"{sigmas.CURVES[state['curves']]} gives {published:,.0f} m."
    )
    table = markup.table(f"At 1 km, for P = {air.p:.2f}", header, rows)
    return _reading(air, why, "Smith's scheme has no σy, so it borrows Briggs's for open country.", more=table)


def _pairs(air: Air) -> list[Floats]:
    return [spread(dispersion.rescaled(air, *factors)) for factors in (*_EQUAL, *_DIFFERENT)]


def _draw_claim(chart: Claim, state: State, kept: State | None) -> Reading:
    if chart.changed("kept", repr(kept)):
        chart.keep(_pairs(air_of(kept)) if kept else None)
    air = air_of(state)
    spreads = _pairs(air)
    chart.update(spreads)
    equal, different = (max(v) / min(v) for v in np.array(spreads)[:, _KM].reshape(2, 3))
    why = f"at 1 km, σz varies {equal:.2f}-fold among pairs with equal μ, and {different:.2f}-fold among the others."
    note = (
        "If σz depended on μ alone, the left-hand curves would be one. Under a fixed lid the solver depends on L, "
        "which at equal μ still grows with u*. All six share one lid."
    )
    return _reading(air, why, "With no heat flux every pair has μ = 0." if np.isinf(air.obukhov_length) else note)


def _mean_heights(state: State) -> list[Floats]:
    air = air_of(state)
    airs = air, air._replace(roughness=state["other_z0"])
    return [each.solve(_SHIFT_X, levels=100, growth=0.04).mean_height for each in airs]


def _draw_shift(chart: Shift, state: State, kept: State | None) -> Reading:
    if chart.changed("kept", repr(kept)):
        chart.keep(_SHIFT_X, _mean_heights(kept) if kept else None)
    air, other, x, (first, direct) = air_of(state), state["other_z0"], _SHIFT_X, _mean_heights(state)
    shifted = plume.shifted_distance(x, first, air.roughness, other)
    chart.update(x, first, direct, shifted)
    if (np.diff(shifted) > 0).all() and shifted[0] < 500 < shifted[-1]:
        by_shift, solved = np.interp(500, shifted, first), np.interp(500, x, direct)
        why = (
            f"at 500 m over z₀ = {other:g} m, Smith's shift gives a mean height of {by_shift:.0f} m "
            f"and a direct solution {solved:.0f} m."
        )
    else:
        why = "the other surface is so much rougher that Smith's shift moves the plume backward, and fails."
    return _reading(air, why, "The shift takes the travel time as z̄/(k u*), which is the neutral value.")


def _claim() -> Claim:
    return Claim([[f"u* × {u:g}, H × {h:g}" for u, h in pairs] for pairs in (_EQUAL, _DIFFERENT)])


VIEWS = (
    View("side", "Plume", "The plume from the side, K(z), and concentration near the ground.", _side_view, _draw_side),
    View(
        "gaussian",
        "Beside a Gaussian",
        "The solver's plume and a Gaussian one, with a plan view.",
        GaussianView,
        _draw_gaussian,
    ),
    View("sigmas", "σz and σy", "Published σz and σy for classes A to F, with the solver's σz.", Sigmas, _draw_sigmas),
    View("claim", "Is μ enough?", "σz for pairs of u* and H with equal μ, and with different μ.", _claim, _draw_claim),
    View("shift", "Roughness shift", "Smith's roughness shift beside a direct solution.", Shift, _draw_shift),
)
