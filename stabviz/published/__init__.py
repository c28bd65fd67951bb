"""Printed tables and summaries of measurements, as data with a citation. Misprints are kept as printed, and flagged."""

from stabviz.published import (
    albany,
    health,
    heat_fluxes,
    london,
    mathura,
    mehrabad,
    pasquill_smith_1971,
    smith_1978,
    tehran,
    tracers,
)

__all__ = [
    "albany",
    "health",
    "heat_fluxes",
    "london",
    "mathura",
    "mehrabad",
    "pasquill_smith_1971",
    "smith_1978",
    "tehran",
    "tracers",
]
