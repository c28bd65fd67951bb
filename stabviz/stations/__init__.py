"""Station files in, tidy tables out."""

from stabviz.stations import samples
from stabviz.stations.model import NeedsAnswer, Site, Station, StationError
from stabviz.stations.reading import read, read_series
from stabviz.stations.reading.source import preview
from stabviz.stations.reading.units import COLUMNS

__all__ = ["COLUMNS", "NeedsAnswer", "Site", "Station", "StationError", "preview", "read", "read_series", "samples"]
