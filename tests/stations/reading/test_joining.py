"""Several files as one record."""

import io

import pandas as pd
import pytest

from stabviz.stations import NeedsAnswer, StationError, read, read_series, survey
from tests.stations.reading import writers as w
from tests.stations.reading.writers import utc


def part(header, values, first=0, above="", name=""):
    rows = [f"2026-03-14T{first + hour:02}:00Z,{value}" for hour, value in enumerate(values)]
    file = io.BytesIO(above.encode() + w.text([f"time,{header}", *rows]))
    file.name = name
    return file


def test_periods_in_any_order_unit_and_container(tmp_path):
    (tmp_path / "late.csv").write_bytes(part("ws (km/h)", [18], 2).read())
    frame = pd.DataFrame({"ws (m/s)": [4.0]}, pd.DatetimeIndex(["2026-03-14T02:00+01:00"]))
    station = read((tmp_path / "late.csv", part("ws (m/s)", [3]).read(), frame, part("ws (kt)", [18], 3)))
    assert utc(station) == ["14 00:00", "14 01:00", "14 02:00", "14 03:00"]
    assert station.data["wind_speed"].tolist() == pytest.approx([3, 4, 5, 9.26])


def test_elements_with_columns_named_in_either():
    columns = {"wind_speed": "a:m/s", "cloud": "b:oktas"}
    data = read([part("b", [4, 8], 1), part("a", [3, 5])], columns=columns).data.fillna(-1)
    assert data.to_dict("list") == {"wind_speed": [3, 5, -1], "cloud": [-1, 0.5, 1]}
    with pytest.raises(NeedsAnswer, match="no column 'b:oktas'"):
        read([part("c", [4]), part("a", [3])], columns=columns)
    with pytest.raises(NeedsAnswer, match="No wind speed"):
        read([part("cloud (%)", [4]), part("co", [3])])


@pytest.mark.parametrize("header", ["ws (m/s)", "cloud (%)"])
@pytest.mark.parametrize("above", ["Station: {}\n", "Latitude: {}\nLongitude: 5\n"])
def test_different_sites_are_refused(above, header):
    files = [part("ws (m/s)", [3], 0, above.format(50), "a.csv"), part(header, [3], 1, above.format(51), "b.csv")]
    with pytest.raises(StationError, match=r"'a\.csv'.*'b\.csv'.*different sites"):
        read(files)


def test_isd_lite_is_told_apart_by_its_names(tmp_path):
    paths = [tmp_path / name for name in ("999001-99999-2024", "999001-99999-2025", "999002-99999-2026")]
    for path in paths:
        path.write_text(f"{path.name[-4:]} 03 14 06    35    10 10150   200    30     4 -9999 -9999\n")
    assert len(read(paths[:2]).data) == 2
    with pytest.raises(StationError, match="different sites"):
        read(paths)


def test_two_formats_of_one_site():
    later = part("ws (m/s)", [3], above=f"Latitude: {w.LATITUDE}\nLongitude: {w.LONGITUDE}\n")
    station = read([w.isd(), later])
    assert (station.format, len(station.data)) == ("ISD and table", len(w.HOURS) + 1)
    assert any("Nothing shows" in warning for warning in read([w.isd(), part("ws (m/s)", [3])]).warnings)


def test_overlaps():
    def joined(values):
        return read([part("ws (m/s)", [1, 2, 3, 4]), part("ws (m/s)", values, 1)])

    assert joined([2, 3, 4, 5]).warnings == ()
    corrected = joined([2, 9, 4, 5])
    assert corrected.data["wind_speed"].tolist() == [1, 2, 3, 4, 5]
    assert "1 of 3 shared times" in corrected.warnings[0]
    with pytest.raises(StationError, match="not one record"):
        joined([7, 8, 9])


def test_pollutants_from_two_sites_stay_apart():
    station = read_series([part("co", [1], above="Site: A\n"), part("no", [2], above="Site: B\n")])
    assert station.extra.iloc[0].to_dict() == {"co": 1, "no": 2}
    assert "different sites" in station.warnings[0]


def test_a_fault_names_its_file():
    with pytest.raises(StationError, match="In 'file 2': The file is empty"):
        read([part("ws (m/s)", [3]), b""])
    with pytest.raises(NeedsAnswer) as asked:
        read([part("ws (m/s)", [3]), part("cloud", [3], name="sky.csv")])
    assert asked.value.for_command().startswith("In 'sky.csv': Column 'cloud'")
    assert read([part("ws (m/s)", [3]), part("ws (m/s)", [3, 500], 1, name="b")]).warnings[0].startswith("In 'b': Set")
    with pytest.raises(StationError, match="list of files is empty"):
        read([])


def test_a_question_common_to_the_files_is_asked_once():
    assert [question.topic for question in survey([part("ws", [3]), part("ws", [3], 1)]).questions] == ["unit"]
