"""Downloads, against the stand-in of tests/helpers/archive.py."""

import datetime as dt
import os
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import stabviz as sv
from stabviz import cli
from stabviz.stations.archive import _cache, _transfer, latest_report
from stabviz.stations.fairness import years_covered
from tests.helpers.archive import weather

KNOT, FOOT = 1852 / 3600, 0.3048


def utc(*parts):
    return dt.datetime(*parts, tzinfo=dt.UTC)


def kept():
    return sorted(path.name.partition(".")[0] for path in _cache.folder().glob("[A-Z]*.gz"))


def test_years_are_asked_for_one_at_a_time_and_read(archive):
    told = []
    station = sv.download("oiii", years=(2023, 2024), progress=lambda *said: told.append(said))
    assert [(query["sts"], query["ets"]) for query in archive.requests] == [
        (["2023-01-01T00:00:00Z"], ["2024-01-01T00:00:00Z"]),
        (["2024-01-01T00:00:00Z"], ["2025-01-01T00:00:00Z"]),
    ]
    assert not {"all", "dwpf", "alti"} & set(archive.requests[0]["data"])
    assert archive.requests[0]["report_type"] == ["3", "4"]
    assert list(station.data.index) == list(pd.date_range("2023", "2025", freq="h", tz="UTC", inclusive="left"))
    reported = [weather(time) for time in station.data.index]
    assert station.data["wind_speed"].to_numpy() == pytest.approx([knots * KNOT for knots, _, _ in reported])
    assert (station.data["cloud"][[not layers for _, _, layers in reported]] == 0).all()  # CAVOK
    assert station.site.describe() == "Mehrabad International Airport, 35.69° N, 51.31° E, UTC+3:30"
    assert "Iowa Environmental Mesonet" in station.notes[0]
    assert station.warnings == ()
    assert sv.classify(station).table["class"].notna().all()
    assert {("Fetching 2023", 0), ("Fetching 2024", 0.5)} <= set(told) and told[-1][1] == 1


@pytest.mark.parametrize(("code", "asked", "offset"), [("KJFK", "KJFK", -5), ("jfk", "KJFK", -5), ("LHR", "EGLL", 0)])
def test_codes_of_either_kind(archive, code, asked, offset):
    station = sv.download(code, hours=24)
    assert [query["station"] for query in archive.requests] == [[asked]]
    assert station.site.utc_offset == offset
    assert len(station.data) == 24 and station.data.index.is_monotonic_increasing


@pytest.mark.parametrize(
    ("code", "period", "words"),
    [
        *[(code, {"years": 2020}, "not an airport's code") for code in ("Tehran", "../x", "A&b=", "", "ÖIII", None)],
        ("HND", {"years": 2020}, "KHND.*RJTT"),
        ("OIII", {"years": (1990, 2020)}, "31 years.*30"),
        ("OIII", {"years": (2025, 2020)}, "after the last"),
        ("OIII", {"years": 2999}, "2999 does not"),
        ("OIII", {"years": 24}, "24 does not"),
        *[("OIII", {"years": years}, "first and the last") for years in ("2020", 2020.5, [], [2020, 2022, 2024])],
        *[("OIII", {"hours": hours}, "whole number") for hours in (0, -1, 1.5, 10**6, True)],
        ("OIII", {}, "either"),
        ("OIII", {"years": 2020, "hours": 3}, "either"),
    ],
)
def test_an_impossible_request_is_never_sent(archive, code, period, words):
    with pytest.raises(sv.StationError, match=words):
        sv.download(code, **period)
    assert not archive.requests


def test_a_finished_year_is_kept_and_the_present_is_not(archive):
    first = sv.download("OIII", 2021)
    pd.testing.assert_frame_equal(sv.download("OIII", range(2021, 2022)).data, first.data)
    assert len(archive.requests) == 1
    for period in [{"years": dt.datetime.now(dt.UTC).year}, {"hours": 6}] * 2:
        sv.download("OIII", **period)
    assert len(archive.requests) == 5


def test_a_damaged_cache_is_fetched_again_and_an_unusable_one_is_done_without(archive, monkeypatch):
    sv.download("OIII", 2021)
    (path,) = _cache.folder().glob("*.gz")
    path.write_bytes(path.read_bytes()[:-100])
    assert len(sv.download("OIII", 2021).data) == 8760
    monkeypatch.setenv("STABVIZ_CACHE", str(path / "under a file"))
    assert len(sv.download("OIII", 2021).data) == 8760
    assert len(archive.requests) == 3


def test_the_cache_drops_what_has_gone_unused_longest_and_only_its_own(monkeypatch):
    monkeypatch.setattr(_cache, "LIMIT", 2500)
    for age, name in enumerate("AB"):
        _cache.store(name, os.urandom(1000))
        os.utime(next(_cache.folder().glob(f"{name}.*")), (age, age))
    (_cache.folder() / "Thesis.gz").write_bytes(bytes(9000))
    _cache.load("A")
    _cache.store("C", os.urandom(1000))
    assert kept() == ["A", "C", "Thesis"]


@pytest.mark.parametrize("period", [{"years": 2021}, {"hours": 48}])
@pytest.mark.parametrize(
    "fault",
    [
        *("cut", "torn", "dropped", "hang up", "silent", 422, 500, b"", b"<html>Sign in</html>\n"),
        *(b"station,valid,sknt\n", b"station,valid,sknt\nOIII,2021-01-01 00:00,3\nERROR\n"),
    ],
)
def test_an_empty_or_broken_reply_names_the_airport_and_is_not_kept(archive, monkeypatch, fault, period):
    if fault == "silent":
        monkeypatch.setattr(_transfer, "TIMEOUTS", (4, 0.1))
    archive.faults.append(fault)
    with pytest.raises(sv.StationError, match=r"Mehrabad International Airport \(OIII\)"):
        sv.download("OIII", **period)
    assert not list(_cache.folder().glob("*.gz"))


def test_the_years_before_a_break_are_not_fetched_twice(archive):
    archive.faults += [None, "dropped"]
    with pytest.raises(sv.StationError, match="broke off"):
        sv.download("OIII", (2021, 2022))
    assert len(sv.download("OIII", (2021, 2022)).data) == 2 * 8760
    assert [query["sts"][0][:4] for query in archive.requests] == ["2021", "2022", "2022"]


def test_absent_and_short_years_are_warned_of(archive):
    archive.periods["OIII"] = utc(2021, 11, 1), utc(2022, 2, 10)
    absent, late, early = sv.download("OIII", (2020, 2023)).warnings
    assert "(OIII) in 2020, 2023" in absent
    assert "2021 only from 1 November to 31 December" in late
    assert "2022 only from 1 January to 10 February" in early
    assert kept() == ["OIII-2021"]


def test_an_airport_that_closes_for_the_last_night_has_a_whole_year(archive):
    archive.periods["OIII"] = utc(2021, 1, 1), utc(2021, 12, 31, 15)
    assert sv.download("OIII", 2021).warnings == ()
    assert kept() == ["OIII-2021"]


def test_years_with_no_sky_are_named_with_the_cause_and_only_once(archive):
    station = sv.download("LSZH", (2011, 2013))
    (warning,) = station.warnings
    assert "2011 to 2012 have no sky" in warning and "rebuilt" in warning and "later years" in warning
    result = sv.classify(station)
    assert result.warnings == (result.bias,)
    assert warning in result.bias and "weather of 2013" in result.bias
    assert years_covered(result) == "2013"
    assert sv.download("KJFK", 2011).warnings == ()


def test_a_period_is_not_claimed_from_a_few_of_its_hours(archive):
    result = sv.classify(sv.download("OIII", (2004, 2005)))
    assert years_covered(result) == "2004–2005, 8% of the hours"
    assert "2004 to 2005 have no sky" in result.bias


def test_years_with_no_sky_at_all_are_refused_with_the_cause(archive):
    archive.weather = lambda when: (5, 90, None)
    with pytest.raises(sv.StationError, match=r"2005 have no sky.*rebuilt") as refusal:
        sv.classify(sv.download("OIII", 2005))
    assert "column" not in str(refusal.value)


def test_a_wind_is_taken_as_the_report_gave_it(archive):
    archive.weather = lambda when: (6, None, [])
    station = sv.download("ZBAA", hours=24)
    assert (station.data["wind_speed"] == 3).all()
    assert station.data.reindex(columns=["wind_direction"]).isna().all(axis=None)
    assert "F" not in set(sv.classify(station, "pasquill").table["class"])  # a clear night at 3 to 5 m/s is E


def test_an_unknown_airport_is_named(archive):
    with pytest.raises(sv.StationError, match="no reports from the airport QQQQ in 2021"):
        sv.download("QQQQ", 2021)


def test_a_busy_archive_is_asked_again_within_a_bound(archive):
    archive.faults += [429, 503, 429]
    told = []
    assert len(sv.download("OIII", hours=5, progress=lambda stage, share: told.append(stage)).data) == 5
    assert sum("busy" in stage for stage in told) == 3
    archive.requests.clear()
    archive.faults += [503] * 100
    with pytest.raises(sv.StationError, match=r"too busy.*OIII.*upload"):
        sv.download("OIII", hours=5)
    assert len(archive.requests) == 17


def test_with_no_network_the_upload_is_named_and_the_next_try_is_a_real_one(request):
    with pytest.raises(sv.StationError, match=r"cannot be reached.*OIII.*upload"):
        sv.download("OIII", 2021)
    request.getfixturevalue("archive")
    assert len(sv.download("OIII", hours=2).data) == 2


def test_a_setting_that_is_no_address_is_named(monkeypatch):
    monkeypatch.setenv("STABVIZ_ARCHIVE", "nonsense")
    with pytest.raises(sv.StationError, match="STABVIZ_ARCHIVE"):
        sv.download("OIII", 2021)


@pytest.mark.parametrize("period", [{"years": 2021}, {"hours": 24}])
def test_those_who_ask_at_once_share_one_transfer(archive, period):
    archive.delay = 0.2
    together = threading.Barrier(4)

    def ask(_):
        waits = [together.wait]
        return len(sv.download("OIII", **period, progress=lambda *said: waits and waits.pop()()).data)

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(ask, range(4)))) == 1
    assert len(archive.requests) == 1


def test_turns_are_booked_a_pause_apart():
    assert [_cache.book_turn(100) for _ in range(3)] == pytest.approx([0, 100, 200], abs=20)


def test_the_latest_report_is_the_newest_with_wind_and_sky(archive):
    hour = pd.Timestamp.now("UTC").floor("h") - pd.Timedelta(hours=2)
    reports = {hour: (7, 250, [("FEW", 500), ("BKN", 1200)]), hour + pd.Timedelta(hours=1): (None, 0, [])}
    archive.weather = lambda when: reports.get(when, (3, 90, None if when > hour else []))
    report = latest_report("thr")
    assert (report.code, report.time, report.site.utc_offset) == ("OIII", hour, 3.5)
    got = report.wind_speed, report.wind_direction, report.cloud, report.ceiling, report.site.latitude
    assert got == pytest.approx((7 * KNOT, 250, 7 / 8, 1200 * FOOT, 35.6892))
    archive.weather = lambda when: (0, 0, [])
    assert latest_report("OIII").ceiling == np.inf
    archive.weather = lambda when: (3, 90, None)
    with pytest.raises(sv.StationError, match=r"OIII.*wind and the sky"):
        latest_report("OIII")


@pytest.mark.parametrize("name", ["tehran.csv", "tehran.xlsx"])
def test_the_command_writes_a_file_that_needs_no_options(archive, tmp_path, capsys, name):
    path = tmp_path / name
    assert cli.main(["download", "OIII", "--years", "2021", "2022", "-o", str(path)]) == 0
    assert "Iowa Environmental Mesonet" in capsys.readouterr().err
    saved, direct = sv.read(path), sv.download("OIII", (2021, 2022))
    pd.testing.assert_frame_equal(saved.data, direct.data)
    assert (saved.site, saved.warnings) == (direct.site, ())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [("tehran --years 2021", "OIII for Mehrabad"), ("OIII --hours 5", "upload"), ("OIII --years 1 2 3", "--years")],
)
def test_a_refused_command_leaves_the_output_alone(tmp_path, capsys, arguments, words):
    path = tmp_path / "old.csv"
    path.write_text("old")
    assert cli.main(["download", *arguments.split(), "-o", str(path)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line
    assert path.read_text() == "old"


def test_the_manuals_first_example_runs(archive):
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
    names = {}
    exec(manual.partition("```python")[2].partition("```")[0], names)
    assert sorted(set(names["station"].data.index.year)) == [*range(2020, 2025)]
