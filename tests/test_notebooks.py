"""Every lesson is run once, with extra cells that test its quoted numbers and its worked solutions.

A markdown cell's metadata may hold `numbers`: pairs of a number as the prose prints it, and the code that gives it.
"""

import re
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from stabviz import cli
from stabviz.lessons import _folder, check
from stabviz.lessons._exercises import EXERCISES

NOTEBOOKS = Path(__file__).parent.parent / "notebooks"
LESSONS = ["basics", "turner", "smith", "bands", "compare", "station", "plume", "own_data"]


def load(name):
    return nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4)


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def run(notebook):
    """Run a notebook, and count its outputs of each kind."""
    NotebookClient(notebook, timeout=180, store_widget_state=False).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    return [kind for output in outputs for kind in output.get("data", {})]


def with_tests(notebook):
    """Test each quoted number where it stands, and the solutions once the untouched lesson has run to its end."""
    cells, solutions = [], []
    for cell in notebook.cells:
        cells.append(cell)
        for printed, code in cell.metadata.get("numbers", []):
            assert printed in cell.source
            value, slack = printed.replace(",", ""), 0.501 * 10 ** -len(printed.partition(".")[2])
            cells.append(new_code_cell(f"assert abs(({code}) - {value}) <= {slack}, ({printed!r}, {code})"))
    for exercise, solution in zip(tagged(notebook, "exercise"), tagged(notebook, "solution"), strict=True):
        assert solution.source.startswith("<details>")
        if exercise.cell_type == "code":
            worked, marking = (
                re.search(r"```python\n(.*?)```", solution.source, re.S)[1],
                exercise.source.split("\n")[-1],
            )
            solutions.append(new_code_cell(f"assert not {marking}\n{worked}assert {marking}, {marking}"))
    notebook.cells = cells + solutions
    return notebook


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_runs_with_its_numbers_and_its_solutions(name):
    notebook = load(name)
    prose = " ".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert prose.count("$$") >= 4
    assert 900 <= len(re.sub(r"\$\$.*?\$\$|```.*?```|\|", "", prose, flags=re.S).split()) <= 1500
    assert len(tagged(notebook, "exercise")) >= 3
    kinds = run(with_tests(notebook))
    assert kinds.count("image/png") >= 2
    assert "application/vnd.jupyter.widget-view+json" in kinds


def test_the_index_lists_the_lessons_in_order_and_runs():
    index = load("index")
    assert re.findall(r"\((\w+)\.ipynb\)", index.cells[0].source) == LESSONS
    assert "text/html" in run(with_tests(index))


def test_the_last_lesson_says_so_when_xarray_is_absent(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    (cell,) = (cell for cell in load("own_data").cells if "import xarray" in cell.source)
    exec(cell.source, {})
    assert "needs xarray" in capsys.readouterr().out


def test_notebooks_hold_no_outputs_and_every_exercise_is_set():
    cells = [cell for path in NOTEBOOKS.glob("*.ipynb") for cell in load(path.stem).cells]
    assert not any(cell.get("outputs") for cell in cells)
    assert sorted(re.findall(r'check\("(.+?)"', "".join(cell.source for cell in cells))) == sorted(EXERCISES)


@pytest.mark.parametrize("name", EXERCISES)
def test_each_usual_mistake_is_rejected_with_its_own_hint(name):
    mistakes = EXERCISES[name]().mistakes
    assert mistakes
    for wrong, hint in mistakes.items():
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
        ("period", float("nan"), "Not yet"),
        ("period", ..., "Not answered"),
    ],
)
def test_what_a_student_is_told(name, answer, words):
    assert words in check(name, answer)._repr_html_()


def test_the_command_copies_the_lessons_and_keeps_a_students_edits(tmp_path, capsys):
    folder = tmp_path / "my course"
    assert cli.main(["lessons", str(folder), "--no-browser"]) == 0
    (folder / "smith.ipynb").write_text("my answers")
    (folder / "plume.ipynb").unlink()
    assert cli.main(["--no-browser", "lessons", str(folder)]) == 0
    assert (folder / "smith.ipynb").read_text() == "my answers"
    assert {path.stem for path in folder.iterdir()} == {"index", "dashboard", *LESSONS}
    assert cli.main(["lessons", str(folder / "smith.ipynb"), "--no-browser"]) == 2
    assert "cannot copy the lessons" in capsys.readouterr().err


def test_the_command_opens_jupyterlab_or_says_how_to_get_it(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    opened = []
    monkeypatch.setattr(_folder, "open_jupyterlab", lambda folder: opened.append(folder) or 0)
    for installed in (False, True):
        monkeypatch.setattr(_folder, "has_jupyterlab", lambda installed=installed: installed)
        assert cli.main(["lessons"]) == 0
        assert ("pip install jupyterlab" in capsys.readouterr().err) != installed
    assert opened == [tmp_path / "stabviz-lessons"]
