"""Marking a student's answer."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from stabviz.lessons._exercises import EXERCISES, Exercise

_ROUND_OFF = 1e-12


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
    """Compare an `answer` with the library's, and give a hint if it is wrong.

    A computed number may be a little off. A letter, an index or a design that must meet a limit may not.
    """
    if exercise not in EXERCISES:
        raise ValueError(f"No exercise is called {exercise!r}. Leave the name as the lesson has it.")
    if answer is ... or answer is None:
        return Feedback(None, "Not answered yet. Put your answer in place of the three dots, and run the cell.")
    task = EXERCISES[exercise]()
    return _check_letter(answer, task) if isinstance(task.right, str) else _check_number(answer, task)


def _check_letter(answer: Any, task: Exercise) -> Feedback:
    if not isinstance(answer, str):
        return Feedback(False, 'Answer with a letter in quotes, such as "B".')
    letter = re.sub(r"\s*[-–/]\s*", "–", answer.strip().upper())  # a split class, however it was typed
    if letter == task.right:
        return Feedback(True, f"Right. The library gives {task.right}.")
    return Feedback(False, f"Not yet. {task.mistakes.get(letter, task.hint)}")


def _check_number(answer: Any, task: Exercise) -> Feedback:
    try:
        number = np.asarray(answer, dtype=float).item()
    except (TypeError, ValueError, OverflowError):
        return Feedback(False, "Answer with one number, without its unit.")
    is_enough = task.least is not None and task.least.value <= number <= task.right
    if is_enough or _near(number, task.right, task.tolerance):
        return Feedback(True, f"Right. The library gives {_in_figures(task)}.")
    if task.also_right is not None:
        finer, words = task.also_right
        if _near(number, finer, task.tolerance):
            return Feedback(True, f"Right. {words} Without it, the library gives {_in_figures(task)}.")
    return Feedback(False, f"Not yet. {_hint(number, task)}")


def _hint(number: float, task: Exercise) -> str:
    """Name the cause of a wrong number where that can be told, and otherwise give the exercise's general hint."""
    if not math.isfinite(number):
        return f"Your calculation gives {number}. Look for a missing value, or a division by zero."
    for wrong, hint in task.mistakes.items():
        if _near(number, wrong, task.tolerance):
            return hint
    if task.least is not None:
        return task.least.too_little if number < task.right else task.least.too_much
    if any(number == _rounded(task.right, figures) for figures in (1, 2, 3)):
        return "That is rounded too far. Keep more digits."
    return task.hint


def _near(number: float, expected: float, tolerance: float) -> bool:
    """Tell whether a number is within a share of the expected one, either way. The edge counts as within."""
    return abs(number - expected) <= (tolerance + _ROUND_OFF) * abs(expected)


def _rounded(value: float, figures: int) -> float:
    return float(f"{value:.{figures}g}")


def _in_figures(task: Exercise) -> str:
    """Write the right answer whole if it is short, such as 288.15, and otherwise to the figures that matter."""
    value = _rounded(task.right, 5)
    if _near(value, task.right, 0):
        text = np.format_float_positional(value, trim="-")
    else:
        figures = 4 if task.tolerance < 0.01 else 3
        decimals = max(figures - 1 - math.floor(math.log10(abs(value))), 0)
        text = f"{_rounded(task.right, figures):.{decimals}f}"
    return text.replace("-", "−")
