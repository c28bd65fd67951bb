"""The few levels of each ascent that the first lesson draws, against the whole ascents."""

import numpy as np
import pandas as pd
import pytest

from stabviz.published import albany

ASCENTS = {
    "1992-08-07T11:05Z": albany.AUGUST_MORNING,
    "1992-08-07T23:05Z": albany.AUGUST_EVENING,
    "1992-09-02T11:02Z": albany.SEPTEMBER_MORNING,
    "1992-09-02T23:11Z": albany.SEPTEMBER_EVENING,
}


@pytest.mark.parametrize("released", ASCENTS)
def test_the_levels_are_as_measured_and_keep_the_shape_of_the_ascent(released, real_data):
    record = pd.read_csv(real_data / "reference/albany-soundings.csv")
    whole = record[record["released_utc"] == released].set_index("height")
    kept = pd.DataFrame(ASCENTS[released]).set_index("height")
    measured = whole.loc[kept.index, ["temperature_C", "dew_point_C", "wind_speed"]]
    assert kept.to_numpy().tolist() == measured.to_numpy().tolist()

    aloft = whole.loc[100:, "temperature_C"]  # the lowest few metres have a structure of their own
    assert np.interp(aloft.index, kept.index, kept["temperature"]) == pytest.approx(aloft.to_numpy(), abs=0.7)
