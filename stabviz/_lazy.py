"""Names that a package imports only when they are first used, so that importing the package is instant."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any


def by_name(**modules: str) -> dict[str, str]:
    """Turn ``module="one_name another"`` into the module that holds each name."""
    return {name: module for module, names in modules.items() for name in names.split()}


def on_demand(
    package: str, names: Sequence[str], homes: Mapping[str, str] | None = None
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """Make a package's ``__getattr__`` and ``__dir__``. A name is a submodule, unless `homes` says which holds it."""

    def find(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        if homes and name in homes:
            return getattr(import_module(f"{package}.{homes[name]}"), name)
        return import_module(f"{package}.{name}")

    def listed() -> list[str]:
        return sorted({*names, *(name for name in vars(sys.modules[package]) if name.startswith("__"))})

    return find, listed
