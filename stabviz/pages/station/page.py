"""The station page's controls, uploads and downloads."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as w
import pandas as pd
from markupsafe import Markup

from stabviz.core import classes
from stabviz.pages.frame import markup
from stabviz.pages.frame.controls import Choice, Slider, State, Steps, Toggle
from stabviz.pages.frame.intake import Intake, typed_number
from stabviz.pages.frame.page import Page, Reading, View
from stabviz.pages.frame.tasks import Task, trend
from stabviz.pages.station import views
from stabviz.pages.station.study import Study
from stabviz.stations import NeedsAnswer, Station, StationError, frequencies, schemes
from stabviz.stations.export import csv_bytes

_POLLUTION = ("series", "fits", "classes")
_COMPARED = ("overall", "season", "month", "hour", "map", "rose")
_NO_UPLOAD = "If it was an uploaded file, upload it again: links and reloads do not keep uploads."
_AIRPORT = ("turner", "pasquill")


def _month(number: int) -> str:
    return frequencies.MONTHS[number - 1]


class StationPage(Page):
    """Class frequencies at a built-in or uploaded station, and their link to a pollutant."""

    key = "station"
    presets = {  # noqa: RUF012
        "Whole year": {"first_month": 1, "last_month": 12, "first_hour": 0, "last_hour": 23},
        "December to February nights": {"first_month": 12, "last_month": 2, "first_hour": 20, "last_hour": 5},
        "As the Tehran paper": {
            "view": "season",
            "scheme": "turner",
            "rules": "published",
            "urban": True,
            "tehran": True,
        },
    }
    goals = (
        "Describe when a town's air is stable: by hour, season and wind direction.",
        "Judge how much a class frequency depends on the rules used.",
        "Read a correlation with pollution without mistaking it for a cause.",
    )
    symbols = ("NRI", "Ceiling", "r")

    def __init__(self, **settings: Any) -> None:
        self.study = Study()
        self._table: views.Table = pd.DataFrame()
        self._on_show = self._allowed = ""
        self._typed: dict[str, list[str]] = {}
        self.controls = (
            Choice("station", "Station", "greensboro", self.study.names, stale=_NO_UPLOAD),
            Choice(
                "other", "Beside", "", {"": "No other station"} | self.study.names, views=_COMPARED, stale=_NO_UPLOAD
            ),
            Choice("pollutant", "Pollutant", "", {"": "None chosen"}, views=_POLLUTION, shared=False),
            Choice("scheme", "Scheme", "turner", {key: scheme.label for key, scheme in schemes.SCHEMES.items()}),
            Choice("rules", "Rules", "published", {"published": "Published", "epa": "EPA's programs"}),
            Choice("clock", "Hours", "local", {"local": "Local standard time", "utc": "UTC"}),
            Toggle("urban", "Urban: merge G into F", False),
            Toggle("tehran", "Beside Tehran's published figures", False, views=_COMPARED[:2]),
            Steps("first_month", "From month", 1, range(1, 13), _month),
            Steps("last_month", "To month", 12, range(1, 13), _month),
            Steps("first_hour", "From hour", 0, range(24), "{:02d}:00".format),
            Steps("last_hour", "To hour", 23, range(24), "{:02d}:59".format),
            Choice("first_year", "From year", 0, {0: "First"}, shared=False),
            Choice("last_year", "To year", 0, {0: "Last"}, shared=False),
            Choice("rose_class", "Table for class", "all", {c: c for c in ("all", *classes.LETTERS)}, views=("rose",)),
            Slider("share", "Estimate for a stable share (%)", 35, 0, 100, 1, views=_POLLUTION[:2]),
        )
        self.views = [
            View(key, label, description, chart, partial(self._draw, draw))
            for key, (label, description, chart, draw) in views.FIGURES.items()
        ]
        self.tasks = (
            self._task(
                "At Greensboro, keep only the hours from 22:00 to 03:59.",
                {"first_hour": 22, "last_hour": 3},
                "At night Turner's index is 0 or below, so every hour is neutral or stable.",
            ),
            self._task(
                "Move from Greensboro to Sand Point, in the Aleutians.",
                {"station": "sand-point"},
                "Strong wind and low overcast both give class D, by day and by night.",
            ),
            self._task(
                "Count Greensboro as urban.",
                {"urban": True},
                "The urban rule only relabels G as F, and both are stable.",
            ),
        )
        self.weather = Intake(self, "Upload a station file", self._accept_station)
        self.pollutant = Intake(self, "Upload a pollutant file", self._accept_pollutant, weather=False)
        labels = ("Wind height (m)", "Roughness z₀ (m)", "Lower level (m)", "Upper level (m)")
        self.heights = [
            w.Text(description=label, placeholder="as in the file", continuous_update=False) for label in labels
        ]
        for field in self.heights:
            field.observe(self.guard(self._on_heights), "value")
        super().__init__(**settings)

    @property
    def table(self) -> pd.DataFrame:
        """The table behind the view on show."""
        return self._table() if callable(self._table) else self._table

    def side_panel(self) -> list[w.Widget]:
        return list(self.heights)

    def main_panel(self) -> list[w.Widget]:
        uploads = w.HBox([self.weather.upload, self.pollutant.upload]).add_class("sv-row")
        return [uploads, self.weather.question, self.pollutant.question]

    def tools(self) -> list[w.Widget]:
        def table() -> None:
            self.browser.save(f"{self.file_stem()}.csv", csv_bytes(self.table))

        def hours() -> None:
            name = f"{self.file_stem().rpartition('-')[0]}-classified.csv"
            self.browser.save(name, csv_bytes(self.study.classified(self.state).table))

        return [self.button("Table CSV", table), self.button("Classified hours CSV", hours)]

    def file_stem(self) -> str:
        state = self.state
        name = re.sub(r"\W+", "-", self.study.names[state["station"]].lower()).strip("-")[:40]
        return f"stabviz-{name}-{state['scheme']}-{state['rules']}-{state['view']}"

    def reset_state(self) -> State:
        state = self.state
        own = ("station", "scheme", "pollutant") if state["station"] in self.study.uploads else ()
        return super().reset_state() | {key: state[key] for key in own}

    def share(self) -> None:
        super().share()
        if {self.state["station"], self.state["other"]} & self.study.uploads.keys():
            self.tell("The link holds the settings but not your upload. Send the file with it.")

    def _task(self, action: str, change: State, explanation: str) -> Task:
        def stable(state: State) -> float:
            return frequencies.table(self.study.hours(state))["stable"].iloc[0]

        question = f"{action} What happens to the share of stable hours?"
        return trend(question, {}, change, ("It falls", "It stays the same", "It rises"), stable, explanation)

    def _draw(self, draw: Callable[..., views.Drawn], chart: Any, state: State, kept: State | None) -> Reading:
        if state["station"] != self._on_show:
            self._follow_station(state["station"])
        if kept and kept["station"] not in self.study.names:
            kept = None
        for field in self.heights:
            field.layout.display = "none" if state["scheme"] in _AIRPORT else None
        name = self.study.names[state["station"]]
        try:
            hours = self.study.hours(state)
            if self._offer_years(state):
                return self._draw(draw, chart, self.state, kept)
            other, other_name, trouble = self._second(state, kept)
            scene = views.Scene(self.study, state, hours, other, other_name, kept)
            words, self._table, headline = draw(chart, scene)
        except StationError as error:
            views.clear(chart)
            self._table = pd.DataFrame()
            cause = schemes.lacking(self.study.station(state["station"]), state["scheme"]) or str(error)
            if isinstance(error, NeedsAnswer):
                cause = f"{error.question} Type it under the controls."
            return Reading(Markup("<b>{}:</b> {}").format(name, cause), self._allowed)
        tally = frequencies.counts(hours)
        said = [*([f"{tally}."] if headline else []), f"Hours are in {hours.attrs['clock']}."]
        if not headline:
            total = frequencies.table(hours).iloc[0]
            shares = ", ".join(f"{total[group]:.1f}% {group}" for group in classes.GROUPS) if tally.used else "no hours"
            headline = f"{shares} by {self.specs['scheme'].words(state['scheme'])} ({tally})."
        answer = Markup("<b>{}:</b> {}").format(name, headline)
        if state["rules"] != "published" or state["urban"]:
            changed = frequencies.changed(hours, self.study.hours(state | {"rules": "published", "urban": False}))
            said.append(f"{changed:,} hours changed class from the published, rural rules.")
        station = self.study.station(state["station"])
        assumed = markup.bullets(dict.fromkeys((*station.notes, *self.study.classified(state).notes)))
        parts = (markup.notes([" ".join(said)]), markup.notes((trouble, *station.warnings), "warning"), words)
        return Reading(
            answer, Markup().join((*parts, markup.folded("Sources and assumptions", assumed), self._allowed))
        )

    def _second(self, state: State, kept: State | None) -> tuple[pd.DataFrame | None, str, str]:
        """Give the hours to lay beside those on show, their name, and a sentence if they cannot be had."""
        if state["view"] not in _COMPARED:
            return None, "", ""
        if state["other"]:
            second = state | {"station": state["other"], "first_year": 0, "last_year": 0}
            name = self.study.names[state["other"]]
        elif kept:
            second = kept
            name = "kept" if kept["station"] == state["station"] else f"kept, {self.study.names[kept['station']]}"
        else:
            return None, "", ""
        try:
            both = "Only one record fits beside this one: choose “No other station” to see the kept one."
            return self.study.hours(second), name, both if kept and state["other"] else ""
        except StationError as error:
            cause = (
                error.question
                if isinstance(error, NeedsAnswer)
                else schemes.lacking(self.study.station(second["station"]), second["scheme"])
            )
            return None, "", f"Not drawn ({name}). {cause or error}"

    def _follow_station(self, key: str) -> None:
        """Show the heights typed for this station, and mark the schemes that its columns do not allow."""
        self._on_show = ""
        for field, text in zip(self.heights, self._typed.get(key, [""] * len(self.heights)), strict=True):
            field.value = text
        self._on_show, station = key, self.study.station(key)
        needs = {name: (scheme.label, schemes.lacking(station, name)) for name, scheme in schemes.SCHEMES.items()}
        self.offer("scheme", {name: label + " (lacks data)" * bool(need) for name, (label, need) in needs.items()})
        said = (need or f"{label} can be used." for label, need in needs.values())
        self._allowed = markup.folded("Which schemes this record allows", markup.bullets(said))

    def _offer_years(self, state: State) -> bool:
        """Offer the record's years, and tell whether they differ from those on offer."""
        span = frequencies.year_range(self.study.record(state))
        years = {year: str(year) for year in range(span[0], span[1] + 1)} if span else {}
        for key in ("first_year", "last_year"):
            self.inputs[key].layout.display = None if years else "none"
        if list(self.specs["first_year"].values()) == [0, *years]:
            return False
        self.offer("first_year", {0: "First"} | years)
        self.offer("last_year", {0: "Last"} | years)
        return True

    def _on_heights(self, _: object) -> None:
        if not self._on_show:
            return
        height, roughness, low, high = map(typed_number, self.heights)
        levels = None if low is None or high is None else (low, high)
        self._typed[self._on_show] = [field.value for field in self.heights]
        self.study.heights[self._on_show] = {"height": height, "roughness": roughness, "levels": levels}
        self.refresh()

    def _accept_station(self, station: Station, name: str) -> None:
        usable = [key for key in schemes.SCHEMES if not schemes.lacking(station, key)]
        if not usable:
            raise StationError(f"It has the columns for no scheme. {schemes.lacking(station, 'turner')}")
        if not schemes.located(station):
            raise schemes.ask_coordinates(station, "Telling day from night")
        key = self.study.add(station, name)
        self.study.add_pollutants(station, name)
        self.offer("station", self.study.names)
        self.offer("other", {"": "No other station"} | self.study.names)
        self._offer_pollutants()
        self.apply({"station": key, "scheme": usable[0]})

    def _accept_pollutant(self, table: Station, name: str) -> None:
        if not (found := self.study.add_pollutants(table, name)):
            raise StationError("It has no column of numbers that could be a pollutant.")
        self._offer_pollutants()
        self.apply({"pollutant": found[0], "view": self.view.key if self.view.key in _POLLUTION else "series"})

    def _offer_pollutants(self) -> None:
        self.offer("pollutant", {"": "None chosen"} | {label: label for label in self.study.pollutants})
