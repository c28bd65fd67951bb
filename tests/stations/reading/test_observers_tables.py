"""Tables as observers' sites write them: 18Z, 260º (W ), calms as words, and dates spread over columns."""

import numpy as np
import pandas as pd
import pytest

from stabviz import cli, stations
from stabviz.stations import NeedsAnswer, StationError

NAN = np.nan


def read(*lines, **options):
    return stations.read("\n".join([*lines, ""]).encode(), **{"timezone": "UTC"} | options)


def hourly(header, *rows, **options):
    times = pd.date_range("2024-01-01", periods=len(rows), freq="h")
    return read(f"time,{header}", *(f"{time},{row}" for time, row in zip(times, rows, strict=True)), **options)


def stamps(station):
    return list(station.data.index.tz_convert("UTC").strftime("%Y-%m-%d %H:%M"))


@pytest.mark.parametrize("spelling", ["{:02}Z", "{}z", "{:02} Z", "{:02} UTC", "{:02}00Z", "{:02}:00Z"])
@pytest.mark.parametrize("layout", ["date,time", "date,hour", "date,obs", "stamp"])
def test_an_hour_with_z_is_in_utc(layout, spelling):
    gap = "," if "," in layout else " "
    rows = [f"14/03/2025{gap}{spelling.format(hour)},3" for hour in (0, 6, 18)]
    station = read(f"{layout},ws (m/s)", *rows, timezone=None, utc_offset=3.5)
    assert stamps(station) == ["2025-03-14 00:00", "2025-03-14 06:00", "2025-03-14 18:00"]
    assert station.site.utc_offset == 3.5


@pytest.mark.parametrize(
    "cell", ["260º (W )", "260° (W)", "260Âº (W )", "260 W", "260°", "260 deg", "W (260°)", "W 260", "260 (West)"]
)
def test_a_direction_with_its_compass_point_is_its_degrees(cell):
    station = hourly("ws (m/s),wind dir", f"3,{cell}", "3,North-East", "3,Variable")
    assert station.data["wind_direction"].tolist() == pytest.approx([260, 45, NAN], nan_ok=True)
    assert station.warnings == ()


def test_such_directions_need_no_known_header():
    assert hourly("ws (m/s),Viento", "3,260º (W )", "3,020º (N)").data["wind_direction"].tolist() == [260, 20]


@pytest.mark.parametrize("word", ["calm.", "CALM", "Calm wind", "Calma", "calme", "C", "Calm (0°)", '"Calm, no wind"'])
@pytest.mark.parametrize(
    ("header", "columns"), [("wind dir", {}), ("Dirección", {}), ("wind dir", {"wind_direction": ""})]
)
def test_a_calm_in_the_directions_column_is_no_wind(word, header, columns):
    station = hourly(f"ws (m/s),{header}", f",{word}", f"-,{word}", f"0.3,{word}", ",", ",VRB", "2,90", columns=columns)
    assert station.data["wind_speed"].tolist() == pytest.approx([0, 0, 0.3, NAN, NAN, 2], nan_ok=True)


@pytest.mark.parametrize("word", ["calm.", "Calm", "CALMA"])
def test_a_calm_in_the_speeds_column_is_no_wind(word):
    assert hourly("wind speed", word, "18 km/h").data["wind_speed"].tolist() == [0, 5]


def test_an_unknown_word_beside_no_speed_is_not_passed_over():
    warnings = hourly("ws (m/s),wind dir", ",Bonança", "3,NW").warnings
    assert any("'Bonança'" in warning and "calm" in warning for warning in warnings)


def test_a_calm_sea_is_no_calm_wind():
    assert hourly("ws (m/s),sea", ",calm", "3,rough").data["wind_speed"].tolist() == pytest.approx(
        [NAN, 3], nan_ok=True
    )


@pytest.mark.parametrize(
    ("cells", "cloud"),
    [
        (("Clear (0/8)", "Mostly cloudy (7/8)", "Sky obscured (9/8)"), [0, 7 / 8, 1]),
        (("Few (2/10)", "7/10", "Overcast (10/10)"), [0.2, 0.7, 1]),
        (("Fair (25%)", "Cloudy (75 %)", "Dull [100%]"), [0.25, 0.75, 1]),
    ],
)
def test_an_amount_in_brackets_follows_its_description(cells, cloud):
    station = hourly("ws (m/s),cloud cover", *(f"3,{cell}" for cell in cells))
    assert station.data["cloud"].tolist() == pytest.approx(cloud)


def test_a_slip_in_the_winds_header_is_forgiven_only_beside_its_unit():
    station = hourly("Wins speed (Km/h)", "18")
    assert station.data["wind_speed"].tolist() == [5]
    assert any("Wins speed" in note for note in station.notes)
    for header in ("Wins speed", "Gust speed (km/h)", "Wave speed (m/s)"):
        with pytest.raises(NeedsAnswer, match="No wind speed"):
            hourly(header, "18")


def test_a_lone_wind_is_flagged_and_kept_but_a_storm_is_not_flagged():
    usual = [3, 4, 2, 5, 3, 6, 4, 2] * 10
    station = hourly("ws (m/s)", *usual, 60, *usual)
    (warning,) = station.warnings
    assert "1 row" in warning
    assert "60 m/s at 2024-01-04 08:00" in warning
    assert station.data["wind_speed"].max() == 60
    assert hourly("ws (m/s)", *usual, 12, 20, 31, 42, 35, 22, 11, *usual).warnings == ()


SPREAD = ["2024,3,9,5,3", "2024,3,9,6,4", "2024,3,10,5,2"]
SPREAD_TIMES = ["2024-03-09 05:00", "2024-03-09 06:00", "2024-03-10 05:00"]
SPANISH = {"year": "Año", "month": "Mes", "day": "Día", "hour": "Hora"}


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("Year,m,d,hour", {}),
        ("y,m,d,h", {}),
        ("Año,Mes,Día,Hora", SPANISH),
        ("a,b,c,e", {"year": "a", "month": "b", "day": "c", "hour": "e"}),
        ("Year,Mes,Day,Hour", {"month": "Mes"}),
        ("year,day,month,hour", {"month": "day", "day": "month"}),
    ],
)
def test_the_parts_of_a_date_are_known_or_named(header, columns):
    assert stamps(read(f"{header},ws (m/s)", *SPREAD, columns=columns)) == SPREAD_TIMES


def test_named_parts_outrank_a_column_of_dates_and_months_may_be_names():
    rows = "2020-01-01 10:00,2024,Mar,9,5,30,3", "2020-01-01 10:00,2024,April,9,6,0,3"
    columns = {"year": "a", "month": "b", "day": "c", "hour": "e", "minute": "f"}
    assert stamps(read("date,a,b,c,e,f,ws (m/s)", *rows, columns=columns)) == ["2024-03-09 05:30", "2024-04-09 06:00"]


def test_the_parts_are_named_on_the_command_line(tmp_path):
    (tmp_path / "in.csv").write_text(
        "\n".join(["Año,Mes,Día,Hora,ws (m/s),cloud (oktas)", *(f"{row},4" for row in SPREAD)]), "utf-8"
    )
    named = [f"--column={part}={header}" for part, header in SPANISH.items()]
    place = ["--lat", "40", "--lon", "-3", "--timezone", "UTC"]
    assert cli.main(["classify", str(tmp_path / "in.csv"), "-o", str(tmp_path / "out.csv"), *place, *named]) == 0
    assert pd.read_csv(tmp_path / "out.csv")["time"].str[:16].str.replace("T", " ").tolist() == SPREAD_TIMES


@pytest.mark.parametrize(
    ("header", "asked", "choices"),
    [
        ("Year,Mes,Day,Hour", "month", ("Mes",)),
        ("Year,Mes,Día,Hour", "month", ("Mes", "Día")),
        ("Año,Mes,Día,Hora", "year", ("Año", "Mes", "Día")),
    ],
)
def test_unknown_parts_are_asked_for_among_the_columns_not_in_use(header, asked, choices):
    with pytest.raises(NeedsAnswer) as question:
        read(f"{header},ws (m/s)", *SPREAD)
    assert (question.value.column, question.value.choices) == (asked, choices)
    assert f"--column {asked}=HEADER" in question.value.for_command()


def test_named_parts_are_found_between_spaces():
    lines = [line.replace(",", " ") for line in ("Año,Mes,Día,H,ws(m/s)", *SPREAD)]
    assert stamps(read(*lines, columns=SPANISH | {"hour": "H"})) == SPREAD_TIMES


def test_the_remedy_in_python_is_one_dict():
    with pytest.raises(NeedsAnswer, match=r"columns=\{'month': 'HEADER', 'day': 'HEADER'\}"):
        read("Year,Mes,Día,Hour,ws (m/s)", *SPREAD)


def test_one_column_cannot_be_two_parts():
    with pytest.raises(StationError, match="both month and day"):
        read("Year,a,b,Hour,ws (m/s)", *SPREAD, columns={"month": "a", "day": "a"})


def test_a_column_that_may_be_the_ceiling_is_named():
    station = hourly("ws (m/s),cloud (oktas),Cloud base", "3,8,400")
    assert station.unread == {"ceiling": "Cloud base"}
    assert any("'Cloud base'" in note and "ceiling=" in note for note in station.notes)


@pytest.mark.parametrize(
    ("header", "columns"),
    [("dir std (deg)", {}), ("dir spread", {"sigma_theta": "dir spread"}), ("cloud", {"opaque_cloud": "cloud:tenths"})],
)
def test_a_column_in_use_is_not_proposed_for_another(header, columns):
    station = hourly(f"ws (m/s),{header}", "3,8", columns=columns)
    assert station.unread == {}
    assert not any("--column" in note for note in station.notes)


def test_the_day_is_not_proposed_as_the_direction():
    assert read("yyyy,mm,dd,hh,ws (m/s)", *SPREAD).unread == {}


def test_a_list_of_columns_in_comments_is_the_header_and_a_mere_comment_is_not():
    rows = "2024-03-09T05:00Z;3;90", "2024-03-09T06:00Z;4;80"
    listed = "# Column 1: Time", "# Column 2: Wind speed, mean (m/s)", "# Column 3: Wind direction (deg)", "# End"
    assert read(*listed, *rows).data.to_numpy().tolist() == [[3, 90], [4, 80]]
    with pytest.raises(StationError, match="no header"):
        read("# Made by; the example institute", *rows)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("YR,MN,DY,HR", "2024,6,3,10"),
        ("day,mn,year,hour", "3,6,2024,10"),
        ("Year,Month,Date,Hour", "2024,6,3,10"),
        ("YR,MN,DATE,HR", "2024,6,3,10"),
        ("YR,MN,DY,HR,MN", "2024,6,3,10,0"),
        ("YR,MO,DY,HR,MN", "2024,6,3,10,0"),
        ("YR,DOY,HR,MN", "2024,155,10,0"),
    ],
)
def test_a_header_with_two_meanings_takes_the_one_that_its_place_gives(header, row):
    station = read(f"{header},ws (m/s)", f"{row},3")
    assert stamps(station) == ["2024-06-03 10:00"]
    assert not station.warnings


def test_days_that_could_be_any_months_are_not_put_in_january_silently():
    assert "every row is in January" in " ".join(read("year,day,hour,ws (m/s)", "2024,3,10,3").warnings)
    assert not read("year,day,hour,ws (m/s)", "2024,155,10,3").warnings


@pytest.mark.parametrize("blank", ["M", "-", " M"])
def test_a_frame_keeps_an_upper_layer_that_is_mostly_marked_as_missing(blank):
    frame = pd.DataFrame({"ws (m/s)": 3, "layer1": "FEW010", "layer2": ["OVC020", blank, blank, blank]})
    frame.index = pd.date_range("2024-01-01", periods=4, freq="h", tz="UTC")
    data = stations.read(frame).data
    assert data["cloud"].tolist() == [1, 0.25, 0.25, 0.25]
    assert data["ceiling"].iloc[0] == pytest.approx(2000 * 0.3048)


@pytest.mark.parametrize("sky", ["cloud (oktas),ceiling (100 ft)", "sky cover,base (100 ft)"])
def test_a_base_may_be_in_hundreds_of_feet(sky):
    station = hourly(f"ws (m/s),{sky}", f"3,{8 if 'oktas' in sky else 'OVC'},10")
    assert station.data["ceiling"].iloc[0] == pytest.approx(304.8)


def test_a_base_with_no_unit_is_not_dropped_silently():
    station = hourly("ws (m/s),cover1,base1", "3,OVC,10")
    assert "ceiling" not in station.data
    assert "'base1' states no unit" in " ".join(station.warnings)


@pytest.mark.parametrize(("sky", "overcast"), [("clouds", "OVC010"), ("cloud (oktas)", "8")])
def test_cavok_counts_in_the_column_of_the_visibility(sky, overcast):
    station = hourly(f"ws (m/s),visibility,{sky}", "3,CAVOK,", f"3,9999,{overcast}", "3,8000,")
    np.testing.assert_array_equal(station.data["cloud"], [0, 1, NAN])


@pytest.mark.parametrize(
    ("sky", "cells", "is_alone"),
    [
        ("lowest cloud layer", "FEW010", True),
        ("Cloud layer 1", "FEW010", True),
        ("skyc1,skyl1,skyc2,skyl2", "FEW,1000,M,M", True),
        ("clouds", "FEW010", False),
        ("layer1,layer2", "FEW010,SCT020", False),
    ],
)
def test_a_lone_first_layer_is_marked_under_any_name(sky, cells, is_alone):
    station = hourly(f"ws (m/s),{sky}", *[f"3,{cells}"] * 300)
    assert station.marked("lowest_layer_only").all() == is_alone


@pytest.mark.parametrize(
    "stamp",
    ["18Z 07 May 2020", "1800 UTC Thu 7 May 2020", "18:00 May 7 2020", "6 pm on 2020-05-07", "18:00 Thu 7 May 2020"],
)
def test_the_clock_may_come_before_the_date(stamp):
    assert stamps(read("time,ws (m/s)", f"{stamp},3")) == ["2020-05-07 18:00"]


def test_a_day_and_an_hour_do_not_pass_for_an_hour_and_a_minute():
    rows = [f"2020-05-{day:02},{day:02}{hour:02}Z,3" for day in (1, 2) for hour in (0, 6, 12, 18)]
    with pytest.raises(StationError, match="'time' holds the day of the month and the hour, as in '0100Z'"):
        read("date,time,ws (m/s)", *rows)


@pytest.mark.parametrize("layout", ["date,time,half|2020-05-07,{}:00", "time,half|2020-05-07 {}:00"])
def test_am_and_pm_may_have_a_column_of_their_own(layout):
    header, stamp = layout.split("|")
    rows = [f"{stamp.format(hour)},{half},3" for half in ("AM", "PM") for hour in (12, 1)]
    hours = [stamp[-5:] for stamp in stamps(read(f"{header},ws (m/s)", *rows))]
    assert hours == ["00:00", "01:00", "12:00", "13:00"]


def test_a_pollutant_called_pm_is_no_half_of_the_day():
    assert stamps(read("time,parameter,ws (m/s)", "2020-05-07 01:00,PM,3")) == ["2020-05-07 01:00"]
