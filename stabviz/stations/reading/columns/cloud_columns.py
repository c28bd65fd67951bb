"""Find the columns of a table that describe its sky, and pair each layer of cloud with its base."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from stabviz.core.sky import FOOT
from stabviz.stations.reading.columns import codes, metar, names, units
from stabviz.stations.reading.tables.cells import Table

_NOT_OBSERVED = re.compile(r"taf|trend|forecast|fcst|tempo(?!r)|becmg")
_REMARKS = re.compile(r"remark|rmk|comment|^notes?$")
_BASE = re.compile(r"^(?!.*(?:ceil|cig|wind|sensor|mix)).*(?:base|height|hgt|level)")
_VISIBILITY = r"(?:horizontal|prevailing)?(?:vis|vsby|visibility)"
_CELLS_SAMPLED = 60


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

    def columns(self, table: Table) -> dict[int, int | None]:
        """Find each layer's cover, with its base if the table has one."""

        def by_groups(pattern: str) -> dict[tuple[str, ...], int]:
            matches = ((re.fullmatch(pattern, names.letters(table.headers[at])), at) for at in table.matching(pattern))
            return {match.groups(): at for match, at in matches if match}

        bases = by_groups(self.bases)
        return {cover: bases.get(groups) for groups, cover in by_groups(self.covers).items()}


IOWA = Layers(r"skyc(\d)", r"skyl(\d)", metres=FOOT)
"""The Iowa archive's layers. Their names mean nothing else, so they are read in any table."""


@dataclass(frozen=True)
class Sources:
    """The columns of one table that describe its sky."""

    layers: Layers
    covers: dict[int, int | None]
    """The provider's layers, each with the column of its base."""
    totals: list[int]
    groups: dict[int, int | None]
    """Any other columns of METAR's words or groups, each with the column of its base if one stands beside it."""
    report: int | None
    """The column of whole reports."""
    visibility: list[int]
    """Those of the visibility that say CAVOK, which the code writes in place of the sky's groups too."""

    def positions(self) -> list[int]:
        """List them all, with first the one that stands for the cloud."""
        report = [] if self.report is None else [self.report]
        return [*self.totals, *self.covers, *self.groups, *report, *self.bases(), *self.visibility]

    def bases(self) -> list[int]:
        """List those that hold nothing but a layer's base."""
        return [at for at in (self.covers | self.groups).values() if at is not None]


def find(table: Table, layers: Layers | None, chosen: Collection[int]) -> Sources:
    """Find every column that describes the sky. Those `chosen` for the cloud or the ceiling need only mention it."""
    layers = layers or IOWA
    covers = layers.columns(table)
    totals = table.matching(layers.total)
    others = [at for at in table.frame if at not in (*covers, *totals) and table.frame[at].dtype.kind == "O"]
    observed = [at for at in others if at in chosen or not _NOT_OBSERVED.search(names.letters(table.headers[at]))]
    observed.sort(key=lambda at: at not in chosen)
    reports = [at for at in observed if share(table.frame[at], metar.is_report) > 0.2]

    def holds_groups(position: int) -> bool:
        if position in chosen:
            return _is_in_code(table.frame[position])
        if covers or totals or table.roles[position] or _REMARKS.search(names.letters(table.headers[position])):
            return False
        return share(table.frame[position], metar.is_only_sky) > 0.8

    groups = {at: _base_beside(table, at) for at in observed if at not in reports and holds_groups(at)}
    visibility = [at for at in table.matching(_VISIBILITY) if at in observed and says_cavok(table.frame[at]).any()]
    if not (chosen or covers or totals or groups):  # alone, it would give a sky to the clear hours only
        visibility = []
    return Sources(layers, covers, totals, groups, reports[0] if reports else None, visibility)


def share(column: pd.Series, test: Callable[[str], bool]) -> float:
    """Give the share of a column's different cells that pass a test, judged from cells all along it."""
    cells = column.iloc[:: len(column) // 2000 + 1].dropna()
    if len(cells) < _CELLS_SAMPLED:  # an upper layer is seldom there
        cells = column.dropna()
    distinct = [str(cell) for cell in cells.unique() if str(cell).strip(" /")]
    sample = distinct[:: len(distinct) // _CELLS_SAMPLED + 1]
    return sum(map(test, sample)) / len(sample) if sample else 0.0


def says_cavok(column: pd.Series) -> np.ndarray:
    return codes.each(column, lambda text: float(text.upper() == "CAVOK")) == 1


def _is_in_code(column: pd.Series) -> bool:
    """Tell a column of METAR's groups or words from one of numbers, in which a word such as CLR may stand."""
    has_numbers = share(column, lambda text: text.strip()[:1].isdigit()) > 0
    return share(column, metar.has_base) > 0 or (not has_numbers and share(column, metar.is_only_sky) > 0)


def _base_beside(table: Table, cover: int) -> int | None:
    """Find a layer's base in the next column, as "cloud_base_ft" after "sky_cover". It must state its unit."""
    base = cover + 1
    return base if is_named_base(table, base) and stated_metres(table, base) else None


def is_named_base(table: Table, position: int) -> bool:
    return position < len(table.headers) and bool(_BASE.search(names.letters(table.headers[position])))


def stated_metres(table: Table, position: int) -> float | None:
    """Give the size of the unit of length that a column states."""
    spelling = names.unit_within(table.headers[position], "ceiling") or table.units[position]
    unit = units.find("ceiling", spelling)
    return unit[0] if unit else None
