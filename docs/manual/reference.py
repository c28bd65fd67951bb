"""The reference: every public name, found from each package's one list of names, with its docstring."""

import ast
import inspect
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

PACKAGES = {
    "stabviz": "The front door",
    "stabviz.core": "The physics",
    "stabviz.stations": "Records and their tables",
    "stabviz.studies": "Experiments",
    "stabviz.plots": "Figures",
    "stabviz.schemes": "Schemes",
    "stabviz.published": "Printed tables",
    "stabviz.pages": "Live pages",
    "stabviz.lessons": "The lessons' checker",
}
ALSO = {"stabviz.plots": ("style", "chart"), "stabviz.pages": ("frame.view",)}
"""Modules that the docs use, beyond those in their package's list."""
OPENING = """\
Reference
=========

What this reference lists is the public interface of stabviz. Once a name is released, a program that uses it keeps
working in every later version. Anything else may move or change.

Units are SI, angles are degrees, and cloud is a fraction from 0 to 1. :doc:`../docs/library` shows the calls at work.
"""


def modules_in(package: str) -> list[ModuleType]:
    """List a package's public modules."""
    listed = [getattr(import_module(package), name) for name in import_module(package).__all__]
    modules = [each for each in listed if inspect.ismodule(each) and each.__name__ not in PACKAGES]
    return modules + [import_module(f"{package}.{name}") for name in ALSO.get(package, ())]


def names_in(module: ModuleType) -> list[str]:
    """List the functions, classes and constants that a package or a module offers."""
    if hasattr(module, "__all__"):
        return [name for name in module.__all__ if not inspect.ismodule(getattr(module, name))]
    statements = ast.parse(inspect.getsource(module)).body
    return [name for statement in statements for name in _offered_by(statement) if not name.startswith("_")]


def _offered_by(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    if isinstance(statement, ast.ImportFrom):  # "import x as x" passes a name on
        return [alias.name for alias in statement.names if alias.asname == alias.name]
    if isinstance(statement, ast.Assign | ast.AnnAssign):
        names = [node for node in ast.walk(statement) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]
        return [name.id for name in names if name.id.isupper()]
    return []


def methods_of(thing: type) -> list[str]:
    """List the public methods and properties that a class itself defines."""
    return [name for name, member in vars(thing).items() if not name.startswith("_") and _is_method(member)]


def _is_method(member: Any) -> bool:
    return inspect.isroutine(member) or isinstance(member, property)


def public_names() -> Iterator[tuple[str, Any]]:
    """Give each full name in the reference, with what it names."""
    classes_seen = set()
    for package in PACKAGES:
        for module in (import_module(package), *modules_in(package)):
            for name in names_in(module):
                thing = getattr(module, name)
                yield f"{module.__name__}.{name}", thing
                if inspect.isclass(thing) and thing not in classes_seen:
                    classes_seen.add(thing)
                    for method in methods_of(thing):
                        yield f"{module.__name__}.{name}.{method}", getattr(thing, method)


def _entry(name: str, thing: Any) -> str:
    if inspect.isclass(thing):
        return f".. autoclass:: {name}\n   :members:\n   :undoc-members:\n"
    if inspect.isroutine(thing):
        return f".. autofunction:: {name}\n"
    is_short = len(repr(thing)) < 120 and " at 0x" not in repr(thing)
    return f".. autodata:: {name}\n" + ("" if is_short else "   :no-value:\n")


def _contents(names: list[str]) -> str:
    return "\n".join([".. toctree::", "   :maxdepth: 1", "", *(f"   {name}" for name in names), ""])


def _homes() -> dict[int, str]:
    """Give each function and class the first of its full names, under which it is described."""
    homes: dict[int, str] = {}
    for name, thing in public_names():
        if inspect.isclass(thing) or inspect.isroutine(thing):
            homes.setdefault(id(thing), name)
    return homes


def _page(module: ModuleType, title: str, contents: list[str], homes: dict[int, str]) -> str:
    parts = [f"{title}\n{'=' * len(title)}\n", f".. automodule:: {module.__name__}\n"]
    if contents:
        parts.append(_contents(contents))
    for name in sorted(names_in(module), key=str.isupper):  # the constants come last
        thing = getattr(module, name)
        home = homes.get(id(thing), f"{module.__name__}.{name}")
        if home == f"{module.__name__}.{name}":
            parts.append(_entry(name, thing))
        else:
            parts.append(f".. py:data:: {name}\n\n   The same as :py:obj:`{home}`.\n")
    return "\n".join(parts)


def write(folder: Path) -> None:
    """Write a page for each package and each module."""
    homes = _homes()
    pages = {"index": f"{OPENING}\n{_contents(list(PACKAGES))}"}
    for package, subject in PACKAGES.items():
        modules = modules_in(package)
        title = f"{subject}: {package.replace('stabviz', 'sv')}"
        pages[package] = _page(import_module(package), title, [module.__name__ for module in modules], homes)
        for module in modules:
            pages[module.__name__] = _page(module, module.__name__.removeprefix("stabviz."), [], homes)
    folder.mkdir(parents=True)
    for name, text in pages.items():
        (folder / f"{name}.rst").write_text(text, encoding="utf-8")
