"""Each study's table, away from its defaults, against a computation that shares no code with it."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.linalg import eigh_tridiagonal

import stabviz as sv
from stabviz import studies
from stabviz.core import dispersion
from stabviz.core.rise import Stack
from tests.helpers import by_hand
from tests.stations import records

NEUTRAL = dispersion.air_from_length(5, np.inf, 0.1)


def neutral_wind(height):
    return 5 * np.log(height / 0.1) / np.log(100)


def clock(day, hours, year=2025):
    return pd.Timestamp(year, 1, 1, tz="UTC") + pd.to_timedelta(24 * (day - 1) + np.asarray(hours), "h")


def solve_by_modes(air, distances, source=None, top=None):
    """Solve u ∂C/∂x = ∂/∂z (K ∂C/∂z) exactly in x, by its modes. Give the heights, their weights, and Cy/Q."""
    edges = np.geomspace(1.2 * air.roughness, top or 0.999 * air.mixing_height, 260)
    z, thickness = np.sqrt(edges[1:] * edges[:-1]), np.diff(edges)
    carried, passed = air.wind(z) * thickness, air.diffusivity(edges[1:-1]) / np.diff(z)
    leaving = np.append(passed, 0) + np.append(0, passed)
    rates, modes = eigh_tridiagonal(leaving / carried, -passed / np.sqrt(carried[1:] * carried[:-1]))
    modes /= np.sqrt(carried)[:, np.newaxis]
    start = np.array([np.interp(source or z[0], z, mode) for mode in modes.T])
    return z, thickness, np.exp(-np.outer(distances, rates)) * start @ modes.T


def moment(air, distances, power):
    z, thickness, field = solve_by_modes(air, distances)
    return (field @ (thickness * z**power) / (field @ thickness)) ** (1 / power)


@pytest.mark.parametrize(("night", "margin"), [("margin", 1), ("horizon", 0)])
@pytest.mark.parametrize("urban", [False, True])
def test_turners_day_on_a_half_hour_clock_in_the_south(night, margin, urban):
    wind, cloud, ceiling = (1.2, 0.3, np.inf) if urban else (2.4, 0.7, 3000)
    report = studies.Report(0, 40, wind, cloud, ceiling, latitude=-34, longitude=140, night=night, urban=urban)
    table = studies.turner_day(report)
    assert table.index.to_numpy() * 60 == pytest.approx(np.arange(2.5, 1440, 5))
    when = clock(40, table.index - 9.5)
    sun = by_hand.altitude(when, -34, 140)
    dark, near = (by_hand.is_night(when, -34, 140, hours) for hours in (margin, margin + 1))
    moments = list(zip(sun, dark, near & ~dark, strict=True))
    assert table["solar_altitude"].to_numpy() == pytest.approx(sun, abs=0.05)
    assert table["nri"].tolist() == [by_hand.radiation_index(a, n, cloud, ceiling) for a, n, _ in moments]
    turner = [by_hand.turner(a, n, wind, cloud, ceiling) for a, n, _ in moments]
    assert table["turner"].tolist() == [letter.replace("G", "F") if urban else letter for letter in turner]
    assert table["pasquill"].fillna("none").tolist() == [by_hand.pasquill(a, n, wind, cloud, t) for a, n, t in moments]


def test_a_report_reads_pasquills_table_by_its_wind_bands_and_by_each_night_rule():
    noon = studies.Report(wind_speed=4.5, cloud=0)
    assert [studies.turner_day(noon._replace(wind_bands=bands))["pasquill"].iloc[144] for bands in
            ("pasquill", "appendix_a")] == ["B", "C"]  # fmt: skip
    dawn = studies.Report(hour=6.6, day=80, wind_speed=2.5, cloud=0, latitude=0, longitude=0)  # the sun rose at 06:07
    assert dawn.pasquill_by_night_rule() == {"margin": "F", "horizon": "D", "no clock": "C"}


def test_the_verdicts_of_a_sunny_day_over_rough_ground():
    wind, sun, cloud, ground, latitude = 2.6, 50, 0.7, 0.4, 35
    table = studies.verdicts(studies.Weather(wind, sun, cloud, 3000, ground, latitude))
    sunshine = by_hand.sunshine(sun, cloud)
    flux = 0.4 * (sunshine - 100)
    length = by_hand.smith_length(by_hand.friction_velocity(wind, flux, ground), flux)
    p, old_p = by_hand.smith_p(wind, flux, ground, latitude), by_hand.p_1972(wind, flux, cloud)
    expected = {
        "turner": ["Turner", by_hand.turner(sun, False, wind, cloud, 3000), "NRI = 2"],
        "pasquill": ["Pasquill", by_hand.pasquill(sun, False, wind, cloud), f"sun {sunshine:.0f} W/m²"],
        "srdt": ["SRDT", by_hand.srdt(False, wind, sunshine, -1), f"sun {sunshine:.0f} W/m²"],
        "golder": ["Golder", by_hand.golder(length, ground), f"L = −{-length:.0f} m"],
        "smith": ["Smith 1978", by_hand.class_of_p(p), f"P = {p:.2f}"],
        "smith-1972": ["Smith 1972", by_hand.class_of_p(old_p), f"P = {old_p:.2f}"],
    }
    assert {key: table.loc[key, ["name", "class", "read"]].tolist() for key in expected} == expected


def test_the_virtual_mast_reads_each_scheme_at_its_own_levels_by_night():
    weather = studies.Weather(3.2, -10, 0.2)
    air, table = weather.atmosphere(), studies.verdicts(weather)
    rate = 100 * (air.temperature(60) - air.temperature(10)) / 50
    warming, shear = air.temperature(10) - air.temperature(2), (3.2 - air.wind(2)) / 8
    number = 9.81 / 288.15 * (warming / 8 + 0.0098) / shear**2
    expected = {
        "lapse-rate": [by_hand.band(rate, by_hand.LAPSE_LIMITS), f"{rate:.1f} K/100 m"],
        "richardson": [by_hand.band(number, by_hand.RICHARDSON_LIMITS), f"Ri = {number:.3f}"],
        "srdt": ["D", f"ΔT = {warming:.2f} K"],
        "pasquill": ["E", "cloud 20%"],
        "turner": ["F", "NRI = −2"],
    }
    assert {key: table.loc[key, ["class", "read"]].tolist() for key in expected} == expected


def test_a_verdict_without_a_class_says_why():
    read = studies.verdicts(studies.Weather(0, -10))["read"]
    assert read["pasquill"] == "Pasquill's table is blank for a light wind at night"
    assert read["golder"] == "a calm has no u* or L"
    assert "equator" in studies.verdicts(studies.Weather(latitude=2)).loc["smith", "read"]


def test_a_verdict_gives_the_quantity_that_decided_it_by_day_and_by_night():
    air = studies.Weather(2.5, np.array([50, -10]), cloud=0.3).atmosphere()
    assert air.verdict("pasquill").value == pytest.approx([by_hand.sunshine(50, 0.3), 0.3])
    assert air.verdict("pasquill").class_number.tolist() == [1.5, 6]


def test_a_map_has_the_sun_down_its_side_and_the_wind_across():
    weather = studies.Weather(cloud=0.7, ceiling=3000)
    turner, pasquill = (studies.scheme_map(scheme, weather).stack().dropna() for scheme in ("turner", "pasquill"))
    assert (turner.index.names, turner.index[0], turner.index[-1]) == (
        ["solar_altitude", "wind_speed"],
        (-19, 0.1),
        (89, 9.9),
    )
    expected = [by_hand.turner(sun, sun < 0, wind, 0.7, 3000) for sun, wind in turner.index]
    assert sv.core.classes.letter(turner.to_numpy()).tolist() == expected
    expected = [by_hand.pasquill(sun, sun < 0, wind, 0.7) for sun, wind in pasquill.index]
    assert sv.core.classes.letter(pasquill.to_numpy()).tolist() == expected


def test_the_schemes_day_follows_the_sun_of_its_date_and_latitude():
    table = studies.scheme_day(studies.Weather(1.2, cloud=0.1, latitude=-40), day=290)
    assert table.index.to_numpy() * 60 == pytest.approx(np.arange(7.5, 1440, 15))
    sun = by_hand.altitude(clock(290, table.index, 2000), -40, 0)
    assert [by_hand.LETTERS[int(number) - 1] for number in table["turner"]] == [
        by_hand.turner(each, each < 0, 1.2, 0.1) for each in sun
    ]
    fluxes = [0.4 * (by_hand.sunshine(each, 0.1) - 100) for each in sun]
    assert [by_hand.LETTERS[int(number) - 1] for number in table["smith-1972"]] == [
        by_hand.class_of_p(by_hand.p_1972(1.2, flux, 0.1)) for flux in fluxes
    ]


def test_the_schemes_day_runs_from_morning_to_evening():
    """At the pole the sun's height has no daily cycle, so on the day of its one sunrise it only climbs."""
    turner = studies.scheme_day(studies.Weather(0.5, cloud=0, latitude=90), day=80)["turner"]
    assert (turner.iloc[0], turner.iloc[-1]) == (7, 3)


def test_a_split_class_agrees_with_either_half_and_a_blank_is_not_counted():
    first, second = [1.5, 1.5, 1.5, 2, 4, np.nan], [1, 2, 3, 3, 4, 4]
    assert studies.comparison.share_differing(first, second) == 2 / 5
    assert studies.comparison.share_differing([1], [2]) == 1


@pytest.mark.parametrize(("potential", "adiabat"), [(True, 0.0098), (False, 0)])
def test_an_unstable_mast(potential, adiabat):
    table = studies.mast_table(studies.Tower((3, 28), (12.0, 11.55), (1.5, 2.6), potential))
    buoyancy = 9.81 / 284.925 * (-0.45 / 25 + adiabat)
    expected = {"richardson": buoyancy / (1.1 / 25) ** 2, "bulk_richardson": buoyancy * (28 / 2.6) ** 2}
    assert table["value"].to_dict() == pytest.approx(expected | {"lapse_rate": -1.8})
    assert table["class"].dropna().to_dict() == {"richardson": "C", "lapse_rate": "B"}


def test_the_published_tables_keep_their_rows_and_columns():
    means = studies.class_means()
    assert means["A"].to_dict() == {
        "σθ: Mathura, 2.5 m": 14,
        "σθ: Mathura, 20.5 m": 12,
        "σθ: Slade": 25,
        "σθ: Shirvaikar": 10,
        "R_B: Mathura": -0.146,
        "Ri from: Pasquill and Smith": -1,
        "Ri to: Pasquill and Smith": -0.7,
    }
    assert list(means) == list("ABCDEF")
    row = studies.tehran_classes().loc["Slightly stable"]
    assert row.to_dict() == {"richardson": "0 < Ri < 0.25", "pasquill": "E", "turner": 5}
    assert studies.field_results().index.is_unique
    arcs = studies.field_results().set_index(["series", "distance"])
    assert arcs.loc[("Prairie Grass, day", 50), ["median", "quantity"]].tolist() == [0.045, "Cy/Q (s/m²)"]
    assert set(arcs.loc["Kincaid", "quantity"]) == {"C/Q (s/m³)"}


def test_smiths_table_1_at_another_site():
    table = studies.smith_table(1, 0.3, -35)
    pairs = list(zip(table["wind_speed"], table["heat_flux"], strict=True))
    velocity = np.array([by_hand.friction_velocity(*pair, 0.3) for pair in pairs])
    p = [by_hand.smith_p(*pair, 0.3, -35) for pair in pairs]
    assert table["friction_velocity"].to_numpy() == pytest.approx(velocity, rel=1e-3)
    assert table["mu"].to_numpy() == pytest.approx(by_hand.smith_mu(velocity, table["heat_flux"], -35), rel=1e-3)
    assert table["p"].to_numpy() == pytest.approx(p, abs=1e-3)
    assert table["class"].tolist() == [by_hand.class_of_p(each) for each in p]
    assert table["class_printed"].tolist() == [by_hand.class_of_p(each) for each in table["p_printed"]]
    differs = ((table["p_printed"] - p).abs() > 0.1) | (table["class"] != table["class_printed"])
    assert table["differs"].tolist() == differs.tolist()
    printed = ["heat_flux", "wind_speed", "friction_velocity_printed", "mu_printed", "p_printed", "p_1972_curves"]
    assert table.loc[0, printed].tolist() == [250, 8, 0.73, 17.83, 2.91, 3.00]


def test_smiths_table_2_at_another_site():
    table = studies.smith_table(2, 0.3, -35)
    assert table["mu_printed"].tolist() == [16, 38, 87.5]
    assert table["p_at_printed_mu"].to_numpy() == pytest.approx(by_hand.equation_6(table["mu_printed"]))
    p = [by_hand.smith_p(wind, 150, 0.3, -35) for wind in table["wind_speed_at_150"]]
    assert p == pytest.approx([3, 2, 1], abs=1e-3)


def test_smiths_table_3_at_another_site():
    table = studies.smith_table(3, 0.3, -35)
    winds = table.drop_duplicates("wind").set_index("wind")[["wind_low", "wind_high"]].T.to_dict("list")
    assert winds == {"< 2": [0, 2], "2–3": [2, 3], "3–5": [3, 5], "5–6": [5, 6], "> 6": [6, 8]}
    assert table.query("wind == '3–5'")["pasquill"].tolist() == ["B", "B", "B/C", "B/C", "C", "C"]
    for row in table.itertuples():
        speeds = max(row.wind_low, 1e-3), row.wind_taken, row.wind_high
        low, p, high = (by_hand.smith_p(wind, row.heat_flux, 0.3, -35) for wind in speeds)
        assert (row.p_low, row.p, row.p_high) == pytest.approx((low, p, high), abs=1e-3)
        first, last = by_hand.class_of_p(low), by_hand.class_of_p(high)
        assert (row.span[0], row.span[-1]) == (first, last)
        assert row.in_span == (first <= row.printed[0] and row.printed[-1] <= last)
        assert row.one_wind == "/".join(sorted({by_hand.class_of_p(p - 0.2), by_hand.class_of_p(p + 0.2)}))


@pytest.mark.parametrize("site", [(0, 51), (10, 51), (0.1, 90.5), (0.1, -90.5), (np.nan, 51)])
def test_smiths_tables_refuse_a_site_that_has_no_meaning(site):
    with pytest.raises(ValueError, match="z₀ is between"):
        studies.smith_table(1, *site)


def test_the_spreads_at_2_km_over_rough_ground():
    table = studies.spread_table("C", 2000, 0.4)
    width, depth = by_hand.briggs_rural("C", 2000)
    hosker = 0.112 * 2000**0.92 / (1 + 9.05e-4 * 2000**0.718) * np.log(5.16 * 2000**-0.098 * (1 + 2000**0.225 / 18.6))
    expected = {
        "Smith (Hosker's fit)": (hosker, width),
        "Pasquill-Gifford (ISC3)": (61.141 * 2**0.91465, 930.23256 * np.tan(np.radians(12.5 - 1.0857 * np.log(2)))),
        "Briggs, open country": (depth, width),
        "Briggs, urban": (400, 440 / 1.8**0.5),
    }
    for name, (z, y) in expected.items():
        row = {"sigma_z": z, "sigma_y": y, "plume_height": 2.15 * z, "angular_spread": np.degrees(4.3 * y / 2000)}
        assert table.loc[name].to_dict() == pytest.approx(row)


@pytest.mark.parametrize("height", [40, 6])
def test_a_slow_cold_jet_is_pulled_down_by_its_stack(height):
    release, wind = studies.Release(NEUTRAL, Stack(height, 2, 3, 293)), neutral_wind(max(height, 10))
    jet, downwash = 3 * 2 * 3 / wind, 2 * 2 * (1.5 - 3 / wind)  # Briggs, as given in SCREEN3
    assert (release.stack_wind, release.rise, release.height) == pytest.approx((wind, jet, height - downwash + jet))


@pytest.mark.parametrize(("lid", "convection"), [(150, 1), (120, 1), (150, 0.5)])
def test_a_daytime_lid_lets_a_share_through_and_holds_the_rest(lid, convection):
    air = dispersion.air_from_length(3, -lid / convection, 0.1)._replace(fixed_lid=lid)
    release, wind, room = studies.Release(air, Stack(50, 2, 15, 450)), air.wind(50), lid - 50
    flux = 9.80616 * 15 * 2**2 * (450 - 293) / (4 * 450)
    push = flux / (wind * 9.80616 / 293 * 0.005 * room**3)
    share = 1.5 - 1 / np.cbrt(2.6**3 * push + (2 / 3) ** 3)  # as given in AERMOD
    free = 21.425 * flux**0.75 / wind
    held = min(free, (0.62 + 0.38 * share) * room)  # as given in EPISODE
    assert 0 < share < 1
    assert release.through_lid == pytest.approx(convection * share + (1 - convection) * (free >= room))
    assert release.height == pytest.approx(
        50 + convection * held + (1 - convection) * min(free, held if free >= room else free)
    )
    solution = release.solution()
    assert solution.concentration[-1] @ (solution.wind * solution.thickness) == pytest.approx(1 - release.through_lid)


def test_the_solvers_ground_concentration_by_modes():
    release = studies.Release(NEUTRAL, Stack(30, exit_speed=0), emission=7, curves="briggs_rural")
    table = studies.ground_concentration(release).loc[300:]
    x = table.index.to_numpy()
    z, _, field = solve_by_modes(NEUTRAL, x, 30)
    crosswind = np.array([np.interp(1.5, z, profile) for profile in field])
    expected = 7e6 * crosswind / (np.sqrt(2 * np.pi) * by_hand.briggs_rural("D", x)[0])
    assert table["solver"].to_numpy() == pytest.approx(expected, rel=0.03)
    assert release.amount_at(777) == pytest.approx(np.interp(777, x, expected), rel=0.03)


@pytest.mark.parametrize("scale_lid", [False, True])
def test_each_column_of_the_mu_experiment_is_the_air_that_it_names(scale_lid):
    air = dispersion.air_from_weather(4, 500)
    table = studies.mu_experiment(air, scale_lid=scale_lid)
    assert len(table.columns) == 5
    for velocity, flux in ((0.5, 0.25), (1, 1), (2, 4), (1, 0.25), (1, 4)):
        unit = velocity if scale_lid else 1
        changed = air._replace(
            friction_velocity=velocity * air.friction_velocity,
            obukhov_length=velocity**3 / flux * air.obukhov_length,
            fixed_lid=unit * air.mixing_height,
        )
        expected = moment(changed, unit * table.index.to_numpy(), 2) / unit
        assert table[f"u* × {velocity}, H × {flux}"].to_numpy() == pytest.approx(expected, rel=0.04)


def test_the_roughness_shift_by_modes_and_by_smiths_equation_11():
    table = studies.roughness_shift(NEUTRAL, 0.02).loc[100:]
    x, height = table.index.to_numpy(), table["mean_height"].to_numpy()
    assert height == pytest.approx(moment(NEUTRAL, x, 1), rel=0.03)
    assert table["mean_height_other"].to_numpy() == pytest.approx(
        moment(NEUTRAL._replace(roughness=0.02), x, 1), rel=0.03
    )
    assert table["shifted_distance"].to_numpy() == pytest.approx(x + np.log(0.1 / 0.02) * height / 0.4**2)


def test_a_cloudy_southern_day_in_a_street():
    day = studies.Day(3.0, 0.5, 290, -40, "street")
    table = studies.whole_day(day)
    assert table.index.tolist() == (np.arange(96) / 4).tolist()
    sun = by_hand.altitude(clock(290, table.index, 2000), -40, 0)
    assert table["solar_altitude"].to_numpy() == pytest.approx(sun, abs=0.05)
    assert table["insolation"].to_numpy() == pytest.approx([by_hand.sunshine(each, 0.5) for each in sun], abs=1)
    heated, dark = table.query("insolation > 100"), table.query("insolation == 0")
    assert heated["heat_flux"].to_numpy() == pytest.approx(0.4 * (heated["insolation"] - 100))
    p = [by_hand.smith_p(3, flux, latitude=-40) for flux in heated["heat_flux"]]
    assert heated["p"].to_numpy() == pytest.approx(p, abs=1e-3)
    assert dark["p"].to_numpy() == pytest.approx(by_hand.p_1972(3, -1, 0.5))
    assert table["class"].tolist() == [by_hand.class_of_p(each) for each in table["p"]]

    midnight = day.scene(0).air
    assert dark["lid"].to_numpy() == pytest.approx(2400 * midnight.friction_velocity**1.5)  # as given in AERMET
    assert midnight.mixing_height == table["lid"].iloc[0]
    z, _, (profile,) = solve_by_modes(midnight, [900])
    width = sv.core.sigmas.sigma_y("briggs_rural", midnight.p, 900)
    expected = 10e6 * np.interp(1.5, z, profile) / (np.sqrt(2 * np.pi) * width)
    assert table["house"].iloc[0] == pytest.approx(expected, rel=0.03)


def test_fumigation_is_turners_formula_when_the_lid_first_passes_the_chimney():
    table = studies.whole_day()
    hour = table.index[table["lid"] > 100][0]
    assert table.index[table["shape"] == "fumigation"].tolist() == [hour]
    width, depth = by_hand.briggs_rural("F", 900)[0], 0.0638 * 900**0.783 / (1 + 1.36e-3 * 900**0.672)
    wind = studies.Day().scene(hour).air.wind(100)
    expected = 10e6 / (np.sqrt(2 * np.pi) * wind * (width + 100 / 8) * (100 + 2 * depth))
    assert table.loc[hour, "house"] == pytest.approx(expected, rel=1e-3)
    assert (table["house"][table.index < hour] == 0).all()


@pytest.mark.parametrize(
    ("inversion", "layers"), [("below", [(0, 85)]), ("above", [(120, 220)]), ("both", [(0, 55), (165, 240)])]
)
def test_a_scene_warms_with_height_only_in_its_inversions(inversion, layers):
    scene, z = studies.chimney_scene(3, 0, inversion), studies.smoke.HEIGHTS
    gradient = np.diff(scene.temperature) / np.diff(z)
    inside = np.any([(z[:-1] >= low) & (z[1:] <= high) for low, high in layers], axis=0)
    outside = np.all([(z[1:] <= low) | (z[:-1] >= high) for low, high in layers], axis=0)
    assert (list(scene.inversions), scene.temperature[0]) == (layers, 0)
    assert gradient[inside] == pytest.approx(0.025, abs=0.002)
    assert (gradient[outside] < -0.0097).all()


def test_the_town_sums_briggs_urban_plumes_from_5_km_upwind():
    record = records.station(records.times(2), wind_speed=[7, 0.4], cloud=0)  # a windy night is D, and a still one G
    curves = (lambda x: 0.14 * x / (1 + 3e-4 * x) ** 0.5), (lambda x: 0.08 * x / (1 + 1.5e-3 * x) ** 0.5)
    sums = np.array([quad(lambda x, depth=depth: 1 / depth(x), 50, 5000)[0] for depth in curves])
    expected = 2 * np.sqrt(2 / np.pi) * sums / [7, 1]
    assert studies.modelled_town(sv.classify(record)).to_numpy() == pytest.approx(expected, rel=1e-3)


def test_the_towns_emissions_follow_the_local_clock_and_the_calendar():
    site = sv.stations.Site("", 50, 45, 3)
    result = sv.classify(records.station(records.times(8760), site, wind_speed=4, cloud=1, ceiling=300))  # always D
    steady, traffic, heating = (
        studies.modelled_town(result, each).tz_convert("Etc/GMT-3")
        for each in ("steady", "rush-hour", "winter-heating")
    )
    by_hour = (traffic / steady).groupby(steady.index.hour).mean()
    assert [hour for hour in range(1, 23) if by_hour[hour - 1] < by_hour[hour] > by_hour[hour + 1]] == [8, 17]
    assert by_hour[2] < 0.25 < 1 < by_hour[13]
    assert (heating.idxmax().day_of_year, (heating / steady).max()) == (pytest.approx(15, abs=1), pytest.approx(1.8))


@pytest.mark.parametrize(("table", "side", "shape"), [("turner", 0, (9, 7)), ("pasquill", 1, (5, 5))])
def test_the_weather_for_a_cell_lands_in_it_and_changes_no_more_than_it_must(table, side, shape):
    report = studies.Report(hour=10, wind_speed=2.5, cloud=0.2)
    for cell in zip(range(shape[0]), [*range(shape[1])][::-1] * 2, strict=False):
        found = studies.airport.weather_for_cell(report, table, *cell)
        assert found.cells()[side] == cell
        assert (found.day, found.latitude, table == "pasquill" and found.overruled) == (172, 35.7, False)
    assert studies.airport.weather_for_cell(report, table, *report.cells()[side]) == report


def test_a_rising_plume_is_bent_down_to_its_stack_and_spread_about_its_axis():
    release = studies.Release(NEUTRAL, Stack(100, 2, 15, 450), emission=20, curves="briggs_rural")
    x, z, flux = np.array([60.0, 150, 1000]), np.arange(0.0, 400, 0.25), 9.80616 * 15 * (450 - 293) / 450
    risen = np.minimum(1.6 * np.cbrt(flux * x**2), 21.425 * flux**0.75) / neutral_wind(100)  # Briggs
    assert release.rise_so_far(x) == pytest.approx(risen)
    for model in ("gaussian", "solver"):
        assert z[release.side_view(x, z, model).argmax(axis=0)][:2] == pytest.approx(100 + risen[:2], abs=3)
    width = np.hypot(by_hand.briggs_rural("D", x)[0], risen / 3.5)
    assert release.on_axis(np.ones(3), x) == pytest.approx(20e6 / (np.sqrt(2 * np.pi) * width))
    assert release.on_axis(np.ones(3), x, width) == pytest.approx(20e6 * np.exp(-0.5) / (np.sqrt(2 * np.pi) * width))


def test_the_side_view_is_the_solution_out_to_its_last_distance_and_above_its_top():
    release = studies.Release(NEUTRAL, Stack(30, exit_speed=0))
    x, z = np.array([333.0, 10000]), np.array([1.5, 30, 77, 2000])
    heights, _, field = solve_by_modes(NEUTRAL, x, 30)
    expected = np.array([np.interp(z, heights, profile, right=0) for profile in field]).T
    assert release.side_view(x, z) == pytest.approx(expected, rel=0.04)


def test_a_plume_that_breaks_wholly_through_the_lid_rises_freely_and_spares_the_ground():
    air = dispersion.air_from_length(3, -20, 0.1)._replace(fixed_lid=70)
    release = studies.Release(air, Stack(50, 2, 15, 450))
    free = 21.425 * (9.80616 * 15 * (450 - 293) / 450) ** 0.75 / air.wind(50)
    assert (release.above_lid, release.rise, release.height) == (True, pytest.approx(free), pytest.approx(50 + free))
    assert studies.ground_concentration(release).to_numpy().max() < 1e-6


@pytest.mark.parametrize("height", [20, 60, 90, 120])
@pytest.mark.parametrize("curves", ["briggs_urban", "smith"])
def test_a_plumes_frame_holds_it_and_both_peaks_at_the_ground(height, curves):
    release = studies.Release(NEUTRAL, Stack(height, exit_speed=0), curves=curves)
    (reach, top), farthest = release.frame(), studies.ground_concentration(release).idxmax().max()
    assert 1.1 * farthest < reach <= max(3 * farthest, 1500)
    assert height < top < 1000


def test_the_air_aloft_stays_stirred_for_three_hours_after_the_heating_ends():
    table = studies.whole_day()
    last_heated = table.index[table["heat_flux"] > 0][-1]
    assert table.loc[last_heated + 3 : last_heated + 3.25, "shape"].tolist() == ["lofting", "fanning"]


def test_a_night_has_an_inversion_as_deep_as_its_air_warms_with_height():
    scene = studies.chimney_scene(6, 0)
    assert scene.inversions == ((0, studies.smoke.HEIGHTS[scene.temperature.argmax()]),)
    dusk = studies.chimney_scene(6, 99)
    assert ((np.diff(dusk.temperature) < 0).all(), dusk.inversions) == (True, ())


def test_smiths_table_2_has_mu_prime_as_printed_and_at_the_roots_of_equation_6():
    table = studies.smith_table(2)
    assert table["mu_prime_printed"].tolist() == pytest.approx([1, 7 / 3, 49 / 9])
    assert table["mu_prime"].tolist() == pytest.approx((table["mu"] * (7 / 3) / 38).tolist())  # |μ| = 0.038 H/u*²


def test_pasquills_class_lies_between_smiths_two_in_every_printed_group():
    table = studies.smith_table(3)
    assert table["between_printed"].all()
    assert table.groupby("sun")["heat_flux"].mean().to_dict() == {"strong": 225, "moderate": 125, "slight": 25}
    # His Table 1 has P = 1.97 at 2 m/s and 3.09 at 4 m/s for H = 50, each half a class from Pasquill's.
    assert table.loc[~table["between"], ["wind", "sun"]].drop_duplicates().to_numpy().tolist() == [
        ["< 2", "slight"],
        ["3–5", "slight"],
    ]
    assert not studies.smith_table(3, latitude=0)["between"].any()
