"""Every lesson is run once, with extra cells that test its quoted numbers and its worked solutions.

A markdown cell's metadata may hold `numbers`: pairs of a number as the prose prints it, and the code that gives it.
"""

import re
import sys
from pathlib import Path

import nbformat
import pytest
from matplotlib import pyplot as plt
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

import stabviz as sv
from stabviz import cli
from stabviz.lessons import _folder
from stabviz.lessons._exercises import EXERCISES

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
LESSONS = ["basics", "turner", "plume", "bands", "smith", "compare", "station", "own_data"]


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
    cells, numbers, solutions = [], [], []
    for cell in notebook.cells:
        cells.append(cell)
        for printed, code in cell.metadata.get("numbers", []):
            assert printed in cell.source
            value, slack = printed.replace(",", ""), 0.501 * 10 ** -len(printed.partition(".")[2])
            numbers.append(f"assert abs(({code}) - {value}) <= {slack}, ({printed!r}, {code})")
        if numbers and any(earlier.cell_type == "code" for earlier in cells):  # an opening waits for the imports
            cells.append(new_code_cell("\n".join(numbers)))
            numbers = []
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
    words = re.sub(r"\$\$.*?\$\$|```.*?```|\|", "", prose, flags=re.S).split()
    assert 900 <= len(words) <= (1900 if name == "basics" else 1500)
    assert len(tagged(notebook, "exercise")) >= 3
    kinds = run(with_tests(notebook))
    assert kinds.count("image/png") >= 2
    assert "application/vnd.jupyter.widget-view+json" in kinds


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_its_place_a_judgement_and_things_to_read(name):
    notebook, place = load(name), LESSONS.index(name)
    assert notebook.cells[0].source.startswith(f"# {place + 1}. ")
    assert notebook.cells[0].source.startswith(f"# {notebook.metadata.title}\n")
    (judgement,) = tagged(notebook, "judgement")
    assert "check(" in notebook.cells[notebook.cells.index(judgement) - 1].source
    ending = notebook.cells[-1].source
    assert ending.startswith("## Read next")
    assert ending.count("\n- ") in (2, 3)
    assert re.findall(r"\((\w+)\.ipynb\)", ending) == [[*LESSONS, "index"][place + 1]]


def test_the_index_lists_the_sliders_and_then_the_lessons_in_order_and_runs():
    index = load("index")
    assert re.findall(r"\((\w+)\.ipynb\)", index.cells[0].source) == ["sliders", *LESSONS]
    assert "text/html" in run(with_tests(index))


@pytest.mark.filterwarnings("ignore:.*non-interactive")
def test_the_last_lesson_takes_a_download_and_a_file_of_ones_own(archive, tmp_path, monkeypatch, capsys):
    """The lesson's other test finds no archive, and so runs on the built-in record."""
    monkeypatch.chdir(tmp_path)
    Path("my_file.csv").write_text(
        "When,Blow,From,Grey,Base\n" + "".join(f"2024-07-13 {hour:02}:00,10,90,4,3000\n" for hour in range(24))
    )
    notebook, names = load("own_data"), {}
    (spreadsheet,) = tagged(notebook, "spreadsheet")
    instruction = notebook.cells[notebook.cells.index(spreadsheet) - 1].source
    spreadsheet.source = re.search(r"replace this one cell with `(.*?)`", instruction)[1]
    for cell in notebook.cells:
        if cell.cell_type == "code" and "import xarray" not in cell.source and "check(" not in cell.source:
            exec(cell.source, names)
    plt.close("all")
    assert "built-in" not in capsys.readouterr().out
    assert len(archive.transfers) == 1
    assert names["total"]["hours"] == pytest.approx(366 * 24, abs=1)
    assert names["station"].data["wind_speed"].tolist() == pytest.approx([10 * 1852 / 3600] * 24, rel=1e-3)


def test_the_last_lesson_says_why_it_falls_back_on_the_built_in_record(capsys):
    (cell,) = (cell for cell in load("own_data").cells if "sv.download(" in cell.source)
    exec(cell.source, names := {"sv": sv})
    said = capsys.readouterr().out
    assert "cannot be reached" in said
    assert "Using the built-in" in said
    assert names["airport"].site.name == "Miami, Florida"


def test_the_last_lesson_says_so_when_xarray_is_absent(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    (cell,) = (cell for cell in load("own_data").cells if "import xarray" in cell.source)
    exec(cell.source, {})
    assert "needs xarray" in capsys.readouterr().out


def test_notebooks_hold_no_outputs_and_every_exercise_is_set():
    cells = [cell for path in NOTEBOOKS.glob("*.ipynb") for cell in load(path.stem).cells]
    assert not any(cell.get("outputs") for cell in cells)
    assert sorted(re.findall(r'check\("(.+?)"', "".join(cell.source for cell in cells))) == sorted(EXERCISES)


def test_the_command_copies_the_lessons_and_keeps_a_students_edits(tmp_path, capsys):
    folder = tmp_path / "my course"
    assert cli.main(["lessons", str(folder), "--no-browser"]) == 0
    (folder / "smith.ipynb").write_text("my answers")
    (folder / "plume.ipynb").unlink()
    assert cli.main(["--no-browser", "lessons", str(folder)]) == 0
    assert (folder / "smith.ipynb").read_text() == "my answers"
    assert {path.stem for path in folder.iterdir()} == {"index", "dashboard", "sliders", *LESSONS}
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
