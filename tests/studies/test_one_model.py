"""The smoke, the day and the plume share one model of mixing, which has no cliffs but the named ones."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

from stabviz import studies
from stabviz.core import convection, dispersion, particles, rise, sigmas, smith
from stabviz.core.rise import Stack
from stabviz.pages import BasicsPage, PlumePage
from stabviz.published import tracers
from stabviz.studies.plumes import Release, X
from stabviz.studies.smoke import HOURS, HOUSE, SOURCES, Day
from tests.helpers import by_hand

WEATHERS = {
    "A": [(2, 800)],
    "B": [(4, 600), (2, 300)],
    "C": [(5, 600), (3, 200)],
    "D": [(7, 150), (2, 100), (1.5, 100), (10, 100), (8, 0)],
    "E": [(5, 0), (3, 50)],
    "F": [(3, 0), (2, 0)],
    "G": [(1, 0)],
}
"""Wind [m/s] and sunshine [W/m²], by class."""
HOT = Stack(100, 3, 15, 423.15)


def weathers(letters):
    return [(letter, *weather) for letter in letters for weather in WEATHERS[letter]]


@pytest.fixture(scope="module")
def pages():
    return BasicsPage(view="smoke"), PlumePage(rise=False, cloud=0)


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize(("letter", "wind", "sun"), weathers("ABCDEFG"))
def test_one_source_gives_one_amount_at_one_place(pages, source, letter, wind, sun):
    smoke, plume = pages
    smoke.apply({"wind": wind, "sun": sun, "source": source})
    plume.apply({"wind": wind, "insolation": sun, "source": SOURCES[source]})
    on_plume_page = np.interp(HOUSE, X, plume.table.iloc[:, 0])
    scene = studies.chimney_scene(wind, sun, source=source)
    assert scene.air.stability_class == letter
    assert scene.at_house() == pytest.approx(on_plume_page, rel=1e-9)
    said = f"about {float(f'{on_plume_page:.2g}'):,g} µg/m³" if on_plume_page >= 1 else "Next to nothing"
    assert said in smoke.answer.value


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize(("letter", "wind", "sun"), weathers("DEFG"))
def test_the_drawn_smoke_spreads_as_the_solver_does(source, letter, wind, sun):
    scene = studies.chimney_scene(wind, sun, source=source)
    solution, column = scene.release.solution(), np.abs(X - HOUSE).argmin()
    passing = solution.concentration[column] * solution.wind * solution.thickness
    spread = np.sqrt(passing @ (solution.height - passing @ solution.height) ** 2)
    assert np.nanstd(particles.heights_at(X[column], *scene.trajectories())) == pytest.approx(spread, rel=0.3)


@pytest.mark.parametrize("weather", [(2, 800), (7, 150), (4, 0)])
def test_the_particles_have_the_solvers_k_and_stay_evenly_mixed(weather):
    air = dispersion.air_from_weather(*weather)._replace(fixed_lid=150)
    layer = particles.mixing_layer(air, 6, 60)
    assert layer.turbulence.sigma_w**2 * layer.turbulence.time_scale == pytest.approx(air.diffusivity(layer.height))
    heights = particles.trajectories(layer, np.linspace(0, 150, 3000), 600, 3)[1][300:]
    assert np.histogram(heights, 5, (0, 150))[0] * 5 / heights.size == pytest.approx(1, abs=0.2)


def test_a_still_night_fouls_a_street_and_spares_the_house_under_a_chimney():
    (noon, night), (street_noon, street_night) = (
        [studies.chimney_scene(2, sun, source=source).at_house() for sun in (800, 0)] for source in SOURCES
    )
    assert night < 0.01 * noon
    assert street_night > 100 * street_noon
    for wrong in (lambda: studies.chimney_scene(source="car"), lambda: studies.whole_day(Day(source="car"))):
        with pytest.raises(ValueError, match="'chimney' or 'street', not 'car'"):
            wrong()


def test_fumigation_is_one_moment_by_turners_formula():
    day = Day()
    table = studies.whole_day(day)
    (moment,) = table.index[table["shape"] == "fumigation"]
    assert table.loc[moment - 0.25, "lid"] < 100 < table.loc[moment, "lid"]
    width, depth = 0.04 * 900 / 1.09**0.5, 0.0638 * 900**0.783 / (1 + 1.36e-3 * 900**0.672)  # class F
    turner = 10e6 / (np.sqrt(2 * np.pi) * day.scene(moment).air.wind(100) * (width + 100 / 8) * (100 + 2 * depth))
    assert table.loc[moment, "house"] == pytest.approx(turner)
    assert table["house"].drop(moment).max() < turner / 2
    assert table["house"].tolist() == [day.scene(hour).at_house() for hour in HOURS]


@pytest.mark.parametrize("wind", [1, 2, 2.4, 2.7, 3, 3.5, 4, 5])
def test_a_fanning_night_lasts_until_its_fumigation_which_is_the_days_worst_moment(wind):
    table = studies.whole_day(Day(wind))
    (moment,) = table.index[table["shape"] == "fumigation"]
    assert set(table.loc[: moment - 0.25, "shape"]) == {"fanning"}
    assert table.loc[moment, "heat_flux"] > 0
    assert table["house"].idxmax() == moment
    assert Day(wind).worst_hour() == pytest.approx(table["house"].rolling(4).mean().max())


@pytest.mark.parametrize("cloud", [0, 0.5, 1])
@pytest.mark.parametrize("wind", [0.5, 1, 2, 3, 4, 6, 10])
def test_stable_air_shears_more_than_neutral_air(wind, cloud):
    heights = np.array([10, 20, 50, 100, 200])
    neutral = np.log(heights / 0.1) / np.log(10 / 0.1)
    night = dispersion.air_from_weather(wind, 0, cloud).wind(heights) / wind
    assert (np.diff(night) > np.diff(neutral)).all()


def test_aermods_convective_width_by_hand():
    sigma_v = 0.35**0.5 * 2
    slowed_by = (1 + 0.7 * sigma_v * 500 / (1.5 * 1000)) ** 0.3  # 78 × 0.46/70 is less than 0.7
    assert convection.sigma_y(500, 2, 1.5, 1000, 70) == pytest.approx(sigma_v / 1.5 * 500 / slowed_by)
    assert convection.sigma_y(100, 0, 2, 1000, 0) == pytest.approx(10 / (1 + 78 * 10 / 1000) ** 0.3)


@pytest.mark.parametrize("wind", [0.5, 1, 2, 5])
def test_in_calm_sunshine_thermals_widen_the_solvers_plume_and_not_the_textbooks(wind):
    release = Release(dispersion.air_from_weather(wind, 800), Stack(70, 1.5, 10, 393.15))
    solver, gaussian = release.at_ground()
    assert solver.max() < 2.3 * gaussian.max()
    width = np.hypot(sigmas.sigma_y("smith", release.air.p, X), release.rise_so_far(X) / 3.5)
    assert gaussian == pytest.approx(1e7 * release.gaussian(X, 1.5) / (np.sqrt(2 * np.pi) * width))


@pytest.mark.parametrize("day", [Day(source="street"), Day(wind_speed=8)])
def test_smoke_that_never_lay_in_a_sheet_aloft_is_not_fumigated(day):
    assert "fumigation" not in set(studies.whole_day(day)["shape"])


def test_the_days_night_is_the_smokes_night():
    assert Day(source="street").house()[0] == pytest.approx(studies.chimney_scene(2.4, 0, source="street").at_house())


@pytest.mark.parametrize("wind", [1, 2.4, 6, 10])
@pytest.mark.parametrize("cloud", [0, 1])
def test_the_lid_never_rises_without_heating(wind, cloud):
    course = Day(wind, cloud).course()
    assert (np.diff(course["lid"])[course["heat_flux"][1:] <= 0] <= 1e-9).all()


@pytest.mark.parametrize("wind", [1, 3, 6])
def test_p_crosses_dusk_in_even_steps_and_a_station_keeps_the_published_rule(wind):
    night = 3.6 + np.exp(-3 * wind / 8) * 120 / 27
    air = dispersion.air_from_weather(wind, np.arange(0, 101, 10))
    assert air.p == pytest.approx(np.linspace(night, 3.6, 11))
    assert ["bridge" in source for source in air.source] == [False, *[True] * 9, False]
    assert smith.chain(wind, -4, 0).p == pytest.approx(night)


def test_a_hot_plume_gets_partly_through_a_daytime_lid():
    release = Release(dispersion.air_from_weather(2, 150), HOT)
    assert (release.through_lid, release.height) == pytest.approx((0.375, 265.3), rel=1e-3)
    at_published_width = release.on_axis(release.solution().at(1.5), model="gaussian")
    assert at_published_width.max() == pytest.approx(9.55, abs=0.01)
    assert release.solution().flux == pytest.approx(1 - 0.375, rel=1e-3)
    z = np.arange(0.5, 800)
    carried = release.side_view(np.array([5000.0]), z)[:, 0] * release.air.wind(z)
    above = z > release.air.mixing_height
    assert (carried[~above].sum(), carried[above].sum()) == pytest.approx((0.625, 0.375), abs=0.01)


def test_the_share_through_the_lid_at_its_limits():
    shares = rise.share_through_lid([0, 0, 1e4, 50, np.nan], 3, [100, 0, 50, -5, -5])
    assert shares == pytest.approx([0, 1, 1, 1, np.nan], nan_ok=True)
    assert rise.rise_under_lid([0, 1], 100) == pytest.approx([62, 100])


def peak(release):
    return release.at_ground()[0][X >= 100].max()


def sweeps(stack):
    """Give each control's steps, with the release that a value of it makes."""
    air = dispersion.air_from_weather
    for wind in (1, 2, 3, 5):
        yield np.arange(0, 300, 10), lambda sun, wind=wind: Release(air(wind, sun), stack)
    for sun in (0, 150):
        yield np.arange(1.5, 4.5, 0.1), lambda wind, sun=sun: Release(air(wind, sun), stack)
    yield np.arange(120, 340, 5), lambda height: Release(air(2, 150), stack._replace(height=height))


def lid_passes(before, after):
    """The one real cliff: a plume above the lid never comes down, and one under it does."""
    return abs(before.through_lid - after.through_lid) > 0.3 or any(
        0.95 < each.height / each.air.mixing_height < 1 for each in (before, after)
    )


@pytest.mark.parametrize("stack", [Stack(70, 1.5, 10, 393.15), HOT, Stack(100, exit_speed=0), Stack(0, exit_speed=0)])
def test_the_ground_has_no_cliff_but_where_the_lid_passes_the_plume(stack):
    for values, release_at in sweeps(stack):
        releases = [release_at(value) for value in values]
        peaks = np.array([peak(release) for release in releases])
        scale = max(peaks.max(), 3)  # under 3 µg/m³ is next to none
        jumps = np.abs(np.diff(peaks)) * [not lid_passes(*pair) for pair in pairwise(releases)]
        assert jumps.max() < 0.45 * scale
        # A slope, however steep, flattens when its step is halved again and again. A cliff does not.
        low, high = values[jumps.argmax() :][:2]
        for _ in range(7):
            ends = low, (low + high) / 2, high
            halves = np.abs(np.diff([peak(release_at(value)) for value in ends]))
            low, high = ends[halves.argmax() :][:2]
        assert halves.max() < 0.04 * scale


@pytest.mark.parametrize("wind", [2, 3, 5])
def test_the_first_heating_does_not_switch_the_lids_rule_on(wind):
    for stack in (Stack(70, 1.5, 10, 393.15), HOT):
        neutral, heated = (peak(Release(dispersion.air_from_weather(wind, sun), stack)) for sun in (100, 100.01))
        assert heated == pytest.approx(neutral, rel=0.02, abs=0.02)


@pytest.mark.parametrize("p", [4.0, 5.0])
def test_the_rise_does_not_jump_at_a_class_limit(p):
    air = dispersion.air_from_weather(3, 0)
    below, above = (Release(air._replace(p=p + shift), HOT).rise for shift in (-1e-6, 1e-6))
    assert below == pytest.approx(above, rel=1e-4)


class EvenWind(dispersion.Air):
    """SCREEN3 carries a plume in the wind at the stack's top."""

    def wind(self, height):
        return self.friction_velocity


SCREEN3_STACKS = {
    "page": Stack(70, 1.5, 10, 393),
    "example": Stack(50, 2, 15, 450),
    "boiler": Stack(20, 0.5, 8, 420),
    "power": Stack(200, 5, 25, 420),
    "slow": Stack(30, 3, 2, 400),
    "warm jet": Stack(40, 1, 25, 303),
    "cold jet": Stack(25, 1, 20, 293),
}
SCREEN3_SITES = {
    "R": ("pasquill_gifford", (0.07, 0.07, 0.10, 0.15, 0.35, 0.55)),
    "U": ("briggs_urban", (0.15, 0.15, 0.20, 0.25, 0.30, 0.30)),
}


def test_given_screen3s_wind_and_lid_the_gaussian_plume_is_screen3s(real_data):
    compared = 0
    runs = pd.read_csv(real_data / "reference" / "screen3-runs.csv").groupby(["stack", "site", "cls", "u10"])
    for (name, site, letter, wind), run in runs:
        stack, (curves, exponents) = SCREEN3_STACKS[name], SCREEN3_SITES[site]
        wind_at_top = wind * (stack.height / 10) ** exponents["ABCDEF".index(letter)]
        air = EvenWind(wind_at_top, np.inf, 0.1, sigmas.CLASS_P[letter], "", fixed_lid=run["screen3_lid"].iloc[0])
        release = Release(air, stack, 10, curves)
        telling = run[run["screen3_ugm3"] > 0.01 * run["screen3_ugm3"].max()]
        x = telling["x"].to_numpy()
        assert release.height == pytest.approx(run["screen3_height"].iloc[0], abs=0.01)
        assert release.on_axis(release.gaussian(x, 0), x) == pytest.approx(telling["screen3_ugm3"].to_numpy(), rel=0.01)
        compared += x.size
    assert compared == 898


def kincaid_air(sunshine, wind_100m):
    def air(wind):
        return dispersion.air_from_weather(wind, sunshine, 0.5, 0.1, 39.6)

    return air(brentq(lambda wind: air(wind).wind(100) - wind_100m, 0.05, 30, xtol=1e-4))


def kincaid_table(real_data):
    """Give the measured and the computed C/Q [s/m³], under the measured lid and under the page's own."""
    arcs = pd.read_csv(real_data / "reference" / "kincaid.csv")
    hours = arcs.dropna(subset=["sunshine", "wind_100m", "lid", "gas_K", "exit_speed"]).groupby(["date", "hour"])
    rows = []
    for _, hour in hours:
        first = hour.iloc[0]
        air, stack = kincaid_air(first.sunshine, first.wind_100m), Stack(187, 9, first.exit_speed, first.gas_K)
        releases = [Release(each, stack, 1e-6) for each in (air._replace(fixed_lid=first.lid), air)]
        for km, measured in zip(hour["arc_km"], hour["max_C_over_Q_1e9"], strict=True):
            rows.append((1000 * km, 1e-9 * measured, *(release.amount_at(1000.0 * km) for release in releases)))
    return pd.DataFrame(rows, columns=["distance", "measured", "computed", "own_lid"])


def test_the_recorded_kincaid_results_are_what_the_solver_gives(real_data):
    table = kincaid_table(real_data)
    table["ratio"] = table["computed"] / table["measured"]
    assert len(table) == 299
    assert table["ratio"].between(0.5, 2).mean() >= 0.55
    assert (table["own_lid"] / table["measured"]).between(0.5, 2).mean() >= 0.55
    assert table["ratio"].median() == pytest.approx(tracers.KINCAID_RATIO, abs=0.05)
    assert table["computed"].corr(table["measured"]) == pytest.approx(tracers.KINCAID_CORRELATION, abs=0.005)
    measured, computed = table["measured"], table["computed"]
    bias = 2 * (measured.mean() - computed.mean()) / (measured.mean() + computed.mean())
    assert abs(bias) < 0.2
    assert bias == pytest.approx(tracers.KINCAID_BIAS, abs=0.005)
    assert ((computed == 0).sum(), (computed[measured.nlargest(20).index] == 0).sum()) == (tracers.KINCAID_ZEROS, 9)
    assert by_hand.baselines(table) == tracers.BASELINES["Kincaid"]
    assert table["distance"].nunique() == len(tracers.KINCAID_ARCS)
    for arc in tracers.KINCAID_ARCS:
        found = table[table["distance"] == arc.distance]
        assert (arc.samples, arc.within_two) == (len(found), found["ratio"].between(0.5, 2).sum())
        assert arc.ratio == pytest.approx(found["ratio"].median(), abs=0.0051)
        assert arc[3:6] == tuple(float(f"{value:.2g}") for value in found["measured"].quantile([0.1, 0.5, 0.9]))
