"""Turner's page in the weather outside the window: an airport's latest report, put into the controls."""

from __future__ import annotations

import datetime as dt
from typing import TYPE_CHECKING

from stabviz.core import sky
from stabviz.pages.frame._airport import AirportPicker, Progress
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.page import Page
from stabviz.studies.airport import Report

if TYPE_CHECKING:
    from stabviz.stations import archive


class LatestReport:
    """Holds the picker, and remembers which report the controls were set to."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self._settings: State = {}
        self._source = self._credit = ""
        self.picker = AirportPicker(page, "The weather now in", "Use its latest report", self._take)

    def source(self, state: State) -> tuple[str, str]:
        """Name the report and its time, and credit the archive, for as long as the controls hold that report."""
        return (self._source, self._credit) if self._settings and self._settings.items() <= state.items() else ("", "")

    def _take(self, code: str, progress: Progress) -> None:
        from stabviz.stations import archive

        report = archive.latest_report(code, progress=progress)
        self._settings, self._credit = self._controls_for(report), archive.CREDIT
        self._source = f"{report.site.name}, reported at {report.time:%H:%M} UTC on {report.time.day} {report.time:%B}."
        self._page.apply(self._settings)
        if report.wind_speed > self._settings["wind"] + 0.1:
            self._page.tell(
                f"The wind was {report.wind_speed:.1f} m/s. The slider's end is in the same row of each table."
            )

    def _controls_for(self, report: archive.Report) -> State:
        """Round a report to the controls' steps, without moving it to another cell of Turner's table."""
        latitude, longitude = round(report.site.latitude or 0, 1), round(report.site.longitude or 0, 1)
        local = (report.time + dt.timedelta(hours=Report(longitude=longitude).utc_offset)).round("15min")
        day = dt.date(2025, local.month, min(local.day, 28) if local.month == 2 else local.day).timetuple().tm_yday
        return {
            "hour": local.hour + local.minute / 60,
            "day": day,
            "wind": self._page.specs["wind"].nearest(round(report.wind_speed, 1)),
            "cloud": float(sky.tenths(report.cloud)),
            "ceiling": self._ceiling_for(report.ceiling),
            "latitude": latitude,
            "longitude": longitude,
        }

    def _ceiling_for(self, metres: float) -> float:
        """Give the highest step [ft] that is not above a ceiling, since Turner's limits are steps themselves."""
        steps = self._page.specs["ceiling"].values()
        return max((step for step in steps if step <= sky.feet(metres)), default=steps[0])
