"""The first ten minutes: five questions in plain words, each with one thing to try."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import ipywidgets as w
from markupsafe import Markup

from stabviz.core import classes
from stabviz.pages.frame import markup
from stabviz.pages.frame.browser import show
from stabviz.pages.frame.controls import State


class Step(NamedTuple):
    """One stop of the tour. Its `settings` name the view, and whatever else the question takes for granted."""

    page: str
    settings: State
    question: str
    to_try: str
    new_words: str = ""
    """Explains the words that are first met here."""


def _letter_in_words(letter: str) -> Markup:
    return Markup('<span class="sv-whole">{} {}</span>').format(markup.badge(letter), classes.NAMES[letter])


STEPS = (
    Step(
        "basics",
        {"view": "smoke"},
        "When does smoke reach the people downwind?",
        "Drag the sun down until it is night. Then switch from the chimney to the street.",
        Markup(
            "The air's <b>class</b>, from A to F, says how well it mixes. <b>Neutral</b> air is stirred by wind alone."
        ),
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
        "Press Play, and watch the house as the morning warms.",
    ),
    Step(
        "turner",
        {"view": "tables"},
        "Which weather gets which letter?",
        "In Pasquill's table, press a cell under strong sun, and then one under a clear night. Go down for more wind. "
        "Turner's finer table may differ, and adds a class G.",
        Markup(" ").join(_letter_in_words(letter) for letter in "ABCDEF"),
    ),
    Step(
        "smith",
        {"view": "diagram"},
        "By day, how do sun and wind give the letter?",
        "Drag the dot right for more wind, and up for more sun. F. B. Smith's number P counts through the letters, "
        "from 0 in A to over 3 in D. E and F need a night.",
        Markup("The <b>heat flux</b> is the warmth that sunny ground passes to the air."),
    ),
)
_WORDS = Markup("<small>stabviz: how the air mixes. Step {} of {}</small><h2>{}</h2><p><b>Try:</b> {}</p>")
_NEW_WORDS = Markup('<p class="sv-new-words">{}</p>')
_ENDING = Markup(
    '<small>stabviz: how the air mixes</small><h2 class="sv-ending">That is the whole idea</h2>'
    "<p>Heat and wind set the air's class, and the class sets where smoke goes. "
    "To go on, look up your own town under <b>Station</b>, or build a chimney under <b>Plume</b>.</p>"
)


class Tour(w.HBox):
    """A band above the page. It shows on the first page's views, and on the other steps' if Next has led there.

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
        on_the_way = (page, view) in places and (self._leading or page == STEPS[0].page)
        show(self, on_the_way and not self._finished)
        if on_the_way and not self._finished:
            self._number = places.index((page, view))
            step = STEPS[self._number]
            words = _WORDS.format(self._number + 1, len(STEPS), step.question, step.to_try)
            if step.new_words:
                words += _NEW_WORDS.format(step.new_words)
            self._words.value = words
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
