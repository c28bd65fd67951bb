"""Bands of the gradient Richardson number."""

from __future__ import annotations

from stabviz.core import bands, mast
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import DELTA_T, Need, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    delta_t, levels = inputs.use("delta_t", inputs.delta_t()), inputs.levels()
    delta_u = inputs.use("wind_speed_upper") - inputs.use("wind_speed_lower")
    wind_levels = inputs.known_levels("wind_speed")
    if wind_levels is None:
        inputs.notes.append("The anemometers are taken to be at the thermometers' heights.")
    number = mast.gradient_richardson(delta_t, delta_u, *levels, inputs.temperature(), wind_levels=wind_levels)
    inputs.working["richardson"] = number
    return bands.class_number("richardson", number)


SCHEME = Scheme(
    key="richardson",
    label="The Richardson number",
    name="Richardson",
    needs=(DELTA_T, Need("wind speed at two levels", (("wind_speed_lower", "wind_speed_upper"),))),
    reads="Ri = {richardson:z.3f}",
    needs_heights=("lower", "upper"),
    function=classify,
)
