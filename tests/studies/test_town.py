"""The modelled town's emissions follow the seasons of its own hemisphere."""

import pytest

import stabviz as sv
from stabviz.stations.model import Site
from tests.stations.records import station, times


@pytest.mark.parametrize("as_table", [False, True])
@pytest.mark.parametrize(("latitude", "midwinter", "midsummer"), [(45, 1, 7), (-45, 7, 1)])
def test_heating_peaks_in_the_sites_own_winter(latitude, midwinter, midsummer, as_table):
    # Under a low overcast every hour is class D, so the emissions alone change.
    record = station(times(365 * 24), Site("Town", latitude, 0.0, 0.0), wind_speed=5, cloud=1, ceiling=300)
    result = sv.classify(record)
    town = sv.studies.modelled_town(result.hourly() if as_table else result, "winter-heating")
    monthly = town.groupby(town.index.month).mean()
    assert (monthly.idxmax(), monthly.idxmin()) == (midwinter, midsummer)
