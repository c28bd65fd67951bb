"""Turner and Pasquill: a class from the clock, the sky and the wind."""

from stabviz.pages.turner.page import TurnerPage

__all__ = ["TurnerPage"]
