"""One figure of a page, and what it says."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from stabviz.pages.frame.controls import State
from stabviz.pages.frame.touch import Film, Grip, Probe, Switch
from stabviz.plots._drawing.page_sheet import PageSheet
from stabviz.plots.chart import Chart, Sketch
from stabviz.plots.sheet import WIDTH

if TYPE_CHECKING:
    import pandas as pd


class Reading(NamedTuple):
    """What a view says and offers. The answer goes above the picture and the working below.

    Plain text is escaped; Markup is not. What is costly is a function, which is called only when it is needed.
    """

    answer: str
    working: str = ""
    grips: Sequence[Grip] = ()
    probes: Callable[[], Sequence[Probe]] = list
    film: Film | None = None
    code: Callable[[], str] = str
    """The library's lines that draw the figure."""
    table: Callable[[], pd.DataFrame] | None = None
    about: str = ""
    """For the caption: the site, its position and the period."""
    units: Mapping[str, str] | None = None
    """The unit of each quantity in the table. The CSV gives each a column, such as `distance_unit`."""
    switch: Switch | None = None
    linger: float = 1.0
    """How many beats Play waits at this step."""


@dataclass(frozen=True)
class View:
    """One figure of a page. `draw` updates the chart from the state and the kept state, if there is one."""

    key: str
    label: str
    description: str
    """What the figure shows: its text alternative, and the start of its caption."""
    chart: Callable[..., Chart]
    draw: Callable[[Any, State, State | None], Reading]
    _: KW_ONLY
    main: tuple[str, ...] = ()
    """The controls in sight, in order; the rest are under More. If it is empty, all are in sight."""
    front: bool = True
    """Whether its tab is in sight, or under More."""
    family: Family | None = None
    plays: str = ""
    """The control that Play steps through."""
    built_from: tuple[str, ...] = ()
    """Controls that change the chart's panels. `chart` gets them as keywords, and is built again when they change."""

    def build(self, state: State, inches: float = WIDTH) -> Chart:
        """Make the chart, on a page's sheet of this width. One that takes no `sheet` is always at full width."""
        options = {key: state[key] for key in self.built_from}
        if "sheet" in inspect.signature(self.chart).parameters:
            options["sheet"] = PageSheet(inches)
        return self.chart(**options)

    def redraw(self, chart: Chart, state: State, kept: State | None) -> Reading:
        """Bring the chart up to date, and give what the view says."""
        if isinstance(chart, Sketch):
            chart.clear()
        return self.draw(chart, state, kept)

    @property
    def tab(self) -> str:
        """The label of its tab."""
        return self.family.label if self.family else self.label


class Family(NamedTuple):
    """Views that share one tab. A list among the controls, called `chooser`, picks between them by their labels."""

    label: str
    chooser: str
