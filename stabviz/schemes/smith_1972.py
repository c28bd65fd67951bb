"""Smith's 1972 scheme: P from the wind and the heat flux by day, and from the wind and the cloud by night."""

from __future__ import annotations

from stabviz.core import smith
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import CLOUD, WIND, Need, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    if inputs.has("heat_flux"):
        flux = inputs.use("heat_flux")
    else:
        inputs.working["heat_flux"] = flux = smith.heat_flux_from_insolation(inputs.use("irradiance"))
        inputs.notes.append("The heat flux is estimated from the irradiance, for typical countryside.")
    inputs.working["p"] = p = smith.p_1972(inputs.standard_wind(), flux, inputs.use("cloud", inputs.cloud(), flux <= 0))
    return smith.class_number(p)


SCHEME = Scheme(
    key="smith-1972",
    label="Smith's 1972 scheme",
    name="Smith 1972",
    needs=(WIND, CLOUD, Need("heat flux or irradiance", (("heat_flux",), ("irradiance",)))),
    reads="P = {p:.2f}",
    function=classify,
)
