"""Table 1 of the Mathura paper: class means from a 20.5 m mast in flat country south-east of Delhi."""

CITATION = "Padmanabhamurty and Gupta (1977), Stability classification in micro-meteorology"
HEIGHTS = (2.5, 20.5)

SIGMA_THETA = {
    "Mathura, 2.5 m": (14.0, 12.5, 9.5, 7.5, 6.0, 4.0),
    "Mathura, 20.5 m": (12.0, 10.5, 8.0, 6.0, 4.0, 2.0),
    "Slade": (25.0, 20.0, 15.0, 10.0, 5.0, 2.5),
    "Shirvaikar": (10.0, 7.0, 5.0, 3.5, 2.5, 1.5),
}
"""Mean σθ [°] in classes A to F."""

BULK_RICHARDSON = (-0.146, -0.014, 0.08, 0.0, 0.120, 0.398)
MISPRINTED_CLASS = "C"
"""Its R_B is printed as +0.08, where the sequence needs a value between −0.014 and 0."""
