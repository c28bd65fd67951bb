"""Controls, each described once: its widget, its place in a share link and its words in a caption all follow."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from numbers import Real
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
    when: Callable[[State], bool] | None = field(default=None, kw_only=True)
    """A further condition for showing it."""
    before: Any = field(default=None, kw_only=True)
    """Its value in links that were made before it existed, where that is not its default."""

    def belongs_to(self, view: str) -> bool:
        """Tell whether a view has this control."""
        return not self.views or view in self.views

    def applies(self, state: State) -> bool:
        """Tell whether it has any effect in this state."""
        return self.belongs_to(state["view"]) and (not self.when or self.when(state))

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

    def write(self, value: Any) -> str:
        """Write a value for a share link."""
        return encode(value)

    def parse(self, text: str) -> Any:
        """Read a value from a share link, or raise ValueError."""
        for value in self.values():
            if encode(value) == text:
                return value
        raise ValueError(text)

    def nearest(self, value: Any) -> Any:
        """Give the value that stands for one that is asked for, or raise ValueError."""
        if value not in self.values():
            choices = ", ".join(map(repr, self.values()))
            raise ValueError(f"{self.key} cannot be {value!r}; choose from {choices}.")
        return value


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
        return _even_steps(self.low, self.high, self.step)

    def phrase(self, value: Any, joiner: str) -> str:
        name, _, unit = self.label.removesuffix(")").partition(" (")
        amount = f"{self.words(value).replace('-', '−')} {unit.partition(';')[0]}"
        return f"{name}{joiner}{amount.replace(' °', '°').replace(' %', '%').strip()}"

    def parse(self, text: str) -> float:
        if not self.low <= float(text) <= self.high:
            raise ValueError(text)
        return float(text)

    def nearest(self, value: Any) -> float:
        return min(max(checked_number(self, value), self.low), self.high)


@cache
def _even_steps(low: float, high: float, step: float) -> tuple[float, ...]:
    return tuple(round(low + i * step, 9) for i in range(round((high - low) / step) + 1))


def checked_number(control: Control, value: Any) -> float:
    """Refuse a value for a control unless it is a number."""
    if not isinstance(value, Real) or math.isnan(value):
        raise ValueError(f"{control.key} needs a number, not {value!r}.")
    return float(value)


def typed_number(text: str) -> float:
    """Read the number at the start of a text such as "0,25 m" or "7,000 ft", or raise ValueError."""
    plain = re.sub(r"(?<=\d),(?=\d00\b)(?<!^0,)", "", text.strip()).replace(",", ".").replace("−", "-")
    if re.match(r"(?i)-?∞|inf|none", plain):
        return math.inf
    if not (match := re.match(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e-?\d+)?", plain)):
        raise ValueError(text)
    return float(match[0])


@dataclass
class Steps(Control):
    """A slider over listed values, such as a logarithmic scale or dates. `name` must give each its own label."""

    steps: Sequence[Any]
    name: Callable[[Any], str] = encode
    read: Callable[[str], float] = field(default=typed_number, kw_only=True)
    """Turns a typed text into a value, or raises ValueError."""
    beat: int = field(default=0, kw_only=True)
    """The milliseconds that a step lasts, in a view that `plays` this control."""

    def build(self) -> w.Widget:
        options = [(self.name(value), value) for value in self.steps]
        return w.SelectionSlider(options=options, value=self.default, description=self.label).add_class("sv-steps")

    def values(self) -> Sequence[Any]:
        return self.steps

    def words(self, value: Any) -> str:
        return self.name(value)

    def nearest(self, value: Any) -> Any:
        wanted = checked_number(self, value)
        return (
            wanted
            if wanted == math.inf and wanted in self.steps
            else min(self.steps, key=lambda step: abs(step - min(wanted, 1e9)))
        )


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


@dataclass
class Text(Control):
    """Any words. They are not part of a share link."""

    hint: str
    shared: bool = field(default=False, kw_only=True)

    def build(self) -> w.Widget:
        return w.Text(self.default, description=self.label, placeholder=self.hint, continuous_update=False)

    def values(self) -> Sequence[str]:
        return [self.default]

    def nearest(self, value: Any) -> str:
        return str(value)


def log_steps(low: float, high: float) -> list[float]:
    """List round numbers from `low` to `high`, about evenly spaced in their logarithm."""
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    values = (float(f"{m}e{e}") for e in decades for m in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
    return [value for value in values if low <= value <= high]


def roughness(default: float = 0.1, low: float = 0.001, high: float = 1.0, views: tuple[str, ...] = ()) -> Steps:
    """Make the logarithmic z₀ slider, with terrain names."""
    steps = log_steps(low, high)

    def name(z0: float) -> str:
        one_example = surface.terrain(z0).split(", ")[-1]  # two would crowd out the label
        return f"{z0:g} m: {one_example}"

    return Steps("z0", "Roughness z₀", default, steps, name, views=views)


def clock(hour: float) -> str:
    """Write a time of day."""
    return f"{int(hour):02d}:{round(hour % 1 * 60):02d}"


def typed_hour(text: str) -> float:
    """Read "14:30", "1430", "14.5" or "2:30 pm" as hours."""
    match = re.fullmatch(r"(\d\d?)(?:[:h]?(\d\d)|[.,](\d+))?\s*(?:([ap])\.?m\.?)?", text.strip().lower())
    if not match or int(match[1]) > 24 or int(match[2] or 0) > 59:
        raise ValueError(text)
    hour = int(match[1]) % 12 + (12 if match[4] == "p" else 0) if match[4] else int(match[1])
    return (hour + int(match[2] or 0) / 60 + float(f"0.{match[3] or 0}")) % 24


def date(day: int) -> str:
    """Write a day of the year."""
    found = dt.date(2025, 1, 1) + dt.timedelta(int(day) - 1)
    return f"{found.day} {found:%B}"


def typed_month(text: str) -> float:
    """Read "March" or "3" as a month's number."""
    named = re.search("[a-z]{3}", text.lower())
    return dt.datetime.strptime(named[0], "%b").month if named else typed_number(text)


def typed_day(text: str) -> float:
    """Read "21 June", "Jun 21", "2025-06-21" or "172" as a day of the year."""
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    if re.search("[A-Za-z]{3}", text):
        month, day = int(typed_month(text)), next((number for number in numbers if number < 32), 1)
    elif len(numbers) == 3 and numbers[0] > 31:
        _, month, day = numbers
    elif len(numbers) == 1:
        return numbers[0]
    else:  # 01/02 could be either way round
        raise ValueError(text)
    return dt.date(2025, month, day).timetuple().tm_yday


def time_of_day(default: float, beat: int = 150, views: tuple[str, ...] = ()) -> Steps:
    """Make the slider for quarters of an hour."""
    return Steps(
        "hour", "Time of day", default, [i / 4 for i in range(96)], clock, read=typed_hour, beat=beat, views=views
    )


def day_of_year(key: str = "day", views: tuple[str, ...] = ()) -> Steps:
    """Make the slider for dates."""
    return Steps(key, "Date", 172, range(1, 366), date, read=typed_day, beat=60, views=views)
