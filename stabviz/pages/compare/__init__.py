"""Compare: one atmosphere, or one record, read by every scheme."""

from stabviz.pages.compare.page import ComparePage

__all__ = ["ComparePage"]
