"""A lopsided, known input lands in the right place of each figure of air and smoke, under the right label."""

import numpy as np
import pytest
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.colors import to_hex, to_rgb

import stabviz as sv
from stabviz.core import dispersion
from stabviz.core.parcel import Profile
from stabviz.core.rise import Stack
from stabviz.studies import Day, Release
from tests.helpers import by_hand, drawn
from tests.helpers.drawn import axes, curve, curves, labels, markers, panel, sheet, texts, ticks

approx = pytest.approx
NEUTRAL = dispersion.air_from_length(5, np.inf, 0.1)
COLD = Release(NEUTRAL, Stack(60, exit_speed=0), emission=7, curves="briggs_rural")
LIMITS = 2000, 300, 90


def test_parcel_lift_has_a_cold_parcel_sinking_back_and_bobbing():
    profile = Profile((0, 300, 1000), (293.15, 288.15, 295.15))
    figure = sv.plots.parcel_lift(profile, 600, 750, fig=sheet())
    air, path = panel(figure, "A parcel in the air"), panel(figure, "Where it goes")
    assert labels(air) == ("Temperature (°C)", "Height (m)")
    assert curve(air, "the air around") == approx(np.array([[20, 15, 22], [0, 300, 1000]]))
    celsius, z = curve(air, "the parcel")
    assert celsius == approx(18 - 0.0098 * (z - 600))
    assert approx((18 - 0.0098 * 150, 750)) in markers(air)
    assert drawn.in_view(air, *curve(air, "the air around"))
    (arrow,) = air.patches
    assert arrow.get_visible()
    shaft = arrow.get_path().vertices[:3, 1]
    assert shaft[0] == approx(750, abs=10) and shaft[-1] < 700  # from the parcel, downward

    ((minutes, height),) = curves(path)
    frequency = np.sqrt(9.81 / 291.15 * (0.01 + 0.0098))
    assert height == approx(600 + 150 * np.cos(frequency * 60 * minutes), abs=4)
    assert (path.get_xlabel(), minutes[-1], path.get_xlim()) == ("Minutes after letting go", 15, (0, 15))
    assert [curve(ax, "its start")[1].tolist() for ax in (air, path)] == [[600, 600]] * 2
    assert {text: y for _, y, text in texts(path)} == {"unstable": 300, "inversion": 1000}
    assert (drawn.class_at(air, 5, 100), drawn.class_at(air, 5, 900), path.get_ylim()) == ("B", "F", air.get_ylim())


def smoke(ax):
    (particles,) = [each for each in ax.collections if isinstance(each, PathCollection)]
    return np.array(particles.get_offsets()).T


def test_chimney_smoke_is_trapped_between_its_inversions():
    scene = sv.studies.chimney_scene(3, 0, "both")
    figure = sv.plots.chimney_smoke(scene, fig=sheet())
    ax, air = panel(figure, "Smoke"), panel(figure, "The air")
    x, z = smoke(ax)
    assert (ax.get_xlabel(), labels(air)) == ("Distance downwind (m)", ("Warmer (°C)", "Height (m)"))
    assert (x.min(), z[x.argmin()]) == (0, 100)
    assert x.max() > 1200 and 55 <= z.min() < 70 and 150 < z.max() <= 165
    low, high = sorted(y for _, y, text in texts(ax) if text == "inversion")
    assert 0 < low < 55 and 165 < high < 240
    (neutral, z), (temperature, _) = curves(air)
    assert neutral == approx(-0.0098 * z)
    assert np.interp([50, 160], z, temperature) == approx([0.025 * 48, 0.025 * 53 - 0.0098 * 105])
    assert air.get_ylim() == ax.get_ylim()


def test_chimney_smoke_gauges_a_street_under_the_nights_lid():
    scene = sv.studies.chimney_scene(3, 0, source="street")
    figure = sv.plots.chimney_smoke(scene, fig=sheet())
    ax, gauge = panel(figure, "Smoke"), panel(figure, "House")
    ((level, _),) = drawn.shapes(gauge)
    assert (level.get_extents().ymax, gauge.get_xlabel()) == (scene.at_house(), "µg/m³")
    assert all(float(label.replace(",", "")) == y for label, y in ticks(gauge.yaxis).items())
    lid = 2400 * scene.air.friction_velocity**1.5
    assert [y.tolist() for _, y in curves(ax, 2)] == [approx([lid, lid])]
    assert f"lid near {round(lid, -1):.0f} m" in drawn.words(ax)
    assert np.median(smoke(ax)[1]) < 30


def test_whole_day_has_the_house_the_lid_and_the_class_at_their_hours():
    day = Day(3.0, 0.5, 290, -40, "street")
    figure, table = sv.plots.whole_day(day, 9, fig=sheet()), sv.studies.whole_day(day)
    house, lid, scene = (panel(figure, words) for words in ("At the house", "The lid", "Smoke"))
    for ax, column, unit in ((house, "house", "µg/m³"), (lid, "lid", "Height (m)")):
        ((hours, values),) = curves(ax)
        assert (hours.tolist(), values.tolist()) == (table.index.tolist(), table[column].tolist())
        assert (markers(ax), ax.get_ylabel()) == ([(9, table.loc[9, column])], unit)
        assert drawn.in_view(ax, hours, values)
    strip = drawn.lettered(lid)[0][1]
    assert [drawn.class_at(lid, hour + 0.1, strip) for hour in table.index] == table["class"].tolist()
    assert drawn.letters_match_colours(lid)
    assert f"↑ lid near {round(table.loc[9, 'lid'], -1):,.0f} m" in drawn.words(scene)
    ((x, y),) = markers(scene)
    assert 0 < x < 600 and 100 < y < 350  # a morning sun, on the left
    (sun,) = [line for line in scene.lines if line.get_marker() == "o"]
    red, _, blue = to_rgb(sun.get_markerfacecolor())
    assert red > 2 * blue  # and not the pale moon


def shade_reader(figure, label):
    """Make a function that reads a picture at a point, by the colour bar with this label, as log₁₀ of the value."""
    (bar,) = [ax for ax in figure.axes if ax.get_ylabel() == label and not ax.images and not drawn.title(ax)]
    (mesh,) = [each for each in bar.collections if isinstance(each, QuadMesh)]
    for text, place in ticks(bar.yaxis).items():
        power = text.translate(str.maketrans("⁻¹²³⁴", "-1234"))[2:]
        assert place == (int(power) if "⁻" in text else np.log10(float(text.replace(",", ""))))
    levels = np.ravel(mesh.get_array())
    scale = {to_hex(mesh.to_rgba(level, bytes=True) / np.float64(255)): level for level in levels}
    return lambda ax, x, y: scale[drawn.colour_at(ax, x, y)]


def gaussian(x, z):
    """Give Cy/Q for `COLD`, with its reflection in the ground, and its σy."""
    width, depth = by_hand.briggs_rural("D", x)
    bells = np.exp(-0.5 * ((z - 60) / depth) ** 2) + np.exp(-0.5 * ((z + 60) / depth) ** 2)
    return bells / (np.sqrt(2 * np.pi) * depth * 5 * np.log(600) / np.log(100)), width


def solved(x, z):
    return float(np.squeeze(NEUTRAL.solve([x], 60).at(z)))


POINTS = [(300, 60), (600, 25), (1000, 110), (1900, 5), (1900, 140)]
SHADE = 0.16
"""Half of a colour's quarter of a decade, and a little for the pixel's size."""


@pytest.mark.parametrize("mixing", [True, False])
def test_plume_side_shades_the_plume_by_its_colour_bar_over_the_ground_curves(mixing):
    figure = sv.plots.plume_side(COLD, mixing=mixing, limits=LIMITS, fig=sheet())
    ax, ground = panel(figure, "The plume"), panel(figure, "At the ground")
    read = shade_reader(figure, "Cy/Q (s/m²)" if mixing else "Smoke (µg/m³)")
    for x, z in POINTS:
        factor = 1 if mixing else 7e6 / (np.sqrt(2 * np.pi) * gaussian(x, z)[1])
        assert read(ax, x, z) == approx(np.log10(factor * solved(x, z)), abs=SHADE)
    assert drawn.colour_at(ax, 100, 250) == "#ffffff"
    assert (markers(ax), ax.get_ylim(), ax.get_ylabel()) == ([(0, 60)], (0, 300), "Height (m)")
    assert drawn.words(ax) == [f"↑ lid near {round(2400 * (2 / np.log(100)) ** 1.5, -1):.0f} m"]

    assert (labels(ground), ground.get_ylim()) == (("Distance downwind (m)", "µg/m³"), (0, 90))
    assert ground.get_xlim() == ax.get_xlim() == (approx(0, abs=100), 2000)
    x, amount = curve(ground, "Gaussian")
    crosswind, width = gaussian(x, 1.5)
    assert amount == approx(7e6 * crosswind / (np.sqrt(2 * np.pi) * width), rel=1e-3, abs=1e-6)
    assert curve(ground, "solver")[1].tolist() == sv.studies.ground_concentration(COLD)["solver"].tolist()


def test_plume_side_has_the_mixing_beside_smiths_three_cases_and_fits_its_axes():
    figure = sv.plots.plume_side(COLD, fig=sheet())
    ax, ground = panel(figure, "Mixing"), panel(figure, "At the ground")
    k, z = curve(ax, "now")
    assert (k, ax.get_xlabel()) == (approx(NEUTRAL.diffusivity(z)), "K (m²/s)")
    assert ax.get_ylim() == panel(figure, "The plume").get_ylim() == (0, z[-1])
    unstable, neutral, stable = (curve(ax, f"K at L = {length}")[0][5] for length in ("−7 m", "∞", "4 m"))
    assert unstable > neutral > stable
    for name in ("solver", "Gaussian"):
        x, amount = curve(ground, name)
        assert drawn.in_view(ground, x[amount.argmax()], amount.max())
        assert amount.max() > 0.3 * ground.get_ylim()[1]


def test_plume_gaussian_has_each_model_under_its_title():
    figure = sv.plots.plume_gaussian(COLD, limits=LIMITS, fig=sheet())
    solver, side, plan = (panel(figure, words) for words in ("Solver", "Gaussian, from the side", "from above"))
    read = shade_reader(figure, "Smoke, Cy/Q (s/m²)")
    for x, z in POINTS:
        assert read(solver, x, z) == approx(np.log10(solved(x, z)), abs=SHADE)
        assert read(side, x, z) == approx(np.log10(gaussian(x, z)[0]), abs=SHADE)
    assert read(solver, 600, 130) > read(side, 600, 130)  # where the two differ

    def at_ground(x, y):
        crosswind, width = gaussian(x, 1.5)
        return 7e6 * crosswind * np.exp(-0.5 * (y / width) ** 2) / (np.sqrt(2 * np.pi) * width)

    read = shade_reader(figure, "µg/m³")
    for x, y in ((500, 5), (1200, 145), (1900, -255)):
        assert read(plan, x, y) == approx(np.log10(at_ground(x, y)), abs=SHADE)
    x = np.arange(100, 2000)
    assert markers(plan) == [approx((x[at_ground(x, 0).argmax()], 0), rel=0.03)]
    assert (labels(plan), markers(side)) == (("Distance downwind (m)", "Across (m)"), [(0, 60)])


def test_sigma_curves_has_each_class_under_the_right_sigma():
    figure = sv.plots.sigma_curves("briggs_rural", NEUTRAL, fig=sheet())
    for which, (words, label) in enumerate((("sideways", "σy (m)"), ("up and down", "σz (m)"))):
        ax = panel(figure, words)
        assert (labels(ax), ax.get_xscale(), ax.get_yscale()) == (("Distance (m)", label), "log", "log")
        assert sorted(drawn.words(ax)) == list("ABCDEF")
        for across, up, letter in drawn.lettered(ax):
            colour = sv.plots.style.LINE_COLOURS[letter]
            ((x, y),) = [line.get_data() for line in ax.lines if line.get_color() == colour]
            assert y == approx(by_hand.briggs_rural(letter, x)[which])
            assert 1 < across / np.interp(up, y, x) < 1.4  # just past its own curve
            assert drawn.in_view(ax, across, up)
        x, y = curve(ax, "at this P")
        assert y == approx(by_hand.briggs_rural("D", x)[which])
    x, y = curve(panel(figure, "up and down"), "solver")
    assert y == approx(NEUTRAL.solve(x).sigma_z, rel=0.03)


def test_sigma_curves_takes_smiths_curves_to_the_airs_roughness():
    for air, factor in ((None, 1), (dispersion.air_from_length(5, np.inf, 1.0), 1.351)):  # Hosker's F at 1 km
        ax = panel(sv.plots.sigma_curves(air=air, fig=sheet()), "up and down")
        at_1_km = [np.interp(1000, x, y) for x, y in curves(ax)[:6]]
        assert at_1_km == approx(factor * np.array([147.4, 82.5, 57.1, 39.4, 24.2, 12.5]), rel=5e-3)


@pytest.mark.parametrize("scale_lid", [False, True])
def test_mu_experiment_has_the_pairs_with_equal_mu_under_that_title(scale_lid):
    air = dispersion.air_from_weather(4, 500)
    figure = sv.plots.mu_experiment(air, scale_lid=scale_lid, fig=sheet())
    table = sv.studies.mu_experiment(air, scale_lid=scale_lid)
    pairs = {"Equal μ": ((0.5, 0.25), (1, 1), (2, 4)), "Different μ": ((1, 0.25), (1, 1), (1, 4))}  # μ goes as H/u*²
    for words, factors in pairs.items():
        for name in (f"u* × {velocity}, H × {flux}" for velocity, flux in factors):
            assert curve(panel(figure, words), name).tolist() == [table.index.tolist(), table[name].tolist()]
    unit = "m, ÷ the factor on u*" if scale_lid else "m"
    assert labels(panel(figure, "Equal μ")) == (f"Distance ({unit})", f"σz ({unit})")


def test_roughness_shift_names_each_ground():
    ax, table = sv.plots.roughness_shift(NEUTRAL, 0.02, ax=axes()), sv.studies.roughness_shift(NEUTRAL, 0.02)
    assert labels(ax) == ("Distance (m)", "Mean height of the smoke (m)")
    assert curve(ax, "this ground") == approx(np.array([table.index, table["mean_height"]]))
    assert curve(ax, "the other, solved") == approx(np.array([table.index, table["mean_height_other"]]))
    assert curve(ax, "the other, by Smith") == approx(table[["shifted_distance", "mean_height"]].to_numpy().T)


def test_field_results_has_each_series_in_one_colour_in_both_panels():
    figure = sv.plots.field_results(NEUTRAL, fig=sheet())
    measured, scores = panel(figure, "Measured: median"), panel(figure, "Solver ÷ measured")
    assert (labels(measured), labels(scores)) == (("Distance (m)", "Cy/Q (s/m²)"), ("Distance (m)", "Median ratio"))
    for series, arcs in sv.studies.field_results().groupby("series"):
        name = {"Kincaid": "Kincaid, a tall stack"}.get(series, series.replace(" Grass", ""))
        x, ratio = curve(scores, name)
        assert (x, ratio.tolist()) == (approx(arcs["distance"], rel=0.1), arcs["ratio"].tolist())
        assert drawn.in_view(scores, x, ratio)
        if series != "Kincaid":
            colour = drawn.legend(figure)[name].get_color()
            ((medians, _, (bars,)),) = [each for each in measured.containers if each[0].get_color() == colour]
            assert medians.get_xydata().T.tolist() == [x.tolist(), arcs["median"].tolist()]
            assert np.array(bars.get_segments())[..., 1] == approx(arcs[["low", "high"]].to_numpy())
    x, y = curve(measured, "solver, your weather")
    assert y == approx(NEUTRAL.solve(x, 0.46).at(1.5), rel=0.02)


def test_textbook_plume_peaks_where_sigma_z_is_the_height_over_root_two():
    # The law holds where σy and σz grow alike, as Briggs's urban curves for class C do near the source.
    figure = sv.plots.textbook_plume(height=10, stability="C", x=50, curves="briggs_urban", fig=sheet())
    x, amount = next(line for line in figure.axes[2].lines if line.get_label() == "on the axis").get_data()
    assert 0.2 * x[np.argmax(amount)] == approx(10 / np.sqrt(2), rel=0.02)
