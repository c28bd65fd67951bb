"""Predict-then-try tasks."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import ipywidgets as w
from markupsafe import Markup

from stabviz.pages.frame import markup
from stabviz.pages.frame.browser import show
from stabviz.pages.frame.controls import State


@dataclass(frozen=True)
class Task:
    """A question about what one change of the controls will do.

    `start` is laid over the page's defaults, and `change` over that. `answer` works out the right one of `options`
    from the core, given the states before and after.
    """

    question: str
    start: State
    change: State
    options: tuple[str, ...]
    answer: Callable[[State, State], str]
    explanation: str
    views: tuple[str, ...] = ()
    """The views in which its change can be seen; by default the one that `start` names."""

    def solve(self, defaults: State) -> str:
        """Work out the right option."""
        return self.answer(defaults | self.start, defaults | self.start | self.change)


def trend(
    question: str,
    start: State,
    change: State,
    options: tuple[str, str, str],
    measure: Callable[[State], float],
    explanation: str,
    *,
    tolerance: float = 1e-6,
    views: tuple[str, ...] = (),
) -> Task:
    """Make a task whose options say that `measure` falls, stays within a relative `tolerance`, or rises."""

    def answer(*states: State) -> str:
        before, after = map(measure, states)
        falls, stays, rises = options
        return stays if math.isclose(before, after, rel_tol=tolerance) else rises if after > before else falls

    return Task(question, start, change, options, answer, explanation, views)


class TaskPanel(w.VBox):
    """Shows one task at a time. Choosing it sets it up, and after the prediction "Show me" makes the change."""

    def __init__(
        self,
        tasks: Sequence[Task],
        defaults: State,
        set_up: Callable[[State], None],
        describe: Callable[[State], str],
        guard: Callable[[Callable[..., object]], Callable[..., None]],
        show_me: Callable[[Task], None] | None = None,
    ) -> None:
        self.tasks, self._defaults, self._describe, self._set_up = tasks, defaults, describe, set_up
        self.chooser = w.ToggleButtons(options=[(f"{i + 1}", i) for i in range(len(tasks))], description="Task")
        self.set_up = w.Button(description="Set it up")
        self.show_me = w.Button(description="Show me")
        self.prediction = w.ToggleButtons()
        self.feedback = w.HTML().add_class("sv-feedback")
        self._question = w.HTML()
        self._following = False
        self.chooser.observe(guard(self._choose), "value")
        self.prediction.observe(guard(self._check), "value")
        self.set_up.on_click(guard(lambda _: set_up(self.task.start)))
        self.show_me.on_click(guard(lambda _: show_me and show_me(self.task)))
        top = w.HBox([self.chooser, self.set_up]).add_class("sv-row")
        heading = w.HTML("<h2>Predict, then try</h2>")
        super().__init__([heading, top, self._question, self.prediction, self.feedback, self.show_me])
        self.add_class("sv-tasks")
        self._ask()

    @property
    def task(self) -> Task:
        """The task on show."""
        return self.tasks[self.chooser.value or 0]

    def follow(self, view: str, views_of: Callable[[Task], Sequence[str]]) -> None:
        """Turn to a task that suits a view, or to none, leaving the controls as they are."""
        suited = [number for number, task in enumerate(self.tasks) if view in views_of(task)]
        if self.chooser.value not in suited:
            self._following = True
            self.chooser.value = suited[0] if suited else None
            self._following = False

    def _choose(self, _: object) -> None:
        self._ask()
        if not self._following and self.chooser.value is not None:
            self._set_up(self.task.start)

    def _ask(self) -> None:
        chosen = bool(self.tasks) and self.chooser.value is not None
        question = self.task.question if chosen else "This view has no task. Choosing one opens its own view."
        self._question.value = Markup("<p>{}</p>").format(question)
        self._asking = True  # new options select their first
        self.prediction.options = self.task.options if chosen else ()
        self.prediction.value = None
        self._asking = False
        self.feedback.value = ""
        show(self.set_up, chosen)
        show(self.prediction, chosen)
        show(self.show_me, False)

    def _check(self, _: object) -> None:
        if self.prediction.value is None or self._asking:
            return
        self._set_up(self.task.start)  # so that the page shows the weather that was asked about
        right = self.prediction.value == self.task.solve(self._defaults)
        self.feedback.value = Markup("<p><b>{}</b> To see it, change {}, or press “Show me”.</p>{}").format(
            "Right." if right else "Not quite.",
            self._describe(self.task.change),
            markup.folded("Why", self.task.explanation),
        )
        show(self.show_me, True)
