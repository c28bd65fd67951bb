"""Draw the pictures that the project keeps: python -m docs.pictures [NAME ...], after `python run.py test`."""

import io
import sys
from pathlib import Path

from PIL import Image

import stabviz as sv

DOCS = Path(__file__).parent
TEMPLATE = DOCS.parent / "stabviz" / "share" / "voila" / "templates" / "stabviz"


def cover() -> None:
    """Draw the opening view in its three layouts, for the cover that shows while the dashboard starts."""
    page = sv.pages.BasicsPage(view="smoke")
    for name, css_pixels in {"narrow": 376, "middle": 656, "wide": 1000}.items():
        page.browser.width = css_pixels
        page.browser.pixels = css_pixels
        _, _, png, _ = page.snapshot()
        picture = Image.open(io.BytesIO(png)).convert("RGB")
        picture.save(TEMPLATE / "static" / f"smoke-{name}.webp", quality=60, method=6)


PICTURES = {"cover": cover}

if __name__ == "__main__":
    for name in sys.argv[1:] or PICTURES:
        PICTURES[name]()
