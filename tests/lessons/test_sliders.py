"""Each cell of sliders.ipynb is run on its own, every slider is moved, and the figure is read back.

What it should show comes from the papers' tables, and from their rules as `by_hand` has them.
"""

import ast
import re
from pathlib import Path
from unittest import mock

import ipywidgets
import nbformat
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure

from stabviz.plots.style import COLOURS
from stabviz.published import smith_1978
from tests.helpers import by_hand

NOTEBOOK = nbformat.read(Path(__file__).parents[2] / "notebooks" / "sliders.ipynb", 4)
CELLS = {re.search(r"def (\w+)", cell.source)[1]: cell.source for cell in NOTEBOOK.cells if cell.cell_type == "code"}
SITES = [(0.1, 51), (0.5, 51), (0.5, 20)]
"""Smith's own z₀ and latitude, and then a move of each."""


class Cell:
    """A cell that has been run, with the figure that it shows."""

    def __init__(self, source, names=None):
        names = {} if names is None else names
        definitions, shown = source.rsplit("\n", 1)
        exec(definitions, names)
        self.picture, self.panel = eval(shown, names).children
        assert self.picture.value, "it draws before a slider is moved"
        self.sliders = {slider.description: slider for slider in self.panel.kwargs_widgets}
        for slider in self.sliders.values():
            slider.observe(self.forget, "value")
        self.forget()

    def forget(self, change=None):
        self._figure = None

    @property
    def figure(self):
        """Draw outside `interactive`, which would swallow an error, and check that this is the picture on show."""
        if self._figure is None:
            on_show = self.picture.value
            with mock.patch.object(Figure, "savefig", autospec=True, side_effect=Figure.savefig) as saving:
                self.panel.f(**self.panel.kwargs)
            assert self.picture.value == on_show
            self._figure = saving.call_args.args[0]
        return self._figure

    def move(self, name, value):
        (slider,) = (slider for description, slider in self.sliders.items() if description.startswith(name))
        slider.value = value

    def go_to(self, z0, latitude):
        self.move("z₀", z0)
        self.move("Latitude", latitude)

    @property
    def ax(self):
        return self.figure.axes[0]


def read_table(ax):
    """Give the texts of each cell, under the labels of its row and its column."""
    rows = [label.get_text() for label in ax.figure.axes[0].get_yticklabels()]
    columns = [label.get_text() for label in ax.get_xticklabels()]
    cells = {}
    for text in ax.texts:
        x, y = text.get_position()
        cells.setdefault((rows[round(y)], columns[round(x)]), []).append(text.get_text())
    return cells


@pytest.mark.parametrize("name", CELLS)
def test_every_slider_redraws_at_both_ends_inside_axes_that_hold_still(name):
    cell = Cell(CELLS[name])
    frame = [(ax.get_position().bounds, ax.axis()) for ax in cell.figure.axes]
    for slider in cell.sliders.values():
        if isinstance(slider, ipywidgets.Dropdown):
            ends = slider.options[:2]
        elif isinstance(slider, ipywidgets.FloatLogSlider):
            ends = [10**slider.min, 10**slider.max]
        else:
            ends = [slider.min, slider.max]
        pictures = set()
        for value in (*ends, slider.value):
            slider.value = value
            pictures.add(bytes(cell.picture.value))
            assert "nan" not in cell.ax.get_title()
            assert [(ax.get_position().bounds, ax.axis()) for ax in cell.figure.axes] == frame
        assert len(pictures) > 1, slider.description


def test_fig_4_gives_the_points_of_table_1():
    cell = Cell(CELLS["fig_4"])
    for insolation, wind, flux, printed_p, letter in [(600, 4, 200, 1.69, "B"), (350, 8, 100, 3.37, "D")]:
        cell.move("Insolation", insolation)
        cell.move("Wind", wind)
        assert cell.ax.get_title() == f"H = {flux} W/m²: P = {printed_p}, class {letter}"
        assert cell.ax.lines[0].get_xydata().tolist() == [[wind, flux]]


def test_fig_4_has_its_contours_and_letters_where_equation_6_puts_them():
    cell = Cell(CELLS["fig_4"])
    for site in SITES:
        cell.go_to(*site)
        assert f"P = {by_hand.smith_p(4, 200, *site):.2f}" in cell.ax.get_title()
        areas, lines = (drawn for drawn in cell.ax.collections if isinstance(drawn, ContourSet))
        assert [to_hex(colour) for colour in areas.get_facecolor()] == [COLOURS[letter] for letter in "ABCD"]
        for level, path in zip(lines.levels, lines.get_paths(), strict=True):
            found = [by_hand.smith_p(wind, flux, *site) for wind, flux in path.vertices if flux > 20]
            assert found
            assert found == pytest.approx([level] * len(found), abs=0.02)
        letters = {text.get_text(): text.get_position() for text in cell.ax.texts if len(text.get_text()) == 1}
        assert [by_hand.class_of_p(by_hand.smith_p(*letters[key], *site)) for key in "ABCD"] == list("ABCD")


def test_table_1_has_his_print_beside_values_that_follow_the_site():
    cell = Cell(CELLS["table_1"])
    for z0, latitude in SITES:
        cell.go_to(z0, latitude)
        tables = []
        for column in ("u* (m/s)", "|μ|", "P"):
            cell.move("Show", column)
            tables.append(read_table(cell.ax))
        for row in smith_1978.TABLE_1:
            texts = [table[str(row.heat_flux), str(row.wind_speed)] for table in tables]
            computed = [float(pair[0]) for pair in texts]
            printed = [float(pair[1].strip("()")) for pair in texts]
            u_star = by_hand.friction_velocity(row.wind_speed, row.heat_flux, z0)
            mu = by_hand.smith_mu(u_star, row.heat_flux, latitude)
            p = by_hand.smith_p(row.wind_speed, row.heat_flux, z0, latitude)
            assert computed == pytest.approx([u_star, mu, p], abs=0.006)
            assert printed == pytest.approx([row.friction_velocity, row.mu, row.p_equation], abs=0.006)
            if (z0, latitude) == SITES[0]:
                assert abs(p - row.p_equation) < 0.14  # as the notebook says


def test_table_3_has_the_old_class_beside_the_new_as_printed_and_as_computed():
    cell = Cell(CELLS["table_3"])
    assert cell.figure.get_suptitle().startswith("25 of 30")
    assert [ax.get_title() for ax in cell.figure.axes] == ["strong sun", "moderate sun", "slight sun"]
    for site in SITES:
        cell.go_to(*site)
        tables = [read_table(ax) for ax in cell.figure.axes]
        for row, (band, wind) in enumerate({"< 2": 2, "2–3": 2.5, "3–5": 4, "5–6": 5.5, "> 6": 7}.items()):
            assert [table[band, "old"][0] for table in tables] == by_hand.PASQUILL[row].split()[:3]
            for column, flux in enumerate((250, 200, 150, 100, 50, 0)):
                p = by_hand.smith_p(wind, flux, *site)
                letters = sorted({by_hand.class_of_p(p - 0.2), by_hand.class_of_p(p + 0.2)})
                printed = smith_1978.TABLE_3_NEW[row][column].replace("/", "–")
                assert tables[column // 2][band, str(flux)] == ["–".join(letters), f"({printed})"]


def test_the_nri_lookup_rings_turners_cell():
    cell = Cell(CELLS["nri_lookup"])
    assert "".join(texts[0] for texts in read_table(cell.ax).values()) == "".join(by_hand.TURNER)
    now = {"Latitude": 36, "Month": 6, "Hour": 12, "Cloud": 6, "Ceiling": 20000, "Wind": 5}
    moves = [
        ("Wind", 6, 4, "6"),
        ("Latitude", 55, 3, "6"),
        ("Month", 3, 3, "6"),
        ("Month", 2, 2, "6"),
        ("Latitude", -20, 4, "6"),
        ("Ceiling", 5000, 2, "6"),
        ("Ceiling", 7000, 3, "6"),
        ("Hour", 1, -1, "6"),
        ("Cloud", 4, -2, "6"),
        ("Wind", 3, -2, "2–3"),
        ("Cloud", 10, -1, "2–3"),
        ("Ceiling", 6000, 0, "2–3"),
    ]
    for name, value, nri, knots in moves:
        cell.move(name, value)
        now[name] = value
        time = pd.DatetimeIndex([f"2025-{now['Month']}-21 {now['Hour']}:00"], tz="UTC")
        (sun,) = by_hand.altitude(time, now["Latitude"], 0)
        weather = now["Wind"] * by_hand.KNOT, now["Cloud"] / 10, (now["Ceiling"] + 1) * by_hand.FOOT
        letter = by_hand.turner(sun, sun < 0, *weather)
        assert cell.ax.get_title() == f"Sun at {sun:.0f}°: NRI = {nri}, class {letter}"
        ((x, y),) = cell.ax.lines[0].get_xydata().astype(int)
        assert cell.ax.get_xticklabels()[x].get_text() == str(nri)
        assert cell.ax.get_yticklabels()[y].get_text() == knots


def read_strip(ax):
    """Give a strip's limits as they are labelled, and the letter of the colour that its marker stands on."""
    (value,) = ax.lines[0].get_xdata()
    (band,) = (patch for patch in ax.patches if patch.get_bbox().containsx(value))
    (letter,) = (letter for letter, colour in COLOURS.items() if colour == to_hex(band.get_facecolor()))
    assert ax.get_title().endswith(f"= {value:g}: class {letter}")
    return [float(label.get_text()) for label in ax.get_xticklabels()], letter


def test_the_bands_have_the_printed_limits_and_only_the_vanes_follow_the_ground():
    cell = Cell(CELLS["class_bands"])
    printed = [22.5, 17.5, 12.5, 7.5, 3.75, 2]
    assert read_strip(cell.ax) == (printed, "D")
    cell.move("z₀", 0.03)
    assert read_strip(cell.ax) == (pytest.approx(np.multiply(printed, (0.03 / 0.15) ** 0.2), rel=0.005), "C")
    cell.move("σθ", 1)
    assert read_strip(cell.ax)[1] == "G"
    for richardson, letter in {-1: "A", -0.5: "B", 0: "D", 0.1: "E", 0.2: "F"}.items():
        cell.move("Ri", richardson)
        assert read_strip(cell.figure.axes[1]) == (list(by_hand.RICHARDSON_LIMITS), letter)


def test_the_three_changes_at_the_end_add_a_slider():
    steps = re.findall(r"```python\n(.*?)```", NOTEBOOK.cells[-1].source, re.S)
    *changes, new_slider = (line.strip() for step in steps for line in step.strip().split("\n"))
    source = CELLS["fig_4"].replace(",\n)\n", f",\n    {new_slider}\n)\n")
    for change in changes:
        start = " ".join(re.split(r"[ (]", change)[:2])
        source = re.sub(rf"(?m)^( *){start}.*$", rf"\1{change}", source)
    cell = Cell(source)
    cell.move("Height", 2)
    assert f"P = {by_hand.smith_p(4, 200, height=2):.2f}" in cell.ax.get_title()


def test_a_cell_still_answers_its_own_sliders_after_the_others_have_run():
    names = {}
    first, *others = (Cell(source, names) for source in CELLS.values())
    before = [cell.picture.value for cell in (first, *others)]
    first.move("z₀", 0.5)
    assert first.picture.value != before[0]
    assert [cell.picture.value for cell in others] == before[1:]


@pytest.mark.parametrize("name", CELLS)
def test_a_cell_takes_only_the_core_the_tables_and_the_palette(name):
    for node in ast.walk(ast.parse(CELLS[name])):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("stabviz"):
            assert node.module.startswith(("stabviz.core", "stabviz.published", "stabviz.plots.style"))
    assert not re.search(r"import stabviz|plt\.show|display\(", CELLS[name])
