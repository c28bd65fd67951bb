"""What has been released still works.

public_names.json has every name in the reference. released.json has version 0.1's calls, some of which the reference
no longer lists, with its output columns and share links.
"""

import inspect
import json
import re
from importlib import import_module
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
import yaml

import stabviz as sv
from stabviz.pages.dashboard import Dashboard
from stabviz.pages.frame.controls import encode
from tests.project import record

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


def test_every_name_in_the_reference_is_recorded_and_can_be_called_as_it_was():
    recorded, today = record.recorded(), record.today()
    assert sorted(recorded.keys() - today.keys()) == [], "these are gone"
    faults = {name: record.breaks(recorded[name], today[name]) for name in recorded}
    assert {name: fault for name, fault in faults.items() if fault} == {}
    assert today == recorded, "add what is new with `python -m tests.project.record`"


@pytest.mark.parametrize(
    ("new", "is_break"),
    [
        ("wind cloud= *night= *urban=", False),
        ("wind= cloud= night=", False),
        ("cloud= wind= *night=", True),
        ("wind cloud=", True),
        ("wind cloud *night=", True),
        ("wind *cloud= *night=", True),
        ("wind cloud= *night= *urban", True),
    ],
)
def test_what_counts_as_a_break(new, is_break):
    assert bool(record.breaks(["wind", "cloud=", "*night="], new.split())) == is_break


def test_the_citation_gives_this_version():
    citation = yaml.safe_load((Path(__file__).parents[2] / "CITATION.cff").read_text(encoding="utf-8"))
    assert citation["version"] == sv.__version__


def test_output_columns_remain():
    result = sv.classify(sv.sample("miami"))
    assert set(RELEASED["columns"]["classify"].split()) <= set(result.table)
    assert RELEASED["columns"]["frequencies"].split() == list(result.frequencies())


@pytest.mark.slow
def test_a_link_to_each_view_opens_whole():
    app = Dashboard()
    for link in RELEASED["links"]:
        app.follow(link)
        pairs = dict(parse_qsl(link, keep_blank_values=True))
        page = app.pages[pairs.pop("page")]
        assert page.notice.value == "", link
        assert {key: encode(page.state[key]) for key in pairs if key != "v"} | {"v": "1"} == pairs
