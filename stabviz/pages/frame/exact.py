"""A slider that also holds any number that is typed into it, linked to or passed as a keyword."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import ipywidgets as w
import traitlets
from ipywidgets.widgets.trait_types import InstanceDict
from ipywidgets.widgets.widget_description import DescriptionWidget

from stabviz.pages.frame.controls import Steps, checked_number

_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?")
_NUMBER_AND_UNIT = re.compile(r"([-+]?[\d.,][\d., ]*(?:[eE][-+]?\d+)?)\s*(.*)")


@dataclass
class Exact(Steps):
    """Its handle moves over `steps`, and a value between or beyond them is kept as it is, from `low` to `high`."""

    low: float = field(default=0.0, kw_only=True)
    high: float = field(default=math.inf, kw_only=True)

    def build(self) -> w.Widget:
        return _ExactSlider(self).add_class("sv-steps")

    def nearest(self, value: Any) -> float:
        number = checked_number(self, value)
        if number in self.steps:  # such as the inf of "no lid"
            return number
        return round(min(max(number, self.low), self.high), 9)  # a page's state has nine decimals

    def write(self, value: Any) -> str:
        return f"{value + 0:.15g}"

    def parse(self, text: str) -> float:
        if self.nearest(float(text)) != float(text):
            raise ValueError(text)
        return float(text)

    def place(self, value: float) -> int:
        """Give the index of the step at which the handle stands for a value."""
        if value in self.steps:
            return self.steps.index(value)
        return min(range(len(self.steps)), key=lambda index: abs(self.steps[index] - value))


class _ExactSlider(DescriptionWidget, w.ValueWidget, w.CoreWidget):
    """To the browser it is a SelectionSlider, whose label under the handle is that of the exact value."""

    _model_name = traitlets.Unicode("SelectionSliderModel").tag(sync=True)
    _view_name = traitlets.Unicode("SelectionSliderView").tag(sync=True)
    _options_labels = traitlets.Tuple().tag(sync=True)
    value = traitlets.Any()
    index = traitlets.Int().tag(sync=True)
    style = InstanceDict(w.SliderStyle).tag(sync=True, **w.widget_serialization)

    def __init__(self, control: Exact) -> None:
        self._control = control
        self._step_labels = [control.name(step) for step in control.steps]
        super().__init__(description=control.label, value=control.default)

    @traitlets.observe("value")
    def _follow_value(self, _: object) -> None:
        index = self._control.place(self.value)
        labels = list(self._step_labels)
        labels[index] = self._control.name(self.value)
        with self.hold_sync():
            self._options_labels = tuple(labels)
            self.index = index

    @traitlets.observe("index")
    def _follow_handle(self, _: object) -> None:
        if self.index != self._control.place(self.value):
            self.value = self._control.steps[self.index]


def reader(units: Mapping[str, float], words: Mapping[str, float] | None = None) -> Callable[[str], float]:
    """Make a function that reads a whole text as a number with one of these `units` or none, or as one of `words`.

    Anything else raises ValueError, so that "2 miles" is never taken for 2 m.
    """

    def read(text: str) -> float:
        plain = " ".join(text.replace("−", "-").split())
        if words and plain.lower() in words:
            return words[plain.lower()]
        match = _NUMBER_AND_UNIT.fullmatch(plain)
        if match is None or (match[2] and match[2].lower() not in units):
            raise ValueError(text)
        digits = match[1].strip()
        # A comma before three digits marks thousands, and any other is a decimal comma.
        digits = re.sub("[, ]", "", digits) if _THOUSANDS.fullmatch(digits) else digits.replace(",", ".")
        factor = units.get(match[2].lower(), 1.0)
        return round(float(digits) * factor, 9) if factor != 1 else float(digits)

    return read


def two_figure_steps(low: float, high: float) -> Sequence[float]:
    """List every number of two significant figures from `low` to `high`: fine enough to drag at any scale."""
    decades = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)))
    values = (float(f"{figures}e{decade}") for decade in decades for figures in range(10, 100))
    return [value for value in values if low <= value <= high]
