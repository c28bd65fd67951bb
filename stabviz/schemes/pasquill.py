"""Pasquill's table: wind against sunshine by day, and against cloud by night."""

from __future__ import annotations

import numpy as np

from stabviz.core import classes, pasquill
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import CLOUD, WIND, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    wind, cloud = inputs.standard_wind(), inputs.use("cloud", inputs.cloud())
    found = pasquill.lookup(inputs.sun, wind, cloud, night=inputs.options.night)
    inputs.working.update(insolation=found.insolation, cell=classes.letter(found.class_number))
    inputs.reasons.append(("Pasquill's table is blank for a light wind at night", found.blank))
    inputs.notes.append("Sunshine is estimated from the sun and the cloud. A split cell takes its more stable letter.")
    if found.blank.any():
        inputs.notes.append("Light-wind nights get no class in Pasquill's table, so the shares understate stable air.")
    return found.class_number if inputs.options.split else np.ceil(found.class_number)


SCHEME = Scheme(
    key="pasquill",
    label="Pasquill's table",
    name="Pasquill",
    needs=(WIND, CLOUD),
    needs_position=True,
    reads="sun {insolation:.0f} W/m²",
    reads_at_night="cloud {cloud:.0%}",
    function=classify,
)
