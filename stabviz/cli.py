"""The ``stabviz`` command. Pandas and Voila are imported only once they are needed, so that help comes at once."""

from __future__ import annotations

import argparse
import sys
import time
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, TextIO

from stabviz import __version__

if TYPE_CHECKING:
    import pandas as pd

    from stabviz.stations.classify import Classified

REFUSED, INTERRUPTED = 2, 130
MOST_STUDENTS = 60
_SPELLED = {"−": "-", "–": "-", "σ": "sigma-", "θ": "theta", "φ": "phi", "μ": "mu", "Δ": "delta-", "≥": ">=", "≤": "<="}
_SPELLED |= {"°": " deg", "µ": "u", "“": '"', "”": '"', "∞": "inf", "×": "x"}


class _Parser(argparse.ArgumentParser):
    def format_help(self) -> str:
        if self.get_default("scheme"):
            from stabviz.schemes import SCHEMES

            self.formatter_class = argparse.RawDescriptionHelpFormatter
            self.epilog = "schemes:\n" + "".join(f"  {key:<22}{scheme.label}\n" for key, scheme in SCHEMES.items())
        return _writable(super().format_help(), sys.stdout)

    def error(self, message: str) -> NoReturn:
        _say(f"stabviz: {message}. See {self.prog} --help.")
        self.exit(REFUSED)


class Progress:
    """Lines on standard error for a job that turns out to be long, at most one every `interval` seconds."""

    interval = 2.0

    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, stage: str, share: float | None = None) -> None:
        if time.monotonic() - self._last >= self.interval:
            self._last = time.monotonic()
            _say(f"{stage}…" if share is None else f"{stage}… {share:.0%}")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.command == "frequencies" and options.by != "wind":
        given = [name for name in ("speeds", "sectors", "counts") if getattr(options, name) not in (None, False)]
        if given:
            parser.error(f"--{given[0]} belongs to the joint table, so it needs --by wind")
    try:
        if options.command == "lessons":
            return _lessons(Path(options.folder).expanduser().absolute(), options.no_browser)
        if options.command:
            return _write_and_report(options)
        from stabviz.server import serve

        return serve(
            host=options.host, port=options.port, open_browser=not options.no_browser, students=options.students
        )
    except KeyboardInterrupt:
        return INTERRUPTED


def _lessons(folder: Path, only_copy: bool) -> int:
    from stabviz.lessons import _folder

    try:
        copied, kept = _folder.copy_to(folder)
    except OSError as error:
        _say(f"stabviz: cannot copy the lessons to {folder}: {error.strerror}.")
        return REFUSED
    _say(f"Copied {len(copied)} notebooks to {folder}. Start with index.ipynb.")
    if kept:
        _say(f"Left as they were, with any edits: {', '.join(kept)}. Delete one to get a fresh copy.")
    if only_copy:
        return 0
    if not _folder.has_jupyterlab():
        _say(f"To open them you need JupyterLab. Run `{sys.executable} -m pip install jupyterlab`, and try again.")
        return 0
    return _folder.open_jupyterlab(folder)


def _write_and_report(options: argparse.Namespace) -> int:
    """Run a command that writes a file, and print its report or its reason for refusing."""
    from stabviz.errors import StationError

    try:
        lines = _download(options) if options.command == "download" else _convert(options)
    except StationError as error:
        _say(f"stabviz: {error.for_command()}")
        return REFUSED
    for line in lines:
        _say(line)
    return 0


def _download(options: argparse.Namespace) -> list[str]:
    from stabviz.stations.archive._command import save

    return save(options.code, options.years, options.hours, options.output, Progress())


def _convert(options: argparse.Namespace) -> list[str]:
    from stabviz.stations import export, read
    from stabviz.stations.classify import check_choices, classify, columns_to_read
    from stabviz.stations.report import report

    progress = Progress()
    check_choices(options.scheme, options.rules)
    for path in options.file:
        export.check_output(options.output, path)
    needs = columns_to_read(options.scheme)
    if options.command == "frequencies" and options.by == "wind":
        needs += ["wind_speed", "wind_direction"]
    station = read(
        options.file,
        latitude=options.lat,
        longitude=options.lon,
        utc_offset=options.utc_offset,
        timezone=options.timezone,
        station=options.station,
        columns=dict(options.column),
        date_order=options.date_order,
        level=options.level,
        levels=options.levels and tuple(options.levels),
        encoding=options.encoding,
        sheet=options.sheet,
        needs=needs,
        progress=progress,
    )
    progress("Classifying")
    classified = classify(
        station,
        options.scheme,
        options.rules,
        urban=options.urban,
        height=options.height,
        roughness=options.roughness,
        levels=options.levels and tuple(options.levels),
    )
    table, lines = classified.table, report(classified)
    if options.command == "frequencies":
        table, said = _frequencies(classified, options)
        lines += said
    export.write(table, options.output, progress=lambda share: progress("Writing", share))
    return lines


def _frequencies(classified: Classified, options: argparse.Namespace) -> tuple[pd.DataFrame, list[str]]:
    """Give the table that ``stabviz frequencies`` writes, and what its report says of the hours."""
    from stabviz.stations import StationError, _coded_hours, _joint_table, frequencies

    hours = _coded_hours.coded(classified.hourly(options.clock))
    counts = frequencies.counts(hours)
    said = [f"Hours, in {hours.clock}: {counts}"]
    if options.by != "wind":
        return classified._frequencies(options.by, options.clock), said
    speeds = options.speeds and [speed for group in options.speeds for speed in group]
    table = _joint_table.lay_out(hours, speeds, 16 if options.sectors is None else options.sectors, options.counts)
    if not table.attrs["hours"]:
        raise StationError("The joint table needs the wind, and no classified hour has a wind speed.")
    unit = "hours" if options.counts else "percentages"
    said.append(f"Joint table, in {unit}: {table.attrs['hours']:,} hours have a class and a wind speed")
    return table, [*said, *(f"Warning: {note}" for note in table.attrs["notes"])]


def _say(line: str) -> None:
    """Print one line. Text from a file may hold line breaks or terminal escapes, which become spaces."""
    print(
        _writable("".join(character if character.isprintable() else " " for character in line), sys.stderr),
        file=sys.stderr,
    )


def _writable(text: str, stream: TextIO) -> str:
    """Spell out whatever the stream's encoding lacks, as Windows's cp1252 lacks σ and the minus sign."""
    encoding = stream.encoding or "utf-8"

    def spelled(character: str) -> str:
        if character.encode(encoding, "ignore"):
            return character
        plain = _SPELLED.get(character) or unicodedata.normalize("NFKD", character)
        return plain.encode(encoding, "ignore").decode(encoding) or "?"

    return "".join(map(spelled, text))


def _column(text: str) -> tuple[str, str]:
    name, equals, header = text.partition("=")
    if not (name.strip() and equals):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=HEADER or NAME=HEADER:UNIT")
    return name.strip(), header


def _speeds(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a speed in m/s") from None


def _students(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= MOST_STUDENTS):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to {MOST_STUDENTS}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="stabviz", description="Serve the atmospheric stability dashboard, or classify a file.")
    parser.add_argument("--version", action="version", version=f"stabviz {__version__}")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on; any but loopback gets a token")
    parser.add_argument("--port", type=int, help="default: 8866, or the next free one")
    parser.add_argument("--no-browser", action="store_true", help="print the link without opening it")
    parser.add_argument(
        "--students", type=_students, default=1, metavar="N", help="start N kernels in advance, at about 85 MB each"
    )
    commands = parser.add_subparsers(dest="command", title="commands (with none, the dashboard is served)")
    lessons = commands.add_parser(
        "lessons", help="copy the course's notebooks to a folder, and open JupyterLab"
    ).add_argument
    lessons("folder", metavar="FOLDER", nargs="?", default="stabviz-lessons", help="default: stabviz-lessons")
    lessons("--no-browser", action="store_true", default=argparse.SUPPRESS, help="only copy them")
    _file_options(commands.add_parser("classify", help="write a class for every observation"))
    frequencies = commands.add_parser("frequencies", help="write the share of hours in each class")
    _file_options(frequencies)
    groups = frequencies.add_argument_group("the table").add_argument
    groups(
        "--by",
        choices=("total", "daynight", "season", "month", "hour", "year", "wind"),
        default="total",
        help="default: total; wind is the joint table of class, direction and speed",
    )
    groups("--clock", choices=("local", "utc"), default="local", help="default: local standard time")
    joint = frequencies.add_argument_group("the joint table, with --by wind").add_argument
    joint(
        "--speeds",
        type=_speeds,
        nargs="+",
        metavar="M/S",
        help="the speed bands' lower limits; below the first is calm; default: 1, 4, 7, 11, 17 and 22 knots",
    )
    joint("--sectors", type=int, metavar="N", help="default: 16; 12 or 36 suit directions in steps of 10°")
    joint("--counts", action="store_true", help="write hours, not percentages")
    _download_options(commands.add_parser("download", help="fetch an airport's reports, as a file to classify"))
    return parser


def _download_options(parser: argparse.ArgumentParser) -> None:
    parser.description = "Fetch an airport's reports from the Iowa Environmental Mesonet of Iowa State University."
    parser.add_argument("code", metavar="CODE", help="the airport's ICAO or IATA code, such as OIII or JFK")
    period = parser.add_mutually_exclusive_group(required=True).add_argument
    period("--years", type=int, nargs="+", metavar=("FIRST", "LAST"), help="one year, or the first and the last")
    period("--hours", type=int, metavar="N", help="the latest N hours instead")
    parser.add_argument("-o", "--output", metavar="FILE.csv", required=True, help="or a name in .xlsx, for a workbook")


def _file_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", nargs="+", help="a station file, recognised by its content; several are joined on time"
    )
    parser.add_argument("-o", "--output", metavar="OUT.csv", required=True, help="or a name in .xlsx, for a workbook")

    rules = parser.add_argument_group("classifying").add_argument
    rules(
        "--scheme",
        type=str.lower,
        default="turner",
        help="one of those below; default: turner",
    )
    rules(
        "--rules",
        type=str.lower,
        default="published",
        help="published (default), or epa: EPA's sun, opaque cloud, night at the horizon, one class of change an hour",
    )
    rules("--urban", action="store_true", help="merge class G into F")

    site = parser.add_argument_group("the site, where the file does not say or is wrong").add_argument
    site("--lat", type=float, help="degrees north")
    site("--lon", type=float, help="degrees east")
    site(
        "--utc-offset",
        type=float,
        metavar="HOURS",
        help="local standard time's lead on UTC; the zone of stamps with none",
    )
    site("--timezone", metavar="NAME", help="the clock of the file's stamps, such as Europe/Paris or UTC")
    site("--height", type=float, metavar="M", help="height of the wind instruments")
    site("--roughness", type=float, metavar="M", help="roughness length")
    site("--levels", type=float, nargs=2, metavar=("LOW", "HIGH"), help="heights of a mast's two levels, in metres")

    file = parser.add_argument_group("reading").add_argument
    file("--station", metavar="ID", help="which station, in a file that holds several")
    file(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="NAME=HEADER[:UNIT]",
        help="which column holds a quantity or part of the time, as in wind_speed=FF:kt or month=Mes; may be repeated",
    )
    file("--level", type=float, metavar="M", help="which level of a mast gives the wind and σθ; default: nearest 10 m")
    file("--date-order", metavar="ORDER", help="dmy, mdy or ymd, for dates that could be in several orders")
    file("--encoding", metavar="NAME", help="such as cp1251 or shift_jis, for text that is not Unicode or Windows-1252")
    file("--sheet", metavar="NAME", help="which sheet of a workbook; default: the likeliest, with any that continue it")
