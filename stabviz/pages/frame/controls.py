"""Controls, each described once: its widget, its place in a share link and its words in a caption all follow."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import ipywidgets as w

from stabviz.core import surface

State = dict[str, Any]


@dataclass
class Control:
    """A named setting. `views` lists the views that show it (all, if empty); `shared` puts it in share links."""

    key: str
    label: str
    default: Any
    views: tuple[str, ...] = field(default=(), kw_only=True)
    shared: bool = field(default=True, kw_only=True)
    stale: str = field(default="", kw_only=True)
    """What to add to the notice when a link's value cannot be used."""

    def build(self) -> w.Widget:
        """Make the widget."""
        raise NotImplementedError

    def values(self) -> Sequence[Any]:
        """List every value that the control can take."""
        raise NotImplementedError

    def words(self, value: Any) -> str:
        """Put a value into words."""
        return encode(value)

    def phrase(self, value: Any, joiner: str) -> str:
        """Put the control's name and a value into words."""
        return f"{self.label}{joiner}{self.words(value)}"

    def parse(self, text: str) -> Any:
        """Read a value from a share link, or raise ValueError."""
        for value in self.values():
            if encode(value) == text:
                return value
        raise ValueError(text)


def encode(value: Any) -> str:
    """Write a value for a share link."""
    return value if isinstance(value, str) else f"{value + 0:g}"


@dataclass
class Slider(Control):
    """A number on an even scale. Put the unit in the label."""

    low: float
    high: float
    step: float

    def build(self) -> w.Widget:
        decimals = len(f"{self.step:g}".partition(".")[2])
        limits = {"min": self.low, "max": self.high, "step": self.step}
        return w.FloatSlider(self.default, description=self.label, readout_format=f".{decimals}f", **limits)

    def values(self) -> Sequence[float]:
        return [round(self.low + i * self.step, 9) for i in range(round((self.high - self.low) / self.step) + 1)]

    def phrase(self, value: Any, joiner: str) -> str:
        name, _, unit = self.label.removesuffix(")").partition(" (")
        amount = f"{self.words(value).replace('-', '−')} {unit.partition(';')[0]}"
        return f"{name}{joiner}{amount.replace(' °', '°').replace(' %', '%').strip()}"

    def parse(self, text: str) -> float:
        if not self.low <= float(text) <= self.high:
            raise ValueError(text)
        return float(text)


@dataclass
class Steps(Control):
    """A slider over listed values, such as a logarithmic scale or dates. `name` must give each its own label."""

    steps: Sequence[Any]
    name: Callable[[Any], str] = encode

    def build(self) -> w.Widget:
        options = [(self.name(value), value) for value in self.steps]
        return w.SelectionSlider(options=options, value=self.default, description=self.label).add_class("sv-steps")

    def values(self) -> Sequence[Any]:
        return self.steps

    def words(self, value: Any) -> str:
        return self.name(value)


@dataclass
class Choice(Control):
    """One of several options: value to label."""

    options: Mapping[Any, str]

    def build(self) -> w.Widget:
        options = [(label, value) for value, label in self.options.items()]
        return w.Dropdown(options=options, value=self.default, description=self.label)

    def values(self) -> Sequence[Any]:
        return list(self.options)

    def words(self, value: Any) -> str:
        return self.options[value]


@dataclass
class Toggle(Control):
    """On or off."""

    def build(self) -> w.Widget:
        return w.Checkbox(self.default, description=self.label, indent=False)

    def values(self) -> Sequence[bool]:
        return False, True

    def words(self, value: Any) -> str:
        return "on" if value else "off"


def log_steps(low: float, high: float) -> list[float]:
    """List round numbers from `low` to `high`, about evenly spaced in their logarithm."""
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    values = (float(f"{m}e{e}") for e in decades for m in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
    return [value for value in values if low <= value <= high]


def roughness(default: float = 0.1, low: float = 0.001, high: float = 1.0, views: tuple[str, ...] = ()) -> Steps:
    """Make the logarithmic z₀ slider, with terrain names."""
    steps = log_steps(low, high)
    return Steps("z0", "Roughness z₀", default, steps, lambda z0: f"{z0:g} m: {surface.terrain(z0)}", views=views)
