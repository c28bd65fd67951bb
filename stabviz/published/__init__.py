"""The papers' printed tables, as data with a citation. Misprints are kept as printed, and flagged."""
