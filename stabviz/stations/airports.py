"""Find an airport by its town, name or code, in the list that `airportsdata` carries. Nothing here needs a network."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from typing import Any

import airportsdata
import numpy as np
import pandas as pd

from stabviz.core.sky import FOOT
from stabviz.errors import StationError
from stabviz.stations import _countries
from stabviz.stations.reading.job import quote

_COLUMNS = {
    "icao": "code",
    "iata": "iata",
    "name": "name",
    "city": "city",
    "subd": "region",
    "country": "country",
    "lat": "latitude",
    "lon": "longitude",
    "elevation": "elevation",
    "tz": "timezone",
}
_MAIN = {"LHR", "CDG", "JFK", "ORD", "HND", "FCO", "SVO", "YYZ", "PEK", "ICN", "ARN", "KEF", "CGK", "IAH", "DCA", "GIG"}
_MAIN |= {"BER", "ESB", "WAW"}
"""The airport to offer first, in cities of several whose names do not tell."""
_ALSO_SERVES = {"NAP": "Naples", "VCE": "Venice", "FLR": "Florence", "TRN": "Turin", "GOA": "Genoa", "SVQ": "Seville"}
_ALSO_SERVES |= {"HAJ": "Hanover", "BEG": "Belgrade", "PTY": "Panama City", "JNB": "Johannesburg"}
"""Large towns that the list has under another name, or does not tie to their main airport."""
_PUBLIC_WORDS = r"\b(?:international|regional|municipal|county|base|raf|naval|army|military)\b"
_PRIVATE_WORDS = r"\b(?:private|pvt|fazenda)\b"
_NEAREST = 10
_EARTH_RADIUS = 6371.0  # km
_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})
_OTHER_SPELLINGS = {"new york city": "new york", "kiev": "kyiv", "d c": "dc"}
_SHORT_WORDS = {"saint": "st", "sainte": "ste", "fort": "ft", "mount": "mt"}


def airports(query: str | None = None, *, near: tuple[float, float] | None = None) -> pd.DataFrame:
    """Search the world's airports, with no network.

    Parameters
    ----------
    query
        A town, part of an airport's name, or an ICAO or IATA code. Case and accents do not matter. A country or a
        region narrows the search, as in "Valencia, Spain", "London, UK" or "Portland, Maine". A private airstrip is
        found only by its code or its name.
    near
        A latitude and a longitude, for a town with no airport. Alone it gives the ten nearest airports that have an
        IATA code. With a `query` it puts the nearest match first.

    Returns
    -------
    A row for each match, with the likeliest first: `code` (which `download` takes), `iata`, `name`, `city`, `region`,
    `country` (two letters), `latitude`, `longitude`, `elevation` [m], `timezone` and `country_name`; and with `near`,
    `distance` [km]. Those with no `iata` code often make no reports.

    Examples
    --------
    >>> airports("valencia, spain")["code"].iloc[0]
    'LEVC'
    >>> airports(near=(52.37, 4.90))["code"].iloc[0]
    'EHAM'
    """
    table = _listed()
    if query is None and near is not None:
        return _nearest_first(table[table["iata"] != ""], near).head(_NEAREST)
    if not isinstance(query, str):
        raise StationError(
            f"Search for an airport by a text, such as 'tehran', or by near=(latitude, longitude); not {quote(query)}."
        )
    matches, town = _search(query)
    found = table.loc[_likeliest_first(matches, town)].reset_index(drop=True)
    return found if near is None else _nearest_first(found, near)


def countries_of(query: str) -> list[str]:
    """Give the two letters of each country that a search may mean, with the likeliest first.

    Parameters
    ----------
    query
        As for `airports`.
    """
    matches, town = _search(query)
    matches = matches.loc[_likeliest_first(matches, town)]
    is_named = (matches["city"] == town) | (matches["serves"] == town) | matches["name"].str.startswith(f"{town} ")
    has_code = (matches["code"] == town) | (matches["iata"] == town)
    meant = matches[is_named | has_code] if (is_named | has_code).any() else matches
    # The likeliest counts too, since Delhi's airport is in New Delhi.
    countries = dict.fromkeys([*matches["country"].head(1), *meant["country"]])
    return [country.upper() for country in countries]


def archive_code(code: str) -> str:
    """Check an airport's code, and give the ICAO code for an IATA one. The archive has some that the list lacks."""
    if not isinstance(code, str) or not re.fullmatch(r"[A-Za-z0-9_]{3,4}", code.strip()):
        raise StationError(
            f"{quote(code)} is not an airport's code, which has 3 or 4 letters or digits, such as OIII or JFK. "
            "Find it with stabviz.airports, by the town's name."
        )
    code = code.strip().upper()
    if len(code) == 4:
        return code
    table = _listed()
    meant = table.loc[(table["iata"] == code) | (table["code"] == f"K{code}"), "code"].tolist()
    if len(meant) > 1:
        raise StationError(f"{code} may be {' or '.join(map(describe, meant))}; give the code of four letters.")
    return meant[0] if meant else code


def describe(code: str) -> str:
    """Name an airport for a message, as in "Mehrabad International Airport (OIII)"."""
    table = _listed()
    names = table.loc[table["code"] == code, "name"]
    return f"{names.iloc[0]} ({code})" if len(names) else f"the airport {code}"


@cache
def _listed() -> pd.DataFrame:
    table = pd.DataFrame(airportsdata.load("ICAO").values())[list(_COLUMNS)].rename(columns=_COLUMNS)
    table["elevation"] = (table["elevation"] * FOOT).round(1)
    shown = {code: names[0] for code, names in _countries.names().items()}
    table["country_name"] = table["country"].map(shown).fillna(table["country"])
    return table


@cache
def _search_keys() -> pd.DataFrame:
    """Give each airport's words as `_plain` writes them, and the signs that it is a large one."""
    table = _listed()
    cities = airportsdata.load_iata_macs()  # those with several airports, some of which lie in other towns
    served = {iata: city["name"] for city in cities.values() for iata in city["airports"]}
    keys = table[["code", "iata", "name", "city", "region", "country"]].map(_plain)
    keys["serves"] = table["iata"].map(served | _ALSO_SERVES).fillna("").map(_plain)
    keys["own_words"] = " " + keys["city"] + " " + keys["serves"] + " " + keys["name"] + " "
    keys["words"] = keys["own_words"] + keys["code"] + " " + keys["iata"] + " " + keys["region"]
    keys["zone"] = table["timezone"].str.rpartition("/")[2].map(_plain)
    keys["main"] = table["iata"].isin({*_MAIN, *cities})
    # The list does not say which are private. In the United States, a code with K is a field that is open to all.
    is_public = (table["iata"] != "") | table["code"].str.fullmatch(r"K[A-Z0-9]{3}") & (table["country"] == "US")
    is_public |= table["code"].str.fullmatch(r"[A-Z]{4}") & keys["name"].str.contains(_PUBLIC_WORDS)
    keys["public"] = is_public & ~keys["name"].str.contains(_PRIVATE_WORDS)
    return keys


def _search(query: str) -> tuple[pd.DataFrame, str]:
    """Give the keys of the airports that match, and the part of the query that is the town."""
    parts = (_plain(part) for part in query.split(","))
    town, *places = (_OTHER_SPELLINGS.get(part, part) for part in parts)
    # With no comma, the last few words may still be the country, as in "london ca" or "london united kingdom".
    words = town.split()
    for split in range(1, len(words)):
        start, end = " ".join(words[:split]), " ".join(words[split:])
        if _countries_named(end):
            matches = _in_town(start, [end, *places])
            if matches["own_words"].str.contains(f" {start} ", regex=False).any():
                return matches, start
    return _in_town(town, places), town


def _in_town(town: str, places: list[str]) -> pd.DataFrame:
    """Keep the airports that have a word that starts with each of the town's, and that lie in all the places."""
    keys = _search_keys()
    if not town:
        return keys.iloc[:0]
    for word in town.split():
        keys = keys[keys["words"].str.contains(f" {word}", regex=False)]
    for place in filter(None, places):
        keys = keys[_lies_in(keys, place)]
    offered = keys["public"] | (keys["code"] == town)
    if not offered.any() and " " in town:
        offered = keys["name"].str.startswith(town) & (keys["city"] != town)
    return keys[offered]


def _lies_in(keys: pd.DataFrame, place: str) -> pd.Series:
    """Tell which airports are in a country or a region. Georgia and CA may be either."""
    regions = [place, *map(_plain, _countries.states(place))] if len(place) <= 3 else [place]
    in_region = keys["region"].isin(regions)
    if countries := _countries_named(place):
        return in_region | keys["country"].isin(countries)
    # Otherwise it may be half typed, or the town after an airport's name.
    countries = [code for name, code in _country_names() if name.startswith(place)]
    return in_region | keys["country"].isin(countries) | keys["words"].str.contains(f" {place}", regex=False)


def _countries_named(words: str) -> list[str]:
    return [code for name, code in _country_names() if name == words]


@cache
def _country_names() -> list[tuple[str, str]]:
    return [(_plain(name), code.lower()) for code, names in _countries.names().items() for name in names]


def _nearest_first(table: pd.DataFrame, near: Any) -> pd.DataFrame:
    try:
        latitude, longitude = np.asarray(near, dtype=float).reshape(2)
    except (TypeError, ValueError):
        latitude = longitude = np.nan
    if not (abs(latitude) <= 90 and abs(longitude) <= 360):
        raise StationError(f"near is a latitude and a longitude in degrees, such as (53.38, -1.47), not {quote(near)}.")
    here = np.radians(latitude)
    there = np.radians(table["latitude"])
    east = np.radians(table["longitude"] - longitude)
    cosine = np.sin(here) * np.sin(there) + np.cos(here) * np.cos(there) * np.cos(east)
    distance = _EARTH_RADIUS * np.arccos(cosine.clip(-1, 1))
    return table.assign(distance=distance.round(1)).sort_values("distance", kind="stable", ignore_index=True)


def _likeliest_first(keys: pd.DataFrame, town: str) -> pd.Index:
    """Order the matches by a list of signs, of which each counts only where all before it tie."""
    has_airlines = keys["iata"] != ""
    in_town = (keys["city"] == town) | (keys["serves"] == town)
    has_code = (keys["code"] == town) | (keys["iata"] == town)
    signs = {
        # Lima and Kobe are towns before they are the codes of other places.
        "the very town or code": has_code | (in_town & has_airlines & has_code.any()),
        "not by its code": ~has_code,
        "has airlines": has_airlines,
        "whole words": keys["own_words"].str.contains(f" {town} ", regex=False),
        "a large city": keys["serves"] == town,
        "its main airport": keys["main"],
        "international": keys["name"].str.contains("international"),
        "the town names its time zone": keys["zone"] == town,
        "in the town": in_town,
        "its code is the town's start": keys["iata"] == town[:3],
        "named after the town": keys["name"].str.startswith(town),
    }
    return pd.DataFrame(signs).sort_values(list(signs), ascending=False, kind="stable").index


def _plain(text: str) -> str:
    """Reduce a text to lower-case words without accents or punctuation."""
    text = text.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text).translate(_PLAIN_LETTERS)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    words = re.findall(r"[^\W_]+", text.replace("'", "").replace("’", ""))
    return " ".join(_SHORT_WORDS.get(word, word) for word in words)
