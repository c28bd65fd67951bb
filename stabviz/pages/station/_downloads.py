"""The station page's way to any town's record: its airport, some years, and one button."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable

import ipywidgets as w

from stabviz.pages.frame._airport import AirportPicker, Progress
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.page import Page
from stabviz.published import tehran
from stabviz.stations import Station

KEY = re.compile(r"([A-Z0-9_]{3,4})-(\d{4})-(\d{4})")
"""A downloaded record's key, which is how a share link names it: the airport, and the first and last year."""


class Downloads:
    """Fetches records, and gives each to `accept` with its key, the code that fetches it, and settings to show it."""

    def __init__(self, page: Page, accept: Callable[[Station, str, str, State], None]) -> None:
        self._page, self._accept = page, accept
        self._offered: dict[str, str] = {}
        last_year = dt.date.today().year - 1
        self.years = [w.IntText(last_year, description=label).add_class("sv-year") for label in ("Years", "to")]
        self.picker = AirportPicker(page, "Any town", "Download", self._download, self.years)

    def offer(self, wanted: dict[str, str]) -> str:
        """Get ready to fetch the records that a link names for some controls, and say so. Nothing goes out."""
        self._offered = wanted
        if not (named := KEY.fullmatch(next(iter(wanted.values()), ""))):
            return ""
        code, first, last = named.groups()
        self.picker.offer(code)
        self.years[0].value, self.years[1].value = int(first), int(last)
        said = f"This link uses the reports of the airport {code}, {first} to {last}. Press “Download” to fetch them."
        if named[0] == _key(tehran.AIRPORT, tehran.YEARS):
            said += " The archive probably has little of their sky. “Tehran, redone” has the study, with no download."
        return said

    def _download(self, code: str, progress: Progress) -> None:
        years = self.years[0].value, self.years[1].value
        key = _key(code, years)
        controls = [control for control, named in self._offered.items() if named == key] or ["station"]
        self._fetch(code, years, dict.fromkeys(controls, key), progress)
        self.picker.town.value = ""
        if still_wanted := {control: named for control, named in self._offered.items() if control not in controls}:
            self._page.tell(self.offer(still_wanted))
        self._offered = still_wanted

    def _fetch(self, code: str, years: tuple[int, int], settings: State, progress: Progress) -> None:
        from stabviz.stations.archive import download

        station = download(code, years, progress=progress)
        self._accept(station, _key(code, years), f"sv.download({code!r}, years={years})", settings)


def _key(code: str, years: tuple[int, int]) -> str:
    return f"{code}-{years[0]}-{years[1]}"
