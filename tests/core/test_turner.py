"""Turner's table, and the observer's units and letters that it uses."""

import numpy as np
import pandas as pd
import pytest

from stabviz.core import classes, sky, solar, turner
from stabviz.core.sky import FOOT


@pytest.mark.parametrize(
    ("winds", "row"),  # EPA's own m/s column: both ends of each row
    [
        ((0, 0.7), "1123467"),
        ((0.8, 1.8), "1223467"),
        ((1.9, 2.8), "1234456"),
        ((2.9, 3.3), "2234456"),
        ((3.4, 3.8), "2234445"),
        ((3.9, 4.8), "2334445"),
        ((4.9, 5.4), "3344445"),
        ((5.5, 5.9), "3344444"),
        ((6.0, 40), "3444444"),
    ],
)
def test_every_cell_of_turners_table(winds, row):
    for wind in winds:
        assert turner.class_number([4, 3, 2, 1, 0, -1, -2], wind).tolist() == list(map(int, row))
        assert turner.class_number(-2, wind, urban=True) == min(6, int(row[-1]))


def test_insolation_limits():
    assert turner.net_radiation_index([15, 15.01, 35, 35.01, 60, 60.01], 0, np.inf, False).tolist() == [
        1,
        2,
        2,
        3,
        3,
        4,
    ]


@pytest.mark.parametrize(
    ("cloud", "day", "night"),
    [
        (0.4, [4, 4, 4, 4], [-2, -2, -2, -2]),
        (0.5, [4, 4, 4, 4], [-1, -1, -1, -1]),
        (0.6, [2, 3, 3, 4], [-1, -1, -1, -1]),
        (0.9, [2, 3, 3, 4], [-1, -1, -1, -1]),
        (1.0, [0, 2, 2, 3], [0, -1, -1, -1]),
    ],
)
def test_cloud_and_ceiling_rules(cloud, day, night):
    ceilings = [6900 * FOOT, 2130, 15900 * FOOT, 16000 * FOOT]
    assert turner.net_radiation_index(70, cloud, ceilings, False).tolist() == day
    assert turner.net_radiation_index(-20, cloud, ceilings, True).tolist() == night


def test_floor_missing_values_and_smoothing():
    assert turner.net_radiation_index(20, 0.8, 500, False) == 1
    assert np.isnan(turner.net_radiation_index([np.nan, 40, 40], [0, np.nan, 1], [9, 9, np.nan], False)).all()
    assert np.isnan(turner.class_number([np.nan, 2, 2, 5], [1, np.nan, -1, 1])).all()
    np.testing.assert_equal(classes.smooth([1, 7, 7, np.nan, 7, 1]), [1, 2, 3, np.nan, 7, 6])


def test_turners_keywords():
    dawn, place = "1964-09-09 06:00-05:00", (40.5, -80.22)
    options = [{}, {"urban": True}, {"night": "horizon"}, {"night": "horizon", "sun": "epa"}]
    assert [turner.classify(dawn, *place, 0, 0, np.inf, **each) for each in options] == [7, 6, 7, 3]
    assert turner.classify(dawn, *place, 0, 1, 100, opaque_cloud=[0, np.nan]).tolist() == [7, 4]
    for wrong, words in (({"sun": "mean"}, "The sun is"), ({"night": "dusk"}, "Night is")):
        with pytest.raises(ValueError, match=words):
            turner.classify(dawn, *place, 0, 0, np.inf, **wrong)


@pytest.mark.filterwarnings("ignore:.* is out of range")
def test_day_numbers():
    assert solar.day_number(["2000-01-02 00:00Z", "2000-01-02 00:00+06:00"]).tolist() == [0.5, 0.25]
    with pytest.raises(ValueError, match="zone"):
        solar.day_number(["2000-01-02 00:00Z", "2000-01-02 00:00"])
    assert np.isnan(solar.position_at(0, [-90.1, 90.1], 0).night()).all()


@pytest.mark.parametrize(
    ("weather", "said"),
    [
        ((70, 0.5, 500, False), "Insolation class 4 (strong); No cloud correction"),
        ((40, 0.6, 500, False), "Insolation class 3 (moderate); 6/10 cloud below 7,000 ft: −2"),
        ((20, 0.6, 3000, False), "Insolation class 2 (slight); 6/10 cloud below 16,000 ft: −1"),
        ((9, 1, np.inf, False), "Insolation class 1 (weak); Overcast: −1; Never below 1 by day"),
        ((20, 0.6, 500, False), "Insolation class 2 (slight); 6/10 cloud below 7,000 ft: −2; Never below 1 by day"),
        ((70, 1, 500, False), "Overcast below 7,000 ft: index 0, day or night"),
        ((-9, 0.4, 500, True), "Night with at most 4/10 cloud"),
        ((-9, 0.5, np.nan, True), "Night with more than 4/10 cloud"),
        ((70, 0.6, np.nan, False), "An input is missing"),
    ],
)
def test_the_rules_in_words(weather, said):
    assert "; ".join(turner.explain(*weather)) == said


@pytest.mark.filterwarnings("ignore:.* is out of range")
def test_observers_units():
    assert sky.knots([0, 0.25, 1852 / 7200, 1852 / 36]).tolist() == [0, 0, 1, 100]
    assert sky.tenths(np.arange(9) / 8).tolist() == [0, 1, 3, 4, 5, 6, 8, 9, 10]
    assert sky.feet([0, 15, 16, 2130, 2134, 30480]).tolist() == [0, 0, 100, 7000, 7000, 100000]
    assert np.isnan([*sky.knots([-0.1, np.inf]), *sky.tenths([-0.1, 1.01]), sky.feet(-0.1)]).all()
    rows = [label.replace("≥ ", "").partition("–")[0] for label in turner.KNOT_LABELS]
    assert turner.wind_row(np.array(rows, float) * sky.KNOT).tolist() == list(range(9))


def test_letters_and_numbers():
    labels = ["A", "A–B", "B", "B–C", "C", "C–D", "D", "D–E", "E", "E–F", "F", "F–G", "G"]
    assert classes.letter(np.arange(0.5, 8, 0.5)).tolist() == [None, *labels, None]
    assert classes.number(labels).tolist() == np.arange(1, 7.5, 0.5).tolist()
    assert classes.number([["C/D", " B "], ["A-B", "G"]]).tolist() == [[3.5, 2], [1.5, 7]]
    assert np.isnan(classes.number([None, np.nan, pd.NA, "", "N/A", "CALM", "H"])).all()


def test_turners_columns_and_when_he_needs_a_ceiling():
    assert turner.NRI_COLUMNS == (4, 3, 2, 1, 0, -1, -2)
    found = turner.net_radiation_index([70, 70, -10], [0.2, 0.8, 0.8], np.nan, [0, 0, 1])
    np.testing.assert_equal(found, [4, np.nan, -1])


def test_smoothing_allows_one_class_an_hour_either_way():
    assert classes.smooth([4, 4.5, 4, 3.5, 1, 7]).tolist() == [4, 4.5, 4, 3.5, 2.5, 3.5]
