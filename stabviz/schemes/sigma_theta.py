"""Plain bands of the wind direction's spread, scaled to the site."""

from __future__ import annotations

from stabviz.core import bands, onsite
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import SIGMA_THETA, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    z0, z = inputs.vane_site("sigma_theta", onsite.HEIGHT, onsite.ROUGHNESS)
    return bands.class_number("sigma_theta", inputs.use("sigma_theta"), roughness=z0, height=z)


SCHEME = Scheme(
    key="sigma-theta",
    label="The σθ scheme",
    name="σθ",
    needs=(SIGMA_THETA,),
    reads="σθ = {sigma_theta:.1f}°",
    needs_heights=("height", "roughness"),
    function=classify,
)
