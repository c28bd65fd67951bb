"""The published rules, written out again for one observation at a time, with nothing imported from stabviz."""

from bisect import bisect_left, bisect_right
from math import atan, exp, inf, log, pi, radians, sin

import numpy as np
import pandas as pd
from pvlib import solarposition
from scipy.optimize import brentq

LETTERS = "ABCDEFG"
KNOT, FOOT = 1852 / 3600, 0.3048

TURNER = ("AABCDFG", "ABBCDFG", "ABCDDEF", "BBCDDEF", "BBCDDDE", "BCCDDDE", "CCDDDDE", "CCDDDDD", "CDDDDDD")
"""A row for each band of knots, from an index of 4 to one of −2 (EPA-454/R-99-005, chapter 6)."""
PASQUILL = ("A A–B B none none", "A–B B C E F", "B B–C C D E", "C C–D D D D", "C D D D D")
"""Strong, moderate and slight sun, then a cloudy and a clear night (as given in Smith, 1978)."""
SIGMA_A = (22.5, 17.5, 12.5, 7.5, 3.8), (-0.06, -0.15, -0.17, -0.23, -0.38)
SIGMA_E = (11.5, 10.0, 7.8, 5.0, 2.4), (0.02, 0.04, 0.01, -0.14, -0.31)
"""The limits at 10 m over z₀ = 0.15 m, and their exponents of height (EPA's MPRM)."""
LAPSE_LIMITS = (-1.9, -1.7, -1.5, -0.5, 1.5, 4.0)
RICHARDSON_LIMITS = (-0.86, -0.37, -0.10, 0.053, 0.134)


def altitude(times, latitude, longitude):
    return solarposition.spa_python(times, latitude, longitude)["elevation"].to_numpy()


def is_night(times, latitude, longitude, margin):
    """Tell where the sun is down, or is so within `margin` hours."""
    shifts = [pd.Timedelta(hours=hours) for hours in (-margin, 0, margin)]
    return np.any([altitude(times + shift, latitude, longitude) < 0 for shift in shifts], axis=0)


def sunshine(sun, cloud):
    """Holtslag and van Ulden (1983)."""
    return max(990 * sin(radians(sun)) - 30, 0) * (1 - 0.75 * cloud**3.4)


def radiation_index(sun, night, cloud, ceiling):
    tenths, feet = round(10 * cloud), ceiling / FOOT
    if tenths == 10 and feet < 7000:
        return 0
    if night:
        return -2 if tenths <= 4 else -1
    dimming = 0 if tenths <= 5 else (feet < 7000) + (feet < 16000) + (tenths == 10)
    return max(1, 1 + bisect_left((15, 35, 60), sun) - dimming)


def turner(sun, night, wind, cloud, ceiling=inf):
    row = bisect_right((2, 4, 6, 7, 8, 10, 11, 12), int(wind / KNOT + 0.5))
    return TURNER[row][4 - radiation_index(sun, night, cloud, ceiling)]


def pasquill(sun, night, wind, cloud, twilight=False):
    if cloud == 1 or twilight:
        return "D"
    column = 3 + (cloud < 0.45) if night else 2 - bisect_right((300, 600), sunshine(sun, cloud))
    return PASQUILL[bisect_right((2, 3, 5, 6), wind)].split()[column]


def vane_limits(method, roughness, height):
    return [limit * (roughness / 0.15) ** 0.2 * (height / 10) ** power for limit, power in zip(*method, strict=True)]


def vane(method, spread, wind, night, roughness, height):
    """EPA's sigma-A or sigma-E: a first class from the spread, which the wind and the night then correct.

    As in MPRM, only ground that is rougher than 0.15 m moves the limits.
    """
    first = LETTERS[sum(spread < limit for limit in vane_limits(method, max(roughness, 0.15), height))]
    if not night:
        steps = {"A": {3: "A", 4: "B", 6: "C"}, "B": {4: "B", 6: "C"}, "C": {6: "C"}}
    else:
        steps = {"E": {5: "E"}, "F": {3: "F", 5: "E"}}
        if method is SIGMA_A:
            steps |= {"A": {2.9: "F", 3.6: "E"}, "B": {2.4: "F", 3.0: "E"}, "C": {2.4: "E"}}
    return next((letter for below, letter in steps.get(first, {}).items() if wind < below), "D")


def srdt(night, wind, irradiance, delta_t):
    if night:
        return ("EF", "DE", "DD")[bisect_right((2, 2.5), wind)][int(delta_t >= 0)]
    row = ("DBAA", "DCBA", "DCBB", "DDCC", "DDDC")[bisect_right((2, 3, 5, 6), wind)]
    return row[bisect_right((175, 675, 925), irradiance)]


def band(value, rising_limits):
    return LETTERS[bisect_right(rising_limits, value)]


def golder_limits(roughness):
    """L at each limit from A/B on, as given in AERMOD."""
    s = log(min(max(roughness, 0.01), 0.5))
    return 70 / (s - 4.35), 85.2 / (s - 0.502), 245 / (s - 0.050), -327 / (s - 0.627), -70 / (s - 0.295)


def golder(length, roughness):
    return band(1 / length, [1 / limit for limit in golder_limits(roughness)])


def _psi(zeta):
    """Paulson's integral of Dyer's unstable profile."""
    y = (1 - 16 * zeta) ** 0.25
    return 2 * log((1 + y) / 2) + log((1 + y * y) / 2) - 2 * atan(y) + pi / 2


def smith_length(velocity, flux):
    """L from μ = k u*/(f L), with Smith's μ = −0.038 H/u*² and his f at 51° N."""
    return -0.4 * velocity**3 / (1.12e-4 * 0.038 * flux) if flux else -inf


def unstable_wind(height, velocity, flux, roughness):
    length = smith_length(velocity, flux)
    return velocity / 0.4 * (log(height / roughness) - _psi(height / length) + _psi(roughness / length))


def friction_velocity(wind, flux, roughness=0.1, height=10):
    return brentq(lambda velocity: unstable_wind(height, velocity, flux, roughness) - wind, 1e-7, 9)


def smith_mu(velocity, flux, latitude=51):
    return 0.038 * flux / velocity**2 * sin(radians(51)) / abs(sin(radians(latitude)))


def equation_6(mu):
    m = mu / 100
    return 3.6 / (1 + 0.53 * m + 4.9 * m**2 - 2 * m**3)


def smith_p(wind, flux, roughness=0.1, latitude=51, height=10):
    """P by equation 6, held at its turning point."""
    return equation_6(min(smith_mu(friction_velocity(wind, flux, roughness, height), flux, latitude), 168.6))


def p_1972(wind, flux, cloud):
    """As given in the NAME model."""
    v, oktas = min(wind, 8), 8 * cloud
    if flux <= 0:
        return min(7, 3.6 + exp(-3 * v / 8) * (120 - 13.3 * oktas) / (27 - 2 * oktas))
    power = 0.28 - 0.004 * (v - 2) ** 2
    return max(0, 7 - (2.26 + 0.019 * (v - 5.6) ** 2) * (0.1 * flux + 2 + 0.4 * v**1.5) ** power)


def class_of_p(p):
    return LETTERS[min(int(p), 6)]


def briggs_rural(letter, x):
    """Give σy and σz over open country (Briggs, 1973)."""
    sideways = (0.22, 0.16, 0.11, 0.08, 0.06, 0.04)[LETTERS.index(letter)] * x / (1 + 1e-4 * x) ** 0.5
    upward = {
        "A": 0.20 * x,
        "B": 0.12 * x,
        "C": 0.08 * x / (1 + 2e-4 * x) ** 0.5,
        "D": 0.06 * x / (1 + 1.5e-3 * x) ** 0.5,
        "E": 0.03 * x / (1 + 3e-4 * x),
        "F": 0.016 * x / (1 + 3e-4 * x),
    }
    return sideways, upward[letter]


def baselines(samples):
    """Count the `measured` values within a factor of two of their median, and of the median at their `distance`."""
    measured = samples["measured"]
    guesses = measured.median(), samples.groupby("distance")["measured"].transform("median")
    return tuple(int((guess / measured).between(0.5, 2).sum()) for guess in guesses)
