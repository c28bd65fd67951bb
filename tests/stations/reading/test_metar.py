"""A METAR's sky and wind, wherever a table holds them. What each report means is from WMO's FM 15."""

import numpy as np
import pytest

import stabviz as sv
from stabviz import stations

INF, NAN = np.inf, np.nan
FOOT = 0.3048
HEAD = "LFPO 010000Z 21003KT 9999"
SKIES = {
    "FEW008 OVC020 16/12 Q1015": (1, 2000),
    "FEW008 SCT020 SCT030 SCT040 BKN250 16/12 Q1015": (7 / 8, 25000),
    "BKN015CB OVC030/// 16/12 Q1015": (1, 1500),
    "OVC010 M02/M05 Q1015": (1, 1000),
    "OVC010 M02/ Q1015": (1, 1000),
    "FEW030 16/12 Q1015 TEMPO BKN008": (2 / 8, INF),
    "FEW030 BECMG OVC008": (2 / 8, INF),
    "FEW030 16/12 Q1015 BLU 27010KT 9999 BKN020": (2 / 8, INF),
    "SCT030 16/12 A2992 RMK FG BKN000 OVC V BKN": (4 / 8, INF),
    "OVC004 16/12 Q1015 BECMG CAVOK": (1, 400),
    "CAVOK 16/12 Q1015 FM0300 OVC004": (0, INF),
    "NSC 16/12 Q1015": (0, INF),
    "NCD 16/12 Q1015=": (0, INF),
    "FG VV002 03/03 Q1029": (1, 200),
    "FG VV/// 03/03 Q1029": (1, 0),
    "BKN/// 03/03 Q1029": (7 / 8, NAN),
    "////// 16/12 Q1015 TEMPO OVC010": (NAN, NAN),
    "16/12 Q1015 BECMG NSC": (NAN, NAN),
    "12/02 A2990 RMK IEM_DS3505": (NAN, NAN),
}


def table(header, *rows, **options):
    lines = [f"2024-01-01 {hour:02}:00,{row}" for hour, row in enumerate(rows)]
    return stations.read("\n".join([f"time,{header}", *lines, ""]).encode(), timezone="UTC", **options)


def iowa(header, *rows, **options):
    lines = [f"LFPO,2024-01-01 {hour:02}:00,{row}" for hour, row in enumerate(rows)]
    return stations.read("\n".join([f"station,valid,{header}", *lines, ""]).encode(), timezone="UTC", **options)


def assert_sky(station, *expected):
    assert station.data["cloud"].tolist() == pytest.approx([cloud for cloud, _ in expected], nan_ok=True)
    assert station.data["ceiling"].tolist() == pytest.approx([feet * FOOT for _, feet in expected], nan_ok=True)


@pytest.mark.parametrize(
    ("header", "columns"),
    [("metar", {}), ("raw_text", {}), ("remarks", {}), ("obs", {"cloud": "obs"}), ("obs", {"ceiling": "obs"})],
)
def test_a_whole_report_gives_its_observed_sky_in_any_column(header, columns):
    station = table(f"ws (kt),{header}", *(f"3,{HEAD} {sky}" for sky in SKIES), columns=columns)
    assert_sky(station, *SKIES.values())


@pytest.mark.parametrize("layers", range(5))
def test_the_archives_text_completes_however_many_layers_were_downloaded(layers):
    header = "".join(f"skyc{n},skyl{n}," for n in range(1, layers + 1))
    station = iowa(f"sknt,{header}metar", *(f"3,{'M,M,' * layers}{HEAD} {sky}" for sky in SKIES))
    assert_sky(station, *SKIES.values())


def test_a_fifth_layer_is_only_in_the_text():
    header = "sknt,skyc1,skyc2,skyc3,skyc4,metar"
    assert_sky(iowa(header, f"3,FEW,SCT,SCT,SCT,{HEAD} FEW008 SCT020 SCT030 SCT040 BKN250"), (7 / 8, 25000))


def test_the_text_gives_a_layer_that_was_skipped_in_the_download():
    station = iowa("sknt,skyc1,skyc3,skyc4,metar", f"3,FEW,M,M,{HEAD} FEW008 OVC020")
    assert_sky(station, (1, 2000))


@pytest.mark.parametrize("columns", [{}, {"cloud": "skyc1"}, {"cloud": "skyc2"}, {"ceiling": "skyl1"}])
@pytest.mark.parametrize("reader", [table, iowa])
def test_layers_count_together_though_one_is_named(reader, columns):
    rows = "3,FEW,OVC,800,2000", "3,SCT,M,900,M"
    assert_sky(
        reader("sknt (kt),skyc1,skyc2,skyl1,skyl2", *rows, columns={"wind_speed": "sknt"} | columns),
        (1, 2000),
        (0.5, INF),
    )


def test_layers_in_words_count_together_and_give_no_ceiling():
    station = table("ws (kt),low,high,low base", "3,FEW,OVC,1", "3,SCT,,2", columns={"cloud": "low"})
    assert station.data["cloud"].tolist() == [1, 0.5]
    assert "ceiling" not in station.data


@pytest.mark.parametrize("base", ["cloud_base_ft_agl", "height (ft)"])
def test_each_word_takes_the_base_beside_it(base):
    station = table(f"ws (kt),sky_cover,{base},sky_cover,{base}", "3,FEW,800,OVC,2000", "3,SCT,900,,")
    assert_sky(station, (1, 2000), (0.5, INF))


def test_groups_need_no_space_between_them():
    station = table("ws (kt),sky", "3,BKN010OVC020", "3,FEW010/BKN020", "3,few010;ovc030")
    assert_sky(station, (1, 1000), (7 / 8, 2000), (1, 3000))
    assert station.warnings == ()


def test_layers_in_columns_of_any_name_leave_out_a_trend():
    station = table("ws (kt),a,b", "3,FEW010,BKN020 TEMPO OVC005", "3,FEW010,", "3,NSC,", columns={"cloud": "a"})
    assert_sky(station, (7 / 8, 2000), (0.25, INF), (0, INF))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("trend", "OVC005"),
        ("remarks", "OVC005"),
        ("other", "TEMPO OVC005"),
        ("other", "TAF LFPO 010000Z 0100/0206 21003KT 9999 OVC005"),
        ("other", "LFPO 010000Z 0100/0206 21003KT 9999 OVC005"),
    ],
)
def test_a_column_of_forecasts_or_remarks_is_not_the_sky(header, cell):
    assert_sky(table(f"ws (kt),sky,{header}", f"3,FEW030,{cell}"), (0.25, INF))


def test_a_total_keeps_its_place_and_the_report_adds_the_ceiling():
    station = table("ws (kt),cloud (oktas),metar", f"3,6,{HEAD} BKN020", f"3,,{HEAD} OVC010")
    assert_sky(station, (6 / 8, 2000), (1, 1000))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("sky", "VV///"),
        ("sky", "VV"),
        ("skyc1,skyl1", "VV ,M"),
        ("sky,ceiling (ft)", "VV///,unlimited"),
        ("cloud (oktas),ceiling (ft)", "9,unlimited"),
        ("cloud,ceiling (ft)", "Sky obscured (9/8),unlimited"),
    ],
)
def test_fog_of_unknown_height_is_neutral_at_night(header, row):
    station = table(f"ws (kt),{header}", f"2,{row}", latitude=48, longitude=2)
    assert_sky(station, (1, 0))
    assert sv.classify(station).table["class"].tolist() == ["D"]


def test_what_each_rows_sky_lacks_is_marked():
    skies = "CAVOK", "NSC", "SKC", "12/02 A2990 RMK IEM_DS3505", "OVC010 12/02 A2990 RMK IEM_DS3505", "12/02"
    station = iowa("sknt,skyc1,metar", *(f"3,M,{HEAD} {sky}" for sky in skies))
    assert np.flatnonzero(station.marked("high_cloud_hidden")).tolist() == [0, 1]
    assert np.flatnonzero(station.marked("rebuilt")).tolist() == [3]
    assert list(station.marks) == ["high_cloud_hidden", "rebuilt"]
    assert any("CAVOK" in note and "stable" in note for note in station.notes)

    station = iowa("sknt,skyc1", "3,FEW", "3,OVC", "3,CLR", "3,M")
    assert station.marked("lowest_layer_only").tolist() == [True, False, False, False]
    assert station.marked("no_report_text").tolist() == [False, False, False, True]


def test_another_files_cloud_lifts_a_mark():
    rebuilt = "".join(f"LFPO,2024-01-01 0{hour}:00,3,M,LFPO 010{hour}00Z 21003KT RMK IEM_DS3505\n" for hour in (0, 1))
    files = [f"station,valid,sknt,skyc1,metar\n{rebuilt}".encode(), b"time,cloud (oktas)\n2024-01-01 01:00,4\n"]
    for order in (files, files[::-1]):
        assert stations.read(order, timezone="UTC").marked("rebuilt").tolist() == [True, False]


@pytest.mark.parametrize(("header", "per_knot"), [("sknt", 1), ("sped", 1.15)])
def test_whole_metres_a_second_come_back_whole_without_the_text(header, per_knot):
    printed = [round(round(speed * 3600 / 1852, 2) * per_knot, 2) for speed in range(1, 21)]
    assert iowa(header, *printed).data["wind_speed"].tolist() == list(range(1, 21))


def test_whole_knots_and_measured_speeds_are_left_alone():
    assert iowa("sknt", *range(21, 40)).data["wind_speed"].tolist() == pytest.approx(np.arange(21, 40) * 1852 / 3600)
    measured = np.array([5.83, 5.21, 7.46, 3.02])
    assert table("ws (kt)", *measured).data["wind_speed"].tolist() == pytest.approx(measured * 1852 / 3600)


def test_a_metric_report_outranks_its_rounded_knots():
    winds = {"20002MPS": 4, "VRB03G08MPS": 6, "20018KMH": 10, "20006KT 9999 TEMPO 20003MPS": 6}
    station = iowa("sknt,metar", *(f"{knots},LFPO 010000Z {group} CAVOK" for group, knots in winds.items()))
    assert station.data["wind_speed"].tolist() == pytest.approx([2, 3, 5, 6 * 1852 / 3600])


def test_the_archives_direction_of_0_is_variable_and_360_is_north():
    data = iowa("drct,sknt", "0.00,3.00", "360.00,3.00").data
    assert data["wind_direction"].tolist() == pytest.approx([NAN, 360], nan_ok=True)
    assert data["wind_speed"].gt(0).all()


@pytest.mark.parametrize(
    "cell", ['"OVC 25,000 ft"', "OVC 25.000 ft", "OVC 25000 feet.", "OVC at 25000 ft", "Overcast at 7620 metres"]
)
def test_a_base_may_be_written_out_with_its_unit(cell):
    assert_sky(table("ws (kt),sky", f"3,{cell}"), (1, 25000))


def test_the_codes_words_may_be_spelt_out():
    station = table("ws (kt),sky", '3,"Few, Overcast"', "3,Clear", "3,Scattered clouds", "3,Broken", "3,Few")
    assert station.data["cloud"].tolist() == [1, 0, 0.5, 7 / 8, 0.25]


def test_showers_are_not_a_layer():
    station = table("ws (kt),sky,weather", "3,FEW,Overcast", "3,Scattered showers,Clear")
    assert station.data["cloud"].tolist() == pytest.approx([0.25, NAN], nan_ok=True)


@pytest.mark.parametrize("odd", ["OVS", "0", "-9998"])
def test_one_odd_cell_does_not_lose_an_upper_layer(odd):
    station = table("ws (kt),sky,upper", *["3,FEW,OVC"] * 9, f"3,FEW,{odd}")
    assert station.data["cloud"].tolist() == [1] * 9 + [0.25]
    assert odd in " ".join(station.warnings)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("cover_1,cover_2,base_1 (ft),base_2 (ft)", "FEW,OVC,800,9000"),
        ("base_1 (ft),cover_1,base_2 (ft),cover_2", "800,FEW,9000,OVC"),
        ("cover_2,cover_1,base_1 (ft),base_2 (ft)", "OVC,FEW,800,9000"),
        ("low,high,high base (ft),low base (ft)", "FEW,OVC,9000,800"),
        ("base (ft),sky,base (ft),sky", "800,FEW,9000,OVC"),
        ("cover_1,cloud_base_1_ft,cover_2,cloud_base_2_ft", "FEW,800,OVC,9000"),
        ("Sky 1,Altitude 1 (ft),Sky 2,Altitude 2 (ft)", "FEW,800,OVC,9000"),
        ("skyc1,skyl1 (m),skyc2,skyl2 (m)", "FEW,243.84,OVC,2743.2"),
        ("cloud_1 (oktas),base_1 (ft),cloud_2 (oktas),base_2 (ft)", "2,800,8,9000"),
    ],
)
def test_each_layer_takes_its_own_base(header, row):
    assert_sky(table(f"ws (kt),{header}", f"3,{row}"), (1, 9000))


def test_a_damaged_layer_is_read_with_a_warning():
    station = table("ws (kt),cover_1,cover_2", "3,FEW,OVC", "3,FEW,Golu", "3,FEW,Golu")
    assert station.data["cloud"].iloc[0] == 1
    assert "Golu" in " ".join(station.warnings)


def test_layers_in_oktas_give_a_total_its_ceiling():
    header = "ws (kt),total cloud (oktas),cloud_1 (oktas),base_1 (ft),cloud_2 (oktas),base_2 (ft)"
    assert_sky(table(header, "3,7,2,800,6,9000", "3,3,3,800,,"), (7 / 8, 9000), (3 / 8, INF))


@pytest.mark.parametrize("other", ["altitude (m)", "wind height (m)", "ws2 (kt),snow height (m)"])
def test_another_height_is_not_a_base(other):
    station = table(f"ws (kt),sky,{other}", "3,OVC" + ",10" * (other.count(",") + 1))
    assert "ceiling" not in station.data
