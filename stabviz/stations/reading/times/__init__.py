"""From cells to times with a zone."""
