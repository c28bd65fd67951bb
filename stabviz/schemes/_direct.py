"""Two schemes entered halfway, as homework does: Pasquill's table by his words, and the Richardson number's bands.

No record holds these inputs, so they are not in `SCHEMES`.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from stabviz.core import bands, classes, pasquill, turner
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import WIND, Need, Scheme

_NIGHT_INDEX = {"cloudy night": -1, "clear night": -2}
"""Turner's net radiation index for the two columns in which Pasquill has a blank."""


def _by_sky(inputs: Inputs) -> Floats:
    inputs.options = replace(inputs.options, split=True)  # the cell as printed
    wind = inputs.standard_wind()
    sky = inputs.use("sky")
    number = pasquill.cell(wind, sky)
    for words, index in _NIGHT_INDEX.items():
        blank = np.isnan(number) & ~np.isnan(wind) & (sky == pasquill.SKIES.index(words))
        if blank.any():
            by_turner = np.unique(turner.class_number(index, wind[blank]))
            letters = " or ".join(classes.letter(by_turner))
            reason = f"its cell for so light a wind on a {words} is blank. Turner's method gives {letters}"
            inputs.reasons.append((reason, blank))
    return number


def _by_richardson(inputs: Inputs) -> Floats:
    return bands.class_number("richardson", inputs.use("richardson"))


DIRECT = {
    "richardson": Scheme("The Richardson number", (Need("Ri", (("richardson",),)),), _by_richardson, "richardson"),
    "sky": Scheme("Pasquill's table", (WIND, Need("the sky", (("sky",),))), _by_sky, "pasquill"),
}
"""Each by the keyword that calls for it."""
