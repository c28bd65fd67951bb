"""What each of the station page's views is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import pandas as pd
from markupsafe import Markup

from stabviz.pages.frame import markup
from stabviz.pages.frame.code import Name, call, script
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.touch import Probe
from stabviz.pages.station.study import Study
from stabviz.stations._coded_hours import CodedHours
from stabviz.stations.model import site_title


class Scene(NamedTuple):
    """What is to be drawn: the chosen hours, and those of a second station or the kept state."""

    study: Study
    state: State
    hours: CodedHours
    other: CodedHours | None
    other_name: str
    kept: State | None

    def title(self) -> str:
        """Name the station for a figure."""
        return site_title(self.study.station(self.state["station"]).site)

    def records(self) -> list[tuple[str, CodedHours]]:
        """List the one or two sets of hours with their names."""
        return [(self.title(), self.hours), *([] if self.other is None else [(self.other_name, self.other)])]

    def code(self, figure: Any, *arguments: Any, beside: bool = True, **keywords: Any) -> str:
        """Write the lines that classify and filter the record, and draw it by `figure`."""
        lines = self.study.hours_code(self.state, "result")
        drawn = Name(lines[-1].partition(" ")[0])
        second = self.state | {"station": self.state["other"], "first_year": 0, "last_year": 0}
        if beside and self.other is not None:
            lines += self.study.hours_code(second if self.state["other"] else self.kept or self.state, "other")
            keywords["beside"] = Name(lines[-1].partition(" ")[0])
        return script(*lines, call(figure, drawn, *arguments, **keywords))


class Drawn(NamedTuple):
    """A view's words under the figure, its table, read-outs and code, and its sentence about each record."""

    words: str
    table: Callable[[], pd.DataFrame]
    probes: Callable[[], Sequence[Probe]]
    code: Callable[[], str]
    sentences: Sequence[str]


def html_table(caption: str, table: pd.DataFrame, decimals: int = 1) -> Markup:
    """Lay out a table of numbers."""
    whole = [dtype.kind in "iu" for dtype in table.dtypes]
    rows = [
        (str(name), *(markup.number(value, 0 if exact else decimals) for value, exact in zip(row, whole, strict=True)))
        for name, row in zip(table.index, table.to_numpy(float), strict=True)
    ]
    return markup.table(
        caption, (table.index.name or "period", *(str(c).replace("_", " ") for c in table.columns)), rows
    )
