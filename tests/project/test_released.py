"""What version 0.1 offered, as recorded in released.json, still works: calls, output columns and share links."""

import inspect
import json
import re
from importlib import import_module
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import stabviz as sv
from stabviz.pages.dashboard import Dashboard
from stabviz.pages.frame.controls import encode

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("module", RELEASED["calls"])
def test_arguments_keep_their_names_and_order_and_new_ones_are_optional(module):
    for name, listed in re.findall(r"(\w+)\((.*?)\)", RELEASED["calls"][module]):
        found, old = getattr(import_module(module), name), listed.split()
        if old:
            now = inspect.signature(found).parameters
            assert [each for each in now if each in old] == old, name
            added = [each for each in now.values() if each.name not in old and not str(each).startswith("*")]
            assert all(each.default is not each.empty for each in added), name


def test_output_columns_remain():
    result = sv.classify(sv.sample("miami"))
    assert set(RELEASED["columns"]["classify"].split()) <= set(result.table)
    assert RELEASED["columns"]["frequencies"].split() == list(result.frequencies())


def test_a_link_to_each_view_opens_whole():
    app = Dashboard()
    for link in RELEASED["links"]:
        app.follow(link)
        pairs = dict(parse_qsl(link, keep_blank_values=True))
        page = app.pages[pairs.pop("page")]
        assert page.notice.value == "", link
        assert {key: encode(page.state[key]) for key in pairs if key != "v"} | {"v": "1"} == pairs
