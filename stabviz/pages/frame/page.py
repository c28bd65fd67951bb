"""A page: controls, one state, and one picture that every view draws into."""

from __future__ import annotations

import gc
import logging
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import ipywidgets as w
from markupsafe import Markup

from stabviz.pages.frame import links, markup
from stabviz.pages.frame._figure import LiveFigure
from stabviz.pages.frame._touch import Film, Grip, Probe, clicked
from stabviz.pages.frame.browser import Browser, show, stylesheet
from stabviz.pages.frame.controls import Choice, Control, State, Steps
from stabviz.pages.frame.glossary import GLOSSARY
from stabviz.pages.frame.tasks import Task, TaskPanel
from stabviz.plots.chart import NARROW, WIDTH, Chart, styled

if TYPE_CHECKING:
    import pandas as pd

PIXELS = (600, 2800)
"""The narrowest and widest picture that is rendered."""
_ROOMY = 8.0
"""The least width [inches] at which a page's panels stand side by side without crowding."""


class Reading(NamedTuple):
    """What a view says and offers. The answer goes above the picture and the working below.

    Plain text is escaped; Markup is not. What is costly is a function, which is called only when it is needed.
    """

    answer: str
    working: str = ""
    grips: Sequence[Grip] = ()
    probes: Callable[[], Sequence[Probe]] = list
    film: Film | None = None
    code: Callable[[], str] = str
    """The library's lines that draw the figure."""
    table: Callable[[], pd.DataFrame] | None = None
    about: str = ""
    """For the caption: the site, its position and the period."""


@dataclass(frozen=True)
class View:
    """One figure of a page. `draw` updates the chart from the state and the kept state, if there is one."""

    key: str
    label: str
    description: str
    """What the figure shows: its text alternative, and the start of its caption."""
    chart: Callable[[], Chart]
    draw: Callable[[Any, State, State | None], Reading]


def _inches(css_pixels: int) -> float:
    """Choose a figure's width so that 10-point text is 11 pixels or more, and 12 where there is room."""
    most = css_pixels / 80
    if most < _ROOMY:
        return min(max(most // 0.25 * 0.25, 3.5), NARROW - 0.25)
    return min(max(css_pixels / 90 // 0.25 * 0.25, _ROOMY), WIDTH)


class Page:
    """A page of the dashboard, which a notebook can also show by itself.

    Parameters
    ----------
    controls
        The keys of a few controls. With them, only the figure, its answer and those controls are shown.
    settings
        The `view`, and any control's value by its key. `specs` lists them.
    """

    # Subclasses fill these in, or set them on the instance before calling `__init__`.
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
    left_out_of_caption: Sequence[str] = ()

    def __init__(self, *, controls: Sequence[str] | None = None, **settings: Any) -> None:
        self.controls = [copy(control) for control in self.controls]  # `offer` changes them
        view = Choice("view", "View", self.views[0].key, {view.key: view.label for view in self.views})
        self.specs = {control.key: control for control in (view, *self.controls)}
        self.defaults = {key: control.default for key, control in self.specs.items()}
        self.inputs = {control.key: control.build().add_class(f"sv-control-{control.key}") for control in self.controls}
        self.inputs["view"] = w.ToggleButtons(options=[(view.label, view.key) for view in self.views])
        self.kept: State | None = None
        self.neighbour: Callable[[str], Page | None] = lambda key: None
        """Finds another page of the same dashboard, if it has been opened."""
        self.follows_links = controls is None
        """Whether it takes its settings from a share link in the browser's address. A dashboard does that for it."""
        self._chosen = [controls] if isinstance(controls, str) else controls
        self._check_keys(self._chosen or ())
        self._chart: Chart | None = None
        self._drawn: tuple[Any, ...] = ()
        self._last: State = {}
        self._kept_answer = ""
        self._holding = False

        self.browser = Browser(self._query)
        models = {c.key: {"model": self.inputs[c.key].model_id, "beat": getattr(c, "beat", 0)} for c in self.controls}
        self.picture = LiveFigure(models, self.guard(self._on_touch))
        self.answer = w.HTML().add_class("sv-answer")
        self.working = w.HTML().add_class("sv-after")
        self.notice = w.HTML().add_class("sv-notice")
        self.code = w.HTML().add_class("sv-code")
        self.link = w.Text(description="Copy this link", layout={"display": "none"}).add_class("sv-link")
        self.preset = w.Dropdown(options=["Choose…", *self.presets], description="Preset")
        self.keep = w.ToggleButton(description="Keep for comparison")
        self.show_code = w.ToggleButton(description="Show the code")
        self.with_caption = w.Checkbox(True, description="with caption", indent=False)
        self._csv = self.button("Table CSV", self._save_table)
        self.task_panel = TaskPanel(self.tasks, self.defaults, self._set_up, self.describe, self.guard, self._show_me)
        self.widget = self._lay_out()

        for widget in self.inputs.values():
            widget.observe(self.guard(self._on_change, action=False), "value")
        self.preset.observe(self.guard(self._on_preset), "value")
        self.keep.observe(self.guard(self._on_keep), "value")
        self.show_code.observe(self.guard(self._write_code), "value")
        self.browser.observe(self.guard(self._on_resize, action=False), ["pixels", "width"])
        self.browser.observe(self.guard(self._on_link, action=False), "query")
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

    @property
    def table(self) -> pd.DataFrame:
        """The table behind the view on show."""
        if self._reading.table is None:
            raise ValueError(f"The view {self.view.key!r} has no table.")
        return self._reading.table()

    def apply(self, settings: State) -> None:
        """Set several controls, and draw once. A value that a control cannot reach draws a notice."""
        self._check_keys(settings)
        taken = {key: self.specs[key].nearest(value) for key, value in settings.items()}
        held, self._holding = self._holding, True
        try:
            for key, value in taken.items():
                self.inputs[key].value = value
        finally:
            self._holding = held
        if moved := [key for key in taken if taken[key] != settings[key]]:
            said = "“{}” cannot be {:g}, so it is at the nearest value that it has: {}."
            self.tell(*(said.format(self.specs[k].label, settings[k], self.specs[k].words(taken[k])) for k in moved))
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
        view, state, size = self.view, self.state, self._size()
        if self._drawn[:2] != (view.key, size[0]):
            if self._chart:
                self._chart = None
                gc.collect()  # a figure is full of cycles, and holds megabytes of pixels
            offered = [name for name, preset in self.presets.items() if self._suits(preset)]
            self.preset.options = ["Choose…", *offered]
            show(self.preset, bool(offered))
            self.task_panel.follow(view.key, self._views_of)
        with styled(size[0]):
            chart = self._chart = self._chart or view.chart()
            found = self._reading = view.draw(chart, state, self.kept)
            png = chart.frame(
                size[1], [*(grip.marker for grip in found.grips), *(found.film.still if found.film else ())]
            )
        changed = {key for key, value in state.items() if self._last.get(key) != value}
        markers_alone = {track.key for grip in found.grips if grip.alone for track in grip.tracks}
        same = bool(changed) and changed <= markers_alone and self._drawn == (view.key, *size)
        self._drawn, self._last = (view.key, *size), state
        self.picture.show(png, found.grips, found.probes, found.film, self.specs, same_values=same)
        self.answer.value = Markup('<div data-figure="{}">{}</div>').format(view.description, found.answer)
        self.working.value = Markup("{}{}").format(markup.notes([self._kept_note()], "kept"), found.working)
        for control in self.controls:
            show(self.inputs[control.key], self._applies(control, state))
        show(self._csv, found.table is not None)
        self._write_code()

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
        """Say what the figure shows, for which site and period, and with which settings off their defaults."""
        state = self.state
        changed = [c.key for c in self.controls if c.shared and self._applies(c, state) and state[c.key] != c.default]
        settings = self.describe({key: state[key] for key in changed if key not in self.left_out_of_caption}, ": ")
        lines = self.view.description, self._reading.about, f"{settings}." if settings else "", self._kept_note()
        return "\n".join(filter(None, lines))

    def export(self, kind: str) -> bytes:
        """Render the figure at its full width as a "png" or "svg" file, with its caption if that is ticked."""
        with styled():
            chart = self.view.chart()
            self.view.draw(chart, self.state, self.kept)
            return chart.export(kind, self.caption() if self.with_caption.value else "")

    def share(self) -> None:
        """Show a link that restores this page and its controls."""
        self.link.value = links.write(self.browser.address, self._query())
        show(self.link, True)
        self.link.focus()

    def _query(self) -> str:
        return links.query(self.key, self.specs.values(), self.state)

    def _size(self) -> tuple[float, int]:
        return _inches(self.browser.width), min(max(self.browser.pixels, PIXELS[0]), PIXELS[1])

    def _check_keys(self, keys: Iterable[str]) -> None:
        if unknown := set(keys) - self.inputs.keys():
            raise ValueError(f"No control is called {min(unknown)!r}; this page has {', '.join(self.inputs)}.")

    def _applies(self, control: Control, state: State) -> bool:
        return (not control.views or state["view"] in control.views) and (not control.when or control.when(state))

    def _suits(self, settings: State) -> bool:
        """Tell whether a preset changes anything in the view on show."""
        return any(not self.specs[key].views or self.view.key in self.specs[key].views for key in settings)

    def _views_of(self, task: Task) -> Sequence[str]:
        if task.views or not self.tasks_suit_every_view:
            return task.views or [task.start.get("view", self.defaults["view"])]
        return [view.key for view in self.views]

    def _on_change(self, change: dict[str, Any]) -> None:
        # A slider that has just been set from here answers with the same value, give or take rounding.
        if isinstance(change["new"], float) and math.isclose(change["new"], change["old"], abs_tol=1e-9):
            return
        show(self.link, False)
        if not self._holding:
            self.tell()
            self.refresh()
            self.preset.index = 0

    def _on_touch(self, action: dict[str, Any]) -> None:
        if "click" in action:
            settings = clicked(self._reading.probes(), *action["click"])
        elif "typed" in action:
            settings = self._read_typed(*action["typed"])
        else:
            settings = {key: self.specs[key].values()[step] for key, step in action["steps"].items()}
        if settings:
            self.apply(settings)
            self.preset.index = 0

    def _read_typed(self, key: str, text: str) -> State:
        control = self.specs[key]
        assert isinstance(control, Steps)
        try:
            return {key: control.read(text)}
        except ValueError:
            self.tell(f"“{text}” is no value for “{control.label}”. Type one like {control.name(control.default)}.")
            return {}

    def _on_link(self, change: dict[str, Any]) -> None:
        pairs = links.pairs_in(change["new"])
        if not (self.follows_links and "page" in pairs):
            return
        if pairs["page"] == self.key:
            state, problems = links.read(pairs, self.specs.values())
            self.tell(*problems)
            self.apply(state)
        else:
            self.tell("The link is for another page of the dashboard, so its settings were not used here.")
        self.browser.send({"reveal": True})

    def _on_resize(self, _: object) -> None:
        if self._drawn[1:] != self._size():
            self.refresh()

    def _on_preset(self, _: object) -> None:
        if self.preset.index:
            self.apply(self.presets[self.preset.value])

    def _on_keep(self, _: object) -> None:
        self.kept = self.state if self.keep.value else None
        self._kept_answer = markup.plain(self._reading.answer)
        self.refresh()

    def _kept_note(self) -> str:
        return f"Kept for comparison ({self._chart.ghost}): {self._kept_answer}" if self.kept and self._chart else ""

    def _write_code(self, _: object = None) -> None:
        shown = Markup('<pre tabindex="0" aria-label="The code that draws this figure" role="group">{}</pre>')
        self.code.value = shown.format(self._reading.code()) if self.show_code.value else ""

    def _reset(self) -> None:
        self.keep.value, self.preset.index = False, 0
        self.apply(self.reset_state())

    def _set_up(self, start: State) -> None:
        stays = self.view.key in self._views_of(self.task_panel.task)
        self.keep.value, self.preset.index = False, 0
        self.apply(self.defaults | start | ({"view": self.view.key} if stays else {}))

    def _show_me(self, task: Task) -> None:
        self._set_up(task.start)
        self.keep.value = True
        self.apply(task.change)

    def _download(self, kind: str) -> w.Button:
        return self.button(kind.upper(), lambda: self.browser.save(f"{self.file_stem()}.{kind}", self.export(kind)))

    def _save_table(self) -> None:
        from stabviz.stations.export import csv_bytes

        table = self.table
        if table.index.names == [None]:  # row numbers are no column
            table = table.set_index(table.columns[0])
        self.browser.save(f"{self.file_stem()}.csv", csv_bytes(table))

    def _lay_out(self) -> w.Widget:
        def row(*children: w.Widget) -> w.Widget:
            return w.HBox(children).add_class("sv-row")

        figure = [self.answer, self.picture]
        if self._chosen is not None:
            chosen = w.Box([self.inputs[key] for key in self._chosen]).add_class("sv-controls")
            show(chosen, bool(self._chosen))
            parts = [w.VBox([chosen, self.notice, *figure]).add_class("sv-inline")]
        else:
            side = [
                row(self.preset, self.button("Reset", self._reset)),
                *(self.inputs[control.key] for control in self.controls),
                *self.side_panel(),
                row(self.keep, self.button("Share link", self.share)),
                self.link,
            ]
            exports = row(
                *map(self._download, ("png", "svg")), self.with_caption, self._csv, *self.tools(), self.show_code
            )
            views = self.inputs["view"].add_class("sv-views")
            main = [
                views,
                self.notice,
                *self.main_panel(),
                *figure,
                exports.add_class("sv-exports"),
                self.code,
                self.working,
            ]
            beside = w.VBox([w.VBox(side).add_class("sv-controls"), self.task_panel]).add_class("sv-side")
            terms = Markup().join(Markup("<dt>{}</dt><dd>{}</dd>").format(s, GLOSSARY[s]) for s in self.symbols)
            lesson = Markup(
                '<div class="sv-lesson"><div><h2>Learning '
                "goals</h2>{}{}</div><div><h2>Glossary</h2><dl>{}</dl></div></div>"
            )
            parts = [
                w.Box([beside, w.VBox(main).add_class("sv-main")]).add_class("sv-stage"),
                w.HTML(lesson.format(markup.bullets(self.goals), self.background, terms)),
            ]
        return w.VBox([stylesheet(), *parts, self.browser]).add_class("sv-page").add_class(f"sv-page-{self.key}")

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.widget._repr_mimebundle_(**options)
