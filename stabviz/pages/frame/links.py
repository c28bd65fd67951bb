"""Share links: a stored format. Version 1 is ``?v=1&page=KEY&view=KEY`` and a pair for each control."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from stabviz.pages.frame.controls import Control, State

VERSION = "1"


def query(page: str, controls: Iterable[Control], state: State) -> str:
    """Write the part of a link after the question mark."""
    pairs = {control.key: control.write(state[control.key]) for control in controls if control.shared}
    return urlencode({"v": VERSION, "page": page} | pairs)


def write(address: str, query: str) -> str:
    """Make a link that anyone can open: to `address`, to their own server on a JupyterHub, or to a fresh Binder."""
    host, request = os.environ.get("BINDER_LAUNCH_HOST"), os.environ.get("BINDER_REQUEST")
    if host and request:
        path = urlencode({"urlpath": f"voila/render/notebooks/dashboard.ipynb?{query}"})
        return f"{host.rstrip('/')}/{request.strip('/').partition('?')[0]}?{path}"
    own, parts = unquote(os.environ.get("JUPYTERHUB_SERVICE_PREFIX", "")), urlsplit(address)
    if own and unquote(parts.path).startswith(own):
        hub = os.environ.get("JUPYTERHUB_HOST") or f"{parts.scheme}://{parts.netloc}"
        path = quote(unquote(parts.path).removeprefix(own))
        address = f"{hub}{os.environ.get('JUPYTERHUB_BASE_URL', '/')}user-redirect/{path}"
    return f"{address}?{query}"


def pairs_in(query: str) -> dict[str, str]:
    """Split a query, without any login token, and even if an email has turned each "&" into "&amp;"."""
    pairs = {re.sub("^(amp;)+", "", key): value for key, value in parse_qsl(query, keep_blank_values=True)}
    pairs.pop("token", None)
    return pairs


def read(pairs: Mapping[str, str], controls: Iterable[Control]) -> tuple[State, list[str]]:
    """Take the controls' values from a link, with a sentence for each thing that could not be used."""
    known = {control.key: control for control in controls if control.shared}
    state, problems = {}, []
    if pairs.get("v", VERSION) != VERSION:
        problems.append("This link comes from another version of stabviz, so some settings may differ.")
    for key, control in known.items():
        try:
            if key in pairs:
                state[key] = control.parse(pairs[key])
            else:  # stabviz writes every control, so its link is older than this one
                state[key] = control.before if "v" in pairs and control.before is not None else control.default
        except ValueError:
            state[key] = control.default
            said = f"The link's value for “{control.label}” cannot be used, so it has its default. {control.stale}"
            problems.append(said.strip())
    if unknown := len(pairs.keys() - known.keys() - {"v", "page"}):
        problems.append(f"The link has {unknown} setting(s) that this page does not know; they were ignored.")
    return state, problems
