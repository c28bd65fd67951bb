"""Typical values in classes A to F over short grass. They have gaps, and are not bands."""

from math import inf

CITATION = "Pasquill and Smith (1971), as given in the Mathura paper (Ri) and Appendix A (L)"
ROUGHNESS = 0.01

RICHARDSON = ((-1.0, -0.7), (-0.5, -0.4), (-0.17, -0.13), (0.0, 0.0), (0.03, 0.05), (0.05, 0.11))
OBUKHOV_LENGTH = ((-2.0, -3.0), (-4.0, -5.0), (-12.0, -15.0), (inf, inf), (75.0, 35.0), (35.0, 8.0))
