"""Reading and classifying together."""

import numpy as np
import pandas as pd
import pytest

from stabviz.core import surface
from stabviz.stations import read, samples
from stabviz.stations.classify import classify
from tests.stations.records import letters, station, times

SKIES = (("CLR", 0, 0), ("FEW", 2, 3), ("SCT", 4, 5), ("BKN", 7, 9), ("OVC", 8, 10))
"""One sky as a METAR code, in oktas and in tenths."""


def test_greensboro_matches_an_independent_count():
    counts = classify(samples.load("greensboro")).table["class"].value_counts().sort_index()
    assert list(counts) == pytest.approx([134, 715, 1129, 3382, 1172, 1507, 721], abs=1)


def test_eddypros_obukhov_length_follows_from_its_own_fluxes(real_data):
    record = read(real_data / "stations" / "eddypro_CH-FRU_full_output.csv", utc_offset=1)
    data = record.data.dropna(subset=["obukhov_length", "heat_flux", "friction_velocity"])
    potential = data["temperature"] * (1e5 / data["pressure"]) ** 0.286
    air = data["air_density"], data["heat_capacity"]
    length = surface.obukhov_length(data["friction_velocity"], data["heat_flux"], potential, *air, karman=0.41)
    assert len(data) > 10
    np.testing.assert_allclose(length, data["obukhov_length"], rtol=2e-5)

    # Without its L column, the classifier's own differs only by EddyPro's two conventions.
    fluxes = station(data.index, **data.drop(columns="obukhov_length"))
    own = classify(fluxes, "golder", roughness=0.03).table["obukhov_length"]
    np.testing.assert_allclose(own * 0.4 / 0.41 * potential / data["temperature"], data["obukhov_length"], rtol=2e-5)


def same_weather():
    """Write four days of one site's weather in each format."""
    random = np.random.default_rng(5)
    files = {
        "table": ["time,wind_speed (kt),cloud (tenths),ceiling (ft)"],
        "asos": ["station,valid,drct,sknt,skyc1,skyc2,skyc3,skyc4,skyl1,skyl2,skyl3,skyl4"],
        "isd": [],
        "isd csv": ['"STATION","DATE","LATITUDE","LONGITUDE","REPORT_TYPE","WND","CIG","TMP","GA1"'],
        "epw": ["LOCATION,Test,PA,USA,Test,725200,40.5,-80.22,-5.0,350", "DESIGN CONDITIONS,0"],
    }
    files["epw"] += ["TYPICAL/EXTREME PERIODS,0", "GROUND TEMPERATURES,0", "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0"]
    files["epw"] += ["COMMENTS 1,", "COMMENTS 2,", "DATA PERIODS,1,1,Data,Tuesday,6/ 1,6/ 4"]
    for time in times(96, start="2021-06-01 01:00", offset=-5):
        (code, oktas, tenths), knots = SKIES[random.integers(5)], random.integers(15)
        base = random.choice([2000, 7000, 12000, 16000])
        ceiling = round(base * 0.3048) if oktas > 4 else None
        speed, utc, start = knots * 1852 / 3600, time.tz_convert("UTC"), time - pd.Timedelta("1h")
        wind = ["180", "1", "N", f"{round(speed * 10):04}", "1"]
        top = [f"{ceiling or 22000:05}", "1", "9", "N"]
        layer = [f"{oktas:02}", "1", f"+{round(base * 0.3048) if oktas else 99999:05}", "1", "99", "9"]
        files["table"].append(f"{time.isoformat()},{knots},{tenths},{base if ceiling else 'unlimited'}")
        files["asos"].append(f"PIT,{utc:%Y-%m-%d %H:%M},180,{knots},{code},M,M,M,{base if oktas else 'M'},M,M,M")
        files["isd"].append(
            f"001972520094823{utc:%Y%m%d%H%M}4+40500-080220FM-15+0350KPIT V020{''.join(wind + top)}"
            f"016000199+02001+01001101301ADDGA1{''.join(layer)}"
        )
        fields = "72520094823", f"{utc:%Y-%m-%dT%H:%M:%S}", "40.5", "-80.22", "FM-15"
        groups = (",".join(group) for group in (wind, top, ["+0200", "1"], layer))
        files["isd csv"].append(",".join(f'"{field}"' for field in (*fields, *groups)))
        files["epw"].append(
            f"2021,6,{start.day},{start.hour + 1},60,?,20,10,50,98000,0,0,300,9999,9999,9999,0,0,0,0,180,{speed:.1f},"
            f"{tenths},{tenths},16,{ceiling or 77777},9,999999999,6,0.1,0,88,0.2,0,0"
        )
    return {name: "\n".join(lines).encode() + b"\n" for name, lines in files.items()}


@pytest.mark.parametrize("rules", ["published", "epa"])
def test_the_same_weather_gives_the_same_classes_in_each_format(rules):
    found = {
        name: letters(classify(read(content, latitude=40.5, longitude=-80.22), rules=rules))
        for name, content in same_weather().items()
    }
    assert found == dict.fromkeys(found, found["table"])
    assert set("BCDEF") <= set(found["table"]) <= set("ABCDEFG")
