"""The papers' printed tables, as data with a citation. Misprints are kept as printed, and flagged."""

from stabviz.published import mathura, pasquill_smith_1971, smith_1978, tehran, tracers

__all__ = ["mathura", "pasquill_smith_1971", "smith_1978", "tehran", "tracers"]
