"""The plume page's two pictures of a chimney's plume, and what each says."""

from __future__ import annotations

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from stabviz import studies
from stabviz.core import dispersion
from stabviz.core.arrays import Floats
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import Name
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.markup import rounded
from stabviz.pages.frame.touch import Grip, Probe, two_figures, up, words
from stabviz.pages.frame.view import Reading, View
from stabviz.pages.plume import _spread
from stabviz.pages.plume._state import WEATHER, code_for, curve_probe, reading_of, release_of
from stabviz.plots.plume import OFFSETS, GaussianView, Limits, SideView, limits_for, plume_gaussian, plume_side, sampled
from stabviz.plots.style import rough_height
from stabviz.studies.plumes import Release, X

_OUR_CHOICE = (
    "That nothing comes down is our model's choice, and no data at hand can test it. EPA's SCREEN3 has no lid at "
    "night, and brings 3 to 9 µg/m³ to the ground 10 km from the chimney that this page opens with."
)
_AT_GROUND = {"distance": "m", "concentration": "µg/m³"}


def ground_maximum(state: State) -> tuple[float, float]:
    """Give the solver's (distance, µg/m³) at the ground-level maximum."""
    return dispersion.ground_maximum(X, release_of(state).at_ground()[0])


def _peak(values: Floats, release: Release | None = None) -> str:
    """Say how high the peak is, and where. Give the `release` for the solver's, whose distance may mean nothing."""
    distance, value = dispersion.ground_maximum(X, values)
    if value < 1e-3:
        return f"stays negligible out to {X[-1] / 1000:g} km"
    if distance == X[-1]:
        return f"is {rounded(value)} µg/m³ and still rising at {X[-1] / 1000:g} km"
    if distance == X[0]:
        return "is greatest right by the source"
    if release and release.peaks_while_rising():
        return f"peaks at {rounded(value)} µg/m³"
    return f"peaks at {rounded(value)} µg/m³, {rounded(distance)} m downwind"


def _rise_note(release: Release) -> str:
    said = markup.applying(
        (True, f"The wind at the chimney's top is {release.stack_wind:.1f} m/s."),
        (release.rise, f"The gas rises {release.rise:,.0f} m, and the plume levels off at {release.height:,.0f} m."),
        (
            0.005 < release.through_lid < 1,
            f"The hot gas meets the lid: {release.through_lid:.0%} breaks through, and the rest is held under it.",
        ),
        (
            release.peaks_while_rising(),
            "The solver's peak comes too near the chimney, since it starts the smoke mixing before the gas has risen.",
        ),
        (
            0 < release.air.obukhov_length < np.inf and not release.above_lid,
            "At night the stirring fades with height, well short of the lid.",
        ),
        (True, "Every amount is a mean over about ten minutes. An hour's is lower, since the wind shifts."),
    )
    return " ".join(said)


def _above_lid(release: Release) -> str:
    return (
        f"the plume levels off at {release.height:,.0f} m, above the lid on the stirred air, which is near "
        f"{rough_height(release.air.mixing_height)}. It drifts as a thin sheet. In our model none comes down until the "
        "lid grows up to it; a textbook's plume would, kilometres away."
    )


def _picture_probe(ax: Axes, frame: tuple[float, float], field: Floats, unit: str, rows: Floats | None = None) -> Probe:
    """Read a picture from the side, or with `rows` one from above."""
    field = field[:: 2 if len(field) > 100 else 1, :: 2 if field.shape[1] > 200 else 1]
    y, x = ((np.arange(size) + 0.5) / size * end for size, end in zip(field.shape, frame[::-1], strict=True))
    y, way = (y[:, np.newaxis], "up") if rows is None else (rows[:, np.newaxis], "across")
    least = 0.01 if unit == "µg/m³" else 1e-6
    amount = words(two_figures(field, least), lambda value: f"{rounded(value)} {unit}" if value else "no smoke")
    return Probe(ax, x, y, (words(x, "{:,.0f} m downwind, "), words(y, f"{{:,.0f}} m {way}: "), amount))


class HeldAxes:
    """The limits of the plume's pictures. They hold still while the controls move, so that more looks like more."""

    def __init__(self) -> None:
        self._fitted_to: tuple[State, ...] = ()
        self._limits: Limits | None = None

    def fit(self, *states: State) -> None:
        """Have the next picture's axes hold the plumes of these states."""
        self._fitted_to, self._limits = states, None

    @property
    def limits(self) -> Limits:
        """The limits of the last fit."""
        self._limits = self._limits or limits_for(*map(release_of, self._fitted_to))
        return self._limits


def _draw_side(axes: HeldAxes, chart: SideView, state: State, kept: State | None) -> Reading:
    release, mixing = release_of(state), state["mixing"]
    chart.show(release, release_of(kept) if kept else None, axes.limits)
    solver, gaussian = release.at_ground()
    smoke = "the smoke"
    if release.through_lid > 0.05:
        smoke = f"{release.through_lid:.0%} of the smoke breaks through the lid. The rest"
    why = (
        f"{smoke} levels off at {release.height:,.0f} m, and the 10-minute mean at the ground {_peak(solver, release)}."
    )

    def probes() -> list[Probe]:
        found = [
            _picture_probe(chart.ax, chart.frame_of_plume, chart.field, "s/m²" if mixing else "µg/m³"),
            curve_probe(chart.ground, X, "µg/m³", {"solver": solver, "Gaussian": gaussian}),
        ]
        if mixing:
            z = sampled(chart.frame_of_plume)[1][:, np.newaxis]
            diffusivity = words(two_figures(release.air.diffusivity(z), 1e-4), rounded)
            found.append(Probe(chart.mixing, [1], z, (words(z, "{:,.0f} m: K = "), diffusivity, " m²/s")))
        return found

    fig_1 = (
        "The coloured K(z) are similarity profiles for the three cases of Smith's Fig 1, for which he gives no numbers."
    )
    return reading_of(
        release.air,
        _above_lid(release) if release.above_lid else why,
        _rise_note(release),
        _OUR_CHOICE if release.above_lid else "",
        fig_1 if mixing else "The shading is the concentration in the upright slice through the middle of the plume.",
        source=release.height,
        grips=[Grip(chart.marker, [up("source")], alone=False)],
        probes=probes,
        code=lambda: code_for(state, plume_side, Name("release"), mixing=mixing, limits=tuple(axes.limits)),
        table=lambda: studies.ground_concentration(release),
        units=_AT_GROUND,
    )


def _draw_gaussian(axes: HeldAxes, chart: GaussianView, state: State, kept: State | None) -> Reading:
    release = release_of(state)
    chart.show(release, release_of(kept) if kept else None, axes.limits)
    solver, gaussian = release.at_ground()
    why = (
        f"as a 10-minute mean at the ground, the solver's plume {_peak(solver, release)}; "
        f"the Gaussian one {_peak(gaussian)}."
    )
    pictures = list(
        zip(chart.pictures, chart.fields, ("s/m²", "s/m²", "µg/m³"), (None, None, OFFSETS[::2]), strict=True)
    )
    return reading_of(
        release.air,
        _above_lid(release) if release.above_lid else why,
        _rise_note(release),
        _OUR_CHOICE if release.above_lid else "",
        source=release.height,
        grips=[Grip(marker, [up("source")], alone=False) for marker in chart.markers],
        probes=lambda: [
            _picture_probe(ax, chart.frame_of_plume, field, unit, rows) for ax, field, unit, rows in pictures
        ],
        code=lambda: code_for(state, plume_gaussian, Name("release"), limits=tuple(axes.limits)),
        table=lambda: studies.ground_concentration(release),
        units=_AT_GROUND,
    )


def views(axes: HeldAxes) -> tuple[View, ...]:
    """List the page's views. The two pictures of the plume share these `axes`."""
    return (
        View(
            "side",
            "Plume",
            "The plume from the side, and the concentration at the ground.",
            SideView,
            partial(_draw_side, axes),
            main=(*WEATHER, "source", "rise"),
            built_from=("mixing",),
        ),
        View(
            "gaussian",
            "Beside a Gaussian",
            "The solver's plume and a Gaussian one, with a plan view.",
            GaussianView,
            partial(_draw_gaussian, axes),
            main=(*WEATHER, "source", "curves"),
            front=False,
        ),
        *_spread.VIEWS,
    )
