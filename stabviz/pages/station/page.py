"""The station page's controls, uploads and downloads."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import ipywidgets as w
import pandas as pd
from markupsafe import Markup

from stabviz.core import classes
from stabviz.pages.frame import markup
from stabviz.pages.frame._form import HEIGHTS
from stabviz.pages.frame.browser import show
from stabviz.pages.frame.controls import Choice, Control, Slider, State, Steps, Text, Toggle, typed_hour, typed_month
from stabviz.pages.frame.intake import Intake, Wanted, typed_number
from stabviz.pages.frame.page import Page, Reading
from stabviz.pages.frame.tasks import Task, trend
from stabviz.pages.station import _tehran, views
from stabviz.pages.station._downloads import KEY, Downloads
from stabviz.pages.station._rose import Speeds
from stabviz.pages.station._scene import Drawn, Scene
from stabviz.pages.station.study import LONDON, MODELLED, Study
from stabviz.schemes import SCHEMES, Scheme
from stabviz.stations import COLUMNS, NeedsAnswer, Station, StationError, frequencies, pollution, schemes
from stabviz.stations._coded_hours import CodedHours
from stabviz.stations.archive import CREDIT
from stabviz.stations.export import csv_bytes
from stabviz.stations.fairness import SCHEME_GAP, years_covered
from stabviz.stations.model import site_title

_POLLUTION = ("series", "fits", "classes")
_COMPARED = ("overall", "season", "month", "year", "hour", "map", "rose")
_POLLUTANT = re.compile(r"(?i)(co|no[2x]?|o3|so2|pm ?_?(10|2[._]?5))(?![a-z0-9])")
_NO_UPLOAD = "If it was an uploaded file, upload it again: links and reloads do not keep uploads."


def _month(number: int) -> str:
    return frequencies.MONTHS[number - 1]


def _whole_hour(text: str) -> float:
    return int(typed_hour(text))


def _shows_a_station(state: State) -> bool:
    """Tell whether the figure is of the chosen station, and not of Tehran's or London's recorded summaries."""
    if state["view"] in _POLLUTION:
        return state["pollutant"] != LONDON
    return state["view"] != "tehran"


def _is_served(scheme: Scheme, columns: Collection[str]) -> bool:
    return all(any(set(names) <= set(columns) for names in need.columns) for need in scheme.needs)


class StationPage(Page):
    """Class frequencies at a built-in or uploaded station, and their link to a pollutant.

    In a notebook, `station` may be a `Station` that you have read, and `pollutant` a Series with zone-aware times.
    """

    key = "station"
    presets = {  # noqa: RUF012
        "Whole year": {"first_month": 1, "last_month": 12, "first_hour": 0, "last_hour": 23, "period": "all"},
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
    left_out_of_caption = ("station", "other", "pollutant", "scheme", "rose_class", "share", "night")

    def __init__(self, **settings: Any) -> None:
        self.study = Study()
        self._on_show = self._allowed = ""
        self._told: tuple[str, ...] = ()
        self._biases: list[str] = []
        """For each record on show whose hours are no fair sample, the warning."""
        self._typed: dict[str, list[str]] = {}
        self._keys: dict[object, str] = {}
        if "scheme" in settings:
            settings["scheme"] = SCHEMES[settings["scheme"]].key
        if isinstance(station := settings.get("station"), Station):
            usable = (key for key in SCHEMES if not schemes.lacking(station, key))
            settings = (
                {"scheme": next(usable, "turner")} | settings | {"station": self.study.add(station, "Your station")[0]}
            )
            self.study.add_pollutants(station, "your station")
        if isinstance(series := settings.get("pollutant"), pd.Series):
            table = replace(
                self.study.station("greensboro"), extra=series.to_frame(str(series.name or "Concentration"))
            )
            settings["pollutant"] = self.study.add_pollutants(table, "your notebook")[0]
        if settings.get("view") == "classes":
            settings.setdefault("pollutant", "steady")  # students' copies of the lesson describe the modelled town
        self.controls = self._make_controls()
        self.views = views.views(self._draw)
        self.tasks = (
            self._task(
                "At Greensboro, count only the hours from 22:00 to 03:59.",
                {"first_hour": 22, "last_hour": 3},
                "No sun heats the ground at night, so every hour is neutral or stable.",
            ),
            self._task(
                "Move from Greensboro to Sand Point, in the Aleutians.",
                {"station": "sand-point"},
                "Strong wind and low overcast both give class D, by day and by night.",
            ),
            self._task(
                "Count Greensboro as a town.",
                {"urban": True},
                "The rule for towns only relabels G as F, and both are stable.",
            ),
        )
        self.weather = Intake(self, "Upload a station file", self._accept_station, wanted=self._wanted)
        self.pollutant = Intake(self, "Upload a pollutant file", self._accept_pollutant, weather=False)
        self.heights = [
            w.Text(description=label, placeholder="if known", continuous_update=False) for label in HEIGHTS.values()
        ]
        for field in self.heights:
            field.observe(self.guard(self._on_heights), "value")
        self._hours_button = self.button("Classified hours CSV", self._save_hours)
        self._sources = w.VBox()
        self._template = self.button("Pollutant template", self._save_template)
        self.downloads = Downloads(self, self._accept_download)
        super().__init__(**settings)

    def _make_controls(self) -> tuple[Control, ...]:
        controls = (
            Choice("station", "Station", "greensboro", self.study.names, stale=_NO_UPLOAD),
            Choice(
                "other", "Beside", "", {"": "No other station"} | self.study.names, views=_COMPARED, stale=_NO_UPLOAD
            ),
            Choice("pollutant", "Pollutant", LONDON, self.study.pollutant_names, views=_POLLUTION, stale=_NO_UPLOAD),
            Text(
                "unit",
                "Its unit",
                "",
                "as in the file",
                views=_POLLUTION,
                when=lambda state: state["pollutant"] in self.study.pollutants,
            ),
            Choice("scheme", "Scheme", "turner", {key: scheme.label for key, scheme in SCHEMES.items()}),
            Choice("rules", "Rules", "published", {"published": "As published", "epa": "As in EPA's programs"}),
            Choice("clock", "Clock", "local", {"local": "Local standard time", "utc": "UTC"}),
            Toggle("urban", "A town: count G as F", False),
            Toggle("tehran", "Beside Tehran's published figures", False, views=_COMPARED[:2]),
            Steps("first_month", "From month", 1, range(1, 13), _month, read=typed_month),
            Steps("last_month", "To month", 12, range(1, 13), _month, read=typed_month),
            Steps("first_hour", "From hour", 0, range(24), "{:02d}:00".format, read=_whole_hour),
            Steps("last_hour", "To hour", 23, range(24), "{:02d}:59".format, read=_whole_hour),
            Choice("period", "Day or night", "all", {"all": "Day and night", "day": "Day only", "night": "Night only"}),
            Choice("first_year", "From year", 0, {0: "First"}, shared=False, when=self._has_years),
            Choice("last_year", "To year", 0, {0: "Last"}, shared=False, when=self._has_years),
            Choice(
                "rose_class",
                "Class in detail",
                "all",
                {c: c for c in ("all", *classes.LETTERS)},
                views=("rose", "classes"),
            ),
            Choice(
                "sectors", "Sectors", 12, {count: str(count) for count in (8, 12, 16, 36)}, views=("rose",), before=16
            ),
            Speeds(
                "speeds", "Speed limits (m/s)", "", "type some; below the first is calm", views=("rose",), shared=True
            ),
            Toggle("counts", "Table in hours, not per cent", False, views=("rose",)),
            Text("moment", "Explain the hour", "", "click the figure", views=("map",)),
            Slider("share", "Estimate for a stable share (%)", 35, 0, 100, 1, views=_POLLUTION[:2]),
            Choice("night", "Night", "horizon", _tehran.NIGHTS, views=("tehran",)),
        )
        for control in controls:
            if not control.views and not control.when:  # a control of every view is one of the station's
                control.when = _shows_a_station
        return controls

    def side_panel(self) -> list[w.Widget]:
        return list(self.heights)

    def main_panel(self) -> list[w.Widget]:
        picker = self.downloads.picker
        sources = w.HBox([self.weather.upload, self.pollutant.upload, picker.town])
        sources.add_class("sv-row").add_class("sv-uploads")
        self._sources.children = [sources, picker.row, self.weather.question, self.pollutant.question]
        return [self._sources]

    def tell(self, *sentences: str) -> None:
        """Show warnings until the next action. Those about the records' shares stay for as long as the records do."""
        self._told = sentences
        super().tell(*sentences, *self._biases)

    def tell_too(self, *sentences: str) -> None:
        self.tell(*self._told, *sentences)

    def refresh(self) -> None:
        self._biases = []
        super().refresh()
        self.tell(*self._told)
        state = self.state
        of_a_station = _shows_a_station(state)
        show(self._sources, state["view"] != "tehran")
        show(self.preset, of_a_station)
        show(self._hours_button, of_a_station)
        for key, field in zip(HEIGHTS, self.heights, strict=True):
            show(field, of_a_station and key in SCHEMES[state["scheme"]].needs_heights)
        for widget in (self._template, self.pollutant.upload):
            show(widget, state["view"] in _POLLUTION)

    def open_link(self, pairs: Mapping[str, str]) -> None:
        named = {control: pairs.get(control, "") for control in ("station", "other")}
        absent = {control: key for control, key in named.items() if KEY.fullmatch(key) and key not in self.study.names}
        if "station" in pairs:  # the oldest links name no pollutant, and London's would leave their station out
            pairs = {"pollutant": "steady", **pairs}
        super().open_link({key: value for key, value in pairs.items() if key not in absent})
        self.tell_too(self.downloads.offer(absent))

    def tools(self) -> list[w.Widget]:
        return [self._hours_button, self._template]

    def file_stem(self) -> str:
        state = self.state
        if state["view"] == "tehran":
            return f"stabviz-tehran-redone-{state['night']}"
        if not _shows_a_station(state):
            return f"stabviz-london-co-{state['view']}"
        modelled = state["view"] in _POLLUTION and state["pollutant"] in MODELLED
        return f"{self._stem()}-{state['view']}" + (f"-modelled-{state['pollutant']}" if modelled else "")

    def reset_state(self) -> State:
        state = self.state
        own = ("station", "scheme", "pollutant", "unit") if state["station"] in self.study.uploads else ()
        return super().reset_state() | {key: state[key] for key in own}

    def share(self) -> None:
        super().share()
        state = self.state
        uploaded = {*self.study.pollutants, *(key for key in self.study.uploads if not KEY.fullmatch(key))}
        if {state["station"], state["other"], state["pollutant"]} & uploaded:
            self.tell("The link holds the settings but not your upload. Send the file with it.")

    def _suits(self, settings: State) -> bool:
        return True  # the Tehran paper's preset opens its own view

    def _stem(self) -> str:
        state = self.state
        name = re.sub(r"\W+", "-", self.study.names[state["station"]].lower()).strip("-")[:40]
        return f"stabviz-{name}-{state['scheme']}-{state['rules']}"

    def _save_hours(self) -> None:
        self.browser.save(f"{self._stem()}-classified.csv", csv_bytes(self.study.classified(self.state).table))

    def _save_template(self) -> None:
        self.browser.save(
            "stabviz-pollutant-template.csv", csv_bytes(pollution.template(self.study.record(self.state)))
        )

    def _has_years(self, state: State) -> bool:
        return _shows_a_station(state) and len(self.specs["first_year"].values()) > 1

    def _task(self, action: str, change: State, explanation: str) -> Task:
        def stable(state: State) -> float:
            return frequencies.table(self.study.hours(state))["stable"].iloc[0]

        question, options = (
            f"{action} What happens to the share of stable hours?",
            ("It falls", "It stays the same", "It rises"),
        )
        return trend(question, {}, change, options, stable, explanation, views=_COMPARED[:4])

    def _draw(self, draw: Callable[..., Drawn], chart: Any, state: State, kept: State | None) -> Reading:
        if state["station"] != self._on_show:
            self._follow_station(state["station"])
        if kept and kept["station"] not in self.study.names:
            kept = None
        if kept:  # its day and night must be divided like those on show
            kept = kept | {"view": state["view"], "tehran": state["tehran"]}
        name, station = self.study.names[state["station"]], self.study.station(state["station"])
        try:
            hours = self.study.hours(state)
            if self._offer_years(state):
                return self._draw(draw, chart, self.state, kept)
            other, other_name, trouble = self._second(state, kept)
            chart.say("")
            drawn = draw(chart, Scene(self.study, state, hours, other, other_name, kept))
        except StationError as error:
            chart.say("Nothing to draw: the sentence above says why.")
            cause = schemes.lacking(station, state["scheme"]) or str(error)
            if isinstance(error, NeedsAnswer) and error.topic != "column":
                cause = (
                    f"{error.question} Type it "
                    f"{'under the controls' if error.topic == 'height' else 'in the form of the upload'}."
                )
            return Reading(Markup("<b>{}:</b> {}").format(name, cause), self._allowed)

        result = self.study.classified(state)
        self._biases = self._biases_of(state, beside=other is not None)
        said = [f"{frequencies.counts(hours)}. Hours are in {hours.clock}."]
        names = (name, other_name) if state["other"] else (name,)  # what is kept has its own sentence, under the figure
        pairs = zip(names, drawn.sentences, strict=False)
        answer = Markup(" ").join(Markup("<b>{}:</b> {}").format(*pair) for pair in pairs)
        if state["rules"] != "published" or state["urban"]:
            changed = frequencies.changed(hours, self.study.hours(state | {"rules": "published", "urban": False}))
            said.append(f"{changed:,} hours changed class from the published, rural rules.")
        said += [note for note in result.notes if note.startswith(SCHEME_GAP)]
        assumed = markup.bullets(dict.fromkeys((*station.notes, *result.notes)))
        warnings = [warning for warning in result.warnings if warning != result.bias]
        parts = markup.notes((trouble, *warnings), "warning"), drawn.words, markup.notes([" ".join(said)])
        return Reading(
            answer,
            Markup().join((*parts, markup.folded("Sources and assumptions", assumed), self._allowed)),
            probes=drawn.probes,
            code=drawn.code,
            table=drawn.table,
            about=self._about(state, hours, other_name),
        )

    def _biases_of(self, state: State, *, beside: bool) -> list[str]:
        """Say, by name, why the shares of the chosen station and of any that is drawn `beside` it are out."""
        keys = [state["station"]]
        if beside and state["other"] not in ("", state["station"]):
            keys.append(state["other"])
        biases = {key: self.study.classified(state | {"station": key}).bias for key in keys}
        return [f"{self.study.names[key]}: {bias}" for key, bias in biases.items() if bias]

    def _about(self, state: State, hours: CodedHours, other_name: str) -> str:
        """Name the site, its position, the period and the scheme, for a caption."""
        site = self.study.station(state["station"]).site
        place = dict.fromkeys(filter(None, (site_title(site), replace(site, name="", utc_offset=None).describe())))
        if hours.typical or not len(hours):
            period = "a typical year" if len(hours) else "no hours"
        elif self.study.classified(state).bias:  # the first and last dates would claim all that lies between
            period = years_covered(hours) or "no hours"
        else:
            period = "{:%Y-%m-%d} to {:%Y-%m-%d}".format(*hours.times([0, -1]))
        about = f"{', '.join((*place, period))}. {SCHEMES[state['scheme']].label}."
        typed = zip(HEIGHTS.items(), self._typed.get(state["station"], ()), strict=False)
        about += "".join(
            f" {label}: {text}."
            for (key, label), text in typed
            if text and key in SCHEMES[state["scheme"]].needs_heights
        )
        if missing := frequencies.counts(hours).missing:
            about += f" {missing:,} hours have no class."
        if state["view"] in _POLLUTION and state["pollutant"] in MODELLED:
            about += f" {MODELLED[state['pollutant']]}; not measured."
        if other_name and state["other"]:
            about += f" Beside it: {other_name}."
        shown = (self.study.station(key) for key in (state["station"], state["other"]) if key)
        if any(CREDIT in station.notes for station in shown):
            about += f" {CREDIT}"
        return "\n".join((about, *self._biases))

    def _second(self, state: State, kept: State | None) -> tuple[CodedHours | None, str, str]:
        """Give the hours to lay beside those on show, their name, and a sentence if they cannot be had."""
        if state["view"] not in _COMPARED or not (state["other"] or kept):
            return None, "", ""
        second = kept or state
        if state["other"]:
            second = {**state, "station": state["other"], "first_year": 0, "last_year": 0}
        station = self.study.station(second["station"])
        name = "before"  # the figure's footer says what was different
        if state["other"]:
            name = site_title(station.site) or "second record"
        try:
            both = "Only one record fits beside this one: choose “No other station” to see the kept one."
            return self.study.hours(second), name, both if kept and state["other"] else ""
        except StationError as error:
            cause = error.question if isinstance(error, NeedsAnswer) else schemes.lacking(station, second["scheme"])
            return None, "", f"Not drawn ({name}). {cause or error}"

    def _follow_station(self, key: str) -> None:
        """Show the heights typed for this station, and mark the schemes that its columns do not allow."""
        self._on_show = ""
        for field, text in zip(self.heights, self._typed.get(key, [""] * len(self.heights)), strict=True):
            field.value = text
        self._on_show, station = key, self.study.station(key)
        needs = {name: (scheme.label, schemes.lacking(station, name)) for name, scheme in SCHEMES.items()}
        self.offer(
            "scheme", {name: f"{label} (lacks data)" if need else label for name, (label, need) in needs.items()}
        )
        said = (need or f"{label} can be used." for label, need in needs.values())
        self._allowed = markup.folded("Which schemes this record allows", markup.bullets(said))

    def _offer_years(self, state: State) -> bool:
        """Offer the record's years, and tell whether they differ from those on offer."""
        span = frequencies.year_range(self.study.record(state))
        years = {year: str(year) for year in range(span[0], span[1] + 1)} if span else {}
        if list(self.specs["first_year"].values()) == [0, *years]:
            return False
        self.offer("first_year", {0: "First"} | years)
        self.offer("last_year", {0: "Last"} | years)
        return True

    def _on_heights(self, _: object) -> None:
        if self._on_show:
            values = list(map(typed_number, self.heights))
            self._keep_heights(self._on_show, values)
            if self._on_show in self._keys.values():
                self.weather.set_numbers(dict(zip(HEIGHTS, values, strict=True)))
            self.refresh()

    def _keep_heights(self, key: str, values: list[float | None]) -> None:
        height, roughness, low, high = values
        levels = None if low is None or high is None else (low, high)
        self._typed[key] = ["" if value is None else f"{value:g}" for value in values]
        self.study.heights[key] = {"height": height, "roughness": roughness, "levels": levels}

    def _scheme_for(self, columns: Collection[str]) -> Scheme | None:
        """Keep the chosen scheme if these columns can serve it, and otherwise take the first that they can."""
        schemes_in_order = SCHEMES[self.state["scheme"]], *SCHEMES.values()
        return next((scheme for scheme in schemes_in_order if _is_served(scheme, columns)), None)

    def _wanted(self, columns: Collection[str]) -> Wanted:
        if {"temperature_lower", "temperature_upper"} <= set(columns):
            columns = {*columns, "delta_t"}
        if scheme := self._scheme_for(columns):
            return Wanted(
                [name for name in scheme.columns() if name in columns], scheme.needs_position, scheme.needs_heights
            )
        chosen = SCHEMES[self.state["scheme"]]
        absent = [need for need in chosen.needs if not _is_served(chosen._replace(needs=(need,)), columns)]
        lack = f"It has the columns for no scheme. {chosen.label} needs {' and '.join(need.words for need in absent)}."
        return Wanted([name for need in chosen.needs for name in need.columns[0]], lack=lack)

    def _accept_station(self, station: Station, name: str) -> None:
        others = [header for header in station.extra if header not in COLUMNS]  # a scheme of one's own may read them
        scheme, delivery = self._scheme_for([*station.data.columns, *others]), self.weather.delivery
        if scheme is None:
            raise StationError(f"It has the values for no scheme. {schemes.lacking(station, self.state['scheme'])}")
        code = self.weather.code() if delivery.files else "..."
        key, dropped = self.study.add(station, name, code, self._keys.get(delivery, ""))
        self._keys, self._on_show = {delivery: key} if delivery.files else {}, ""
        if HEIGHTS.keys() & delivery.options.keys():
            self._keep_heights(key, [delivery.options.get(each) for each in HEIGHTS])
        pollutants = self.study.add_pollutants(station, name, code)
        measured = [each for each in pollutants if _POLLUTANT.match(self.study.pollutant_names[each])]
        self._show_new(
            {"station": key, "scheme": scheme.key} | ({"pollutant": measured[0]} if measured else {}), dropped
        )

    def _accept_download(self, station: Station, key: str, code: str, settings: State) -> None:
        dropped = self.study.add(station, key, code, key)[1]
        self._on_show = ""
        for intake in (self.weather, self.pollutant):
            intake.fold()
        scheme = self._scheme_for(station.data.columns) or SCHEMES[self.state["scheme"]]
        with suppress(StationError):  # the figure will say why nothing has a class
            hours = self.study.record(self.state | {"station": key, "scheme": scheme.key})
            years = years_covered(hours)
            if years:
                self.study.names[key] += f", {years}"
        self._show_new({"scheme": scheme.key} | settings, dropped)

    def _show_new(self, settings: State, dropped: str) -> None:
        """Offer a record that has just arrived, and show it."""
        self.offer("station", self.study.names)
        self.offer("other", {"": "No other station"} | self.study.names)
        self.offer("pollutant", self.study.pollutant_names)
        if not _shows_a_station(self.state | settings):
            settings = settings | {"view": "overall"}
        self.apply(settings)
        if dropped:
            self.tell(f"Only the last two records of your own are kept, so {dropped} has been dropped.")

    def _accept_pollutant(self, table: Station, name: str) -> None:
        code = self.pollutant.code() if self.pollutant.delivery.files else "..."
        if not (found := self.study.add_pollutants(table, name, code)):
            raise StationError("It has no column of numbers that could be a pollutant.")
        self.offer("pollutant", self.study.pollutant_names)
        self.apply(
            {"pollutant": found[0], "unit": "", "view": self.view.key if self.view.key in _POLLUTION else "series"}
        )
