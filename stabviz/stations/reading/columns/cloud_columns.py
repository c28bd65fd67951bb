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
_BASE = re.compile(r"^(?!.*(?:ceil|cig|wind|sensor|mix)).*(?:base|height|hgt|level|altitude)")
_OF_CLOUD = re.compile(r"cloud|cld|sky|cover|layer|base")
_LABEL = re.compile(r"(?<!\d)\d(?!\d)|low|mid|high|first|second|third")
"""What tells one layer's headers from another's."""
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
            found = {}
            for position in table.matching(pattern):
                header = table.headers[position]
                if match := re.fullmatch(pattern, names.letters(header)) or re.fullmatch(pattern, names.bare(header)):
                    found[match.groups()] = position
            return found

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
    """Any other layers, in METAR's words or groups or in oktas, each with the column of its base if it has one."""
    in_oktas: list[int]
    """Those of the `groups` that hold numbers."""
    without_unit: list[int]
    """Bases that cannot be used, since they state no unit."""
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
    of_provider = [*covers, *totals]
    observed = [at for at in _observed_text(table, chosen) if at not in of_provider]
    reports = [at for at in observed if share(table.frame[at], metar.is_report) > 0.2]
    # Where a provider has its own layers, only a column that was chosen can add to them.
    candidates = [at for at in observed if at not in reports and (at in chosen or not of_provider)]
    in_words = [at for at in candidates if _holds_groups(table, at, is_chosen=at in chosen)]
    in_oktas = [] if of_provider or in_words else _layers_in_oktas(table)
    groups, without_unit = _with_usable_bases(table, in_words + in_oktas)
    has_sky = chosen or of_provider or groups  # alone, CAVOK would give a sky to the clear hours only
    visibility = _visibility_with_cavok(table, observed) if has_sky else []
    report = reports[0] if reports else None
    return Sources(layers, covers, totals, groups, in_oktas, without_unit, report, visibility)


def _observed_text(table: Table, chosen: Collection[int]) -> list[int]:
    """List the columns of text that are no forecast, with the chosen ones first."""
    of_text = [at for at in table.frame if table.frame[at].dtype.kind == "O"]
    observed = [at for at in of_text if at in chosen or not _NOT_OBSERVED.search(names.letters(table.headers[at]))]
    return sorted(observed, key=lambda at: at not in chosen)


def _holds_groups(table: Table, position: int, *, is_chosen: bool) -> bool:
    if is_chosen:
        return _is_in_code(table.frame[position])
    is_remark = _REMARKS.search(names.letters(table.headers[position]))
    if table.roles[position] or is_remark or position in table.matching(_VISIBILITY):
        return False
    return _is_mostly_sky(table.frame[position], table.headers[position])


def _with_usable_bases(table: Table, covers: list[int]) -> tuple[dict[int, int | None], list[int]]:
    """Give each layer with its base, if that states a unit, and list the bases that state none."""
    bases = _bases(table, covers)
    usable = {cover: base for cover, base in bases.items() if stated_metres(table, base)}
    without_unit = [base for cover, base in bases.items() if cover not in usable]
    return {cover: usable.get(cover) for cover in covers}, without_unit


def _visibility_with_cavok(table: Table, observed: list[int]) -> list[int]:
    return [at for at in table.matching(_VISIBILITY) if at in observed and says_cavok(table.frame[at]).any()]


def share(column: pd.Series, test: Callable[[str], bool]) -> float:
    """Give the share of a column's different cells that pass a test, judged from cells all along it."""
    cells = column.iloc[:: len(column) // 2000 + 1].dropna()
    if len(cells) < _CELLS_SAMPLED:  # an upper layer is seldom there
        cells = column.dropna()
    distinct = [str(cell) for cell in cells.unique() if str(cell).strip(" /")]
    sample = distinct[:: len(distinct) // _CELLS_SAMPLED + 1]
    return sum(map(test, sample)) / len(sample) if sample else 0.0


def says_cavok(column: pd.Series) -> np.ndarray:
    """Mark the rows that hold that word alone."""
    return codes.each(column, lambda text: float(text.upper() == "CAVOK")) == 1


def _is_in_code(column: pd.Series) -> bool:
    """Tell a column of METAR's groups or words from one of numbers, in which a word such as CLR may stand."""
    has_numbers = share(column, lambda text: text.strip()[:1].isdigit()) > 0
    if share(column, metar.has_base) > 0 or share(column, _is_sky_in_any_words) > 0.8:
        return True
    return not has_numbers and share(column, metar.is_only_sky) > 0


def _is_sky_in_any_words(text: str) -> bool:
    return metar.is_only_sky(metar.abbreviated(text))


def _is_mostly_sky(column: pd.Series, header: str) -> bool:
    """Tell a column of layers by its cells. A slip, or one number that fills the rows with no layer, does not count."""
    is_of_cloud = _OF_CLOUD.search(names.letters(header))
    is_sky = _is_sky_in_any_words if is_of_cloud else metar.is_only_sky
    if share(column, is_sky) == 0:
        return False
    rows = column.dropna().astype(str).str.strip(" /").value_counts().drop("", errors="ignore")
    is_number = pd.to_numeric(rows.index.to_series(), errors="coerce").notna()
    if is_number.sum() > 1:
        return False
    rows = rows[~is_number]

    def share_of_rows(test: Callable[[str], bool]) -> float:
        return float(rows[[test(cell) for cell in rows.index]].sum() / rows.sum())

    # Under such a header, it is better to read a damaged layer and warn of it than to pass it over.
    return share_of_rows(is_sky) > 0.8 or (bool(is_of_cloud) and share_of_rows(metar.is_only_sky) > 0.2)


def _layers_in_oktas(table: Table) -> list[int]:
    """Find layers such as "cloud_1 (oktas)" that have a base of the same label, as "base_1 (ft)". One alone is none."""
    oktas = units.find("cloud", "oktas")
    labels_of_bases = {_label(table, at) for at in table.frame if _is_named_base(table, at)} - {""}
    layers = [
        at
        for at in table.frame
        if _label(table, at) in labels_of_bases
        and units.find("cloud", names.unit_within(table.headers[at], "cloud") or table.units[at]) == oktas
    ]
    return layers if len(layers) > 1 else []


def _bases(table: Table, covers: list[int]) -> dict[int, int]:
    """Pair the layers with their bases: by a label in both headers, or in their order, or as neighbours."""
    labels = {_label(table, at) for at in covers} - {""}

    def is_of_a_layer(position: int) -> bool:
        is_of_cloud = _OF_CLOUD.search(names.letters(table.headers[position]))
        return bool(is_of_cloud or position - 1 in covers or _label(table, position) in labels)

    bases = [at for at in table.frame if at not in covers and _is_named_base(table, at) and is_of_a_layer(at)]
    by_label = {_label(table, at): at for at in reversed(bases)}
    if len(labels) == len(covers) and labels & by_label.keys():
        return {at: by_label[_label(table, at)] for at in covers if _label(table, at) in by_label}
    if len(bases) == len(covers):
        return dict(zip(sorted(covers), bases, strict=True))
    step = -1 if covers and min(covers) - 1 in bases else 1
    return {at: at + step for at in covers if at + step in bases}


def _label(table: Table, position: int) -> str:
    found = _LABEL.search(names.bare(table.headers[position]))
    return found[0] if found else ""


def _is_named_base(table: Table, position: int) -> bool:
    is_of_the_site = table.roles[position] == "elevation"
    return not is_of_the_site and bool(_BASE.search(names.letters(table.headers[position])))


def stated_metres(table: Table, position: int) -> float | None:
    """Give the size of the unit of length that a column states."""
    header = table.headers[position]
    after_label = re.search(r"(?<!\d)\d[ _]?(ft|m)$", header.lower())  # base_1_ft is not measured 1 ft up
    spelling = after_label[1] if after_label else names.unit_within(header, "ceiling") or table.units[position]
    unit = units.find("ceiling", spelling)
    return unit[0] if unit else None
