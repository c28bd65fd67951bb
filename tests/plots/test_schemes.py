"""A lopsided, known input lands in the right place of each scheme's figure, under the right label."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex

import stabviz as sv
from stabviz.plots.style import COLOURS
from stabviz.stations import calibration
from stabviz.studies import Report, Tower, Weather
from tests.helpers import by_hand, drawn
from tests.helpers.drawn import axes, class_at, curve, labels, markers, panel, sheet, texts, ticks
from tests.stations.records import station, times

approx = pytest.approx


def cell_words(ax, column, row):
    """Give what is written in a table's cell, from the left and the top."""
    x, y = ticks(ax.xaxis)[column], ticks(ax.yaxis)[row]
    return [text for across, down, text in sorted(texts(ax)) if abs(across - x) < 0.5 and abs(down - y) < 0.5]


def framed(ax):
    """Name the column and the row of the one framed cell."""
    ((left, bottom, right, top),) = drawn.boxes(ax, "none")
    (column,) = [name for name, x in ticks(ax.xaxis).items() if left < x < right]
    (row,) = [name for name, y in ticks(ax.yaxis).items() if bottom < y < top]
    return column, row


def test_turner_table_has_each_published_cell_and_frames_the_reports():
    ax = sv.plots.turner_table(Report(hour=1, wind_speed=7 * by_hand.KNOT, cloud=0.7), ax=axes())
    assert labels(ax) == ("Net radiation index: sun to night", "Wind (knots)")
    rows = ["0–1", "2–3", "4–5", "6", "7", "8–9", "10", "11", "≥ 12"]
    for row, published in zip(rows, by_hand.TURNER, strict=True):
        assert [cell_words(ax, column, row) for column in ["4", "3", "2", "1", "0", "−1", "−2"]] == [
            [letter] for letter in published
        ]
    assert drawn.letters_match_colours(ax)
    assert all(drawn.in_view(ax, x, y) for x, y, _ in texts(ax))
    assert framed(ax) == ("−1", "7")


def test_pasquill_table_has_each_published_cell_and_frames_the_reports():
    ax = sv.plots.pasquill_table(Report(hour=1, wind_speed=2.5, cloud=0.1), ax=axes())
    columns = ["strong sun", "moderate sun", "slight sun", "cloudy night", "clear night"]
    for row, published in zip(["< 2", "2–3", "3–5", "5–6", "> 6"], by_hand.PASQUILL, strict=True):
        assert [cell_words(ax, column, row) for column in columns] == [[cell] for cell in published.split()]
    x, y = ticks(ax.xaxis)["moderate sun"], ticks(ax.yaxis)["3–5"]
    assert (class_at(ax, x - 0.3, y - 0.3), class_at(ax, x + 0.3, y + 0.3)) == ("B", "C")
    assert (framed(ax), ax.get_ylabel()) == (("clear night", "2–3"), "Wind (m/s)")


def test_pasquill_table_shows_other_wind_bands_and_the_rule_for_overcast():
    ax = sv.plots.pasquill_table(Report(wind_speed=4.5, cloud=1, wind_bands="appendix_a"), ax=axes())
    assert framed(ax) == ("slight sun", "4–6")
    assert "rule: D" in cell_words(ax, "slight sun", "4–6")


SOUTHERN = Report(hour=9, day=40, wind_speed=1.2, cloud=0.1, latitude=-34, longitude=140)


def southern_sky(days, hours):
    """Give the sun's altitude and Turner's class at that place, whose clock is 9.5 hours ahead of UTC."""
    when = pd.Timestamp("2025-01-01", tz="UTC") + pd.to_timedelta(24 * (days - 1) + hours - 9.5, "h")
    sun, night = by_hand.altitude(when, -34, 140), by_hand.is_night(when, -34, 140, 1)
    return sun, [by_hand.turner(*each, 1.2, 0.1) for each in zip(sun, night, strict=True)]


def test_turner_day_draws_the_sun_over_each_hours_class():
    ax = sv.plots.turner_day(SOUTHERN, ax=axes())
    assert labels(ax) == ("Local standard time (h)", "Height of the sun (°)")
    ((hours, sun),) = drawn.curves(ax)
    expected_sun, expected_classes = southern_sky(40, hours)
    assert sun == approx(expected_sun, abs=0.05)
    assert [class_at(ax, hour, 0) for hour in hours] == expected_classes
    assert markers(ax) == [approx((9, np.interp(9, hours, expected_sun)), abs=0.05)]
    assert drawn.letters_match_colours(ax)
    assert drawn.in_view(ax, hours, sun)
    grades = {text: np.searchsorted((0, 15, 35, 60), y) for _, y, text in texts(ax) if text.endswith("sun")}
    assert grades == {"weak sun": 1, "slight sun": 2, "moderate sun": 3, "strong sun": 4}


def test_turner_year_has_the_date_across_and_the_hour_up():
    ax = sv.plots.turner_year(SOUTHERN, ax=axes())
    days, hours = (grid.ravel() for grid in np.meshgrid([1, 70, 180, 250, 365], np.arange(24) + 1 / 24))
    assert [class_at(ax, *point) for point in zip(days, hours, strict=True)] == southern_sky(days, hours)[1]
    assert (ticks(ax.xaxis)["Jan"], ticks(ax.xaxis)["Mar"], ticks(ax.xaxis)["Dec"]) == (1, 60, 335)
    assert (markers(ax), ax.get_ylabel()) == ([(40, 9)], "Local standard time (h)")
    assert drawn.letters_match_colours(ax)
    assert {name: to_hex(patch.get_facecolor()) for name, patch in drawn.legend(ax).items()} == COLOURS


def test_smith_diagram_follows_the_site_and_marks_the_weather():
    ax = sv.plots.smith_diagram(0.4, -35, wind_speed=3, insolation=600, ax=axes())
    assert labels(ax) == ("Wind at 10 m (m/s)", "Heat flux H (W/m²)")
    points = [(wind, flux) for wind in (0.7, 1.9, 3.1, 4.4, 6.3, 9) for flux in (20, 110, 230, 340)]
    assert [class_at(ax, *point) for point in points] == [
        by_hand.class_of_p(by_hand.smith_p(*point, 0.4, -35)) for point in points
    ]
    assert markers(ax) == [(3, 200)]
    assert drawn.letters_match_colours(ax)
    contours = [(x, y, float(text)) for x, y, text in texts(ax) if text[0].isdigit()]
    assert len(contours) > 4
    assert all(by_hand.smith_p(x, y, 0.4, -35) == approx(p, abs=0.25) for x, y, p in contours)
    assert drawn.legend(ax) == {}
    (sunshine,) = ax.child_axes
    ax.figure.draw_without_rendering()
    assert (sunshine.get_ylabel(), sunshine.get_ylim()) == ("Sunshine Rn (W/m²)", approx((100, 1000)))


@pytest.mark.parametrize(
    ("option", "name", "p"),
    [
        ("own_case", "Smith's own site", by_hand.smith_p),
        ("curves_1972", "Fig 3: P = 1, 2, 3", lambda wind, flux: by_hand.p_1972(wind, flux, 0)),
    ],
)
def test_smith_diagram_adds_the_limits_that_its_legend_names(option, name, p):
    ax = sv.plots.smith_diagram(0.4, -35, ax=axes(), **{option: True})
    colour = to_hex(drawn.legend(ax)[name].get_color())
    sets = [each for each in ax.collections if isinstance(each, LineCollection) and each.get_segments()]
    (lines,) = [each.get_segments() for each in sets if to_hex(each.get_color()[0]) == colour]
    assert [p(*line[len(line) // 2]) for line in lines] == approx([1, 2, 3], abs=0.01)
    assert not any(each.get_visible() for each in ax.collections if isinstance(each, PathCollection))


def test_smith_diagrams_dashed_line_has_the_mu_that_its_legend_gives():
    ax = sv.plots.smith_diagram(0.4, -35, curves_1972=True, ax=axes())
    ((wind, flux),) = [line.get_xydata()[25] for line in ax.lines if line.get_linestyle() == "--"]
    assert by_hand.smith_mu(by_hand.friction_velocity(wind, flux, 0.4), flux, -35) == approx(25, rel=1e-3)
    assert drawn.legend(ax)["|μ| = 25"].get_linestyle() == "--"


def test_smith_diagram_colours_table_1_by_the_1972_curves():
    ax = sv.plots.smith_diagram(table_1=True, ax=axes())
    (points,) = [each for each in ax.collections if isinstance(each, PathCollection) and each.get_visible()]
    fills = dict(zip(map(tuple, points.get_offsets().tolist()), map(to_hex, points.get_facecolor()), strict=True))
    assert (len(fills), fills[2, 150], fills[8, 50]) == (30, COLOURS["B"], COLOURS["D"])


def test_smith_curve_is_equation_6_beside_table_1():
    figure = sv.plots.smith_curve(0.4, -35, mu=-60, fig=sheet())
    ax, points = panel(figure, "turns"), panel(figure, "30 test points")
    assert labels(ax) == ("Instability |μ|", "P")
    mu, p = curve(ax, "as printed")
    assert p == approx(by_hand.equation_6(mu))
    assert curve(ax, "as used here")[1] == approx(by_hand.equation_6(np.minimum(mu, 168.6)), abs=1e-4)
    assert curve(ax, "his class limits").tolist() == [[16, 38, 87.5], [3, 2, 1]]
    assert markers(ax) == [approx((60, by_hand.equation_6(60)))]
    assert [(letter, int(y)) for _, y, letter in drawn.lettered(ax)] == [("A", 0), ("B", 1), ("C", 2), ("D", 3)]
    stripes = {to_hex(patch.get_facecolor()): tuple(patch.get_bbox().intervaly) for patch in ax.patches}
    assert [stripes[COLOURS[letter]] for letter in "ABCD"] == [(0, 1), (1, 2), (2, 3), (3, approx(3.6))]
    assert "turn: 168.6" in drawn.words(ax)

    assert labels(points) == ("P from his Fig 3 (1972)", "P from the fit")
    assert curve(points, "printed")[:, -1].tolist() == [2.45, 1.97]  # his last row
    curves, recomputed = curve(points, "recomputed")
    expected = [by_hand.smith_p(u, h, 0.4, -35) for h in (250, 200, 150, 100, 50) for u in (8, 6, 5, 4, 3, 2)]
    assert (curves[-1], recomputed) == (2.45, approx(expected, abs=1e-3))
    assert drawn.words(points) == [f"rms {np.sqrt(np.mean((expected - curves) ** 2)):.2f}"]


def test_smith_table_1_has_the_printed_value_left_of_the_computed_one():
    figure = sv.plots.smith_table(1, 1.0, 60, row=10, fig=sheet())
    ax, p = panel(figure, "printed (left) and computed (right)"), by_hand.smith_p(3, 200, 1.0, 60)
    assert labels(ax) == ("Heat flux H (W/m²)", "Wind (m/s)")
    assert cell_words(ax, "200", "3") == ["B", "1.16", "≠", "C", f"{p:.2f}"]
    assert drawn.letters_match_colours(ax)
    assert framed(ax) == ("200", "3")
    (diagram,) = [each for each in figure.axes if each is not ax]
    assert (markers(diagram), class_at(diagram, 3, 200)) == ([(3, 200)], "C")


@pytest.mark.parametrize(("computed", "words"), [("span", ["B", "≠", "B/C"]), ("one_wind", ["B", "≠", "C"])])
def test_smith_table_3_has_the_span_or_one_wind(computed, words):
    figure = sv.plots.smith_table(3, row=10, computed=computed, fig=sheet())
    ax, diagram = figure.axes
    assert (framed(ax), cell_words(ax, "50", "2–3")) == (("50", "2–3"), words)  # P is 1.9 to 2.7, and 2.4 at 2.5 m/s
    assert [line.tolist() for line in drawn.curves(diagram, 2)] == [[[2, 3], [50, 50]]]


def test_smith_table_3_sets_pasquills_class_before_two_new_ones():
    ax = sv.plots.smith_table(3, computed="old_and_new", fig=sheet()).axes[0]
    y = ticks(ax.yaxis)["3–5"]
    row = [text for _, down, text in sorted(texts(ax)) if abs(down - y) < 0.5]
    # As he prints it, but for H = 50, where his Table 1 has P = 3.09 at 4 m/s.
    assert row == ["B", "B", "B", "B/C", "B/C", "C", "C", "≠", "C/D", "D"]
    assert [label.get_text() for label in ax.get_xticklabels()][3:6] == ["Old", "New\n150", "New\n100"]
    assert [text for _, down, text in sorted(texts(ax)) if down < 0] == ["Strong sun", "Moderate sun", "Slight sun"]


def limits_between(ax):
    """Give the number that is written where each two classes meet, such as {"AB": 22.5}."""
    numbers = [(x, float(text.replace("−", "-"))) for x, _, text in texts(ax) if text[-1].isdigit()]
    return {"".join(sorted(class_at(ax, x + step, 0.5) for step in (-1e-4, 1e-4))): value for x, value in numbers}


@pytest.mark.parametrize(
    ("scheme", "name", "limits", "value", "letter"),
    [
        ("sigma_theta", "σθ (°)", by_hand.vane_limits(by_hand.SIGMA_A, 0.4, 25)[:4], 20, "B"),
        ("richardson", "Richardson", by_hand.RICHARDSON_LIMITS, 0.1, "E"),
        ("lapse_rate", "K per 100 m", by_hand.LAPSE_LIMITS, -1.6, "C"),
        ("obukhov_length", "L (m)", by_hand.golder_limits(0.4), -30, "B"),
    ],
)
def test_class_bands_writes_each_limit_between_its_classes(scheme, name, limits, value, letter):
    ax = sv.plots.class_bands(scheme, value, roughness=0.4, height=25, ax=axes())
    found = limits_between(ax)
    assert [found[a + b] for a, b in pairwise(by_hand.LETTERS[: len(limits) + 1])] == approx(limits, rel=5e-3)
    assert [class_at(ax, *point) for point in markers(ax)] == [letter]
    assert all(class_at(ax, x, 0.5) == text for x, _, text in drawn.lettered(ax))
    assert name in drawn.title(ax)


def test_local_limits_puts_each_studys_means_in_its_row_on_the_ruler():
    figure = sv.plots.local_limits(0.4, 25, fig=sheet())
    ax = panel(figure, "Mean σθ")
    rows, ruler = ticks(ax.yaxis), ticks(ax.xaxis)
    places = {(y, letter): x for x, y, letter in drawn.lettered(ax)}
    known = [("Slade", "B", 20), ("Slade", "E", 5), ("Shirvaikar", "A", 10), ("Mathura, 20.5 m", "F", 2)]
    assert [places[rows[study], letter] for study, letter, _ in known] == [ruler[f"{mean}°"] for *_, mean in known]
    assert limits_between(ax)["AB"] == approx(by_hand.vane_limits(by_hand.SIGMA_A, 0.4, 25)[0], abs=0.05)
    ax = panel(figure, "Typical Ri")
    starts = {text: class_at(ax, x, y) for x, y, text in texts(ax) if text.islower()}
    assert starts == {"a": "A", "b": "B", "c": "C", "d": "D", "e": "D", "f": "D"}  # from −1, −0.5, −0.17, 0, 0.03, 0.05


def test_two_level_mast_has_each_reading_at_its_height():
    figure = sv.plots.two_level_mast(Tower((3, 28), (12.0, 11.55), (1.5, 2.6)), fig=sheet())
    heat, wind = panel(figure, "Temperature"), panel(figure, "Wind")
    assert (labels(heat), wind.get_xlabel()) == (("°C", "Height (m)"), "m/s")
    for ax, readings in ((heat, [12, 11.55]), (wind, [1.5, 2.6])):
        assert curve(ax, "measured").tolist() == [readings, [3, 28]]
        assert markers(ax) == [(readings[0], 3), (readings[1], 28)]
        assert drawn.in_view(ax, *curve(ax, "measured"))
    assert wind.get_ylim() == heat.get_ylim()
    celsius, z = curve(heat, "neutral air (the dry adiabat)")
    assert celsius == approx(12 - 0.0098 * (z - 3))
    strips = panel(figure, "Richardson"), panel(figure, "Lapse rate")  # −0.146, and −1.8 K per 100 m
    assert [class_at(ax, *point) for ax in strips for point in markers(ax)] == ["C", "B"]


def test_vane_at_night_has_the_plain_bands_beside_epas():
    figure = sv.plots.vane_at_night(0.4, 25, wind_speed=1.5, sigma_theta=30, fig=sheet())
    plain, corrected = panel(figure, "plain bands"), panel(figure, "night correction")
    for wind in (1.05, 2.35, 2.45, 2.85, 2.95, 3.55, 3.65, 4.95, 5.05):  # on each side of EPA's limits
        for swing, band in zip((5.1, 10.1, 14.1, 20.1, 25.1, 40.1), "EDCBBA", strict=True):  # A is above 25.9° here
            assert class_at(plain, wind, swing) == band
            assert class_at(corrected, wind, swing) == by_hand.vane(by_hand.SIGMA_A, swing, wind, True, 0.4, 25)
    for ax in (plain, corrected):
        assert (labels(ax), markers(ax)) == (("Wind at 10 m (m/s)", "σθ (°)"), [(1.5, 30)])
        assert drawn.letters_match_colours(ax)


def test_vane_trace_boxes_each_block_and_is_unbroken_across_north():
    seconds = np.arange(0, 3600, 10)
    reach = np.select([seconds < 1200, seconds < 2400], [60, 15], 30)  # a range over 6 is σθ: 20°, 5° and 10°
    swing = reach * np.tile([1, -1], 180)
    ax = sv.plots.vane_trace(seconds, (350 + swing) % 360, 20, ax=axes())
    assert labels(ax) == ("Minutes", "Wind direction (°)")
    ((minutes, y),) = drawn.curves(ax)
    assert (minutes, y) == (approx(seconds / 60), approx(swing))
    assert ticks(ax.yaxis) == {"260": -90, "305": -45, "350": 0, "35": 45, "80": 90}
    assert [drawn.boxes(ax, letter) for letter in "BED"] == [
        [approx(box)] for box in ((0, -60, 20, 60), (20, -15, 40, 15), (40, -30, 60, 30))
    ]
    assert [(x, letter) for x, _, letter in drawn.lettered(ax)] == [(10, "B"), (30, "E"), (50, "D")]
    assert drawn.in_view(ax, minutes, y)


def test_site_calibration_has_each_mean_over_its_class_and_in_its_band():
    index, swings = times(240), np.tile([29, 31, 11, 15, 3, 4], 40)
    reference = pd.Series(list("BBDDFF") * 40, index)
    ax = sv.plots.site_calibration(
        calibration.calibrate(station(index, sigma_theta=swings), reference), "Mine", ax=axes()
    )
    assert labels(ax) == ("Reference class", "σθ (°)")
    ((means, _, (bars,)),) = [each for each in ax.containers if each.get_label() == "Mine ± s.d."]
    names = {place: name for name, place in ticks(ax.xaxis).items()}
    assert {names[round(x)]: y for x, y in means.get_xydata() if np.isfinite(y)} == {"B": 30, "D": 13, "F": 3.5}
    assert [np.ptp(bar[:, 1]) / 2 for bar in bars.get_segments() if len(bar)] == approx([1, 2, 0.5], rel=0.01)
    assert curve(ax, "Slade")[:, ticks(ax.xaxis)["B"]].tolist() == [1, 20]
    for letter, mean in (("B", 30), ("D", 13), ("F", 3.5)):
        spans = [patch for patch in ax.patches if patch.get_bbox().ymin < mean < patch.get_bbox().ymax]
        assert {to_hex(patch.get_facecolor()) for patch in spans} == {COLOURS[letter]}
        assert [text for _, y, text in drawn.lettered(ax) if spans[0].get_bbox().containsy(y)] == [letter]
    assert ticks(ax.child_axes[0].yaxis) == {"22.0°": 22, "7.5°": 7.5}  # midway between the classes


def test_scheme_verdicts_puts_each_dot_in_its_schemes_row():
    weather = Weather(2.6, 50, 0.7, 3000, 0.4, 35)
    figure = sv.plots.scheme_verdicts(weather, fig=sheet())
    wind, heat, ax = (panel(figure, words) for words in ("Wind", "Temperature", "Verdicts"))
    ((speed, z),) = drawn.curves(wind)
    flux = 0.4 * (by_hand.sunshine(50, 0.7) - 100)
    velocity = by_hand.friction_velocity(2.6, flux, 0.4)
    assert speed == approx([by_hand.unstable_wind(each, velocity, flux, 0.4) for each in z], rel=1e-3)
    assert (labels(wind), markers(wind), heat.get_xlabel()) == (("m/s", "Height (m)"), [(2.6, 10)], "K from 2 m")
    (adiabat, _), (temperature, z) = drawn.curves(heat)
    assert adiabat == approx(-0.0098 * (z - 2))
    assert (np.sign(adiabat - temperature).round() == np.sign(z - 2))[z != 2].all()  # unstable air cools faster

    (dots,) = [line.get_xydata() for line in ax.lines if len(line.get_xydata())]
    rows, columns = ticks(ax.yaxis), ticks(ax.xaxis)
    for scheme in sv.studies.verdicts(weather).to_dict("records"):
        assert [x for x, y in dots if y == rows[scheme["name"]]] == [columns[scheme["class"]]]
        assert [text for _, y, text in texts(ax) if y == rows[scheme["name"]]] == [scheme["read"]]
    assert drawn.in_view(ax, *dots.T)
    stripes = {to_hex(patch.get_facecolor()): patch.get_bbox().intervalx.mean() for patch in ax.patches}
    assert stripes == {COLOURS[letter]: x for letter, x in columns.items()}


def test_scheme_map_has_each_scheme_under_its_name_and_their_gap_in_the_legends_colour():
    figure = sv.plots.scheme_map("turner", "srdt", Weather(2, 30, 0.1), fig=sheet())
    turner, srdt, gap = (panel(figure, words) for words in ("Turner", "SRDT", "Difference"))
    key = {to_hex(patch.get_facecolor()): name for name, patch in drawn.legend(figure).items()}
    seen = set()
    for wind in (0.5, 2.3, 3.7, 5.5, 9.1):
        for sun in (-11, 5, 25, 49, 81):
            first = by_hand.turner(sun, sun < 0, wind, 0.1)
            second = by_hand.srdt(sun < 0, wind, by_hand.sunshine(sun, 0.1), 1)
            assert (class_at(turner, wind, sun), class_at(srdt, wind, sun)) == (first, second)
            seen.add(name := ("same", "1 apart", "2 or more")[min(abs(ord(first) - ord(second)), 2)])
            assert key[drawn.colour_at(gap, wind, sun)] == name
    assert len(seen) > 1
    assert labels(turner) == ("Wind (m/s)", "Height of the sun (°)")
    assert [markers(ax) for ax in (turner, srdt, gap)] == [[(2, 30)]] * 3
    assert drawn.letters_match_colours(turner) and drawn.letters_match_colours(srdt)


def test_scheme_map_tells_no_class_from_a_wide_gap():
    figure = sv.plots.scheme_map("pasquill", "golder", Weather(cloud=0), fig=sheet())
    key = {to_hex(patch.get_facecolor()): name for name, patch in drawn.legend(figure).items()}
    gap = panel(figure, "Difference")
    assert key[drawn.colour_at(gap, 1.1, -11)] == "no class"  # Pasquill's blank cell
    assert key[drawn.colour_at(gap, 2.1, 1)] == "2 or more"  # his slight sun is C, but the ground still cools


def test_scheme_day_has_each_schemes_classes_in_its_row():
    weather = Weather(1.2, cloud=0.1, latitude=-40)
    ax, table = sv.plots.scheme_day(weather, 290, ax=axes()), sv.studies.scheme_day(weather, 290).iloc[::3]
    for key, numbers in table.items():
        y, whole = ticks(ax.yaxis)[sv.schemes.SCHEMES[key].name], numbers[numbers % 1 != 0.5].fillna(0)
        assert [class_at(ax, hour, y) for hour in whole.index] == [["", *"ABCDEFG"][int(each)] for each in whole]
        assert drawn.in_view(ax, table.index, y)
    turner = ticks(ax.yaxis)["Turner"]  # the noon sun is 59.4° high, which is moderate
    assert (class_at(ax, 1, turner), class_at(ax, 12, turner), ax.get_xlabel()) == ("G", "B", "Solar time (h)")
    assert drawn.letters_match_colours(ax)
