import numpy as np
import pandas as pd
import pytest

from stabviz.core import gaussian, plume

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
    assert ((ratio >= 0.5) & (ratio <= 2)).sum() / np.isfinite(ratio).sum() == pytest.approx(0.91, abs=0.005)


def test_the_gaussian_by_hand():
    # 1/(2π σy σz u) for σy = 20 m, σz = 10 m and u = 5 m/s, doubled by the ground.
    on_axis = 1 / (np.pi * 20 * 10 * 5)
    ground = gaussian.crosswind_integrated(10, 5, [0, 10])
    assert gaussian.concentration(ground, 20) == pytest.approx([on_axis, on_axis * np.exp(-0.5)])
    assert gaussian.concentration(ground[0], 20, offset=-40) == pytest.approx(on_axis * np.exp(-2))
    assert np.isnan(gaussian.crosswind_integrated([0, 10], [5, 0], 10)).all()


@pytest.mark.parametrize("spread", [5, 40, 100, 150, 165])
def test_the_gaussian_under_a_lid_is_the_cosine_series(spread):
    z, n = np.linspace(0, 100, 11), np.arange(1, 60)[:, None]
    terms = np.exp(-0.5 * (n * np.pi * spread / 100) ** 2) * np.cos(n * np.pi * 0.3) * np.cos(n * np.pi * z / 100)
    exact = (1 + 2 * terms.sum(axis=0)) / (100 * 5)
    assert gaussian.crosswind_integrated(spread, 5, 30, z, 100) == pytest.approx(exact, rel=2e-4, abs=1e-12)
    assert gaussian.crosswind_integrated(spread, 5, 30, 100.5, 100) == 0


def test_the_diffusivity_by_hand():
    # k u* z = 0.4 × 0.5 × 50 = 10, and the taper is 0.75². φh is 1, 1/3 and 1.5.
    assert plume.eddy_diffusivity(50, 0.5, [np.inf, -100, 500], 200) == pytest.approx([5.625, 16.875, 3.75], rel=1e-3)
    assert plume.eddy_diffusivity([200, 300], 0.5, np.inf, 200).tolist() == [0, 0]


def test_the_wind_is_logarithmic_above_the_stable_layer():
    assert plume.wind_speed([0.05, 10, 100], 0.4, np.inf, 0.1) == pytest.approx([0, np.log(100), np.log(1000)])
    at_l = np.log(200) + 5 * 19.9 / 20  # and φm = 6 from there up
    assert plume.wind_speed([20, 40], 0.4, 20, 0.1) == pytest.approx([at_l, at_l + 6 * np.log(2)])
    at_10_m = np.log(100) + 9.9  # and φm = 11
    assert plume.wind_speed(40, 0.4, 5, 0.1) == pytest.approx(at_10_m + 11 * np.log(4))
    assert plume.wind_speed(40, 0.4, -40, 1e-4) == pytest.approx(np.log(4e5) - 1.1162, abs=1e-4)


def test_the_moments_of_a_half_gaussian():
    found, spread = plume.solve(X, lambda z: 5 + 0 * z, lambda z: 2 + 0 * z, 1000), np.sqrt(2 * 2 * X / 5)
    assert found.sigma_z == pytest.approx(spread, rel=0.01)
    assert found.mean_height == pytest.approx(spread * np.sqrt(2 / np.pi), rel=0.01)


def test_the_shift_by_hand():
    assert plume.shifted_distance(500, 16, 0.1, 0.01) == pytest.approx(500 + 100 * np.log(10))


def test_the_reference_run_without_deposition():
    found = plume.crosswind_integrated([100, 800], 0.3, np.inf, 0.006, 200, 0.46, 1.5)
    assert found == pytest.approx([0.0472, 0.00920], rel=0.01)
    assert plume.crosswind_integrated([0, 100], 0.3, np.inf, 0.006, 200, 0.46, [1.5, 201]).tolist() == [0, 0]
    assert np.isnan(plume.crosswind_integrated(100, np.nan, np.inf, 0.006, 200, 0.46, 1.5))


@pytest.mark.parametrize(
    ("run", "words"),
    [
        (([0, 1], 0.3, -20, 0.1, 800), "Distances"),
        (([2, 2], 0.3, -20, 0.1, 800), "Distances"),
        (([1, np.inf], 0.3, -20, 0.1, 800), "Distances"),
        ((X, 0.3, -20, 0.1, 800, 800), "between the ground and the lid"),
        ((X, 0.3, -20, 0.1, 800, -1), "between the ground and the lid"),
        ((X, 0, -20, 0.1, 800), "friction velocity"),
        ((X, 0.3, 0, 0.1, 800), "Obukhov"),
        ((X, 0.3, -20, 0, 800), "roughness"),
    ],
)
def test_what_the_solver_refuses(run, words):
    with pytest.raises(ValueError, match=words):
        plume.similarity_plume(*run)
