"""The station page's wind rose, and the joint table behind it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from stabviz.core import classes
from stabviz.pages.frame import markup
from stabviz.pages.frame.controls import State, Text
from stabviz.pages.frame.touch import Probe, words
from stabviz.pages.station import _sentences
from stabviz.pages.station._scene import Drawn, Scene, html_table
from stabviz.plots import frequencies as figures
from stabviz.stations import StationError, _joint_table, frequencies


class Speeds(Text):
    """The joint table's speed limits, as typed. A share link holds them if they are numbers."""

    def parse(self, text: str) -> str:
        _limits(text)
        return text


def _limits(text: str) -> list[float] | None:
    """Read "0.5, 2, 5" or "0,5 2 5", with None for no text. A comma is a decimal one only among spaced numbers."""
    parts = re.split(r"[,;]?\s+|;", text.strip(" ,;"))
    if len(parts) == 1 and not re.fullmatch(r"0,\d+", parts[0]):
        parts = parts[0].split(",")
    try:
        return [float(part.replace(",", ".")) for part in parts if part] or None
    except ValueError:
        raise StationError(f"Type the speed limits as numbers in m/s, such as 0.5 2 5, and not “{text}”.") from None


def draw(chart: figures.WindRose, scene: Scene) -> Drawn:
    """Draw the rose, and tabulate the chosen class."""
    state = scene.state
    speeds, sectors, letter = _limits(state["speeds"]), state["sectors"], state["rose_class"]
    table = _joint_table.lay_out(scene.hours, speeds, sectors, state["counts"])
    roses = [(scene.title(), _joint_table.as_rose(table))]
    if scene.other is not None:
        roses.append((scene.other_name, frequencies.wind_rose(scene.other, speeds, sectors)))
    chart.update([(name, rose.shares.sum(axis=1), rose.calm.sum()) for name, rose in roses])

    chosen = [letter in (each, "all") for each in classes.LETTERS]
    cells = table.to_numpy().reshape(len(chosen), sectors + 1, -1)[chosen].sum(axis=0)
    shown = pd.DataFrame(cells[:-1, :-2], pd.Index(_joint_table.sector_names(sectors), name="From"), table.columns[:-2])
    unit, amount = ("hours, of", "{:,} hours") if state["counts"] else ("% of", "{:.2f}%")
    caption = f"Joint frequency ({unit} {table.attrs['hours']:,} hours), class: {letter}. The CSV has every class."
    apart = f"Outside the table: calm {amount.format(cells[-1, -2])}, no direction {amount.format(cells[-1, -1])}."
    return Drawn(
        markup.notes(table.attrs["notes"], "warning") + html_table(caption, shown, 2) + markup.notes([apart]),
        lambda: table,
        partial(_probes, chart, [rose for _, rose in roses]),
        lambda: scene.code(figures.wind_rose, sectors=sectors, calm=speeds[0] if speeds else None),
        [_sentences.rose(rose) for _, rose in roses],
    )


def _probes(chart: figures.WindRose, roses: Sequence[frequencies.Rose]) -> list[Probe]:
    """Read the petal under the pointer, and choose its class at a click."""
    x, y = np.linspace(*chart.ax.get_xlim(), 140), np.linspace(*chart.ax.get_ylim(), 140)
    sectors, letters = len(roses[0].shares), len(classes.LETTERS)
    texts, picks, codes = [""], ["all"], np.zeros((y.size, x.size), int)
    for centre, rose in zip(chart.centres, roses, strict=True):
        point, shares = x + 1j * y[:, np.newaxis] - centre, rose.shares.sum(axis=1)
        sector = np.rint((90 - np.angle(point, deg=True)) / 360 * sectors).astype(np.intp) % sectors
        ring = (np.abs(point)[..., np.newaxis] * chart.outer > shares.cumsum(axis=1)[sector]).sum(axis=-1)
        codes = np.where(np.abs(point) <= 1, len(texts) + sector * (letters + 1) + ring, codes)
        for name, row in zip(_joint_table.sector_names(sectors), shares, strict=True):
            whole = f"From {name}: {row.sum():.1f}% of hours"
            texts += [f"{whole}, {row[place]:.1f}% in class {letter}" for place, letter in enumerate(classes.LETTERS)]
            texts.append(whole)
            picks += [*classes.LETTERS, "all"]

    def click(row: int, column: int) -> State:
        return {"rose_class": picks[codes[row, column]]}

    return [Probe(chart.ax, x, y, [words(codes, texts.__getitem__)], click)]
