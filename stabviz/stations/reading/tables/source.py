"""Open a path, bytes or an open file, unpack it within the size limit, and hand on its texts."""

from __future__ import annotations

import gzip
import io
import os
import re
import zipfile
import zlib
from dataclasses import replace
from typing import IO

from stabviz.stations.model import StationError
from stabviz.stations.reading.job import Job, listed, quote
from stabviz.stations.reading.tables import layout, workbook
from stabviz.stations.reading.tables.decoding import Text, decode

Source = str | os.PathLike[str] | bytes | bytearray | memoryview

LIMIT = 500_000_000
"""The most bytes that a file may hold once unpacked."""

_CHUNK = 1 << 20
_RECORDS = r"(?i)\.epw$|produkt_|_Data_"
"""The names of the records in archives from Climate.OneBuilding, DWD and BoM."""
_PACKED = (".gz", ".zip", ".parquet")
_ABOUT_STATION = r"(?i)Metadaten_(Geographie|Parameter|Geraete_Windgeschw).*\.txt$|_StnDet"
_OTHER_KINDS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file",
    b"CDF\x01": "NetCDF",
    b"CDF\x02": "NetCDF",
    b"\x89HDF": "HDF5 or NetCDF",
    b"BZh9": "packed with bzip2",
    b"\xfd7zXZ": "packed with xz",
    b"7z\xbc\xaf": "packed with 7-Zip",
}


def load(source: Source | IO, job: Job, rows: int | None = None) -> list[Text]:
    """Give the text of a plain, gzipped or xlsx file, or of each record in a zip. With `rows`, its start is enough."""
    if not isinstance(source, str | os.PathLike | bytes | bytearray | memoryview):
        source = _content(source)
    try:
        if isinstance(source, bytes | bytearray | memoryview):
            return _unpack(io.BytesIO(source), job, rows)
        with open(source, "rb") as file:
            return _unpack(file if file.seekable() else io.BytesIO(file.read(LIMIT + 1)), job, rows)
    except StationError:
        raise
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile) as error:
        raise StationError("The packed file is cut short or damaged; download or save it again.") from error
    except RuntimeError as error:
        raise StationError("The zip archive is encrypted or packed in an unusual way; unpack it first.") from error
    except (OSError, ValueError) as error:
        what = quote(source, 200) if isinstance(source, str | os.PathLike) else "The file"
        raise StationError(
            f"{what} cannot be opened: {getattr(error, 'strerror', None) or 'it is damaged'}."
        ) from error


def preview(source: Source, rows: int = 8, *, encoding: str | None = None) -> list[str]:
    """Give the first `rows` lines that are not blank, each cut to 500 characters; none if the file has no text."""
    try:
        head = load(source, Job(encoding=encoding), rows)[0].head
    except StationError:
        return []
    return [line[:500] for line in head.split("\n") if line.strip()][:rows]


def _content(file: IO) -> bytes:
    if not hasattr(file, "read"):
        kind = f"{type(file).__module__.partition('.')[0]}.{type(file).__name__}".removeprefix("builtins.")
        raise StationError(f"A record is a path, bytes, an open file, or a pandas or polars DataFrame, not {kind}.")
    try:
        content = file.read(LIMIT + 1)
    except UnicodeDecodeError as error:
        raise StationError("The open file cannot be decoded as text; give its path, or open it with 'rb'.") from error
    return content.encode(errors="replace") if isinstance(content, str) else content


def _unpack(file: IO[bytes], job: Job, rows: int | None, depth: int = 0) -> list[Text]:
    size = file.seek(0, os.SEEK_END)
    _check_size(size)
    file.seek(0)
    start = file.read(8)
    file.seek(0)
    wanted = LIMIT if rows is None else _CHUNK
    if depth > 2:
        raise StationError("The file is an archive of archives; unpack it first.")
    if start.startswith(b"\x1f\x8b"):
        return _unpack(io.BytesIO(_gunzip(file, wanted)), job, rows, depth + 1)
    if start.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(file) as archive:
            _check_size(sum(member.file_size for member in archive.infolist()))
            if "xl/workbook.xml" in archive.namelist():
                return _sheets(file, job, rows)
            return _unzip(archive, job, rows, depth)
    _refuse_other_kinds(start)
    return [decode(file.read(min(size, wanted)), job)]


def _gunzip(file: IO[bytes], wanted: int) -> bytes:
    with gzip.GzipFile(fileobj=file) as packed:
        # The size in a gzip's trailer wraps at 4 GB and covers only its last member, so count before keeping.
        size = 0
        while size <= wanted and (chunk := packed.read(_CHUNK)):
            size += len(chunk)
        _check_size(size)
        packed.seek(0)
        return packed.read(size)


def _sheets(file: IO[bytes], job: Job, rows: int | None) -> list[Text]:
    sheets = workbook.as_csv(file, job, rows, _check_size)
    return [replace(decode(data, Job()), name=f"sheet {title}", kind="sheet") for title, data in sheets.items()]


def _unzip(archive: zipfile.ZipFile, job: Job, rows: int | None, depth: int) -> list[Text]:
    """Give each record's text, with that of the files that describe the station."""
    names = [name for name in archive.namelist() if not name.endswith("/") and not name.startswith("__MACOSX")]
    about = [name for name in names if re.search(_ABOUT_STATION, name)]
    beside = "\n".join(decode(archive.read(name) + b".", Job()).head[:-1] for name in about)
    texts = []
    for name in _records(archive, names, job):
        with archive.open(name) as member:
            inner = _unpack(io.BytesIO(member.read(LIMIT if rows is None else _CHUNK)), job, rows, depth + 1)
        for text in inner:
            whole_name = f"{name}, {text.name}" if text.kind == "sheet" else name
            texts.append(replace(text, name=whole_name, beside=text.beside or beside))
        _check_size(sum(len(text.data) for text in texts))
    return texts


def _refuse_other_kinds(start: bytes) -> None:
    if start.startswith(b"PAR1"):
        raise StationError("The file is Parquet; open it with pandas.read_parquet, and read that or save it as CSV.")
    for mark, kind in _OTHER_KINDS.items():
        if start.startswith(mark):
            raise StationError(f"The file is {kind}, which is not read; save the data as CSV or xlsx.")


def _records(archive: zipfile.ZipFile, names: list[str], job: Job) -> list[str]:
    """Choose an archive's only file, those named as records, or else its timed tables and packed files."""
    if chosen := names if len(names) == 1 else [name for name in names if re.search(_RECORDS, name)]:
        return chosen
    timed = _timed_tables(archive, [name for name in names if not name.endswith(_PACKED)], job)
    chosen = [name for name in names if name in timed or name.endswith(_PACKED)]
    if not chosen:
        raise StationError(f"The file is a zip archive of {len(names)} files, and none is a table; unpack it first.")
    if others := [name for name in names if name not in chosen]:
        job.notes.append(f"In the archive, {listed(others, 3)} held no table, and went unread.")
    return chosen


def _timed_tables(archive: zipfile.ZipFile, names: list[str], job: Job) -> list[str]:
    """Name the files that hold timed tables. Beside a record of hours, a list of stations with dates is not one."""
    tables = {}
    for name in names:
        with archive.open(name) as member:
            start = member.read(100_000).decode(errors="ignore").replace("\0", "").replace("\r", "\n")
        if (table := layout.find(start, job.mentioned())) and table.timed:
            tables[name] = table
    if any(table.is_series for table in tables.values()):
        return [name for name, table in tables.items() if table.has_clock or table.beats > len(table.rows) / 2]
    return list(tables)


def _check_size(size: int) -> None:
    if size > LIMIT:
        raise StationError(f"The file holds more than the limit of {LIMIT / 1e6:g} MB once unpacked; split it by year.")
