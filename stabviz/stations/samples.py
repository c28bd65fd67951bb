"""The built-in stations: three typical years of real observations that ship with pvlib."""

from copy import deepcopy
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from stabviz.stations.model import Station, StationError
from stabviz.stations.reading import read

SAMPLES = {"greensboro": "Greensboro, North Carolina", "sand-point": "Sand Point, Alaska", "miami": "Miami, Florida"}
"""The name to show for each sample's key."""

_FILES = {"greensboro": "723170TYA.CSV", "sand-point": "703165TY.csv", "miami": "12839.tm2"}
_CREDIT = "The data are from the US National Renewable Energy Laboratory (NREL), as shipped with pvlib."


@cache
def load(key: str) -> Station:
    """Read one of `SAMPLES` from the installed pvlib. Every caller shares the result, so leave it unchanged."""
    if key not in SAMPLES:
        raise StationError(f"There is no sample {key!r}; the samples are {', '.join(SAMPLES)}.")
    spec = find_spec("pvlib")
    if spec is None or spec.origin is None:
        raise StationError("The samples come with pvlib, which is not installed.")
    station = read(Path(spec.origin).parent / "data" / _FILES[key])
    return replace(station, site=replace(station.site, name=SAMPLES[key]), notes=(_CREDIT, *station.notes))


def sample(name: str = "greensboro") -> Station:
    """Give a built-in station, as a copy that you may change.

    Each is a typical year of hourly observations from the US National Renewable Energy Laboratory.

    Parameters
    ----------
    name
        "greensboro", "sand-point" or "miami".

    Examples
    --------
    >>> import stabviz as sv
    >>> sv.sample("miami").site.name
    'Miami, Florida'
    """
    station = load(name.lower().replace("_", "-").replace(" ", "-"))
    return deepcopy(station)
