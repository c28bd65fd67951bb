"""Plume: what a stability class does to smoke."""

from stabviz.pages.plume.page import PlumePage

__all__ = ["PlumePage"]
