"""The columns of a station record, the units that each may come in, and the spellings of those units."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stabviz.core.arrays import Floats
from stabviz.core.sky import FOOT, KNOT

# A unit is (scale, shift): SI = value × scale + shift. The first of each kind is the usual one.
Unit = tuple[float, float]
_SPEED = {"m/s": (1.0, 0.0), "kt": (KNOT, 0.0), "km/h": (1 / 3.6, 0.0), "mph": (0.44704, 0.0)}
_SPEED |= {"cm/s": (0.01, 0.0), "ft/s": (FOOT, 0.0)}
_ANGLE = {"deg": (1.0, 0.0), "rad": (180 / np.pi, 0.0)}
_COVER = {"oktas": (1 / 8, 0.0), "tenths": (0.1, 0.0), "%": (0.01, 0.0), "fraction": (1.0, 0.0)}
_LENGTH = {"m": (1.0, 0.0), "ft": (FOOT, 0.0), "km": (1000.0, 0.0), "cm": (0.01, 0.0)}
_TEMPERATURE = {"degC": (1.0, 273.15), "degF": (5 / 9, 459.67 * 5 / 9), "K": (1.0, 0.0)}
_DIFFERENCE = {"K": (1.0, 0.0), "degC": (1.0, 0.0), "degF": (5 / 9, 0.0)}
_PRESSURE = {"hPa": (100.0, 0.0), "Pa": (1.0, 0.0), "kPa": (1000.0, 0.0), "inHg": (3386.389, 0.0)}
_PRESSURE |= {"mmHg": (133.3224, 0.0)}
_FLUX = {"W/m2": (1.0, 0.0), "kW/m2": (1000.0, 0.0), "J/cm2/h": (1e4 / 3600, 0.0), "MJ/m2/h": (1e6 / 3600, 0.0)}
_FLUX |= {"kJ/m2/h": (1e3 / 3600, 0.0), "J/m2/h": (1 / 3600, 0.0)}

# Patterns for what `_plain` leaves of each spelling.
_SPELLINGS = {
    "m/s": r"(m|met(er|re|ro)s?)(/|por|pro)?(s|se[ckg]s?|se[ckg][ou]nd[eos]?)(-?1)?|mps|м/с",
    "kt": r"kts?|kn|knots?",
    "km/h": r"(km|kilomet(er|re)s?)/?(h|hr|hour)(-?1)?|kph|kmph",
    "mph": r"mph|mp/h|(mi|miles?)/(h|hr|hour)",
    "cm/s": r"cm/?s(-1)?",
    "ft/s": r"(ft|feet)/(s|sec|second)|fps",
    "deg": r"(deg|grad(os|er|en)?|graus|gr|deggr)(t|true|compass|0-360)?"
    r"((cw|clockwise)?(from|eof|eastof)?(true)?(n|north))?|0-360(deg)?",
    "rad": r"rad|radians?",
    "oktas": r"o[kc]tas?|octants?|eighths?|/8|1/8|8ths|0-[89]",
    "tenths": r"tenths?|/10|1/10|10ths|0-10",
    "%": r"%|percent|pct|/cent|0-100",
    "fraction": r"fraction|frac|0-1|0to1",
    "m": r"m|met(er|re)s?|magl",
    "ft": r"(ft|feet|foot)(agl)?",
    "km": r"km",
    "cm": r"cm",
    "degC": r"(deg|o)?(c|cel[sc]ius|centigrade)",
    "degF": r"(deg|o)?(f|fahrenheit)",
    "K": r"(deg)?(k|kelvins?)",
    "hPa": r"hpa|mb|mbars?|millibars?|hectopascals?",
    "Pa": r"pa|pascals?",
    "kPa": r"kpa",
    "inHg": r"inhg",
    "mmHg": r"mmhg",
    "W/m2": r"(wh?|watts?)/?((m|met(er|re))-?2|sqm)",
    "kW/m2": r"kw/?m-?2",
    "J/cm2/h": r"j/cm2/h",
    "MJ/m2/h": r"mj/(m2/)?hr?",
    "kJ/m2/h": r"kj/?m-?2/?(h|hr|hour)(-1)?",
    "J/m2/h": r"j/m2/h",
    "J/m2/h downward": r"j/m2/hdownward",
    "kg/m3": r"kg/?m-?3",
    "J/kg/K": r"j/?kg(-1)?/?k(-1)?",
}
PER_HEIGHT = re.compile(
    r"(?i)(?:(?<![\d ])(?<!\dm)(?<! m)(?<!ft) ?/|per)[ _]*"
    r"(10+[ _]*(?=m|ft)|(?=k?m\b))(m|ft|km)(?:et(?:er|re)s?)?(?![a-z])"
)
"""What makes a difference a gradient, as in "C/100m" or "K per km", but not in "10m/100m"."""
_MULTIPLE = re.compile(r"(0\.0*1|10+|tens|hundreds|tenths)'?s?\s*(?:of\s+)?(\D.*)")
_MULTIPLE_WORDS = {"tens": 10, "hundreds": 100, "tenths": 0.1}


@dataclass(frozen=True)
class Column:
    """One column of a station record."""

    label: str
    conversions: dict[str, Unit]
    low: float
    high: float
    """With `low`, the range in SI units outside which a value cannot be real."""

    @property
    def units(self) -> tuple[str, ...]:
        """The units that a file may give it in."""
        return tuple(self.conversions)


COLUMNS = {
    "wind_speed": Column("Wind speed", _SPEED, 0, 90),
    "wind_direction": Column("Wind direction", _ANGLE, 0, 360),
    "cloud": Column("Total cloud", _COVER, 0, 1),
    "opaque_cloud": Column("Opaque cloud", _COVER, 0, 1),
    "ceiling": Column("Ceiling", _LENGTH, 0, np.inf),
    "temperature": Column("Temperature", _TEMPERATURE, 180, 335),
    "pressure": Column("Station pressure", _PRESSURE, 30_000, 110_000),
    "irradiance": Column("Solar irradiance", _FLUX, -50, 1600),
    "sigma_theta": Column("σθ", _ANGLE, 0, 180),
    "sigma_phi": Column("σφ", _ANGLE, 0, 90),
    "sigma_w": Column("σw", _SPEED, 0, 10),
    "delta_t": Column("ΔT, upper minus lower", _DIFFERENCE, -30, 30),
    "temperature_lower": Column("Lower temperature", _TEMPERATURE, 180, 335),
    "temperature_upper": Column("Upper temperature", _TEMPERATURE, 180, 335),
    "wind_speed_lower": Column("Lower wind speed", _SPEED, 0, 90),
    "wind_speed_upper": Column("Upper wind speed", _SPEED, 0, 90),
    "heat_flux": Column("Sensible heat flux", _FLUX | {"J/m2/h downward": (-1 / 3600, 0.0)}, -800, 1200),
    "friction_velocity": Column("Friction velocity", _SPEED, 0, 8),
    "obukhov_length": Column("Obukhov length", _LENGTH, -np.inf, np.inf),
    "roughness": Column("Roughness length", _LENGTH, 1e-7, 10),
    "air_density": Column("Air density", {"kg/m3": (1.0, 0.0)}, 0.3, 2),
    "heat_capacity": Column("Heat capacity of air", {"J/kg/K": (1.0, 0.0)}, 900, 1200),
}
"""Each column's label and accepted units, by its name in `Station.data`."""
SI = {name: next(unit for unit, to in column.conversions.items() if to == (1, 0)) for name, column in COLUMNS.items()}
"""The unit in which each column is stored."""


def find(name: str, spelling: str) -> Unit | None:
    """Find the unit of column `name` that a text such as "Metres/Second" or "10s deg" spells."""
    spelling = spelling.strip().lower()
    plain = _plain(PER_HEIGHT.sub("", spelling) if name == "delta_t" else spelling)
    for unit, conversion in COLUMNS[name].conversions.items():
        if re.fullmatch(_SPELLINGS[unit], plain):
            return conversion
    if (multiple := _MULTIPLE.fullmatch(spelling)) and (base := find(name, multiple[2])):
        return base[0] * float(_MULTIPLE_WORDS.get(multiple[1], multiple[1])), base[1]
    return None


def per_height(text: str) -> float | None:
    """Give the metres to which a gradient's unit refers, as 100 for "ΔT (C/100m)"; None if the text has none."""
    match = PER_HEIGHT.search(text)
    return float(match[1].strip(" _") or 1) * _LENGTH[match[2].lower()][0] if match else None


def usual_spelling(name: str, spelling: str) -> str:
    """Spell a unit as `COLUMNS` does, if it is one of those; "" if it is not known at all."""
    found = find(name, spelling)
    return next((unit for unit, same in COLUMNS[name].conversions.items() if same == found), spelling if found else "")


@lru_cache(maxsize=4096)
def is_unit(spelling: str) -> bool:
    """Tell whether a text spells a unit of any column."""
    return any(find(name, spelling) for name in COLUMNS)


def to_si(name: str, values: Floats, spelling: str) -> Floats:
    """Convert a column from a unit that `find` knows. Nine oktas, a sky obscured, is full cover."""
    unit = find(name, spelling)
    if unit is None:
        raise KeyError(spelling)
    if name.endswith("cloud") and unit == _COVER["oktas"]:
        values = np.where((values > 8) & (values <= 9), 8, values)
    with np.errstate(over="ignore"):
        return values * unit[0] + unit[1]


def _plain(spelling: str) -> str:
    text = unicodedata.normalize("NFKC", spelling.replace("º", "°").replace("˚", "°")).replace("−", "-")
    # A degree sign or a superscript read in the wrong code page is some other letter in the same place.
    text = re.sub(r"^(?:[^\x00-\x7f]+|\?)(?=\s*[cfk]?$)|°", "deg", text.lower())
    text = re.sub(r"(?<=/m)(?:[^\x00-\x7f]+2?|\?)$", "2", text)
    text = re.sub(r"degrees?|degs", "deg", text).replace("per", "/")
    return re.sub(r"^in\s+(?!hg)|\+1|[\s_^*.·()\[\]{}]", "", text)
