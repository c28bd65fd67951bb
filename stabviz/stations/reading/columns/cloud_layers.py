"""Cloud amount and ceiling from a report's layers, written as words ("BKN"), codes ("07") or both ("BKN:07 250")."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.core.sky import FOOT
from stabviz.stations.reading.columns import codes, names, units
from stabviz.stations.reading.job import Job, count, quote
from stabviz.stations.reading.tables.cells import Table

_LAYER = re.compile(r"([a-z]+)(?::(\d\d)s?)?\s*(\d+(?:[.,]\d+)?)?")
_GROUP = re.compile(r"(?i)\b(few|sct|bkn|ovc|ovx|vv)(:\d\ds?)?( *)(\d+(?:\.\d+)?)? ?(ft|m)?(?:cb|tcu|///)?(?![a-z])")
_NO_LAYER = (np.nan, np.nan)
_ONLY_GROUPS = re.compile(
    r"(?i)(?:(?:(?:few|sct|bkn|ovc|vv)(?:\d{3}|///)(?:cb|tcu|///)?|clr|skc|nsc|ncd|cavok)[ ,;]*)+"
)


@dataclass(frozen=True)
class Layers:
    """Patterns for the headers of a provider's cloud layers. A cover and its base have the same groups."""

    covers: str = ""
    bases: str = ""
    """Empty if a cover's cell holds every layer, each with its base."""
    metres: float = 1.0
    """The unit of the bases, unless their header ends with one."""
    total: str = ""
    """A column of the total cover, in the same code."""
    clear: str = ""
    """A column that holds 1 under a clear sky, which has no layers."""

    def columns(self, table: Table) -> tuple[list[int], list[int | None]]:
        """Find each layer's cover, and its base if the table has one."""

        def by_groups(pattern: str) -> dict[tuple[str, ...], int]:
            matches = ((re.fullmatch(pattern, names.letters(table.headers[at])), at) for at in table.matching(pattern))
            return {match.groups(): at for match, at in matches if match}

        covers, bases = by_groups(self.covers), by_groups(self.bases)
        return list(covers.values()), [bases.get(groups) for groups in covers]

    def sources(self, table: Table) -> dict[str, list[int]]:
        """Find the columns that the cloud and the ceiling come from."""
        covers, bases = self.columns(table)
        ceiling = [at for at in bases if at is not None] if self.bases else covers
        return {"cloud": table.matching(self.total) + covers, "ceiling": ceiling}


def complete(data: dict[str, Floats], table: Table, layers: Layers, job: Job) -> dict[str, Floats]:
    """Give the cloud and the ceiling: those in `data` where it has them, and else those of the layers."""
    nothing = np.full(len(table.frame), np.nan)
    covers, bases = [], []
    for cover, base in zip(*layers.columns(table), strict=True):
        if layers.bases:
            covers.append(_coded(table.frame[cover]))
            bases.append(nothing if base is None else _in_metres(table, base, layers.metres, job))
        else:
            covers, heights = in_one_cell(table.frame[cover])
            bases = [height * layers.metres for height in heights]
    for position in table.matching(layers.clear):
        covers.append(np.where(table.numbers(position) == 1, 0, nothing))
        bases.append(nothing)
    total = data.get("cloud", nothing)
    for position in table.matching(layers.total):
        total = _coded(table.frame[position])
    cavok = np.zeros(len(total), dtype=bool)
    if (metar := table.position(*codes.METAR_HEADERS)) is not None:
        bare = np.isnan([total, *covers]).all(axis=0)
        cavok[bare] = table.frame[metar][bare].astype(str).str.contains(r"^(?:(?!TEMPO|BECMG|RMK).)* CAVOK")
    found = from_layers(total, data.get("ceiling", nothing), covers, bases, cavok, job)
    return found if layers.sources(table)["ceiling"] else {"cloud": found["cloud"]}


def from_layers(
    total: Floats, ceiling: Floats, covers: list[Floats], bases: list[Floats], cavok: np.ndarray, job: Job
) -> dict[str, Floats]:
    """Fill the gaps in the total cloud with the fullest layer, and in the ceiling with the lowest broken one."""
    cloud = np.where(np.isnan(total), np.fmax.reduce([total, *covers]), total)
    if (np.isnan(total) & np.isfinite(cloud)).any():
        job.notes.append("With no total, cloud is that of the fullest layer: FEW is 2 oktas, SCT 4, BKN 7, OVC 8.")
    if (bare := cavok & np.isnan(cloud)).any():
        cloud[bare] = 0
        reports = count(bare.sum(), "report")
        job.notes.append(f"CAVOK was taken as a clear sky in {reports}, though it allows high cloud.")
    lowest, closed = np.full(len(cloud), np.nan), np.zeros(len(cloud), dtype=bool)
    for cover, base in zip(covers, bases, strict=True):
        lowest = np.fmin(lowest, np.where(cover > 0.5, base, np.nan))
        closed |= cover > 0.5
    lowest[~closed & (cloud <= 0.5)] = np.inf
    return {"cloud": cloud, "ceiling": np.where(np.isnan(ceiling), lowest, ceiling)}


def lists_layers(column: pd.Series) -> bool:
    """Tell whether a column gives cloud with its base, as in "OVC004"."""
    cells = column.dropna().unique()[:200] if column.dtype.kind == "O" else ()
    return any(re.search(r"(?i)\b(few|sct|bkn|ovc|vv)(:| *)\d", str(cell)) for cell in cells)


def holds_only_groups(column: pd.Series) -> bool:
    """Tell whether a column, whatever its name, holds nothing but METAR's groups for the sky."""
    if column.dtype.kind != "O":
        return False
    cells = column.head(5000).dropna().unique()[:50]
    return len(cells) > 0 and all(_ONLY_GROUPS.fullmatch(str(cell).strip()) for cell in cells)


def from_groups(table: Table, position: int, ceiling: Floats | None, job: Job) -> dict[str, Floats]:
    """Give the cloud and the ceiling from a column that `lists_layers`, and any others that hold further layers."""
    header, nothing = quote(table.headers[position]), np.full(len(table.frame), np.nan)
    others = [at for at in table.frame if at != position and holds_only_groups(table.frame[at])]
    covers: list[Floats] = []
    bases: list[Floats] = []
    unitless = False
    for at in (position, *others):
        rows, distinct = pd.factorize(table.frame[at])
        reports = [_groups(str(cell)) for cell in distinct]
        strange = [cell for cell, report in zip(distinct, reports, strict=True) if np.isnan(report[0][0])]
        if strange := [cell for cell in strange if str(cell).strip(" /")]:
            job.warnings.append(
                f"Column {quote(table.headers[at])} has text, such as {quote(strange[0])}, that names no cloud; "
                "it was read as missing."
            )
        unitless |= any(base is None for report in reports for _, base in report)
        for layer in range(max(map(len, reports))):
            found = np.array(
                [*(report[layer] if report[layer:] else _NO_LAYER for report in reports), _NO_LAYER], float
            )
            covers.append(found[rows, 0])
            bases.append(found[rows, 1])
    job.notes.append(f"Column {header} lists layers. A base of three digits, as in OVC004, is in hundreds of feet.")
    if unitless and ceiling is None:
        job.warnings.append(f"Some cloud bases in {header} have no unit and are not METAR's, so they give no ceiling.")
    no_cavok = np.zeros(len(nothing), dtype=bool)
    return from_layers(nothing, nothing if ceiling is None else ceiling, covers, bases, no_cavok, job)


def _groups(text: str) -> list[tuple[float, float | None]]:
    """Give each layer's cover and base [m]. A base is NaN if there is none, and None if its unit is unknown."""
    layers: list[tuple[float, float | None]] = []
    for word, code, gap, digits, unit in _GROUP.findall(text)[:6]:
        base = None if digits else np.nan
        if digits and unit:
            base = float(digits) * (FOOT if unit.lower() == "ft" else 1)
        elif re.fullmatch(r"0\d\d" if gap else r"\d{3}", digits) and not code:  # "OVC 400" may be in feet
            base = float(digits) * 100 * FOOT
        layers.append((_cover(word.lower(), code.strip(":sS")), base))
    return layers or [(codes.METAR_COVER.get(re.split("[^a-z]", text.strip().lower())[0], np.nan), np.nan)]


def in_one_cell(column: pd.Series) -> tuple[list[Floats], list[Floats]]:
    """Split cells such as "FEW:02 30 BKN:07 250" or "FEW030 BKN250" into covers and bases. A bare number is neither."""
    rows, distinct = pd.factorize(column)
    reports = [_LAYER.findall(str(text).lower())[:6] for text in distinct]
    found = np.full((2, max(map(len, [[0], *reports])), len(distinct) + 1), np.nan)
    for row, report in enumerate(reports):
        for layer, (word, code, base) in enumerate(report):
            found[:, layer, row] = _cover(word, code), float(base.replace(",", ".") or "nan")
    return list(found[0][:, rows]), list(found[1][:, rows])


def _in_metres(table: Table, position: int, metres: float, job: Job) -> Floats:
    stated = units.find("ceiling", names.words(table.headers[position])[-1])
    return codes.blank(table.numbers(position, job), -999, 99999) * (stated[0] if stated else metres)


def _coded(column: pd.Series) -> Floats:
    """Read one cover from each cell, such as "BKN", "BKN:07", "07;;01" or 7."""
    return codes.each(column, lambda text: _cover(*re.findall(r"^([a-z]*):?(-?\d*)", text.lower())[0]))


def _cover(word: str, code: str) -> float:
    if code == "-1":  # DWD's obscured sky
        return 1.0
    if code.isdigit() and int(code) < 20:
        return codes.COVERAGE[int(code)]
    return codes.METAR_COVER.get(word, np.nan)
