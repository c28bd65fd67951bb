"""The old years that the Iowa archive rebuilt without their sky."""

import pandas as pd

from stabviz.stations._spans import runs
from stabviz.stations.model import Station


def years_without_sky(station: Station) -> str:
    """Name the years in which most of the archive's reports have no sky because it rebuilt them, or give ""."""
    rebuilt = pd.Series(station.marked("rebuilt"))
    if not rebuilt.any():
        return ""
    share = rebuilt.groupby(station.data.index.tz_convert("UTC").year).mean()
    years = share.index[share > 0.5]
    if years.empty:
        return ""
    return (
        f"Most reports of {runs(years, str)} have no sky: the archive rebuilt them from NOAA's ISD, and lost their "
        "cloud. Take later years, or NOAA's own GHCNh files."
    )
