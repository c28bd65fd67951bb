"""The option --quick, which `python run.py test` gives: it leaves out the slow tests, and says which they were."""

from collections import Counter

import pytest

SLOW_FOLDERS = {
    "tests/browser/": "in a browser or on a server",
    "tests/pages/": "of the pages' controls, tasks and links",
    "tests/lessons/test_notebooks.py": "of the notebooks",
    "tests/lessons/test_sliders.py": "of the notebooks",
}
left_out = Counter()


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests, unless files are named")


def kind_of_slowness(test):
    """Say what a slow test is about, or give None for a quick one."""
    if test.get_closest_marker("quick"):
        return None
    for folder, kind in SLOW_FOLDERS.items():
        if test.nodeid.startswith(folder):
            return kind
    if test.get_closest_marker("slow"):
        return "that sweep every figure or link, or build and install the package"
    return None


def pytest_collection_modifyitems(config, items):
    files_are_named = config.args_source == pytest.Config.ArgsSource.ARGS
    if files_are_named or not config.getoption("quick"):
        return
    slow = [test for test in items if kind_of_slowness(test)]
    items[:] = [test for test in items if not kind_of_slowness(test)]
    config.hook.pytest_deselected(items=slow)
    left_out.update(kind_of_slowness(test) for test in slow)
    if hasattr(config, "workeroutput"):  # with -n, the workers collect and another process reports
        config.workeroutput["left_out"] = dict(left_out)


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    left_out.clear()  # every worker has collected the same tests
    left_out.update(getattr(node, "workeroutput", {}).get("left_out", {}))


def pytest_unconfigure(config):
    if left_out and not hasattr(config, "workeroutput"):
        print(f"\nThese were the quick tests. Left out were {left_out.total()} slow ones:")
        for kind, count in left_out.most_common():
            print(f"{count:6} {kind}")
        print("To run every test: python run.py test --all")
