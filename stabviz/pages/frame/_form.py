"""One form that shows what was understood of an upload, with every part of it open to correction."""

from __future__ import annotations

import datetime as dt
import zoneinfo
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import ipywidgets as w

from stabviz.errors import NeedsAnswer, StationError

if TYPE_CHECKING:
    from stabviz.stations import Survey

HEIGHTS = {
    "height": "Wind height (m)",
    "roughness": "Roughness z₀ (m)",
    "lower": "Lower level (m)",
    "upper": "Upper level (m)",
}
_LISTS = {
    "station": "Station",
    "date_order": "Order of day and month",
    "level": "Level of the mast (m)",
    "sheet": "Sheet",
}
_DATE_PARTS = {"year", "month", "day"}
_OPEN, _UNUSED, _FIXED = "(choose)", "(not used)", "(as in the file)"


class Wanted(NamedTuple):
    """What the page needs of a record: its columns, its position, and any of `HEIGHTS`."""

    columns: Sequence[str] = ()
    position: bool = False
    heights: Sequence[str] = ()
    lack: str = ""
    """Why the record cannot serve as it is understood."""


def typed_number(field: w.Text) -> float | None:
    """Read a number from a text box, or None if it is blank."""
    text = field.value.strip().replace(",", ".").replace("−", "-")
    try:
        return float(text) if text else None
    except ValueError:
        raise StationError(f"“{field.description}” needs a number, not “{field.value}”.") from None


def _zones() -> list[str]:
    """List the fixed offsets, and then the zones by name, which follow their summer time."""
    hours = [*range(-12, 0), *range(1, 15), -3.5, 3.5, 4.5, 5.5, 5.75, 6.5, 9.5]
    fixed = [str(dt.timezone(dt.timedelta(hours=each))) for each in sorted(hours)]
    named = (name for name in zoneinfo.available_timezones() if "/" in name and not name.startswith("Etc/"))
    return ["UTC", *fixed, *sorted(named)]


def _time_columns(asked: set[str]) -> tuple[str, ...]:
    """Offer every way to give the time once any part of it is in question, so that one answer is enough."""
    if asked & _DATE_PARTS:
        return ("year", "month", "day", "hour")
    if asked & {"time", "date"}:
        return ("time", "date", "year", "month", "day", "hour")
    return ()


class Form:
    """Fields that are filled in from a survey and from the `options` so far. What the user changes becomes an option.

    `lists` holds the choices that any reading of this upload has offered, since an answered question offers none.
    """

    def __init__(
        self,
        found: Survey,
        questions: Sequence[NeedsAnswer],
        wanted: Wanted,
        options: Mapping[str, Any],
        lists: Mapping[str, Sequence[str]],
        *,
        weather: bool,
    ) -> None:
        self.fields: dict[str, w.Widget] = {}
        self._options, self._topics = options, {question.topic for question in questions}
        asked = {question.column for question in questions if question.topic in ("column", "unit")}
        if asked & _DATE_PARTS:
            asked |= _DATE_PARTS  # a question names only the first that is unknown
        names = dict.fromkeys(
            (*_time_columns(asked), *found.columns, *options["columns"], *wanted.columns, *sorted(asked))
        )
        shown = [name for name in names if found.headers or name in found.columns or name in options["columns"]]
        fields = [
            *self._place_and_time(found, weather),
            *(self._choice(key, choices, found) for key, choices in lists.items()),
            *self._heights(wanted),
            *([self._hour_ending(found)] if not weather and not wanted.columns else []),
            *(self._column(name, found, name in asked) for name in shown),
        ]
        if "column" in self._topics or "encoding" in options:  # headers in the wrong encoding cannot be recognised
            fields.append(self._text("encoding", "Text encoding", None, "", "if the text is garbled"))
        self.widget = w.Box(fields).add_class("sv-form")
        self._first = {key: field.value for key, field in self.fields.items()}

    def _place_and_time(self, found: Survey, weather: bool) -> list[w.Widget]:
        site, fields = found.site, []
        if weather or "coordinates" in self._topics or "latitude" in self._options:
            fields.append(self._text("latitude", "Latitude (° north)", site.latitude, "coordinates"))
            fields.append(self._text("longitude", "Longitude (° east)", site.longitude, "coordinates"))
        fields.append(self._clock(found.timezone))
        if found.timezone == "UTC" and "utc_offset" not in self._topics:  # then the stamps do not tell the local time
            fields.append(self._text("utc_offset", "Local standard time, hours from UTC", site.utc_offset, ""))
        return fields

    def _choice(self, key: str, choices: Sequence[str], found: Survey) -> w.Widget:
        in_use = found.station.heights.get("wind_speed") if key == "level" and found.station else None
        chosen = self._options.get(key, in_use)
        text = f"{chosen:g}" if isinstance(chosen, float) else chosen
        return self._list(key, _LISTS[key], choices, text, key in self._topics)

    def _heights(self, wanted: Wanted) -> list[w.Widget]:
        """Offer the heights that the scheme reads, and the two levels if the reader asks for them."""
        levels = ("lower", "upper") if "height" in self._topics or "lower" in self._options else ()
        keys = dict.fromkeys((*wanted.heights, *levels))
        return [self._text(key, HEIGHTS[key], None, "height" if key in levels else "", "if known") for key in keys]

    def _hour_ending(self, found: Survey) -> w.Widget:
        from stabviz.stations.reading.times.zone_evidence import ENDING

        if found.station:
            ends = any(note.startswith(ENDING) for note in found.station.notes)
        else:
            ends = bool(self._options.get("hour_ending"))
        self.fields["hour_ending"] = w.Checkbox(ends, description="Each stamp ends its hour", indent=False)
        return self.fields["hour_ending"]

    def options(self) -> dict[str, Any]:
        """Give the options so far, with what has been changed. Raises StationError for what cannot be read."""
        from stabviz.stations import parse_coordinate

        found = {**self._options, "columns": dict(self._options["columns"])}
        for key, field in self.fields.items():
            if field.value == self._first[key]:
                continue
            name, _, part = key.partition(":")
            if part:
                found["columns"][name] = self._request(name)
            elif key in ("latitude", "longitude"):
                found[key] = parse_coordinate(field.value, key)
            elif key in ("utc_offset", *HEIGHTS):
                found[key] = typed_number(field)
            elif key == "hour_ending":
                found[key] = field.value
            else:
                text = field.value.strip()
                found[key] = None if text in ("", _OPEN) else float(text) if key == "level" else text
        found["columns"] = {name: request for name, request in found["columns"].items() if request is not None}
        return {key: value for key, value in found.items() if value is not None}

    def set_number(self, key: str, value: float | None) -> None:
        """Show a number that was given elsewhere, as if it had been there from the start."""
        if key in self.fields:
            self.fields[key].value = self._first[key] = "" if value is None else f"{value:g}"

    def _request(self, name: str) -> str | None:
        """Write a column's choice as the reader takes it, or None to leave it to the reader."""
        header, unit = self.fields[f"{name}:column"].value, self.fields.get(f"{name}:unit")
        if header in (_UNUSED, _FIXED):
            return "" if header == _UNUSED else None
        # A unit that was left as it was belongs to the column that was chosen before.
        return (
            header if unit is None or unit.value in (_OPEN, self._first[f"{name}:unit"]) else f"{header}:{unit.value}"
        )

    def _add(self, key: str, field: w.Widget, needed: bool) -> w.Widget:
        field.style.description_width = "initial"
        self.fields[key] = field.add_class("sv-needed") if needed else field
        return field

    def _text(self, key: str, label: str, known: Any, topic: str, hint: str = "") -> w.Widget:
        value = self._options.get(key, known)
        text = "" if value is None else value if isinstance(value, str) else f"{value:g}"
        return self._add(key, w.Text(text, description=label, placeholder=hint), topic in self._topics)

    def _clock(self, known: str) -> w.Widget:
        zone = self._options.get("timezone", known)
        field = w.Combobox(
            zone, options=_zones(), description="Clock of the file's times", placeholder="search for a zone"
        )
        return self._add("timezone", field.add_class("sv-clock"), "utc_offset" in self._topics)

    def _list(self, key: str, label: str, choices: Sequence[str], chosen: str | None, needed: bool) -> w.Widget:
        value = chosen or _OPEN
        return self._add(
            key, w.Dropdown(options=list(dict.fromkeys((*choices, value))), value=value, description=label), needed
        )

    def _column(self, name: str, found: Survey, needed: bool) -> w.Widget:
        from stabviz.stations import COLUMNS

        header, unit = found.columns.get(name, ("", ""))
        label = COLUMNS[name].label if name in COLUMNS else name.replace("_", " ").capitalize()
        choices = (_UNUSED, *(found.headers or [_FIXED]))
        header = header if found.headers else _FIXED if name in found.columns else ""
        pair = [self._list(f"{name}:column", label, choices, header or _UNUSED, needed and not header)]
        if found.headers and name in COLUMNS and (unit or needed or not header):  # sky codes have no unit to choose
            pair.append(self._list(f"{name}:unit", "in", COLUMNS[name].units, unit, needed))
        return w.HBox(pair)
