"""Files made for models: EPW, the typical years and AERMET."""

import pytest

from stabviz.stations import NeedsAnswer, StationError, read, samples
from tests.stations.reading import writers as w


def epw(*rows):
    return read(w.text([*w.EPW_HEADER, *rows]))


def stamps(station):
    return list(station.data.index.strftime("%Y-%m-%d %H:%M"))


def test_epw_missing_codes_belong_to_their_columns():
    missing = w.epw_row("2004,1,1", 1, 60, 99.9, 999999, 9999, 999, 999, 99, 99999)
    station = epw(missing, w.epw_row("2004,1,1", 2, pressure=99900, ghi=999, ceiling=999))
    assert station.data.iloc[0].isna().all()
    assert station.data.iloc[1][["pressure", "irradiance", "ceiling"]].tolist() == [99900, 999, 999]
    assert not any("physical range" in warning for warning in station.warnings)


@pytest.mark.parametrize("minute", [0, 60])
def test_epw_hours_end_at_their_number(minute):
    station = epw(w.epw_row("2004,12,31", 23, minute), w.epw_row("2004,12,31", 24, minute))
    assert stamps(station) == ["2004-12-31 23:00", "2005-01-01 00:00"]


def test_sub_hourly_epw():
    station = epw(*(w.epw_row("2004,1,1", hour, minute) for hour in (1, 2) for minute in (30, 60)))
    assert [stamp[-5:] for stamp in stamps(station)] == ["00:30", "01:00", "01:30", "02:00"]


def test_a_typical_year_keeps_its_real_years():
    station = epw(w.epw_row("2010,1,31", 24), w.epw_row("1999,2,1", 1), w.epw_row("1999,2,29", 1))
    assert stamps(station) == ["1999-02-01 01:00", "2010-02-01 00:00"]
    assert any("typical year" in note for note in station.notes)
    assert any("impossible date" in warning for warning in station.warnings)


@pytest.mark.parametrize("writer", [w.epw, w.tmy3, w.tmy2])
def test_a_year_cut_in_mid_row_is_refused(writer):
    with pytest.raises(StationError, match="cut short"):
        read(writer()[:-45])


def test_aermet_asks_for_its_zone_and_suggests_one():
    with pytest.raises(NeedsAnswer, match=r"about -5\b.*utc_offset=") as asked:
        read(w.aermet())
    assert asked.value.topic == "utc_offset"


@pytest.mark.parametrize("year", ["%y", "%Y"])
def test_aermet_surface_layer(year):
    station = read(w.aermet(year), utc_offset=-5)
    assert stamps(station)[0] == "2004-02-28 13:00"
    expected = {"heat_flux": -7.5, "friction_velocity": 0.26, "obukhov_length": 130, "roughness": 0.15}
    assert station.data.iloc[0][list(expected)].to_dict() == pytest.approx(expected)
    assert station.heights == {"wind_speed": 6.1, "wind_direction": 6.1, "temperature": 2}


def test_aermet_missing_hour_and_joined_years():
    header = w.aermet().splitlines()[0].decode()
    missing = "05 1 1 1 1 -999.0 -9.000 -9.000 -9.000 -999. -999. -99999.0 -9. 1. 1. 999.00 999.0 -9.0 999.0 -9.0"
    station = read(w.aermet() + w.text([header, missing + " 9999 -9.00 999. 99999. 99"]), utc_offset=-5)
    assert stamps(station)[-1] == "2005-01-01 01:00"
    assert station.data.iloc[-1].isna().all()
    assert station.warnings == ()


# The positions are those in each file's first line.
@pytest.mark.parametrize(
    ("key", "site"),
    [("greensboro", (36.1, -79.95, -5)), ("sand-point", (55.317, -160.517, -9)), ("miami", (25.8, -80 - 16 / 60, -5))],
)
def test_samples(key, site):
    station = samples.load(key)
    assert (station.site.latitude, station.site.longitude, station.site.utc_offset) == pytest.approx(site)
    assert station.site.name == samples.SAMPLES[key]
    assert len(station.data) == station.data["cloud"].count() == 8760
    assert station.data.index.year.nunique() > 1
    assert "NREL" in station.notes[0]


def test_tmy2_agrees_with_pvlib():
    import pvlib

    theirs, _ = pvlib.iotools.read_tmy2(f"{pvlib.__path__[0]}/data/12839.tm2")
    theirs = theirs.sort_values(["year", "month", "day", "hour"])
    ours = samples.load("miami").data
    for name, key, factor in (("wind_speed", "Wspd", 0.1), ("cloud", "TotCld", 0.1), ("irradiance", "GHI", 1)):
        assert ours[name].to_numpy() == pytest.approx(theirs[key].to_numpy() * factor)


def test_an_unknown_sample():
    with pytest.raises(StationError, match="greensboro"):
        samples.load("atlantis")
