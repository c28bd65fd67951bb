"""Every input and option that a scheme reads changes its answer as the published rule says."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import stabviz as sv
from stabviz.schemes import SCHEMES
from stabviz.stations.model import NeedsAnswer, Site, StationError
from tests.helpers import by_hand
from tests.stations.records import letters, station, times

SITE = Site("South-east", -27.0, 133.0, 9.5)
TIMES = times(400, "1297min", offset=9.5)  # through a year, at every time of day
MAST = {"height": 25, "roughness": 0.4, "levels": (3, 40)}
ONE_WAY = ["wind_speed", "cloud", "ceiling", "irradiance", "delta_t", "sigma_theta", "sigma_phi", "obukhov_length"]
ONE_WAY += ["wind_speed_lower", "wind_speed_upper", "heat_flux", "friction_velocity"]
"""One source for each thing that some scheme reads."""


@pytest.fixture(scope="module")
def rows():
    """Columns that are drawn independently, so that none can stand in for another."""
    random, count = np.random.default_rng(1), len(TIMES)
    ranges = {
        "wind_speed": (0.3, 7.5),
        "ceiling": (200, 7000),
        "irradiance": (0, 1100),
        "delta_t": (-1, 1.6),
        "sigma_theta": (1, 32),
        "sigma_phi": (1, 17),
        "sigma_w": (0.05, 0.9),
        "wind_speed_lower": (1, 2),
        "wind_speed_upper": (2.5, 8),
        "heat_flux": (-60, 250),
        "friction_velocity": (0.08, 0.7),
        "temperature": (295, 315),
        "temperature_lower": (270, 271),
        "temperature_upper": (269.5, 272),
        "air_density": (0.8, 1.1),
        "heat_capacity": (1010, 1040),
        "roughness": (0.005, 0.9),
    }
    table = pd.DataFrame({name: random.uniform(*limits, count) for name, limits in ranges.items()}, TIMES)
    table["cloud"], table["opaque_cloud"] = random.integers(0, 11, (2, count)) / 10
    table["obukhov_length"] = 1 / random.uniform(-0.15, 0.08, count)
    table["sun"] = by_hand.altitude(TIMES, SITE.latitude, SITE.longitude)
    for night, hours in (("horizon", 0), ("margin", 1), ("near_night", 2)):
        table[night] = by_hand.is_night(TIMES, SITE.latitude, SITE.longitude, hours)
    return table


def classify(rows, scheme, columns, site=SITE, heights=None, **options):
    names = columns.split() if isinstance(columns, str) else columns
    return sv.classify(station(rows.index, site, heights, **rows[names]), scheme, **options)


def each(rows, rule):
    return [rule(row) for row in rows.itertuples()]


def classes(result):
    return result.table["class"].fillna("none").tolist()


def noted(result, words):
    return any(words in note for note in result.notes)


@pytest.mark.parametrize("night", ["margin", "horizon"])
def test_turner_reads_the_sun_the_night_the_wind_the_cloud_and_the_ceiling(rows, night):
    result = classify(rows, "turner", "wind_speed cloud ceiling", night=night)
    expected = each(rows, lambda r: by_hand.turner(r.sun, getattr(r, night), r.wind_speed, r.cloud, r.ceiling))
    assert classes(result) == expected
    assert set(expected) == set("ABCDEFG")
    assert result.table["night"].tolist() == rows[night].tolist()
    assert result.table["solar_altitude"].to_numpy() == pytest.approx(rows["sun"], abs=0.05)


@pytest.mark.parametrize("options", [{"sun": "epa"}, {"rules": "epa"}])
def test_epas_sun_goes_by_the_day_of_the_year_whatever_the_year(options):
    def altitudes(**chosen):
        record = station(["2021-03-20 09:00", "2023-03-20 09:00"], wind_speed=2, cloud=0)
        return sv.classify(record, **chosen).table["solar_altitude"].to_numpy()

    assert np.ptp(altitudes(**options)) < 1e-9
    assert np.ptp(altitudes()) > 0.1  # the true sun slips a quarter of a day each year


def test_turner_counts_the_classified_rows_that_have_no_ceiling(rows):
    few = rows.iloc[:6].assign(ceiling=[np.nan] * 4 + [500] * 2, cloud=[np.nan] + [1] * 5)
    assert noted(classify(few, "turner", "wind_speed cloud ceiling"), "missing in 3 classified rows")


@pytest.mark.parametrize(("night", "near"), [("margin", "near_night"), ("horizon", "margin")])
def test_pasquill_reads_the_night_rule_and_takes_the_more_stable_letter(rows, night, near):
    def cell(r):
        dark = getattr(r, night)
        return by_hand.pasquill(r.sun, dark, r.wind_speed, r.cloud, twilight=getattr(r, near) and not dark)

    result = classify(rows, "pasquill", "wind_speed cloud", night=night)
    assert classes(result) == [label.split("–")[-1] for label in each(rows, cell)]
    assert result.table["cell"].fillna("none").tolist() == each(rows, cell)
    assert noted(result, "understate stable air")
    assert not noted(classify(rows.query("wind_speed > 2"), "pasquill", "wind_speed cloud"), "understate stable air")


@pytest.mark.parametrize("scheme", ["turner", "pasquill", "smith", "smith-1972"])
@pytest.mark.parametrize(
    ("columns", "opaque", "used", "note"),
    [
        ("cloud opaque_cloud", False, "cloud", None),
        ("cloud opaque_cloud", True, "preferred", "Opaque cloud is used"),
        ("opaque_cloud", False, "opaque_cloud", "no total cloud"),
        ("cloud", True, "cloud", "no opaque cloud"),
        ("cloud", False, "cloud", None),
    ],
)
def test_the_cloud_is_total_unless_opaque_is_preferred_or_alone(rows, scheme, columns, opaque, used, note):
    rows = rows.assign(opaque_cloud=rows["opaque_cloud"].mask(rows["ceiling"] < 2000), irradiance=0)
    rows["preferred"] = rows["opaque_cloud"].fillna(rows["cloud"])
    found = classify(rows, scheme, f"wind_speed irradiance {columns}", opaque=opaque)
    assert classes(found) == classes(classify(rows.assign(cloud=rows[used]), scheme, "wind_speed irradiance cloud"))
    assert noted(found, note) if note else not noted(found, "paque")


VANE_SITES = [  # the options, the vane's height in the file, the file's z₀, and the z₀ and height that should be used
    ({"height": 25, "roughness": 0.4}, None, None, (0.4, 25)),
    ({}, 4, 0.03, (0.03, 4)),
    ({"height": 25, "roughness": 0.4}, 4, 0.03, (0.4, 25)),
]


@pytest.mark.parametrize(("options", "in_file", "ground", "used"), VANE_SITES)
@pytest.mark.parametrize("night", ["margin", "horizon"])
@pytest.mark.parametrize(
    ("scheme", "column"), [("sigma-a", "sigma_theta"), ("sigma-e", "sigma_phi"), ("sigma-e", "sigma_w")]
)
def test_epas_vane_methods_scale_to_the_site(rows, scheme, column, night, options, in_file, ground, used):
    method = by_hand.SIGMA_A if scheme == "sigma-a" else by_hand.SIGMA_E
    spread = np.degrees(rows["sigma_w"] / rows["wind_speed"]) if column == "sigma_w" else rows[column]
    heights = {"wind_speed": 60} | ({column: in_file} if in_file else {})
    site = replace(SITE, roughness=ground)
    result = classify(rows, scheme, f"wind_speed {column}", site, heights, night=night, **options)
    assert classes(result) == each(
        rows.assign(spread=spread), lambda r: by_hand.vane(method, r.spread, r.wind_speed, getattr(r, night), *used)
    )


def test_sigma_e_prefers_a_measured_angle_and_cannot_estimate_one_in_a_calm(rows):
    both, angle = (classify(rows, "sigma-e", f"wind_speed sigma_phi {more}", **MAST) for more in ("sigma_w", ""))
    assert classes(both) == classes(angle)
    calm = classify(rows.iloc[:2].assign(wind_speed=[0, 1]), "sigma-e", "wind_speed sigma_w", **MAST)
    assert calm.table["reason"].tolist() == ["σφ cannot be estimated in a calm", ""]


@pytest.mark.parametrize(("options", "in_file", "ground", "used"), [*VANE_SITES, ({}, None, None, (0.15, 10))])
def test_the_plain_bands_scale_to_the_site(rows, options, in_file, ground, used):
    rows, heights = rows.query("sigma_theta > 6"), {"sigma_theta": in_file} if in_file else {}
    limits = by_hand.vane_limits(by_hand.SIGMA_A, *used)[:4]
    result = classify(rows, "sigma-theta", "sigma_theta", replace(SITE, roughness=ground), heights, **options)
    assert classes(result) == each(rows, lambda r: "ABCDE"[sum(r.sigma_theta < limit for limit in limits)])


@pytest.mark.parametrize(("height", "accepted"), [(9, False), (10, True), (50, True), (51, False)])
def test_a_vane_outside_20_to_100_roughness_lengths_is_noted(rows, height, accepted):
    result = classify(rows, "sigma-theta", "sigma_theta", height=height, roughness=0.5)
    assert noted(result, f"a height of {height} m and a roughness length of 0.5 m")
    assert noted(result, "from 10 m to 50 m only") != accepted


def test_a_vane_takes_the_median_roughness_and_must_stand_above_it(rows):
    few = rows.iloc[:3].assign(roughness=[0.1, 0.2, 0.9])
    assert noted(classify(few, "sigma-theta", "sigma_theta roughness"), "roughness length of 0.2 m")
    with pytest.raises(StationError, match="must be above the roughness length"):
        classify(few, "sigma-theta", "sigma_theta", height=2, roughness=2)


@pytest.mark.parametrize("night", ["margin", "horizon"])
def test_srdt_needs_only_the_sunshine_by_day_and_only_the_gradient_by_night(rows, night):
    expected = each(rows, lambda r: by_hand.srdt(getattr(r, night), r.wind_speed, r.irradiance, r.delta_t))
    sparse = rows.assign(irradiance=rows["irradiance"].mask(rows[night]), delta_t=rows["delta_t"].where(rows[night]))
    assert classes(classify(sparse, "srdt", "wind_speed irradiance delta_t", night=night)) == expected

    gaps = rows.copy()
    gaps.iloc[1:, gaps.columns.get_indexer(["irradiance", "delta_t"])] = np.nan
    reasons = classify(gaps, "srdt", "wind_speed irradiance delta_t", night=night).table["reason"]
    assert reasons.tolist()[1:] == np.where(rows[night], "missing delta_t", "missing irradiance").tolist()[1:]


@pytest.mark.parametrize(("options", "depth"), [({}, 48), ({"levels": (3, 40)}, 37)])
def test_the_lapse_rate_takes_a_measured_difference_before_two_thermometers(rows, options, depth):
    rows = rows.assign(delta_t=rows["delta_t"].mask(rows["cloud"] > 0.5))
    heights = {"temperature_lower": 2, "temperature_upper": 50}
    result = classify(rows, "lapse-rate", "delta_t temperature_lower temperature_upper", heights=heights, **options)
    rate = 100 * rows["delta_t"].fillna(rows["temperature_upper"] - rows["temperature_lower"]) / depth
    assert result.table["lapse_rate"].to_numpy() == pytest.approx(rate)
    assert classes(result) == [by_hand.band(value, by_hand.LAPSE_LIMITS) for value in rate]


@pytest.mark.parametrize("heights", [(2, None), (None, 50), (10, 10), (50, 2)])
def test_levels_that_are_half_given_or_out_of_order_are_asked_for(rows, heights):
    given = {f"temperature_{name}": z for name, z in zip(("lower", "upper"), heights, strict=True) if z}
    with pytest.raises(NeedsAnswer, match="two levels"):
        classify(rows, "lapse-rate", "delta_t", heights=given)


@pytest.mark.parametrize(
    ("anemometers", "options", "depth", "wind_depth"),
    [
        ({}, {}, 48, 48),
        ({"wind_speed_lower": 10, "wind_speed_upper": 30}, {}, 48, 20),
        ({"wind_speed_lower": 10, "wind_speed_upper": 30}, {"levels": (3, 40)}, 37, 37),
    ],
)
def test_richardson_takes_each_gradient_between_its_own_levels(rows, anemometers, options, depth, wind_depth):
    heights = {"temperature_lower": 2, "temperature_upper": 50} | anemometers
    columns = "delta_t wind_speed_lower wind_speed_upper temperature"
    result = classify(rows, "richardson", columns, heights=heights, **options)
    buoyancy = 9.81 / rows["temperature"] * (rows["delta_t"] / depth + 0.0098)
    number = buoyancy / ((rows["wind_speed_upper"] - rows["wind_speed_lower"]) / wind_depth) ** 2
    assert result.table["richardson"].to_numpy() == pytest.approx(number)
    assert classes(result) == [by_hand.band(value, by_hand.RICHARDSON_LIMITS) for value in number]
    assert noted(result, "anemometers are taken") == (not anemometers)
    assert noted(result, "between 3 m and 40 m" if options else "between 2 m and 50 m")


@pytest.mark.parametrize(
    ("wind", "heights", "options", "z"),
    [
        ("wind_speed_upper", {"wind_speed_upper": 30, "wind_speed": 7}, {}, 30),
        ("wind_speed_upper", {}, {"height": 7}, 40),
        ("wind_speed", {"wind_speed": 7}, {}, 7),
        ("wind_speed", {}, {"height": 7}, 7),
        ("wind_speed", {}, {}, 40),
    ],
)
def test_the_bulk_richardson_number_takes_the_upper_wind_at_its_own_height(rows, wind, heights, options, z):
    columns = sorted({"delta_t", "wind_speed", wind})
    result = classify(rows, "lapse-rate", columns, heights=heights, levels=(3, 40), **options)
    expected = 9.81 / 288.15 * (rows["delta_t"] / 37 + 0.0098) * (z / rows[wind]) ** 2
    assert result.table["bulk_richardson"].to_numpy() == pytest.approx(expected)
    assert noted(result, "upper level, 40 m") == (z == 40)


def test_the_airs_temperature_comes_before_the_lower_levels_and_that_before_the_uppers():
    gap = np.nan
    thermometers = {
        "temperature": [310, gap, gap, gap],
        "temperature_lower": [250, 250, gap, gap],
        "temperature_upper": [270, 270, 270, gap],
    }
    kelvin = np.array([310, 250, 270, 288.15])
    winds, fluxes = {"wind_speed_lower": 1, "wind_speed_upper": 3}, {"heat_flux": 100, "friction_velocity": 0.5}
    record = station(times(4), delta_t=1, **thermometers, **winds, **fluxes)
    number = sv.classify(record, "richardson", levels=(2, 12)).table["richardson"]
    assert number.to_numpy() == pytest.approx(9.81 / kelvin * 0.1098 / 0.2**2)
    length = sv.classify(record, "golder", roughness=0.1).table["obukhov_length"]
    assert length.to_numpy() == pytest.approx(-1.2 * 1004 * kelvin * 0.5**3 / (0.4 * 9.81 * 100))


@pytest.mark.parametrize(("option", "column", "ground"), [(0.3, True, 0.02), (None, True, 0.02), (None, False, 0.02)])
def test_golder_takes_the_users_roughness_then_the_rows_then_the_sites(rows, option, column, ground):
    rows = rows.assign(roughness=rows["roughness"].mask(rows["cloud"] > 0.5))
    columns = "obukhov_length heat_flux friction_velocity" + " roughness" * column
    result = classify(rows, "golder", columns, replace(SITE, roughness=ground), roughness=option)
    rows["z0"] = option or (rows["roughness"].fillna(ground) if column else ground)
    assert classes(result) == each(rows, lambda r: by_hand.golder(r.obukhov_length, r.z0))


@pytest.mark.parametrize(("roughness", "held"), [(0.009, True), (0.01, False), (0.5, False), (0.51, True)])
def test_golder_says_when_it_holds_the_roughness(rows, roughness, held):
    assert noted(classify(rows, "golder", "obukhov_length", roughness=roughness), "between 0.01 m and 0.5 m") == held


def test_golder_computes_the_length_from_the_files_own_air(rows):
    result = classify(rows, "golder", "heat_flux friction_velocity temperature air_density heat_capacity", **MAST)
    length = rows.eval("-air_density * heat_capacity * temperature * friction_velocity**3 / (0.4 * 9.81 * heat_flux)")
    assert result.table["obukhov_length"].to_numpy() == pytest.approx(length)
    assert classes(result) == [by_hand.golder(value, 0.4) for value in length]


@pytest.mark.parametrize("scheme", ["golder", "smith"])
def test_no_friction_velocity_is_no_class(rows, scheme):
    few = rows.iloc[:3].assign(heat_flux=50, friction_velocity=[0, np.nan, 0.2])
    reasons = classify(few, scheme, "heat_flux friction_velocity", **MAST).table["reason"]
    assert reasons.tolist() == ["no friction velocity", "missing friction_velocity", ""]


@pytest.mark.parametrize(
    ("options", "heights", "ground", "latitude", "used"),
    [
        ({}, {}, None, -27, (0.1, 10)),
        ({}, {"wind_speed": 3}, 0.02, 60, (0.02, 3)),
        ({"height": 25, "roughness": 0.4}, {"wind_speed": 3}, 0.02, 5, (0.4, 25)),
    ],
)
def test_smith_reads_the_anemometers_height_the_ground_and_the_latitude(rows, options, heights, ground, latitude, used):
    def p(r):
        flux = 0.4 * (r.irradiance - 100)
        if flux < 0:
            return by_hand.p_1972(r.wind_speed, flux, r.cloud)
        return by_hand.smith_p(r.wind_speed, flux, used[0], latitude, used[1])

    site = replace(SITE, latitude=latitude, roughness=ground)
    result = classify(rows, "smith", "wind_speed irradiance cloud", site, heights, **options)
    assert result.table["p"].to_numpy() == pytest.approx(each(rows, p), abs=2e-3)
    assert classes(result) == [by_hand.class_of_p(value) for value in result.table["p"]]
    assert not noted(result, "equator")


def test_smith_prefers_measured_fluxes_to_sunshine(rows):
    day = rows.query("heat_flux > 0")
    table = classify(day, "smith", "heat_flux friction_velocity wind_speed irradiance").table
    mu = by_hand.smith_mu(day["friction_velocity"], day["heat_flux"], SITE.latitude)
    assert table["mu"].to_numpy() == pytest.approx(-mu)
    assert table["p"].to_numpy() == pytest.approx(by_hand.equation_6(np.minimum(mu, 168.6)), abs=1e-4)


DOWNWARD = "Smith's relation does not cover a downward heat flux"
EQUATOR = "Smith's μ is not defined within 5° of the equator"


@pytest.mark.parametrize("fallbacks", [(), ("night",), ("equator",), ("night", "equator")])
def test_each_fallback_fills_only_its_own_rows(rows, fallbacks):
    few = rows.iloc[:2].assign(heat_flux=[-20, 120], wind_speed=3, cloud=0.25)
    columns = "heat_flux friction_velocity wind_speed cloud"
    if not fallbacks:
        with pytest.raises(StationError, match=f"{DOWNWARD} in 1 rows; {EQUATOR} in 1 rows"):
            classify(few, "smith", columns, replace(SITE, latitude=-4.9), fallbacks=fallbacks)
        return
    table = classify(few, "smith", columns, replace(SITE, latitude=-4.9), fallbacks=fallbacks).table
    filled = [name in fallbacks for name in ("night", "equator")]
    expected = [by_hand.p_1972(3, flux, 0.25) for flux in (-20, 120)]
    assert table["p"].to_numpy() == pytest.approx(np.where(filled, expected, np.nan), nan_ok=True)
    assert table["reason"].tolist() == np.where(filled, "", [DOWNWARD, EQUATOR]).tolist()


@pytest.mark.parametrize("also", ["", "wind_speed", "cloud"])
def test_smiths_night_formula_needs_both_wind_and_cloud(rows, also):
    result = classify(rows.iloc[:2].assign(heat_flux=[-0.5, 0]), "smith", f"heat_flux friction_velocity {also}")
    assert result.table["reason"].tolist() == [DOWNWARD, ""]
    assert result.table["p"].iloc[1] == 3.6


def test_smith_blames_only_what_a_row_needs():
    gap = np.nan
    measured = {
        "heat_flux": [-9, -9, -9, 0, 0.5, 80],
        "friction_velocity": [gap, gap, 0.2, gap, gap, 0.3],
        "wind_speed": [2, gap, 2, gap, 2, gap],
        "cloud": [0, 0, gap, gap, 0, gap],
    }
    reasons = sv.classify(station(times(6), **measured), "smith").table["reason"]
    assert reasons.tolist() == ["", "missing wind_speed", "missing cloud", *["missing friction_velocity"] * 2, ""]
    sunny = station(times(4), irradiance=[600, 100, 0, 600], wind_speed=[0, 0, 0, 1], cloud=[gap, gap, 0, gap])
    assert sv.classify(sunny, "smith").table["reason"].tolist() == ["Smith's μ is not defined in a calm"] * 2 + [""] * 2


@pytest.mark.parametrize("measured", [True, False])
def test_smith_1972_prefers_a_measured_flux_to_sunshine(rows, measured):
    rows = rows.assign(flux=rows["heat_flux"] if measured else 0.4 * (rows["irradiance"] - 100))
    result = classify(rows, "smith-1972", "wind_speed cloud irradiance" + " heat_flux" * measured)
    p = each(rows, lambda r: by_hand.p_1972(r.wind_speed, r.flux, r.cloud))
    assert result.table["p"].to_numpy() == pytest.approx(p)
    assert classes(result) == [by_hand.class_of_p(value) for value in p]
    assert noted(result, "estimated from the irradiance") != measured


def test_smith_1972_needs_cloud_only_where_there_is_no_heating():
    record = station(times(4), wind_speed=3, heat_flux=[-5, 0, 0.5, 9], cloud=[np.nan] * 3 + [0])
    result = sv.classify(record, "smith-1972")
    assert (letters(result)[:2], result.table["reason"].tolist()) == ("--", ["missing cloud"] * 2 + [""] * 2)


@pytest.mark.parametrize("scheme", ["turner", "pasquill", "sigma-a", "sigma-e", "srdt", "smith-1972"])
def test_a_table_for_10_m_takes_the_wind_as_measured_and_says_so(rows, scheme):
    high, usual = (classify(rows, scheme, ONE_WAY, heights={"wind_speed": z}, **MAST) for z in (30, 10))
    assert classes(high) == classes(usual)
    assert (noted(high, "The wind at 30 m is used as measured"), noted(usual, "The wind ")) == (True, False)


@pytest.mark.parametrize("scheme", list(SCHEMES))
def test_a_scheme_reads_the_columns_and_the_site_that_it_declares_and_no_others(rows, scheme):
    declared, before = SCHEMES[scheme], classes(classify(rows, scheme, ONE_WAY, **MAST))
    shuffled = {name: rows.assign(**{name: rows[name].to_numpy()[::-1]}) for name in ONE_WAY}
    read = {name for name in ONE_WAY if classes(classify(shuffled[name], scheme, ONE_WAY, **MAST)) != before}
    second_choices = {
        "golder": {"heat_flux", "friction_velocity"},
        "smith": {"irradiance"},
        "smith-1972": {"irradiance"},
    }
    assert read == set(declared.columns()) & set(ONE_WAY) - second_choices.get(scheme, set())

    moved = classify(rows, scheme, ONE_WAY, replace(SITE, latitude=55), **MAST)
    assert (classes(moved) != before) == declared.needs_position

    columns = [name for name in ONE_WAY if name != "heat_flux"]  # so that Smith's u* comes from the wind
    before = classes(classify(rows, scheme, columns, **MAST))
    changes = {"height": {"height": 9}, "roughness": {"roughness": 0.02}}
    changes |= {"lower": {"levels": (20, 40)}, "upper": {"levels": (3, 80)}}
    read = {name for name in changes if classes(classify(rows, scheme, columns, **MAST | changes[name])) != before}
    assert read == set(declared.needs_heights)


@pytest.mark.parametrize(
    ("options", "asked"),
    [({}, "--height and --roughness"), ({"roughness": 0.1}, "--height"), ({"height": 9}, "--roughness")],
)
def test_a_vane_asks_for_just_what_is_not_known_of_its_site(rows, options, asked):
    with pytest.raises(NeedsAnswer) as question:
        classify(rows, "sigma-a", "wind_speed sigma_theta", **options)
    assert question.value.option == asked


def test_smith_does_not_blame_a_calm_for_an_anemometer_that_is_below_the_roughness(rows):
    few = rows.iloc[:2].assign(irradiance=600, roughness=[0.1, 3])
    reasons = classify(few, "smith", "wind_speed irradiance roughness", height=2).table["reason"]
    assert reasons.tolist() == ["", "a value is outside the scheme's range"]
