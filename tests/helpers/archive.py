"""A stand-in on loopback for the airport archive of the Iowa Environmental Mesonet, with invented weather.

    with archive.serving() as stand_in:          # or the `archive` fixture, which also sets STABVIZ_ARCHIVE
        stand_in.address                         # the value for STABVIZ_ARCHIVE
        stand_in.faults += [503, "cut"]          # what goes wrong with the next requests
        stand_in.transfers                       # the queries that were answered with a table

Every listed airport with an IATA code reports on the hour. `weather` gives what it reports. As in the real archive,
old years outside America mostly have no sky, a wind in m/s comes back as knots with two decimals, and a variable wind
has the direction 0.
"""

import datetime as dt
import re
import socket
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import airportsdata

HOUR = dt.timedelta(hours=1)
COLUMNS = ["tmpf", "dwpf", "drct", "sknt", "alti", *(f"sky{part}{n}" for part in "cl" for n in "1234"), "metar"]
SKIES = [[], [("FEW", 3000)], [("SCT", 2500), ("BKN", 9000)], [("OVC", 800)], []]
"""Each day's layers and their bases in feet, in turn. No layers is CAVOK."""
FIRST_YEAR_WITH_SKY = 2013
"""Outside America, earlier years are rebuilt, and only two reports a day keep their sky."""
IN_METRES_A_SECOND = ("CN", "RU")
"""Here an airport reports half of `weather`'s knots, rounded down, as m/s."""


def weather(when):
    """Give the knots, the direction (None for variable) and the cloud layers at a time."""
    day = when.toordinal()
    knots = (day * 3 + when.hour) % 14
    direction = {0: 0, 1: None}.get(knots, (day * 70 + when.hour * 10) % 360 + 10)
    return knots, direction, SKIES[day % len(SKIES)]


@dataclass
class StandIn:
    address: str = ""
    throttle: float = 0
    """The seconds that must pass between requests; the real archive's is 1."""
    delay: float = 0
    """The seconds that each transfer takes."""
    faults: list = field(default_factory=list)
    """One for each coming request: a status, a whole body as bytes, None for no fault, "cut" (half the lines, and a
    clean end), "torn" (ends in mid-line), "dropped" (the connection is lost part-way), "hang up" or "silent"."""
    periods: dict = field(default_factory=dict)
    """The first and last time of an airport's reports, by its code, where it has not always made them."""
    weather: object = weather
    """May give None for the knots or the layers, which are then missing."""
    requests: list = field(default_factory=list)
    transfers: list = field(default_factory=list)
    open_now: int = 0
    last_served: float = -1e9
    lock: threading.Lock = field(default_factory=threading.Lock)

    def admit(self, query):
        """Give the fault that a request meets, if any."""
        with self.lock:
            self.requests.append(query)
            if time.monotonic() - self.last_served < self.throttle:
                return 429
            self.last_served = time.monotonic()
            if self.open_now > 6:
                return 503
            return self.faults.pop(0) if self.faults else None

    def table(self, query):
        (code,) = query["station"]
        if not re.fullmatch(r"[A-Z0-9_]{3,4}", code):
            raise ValueError(code)
        now = dt.datetime.now(dt.UTC)
        if "hours" in query:
            start, end = now - int(query["hours"][0]) * HOUR, now
        else:
            start, end = (dt.datetime.fromisoformat(query[key][0]) for key in ("sts", "ets"))
        asked = query.get("data", ["all"])
        names = COLUMNS if "all" in asked else [name for name in asked if name in COLUMNS]
        names = ["station", "valid", *(["lon", "lat"] if query.get("latlon") == ["yes"] else []), *names]
        airport = _airports().get(code if len(code) == 4 else f"K{code}")
        first, last = self.periods.get(code, (start, now))
        hour = start.replace(minute=0, second=0, microsecond=0)
        lines = []
        while airport and airport["iata"] and hour < min(end, now):
            if hour >= start and first <= hour <= last:
                cells = self.cells(airport, hour)
                lines.append(",".join(cells.get(name, "M") for name in names))
            hour += HOUR
        return "".join(f"{line}\n" for line in [",".join(names), *(lines[::-1] if "hours" in query else lines)])

    def cells(self, airport, when):
        knots, direction, layers = self.weather(when)
        is_rebuilt = when.year < FIRST_YEAR_WITH_SKY and airport["country"] != "US"
        if is_rebuilt and when.hour % 12:
            layers = None
        sky = " ".join(f"{cover}{feet // 100:03}" for cover, feet in layers or ())
        heading = "VRB" if direction is None else f"{direction:03}"
        if knots is None:
            wind = "/////KT"
        elif airport["country"] in IN_METRES_A_SECOND:
            wind = f"{heading}{knots // 2:02}MPS"
            knots = knots // 2 * 3600 / 1852
        else:
            wind = f"{heading}{knots:02}KT"
        cells = {
            "station": airport["icao"].removeprefix("K"),
            "valid": f"{when:%Y-%m-%d %H:%M}",
            "lon": f"{airport['lon']:.4f}",
            "lat": f"{airport['lat']:.4f}",
            "tmpf": f"{50 + when.hour:.2f}",
            "metar": f"{airport['icao']} {when:%d%H%M}Z {wind} {'CAVOK' if layers == [] else f'9999 {sky}'} Q1013",
        }
        if is_rebuilt:
            cells["metar"] += " RMK IEM_DS3505"
        if knots is not None:
            cells |= {"sknt": f"{knots:.2f}", "drct": f"{direction or 0:.2f}"}
        for number, (cover, feet) in enumerate(layers or (), 1):
            cells |= {f"skyc{number}": cover, f"skyl{number}": f"{feet:.2f}"}
        return cells


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        stand_in, query = self.server.stand_in, parse_qs(urlsplit(self.path).query)
        fault = stand_in.admit(query)
        self.close_connection = True
        if fault == "silent":
            self.rfile.read(1)  # until the client gives up
        elif isinstance(fault, int):
            self.send(fault, b"ERROR: please try later")
        elif isinstance(fault, bytes):
            self.send(200, fault)
        elif fault != "hang up":
            self.transfer(stand_in, query, fault)

    def transfer(self, stand_in, query, fault):
        try:
            body = stand_in.table(query).encode()
        except (KeyError, ValueError, TypeError):
            return self.send(422, b"Bad request")
        if fault:
            body = body[: body.index(b"\n", len(body) // 2) + (-5 if fault == "torn" else 1)]
        with stand_in.lock:
            stand_in.transfers.append(query)
            stand_in.open_now += 1
        time.sleep(stand_in.delay)
        with stand_in.lock:
            stand_in.open_now -= 1
        self.send(200, body, finish=fault != "dropped")

    def send(self, status, body, finish=True):
        with suppress(ConnectionError):
            self.send_response(status)
            self.send_header("Content-Type", "text/plain")
            self.send_header("Transfer-Encoding", "chunked")
            self.send_header("Connection", "close")
            self.end_headers()
            if body:
                self.wfile.write(b"%x\r\n%s\r\n" % (len(body), body))
            if finish:
                self.wfile.write(b"0\r\n\r\n")

    def log_message(self, *arguments):
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 64


@cache
def _airports():
    return airportsdata.load("ICAO")


@contextmanager
def serving(**settings):
    """Run a stand-in, with any of `StandIn`'s settings."""
    with _Server(("127.0.0.1", 0), _Handler) as server:
        server.stand_in = StandIn(f"http://127.0.0.1:{server.server_port}/cgi-bin/request/asos.py", **settings)
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server.stand_in
        finally:
            server.shutdown()


@contextmanager
def unreachable():
    """Give an address that refuses every connection: a port that is held, and not listened on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}/"
