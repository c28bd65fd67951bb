"""What makes a drawn figure hard to read: text that is tiny, cut off, or on top of other text."""

from itertools import combinations

from matplotlib.text import Text

SMALLEST_POINTS = 6


def drawn_texts(figure):
    """List the texts that a draw really renders, which leaves out the labels of ticks beyond the axes."""
    found, draw = {}, Text.draw

    def record(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text().strip():
            found[text] = Text.get_window_extent(text, renderer)

    Text.draw = record
    try:
        figure.draw_without_rendering()
    finally:
        Text.draw = draw
    return found


def faults(figure):
    boxes, point = drawn_texts(figure), figure.dpi / 72
    sheet = figure.bbox.padded(point)
    found = [f"tiny: {text.get_text()}" for text in boxes if text.get_size() < SMALLEST_POINTS - 1e-9]
    found += [f"cut: {text.get_text()}" for text, box in boxes.items() if sheet.count_contains(box.corners()) < 4]
    for (one, first), (other, second) in combinations(boxes.items(), 2):
        if first.padded(-0.3 * point, -0.8 * point).overlaps(second.padded(-0.3 * point, -0.8 * point)):
            found.append(f"overlap: {one.get_text()} | {other.get_text()}")
    return found
