import numpy as np
import pytest

from stabviz.core import bands, classes, mast, onsite, vane
from stabviz.published import mathura, pasquill_smith_1971


@pytest.mark.parametrize(
    ("scheme", "limits", "toward_a"),
    [
        ("richardson", [-0.86, -0.37, -0.10, 0.053, 0.134], -1e-6),
        ("lapse_rate", [-1.9, -1.7, -1.5, -0.5, 1.5, 4.0], -1e-6),
        ("sigma_theta", [22.5, 17.5, 12.5, 7.5, 3.75, 2.0], 1e-6),
    ],
)
def test_both_sides_of_each_limit(scheme, limits, toward_a):
    assert "".join(bands.classify(scheme, limits)) == "BCDEFG"[: len(limits)]
    assert "".join(bands.classify(scheme, np.add(limits, toward_a))) == "ABCDEF"[: len(limits)]
    assert bands.classify(scheme, np.nan) is None


@pytest.mark.parametrize(
    ("z0", "limits"),
    [
        (0.01, [-7.8, -16.7, -52.6, 62.5, 14.3]),
        (0.1, [-10.5, -30.4, -104.1, 111.6, 26.9]),
        (0.5, [-13.9, -71.3, -329.7, 247.7, 70.8]),
        (2, [-13.9, -71.3, -329.7, 247.7, 70.8]),
    ],
)
def test_golders_limits(z0, limits):
    found = bands.golder_limits(z0)
    assert found == pytest.approx(limits, abs=0.06)
    assert "".join(bands.classify("obukhov_length", found, roughness=z0)) == "ABCDE"
    assert "".join(bands.classify("obukhov_length", 1 / (1 / found + 1e-6), roughness=z0)) == "BCDEF"


def test_published_values_against_the_bands():
    assert "".join(bands.classify("sigma_theta", mathura.SIGMA_THETA["Slade"])) == "ABCDEF"
    assert all(np.all(np.diff(means) < 0) for means in mathura.SIGMA_THETA.values())
    bulk = list(mathura.BULK_RICHARDSON)
    assert bulk.pop(classes.LETTERS.index(mathura.MISPRINTED_CLASS)) == 0.08
    assert bulk == sorted(bulk)
    # Pasquill and Smith's two rows check each other: Ri = z/L at 2 m in unstable air.
    unstable = 2 / np.array(pasquill_smith_1971.OBUKHOV_LENGTH[:3])
    np.testing.assert_allclose(unstable, pasquill_smith_1971.RICHARDSON[:3], rtol=0.05)


def test_sigma_theta_scales_with_the_site():
    assert bands.sigma_theta_bands(0.7, 20).limits[0] == pytest.approx(22.5 * (0.7 / 0.15) ** 0.2 * 2**-0.06)


def test_mast():
    assert mast.gradient_richardson(1, 2, 2, 12, 300) == pytest.approx(9.81 / 300 * 0.1098 / 0.04)
    assert mast.bulk_richardson(1, 4, 2, 12, 300) == pytest.approx(9.81 / 300 * 0.1098 * 9)
    assert mast.gradient_richardson(-0.098, 1, 2, 12) == 0 > mast.gradient_richardson(-0.098, 1, 2, 12, potential=False)
    assert mast.gradient_richardson([1, -0.098, -1], 0, 2, 12).tolist() == [np.inf, 0, -np.inf]


def test_on_site_methods():
    sigma = onsite.sigma_class(onsite.SIGMA_A, 22.5, [2.8, 2.9, 3, 3.6, 4, 6], [[False], [True]])
    assert ["".join(row) for row in classes.letter(sigma)] == ["AABBCD", "FEEDDD"]
    assert "".join(classes.letter(onsite.sigma_class(onsite.SIGMA_E, [11.5, 10, 7.8, 5, 2.4], 1, False))) == "ABCDD"
    assert "".join(classes.letter(onsite.sigma_class(onsite.SIGMA_E, [11.5, 2.4, 2.3], 1, True))) == "DEF"
    assert "".join(classes.letter(onsite.srdt_class(2, [925, 924, 674, 174], np.nan, False))) == "ABCD"
    assert "".join(classes.letter(onsite.srdt_class([1.9, 1.9, 2, 2.5], 0, [-0.1, 0, 0, 0], True))) == "EFED"


def test_the_vane_is_right_across_north():
    assert vane.sigma_from_range([0, 1, 300, 301], [350, 20, 357, 3], 5) == pytest.approx((30 + 6) / 2 / 6)
    assert vane.yamartino(vane.simulate(15, mean=0)[1]) == pytest.approx(15, rel=0.02)
