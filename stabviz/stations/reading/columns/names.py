"""What a table's header says: which quantity or part of the time a column holds, at what height, in what unit."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import lru_cache

from stabviz.core.sky import FOOT
from stabviz.stations.reading.columns import units
from stabviz.stations.reading.times import zones

_SPEED = r"w(?:ind|nd)?(?:speed|spd|sp|s|vel|velocity)|spd|windgeschwindigkeit|windsnelheid"
_DIRECTION = r"w(?:ind|nd)?(?:from)?(?:direction|dir|d)|windbearing|dir|drct|windrichtung|windrichting"
_TEMPERATURE = r"(?:air|ambient|drybulb|outdoor)?(?:temperature?|temp)(?:air|out)?|tair|airt|drybulb|lufttemperatur"
_SPREAD = r"sigma|sig|σ|sd|std|stdev|stddev|standarddeviation"

# Patterns for a header's letters and digits: (names that say the quantity, names that need its unit beside them).
_QUANTITIES = {
    "wind_speed": (_SPEED, r"wind|speed|ff|u|velocity"),
    "wind_direction": (_DIRECTION, r"direction|dd|ddd|wind|vane|azimuth|theta"),
    "cloud": (
        r"(?:total|tot)?(?:clouds?|cld|sky)(?:cover|coverage|amount|fraction)?(?:total)?|tcc|cloudiness",
        "n|cl|cc",
    ),
    "opaque_cloud": (r"(?:opaque|opq)(?:clouds?|cld|sky)?(?:cover)?|(?:cloud|sky)(?:cover)?opaque", ""),
    "ceiling": (r"(?:cloud)?(?:ceiling|ceil|cig)(?:height|hgt|ht)?", ""),
    "temperature": (_TEMPERATURE, r"t|ta|tt|tmp|atmp"),
    "pressure": (
        r"(?:air|station|stationlevel|stn|surface|atmospheric|barometric)?(?:pressure|press|pres)",
        r"p|pa|bp|baro|ps",
    ),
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
_COMPONENTS = {
    "wind_u": r"(?:wind)?u(?:comp|component)?(?:of)?(?:wind)?|eastwardwind|ux",
    "wind_v": r"(?:wind)?v(?:comp|component)?(?:of)?(?:wind)?|northwardwind|uy",
}
_ROLES = {
    "time": r"(?:obs?|obend|observation|valid|validity|start|end)?(?:time|datetime|dateandtime|timestamp)"
    r"(?:end|start|begin)?"
    r"|valid|hhmm|hrmn|timeofday|zeit|uhrzeit|zeitstempel|tijd|heure|hora|start|end|(?:daymonthyear)?hour24minutes",
    "date": r"(?:obs|observation|mess|valid|start|end)?(?:date|datum)|(?:yyyymmdd|aaaammjj)(?:hh(?:m[mn])?)?|fecha"
    r"|daymonthyear|(?:date)?(?:yymmdd|(?:ddmm|mmdd)(?:yy){1,2}|(?:yy){1,2}ddd)(?:hh(?:m[mn])?)?",
    "year": r"year|yr|yyyy|yy|jahr|yearmonthdayhours?minutes",
    "month": r"month|mon|mo|mm|monat",
    "day": r"day|dy|dd|tag",
    "day_of_year": r"doy|dayofyear|jday|julianday",
    "hour": r"hour|hr|hh|hh24|hour(?:ending|beginning)|stunde",
    "minute": r"minute|min|mi|mn",
    "second": r"second|sec|ss",
    "station": r"stn|(?:(?:airquality)?stations?|site|location|climate)(?:id|identifier|code|num|number|no)?|icao"
    r"|(?:num)?poste|numersta|samplingpoint",
    "region": r"(?:state|county)code",
    "name": r"(?:station|site|location)?name|nomusuel",
    "latitude": r"(?:badmlocation)?lat|latitude?(?:deg.*|tofour.*)?",
    "longitude": r"lon|(?:badmlocation)?long|lng|longitude?(?:deg.*|tofour.*)?",
    "elevation": r"elevation|(?:badmlocation)?elev|altitude|alti",
    "zone": r"timezone|tz|(?:utc|gmt)offset(?:hours)?",
    "zone_seconds": r"utcoffsetseconds",
    "wind_height": r"(?:anemometer|wind(?:speed|sensor)?)height|badminst(?:sa)?height(?:sa)?",
    "parameter": r"(?:parameter|(?:air)?pollutant|species|variable|component|element)(?:name)?",
    "value": r"value|(?:raw)?conc(?:entration)?|(?:sample)?measurement",
    "unit": r"(?:conc)?units?(?:ofmeasure(?:ment)?)?",
    "monitor": r"poc|(?:monitor|sensors?|instrument|device)(?:id)?|aggtype|averagingtime|sampleduration",
    "height": r"height|z",
}
TIME_ROLES = frozenset({"time", "date", "year", "month", "day", "day_of_year", "hour", "minute", "second"})
ZONE_ROLES = frozenset({"zone", "local_zone", "zone_seconds"})

_BRACKETS = re.compile(r"\((.*?)\)+|\[(.*?)\]")
_CLOCKS = "|".join([*zones.ABBREVIATIONS, "cst|cdt|bst|ist|lst|lt|local|standard|iso(?:8601)?"])
_ZONE = re.compile(rf"(?<![a-z])(?:(?:utc|gmt)(?!.?offset)(?:\s*[+-]\s*[\d:.]+)?|{_CLOCKS})(?![a-z])")
_SPELT_OUT = re.compile(r"\s(?:format\s)?in\s(?:local|utc|gmt|[ymdh]{2}).*|\.\d$")
"""What may follow the name of a part of the time: how it is written, or pandas' count of a repeated header."""
_PERIOD = re.compile(r"(?:over )?\d+[ -]?(?:min(?:ute)?s?|h(?:ou)?rs?)\b")
_QUALIFIER = re.compile(
    r"\b(?:max\w*|min|minimum|gusts?|peak|hi|high|low|mid|middle|medium|layer|group|base|std|sd|stdev|sigma|[uvwxy]"
    r"|component|zonal|meridional|vertical|soil|ground|water|sea|msl|dew|wet|indoor|direct|diffuse|net|opaque)\b"
)
"""Words in brackets that make a column another quantity, as in "Wind speed (max)"."""
_BOOM = r"(?:[ns][ew]?|[ewab])?(?=std|sd|avg|max|min|[^a-z/-]|-\d+\s*m|$)"
_HEIGHT = re.compile(rf"(\d+(?:\.\d+)?)[ _]?(m(?:et(?:er|re)s?)?|ft)(?! s-1){_BOOM}")
_HEIGHT_RANGE = re.compile(r"(?<![\d.])(\d+(?:\.\d+)?)(?: ?m)? ?[-/] ?(\d+(?:\.\d+)?) ?(m|ft)\b")
_FILLER = re.compile(r"avg|ave|average|mean|at|in|of|smp|hourly|scalar|instant|agl|measured|resultant")
_CAMPBELL = {r"_sd[1u]_wvt$": " std", r"_(?:s|u|d1|du)_wvt$": "", r"^air ?t([cf])(?![a-z])": r"airt \1"}


@dataclass(frozen=True)
class Meaning:
    """A header's meaning. `unit` is as the file spells it; a lower `rank` is a surer name."""

    name: str
    unit: str = ""
    heights: tuple[float, ...] = ()
    rank: int = 0


def words(header: str) -> list[str]:
    """Split a header into lower-case words."""
    return _words(_fold(header))


@lru_cache(maxsize=4096)
def letters(header: str) -> str:
    """Reduce a header to its letters and digits."""
    return "".join(words(header))


@lru_cache(maxsize=4096)
def bare(header: str) -> str:
    """Reduce a header to its letters and digits, without what is in brackets."""
    return letters(_BRACKETS.sub(" ", header))


@lru_cache(maxsize=4096)
def role(header: str) -> str:
    """Name the part of the time, of the site or of a long table's layout that a column holds, or give ""."""
    if bare(header) == "localtimezone":
        return "local_zone"
    key = bare(_ZONE.sub(" ", _SPELT_OUT.sub("", _fold(header))))
    if not key and _ZONE.search(_fold(header)):
        return "time"
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, key)), "")


def clock(header: str) -> tuple[zones.Zone | None, str]:
    """Give the zone that a time's header names, and a word for its clock: the zone's, "standard", "local" or ""."""
    text = _fold(header)
    named = re.search(r"\((\w+/[\w/+-]+)\)", header)
    if zone := (zones.named(named[1]) if named else None) or zones.in_header(text):
        return zone, str(zone)
    if {"standard", "lst", "cst", "ist"} & set(_words(text)):
        return None, "standard"
    return None, "local" if {"local", "lt", "cdt", "bst"} & set(_words(text)) else ""


def describe(header: str) -> tuple[str, str, tuple[float, ...]]:
    """Split a header into the rest of its text, its bracketed unit and its heights [m]."""
    found = []

    def without_unit(brackets: re.Match[str]) -> str:
        kept = []
        inside = (brackets[1] or brackets[2] or "").strip()
        for part in [inside] if units.is_unit(inside) else re.split(r", |; ", inside):
            text = _PERIOD.sub(" ", _fold(part))
            qualifies = not units.is_unit(part) and (_QUALIFIER.search(text) or _HEIGHT.search(text))
            if qualifies or _HEIGHT.fullmatch(text):
                kept.append(text)
            elif units.is_unit(part) or not all(_FILLER.fullmatch(word) or word == "total" for word in _words(text)):
                found.append(part.strip())
        return f" {' '.join(kept)} "

    text = _fold(_BRACKETS.sub(without_unit, header))
    unit = next(filter(units.is_unit, found), found[-1] if found else "")
    text = _HEIGHT_RANGE.sub(r"\1\3 \2\3", units.PER_HEIGHT.sub(" ", text))
    heights = tuple(float(number) * (FOOT if length == "ft" else 1) for number, length in _HEIGHT.findall(text))
    return _HEIGHT.sub(" ", text), unit, tuple(height for height in heights if height > 0)


@lru_cache(maxsize=4096)
def meaning(header: str, unit_below: str = "") -> Meaning | None:
    """Recognise a weather column from its header and from the cell under it in a row of units."""
    if _QUALIFIER.fullmatch(unit_below.lower()) and not units.is_unit(unit_below):
        header, unit_below = f"{header} {unit_below}", ""
    for key, tail, unit, heights in _readings(header, unit_below):
        for name, (sure, doubtful) in _QUANTITIES.items():
            is_sure = re.fullmatch(rf"(?:{sure})(\d{{0,3}})", key)
            if not (is_sure or re.fullmatch(doubtful, key)) or (tail and not units.find(name, tail)):
                continue
            spelling = unit if units.find(name, unit) else tail or unit
            if name == "ceiling" and (steps := _steps_of_length(header)):
                spelling, heights = steps, ()
            if is_sure:
                return Meaning(name, spelling, heights, 2 if is_sure[1] else int(key != name.replace("_", "")))
            if units.find(name, spelling):
                return Meaning(name, spelling, heights, 2)
    return None


def misspelt_wind(header: str, unit_below: str = "") -> Meaning | None:
    """Recognise a wind speed whose name has one slip, as in "Wins speed (km/h)". Its unit must bear that out."""
    for key, tail, unit, heights in _readings(header, unit_below):
        is_qualified = "windspeed" in key  # as in "Wind speed (u)"
        is_close = SequenceMatcher(None, key, "windspeed").ratio() > 0.85
        if is_close and not is_qualified and units.find("wind_speed", tail or unit):
            return Meaning("wind_speed", tail or unit, heights, rank=3)
    return None


def unit_within(header: str, name: str) -> str:
    """Find a unit of the column `name` among a header's words, as in "Ch1_Avg_m/s"; "" if there is none."""
    text, bracketed, _ = describe(header)
    if units.find(name, bracketed):
        return bracketed
    if name == "ceiling" and (steps := _steps_of_length(header)):
        return steps
    found = _words(text)
    for size in (3, 2, 1):
        for start in range(len(found) - size, 0, -1):  # the first word is the name
            spelling = " ".join(found[start : start + size])
            if units.find(name, spelling) and (len(spelling) > 1 or start == len(found) - 1):
                return spelling
    return ""


def _steps_of_length(header: str) -> str:
    """Find a unit such as "(100 ft)". After any name but a cloud's base, that is the instrument's height."""
    brackets = re.search(r"[(\[] *(10+ ?(?:ft|m)) *[)\]]", header.lower())
    return brackets[1] if brackets else ""


def component(header: str, unit_below: str = "") -> Meaning | None:
    """Recognise what may be the wind's eastward or northward part, as "wind_u" or "wind_v"."""
    for key, tail, unit, heights in _readings(header, unit_below):
        for name, pattern in _COMPONENTS.items():
            if (match := re.fullmatch(rf"(?:{pattern})(\d*)", key)) and (not tail or units.find("wind_speed", tail)):
                return Meaning(name, tail or unit, heights or ((float(match[1]),) if len(match[1]) > 1 else ()))
    return None


def _readings(header: str, unit_below: str) -> Iterator[tuple[str, str, str, tuple[float, ...]]]:
    """Give each way to split a header into a name and last words that may be a unit, with its `describe`d parts."""
    text, unit, heights = describe(header)
    for pattern, replacement in _CAMPBELL.items():
        text = re.sub(pattern, replacement, text)
    kept = [word for word in _words(text) if not _FILLER.fullmatch(word)]
    if not text.startswith("in "):  # which is indoors
        for cut in range(len(kept), max(len(kept) - 4, 0), -1):
            yield "".join(kept[:cut]), " ".join(kept[cut:]), unit or unit_below, heights


def _fold(header: str) -> str:
    """Put a header in lower case, with a space where a word or a unit is glued on, as in "windspeedKmph"."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKC", header[:120])).strip().lower()
    text = (
        re.sub(r"(?<=speed)(?=[km][a-z])|(?<=dir)(?=deg)|(?<=temp)(?=[cf]$)", " ", text)
        .replace("u*", "ustar")
        .replace("t*", "tstar")
    )
    text = text.replace("in hg", "inhg")
    return re.sub(r"(universal coordinated|coordinated universal) time", "utc", text)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|%", text)
