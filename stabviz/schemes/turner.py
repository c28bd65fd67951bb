"""Turner's method: the sun, the cloud and the wind of an airport report."""

from __future__ import annotations

import numpy as np

from stabviz.core import turner
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import CLOUD, WIND, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    wind, cloud = inputs.standard_wind(), inputs.use("cloud", inputs.cloud())
    if not inputs.has("ceiling"):
        inputs.notes.append("With no ceiling read, it is classified as unlimited.")
    elif count := int((np.isnan(inputs.get("ceiling")) & ~np.isnan(wind + cloud)).sum()):
        inputs.notes.append(f"The ceiling is missing in {count:,} classified rows, and counts as unlimited there.")
    ceiling = inputs.use("ceiling", inputs.get("ceiling", np.inf))
    inputs.working["nri"] = nri = turner.net_radiation_index(inputs.sun.altitude, cloud, ceiling, inputs.night)
    return turner.class_number(nri, wind)


SCHEME = Scheme(
    key="turner",
    label="Turner's method",
    name="Turner",
    needs=(WIND, CLOUD),
    also_reads=("ceiling",),
    needs_position=True,
    reads="NRI = {nri:z.0f}",
    function=classify,
)
