"""Countries and their regions by name, from the ISO 3166 lists that `pycountry` keeps."""

from functools import cache

import pycountry

_EVERYDAY_NAMES = {
    "AE": ["UAE"],
    "BN": ["Brunei"],
    "CD": ["Congo", "DR Congo", "DRC", "Democratic Republic of the Congo"],
    "CI": ["Ivory Coast"],
    "CV": ["Cape Verde"],
    "GB": ["UK", "U.K.", "Britain", "Great Britain"],
    "KR": ["Korea"],
    "MK": ["Macedonia"],
    "MM": ["Burma"],
    "MO": ["Macau"],
    "NL": ["Holland", "The Netherlands"],
    "PS": ["Palestine"],
    "RU": ["Russia"],
    "SZ": ["Swaziland"],
    "TL": ["East Timor"],
    "TR": ["Turkey"],
    "US": ["U.S.", "U.S.A.", "America"],
    "XK": ["Kosovo"],
}
"""What people type that the standard does not list."""
_WRITTEN_WITH_A_STATE = ("US", "CA", "AU", "BR")


@cache
def names() -> dict[str, list[str]]:
    """Give each country's names and codes by its two letters, with the name to show first."""
    found = {}
    for country in pycountry.countries:
        fields = dict(country)
        keys = ("common_name", "name", "official_name", "alpha_2", "alpha_3")
        found[country.alpha_2] = [fields[key] for key in keys if key in fields]
    for code, everyday in _EVERYDAY_NAMES.items():
        found[code] = [*found.get(code, []), *everyday]
    return found


def states(letters: str) -> list[str]:
    """Name the states that an address abbreviates so, such as Texas for "TX"."""
    found = (pycountry.subdivisions.get(code=f"{country}-{letters.upper()}") for country in _WRITTEN_WITH_A_STATE)
    return [state.name for state in found if state]
