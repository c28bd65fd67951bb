"""Golder's bands of the Obukhov length, which depend on the roughness."""

from __future__ import annotations

from stabviz.core import bands, surface
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import FLUXES, Need, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    if inputs.has("obukhov_length"):
        length = inputs.use("obukhov_length")
    else:
        velocity, flux = inputs.use("friction_velocity"), inputs.use("heat_flux")
        density = inputs.get("air_density", surface.AIR_DENSITY)
        capacity = inputs.get("heat_capacity", surface.HEAT_CAPACITY)
        length = surface.obukhov_length(velocity, flux, inputs.temperature(), density, capacity)
        inputs.working["obukhov_length"] = length
        inputs.reasons.append(("no friction velocity", velocity <= 0))
        inputs.notes.append(
            f"L is computed from H and u* with k = {surface.KARMAN:g}, and with {surface.TEMPERATURE:g} K, "
            f"{surface.AIR_DENSITY:g} kg/m³ and {surface.HEAT_CAPACITY:g} J/(kg K) where the file has no such values."
        )
    roughness = inputs.use("roughness", inputs.roughness())
    low, high = bands.GOLDER_ROUGHNESS
    if ((roughness < low) | (roughness > high)).any():
        inputs.notes.append(f"Golder's limits hold the roughness length between {low:g} m and {high:g} m.")
    return bands.class_number("obukhov_length", length, roughness=roughness)


SCHEME = Scheme(
    key="golder",
    label="Golder's scheme",
    name="Golder",
    aliases=("obukhov-length",),
    needs=(Need("the Obukhov length, or heat flux with friction velocity", (("obukhov_length",), FLUXES)),),
    reads="L = {obukhov_length:z,.0f} m",
    needs_heights=("roughness",),
    function=classify,
)
