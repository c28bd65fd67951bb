"""What a form needs: all that was understood, all the questions, and typed coordinates."""

import pytest

from stabviz.stations import NeedsAnswer, StationError, parse_coordinate, read, survey
from tests.stations.reading import writers as w

VAGUE = w.text(["site,date,wind speed,cloud,temp", "A,01/02/2026 05:00,3,4,9", "B,01/02/2026 05:00,5,6,9"])
MAST = w.text(["time,ws_10m (m/s),ws_60m (m/s),Dir10mStd,Dir58mStd", "2026-03-14T00:00Z,3,7,12,6"])


def topics(found):
    return {(question.topic, question.column) for question in found.questions}


def test_every_question_comes_at_once():
    found = survey(VAGUE)
    asked = {("station", ""), ("date_order", ""), ("utc_offset", ""), ("unit", "wind_speed"), ("unit", "cloud")}
    assert (topics(found), found.station, found.timezone, found.format) == (asked, None, "", "table")
    assert found.columns == {"wind_speed": ("wind speed", ""), "cloud": ("cloud", ""), "temperature": ("temp", "")}
    assert found.headers == ("site", "date", "wind speed", "cloud", "temp")

    columns = {"wind_speed": "wind speed:knots", "cloud": "cloud:oktas"}
    found = survey(VAGUE, station="B", date_order="dmy", timezone="Europe/Paris", columns=columns, latitude=48)
    assert (found.questions, found.timezone, found.site.latitude) == ((), "Europe/Paris", 48)
    assert (found.columns["wind_speed"], found.station.data["cloud"].tolist()) == (("wind speed", "kt"), [0.75])


def test_unknown_headers():
    assert topics(survey(b"a,b,c\n20260314,0530,4\n")) == {("column", "time"), ("column", "wind_speed")}


@pytest.mark.parametrize("writer", w.WRITERS)
def test_what_was_understood_can_be_given_back(writer):
    found = survey(writer(), utc_offset=w.OFFSET)
    columns = {name: f"{header}:{unit}" if unit else header for name, (header, unit) in found.columns.items()}
    again = read(writer(), utc_offset=w.OFFSET, timezone=found.timezone, columns=columns if found.headers else {})
    assert again.data.equals(found.station.data)
    assert again.warnings == found.station.warnings


def test_a_file_that_cannot_serve_is_refused_before_any_question():
    with pytest.raises(StationError, match="no rows of data") as refusal:
        survey(b"time,wind speed\n")
    assert not isinstance(refusal.value, NeedsAnswer)
    with pytest.raises(StationError, match="no column of numbers"):
        survey(b"time,remark\n2026-03-14 05:00,fine\n")


def test_only_what_is_needed_is_asked():
    data = w.text(["time,wind speed,cloud,sigma_theta,temp", "2026-03-14T00:00Z,3,4,12,9"])
    assert topics(survey(data, needs=["temperature"])) == {("unit", "temperature")}
    station = read(data, needs=["sigma_theta"])
    assert list(station.data) == ["sigma_theta"]
    assert any("'cloud' states no unit" in note for note in station.notes)
    assert survey(data, weather=False).questions == ()


def test_a_level_is_chosen():
    assert survey(MAST).levels == (10, 60)
    station = read(MAST, level=60)
    assert station.data[["wind_speed", "sigma_theta"]].iloc[0].tolist() == [7, 6]
    assert (station.heights["wind_speed"], station.heights["sigma_theta"]) == (60, 58)
    with pytest.raises(NeedsAnswer, match=r"only at 10, 60 m\. Give level=M"):
        read(MAST, level=30)


@pytest.mark.parametrize("writer", [w.epw, w.tmy3, w.tmy2, w.isd, w.isd_csv, w.iem, w.table])
def test_a_column_is_switched_off_in_any_format(writer):
    found = survey(writer(), columns={"ceiling": ""})
    assert "ceiling" not in (*found.columns, *found.station.data)
    assert found.station.warnings == read(writer()).warnings


def test_a_height_in_brackets_is_not_a_unit():
    found = survey(w.text(["time,Wind speed (10m)", "2026-03-14T00:00Z,3"]))
    assert (found.levels, found.questions[0].question) == ((10,), "Column 'Wind speed (10m)' states no unit.")


def test_a_wrong_sign_draws_a_warning():
    assert "opposite sign" in read(w.iem(), longitude=-w.LONGITUDE).warnings[0]


@pytest.mark.parametrize(
    ("text", "axis", "degrees"),
    [
        ("40.64 N", "latitude", 40.64),
        ("73,76 W", "longitude", -73.76),
        ("−73.76°", "longitude", -73.76),
        ("S 33.5", "latitude", -33.5),
        ("40°38′24″N", "latitude", 40.64),
        ("73 45.6 west", "longitude", -73.76),
        ("286.24", "longitude", -73.76),
        (" ", "latitude", None),
    ],
)
def test_typed_coordinates(text, axis, degrees):
    assert parse_coordinate(text, axis) == pytest.approx(degrees)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("406.4", "from -90 to 90 degrees, not '406.4'"),
        ("73.76 W", "is N or S"),
        ("-40 N", "disagree"),
        ("nan", "not a number"),
        ("40.64, -73.76", "not a number"),
        ("40.64 13.4", "not a number"),
    ],
)
def test_mistyped_latitudes(text, message):
    with pytest.raises(StationError, match=message):
        parse_coordinate(text, "latitude")
