"""A page: controls, one state, and one picture that every view draws into."""

import gc
import logging
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import ipywidgets as w
from markupsafe import Markup

from stabviz.pages.frame import links, markup
from stabviz.pages.frame.browser import Browser, stylesheet
from stabviz.pages.frame.controls import Choice, Control, State
from stabviz.pages.frame.glossary import GLOSSARY
from stabviz.pages.frame.tasks import Task, TaskPanel
from stabviz.plots.chart import Chart, styled

PIXELS = (600, 2800)
"""The narrowest and widest picture that is rendered."""


class Reading(NamedTuple):
    """What a view says: the answer above the picture and the working below. Plain text is escaped; Markup is not."""

    answer: str
    working: str = ""


@dataclass(frozen=True)
class View:
    """One figure of a page. `draw` updates the chart from the state and the kept state, if there is one."""

    key: str
    label: str
    description: str
    """What the figure shows: its text alternative, and the start of its caption."""
    chart: Callable[[], Chart]
    draw: Callable[[Any, State, State | None], Reading]


class Page:
    """Subclasses fill in the class attributes (or set them on the instance before calling `__init__`)."""

    key: ClassVar[str]
    controls: Sequence[Control]
    views: Sequence[View]
    presets: Mapping[str, State]
    goals: Sequence[str]
    tasks: Sequence[Task]
    tasks_suit_every_view = False
    symbols: Sequence[str]
    background: str = ""
    """Further reading, shown under the goals."""

    def __init__(self, **settings: Any) -> None:
        view = Choice("view", "View", self.views[0].key, {view.key: view.label for view in self.views})
        self.specs = {control.key: control for control in (view, *self.controls)}
        self.defaults = {key: control.default for key, control in self.specs.items()}
        self.inputs = {control.key: control.build() for control in self.controls}
        self.inputs["view"] = w.ToggleButtons(options=[(view.label, view.key) for view in self.views])
        self.kept: State | None = None
        self.neighbour: Callable[[str], Page | None] = lambda key: None
        """Finds another page of the same dashboard, if it has been opened."""
        self._chart: Chart | None = None
        self._kept_answer = self._shown = ""
        self._holding = False

        self.browser = Browser(self._query)
        self.picture = w.Image(format="png").add_class("sv-picture")
        self.answer = w.HTML().add_class("sv-answer")
        self.working = w.HTML().add_class("sv-after")
        self.notice = w.HTML().add_class("sv-notice")
        self.link = w.Text(description="Copy this link", layout={"display": "none"}).add_class("sv-link")
        self.preset = w.Dropdown(options=["Choose…", *self.presets], description="Preset")
        self.keep = w.ToggleButton(description="Keep for comparison")
        self.task_panel = TaskPanel(self.tasks, self.defaults, self._set_up, self.describe, self.guard)
        self.widget = self._lay_out()

        for widget in self.inputs.values():
            widget.observe(self.guard(self._on_change, action=False), "value")
        self.preset.observe(self.guard(self._on_preset), "value")
        self.keep.observe(self.guard(self._on_keep), "value")
        self.browser.observe(self.guard(lambda _: self.refresh(), action=False), "pixels")
        self.apply(settings)

    def side_panel(self) -> list[w.Widget]:
        """Override to put more widgets under the controls."""
        return []

    def main_panel(self) -> list[w.Widget]:
        """Override to put more widgets above the answer."""
        return []

    def tools(self) -> list[w.Widget]:
        """Override to add buttons beside the downloads."""
        return []

    def file_stem(self) -> str:
        """Name the files that are downloaded from the present view."""
        return f"stabviz-{self.key}-{self.view.key}"

    def reset_state(self) -> State:
        """Override if Reset should leave more than the view as it is."""
        offered = {key: value for key, value in self.defaults.items() if value in self.specs[key].values()}
        return offered | {"view": self.view.key}

    @property
    def state(self) -> State:
        """The value of every control, and of "view"."""
        values = {key: widget.value for key, widget in self.inputs.items()}
        return {key: round(value, 9) if isinstance(value, float) else value for key, value in values.items()}

    @property
    def view(self) -> View:
        """The view on show."""
        return self.views[self.inputs["view"].index]

    def apply(self, settings: State) -> None:
        """Set several controls, and draw once."""
        if unknown := settings.keys() - self.inputs.keys():
            raise ValueError(f"No control is called {min(unknown)!r}; this page has {', '.join(self.inputs)}.")
        self._holding = True
        try:
            for key, value in settings.items():
                self.inputs[key].value = value
        finally:
            self._holding = False
        self.refresh()

    def offer(self, key: str, options: Mapping[Any, str]) -> None:
        """Change the options of a `Choice`, keeping its value if that is still among them. Nothing is drawn."""
        control, widget = self.specs[key], self.inputs[key]
        assert isinstance(control, Choice)
        value, control.options = widget.value, dict(options)
        held, self._holding = self._holding, True
        try:
            widget.options = [(label, option) for option, label in options.items()]
            widget.value = value if value in options else next(iter(options))
        finally:
            self._holding = held

    def refresh(self) -> None:
        """Draw the view on show, and nothing else."""
        view = self.view
        if view.key != self._shown:
            self._chart = None
            gc.collect()  # a figure is full of cycles, and holds megabytes of pixels
            self._shown = view.key
            for control in self.controls:
                self.inputs[control.key].layout.display = None if self._applies(control) else "none"
            useful = any(self._applies(self.specs[key]) for preset in self.presets.values() for key in preset)
            self.preset.layout.display = None if useful else "none"
        with styled():
            chart = self._chart = self._chart or view.chart()
            self._reading = view.draw(chart, self.state, self.kept)
            self.picture.value = chart.frame(min(max(self.browser.pixels, PIXELS[0]), PIXELS[1]))
        self.answer.value = Markup('<div data-figure="{}">{}</div>').format(view.description, self._reading.answer)
        self.working.value = Markup("{}{}").format(markup.notes([self._kept_note()], "kept"), self._reading.working)

    def rest(self) -> None:
        """Free the pixel buffers, as the page goes out of sight."""
        if self._chart:
            self._chart.release()

    def tell(self, *sentences: str) -> None:
        """Show warnings above the figure, until the next action."""
        self.notice.value = markup.notes(sentences, "warning")

    def guard(self, callback: Callable[..., object], *, action: bool = True) -> Callable[..., None]:
        """Wrap a callback so that an exception becomes a message. An `action` of the user's clears older ones."""

        def guarded(*arguments: Any) -> None:
            try:
                if action and not self._holding:
                    self.tell()
                callback(*arguments)
            except Exception as error:
                logging.getLogger(__name__).debug("A callback failed", exc_info=True)
                self.tell(f"That did not work: {error} ({type(error).__name__}). Try another setting, or Reset.")

        return guarded

    def button(self, label: str, action: Callable[[], object]) -> w.Button:
        """Make a guarded button."""
        button = w.Button(description=label)
        button.on_click(self.guard(lambda _: action()))
        return button

    def describe(self, settings: State, joiner: str = " to ") -> str:
        """Put settings into words."""
        return "; ".join(self.specs[key].phrase(value, joiner) for key, value in settings.items())

    def caption(self) -> str:
        """Say what the figure shows, and with which settings."""
        settings = {control.key: self.state[control.key] for control in self.controls if self._applies(control)}
        lines = (self.view.description, markup.plain(self._reading.answer), self.describe(settings, ": "))
        return "\n".join((*lines, self._kept_note()))

    def export(self, kind: str) -> bytes:
        """Render the figure as a "png" or "svg" file, with its caption."""
        assert self._chart
        with styled():
            return self._chart.export(kind, self.caption())

    def share(self) -> None:
        """Show a link that restores this page and its controls."""
        self.link.value = links.write(self.browser.address, self._query())
        self.link.layout.display = None
        self.link.focus()

    def _query(self) -> str:
        return links.query(self.key, self.specs.values(), self.state)

    def _applies(self, control: Control) -> bool:
        return not control.views or self.view.key in control.views

    def _on_change(self, change: dict[str, Any]) -> None:
        # A slider that has just been set from here answers with the same value, give or take rounding.
        if isinstance(change["new"], float) and math.isclose(change["new"], change["old"], abs_tol=1e-9):
            return
        self.link.layout.display = "none"
        if not self._holding:
            self.tell()
            self.refresh()
            self.preset.index = 0

    def _on_preset(self, _: object) -> None:
        if self.preset.index:
            self.apply(self.presets[self.preset.value])

    def _on_keep(self, _: object) -> None:
        self.kept = self.state if self.keep.value else None
        self._kept_answer = markup.plain(self._reading.answer)
        self.refresh()

    def _kept_note(self) -> str:
        return f"Kept for comparison ({self._chart.ghost}): {self._kept_answer}" if self.kept and self._chart else ""

    def _reset(self) -> None:
        self.keep.value, self.preset.index = False, 0
        self.apply(self.reset_state())

    def _set_up(self, start: State) -> None:
        self.preset.index = 0
        self.apply(self.defaults | ({"view": self.view.key} if self.tasks_suit_every_view else {}) | start)

    def _download(self, kind: str) -> w.Button:
        return self.button(kind.upper(), lambda: self.browser.save(f"{self.file_stem()}.{kind}", self.export(kind)))

    def _lay_out(self) -> w.Widget:
        def row(*children: w.Widget) -> w.Widget:
            return w.HBox(children).add_class("sv-row")

        side = [
            row(self.preset, self.button("Reset", self._reset)),
            *(self.inputs[control.key] for control in self.controls),
            *self.side_panel(),
            row(self.keep, self.button("Share link", self.share)),
            self.link,
            row(*map(self._download, ("png", "svg")), *self.tools()),
        ]
        main = [self.inputs["view"], self.notice, *self.main_panel(), self.answer, self.picture, self.working]
        terms = Markup().join(Markup("<dt>{}</dt><dd>{}</dd>").format(s, GLOSSARY[s]) for s in self.symbols)
        goals = Markup("<h2>Learning goals</h2>{}{}").format(markup.bullets(self.goals), self.background)
        beside = w.VBox([w.VBox(side).add_class("sv-controls"), self.task_panel]).add_class("sv-side")
        stage = w.Box([beside, w.VBox(main).add_class("sv-main")]).add_class("sv-stage")
        lesson = w.HTML(
            Markup('<div class="sv-lesson"><div>{}</div><div><h2>Glossary</h2><dl>{}</dl></div></div>').format(
                goals, terms
            )
        )
        return w.VBox([stylesheet(), stage, lesson, self.browser]).add_class("sv-page").add_class(f"sv-page-{self.key}")

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.widget._repr_mimebundle_(**options)
