"""What the checker tells a student. test_notebooks.py runs the worked solutions through it."""

import re
from functools import cache

import numpy as np
import pytest

from stabviz.lessons import check
from stabviz.lessons._exercises import EXERCISES

WORKED_OUT = {name: cache(work_out) for name, work_out in EXERCISES.items()}


@pytest.fixture
def task(name, monkeypatch):
    """An exercise, worked out once for all the answers that are tried on it."""
    monkeypatch.setitem(EXERCISES, name, WORKED_OUT[name])
    return WORKED_OUT[name]()


@pytest.mark.parametrize("name", EXERCISES)
def test_each_usual_mistake_is_rejected_with_its_own_hint(name, task):
    assert task.mistakes
    for wrong, hint in task.mistakes.items():
        assert (bool(found := check(name, wrong)), found.words) == (False, f"Not yet. {hint}")


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("Obukhov length", -16.9, "Right"),
        ("Obukhov length", 16.9, "sign"),
        ("period", 31.9, "kelvin"),
        ("night class", " e", "Right"),
        ("night class", "F", "knots"),
        ("night class", 5, "letter in quotes"),
        ("period", "240 s", "one number"),
        ("period", [1, 2], "one number"),
        ("period", float("nan"), "missing value"),
        ("period", float("inf"), "division by zero"),
        pytest.param("period", 10**400, "one number", id="too large for a float"),
        ("Pasquill's table", "a - b", "midsummer"),
        ("Pasquill's table", "A/B", "midsummer"),
        ("radiation index", 2.0, "Right"),
        ("radiation index", 2.03, "whole number"),
        ("solar noon", 12.35, "In summer"),
        ("solar noon", 13.21, "hours and minutes"),
        ("solar noon", 13.45, "Right. That includes July"),
        ("solar noon", 13.6, "Not yet"),
        ("road", 498.7, "Right"),
        ("mixing height", 1505, "Right"),  # from the whole ascent
        ("wet grass", 3, "Checking his idea"),
        ("solar noon", 13, "more digits"),
        ("period", 200, "more digits"),
        ("period", 225, "Find N²"),
        ("period", ..., "Not answered"),
    ],
)
def test_what_a_student_is_told(name, answer, words):
    assert words in check(name, answer)._repr_html_()


@pytest.mark.parametrize("name", EXERCISES)
def test_the_edges_of_the_tolerance_and_the_answer_that_is_shown(name, task):
    shown = re.fullmatch(r"Right. The library gives (.*)\.", check(name, task.right).words)[1]
    if isinstance(task.right, str):
        assert [letter for letter in "ABCDEFG" if check(name, letter)] == [shown]
        return
    assert check(name, float(shown.replace("−", "-")))
    for side in (1,) if task.least else (-1, 1):
        assert check(name, task.right * (1 + side * task.tolerance))
        beyond = check(name, task.right * (1 + side * (task.tolerance + 1e-6)))
        assert not beyond or task.also_right[1] in beyond.words
        assert "digits" not in beyond.words


@pytest.mark.parametrize(
    ("name", "answer", "shown"),
    [
        ("kelvin", 288.15, "288.15"),
        ("kelvin", 288, "288.15"),
        ("radiation index", 2, "2"),
        ("lifted parcel", -2, "−1.9"),
        ("thermal", 900, "909"),
        ("solar noon", 13.33, "13.35"),
        ("one turnover", 2000, "1950"),
    ],
)
def test_the_right_answer_is_written_as_a_teacher_would(name, answer, shown):
    assert check(name, answer).words == f"Right. The library gives {shown}."


@pytest.mark.parametrize("name", ["chimney height"])
def test_a_chimney_is_right_only_if_it_meets_the_limit_with_less_than_a_metre_to_spare(name, task):
    x = np.linspace(100, 10_000, 5000)
    across, up = 0.08 * x / np.sqrt(1 + 0.0001 * x), 0.06 * x / np.sqrt(1 + 0.0015 * x)  # Briggs (1973), class D
    for height in (90, 95, 96, 96.3, 96.5, 97, 97.5, 98, 100):
        peak = max(1e7 / (np.pi * 5 * across * up) * np.exp(-(height**2) / (2 * up**2)))
        expected = "still above" if peak >= 20 else "Right" if height <= 97 else "shorter"
        assert expected in check(name, height).words
