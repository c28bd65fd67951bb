"""One Gaussian plume problem: its answer, the steps to it, and the plume around its receptor."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import dispersion, sigmas
from stabviz.core.arrays import Floats, floats
from stabviz.core.textbook import DEFAULT_CURVES, MICROGRAMS_PER_GRAM, gaussian_plume

SEARCHED = np.geomspace(1, 100_000, 2000)
"""The distances [m] among which the peak is sought, 0.6% apart."""


class Terms(NamedTuple):
    """The formula's factors: C = `front` × `across` × (`direct` + `reflected`)."""

    front: float
    """Q / (2π u σy σz) [µg/m³]."""
    across: float
    direct: float
    reflected: float


class Problem(NamedTuple):
    """The arguments of `stabviz.gaussian_plume`, as single values.

    A spread that is given holds at the receptor. Elsewhere it grows as the class's curve does.
    """

    emission: float
    wind_speed: float
    height: float
    stability: str
    x: float
    y: float = 0.0
    z: float = 0.0
    curves: str = DEFAULT_CURVES
    sigma_y: float | None = None
    sigma_z: float | None = None
    lid: float | None = None

    def keywords(self) -> dict[str, Any]:
        """Give the keywords of the call that answers it."""
        given = {name: value for name, value in self._asdict().items() if value is not None}
        if self.sigma_y is not None and self.sigma_z is not None:
            del given["stability"], given["curves"]
        return given

    def answer(self) -> float:
        """Give the concentration at the receptor [µg/m³]."""
        return float(gaussian_plume(**self.keywords()))

    def spreads(self, distance: ArrayLike) -> tuple[Floats, Floats]:
        """Give σy and σz [m] at some distances [m]."""
        found = []
        for curve, given in ((sigmas.sigma_y, self.sigma_y), (sigmas.sigma_z, self.sigma_z)):
            spread = floats(curve(self.curves, self.stability, distance))
            if given is not None:
                spread = spread / curve(self.curves, self.stability, self.x) * given
            found.append(spread)
        return found[0], found[1]

    def at(self, x: ArrayLike, y: ArrayLike = 0.0) -> Floats:
        """Give the concentration [µg/m³] at other places downwind, at the receptor's height."""
        sigma_y, sigma_z = self.spreads(x)
        source = (self.emission, self.wind_speed, self.height)
        return floats(gaussian_plume(*source, y=y, z=self.z, sigma_y=sigma_y, sigma_z=sigma_z, lid=self.lid))

    def peak(self) -> tuple[float, float]:
        """Find the distance [m] and the amount [µg/m³] of the most on the axis, among `SEARCHED`."""
        return dispersion.ground_maximum(SEARCHED, self.at(SEARCHED))

    def terms(self) -> Terms:
        """Work out the formula's factors at the receptor, with no lid."""
        sigma_y, sigma_z = map(float, self.spreads(self.x))
        return Terms(
            front=MICROGRAMS_PER_GRAM * self.emission / (2 * np.pi * self.wind_speed * sigma_y * sigma_z),
            across=np.exp(-(self.y**2) / (2 * sigma_y**2)),
            direct=np.exp(-((self.z - self.height) ** 2) / (2 * sigma_z**2)),
            reflected=np.exp(-((self.z + self.height) ** 2) / (2 * sigma_z**2)),
        )
