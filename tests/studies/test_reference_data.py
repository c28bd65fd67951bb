"""The studies' tables, against Smith's printed ones, the reference data and hand arithmetic."""

import numpy as np
import pandas as pd
import pytest

import stabviz as sv
from stabviz import studies
from stabviz.core import dispersion, plume, rise
from stabviz.published import tracers
from stabviz.studies.smoke import HOURS, Day
from tests.helpers import by_hand
from tests.stations import records


def test_smiths_table_1():
    table = studies.smith_table(1)
    assert (table["friction_velocity"] / table["friction_velocity_printed"] - 1).abs().max() == pytest.approx(
        0.0431, abs=1e-4
    )
    assert (table["p"] - table["p_printed"]).abs().max() == pytest.approx(0.130, abs=1e-3)
    assert (studies.smith_table(1, roughness=1)["p"] > table["p"]).all()
    assert studies.smith_table(1, latitude=0)["class"].isna().all()


def test_smiths_table_2():
    table = studies.smith_table(2).set_index("limit")
    assert table["mu"].to_dict() == pytest.approx({"C/D": 15.9, "B/C": 38.0, "A/B": 81.4}, abs=0.06)


def test_smiths_table_3_is_25_equal_and_all_within_their_spans():
    table = studies.smith_table(3)
    assert (table["equal"].sum(), table["in_span"].sum(), (table["span"] == table["printed"]).sum()) == (25, 30, 23)
    cell = table.set_index(["wind", "heat_flux"]).loc["2–3", 50]
    assert cell[["pasquill", "printed", "span"]].tolist() == ["C", "B", "B/C"]
    assert not studies.smith_table(3, latitude=0)["in_span"].any()
    with pytest.raises(ValueError, match="Tables 1, 2 and 3"):
        studies.smith_table(4)


def test_a_clear_still_june_day_in_tehran():
    day = studies.turner_day(studies.Report(wind_speed=0.5))
    assert day["solar_altitude"].max() == pytest.approx(90 - 35.7 + 23.44, abs=0.05)
    assert (day["turner"].iloc[0], day["turner"].iloc[144]) == ("G", "A")


def test_the_mast_by_hand():
    table = studies.mast_table(studies.Tower((2, 12), (26.35, 27.35), (2, 4)))
    assert table["value"].tolist() == pytest.approx([9.81 / 300 * 0.1098 / 0.04, 9.81 / 300 * 0.1098 * 9, 10])
    assert table["class"].dropna().tolist() == ["E", "G"]


def test_the_plain_bands_mistake_the_towers_nights(real_data):
    tower = sv.read(real_data / "reference" / "tower-1994.csv", latitude=45.5, longitude=-122.6)
    site = {"height": 20, "roughness": 0.7, "night": "horizon"}
    plain, corrected = (
        sv.classify(tower, scheme, **site).table.query("night") for scheme in ("sigma-theta", "sigma-a")
    )
    assert [len(plain), *((table["class_number"] <= 3).sum() for table in (plain, corrected))] == [221, 132, 0]


def test_every_scheme_calls_an_overcast_gale_neutral_in_every_table():
    gale = studies.Weather(wind_speed=9.9, solar_altitude=21, cloud=1, ceiling=500)
    assert set(studies.verdicts(gale)["class"]) == {"D"}
    assert studies.scheme_map("golder", gale).loc[21, 9.9] == 4
    assert (studies.scheme_day(gale)[["turner", "pasquill", "smith"]] == 4).all().all()


def test_the_ground_concentration_by_hand():
    air = dispersion.air_from_length(5, np.inf, 0.1)
    release = studies.Release(air, rise.Stack(100, 2, 15, 450), emission=20, curves="briggs_rural")
    lift = 82.16 * 5 / 7.5
    depth, width, wind = (
        np.hypot(60 / 2.5**0.5, lift / 3.5),
        np.hypot(80 / 1.1**0.5, lift / 3.5),
        5 * np.log(1000 + 10 * lift) / np.log(100),
    )
    expected = 20e6 / (np.pi * depth * width * wind) * np.exp(-0.5 * ((100 + lift - 1.5) / depth) ** 2)
    expected *= (1 + np.exp(-2 * (100 + lift) * 1.5 / depth**2)) / 2
    assert studies.ground_concentration(release)["gaussian"].iloc[96] == pytest.approx(expected, rel=2e-3)  # at 1 km


def test_equal_mu_gives_one_curve_only_if_every_length_scales():
    air = dispersion.air_from_weather(4, 600)
    fixed, scaled = (studies.mu_experiment(air, scale_lid=scale).iloc[20, :3] for scale in (False, True))
    assert scaled.max() / scaled.min() < fixed.max() / fixed.min()
    similar = dispersion.rescaled(air, 2, 4, scale_lid=True)._replace(roughness=0.2)  # now every length has doubled
    assert similar.solve([2000.0]).sigma_z == pytest.approx(2 * air.solve([1000.0]).sigma_z, rel=0.005)


def test_the_recorded_field_results_are_what_the_solver_gives(real_data):
    rows = []
    for run in pd.read_csv(real_data / "reference" / "prairie-grass.csv").fillna({"mixing_height": 200}).itertuples():
        arcs, series = [50, 100, 200, 400, 800], f"Prairie Grass, {'day' if run.obukhov_length < 0 else 'night'}"
        found = plume.crosswind_integrated(
            arcs, run.friction_velocity, run.obukhov_length, 0.006, run.mixing_height, 0.46, 1.5
        )
        rows += [(series, arc, getattr(run, f"CyQ_{arc}"), value) for arc, value in zip(arcs, found, strict=True)]
    names = {"PSB1day": "day", "PSB2day": "calm day", "PSB2night": "calm night"}
    for arc in pd.read_csv(real_data / "reference" / "sagebrush.csv", comment="#").itertuples():
        velocity, length = arc.friction_velocity, arc.obukhov_length
        lid = 1500 if length < 0 else np.clip(0.4 * np.sqrt(velocity * length / 1.0057e-4), 30, 800)
        value = plume.crosswind_integrated(arc.distance, velocity, length, 0.035, lid, 1.5, 1)
        rows.append((f"Sagebrush, {names[arc.phase + arc.period]}", arc.distance, arc.CyQ, value))
    samples = pd.DataFrame(rows, columns=["series", "distance", "measured", "computed"]).dropna()
    for experiment in tracers.BASELINES.keys() - {"Kincaid"}:
        own = samples[samples["series"].str.startswith(experiment)]
        assert by_hand.baselines(own) == tracers.BASELINES[experiment]
    groups = samples.groupby(["series", "distance"])
    assert len(groups) == len(tracers.ARCS)
    for arc in tracers.ARCS:
        found = groups.get_group(arc[:2])
        ratio = found["computed"] / found["measured"]
        assert (arc.samples, arc.within_two) == (len(found), ratio.between(0.5, 2).sum())
        assert arc.ratio == pytest.approx(ratio.median(), abs=0.0051)
        assert arc[3:6] == tuple(float(f"{value:.2g}") for value in found["measured"].quantile([0.1, 0.5, 0.9]))


@pytest.mark.parametrize(
    ("weather", "shape", "lowest", "highest"),
    [
        ((3.2, 800), "looping", (2, 30), (300, 1200)),
        ((7, 150), "coning", (0, 40), (160, 400)),
        ((2, 0), "fanning", (75, 100), (100, 125)),
        ((3, 0, "below"), "lofting", (85, 90), (170, 400)),
        ((2.4, 0, "above"), "fumigation", (2, 10), (110, 120)),
        ((3, 0, "both"), "trapping", (55, 60), (160, 165)),
    ],
)
def test_each_shape_fills_its_own_layer(weather, shape, lowest, highest):
    scene = studies.chimney_scene(*weather)
    low, high = np.percentile(scene.trajectories()[1][-8:], [2, 98])
    assert scene.shape == shape
    assert lowest[0] <= low <= lowest[1]
    assert highest[0] <= high <= highest[1]


def test_a_clear_day_fans_fumigates_loops_and_lofts():
    table = studies.whole_day()
    shapes = [shape for shape in table["shape"][table["shape"] != table["shape"].shift()] if shape != "coning"]
    assert shapes[:3] + shapes[-2:] == ["fanning", "fumigation", "looping", "lofting", "fanning"]
    heated = table["heat_flux"] > 0
    assert table["lid"][heated].is_monotonic_increasing
    assert table["lid"].iloc[-1] < 0.1 * table["lid"].max()
    heat = 1.4 * table["heat_flux"][heated].sum() * 900 / 1204.8
    assert table["lid"].max() == pytest.approx(np.sqrt(2 * (heat - 300) / 0.005), rel=1e-3)
    assert np.isfinite(Day(day=355, latitude=80).course()["lid"]).sum() == HOURS.size  # the polar night


@pytest.mark.parametrize(("latitude", "winter"), [(50, 1), (-35, 7)])
def test_the_towns_patterns_have_one_mean_and_peak_when_they_should(latitude, winter):
    site = sv.stations.Site("", latitude, 30, 2)
    result = sv.classify(records.station(records.times(8760, offset=2), site, wind_speed=4, cloud=1, ceiling=300))
    steady, traffic, heating = (
        studies.modelled_town(result, each) for each in ("steady", "rush-hour", "winter-heating")
    )
    assert (traffic.mean(), heating.mean()) == pytest.approx((steady.iloc[0],) * 2, rel=1e-3)
    assert traffic.groupby(traffic.index.hour).mean().idxmax() in (8, 17)
    assert heating.groupby(heating.index.month).mean().idxmax() == winter
    assert "Modelled" in steady.name
