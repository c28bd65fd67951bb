"""When an error in the shares matters, and its direction in words."""

from __future__ import annotations

import numpy as np

from stabviz.core import classes
from stabviz.core.arrays import Floats
from stabviz.stations._spans import joined

MATTERS = 0.03
"""The least error in the unstable, the neutral or the stable share that is worth a warning."""
SCHEME_GAP = "The scheme gives no class"
"""How the note on a scheme's own gaps begins."""


def matters(error: Floats) -> bool:
    """Tell whether an error in the three shares is worth a warning."""
    return bool(np.abs(error).max() >= MATTERS)


def lean(error: Floats) -> str:
    """Put an error in the unstable, neutral and stable shares into words, with the largest first."""
    names = list(classes.GROUPS)
    size = np.abs(error)
    parts = []
    for group in np.argsort(-size, kind="stable"):
        # The sign of a much smaller error is not sure enough to print.
        if size[group] >= 0.5 * size.max():
            amount = "too many" if error[group] > 0 else "too few"
            parts.append(f"{amount} {names[group]} hours")
    return f"the shares have {joined(parts)}"
