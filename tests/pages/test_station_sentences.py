"""What the Station page says and draws of records whose answer is known by construction."""

import numpy as np
import pytest

import stabviz as sv
from stabviz.pages.station import StationPage, _sentences
from stabviz.stations._coded_hours import coded
from tests.stations.records import times, weather


def hours_of(letters):
    hours = sv.classify(weather(times(len(letters)))).hourly()
    return coded(hours.assign(**{"class": [None if letter == "-" else letter for letter in letters]}))


@pytest.mark.parametrize(
    ("letters", "spell"),
    [
        ("EFDDDDDDEFGAAA", "3 h, from 08:00"),  # neutral hours neither count nor join two spells
        ("GGGG-FFCEE", "4 h, from 00:00"),  # nor does an hour with no class
        ("DDDDDE", "1 h, from 05:00"),
    ],
)
def test_the_longest_stable_spell(letters, spell):
    assert f"lasts {spell} on 1 January 2021" in _sentences.every_hour(hours_of(letters))


def test_neutral_air_is_no_stable_spell():
    assert "no hour is stable" in _sentences.every_hour(hours_of("ADDDDC"))


def readings_of(page):
    """Give every text that the pointer can read off the figure."""
    parts = [part for probe in page.picture.probes() for part in probe.parts if not isinstance(part, str)]
    return {text for part in parts for text in np.array(part.texts)[np.unique(part.codes)]}


def test_the_second_rose_is_the_second_sites():
    def readings(station, other=""):
        page = StationPage(view="rose", station=station, other=other)
        return {text.partition(",")[0] for text in readings_of(page)}  # such as "From E: 16.0% of hours"

    greensboro, miami = readings("greensboro"), readings("miami")
    both = readings("greensboro", "miami")
    assert both & (miami - greensboro)
    assert both & (greensboro - miami)
    assert both <= greensboro | miami


@pytest.mark.parametrize("view", ["overall", "month", "hour", "rose"])
def test_swapping_the_two_sites_swaps_their_sentences(view):
    def sentences(station, other):
        answer = StationPage(view=view, station=station, other=other).snapshot()[0]
        return sorted(answer.striptags().split())

    alone = StationPage(view=view, station="miami").snapshot()[0].striptags()
    assert sentences("greensboro", "miami") == sentences("miami", "greensboro")
    assert set(alone.split()) <= set(sentences("greensboro", "miami"))
