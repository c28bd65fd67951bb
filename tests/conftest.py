import gc
import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

settings.register_profile("stabviz", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("stabviz")
matplotlib.use("agg")

ROOT = Path(__file__).parent.parent


@pytest.fixture(autouse=True)
def quick_collections():
    """A page collects garbage at each change of view. Spare it the search through all that earlier tests have left."""
    gc.freeze()


@pytest.fixture(scope="module", autouse=True)
def free_memory():
    yield
    gc.unfreeze()
    gc.collect()


@pytest.fixture(scope="session")
def real_data():
    """The folder of real records (stations/ and reference/), which are not part of the project."""
    folder = Path(os.environ.get("STABVIZ_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no real records at {folder}; set STABVIZ_DATA")
    return folder
