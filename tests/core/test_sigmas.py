"""The published σ curves, written out again from their sources."""

import numpy as np
import pytest

from stabviz.core import sigmas

X = np.array([100.0, 1000, 10000])
CLASSES = list("ABCDEF")


def test_briggs():
    y, w = (1 + 0.0001 * X) ** -0.5, (1 + 0.0004 * X) ** -0.5
    rural_z = [0.20 * X, 0.12 * X, 0.08 * X / np.sqrt(1 + 0.0002 * X), 0.06 * X / np.sqrt(1 + 0.0015 * X)]
    rural_z += [0.03 * X / (1 + 0.0003 * X), 0.016 * X / (1 + 0.0003 * X)]
    urban_z = [0.24 * X * np.sqrt(1 + 0.001 * X)] * 2 + [0.20 * X, 0.14 * X / np.sqrt(1 + 0.0003 * X)]
    urban_z += [0.08 * X / np.sqrt(1 + 0.0015 * X)] * 2
    rural_y, urban_y = np.outer([0.22, 0.16, 0.11, 0.08, 0.06, 0.04], X * y), np.outer([32, 32, 22, 16, 11, 11], X * w)
    letters = np.array(CLASSES)[:, None]
    np.testing.assert_allclose(sigmas.sigma_z("briggs_rural", letters, X), rural_z)
    np.testing.assert_allclose(sigmas.sigma_z("briggs_urban", letters, X), urban_z)
    np.testing.assert_allclose(sigmas.sigma_y("briggs_rural", letters, X), rural_y)
    np.testing.assert_allclose(sigmas.sigma_y("smith", letters, X), rural_y)
    np.testing.assert_allclose(sigmas.sigma_y("briggs_urban", letters, X), urban_y / 100)


def test_hoskers_fit_at_1_km():
    assert sigmas.sigma_z("smith", CLASSES, 1000) == pytest.approx([147.4, 82.5, 57.1, 39.4, 24.2, 12.5], abs=0.06)
    factors = sigmas.roughness_factor(1000, [0.001, 0.01, 0.04, 0.1, 0.2, 0.4, 1, 4, 9])
    assert factors == pytest.approx([0.762, 0.762, 0.879, 1, 1.0955, 1.191, 1.351, 1.580, 1.580], abs=6e-4)
    assert sigmas.sigma_z("smith", "D", 1000, roughness=1) == pytest.approx(39.4 * 1.351, rel=2e-3)


ISC = {  # out to this many km, a, b
    "A": "0.10 122.800 0.94470; 0.15 158.080 1.05420; 0.20 170.220 1.09320; 0.25 179.520 1.12620; "
    "0.30 217.410 1.26440; 0.40 258.890 1.40940; 0.50 346.750 1.72830; 3.10 453.850 2.11660",
    "B": "0.20 90.673 0.93198; 0.40 98.483 0.98332; 30 109.300 1.09710",
    "C": "100 61.141 0.91465",
    "D": "0.30 34.459 0.86974; 1 32.093 0.81066; 3 32.093 0.64403; 10 33.504 0.60486; 30 36.650 0.56589; "
    "100 44.053 0.51179",
    "E": "0.10 24.260 0.83660; 0.30 23.331 0.81956; 1 21.628 0.75660; 2 21.628 0.63077; 4 22.534 0.57154; "
    "10 24.703 0.50527; 20 26.970 0.46713; 40 35.420 0.37615; 100 47.618 0.29592",
    "F": "0.20 15.209 0.81558; 0.70 14.457 0.78407; 1 13.953 0.68465; 2 13.953 0.63227; 3 14.823 0.54503; "
    "7 16.187 0.46490; 15 17.836 0.41507; 30 22.651 0.32681; 60 27.074 0.27436; 100 34.219 0.21716",
}


@pytest.mark.parametrize("letter", ISC)
def test_both_ends_of_every_piece_of_pasquill_gifford(letter):
    far, a, b = np.array([piece.split() for piece in ISC[letter].split(";")], float).T
    for km in (far, np.append(0.01, far[:-1] * 1.001)):
        assert sigmas.sigma_z("pasquill_gifford", letter, 1000 * km) == pytest.approx(a * km**b)


def test_pasquill_gifford_across_the_wind_and_its_cap():
    lateral = sigmas.sigma_y("pasquill_gifford", CLASSES, 1000)
    assert lateral == pytest.approx([208.7, 154.1, 103.1, 68.1, 50.9, 33.9], abs=0.06)
    angles = np.array([24.1670, 18.3330, 12.5, 8.3330, 6.25, 4.1667])
    angles -= 2 * np.array([2.5334, 1.8096, 1.0857, 0.72382, 0.54287, 0.36191])
    expected = 465.11628 * np.e**2 * np.tan(np.radians(angles))
    assert sigmas.sigma_y("pasquill_gifford", CLASSES, 1000 * np.e**2) == pytest.approx(expected)
    assert sigmas.sigma_z("pasquill_gifford", ["A", "B"], [3200, 50000]) == pytest.approx(5000)


def test_between_and_beyond_the_classes():
    found = sigmas.sigma_z("smith", [1.0, 0, 3.6, 7], 1000)
    assert found == pytest.approx([(147.4 * 82.5) ** 0.5, 147.4, 39.4, 12.5], rel=4e-3)
    assert sigmas.sigma_z("smith", ["A–B", "G"], 1000) == pytest.approx(found[[0, 3]])
    depths = sigmas.mixing_height([0.5, 1.5, 2.5, 3.6, 4.5, 5.5, 5])
    assert depths.tolist() == [1300, 900, 850, 800, 400, 100, 250]


@pytest.mark.parametrize("curves", sigmas.CURVES)
def test_missing_gives_missing(curves):
    for spread in (sigmas.sigma_y, sigmas.sigma_z):
        assert np.isnan(spread(curves, [None, np.nan, "A", "A"], [100, 100, np.nan, 0])).all()
        assert np.isnan(spread(curves, ["A", np.nan], 100)).tolist() == [False, True]
        assert np.isnan(spread(curves, np.nan, 100))


def test_what_is_refused():
    with pytest.raises(ValueError, match="'H'"):
        sigmas.sigma_z("smith", ["A", "H"], 100)
    with pytest.raises(ValueError, match="choose from"):
        sigmas.sigma_y("sutton", "A", 100)


def test_pasquills_height_and_angle():
    assert sigmas.plume_height(100) == pytest.approx(215)
    assert sigmas.angular_spread(100, 1000) == pytest.approx(24.637, abs=1e-3)


def test_hoskers_roughness_factor_at_both_ends():
    smooth = np.log(1.56 * X**0.048 / (1 + 6.25e-4 * X**0.45))
    rough = np.log(11.7 * X**-0.128 * (1 + 1 / (4.59e4 * X**-0.78)))
    assert sigmas.roughness_factor(X, 0.01) == pytest.approx(smooth)
    assert sigmas.roughness_factor(X, 4) == pytest.approx(rough)
    assert sigmas.roughness_factor(1000, 0.011) > smooth[1]
