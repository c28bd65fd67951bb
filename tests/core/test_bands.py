import numpy as np
import pytest

from stabviz.core import bands, classes, mast, vane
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
    printed, exponents = np.array([22.5, 17.5, 12.5, 7.5, 3.75, 2]), np.array([6, 15, 17, 23, 38, 38]) / -100
    assert bands.sigma_theta_bands(0.15 / 32, 20).limits == pytest.approx(printed / 2 * 2**exponents)
    assert bands.classify("sigma_theta", 15, roughness=[0.15, 0.15 * 32], height=10).tolist() == ["C", "E"]


def test_mast():
    assert mast.gradient_richardson(1, 2, 2, 12, 300) == pytest.approx(9.81 / 300 * 0.1098 / 0.04)
    assert mast.bulk_richardson(1, 4, 2, 12, 300) == pytest.approx(9.81 / 300 * 0.1098 * 9)
    assert mast.gradient_richardson(-0.098, 1, 2, 12) == 0 > mast.gradient_richardson(-0.098, 1, 2, 12, potential=False)
    assert mast.gradient_richardson([1, -0.098, -1], 0, 2, 12).tolist() == [np.inf, 0, -np.inf]


def test_mast_options_by_hand():
    assert mast.lapse_rate(-1, 10, 60) == -2
    assert np.isnan(mast.lapse_rate(1, 10, [10, 5])).all()
    assert mast.gradient_richardson(1, 2, 2, 12, 300, potential=False) == pytest.approx(9.81 / 300 * 0.1 / 0.04)
    assert mast.gradient_richardson(1, 2, 2, 12, 300, wind_levels=(5, 25)) == pytest.approx(9.81 / 300 * 0.1098 / 0.01)
    assert mast.bulk_richardson(1, 4, 2, 12, wind_height=20) == pytest.approx(9.81 / 288.15 * 0.1098 * 25)


def test_what_has_no_band():
    assert bands.classify("sigma_theta", [-1, 0]).tolist() == [None, "G"]
    assert bands.classify("golder", [0, np.inf, 5], roughness=[0.1, 0.1, np.nan]).tolist() == [None, "D", None]
    assert bands.classify("lapse-rate", 13.1 - 15.0) == "B"
    assert bands.Bands((1, 2), tie_is_stable=False).class_number([1, 2, 2.1]).tolist() == [1, 2, 3]
    with pytest.raises(ValueError, match="roughness"):
        bands.classify("obukhov_length", 5)
    with pytest.raises(ValueError, match="choose from"):
        bands.classify("humidity", 5)


def test_the_vane_is_right_across_north():
    assert vane.sigma_from_range([0, 299, 300, 301], [350, 20, 357, 3], 5) == pytest.approx((30 + 6) / 2 / 6)
    assert vane.mean_direction([340, 10, np.nan]) == pytest.approx(355)
    assert vane.deviations([340, 10, 170], 355).tolist() == [-15, 15, 175]
    assert vane.direction_range([710, 10, 0]) == 20
    assert np.isnan([vane.mean_direction([5]), vane.direction_range([5]), vane.sigma_from_range([0], [5], 5)]).all()


def test_yamartino_by_hand():
    # For ±30°, ε = ½. For opposite directions ε = 1, and σθ is that of an even spread: 180°/√3.
    assert vane.yamartino([330, 30]) == pytest.approx(30 * (1 + 0.1547 / 8), rel=1e-5)
    assert vane.yamartino([0, 180]) == pytest.approx(180 / np.sqrt(3))


def test_the_simulated_trace_has_its_spread_mean_and_memory():
    seconds, direction = vane.simulate(15, mean=350)
    swing = vane.deviations(direction, 350)
    assert seconds.tolist() == list(range(3600))
    assert (swing.mean(), swing.std()) == pytest.approx((0, 15))
    assert np.corrcoef(swing[1:], swing[:-1])[0, 1] == pytest.approx(np.exp(-1 / 8), abs=0.02)
    assert 0 <= direction.min() < direction.max() < 360


def test_each_block_has_its_own_range():
    seconds, direction = [0, 30, 60, 90, 120, 150], [357, 3, 10, 22, 100, 136]
    assert vane.sigma_from_range(seconds, direction, 1) == pytest.approx((6 + 12 + 36) / 3 / 6)


def test_a_simulated_vane_is_an_hour_with_the_memory_asked_for():
    seconds, direction = vane.simulate(10, mean=180, memory=8)
    assert seconds.size == direction.size == 3600
    assert np.corrcoef(direction[:-8], direction[8:])[0, 1] == pytest.approx(np.exp(-1), abs=0.1)
