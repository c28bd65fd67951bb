"""The views of Smith's tables: what each says about the chosen row or cell, and the tables in full."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from markupsafe import Markup

from stabviz import plots
from stabviz.core import pasquill, smith
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import call, script
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.markup import badge, number
from stabviz.pages.frame.page import Reading
from stabviz.pages.frame.touch import Probe, words
from stabviz.plots.smith_tables import TableChart
from stabviz.published import smith_1978 as printed
from stabviz.studies.smith import LARGE_DIFFERENCE, TABLE_2_FLUX, rms_against_curves, smith_table

if TYPE_CHECKING:
    import pandas as pd

ROWS: dict[int, str] = {i: f"{row.wind_speed} m/s, H = {row.heat_flux} W/m²" for i, row in enumerate(printed.TABLE_1)}
CELLS: dict[int, str] = dict(
    enumerate(f"{wind} m/s, H = {flux} W/m²" for wind in pasquill.wind_labels() for flux in printed.TABLE_3_HEAT_FLUXES)
)
_ELSEWHERE = "He printed his table for low crops at 51° N, and this is another site."
_NO_P = "There is no P so near the equator."


def recompute(roughness: float, latitude: float) -> tuple[smith.Stability, float]:
    """Recompute Table 1 from its winds and heat fluxes, with the rms of P against the 1972 curves."""
    flux, wind = np.array(printed.TABLE_1).T[:2]
    found = smith.stability(wind, flux, roughness, latitude)
    return found, rms_against_curves(found.p)


def rms_from_printed_fluxes() -> float:
    """Give the rms of P against the 1972 curves, using the H and u* that Table 1 prints."""
    return rms_against_curves()


def table_1(found: smith.Stability) -> Markup:
    """Lay out Table 1 beside what `recompute` found."""
    table = smith_table(1).assign(friction_velocity=found.friction_velocity, mu=-found.mu, p=found.p)
    return _table_1(table)


def _table_1(table: pd.DataFrame) -> Markup:
    columns = {"heat_flux": ("H", 0), "wind_speed": ("u₁₀", 0)}
    for name, symbol, decimals in (("friction_velocity", "u*", 3), ("mu", "|μ|", 1), ("p", "P", 2)):
        columns |= {f"{name}_printed": (f"{symbol} printed", decimals), name: (f"{symbol} here", decimals)}
    return markup.frame("Table 1 in full", table, columns | {"p_1972_curves": ("P, 1972 curves", 2)})


def table_2(roughness: float, latitude: float) -> Markup:
    """Lay out Table 2, with the wind at which each limit falls at this site."""
    columns = {"limit": ("Limit", 0), "p": ("P", 0), "mu_printed": ("|μ| printed", 1), "mu": ("|μ| by equation 6", 1)}
    columns |= {
        "mu_prime_printed": ("μ′ printed", 2),
        "mu_prime": ("μ′ by equation 6", 2),
        "p_at_printed_mu": ("P at the printed μ", 2),
        "wind_speed_at_150": (f"Wind at H = {TABLE_2_FLUX:g} (m/s)", 1),
    }
    caption = (
        "Table 2. Each printed limit of μ′ = (7/3) H/(1000 u*²) is 7/3 of the last. "
        "The printed 87.5 follows that progression, and is no root of equation 6."
    )
    return markup.frame(caption, smith_table(2, roughness, latitude), columns)


def table_3(roughness: float, latitude: float) -> Markup:
    """Lay out Table 3: Pasquill's class, Smith's printed class, and the computed ones."""
    return _table_3(smith_table(3, roughness, latitude))


def _table_3(table: pd.DataFrame) -> Markup:
    columns = {
        "wind": ("Wind (m/s)", 0),
        "heat_flux": ("H", 0),
        "pasquill": ("Pasquill (old)", 0),
        "printed": ("Smith (new)", 0),
    }
    columns |= {"span": ("Over the row", 0), "wind_taken": ("One wind", 1), "one_wind": ("At that wind", 0)}
    caption = (
        f"Table 3 in full. At one wind a row, with a class split within {smith.SPLIT_WIDTH} of a limit, "
        f"{table['equal'].sum()} of {len(table)} equal."
    )
    return markup.frame(caption, table, columns)


def _at_his_site(state: State) -> bool:
    return (state["z0"], abs(state["latitude"])) == (smith.ROUGHNESS, smith.LATITUDE)


def _draw(chart: TableChart, key: str, state: State, kept: State | None) -> tuple[pd.DataFrame, dict[str, Any]]:
    site = state["z0"], state["latitude"]
    table = smith_table(chart.number, *site)
    before = ((kept["z0"], kept["latitude"]), kept[key]) if kept else None
    chart.update(table, site, state[key], before)
    settings = {"roughness": site[0], "latitude": site[1], "row": state[key]}
    if chart.number == 3:
        settings["computed"] = state["computed"]
    return table, {"table": lambda: table, "code": lambda: script(call(plots.smith_table, chart.number, **settings))}


def _probes(chart: TableChart, key: str, texts: Sequence[str]) -> list[Probe]:
    grid = np.zeros((chart.rows.max() + 1, chart.columns.max() + 1), int)
    # A column of Pasquill's classes has no cells of its own, and stands for the one on its right.
    grid[chart.rows, np.maximum(chart.columns - 1, 0)] = range(len(texts))
    grid[chart.rows, chart.columns] = range(len(texts))
    y, x = (np.arange(size) + 0.5 for size in grid.shape)
    return [Probe(chart.ax, x, y, [words(grid, texts.__getitem__)], lambda *cell: {key: int(grid[cell])}, outline=True)]


def draw_1(chart: TableChart, state: State, kept: State | None) -> Reading:
    """Draw Table 1, and say why the chosen row differs if it does."""
    table, offers = _draw(chart, "row", state, kept)
    row = table.iloc[state["row"]]
    if np.isnan(row["p"]):
        why = _NO_P
    elif not _at_his_site(state):
        why = _ELSEWHERE
    elif row["differs"]:
        change = row["friction_velocity"] / row["friction_velocity_printed"] - 1
        why = (
            "He does not say how he got u* from the wind. "
            f"Ours is {abs(change):.1%} {'above' if change > 0 else 'below'} "
            f"his{', and P is close to a limit' if abs(row['p'] - row['p_printed']) <= LARGE_DIFFERENCE else ''}."
        )
    else:
        why = "They agree."
    answer = Markup("<b>At {}:</b> Smith prints P = {} {}, and we compute {} {}. {}").format(
        ROWS[state["row"]],
        number(row["p_printed"]),
        badge(row["class_printed"]),
        number(row["p"]),
        _badge(row["class"]),
        why,
    )
    said = (
        f"≠ marks another class, or more than {LARGE_DIFFERENCE} in P: "
        f"{table['differs'].sum()} of {len(table)} points. "
        "No wind profile can match his u* exactly, since it looks read off a graph."
    )

    def texts() -> list[str]:
        values = zip(ROWS.values(), table["p_printed"], table["p"], strict=True)
        return [f"{name}: printed P = {number(his)}, computed {number(ours)}" for name, his, ours in values]

    working = markup.notes([said]) + markup.folded("All of Table 1", _table_1(table))
    return Reading(answer, working, probes=lambda: _probes(chart, "row", texts()), **offers)


def draw_3(chart: TableChart, state: State, kept: State | None) -> Reading:
    """Draw Table 3, as Smith's comparison with Pasquill or as his print beside ours."""
    table, offers = _draw(chart, "cell", state, kept)
    if state["computed"] == "old_and_new":
        answer, score = _old_and_new(table, state)
        computed = "one_wind"
    else:
        answer, score = _printed_and_computed(table, state)
        computed = state["computed"]

    def texts() -> list[str]:
        values = zip(CELLS.values(), table["pasquill"], table["printed"], table[computed].fillna("none"), strict=True)
        return [f"{name}: Pasquill {old}, Smith {his}, computed {ours}" for name, old, his, ours in values]

    working = markup.notes(score) + markup.folded("All of Table 3", _table_3(table))
    return Reading(answer, working, probes=lambda: _probes(chart, "cell", texts()), **offers)


def _old_and_new(table: pd.DataFrame, state: State) -> tuple[Markup, list[str]]:
    """Give Smith's finding, as it stands at this site, and the notes on it."""
    groups = table.iloc[::2]  # each wind and grade of sun has two cells
    cell = table.iloc[state["cell"]]
    finding = Markup("<b>Smith found that his new classes agree with Pasquill's old.</b>")
    in_print = f"{groups['between_printed'].sum()} of {len(groups)}"
    if np.isnan(cell["p"]):
        return Markup("{} {}").format(finding, _NO_P), []
    here = "as computed" if _at_his_site(state) else "at this other site"
    answer = Markup("{} The old lies between the two new in {} cases as printed, and in {} {}.")
    chosen = Markup("At {}, Pasquill has {}, Smith prints {}, and we compute {} (P = {} at {:g} m/s).").format(
        CELLS[state["cell"]],
        badge(cell["pasquill"]),
        badge(cell["printed"]),
        badge(cell["one_wind"]),
        number(cell["p"]),
        cell["wind_taken"],
    )
    method = (
        "Pasquill gave sunshine in words, so Smith tries the two ends of the likely heat flux for each. "
        "He read the new classes off his Fig 4. Here they are computed, at one wind a row. "
        "≠ marks an old class that lies outside its two new ones."
    )
    return answer.format(finding, in_print, groups["between"].sum(), here), [chosen, method]


def _printed_and_computed(table: pd.DataFrame, state: State) -> tuple[Markup, list[str]]:
    """Say why the chosen cell differs from the print if it does, and how many do."""
    cell = table.iloc[state["cell"]]
    computed = state["computed"]
    if computed == "span":
        how = (
            f"from {cell['wind_low']:g} to {cell['wind_high']:g} m/s, "
            f"P runs from {number(cell['p_low'])} to {number(cell['p_high'])}"
        )
        score = (
            f"His letters lie within the computed span in {table['in_span'].sum()} of {len(table)} cells, and "
            f"{(table['span'] == table['printed']).sum()} are identical. ≠ marks the others."
        )
    else:
        how = f"at {cell['wind_taken']:g} m/s, P = {number(cell['p'])}"
        score = f"{table['equal'].sum()} of {len(table)} equal. ≠ marks the others."
    if np.isnan(cell["p"]):
        why = _NO_P
    elif cell[computed] == cell["printed"]:
        why = "They agree."
    elif not _at_his_site(state):
        why = _ELSEWHERE
    elif computed == "span":
        why = "The row crosses a limit, and he names only one side of it."
    else:
        why = "He read the whole row off a graph, and one wind cannot stand for it."
    answer = Markup("<b>At {}:</b> Smith prints {}. Here {}, which is {}. {}").format(
        CELLS[state["cell"]], badge(cell["printed"]), how, _badge(cell[computed]), why
    )
    return answer, [score]


def _badge(label: object) -> Markup:
    return badge(label if isinstance(label, str) else None)
