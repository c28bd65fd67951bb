"""EPA's sigma-E: the spread of the wind's elevation, corrected for the wind and the night."""

from __future__ import annotations

from stabviz.core import onsite
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import WIND, Need, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    wind, night = inputs.standard_wind(), inputs.night
    if inputs.has("sigma_phi"):
        return onsite.sigma_class(onsite.SIGMA_E, inputs.use("sigma_phi"), wind, night, *inputs.vane_site("sigma_phi"))
    inputs.notes.append("σφ is estimated as σw over the wind speed.")
    inputs.working["sigma_phi"] = spread = onsite.sigma_phi(inputs.use("sigma_w"), wind)
    inputs.reasons.append(("σφ cannot be estimated in a calm", wind == 0))
    return onsite.sigma_class(onsite.SIGMA_E, spread, wind, night, *inputs.vane_site("sigma_w"))


SCHEME = Scheme(
    key="sigma-e",
    label="EPA's sigma-E",
    name="Sigma-E",
    needs=(WIND, Need("σφ or σw", (("sigma_phi",), ("sigma_w",)))),
    needs_position=True,
    reads="σφ = {sigma_phi:.1f}°",
    needs_heights=("height", "roughness"),
    function=classify,
)
