import os
import sys
from pathlib import Path
from urllib.parse import parse_qs

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from stabviz.lessons import copy_to
from tests.browser import harness

SHARE = Path(__file__).parents[2] / "stabviz" / "share"
expect.set_options(timeout=1000 * harness.PATIENCE)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = harness.launch(playwright)
        except Error as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no Chromium: {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with harness.serving(cwd=tmp_path_factory.mktemp("elsewhere")) as (address, _):
        yield address


@pytest.fixture(scope="module")
def dashboard(browser, server):
    """One visit for several tests, since a kernel takes seconds to start. Each of them must keep to its own tab."""
    page = harness.open_page(browser, server)
    yield page
    harness.leave_alive(page)


@pytest.fixture
def visit(browser, server):
    """Open the dashboard with a query, and wait until the page that it names is drawn."""
    pages = []

    def open_page(query="", viewport=(1366, 768), scale=1, address=server, **options):
        query = query.lstrip("?")
        page = harness.open_page(browser, f"{address}?{query}", viewport, scale, **options)
        pages.append(page)
        key = parse_qs(query).get("page", ["basics"])[0]
        harness.wait_for_tab(page, key)
        return page

    yield open_page
    for page in pages:
        harness.leave_alive(page)


@pytest.fixture
def home(tmp_path):
    """Give the options for a server that runs in a copy of the lessons, and reads nobody's own settings."""
    copy_to(tmp_path / "notebooks")
    own = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return {"cwd": tmp_path, "env": os.environ | own | {"JUPYTER_PATH": str(SHARE), "PATH": path}}
