"""The released address of these functions, which belong to Smith's page."""

from stabviz.pages.smith._tables import recompute, rms_from_printed_fluxes, table_1, table_2, table_3

__all__ = ["recompute", "rms_from_printed_fluxes", "table_1", "table_2", "table_3"]
