"""Where a page's widgets go. style.css arranges the same parts for a laptop, a phone and Present."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import ipywidgets as w
from markupsafe import Markup

from stabviz.pages.frame import markup
from stabviz.pages.frame.browser import show
from stabviz.pages.frame.glossary import GLOSSARY

if TYPE_CHECKING:
    from stabviz.pages.frame.page import Page

_LESSON = Markup(
    '<div class="sv-lesson"><div><h2>Learning goals</h2>{}{}</div><div><h2>Glossary</h2><dl>{}</dl></div></div>'
)


def _row(*children: w.Widget) -> w.Widget:
    return w.HBox(children).add_class("sv-row")


def inline(page: Page, keys: Sequence[str]) -> w.Widget:
    """Lay out one view and a few controls, for a lesson."""
    chosen = w.Box([*(page.inputs[key] for key in keys), *page.lesson_panel()]).add_class("sv-controls")
    show(chosen, bool(keys))
    return w.VBox([chosen, page.notice, page.answer, page.picture]).add_class("sv-inline")


def whole(page: Page, reset: Callable[[], None]) -> list[w.Widget]:
    """Lay out the controls and the task beside the figure, over the goals and the glossary."""
    controls = [
        *([page.tabs.members] if any(view.family for view in page.views) else []),
        page.panel.front,
        *page.side_panel(),
        _row(page.preset, page.button("Reset", reset).add_class("sv-reset")),
        _row(page.panel.more, page.keep).add_class("sv-aside"),
        page.panel.rest,
    ]
    present = w.Button(description="Present").add_class("sv-present")  # the browser itself obeys it
    taking_away = [
        _row(page.exports.fold, page.button("Share link", page.share)).add_class("sv-exports"),
        page.link,
        page.exports.buttons,
        page.code,
    ]
    main = [
        _row(*page.tabs.parts, present).add_class("sv-views"),
        page.notice,
        w.VBox(page.main_panel()).add_class("sv-above"),
        page.answer,
        page.picture,
        w.VBox([page.working, *taking_away]).add_class("sv-below"),
    ]
    side = [w.VBox(controls).add_class("sv-controls"), page.task_panel]
    stage = w.Box([w.VBox(side).add_class("sv-side"), w.VBox(main).add_class("sv-main")]).add_class("sv-stage")
    terms = Markup().join(Markup("<dt>{}</dt><dd>{}</dd>").format(name, GLOSSARY[name]) for name in page.symbols)
    return [stage, w.HTML(_LESSON.format(markup.bullets(page.goals), page.background, terms)).add_class("sv-notes")]
