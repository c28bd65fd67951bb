"""One request to the archive: made in turn, tried again while the archive is busy, and refused in plain words."""

from __future__ import annotations

import os
import random
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import requests
from requests.adapters import HTTPAdapter
from urllib3.util import Retry

from stabviz import __version__
from stabviz.errors import StationError
from stabviz.stations.archive import _cache, _network

ADDRESS = "https://mesonet.agron.iastate.edu/cgi-bin/request/asos.py"
PAUSE = 1.1
"""Seconds between requests. The archive allows one a second from an address, and a classroom has one address."""
RETRIES = 16
"""With waits that grow to 11 pauses at most, these take about 95 seconds in all."""
TIMEOUTS = (4, 20)
"""Seconds to wait for a connection, and then for each part of the reply."""
MOST_BYTES = 100_000_000

_BUSY = (429, 503)
_COLUMNS = ["drct", "sknt", "tmpf", *(f"sky{part}{layer}" for part in "cl" for layer in "1234"), "metar"]
"""Only a report's METAR text says that the sky was CAVOK."""
_ROUTINE_AND_SPECIAL = [3, 4]
_UPLOAD = "upload or read a station file instead"


@dataclass
class Errand:
    """What every request of one download shares."""

    code: str
    airport: str
    """Its name in messages."""
    tell: Callable[[str], None]
    """Takes a few words on what is happening."""
    began: float = field(default_factory=time.time)

    def broken(self, cause: str) -> StationError:
        """Word the refusal of a reply that cannot be trusted."""
        return StationError(f"The archive's reply for {self.airport} {cause}, so it was not used. Try again.")

    def unreachable(self) -> StationError:
        """Word the refusal for when there is no network."""
        return StationError(
            f"The archive cannot be reached, so {self.airport} was not downloaded. "
            f"Check the network connection, or {_UPLOAD}."
        )


class _PatientRetry(Retry):
    """Retries whose waits are random from the first, so that a room's computers fall out of step."""

    errand: Errand

    def new(self, **changes: Any) -> _PatientRetry:
        retry = super().new(**changes)
        retry.errand = self.errand
        return retry

    def sleep(self, response: Any = None) -> None:
        self.errand.tell("The archive is busy; waiting to ask again")
        time.sleep(PAUSE * random.uniform(1, min(2 ** len(self.history), 11)))
        _wait_for_turn(self.errand)


def get(errand: Errand, period: Mapping[str, str]) -> bytes:
    """Ask for an airport's reports in a period, which is given as the archive's own parameters."""
    query = {"station": errand.code, "data": _COLUMNS, "report_type": _ROUTINE_AND_SPECIAL, **period}
    query |= {"tz": "UTC", "format": "onlycomma", "missing": "M", "latlon": "yes"}
    retry = _PatientRetry(total=RETRIES, connect=0, read=False, other=0, status_forcelist=_BUSY, raise_on_status=False)
    retry.errand = errand
    _wait_for_turn(errand)
    with requests.Session() as session:
        session.headers["User-Agent"] = f"stabviz/{__version__}"
        for scheme in ("http://", "https://"):
            session.mount(scheme, HTTPAdapter(max_retries=retry))
        with _open(session, query, errand) as reply:
            _check_status(reply.status_code, errand)
            return _body(reply, errand)


def _wait_for_turn(errand: Errand) -> None:
    """Sleep until this process may ask. Once one finds no network, those that wait behind it need not each try."""
    turn = time.monotonic() + _cache.book_turn(PAUSE)
    while _cache.passed_on("unreachable", errand.began) is None:
        left = turn - time.monotonic()
        if left <= 0:
            return
        if left > 2 * PAUSE:
            errand.tell("Waiting for a turn at the archive")
        time.sleep(min(left, 1))
    raise errand.unreachable()


def _open(session: requests.Session, query: dict[str, Any], errand: Errand) -> requests.Response:
    address = os.environ.get("STABVIZ_ARCHIVE") or ADDRESS
    try:
        return session.get(address, params=query, timeout=TIMEOUTS, stream=True)
    except StationError:
        raise
    except requests.ReadTimeout as error:
        raise StationError(
            f"The archive did not answer for {errand.airport} within {TIMEOUTS[1]} seconds. Try again, or {_UPLOAD}."
        ) from error
    except (OSError, ValueError) as error:  # requests' own errors are OSErrors
        if "Connection aborted" in str(error):  # it was reached, and hung up
            raise errand.broken("broke off") from error
        if fault := _network.fault(error, address):
            cause, remedy = fault
            raise StationError(f"{cause}, so {errand.airport} was not downloaded. {remedy}; or {_UPLOAD}.") from error
        if isinstance(error, ValueError):
            raise StationError("STABVIZ_ARCHIVE is not a web address; give one that starts with https://.") from error
        _cache.pass_on("unreachable", b"")
        raise errand.unreachable() from error


def _check_status(status: int, errand: Errand) -> None:
    if status in _BUSY:
        raise StationError(
            f"The archive is too busy to send {errand.airport}, after {RETRIES + 1} tries. "
            f"Try again in a few minutes, or {_UPLOAD}."
        )
    if status != requests.codes.ok:
        raise StationError(
            f"The archive refused the request for {errand.airport}, with HTTP status {status}. "
            f"Try again later, or {_UPLOAD}."
        )


def _body(reply: requests.Response, errand: Errand) -> bytes:
    body = bytearray()
    told = time.monotonic()
    try:
        for chunk in reply.iter_content(1 << 15):
            body += chunk
            if len(body) > MOST_BYTES:
                raise errand.broken("is far too long to be its reports")
            if time.monotonic() - told > 0.5:
                errand.tell(f"{len(body) / 1e6:.1f} MB received")
                told = time.monotonic()
    except requests.RequestException as error:
        raise errand.broken("broke off part-way") from error
    return bytes(body)
