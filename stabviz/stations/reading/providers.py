"""What each provider's documentation settles that its tables leave out: names, units, zone, codes and flags.

Headers are matched by their lower-case letters and digits, so "V_N" is "vn". Every pattern is a regular expression.
"""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from stabviz.stations.reading.columns import cloud_columns
from stabviz.stations.reading.columns.names import Meaning
from stabviz.stations.reading.columns.units import SI
from stabviz.stations.reading.tables.cells import Table
from stabviz.stations.reading.times import zones


class Periods(NamedTuple):
    """An archive whose rows `before` some year were kept in another `zone` than UTC."""

    zone: str
    before: int
    pattern: str = "(?!)"
    """Finds each period's first day, last day, column and zone in the archive's metadata."""
    doubt: str = ""
    """If only some of those rows were, what to say when there is no metadata."""


class UnitCodes(NamedTuple):
    """A column whose `codes` cast doubt on the wind's unit, and the `words` that say so."""

    header: str
    codes: tuple[int, ...]
    words: str


@dataclass(frozen=True)
class Provider:
    """One family of tables."""

    name: str = "table"
    headers: str = ""
    """Patterns, set apart by spaces, that must each match a header."""
    text: str = ""
    """A pattern that must occur in the lines around the table."""
    cells: tuple[str, str] | None = None
    """Patterns for a header, and for the start of most of the cells under it."""
    columns: Mapping[str, Meaning | str] = field(default_factory=dict)
    """A quantity, or a `names.role`, by header. A unit that the file states comes before the one here."""
    loose: bool = False
    """Whether other headers are read by their usual meaning even if they state no unit."""
    layers: cloud_columns.Layers | None = None
    codes: dict[str, dict[float, float]] = field(default_factory=dict)
    """What codes stand for, by quantity."""
    unit_codes: UnitCodes | None = None
    suffixes: str = ""
    """Letters that may follow a number without changing it."""
    invalid: str = ""
    """A pattern for the flags that condemn a value."""
    parameters: dict[str, str] = field(default_factory=dict)
    """Names for the codes in a column of parameters."""
    states: tuple[str, ...] = ()
    """Patterns for facts around the table, in groups named by role. CODE stands for the station's code."""
    zone: dt.timezone | None = None
    assumed: bool = False
    """Whether the zone is only the provider's default."""
    periods: Periods | None = None
    clock: str = ""
    """What can be said of the stamps when their zone must be asked."""
    local: float | None = None
    hour_ending: bool = False
    reports: bool = False
    """Whether rows are a station's reports, which may share a time, and whose other columns are not kept."""
    airports: bool = False
    typical_years: bool = False
    """Whether the provider also offers typical years, whose months come from different real ones."""
    note: str = ""


UNREAD = r"(?i).+_(measurement_code|report_type|source_code|source_station_id)"
"""Headers that are not worth their memory: two thirds of GHCNh's."""
HEADERLESS = {
    r"\d{4} +\d\d? +\d\d? +\d\d?( +-?\d+){8}": "year month day hour temp dewp slp wdir wspd skycode rain1h rain6h",
    r"\d{4}-\d\d-\d\d,\d\d?(,[-\d.]*){11}": "date,hour,temp,dwpt,rhum,prcp,snow,wdir,wspd,wpgt,pres,tsun,coco,bulk",
}
"""The header that ISD-Lite and Meteostat's older bulk files lack, by a pattern for their rows."""

_NUMBER = r"-?\d+(?:[.,]\d+)?"
_CELSIUS, _HPA = Meaning("temperature", "degC"), Meaning("pressure", "hPa")
_OKTAS, _SUNSHINE = Meaning("cloud", "oktas"), Meaning("irradiance", "W/m2")
_NO_DIRECTION = {"wind_direction": {0.0: np.nan}}


def _wind(speed: str, direction: str, unit: str = "m/s", at: float = 10, angle: str = "deg") -> dict[str, Any]:
    """Give the columns of a wind that is measured `at` a height [m], or with 0 at an unknown one."""
    heights = (at,) if at else ()
    return {speed: Meaning("wind_speed", unit, heights), direction: Meaning("wind_direction", angle, heights)}


_GHCNH = Provider(
    "GHCNh",
    "station(id)? (temperature|windspeed|skycover.*)qualitycode",
    columns=_wind("windspeed", "winddirection")
    | {"temperature": _CELSIUS, "stationlevelpressure": _HPA, "ceilingheight": Meaning("ceiling", "m")},
    layers=cloud_columns.Layers(r"skycover(\D*)(\d)(?<!baseht\d)", r"skycover(\D*)baseht(\d)", total="skycondition"),
    invalid="[37]|[LoFDdWKTShVwNEpH]+",  # erroneous at the source, or failed one of NOAA's own tests
    zone=dt.UTC,
    reports=True,
)
_LCD = Provider(
    "LCD",
    "date hourly(windspeed|skyconditions)",
    columns=_wind("hourlywindspeed", "hourlywinddirection", "mph")
    | {
        "hourlydrybulbtemp(erature|f)": Meaning("temperature", "degF"),
        "hourlystationpressure": Meaning("pressure", "inHg"),
    },
    layers=cloud_columns.Layers("hourlyskyconditions", metres=30.48),
    suffixes="s*",
    clock=zones.STANDARD,
    reports=True,
    note="LCD's US units were used: wind in mph, and cloud bases in hundreds of feet.",
)
# The headers are the same in either unit. A pressure tells which, or else the station's code: USW… in version 2.
_LCD_METRIC = replace(
    _LCD,
    cells=("hourlystationpressure", r"\d{3}"),
    columns=_wind("hourlywindspeed", "hourlywinddirection")
    | {"hourlydrybulbtemp(erature|f)": _CELSIUS, "hourlystationpressure": _HPA},
    layers=cloud_columns.Layers("hourlyskyconditions", metres=100),
    note="LCD's metric units were used: wind in m/s, and cloud bases in hundreds of metres.",
)
_IEM = Provider(
    "IEM ASOS",
    "station valid.* sknt|sped|skyc1|tmpf|drct",
    columns=_wind("sknt", "drct", "kt")
    | {"sped": Meaning("wind_speed", "mph", (10,), rank=1)}
    | {"tmpf": Meaning("temperature", "degF"), "tmpc": replace(_CELSIUS, rank=1)},
    layers=cloud_columns.IOWA,
    codes=_NO_DIRECTION,  # north is 360, and 0 with a speed is a variable wind
    states=(r"Time Zone\s*-> *(?P<zone>[\w/+-]+)",),
    zone=dt.UTC,
    assumed=True,
    reports=True,
    airports=True,
)
_ISD_LITE = Provider(
    "ISD-Lite",
    "skycode rain6h",
    columns=_wind("wspd", "wdir", "0.1 m/s") | {"temp": Meaning("temperature", "0.1 degC")},
    layers=cloud_columns.Layers(total="skycode"),
    states=(r"(?P<station>\d{6}(?:-\d{5})?)-\d{4}",),
    zone=dt.UTC,
    reports=True,
)
_DWD = Provider(
    "DWD",
    "stationsid messdatum",
    columns=_wind("f|ff|ff(st)?10|windgeschwindigkeit", "d|dd|dd(st)?10|windrichtung", at=0)
    | {"vn|gesamtbedeckungsgrad": _OKTAS, "tt|tttu|tt10|lufttemperatur": _CELSIUS, "p0|pp10": _HPA},
    layers=cloud_columns.Layers(r"vs(\d)ns", r"vs(\d)hhs"),
    codes=_NO_DIRECTION | {"cloud": {-1: 8}},
    states=(
        r"^ *CODE;(?P<elevation>[- \d.]+);(?P<latitude>[ \d.]+);(?P<longitude>[ \d.]+);\d{8};[ \d]*;(?P<name>[^;\n]+)$",
        r"^ *CODE;[^;\n]+;(?:[-\d.]+;){3}(?P<wind_height>[\d.]+);\d{8};\d*;[^;\n]*;Wind",
    ),
    periods=Periods(
        "MEZ",
        2004,
        r"(?m)^ *\d+;(\d{8});(\d{8});[^;\n]*;(\w+);.*;[^;\n]*\bin (MEZ|UTC)",
        "DWD's older hours may be in MEZ, but were taken as UTC; the whole zip says which are.",
    ),
    zone=dt.UTC,
    local=1,
    reports=True,
)
_DWD_10_MINUTES = replace(_DWD, cells=("messdatum", r"\d{12}"), codes={}, periods=Periods("MEZ", 2000))
_MIDAS = Provider(
    "MIDAS",
    "ob(end)?time srcid",
    columns=_wind("(mean)?windspeed", "winddirection|meanwinddir", "kt")
    | {"cldttlamtid": _OKTAS, "airtemperature": _CELSIUS, "stnpres": _HPA, "srcid": "station"},
    layers=cloud_columns.Layers(r"cldamtid(\d)", r"cldbasehtid(\d)", metres=10),
    unit_codes=UnitCodes("windspeedunitid", (0, 1), "is 0 or 1, which may mean m/s; the wind was read in knots."),
    states=(
        rf"^location\tG\t(?P<latitude>{_NUMBER})\t(?P<longitude>{_NUMBER})",
        rf"^height\tG\t(?P<elevation>{_NUMBER})",
        r"^observation_station\tG\t(?P<name>[^\t\n]+)",
    ),
    zone=dt.UTC,
    local=0,
    reports=True,
)
_METEO_FRANCE = Provider(
    "Météo-France",
    "(num)?poste aaaammjjhh|date ff|n|t",
    columns=_wind("ff", "dd") | {"n": _OKTAS, "t": _CELSIUS, "pstat": _HPA, "glo": Meaning("irradiance", "J/cm2/h")},
    layers=cloud_columns.Layers(r"n(\d)", r"b(\d)"),
    codes=_NO_DIRECTION,
    zone=dt.UTC,
    local=1,
    reports=True,
)
_METEO_FRANCE_OVERSEAS = replace(
    _METEO_FRANCE,
    cells=("(num)?poste", r"9[78]\d{6}"),
    zone=None,
    local=None,
    clock=zones.STANDARD,
)
_METEO_FRANCE_SYNOP = Provider(
    "Météo-France SYNOP",
    "numersta date ff",
    columns=_wind("ff", "dd")
    | {"n": Meaning("cloud", "%"), "t": Meaning("temperature", "K"), "pres": Meaning("pressure", "Pa")},
    layers=cloud_columns.Layers(r"nnuage(\d)", r"hnuage(\d)"),
    codes=_NO_DIRECTION | {"cloud": {101: 100}},
    zone=dt.UTC,
    reports=True,
)
_METEO_FRANCE_SYNOP_2026 = replace(
    _METEO_FRANCE_SYNOP,
    headers="geoidwmo validitytime ff",
    columns={**_METEO_FRANCE_SYNOP.columns, "geoidwmo": "station"},
)
_BOM = Provider(
    "BoM",
    "stationnumber hm|hc|hd|aw|qualityof.*",
    layers=cloud_columns.Layers(
        r"(.*)cloudamountof(.+)group.*", r"(.*)cloudheightof(.+)group.*", 0.3048, clear=".*skyclearflag"
    ),
    invalid="W",
    states=(r"^st, *0*CODE,[^,]*,(?P<name>[^,]+),[^,]*,[^,]*,(?P<latitude>[- \d.]+),(?P<longitude>[ \d.]+),",),
    reports=True,
)
_CANADA_API = Provider(
    "Environment Canada",
    "climateidentifier (local|utc)date",
    columns=_wind("windspeed", "winddirection", "km/h", angle="10s deg")
    | {"temp": _CELSIUS, "stationpressure": Meaning("pressure", "kPa"), "x": "longitude", "y": "latitude"},
    codes=_NO_DIRECTION,
    clock=zones.STANDARD,
    reports=True,
)
_CANADA = Provider(
    "Environment Canada",
    "windspdflag|vitduventindicateur",
    columns=_wind("windspd|vitduvent", "winddir|dirduvent", "km/h", angle="10s deg")
    | {"pression.*lastation": Meaning("pressure", "kPa")}
    | {"dateheure": "time", "nomdelastation": "name", "idclimatologique": "station"},
    loose=True,
    codes=_NO_DIRECTION,
    clock=zones.STANDARD,
)
_METEOSTAT = Provider(
    "Meteostat",
    "wspd wpgt|coco|cldc|wspdsource",
    columns=_wind("wspd", "wdir", "km/h", at=0) | {"cldc": _OKTAS, "temp": _CELSIUS},
    clock="Meteostat's times are in UTC unless a local zone was chosen for the download.",
    note="Meteostat's metric units were used, with wind in km/h. It fills gaps with a model's values.",
)
_METEOSTAT_BULK = replace(
    _METEOSTAT,
    headers=f"{_METEOSTAT.headers} hour wspdsource|bulk",
    states=(r"^(?P<station>[0-9A-Z]{5})\.csv",),
    zone=dt.UTC,
)
_ERA5 = Provider(
    "ERA5",
    "validtime [uv]100?|[td]2m|tcc|ssrd|sshf|sp|tp",
    columns={
        "u10": Meaning("wind_u", "m/s", (10,)),
        "v10": Meaning("wind_v", "m/s", (10,)),
        "u100": Meaning("wind_u", "m/s", (100,)),
        "v100": Meaning("wind_v", "m/s", (100,)),
        "tcc": Meaning("cloud", "fraction"),
        "t2m": Meaning("temperature", "K", (2,)),
        "sp": Meaning("pressure", "Pa"),
        "ssrd": Meaning("irradiance", "J/m2/h"),
        "sshf": Meaning("heat_flux", "J/m2/h downward"),
        "zust": Meaning("friction_velocity", "m/s"),
        "fsr": Meaning("roughness", "m"),
    },
    zone=dt.UTC,
    note="ERA5 is a model's mean over a grid cell, not an observation.",
)
_POWER = Provider(
    "NASA POWER",
    text="NASA/POWER",
    columns={**_wind("ws2m", "wd2m", at=2), **_wind("ws10m", "wd10m"), **_wind("ws50m", "wd50m", at=50)}
    | {"cloudamt": Meaning("cloud", "%"), "allskysfcswdwn": _SUNSHINE}
    | {"t2m": replace(_CELSIUS, heights=(2,)), "ps": Meaning("pressure", "kPa")},
    states=(
        r"^Dates .* in (?P<zone>UTC)",
        r"^Dates .* in (?P<solar>LST)",
        rf"^Elevation .*= *(?P<elevation>{_NUMBER})",
    ),
    clock="NASA POWER's times are local solar ones unless UTC was chosen for the download.",
    note="NASA POWER is a model's mean over a grid cell, not an observation.",
)
_NSRDB = Provider(
    "NSRDB",
    text=r"(^|\t)NSRDB(\t|$)",
    columns=_wind("windspeed", "winddirection", at=2) | {"temperature": _CELSIUS, "pressure": _HPA, "ghi": _SUNSHINE},
    typical_years=True,
)
_PVGIS = Provider(
    "PVGIS",
    "time(utc)? ws10m gh|gi|gbi|hsun",
    columns=_wind("ws10m", "wd10m")
    | {"t2m": replace(_CELSIUS, heights=(2,)), "sp": Meaning("pressure", "Pa"), "gh": _SUNSHINE},
    zone=dt.UTC,
    typical_years=True,
)
_PVGIS_LEVEL = replace(_PVGIS, text=r"^Slope\W+0 deg", columns={**_PVGIS.columns, "gi": _SUNSHINE})
_KNMI = Provider(
    "KNMI",
    "stn yyyymmdd hh?",
    columns=_wind("ff", "dd", "0.1 m/s")
    | {"fh": Meaning("wind_speed", "0.1 m/s", (10,), rank=1), "n": _OKTAS}
    | {"t": Meaning("temperature", "0.1 degC", (1.5,)), "q": Meaning("irradiance", "J/cm2/h")}
    | {"hh?": "hour"},
    codes=_NO_DIRECTION,
    states=(
        rf"^CODE:?\s+(?P<longitude>{_NUMBER})\s+(?P<latitude>{_NUMBER})\s+(?P<elevation>{_NUMBER})\s+(?P<name>.*)",
    ),
    zone=dt.UTC,
    note="KNMI's units were used: wind in 0.1 m/s, cloud in oktas with 9 for a hidden sky, and hours 1 to 24.",
)
_FLUX_TOWER = _wind("ws", "wd", at=0) | {
    "wdsigma": Meaning("sigma_theta", "deg"),
    "wsigma": Meaning("sigma_w", "m/s"),
    "ta": _CELSIUS,
    "pa": Meaning("pressure", "kPa"),
    "swin": _SUNSHINE,
    "h": Meaning("heat_flux", "W/m2"),
    "ustar": Meaning("friction_velocity", "m/s"),
    "molength": Meaning("obukhov_length", "m"),
}
_FLUXNET = Provider(
    "AmeriFlux/FLUXNET",
    f"timestamp(start|end) ({'|'.join(_FLUX_TOWER)}).*",
    # Qualifiers mark a sensor's place (which is an index and not a height), or a gap-filled series.
    columns={
        key + qualifier: replace(meaning, rank=rank)
        for rank, qualifier in enumerate(("", r"(pi)?(\d+a?)?", r"(pi)?f(mds)?(\d+a?)?"))
        for key, meaning in _FLUX_TOWER.items()
    },
    loose=True,
    clock=zones.STANDARD,
    note="The units of AmeriFlux and FLUXNET were used.",
)
_OPENAIR = Provider(
    "openair table",
    "date ws wd|cl",
    columns=_wind("ws", "wd", at=0) | {"cl": _OKTAS, "airtemp": _CELSIUS, "ceilhgt": Meaning("ceiling", "m")},
    loose=True,
    clock="The times of openair's own data are in UTC.",
    note="The headers are those of the R package openair, so unless they say otherwise ws is in m/s and cl in oktas.",
)
_EEA = Provider(
    "EEA",
    "samplingpoint start|datetimebegin validity",
    parameters={"1": "SO2", "5": "PM10", "7": "O3", "8": "NO2", "9": "NOx", "10": "CO", "38": "NO", "6001": "PM2.5"},
    zone=zones.fixed(1),
)
_UK_AIR = Provider(
    "UK-AIR",
    text="UK-AIR|data from Defra",
    states=(r"^Status:.*\n(?P<name>[^\t\n]+)$",),
    zone=dt.UTC,
    local=0,
    hour_ending=True,
)
_STABVIZ = Provider(
    "stabviz's own table",
    "class classnumber|scheme reason|rules windspeed",
    columns={name.replace("_", ""): Meaning(name, unit) for name, unit in SI.items()} | {"insolation|speed": ""},
    typical_years=True,
    note="The table is stabviz's own, in SI units. It does not keep the site's position or the instruments' heights.",
)
# Beside the irradiance, Smith's fluxes are working and were not measured.
_STABVIZ_SMITH = replace(
    _STABVIZ,
    headers=f"{_STABVIZ.headers} irradiance p",
    columns={"heatflux|frictionvelocity": "", **_STABVIZ.columns},
)

PROVIDERS = (
    *(_STABVIZ_SMITH, _STABVIZ),
    *(_LCD_METRIC, replace(_LCD, cells=("hourlystationpressure", r"\d"))),
    *(replace(_LCD_METRIC, cells=("station", "[A-Z]")), _LCD),
    *(_GHCNH, _IEM, _ISD_LITE, _DWD_10_MINUTES, _DWD, _MIDAS, _BOM, _CANADA_API, _KNMI),
    *(_METEO_FRANCE_OVERSEAS, _METEO_FRANCE, _METEO_FRANCE_SYNOP, _METEO_FRANCE_SYNOP_2026),
    *(_METEOSTAT_BULK, _METEOSTAT),
    *(_ERA5, _POWER, _NSRDB, _PVGIS_LEVEL, _PVGIS, _FLUXNET, _CANADA, _EEA, _UK_AIR),
    Provider("Open-Meteo", text="utc_offset_seconds"),
    Provider("TOA5", text=r"\ATOA5\t", states=(r"\ATOA5\t(?P<name>[^\t\n]*)",)),
    Provider("EddyPro", "filerecords ustar", note="EddyPro stamps each period at its end."),
    Provider("AQS", "statecode countycode samplemeasurement", clock=zones.STANDARD),
    Provider("OpenAQ", "locationid parameter value sensors?id|datetimeutc", hour_ending=True),
    Provider(
        "OpenAQ",
        "location city utc local parameter value",
        note="OpenAQ's stamps usually end their hour, but this older export does not say so; see hour_ending=.",
    ),
    Provider("AirNow", "aqsid validtime", columns={"aqsid": "station", "gmtoffset": "local_zone"}, zone=dt.UTC),
    _OPENAIR,
)
"""In the order in which they are tried."""


def recognise(table: Table) -> Provider:
    """Find a table's provider, or give one that settles nothing."""
    for provider in PROVIDERS:
        headed = all(table.matching(pattern) for pattern in provider.headers.split())
        said = headed and re.search(provider.text, table.around, re.IGNORECASE | re.MULTILINE)
        if said and (not provider.cells or _mostly_starts_with(table, *provider.cells)):
            return provider
    return Provider()


def _mostly_starts_with(table: Table, header: str, cell: str) -> bool:
    columns = (table.frame[at].dropna().head(200).astype(str).str.strip() for at in table.matching(header))
    return any(column.str.match(cell).mean() > 0.5 for column in columns if len(column))
