import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from stabviz import __version__, cli
from stabviz.stations.schemes import SCHEMES

PLACE = ("--lat", "40.5", "--lon", "-80.22")
CLEAR_NIGHT = "time,wind_speed (kt),cloud (tenths)\n" + "".join(
    f"2021-01-01T0{hour}:00-05:00,{wind},0\n" for hour, wind in enumerate([14, 0, "", 5])
)


@pytest.fixture
def source(tmp_path):
    path = tmp_path / "in.csv"
    path.write_text(CLEAR_NIGHT)
    return path


@pytest.fixture
def run(tmp_path, capsys):
    """Run a command that must succeed, and give its table and its report."""

    def run(command, path, *options):
        status = cli.main([command, str(path), "-o", str(tmp_path / "out.csv"), *options])
        said = capsys.readouterr()
        assert (status, said.out) == (0, ""), said.err
        return pd.read_csv(tmp_path / "out.csv"), said.err

    return run


def test_classify_writes_classes_reasons_and_a_report(run, source):
    table, said = run("classify", source, *PLACE)
    assert list(table["class"].fillna(table["reason"])) == ["D", "G", "missing wind_speed", "F"]
    assert table["time"][0] == "2021-01-01T00:00:00-05:00"
    assert {"solar_altitude", "nri"} <= set(table)
    for words in ("Format:", "40.50° N, 80.22° W", "Period:", "4 read, 3 classified (1 calm), 1 missing", "unlimited"):
        assert words in said


def test_several_files_are_joined_on_the_clock_that_is_named(tmp_path):
    wind, cloud = tmp_path / "wind.csv", tmp_path / "cloud.csv"
    wind.write_text("time,wind_speed (kt)\n2021-07-01 00:00,14\n2021-07-01 01:00,0\n")
    cloud.write_text("time,cloud (tenths)\n2021-07-01 00:00,0\n2021-07-01 01:00,0\n")
    out = tmp_path / "out.csv"
    assert cli.main(["classify", str(wind), str(cloud), "-o", str(out), "--timezone", "America/New_York", *PLACE]) == 0
    table = pd.read_csv(out)
    assert list(table["class"]) == ["D", "G"]
    assert pd.Timestamp(table["time"][0]) == pd.Timestamp("2021-07-01 04:00Z")  # summer time


def test_frequencies_by_year(run, source):
    source.write_text(CLEAR_NIGHT.replace("2021-01-01T00", "2020-12-31T23"))
    table, _ = run("frequencies", source, *PLACE, "--by", "year")
    assert table[["year", "hours", "D"]].to_numpy().tolist() == [[2020, 1, 100], [2021, 2, 0]]


def test_the_joint_table(run, source, capsys):
    rows = "".join(f"2021-01-01T0{hour}:00Z,{wind},10\n" for hour, wind in enumerate(["0.4,0", "3,80", "6,270"]))
    source.write_text("time,wind_speed (m/s),wind_direction (deg),cloud (tenths)\n" + rows)
    table, said = run(
        "frequencies", source, *PLACE, *["--by", "wind", "--speeds", "0.5,2", "5", "--sectors", "12", "--counts"]
    )
    cells = table.groupby("direction").sum(numeric_only=True).stack()
    assert cells[cells > 0].to_dict() == {("none", "calm"): 1, ("90°", "2–5 m/s"): 1, ("270°", "≥ 5 m/s"): 1}
    assert "10°" not in said
    table, said = run("frequencies", source, *PLACE, "--by", "wind")
    assert table.sum(numeric_only=True).sum() == pytest.approx(100)
    assert "12 or 36" in said
    with pytest.raises(SystemExit):
        run("frequencies", source, *PLACE, "--sectors", "12")
    assert "needs --by wind" in capsys.readouterr().err


def test_frequencies_on_either_clock(run, source):
    table, _ = run("frequencies", source, *PLACE, "--urban")
    assert list(table.loc[0, ["hours", "D", "F", "G", "missing"]]) == pytest.approx([3, 100 / 3, 200 / 3, 0, 1])
    assert list(run("frequencies", source, *PLACE, "--by", "hour")[0]["hour"]) == [0, 1, 2, 3]
    assert list(run("frequencies", source, *PLACE, "--by", "hour", "--clock", "utc")[0]["hour"]) == [5, 6, 7, 8]


def test_reading_options_reach_the_reader(run, source):
    source.write_text("date,blow,cloud (oktas)\n01/02/2021 00:00,5,0\n")
    options = "--column", "wind_speed=blow:kt", "--utc-offset", "-5", "--date-order", "dmy"
    table, _ = run("classify", source, *PLACE, *options)
    assert list(table.loc[0, ["time", "class"]]) == ["2021-02-01T00:00:00-05:00", "F"]


def test_a_long_job_shows_progress(run, source, monkeypatch):
    monkeypatch.setattr(cli.Progress, "interval", 0)
    assert "Writing… 100%" in run("classify", source, *PLACE)[1]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (b"", PLACE),
        (bytes(range(256)) * 9, PLACE),
        (b"\x1f\x8b\x08\x00\x00\x00", PLACE),
        (b"<html><body>Not found</body></html>", PLACE),
        (CLEAR_NIGHT[:36].encode(), PLACE),
        (CLEAR_NIGHT.encode(), ()),
        (CLEAR_NIGHT.encode(), ("--lat", "95", "--lon", "0")),
        (CLEAR_NIGHT.encode(), (*PLACE, "--scheme", "srdt")),
        (CLEAR_NIGHT.encode(), (*PLACE, "--scheme", "tuner")),
        (CLEAR_NIGHT.encode(), (*PLACE, "--height", "-2")),
        (CLEAR_NIGHT.encode(), (*PLACE, "--column", "wind_speed")),
        (CLEAR_NIGHT.encode(), (*PLACE, "-o", "in.csv")),
        (CLEAR_NIGHT.encode(), (*PLACE, "-o", "nowhere/out.csv")),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, tuple) else f"{len(value)} bytes",
)
def test_a_refusal_is_one_line_and_changes_nothing(content, options, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    before = {"in.csv": content, "out.csv": b"old"}
    for name, held in before.items():
        (tmp_path / name).write_bytes(held)
    with pytest.raises(SystemExit) as ended:
        sys.exit(cli.main(["classify", "in.csv", "-o", "out.csv", *options]))
    assert (ended.value.code, len(capsys.readouterr().err.splitlines())) == (2, 1)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_no_command_serves(monkeypatch):
    calls = []
    monkeypatch.setattr("stabviz.server.serve", lambda **given: calls.append(given) or 7)
    assert cli.main([]) == cli.main(["--port", "9000", "--no-browser", "--students", "30"]) == 7
    assert [tuple(call.values()) for call in calls] == [("127.0.0.1", None, True, 1), ("127.0.0.1", 9000, False, 30)]


def test_version_needs_no_heavy_import():
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", "stabviz", "--version"], capture_output=True)
    assert __version__ in done.stdout.decode()
    assert b"numpy" not in done.stderr


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_narrow_encoding_gets_plain_spellings(source, tmp_path, encoding):
    def said(*options):
        command = [sys.executable, "-m", "stabviz", "classify", source, "-o", tmp_path / "out.csv", *PLACE, *options]
        done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding})
        return (done.stdout + done.stderr).decode(encoding)

    assert "UTC-5" in said()
    assert "sigma-theta" in said("--scheme=sigma-a")
    assert "schemes:" in said("--help")


def test_help_names_every_scheme(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "300")
    with pytest.raises(SystemExit):
        cli.main(["classify", "--help"])
    text = capsys.readouterr().out
    assert [key for key in SCHEMES if key not in text] == []


def test_pittsburgh_equals_epas_classes(run, real_data):
    path = real_data / "reference" / "pittsburgh-1964.csv"
    table, _ = run("classify", path, *PLACE, "--rules", "epa")
    assert len(table) == 8783
    assert (table["class"] == pd.read_csv(path)["epa_class"]).all()


@pytest.mark.parametrize(("scheme", "column"), [("sigma-a", "epa_sigma_a_class"), ("srdt", "epa_srdt_class")])
def test_the_tower_equals_epas_classes(run, real_data, scheme, column):
    path = real_data / "reference" / "tower-1994.csv"
    site = "--lat", "45.5", "--lon", "-122.6", "--height", "20", "--roughness", "0.7"
    table, _ = run("classify", path, *site, "--rules", "epa", "--scheme", scheme)
    assert (table["class"] == pd.read_csv(path)[column]).all()


STATIONS = [
    ("jfk-iem-asos.txt", "--lat 40.64 --lon -73.76", ""),
    ("722540-13904-2014", "--rules epa", ""),
    ("010060-99999-2014", "", "cloud"),
    ("00702699999.csv", "", "0, 0"),
    ("IRN_ES_Kashan*", "", ""),
    ("IRN_Tehran*", "--scheme pasquill", ""),
    ("ANCH-99_ADJU.SFC", "--utc-offset -9 --scheme golder", ""),
    ("uurgeg_260*", "--lat 52.1 --lon 5.18 --utc-offset 0", ""),
    ("open-meteo*", "", ""),
    ("en_climate*", "--utc-offset -5", "cloud"),
    ("campbell*", "--utc-offset 0 --scheme sigma-theta", ""),
    ("AMF_US-CRT*", "--lat 41.63 --lon -83.35 --utc-offset -5 --scheme smith", ""),
    ("Example_DETha98.txt", "--utc-offset 1 --scheme golder --roughness 1", ""),
    ("eddypro*", "--utc-offset 1 --scheme golder --roughness 0.03", ""),
    ("london-weather*", "--lat 51.5 --lon -0.2 --utc-offset 0 --column wind_speed=ws:m/s --column cloud=cl:oktas", ""),
    ("london-marylebone*", "--lat 51.5 --lon -0.2 --utc-offset 0", "wind"),
]


@pytest.mark.parametrize(("pattern", "options", "lack"), STATIONS, ids=[name for name, _, _ in STATIONS])
def test_every_real_file_is_classified_or_told_what_it_lacks(run, real_data, tmp_path, capsys, pattern, options, lack):
    (path,) = (real_data / "stations").glob(pattern)
    if lack:
        assert cli.main(["classify", str(path), "-o", str(tmp_path / "out.csv"), *options.split()]) == 2
        assert lack in capsys.readouterr().err
    else:
        table, _ = run("frequencies", path, *options.split())
        assert table["hours"][0] > 0
        assert np.allclose(table[list("ABCDEFG")].sum(axis=1), 100)


@pytest.mark.parametrize("students", ["0", "61", "2.5", "many"])
def test_a_bad_class_size_is_refused(students, capsys):
    with pytest.raises(SystemExit, match="2"):
        cli.main(["--students", students])
    assert "from 1 to 60" in capsys.readouterr().err


@pytest.mark.parametrize("command", [["classify"], ["frequencies", "--by", "season"]])
def test_a_workbook_holds_the_same_table_as_the_csv(source, tmp_path, command):
    for name in ("out.csv", "out.xlsx"):
        assert cli.main([*command, str(source), *PLACE, "-o", str(tmp_path / name)]) == 0
    workbook, text = pd.read_excel(tmp_path / "out.xlsx"), pd.read_csv(tmp_path / "out.csv")
    pd.testing.assert_frame_equal(workbook, text, check_dtype=False)


def test_the_manual_lists_the_parsers_options_and_no_others(capsys):
    manual = (Path(__file__).parents[1] / "docs" / "classifying.md").read_text(encoding="utf-8")
    section = manual.partition("## Options")[2].partition("\n## ")[0]
    documented = " ".join(row.split(" | ")[0] for row in section.splitlines() if row.startswith("| `"))
    with pytest.raises(SystemExit):
        cli.main(["frequencies", "--help"])  # it has every option of classify
    said = capsys.readouterr().out
    assert set(re.findall(r"--[a-z-]+", documented)) == set(re.findall(r"--[a-z-]+", said)) - {"--help"}
    choices = [choice for group in re.findall(r"\{(.*?)\}", said) for choice in group.split(",")]
    for choice in (*choices, *re.findall(r"\b[dmy]{3}\b", said)):
        assert re.search(rf"\b{choice}\b", documented), choice
