"""Airports and downloads, against the stand-in of tests/archive.py."""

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
from tests.helpers.archive import weather

KNOT, FOOT = 1852 / 3600, 0.3048


def utc(*parts):
    return dt.datetime(*parts, tzinfo=dt.UTC)


def kept():
    return sorted(path.name.partition(".")[0] for path in _cache.folder().glob("[A-Z]*.gz"))


@pytest.mark.parametrize(
    ("query", "code"),
    [
        *[("tehran", "OIII"), (" TEHRĀN ", "OIII"), ("mehrabad", "OIII"), ("oiii", "OIII"), ("thr", "OIII")],
        *[("Tehran, Iran", "OIII"), ("jfk", "KJFK"), ("london", "EGLL"), ("London, Ontario", "CYXU")],
        *[("london ca", "CYXU"), ("paris", "LFPG"), ("new york", "KJFK"), ("delhi", "VIDP"), ("sydney", "YSSY")],
        *[("Zürich", "LSZH"), ("krakow", "EPKK"), ("São Paulo", "SBGR"), ("tromso", "ENTC"), ("Łódź", "EPLL")],
        *[("lima", "SPJC"), ("kobe", "RJBE"), ("heathr", "EGLL"), ("ohare", "KORD"), ("Saint Louis", "KSTL")],
        *[("Portland, Maine", "KPWM"), ("berlin", "EDDB"), ("frankfurt", "EDDF"), ("manchester", "EGCC")],
        *[("birmingham gb", "EGBB"), ("melbourne", "YMML"), ("athens", "LGAV"), ("amsterdam", "EHAM")],
    ],
)
def test_the_likeliest_airport_comes_first(query, code):
    assert sv.airports(query)["code"].iloc[0] == code


@pytest.mark.parametrize("query", ["", "  ", "qqqqzz", ".*", "(["])
def test_a_search_that_finds_nothing_is_an_empty_table(query):
    found = sv.airports(query)
    assert found.empty
    assert {"code", "name", "city", "country", "latitude", "longitude"} <= set(found)


def test_years_are_asked_for_one_at_a_time_and_read(archive):
    told = []
    station = sv.download("oiii", years=(2003, 2004), progress=lambda *said: told.append(said))
    assert [(query["sts"], query["ets"]) for query in archive.requests] == [
        (["2003-01-01T00:00:00Z"], ["2004-01-01T00:00:00Z"]),
        (["2004-01-01T00:00:00Z"], ["2005-01-01T00:00:00Z"]),
    ]
    assert not {"all", "dwpf", "alti"} & set(archive.requests[0]["data"])
    assert archive.requests[0]["report_type"] == ["3", "4"]
    assert list(station.data.index) == list(pd.date_range("2003", "2005", freq="h", tz="UTC", inclusive="left"))
    reported = [weather(time) for time in station.data.index]
    assert station.data["wind_speed"].to_numpy() == pytest.approx([knots * KNOT for knots, _, _ in reported])
    assert (station.data["cloud"][[not layers for _, _, layers in reported]] == 0).all()  # CAVOK
    assert station.site.describe() == "Mehrabad International Airport, 35.69° N, 51.31° E, UTC+3:30"
    assert "Iowa Environmental Mesonet" in station.notes[0]
    assert station.warnings == ()
    assert sv.classify(station).table["class"].notna().all()
    assert {("Fetching 2003", 0), ("Fetching 2004", 0.5)} <= set(told) and told[-1][1] == 1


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
        ("OIII", {"years": (2005, 2000)}, "after the last"),
        ("OIII", {"years": 2999}, "2999 does not"),
        ("OIII", {"years": 24}, "24 does not"),
        *[("OIII", {"years": years}, "first and the last") for years in ("2020", 2020.5, [], [2000, 2002, 2004])],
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
    first = sv.download("OIII", 2001)
    pd.testing.assert_frame_equal(sv.download("OIII", range(2001, 2002)).data, first.data)
    assert len(archive.requests) == 1
    for period in [{"years": dt.datetime.now(dt.UTC).year}, {"hours": 6}] * 2:
        sv.download("OIII", **period)
    assert len(archive.requests) == 5


def test_a_damaged_cache_is_fetched_again_and_an_unusable_one_is_done_without(archive, monkeypatch):
    sv.download("OIII", 2001)
    (path,) = _cache.folder().glob("*.gz")
    path.write_bytes(path.read_bytes()[:-100])
    assert len(sv.download("OIII", 2001).data) == 8760
    monkeypatch.setenv("STABVIZ_CACHE", str(path / "under a file"))
    assert len(sv.download("OIII", 2001).data) == 8760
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


@pytest.mark.parametrize("period", [{"years": 2001}, {"hours": 48}])
@pytest.mark.parametrize(
    "fault",
    [
        *("cut", "torn", "dropped", "hang up", "silent", 422, 500, b"", b"<html>Sign in</html>\n"),
        *(b"station,valid,sknt\n", b"station,valid,sknt\nOIII,2001-01-01 00:00,3\nERROR\n"),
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
        sv.download("OIII", (2001, 2002))
    assert len(sv.download("OIII", (2001, 2002)).data) == 2 * 8760
    assert [query["sts"][0][:4] for query in archive.requests] == ["2001", "2002", "2002"]


def test_absent_and_short_years_are_warned_of(archive):
    archive.periods["OIII"] = utc(2001, 11, 1), utc(2002, 2, 10)
    absent, late, early = sv.download("OIII", (2000, 2003)).warnings
    assert "(OIII) in 2000, 2003" in absent
    assert "2001 only from 1 November to 31 December" in late
    assert "2002 only from 1 January to 10 February" in early
    assert kept() == ["OIII-2001"]


def test_an_airport_that_closes_for_the_last_night_has_a_whole_year(archive):
    archive.periods["OIII"] = utc(2001, 1, 1), utc(2001, 12, 31, 15)
    assert sv.download("OIII", 2001).warnings == ()
    assert kept() == ["OIII-2001"]


def test_an_unknown_airport_is_named(archive):
    with pytest.raises(sv.StationError, match="no reports from the airport QQQQ in 2001"):
        sv.download("QQQQ", 2001)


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
        sv.download("OIII", 2001)
    request.getfixturevalue("archive")
    assert len(sv.download("OIII", hours=2).data) == 2


def test_a_setting_that_is_no_address_is_named(monkeypatch):
    monkeypatch.setenv("STABVIZ_ARCHIVE", "nonsense")
    with pytest.raises(sv.StationError, match="STABVIZ_ARCHIVE"):
        sv.download("OIII", 2001)


@pytest.mark.parametrize("period", [{"years": 2001}, {"hours": 24}])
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


def test_the_command_writes_a_file_that_needs_no_options(archive, tmp_path, capsys):
    path = tmp_path / "tehran.csv"
    assert cli.main(["download", "OIII", "--years", "2001", "2002", "-o", str(path)]) == 0
    assert "Iowa Environmental Mesonet" in capsys.readouterr().err
    saved, direct = sv.read(path), sv.download("OIII", (2001, 2002))
    pd.testing.assert_frame_equal(saved.data, direct.data)
    assert (saved.site, saved.warnings) == (direct.site, ())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [("tehran --years 2001", "OIII for Mehrabad"), ("OIII --hours 5", "upload"), ("OIII --years 1 2 3", "--years")],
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
    assert sorted(set(names["station"].data.index.year)) == [*range(2000, 2006)]
