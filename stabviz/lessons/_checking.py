"""Marking a student's answer."""

from __future__ import annotations

import math
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from stabviz.lessons._exercises import EXERCISES, Exercise


@dataclass(frozen=True)
class Feedback:
    """A verdict, which is true if the answer is right. A notebook shows its `words`."""

    right: bool | None
    """None before there is an answer."""
    words: str

    def __bool__(self) -> bool:
        return bool(self.right)

    def __repr__(self) -> str:
        return self.words

    def _repr_html_(self) -> str:
        colour = {True: "#1a7f37", False: "#b97800", None: "#8d97a1"}[self.right]
        return f'<p style="border-left: 4px solid {colour}; padding: 0.2em 0.6em">{escape(self.words)}</p>'


def check(exercise: str, answer: Any) -> Feedback:
    """Compare an `answer` with the library's, and give a hint if it is wrong. A number may be a little off."""
    if exercise not in EXERCISES:
        raise ValueError(f"No exercise is called {exercise!r}. Leave the name as the lesson has it.")
    if answer is ... or answer is None:
        return Feedback(None, "Not answered yet. Put your answer in place of the three dots, and run the cell.")
    task = EXERCISES[exercise]()
    if isinstance(task.right, str):
        if not isinstance(answer, str):
            return Feedback(False, 'Answer with a letter in quotes, such as "B".')
        answer = answer.strip().upper()
    else:
        try:
            answer = np.asarray(answer, dtype=float).item()
        except (TypeError, ValueError):
            return Feedback(False, "Answer with one number, without its unit.")
    if _matches(answer, task.right, task):
        shown = (
            task.right
            if isinstance(task.right, str)
            else f"{task.right:.{4 if task.tolerance < 0.01 else 3}g}".replace("-", "−")
        )
        return Feedback(True, f"Right. The library gives {shown}.")
    hints = (hint for wrong, hint in task.mistakes.items() if _matches(answer, wrong, task))
    close = not isinstance(task.right, str) and math.isclose(answer, task.right, rel_tol=0.1)
    return Feedback(False, f"Not yet. {next(hints, 'You are within 10%: keep more digits.' if close else task.hint)}")


def _matches(answer: Any, expected: Any, task: Exercise) -> bool:
    return answer == expected if isinstance(expected, str) else math.isclose(answer, expected, rel_tol=task.tolerance)
