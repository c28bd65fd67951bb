"""A typical year is told by its format, and a real record never becomes one."""

import pandas as pd
import pytest

import stabviz as sv
from stabviz import stations
from tests.stations.reading import writers


def months_of(years):
    """Give every hour of each month, in the year that is listed for it."""
    starts = [pd.Timestamp(year, month, 1) for month, year in enumerate(years, 1)]
    return [hour for start in starts for hour in pd.date_range(start, periods=24 * start.days_in_month, freq="h")]


@pytest.mark.parametrize("name", ["greensboro", "miami"])
def test_a_typical_year_stays_one_when_its_tables_are_read_again(name):
    station = sv.sample(name)
    assert station.typical
    assert stations.read(station.data).typical
    assert stations.read(sv.classify(station).table.to_csv().encode()).typical


@pytest.mark.parametrize("years", [[2021] * 6 + [2022] * 6, [2001, 2005, 2003, 2009] * 3])
def test_twelve_different_months_in_a_plain_table_are_real(years):
    frame = pd.DataFrame({"ws (m/s)": 3.0}, index=pd.DatetimeIndex(months_of(years), tz="UTC"))
    assert not stations.read(frame).typical


def test_a_real_record_with_a_gap_stays_real_once_classified():
    index = pd.DatetimeIndex(months_of([2021] * 6 + [2022] * 6), tz="UTC")
    result = sv.classify(pd.DataFrame({"ws (m/s)": 3.0, "cloud (oktas)": 4}, index), latitude=50, longitude=0)
    assert not stations.read(result.table.to_csv().encode()).typical


@pytest.mark.parametrize(
    ("years", "typical"), [([2021] * 12, False), ([2022] * 6 + [2021] * 6, False), ([2001, 2005] * 6, True)]
)
def test_an_epw_is_typical_unless_its_months_run_on(years, typical):
    rows = [writers.epw_row(f"{year},{month},1", hour) for month, year in enumerate(years, 1) for hour in (1, 24)]
    assert stations.read(writers.text([*writers.EPW_HEADER, *rows])).typical == typical
