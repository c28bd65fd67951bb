import gc
import os
import sys
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

from tests.helpers.archive import serving, unreachable

settings.register_profile("stabviz", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("stabviz")
matplotlib.use("agg")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session", autouse=True)
def no_archive(tmp_path_factory):
    """Keep every test, and every server or kernel that it starts, from the real archive and the user's cache."""
    with unreachable() as address, pytest.MonkeyPatch.context() as patch:
        patch.setenv("STABVIZ_ARCHIVE", address)
        patch.setenv("STABVIZ_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("no_proxy", "127.0.0.1,localhost")
        yield


@pytest.fixture(autouse=True)
def own_cache(no_archive, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("STABVIZ_CACHE", str(tmp_path_factory.getbasetemp() / f"cache-{os.urandom(6).hex()}"))


@pytest.fixture
def archive(monkeypatch):
    """A stand-in for the airport archive. It has no throttle, so this process does not pause between requests."""
    with serving() as stand_in:
        monkeypatch.setenv("STABVIZ_ARCHIVE", stand_in.address)
        monkeypatch.setattr("stabviz.stations.archive._transfer.PAUSE", 0.001)
        yield stand_in


@pytest.fixture(autouse=True)
def quick_collections():
    """A page collects garbage at each change of view. Spare it the search through all that earlier tests have left."""
    gc.freeze()


@pytest.fixture(autouse=True)
def no_figures_left_open():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.fixture(scope="module", autouse=True)
def free_memory():
    yield
    # An open widget keeps its whole page alive, and each later collection would have to search them all.
    if ipywidgets := sys.modules.get("ipywidgets"):
        ipywidgets.Widget.close_all()
    gc.unfreeze()
    gc.collect()


@pytest.fixture(scope="session")
def real_data():
    """The folder of real records (stations/ and reference/), which are not part of the project."""
    folder = Path(os.environ.get("STABVIZ_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no real records at {folder}; set STABVIZ_DATA")
    return folder
