"""The kernel owns the clock, acts on its latest state, and draws once for each thing that the user does."""

from urllib.parse import urlencode

import pytest

from stabviz.pages import Dashboard, TurnerPage
from stabviz.pages.dashboard import PAGES, page_class
from stabviz.pages.frame._figure import LiveFigure
from stabviz.pages.frame.controls import encode

NOON = 48  # the clock's step, in quarters of an hour


def ask(page, **request):
    page.picture._handle_custom_msg(request, [])


@pytest.fixture
def pictures(monkeypatch):
    """The view of each picture that any page sends."""
    sent = []
    show = LiveFigure.show

    def note(self, png, reading, specs, view, *rest, **options):
        sent.append(view)
        show(self, png, reading, specs, view, *rest, **options)

    monkeypatch.setattr(LiveFigure, "show", note)
    return sent


def test_the_clock_moves_only_while_playing_and_only_from_the_step_that_was_seen():
    page = TurnerPage(view="day", hour=12)
    ask(page, seen=NOON)
    assert page.state["hour"] == 12
    ask(page, play=True)
    ask(page, seen=NOON + 6)
    assert page.state["hour"] == 12
    ask(page, seen=NOON)
    ask(page, seen=NOON)  # as from a second copy of the page
    assert page.state["hour"] == 12.25
    assert page.picture.playing


def test_midnight_follows_the_last_step():
    page = TurnerPage(view="day", hour=23.75)
    ask(page, play=True)
    ask(page, seen=95)
    assert page.state["hour"] == 0


@pytest.mark.parametrize(
    ("action", "plays_on"),
    [
        (lambda page: page._reset(), False),
        (lambda page: page.task_panel.show_me.click(), False),
        (lambda page: setattr(page.preset, "index", 1), False),
        (lambda page: setattr(page.inputs["hour"], "value", 3), False),
        (lambda page: ask(page, typed=["hour", "3:00"]), False),
        (lambda page: ask(page, steps={"hour": 12}), False),
        (lambda page: page.apply({"view": "day"}), False),
        (lambda page: page.rest(), False),
        (lambda page: setattr(page.inputs["wind"], "value", 7), True),
        (lambda page: setattr(page.browser, "width", 700), True),
    ],
)
def test_whatever_takes_the_clock_stops_it_and_nothing_else_does(action, plays_on):
    page = TurnerPage(view="tables")
    ask(page, play=True)
    action(page)
    assert bool(page.picture.playing) == plays_on


def test_a_step_of_the_clock_leaves_a_notice_to_be_read():
    page = TurnerPage(view="day", hour=12)
    ask(page, play=True)
    ask(page, typed=["wind", "breezy"])
    ask(page, seen=NOON)
    assert page.state["hour"] == 12.25
    assert "“breezy” is no value" in page.notice.value


@pytest.mark.parametrize(("text", "wind", "told"), [("3,5", 3.5, False), ("3.52 m/s", 3.5, False), ("99", 10, True)])
def test_a_number_typed_into_a_slider(text, wind, told):
    page = TurnerPage()
    ask(page, typed=["wind", text])
    assert page.state["wind"] == wind
    assert ("cannot be 99" in page.notice.value) == told


def test_a_click_on_a_view_that_has_been_left_sets_nothing():
    page = TurnerPage(view="tables")
    before = page.state
    ask(page, click=[0.3, 0.7], view="year")
    assert page.state == before
    ask(page, click=[0.3, 0.7], view="tables")
    assert page.state != before


@pytest.mark.parametrize("key", PAGES)
def test_a_link_a_preset_show_me_and_reset_each_draw_once(key, pictures):
    twin = page_class(key)()
    last_view = twin.views[-1].key
    app = Dashboard()
    pictures.clear()
    # As the browser sends them: the link and the screen's size in one message.
    query = urlencode({"v": 1, "page": key, "view": encode(last_view)})
    app.pages["basics"].browser.set_state({"query": query, "width": 370, "pixels": 740})
    assert pictures == [last_view]

    page = app.pages[key]
    assert page.browser.width == 370
    page.apply({"view": page.defaults["view"]})
    actions = [page.task_panel.show_me.click, page._reset]
    if len(page.preset.options) > 1:
        actions.append(lambda: setattr(page.preset, "index", 1))
    for action in actions:
        pictures.clear()
        action()
        assert len(pictures) == 1


def test_the_tour_draws_a_new_page_once(pictures):
    app = Dashboard()
    while "smith" not in app.pages:
        pictures.clear()
        app.tour.next.click()
        assert len(pictures) == 1
