"""What Sphinx does not check of a built site: that nothing public is missing, and that no inner link is broken."""

from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import stabviz as sv
from docs.manual import reference


class Page(HTMLParser):
    """The `ids` in one page, the addresses that it `links` to, and those that it `loads`."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.ids: set[str] = set()
        self.links: set[str] = set()
        self.loads: set[str] = set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value for name, value in attrs if value}
        if "id" in attributes:
            self.ids.add(attributes["id"])
        if "src" in attributes:
            self.loads.add(attributes["src"])
        if "href" in attributes:
            addresses = self.loads if attributes.get("rel") == "stylesheet" else self.links
            addresses.add(attributes["href"])


def _leads_somewhere(address: str, path: Path, pages: dict[Path, Page]) -> bool:
    parts = urlsplit(address)
    if parts.scheme or parts.netloc:
        return True
    target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
    if target in pages and parts.fragment:
        return unquote(parts.fragment) in pages[target].ids
    return target.exists()


def broken_links(pages: dict[Path, Page]) -> list[str]:
    found = []
    for path, page in pages.items():
        for address in sorted(page.links | page.loads):
            if not _leads_somewhere(address, path, pages):
                found.append(f"{path.name} links to {address}, which is not there.")
            elif address in page.loads and urlsplit(address).netloc:
                found.append(f"{path.name} loads {address} from outside.")
    return found


def faults(site: Path) -> list[str]:
    """List what is wrong with a built site."""
    pages = {path: Page(path) for path in site.resolve().rglob("*.html")}
    ids = {name for page in pages.values() for name in page.ids}
    pictures = {Path(address).stem for page in pages.values() for address in page.loads if address.endswith(".png")}
    names = [f"The reference lacks {name}." for name, _ in reference.public_names() if name not in ids]
    figures = [f"The gallery lacks {name}." for name in sv.plots.__all__ if name not in pictures]
    return names + figures + broken_links(pages)
