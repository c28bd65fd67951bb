"""Pasquill's table."""

import numpy as np
import pandas as pd
import pytest

from stabviz.core import classes, pasquill, solar


def read(altitude, hours_up, wind, cloud, **options):
    sun = solar.Sun(np.array(altitude), np.array(hours_up))
    return classes.letter(pasquill.lookup(sun, wind, cloud, **options).class_number)


@pytest.mark.parametrize(
    ("winds", "row"),
    [
        ((0, 1.99), ["A", "A–B", "B", None, None]),
        ((2, 2.99), ["A–B", "B", "C", "E", "F"]),
        ((3, 4.99), ["B", "B–C", "C", "D", "E"]),
        ((5, 6), ["C", "C–D", "D", "D", "D"]),
        ((6.01, 20), ["C", "D", "D", "D", "D"]),
    ],
)
def test_every_cell_of_pasquills_table(winds, row):
    for wind in winds:  # 62° and 15° are noon in England at midsummer and midwinter
        assert read([62, 30, 15, -20, -20], [8, 5, 4, -3, -3], wind, [0, 0, 0, 4 / 8, 3 / 8]).tolist() == row


def test_pasquills_rules_and_appendix_a():
    assert read([62, -20, 12], [8, -3, 1.5], 1, [1, 1, 0]).tolist() == ["D", "D", "D"]
    assert (read(62, 8, 4.5, 0), read(62, 8, 4.5, 0, wind_bands="appendix_a")) == ("B", "C")


def test_pasquills_limits_of_sunshine():
    altitudes = np.degrees(np.arcsin((np.array([299.9, 300.1, 599.9, 600.1]) + 30) / 990))
    assert read(altitudes, 5, 1, 0).tolist() == ["B", "A–B", "A–B", "A"]


def test_pasquill_from_clock_time_and_what_he_leaves_out():
    times = pd.to_datetime(["2020-03-20 12:00Z", "2020-03-20 06:40Z", "2020-03-20 07:40Z"])
    np.testing.assert_equal(pasquill.classify(times, 0, 0, 2.5, 0), [1.5, 6, 4])
    np.testing.assert_equal(
        pasquill.classify(times, 0, 0, 4.5, 0, night="horizon", wind_bands="appendix_a"), [3, 4, 3.5]
    )
    found = pasquill.lookup(solar.Sun(np.array(-20), np.array(-3)), [1, np.nan, -0.1, 1], [0, 0, 0, np.nan])
    assert np.isnan(found.class_number).all()
    assert found.blank.tolist() == [True, False, False, False]
    assert pasquill.wind_labels() == ("< 2", "2–3", "3–5", "5–6", "> 6")
    assert pasquill.wind_labels("appendix_a") == ("< 2", "2–3", "3–4", "4–6", "> 6")


def test_cloud_dims_pasquills_sunshine():
    overhead = solar.Sun(np.array(90.0), np.array(6.0))
    assert pasquill.lookup(overhead, 1, 0.8).insolation == pytest.approx(960 * (1 - 0.75 * 0.8**3.4))
