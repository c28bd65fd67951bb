"""All pages as tabs in one kernel. Each is built when it is first opened."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any

import ipywidgets as w

from stabviz.pages.frame import links
from stabviz.pages.frame._still import Still
from stabviz.pages.frame._tour import STEPS, Tour
from stabviz.pages.frame.browser import show
from stabviz.pages.frame.controls import State
from stabviz.pages.frame.page import Page

PAGES = {
    "basics": "What is stability?",
    "smith": "Smith's diagram",
    "turner": "Turner and Pasquill",
    "bands": "Class bands",
    "station": "Station",
    "compare": "Compare",
    "plume": "Plume",
}
"""Key to tab label. The page "smith" is the class SmithPage in stabviz.pages.smith."""
_FIRST = STEPS[0].page


def page_class(key: str) -> type[Page]:
    """Import a page."""
    return getattr(import_module(f"stabviz.pages.{key}"), f"{key.title()}Page")


class _Pages(dict[str, Page]):
    """The pages that have been built. To ask for another by its key builds it."""

    def __init__(self, build: Callable[[str], Page]) -> None:
        self._build = build

    def __missing__(self, key: str) -> Page:
        if key not in PAGES:
            raise KeyError(key)
        return self._build(key)


class Dashboard:
    """The whole app. Show it as a notebook cell's result."""

    def __init__(self) -> None:
        self.pages: dict[str, Page] = _Pages(self._build)
        self.tabs = w.ToggleButtons(options=[(label, key) for key, label in PAGES.items()], value=_FIRST)
        self._body = w.VBox()
        self._shown, self._place, self._following = _FIRST, "", False
        header = w.HBox([w.HTML("<h1>stabviz</h1>"), self.tabs]).add_class("sv-header").add_class("sv-row")
        pages = w.Dropdown(options=self.tabs.options, description="Page").add_class("sv-pages")  # while presenting
        w.link((self.tabs, "value"), (pages, "value"))
        self.tour = Tour(lambda key, settings: self.pages[self._shown].guard(self._go)(key, settings))
        self._opening = w.HTML(layout={"display": "none"}).add_class("sv-opening")
        self.widget = w.VBox([header, pages, self.tour, self._opening, self._body]).add_class("sv-app")
        self._still = Still(self.widget, lambda: self.pages[self._shown].snapshot())
        first = self.open(_FIRST)
        self.tabs.observe(self._on_tab, "value")
        # A preheated kernel runs before its visitor arrives, so the link is read in the browser.
        first.browser.observe(first.guard(lambda change: self.follow(change["new"])), "query")
        first.browser.on_msg(first.guard(self._on_back, action=False))

    def open(self, key: str) -> Page:
        """Bring a page to the front."""
        if key not in self.pages:
            self._show(None)
            self._opening.value = f'<p role="status">Opening {PAGES[key]}…</p>'
            show(self._opening, True)
            try:
                self._build(key)
            except Exception:
                self._show(self._shown)
                raise
            finally:
                show(self._opening, False)
        self._show(key)
        self._shown = self.tabs.value = key
        self._moved()
        return self.pages[key]

    def _build(self, key: str) -> Page:
        """Make a page, out of sight."""
        page = self.pages[key] = page_class(key)(**(STEPS[0].settings if key == _FIRST else {}))
        page.neighbour, page.follows_links, page.still = self.pages.get, False, self._still
        page.inputs["view"].observe(lambda _: self._moved(), "value")
        show(page.widget, False)
        self._body.children = [page.widget for page in self.pages.values()]
        return page

    def follow(self, query: str, *, only_view: bool = False) -> None:
        """Restore the page and the controls that a share link's query names."""
        pairs = links.pairs_in(query)
        if "page" not in pairs:
            return
        if pairs["page"] not in PAGES:
            self.pages[self._shown].tell("The link names a page that stabviz does not have, so this is the first page.")
            return
        self._following = True
        try:
            page: Any = self.open(pairs["page"])
            if page.key == "smith" and not only_view:  # a link may bring a newcomer here
                page.invite(lambda: self.tour.lead_to(STEPS[0]))
            if only_view:
                page.apply({"view": links.read(pairs, page.specs.values())[0]["view"]})
            else:
                page.open_link(pairs)
        finally:
            self._following = False

    def _go(self, key: str, settings: State) -> None:
        self.open(key).apply(settings)

    def _moved(self) -> None:
        """Tell the tour of a new page or view, and the browser too, for its history."""
        page = self.pages[self._shown]
        self.tour.follow(page.key, page.view.key)
        before, self._place = self._place, links.query(page.key, page.specs.values(), page.state)
        if before and not self._following:
            self.pages[_FIRST].browser.send({"moved": self._place, "from": before})

    def _on_back(self, _: object, message: dict[str, Any], __: object) -> None:
        if "back" in message:
            self.follow(message["back"], only_view=True)

    def _show(self, key: str | None) -> None:
        # The old page goes before the new one comes, so that the two are never on screen together.
        for other, page in self.pages.items():
            if other != key:
                show(page.widget, False)
                page.rest()
        if key in self.pages:
            show(self.pages[key].widget, True)

    def _on_tab(self, change: dict[str, Any]) -> None:
        if change["new"] != self._shown:
            self.pages[self._shown].guard(self.open)(change["new"])
            self.tabs.value = self._shown

    def _ipython_display_(self) -> None:
        self._still.display()

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.widget._repr_mimebundle_(**options) | self._still.bundle()
