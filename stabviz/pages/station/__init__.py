"""Station: the Tehran study for any record."""

from stabviz.pages.station.page import StationPage

__all__ = ["StationPage"]
