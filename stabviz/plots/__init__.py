"""Matplotlib figures. Nothing here imports pyplot or widgets."""
