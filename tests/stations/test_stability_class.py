"""sv.stability_class, and schemes of one's own."""

import numpy as np
import pandas as pd
import pytest

import stabviz as sv
from stabviz.schemes import SCHEMES, Need, Scheme, Sounding
from tests.stations import records

NIGHT = {"time": "2021-01-01T00:00Z", "latitude": 51, "longitude": 0}
NOON = NIGHT | {"time": "2021-06-21T13:00+01:00"}
KNOT = 1852 / 3600


@pytest.mark.parametrize(
    ("weather", "letter"),
    [
        ({"wind_speed": 2 * KNOT, "cloud": 0, **NIGHT}, "G"),  # Turner's table
        ({"wind_speed": 2 * KNOT, "cloud": 0, "urban": True, **NIGHT}, "F"),
        ({"wind_speed": 2 * KNOT, "cloud": 0, **NOON}, "A"),
        ({"wind_speed": 2 * KNOT, "cloud": 1, "ceiling": 300, **NOON}, "D"),
        ({"wind_speed": 2 * KNOT, "cloud": 1, "opaque_cloud": 0, "rules": "epa", **NIGHT}, "G"),
        ({"wind_speed": 2.5, "cloud": 0, "scheme": "pasquill", **NOON}, "B"),  # his A–B
        ({"sigma_theta": 25}, "A"),
        ({"sigma_theta": 25, "wind_speed": 1, "height": 10, "roughness": 0.15, **NIGHT}, "F"),  # sigma-A's night rule
        ({"delta_t": -1, "levels": (10, 60)}, "A"),
        ({"delta_t": -0.49, "wind_speed_lower": 3, "wind_speed_upper": 8, "levels": (10, 60)}, "D"),  # Ri is 0
        ({"obukhov_length": np.inf, "roughness": 0.1}, "D"),
        ({"wind_speed": 1, "irradiance": 950, "delta_t": -1, **NOON}, "A"),
        ({"wind_speed": np.nan, "cloud": 0, **NIGHT}, None),
    ],
)
def test_the_arguments_choose_the_scheme(weather, letter):
    found = sv.stability_class(**weather)
    assert (found, type(found)) == (letter, type(letter))


@pytest.mark.parametrize("scheme", list(SCHEMES))
def test_it_equals_a_record_of_the_same_weather(scheme):
    random, index = np.random.default_rng(0), records.times(24, "7h", "2021-06-01")
    ranges = {"wind_speed": (2, 7), "cloud": (0, 1), "irradiance": (0, 900), "sigma_theta": (1, 30), "sigma_w": (0, 1)}
    ranges |= {"delta_t": (-1, 1), "wind_speed_lower": (1, 2), "wind_speed_upper": (3, 6), "obukhov_length": (-99, 99)}
    record = records.station(index, **{name: random.uniform(*ends, 24) for name, ends in ranges.items()})
    site = {"height": 10, "roughness": 0.1, "levels": (2, 40)}
    expected = sv.classify(record, scheme, **site).table["class"]
    site |= {"latitude": 51.48, "longitude": 0}
    each = [sv.stability_class(scheme, time=time, **row, **site) for time, row in record.data.iterrows()]
    assert each == expected.tolist()
    assert sv.stability_class(scheme, time=index, **record.data, **site).to_dict() == expected.to_dict()


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"cloud": 50}, "cloud must be from 0 to 1, not 50. It is a fraction"),
        ({"wind_speed": -1}, "wind_speed must be from 0"),
        ({"wind_speed": "calm"}, "must be a number"),
        ({"temperature": 20}, "kelvin"),
        ({"latitude": 120}, "latitude must be from -90 to 90"),
        ({"time": "2021-01-01 00:00"}, "a zone"),
        ({"time": "14:00+01:00"}, "a date"),
        ({"time": 12}, "a date"),
        ({"time": None}, "Turner's method needs the time. Give time="),
        ({"cloud": None}, "No scheme works from wind_speed"),
        ({"scheme": "srdt"}, "also needs solar irradiance"),
        ({"scheme": "pasquill"}, "blank for a light wind at night"),
        ({"scheme": "tuner"}, "no scheme 'tuner'"),
        ({"rules": "mine"}, "no rules"),
        ({"levels": 10}, "two numbers"),
    ],
)
def test_a_wrong_argument_gets_a_message(wrong, words):
    with pytest.raises(sv.StationError, match=words):
        sv.stability_class(**{"wind_speed": 1, "cloud": 0, **NIGHT} | wrong)


def test_a_misspelt_keyword_is_named():
    with pytest.raises(TypeError, match=r"no keyword 'wind'.*wind_speed"):
        sv.stability_class(wind=3, cloud=0, **NIGHT)


@pytest.fixture
def own():
    def add(rule, column="wind_speed", **fields):
        SCHEMES.add(Scheme("My rule", (Need(column, ((column,),)),), rule, key="mine", **fields))
        return "mine"

    yield add
    del SCHEMES["mine"]


def test_a_scheme_of_ones_own_reads_an_extra_column(own):
    key = own(lambda inputs: 1 + 3 * np.sign(inputs.use("rain")), "rain")
    frame = pd.DataFrame({"wind_speed (m/s)": 3, "rain": [0, 2, np.nan]}, records.times(3))
    result = sv.classify(frame, key)
    assert records.letters(result) == "AD-"
    assert result.table["reason"].iloc[2] == "missing rain"
    assert sv.stations.schemes.available(result.station)[key] == ""
    assert sv.stability_class(rain=1) == "D"
    with pytest.raises(sv.StationError, match="needs rain"):
        sv.classify(frame.drop(columns="rain"), key)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ([4, 0], "not 0"),
        ([8, 4], "not 8"),
        ([2.3, 4], "not 2.3"),
        (["A", "D"], "not 'A'"),
        (np.array([None, "D"]), "not 'D'"),
        (None, "not None"),
        ([4, 4, 4], "shape"),
    ],
)
def test_a_scheme_that_gives_no_class_numbers_is_told_so(own, given, words):
    with pytest.raises(sv.StationError, match=f"My rule must give class numbers from 1 .*{words}"):
        sv.classify(records.weather(records.times(2)), own(lambda inputs: given))


def test_only_a_schemes_numbers_get_minus_signs(own):
    key = own(lambda inputs: 4 + 0 * inputs.use("drop", -1.5), reads="10-m wind, no rainfall, {drop:.1f}")
    assert Sounding(sv.studies.Weather().atmosphere(), SCHEMES[key]).words() == "10-m wind, no rainfall, −1.5"
