"""Formats that are known by sight and not read, each with the way round."""

import re

from stabviz.errors import StationError

RAW_METAR = (
    "The file holds raw METAR reports, which are not decoded; "
    "download the same airport as CSV, with its wind and sky columns, from the Iowa Environmental Mesonet."
)
_FROM_NOAA = "which is not read; download the same station and years from NOAA's GHCNh."
_GAP = r"[ \t,;]+"

_MODEL_FILES = {
    r"(?m)^\W{0,2}~ ?YR\W+MO\W+DA\W+HR|\A\W{0,2}~ ?\d{5}\W.*\b[NS] ?\d+\W+\d+\W+[EW] ?\d": (
        f"The file is in NOAA's SAMSON format, {_FROM_NOAA}"
    ),
    # Two stations with their years, then rows of date, flow vector, speed, kelvins, class and two mixing heights.
    rf"\A\d{{3,6}}{_GAP}\d{{2,4}}{_GAP}\d{{3,6}}{_GAP}\d{{2,4}}[ \t,;]*\n\s*\d"
    r"|(?m:^[ \d]{7,8}[ \d]{4}\.\d{4}[ \d]{4}\.\d{4} [23]\d\d\.\d [1-7] +\d+\.\d +\d+\.\d)": (
        "The file is an ISC meteorological file, as PCRAMMET and MPRM write, which is not read. It has classes "
        "already, and no cloud; use the airport's or the tower's record from which it was made."
    ),
    r"(?ims)^\W*VARIABLES: *\W*$.*^\W*DATA: *\W*$": (
        "The file is an ADMS meteorological file, which is not read; save its rows as CSV under one line of names, "
        "such as year, day of year, hour, wind_speed (m/s), cloud (oktas)."
    ),
}
_NOT_TABLES = {
    r"\A\s*<(?i:[!?]|html|head|body|table)": "The file is a web page or XML; download the data as CSV.",
    r"\A\s*(\{\s*\"|\[\s*[{\[])": "The file is JSON; download the data as CSV.",
    r"(?m)^[-/:\d ]*((METAR|SPECI) (COR )?)?[A-Z][A-Z0-9]{3} \d{6}Z ": RAW_METAR,
    r"(?m)^\d{13}[-\d ]{3}[-\dA-Z ]{40,64}$": f"The file is in NOAA's CD-144 card format, {_FROM_NOAA}",
}


def check(start: str, *, has_table: bool) -> None:
    """Refuse a text by its format's name. Some signs count only if no table was found in it."""
    known = _MODEL_FILES if has_table and not start.startswith(("<", "{", "[")) else _MODEL_FILES | _NOT_TABLES
    for pattern, refusal in known.items():
        if re.search(pattern, start[:8000]):
            raise StationError(refusal)
