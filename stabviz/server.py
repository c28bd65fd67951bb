"""Serving the dashboard with Voila."""

import asyncio
import ipaddress
import mimetypes
import os
import secrets
import socket
import sys
import tempfile
import webbrowser
from collections.abc import AsyncIterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from tornado.websocket import WebSocketHandler
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler

from stabviz.lessons._folder import NOTEBOOKS

DEFAULT_PORT = 8866
_IDLE, _CULL_EVERY = 300, 60
"""The seconds for which a kernel outlives its connection, and between checks."""
_SERVER_FILES, _KERNEL_FILES = 40, 24
"""The open files that the server needs for itself, and for each kernel while it starts."""
_WINDOWS_SOCKETS, _KERNEL_SOCKETS = 512, 15
"""The most sockets that Windows's selector can watch, and those of one visitor."""
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".webp": "image/webp"}
_PACKAGE = Path(__file__).parent


def dashboard_path() -> Path:
    """Find dashboard.ipynb: inside an installed package, or beside the package in a checkout."""
    return NOTEBOOKS / "dashboard.ipynb"


def _room_for(students: int) -> int:
    """Raise the limit on open files as far as is useful and allowed, and count the visitors that it leaves room for."""
    if sys.platform == "win32":
        return (_WINDOWS_SOCKETS - _SERVER_FILES) // _KERNEL_SOCKETS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return students
    wanted = 4096 if hard == resource.RLIM_INFINITY else min(4096, hard)
    with suppress(ValueError, OSError):  # some systems allow less than they declare
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
    return (resource.getrlimit(resource.RLIMIT_NOFILE)[0] - _SERVER_FILES) // _KERNEL_FILES


def _restart_idle_time(manager: Any, kernel_id: str) -> None:
    if kernel_id in manager:
        manager.get_kernel(kernel_id).last_activity = datetime.now(UTC)


def _room_address() -> str:
    """Find this machine's address on the local network, or else its name."""
    interfaces = psutil.net_if_stats()
    for name, addresses in psutil.net_if_addrs().items():
        for entry in addresses:
            if entry.family == socket.AF_INET and name in interfaces and interfaces[name].isup:
                address = ipaddress.ip_address(entry.address)
                if not (address.is_loopback or address.is_link_local):
                    return entry.address
    return socket.gethostname()


class _ThisPython(KernelSpecManager):
    """Offers only the running interpreter, whatever kernels the user has installed."""

    def _kernel_dirs_default(self) -> list[str]:
        return []


class _KernelSocket(VoilaKernelWebsocketHandler):
    """Voila's link between a browser and its kernel, with its faults mended."""

    async def open(self, kernel_id: str) -> None:
        self.set_nodelay(True)  # or each small message waits up to 40 ms for the last one to be acknowledged
        await super().open(kernel_id)

    def on_close(self) -> None:
        _restart_idle_time(self.kernel_manager, self.kernel_id)  # so that a dropped network has time to come back
        super().on_close()

    def write_message(self, message: Any, binary: bool = False) -> Any:
        # Voila reads a JSON reply as a binary header and never returns, which stops the whole room.
        if isinstance(message, bytes) and not (binary and self.selected_subprotocol):
            return WebSocketHandler.write_message(self, message, binary)
        return super().write_message(message, binary)


class _Door(TornadoVoilaHandler):
    """Lets visitors in a few at a time. Thirty kernels that start together starve each other until they time out."""

    _places = asyncio.Semaphore((os.cpu_count() or 1) + 1)
    _gone = False

    def on_connection_close(self) -> None:
        self._gone = True
        super().on_connection_close()

    async def get_generator(self, path: str | None = None) -> AsyncIterator[str]:
        async with self._places:
            if not self._gone:
                async for html in super().get_generator(path):
                    yield html


class Stabviz(Voila):
    """Voila, with a link that works as printed."""

    def init_settings(self) -> dict[str, Any]:
        # Without a token, answer only to local host names, so that no web site can reach the server.
        settings = super().init_settings() | {"allow_remote_access": bool(self.token)}
        # The pool has begun to fill. Voila would refill it to the same size, doubling the memory that a class needs.
        self.kernel_manager.kernel_pools_config["default"]["pool_size"] = 1
        hand_over = self.kernel_manager.get_rendered_notebook

        async def hand_over_fresh(*arguments: Any, **options: Any) -> Any:
            task, cells, kernel_id = await hand_over(*arguments, **options)
            _restart_idle_time(self.kernel_manager, kernel_id)  # or its wait in the pool would count as idle time
            return task, cells, kernel_id

        self.kernel_manager.get_rendered_notebook = hand_over_fresh
        return settings

    def init_handlers(self) -> list[Any]:
        ours: dict[type, type] = {VoilaKernelWebsocketHandler: _KernelSocket, TornadoVoilaHandler: _Door}
        return [(route, ours.get(handler, handler), *rest) for route, handler, *rest in super().init_handlers()]

    @property
    def display_url(self) -> str:
        host = _room_address() if self.ip in ("0.0.0.0", "::") else self.ip
        host = f"[{host}]" if ":" in host else host
        return f"http://{host}:{self.port}/" + (f"?token={self.token}" if self.token else "")

    def launch_browser(self) -> None:
        webbrowser.open(self.display_url)


def serve(host: str = "127.0.0.1", port: int | None = None, open_browser: bool = True, students: int = 1) -> int:
    """Serve the dashboard until interrupted, and return an exit status. Any address but loopback gets a token.

    A kernel is started in advance for each of the `students`. Once those are taken, one is kept ready.
    """
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port or 0, type=socket.SOCK_STREAM)[0]
        socket.create_server((host, port or 0), family=family).close()
    except (OSError, OverflowError) as error:
        where = f"{host}, port {port}" if port else host
        print(f"stabviz: cannot listen on {where}: {error}. Try another --host or --port.", file=sys.stderr)
        return 2

    if (room := _room_for(students)) < students:
        remedy = "Serve from Linux or macOS" if sys.platform == "win32" else "Raise the hard limit with `ulimit -Hn`"
        print(
            f"stabviz: this system's limit on open files leaves room for {max(room, 0)} students, not {students}. "
            f"{remedy}, or split the class between two servers.",
            file=sys.stderr,
        )
        return 2

    # Windows's registry often calls these plain text, and a browser then refuses them and shows a blank page.
    for ending, kind in _MEDIA_TYPES.items():
        mimetypes.add_type(kind, ending)
    for library in ("OPENBLAS", "OMP", "MKL"):  # a pool of threads for each visitor would only crowd the machine
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, (str(_PACKAGE / "share"), os.getenv("JUPYTER_PATH"))))
    config = Config()
    config.VoilaConfiguration.update(
        preheat_kernel=True,
        kernel_spec_manager_class=_ThisPython,
        default_pool_size=students,
        file_allowlist=[],
        allow_theme_override="NO",
        template="stabviz",
        allow_template_override="NO",
        extension_allowlist=["@jupyter-widgets/jupyterlab-manager", "@voila-dashboards/widgets-manager8", "anywidget"],
    )
    config.VoilaKernelManager.fill_delay = 3  # the next kernel starts once this visitor has a picture
    # A busy machine outlasts the usual limits, and a cell whose output comes 4 s late would leave a blank page.
    config.VoilaExecutor.update(startup_timeout=600, iopub_timeout=600)
    # With TCP, a port that was picked for a kernel can be taken before it starts. A socket's path must be short.
    if sys.platform == "linux" and len(tempfile.gettempdir()) < 35:
        config.KernelManager.transport = "ipc"
    # Only kernels whose tab has gone are culled.
    config.MappingKernelManager.update(cull_idle_timeout=_IDLE, cull_interval=_CULL_EVERY, cull_connected=False)
    server = Stabviz(
        config=config,
        ip=str(address[0]),
        port=port or DEFAULT_PORT,
        port_retries=0 if port else 50,
        open_browser=open_browser,
        token=None if ipaddress.ip_address(address[0]).is_loopback else secrets.token_urlsafe(16),
        config_file_paths=[],
        tornado_settings={"websocket_max_message_size": 64 * 2**20},
    )
    server.initialize([str(dashboard_path())])
    server.start()
    return 0
