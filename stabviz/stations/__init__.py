"""Station files in, tidy tables out."""

from stabviz._lazy import on_demand
from stabviz.stations import samples
from stabviz.stations.model import NeedsAnswer, Site, Station, StationError, Survey
from stabviz.stations.reading import read, read_series, survey
from stabviz.stations.reading.place import parse_coordinate
from stabviz.stations.reading.source import preview
from stabviz.stations.reading.units import COLUMNS

__all__ = [
    "COLUMNS",
    "NeedsAnswer",
    "Site",
    "Station",
    "StationError",
    "Survey",
    "parse_coordinate",
    "preview",
    "read",
    "read_series",
    "samples",
    "survey",
]
__getattr__, __dir__ = on_demand(
    __name__, [*__all__, "agreement", "calibration", "export", "frequencies", "pollution", "schemes"]
)
