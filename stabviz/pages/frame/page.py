"""A page: controls, one state, and one picture that every view draws into."""

from __future__ import annotations

import gc
import logging
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from typing import TYPE_CHECKING, Any, ClassVar, cast

import ipywidgets as w
from markupsafe import Markup

from stabviz.pages.frame import _layout, _requests, links, markup
from stabviz.pages.frame._exports import Exports
from stabviz.pages.frame._figure import LiveFigure
from stabviz.pages.frame._panel import ControlPanel
from stabviz.pages.frame._still import Picture, Still
from stabviz.pages.frame._tabs import ViewTabs
from stabviz.pages.frame.browser import Browser, show, stylesheet
from stabviz.pages.frame.controls import Choice, Control, State
from stabviz.pages.frame.tasks import Task, TaskPanel
from stabviz.pages.frame.view import Reading, View
from stabviz.plots._drawing.page_sheet import PageSheet
from stabviz.plots.chart import Chart, styled
from stabviz.plots.sheet import NARROW, WIDTH

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["PIXELS", "Page", "Reading", "View"]
PIXELS = (600, 2800)
"""The narrowest and widest picture that is rendered."""
_ROOMY = 8.0
"""The least width [inches] at which a page's panels stand side by side without crowding."""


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
    default_view = ""
    """The view that it opens on, if that is not the first."""
    presets: Mapping[str, State] = {}
    goals: Sequence[str] = ()
    tasks: Sequence[Task] = ()
    symbols: Sequence[str] = ()
    background: str = ""
    """Further reading, shown under the goals."""
    left_out_of_caption: Sequence[str] = ()

    def __init__(self, *, controls: Sequence[str] | None = None, _resting: bool = False, **settings: Any) -> None:
        self.controls = [copy(control) for control in self.controls]  # `offer` changes them
        for control in self.controls:  # a view need only name a control in `main` to have it
            if control.views:
                control.views += tuple(view.key for view in self.views if control.key in view.main)
        labels = {view.key: view.label for view in self.views}
        view = Choice("view", "View", self.default_view or self.views[0].key, labels)
        self.specs = {control.key: control for control in (view, *self.controls)}
        self.defaults = {key: control.default for key, control in self.specs.items()}
        self.inputs = {control.key: control.build().add_class(f"sv-control-{control.key}") for control in self.controls}
        self.inputs["view"] = view.build()  # it holds the view's key; the tabs stand for it on the screen
        self.neighbour: Callable[[str], Page | None] = lambda key: None
        """Finds another page of the same dashboard, if it has been opened."""
        self.follows_links = controls is None
        """Whether it takes its settings from a share link in the browser's address. A dashboard does that for it."""
        self._chosen = [controls] if isinstance(controls, str) else controls
        self._check_keys([*(self._chosen or ()), *(key for view in self.views for key in view.main)])
        self._chart: Chart | None = None
        self._built_for: tuple[Any, ...] = ()
        self._drawn: tuple[Any, ...] = ()
        self._last: State = {}
        self._kept: dict[str, tuple[State, str]] = {}
        self._reading = Reading("")
        self._holding = False
        self._resting = _resting  # a dashboard builds a page out of sight, and draws it once it knows what to show
        self._make_widgets()
        self._start(settings)
        self._fit_screen()

    def _make_widgets(self) -> None:
        self.browser = Browser(self._query)
        models = {control.key: self.inputs[control.key].model_id for control in self.controls}
        self.picture = LiveFigure(models, self.guard(self._on_touch, action=False), lambda: self.still.update())
        self.answer = w.HTML().add_class("sv-answer")
        self.working = w.HTML().add_class("sv-after")
        self.notice = w.HTML().add_class("sv-notice")
        self.link = w.Text(description="Copy this link", layout={"display": "none"}).add_class("sv-link")
        self.preset = w.Dropdown(options=["Choose…", *self.presets], description="Preset").add_class("sv-preset")
        self.keep = w.ToggleButton(description="Keep for comparison")
        self.tabs = ViewTabs(self.views, self.guard(lambda key: setattr(self.inputs["view"], "value", key)))
        self.panel = ControlPanel(self.controls, self.inputs, self.more_panel())
        self.exports = Exports(self)
        self.with_caption, self.show_code, self.code = (
            self.exports.with_caption,
            self.exports.show_code,
            self.exports.code,
        )
        self.task_panel = TaskPanel(self.tasks, self.defaults, self._set_up, self.describe, self.guard, self._show_me)
        parts = _layout.whole(self, self._reset) if self._chosen is None else [_layout.inline(self, self._chosen)]
        self.widget = w.VBox([stylesheet(), *parts, self.browser]).add_class("sv-page").add_class(f"sv-page-{self.key}")

        self.still = Still(self.widget, self.snapshot)
        choosers = [self.tabs.front, self.tabs.rest, self.tabs.members, self.preset, self.keep]
        choosers += [self.task_panel.chooser, self.task_panel.prediction]
        self.picture.choosers = [widget.model_id for widget in choosers]

        for widget in self.inputs.values():
            widget.observe(self.guard(self._on_change, action=False), "value")
        self.preset.observe(self.guard(self._on_preset), "value")
        self.keep.observe(self.guard(self._on_keep), "value")
        self.panel.more.observe(self.guard(lambda _: self._arrange_controls()), "value")
        self.browser.observe(self.guard(lambda _: self._fit_screen(), action=False), ["pixels", "width"])
        self.browser.observe(self.guard(self._on_link, action=False), "query")

    def side_panel(self) -> list[w.Widget]:
        """Override to put more widgets under the main controls."""
        return []

    def more_panel(self) -> list[w.Widget]:
        """Override to put more widgets under More."""
        return []

    def lesson_panel(self) -> list[w.Widget]:
        """Override to add widgets to the few controls that a lesson shows."""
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

    def fit_axes(self, *states: State) -> None:
        """Override if the axes hold still until they are refitted. They should then hold each of these states."""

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
    def kept(self) -> State | None:
        """The state that is kept for comparison in the view on show."""
        return self._kept[self.view.tab][0] if self.view.tab in self._kept else None

    @kept.setter
    def kept(self, state: State | None) -> None:
        if state is None:
            self._kept.pop(self.view.tab, None)
        else:
            self._kept[self.view.tab] = state, markup.plain(self._reading.answer)

    @property
    def table(self) -> pd.DataFrame:
        """The table behind the view on show."""
        if self._reading.table is None:
            raise ValueError(f"The view {self.view.key!r} has no table.")
        return self._reading.table()

    def apply(self, settings: State) -> None:
        """Set several controls, bring them into sight, and draw once. A value out of reach draws a notice."""
        self.panel.bring_into_sight(self._move(settings))
        self.refresh()

    def start_from(self, settings: State, *, leading_to: State | None = None) -> None:
        """Apply settings as a fresh start, with axes that fit them and any change that they are `leading_to`."""
        self._start(settings, leading_to)
        self.refresh()

    def _start(self, settings: State, leading_to: State | None = None) -> None:
        self._stop_clock()
        self.panel.bring_into_sight(self._move(settings))
        self.fit_axes(self.state, self.state | (leading_to or {}))
        self._drawn = ()  # the read-outs may be for other axes

    def _move(self, settings: State) -> State:
        """Set the controls without drawing, and give the values that they took."""
        self._check_keys(settings)
        taken = {key: self.specs[key].nearest(value) for key, value in settings.items()}
        if self.view.plays in settings:
            self._stop_clock()
        with self._without_drawing():
            for key, value in taken.items():
                self.inputs[key].value = value
        if moved := [key for key in taken if taken[key] != settings[key]]:
            said = "“{}” cannot be {:g}, so it is at the nearest value that it has: {}."
            self.tell(*(said.format(self.specs[k].label, settings[k], self.specs[k].words(taken[k])) for k in moved))
        return taken

    def _stop_clock(self) -> None:
        if self.view.plays:
            self.picture.playing = None

    @contextmanager
    def _without_drawing(self) -> Iterator[None]:
        held, self._holding = self._holding, True
        try:
            yield
        finally:
            self._holding = held

    def open_link(self, pairs: Mapping[str, str]) -> None:
        """Take the settings of a share link, with a notice for any that cannot be used."""
        state, problems = links.read(pairs, self.specs.values())
        self.tell(*problems)
        self.start_from(state)

    def wait_for_answers(self, waiting: bool) -> None:
        """Hide the figure and its controls while an upload has questions, since they show an older record."""
        if waiting:
            self.widget.add_class("sv-waiting")
        else:
            self.widget.remove_class("sv-waiting")

    def offer(self, key: str, options: Mapping[Any, str]) -> None:
        """Change the options of a `Choice`, keeping its value if that is still among them. Nothing is drawn."""
        control, widget = self.specs[key], self.inputs[key]
        assert isinstance(control, Choice)
        value, control.options = widget.value, dict(options)
        with self._without_drawing():
            widget.options = [(label, option) for option, label in options.items()]
            widget.value = value if value in options else next(iter(options))

    def refresh(self) -> None:
        """Draw the view on show, and nothing else."""
        view, state, (inches, pixels) = self.view, self.state, self._size()
        if self._last.get("view") != view.key:
            self._turn_to(view)
        with styled():
            chart = self._update_chart()
            reading = self._reading
            drawn_by_browser = [*(grip.marker for grip in reading.grips), *(reading.film.still if reading.film else ())]
            png = cast(PageSheet, chart.sheet).frame(pixels, drawn_by_browser)

        changed = {key for key, value in state.items() if self._last.get(key) != value}
        markers_alone = {track.key for grip in reading.grips if grip.alone for track in grip.tracks}
        same = bool(changed) and changed <= markers_alone and self._drawn == (inches, pixels)
        same = same and not self.kept  # the ghost's name may take another line, which moves the read-outs
        self._drawn, self._last = (inches, pixels), state
        plays = view.plays if self._chosen is None or view.plays in self._chosen else ""
        self.picture.show(png, reading, self.specs, view.key, plays, same_values=same)
        self.answer.value = Markup('<div data-figure="{}">{}</div>').format(view.description, reading.answer)
        self.working.value = Markup("{}{}").format(markup.notes([self._kept_note()], "kept"), reading.working)
        self._arrange_controls()
        self.exports.follow(reading)
        self.task_panel.watch(state)

    def _turn_to(self, view: View) -> None:
        """Offer the tabs, presets and tasks of a view that has just been chosen."""
        self.tabs.follow(view)
        self.picture.playing = None
        offered = [name for name, preset in self.presets.items() if self._suits(preset)]
        self.preset.options = ["Choose…", *offered]
        show(self.preset, bool(offered))
        self.task_panel.follow(view.key, self._views_of)
        with self._without_drawing():
            self.keep.value = view.tab in self._kept

    def _update_chart(self) -> Chart:
        """Bring the chart and the reading up to date. The chart is built anew for another view, panels or width."""
        view = self.view
        state = self.state
        inches = _inches(self.browser.width)
        wanted = (view.key, inches, [state[key] for key in view.built_from])
        if self._chart and self._built_for != wanted:
            self._chart = None
            gc.collect()  # a figure is full of cycles, and holds megabytes of pixels
        if self._chart is None:
            self._chart = view.build(state, inches)
            self._built_for = wanted
        self._reading = view.redraw(self._chart, state, self.kept)
        self._name_ghost(self._chart)
        return self._chart

    def _name_ghost(self, chart: Chart) -> None:
        """Say in the figure itself what its ghost is, since the back of a room sees nothing else."""
        name = ""
        if self.kept:
            state = self.state
            applying = [control.key for control in self.controls if control.applies(self.kept)]
            differing = {key: self.kept[key] for key in applying if self.kept[key] != state[key]}
            name = f"Before ({chart.ghost}): {self.describe(differing, ' = ') or 'the same as now'}"
        cast(PageSheet, chart.sheet).write_footer(name)

    def _arrange_controls(self) -> None:
        state = self.state
        if self._chosen is None:
            self.panel.arrange(self.view, state)
        for key in self._chosen or ():
            show(self.inputs[key], self.specs[key].applies(state))

    def rest(self) -> None:
        """Stop the clock and free the pixel buffers, as the page goes out of sight."""
        self._resting = True
        self._stop_clock()
        if self._chart:
            self._chart.release()

    def _wake(self) -> None:
        self._resting = False
        self._fit_screen()

    def _fit_screen(self) -> None:
        """Draw, if the page is in sight and has no picture of the screen's size."""
        if not self._resting and self._drawn != self._size():
            self.refresh()

    def tell(self, *sentences: str) -> None:
        """Show warnings above the figure, until the next action."""
        self.notice.value = markup.notes(sentences, "warning")

    def tell_too(self, *sentences: str) -> None:
        """Add warnings to those on show."""
        self.notice.value = Markup(self.notice.value) + markup.notes(sentences, "warning")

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
        changed = [c.key for c in self.controls if c.shared and c.applies(state) and state[c.key] != c.default]
        settings = self.describe({key: state[key] for key in changed if key not in self.left_out_of_caption}, ": ")
        lines = self.view.description, self._reading.about, f"{settings}." if settings else "", self._kept_note()
        return "\n".join(filter(None, lines))

    def export(self, kind: str) -> bytes:
        """Render the figure at its full width as a "png" or "svg" file, with its caption if that is ticked."""
        with styled():
            chart = self.view.build(self.state)
            self.view.redraw(chart, self.state, self.kept)
            self._name_ghost(chart)
            return chart.export(kind, self.caption() if self.with_caption.value else "")

    def snapshot(self) -> Picture:
        """Give the sentence and the whole picture, with the markers and the smoke that the browser usually draws."""
        assert self._chart
        with styled():
            png = self._chart.frame(self._size()[1])
        return self._reading.answer, self.view.description, png, self.browser.width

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

    def _suits(self, settings: State) -> bool:
        """Tell whether a preset is for the view on show."""
        return all(self.specs[key].belongs_to(self.view.key) for key in settings)

    def _views_of(self, task: Task) -> Sequence[str]:
        return task.views or [task.start.get("view", self.defaults["view"])]

    def _on_change(self, change: dict[str, Any]) -> None:
        # A slider that has just been set from here answers with the same value, give or take rounding.
        if isinstance(change["new"], float) and math.isclose(change["new"], change["old"], abs_tol=1e-9):
            return
        show(self.link, False)
        if self._holding:
            return
        if change["owner"] is self.inputs.get(self.view.plays):
            self._stop_clock()
        self.tell()
        self.refresh()
        self.preset.index = 0

    def _on_touch(self, request: dict[str, Any]) -> None:
        if "seen" in request:
            self._tick(request["seen"])
            return
        self.tell()
        if "steps" in request:  # a marker's own controls stay where they are, or the page would shift under the hand
            self._move(_requests.settings_from_steps(self, request["steps"]))
            self.refresh()
        elif "typed" in request:
            self.apply(_requests.settings_from_typing(self, *request["typed"]))
        elif settings := _requests.settings_from_click(self, request):
            self.apply(settings)
        else:
            return
        self.preset.index = 0

    def _tick(self, seen: int) -> None:
        """Move the clock on by one step. This alone moves it without stopping it."""
        for key, value in _requests.next_on_clock(self, seen).items():
            with self._without_drawing():
                self.inputs[key].value = value
            self.refresh()
            self.preset.index = 0

    def _on_link(self, change: dict[str, Any]) -> None:
        pairs = links.pairs_in(change["new"])
        if not (self.follows_links and "page" in pairs):
            return
        if pairs["page"] == self.key:
            self.open_link(pairs)
        else:
            self.tell("The link is for another page of the dashboard, so its settings were not used here.")
        self.browser.send({"reveal": True})

    def _on_preset(self, _: object) -> None:
        if self.preset.index:
            self.task_panel.start_again()  # its verdict was about other weather
            self.start_from(self.presets[self.preset.value])

    def _on_keep(self, _: object) -> None:
        if not self._holding:
            self.kept = self.state if self.keep.value else None
            self.refresh()

    def _kept_note(self) -> str:
        if not (self.kept and self._chart):
            return ""
        return f"Kept for comparison ({self._chart.ghost}): {self._kept[self.view.tab][1]}"

    def _clear(self) -> None:
        """Forget the preset and what this view keeps, without drawing."""
        self.kept = None
        with self._without_drawing():
            self.keep.value, self.preset.index = False, 0

    def _reset(self) -> None:
        self._clear()
        self.task_panel.start_again()
        self.start_from(self.reset_state())

    def _set_up(self, start: State) -> None:
        self._start_task(start)
        self.refresh()

    def _start_task(self, start: State) -> None:
        self._clear()
        offered = {key: value for key, value in self.defaults.items() if value in self.specs[key].values()}
        change = self.task_panel.task.change
        self._start(offered | start | {"view": self.view.key}, leading_to=change)
        self.panel.keep_in_sight(change)

    def _show_me(self, task: Task) -> None:
        self._start_task(task.start)
        with styled():
            self._update_chart()  # for the sentence that is kept with the ghost; no picture is made
        self.kept = self.state
        with self._without_drawing():
            self.keep.value = True
        self.apply(task.change)

    def _ipython_display_(self) -> None:
        self.still.display()

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.widget._repr_mimebundle_(**options) | self.still.bundle()
