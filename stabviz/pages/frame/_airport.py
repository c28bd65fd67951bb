"""Finding an airport by its town. The search needs no network, and nothing is fetched until a button is pressed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import ipywidgets as w
from markupsafe import Markup

from stabviz.errors import StationError
from stabviz.pages.frame.browser import show

if TYPE_CHECKING:
    from stabviz.pages.frame.page import Page

Progress = Callable[[str, float], None]
_MOST_MATCHES = 12
_ROWS_IN_VIEW = 4


class AirportPicker:
    """`town` is the box to type in. `row` then offers the matches, any `extras`, and the button that calls `fetch`.

    `fetch` is given the chosen airport's code, and a function that shows its progress.
    """

    def __init__(
        self,
        page: Page,
        label: str,
        action: str,
        fetch: Callable[[str, Progress], None],
        extras: Sequence[w.Widget] = (),
    ) -> None:
        self._page = page
        self._fetch = fetch
        self.town = w.Text(description=label, placeholder="type a town").add_class("sv-town")
        self.airport = w.Select(description="Airport")
        self.go = page.button(action, self._go)
        self._choices = w.HBox([self.airport, *extras, self.go.add_class("sv-show-me")]).add_class("sv-row")
        self._bar = w.FloatProgress(max=1).add_class("sv-progress")
        self._said = w.HTML().add_class("sv-status")
        self._status = w.HBox([self._bar, self._said]).add_class("sv-row")
        self.row = w.VBox([self._choices, self._status]).add_class("sv-airports")
        for widget in (self._choices, self._bar, self._status):
            show(widget, False)
        self.airport.observe(self._on_choice, "value")
        self.town.observe(page.guard(self._search, action=False), "value")

    def offer(self, code: str) -> None:
        """Have an airport ready to be fetched, even one that the list lacks."""
        self.town.value = code
        if code not in [value for _, value in self.airport.options]:
            self._list([(code, code)])
        self.airport.value = code

    def run(self, transfer: Callable[[Progress], None]) -> None:
        """Do a transfer under the progress bar. If it is refused, say why, and leave the page as it was."""
        self.go.disabled = True
        show(self._bar, True)
        self._progress("Asking the archive", 0)
        try:
            transfer(self._progress)
        except StationError as error:
            self._page.tell(str(error))
        finally:
            self._on_choice()
            show(self._bar, False)

    def _go(self) -> None:
        if code := self.airport.value:
            self.run(lambda progress: self._fetch(code, progress))

    def _progress(self, stage: str, share: float) -> None:
        self._bar.value = share
        self._say(Markup("{}…").format(stage))

    def _search(self, _: object) -> None:
        from stabviz.stations.airports import airports, countries_of

        town = self.town.value.strip()
        if len(town) < 2:
            self._list([])
            return
        found = airports(town)
        countries = countries_of(town)
        # Each country's likeliest comes first, or London's six would hide the one in Canada.
        leading = found[found["country"].isin(countries)].drop_duplicates("country")
        rows = [*leading.itertuples(), *found.drop(leading.index).itertuples()][:_MOST_MATCHES]
        self._list([(_label(row), row.code) for row in rows], choose=len(countries) == 1)
        if not rows:
            self._say(Markup("No airport matches “{}”. Try the nearest city, by its English name.").format(town))
        elif len(countries) > 1:
            self._say(Markup("“{}” is in {} countries. Choose an airport.").format(town, len(countries)))

    def _list(self, options: list[tuple[str, str]], choose: bool = True) -> None:
        self.airport.options = options
        self.airport.rows = min(max(len(options), 2), _ROWS_IN_VIEW)
        self.airport.index = 0 if options and choose else None
        self._on_choice()
        show(self._choices, bool(options))

    def _on_choice(self, _: object = None) -> None:
        self.go.disabled = self.airport.value is None
        self._say("")

    def _say(self, words: str) -> None:
        self._said.value = words
        show(self._status, bool(words))


def _label(airport: Any) -> str:
    """The place comes first, since a narrow list cuts off the end."""
    state = airport.region if airport.country == "US" else ""
    place = ", ".join(filter(None, (airport.city or airport.region, state, airport.country_name)))
    return f"{place}: {airport.name} ({airport.code})"
