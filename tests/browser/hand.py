"""A mouse and a finger on a page's figure, aimed in the units of its axes."""

from stabviz.pages.dashboard import page_class
from stabviz.pages.frame.touch import shares
from tests.browser.harness import PICTURE

SETTLED = "i => i.complete && Math.abs(i.naturalWidth - Math.max(i.clientWidth * devicePixelRatio, 600)) <= 2"


class Hand:
    """Finds places by laying out the same view here, at the same width."""

    def __init__(self, page, key, view, touch=False):
        self.page, self.touch = page, touch and page.context.new_cdp_session(page)
        self.picture = page.locator(f".sv-page-{key} {PICTURE}")
        page.wait_for_function(SETTLED, arg=self.picture.element_handle())
        self.twin = page_class(key)(view=view)
        self.twin.browser.width = self.picture.evaluate("i => i.clientWidth")

    def at(self, panel, x, y):
        """Give the pixel of a point on one of the panels that can be read."""
        box, (across, down) = self.picture.bounding_box(), shares(self.twin._reading.probes()[panel].ax, x, y)
        return box["x"] + float(across) * box["width"], box["y"] + float(down) * box["height"]

    def marker(self, number=0):
        box = self.page.locator(".sv-marker:visible").nth(number).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start, end, steps=8):
        self._act("touchStart", start)
        for step in range(1, steps + 1):
            self._act("touchMove", [a + (b - a) * step / steps for a, b in zip(start, end, strict=True)])
        self._act("touchEnd", end)

    def click(self, point):
        self._act("touchStart", point)
        self._act("touchEnd", point)

    def point(self, point):
        """Hover, or with a finger tap."""
        self.click(point) if self.touch else self.page.mouse.move(*point)

    def _act(self, kind, point):
        if self.touch:
            points = [] if kind == "touchEnd" else [{"x": point[0], "y": point[1]}]
            self.touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        elif kind == "touchEnd":
            self.page.mouse.up()
        else:
            self.page.mouse.move(*point)
            if kind == "touchStart":
                self.page.mouse.down()
