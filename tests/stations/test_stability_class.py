"""sv.stability_class, and schemes of one's own."""

import warnings

import numpy as np
import pandas as pd
import pytest

import stabviz as sv
from stabviz.schemes import SCHEMES, Need, Scheme, Sounding
from tests.stations import records

NIGHT = {"time": "2021-01-01T00:00Z", "latitude": 51, "longitude": 0}
NOON = NIGHT | {"time": "2021-06-21T13:00+01:00"}
TOKYO = {"latitude": 35.7, "longitude": 139.7}
KNOT = 1852 / 3600


@pytest.mark.parametrize(
    ("weather", "letter"),
    [
        ({"wind_speed": 2 * KNOT, "cloud": 0, **NIGHT}, "G"),  # Turner's table
        ({"wind_speed": 2 * KNOT, "cloud": 0, "urban": True, **NIGHT}, "F"),
        ({"wind_speed": 2 * KNOT, "cloud": 0, **NOON}, "A"),
        ({"wind_speed": 2 * KNOT, "cloud": 1, "ceiling": 300, **NOON}, "D"),
        ({"wind_speed": 2 * KNOT, "opaque_cloud": 0, "rules": "epa", **NIGHT}, "G"),
        ({"wind_speed": 6 * KNOT, "cloud": 0.2, "solar_altitude": 65}, "B"),
        ({"wind_speed": 6 * KNOT, "cloud": 0.2, "solar_altitude": 10}, "D"),
        ({"wind_speed": 6 * KNOT, "cloud": 0.2, "solar_altitude": -1}, "F"),
        ({"wind_speed": 6 * KNOT, "cloud": 0.2, "solar_altitude": 5, "night": True}, "F"),
        ({"wind_speed": 6 * KNOT, "cloud": 0.7, "night": True}, "E"),
        ({"wind_speed": 2 * KNOT, "cloud": 0, **TOKYO, "time": "2021-06-21 12:00", "timezone": "Asia/Tokyo"}, "A"),
        ({"wind_speed": 2 * KNOT, "cloud": 0, **TOKYO, "time": "2021-06-21 01:00", "timezone": 9}, "G"),
        ({"wind_speed": 2 * KNOT, "cloud": 0, **NOON, "timezone": "Europe/London"}, "A"),
        ({"wind_speed": 1, "cloud": 0, **NOON, "time": "2021-06-21 04:15Z"}, "G"),
        ({"wind_speed": 1, "cloud": 0, **NOON, "time": "2021-06-21 04:15Z", "night": "horizon"}, "C"),
        ({"sigma_theta": 25, "wind_speed": 1, **NIGHT}, "F"),
        ({"sigma_theta": 25, "wind_speed": 1, "night": True}, "F"),
        ({"sigma_theta": 25, "wind_speed": 1, "night": False}, "A"),
        ({"richardson": -5}, "A"),
        ({"richardson": 0, "scheme": "richardson"}, "D"),
        ({"wind_speed": 1, "insolation": 950, "delta_t": -1, **NOON}, "A"),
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
@pytest.mark.filterwarnings("error")
def test_the_arguments_choose_the_scheme(weather, letter):
    found = sv.stability_class(**weather)
    assert (found, type(found)) == (letter, type(letter))


@pytest.mark.filterwarnings("ignore:.* reads .*, and not")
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
        ({"solar_altitude": 30}, "Both solar_altitude and time"),
        ({"night": True}, "Both night and time"),
        ({"time": None, "night": "yes"}, "True or False"),
        ({"time": None, "night": False}, "needs the sun's height. Give solar_altitude="),
        ({"time": None, "night": True, "solar_altitude": 60}, "cannot be night"),
        ({"time": None, "night": False, "solar_altitude": -9}, "it is night"),
        ({"time": None, "night": True, "timezone": "UTC"}, "needs a time"),
        ({"cloud": None, "insolation": 0, "time": None, "longitude": None}, "give both wind_speed and cloud"),
        ({"timezone": "Asia/Tokyo"}, "another zone"),
        ({"time": "2021-01-01 00:00", "timezone": "Atlantis"}, "timezone is a name"),
        ({"time": "2021-01-01", "timezone": "UTC"}, "an hour"),
        ({"time": "2021-03-28 01:30", "timezone": "Europe/London"}, "clocks change"),
        ({"insolation": 1, "irradiance": 1}, "same thing"),
        ({"insolation": "strong"}, "give sky="),
        ({"sky": "sunny"}, "one of 'strong sun'"),
        ({"sky": "strong sun"}, "reads wind_speed, sky, and not cloud, time"),
        ({"richardson": 0}, "reads richardson, and not wind_speed"),
        ({"wind_speed": [1, 2], "cloud": [0, 0, 0]}, "shapes do not match"),
    ],
)
def test_a_wrong_argument_gets_a_message(wrong, words):
    with pytest.raises(sv.StationError, match=words):
        sv.stability_class(**{"wind_speed": 1, "cloud": 0, **NIGHT} | wrong)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("wind", "wind_speed"),
        ("windspeed", "wind_speed"),
        ("insulation", "insolation"),
        ("z0", "roughness"),
        ("Ri", "richardson"),
        *((typed, None) for typed in ("altitude", "sigma_y", "delta_u", "light", "wind_speed_kt", "solar_azimuth")),
    ],
)
def test_a_hint_is_right_or_absent(typed, meant):
    with pytest.raises(TypeError, match=f"no keyword '{typed}'") as refusal:
        sv.stability_class(**{typed: 3})
    assert str(refusal.value).partition(" Is it ")[2] == (f"'{meant}'?" if meant else "")


@pytest.mark.parametrize("values", [(3,), (3, 0.5), (2.5, "strong sun"), ("turner", 3), ("strong sun",)])
def test_values_without_keywords_get_an_example(values):
    with pytest.raises(TypeError, match=r"stability_class\(wind_speed=2.5"):
        sv.stability_class(*values)


def test_pasquills_words_give_his_table_as_printed():
    winds = [1, 2.5, 4, 5.5, 7]
    printed = {
        "strong sun": "A A–B B C C",
        "Moderate insolation": "A–B B B–C C–D D",
        "slight": "B C C D D",
        "overcast": "D D D D D",
    }
    for sky, column in printed.items():
        assert [sv.stability_class(wind_speed=wind, sky=sky) for wind in winds] == column.split()
    nights = sv.stability_class("pasquill", wind_speed=winds[1:], sky=[["cloudy night"], ["clear night"], [None]])
    assert nights.tolist() == [list("EDDD"), list("FEDD"), [None] * 4]


@pytest.mark.parametrize(("sky", "turners"), [("cloudy night", "F"), ("clear night", "G")])
def test_a_blank_cell_says_what_turner_gives(sky, turners):
    with pytest.raises(sv.StationError, match=f"blank. Turner's method gives {turners}"):
        sv.stability_class(wind_speed=2 * KNOT, sky=sky)
    with pytest.warns(UserWarning, match=f"no class for 1 of these.*gives {turners}"):
        found = sv.stability_class(wind_speed=pd.Series([2 * KNOT, 9, np.nan]), sky=sky)
    assert found.tolist() == [None, "D", None]


@pytest.mark.parametrize(
    ("weather", "words"),
    [
        ({"sigma_theta": 25, "wind_speed": 1}, "where the sun is"),
        ({"sigma_theta": 25, "wind_speed": 1, "time": NIGHT["time"]}, "needs the latitude and the longitude"),
        ({"sigma_theta": 25, **NIGHT}, "sigma-A also needs wind speed"),
        ({"sigma_theta": 25, "wind_speed": 1, "cloud": 0}, "where the sun is"),
        ({"delta_t": 1, "levels": (2, 10), "wind_speed_upper": 3}, "wind speed at two levels"),
        ({"sky": "overcast"}, "also needs wind speed"),
    ],
)
def test_what_would_let_every_input_count_is_asked_for(weather, words):
    with pytest.raises(sv.StationError, match=words):
        sv.stability_class(**weather)


def test_an_unused_input_is_named_at_the_callers_line():
    with pytest.warns(UserWarning, match="and not sigma_theta, height. See also .*'sigma-a'") as caught:
        assert sv.stability_class(wind_speed=1, cloud=0, sigma_theta=25, height=60, **NIGHT) == "G"
    assert caught[0].filename == __file__


RANGES = {"wind_speed": (0.5, 7), "cloud": (0, 1), "opaque_cloud": (0, 1), "ceiling": (0, 6000), "sigma_w": (0, 1)}
RANGES |= {"solar_altitude": (-40, 80), "insolation": (0, 900), "sigma_theta": (1, 30), "sigma_phi": (1, 15)}
RANGES |= {"delta_t": (-1, 1), "temperature_lower": (280, 281), "temperature_upper": (280, 281), "pressure": (9e4, 1e5)}
RANGES |= {"wind_speed_lower": (1, 2), "wind_speed_upper": (2, 4), "obukhov_length": (-99, 99), "heat_flux": (-50, 300)}
RANGES |= {"friction_velocity": (0.1, 0.6), "temperature": (200, 330), "richardson": (-1, 1), "longitude": (-90, 90)}
SITES = {"height": (4, 60), "roughness": (0.2, 0.5), "levels": ((2, 10), (10, 60)), "latitude": (20, 70)}
STARTS = (
    "wind_speed cloud solar_altitude",
    "wind_speed cloud time latitude longitude",
    "wind_speed insolation latitude",
    "wind_speed insolation delta_t solar_altitude",
    "wind_speed sigma_w solar_altitude",
    "sigma_theta",
    "delta_t levels",
    "delta_t levels wind_speed_lower wind_speed_upper",
    "heat_flux friction_velocity latitude",
    "heat_flux friction_velocity roughness",
    "obukhov_length roughness",
    "richardson",
)


@pytest.mark.parametrize("start", STARTS)
def test_every_input_changes_some_class_or_is_spoken_of(start):
    random = np.random.default_rng(0)
    first, second = ({name: random.uniform(*ends, 1500) for name, ends in RANGES.items()} for _ in range(2))
    first |= {name: pair[0] for name, pair in SITES.items()} | {"time": records.times(1500, "7h")}
    second |= {name: pair[1] for name, pair in SITES.items()} | {"time": records.times(1500, "5h")}
    extras = [[name] for name in first] + [random.choice(list(first), 3).tolist() for _ in range(30)]
    for extra in extras:
        weather = {name: first[name] for name in (*start.split(), *extra)}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                found = sv.stability_class(**weather)
            except sv.StationError:
                assert not set(extra) <= set(start.split())
                continue
            unused = " ".join(str(each.message).partition(", and not ")[2].partition(".")[0] for each in caught)
            for name in weather:
                changed = (sv.stability_class(**weather | {name: second[name]}) != found).any()
                assert changed != (name in unused.replace(",", "").split()), (name, list(weather))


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


DELHI = {"wind_speed": 2 * KNOT, "cloud": 0, "latitude": 28.6, "longitude": 77.2}
NEW_YORK = DELHI | {"latitude": 40.7, "longitude": -74.0}


@pytest.mark.parametrize(
    "weather",
    [
        DELHI | {"time": "2024-06-21 12:00 UTC+5:30"},
        DELHI | {"time": "2024-06-21 12:00 GMT+0530", "timezone": "Asia/Kolkata"},
        DELHI | {"time": ["2024-06-21 12:00 UTC+05:30"]},
        NEW_YORK | {"time": "2024-06-21 12:00 UTC-5"},
        NEW_YORK | {"time": "2024-06-21 12:00", "timezone": "UTC-5"},
    ],
)
def test_utc_plus_is_ahead_of_utc(weather):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert np.ravel(sv.stability_class(**weather)).tolist() == ["A"]  # a clear, nearly calm noon at midsummer


@pytest.mark.parametrize("when", [{"time": "2024-06-21 12:00-04:00"}, {"time": "2024-06-21 12:00", "timezone": -5}])
def test_a_western_longitude_without_its_sign_draws_a_warning(when):
    with pytest.warns(UserWarning, match="does not fit longitude 74"):
        sv.stability_class(**NEW_YORK | {"longitude": 74} | when)


@pytest.mark.parametrize("unread", [{"latitude": 30}, {"opaque_cloud": 0.1}])
def test_a_warning_points_to_no_scheme_that_would_ignore_the_input_too(unread):
    with pytest.warns(UserWarning, match=f"and not {next(iter(unread))}") as caught:
        sv.stability_class(wind_speed=3, cloud=0.2, solar_altitude=65, **unread)
    assert "See also" not in str(caught[0].message)
