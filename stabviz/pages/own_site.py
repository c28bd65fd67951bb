"""The bands page's two views of the Mathura method: reading σθ from a vane, and calibrating a site."""

from typing import TYPE_CHECKING

import ipywidgets as w
import numpy as np

from stabviz.core import classes, vane
from stabviz.core.arrays import Floats
from stabviz.pages.frame import markup
from stabviz.pages.frame.controls import Choice, Slider, State
from stabviz.pages.frame.intake import Intake
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.plots.chart import Sketch
from stabviz.plots.own_site import Trace, class_means
from stabviz.published import mathura

if TYPE_CHECKING:
    from stabviz.stations import Station
    from stabviz.stations.calibration import Calibration

_NOMINAL = dict(zip(classes.LETTERS, mathura.SIGMA_THETA["Slade"], strict=False))
_SIMULATED = {letter: f"Simulated class {letter}" for letter in _NOMINAL}
CONTROLS = (
    Choice("trace", "Trace", "C", _SIMULATED, views=("vane",)),
    Choice("block", "Blocks of", 10, {minutes: f"{minutes} minutes" for minutes in (5, 10, 15)}, views=("vane",)),
    Slider("direction", "Simulated mean direction (°)", 350, 0, 355, 5, views=("vane",)),
    Choice("trace_hour", "Uploaded hour", 0, {0: "–"}, views=("vane",), shared=False),
    Choice("reference", "Reference", "simulated", {"simulated": "A simulated site"}, views=("site",), shared=False),
)
_FEWEST_SAMPLES = 60


class OwnSite:
    """Holds the uploads, and draws the two views."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self._trace: tuple[Floats, Floats] = np.empty(0), np.empty(0)
        self._sites: dict[str, tuple[str, Calibration]] = {}
        self.vane = Intake(page, "Upload a high-rate direction record", self._accept_trace, weather=False)
        self.site = Intake(
            page, "Upload hours with σθ and a class, or weather to classify", self._accept_site, weather=False
        )
        save = page.button("Classified record CSV", self._save)
        self.panels = {
            "vane": w.VBox([self.vane.upload, self.vane.question]),
            "site": w.VBox([w.HBox([self.site.upload, save]).add_class("sv-row"), self.site.question]),
        }
        self.views = (
            View("vane", "Wind vane", "An hour of wind direction, with each block's range.", Trace, self._draw_trace),
            View(
                "site", "Calibrate a site", "A site's mean σθ by class, beside published ones.", Sketch, self._draw_site
            ),
        )

    def _accept_trace(self, table: "Station", name: str) -> None:
        from stabviz.stations import NeedsAnswer, StationError

        if "wind_direction" not in table.data:
            headers = tuple(map(str, table.extra))
            raise NeedsAnswer("Which column is the wind direction?", "--column", "column", headers, "wind_direction")
        direction = table.data["wind_direction"].dropna()
        seconds = (direction.index - direction.index[0]).total_seconds().to_numpy()
        hours, first, counts = np.unique(seconds // 3600, return_index=True, return_counts=True)
        full = counts >= _FEWEST_SAMPLES
        if not full.any():
            raise StationError(f"σθ takes at least {_FEWEST_SAMPLES} directions an hour; this has {counts.max()}.")
        self._trace = seconds, direction.to_numpy()
        starts = direction.index[first[full]].strftime("%Y-%m-%d %H:%M")
        self._page.offer("trace_hour", dict(zip(hours[full].astype(int).tolist(), starts, strict=True)))
        self._page.offer("trace", _SIMULATED | {"upload": name})
        self._page.apply({"trace": "upload"})

    def _hour(self, state: State) -> tuple[Floats, Floats]:
        """Give the seconds and directions of the chosen hour."""
        if state["trace"] != "upload":
            return vane.simulate(_NOMINAL[state["trace"]], state["direction"])
        inside = self._trace[0] // 3600 == state["trace_hour"]
        return self._trace[0][inside] % 3600, self._trace[1][inside]

    def _draw_trace(self, chart: Trace, state: State, kept: State | None) -> Reading:
        title = self._page.specs["trace"].words(state["trace"])
        if state["trace"] != "upload":
            title += f": seeded noise with σθ = {_NOMINAL[state['trace']]:g}°"
        ghost = None
        if kept and (before := self._hour(kept))[0].size:  # a later upload may lack the kept hour
            ghost = before[0] / 60, vane.deviations(before[1], vane.mean_direction(before[1])), kept["block"]
        chart.keep(ghost)
        seconds, direction = self._hour(state)
        mean = vane.mean_direction(direction)
        chart.update(title, seconds / 60, vane.deviations(direction, mean), mean, state["block"])
        by_range = vane.sigma_from_range(seconds, direction, state["block"])
        answer = (
            f"The {state['block']}-minute ranges average {vane.RANGE_DIVISOR * by_range:.0f}°, and a sixth of that is "
            f"σθ = {by_range:.1f}°. Yamartino's circular estimate for the hour is {vane.yamartino(direction):.1f}°."
        )
        return Reading(answer, markup.notes(["Short blocks catch fewer of the extreme swings, so they read lower."]))

    def _accept_site(self, station: "Station", name: str) -> None:
        from stabviz.stations.calibration import calibrate, references

        found = {label: (name, calibrate(station, known)) for label, known in references(station).items()}
        self._sites = {key: site for key, site in self._sites.items() if key == "simulated"} | found
        self._page.offer("reference", {"simulated": "A simulated site"} | {label: label for label in found})
        self._page.apply({"reference": next(iter(found))})

    def _calibration(self, reference: str) -> tuple[str, "Calibration"]:
        from stabviz.stations.calibration import calibrate, simulated_site

        if reference not in self._sites:
            self._sites[reference] = "Simulated site", calibrate(*simulated_site())
        return self._sites[reference]

    def _draw_site(self, chart: Sketch, state: State, kept: State | None) -> Reading:
        name, found = self._calibration(state["reference"])
        table = found.table
        chart.clear()
        before = self._sites.get(kept["reference"]) if kept else None
        ghost = before[1].table["sigma_theta_mean"] if before else None
        ax = chart.axes(0.07, 0.12, 0.93, 0.925)
        class_means(ax, name, table["sigma_theta_mean"], table["sigma_theta_sd"], found.limits, ghost)
        decimals = (0, 1, 1, 0, 3, 3)
        rows = [(row[0], *map(markup.number, row[1:], decimals), row[-1]) for row in table.itertuples()]
        header = ("Class", "Hours", "σθ mean", "σθ s.d.", "R_B hours", "R_B mean", "R_B s.d.", "Status")
        working = markup.notes(found.messages[:-1], "warning") + markup.table("The site's own Table 1", header, rows)
        return Reading(f"{name}. {found.messages[-1]}", working)

    def _save(self) -> None:
        from stabviz.stations.export import csv_bytes

        reference = self._page.state["reference"]
        classified = self._calibration(reference)[1].classified
        if classified is None:
            self._page.tell("No limits could be derived, so the record has no classes.")
        else:
            kind = "simulated" if reference == "simulated" else "own"
            self._page.browser.save(f"stabviz-{kind}-site-classes.csv", csv_bytes(classified.table))
