"""Files as people download them. The expected facts are from each file's description, or from pandas."""

import numpy as np
import pandas as pd
import pytest

import stabviz as sv
from stabviz.stations import NeedsAnswer, read, read_series

SKY = {"wind_speed", "wind_direction", "cloud", "ceiling"}
FLUX = {"heat_flux", "friction_velocity", "temperature"}
# Pattern: format, the offset that must be asked for, columns, and a warning that must be drawn.
FILES = {
    "jfk-*": ("IEM ASOS", None, SKY, ""),
    "722540-*": ("ISD", None, SKY | {"pressure"}, "duplicate"),
    "010060-*": ("ISD", None, {"wind_speed", "temperature"}, ""),
    "00702699999.csv": ("ISD global-hourly CSV", None, SKY | {"temperature"}, "0, 0"),
    "*Kashan*": ("EPW", None, SKY, ""),
    "*Tehran*": ("EPW", None, SKY - {"ceiling"}, "noise"),
    "ANCH-*": ("AERMET surface", -9, FLUX | {"obukhov_length", "roughness", "cloud"}, ""),
    "uurgeg_*": ("KNMI", None, {"wind_speed", "cloud", "irradiance"}, ""),
    "open-meteo-*": ("Open-Meteo", None, {"wind_speed", "cloud"}, ""),
    "en_climate_*": ("Environment Canada", -5, {"wind_speed", "wind_direction"}, ""),
    "campbell_*": ("TOA5", 0, {"wind_speed", "sigma_theta"}, ""),
    "AMF_*": ("AmeriFlux/FLUXNET", -5, FLUX | {"obukhov_length", "wind_speed"}, ""),
    "Example_DETha98.txt": ("table", 1, FLUX | {"irradiance"}, "friction_velocity"),
    "eddypro_*": ("EddyPro", 1, FLUX | {"obukhov_length", "air_density", "heat_capacity"}, "constant"),
    "GHCNh_*": ("GHCNh", None, SKY | {"pressure"}, ""),
    "lcd-*": ("LCD", None, SKY | {"pressure"}, "duplicate"),
    "stundenwerte_FF*": ("DWD", None, {"wind_speed", "wind_direction"}, ""),
    "london-weather-*": ("openair table", 0, {"wind_speed", "cloud"}, ""),
}


@pytest.fixture
def find(real_data):
    return lambda pattern: next((real_data / "stations").glob(pattern))


@pytest.mark.parametrize("pattern", FILES)
def test_each_file_is_read(find, pattern):
    name, offset, columns, warning = FILES[pattern]
    if offset is not None:
        with pytest.raises(NeedsAnswer, match="utc_offset=HOURS"):
            read(find(pattern))
    station = read(find(pattern), utc_offset=offset)
    assert station.format == name
    assert columns <= set(station.data)
    assert station.data.index.is_monotonic_increasing and station.data.index.is_unique
    assert warning in " ".join(station.warnings) if warning else station.warnings == ()


@pytest.mark.parametrize(("pattern", "wind", "cloud"), [("GHCNh_*", 6.825, 0.563), ("lcd-*", 3.88, 0.79)])
def test_noaa_means(find, pattern, wind, cloud):
    assert read(find(pattern)).data[["wind_speed", "cloud"]].mean().tolist() == pytest.approx([wind, cloud], abs=0.006)


def test_dwd_wind_and_cloud_are_one_record(find):
    station = read([find("stundenwerte_N*"), find("stundenwerte_FF*")])
    data = station.data[["wind_speed", "cloud"]]
    assert data.mean().tolist() == pytest.approx([4.106, 0.637], abs=0.0005)
    assert data.count().tolist() == [13_100, 13_187]
    assert (station.site.utc_offset, station.heights["wind_speed"], station.warnings) == (1, 10, ())


@pytest.mark.parametrize(("pattern", "position"), [("jfk-*", (40.64, -73.76)), ("lcd-*", (33.63, -84.44))])
def test_an_airport_is_placed_by_its_code(find, pattern, position):
    site = read(find(pattern)).site
    assert (site.latitude, site.longitude, site.utc_offset) == pytest.approx((*position, -5), abs=0.03)


def test_jfk_in_local_time_is_the_same_record(find):
    plain = pd.read_csv(find("jfk-*"), dtype=str).drop(columns="metar").drop_duplicates("valid")
    local = pd.to_datetime(plain["valid"], utc=True).dt.tz_convert("America/New_York").dt.strftime("%Y-%m-%d %H:%M")
    station = read(plain.assign(valid=local).to_csv(index=False).encode(), timezone="America/New_York")
    assert list(station.data.index) == list(pd.to_datetime(plain["valid"], utc=True))


def test_a_station_without_cloud_has_no_such_column(find):
    assert not {"cloud", "ceiling"} & set(read(find("010060-*")).data)


def test_kashan_is_calm_for_61_percent_of_its_hours(find):
    assert (read(find("*Kashan*")).data["wind_speed"] == 0).mean() == pytest.approx(0.61, abs=0.005)


def test_a_wrong_zone_shows_as_sunshine_at_night(find):
    def warned(offset):
        station = read(find("Example_DETha98.txt"), latitude=50.96, longitude=13.57, utc_offset=offset)
        return any("sunshine" in warning for warning in station.warnings)

    assert (warned(1), warned(-1)) == (False, True)


def test_isd_agrees_with_the_metar_text_in_its_remarks(find):
    lines = pd.Series(find("722540-*").read_text().splitlines())
    metar = lines.str.extract(
        r"^.{15}(?P<time>\d{12}).*METAR \w+ \d+Z \w{3}(?P<knots>\d\d)(?:G\d+)?KT(?P<rest>.*?)RMK"
    ).dropna()
    data = read(find("722540-*")).data.loc[pd.to_datetime(metar["time"], format="%Y%m%d%H%M", utc=True)]
    covers = {"OVC|VV": 1, "BKN": 7 / 8, "SCT": 4 / 8, "FEW": 2 / 8, "CLR": 0}
    cloud = np.select([metar["rest"].str.contains(word) for word in covers], list(covers.values()), np.nan)
    assert len(metar) > 2000
    assert (data["cloud"] == cloud).mean() > 0.99
    assert ((data["wind_speed"] * 3600 / 1852).round() == metar["knots"].astype(int).to_numpy()).mean() > 0.99


@pytest.mark.parametrize(
    ("night", "everything", "a_and_fg"),
    [("margin", [32.5, 18.7, 48.8], [3.6, 37.5]), ("horizon", [35.2, 22.1, 42.7], [3.6, 33.2])],
)
def test_mehrabads_reports_are_read_unedited(find, night, everything, a_and_fg):
    """The shares were worked out from a copy that was cleaned apart from this reader.

    That copy kept the eight synoptic hours, took a calm as 0 m/s, and dropped the winds over 30 m/s.
    """
    station = read(find("mehrabad-synop-*"), latitude=35.68, longitude=51.32, utc_offset=3.5)
    assert any("far beyond" in warning for warning in station.warnings)
    table = sv.classify(station, night=night).table.dropna(subset="class")
    table = table[(table.index.hour % 3 == 0) & (table["wind_speed"] <= 30)]
    assert len(table) == 14_115
    assert (table["wind_speed"] == 0).mean() == pytest.approx(0.38, abs=0.005)

    def shares(*groups):
        return [100 * table["class"].isin(list(letters)).mean() for letters in groups]

    assert shares("ABC", "D", "EFG") == pytest.approx(everything, abs=0.1)
    assert shares("A", "FG") == pytest.approx(a_and_fg, abs=0.1)


def test_a_pollutant_is_a_series_and_not_a_station(find):
    path = find("london-marylebone-*")
    with pytest.raises(NeedsAnswer, match="No wind speed"):
        read(path, utc_offset=0)
    np.testing.assert_array_equal(read_series(path, utc_offset=0).extra["co"], pd.read_csv(path)["co"])


def test_the_reference_record_agrees_with_pandas(real_data):
    path = real_data / "reference" / "pittsburgh-1964.csv"
    station, plain = read(path), pd.read_csv(path)
    assert (station.data.index == pd.to_datetime(plain["time"])).all()
    np.testing.assert_allclose(station.data["opaque_cloud"], plain["opaque_cloud (tenths)"] / 10)
    assert list(station.extra["epa_class"]) == list(plain["epa_class"])
