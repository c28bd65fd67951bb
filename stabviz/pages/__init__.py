"""The dashboard and its pages: controls, one state and a figure each."""
