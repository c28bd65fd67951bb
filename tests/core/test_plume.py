import numpy as np
import pandas as pd
import pytest

from stabviz.core import gaussian, plume, sigmas

X = np.array([100.0, 500, 2000])


def uniform(source, **grid):
    """Solve for u = 5 m/s and K = 2 m²/s, and give the worst error as a share of the exact peak."""
    found = plume.solve(X, lambda z: 5 + 0 * z, lambda z: 2 + 0 * z, 1000, source, **grid)
    spread, z = np.sqrt(2 * 2 * X / 5)[:, None], found.height
    exact = sum(np.exp(-((z + h) ** 2) / (2 * spread**2)) for h in (source, -source)) / (
        np.sqrt(2 * np.pi) * spread * 5
    )
    np.testing.assert_allclose(gaussian.crosswind_integrated(spread, 5, source, z), exact, atol=1e-15)
    return (np.abs(found.concentration - exact).max(axis=1) / exact.max(axis=1)).max()


@pytest.mark.parametrize("source", [0, 30])
def test_constant_profiles_give_a_gaussian_with_its_image(source):
    assert uniform(source) < 0.02
    coarse, middle, fine = (uniform(source, levels=40 * n, growth=0.08 / n) for n in (1, 2, 4))
    assert coarse > 1.6 * middle > 1.6**2 * fine


def test_power_laws_give_roberts_solution():
    from scipy.special import gamma

    a, m, b, n = 3.0, 1 / 7, 0.2, 6 / 7
    found = plume.solve(X, lambda z: a * z**m, lambda z: b * z**n, 3000)
    r = m - n + 2
    s, scale = (m + 1) / r, a / (r**2 * b * X)
    for z in (1.0, 5.0):
        assert found.at(z) == pytest.approx(r / (a * gamma(s)) * scale**s * np.exp(-scale * z**r), rel=0.02)


@pytest.mark.parametrize("length", [-7, np.inf, 4])
def test_flux_is_conserved(length):
    assert plume.similarity_plume(X, 0.3, length, 0.03, 300, 50).flux == pytest.approx(1, abs=1e-3)


def test_distances_in_any_order_and_missing():
    run = (0.3, -20, 0.1, 800, 1, 1.5)
    found = plume.crosswind_integrated([800, np.nan, 50, -5], *run)
    np.testing.assert_allclose(found[[2, 0]], plume.crosswind_integrated([50, 800], *run))
    np.testing.assert_equal(found[[1, 3]], [np.nan, 0])


def test_the_gaussian_ends_well_mixed():
    assert gaussian.crosswind_integrated([159, 1e4], 5, 30, 0, lid=100) == pytest.approx(1 / 500, rel=1e-3)


def test_the_roughness_shift_holds_in_neutral_air():
    x = np.geomspace(10, 1000, 40)
    rough, smooth = (plume.similarity_plume(x, 0.4, np.inf, z0, np.inf).mean_height for z0 in (0.1, 0.01))
    assert np.interp(1000, plume.shifted_distance(x, rough, 0.1, 0.01), rough) == pytest.approx(smooth[-1], rel=0.05)


def test_prairie_grass(real_data):
    runs = pd.read_csv(real_data / "reference" / "prairie-grass.csv").fillna({"mixing_height": 200})
    arcs = [50, 100, 200, 400, 800]
    modelled = [
        plume.crosswind_integrated(arcs, r.friction_velocity, r.obukhov_length, 0.006, r.mixing_height, 0.46, 1.5)
        for r in runs.itertuples()
    ]
    ratio = np.array(modelled) / runs[[f"CyQ_{arc}" for arc in arcs]].to_numpy()
    assert ((ratio >= 0.5) & (ratio <= 2)).sum() / np.isfinite(ratio).sum() >= 0.88


def test_published_curves_at_1_km():
    assert [sigmas.sigma_z("smith", c, 1000) for c in "ABCDEF"] == pytest.approx(
        [147.4, 82.5, 57.1, 39.4, 24.2, 12.5], abs=0.06
    )
    factors = [float(sigmas.roughness_factor(1000, z0)) for z0 in (0.01, 0.04, 0.1, 0.4, 1, 4)]
    assert factors == pytest.approx([0.762, 0.879, 1, 1.191, 1.351, 1.580], abs=6e-4)
    lateral = [sigmas.sigma_y("pasquill_gifford", c, 1000) for c in "ABCDEF"]
    assert lateral == pytest.approx([208.7, 154.1, 103.1, 68.1, 50.9, 33.9], abs=0.06)
    vertical = [sigmas.sigma_z("pasquill_gifford", c, 1000) for c in "ABCDEF"]
    assert vertical == pytest.approx([453.85, 109.3, 61.141, 32.093, 21.628, 13.953])
    assert sigmas.sigma_z("briggs_rural", "D", 1000) == pytest.approx(60 / 2.5**0.5)
    assert sigmas.sigma_z("briggs_urban", "A", 1000) == pytest.approx(240 * 2**0.5)
    assert sigmas.sigma_z("smith", 1.0, 1000) == pytest.approx((147.4 * 82.5) ** 0.5, rel=1e-3)
