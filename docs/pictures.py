"""Draw the pictures that the project keeps: python -m docs.pictures [NAME ...], after `python run.py test`."""

import io
import math
import sys
from functools import partial
from pathlib import Path

from matplotlib import pyplot as plt
from matplotlib.figure import Figure
from PIL import Image
from playwright.sync_api import expect, sync_playwright

import stabviz as sv
from docs.manual import gallery
from tests.browser import harness

FRAME_MS = 160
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


def fig_4() -> None:
    """Draw the README's Smith diagram."""
    sv.plots.smith_diagram(wind_speed=4, insolation=600)
    _save_small(_picture_of(plt.gcf(), dpi=100), DOCS / "fig4.png")


def gallery_sheet() -> None:
    """Draw every figure on one sheet, under its name."""
    names = [name for subject in gallery.subjects().values() for name in subject]
    rows = math.ceil(len(names) / 5)
    figure, grid = plt.subplots(rows, 5, figsize=(16, 1.75 * rows), layout="constrained")
    for ax in grid.flat:
        ax.set_axis_off()
    for ax, name in zip(grid.flat, names, strict=False):
        ax.imshow(gallery.draw(name))
        ax.set_title(name, family="monospace", weight="bold")
    _save_small(_picture_of(figure, dpi=110), DOCS / "gallery.png")


def smoke() -> None:
    """Film the first page for the README: a sunny noon, a still night, and that night's street."""
    frames = []
    with sync_playwright() as playwright, harness.serving() as (address, _):
        page = harness.open_page(harness.launch(playwright), address)
        harness.wait_for_tab(page, "basics")
        sentence = page.locator(harness.ANSWER).bounding_box()
        picture = page.locator(harness.PICTURE).bounding_box()
        both = sentence | {"height": picture["y"] + picture["height"] - sentence["y"]}
        page.clock.install()  # so that the frames are evenly spaced, however slow the machine
        page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
        night = partial(harness.slider(page, "Sunshine").press, "Home")
        street = partial(harness.button(page, "Street").dispatch_event, "click")
        for change, words in ((lambda: None, "Looping"), (night, "Fanning"), (street, "fumes")):
            change()
            expect(page.locator(harness.ANSWER)).to_contain_text(words)
            for _ in range(13):
                page.clock.run_for(FRAME_MS)
                frame = Image.open(io.BytesIO(page.screenshot(clip=both))).convert("RGB")
                frame.thumbnail((640, 640), Image.Resampling.LANCZOS)
                frames.append(frame.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE))
    frames[0].save(DOCS / "smoke.gif", save_all=True, append_images=frames[1:], duration=FRAME_MS, loop=0)


def _picture_of(figure: Figure, dpi: int) -> Image.Image:
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=dpi)
    plt.close(figure)
    return Image.open(png).convert("RGB")


def _save_small(picture: Image.Image, path: Path) -> None:
    picture.quantize(256, dither=Image.Dither.NONE).save(path, optimize=True)


PICTURES = {"cover": cover, "fig4": fig_4, "gallery": gallery_sheet, "smoke": smoke}

if __name__ == "__main__":
    for name in sys.argv[1:] or PICTURES:
        PICTURES[name]()
