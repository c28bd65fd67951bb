"""Class bands: one measured quantity, cut at published limits."""

from stabviz.pages.bands.page import BandsPage

__all__ = ["BandsPage"]
