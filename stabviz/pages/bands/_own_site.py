"""The bands page's two views of the Mathura method: reading σθ from a vane, and calibrating a site."""

from __future__ import annotations

from typing import TYPE_CHECKING

import ipywidgets as w
import numpy as np

from stabviz.core import classes, vane
from stabviz.core.arrays import Floats
from stabviz.pages.frame import markup
from stabviz.pages.frame.code import Name, call, script
from stabviz.pages.frame.controls import Choice, Slider, State
from stabviz.pages.frame.intake import Intake, Wanted
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.touch import Probe, words
from stabviz.plots.chart import Sketch
from stabviz.plots.own_site import Trace, draw_calibration, site_calibration, vane_trace
from stabviz.published import mathura

if TYPE_CHECKING:
    from stabviz.stations import Station
    from stabviz.stations.calibration import Calibration

_NOMINAL = dict(zip(classes.LETTERS, mathura.SIGMA_THETA["Slade"], strict=False))
_SIMULATED = {letter: f"Simulated class {letter}" for letter in _NOMINAL}
CONTROLS = (
    Choice("trace", "Trace", "C", _SIMULATED, views=("vane",)),
    Choice("block", "Blocks of", 10, {minutes: f"{minutes} minutes" for minutes in (5, 10, 15)}, views=("vane",)),
    Slider(
        "direction",
        "Simulated mean direction (°)",
        350,
        0,
        355,
        5,
        views=("vane",),
        when=lambda state: state["trace"] != "upload",
    ),
    Choice(
        "trace_hour",
        "Uploaded hour",
        0,
        {0: "–"},
        views=("vane",),
        shared=False,
        when=lambda state: state["trace"] == "upload",
    ),
    Choice("reference", "Reference", "simulated", {"simulated": "A simulated site"}, views=("site",), shared=False),
)
_FEWEST_SAMPLES = 60


class OwnSite:
    """Holds the uploads, and draws the two views."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self._trace: tuple[Floats, Floats] = np.empty(0), np.empty(0)
        self._sites: dict[str, tuple[str, Calibration]] = {}
        self.vane = Intake(
            page,
            "Upload a high-rate direction record",
            self._accept_trace,
            weather=False,
            wanted=lambda _: Wanted(("wind_direction",)),
        )
        self.site = Intake(
            page,
            "Upload hours with σθ and a class, or weather to classify",
            self._accept_site,
            weather=False,
            wanted=lambda _: Wanted(("sigma_theta",)),
        )
        save = page.button("Classified record CSV", self._save)
        self.panels = {
            "vane": w.VBox([self.vane.upload, self.vane.question]),
            "site": w.VBox([w.HBox([self.site.upload, save]).add_class("sv-row"), self.site.question]),
        }
        self.views = (
            View(
                "vane",
                "Wind vane",
                "An hour of wind direction, with each block's range.",
                Trace,
                self._draw_trace,
                front=False,
            ),
            View(
                "site",
                "Calibrate a site",
                "A site's mean σθ by class, beside published ones.",
                Sketch,
                self._draw_site,
                front=False,
            ),
        )

    def _accept_trace(self, table: Station, name: str) -> None:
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
        title = _SIMULATED.get(state["trace"], "An uploaded hour")
        if state["trace"] != "upload":
            title += f", with σθ = {_NOMINAL[state['trace']]:g}°"
        ghost = None
        if kept and (before := self._hour(kept))[0].size:  # a later upload may lack the kept hour
            ghost = before[0] / 60, vane.deviations(before[1], vane.mean_direction(before[1])), kept["block"]
        chart.keep(ghost)
        seconds, direction = self._hour(state)
        mean = vane.mean_direction(direction)
        chart.update(title, seconds / 60, vane.deviations(direction, mean), mean, state["block"])
        by_range = vane.sigma_from_range(seconds, direction, state["block"])
        answer = (
            f"In {state['block']} minutes the vane swings through {vane.RANGE_DIVISOR * by_range:.0f}° "
            "on average, and a sixth of that is "
            f"σθ = {by_range:.1f}°. The standard deviation over the whole hour is {vane.yamartino(direction):.1f}°."
        )

        def probes() -> list[Probe]:
            shown = slice(None, None, -(-seconds.size // 720))
            parts = (
                words(seconds[shown] / 60, "{:.1f} min: "),
                words(direction[shown].round() % 360, "wind from {:.0f}°"),
            )
            return [Probe(chart.ax, seconds[shown] / 60, [0], parts)]

        def code() -> str:
            if state["trace"] == "upload":
                lines = (
                    f"trace = {self.vane.code()}.data['wind_direction'].dropna()",
                    f"seconds = (trace.index - trace.index[0]).total_seconds() - {3600 * state['trace_hour']}",
                    "seconds, direction = seconds[(seconds >= 0) & (seconds < 3600)], "
                    "trace[(seconds >= 0) & (seconds < 3600)]",
                )
            else:
                lines = (f"seconds, direction = {call(vane.simulate, _NOMINAL[state['trace']], state['direction'])}",)  # type: ignore
            return script(*lines, call(vane_trace, Name("seconds"), Name("direction"), block_minutes=state["block"]))

        note = markup.notes(
            [
                "Each block has the class that the general bands give to a sixth of its range. "
                "Short blocks catch fewer of the extreme swings, so they read lower. "
                "The hour's value is Yamartino's estimate, which is right across north."
            ]
        )
        return Reading(answer, note, probes=probes, code=code)

    def _accept_site(self, station: Station, name: str) -> None:
        from stabviz.stations import StationError
        from stabviz.stations.calibration import calibrate, references

        found, refusals = {}, []
        for label, known in references(station).items():
            try:
                found[label] = name, calibrate(station, known)
            except StationError as refusal:  # one column that cannot serve must not cost the others
                refusals.append(refusal)
        if not found:
            raise refusals[0]
        self._sites = {key: site for key, site in self._sites.items() if key == "simulated"} | found
        self._page.offer("reference", {"simulated": "A simulated site"} | {label: label for label in found})
        self._page.apply({"reference": next(iter(found))})

    def _calibration(self, reference: str) -> tuple[str, Calibration]:
        from stabviz.stations.calibration import calibrate, simulated_site

        if reference not in self._sites:
            self._sites[reference] = "Simulated site", calibrate(*simulated_site())
        return self._sites[reference]

    def _draw_site(self, chart: Sketch, state: State, kept: State | None) -> Reading:
        name, found = self._calibration(state["reference"])
        table = found.table
        before = self._sites.get(kept["reference"]) if kept else None
        simulated = state["reference"] == "simulated"
        ax = draw_calibration(chart, found, name if simulated else "Your site", before[1] if before else None)
        columns = {"hours": ("Hours", 0), "sigma_theta_mean": ("σθ mean", 1), "sigma_theta_sd": ("σθ s.d.", 1)}
        columns |= {"bulk_richardson_hours": ("R_B hours", 0), "bulk_richardson_mean": ("R_B mean", 3)}
        columns |= {"bulk_richardson_sd": ("R_B s.d.", 3), "status": ("Status", 0)}
        texts = [
            f"Class {letter}: {row['hours']:,} hours, σθ = {markup.number(row['sigma_theta_mean'], 1)}°"
            for letter, row in table.iterrows()
        ]

        def code() -> str:
            lines = ["station, known = calibration.simulated_site()"]
            if not simulated:
                lines = [
                    f"station = {self.site.code()}",
                    f"known = calibration.references(station)[{state['reference']!r}]",
                ]
            drawn = call(site_calibration, Name("calibration.calibrate(station, known)"))
            return "from stabviz.stations import calibration\n" + script(*lines, drawn)

        return Reading(
            f"{name}: the site's own σθ limits, from hours whose class is known another way. {found.messages[-1]}",
            markup.notes(found.messages[:-1], "warning")
            + markup.frame("The site's class means", table, columns, "Class"),
            probes=lambda: [Probe(ax, range(len(texts)), [0], [words(texts, str)])],
            code=code,
            table=lambda: table,
        )

    def _save(self) -> None:
        from stabviz.stations.export import csv_bytes

        reference = self._page.state["reference"]
        classified = self._calibration(reference)[1].classified
        if classified is None:
            self._page.tell("No limits could be derived, so the record has no classes.")
        else:
            kind = "simulated" if reference == "simulated" else "own"
            self._page.browser.save(f"stabviz-{kind}-site-classes.csv", csv_bytes(classified.table))
