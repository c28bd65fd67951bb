"""The records that a visitor has open, classified once for each choice of rules and then only filtered."""

from functools import lru_cache
from itertools import count
from typing import Any

import pandas as pd

from stabviz.pages.frame.controls import State
from stabviz.stations import Station, frequencies, pollution, samples
from stabviz.stations.classify import Classified, classify

KEPT_UPLOADS = 2


class Study:
    """Stations by key, an optional pollutant, and the heights that the user has typed for each station."""

    def __init__(self) -> None:
        self.names = dict(samples.SAMPLES)
        self.uploads: dict[str, Station] = {}
        self.heights: dict[str, dict[str, Any]] = {}
        self.pollutants: dict[str, pd.Series] = {}
        self._numbers = count(1)
        self._classified = lru_cache(maxsize=4)(self._classify)
        self._joined = lru_cache(maxsize=2)(self._join)

    def add(self, station: Station, name: str) -> str:
        """Keep an uploaded record, in place of the oldest if need be, and give its key."""
        if len(self.uploads) == KEPT_UPLOADS:
            oldest = next(iter(self.uploads))
            del self.uploads[oldest], self.names[oldest]
        key = f"upload-{next(self._numbers)}"
        self.uploads[key], self.names[key] = station, station.site.name or name
        return key

    def add_pollutants(self, table: Station, name: str) -> list[str]:
        """Offer a table's other numeric columns as pollutants, and give their labels."""
        found = {f"{header} from {name}": table.extra[header] for header in pollution.pollutants(table)}
        self.pollutants |= found
        self._joined.cache_clear()
        return list(found)

    def station(self, key: str) -> Station:
        """Give a built-in or uploaded record."""
        return self.uploads[key] if key in self.uploads else samples.load(key)

    def classified(self, state: State) -> Classified:
        """Give the whole record, classified."""
        return self._classified(*self._key(state))[0]

    def record(self, state: State) -> pd.DataFrame:
        """Give every clock hour of the record."""
        return self._classified(*self._key(state))[1]

    def hours(self, state: State) -> pd.DataFrame:
        """Give the hours that pass the filters."""
        return frequencies.select(self.record(state), *_filters(state))

    def with_pollutant(self, hours: pd.DataFrame, state: State) -> pd.DataFrame:
        """Add the chosen pollutant to the `hours` of a state."""
        joined = self._joined(self._key(state), state["pollutant"])
        return hours.assign(
            concentration=joined["concentration"].to_numpy()[frequencies.chosen(joined, *_filters(state))]
        )

    def _key(self, state: State) -> tuple[Any, ...]:
        heights = tuple(self.heights.get(state["station"], {}).items())
        return *(state[key] for key in ("station", "scheme", "rules", "urban", "clock")), heights

    def _classify(
        self, key: str, scheme: str, rules: str, urban: bool, clock: str, heights: Any
    ) -> tuple[Classified, pd.DataFrame]:
        classified = classify(self.station(key), scheme, rules, urban=urban, **dict(heights))
        return classified, frequencies.hourly(classified, clock)

    def _join(self, key: tuple[Any, ...], pollutant: str) -> pd.DataFrame:
        return pollution.join(self._classified(*key)[1], self.pollutants[pollutant])


def _filters(state: State) -> tuple[tuple[int, int], ...]:
    years = state["first_year"], state["last_year"] or 9999
    return years, (state["first_month"], state["last_month"]), (state["first_hour"], state["last_hour"])
