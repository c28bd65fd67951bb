"""From bytes to cells: open a file, decode it, and find its table."""
