"""Bands of the change of temperature with height."""

from __future__ import annotations

from stabviz.core import bands, mast
from stabviz.core.arrays import Floats
from stabviz.core.atmosphere import LAPSE_LEVELS
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import DELTA_T, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    inputs.working["lapse_rate"] = rate = mast.lapse_rate(inputs.use("delta_t", inputs.delta_t()), *inputs.levels())
    return bands.class_number("lapse_rate", rate)


SCHEME = Scheme(
    key="lapse-rate",
    label="The lapse rate",
    name="Lapse rate",
    needs=(DELTA_T,),
    reads="{lapse_rate:z.1f} K/100 m",
    mast_levels=LAPSE_LEVELS,
    needs_heights=("lower", "upper"),
    function=classify,
)
