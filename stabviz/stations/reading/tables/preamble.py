"""What the lines above and below a table state: its site, its zone and the units of its columns."""

from __future__ import annotations

import re

from stabviz.errors import StationError
from stabviz.stations.reading.columns import flags, names, units
from stabviz.stations.reading.job import Job, listed, quote
from stabviz.stations.reading.tables import layout
from stabviz.stations.reading.tables.cells import Table

_PAIR = re.compile(
    r"([A-Za-z][A-Za-z _]{1,30}(?:\([^()]*\))?)\s*(?:[:=]|->)\s*"
    r"((?:[^,;\t]|(?<=\d),(?=\d))+?)(?=\s+\w+\s*[:=]|[;\t]|,(?!\d)|$)"
)
_DEGREES = r"-?\d+(?:[.,]\d+)?(?: ?°)?(?: ?[NSEW]\b)?"
_IN_PROSE = (
    rf"\blatitude +(?P<latitude>{_DEGREES})[\s,;]+longitude +(?P<longitude>{_DEGREES})",
    r"\b(?:all data|times?|timestamps?|hours)\b[a-z :(]{1,30}?\b(?P<zone>(?:UTC|GMT)(?: ?[-+] ?[\d:]+)?)",
)
_LISTED_COLUMN = re.compile(rb'(?im)^[#*%!" ]*(?:col(?:umn)?|field)\.? *(?P<number>\d{1,3}) *[:=.)-] *(?P<name>.+)$')
_ENDING = re.compile(r"(?i)\b(hour|period|time|interval)[- ]ending|\bend of (the |each )?(hour|period|interval|averag)")


def stated(table: Table, code: str, patterns: tuple[str, ...], file_name: str) -> dict[str, tuple[str, str]]:
    """Gather each fact's wording and value by its `names.role`.

    A fact may be a sentence, a pair such as "Latitude: 52.1", two cells, a row over a row, or one of `patterns`.
    """
    pairs = _pairs([line.split("\t") for line in table.around.split("\n")], code)
    paired = {names.role(key): (key, value) for key, value in reversed(pairs.items())}
    text = f"{table.around}\n{table.beside}\n{file_name}"
    return _found(_IN_PROSE, table.around, code) | paired | _found(patterns, text, code)


def _pairs(rows: list[list[str]], code: str) -> dict[str, str]:
    """Gather the names and values in the rows around a table."""
    pairs: dict[str, str] = {}
    for number, cells in enumerate(rows):
        filled = [cell for cell in cells if cell]
        if _heads_positions(cells):
            pairs |= _row_under(cells, rows[number + 1 :], code)
        elif len(filled) == 2 and not any(map(_PAIR.search, filled)):
            pairs[filled[0]] = filled[1]
        else:
            pairs |= dict(_PAIR.findall("\t".join(cells)))
    return {key: value for key, value in pairs.items() if not value.lower().startswith("latitude")}  # no site's name


def _heads_positions(cells: list[str]) -> bool:
    roles = {names.role(cell) for cell in cells}
    return {"latitude", "longitude"} <= roles and not any(re.fullmatch(_DEGREES, cell) for cell in cells)


def _row_under(headers: list[str], rows: list[list[str]], code: str) -> dict[str, str]:
    """Pair a row of names with the row of the station `code`, or else with the first that fits."""
    fitting = [row for row in rows if len(headers) / 2 < len(row) <= len(headers)]
    if names.role(headers[0]) == "station":
        fitting = [row for row in fitting if row[0] == code] or fitting
    return dict(zip(headers, fitting[0], strict=False)) if fitting else {}


def with_listed_header(data: bytes) -> bytes:
    """Give a header to rows whose columns are only listed above them, in lines such as "# Col. 2 : Wind speed (m/s)".

    The header takes the place of the list's last line, so that every line keeps its number.
    """
    listing = list(_LISTED_COLUMN.finditer(data, 0, 50_000))
    if len(listing) < 2 or [int(line["number"]) for line in listing] != list(range(1, len(listing) + 1)):
        return data
    below = data[listing[-1].end() :][:50_000].decode(errors="ignore").split("\n")
    first_row = next((line for line in below if line.strip(' ,;\t"') and not line.lstrip('" ').startswith("#")), "")
    for separator in ";\t|, ":
        cells = layout.split(first_row.rstrip(separator), separator)
        if len(cells) == len(listing) and layout.is_data(cells):
            headers = [b" ".join(re.split(rb'[\s,;|"]+', line["name"])).strip() for line in listing]
            header = separator.encode().join(b'"%s"' % name for name in headers)
            return data[: listing[-1].start()] + header + data[listing[-1].end() :]
    return data


def hour_ending(table: Table) -> bool:
    """Tell whether the text says that each stamp ends its period."""
    return bool(_ENDING.search(table.around))


def legend(table: Table) -> list[str]:
    """Give each column's unit: that under its header, or else one from a line that opens with the header."""
    lines = [re.sub(r"(?i)^(long_name|units?)\t", "", line) for line in table.around.split("\n")]
    found = []
    for header, unit in zip(table.headers, table.units, strict=True):
        opening = re.compile(rf"{re.escape(header)}(?:[ _]units?)?(?:\s*[:=\t]|\s\s| - | (?=in |[(\[]))(.*)", re.I)
        for match in filter(None, map(opening.match, lines if header and not unit else ())):
            rest = match[1].strip(" .")
            spellings = [*re.findall(r"[(\[]([^()\[\]]+)[)\]]", rest), re.split(r"\t|\bin |, ", rest)[-1]]
            unit = next(filter(units.is_unit, reversed(spellings)), unit).strip()
        found.append(unit)
    return found


def unit_columns(table: Table, job: Job) -> list[str]:
    """Give each column's unit, where that may follow the values in a column of its own, or in their flag's."""
    found = list(table.units)
    if table.with_role("parameter"):  # a long table's units went into the names of its series
        return found
    for position in range(1, len(found)):
        if not (spellings := _units_in(table, position)):
            continue
        for at in (position - 1, position - 2):
            if at >= 0 and table.roles[at] in ("", "value") and flags.subject(table.headers[at]) is None:
                unit = _one_unit(table.headers[at], spellings, job)
                found[at] = found[at] or unit
                break
    return found


def _one_unit(header: str, spellings: list[str], job: Job) -> str:
    """Give the unit that all the spellings stand for, or "". Weather in several units is refused."""
    weather = names.meaning(header, spellings[0])
    kinds = {units.find(weather.name, text) if weather else text.lower(): text for text in spellings}
    known = [text for kind, text in kinds.items() if kind]
    if len(known) < 2:
        return known[0] if known else ""
    changes = f"Column {quote(header)} changes its unit: {listed(known)}."
    if weather:
        raise StationError(f"{changes} Convert it to one of them.")
    job.warnings.append(f"{changes} Its values were left as they are.")
    return ""


def _units_in(table: Table, position: int) -> list[str]:
    """List the units in a column such as "unit" or "PM25_Unit", or in flags such as "V ugm-3 (FIDAS)"."""
    header, column = table.headers[position], table.frame[position]
    named = table.roles[position] == "unit" or names.words(header)[-1:] in (["unit"], ["units"])
    if column.dtype.kind != "O" or not (named or flags.subject(header) == ""):
        return []
    spelling = re.compile(r"(.+?)(?: \(.*)?" if named else r"[A-Z] (\S+)(?: \(.*)?")
    return [match[1] for cell in column.dropna().unique() if (match := spelling.fullmatch(str(cell).strip()))]


def _found(patterns: tuple[str, ...], text: str, code: str) -> dict[str, tuple[str, str]]:
    """Take each pattern's last match, since a station's history ends with its present."""
    found: dict[str, tuple[str, str]] = {}
    for pattern in patterns:
        for match in re.finditer(pattern.replace("CODE", f"0*{re.escape(code.lstrip('0'))}"), text, re.I | re.M):
            found |= {role: (role, value.strip()) for role, value in match.groupdict().items()}
    return found
