"""Predict-then-try tasks."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import ipywidgets as w
from markupsafe import Markup

from stabviz.pages.frame import markup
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
) -> Task:
    """Make a task whose options say that `measure` falls, stays within a relative `tolerance`, or rises."""

    def answer(*states: State) -> str:
        before, after = map(measure, states)
        return options[1 if math.isclose(before, after, rel_tol=tolerance) else 2 * int(after > before)]

    return Task(question, start, change, options, answer, explanation)


class TaskPanel(w.VBox):
    """Shows one task at a time, sets it up and checks the prediction."""

    def __init__(
        self,
        tasks: Sequence[Task],
        defaults: State,
        set_up: Callable[[State], None],
        describe: Callable[[State], str],
        guard: Callable[[Callable[..., object]], Callable[..., None]],
    ) -> None:
        self.tasks, self._defaults, self._describe = tasks, defaults, describe
        self.chooser = w.ToggleButtons(options=[(f"{i + 1}", i) for i in range(len(tasks))], description="Task")
        self.set_up = w.Button(description="Set it up")
        self.prediction = w.ToggleButtons()
        self.feedback = w.HTML().add_class("sv-feedback")
        self._question = w.HTML()
        self.chooser.observe(guard(self._show), "value")
        self.prediction.observe(guard(self._check), "value")
        self.set_up.on_click(guard(lambda _: set_up(self.task.start)))
        top = w.HBox([self.chooser, self.set_up]).add_class("sv-row")
        super().__init__([w.HTML("<h2>Predict, then try</h2>"), top, self._question, self.prediction, self.feedback])
        self.add_class("sv-tasks")
        self._show()

    @property
    def task(self) -> Task:
        """The task on show."""
        return self.tasks[self.chooser.value]

    def _show(self, _: object = None) -> None:
        self._question.value = Markup("<p>{}</p>").format(self.task.question)
        self.prediction.options = self.task.options
        self.prediction.value = None
        self.feedback.value = ""

    def _check(self, _: object) -> None:
        if self.prediction.value is None:
            return
        right = self.prediction.value == self.task.solve(self._defaults)
        self.feedback.value = Markup("<p><b>{}</b> To see it, start from the set-up and change {}.</p>{}").format(
            "Right." if right else "Not quite.",
            self._describe(self.task.change),
            markup.folded("Why", self.task.explanation),
        )
