"""Hours whose class, wind and pollutant are set by hand are drawn at the values that pandas and SciPy give."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib.colors import to_hex
from matplotlib.dates import date2num
from matplotlib.figure import Figure
from matplotlib.text import Text
from scipy import stats

import stabviz as sv
from stabviz.plots import style
from stabviz.plots.style import GROUP_COLOURS
from stabviz.published import london
from tests.helpers import drawn, legibility
from tests.helpers.drawn import axes, class_at, curve, labels, panel, sheet, texts, ticks
from tests.stations.records import GREENWICH, station, times, weather

approx = pytest.approx
GROUPS = {"unstable": list("ABC"), "neutral": ["D"], "stable": list("EFG")}
SEASONS = {"spring": [3, 4, 5], "summer": [6, 7, 8], "autumn": [9, 10, 11], "winter": [12, 1, 2]}


@pytest.fixture(scope="module")
def hours():
    """Two years in which the classes lean with the month and with the hour."""
    table = sv.classify(weather(times(2 * 8760))).hourly()
    lean = table.index.month / 5 + table.index.hour / 12 + (table.index.year - 2021) / 2
    number = np.random.default_rng(0).normal(lean + 1, 2).round().clip(0, 6).astype(int)
    return table.assign(**{"class": np.array(list("ABCDEFG"))[number]})


@pytest.fixture(scope="module")
def carbon(hours):
    noise = np.random.default_rng(1).gamma(2, 3, len(hours))
    return (hours["class"].map(ord).astype(float) - 60 + noise + hours.index.hour / 4).rename("CO (ppm)")


@pytest.fixture(scope="module")
def months(hours, carbon):
    table = pd.DataFrame({"stable": 100.0 * hours["class"].isin(GROUPS["stable"]), "carbon": carbon})
    return table.resample("MS").mean()


def bar(ax, y):
    """Give the (fill, left, right) of each piece of the bar at a height."""
    pieces = [(fill, path.get_extents()) for path, fill in drawn.shapes(ax)]
    return [(fill, box.xmin, box.xmax) for fill, box in pieces if box.containsy(y)]


@pytest.mark.parametrize(
    ("by", "row", "chosen"),
    [
        ("month", "Mar", "month == 3"),
        ("hour", "17:00", "hour == 17"),
        ("year", "2022", "year == 2022"),
        ("daynight", "night", "night == 1"),
        ("season", "autumn", "9 <= month <= 11"),
    ],
)
def test_class_shares_stacks_each_groups_classes_from_a_to_g(hours, by, row, chosen):
    ax = sv.plots.class_shares(hours, by, ax=axes())
    (y,) = [y for name, y in ticks(ax.yaxis).items() if name.startswith(row)]
    shares = 100 * hours.query(chosen)["class"].value_counts(normalize=True).sort_index()
    fills, lefts, rights = zip(*bar(ax, y), strict=True)
    assert (fills, lefts, rights) == (tuple("ABCDEFG"), approx(shares.cumsum() - shares), approx(shares.cumsum()))
    written = {text: class_at(ax, x, y) for x, up, text in texts(ax) if up == y}
    assert written[f"{shares.idxmax()} {shares.max():.0f}"] == shares.idxmax()
    assert (ax.get_xlabel(), ax.get_xlim(), ax.yaxis_inverted()) == ("Share of hours (%)", (0, 100), True)


def test_class_shares_puts_a_second_record_and_tehrans_shares_under_their_names(hours):
    ax = sv.plots.class_shares(hours, beside=hours.assign(**{"class": "B", "site": "B"}), with_tehran=True, ax=axes())
    rows = ticks(ax.yaxis)
    assert bar(ax, rows["↳ B"]) == [("B", 0, 100)]
    fills, _, rights = zip(*bar(ax, rows["↳ Tehran, published"]), strict=True)
    assert (fills, rights) == (tuple(GROUP_COLOURS.values()), approx((33.97, 33.97 + 27.26, 100)))


def test_class_shares_divides_day_from_night_by_the_horizon_beside_tehran():
    result = sv.classify(weather(times(8760)))
    sun_up = result.table["class"][result.table["solar_altitude"] > 0]
    ax = sv.plots.class_shares(result, "daynight", with_tehran=True, ax=axes())
    _, _, rights = zip(*bar(ax, ticks(ax.yaxis)["day"]), strict=True)
    assert rights == approx(100 * sun_up.value_counts(normalize=True).sort_index().cumsum().to_numpy())


def test_class_shares_leaves_out_tehrans_day_beside_a_table_with_another_night(hours):
    with pytest.warns(UserWarning, match="by_horizon"):
        ax = sv.plots.class_shares(hours, "daynight", with_tehran=True, ax=axes())
    assert list(ticks(ax.yaxis)) == ["day", "night"]
    by_epa = sv.classify(weather(times(48)), rules="epa").hourly()
    assert "↳ Tehran, published" in ticks(sv.plots.class_shares(by_epa, "daynight", with_tehran=True, ax=axes()).yaxis)


@pytest.mark.parametrize(("night", "ours"), [("horizon", (43.8, 18.0, 38.1)), ("margin", (39.4, 11.0, 49.5))])
def test_tehran_study_has_the_printed_bar_over_ours(night, ours):
    ax = sv.plots.tehran_study(night, ax=axes())
    assert ax.yaxis_inverted()
    for step, shares in ((-0.2, (42.64, 23.17, 34.38)), (0.2, ours)):
        fills, lefts, rights = zip(*bar(ax, ticks(ax.yaxis)["Summer"] + step), strict=True)
        assert fills == tuple(GROUP_COLOURS.values())
        assert np.subtract(rights, lefts) == approx(shares, abs=0.06)
    assert bar(ax, ticks(ax.yaxis)["Night"] - 0.2) == [(GROUP_COLOURS["stable"], approx(100 - 72.55), 100)]


def test_londons_figures_draw_its_recorded_means():
    ax = sv.plots.pollutant_by_month("london", ax=axes())
    assert curve(ax, "Monthly mean")[1] == approx([month.co for month in london.MONTHS])
    assert "London" in ax.get_ylabel()
    by_hour = panel(sv.plots.pollutant_by_class("london", fig=sheet()), "each hour")
    assert curve(by_hour, "stable")[1][0] == approx((490 * 0.980 + 742 * 1.199) / (490 + 742))


def test_a_pollutants_figure_refuses_half_of_what_it_needs(hours, carbon):
    with pytest.raises(TypeError, match="concentration too"):
        sv.plots.pollutant_by_month(hours, ax=axes())
    for wrong in (("paris",), ("london", carbon)):
        with pytest.raises(ValueError, match='"london" alone'):
            sv.plots.pollutant_by_month(*wrong, ax=axes())


def test_daily_cycle_has_each_groups_share_and_dots_the_second_record(hours):
    figure = sv.plots.daily_cycle(hours, beside=hours.assign(**{"class": "D", "site": "Other"}), fig=sheet())
    for season, chosen in SEASONS.items():
        ax, part = panel(figure, season), hours[hours.index.month.isin(chosen)]
        for group, letters in GROUPS.items():
            expected = 100 * part["class"].isin(letters).groupby(part.index.hour).mean()
            assert curve(ax, group) == approx(np.array([expected.index, expected]))
            colour = drawn.legend(figure)[group].get_color()
            (dotted,) = [line for line in ax.lines if (line.get_color(), line.get_linestyle()) == (colour, ":")]
            assert set(dotted.get_ydata()) == {100 * (group == "neutral")}
        assert drawn.in_view(ax, np.array([0, 23]), np.array([0, 100]))
    assert [drawn.legend(figure)[name].get_linestyle() for name in ("Greenwich", "Other")] == ["-", ":"]


def test_every_hour_has_the_date_across_and_the_hour_up(hours):
    part = hours.loc["2021-03-10":"2021-05-20"]
    ax, sample = sv.plots.every_hour(part, ax=axes()), part["class"].iloc[::37]
    days = date2num(sample.index.tz_localize(None).normalize()) + 0.5
    assert [class_at(ax, *point) for point in zip(days, sample.index.hour + 0.5, strict=True)] == sample.tolist()
    assert ax.get_xlim() == tuple(date2num(pd.to_datetime(["2021-03-10", "2021-05-21"])))
    assert (ax.get_ylabel(), ax.get_ylim()) == ("Hour of the day", (0, 24))


def test_wind_rose_has_each_class_at_its_bearing_and_its_length_by_the_rings(hours):
    few = hours.iloc[:10].assign(wind_speed=[0.8] + [3] * 9, wind_direction=[60] * 7 + [210] * 3)
    few["class"] = list("DBBFFFFDDD")
    ax = sv.plots.wind_rose(few, sectors=12, calm=1, ax=axes())

    def at(percent, bearing):
        return class_at(ax, percent / 60 * np.sin(np.radians(bearing)), percent / 60 * np.cos(np.radians(bearing)))

    assert [at(percent, 60) for percent in (2, 18, 22, 57, 62)] == ["B", "B", "F", "F", ""]
    assert [at(28, 210), at(32, 210), at(10, 300), at(10, 30), at(10, 72), at(10, 78)] == ["D", "", "", "", "B", ""]
    rings = {text: np.hypot(x, y) for x, y, text in texts(ax) if text[0].isdigit()}
    assert rings == approx({"30%": 0.5, "60%": 1}, abs=0.15)
    assert "calm 10.0%" in drawn.words(ax)


def test_two_wind_roses_stand_under_their_own_names(hours):
    first, second = (
        hours.iloc[:9].assign(**{"class": letter, "site": letter * 3, "wind_speed": 3, "wind_direction": 0})
        for letter in "BF"
    )
    ax = sv.plots.wind_rose(first, beside=second, sectors=12, ax=axes())
    names = {text: x for x, _, text in texts(ax)}
    assert (class_at(ax, names["BBB"], 0.5), class_at(ax, names["FFF"], 0.5)) == ("B", "F")
    assert names["BBB"] + 2 < names["FFF"]
    assert drawn.in_view(ax, np.array([names["BBB"] - 1, names["FFF"] + 1]), np.array([-1, 1]))


def test_scheme_agreement_writes_each_pairs_hours(hours):
    other = hours.assign(**{"class": hours["class"].shift(5).replace("G", "A"), "site": "Other"})
    ax = sv.plots.scheme_agreement(hours, other, ax=axes())
    rows, columns, written = ticks(ax.yaxis), ticks(ax.xaxis), {(x, y): text for x, y, text in texts(ax)}
    for (down, across), count in pd.crosstab(hours["class"], other["class"]).stack().items():
        assert written[columns[across], rows[down]] == f"{count:,}"
        assert ax.images[0].get_array()[rows[down], columns[across]] == count
    assert (written[columns["G"], rows["G"]], labels(ax)) == ("·", ("Other", "Greenwich"))


def test_pollutant_by_month_has_each_series_on_its_own_axis(hours, carbon, months):
    left = sv.plots.pollutant_by_month(hours, carbon, ax=axes())
    (right,) = [ax for ax in left.figure.axes if ax is not left]
    assert (left.get_ylabel(), right.get_ylabel()) == ("CO (ppm)", "Stable hours (%)")
    for ax, name, column in ((left, "Monthly mean", "carbon"), (right, "Stable hours", "stable")):
        x, y = curve(ax, name)
        assert y == approx(months[column])
        assert drawn.in_view(ax, x, y)
    dates = dict(zip(months.index.strftime("%b %Y"), x, strict=True))
    assert len(ticks(left.xaxis)) > 2
    assert ticks(left.xaxis).items() <= dates.items()


def test_pollutant_regressions_has_each_seasons_months_line_and_band(hours, carbon, months):
    figure = sv.plots.pollutant_regressions(hours, carbon, fig=sheet())
    assert (figure.get_supxlabel(), figure.axes[0].get_ylabel()) == ("Stable hours in the month (%)", "CO (ppm)")
    for season, chosen in SEASONS.items():
        (ax,) = [ax for ax in figure.axes if any(text.startswith(season) for text in drawn.words(ax))]
        share, amount = months[months.index.month.isin(chosen)].to_numpy().T
        (points,) = [line.get_xydata().T for line in ax.lines if line.get_marker() == "o" and len(line.get_xdata())]
        assert points == approx(np.array([share, amount]))
        assert drawn.in_view(ax, share, amount)
        fit, ((x, y),) = stats.linregress(share, amount), drawn.curves(ax)
        assert (y, x[[0, -1]]) == (approx(fit.intercept + fit.slope * x), approx([share.min(), share.max()]))
        assert f"r = {fit.rvalue:.2f}, n = 6" in drawn.words(ax)
        half = stats.t.ppf(0.975, 4) * fit.stderr * np.sqrt(share.var() + (x[0] - share.mean()) ** 2)
        ((band, _),) = drawn.shapes(ax)
        assert np.unique(band.vertices[band.vertices[:, 0] == x[0], 1]) == approx([y[0] - half, y[0] + half])


def test_a_season_with_too_few_months_says_that_its_line_is_the_whole_years(hours, carbon, months):
    figure = sv.plots.pollutant_regressions(hours.loc["2021"], carbon, fig=sheet())
    fit = stats.linregress(*months.loc["2021"].to_numpy().T)
    for ax in figure.axes:
        ((x, y),) = drawn.curves(ax)
        assert y == approx(fit.intercept + fit.slope * x)
        assert f"all months: r = {fit.rvalue:.2f}" in drawn.words(ax)
        assert sorted(len(line.get_xdata()) for line in ax.lines if line.get_marker() == "o") == [0, 3, 9]


def test_pollutant_by_class_has_each_classs_mean_and_quartiles_and_each_groups_hours(hours, carbon):
    figure = sv.plots.pollutant_by_class(hours, carbon, fig=sheet())
    left, right = panel(figure, "by class"), panel(figure, "each hour")
    assert (labels(left), right.get_ylabel()) == (("Class", "CO (ppm)"), "CO (ppm)")
    (whiskers,) = drawn.curves(left)
    for letter, values in carbon.groupby(hours["class"]):
        ((start, bottom, end, top),), x = drawn.boxes(left, letter), ticks(left.xaxis)[letter]
        assert ((start + end) / 2, bottom, top) == approx((x, 0, values.mean()))
        assert whiskers[1, whiskers[0] == x][:2] == approx(values.quantile([0.25, 0.75]))
        assert drawn.in_view(left, np.array([start, end]), np.array([0, values.quantile(0.75)]))
    for group, letters in GROUPS.items():
        values = carbon[hours["class"].isin(letters)]
        expected = values.groupby(values.index.hour).mean()
        assert curve(right, group) == approx(np.array([expected.index, expected]))
        assert drawn.in_view(right, expected.index, expected)


def words(drawn):
    return " | ".join(text.get_text().replace("\n", " ") for text in drawn.findobj(Text))


@pytest.fixture(scope="module")
def results():
    greensboro = sv.sample("greensboro")
    return {
        "turner": sv.classify(greensboro),
        "pasquill": sv.classify(greensboro, "pasquill"),
        "epa": sv.classify(greensboro, rules="epa"),
        "miami": sv.classify(sv.sample("miami")),
    }


@pytest.mark.parametrize("sectors", [12, 16])
def test_a_wind_from_the_east_is_drawn_towards_the_e(sectors):
    result = sv.classify(station(times(10), wind_speed=9, wind_direction=[90] * 9 + [0], cloud=1))
    ax = sv.plots.wind_rose(result, sectors=sectors, ax=axes())
    corners = np.concatenate([path.vertices for path in ax.collections[1].get_paths()])
    compass = {text.get_text(): text.get_position() for text in ax.texts}
    assert compass["E"][0] > 1 > corners[:, 0].max() > 0.9
    assert compass["W"][0] < -1 < -0.1 < corners[:, 0].min()
    assert compass["N"][1] > 1


def test_the_rose_says_when_its_sectors_are_biased(results):
    assert "12 or 36" in words(sv.plots.wind_rose(results["turner"], ax=axes()))
    assert "12 or 36" not in words(sv.plots.wind_rose(results["turner"], sectors=12, ax=axes()))


def test_the_first_scheme_runs_down_the_side_of_the_confusion_matrix():
    record = station(times(5), wind_speed=9, cloud=1, sigma_theta=30)  # a gale is D, and so wide a swing is A
    ax = sv.plots.scheme_agreement(sv.classify(record), sv.classify(record, "sigma-theta"), ax=axes())
    ((x, y),) = [text.get_position() for text in ax.texts if text.get_text() == "5"]
    assert (ax.get_ylabel(), ax.get_yticklabels()[y].get_text()) == ("Turner's method", "D")
    assert (ax.get_xlabel(), ax.get_xticklabels()[x].get_text()) == ("The σθ scheme", "A")
    assert ax.images[0].get_array()[y, x] == 5


def test_each_season_of_the_daily_cycle_has_its_own_hours():
    hours = sv.classify(weather(times(8760))).hourly()
    stable_at = {
        "spring": ([3, 4, 5], 1),
        "summer": ([6, 7, 8], 5),
        "autumn": ([9, 10, 11], 9),
        "winter": ([12, 1, 2], 20),
    }
    hours["class"] = "D"
    for months, hour in stable_at.values():
        hours.loc[hours.index.month.isin(months) & (hours.index.hour == hour), "class"] = "F"
    found = {}
    for ax in sv.plots.daily_cycle(hours, fig=Figure((10, 4))).axes:
        (line,) = [line for line in ax.lines if line.get_label() == "stable"]
        found[ax.get_title().split()[0]] = line.get_xdata()[line.get_ydata() == 100].tolist()
    assert found == {season: [hour] for season, (_, hour) in stable_at.items()}


def test_years_are_paired_by_name_and_not_by_place():
    gale, calm = (
        sv.classify(station(times(2, start=start), wind_speed=wind, cloud=0))
        for start, wind in (("2020-12-31 23:00", 9), ("2021-12-31 23:00", 0))
    )
    ax = sv.plots.class_shares(gale, "year", beside=calm, ax=axes())
    rows = {round(y, 3): label.get_text() for y, label in zip(ax.get_yticks(), ax.get_yticklabels(), strict=True)}
    said = [(rows[round(text.get_position()[1], 3)], text.get_text()) for text in ax.texts]
    second = "↳ 2021–2022"
    assert said == [
        ("2020", "D 100"),
        (second, "no hours"),
        ("2021", "D 100"),
        (second, "G 100"),
        ("2022", "no hours"),
        (second, "G 100"),
    ]


@pytest.mark.parametrize("name", ["class_shares", "daily_cycle", "wind_rose"])
@pytest.mark.parametrize(
    ("other", "named", "unnamed"),
    [
        ("pasquill", ["Turner's method", "Pasquill's table"], "Greensboro"),
        ("miami", ["Greensboro", "Miami"], "Turner"),
        ("epa", ["published rules", "EPA's rules"], "Turner"),
    ],
)
def test_beside_names_what_differs(results, name, other, named, unnamed):
    figure = Figure((90 / 25.4, 70 / 25.4), layout="constrained")
    target = {"fig": figure} if name == "daily_cycle" else {"ax": figure.add_subplot()}
    getattr(sv.plots, name)(results["turner"].hourly(), beside=results[other], **target)
    assert all(each in words(figure) for each in named)
    assert unnamed not in words(figure)
    assert legibility.faults(figure) == []


def test_thirty_years_are_legible_in_a_column():
    figure = Figure((90 / 25.4, 60 / 25.4), layout="constrained")
    sv.plots.class_shares(sv.classify(weather(times(30 * 365, "D", "1991-01-01"), GREENWICH)), "year", ax=figure.gca())
    assert "1991" in words(figure)
    assert legibility.faults(figure) == []


@pytest.mark.parametrize(
    "name",
    [
        *("class_shares", "daily_cycle", "every_hour", "wind_rose", "scheme_agreement"),
        *("pollutant_by_month", "pollutant_regressions", "pollutant_by_class"),
    ],
)
def test_a_result_and_its_shuffled_hours_draw_the_same_picture(results, name):
    pictures = []
    for take in (lambda result: result, lambda result: result.hourly().sample(frac=1, random_state=0)):
        given = [take(results["turner"])]
        if name.startswith("pollutant"):
            given.append(sv.studies.modelled_town(given[0], "rush-hour"))
        elif name == "scheme_agreement":
            given.append(take(results["pasquill"]))
        canvas = getattr(sv.plots, name)(*given).figure.canvas
        canvas.draw()
        pictures.append(np.array(canvas.buffer_rgba()))
        plt.close("all")
    np.testing.assert_array_equal(*pictures)


def test_the_colour_map_gives_each_class_its_colour_whatever_the_grid_holds():
    grid = xr.DataArray([[4, 6, 1.5], [np.nan, 0, 7]], dims=["y", "x"])
    mesh = grid.plot(ax=axes(), add_colorbar=False, **style.class_colours())
    colours = mesh.to_rgba(mesh.get_array()).reshape(-1, 4)
    found = [to_hex(colour) if colour[3] else "" for colour in colours]
    assert found == [style.COLOURS.get(letter, "") for letter in "DFB--G"]
    bar = style.class_bar(mesh)
    ticks = pd.Series(bar.get_ticks(), [label.get_text() for label in bar.ax.get_yticklabels()])
    assert ticks.to_dict() == {"A": 1, "B": 2, "C": 3, "D": 4, "E": 5, "F": 6, "G": 7}
