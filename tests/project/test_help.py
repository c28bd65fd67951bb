"""What help() and an editor show of the library: every parameter, examples that run, and real signatures."""

import doctest
import inspect
import re
from importlib import import_module
from pathlib import Path

import jedi
import pytest
from matplotlib import pyplot as plt

import stabviz as sv

PACKAGE = Path(sv.__file__).parent
MAIN = ("stability_class", "gaussian_plume", "sample", "read", "classify")


def offered():
    """List the functions that docs/library.md leads to, outside the physics."""
    found = [getattr(package, name) for package in (sv, sv.plots, sv.studies) for name in package.__all__]
    found += [sv.stations.schemes.available, sv.plots.style.class_bar, sv.schemes.SCHEMES.add.__func__]
    for module in (sv.stations.frequencies, sv.stations.pollution, sv.stations.agreement, sv.stations.calibration):
        own = (module.__name__, "stabviz.stations._joint_table", "stabviz.stations._tidy_hours")
        found += [
            each for name, each in vars(module).items() if name[0] != "_" and getattr(each, "__module__", "") in own
        ]
    found += [each for name, each in vars(sv.stations.classify.Classified).items() if name[0] != "_"]
    return list(filter(inspect.isfunction, found))


@pytest.mark.parametrize("function", offered(), ids=lambda function: f"{function.__module__}.{function.__name__}")
def test_every_parameter_is_described(function):
    section = inspect.getdoc(function).partition("Parameters\n----------\n")[2].partition("\n\n")[0]
    described = {name.strip(" *") for line in re.findall(r"^(\S.*)\n +\S", section, re.M) for name in line.split(",")}
    assert described == set(inspect.signature(function).parameters) - {"self"}


def test_the_main_functions_have_examples():
    assert [name for name in MAIN if ">>>" not in getattr(sv, name).__doc__] == []


@pytest.mark.parametrize(
    "path",
    [
        path.relative_to(PACKAGE.parent)
        for path in sorted(PACKAGE.rglob("*.py"))
        if ">>> import" in path.read_text("utf-8")
    ],
    ids=str,
)
def test_the_examples_give_what_they_show(path):
    module = import_module(".".join(path.with_suffix("").parts).removesuffix(".__init__"))
    failed, tried = doctest.testmod(module)
    plt.close("all")
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize(
    ("call", "keyword"),
    [
        ("stability_class", "cloud"),
        ("plots.wind_rose", "legend"),
        ("core.sky.knots", "wind_speed"),
        ("classify", "rules"),
    ],
)
def test_an_editor_sees_behind_the_lazy_names(call, keyword):
    script = jedi.Script(f"import stabviz as sv\nsv.{call}(", project=jedi.Project(PACKAGE.parent))
    assert keyword in [parameter.name for parameter in script.get_signatures()[0].params]
    assert (PACKAGE / "py.typed").exists()
