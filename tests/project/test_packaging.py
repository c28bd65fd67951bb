import ast
import os
import runpy
import shutil
import subprocess
import sys
import tomllib
import urllib.request
import venv
import zipfile
from pathlib import Path

import pytest
import yaml
from radon.complexity import cc_visit_ast

from tests.browser import harness

ROOT = Path(__file__).parents[2]
LAYERS = ("core", "schemes", "stations", "studies", "plots", "pages")


def test_environment_and_pyproject_agree():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *conda, through_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert through_pip["pip"][0].startswith("voila")  # conda-forge's can lag behind
    conda += through_pip["pip"]
    wanted = {"python=3.12", "pip", *project["dependencies"], *project["optional-dependencies"]["lab"]}
    assert {name.replace("matplotlib-base", "matplotlib") for name in conda} == wanted


def test_binder_builds_from_a_copy_of_the_same_environment():
    copy = ROOT / "binder" / "environment.yml"
    assert not copy.is_symlink()  # a clone on Windows would hold the link's target as text
    assert copy.read_text() == (ROOT / "environment.yml").read_text()


@pytest.mark.slow
def test_a_built_wheel_serves_the_dashboard_and_copies_the_lessons_from_any_folder(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = [sys.executable, "-c", "from stabviz.server import dashboard_path; print(dashboard_path())"]
    assert Path(subprocess.check_output(where, text=True, **options).strip()).is_relative_to(tmp_path)
    with harness.serving(**options) as (address, _):
        page = (
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address, timeout=harness.PATIENCE).read()
        )
    assert b"application/vnd.jupyter.widget-view+json" in page
    subprocess.run([sys.executable, "-m", "stabviz", "lessons", "--no-browser"], check=True, **options)
    for name in ("index.ipynb", "sliders.ipynb"):
        assert (tmp_path / "stabviz-lessons" / name).read_bytes() == (ROOT / "notebooks" / name).read_bytes()
    assert not list(tmp_path.rglob("model-answers*"))
    assert list((tmp_path / "site").glob("*.data/data/share/jupyter/voila/templates/stabviz/index.html.j2"))


@pytest.mark.slow
def test_run_names_what_debian_lacks_and_then_mends_a_venv_without_pip(tmp_path):
    script = runpy.run_path(shutil.copy(ROOT / "run.py", tmp_path))
    (tmp_path / "pyproject.toml").write_text("not a project")
    venv.create(tmp_path / ".venv", with_pip=False)
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit, match="python3-venv"):
        patch.setitem(sys.modules, "ensurepip", None)
        script["install"]("")
    assert not script["has_pip"]()
    with pytest.raises(SystemExit, match="pip's message is above"):  # it got as far as the broken pyproject.toml
        script["install"]("")
    assert script["has_pip"]()


@pytest.mark.parametrize(
    ("layer", "banned"),
    [
        *(
            (layer, (*(f"stabviz.{above}" for above in LAYERS[i + 1 :]), "matplotlib", "ipywidgets"))
            for i, layer in enumerate(LAYERS[:4])
        ),
        ("plots", ("stabviz.pages", "ipywidgets")),
    ],
)
def test_imports_run_one_way(layer, banned):
    for path in (ROOT / "stabviz" / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                assert not any((prefix + alias.name).startswith(banned) for alias in node.names), path


def test_no_function_has_a_complexity_over_20():
    complexities = {}
    for path in (ROOT / "stabviz").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):  # which finds those inside others too
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
                where = f"{path.relative_to(ROOT)}:{node.lineno} {node.name}"
                complexities[where] = cc_visit_ast(node)[0].complexity
    assert complexities
    assert {where: found for where, found in complexities.items() if found > 20} == {}
