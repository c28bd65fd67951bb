"""The codes of the airport archives: ISD and the Iowa Environmental Mesonet."""

import numpy as np
import pandas as pd
import pytest

from stabviz.stations import NeedsAnswer, read
from tests.stations.reading import writers as w

NAN, INF = np.nan, np.inf
NO_CEILING = "99999,9,9,N"


def total(code, opaque="99", quality="1"):
    return f"ADDGF1{code}{opaque}{quality}{'9' * 18}"


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"wind": "999,9,C,9999,9"}, {"wind_speed": 0, "wind_direction": NAN}),
        ({"wind": "999,9,9,9999,9"}, {"wind_speed": NAN}),
        ({"wind": "999,9,V,0015,1"}, {"wind_speed": 1.5, "wind_direction": NAN}),
        ({"wind": "090,1,N,0300,3"}, {"wind_speed": NAN, "wind_direction": 90}),
        ({"wind": "090,7,N,0030,2"}, {"wind_speed": 3, "wind_direction": NAN}),
        ({"temperature": "+9999,9"}, {"temperature": NAN}),
        ({"temperature": "-0123,1"}, {"temperature": 260.85}),
        ({"more": "ADDMA1,10200,1,09990,1"}, {"pressure": 99900}),
        ({"more": total("06", "03")}, {"cloud": 6 / 8, "opaque_cloud": 3 / 8}),
        ({"more": total("09")}, {"cloud": 1}),
        ({"more": total("10")}, {"cloud": NAN}),
        ({"more": total("15")}, {"cloud": 7 / 8}),
        ({"more": total("08", quality="3")}, {"cloud": NAN}),
        (
            {"more": "ADDGD1,2,99,1,+00900,1,9GD2,4,99,1,+02100,1,9", "ceiling": NO_CEILING},
            {"cloud": 1, "ceiling": 2100},
        ),
        ({"more": "ADDGA1,02,1,+00900,1,99,9", "ceiling": NO_CEILING}, {"cloud": 2 / 8, "ceiling": INF}),
        ({"more": total("08"), "ceiling": NO_CEILING}, {"ceiling": NAN}),
        ({"more": "REMMET010GF108991AB", "ceiling": NO_CEILING}, {"cloud": NAN, "ceiling": NAN}),
        ({"ceiling": "99999,9,9,Y"}, {"cloud": 0, "ceiling": INF}),
        ({"ceiling": "22000,1,9,Y", "more": total("06")}, {"cloud": 6 / 8, "ceiling": INF}),
    ],
)
def test_isd_codes(fields, expected):
    row = read(w.text([w.isd_line("200401010000", **fields)])).data.iloc[0]
    assert {name: row.get(name, NAN) for name in expected} == pytest.approx(expected, nan_ok=True)


def test_isd_drops_summaries_and_keeps_the_fuller_of_two_reports():
    lines = [
        w.isd_line("200401010000", kind="FM-12"),
        w.isd_line("200401010000", more=total("04")),
        w.isd_line("200401010459", kind="SOD"),
    ]
    station = read(w.text(lines))
    assert list(station.data["cloud"]) == [0.5]
    assert station.site.utc_offset is None
    assert any("summaries" in note for note in station.notes)
    assert any("duplicate" in warning for warning in station.warnings)


def test_isd_takes_the_commonest_position_and_warns_of_a_long_move():
    station = read(w.isd().replace(b"+40500", b"+45000", 1))
    assert station.site.latitude == 40.5
    assert any("latitude varies" in warning for warning in station.warnings)


@pytest.mark.parametrize(
    ("data", "choices", "answer"),
    [
        (
            w.isd() + w.text([w.isd_line("200401010000", code="00000299999")]),
            ("00000199999", "00000299999"),
            "000002-99999",
        ),
        (w.iem() + b"OTH,2004-01-01 00:00,10,50,40,90,5,M,CLR,M,M,M,M\n", ("TST", "OTH"), "oth"),
    ],
    ids=["isd", "iem"],
)
def test_several_stations(data, choices, answer):
    with pytest.raises(NeedsAnswer, match="station=ID") as asked:
        read(data)
    assert (asked.value.topic, asked.value.choices) == ("station", choices)
    assert list(read(data, station=answer).data.index) == [pd.Timestamp("2004-01-01T00:00Z")]
    with pytest.raises(NeedsAnswer, match="no station 'XYZ'"):
        read(data, station="XYZ")


@pytest.mark.parametrize(
    ("sky", "cloud", "feet"),
    [
        ("FEW,BKN,OVC,1000,3000,9000,x", 1, 3000),
        ("SCT,null,null,1000,null,null,x", 0.5, INF),
        ("VV ,,,100,,,x", 1, 100),
        ("BKN,M,M,M,M,M,x", 7 / 8, NAN),
        ("M,M,M,M,M,M,x", NAN, NAN),
        ("///,M,M,M,M,M,x", NAN, NAN),
        ("NSC,M,M,M,M,M,x", 0, INF),
        ("M,M,M,M,M,M,ETST 010000Z 09005KT CAVOK", 0, INF),
        ("M,M,M,M,M,M,ETST 010000Z 09005KT BECMG CAVOK", NAN, NAN),
    ],
)
def test_iem_sky(sky, cloud, feet):
    header = "station,valid,sknt,skyc1,skyc2,skyc3,skyl1,skyl2,skyl3,metar"
    row = read(w.text([header, f"TST,2004-01-01 00:00,5,{sky}"])).data.iloc[0]
    assert (row.get("cloud", NAN), row.get("ceiling", NAN)) == pytest.approx((cloud, feet * 0.3048), nan_ok=True)


def test_iem_in_a_named_zone_across_the_end_of_summer_time():
    # Chicago's clocks went back from 02:00 to 01:00 on 31 October 2004.
    lines = ["#DEBUG: Format Typ    -> tdf", "#DEBUG: Time Zone     -> America/Chicago", "station\tvalid\tsped"]
    lines += [f"TST\t2004-10-31 {clock}\t10" for clock in ("00:53", "01:53", "01:53", "02:53")]
    station = read(w.text(lines))
    assert list(station.data.index) == list(pd.date_range("2004-10-31T05:53Z", periods=4, freq="h"))
    assert station.site.utc_offset == -6
    assert station.data["wind_speed"].iloc[0] == pytest.approx(4.4704)


def test_iem_in_unmarked_local_time_is_caught_by_its_metar_text():
    rows = [f"TST,{h.local:%Y-%m-%d %H:%M},{h.knots},KTST {h.utc:%d%H%M}Z" for h in w.HOURS]
    station = read(w.text(["station,valid,sknt,metar", *rows]))
    assert list(station.data.index) == [pd.Timestamp(h.utc, tz="UTC") for h in w.HOURS]


def test_an_offset_does_not_move_utc_stamps():
    station = read(w.iem(), utc_offset=-5)
    assert station.data.index[0].isoformat() == "2004-02-28T18:00:00+00:00"
    assert any("sets only the site's local standard time" in note for note in station.notes)
