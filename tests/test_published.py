"""The summaries of measurements in `published` are recomputed from the records, to the digits that they keep."""

import numpy as np
import pandas as pd
import pytest

import stabviz as sv
from stabviz.core import solar, turner
from stabviz.published import heat_fluxes, london, mehrabad, tehran


def assert_recorded(rows, found, **decimals):
    """Compare a table of named tuples with a DataFrame. A column is whole, or text, unless `decimals` names it."""
    recorded = pd.DataFrame(rows)
    assert len(recorded) == len(found)
    for name in recorded:
        if pd.api.types.is_numeric_dtype(recorded[name]):
            slack = 0.501 * 10 ** -decimals.get(name, 0)
            assert recorded[name].tolist() == pytest.approx(found[name].tolist(), abs=slack), name
        else:
            assert recorded[name].tolist() == found[name].tolist()


@pytest.fixture(scope="module")
def marylebone(real_data):
    """The hours that have both a class and a measurement."""
    folder, columns = real_data / "stations", {"wind_speed": "ws:m/s", "cloud": "cl:oktas"}
    weather = sv.read(
        folder / "london-weather-2000-2004.csv", latitude=51.5, longitude=-0.2, utc_offset=0, columns=columns
    )
    result = sv.classify(weather, "turner", urban=True)
    co = pd.read_csv(folder / "london-marylebone-co-2000-2004.csv", index_col=0, parse_dates=True)["co"]
    hours = result.table.assign(town=sv.studies.modelled_town(result), co=co.tz_localize("UTC"))
    hours = hours.dropna(subset=["class", "co"]).rename(columns={"class": "letter"})
    direction = hours["wind_direction"].where(hours["wind_speed"] > 0)
    return hours.assign(
        year=hours.index.year,
        month=hours.index.month,
        hour=hours.index.hour,
        stable=100 * hours["letter"].isin(["E", "F"]),
        southerly=100 * direction.between(135, 225),
        sector=(direction + 22.5) // 45 % 8,
    )


def means(hours, by):
    groups = hours.groupby(by, observed=True)
    return groups[["stable", "southerly", "co", "town"]].mean().assign(samples=groups.size()).reset_index()


def test_london_by_month(marylebone):
    assert f"{len(marylebone):,} hours" in london.__doc__
    assert_recorded(london.MONTHS, means(marylebone, ["year", "month"]), stable=1, southerly=1, co=3, town=1)


def test_london_by_class_within_each_hour_of_the_day(marylebone):
    found = means(marylebone, ["hour", "letter"])
    assert_recorded(london.HOURS, found[found["samples"] >= london.FEWEST_HOURS], co=3, town=1)


def test_london_by_wind_direction(marylebone):
    found = means(marylebone, "sector").assign(direction=["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    assert_recorded(london.WINDS, found, stable=1, co=3)


@pytest.fixture(scope="module")
def synops(real_data):
    """Mehrabad's three-hourly reports, with their gaps and their corrupt winds."""
    rows = pd.read_csv(real_data / "stations/mehrabad-synop-2000-2005.csv", dtype=str)
    rows.index = pd.to_datetime(rows["Date"] + rows["UTC time"], format="%d/%m/%Y%HZ", utc=True)
    wind = pd.to_numeric(rows["Wins speed (Km/h)"], errors="coerce") / 3.6
    eighths = pd.to_numeric(rows["Clouds"].str.extract(r"^(\d)/8")[0])
    reports = pd.DataFrame({"wind": wind.mask(rows["Wind dir"] == "calm.", 0), "cloud": eighths / 8})
    return reports[reports.index.hour % 3 == 0]


def test_mehrabad_says_how_many_reports_were_due_used_and_dropped(synops):
    due = pd.date_range("2000-01-01", "2006-01-01", freq="3h", inclusive="left")
    corrupt = synops["wind"] > mehrabad.FASTEST_WIND
    assert len(due) == mehrabad.REPORTS_DUE
    assert f"{len(synops[~corrupt].dropna()):,} three-hourly reports" in mehrabad.__doc__
    assert f"{corrupt.sum()} winds" in mehrabad.__doc__


@pytest.mark.parametrize("night", ["horizon", "margin"])
def test_mehrabad_by_month_and_by_day_and_night(synops, night):
    reports = synops[synops["wind"] <= mehrabad.FASTEST_WIND].dropna()
    place = reports.index, tehran.LATITUDE, tehran.LONGITUDE
    numbers = turner.classify(*place, reports["wind"], reports["cloud"], np.inf, night=night, urban=True)
    month = (reports.index + pd.Timedelta(hours=3.5)).month
    period = np.where(solar.position(*place).altitude > 0, "day", "night")
    found = pd.crosstab([month, period], numbers.to_numpy(), rownames=["month", "period"])
    assert_recorded(mehrabad.COUNTS[night], found.set_axis(list("ABCDEF"), axis=1).reset_index())


@pytest.mark.parametrize("site", heat_fluxes.SITES)
def test_the_measured_heat_fluxes(site, real_data):
    if site == "Cabauw":
        record = pd.read_csv(real_data / "reference/cabauw-hourly.csv").query("primary_source == 1")
    else:
        record = pd.read_csv(real_data / "stations/Example_DETha98.txt", sep="\t", skiprows=[1], na_values=-9999)
        record = record.rename(columns={"Rg": "sunshine", "H": "heat_flux", "LE": "latent_flux"})
    day = record.dropna(subset="heat_flux").query("sunshine > 100")
    by_smith = 0.4 * (day["sunshine"] - 100)

    whole = heat_fluxes.SITES[site]
    found = len(day), day["heat_flux"].mean(), by_smith.mean(), day["latent_flux"].mean()
    assert (whole.samples, whole.measured, whole.by_smith, whole.evaporation) == pytest.approx(found, abs=0.5)
    assert whole.correlation == pytest.approx(by_smith.corr(day["heat_flux"]), abs=0.005)

    bands = day.groupby(np.minimum(day["sunshine"] // 100, 8))
    flux = bands["heat_flux"]
    found = bands[["sunshine", "heat_flux"]].mean()
    found = found.assign(site=site, samples=bands.size(), low=flux.quantile(0.1), high=flux.quantile(0.9))
    assert_recorded([band for band in heat_fluxes.BANDS if band.site == site], found)
