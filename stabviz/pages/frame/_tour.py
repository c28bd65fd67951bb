"""The first ten minutes: four questions in plain words, each with one thing to try."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import ipywidgets as w
from markupsafe import Markup

from stabviz.pages.frame.browser import show
from stabviz.pages.frame.controls import State


class Step(NamedTuple):
    """One stop of the tour. Its `settings` name the view, and whatever else the question takes for granted."""

    page: str
    settings: State
    question: str
    to_try: str


STEPS = (
    Step(
        "basics",
        {"view": "smoke"},
        "When does smoke reach the people downwind?",
        "Drag the sun down until it is night. Then switch from the chimney to the street.",
    ),
    Step(
        "basics",
        {"view": "parcel"},
        "Why does some air refuse to mix?",
        "Drag the orange parcel of air up, and let go. Then test yourself, under “Predict”.",
    ),
    Step(
        "basics",
        {"view": "day", "source": "chimney"},
        "At what hour does the house get most?",
        "Press Play, and watch the house just after sunrise.",
    ),
    Step(
        "smith",
        {"view": "diagram"},
        "How do sun and wind give the air its letter?",
        "Drag the dot right for more wind, and up for more sun. F. B. Smith's chart gives the letter; "
        "his number P just counts through them, from 0 in A to over 3 in D.",
    ),
)
_WORDS = Markup("<small>stabviz: how the air mixes. Step {} of {}</small><h2>{}</h2><p><b>Try:</b> {}</p>")
_ENDING = Markup(
    "<h2>That is the whole idea</h2><p>Heat and wind set the air's class, and the class sets where smoke goes. "
    "To go on, look up your own town under <b>Station</b>, or build a chimney under <b>Plume</b>.</p>"
)


class Tour(w.HBox):
    """A band above the page. It shows on the first page's views, and on Smith's diagram if Next has led there.

    Once it has been followed to its end, it stays away.
    """

    def __init__(self, go: Callable[[str, State], None]) -> None:
        """`go` opens a page with some settings."""
        self._go, self._number = go, 0
        self._leading = self._finished = False
        self._words = w.HTML()
        self.back, self.next = w.Button(description="Back"), w.Button(description="Next").add_class("sv-next")
        self.back.on_click(lambda _: self._step_to(self._number - 1))
        self.next.on_click(lambda _: self._step_to(self._number + 1))
        super().__init__([self._words, w.HBox([self.back, self.next]).add_class("sv-row")])
        self.add_class("sv-tour")

    def follow(self, page: str, view: str) -> None:
        """Ask the question of the view on show, if it has one."""
        places = [(step.page, step.settings["view"]) for step in STEPS]
        on_the_way = (page, view) in (places if self._leading else places[:-1])
        show(self, on_the_way and not self._finished)
        if on_the_way and not self._finished:
            self._number = places.index((page, view))
            step = STEPS[self._number]
            self._words.value = _WORDS.format(self._number + 1, len(STEPS), step.question, step.to_try)
            self.next.description = "Next"
            show(self.back, self._number > 0)

    def _step_to(self, number: int) -> None:
        if number < len(STEPS):
            self.lead_to(STEPS[max(number, 0)])
        elif number == len(STEPS):
            self._number, self._finished = number, True
            self._words.value, self.next.description = _ENDING, "Close"
        else:
            show(self, False)

    def lead_to(self, step: Step) -> None:
        """Open a step's view, under its question."""
        self._leading, self._finished = True, False
        try:
            self._go(step.page, step.settings)
        finally:
            self._leading = False
