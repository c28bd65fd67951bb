"""Families of tables whose documentation settles names, units or a zone that the file itself leaves out."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from stabviz.stations.model import Site
from stabviz.stations.reading import names, zones
from stabviz.stations.reading.cells import Table
from stabviz.stations.reading.names import Meaning


@dataclass(frozen=True)
class Convention:
    """What is known of a table from the family that it belongs to."""

    format: str = "table"
    meanings: dict[int, Meaning] = field(default_factory=dict)
    """By column. A unit that the file states comes before the one here."""
    blanks: dict[str, tuple[float, ...]] = field(default_factory=dict)
    """Codes that are not values, by quantity."""
    clock: dict[str, int] = field(default_factory=dict)
    zone: zones.Zone | None = None
    site: Site | None = None
    note: str = ""


def recognise(table: Table, code: str) -> Convention:
    """Find the family of a table, whose station has this `code`."""
    return next(filter(None, (family(table, code) for family in _FAMILIES)), Convention())


def _by_name(table: Table, known: dict[str, Meaning]) -> dict[int, Meaning]:
    return {position: meaning for key, meaning in known.items() if (position := table.position(key)) is not None}


def _knmi(table: Table, code: str) -> Convention | None:
    hour = table.position("hh", "h")
    if table.position("stn") is None or table.position("yyyymmdd") is None or hour is None:
        return None
    known = {
        "ff": Meaning("wind_speed", "0.1 m/s", (10,)),
        "fh": Meaning("wind_speed", "0.1 m/s", (10,), rank=1),
        "dd": Meaning("wind_direction", "deg", (10,)),
        "n": Meaning("cloud", "oktas"),
        "t": Meaning("temperature", "0.1 degC", (1.5,)),
        "q": Meaning("irradiance", "J/cm2/h"),
    }
    listed = rf"(?m)^#\s*{re.escape(code)}:?\s+(-?\d+\.\d+)\s+(-?\d+\.\d+)\s+(-?\d+\.\d+)\s+(.*)"
    site = Site(f"KNMI {code}")
    if row := re.search(listed, "\n".join(table.preamble)):
        site = Site(row[4].strip(), float(row[2]), float(row[1]), elevation=float(row[3]))
    note = "KNMI's units were used: wind in 0.1 m/s, cloud in oktas with 9 for a hidden sky, and hours 1 to 24."
    return Convention("KNMI", _by_name(table, known), {"wind_direction": (0, 990)}, {"hour": hour}, dt.UTC, site, note)


def _fluxnet(table: Table, code: str) -> Convention | None:
    if table.position("timestampstart", "timestampend") is None:
        return None
    known = {
        "WS": Meaning("wind_speed", "m/s"),
        "WD": Meaning("wind_direction", "deg"),
        "WD_SIGMA": Meaning("sigma_theta", "deg"),
        "W_SIGMA": Meaning("sigma_w", "m/s"),
        "TA": Meaning("temperature", "degC"),
        "PA": Meaning("pressure", "kPa"),
        "SW_IN": Meaning("irradiance", "W/m2"),
        "H": Meaning("heat_flux", "W/m2"),
        "USTAR": Meaning("friction_velocity", "m/s"),
        "MO_LENGTH": Meaning("obukhov_length", "m"),
    }
    meanings = {}
    for position, header in enumerate(table.headers):
        # Qualifiers mark a gap-filled series, or a sensor's place (which is an index and not a height).
        match = re.fullmatch(
            r"(.*?)((?:_PI)?(?:_F(?:_MDS)?)?(?:_\d+(?:_\d+_(?:\d+|A))?)?)", header.upper().replace(" ", "_")
        )
        if match and match[1] in known:
            meanings[position] = replace(known[match[1]], rank=bool(match[2]) + ("_F" in match[2]))
    stamp = "start" if table.position("timestampend") is None else "end"
    note = f"The units of AmeriFlux and FLUXNET were used, and each period is stamped at its {stamp}."
    return Convention("AmeriFlux/FLUXNET", meanings, note=note) if meanings else None


def _openair(table: Table, code: str) -> Convention | None:
    if None in (table.position("date"), table.position("ws"), table.position("wd", "cl")):
        return None
    known = {
        "ws": Meaning("wind_speed", "m/s"),
        "wd": Meaning("wind_direction", "deg"),
        "cl": Meaning("cloud", "oktas"),
        "airtemp": Meaning("temperature", "degC"),
        "ceilhgt": Meaning("ceiling", "m"),
    }
    meanings = {
        position: meaning
        for position, meaning in _by_name(table, known).items()
        if not (table.units[position] or names.describe(table.headers[position])[1])
    }
    listed = ", ".join(f"{table.headers[position]} in {meaning.unit}" for position, meaning in meanings.items())
    note = f"The headers are those of the R package openair, so its units were taken: {listed}."
    return Convention("openair table", meanings, note=note) if table.position("ws") in meanings else None


def _environment_canada(table: Table, code: str) -> Convention | None:
    if table.position("windspdflag") is None:
        return None
    return Convention("Environment Canada", blanks={"wind_direction": (0,)})


def _open_meteo(table: Table, code: str) -> Convention | None:
    return Convention("Open-Meteo") if any("utc_offset_seconds" in line.lower() for line in table.preamble) else None


def _toa5(table: Table, code: str) -> Convention | None:
    match = re.match(r'"?TOA5"?[,;\t]"?([^",;\t]*)', "".join(table.preamble[:1]), re.IGNORECASE)
    return Convention("TOA5", site=Site(match[1])) if match else None


def _eddypro(table: Table, code: str) -> Convention | None:
    if table.position("filerecords") is None or table.position("ustar") is None:
        return None
    return Convention("EddyPro", note="EddyPro stamps each period at its end.")


_FAMILIES: tuple[Callable[[Table, str], Convention | None], ...] = (
    _knmi,
    _fluxnet,
    _environment_canada,
    _open_meteo,
    _toa5,
    _eddypro,
    _openair,
)
