import io
import re
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from PIL import Image

from stabviz.pages.dashboard import PAGES, Dashboard, page_class
from stabviz.pages.frame import links, markup


@pytest.fixture(scope="module", params=PAGES)
def built(request):
    return page_class(request.param)()


@pytest.fixture
def page(built):
    built._kept.clear()
    built.apply(built.defaults)
    built.keep.value = False
    return built


def check(page):
    assert "did not work" not in page.notice.value, page.state
    text = markup.plain(markup.Markup(page.answer.value + page.working.value))
    assert not re.search(r"\b(nan|None|inf)\b", text), (page.state, text)
    assert len(Image.open(io.BytesIO(page.picture.value)).getcolors()) > 10


def test_every_control_reaches_both_ends_in_every_view(page):
    for view in page.views:
        page.apply(page.defaults | {"view": view.key})
        page.keep.value = True
        for control in page.controls:
            if not control.views or view.key in control.views:
                for value in (control.values()[0], control.values()[-1], control.default):
                    page.inputs[control.key].value = value
                    check(page)


def test_every_view_draws_the_kept_state_as_a_ghost(page):
    changes = {
        "basics": {"low": 13.0, "sun": 150, "cloud": 8},
        "smith": {"wind": 2.0, "z0": 0.01},
        "turner": {"wind": 6.0},
        "bands": {"z0": 0.01, "t2": 21.0, "trace": "A", "wind": 5.0},
        "station": {"station": "miami", "night": "margin"},
        "compare": {"wind": 6.0, "record": "miami"},
        "plume": {"insolation": 800, "u": 3},
    }
    for view in page.views:
        page.apply(page.defaults | {"view": view.key})
        if page.key == "station":
            page.apply({"pollutant": "steady"})  # London's CO is the same at any station
        page.keep.value = True
        page.apply(changes[page.key])
        haunted = page.picture.value
        assert "Kept for comparison" in page.caption()
        assert any(text.get_text().startswith("Before (") for text in page._chart.figure.texts), view.key
        page.keep.value = False
        plain = Image.open(io.BytesIO(page.picture.value)).convert("RGB")
        above_name = Image.open(io.BytesIO(haunted)).convert("RGB").crop((0, 0, *plain.size))
        assert np.abs(np.array(above_name, int) - np.array(plain, int)).max() > 32, view.key
        page.start_from({})  # Plume's axes have held still
        now, fresh = (
            Image.open(io.BytesIO(each.picture.value)).convert("RGB") for each in (page, type(page)(**page.state))
        )
        assert np.abs(np.array(now, int) - np.array(fresh, int)).max() < 32, (
            view.key
        )  # the palettes may differ a little


def test_presets_and_tasks_can_be_reached_with_the_controls(page):
    assert 2 <= len(page.goals) <= 3
    assert 3 <= len(page.tasks) <= 5
    for settings in (*page.presets.values(), *(part for task in page.tasks for part in (task.start, task.change))):
        assert all(value in page.specs[key].values() for key, value in settings.items()), settings
        page.apply(settings)
        check(page)


def turn_to(page, task):
    page.apply({"view": page._views_of(task)[0]})
    page.task_panel.chooser.value = None
    page.task_panel.chooser.value = page.tasks.index(task)
    return page.defaults | task.start | {"view": page.view.key}


def test_each_task_goes_predict_then_see_then_the_verdict(page):
    panel = page.task_panel
    for task in page.tasks:
        start = turn_to(page, task)
        assert (page.state, page.kept, page.preset.index) == (start, None, 0)
        assert all(page.inputs[key].layout.display != "none" for key in task.change)
        before, verdicts = page.answer.value, []
        for option in task.options:
            panel.prediction.value = option
            assert task.explanation not in markup.Markup(panel.feedback.value).unescape()
            assert not re.search("Right|Not quite", panel.feedback.value)
            page.apply(task.change)  # by hand
            assert task.explanation in markup.Markup(panel.feedback.value).unescape()
            verdicts.append("Right." in panel.feedback.value)
        assert sum(verdicts) == 1
        assert page.answer.value + page.working.value != before


def test_show_me_needs_no_prediction_and_the_lit_task_sets_itself_up_again(page):
    panel = page.task_panel
    for task in page.tasks:
        start = turn_to(page, task)
        panel.show_me.click()
        assert (page.state, page.kept) == (start | task.change, start)
        assert f"The answer: {task.solve(page.defaults)}." in panel.feedback.value
        panel.chooser._handle_custom_msg({"event": "click"}, [])
        assert (page.state, page.kept, panel.feedback.value) == (start, None, "")


@pytest.mark.parametrize(
    ("key", "answers"),
    [
        ("basics", ["It runs away", "There is less", "There is more", "At night", "Fumigation"]),
        ("smith", ["C", "P rises", "P falls", "No class"]),
        ("turner", ["F", "D", "D", "D"]),
        ("bands", ["D", "C", "B", "F"]),
        ("station", ["It rises", "It falls", "It stays the same"]),
        ("compare", ["It stays", "It moves toward G", "It moves toward A", "It stays"]),
        ("plume", ["It grows", "It shrinks", "It shrinks", "Farther away"]),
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
    assert list(app.pages) == ["basics", "smith"]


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
    assert (app.tabs.value, app.pages["basics"].widget.layout.display) == ("basics", "")
    assert "did not work" in app.pages["basics"].notice.value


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
        ({"latitude": 20}, "weakness of μ"),
        ({"view": "table3", "computed": "one_wind"}, "25 of 30 equal"),
        ({"view": "table3", "computed": "span"}, "in 30 of 30 cells, and 23 are identical"),
        ({"view": "table3", "cell": 10, "computed": "span"}, "crosses a limit"),
        ({"view": "table1", "row": 29}, "4.3% below his"),
        ({"view": "table1", "z0": 1.0}, "another site"),
    ],
)
def test_smiths_traps_are_explained(settings, words):
    page = page_class("smith")(**settings)
    assert words in page.answer.value + page.working.value


def test_a_task_follows_the_view_without_moving_the_controls():
    page = page_class("bands")(sigma_theta=30, view="mast")
    assert page.task_panel.task.start["view"] == "mast"
    page.apply({"view": "vane"})
    assert (page.task_panel.layout.display, page.state["sigma_theta"]) == ("none", 30)
    page = page_class("turner")(view="year")
    assert [page.tasks[number].change for _, number in page.task_panel.chooser.options] == [{"latitude": 78.2}]


def test_two_pages_share_no_state():
    first = page_class("bands")()
    first.offer("trace", {"mine": "My upload"})
    assert "mine" not in page_class("bands")().specs["trace"].values()


def test_a_value_out_of_reach_draws_a_notice_and_a_wrong_one_is_refused():
    page = page_class("smith")(wind=15, z0=0.075)
    assert (page.state["wind"], page.state["z0"]) == (10, 0.08)
    assert "cannot be 15" in page.notice.value
    assert "cannot be 0.075" in page.notice.value
    for wrong, words in (
        ({"view": "map"}, "choose from"),
        ({"wind": "fast"}, "number"),
        ({"controls": ["sun"]}, "No control"),
    ):
        with pytest.raises(ValueError, match=words):
            page_class("smith")(**wrong)


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("hour", "14:30", 14.5),
        ("hour", "2:45 pm", 14.75),
        ("hour", "6,25", 6.25),
        ("hour", "0930", 9.5),
        ("day", "1 Feb", 32),
        ("day", "December 31", 365),
        ("day", "2024-01-10", 10),
        ("ceiling", "7,000 ft", 7000),
        ("ceiling", "none", float("inf")),
        ("z0", "0,25", 0.25),
        ("z0", "0,100 m", 0.1),
        ("day", "1/2", 172),
        ("hour", "noonish", 12),
    ],
)
def test_named_steps_take_a_typed_value(key, text, value):
    page = page_class("smith" if key == "z0" else "turner")()
    page._on_touch({"typed": [key, text]})
    assert page.state[key] == value
    assert ("is no value" in page.notice.value) == (text in ("1/2", "noonish"))


def test_a_caption_names_only_what_matters_and_can_be_left_out():
    page = page_class("station")(urban=True)
    assert page.caption().splitlines()[1:] == [
        "Greensboro, North Carolina, 36.10° N, 79.95° W, a typical year. Turner's method.",
        "A town: count G as F: on.",
    ]
    page.with_caption.value = False
    assert Image.open(io.BytesIO(page.export("png"))).size == (2000, 920)


def test_a_link_from_before_the_stack_keeps_its_plain_source():
    app = Dashboard()
    app.follow("v=1&page=plume&view=side&wind=5&insolation=150&cloud=2&z0=0.1&latitude=51&source=50&air=weather")
    assert "levels off at 50 m" in app.pages["plume"].answer.value
    assert app.pages["plume"].notice.value == ""
