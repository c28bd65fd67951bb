"""The few lines of the library that draw the figure on show."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np


class Name(str):
    """A piece of code, such as a variable's name, that is written without quotes."""


def written(value: Any) -> str:
    """Write a value as Python."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, Name):
        return value
    if isinstance(value, float):
        return f"{value:.6g}" if math.isfinite(value) else f"float('{value}')"
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return call(type(value), **value._asdict())  # type: ignore[attr-defined]
    if isinstance(value, tuple):
        return f"({', '.join(map(written, value))}{',' if len(value) == 1 else ''})"
    return repr(value)


def call(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> Name:
    """Write a call to a public function or class, leaving out the keywords that have their defaults."""
    package = function.__module__.split(".")[1]
    home = {"plots": "sv.plots", "studies": "sv.studies"}.get(package, function.__module__.replace("stabviz", "sv"))
    if function.__name__ in ("read", "read_series", "sample", "classify"):
        home = "sv"
    defaults = {name: parameter.default for name, parameter in inspect.signature(function).parameters.items()}
    parts = [*map(written, arguments)]
    parts += [
        f"{key}={written(value)}"
        for key, value in keywords.items()
        if written(value) != written(defaults.get(key, ...))
    ]
    return Name(f"{home}.{function.__name__}({', '.join(parts)})")


def script(*lines: str) -> str:
    """Put lines under the import that they need."""
    return "\n".join(("import stabviz as sv", "", *lines))
