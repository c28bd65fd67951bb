import io
import re
from urllib.parse import parse_qs, urlsplit

import pytest
from PIL import Image

from stabviz.pages.dashboard import PAGES, Dashboard, page_class
from stabviz.pages.frame import links, markup


@pytest.fixture(scope="module", params=PAGES)
def built(request):
    return page_class(request.param)()


@pytest.fixture
def page(built):
    built.keep.value = False
    built.apply(built.defaults)
    return built


def check(page):
    assert "did not work" not in page.notice.value, page.state
    text = markup.plain(markup.Markup(page.answer.value + page.working.value))
    assert not re.search(r"\b(nan|None|inf)\b", text), (page.state, text)
    assert len(Image.open(io.BytesIO(page.picture.value)).getcolors()) > 10


def test_every_control_reaches_both_ends_in_every_view(page):
    page.keep.value = True
    for view in page.views:
        page.apply(page.defaults | {"view": view.key})
        for control in page.controls:
            if not control.views or view.key in control.views:
                for value in (control.values()[0], control.values()[-1], control.default):
                    page.inputs[control.key].value = value
                    check(page)


def test_every_view_draws_the_kept_state_as_a_ghost(page):
    changes = {
        "smith": {"wind": 2.0},
        "turner": {"wind": 6.0},
        "bands": {"z0": 0.01, "t2": 21.0, "trace": "A"},
        "station": {"station": "miami"},
        "compare": {"wind": 6.0, "record": "miami"},
        "plume": {"insolation": 800},
    }
    for view in page.views:
        if view.key in ("series", "fits", "classes"):  # these need an upload: see test_station.py
            continue
        page.keep.value = False
        page.apply(page.defaults | {"view": view.key})
        page.keep.value = True
        page.apply(changes[page.key])
        haunted = page.picture.value
        assert "Kept for comparison" in page.caption()
        page.keep.value = False
        assert page.picture.value != haunted, view.key
        assert page.picture.value == type(page)(**page.state).picture.value, view.key


def test_presets_and_tasks_can_be_reached_with_the_controls(page):
    assert 2 <= len(page.goals) <= 3
    assert 3 <= len(page.tasks) <= 5
    for settings in (*page.presets.values(), *(part for task in page.tasks for part in (task.start, task.change))):
        assert all(value in page.specs[key].values() for key, value in settings.items()), settings
        page.apply(settings)
        check(page)


def test_each_task_sets_itself_up_and_accepts_one_answer(page):
    panel = page.task_panel
    for index, task in enumerate(page.tasks):
        panel.chooser.value = index
        page.preset.index = 1
        panel.set_up.click()
        assert page.preset.index == 0
        assert page.state == page.defaults | task.start
        verdicts = []
        for option in task.options:
            panel.prediction.value = option
            verdicts.append("Right." in panel.feedback.value)
        assert sum(verdicts) == 1


@pytest.mark.parametrize(
    ("key", "answers"),
    [
        ("smith", ["D", "P rises", "P falls", "No class"]),
        ("turner", ["F", "D", "D", "D"]),
        ("bands", ["D", "C", "B"]),
        ("station", ["It rises", "It falls", "It stays the same"]),
        ("compare", ["The same", "More stable", "Less stable"]),
        ("plume", ["It grows", "It shrinks", "It shrinks"]),
    ],
)
def test_task_answers_follow_the_printed_tables_and_the_physics(key, answers):
    page = page_class(key)()
    assert [task.solve(page.defaults) for task in page.tasks] == answers


def test_a_share_link_round_trips(page):
    page.apply({c.key: c.values()[-1] for c in page.controls if c.shared})
    page.share()
    pairs = {key: value for key, (value,) in parse_qs(urlsplit(page.link.value).query, True).items()}
    state, problems = links.read(pairs, page.specs.values())
    assert problems == []
    assert state.items() <= page.state.items()


def test_figures_export_with_their_settings(page):
    assert Image.open(io.BytesIO(page.export("png"))).width == 2000
    assert page.view.description[:20].partition("'")[0].encode() in page.export("svg")


def test_a_version_1_link_opens_and_bad_values_fall_back():
    app = Dashboard()
    app.follow("v=1&page=smith&view=tables&wind=2&insolation=nan&z0=0.03&latitude=-33&own_case=0&x=<b>&token=t")
    page = app.pages["smith"]
    assert page.state == page.defaults | {"view": "tables", "wind": 2, "z0": 0.03, "latitude": -33, "own_case": False}
    assert "Insolation" in page.notice.value
    assert "1 setting" in page.notice.value
    assert list(app.pages) == ["smith"]


def test_on_binder_a_link_launches_afresh(monkeypatch):
    monkeypatch.setenv("BINDER_LAUNCH_HOST", "https://binder.example/")
    monkeypatch.setenv("BINDER_REQUEST", "v2/gh/owner/stabviz/v1")
    address = urlsplit(links.write("https://hub.example/user/x/", links.query("smith", [], {})))
    assert (address.netloc, address.path) == ("binder.example", "/v2/gh/owner/stabviz/v1")
    assert parse_qs(address.query) == {"urlpath": ["voila/render/notebooks/dashboard.ipynb?v=1&page=smith"]}


def test_a_page_that_fails_to_open_leaves_the_last_one_working(monkeypatch):
    app = Dashboard()
    monkeypatch.setattr("stabviz.pages.dashboard.page_class", lambda key: int(key))
    app.tabs.value = "plume"
    assert (app.tabs.value, app.pages["smith"].widget.layout.display) == ("smith", None)
    assert "did not work" in app.pages["smith"].notice.value


def test_a_failed_callback_is_a_message_and_the_page_goes_on():
    page = page_class("smith")()
    page.button("Fail", lambda: int("<b>")).click()
    assert "&lt;b&gt;" in page.notice.value
    page.inputs["wind"].value = 8
    assert page.notice.value == ""
    assert "neutral" in page.answer.value


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"wind": 0}, "calm"),
        ({"insolation": 50}, "upward heat flux only"),
        ({"latitude": 2}, "equator"),
        ({"wind": 1, "insolation": 730}, "held at its minimum"),
        ({"z0": 1.0}, "extrapolating"),
        ({"view": "tables"}, "25 of 30 equal"),
    ],
)
def test_smiths_traps_are_explained(settings, words):
    page = page_class("smith")(**settings)
    assert words in page.answer.value + page.working.value
