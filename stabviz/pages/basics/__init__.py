"""What is stability? Smoke, a parcel of air and one whole day, with no symbols."""

from stabviz.pages.basics.page import BasicsPage

__all__ = ["BasicsPage"]
