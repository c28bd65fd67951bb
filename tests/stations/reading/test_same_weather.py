"""One day of weather gives one table, whichever format holds it and however that is saved."""

import gzip
import io
import re
import zipfile

import numpy as np
import pandas as pd
import pytest

from stabviz.core import sky
from stabviz.stations import read
from tests.stations.reading import writers as w

NO_CLOUD = (w.environment_canada, w.toa5, w.ameriflux)
NO_CEILING = (*NO_CLOUD, w.aermet, w.knmi, w.open_meteo, w.openair)
NO_POSITION = (w.table, w.xlsx, w.toa5, w.ameriflux, w.openair)


def check(station, writer):
    data = station.data
    assert data.index.name == "time"
    assert list(data.index) == [pd.Timestamp(h.utc, tz="UTC") for h in w.HOURS]
    assert list(sky.knots(data["wind_speed"])) == [h.knots for h in w.HOURS]
    np.testing.assert_allclose(data["wind_direction"], [h.direction or np.nan for h in w.HOURS])
    np.testing.assert_allclose(data["temperature"], [h.celsius + 273.15 for h in w.HOURS], atol=0.01)
    assert ("cloud" in data, "ceiling" in data) == (writer not in NO_CLOUD, writer not in NO_CEILING)
    if "cloud" in data:
        assert list(sky.tenths(data["cloud"])) == [w.TENTHS[h.sky] for h in w.HOURS]
    if "ceiling" in data:
        assert list(sky.feet(data["ceiling"])) == [h.ceiling for h in w.HOURS]
    position = (None, None) if writer in NO_POSITION else (w.LATITUDE, w.LONGITUDE)
    assert (station.site.latitude, station.site.longitude, station.site.utc_offset) == (*position, w.OFFSET)


@pytest.mark.parametrize("writer", w.WRITERS)
def test_every_format(writer):
    check(read(writer(), utc_offset=w.OFFSET), writer)


def zipped(data):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("record.txt", data)
    return out.getvalue()


def european(data):
    return re.sub(rb"(?<=\d)\.(?=\d)", b",", data.replace(b",", b";"))


SAVED = {
    "gzip": gzip.compress,
    "windows": lambda data: data.decode().replace("\n", "\r\n").encode("utf-16"),
    "blank rows": lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\n\n"),
}
SAVED_TABLES = {
    "zip": zipped,
    "utf-16 unmarked": lambda data: data.decode().encode("utf-16-be"),
    "cp1252": lambda data: data.decode().encode("cp1252"),
    "cp850": lambda data: data.decode().encode("cp850"),
    "mac": lambda data: data.decode().replace("\n", "\r").encode("mac-roman"),
    "upper": bytes.upper,
    "tabs": lambda data: data.replace(b",", b"\t"),
    "padded": lambda data: data.replace(b"\n", b",,\n,,,\n"),
    "titled": lambda data: b"Airport data, 2004\nExported,2024-05-06 07:08\n\n" + data,
    "no last line end": bytes.rstrip,
    "newest first": lambda data: w.text(data.decode().splitlines()[:1] + data.decode().splitlines()[:0:-1]),
    "minus sign": lambda data: data.replace(b",-", ",−".encode()),
    "negatives in brackets": lambda data: re.sub(rb",-([\d.]+)", rb",(\1)", data),
    "wrapped header": lambda data: data.replace(b"wind_speed (m/s)", b'"Wind speed\n(m/s)"'),
}


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("writer", [writer for writer in w.WRITERS if writer is not w.xlsx])
def test_every_format_saved_another_way(writer, how):
    check(read(SAVED[how](writer()), utc_offset=w.OFFSET), writer)


@pytest.mark.parametrize("how", SAVED_TABLES)
def test_a_table_saved_another_way(how):
    station = read(SAVED_TABLES[how](w.table()))
    check(station, w.table)
    assert station.warnings == ()


@pytest.mark.parametrize("writer", [w.table, w.epw, w.tmy3, w.iem, w.open_meteo, w.environment_canada, w.ameriflux])
def test_semicolons_and_decimal_commas(writer):
    check(read(european(writer()), utc_offset=w.OFFSET), writer)


def test_a_path_reads_as_its_bytes_and_names_the_site(tmp_path):
    path = tmp_path / "hilltop.dat"
    path.write_bytes(w.table())
    stages = []
    station = read(path, progress=stages.append)
    check(station, w.table)
    assert station.site.name == "hilltop.dat"
    assert any("36 rows" in stage for stage in stages)
