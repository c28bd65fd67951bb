"""Cloud amount and ceiling from a report's layers, in whichever columns they are: words, codes, groups or its text."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.reading.columns import cloud_columns, codes, metar, names
from stabviz.stations.reading.columns.cloud_columns import IOWA, Layers, Sources
from stabviz.stations.reading.job import Job, Marks, count, quote
from stabviz.stations.reading.tables.cells import Table

_FIRST_LAYER = re.compile(r"lowest|first|1st|(?<!\d)1$")
_ENOUGH_FOR_TWO_LAYERS = 240
"""So many reports of a partly covered sky, with never a second layer, cannot be all that was seen."""


@dataclass(frozen=True)
class Skies:
    """A `metar.Sky` for every row of a table."""

    cover: Floats
    base: Floats
    obscured: np.ndarray
    hides_high_cloud: np.ndarray

    @classmethod
    def of_layer(cls, cover: Floats, base: Floats | float = np.nan, obscured: np.ndarray | bool = False) -> Skies:
        """Describe one layer, whose base counts only where it covers over half the sky."""
        nowhere = np.zeros(len(cover), dtype=bool)
        return cls(cover, np.where(cover > 0.5, base, np.nan), nowhere | obscured, nowhere)

    @classmethod
    def clear_below(cls, rows: np.ndarray) -> Skies:
        """Describe a sky that is CAVOK in some `rows`, and unknown in the rest."""
        return cls(np.where(rows, 0.0, np.nan), np.full(len(rows), np.nan), np.zeros_like(rows), rows)

    def plus(self, other: Skies) -> Skies:
        """Count further layers together with these."""
        return Skies(
            np.fmax(self.cover, other.cover),
            np.fmin(self.base, other.base),
            self.obscured | other.obscured,
            self.hides_high_cloud | other.hides_high_cloud,
        )


def read(
    table: Table, sources: Sources, data: dict[str, Floats], obscured: np.ndarray, job: Job, *, screened: bool
) -> tuple[dict[str, Floats], Marks]:
    """Give the cloud and the ceiling: those in `data` where it has them, and else those of the layers.

    `obscured` marks the rows whose total cloud says so. A provider that has `screened` its layers has blanked the
    wrong ones, and a report's text must not bring them back.
    """
    nothing = np.full(len(table.frame), np.nan)
    total = data.get("cloud", nothing)
    skies = Skies.of_layer(nothing, obscured=obscured)
    for position in sources.totals:
        whole = _skies(table.frame[position], _one_cell)
        total = whole.cover
        skies = skies.plus(Skies.of_layer(nothing, obscured=whole.obscured))
    for position in table.matching(sources.layers.clear):
        skies = skies.plus(Skies.of_layer(np.where(table.numbers(position) == 1, 0, nothing)))
    for position in sources.visibility:
        skies = skies.plus(Skies.clear_below(cloud_columns.says_cavok(table.frame[position])))
    for cover, base in sources.covers.items():
        skies = skies.plus(_provider_layer(table, cover, base, sources.layers, job))
    for cover, base in sources.groups.items():
        if cover in sources.in_oktas:
            listed = _layer_in_oktas(table, cover, job)
        else:
            listed = _listed_layers(table, cover, job, has_ceiling="ceiling" in data)
        skies = skies.plus(_with_base(listed, table, base, np.nan, job))
    if sources.report is not None:
        skies = skies.plus(_reported(table, sources, skies, total, job, screened=screened))

    found, marks = settle(total, data.get("ceiling", nothing), skies, job)
    if "ceiling" not in data:
        _warn_of_bases_without_unit(table, sources, job)
        if not _gives_bases(table, sources, skies):
            del found["ceiling"]
    return found, marks | _gaps(table, sources, total, found["cloud"], job)


def settle(total: Floats, ceiling: Floats, skies: Skies, job: Job) -> tuple[dict[str, Floats], Marks]:
    """Fill the gaps in the total cloud with the fullest layer, and in the ceiling with the lowest broken one."""
    from_layers = np.isnan(total) & np.isfinite(skies.cover)
    cloud = np.where(from_layers, skies.cover, total)
    hidden = from_layers & skies.hides_high_cloud & (cloud == 0)
    if (from_layers & ~hidden).any():
        job.notes.append("With no total, cloud is that of the fullest layer: FEW is 2 oktas, SCT 4, BKN 7, OVC 8.")
    if hidden.any():
        job.notes.append(
            f"CAVOK, NSC or NCD was taken as a clear sky in {count(hidden.sum(), 'report')}. They hide any high cloud, "
            "so those nights lean towards stable."
        )
    is_open = (cloud <= 0.5) & ~(skies.cover > 0.5)
    lowest = np.where(is_open, np.inf, skies.base)
    ceiling = np.where(np.isnan(ceiling), lowest, ceiling)
    unmeasured = skies.obscured & (cloud > 0.5) & ~np.isfinite(ceiling)
    if unmeasured.any():
        ceiling[unmeasured] = 0
        reports = count(unmeasured.sum(), "report")
        job.notes.append(f"In {reports} the sky is obscured to an unknown height, so the ceiling is at the ground.")
    return {"cloud": cloud, "ceiling": ceiling}, {"high_cloud_hidden": hidden}


def _skies(column: pd.Series, meaning: Callable[[str], metar.Sky]) -> Skies:
    cover, base, obscured, hides_high_cloud, _ = codes.each(column, meaning, metar.Sky()).T
    return Skies(cover, base, obscured == 1, hides_high_cloud == 1)


def _one_cell(text: str) -> metar.Sky:
    """Read a cell of a provider's layers, such as "BKN", "BKN:07", "07;;01" or 7."""
    number = re.match(r"-?\d+", text)
    return metar.coded(int(number[0])) if number else metar.sky(text)


def _provider_layer(table: Table, cover: int, base: int | None, layers: Layers, job: Job) -> Skies:
    if not layers.bases:
        return _skies(table.frame[cover], lambda text: metar.sky(text, layers.metres))
    return _with_base(_skies(table.frame[cover], _one_cell), table, base, layers.metres, job)


def _with_base(layer: Skies, table: Table, base: int | None, metres: float, job: Job) -> Skies:
    """Give a layer the heights in its column of bases, whose unit is so many `metres` unless it states another."""
    if base is None:
        return layer
    heights = codes.blank(table.numbers(base, job), -999, 99999) * (cloud_columns.stated_metres(table, base) or metres)
    return layer.plus(Skies.of_layer(layer.cover, heights))


def _warn_of_bases_without_unit(table: Table, sources: Sources, job: Job) -> None:
    if sources.without_unit:
        job.warnings.append(
            f"Column {quote(table.headers[sources.without_unit[0]])} states no unit, so it gives no ceiling. "
            "End the header of each layer's base with one, such as (ft), (100 ft) or (m)."
        )


def _layer_in_oktas(table: Table, position: int, job: Job) -> Skies:
    oktas = table.numbers(position, job)
    obscured = np.isin(oktas, codes.OBSCURED)
    cover = np.where((oktas >= 0) & (oktas <= 8), oktas / 8, np.nan)
    return Skies.of_layer(np.where(obscured, 1.0, cover), obscured=obscured)


def _listed_layers(table: Table, position: int, job: Job, *, has_ceiling: bool) -> Skies:
    """Read a column of groups such as "FEW010 OVC004", and say what could not be read in it."""
    header = quote(table.headers[position])
    cells = [str(cell).strip() for cell in table.frame[position].dropna().unique()]
    by_cell = {cell: metar.sky(metar.abbreviated(cell)) for cell in cells}
    strange = [cell for cell, sky in by_cell.items() if np.isnan(sky.cover) and cell.strip("/")]
    if strange:
        job.warnings.append(
            f"Column {header} has text, such as {quote(strange[0])}, that names no cloud; it was read as missing."
        )
    if any(sky.unknown_unit for sky in by_cell.values()) and not has_ceiling:
        job.warnings.append(f"Some cloud bases in {header} have no unit and are not METAR's, so they give no ceiling.")
    skies = _skies(table.frame[position], by_cell.__getitem__)
    if np.isfinite(skies.base).any():
        job.notes.append(f"Column {header} lists layers. A base of three digits, as in OVC004, is in hundreds of feet.")
    return skies


def _reported(table: Table, sources: Sources, known: Skies, total: Floats, job: Job, *, screened: bool) -> Skies:
    """Read the sky in the reports' own text, for the rows whose other columns may not tell all of it."""
    assert sources.report is not None
    covers = list(sources.covers)
    is_bare = np.isnan(known.cover) & np.isnan(total)
    numbers = [names.bare(table.headers[at]).removeprefix("skyc") for at in covers]
    wanted = np.ones(len(total), dtype=bool)
    if sources.layers != IOWA and covers:
        wanted = is_bare
    elif numbers in (["1", "2", "3"], ["1", "2", "3", "4"]):
        # Reading text is slow, and a row with room for another layer has lost none.
        is_full = table.frame[covers[-1]].notna().to_numpy()
        lacks_base = (known.cover > 0.5) & np.isnan(known.base)
        wanted = is_bare | is_full | lacks_base
    skies = _skies(table.frame[sources.report].where(wanted), metar.sky)
    if screened:
        return Skies.clear_below(skies.hides_high_cloud)
    adds_layer = np.isnan(total) & (skies.cover > np.nan_to_num(known.cover))
    if adds_layer.any():
        header = quote(table.headers[sources.report])
        job.notes.append(f"The cloud of {count(adds_layer.sum(), 'row')} was read from the reports' text in {header}.")
    return skies


def _gives_bases(table: Table, sources: Sources, skies: Skies) -> bool:
    """Tell whether the table says anything of the ceiling. Words alone, such as BKN, do not, unless one is VV."""
    in_columns = sources.bases() or (sources.covers and not sources.layers.bases)
    in_groups = any(cloud_columns.share(table.frame[at], metar.has_base) for at in (*sources.groups, *sources.covers))
    spelt_out = sources.groups and np.isfinite(skies.base).any()  # as in "Broken at 900 ft"
    in_fog = (skies.obscured & np.isfinite(skies.cover)).any()
    return bool(in_columns or in_groups or spelt_out or in_fog or sources.report is not None)


def _gaps(table: Table, sources: Sources, total: Floats, cloud: Floats, job: Job) -> Marks:
    """Mark the rows whose sky is lost or understated for a reason that is known."""
    if sources.report is not None:
        rebuilt = np.isnan(cloud)
        texts = table.frame[sources.report][rebuilt].astype(str)
        rebuilt[rebuilt.copy()] = texts.str.contains(metar.REBUILT, regex=False).to_numpy(dtype=bool)
        if rebuilt.any():
            job.notes.append(f"The archive rebuilt {count(rebuilt.sum(), 'row')} from NOAA's ISD, without the sky.")
        return {"rebuilt": rebuilt}
    may_have_more = np.isnan(total) & (cloud > 0) & (cloud < 1)
    if sources.layers == IOWA and sources.covers and not sources.groups:
        in_use = [at for at in sources.covers if table.frame[at].notna().any()]
        is_alone = len(sources.covers) == 1 or (len(in_use) == 1 and may_have_more.sum() >= _ENOUGH_FOR_TWO_LAYERS)
        return {"no_report_text": np.isnan(cloud), "lowest_layer_only": may_have_more & is_alone}
    if len(sources.groups) == 1 and _FIRST_LAYER.search(names.bare(table.headers[next(iter(sources.groups))])):
        return {"lowest_layer_only": may_have_more}
    return {}
