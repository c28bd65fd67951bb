"""The ``stabviz`` command."""

import argparse
from collections.abc import Sequence

from stabviz import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = argparse.ArgumentParser(prog="stabviz", description="Serve the atmospheric stability dashboard.")
    parser.add_argument("--version", action="version", version=f"stabviz {__version__}")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on; any but loopback gets a token")
    parser.add_argument("--port", type=int, help="default: 8866, or the next free one")
    parser.add_argument("--no-browser", action="store_true", help="print the link without opening it")
    options = parser.parse_args(arguments)

    from stabviz.server import serve

    return serve(host=options.host, port=options.port, open_browser=not options.no_browser)
