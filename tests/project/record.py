"""The record of the public names with their parameters. `python -m tests.project.record` adds those that are new."""

import inspect
import json
from pathlib import Path

from docs.manual import reference

PATH = Path(__file__).with_name("public_names.json")


def parameters(thing):
    """List a function's or a class's named parameters. "*" marks one that needs its keyword, "=" an optional one."""
    if not (inspect.isfunction(thing) or inspect.isclass(thing)):
        return []
    try:
        found = inspect.signature(thing).parameters.values()
    except ValueError:  # such as an exception with no __init__ of its own
        return []
    written = []
    for each in found:
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            star = "*" if each.kind == each.KEYWORD_ONLY else ""
            equals = "" if each.default is each.empty else "="
            written.append(f"{star}{each.name}{equals}")
    return written


def breaks(old, new):
    """Say why a call that suited the `old` parameters might not suit the `new`."""
    positional = [each.rstrip("=") for each in old if not each.startswith("*")]
    if [each.rstrip("=") for each in new[: len(positional)]] != positional:
        return "the positional parameters have changed"
    was_optional = {each.strip("*="): each.endswith("=") for each in old}
    is_optional = {each.strip("*="): each.endswith("=") for each in new}
    if lost := was_optional.keys() - is_optional.keys():
        return f"it has lost {sorted(lost)}"
    if needed := [name for name in is_optional if was_optional.get(name, True) and not is_optional[name]]:
        return f"it now needs {needed}"
    return ""


def today():
    return {name: parameters(thing) for name, thing in reference.public_names()}


def recorded():
    return {name: text.split() for name, text in json.loads(PATH.read_text(encoding="utf-8")).items()}


if __name__ == "__main__":
    record = recorded()
    for name, now in today().items():
        if not breaks(record.get(name, []), now) or name not in record:  # a break is never written over its record
            record[name] = now
    lines = {name: " ".join(record[name]) for name in sorted(record)}
    PATH.write_text(json.dumps(lines, indent=0, ensure_ascii=False) + "\n", encoding="utf-8")
