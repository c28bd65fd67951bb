"""What a table's header says: which quantity or part of the time a column holds, at what height, in what unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from stabviz.core.sky import FOOT
from stabviz.stations.reading import units

_SPEED = r"w(?:ind|nd)?(?:speed|spd|sp|s|vel|velocity)|spd|windgeschwindigkeit|windsnelheid"
_DIRECTION = r"w(?:ind|nd)?(?:from)?(?:direction|dir|d)|dir|drct|windrichtung|windrichting"
_TEMPERATURE = r"(?:air|ambient|drybulb|outdoor)?(?:temperature?|temp)(?:air)?|tair|airt|drybulb|lufttemperatur"
_SPREAD = r"sigma|sig|σ|sd|std|stdev|stddev|standarddeviation"

# Patterns for a header's letters and digits: (names that say the quantity, names that need its unit beside them).
_QUANTITIES = {
    "wind_speed": (_SPEED, r"wind|speed|ff|u|velocity"),
    "wind_direction": (_DIRECTION, r"direction|dd|ddd|wind|vane|azimuth|theta"),
    "cloud": (
        r"(?:total|tot)?(?:clouds?|cld|sky)(?:cover|coverage|amount|fraction)?(?:total)?|tcc|cloudiness",
        "n|cl|cc",
    ),
    "opaque_cloud": (r"(?:opaque|opq)(?:clouds?|cld|sky)?(?:cover)?", ""),
    "ceiling": (r"(?:cloud)?(?:ceiling|ceil|cig)(?:height|hgt|ht)?", ""),
    "temperature": (_TEMPERATURE, r"t|ta|tt|tmp|atmp"),
    "pressure": (r"(?:air|station|stn|surface|atmospheric|barometric)?(?:pressure|press|pres)", r"p|pa|bp|baro|ps"),
    "irradiance": (
        r"(?:solar|global|globalhorizontal)?irradiance|(?:solar|global|globalsolar|shortwave)(?:radiation|rad)"
        r"|ghi|swin|swdown|insolation",
        r"rg|sr|srad|solar|radiation|slr|slrw|slrkw",
    ),
    "sigma_theta": (rf"(?:{_SPREAD})(?:theta|θ|a|{_DIRECTION})|(?:{_DIRECTION}|direction)(?:{_SPREAD})", "sigma|sa"),
    "sigma_phi": (r"(?:sigma|sig|σ)(?:phi|φ|e)", ""),
    "sigma_w": (rf"(?:{_SPREAD})w|w(?:sigma|std)", ""),
    "delta_t": (r"(?:delta|δ)(?:t|temp|temperature)|(?:temp|temperature)(?:diff|difference)", r"dt"),
    "temperature_lower": (rf"(?:{_TEMPERATURE}|t)lower|lower(?:{_TEMPERATURE})", ""),
    "temperature_upper": (rf"(?:{_TEMPERATURE}|t)upper|upper(?:{_TEMPERATURE})", ""),
    "wind_speed_lower": (rf"(?:{_SPEED})lower|lower(?:{_SPEED})", ""),
    "wind_speed_upper": (rf"(?:{_SPEED})upper|upper(?:{_SPEED})", ""),
    "heat_flux": (r"(?:sensible)?heatflux|sensibleheat", r"h|hs|qh|shf"),
    "friction_velocity": (r"frictionvelocity|ustar|ust", ""),
    "obukhov_length": (r"(?:monin)?obukhov(?:length)?|molength", r"l|mol"),
    "roughness": (r"(?:surface)?roughness(?:length)?|z0", ""),
    "air_density": (r"airdensity", r"rho|rhoa|density"),
    "heat_capacity": (r"(?:air)?heatcapacity", r"cp"),
}
_ROLES = {
    "time": r"(?:obs|observation|valid)?(?:time|datetime|dateandtime|timestamp)(?:end|start)?|valid|hhmm|hrmn"
    r"|timeofday|zeit|uhrzeit|zeitstempel|tijd|heure|hora",
    "date": r"(?:obs|observation|mess)?(?:date|datum)|yyyymmdd(?:hh(?:mm)?)?|fecha",
    "year": r"year|yr|yyyy|yy|jahr",
    "month": r"month|mon|mo|mm|monat",
    "day": r"day|dy|dd|tag",
    "day_of_year": r"doy|dayofyear|jday|julianday",
    "hour": r"hour|hr|hh|hourending|stunde",
    "minute": r"minute|min|mi|mn",
    "second": r"second|sec|ss",
    "station": r"stn|(?:station|stations|site|location|climate)(?:id|code|number|no)?|icao",
    "name": r"(?:station|site)?name",
    "latitude": r"lat|latitude",
    "longitude": r"lon|long|lng|longitude",
    "elevation": r"elevation|elev|altitude",
    "zone": r"timezone|tz|(?:utc|gmt)offset(?:seconds|hours)?",
}
TIME_ROLES = frozenset({"time", "date", "year", "month", "day", "day_of_year", "hour", "minute", "second"})

_BRACKETS = re.compile(r"\((.*?)\)+|\[(.*?)\]")
_ZONE = re.compile(
    r"(?<![a-z])(?:(?:utc|gmt)(?!.?offset)(?:\s*[+-]\s*[\d:.]+)?|lst|local|standard|iso(?:8601)?)(?![a-z])"
)
_BOOM = r"(?:[ns][ew]?|[ewab])?(?=std|sd|avg|max|min|[^a-z/-]|-\d+\s*m|$)"
_HEIGHT = re.compile(rf"(\d+(?:\.\d+)?)[ _]?(m|ft)(?! s-1){_BOOM}")
_FILLER = re.compile(r"avg|ave|average|mean|at|in|of|smp|hourly|scalar|instant|agl")
_CAMPBELL = {r"_sd[1u]_wvt$": " std", r"_(?:s|u|d1|du)_wvt$": "", r"^airt([cf])(?![a-z])": r"airt \1"}


@dataclass(frozen=True)
class Meaning:
    """A header's meaning. `unit` is as the file spells it; a lower `rank` is a surer name."""

    name: str
    unit: str = ""
    heights: tuple[float, ...] = ()
    rank: int = 0


def bare(header: str) -> str:
    """Reduce a header to its letters and digits, without what is in brackets."""
    return "".join(_words(_BRACKETS.sub(" ", _fold(header))))


@lru_cache(maxsize=4096)
def role(header: str) -> str:
    """Name the part of the time or of the site that a column holds, or give ""."""
    key = bare(_ZONE.sub(" ", _fold(header)))
    if not key and _ZONE.search(_fold(header)):
        return "time"
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, key)), "")


def describe(header: str) -> tuple[str, str, tuple[float, ...]]:
    """Split a header into the rest of its text, its bracketed unit and its heights [m]."""
    text, unit = _fold(header), ""
    for match in _BRACKETS.finditer(header):
        inside = (match[1] or match[2] or "").strip()
        if not _HEIGHT.fullmatch(_fold(inside).removeprefix("at ")):
            unit = unit if unit and units.is_unit(unit) else inside
            text = text.replace(_fold(match[0]), " ")
    heights = tuple(float(number) * (FOOT if length == "ft" else 1) for number, length in _HEIGHT.findall(text))
    return _HEIGHT.sub(" ", text), unit, tuple(height for height in heights if height > 0)


@lru_cache(maxsize=4096)
def meaning(header: str, unit_below: str = "") -> Meaning | None:
    """Recognise a weather column from its header and from the cell under it in a row of units."""
    text, unit, heights = describe(header)
    unit = unit or unit_below
    for pattern, replacement in _CAMPBELL.items():
        text = re.sub(pattern, replacement, text)
    words = [word for word in _words(text) if not _FILLER.fullmatch(word)]
    for cut in range(len(words), max(len(words) - 4, 0), -1):  # the last words may be a unit
        key, tail = "".join(words[:cut]), " ".join(words[cut:])
        for name, (sure, doubtful) in _QUANTITIES.items():
            is_sure = re.fullmatch(rf"(?:{sure})(\d{{0,3}})", key)
            if not (is_sure or re.fullmatch(doubtful, key)) or (tail and not units.find(name, tail)):
                continue
            spelling = unit if units.find(name, unit) else tail or unit
            if is_sure:
                return Meaning(name, spelling, heights, 2 if is_sure[1] else int(key != name.replace("_", "")))
            if units.find(name, spelling):
                return Meaning(name, spelling, heights, 2)
    return None


def _fold(header: str) -> str:
    return unicodedata.normalize("NFKC", header[:120]).strip().lower().replace("u*", "ustar").replace("t*", "tstar")


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|%", text)
