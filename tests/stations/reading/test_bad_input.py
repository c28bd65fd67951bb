"""Files that cannot be used end in one clear line."""

import gzip
import random
import subprocess
import sys
import tracemalloc

import pytest

from stabviz.stations import StationError, preview, read
from stabviz.stations.reading.tables import source
from tests.stations.reading import writers as w
from tests.stations.reading.writers import archive

BAD = {
    "empty": (b"", "empty"),
    "blank": (b"\xef\xbb\xbf \r\n\r\n", "empty"),
    "empty gzip": (gzip.compress(b""), "empty"),
    "noise": (random.Random(1).randbytes(5000), "binary"),
    "zeros": (bytes(5000), "binary"),
    "pdf": (b"%PDF-1.7\n", "PDF"),
    "xls": (b"\xd0\xcf\x11\xe0" + bytes(50), "xlsx"),
    "web page": (b"<!DOCTYPE html><title>404</title>", "web page"),
    "json": (b'{"hourly": {"time": []}}', "JSON"),
    "prose": (b"Dear colleague,\nthe data will follow.\n", "no rows of data"),
    "header alone": (b"time,wind_speed (m/s)\n", "no rows of data"),
    "no times": (b"item,price\npen,2\nink,3\n", "No column of dates"),
    "no values": (b"time,wind_speed (m/s)\n2024-01-01T00:00Z,-9999\n", "no usable values"),
    "bare decimal commas": (b"time,wind_speed (m/s)\n2024-01-01T00:00Z,3,5\n", "more fields"),
    "open quote": (w.table().replace(b"\n2004-02-29T20", b'\n"2004-02-29T20'), "quotation mark"),
    "cut gzip": (gzip.compress(w.table())[:-40], "cut short"),
    "cut xlsx": (w.xlsx()[:-200], "cut short"),
    "cut epw": (w.epw()[:150], "cut short"),
    "cut aermet": (w.aermet()[:150], "no whole row"),
    "false xlsx": (archive({"xl/workbook.xml": "<"}), "workbook is damaged"),
    "parquet": (b"PAR1" + bytes(50), "read_parquet"),
    "no header": (b"2024-01-01 00:00,3.5,200\n2024-01-01 01:00,3.1,210\n", "add a first line of names"),
    "reports alone": (b"station,valid,metar\nXTS,2024-01-01 00:50,XTS 010050Z 20003KT CAVOK\n", "raw METAR"),
    "reports in lines": (b"2024/01/01 00:50\nXXTB 010050Z 20003KT CAVOK 18/11 Q1016\n", "raw METAR"),
    "words for times": (b"time,ws (m/s)\nnoon,3\ndusk,4\n", "'noon', 'dusk'"),
    "words for wind": (b"time,ws (m/s)\n2024-01-01T00:00Z,brisk\n", "it holds 'brisk'"),
    "empty wind": (b"time,ws (m/s),cloud (%)\n2024-01-01T00:00Z,,5\n", "is empty"),
    "many files": (archive({"a.csv": "", "b.csv": ""}), "2 files"),
}


@pytest.mark.parametrize("kind", BAD)
def test_refusals(kind):
    data, message = BAD[kind]
    with pytest.raises(StationError, match=message) as refusal:
        read(data)
    assert "\n" not in str(refusal.value)
    assert isinstance(preview(data), list)


def test_paths_that_are_not_files(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv"):
        with pytest.raises(StationError, match="cannot be opened"):
            read(path)
        assert preview(path) == []


@pytest.mark.parametrize(
    "options", [{"latitude": 91}, {"longitude": float("nan")}, {"utc_offset": 330}, {"date_order": "x"}]
)
def test_impossible_options(options):
    with pytest.raises(StationError, match="must be"):
        read(w.table(), **options)


@pytest.mark.parametrize("writer", w.WRITERS)
def test_a_damaged_file_is_read_or_refused(writer):
    whole, chance = writer(), random.Random(2)
    for _ in range(6):
        data = bytearray(whole[: chance.randrange(len(whole) * 3 // 2)])
        at = chance.randrange(len(data) + 1)
        data[at : at + 2] = chance.choice([b'"', b",", b"\n", b"e999", b"\xff"])
        try:
            index = read(bytes(data), utc_offset=-5).data.index
        except StationError as refusal:
            assert "\n" not in str(refusal)
        else:
            assert index.is_monotonic_increasing and index.is_unique


@pytest.mark.parametrize("kind", ["plain", "gzip", "xlsx"])
def test_the_size_limit_is_refused_in_little_memory(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "LIMIT", 20_000_000)
    data = b"0" * 21_000_000
    pack = {"plain": bytes, "gzip": gzip.compress, "xlsx": lambda data: archive({"xl/workbook.xml": data})}[kind]
    (tmp_path / "big").write_bytes(pack(data))
    tracemalloc.start()
    try:
        with pytest.raises(StationError, match="limit of 20 MB"):
            read(tmp_path / "big")
        assert tracemalloc.get_traced_memory()[1] < 6_000_000
    finally:
        tracemalloc.stop()


def test_preview():
    assert preview(gzip.compress(w.table()), 2) == w.table().decode().splitlines()[:2]
    assert preview(w.xlsx())[1] == "Date,Time,Wind speed,Wind dir,Cloud,Ceiling,Temp"


def test_importing_loads_no_heavy_library():
    code = "import sys, stabviz.stations; print(*{'pvlib', 'scipy', 'openpyxl'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""
