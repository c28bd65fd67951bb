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
        self.pages: dict[str, Page] = _Pages(self._build_and_draw)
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
        # This comes after the drawing for that link or that screen, and has the template take its cover away.
        first.browser.observe(lambda _: self.widget.add_class("sv-ready"), ["query", "width"])
        first.browser.on_msg(first.guard(self._on_back, action=False))

    def open(self, key: str) -> Page:
        """Bring a page to the front."""
        return self._open(key, lambda page: None)

    def _open(self, key: str, set_up: Callable[[Page], None]) -> Page:
        """Bring a page to the front once it has been set up, so that it is drawn once and shows nothing else first."""
        try:
            if key not in self.pages:
                self._show(None)
                self._opening.value = f'<p role="status">Opening {PAGES[key]}…</p>'
                show(self._opening, True)
                self._build(key)
            page = self.pages[key]
            screen = self.pages[self._shown].browser
            page.browser.width = screen.width
            page.browser.pixels = screen.pixels
            set_up(page)
            page._wake()
            self._shown = key
        finally:  # after a failure, the page from before comes back
            show(self._opening, False)
            self._show(self._shown)
        self.tabs.value = key
        self._moved()
        return page

    def _build_and_draw(self, key: str) -> Page:
        page = self._build(key)
        page._wake()
        return page

    def _build(self, key: str) -> Page:
        """Make a page, out of sight and not yet drawn."""
        settings = STEPS[0].settings if key == _FIRST else {}
        page = page_class(key)(_resting=True, **settings)
        self.pages[key] = page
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

        def take_link(page: Any) -> None:
            if only_view:
                state, _ = links.read(pairs, page.specs.values())
                page.apply({"view": state["view"]})
                return
            if page.key == "smith":  # a link may bring a newcomer here
                page.invite(lambda: self.tour.lead_to(STEPS[0]))
            page.open_link(pairs)

        self._following = True
        try:
            self._open(pairs["page"], take_link)
        finally:
            self._following = False

    def _go(self, key: str, settings: State) -> None:
        self._open(key, lambda page: page.apply(settings))

    def _moved(self) -> None:
        """Tell the tour of a new page or view, and the browser too, for its history."""
        page = self.pages[self._shown]
        self.tour.follow(page.key, page.view.key)
        before = self._place
        self._place = links.query(page.key, page.specs.values(), page.state)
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
            self.pages[key]._wake()
            show(self.pages[key].widget, True)

    def _on_tab(self, change: dict[str, Any]) -> None:
        if change["new"] != self._shown:
            self.pages[self._shown].guard(self.open)(change["new"])
            self.tabs.value = self._shown

    def _ipython_display_(self) -> None:
        self._still.display()

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.widget._repr_mimebundle_(**options) | self._still.bundle()
