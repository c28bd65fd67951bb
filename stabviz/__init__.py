"""Atmospheric stability: the schemes, station records, and a dashboard that teaches them.

>>> import stabviz as sv
>>> sv.stability_class(wind_speed=2.5, sky="strong sun")
'A–B'
>>> sv.stability_class(wind_speed=3, cloud=0.5, time="2026-12-20T14:00+05:30", latitude=28.6, longitude=77.2)
'C'
>>> result = sv.classify(sv.sample("greensboro"), "turner")
>>> table = result.frequencies(by="season")
>>> ax = sv.plots.class_shares(result, by="season")

read, read_series, sample
    A station's record from a file or a DataFrame, a pollutant's, and three that are built in.
airports, download
    An airport by its town, and its record from the Iowa Environmental Mesonet.
stability_class, classify
    A class for one weather or for every observation, by any of ``schemes.SCHEMES``.
gaussian_plume
    The textbook's concentration downwind of a chimney.
studies, plots
    The dashboard's tables as DataFrames, and its figures on any axes.
core
    The physics, as numpy functions that also take Series and DataArrays.
stations, published, pages
    Frequencies and correlations, the papers' printed tables, and the dashboard's pages as widgets.
"""

import lazy_loader as _lazy

__version__ = "0.3.0"
__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)  # the names are in __init__.pyi
