"""What the browser does on top of a picture without waiting for the kernel: markers, read-outs and replays.

A view describes these in the units of its axes. Here they become fractions of the picture, and finished words, so that
the script holds no physics.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from stabviz.core import classes
from stabviz.core.arrays import Floats, floats
from stabviz.pages.frame.controls import Control, State
from stabviz.plots.style import signed

Place = Callable[[Floats], ArrayLike]
"""Gives a coordinate on the axes for each of a control's values."""


class Track(NamedTuple):
    """Where a control puts a marker. With both coordinates, the pointer picks a value by the `lead` one."""

    key: str
    x: Place | None = None
    y: Place | None = None
    lead: str = "x"


def across(key: str, place: Place = floats) -> Track:
    """Let a control move a marker from side to side."""
    return Track(key, x=place)


def up(key: str, place: Place = floats) -> Track:
    """Let a control move a marker up and down."""
    return Track(key, y=place, lead="y")


class Grip(NamedTuple):
    """A marker that can be dragged."""

    marker: Line2D
    tracks: Sequence[Track]
    alone: bool = True
    """Whether it moves alone, leaving the values under it as they are. A press on its panel then fetches it."""
    hint: str = ""
    """A few words beside it, until it has been dragged."""
    hollow: bool = False
    """Whether it is a ring, round something that the picture shows."""


class Switch(NamedTuple):
    """A `Choice` laid on the picture as buttons, in the top left corner of a panel."""

    key: str
    ax: Axes


class Words(NamedTuple):
    """A text for each cell of a grid, as the distinct texts and an index into them."""

    texts: list[str]
    codes: np.ndarray


def words(values: ArrayLike, form: str | Callable[[Any], str], missing: str = "–") -> Words:
    """Put each value into words, by a format such as "{:.1f} m/s" or by a function. Round a large grid first."""
    distinct, codes = np.unique(np.asarray(values), return_inverse=True)
    write = form if callable(form) else lambda value: signed(form.format(value))
    texts = [missing if value != value else write(value) for value in distinct.tolist()]  # NaN is not itself
    return Words(texts, np.atleast_2d(codes.reshape(np.shape(values))))


def class_words(numbers: ArrayLike) -> Words:
    """Give "class B" or "no class" for each class number."""
    return words(numbers, lambda number: f"class {classes.letter(number)}" if number else "no class", "no class")


def two_figures(values: ArrayLike, least: float = 1e-9) -> Floats:
    """Round positive values to two significant figures, and those below `least` to zero."""
    unit = 10 ** (np.floor(np.log10(np.maximum(floats(values), least))) - 1)
    return np.where(floats(values) < least, 0.0, np.round(floats(values) / unit) * unit)


class Probe(NamedTuple):
    """What the pointer reads on one panel: the `parts`, joined, of the nearest point of a grid.

    A part is a plain text, or `Words` with a row for each `y` and a column for each `x`, or with one of either.
    """

    ax: Axes
    x: ArrayLike
    y: ArrayLike
    parts: Sequence[str | Words]
    click: Callable[[int, int], State] | None = None
    """Gives the settings for a click on a (row, column)."""
    outline: bool = False
    """Whether the cell under the pointer is framed."""


class Film(NamedTuple):
    """Paths to replay: each a (panel, x, y), with ages in rows and particles in columns."""

    paths: Sequence[tuple[Axes, Floats, Floats]]
    seconds: float
    """How long a path takes on the screen."""
    colour: str
    puffs: Floats | None = None
    """For smoke, the radius at each age, in the units of y. Without it, the view's last marker rides the first path."""
    still: Sequence[Artist] = ()
    """What stands for the replay in a figure that is downloaded."""
    arrows: Floats | None = None
    """The length of an arrow on the riding marker at each age, in the units of y."""
    waits: bool = False
    """Whether it stands still until Play is pressed or another replay comes."""


def shares(ax: Axes, x: ArrayLike | None, y: ArrayLike | None) -> tuple[Floats, Floats]:
    """Place points as fractions of the picture, from its left and from its top. None is the axes' first limit."""
    left, bottom = ax.viewLim.p0
    across, down = np.broadcast_arrays(floats(left if x is None else x), floats(bottom if y is None else y))
    points = ax.transData.transform(np.column_stack([across.ravel(), down.ravel()])) / ax.figure.bbox.size
    return points[:, 0].reshape(across.shape), 1 - points[:, 1].reshape(across.shape)


def _listed(values: ArrayLike) -> list[float | None]:
    rounded = np.ravel(values).round(4)
    return (np.where(np.isnan(rounded), None, rounded) if np.isnan(rounded).any() else rounded).tolist()  # type: ignore


def _box(ax: Axes) -> list[float | None]:
    left, bottom, right, top = ax.bbox.extents / np.tile(ax.figure.bbox.size, 2)
    return _listed([left, 1 - top, right, 1 - bottom])


def encode_grip(grip: Grip, controls: Mapping[str, Control]) -> dict[str, Any]:
    """Describe a marker by where each of its controls' steps puts it."""
    ax: Any = grip.marker.axes
    found: dict[str, Any] = dict(zip("xy", _listed(shares(ax, *grip.marker.get_xydata()[0])), strict=True))  # type: ignore
    found |= {"box": _box(ax), "alone": grip.alone, "colour": to_hex(grip.marker.get_markerfacecolor()), "tracks": []}
    found["hint"] = grip.hint
    if grip.hollow:
        found["colour"] = "transparent"
    found["size"] = round(grip.marker.get_markersize() / 72 / ax.figure.get_figwidth(), 4)
    for track in grip.tracks:
        values, entry = floats(controls[track.key].values()), {"key": track.key, "lead": track.lead}
        found["tracks"].append(entry)
        for axis, place in enumerate((track.x, track.y)):
            if place:
                point = (None, place(values)) if axis else (place(values), None)
                entry["xy"[axis]], found["xy"[axis]] = _listed(shares(ax, *point)[axis]), None  # type: ignore
    return found


def encode_switch(switch: Switch) -> dict[str, Any]:
    """Describe the buttons on the picture."""
    return {"key": switch.key, "box": _box(switch.ax)}


def encode_probe(probe: Probe) -> dict[str, Any]:
    """Describe a panel's read-outs."""
    parts = [part if isinstance(part, str) else [part.texts, part.codes.tolist()] for part in probe.parts]
    x, y = _listed(shares(probe.ax, probe.x, None)[0]), _listed(shares(probe.ax, None, probe.y)[1])
    return {"box": _box(probe.ax), "x": x, "y": y, "parts": parts, "click": bool(probe.click), "outline": probe.outline}


def clicked(probes: Sequence[Probe], x: float, y: float) -> State:
    """Give the settings for a click at a point of the picture."""
    for probe in probes:
        left, top, right, bottom = floats(_box(probe.ax))  # type: ignore[arg-type]
        if probe.click and left <= x <= right and top <= y <= bottom:
            column = np.abs(shares(probe.ax, probe.x, None)[0] - x).argmin()
            return probe.click(int(np.abs(shares(probe.ax, None, probe.y)[1] - y).argmin()), int(column))
    return {}


def encode_film(film: Film) -> dict[str, Any]:
    """Pack a replay, with places from −0.5 to 1.5 of the picture as 16-bit numbers."""
    ax = film.paths[0][0]
    points = np.concatenate([np.stack(shares(*path), axis=-1) for path in film.paths], axis=1)
    packed = (np.clip((points + 0.5) / 2, 0, 1) * 65535).astype("<u2")

    def upward(lengths: Floats | None) -> list[float | None] | None:
        return None if lengths is None else _listed(shares(ax, None, 0)[1] - shares(ax, None, lengths)[1])

    return {
        "points": packed.tobytes(),
        "ages": len(points),
        "seconds": film.seconds,
        "colour": film.colour,
        "waits": film.waits,
        "puffs": upward(film.puffs),
        "arrows": upward(film.arrows),
        "box": _box(ax),
    }
