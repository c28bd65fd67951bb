"""From an upload to a record: reads the files, and keeps them so that every assumption can still be corrected."""

from __future__ import annotations

import io
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import ipywidgets as w
from markupsafe import Markup

from stabviz.errors import NeedsAnswer, StationError
from stabviz.pages.frame import markup
from stabviz.pages.frame._form import HEIGHTS, Form, Wanted, typed_number
from stabviz.pages.frame.code import call
from stabviz.pages.frame.page import Page
from stabviz.pages.frame.upload import Files, Upload

if TYPE_CHECKING:
    from stabviz.stations import Station, Survey

__all__ = ["Intake", "Wanted", "typed_number"]
_PLACE = ("latitude", "longitude")
_LISTED = ("station", "date_order", "sheet")


@dataclass(eq=False)
class Delivery:
    """One upload, with the user's answers so far."""

    files: Files
    options: dict[str, Any] = field(default_factory=lambda: {"columns": {}})
    lists: dict[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """The files' names."""
        return ", ".join(name for name, _ in self.files)

    def opened(self) -> list[io.BytesIO]:
        """Give the files as the reader takes them."""
        streams = [io.BytesIO(content) for _, content in self.files]
        for stream, (name, _) in zip(streams, self.files, strict=True):
            stream.name = name
        return streams


class Intake:
    """`upload` is the button, and `question` the form that goes above the figure, which folds to a line.

    Parameters
    ----------
    accept
        Gets the record and the files' names, again after each correction. It may raise `StationError` or `NeedsAnswer`.
    weather
        If false, any timed table is taken.
    wanted
        Says what the page needs of a record that has these columns.
    """

    def __init__(
        self,
        page: Page,
        label: str,
        accept: Callable[[Station, str], None],
        *,
        weather: bool = True,
        wanted: Callable[[Collection[str]], Wanted] = lambda columns: Wanted(),
    ) -> None:
        self._page, self._accept, self._weather, self._wanted = page, accept, weather, wanted
        self.upload = Upload(label, page.guard(self.take_all), page.tell)
        self.question = w.VBox().add_class("sv-question")
        self.delivery = Delivery([])
        self.fields: dict[str, w.Widget] = {}
        self.questions: list[str] = []
        self._form: Form | None = None
        self._summary = self._heading = Markup()

    def take(self, name: str, content: bytes) -> None:
        """Start on a new file."""
        self.take_all([(name, content)])

    def take_all(self, files: Files) -> None:
        """Start on new files, which make one record. If they cannot be used, the last upload and its form remain."""
        before, self.delivery = self.delivery, Delivery(files)
        try:
            self._attempt()
        except StationError as error:
            self._page.tell(f"{self.delivery.name} was not loaded, and nothing has changed. {error}")
            self.delivery = before

    def answer(self) -> None:
        """Read again, with what has been changed in `fields`."""
        assert self._form
        before = self.delivery.options
        try:
            self.delivery.options = self._form.options()
            self._attempt()
        except StationError as error:
            self.delivery.options = before
            self._page.tell(f"{error} Nothing has changed, and the upload is kept.")

    def set_numbers(self, numbers: Mapping[str, float | None]) -> None:
        """Take answers that were given outside the form."""
        for key, value in numbers.items():
            self.delivery.options.pop(key, None)
            if value is not None:
                self.delivery.options[key] = value
            if self._form:
                self._form.set_number(key, value)

    def code(self) -> str:
        """Write the call that reads the upload."""
        from stabviz import stations

        names = [name for name, _ in self.delivery.files]
        reader = stations.read if self._weather or "latitude" in self.delivery.options else stations.read_series
        options = {key: value for key, value in self._reading_options().items() if value != {}}
        return call(reader, names if names[1:] else names[0], **options)

    def _reading_options(self) -> dict[str, Any]:
        """Give the answers that the reader takes. Of the heights, it needs only a mast's two levels."""
        given = self.delivery.options
        options = {key: value for key, value in given.items() if key not in HEIGHTS}
        if self._weather and "lower" in given and "upper" in given:
            options["levels"] = given["lower"], given["upper"]
        return options

    def _survey(self, needs: Collection[str]) -> Survey:
        from stabviz import stations

        options = self._reading_options()
        found = stations.survey(self.delivery.opened(), weather=self._weather, needs=needs, **options)
        place = {key: options[key] for key in _PLACE if key in options}
        if found.station and not self._weather:
            found = replace(found, station=replace(found.station, site=replace(found.station.site, **place)))
        return found

    def _attempt(self) -> None:
        from stabviz import stations

        self._page.tell(f"Reading {self.delivery.name}…")
        hoped = self._wanted(stations.COLUMNS)
        found = self._survey(hoped.columns)
        wanted = self._wanted(found.columns) if found.format else hoped
        if set(wanted.columns) - set(hoped.columns):  # another scheme suits the file, and has its own questions
            found = self._survey(wanted.columns)
        if wanted.lack and not found.headers:
            raise StationError(wanted.lack)
        questions, place = list(found.questions), (found.site.latitude, found.site.longitude)
        if wanted.lack:  # nothing else is worth asking until the file can serve
            absent = [name for name in wanted.columns if name not in found.columns]
            questions = [
                NeedsAnswer(
                    f"{wanted.lack} If it is there, choose it below. If it is in another file, "
                    "upload the two together.",
                    "",
                    "column",
                    column=absent[0],
                )
            ]
        elif wanted.position and (None in place or place == (0, 0)):
            questions.append(
                NeedsAnswer("This scheme follows the sun, so it needs the site's position.", "", "coordinates")
            )
        self._page.tell()
        if found.station and not questions:
            try:
                self._accept(found.station, self.delivery.name)
                self._page.browser.holds_upload = True
            except NeedsAnswer as question:
                questions.append(question)
        self._show(found, questions, wanted)

    def _show(self, found: Survey, questions: list[NeedsAnswer], wanted: Wanted) -> None:
        from stabviz import stations

        delivery = self.delivery
        delivery.lists |= {each.topic: each.choices for each in questions if each.topic in _LISTED}
        if found.levels[1:]:
            delivery.lists["level"] = tuple(f"{level:g}" for level in found.levels)
        self._form = Form(found, questions, wanted, delivery.options, delivery.lists, weather=self._weather)
        self.fields, self.questions = self._form.fields, [each.question for each in questions]
        if questions:
            head = stations.preview(delivery.files[0][1], 5, encoding=delivery.options.get("encoding"))
            rows = "\n".join(row[:300] for row in head)
            asked = Markup('<div class="sv-warning"><b>{}</b>{}</div><pre class="sv-rows" tabindex="0">{}</pre>')
            self._summary = Markup("<b>{}</b> is not loaded yet.").format(delivery.name)
            self._heading = asked.format(delivery.name, markup.bullets(self.questions), rows)
            self.unfold()
        else:
            place = replace(found.site, name="").describe() or "no position"
            self._summary = Markup("<b>{}</b> was read as {}: {}.").format(delivery.name, found.format, place)
            warnings = found.station.warnings[:3] if found.station else ()
            self._heading = Markup("{} Correct anything that is wrong.").format(self._summary)
            self._heading += markup.notes(warnings, "warning")
            self.fold()
            self._page.tell_too(*warnings)

    def unfold(self) -> None:
        """Show the whole form."""
        assert self._form
        go_on = self._page.button("Continue" if self.questions else "Apply", self.answer).add_class("sv-show-me")
        buttons = w.HBox([go_on, self._page.button("Not now" if self.questions else "Hide", self.fold)])
        self.question.children = w.HTML(self._heading), self._form.widget, buttons.add_class("sv-row")
        self.question.remove_class("sv-folded")
        self._page.wait_for_answers(bool(self.questions))

    def fold(self) -> None:
        """Reduce the form, if there is one, to a line."""
        if not self._form:
            return
        button = self._page.button("Answer its questions" if self.questions else "Check or correct", self.unfold)
        self.question.children = w.HTML(self._summary), button
        self.question.add_class("sv-folded")
        self._page.wait_for_answers(False)
