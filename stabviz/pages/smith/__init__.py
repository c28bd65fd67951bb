"""Smith's diagram: from sunshine and wind to P and a class."""

from stabviz.pages.smith.page import SmithPage

__all__ = ["SmithPage"]
