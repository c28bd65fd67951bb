"""Read a figure as its viewer would: by titles, labels, ticks and colours."""

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from stabviz.plots.style import COLOURS

_CLASSES = {colour: letter for letter, colour in COLOURS.items()}


def sheet():
    """Give a figure that is wide enough for every label. It is never laid out or rendered, which is what takes time."""
    return Figure((15, 7))


def axes():
    return sheet().add_subplot()


def title(ax):
    return " ".join(" ".join(ax.get_title(side) for side in ("left", "center")).split())


def panel(figure, words):
    """Find the one panel that has these words in its title."""
    (found,) = [ax for ax in figure.axes if words in title(ax)]
    return found


def labels(ax):
    return ax.get_xlabel().replace("\n", " "), ax.get_ylabel().replace("\n", " ")


def curve(ax, label):
    """Give the x and y of the one line with this label."""
    (line,) = [line for line in ax.lines if line.get_label() == label]
    return np.array(line.get_xydata()).T


def curves(ax, least=3):
    """Give the x and y of each line that joins at least so many points."""
    found = [line.get_xydata() for line in ax.lines if line.get_linestyle() != "None"]
    return [points.T for points in found if np.isfinite(points).all(axis=1).sum() >= least]


def markers(ax):
    """Give the (x, y) of each marker that stands alone."""
    found = [line.get_xydata() for line in ax.lines if line.get_marker() != "None"]
    return [tuple(points[0]) for points in found if len(points) == 1 and np.isfinite(points).all()]


def texts(ax):
    return [(*text.get_position(), text.get_text()) for text in ax.texts]


def words(ax):
    return [text.get_text() for text in ax.texts]


def ticks(axis):
    """Give the place of each tick, by its label."""
    names = (label.get_text().replace("\n", " ") for label in axis.get_ticklabels())
    return dict(zip(names, axis.get_ticklocs(), strict=True))


def legend(figure):
    """Give the legends' handles, by their words."""
    entries = (zip(each.get_texts(), each.legend_handles, strict=True) for each in figure.findobj(Legend))
    return {text.get_text(): handle for pairs in entries for text, handle in pairs}


def shapes(ax):
    """Give the (path, fill) of every polygon. A fill is a class's letter, another colour, or "none"."""
    found = []
    for each in ax.collections:
        if isinstance(each, PolyCollection):
            fills = [to_hex(colour) for colour in each.get_facecolor()] or ["none"]
            found += [(path, fills[i % len(fills)]) for i, path in enumerate(each.get_paths())]
    return [(path, _CLASSES.get(fill, fill)) for path, fill in found]


def boxes(ax, fill):
    """Give the (left, bottom, right, top) of each polygon with this fill."""
    return [tuple(path.get_extents().extents) for path, found in shapes(ax) if found == fill]


def class_at(ax, x, y):
    """Give the class whose colour is uppermost at a point, or "" if there is none."""
    if ax.images:
        return _CLASSES.get(colour_at(ax, x, y), "")
    found = [fill for path, fill in shapes(ax) if fill in COLOURS and path.contains_point((x, y))]
    return found[-1] if found else ""


def colour_at(ax, x, y):
    """Give the colour of a panel's picture at a point."""
    (image,) = ax.images
    pixels, (left, right, bottom, top) = np.asarray(image.get_array()), image.get_extent()
    assert left <= x < right and bottom <= y < top
    rows = pixels if image.origin == "lower" else pixels[::-1]
    pixel = rows[int((y - bottom) / (top - bottom) * len(rows)), int((x - left) / (right - left) * rows.shape[1])]
    return to_hex(pixel / 255 if pixels.dtype == np.uint8 else pixel)


def lettered(ax):
    """Give the (x, y, letter) of each class's letter that is written on a panel."""
    return [(x, y, text) for x, y, text in texts(ax) if text in COLOURS]


def letters_match_colours(ax):
    """Tell whether there are letters, and each stands on its own class's colour."""
    return bool(lettered(ax)) and all(class_at(ax, x, y) == letter for x, y, letter in lettered(ax))


def in_view(ax, x, y):
    (left, right), (bottom, top) = sorted(ax.get_xlim()), sorted(ax.get_ylim())
    return bool(np.all((left <= x) & (x <= right) & (bottom <= y) & (y <= top)))
