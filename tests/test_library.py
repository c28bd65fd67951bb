"""The front door, and the one list of schemes behind it."""

import inspect
import pickle
import subprocess
import sys
import tracemalloc
from functools import partial

import numpy as np
import pandas as pd
import pytest

import stabviz as sv
from stabviz import cli
from stabviz.core import atmosphere, dispersion, smith
from stabviz.schemes import SCHEMES, Sounding
from stabviz.stations import frequencies, pollution
from tests.stations import records


def test_importing_is_instant_and_lists_the_names():
    script = "import sys, stabviz; print(*dir(stabviz)); assert not {'numpy', 'pandas'} & set(sys.modules)"
    listed = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"read", "sample", "classify", "schemes", "studies", "plots", "core"} <= set(listed)


def test_the_first_page_waits_for_no_heavy_library():
    script = "import sys; from stabviz.pages.dashboard import Dashboard; Dashboard(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"pandas", "scipy.stats", "pvlib", "xarray"} & set(loaded)  # the solver needs only scipy.linalg


@pytest.mark.parametrize("package", [sv, sv.core, sv.plots, sv.studies])
def test_every_listed_name_exists_and_has_readable_help(package):
    for name in package.__all__:
        thing = getattr(package, name)
        assert thing.__doc__
        members = [each for each in vars(thing).values() if inspect.isfunction(each)] if package is sv.core else []
        for function in filter(inspect.isfunction, [thing, *members]):
            assert len(str(inspect.signature(function))) < 900, function


def test_a_frame_is_classified_in_one_call_and_sums_itself_up():
    frame = pd.DataFrame({"wind_speed (kt)": [14, 0, None], "cloud (oktas)": 0}, records.times(3))
    result = sv.classify(frame, latitude=51, longitude=0)
    assert records.letters(result) == "DG-"
    assert "3 rows, 2 with a class" in repr(result)
    assert "D 50.0%, G 50.0%" in repr(result)
    assert result.frequencies(by="hour")["hours"].tolist() == [1, 1, 0]


def test_changing_a_sample_leaves_the_next_one_whole():
    data = sv.sample("miami").data
    data.loc[:, "wind_speed"] = 0
    assert sv.sample("Miami").data["wind_speed"].mean() > 1


def test_a_hand_made_station_in_celsius_is_refused():
    mast = {"delta_t": -0.1, "wind_speed_lower": 3, "wind_speed_upper": 5}
    classify = partial(sv.classify, scheme="richardson", levels=(2, 10))
    assert records.letters(classify(records.station(records.times(2), temperature=273.3, **mast))) == "DD"
    with pytest.raises(sv.StationError, match=r"temperature is not in SI units.*stabviz\.read"):
        classify(records.station(records.times(2), temperature=0.15, **mast))


JOINS = {
    "join": lambda hours, co: hours.join(co),
    "outer": lambda hours, co: hours.join(co.shift(5, "h"), how="outer"),
    "concat": lambda hours, co: pd.concat([hours, co], axis=1, sort=True),
    "merge": lambda hours, co: hours.reset_index().merge(co.reset_index(), on="time"),
}


@pytest.mark.parametrize("join", JOINS.values(), ids=JOINS)
@pytest.mark.parametrize("site", [sv.stations.Site("", -34, 151, 10), sv.stations.Site("", 36, 51, 3.5)])
def test_a_column_can_be_joined_to_the_hours(join, site):
    hours = sv.classify(records.weather(records.times(24 * 70, offset=site.utc_offset), site)).hourly()
    co = pd.Series(1.0, hours.index.tz_convert("UTC"), name="co")
    joined = join(hours, co)
    for by in frequencies.GROUPINGS:
        pd.testing.assert_frame_equal(frequencies.table(joined, by), frequencies.table(hours, by))
    pd.testing.assert_frame_equal(frequencies.day_map(joined), frequencies.day_map(hours))
    assert len(frequencies.select(joined, years=(2021, 2021), months=(2, 2))) == 28 * 24
    assert pollution.monthly(pollution.join(joined, co)).table["concentration"].tolist() == [1, 1]


def test_memory_follows_the_rows_and_not_the_span():
    times = ["1700-01-01 00:00", "1700-01-01 01:00", "2200-01-01 00:00", "2200-01-01 01:00"]
    result = sv.classify(records.station(times, wind_speed=9, cloud=0))
    tracemalloc.start()
    table = result.frequencies()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (table["hours"].item(), peak < 5e6) == (4, True)


def test_a_refusal_survives_pickling():
    question = sv.NeedsAnswer("Which unit?", "--column cloud=N:UNIT", "unit", ("oktas", "%"), "cloud", "N")
    question.blame("a.csv")
    with pytest.raises(KeyError) as unknown:
        SCHEMES["tuner"]
    for error in (question, unknown.value, sv.StationError("No rows.")):
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))
        assert copy.for_command() == error.for_command()


def test_old_keys_are_aliases():
    assert SCHEMES["lapse_rate"] is SCHEMES["lapse-rate"]
    assert SCHEMES["obukhov_length"] is SCHEMES.get("golder")
    assert all(key in SCHEMES for key in (*atmosphere.SCHEMES, *sv.core.bands.SCHEMES))
    assert sv.stations.schemes.SCHEMES is SCHEMES
    with pytest.raises(KeyError, match="choose from turner"):
        SCHEMES["tuner"]
    with pytest.raises(ValueError, match="of its own"):
        SCHEMES.add(SCHEMES["turner"])


@pytest.mark.parametrize("latitude", [51, 2])
@pytest.mark.parametrize("altitude", [-20, 45])
@pytest.mark.parametrize("fallbacks", [(), ("night",), smith.FALLBACKS])
def test_a_station_with_the_virtual_masts_readings_gets_its_classes(latitude, altitude, fallbacks):
    air = atmosphere.Atmosphere(atmosphere.fixed_sun(altitude), 3.0, 0.2, np.inf, 0.1, latitude)
    columns = {name: float(air.measure(name)) for name in atmosphere.MEASURED}
    station = records.station(records.times(1), sv.stations.Site("", latitude, 0, 0), **columns)
    virtual = Sounding(air, SCHEMES["smith"], fallbacks=fallbacks)
    if ("night" in fallbacks) if altitude < 0 else (latitude == 51 or "equator" in fallbacks):
        assert sv.classify(station, "smith", fallbacks=fallbacks).table["class_number"].item() == virtual.class_number
    else:
        with pytest.raises(sv.StationError, match=virtual.words()):
            sv.classify(station, "smith", fallbacks=fallbacks)


@pytest.mark.parametrize(("sunshine", "latitude"), [(600, 51), (0, 51), (600, 2), (0, 2)])
def test_the_plumes_p_is_a_stations_with_both_fallbacks(sunshine, latitude):
    site = sv.stations.Site("", latitude, 0, 0)
    station = records.station(records.times(1), site, wind_speed=3, irradiance=sunshine, cloud=0.5)
    found = sv.classify(station, "smith", fallbacks=smith.FALLBACKS).table["p"].item()
    assert found == pytest.approx(dispersion.air_from_weather(3, sunshine, 0.5, 0.1, latitude).p)


NEW_SCHEME = """
import numpy as np
from stabviz.schemes import Need, Scheme

def classify(inputs):
    return np.select([inputs.use("wind_speed") >= 5, inputs.use("wind_speed") < 5], [4, 7], np.nan)

SCHEME = Scheme("The breeze rule", (Need("wind speed", (("wind_speed",),)),), classify, key="breeze")
"""


def test_a_scheme_in_one_module_reaches_the_command_and_the_pages(tmp_path, monkeypatch, capsys, request):
    (tmp_path / "breeze.py").write_text(NEW_SCHEME)
    monkeypatch.syspath_prepend(tmp_path)
    SCHEMES.add(__import__("breeze").SCHEME)
    request.addfinalizer(lambda: SCHEMES.pop("breeze"))

    with pytest.raises(SystemExit):
        cli.main(["classify", "--help"])
    assert "The breeze rule" in capsys.readouterr().out
    (tmp_path / "in.csv").write_text("time,wind_speed (m/s)\n2021-01-01T00:00Z,6\n2021-01-01T01:00Z,2\n")
    assert cli.main(["classify", str(tmp_path / "in.csv"), "-o", str(tmp_path / "out.csv"), "--scheme=breeze"]) == 0
    assert pd.read_csv(tmp_path / "out.csv")["class"].tolist() == ["D", "G"]

    assert "0.0% unstable" in sv.pages.StationPage(scheme="breeze").answer.value
    assert "The breeze rule" in sv.pages.ComparePage().answer.value
    assert "The breeze rule gives" in sv.pages.ComparePage(view="map", first="breeze").answer.value
    assert "agree exactly" in sv.pages.ComparePage(view="record", rows="breeze").answer.value
