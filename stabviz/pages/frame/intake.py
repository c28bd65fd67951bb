"""From an upload to a record: reads the file, and asks with controls for whatever the reader cannot know."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import ipywidgets as w
from markupsafe import Markup

from stabviz.pages.frame.page import Page
from stabviz.pages.frame.upload import Upload

if TYPE_CHECKING:
    from stabviz.stations import NeedsAnswer, Station

_NUMBERS = {
    "coordinates": {"latitude": "Latitude (° north)", "longitude": "Longitude (° east)"},
    "utc_offset": {"utc_offset": "Hours ahead of UTC"},
}


def typed_number(field: w.Text) -> float | None:
    """Read a number from a text box, or None if it is blank."""
    text = field.value.strip().replace(",", ".").replace("−", "-")
    try:
        return float(text) if text else None
    except ValueError:
        raise ValueError(f"“{field.description}” needs a number, not “{field.value}”") from None


class Intake:
    """`upload` goes with the controls and `question` above the figure.

    `accept` gets the record and the file's name. It may raise `StationError` to refuse it, or `NeedsAnswer`.
    With `weather` false, any timed table is taken.
    """

    def __init__(
        self, page: Page, label: str, accept: Callable[["Station", str], None], *, weather: bool = True
    ) -> None:
        self._page, self._accept, self._weather = page, accept, weather
        self.upload = Upload(label, page.guard(self.take), page.tell)
        self.question = w.VBox().add_class("sv-question")
        self.fields: dict[str, w.Widget] = {}
        self._name, self._content = "", b""
        self._options: dict[str, Any] = {}

    def take(self, name: str, content: bytes) -> None:
        """Start on a new file."""
        self._name, self._content, self._options = name, content, {"columns": {}}
        self._attempt()

    def answer(self) -> None:
        """Read again with the answers in `fields`."""
        asked = self._asked
        if asked.topic in _NUMBERS:
            self._options |= {key: typed_number(field) for key, field in self.fields.items()}
        elif asked.topic == "unit":
            self._options["columns"][asked.column] = f"{asked.header}:{self.fields['unit'].value}"
        elif asked.topic == "column":
            self._options["columns"][asked.column] = self.fields["column"].value
        else:
            self._options[asked.topic] = self.fields[asked.topic].value
        self._attempt()

    def _attempt(self) -> None:
        from stabviz import stations

        self._page.tell(f"Reading {self._name}…")
        options = dict(self._options)
        place = {key: options.pop(key) for key in _NUMBERS["coordinates"] if key in options}
        try:
            if self._weather:
                record = stations.read(self._content, name=self._name, **options, **place)
            else:
                record = stations.read_series(self._content, name=self._name, **options)
                record = replace(record, site=replace(record.site, **place))
            self._accept(record, self._name)
            self._page.tell()
        except stations.NeedsAnswer as asked:
            self._page.tell()
            self._ask(asked, stations.preview(self._content))
            return
        except stations.StationError as error:
            self._page.tell(f"{self._name} was not loaded, and nothing has changed. {error}")
        self._close()

    def _close(self) -> None:
        self._content, self.fields, self.question.children = b"", {}, ()

    def _ask(self, asked: "NeedsAnswer", rows: list[str]) -> None:
        self._asked = asked
        if asked.topic in _NUMBERS:
            self.fields = {
                key: w.Text(description=label, continuous_update=False) for key, label in _NUMBERS[asked.topic].items()
            }
        else:
            label = asked.topic.replace("_", " ").capitalize()
            self.fields = {asked.topic: w.Dropdown(options=asked.choices, index=0, description=label)}
        for field in self.fields.values():
            field.style.description_width = "initial"
        text = Markup('<p class="sv-warning"><b>{}:</b> {}</p><pre class="sv-rows" tabindex="0">{}</pre>')
        buttons = self._page.button("Continue", self.answer), self._page.button("Cancel", self._close)
        self.question.children = (
            w.HTML(text.format(self._name, asked.question, "\n".join(row[:300] for row in rows))),
            w.HBox([*self.fields.values(), *buttons]).add_class("sv-row"),
        )
