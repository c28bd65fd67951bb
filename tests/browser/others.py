"""Debian's Firefox and WebKit, which Playwright cannot drive. A dead proxy cuts each off from outside."""

import json
import os
import shutil
import subprocess
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psutil

from tests.browser.harness import PATIENCE, free_port, listens, wait_until
from tests.helpers.archive import unreachable

IN_SIGHT = """const [selector, text] = arguments;
    return [...document.querySelectorAll(selector)].find((each) =>
        each.getClientRects().length && getComputedStyle(each).visibility === "visible"
        && (!text || each.textContent.trim() === text)) ?? null"""
NOTE_ERRORS = """window.errors = [];
    addEventListener("error", (event) => errors.push(event.message));
    addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));"""


@contextmanager
def listening(command, port, home):
    """Run a program with a home of its own until it listens at `port`, and afterwards end all that it started."""
    own = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "WAYLAND_"))}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen(command, env=own | {"HOME": str(home), "TMPDIR": str(home)}, cwd=home, **quiet)
    try:
        wait_until(lambda: listens(port), f"{command[0]} to listen")
        yield
    finally:
        family = [process, *process.children(recursive=True)]
        for member in family:
            with suppress(psutil.NoSuchProcess):
                member.terminate()  # which lets Xvfb give its display back
        for member in psutil.wait_procs(family, timeout=2)[1]:
            with suppress(psutil.NoSuchProcess):
                member.kill()


class Window:
    """What a visitor does, in either browser. A subclass gives `start`, `go`, `run`, `resize` and `_mouse`."""

    def __init__(self, home):
        self.home = home

    def __enter__(self):
        with ExitStack() as stack:
            self.start(stack, urlsplit(stack.enter_context(unreachable())).port)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def open(self, address):
        """Go to a page, and list its errors in its `errors`. Voila begins only after the page has loaded."""
        self.go(address)
        self.run(NOTE_ERRORS)

    def wait(self, expression, *arguments):
        return wait_until(lambda: self.run(f"return {expression}", *arguments), f"{expression} {arguments}")

    def find(self, selector, text=""):
        """Wait for an element that is in sight, and has that whole text if one is given."""
        return wait_until(lambda: self.run(IN_SIGHT, selector, text), f"{selector} {text}")

    def read(self, selector, words):
        """Wait until an element that is in sight holds these words, and give all its text."""

        def text():
            found = self.run("return arguments[0].textContent", self.find(selector))
            return words in found and found

        return wait_until(text, f"{selector} to say {words!r}")

    def box(self, selector, text=""):
        return self.run("return arguments[0].getBoundingClientRect().toJSON()", self.find(selector, text))

    def middle(self, selector, text=""):
        self.run("arguments[0].scrollIntoView({block: 'center'})", self.find(selector, text))
        box = self.box(selector, text)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click(self, selector, text=""):
        self.drag(self.middle(selector, text))

    def point(self, place):
        self._mouse([self._move(place)])

    def drag(self, start, *path):
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        self._mouse([self._move(start), down, *map(self._move, path), up])

    def downloaded(self, name):
        """Wait for a download to end, and give its bytes."""

        def whole():
            unfinished = [*self.home.glob("*.part"), *self.home.glob("*.wkdownload")]
            return not unfinished and (self.home / name).exists() and (self.home / name).read_bytes()

        return wait_until(whole, name)

    @staticmethod
    def _move(place):
        return {"type": "pointerMove", "duration": 0, "x": round(place[0]), "y": round(place[1])}

    @staticmethod
    def _actions(steps):
        return {
            "actions": [{"type": "pointer", "id": "mouse", "parameters": {"pointerType": "mouse"}, "actions": steps}]
        }


class Firefox(Window):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    lacks = "" if program else "Firefox (apt-get install firefox-esr)"

    def start(self, stack, dead_port):
        from marionette_driver.marionette import Marionette

        port, profile = free_port(), self.home / "profile"
        settings = {
            "marionette.port": port,
            "browser.download.folderList": 2,
            "browser.download.dir": str(self.home),
            "browser.download.alwaysOpenPanel": False,
            "network.proxy.type": 1,
            **{f"network.proxy.{scheme}": "127.0.0.1" for scheme in ("http", "ssl")},
            **{f"network.proxy.{scheme}_port": dead_port for scheme in ("http", "ssl")},
            # Firefox would otherwise go round a proxy that fails, and look names up by itself.
            "network.proxy.failover_direct": False,
            "network.proxy.allow_bypass": False,
            "network.dns.disabled": True,
            "network.trr.mode": 5,
            "network.captive-portal-service.enabled": False,
            "network.connectivity-service.enabled": False,
        }
        profile.mkdir()
        lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in settings.items())
        (profile / "user.js").write_text("\n".join(lines))
        command = [self.program, "--headless", "--marionette", "--no-remote", "--profile", profile]
        stack.enter_context(listening(command, port, self.home))
        self.driver = Marionette("127.0.0.1", port=port, startup_timeout=PATIENCE)
        self.driver.start_session()
        stack.callback(self.driver.delete_session)

    def go(self, address):
        self.driver.navigate(address)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, arguments, sandbox=None)

    def resize(self, width, height):
        self.driver.set_window_rect(width=width, height=height)

    def _mouse(self, steps):
        self.driver._send_message("WebDriver:PerformActions", self._actions(steps))


class WebKit(Window):
    program = next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser"), None)
    _tools = ("WebKitWebDriver", "xvfb-run", "xauth", "dbus-run-session")
    _found = program and all(map(shutil.which, _tools))
    lacks = "" if _found else "WebKit (apt-get install webkit2gtk-driver xvfb xauth dbus-x11)"

    def start(self, stack, dead_port):
        from selenium.common import WebDriverException
        from urllib3.exceptions import HTTPError

        for tries_left in (2, 1, 0):  # now and then it hangs or crashes as it starts
            try:
                with ExitStack() as attempt:
                    self._start_once(attempt, f"127.0.0.1:{dead_port}")
                    stack.push(attempt.pop_all())
                return
            except (WebDriverException, HTTPError, TimeoutError):
                if not tries_left:
                    raise

    def _start_once(self, stack, proxy):
        from selenium import webdriver
        from selenium.webdriver.remote.client_config import ClientConfig
        from selenium.webdriver.remote.file_detector import UselessFileDetector

        port = free_port()
        display = ["xvfb-run", "-a", "-s", "-screen 0 1400x900x24", "dbus-run-session"]
        stack.enter_context(listening([*display, "WebKitWebDriver", f"--port={port}"], port, self.home))
        options = webdriver.WebKitGTKOptions()
        options.binary_location = str(self.program)
        options.add_argument("--automation")
        options.set_capability(
            "proxy", {"proxyType": "manual", "httpProxy": proxy, "sslProxy": proxy, "noProxy": ["127.0.0.1"]}
        )
        client = ClientConfig(f"http://127.0.0.1:{port}", timeout=60)  # for a start that hangs
        self.driver = webdriver.Remote(client.remote_server_addr, options=options, client_config=client)
        self.driver.file_detector = UselessFileDetector()  # the files to upload are on this machine already
        self.run("return 1")
        client.timeout = PATIENCE

    def go(self, address):
        self.driver.get(address)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def resize(self, width, height):
        self.driver.set_window_size(width, height)

    def _mouse(self, steps):
        self.driver.execute("actions", self._actions(steps))
