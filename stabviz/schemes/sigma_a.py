"""EPA's sigma-A: the wind direction's spread, corrected for the wind and the night."""

from __future__ import annotations

from stabviz.core import onsite
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import SIGMA_THETA, WIND, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    wind, night = inputs.standard_wind(), inputs.night
    return onsite.sigma_class(onsite.SIGMA_A, inputs.use("sigma_theta"), wind, night, *inputs.vane_site("sigma_theta"))


SCHEME = Scheme(
    key="sigma-a",
    label="EPA's sigma-A",
    name="Sigma-A",
    needs=(WIND, SIGMA_THETA),
    needs_position=True,
    reads="σθ = {sigma_theta:.1f}°",
    needs_heights=("height", "roughness"),
    function=classify,
)
