"""Smith's three tables and the cases of his Fig 1."""

from math import inf
from typing import NamedTuple

CITATION = "Smith (1978), Met Office Turbulence and Diffusion Note 98"


class Row(NamedTuple):
    """A row of Table 1, for z₀ = 0.1 m and 51° N. μ is printed without its sign."""

    heat_flux: float
    wind_speed: float
    friction_velocity: float
    mu: float
    p_equation: float
    p_curves: float


TABLE_1 = (
    Row(250, 8, 0.73, 17.83, 2.91, 3.00),
    Row(250, 6, 0.566, 29.65, 2.34, 2.40),
    Row(250, 5, 0.488, 39.89, 1.93, 1.85),
    Row(250, 4, 0.407, 57.35, 1.42, 1.37),
    Row(250, 3, 0.335, 84.65, 0.96, 0.92),
    Row(250, 2, 0.248, 154.50, 0.59, 0.60),
    Row(200, 8, 0.725, 14.46, 3.07, 3.15),
    Row(200, 6, 0.560, 24.23, 2.59, 2.58),
    Row(200, 5, 0.483, 32.58, 2.22, 2.10),
    Row(200, 4, 0.402, 47.03, 1.69, 1.58),
    Row(200, 3, 0.328, 70.64, 1.16, 1.24),
    Row(200, 2, 0.245, 126.6, 0.66, 0.92),
    Row(150, 8, 0.717, 11.09, 3.22, 3.25),
    Row(150, 6, 0.553, 18.64, 2.86, 2.80),
    Row(150, 5, 0.476, 25.16, 2.55, 2.36),
    Row(150, 4, 0.395, 36.53, 2.06, 1.90),
    Row(150, 3, 0.320, 55.66, 1.46, 1.56),
    Row(150, 2, 0.239, 99.79, 0.81, 1.30),
    Row(100, 8, 0.710, 7.54, 3.37, 3.40),
    Row(100, 6, 0.543, 12.89, 3.14, 3.08),
    Row(100, 5, 0.465, 17.57, 2.92, 2.62),
    Row(100, 4, 0.384, 25.77, 2.52, 2.24),
    Row(100, 3, 0.309, 39.80, 1.93, 2.00),
    Row(100, 2, 0.233, 70.00, 1.17, 1.80),
    Row(50, 8, 0.695, 3.93, 3.50, 3.50),
    Row(50, 6, 0.528, 6.82, 3.40, 3.30),
    Row(50, 5, 0.448, 9.47, 3.30, 3.00),
    Row(50, 4, 0.369, 13.95, 3.09, 2.75),
    Row(50, 3, 0.294, 21.98, 2.70, 2.58),
    Row(50, 2, 0.221, 38.90, 1.97, 2.45),
)
TABLE_1_RMS = 0.22

TABLE_2 = {3: 16.0, 2: 38.0, 1: 87.5}
"""|μ| at each limit of P."""
TABLE_2_MU_PRIME = {3: 1.0, 2: 7 / 3, 1: (7 / 3) ** 2}
"""μ′ at each limit of P: a geometric progression."""

TABLE_3_HEAT_FLUXES = (250, 200, 150, 100, 50, 0)
TABLE_3_NEW = (
    ("A", "A", "A", "A/B", "A/B", "D"),
    ("A", "A/B", "A/B", "B", "B", "D"),
    ("B", "B", "B/C", "C", "C", "D"),
    ("C", "C", "C", "C/D", "D", "D"),
    ("C", "C/D", "D", "D", "D", "D"),
)
"""The "New" cells, a row for each of Pasquill's wind bands. The "Old" cells are Pasquill's daytime table."""
TABLE_3_WINDS = (2.0, 2.5, 4.0, 5.5, 7.0)
"""The wind [m/s] that stabviz takes for each band. Smith prints only the bands."""

FIG_1_ROUGHNESS = 0.03
FIG_1_LENGTHS = (-7.0, inf, 4.0)
FIG_1_WIND = 3.0
"""The 10 m wind [m/s] that stabviz takes for these cases. Smith gives only a geostrophic wind."""
