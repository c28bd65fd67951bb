"""Turn a text file in any usual encoding into UTF-8 with one kind of line end."""

import codecs
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from stabviz.errors import for_both
from stabviz.stations.model import StationError
from stabviz.stations.reading.job import Job, quote

_HEAD_BYTES = 256_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"]
_CODE_PAGES += ["cp949", "gb18030", "cp932", "cp950", "euc_jp", "koi8_r", "iso8859_2", "cp850"]
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_STRAY = re.compile("[\udc80-\udcff]+")
# Signs that stand for an ASCII one. Of the full-width forms, those that would become separators or quotes are kept.
_PLAIN = {chr(code + 0xFEE0).encode(): bytes([code]) for code in range(0x21, 0x7F) if chr(code) not in ',;|"'}
_PLAIN |= {codecs.BOM_UTF8: b"", "\N{MINUS SIGN}".encode(): b"-"}
_PLAIN |= {"\N{NO-BREAK SPACE}".encode(): b" ", "\N{NARROW NO-BREAK SPACE}".encode(): b" "}
_LOOKALIKE = re.compile(b"|".join(map(re.escape, _PLAIN)))


@dataclass(frozen=True)
class Text:
    """A file's text. It is kept as UTF-8, which pandas and numpy read without a copy."""

    data: bytes
    name: str = ""
    """Its name in an archive."""
    beside: str = ""
    """The text of the archive's files that describe the station."""
    kind: str = "file"
    """See `Job.kind`."""

    @cached_property
    def head(self) -> str:
        """The start of the text, long enough to hold any preamble."""
        return self.data[:_HEAD_BYTES].decode(errors="ignore")

    @cached_property
    def layouts(self) -> dict[frozenset[str], Any]:
        """What `layout.of` has found in it."""
        return {}


def decode(data: bytes, job: Job) -> Text:
    """Decode by the byte-order mark, by the user's word, as UTF-16 if every other byte is zero, or as UTF-8."""
    marked = data.startswith((codecs.BOM_UTF8, *(mark for mark, _ in _MARKS)))
    if job.encoding and not marked:
        data = _as_given(data, job.encoding)
    elif wide := _wide_encoding(data):
        data = data.decode(wide, errors="ignore").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    start = data[:4096].rstrip(b"\0") or data[:4096]
    if len(_CONTROL.findall(start)) > len(start) / 50:
        raise StationError("The file is binary, not a text table or an xlsx workbook.")
    if not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError as error:
            cut_short = error.reason == "unexpected end of data"
            data = data[: error.start] if cut_short else _from_code_page(data, job)
        data = _LOOKALIKE.sub(lambda match: _PLAIN[match[0]], data)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # Loggers pad with zeros after a power cut, and DOS ends a file with Ctrl-Z.
    data = data.replace(b"\0", b"").rstrip(b"\x1a")
    if not data or data.isspace():
        raise StationError("The file is empty.")
    return Text(data)


def _as_given(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode(errors="replace")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise StationError(f"The file's encoding is not {quote(encoding)}: line {line} cannot be read so.") from error


def _from_code_page(data: bytes, job: Job) -> bytes:
    """Take the code page in which the file has the headers that the user named, or else Windows-1252."""
    wanted = [header for header in job.mentioned() if not header.isascii()]

    def found_in(encoding: str) -> int:
        head = data[:_HEAD_BYTES].decode(encoding, errors="replace").casefold()
        return sum(header in head for header in wanted)

    encoding = max(_CODE_PAGES, key=found_in) if wanted else "cp1252"
    if encoding != "cp1252":
        job.notes.append(f"The text is not Unicode, and was read as {encoding}, in which it has the columns named.")
        return data.decode(encoding, errors="replace").encode()
    job.guessed_encoding = True
    job.notes.append(
        "The text is not Unicode, and was read as Windows-1252; "
        f"if names are misspelt, give {for_both('--encoding NAME')}."
    )
    return _STRAY.sub(_as_windows, data.decode(errors="surrogateescape")).encode()


def _as_windows(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd, half = data[:400:2].count(0), data[1:400:2].count(0), len(data[:400]) / 2
    if max(even, odd) > 0.7 * half and min(even, odd) < 0.1 * half:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
