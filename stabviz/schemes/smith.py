"""Smith's (1978) P, from the heat flux and the friction velocity."""

from __future__ import annotations

from typing import Any

import numpy as np

from stabviz.core import smith, surface
from stabviz.core.arrays import Floats
from stabviz.schemes._inputs import Inputs
from stabviz.schemes._scheme import FLUXES, Need, Scheme


def classify(inputs: Inputs) -> Floats:
    """Give the class numbers."""
    latitude, fallbacks = inputs.latitude, set(inputs.options.fallbacks)
    if not (inputs.has("wind_speed") and (inputs.has("cloud") or inputs.has("opaque_cloud"))):
        fallbacks.discard("night")
    unread = np.full(inputs.shape, np.nan)  # for what only the fallbacks need
    site: dict[str, Any]
    if inputs.has(*FLUXES):
        flux = inputs.use("heat_flux")
        wind = inputs.get("wind_speed") if fallbacks else unread
        site = {"friction_velocity": inputs.use("friction_velocity", where=flux >= 0)}
    else:
        flux, wind = smith.heat_flux_from_insolation(inputs.use("irradiance")), inputs.use("wind_speed")
        site = {
            "roughness": inputs.roughness(smith.ROUGHNESS),
            "height": inputs.height("wind_speed", surface.WIND_HEIGHT),
        }
        inputs.notes.append("The heat flux is estimated from the irradiance, for typical countryside.")

    cloud = unread
    stable = flux < 0
    if "night" in fallbacks:
        inputs.use("wind_speed", where=stable)
        cloud = inputs.use("cloud", inputs.cloud(), stable)
        inputs.notes.append("Where the heat flux is downward, P is from wind and cloud by the 1972 scheme.")
    else:
        inputs.reasons.insert(0, ("Smith's relation does not cover a downward heat flux", stable))
        inputs.notes.append("Without the night formula, which reads wind and cloud, stable rows get no class.")
    if abs(latitude) < smith.EQUATORIAL_BELT:
        no_mu = f"Smith's μ is not defined within {smith.EQUATORIAL_BELT:g}° of the equator"
        if "equator" in fallbacks:
            inputs.notes.append(f"{no_mu}, so P is from the 1972 scheme.")
        else:
            inputs.reasons.insert(0, (no_mu, flux >= 0))
            inputs.notes.append(f"{no_mu}, so unstable rows get no class.")

    found = smith.chain(wind, flux, cloud, latitude=latitude, fallbacks=fallbacks, **site)
    if inputs.has(*FLUXES):
        inputs.reasons.append(("no friction velocity", inputs.get("friction_velocity") <= 0))
    inputs.reasons.append(("Smith's μ is not defined in a calm", (wind == 0) & (flux >= 0)))
    inputs.working.update(heat_flux=flux, friction_velocity=found.friction_velocity, mu=found.mu, p=found.p)
    return smith.class_number(found.p)


SCHEME = Scheme(
    key="smith",
    label="Smith's P",
    name="Smith 1978",
    aliases=("smith-1978",),
    needs=(Need("heat flux with friction velocity, or irradiance with wind", (FLUXES, ("irradiance", "wind_speed"))),),
    also_reads=("cloud", "opaque_cloud"),
    needs_position=True,
    reads="P = {p:.2f}",
    needs_heights=("height", "roughness"),
    function=classify,
)
