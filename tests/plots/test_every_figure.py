"""Every figure draws on the user's axes or figure, and touches nothing else."""

import inspect
import io
from pathlib import Path

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.layout_engine import TightLayoutEngine
from matplotlib.legend import Legend

import stabviz as sv
from stabviz.plots._drawing import regions
from stabviz.stations import calibration
from tests.helpers import legibility


@pytest.fixture(scope="module")
def given():
    result, air = sv.classify(sv.sample()), sv.core.dispersion.air_from_weather(4, 400)
    seconds, direction = sv.core.vane.simulate(10)
    return {
        "result": result,
        "concentration": sv.studies.modelled_town(result).rename("$x^$ (ppm)"),
        "first": result,
        "second": sv.classify(sv.sample(), "pasquill"),
        "air": air,
        "release": sv.studies.Release(air),
        "number": 3,
        "seconds": seconds,
        "direction": direction,
        "calibration": calibration.calibrate(*calibration.simulated_site()),
        "profile": sv.core.parcel.Profile((0, 1000), (290, 285)),
        "start": 400,
    }


def draw(name, given, sheet, **keywords):
    """Draw a figure on a Figure or a SubFigure, or on its only axes, with whatever it cannot do without."""
    function = getattr(sv.plots, name)
    parameters = inspect.signature(function).parameters
    needed = {
        key: 500 if key == "release" and "profile" in parameters else given[key]
        for key, each in parameters.items()
        if each.default is each.empty or key == "concentration"
    }
    key, target = ("ax", sheet.add_subplot()) if "ax" in parameters else ("fig", sheet)
    assert function(**needed, **keywords, **{key: target}) is target


@pytest.mark.parametrize("name", sv.plots.__all__)
def test_a_figure_stays_inside_what_it_is_given(name, given):
    figure, settings = Figure((14, 5), layout="constrained"), dict(mpl.rcParams)
    mine, theirs = figure.subfigures(1, 2, width_ratios=(1, 3))
    own = mine.add_subplot()
    draw(name, given, theirs)
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    assert any(ax.has_data() for ax in theirs.axes)
    assert (own.has_data(), mine.axes, figure.legends, plt.get_fignums()) == (False, [own], [], [])
    assert not any(artist.get_animated() for artist in figure.findobj())
    assert dict(mpl.rcParams) == settings


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("quarter", [False, True], ids=["90 mm", "quarter of 190 mm"])
@pytest.mark.parametrize("name", sv.plots.__all__)
@pytest.mark.slow
def test_a_figure_is_legible_in_a_journal(name, given, quarter):
    figure = Figure(np.array((190, 140) if quarter else (90, 68)) / 25.4, layout="constrained")
    settings = dict(mpl.rcParams)
    draw(name, given, figure.subfigures(2, 2)[0, 0] if quarter else figure)
    assert legibility.faults(figure) == []
    assert dict(mpl.rcParams) == settings


@pytest.mark.parametrize("name", sv.plots.__all__)
def test_the_title_and_the_legend_can_be_left_out(name, given):
    figure = Figure((8, 5), layout="constrained")
    draw(name, given, figure, title=False, legend=False)
    assert not any(ax.get_title(side) for ax in figure.axes for side in ("left", "center"))
    assert figure.findobj(Legend) == []
    assert any(ax.has_data() for ax in figure.axes)


def test_leaving_out_one_keeps_the_other_and_the_users_own(given):
    ax = sv.plots.every_hour(given["result"], ax=Figure().gca(), legend=False)
    assert ("Greensboro" in ax.get_title(), ax.get_legend()) == (True, None)
    ax = Figure().add_subplot(title="(a)")
    sv.plots.every_hour(given["result"], ax=ax, title=False)
    assert (ax.get_title(), len(ax.get_legend().texts)) == ("(a)", 7)


def test_a_size_of_text_that_the_user_has_set_is_kept():
    with mpl.rc_context({"font.size": 9}):
        ax = sv.plots.turner_table(ax=Figure((3.5, 2.7)).gca())
    assert ax.xaxis.label.get_size() == ax.texts[0].get_size() == 9


def test_every_figure_has_a_test_of_where_things_land():
    sources = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("test_*.py"))
    assert [name for name in sv.plots.__all__ if f"def test_{name}_" not in sources] == []


def test_smiths_diagram_is_in_the_users_units():
    ax = sv.plots.smith_diagram(ax=Figure().add_subplot())
    regions = ax.collections[0].get_paths()
    inside = [
        [path.contains_point(point) for path in regions].index(True)
        for point in ((2, 250), (4, 200), (6, 150), (8, 50))
    ]
    assert inside == [0, 1, 2, 3]  # A to D, as in his Table 1


def test_the_bars_are_the_frequencies(given):
    ax = sv.plots.class_shares(given["result"], ax=Figure().add_subplot())
    widths = [np.ptp(path.vertices[:, 0]) for path in ax.collections[0].get_paths()]
    assert widths == pytest.approx(np.array([134, 715, 1129, 3382, 1172, 1507, 721]) / 87.6, abs=0.03)


def test_a_wind_rose_on_polar_axes_has_north_at_the_top(given):
    hours = given["result"].hourly().query("wind_direction < 11")
    for clockwise in (False, True):
        ax = Figure().add_subplot(projection="polar")
        if clockwise:
            ax.set(theta_direction=-1, theta_zero_location="N")
        corners = np.concatenate(
            [path.vertices for path in sv.plots.wind_rose(hours, ax=ax).collections[1].get_paths()]
        )
        x, y = (ax.transData + ax.transAxes.inverted()).transform(corners).T
        assert (np.abs(x - 0.5).max() < 0.1, y.max() > 0.8) == (True, True)


def test_without_axes_a_pyplot_figure_opens_and_one_axes_is_refused_for_several_panels():
    ax = sv.plots.turner_table()
    assert ax.figure is plt.gcf()
    with pytest.raises(TypeError, match="several panels"):
        sv.plots.sigma_curves(fig=ax)
    plt.close("all")


def test_hours_that_were_left_out_are_not_drawn_and_a_map_has_real_dates():
    result = sv.classify(sv.sample("greensboro"))
    line = sv.plots.daily_cycle(result.hourly().query("night == 1")).axes[1].lines[0]
    assert np.isnan(np.interp(12, np.nan_to_num(line.get_xdata(), nan=12), line.get_ydata()))
    assert np.ptp(sv.plots.every_hour(result).get_xlim()) == 365


def test_a_download_keeps_its_legend_out_of_its_caption():
    page = sv.pages.ComparePage(view="map")
    with_caption = plt.imread(io.BytesIO(page.export("png")))
    page.with_caption.value = False
    plain = plt.imread(io.BytesIO(page.export("png")))
    coloured = np.ptp(with_caption[..., :3], axis=2) > 0.3  # the legend's swatches are, and the grey caption is not
    assert coloured[len(plain) - 60 : len(plain)].any()
    assert not coloured[len(plain) :].any()


def test_a_plain_grid_is_given_the_tight_layout_and_the_users_own_layout_is_kept():
    plain, constrained = Figure(), Figure(layout="constrained")
    for figure in (plain, constrained):
        sv.plots.turner_table(ax=figure.subplots(1, 2)[0])
    assert isinstance(plain.get_layout_engine(), TightLayoutEngine)
    assert constrained.get_constrained_layout()
    assert sv.plots.local_limits(fig=Figure()).get_constrained_layout()  # an empty figure is ours to lay out


def test_an_outline_runs_along_the_edge_between_two_cells():
    (edge,) = regions.outlines(np.array([[1, 2, 2, 2]] * 2), (10, 18, 0, 4), [1.5])
    assert sorted(edge.tolist()) == [[12, 1], [12, 3]]
