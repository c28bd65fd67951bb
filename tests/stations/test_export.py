import csv
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabviz.stations import export
from stabviz.stations.model import StationError


@pytest.mark.parametrize("zone", ["UTC", "America/St_Johns", "Asia/Kathmandu"])
@pytest.mark.parametrize("step", ["7777min", "1500ms"])
def test_times_and_numbers_read_back(zone, step, monkeypatch):
    monkeypatch.setattr(export, "CHUNK_ROWS", 64)
    index = pd.date_range("1969-06-01", periods=150, freq=step, tz=zone, name="time")
    values = np.append(np.geomspace(-1e-9, -1e9, 148), [np.nan, np.inf])
    back = pd.read_csv(io.StringIO(export.csv_text(pd.DataFrame({"x": values}, index))))
    assert list(back["time"]) == [time.isoformat() for time in index]
    np.testing.assert_allclose(back["x"], values, rtol=1e-6)


@given(st.text('=+-@\t\r\n ",;a1', min_size=1))
def test_text_cannot_become_a_formula(text):
    table = pd.DataFrame({text: [text]}, pd.Index([text], name=text))
    cells = [cell for row in csv.reader(io.StringIO(export.csv_text(table), newline="")) for cell in row]
    assert [cell.removeprefix("'") for cell in cells] == [text] * 4
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    def interrupt(share):
        raise KeyboardInterrupt

    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        export.write_csv(pd.DataFrame({"x": [1]}), path, progress=interrupt)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_the_input_is_not_overwritten_through_a_link(tmp_path):
    source = tmp_path / "in.csv"
    source.write_text("old")
    (tmp_path / "link.csv").symlink_to(source)
    with pytest.raises(StationError, match="overwrite"):
        export.write_csv(pd.DataFrame({"x": [1]}), tmp_path / "link.csv", source=source)


def test_bytes_beyond_ascii_carry_a_byte_order_mark():
    assert export.csv_bytes(pd.DataFrame({"σθ": [1]})).startswith(b"\xef\xbb\xbf")


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers(tmp_path):
    texts = ["A–B", "=1+1", "#N/A", "1-3", "007", "a\x00b"]
    numbers = [1.5, np.nan, np.inf, -2, 0, 1e-9]
    index = pd.date_range("2024-01-01", periods=6, freq="h", tz="Asia/Tehran", name="time")
    export.write(pd.DataFrame({"=cell": texts, "x": numbers, "night": True}, index), tmp_path / "out.XLSX")
    time, text, number, night = openpyxl.load_workbook(tmp_path / "out.XLSX").active.columns
    assert [cell.value for cell in text] == ["=cell", *texts[:-1], "a b"]
    assert {cell.data_type for cell in text} == {"s"}
    assert [cell.value for cell in number] == ["x", 1.5, None, "inf", -2, 0, 1e-9]
    assert (time[1].value, night[1].value) == ("2024-01-01T00:00:00+03:30", 1)


@pytest.mark.parametrize(("name", "words"), [("old.xlsx", "A sheet holds"), ("old.xls", r"name a \.xlsx")])
def test_a_workbook_that_cannot_be_written_leaves_the_old_file(tmp_path, name, words):
    (tmp_path / name).write_text("old")
    with pytest.raises(StationError, match=words):
        export.write(pd.DataFrame({"x": np.zeros(2**20)}), tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
