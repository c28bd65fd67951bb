import csv
import io

import numpy as np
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
