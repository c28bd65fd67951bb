"""EPA's on-site methods, against the tables of its guidance and of MPRM."""

import numpy as np
import pytest

from stabviz.core import classes, onsite

A_LIMITS, E_LIMITS = np.array([22.5, 17.5, 12.5, 7.5, 3.8]), np.array([11.5, 10.0, 7.8, 5.0, 2.4])
METHODS = {
    "sigma-a": (onsite.SIGMA_A, A_LIMITS, np.array([-0.06, -0.15, -0.17, -0.23, -0.38])),
    "sigma-e": (onsite.SIGMA_E, E_LIMITS, np.array([0.02, 0.04, 0.01, -0.14, -0.31])),
}
DAY = ["A 3 B 4 C 6 D", "B 4 C 6 D", "C 6 D", "D", "D", "D"]
RULES = {
    ("sigma-a", False): DAY,
    ("sigma-e", False): DAY,
    ("sigma-a", True): ["F 2.9 E 3.6 D", "F 2.4 E 3.0 D", "E 2.4 D", "D", "E 5 D", "F 3 E 5 D"],
    ("sigma-e", True): ["D", "D", "D", "D", "E 5 D", "F 3 E 5 D"],
}


def written(numbers):
    return "".join(label or "-" for label in classes.letter(np.ravel(numbers)))


@pytest.mark.parametrize(("name", "night"), RULES)
def test_both_sides_of_every_wind_limit(name, night):
    method, limits, _ = METHODS[name]
    for sigma, rule in zip([*limits, 0], RULES[name, night], strict=True):
        letters, winds = "".join(rule.split()[::2]), np.array(rule.split()[1::2], float)
        assert written(onsite.sigma_class(method, sigma, [0, *winds], night)) == letters
        assert written(onsite.sigma_class(method, sigma, [*(winds - 1e-6), 30], night)) == letters


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize(("z0", "factor", "height"), [(0.15, 1, 10), (0.01, 1, 40), (4.8, 2, 100)])
def test_both_sides_of_every_spread_limit_at_a_site(name, z0, factor, height):
    method, limits, exponents = METHODS[name]
    scaled, night = limits * factor * (height / 10) ** exponents, [False, False, False, True, True]
    assert written(onsite.sigma_class(method, scaled + 1e-6, 1, night, z0, height)) == "ABCDE"
    assert written(onsite.sigma_class(method, scaled - 1e-6, 1, night, z0, height)) == "BCDEF"


def test_missing_or_impossible_values_have_no_class():
    found = onsite.sigma_class(onsite.SIGMA_A, [-0.1, 9, 9, 9], [1, -0.1, 1, 1], [0, 0, np.nan, 0], [1, 1, 1, np.nan])
    assert written(found) == "----"
    found = onsite.srdt_class([-0.1, 1, 1, 1], [9, np.nan, 9, 9], [1, 1, np.nan, 1], [0, 0, 1, np.nan])
    assert written(found) == "----"
    for site in ((0, 10), (0.1, 0)):
        with pytest.raises(ValueError, match="above zero"):
            onsite.scale_limits((1.0,), (1.0,), *site)


@pytest.mark.parametrize(
    ("winds", "row"),
    [((0, 1.99), "AABD"), ((2, 2.99), "ABCD"), ((3, 4.99), "BBCD"), ((5, 5.99), "CCDD"), ((6, 30), "CDDD")],
)
def test_srdt_by_day(winds, row):
    for wind in winds:
        for sunshine in ([925, 675, 175, 0], [1200, 924.9, 674.9, 174.9]):
            assert written(onsite.srdt_class(wind, sunshine, np.nan, False)) == row


@pytest.mark.parametrize(("winds", "row"), [((0, 1.99), "EF"), ((2, 2.49), "DE"), ((2.5, 30), "DD")])
def test_srdt_by_night(winds, row):
    for wind in winds:
        assert written(onsite.srdt_class(wind, np.nan, [-0.01, 0], True)) == row


def test_heights_and_the_elevation_angle():
    assert [onsite.acceptable_heights(z0) for z0 in (0.01, 0.5)] == [(1, 10), (10, 50)]
    assert onsite.sigma_phi(0.5, 5) == pytest.approx(5.7296, abs=1e-4)
    assert np.isnan(onsite.sigma_phi(0.5, 0))
