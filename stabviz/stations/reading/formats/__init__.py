"""The file formats, each a module with a `NAME`, `recognises` and `parse`."""

from typing import Protocol

from stabviz.stations.reading.formats import aermet, epw, isd, isd_csv, solar_archives, table, tmy2, tmy3
from stabviz.stations.reading.job import Draft, Job
from stabviz.stations.reading.tables.decoding import Text


class Format(Protocol):
    """What a format's module provides."""

    NAME: str

    def recognises(self, text: Text) -> bool:
        """Tell from its start whether a text is in this format."""

    def parse(self, text: Text, job: Job) -> Draft:
        """Read a text that it recognises."""


FORMATS: tuple[Format, ...] = (epw, tmy3, tmy2, aermet, isd, isd_csv, solar_archives, table)
"""In the order in which they are tried; the last takes anything."""
