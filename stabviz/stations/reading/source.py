"""Open a path or bytes, unpack it within the size limit, and hand on its text."""

import gzip
import io
import os
import zipfile
import zlib
from typing import IO

from stabviz.stations.model import StationError
from stabviz.stations.reading import workbook
from stabviz.stations.reading.decoding import Text, decode
from stabviz.stations.reading.job import Job, quote

Source = str | os.PathLike[str] | bytes | bytearray | memoryview

LIMIT = 500_000_000
"""The most bytes that a file may hold once unpacked."""

_CHUNK = 1 << 20
_OTHER_KINDS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file",
    b"CDF\x01": "NetCDF",
    b"CDF\x02": "NetCDF",
    b"\x89HDF": "HDF5 or NetCDF",
    b"PAR1": "Parquet",
    b"BZh9": "packed with bzip2",
    b"\xfd7zXZ": "packed with xz",
    b"7z\xbc\xaf": "packed with 7-Zip",
}


def load(source: Source, job: Job, rows: int | None = None) -> Text:
    """Give the text of a plain, gzipped, zipped or xlsx file. With `rows`, its start is enough."""
    try:
        if isinstance(source, bytes | bytearray | memoryview):
            return decode(_unpack(io.BytesIO(source), job, rows), job)
        with open(source, "rb") as file:
            return decode(_unpack(file if file.seekable() else io.BytesIO(file.read(LIMIT + 1)), job, rows), job)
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


def preview(source: Source, rows: int = 8) -> list[str]:
    """Give the first `rows` lines that are not blank, each cut to 500 characters; none if the file has no text."""
    try:
        head = load(source, Job(), rows).head
    except StationError:
        return []
    return [line[:500] for line in head.split("\n") if line.strip()][:rows]


def _unpack(file: IO[bytes], job: Job, rows: int | None, depth: int = 0) -> bytes:
    _check_size(file.seek(0, os.SEEK_END))
    file.seek(0)
    start = file.read(8)
    file.seek(0)
    wanted = LIMIT if rows is None else _CHUNK
    if depth > 2:
        raise StationError("The file is an archive of archives; unpack it first.")
    if start.startswith(b"\x1f\x8b"):
        with gzip.GzipFile(fileobj=file) as packed:
            # The size in a gzip's trailer wraps at 4 GB and covers only its last member, so count before keeping.
            size = 0
            while size <= wanted and (chunk := packed.read(_CHUNK)):
                size += len(chunk)
            _check_size(size)
            packed.seek(0)
            return _unpack(io.BytesIO(packed.read(size)), job, rows, depth + 1)
    if start.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(file) as archive:
            _check_size(sum(member.file_size for member in archive.infolist()))
            if "xl/workbook.xml" in archive.namelist():
                return workbook.as_csv(file, job, rows, _check_size)
            with archive.open(_only_member(archive)) as member:
                return _unpack(io.BytesIO(member.read(wanted)), job, rows, depth + 1)
    for mark, kind in _OTHER_KINDS.items():
        if start.startswith(mark):
            raise StationError(f"The file is {kind}, which is not read; save the data as CSV or xlsx.")
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    return file.read(min(size, wanted))


def _only_member(archive: zipfile.ZipFile) -> str:
    names = [name for name in archive.namelist() if not name.endswith("/") and not name.startswith("__MACOSX")]
    names = [name for name in names if name.lower().endswith(".epw")] or names
    if len(names) != 1:
        raise StationError(f"The file is a zip archive of {len(names)} files, not an xlsx workbook or one record.")
    return names[0]


def _check_size(size: int) -> None:
    if size > LIMIT:
        raise StationError(f"The file holds more than the limit of {LIMIT / 1e6:g} MB once unpacked; split it by year.")
