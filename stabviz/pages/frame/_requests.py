"""What the browser asks of a page. Each request acts on the page's latest state, whatever the browser was showing."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from stabviz.pages.frame.controls import Control, Slider, State, Steps, typed_number
from stabviz.pages.frame.touch import clicked

if TYPE_CHECKING:
    from stabviz.pages.frame.page import Page


def settings_from_steps(page: Page, steps: dict[str, int]) -> State:
    """Give the values at the steps that a marker or a switch has chosen."""
    return {key: page.specs[key].values()[step] for key, step in steps.items()}


def settings_from_click(page: Page, request: dict[str, Any]) -> State:
    """Give what a click sets. A click on a view that has since been left sets nothing."""
    if request.get("view", page.view.key) != page.view.key:
        return {}
    return clicked(page.picture.probes(), *request["click"])


def settings_from_typing(page: Page, key: str, text: str) -> State:
    """Read what was typed into a slider's read-out, or tell the user why that cannot be done."""
    control = page.specs[key]
    try:
        return {key: _read(control, text)}
    except ValueError:
        page.tell(f"“{text}” is no value for “{control.label}”. Type one like {control.words(control.default)}.")
        return {}


def _read(control: Control, text: str) -> float:
    if isinstance(control, Steps):
        return control.read(text)
    assert isinstance(control, Slider)
    number = typed_number(text)
    if not control.low <= number <= control.high:
        return number  # the page then says where the slider ends
    return min(control.values(), key=lambda step: abs(step - number))


def next_on_clock(page: Page, seen: int) -> State:
    """Give the clock's next step, if it is playing and still stands at the step that the browser has `seen`."""
    key = page.view.plays
    if not (key and page.picture.playing) or seen != page.inputs[key].index:
        return {}
    values = page.specs[key].values()
    return {key: values[(seen + 1) % len(values)]}
