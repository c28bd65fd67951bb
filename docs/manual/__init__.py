"""Builds the manual as a static site: `python run.py docs`."""
