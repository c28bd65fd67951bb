"""The short account of a classified record: what was read, what came of it, and every assumption on the way."""

from stabviz.core import sky
from stabviz.stations.classify import Classified


def report(classified: Classified) -> list[str]:
    """Give the report's lines: format, site, period, scheme and row counts, then the notes and warnings."""
    station, table = classified.station, classified.table
    known = table["class_number"].notna()
    calm = (known & (sky.knots(table["wind_speed"]) == 0)).sum()
    first, last = (time.isoformat(" ", "minutes") for time in table.index[[0, -1]])
    return [
        f"Format: {station.format}",
        f"Site: {station.site.describe() or 'not given'}",
        f"Period: {first} to {last}",
        f"Scheme: {classified.label}",
        f"Rows: {len(table):,} read, {known.sum():,} classified ({calm:,} calm), {(~known).sum():,} missing",
        *(f"No class in {count:,}: {reason}" for reason, count in table["reason"][~known].value_counts().items()),
        *(f"Note: {note}" for note in (*station.notes, *classified.notes)),
        *(f"Warning: {warning}" for warning in classified.warnings),
    ]
