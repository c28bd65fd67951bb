"""Atmospheric stability: the schemes, station records, and a dashboard that teaches them.

>>> import stabviz as sv
>>> result = sv.classify(sv.sample("greensboro"), "turner")
>>> table = result.frequencies(by="season")
>>> ax = sv.plots.class_shares(result, by="season")

read, read_series, sample
    A station's record from a file or a DataFrame, a pollutant's, and three that are built in.
classify
    A class for every observation, by any of ``schemes.SCHEMES``.
studies, plots
    The dashboard's tables as DataFrames, and its figures on any axes.
core
    The physics, as numpy functions that also take Series and DataArrays.
stations, published, pages
    Frequencies and correlations, the papers' printed tables, and the dashboard's pages as widgets.
"""

from typing import TYPE_CHECKING

from stabviz._lazy import on_demand

if TYPE_CHECKING:
    from stabviz import core, lessons, pages, plots, published, schemes, stations, studies
    from stabviz.errors import NeedsAnswer, StationError
    from stabviz.stations import read, read_series
    from stabviz.stations.classify import classify
    from stabviz.stations.samples import sample

__version__ = "0.2.0"
__all__ = [
    "NeedsAnswer",
    "StationError",
    "classify",
    "core",
    "lessons",
    "pages",
    "plots",
    "published",
    "read",
    "read_series",
    "sample",
    "schemes",
    "stations",
    "studies",
]
_HOMES = {
    "NeedsAnswer": "errors",
    "StationError": "errors",
    "classify": "stations.classify",
    "read": "stations",
    "read_series": "stations",
    "sample": "stations.samples",
}
__getattr__, __dir__ = on_demand(__name__, __all__, _HOMES)
