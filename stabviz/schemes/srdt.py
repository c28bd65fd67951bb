"""EPA's SRDT: solar radiation by day, and the sign of the temperature difference by night."""

from __future__ import annotations

from stabviz.core import onsite
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import DELTA_T, WIND, Need, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    wind, night = inputs.standard_wind(), inputs.night
    irradiance = inputs.use("irradiance", where=night == 0)
    return onsite.srdt_class(wind, irradiance, inputs.use("delta_t", inputs.delta_t(), night == 1), night)


SCHEME = Scheme(
    key="srdt",
    label="EPA's SRDT",
    name="SRDT",
    needs=(WIND, Need("solar irradiance", (("irradiance",),)), DELTA_T),
    needs_position=True,
    reads="sun {irradiance:.0f} W/m²",
    reads_at_night="ΔT = {delta_t:z.2f} K",
    function=classify,
)
