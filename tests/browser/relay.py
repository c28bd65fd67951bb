"""A relay on loopback that delays, counts or cuts what passes between a browser and a server."""

import asyncio
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit


class Relay:
    """Listens at `address` until the program ends. `received` counts the bytes that have gone to the browser."""

    def __init__(self, server: str, round_trip: float) -> None:
        self.received, self._port, self._delay = 0, urlsplit(server).port, round_trip / 2
        self._loop, self._open, self._up = asyncio.new_event_loop(), [], True
        self._replies_may_pass = threading.Event()
        self._replies_may_pass.set()
        threading.Thread(target=self._loop.run_forever, daemon=True).start()
        starting = asyncio.start_server(self._connect, "127.0.0.1", 0)
        listener = asyncio.run_coroutine_threadsafe(starting, self._loop).result()
        self.address = f"http://127.0.0.1:{listener.sockets[0].getsockname()[1]}/"

    def set_up(self, up: bool) -> None:
        """Take the network down, which ends every connection, or bring it back."""
        self._up = up
        while not up and self._open:
            self._loop.call_soon_threadsafe(self._open.pop().transport.abort)

    @contextmanager
    def holding_replies(self) -> Iterator[None]:
        """Keep the server's replies back, so that several presses fall within one round trip on any machine."""
        self._replies_may_pass.clear()
        try:
            yield
        finally:
            self._replies_may_pass.set()

    async def _connect(self, from_browser: asyncio.StreamReader, to_browser: asyncio.StreamWriter) -> None:
        if not self._up:
            return to_browser.close()
        from_server, to_server = await asyncio.open_connection("127.0.0.1", self._port)
        self._open += [to_browser, to_server]
        copies = self._copy(from_browser, to_server, count=False), self._copy(from_server, to_browser, count=True)
        await asyncio.gather(*copies, return_exceptions=True)

    async def _copy(self, source: asyncio.StreamReader, target: asyncio.StreamWriter, *, count: bool) -> None:
        while data := await source.read(2**20):
            if count:
                self.received += len(data)
                while not self._replies_may_pass.is_set():
                    await asyncio.sleep(0.01)
            self._loop.call_later(self._delay, target.write, data)
        self._loop.call_later(self._delay, target.close)
