"""Series are aligned by label and DataArrays by name. Each expected value comes from plain scalars or by hand."""

import dask
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from stabviz.core import (
    arrays,
    bands,
    classes,
    energy,
    gaussian,
    mast,
    onsite,
    pasquill,
    sigmas,
    smith,
    solar,
    surface,
    turner,
)

HOURS = pd.date_range("2021-01-01", periods=3, freq="h", tz="UTC", name="time")
GALE_THEN_CALM = np.array([[9.0, 0, 0], [0, 0, 0], [0, 9, 0]])  # (time, site) on a clear night: D or G
SMOOTHED = [[4, 7, 7], [5, 7, 7], [6, 6, 7]]
CALLS = {
    "stability": lambda a, b: smith.stability(a, 30 * b).p,
    "1972": smith.p_1972,
    "chain": lambda a, b: smith.chain(a, -b, 0.5).p,
    "wind at mu": lambda a, b: smith.wind_at_mu(-10 * a, 30 * b),
    "length": surface.obukhov_length,
    "profile": lambda a, b: surface.wind_profile(10, a, np.inf, b / 100),
    "fluxes": lambda a, b: energy.fluxes(5 * a, 0.2, b, 0.1).heat_flux,
    "turner": lambda a, b: turner.class_number(turner.net_radiation_index(8 * a, 0, np.inf, False), b),
    "pasquill": lambda a, b: pasquill.lookup(solar.position_at(0, 8 * a, 0), b, 0).class_number,
    "sigma-a": lambda a, b: onsite.sigma_class(onsite.SIGMA_A, 3 * a, 1, False, b / 5),
    "srdt": lambda a, b: onsite.srdt_class(a, 100 * b, 0, False),
    "richardson": lambda a, b: mast.gradient_richardson(a, b, 2, 10),
    "golder": lambda a, b: classes.number(bands.classify("obukhov_length", -10 * a, roughness=b / 20)),
    "sigma z": lambda a, b: sigmas.sigma_z("smith", classes.letter(a / 2 + 0.5), 100 * b),
    "gaussian": lambda a, b: gaussian.crosswind_integrated(10 * a, b, 10),
}


def test_the_two_series_that_were_paired_by_position():
    p = smith.stability(pd.Series([1, 8], ["x", "y"]), pd.Series([10, 300], ["y", "x"])).p
    assert classes.letter(smith.class_number(p)).to_dict() == {"x": "A", "y": "D"}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_series_align_by_label_and_a_lone_label_is_missing(call):
    found = call(pd.Series({"x": 1, "y": 8, "z": 3}), pd.Series({"y": 2, "x": 7}, dtype="Int64"))
    assert found.to_dict() == pytest.approx({"x": call(1, 7), "y": call(8, 2), "z": np.nan}, nan_ok=True)


def refuse_to_compute(*_, **__):
    raise AssertionError("a chunked array was computed")


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_square_chunked_grid_aligns_by_name_and_stays_lazy(call):
    grid = xr.DataArray([[1.0, 8], [3, 5]], {"lat": [50, 40], "lon": [0, 10]}).chunk(1)
    by_latitude = xr.DataArray([2.0, 7], {"lat": [40, 50]})
    with dask.config.set(scheduler=refuse_to_compute):
        found = call(grid, by_latitude)
    assert (found.dims, bool(found.chunks)) == (("lat", "lon"), True)
    expected = [[call(1, 7), call(8, 7)], [call(3, 2), call(5, 2)]]
    np.testing.assert_allclose(found.sel(lat=[50, 40]), expected)


def test_a_frame_takes_series_along_whichever_axis_has_their_labels():
    wind = pd.DataFrame([[2.0, 4], [6, 8]], ["am", "pm"], ["p", "q"])
    found = smith.stability(wind, pd.Series({"pm": 50, "am": 200}), latitude=pd.Series({"q": 30, "p": 60})).p
    assert found.loc["am", "q"] == pytest.approx(smith.stability(4, 200, latitude=30).p)
    assert found.loc["pm", "p"] == pytest.approx(smith.stability(6, 50, latitude=60).p)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((pd.Series({"x": 1}), pd.Series({"y": 1})), "no label in common"),
        ((pd.Series([1, 2], ["x", "x"]), pd.Series({"x": 1})), "repeated"),
        ((pd.Series({"x": 1, "y": 2}), pd.Series({"y": 1, "x": 2}), [0.1, 1]), "no labels"),
        ((xr.DataArray(np.ones((2, 2))), [100, 200]), "no labels"),
        ((pd.DataFrame(np.ones((2, 2))), [100, 200]), "no labels"),
    ],
)
def test_what_cannot_be_aligned_is_refused(arguments, words):
    with pytest.raises(ValueError, match=words):
        smith.stability(*arguments)


def test_lists_and_series_join_a_one_dimensional_array():
    wind = xr.DataArray([1.0, 8], {"site": ["x", "y"]}, name="wind", attrs={"units": "m/s"})
    for flux in ([300, 10], pd.Series({"y": 10, "x": 300})):
        found = classes.letter(smith.class_number(smith.stability(wind, flux).p))
        assert (found.to_series().to_dict(), found.name, found.attrs) == ({"x": "A", "y": "D"}, None, {})


def smoothed(times, wind):
    return turner.classify(times, 51, 0, wind, 0, np.inf, smooth=True)


def test_smoothing_runs_along_time_in_every_container():
    grid = xr.DataArray(GALE_THEN_CALM, {"time": HOURS.tz_convert(None), "site": list("xyz")})
    for each in (grid, grid.T, grid.chunk(1), grid[::-1]):
        with dask.config.set(scheduler=refuse_to_compute):
            found = smoothed(each.time, each)
        assert found.dims == each.dims
        assert found.sortby("time").transpose("time", "site").values.tolist() == SMOOTHED
    assert smoothed(HOURS, grid).values.tolist() == SMOOTHED
    assert smoothed(HOURS, pd.DataFrame(GALE_THEN_CALM, HOURS)).to_numpy().tolist() == SMOOTHED
    assert smoothed(HOURS.to_numpy()[:, None], GALE_THEN_CALM).tolist() == SMOOTHED
    assert smoothed(HOURS, GALE_THEN_CALM.T[:2]).T.tolist() == [row[:2] for row in SMOOTHED]
    backward = pd.Series(GALE_THEN_CALM[:, 0], HOURS)[::-1]
    assert smoothed(HOURS, backward).sort_index().tolist() == [4, 5, 6]
    assert smoothed(backward.index, backward).tolist() == [6, 5, 4]
    assert smoothed(HOURS[0], 0) == 7


def test_smoothing_is_refused_where_time_cannot_be_told():
    for attempt in (
        lambda: smoothed(HOURS, GALE_THEN_CALM),
        lambda: smoothed(HOURS[0], [9, 0]),
        lambda: classes.smooth(np.ones((2, 3))),
        lambda: classes.smooth(xr.DataArray(np.ones((2, 3)))),
    ):
        with pytest.raises(ValueError, match=r"[Tt]ime"):
            attempt()
    np.testing.assert_equal(classes.smooth([[1, 7], [7, np.nan], [7, 1]], axis=0), [[1, 7], [2, np.nan], [3, 1]])


def test_a_data_arrays_zoneless_times_are_utc_and_a_series_needs_its_zone():
    noon = pd.DatetimeIndex(["2020-03-20 12:07"])  # solar noon at the equinox
    for times in (xr.DataArray(noon, dims="time"), xr.DataArray(noon.tz_localize("UTC").tz_convert("Asia/Tokyo"))):
        assert solar.altitude(times, 0, 0).item() == pytest.approx(90, abs=0.3)
    with pytest.raises(ValueError, match="zone"):
        solar.altitude(pd.Series(noon), 0, 0)


def test_like_gives_a_scalar_a_series_or_an_array():
    series = pd.Series([1, 2], ["x", "y"])
    assert type(arrays.like(np.array(3.0))) is np.float64
    assert arrays.like([5, 6], np.ones(2), series).to_dict() == {"x": 5, "y": 6}
    assert type(arrays.like([5, 6, 7], series)) is np.ndarray


def test_smoothing_follows_the_times_and_not_the_rows():
    frame = pd.DataFrame({"time": HOURS, "wind": [9.0, 0, 0]})[::-1]
    found = turner.classify(frame["time"], 51, 0, frame["wind"], 0, np.inf, smooth=True)
    assert found.to_dict() == {0: 4, 1: 5, 2: 6}


def test_grids_that_do_not_match_are_refused():
    wind = xr.DataArray([3.0, 4], {"lat": [50.1, 50.2]})
    with pytest.raises(ValueError, match="no label in common along 'lat'"):
        smith.stability(wind, wind.assign_coords(lat=wind.lat.astype("float32")))
    wind = xr.DataArray([3.0, 4, 5], {"time": HOURS.tz_convert(None)})
    with pytest.raises(ValueError, match="different dimensions"):
        smith.stability(wind, wind.rename(time="valid_time"))


@pytest.mark.parametrize("shuffle", [[1, 2, 3, 4, 0], [2, 0, 4, 1, 3]])  # unlike a reversal, neither undoes itself
@pytest.mark.parametrize("container", ["series", "frame", "grid"])
def test_shuffled_times_are_smoothed_in_order_and_come_back_in_their_places(shuffle, container):
    in_order = pd.Series([1.0, 7, 7, 7, 7], pd.date_range("2024-06-01", periods=5, freq="h", name="time"))
    shuffled = in_order.iloc[shuffle]
    given = {"series": shuffled, "frame": shuffled.to_frame(), "grid": xr.DataArray(shuffled)}[container]
    one_class_an_hour = np.array([1, 2, 3, 4, 5])
    assert np.ravel(classes.smooth(given)).tolist() == one_class_an_hour[shuffle].tolist()
