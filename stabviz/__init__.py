"""Atmospheric stability: the schemes, station records, and a dashboard that teaches them."""

__version__ = "0.1.0"
