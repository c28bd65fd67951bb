"""The records that a visitor has open, classified once for each choice of rules and then only filtered."""

from __future__ import annotations

from functools import lru_cache
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from stabviz.pages.frame.code import Name, call
from stabviz.pages.frame.controls import State
from stabviz.stations import Station, frequencies, pollution, samples
from stabviz.stations._coded_hours import CodedHours, coded
from stabviz.stations.classify import Classified, classify
from stabviz.studies.tehran import by_horizon
from stabviz.studies.town import PATTERNS, modelled_town

KEPT_UPLOADS = 2
LONDON = "london"
"""The pollutant that comes with its own weather, and so with no station."""
MODELLED = {key: f"Modelled town: {words}" for key, words in PATTERNS.items()}


def with_unit(header: str, unit: str) -> str:
    """Name a series with a unit, in place of whatever its header has in brackets."""
    return f"{header.partition('(')[0].strip()} ({unit})"


class Study:
    """Stations and pollutants by key, and the heights that the user has typed for each station."""

    def __init__(self) -> None:
        self.names = dict(samples.SAMPLES)
        self.uploads: dict[str, Station] = {}
        self.heights: dict[str, dict[str, Any]] = {}
        self.pollutant_names = {LONDON: "London: measured CO"} | MODELLED
        self.pollutants: dict[str, pd.Series] = {}
        self._code: dict[str, str] = {}
        self._numbers, self._pollutant_numbers = count(1), count(1)
        self._classified = lru_cache(maxsize=4)(self._classify)
        self._joined = lru_cache(maxsize=2)(self._join)

    def add(self, station: Station, name: str, code: str = "...", key: str = "") -> tuple[str, str]:
        """Keep a record, under this `key` or a new one.

        Returns its key, and the name of any older record that had to go.
        """
        dropped = ""
        if key not in self.uploads:
            key = key or f"upload-{next(self._numbers)}"
            if len(self.uploads) == KEPT_UPLOADS:
                oldest = next(iter(self.uploads))
                del self.uploads[oldest]
                dropped = self.names.pop(oldest)
        self.uploads[key], self.names[key], self._code[key] = station, station.site.name or name, code
        self._classified.cache_clear()
        self._joined.cache_clear()
        return key, dropped

    def add_pollutants(self, table: Station, name: str, code: str = "...") -> list[str]:
        """Offer a table's other numeric columns as pollutants, and give their keys."""
        keys = []
        for header in pollution.pollutants(table):
            label = f"{header} from {name}"
            known = (key for key, old in self.pollutant_names.items() if old == label)
            keys.append(key := next(known, None) or f"pollutant-{next(self._pollutant_numbers)}")
            unit = table.extra.attrs.get("units", {}).get(header)
            self.pollutants[key] = table.extra[header].rename(with_unit(header[:28], unit) if unit else header)
            self.pollutant_names[key] = label
            self._code[key] = f"{code}.extra[{header!r}]"
        self._joined.cache_clear()
        return keys

    def station(self, key: str) -> Station:
        """Give a built-in or uploaded record."""
        return self.uploads[key] if key in self.uploads else samples.load(key)

    def classified(self, state: State) -> Classified:
        """Give the whole record, classified."""
        return self._classified(*self._key(state))[0]

    def record(self, state: State) -> CodedHours:
        """Give every clock hour of the record."""
        return self._classified(*self._key(state))[1]

    def hours(self, state: State) -> CodedHours:
        """Give the hours that pass the filters."""
        record = self.record(state)
        return record.take(_chosen(record, state))

    def with_pollutant(self, hours: CodedHours, state: State) -> CodedHours:
        """Add the chosen pollutant to the `hours` of a state."""
        return hours.with_concentration(self._joined(self._key(state), state["pollutant"]).take(hours.row))

    def code(self, key: str) -> str:
        """Write the call that gives a station or a pollutant."""
        if key in MODELLED:
            return call(modelled_town, Name("result"), emissions=key)
        return self._code.get(key) or call(samples.sample, key)

    def classify_code(self, state: State, station: str = "station") -> Name:
        """Write the call that classifies a station as the state asks."""
        heights = self.heights.get(state["station"], {})
        return call(classify, Name(station), state["scheme"], rules=state["rules"], urban=state["urban"], **heights)

    def hours_code(self, state: State, result: str) -> list[str]:
        """Write the lines that make `result`, and narrow `{result}_hours` from it if any filter is set."""
        lines = [f"{result} = {self.classify_code(state, self.code(state['station']))}"]
        if beside_tehran(state):
            lines.append(f"{result} = {call(by_horizon, Name(result))}")
        filters = {name: span for name, span in _filters(state).items() if span not in ((0, 9999), (1, 12), (0, 23))}
        if filters or state["clock"] != "local" or state["period"] != "all":
            hours = Name(f"{result}.hourly({state['clock']!r})")
            narrowed = call(frequencies.select, hours, **filters) if filters else hours
            night = {"all": "", "day": ".query('night == 0')", "night": ".query('night == 1')"}[state["period"]]
            lines.append(f"{result}_hours = {narrowed}{night}")
        return lines

    def _key(self, state: State) -> tuple[Any, ...]:
        heights = tuple(self.heights.get(state["station"], {}).items())
        return *(state[key] for key in ("station", "scheme", "rules", "urban", "clock")), heights, beside_tehran(state)

    def _classify(
        self, key: str, scheme: str, rules: str, urban: bool, clock: str, heights: Any, like_tehran: bool
    ) -> tuple[Classified, CodedHours]:
        classified = classify(self.station(key), scheme, rules, urban=urban, **dict(heights))
        grouped = by_horizon(classified) if like_tehran else classified
        return classified, coded(grouped.hourly(clock))

    def _join(self, key: tuple[Any, ...], pollutant: str) -> np.ndarray:
        classified, hours = self._classified(*key)
        series = modelled_town(classified, pollutant) if pollutant in MODELLED else self.pollutants[pollutant]
        return pollution._hourly_means(hours, series)


def beside_tehran(state: State) -> bool:
    """Tell whether day and night stand beside the Tehran paper's, and so must be divided as those are."""
    return state["tehran"] and state["view"] == "overall"


def _filters(state: State) -> dict[str, tuple[int, int]]:
    return {
        "years": (state["first_year"], state["last_year"] or 9999),
        "months": (state["first_month"], state["last_month"]),
        "hours_of_day": (state["first_hour"], state["last_hour"]),
    }


def _chosen(hours: CodedHours, state: State) -> np.ndarray:
    keep = frequencies.chosen(hours, **_filters(state))
    return keep if state["period"] == "all" else keep & (hours.night == (state["period"] == "night"))
