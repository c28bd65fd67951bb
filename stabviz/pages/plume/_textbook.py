"""The plume page's view of a textbook problem: a class as a letter, any values, and the formula filled in."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from markupsafe import Markup

from stabviz.core import classes, sigmas, sky
from stabviz.core.arrays import Floats
from stabviz.core.textbook import DEFAULT_CURVES
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import script
from stabviz.pages.frame.controls import Choice, State, log_steps
from stabviz.pages.frame.exact import Exact, reader, two_figure_steps
from stabviz.pages.frame.tasks import trend
from stabviz.pages.frame.touch import Grip, Probe, across, two_figures, up, words
from stabviz.pages.frame.view import Reading, View
from stabviz.pages.plume._state import curve_probe
from stabviz.plots.style import power_of_ten, signed
from stabviz.plots.textbook import Extent, TextbookView, extent_for
from stabviz.studies.textbook import SEARCHED, Problem

if TYPE_CHECKING:
    import pandas as pd

KEY = "textbook"
_METRES = {"m": 1.0, "km": 1000.0, "ft": sky.FOOT}
_SPEEDS = {"m/s": 1.0, "km/h": 1 / 3.6, "kt": sky.KNOT}
_RATES = {"g/s": 1.0, "mg/s": 1e-3, "kg/s": 1000.0, "kg/h": 1 / 3.6}
_DRAWN_FOR = (100, 10_000)
"""The distances [m] for which the curves were drawn."""


def _exact(value: float) -> str:
    return signed(f"{value + 0:,.15g}")


def _figures(value: float, figures: int = 4) -> str:
    """Write a result as a calculator would, with a power of ten if it is very small or large."""
    if value == 0 or 1e-3 <= value < 1e7:
        return markup.rounded(value, figures)
    digits, power = f"{value:.{figures - 1}e}".split("e")
    return f"{digits} × {power_of_ten(int(power))}"


def _quantity(
    key: str,
    label: str,
    default: float,
    steps: Sequence[float],
    units: Mapping[str, float],
    limits: tuple[float, float],
    blank: str = "",
) -> Exact:
    """Make a control in the first of some `units`. With `blank`, its default means "not given" and is called so."""

    def name(value: float) -> str:
        return blank if blank and value == default else f"{_exact(value)} {next(iter(units))}"

    read = reader(units, dict.fromkeys((blank, "none", ""), default) if blank else None)
    return Exact(key, label, default, steps, name, read=read, low=limits[0], high=limits[1], views=(KEY,))


_OFFSETS = [*range(1, 10), *two_figure_steps(10, 10_000)]
_X = _quantity("x", "Downwind, x", 1500, two_figure_steps(10, 50_000), _METRES, (1, 100_000))
_Y = _quantity("y", "Across, y", 0, [*(-y for y in reversed(_OFFSETS)), 0, *_OFFSETS], _METRES, (-100_000, 100_000))
_SPREADS = [0, *log_steps(1, 5000)]
_CLASSES = ("A", "A–B", "B", "B–C", "C", "C–D", "D", "E", "F", "G")
CONTROLS = (
    Choice(
        "stability",
        "Class",
        "D",
        {name: f"{name}: {classes.NAMES[name]}" if name in classes.NAMES else name for name in _CLASSES},
        views=(KEY,),
    ),
    _quantity("q", "Emission, Q", 100, log_steps(0.1, 10_000), _RATES, (0, 1e9)),
    _quantity("u", "Wind at the plume, u", 7, [half / 2 for half in range(1, 41)], _SPEEDS, (0, 100)),
    _quantity("height", "Effective height, H", 90, range(0, 505, 5), _METRES, (0, 5000)),
    _X,
    _Y,
    Choice("spreads", "Curves", DEFAULT_CURVES, sigmas.CURVES, views=(KEY,)),
    _quantity("z", "Receptor's height, z", 0, range(0, 505, 5), _METRES, (0, 5000)),
    _quantity("mixing_height", "Lid", math.inf, [*log_steps(50, 5000), math.inf], _METRES, (1, 100_000), "none"),
    _quantity("sigma_y", "σy", 0, _SPREADS, _METRES, (0.01, 100_000), "from the class"),
    _quantity("sigma_z", "σz", 0, _SPREADS, _METRES, (0.01, 100_000), "from the class"),
)


_OTHER_NAMES = {"emission": "q", "wind": "u", "wind_speed": "u", "curves": "spreads", "lid": "mixing_height"}


def under_own_keys(settings: State) -> State:
    """Take the keywords of `gaussian_plume` for this view's controls. The chimney's own would have no effect here."""
    # A page's whole state has both names, and there the chimney's is the chimney's.
    renamed = {name: key for name, key in _OTHER_NAMES.items() if key not in settings}
    return {renamed.get(name, name): value for name, value in settings.items()}


def problem_of(state: State) -> Problem:
    """Give the problem that the controls pose."""
    return Problem(
        emission=state["q"],
        wind_speed=state["u"],
        height=state["height"],
        stability=state["stability"],
        x=state["x"],
        y=state["y"],
        z=state["z"],
        curves=state["spreads"],
        sigma_y=state["sigma_y"] or None,
        sigma_z=state["sigma_z"] or None,
        lid=state["mixing_height"] if math.isfinite(state["mixing_height"]) else None,
    )


TASK = trend(
    "The air turns from class B to class F. Where does the peak on the ground go?",
    {"view": KEY, "stability": "B"},
    {"stability": "F"},
    ("Nearer the chimney", "It stays", "Farther away"),
    lambda state: problem_of(state).peak()[0],
    "The peak comes about where σz has grown to H/√2. In stable air that takes many kilometres, and by then the plume "
    "is wide as well, so the peak is lower too.",
    tolerance=0.1,
)


class HeldExtent:
    """The view's axes. They hold still while a control moves, until the receptor or the peak would be lost."""

    def __init__(self) -> None:
        self._fitted_to: tuple[State, ...] = ()
        self._extent: Extent | None = None

    def fit(self, *states: State) -> None:
        """Have the next picture's axes hold the problems of these states."""
        self._fitted_to = states
        self._extent = None

    def holding(self, problem: Problem, kept: Problem | None) -> Extent:
        """Give the axes, grown if this problem needs it, and with a finer scale if no curve would show on theirs."""
        if self._extent is None:
            others = [problem_of(state) for state in self._fitted_to if state["u"] > 0]
            self._extent = extent_for(problem, *others)
        elif not self._extent.holds(problem):
            self._extent = Extent(*map(max, self._extent, extent_for(problem)))
        self._extent = self._extent.showing(*filter(None, [problem, kept]))
        return self._extent


def _answer(problem: Problem) -> Markup:
    place = f"{_exact(problem.x)} m downwind"
    if problem.y:
        place += f", {_exact(abs(problem.y))} m off the axis"
    if problem.z:
        place += f", {_exact(problem.z)} m up"
    amount = Markup("<b>{} µg/m³</b>").format(_figures(problem.answer()))
    if "stability" not in problem.keywords():
        return Markup("<b>With the σy and σz given:</b> {}, there is {}.").format(place, amount)
    said = Markup("{}, there is {}. {} Curves: {}.")
    return markup.verdict(problem.stability, said.format(place, amount, _peak(problem), sigmas.CURVES[problem.curves]))


def _peak(problem: Problem) -> str:
    distance, amount = problem.peak()
    if amount == 0:
        return "Nothing arrives anywhere at this height."
    if distance == SEARCHED[0]:
        return "It is greatest right by the source."
    if distance == SEARCHED[-1]:
        return f"On the axis it is still rising at {distance / 1000:g} km."
    return f"On the axis it peaks at {_figures(amount, 3)} µg/m³, near {markup.rounded(distance)} m."


def _working(problem: Problem) -> Markup:
    """Lay out the formula's steps with their numbers, so that a student can find the one where they slipped."""
    sigma_y, sigma_z = (_figures(float(spread)) for spread in problem.spreads(problem.x))
    q, u, h, y, z = map(_exact, (problem.emission, problem.wind_speed, problem.height, abs(problem.y), problem.z))
    front, aside, direct, reflected = map(_figures, problem.terms())
    from_curve = f"class {problem.stability} at {_exact(problem.x)} m"
    rows = [
        ("σy", "given" if problem.sigma_y else from_curve, f"{sigma_y} m"),
        ("σz", "given" if problem.sigma_z else from_curve, f"{sigma_z} m"),
        ("Q / (2π u σy σz)", f"{q} × 10⁶ / (2π × {u} × {sigma_y} × {sigma_z})", f"{front} µg/m³"),
        ("Off the axis", f"exp(−{y}² / (2 × {sigma_y}²))", aside),
        ("The plume", f"exp(−({z} − {h})² / (2 × {sigma_z}²))", direct),
        ("Its reflection", f"exp(−({z} + {h})² / (2 × {sigma_z}²))", reflected),
        (
            "C with no lid" if problem.lid else "C",
            f"{front} × {aside} × ({direct} + {reflected})",
            f"{_figures(problem._replace(lid=None).answer())} µg/m³",
        ),
    ]
    if problem.lid:
        rows.append(
            ("C", f"with reflections at the lid, {_exact(problem.lid)} m", f"{_figures(problem.answer())} µg/m³")
        )
    formula = "C = Q / (2π u σy σz) × exp(−y²/2σy²) × [exp(−(z − H)²/2σz²) + exp(−(z + H)²/2σz²)]"
    return markup.notes([formula]) + markup.table("The formula, filled in", ("Step", "Numbers", "Result"), rows)


def _notes(problem: Problem) -> list[str]:
    uses_curves = "stability" in problem.keywords()
    notes = [
        "Click any value to type your own. The curves, the receptor's height, a lid, and your own σy and σz are under "
        "“More controls”. Books differ in their curves, so check σy and σz first."
    ]
    if problem.sigma_y or problem.sigma_z:
        notes.append("A spread that you give holds at the receptor. In the figure it grows as the class's curve does.")
    if problem.lid and (problem.height > problem.lid) != (problem.z > problem.lid):
        notes.append("The lid lies between the plume and the receptor, and nothing passes through it.")
    if uses_curves and problem.stability not in classes.NAMES:
        notes.append("A split class takes the geometric mean of its two classes' spreads.")
    if uses_curves and problem.stability == "G":
        notes.append("The published curves end at F, which is used for G.")
    if uses_curves and not _DRAWN_FOR[0] <= problem.x <= _DRAWN_FOR[1]:
        notes.append("The curves were drawn for about 100 m to 10 km, so here they are extrapolated.")
    if problem.wind_speed < 1:
        notes.append("Under 1 m/s a real plume wanders, and the formula gives too much.")
    notes.append("C is a mean over the time that the spreads stand for: about ten minutes for Pasquill and Gifford's.")
    return notes


def _places(control: Exact, value: float, limit: float, steps: Floats) -> Floats:
    """Place the receptor for each step: nowhere beyond the map, and at the exact value for the step in use."""
    places = np.where(np.abs(steps) <= limit, steps, np.nan)
    places[control.place(value)] = value
    return places


def _probes(chart: TextbookView, problem: Problem) -> list[Probe]:
    x = chart.x[::2]
    y = chart.y[::2]
    field = two_figures(chart.field[::2, ::2], chart.field.max() * 1e-6 or 1)
    amount = words(field, lambda value: f"{_figures(value, 2)} µg/m³" if value else "next to nothing")
    return [
        Probe(chart.map, x, y, (words(x, "{:,.0f} m downwind, "), words(y, "{:,.0f} m across: "), amount)),
        curve_probe(chart.curve, x, "µg/m³", {"on the axis": problem.at(x)}),
    ]


def _table(problem: Problem, distances: Floats) -> pd.DataFrame:
    import pandas as pd

    x = np.union1d(distances, [problem.x])
    sigma_y, sigma_z = problem.spreads(x)
    columns = {"sigma_y": sigma_y, "sigma_z": sigma_z, "on_axis": problem.at(x), "at_y": problem.at(x, problem.y)}
    return pd.DataFrame(columns, pd.Index(x, name="distance"))


def _code(problem: Problem, extent: Extent) -> str:
    def arguments(keywords: Mapping[str, Any]) -> str:
        # In full: `code.call` would round a typed value to six figures.
        return ", ".join(f"{name}={value!r}" for name, value in keywords.items() if value is not None)

    return script(
        f"print(sv.gaussian_plume({arguments(problem.keywords())}))",
        f"sv.plots.textbook_plume({arguments(problem._asdict())}, limits={tuple(extent)})",
    )


def _draw(axes: HeldExtent, chart: TextbookView, state: State, kept: State | None) -> Reading:
    if state["u"] == 0:
        chart.say("A calm has no Gaussian plume.")
        return Reading("The formula has no answer in a calm, since it divides by the wind. Give a wind above zero.")
    problem = problem_of(state)
    before = problem_of(kept) if kept and kept["u"] > 0 else None
    extent = axes.holding(problem, before)
    chart.say("")
    chart.show(problem, before, extent)
    tracks = [
        across("x", partial(_places, _X, problem.x, extent.distance)),
        up("y", partial(_places, _Y, problem.y, extent.half_width)),
    ]
    caution = "For teaching only: not for permits or emergency planning."
    return Reading(
        _answer(problem),
        _working(problem) + markup.notes(_notes(problem)) + markup.notes([caution], "warning"),
        grips=[Grip(chart.receptor, tracks, alone=False, hint="Drag me")],
        probes=lambda: _probes(chart, problem),
        code=lambda: _code(problem, extent),
        table=lambda: _table(problem, np.arange(1, 101) * extent.distance / 100),
        units={"distance": "m", "sigma": "m", "concentration": "µg/m³"},
    )


def view(axes: HeldExtent) -> View:
    """Make the view, on a page's own `axes`."""
    return View(
        KEY,
        "A textbook problem",
        "A Gaussian plume from above and along the wind, with a receptor.",
        TextbookView,
        partial(_draw, axes),
        main=("stability", "q", "u", "height", "x", "y"),
    )
