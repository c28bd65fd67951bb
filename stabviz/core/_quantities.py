"""The one place where a number that carries its unit, as pint's and MetPy's do, becomes a plain one in SI.

pint is never imported. Nobody can hold one of its quantities unless it is loaded already.
"""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

_SI = {"[length]": "m", "[mass]": "kg", "[time]": "s", "[temperature]": "K", "[substance]": "mol"}
_NAMES_BY_UNIT = {
    "m/s": "wind_speed wind_speed_lower wind_speed_upper delta_u friction_velocity sigma_w exit_speed",
    "m": "ceiling roughness height lower upper levels distance obukhov_length lid source_height diameter "
    "reference_height x y z sigma_y sigma_z",
    "g/s": "emission",
    "K": "temperature temperature_lower temperature_upper gas_temperature delta_t",
    "K/m": "temperature_gradient",
    "W/m**2": "heat_flux insolation irradiance",
    "degree": "latitude longitude solar_altitude sigma_theta sigma_phi direction",
    "dimensionless": "cloud opaque_cloud",
}
_EXPECTED = {name: unit for unit, names in _NAMES_BY_UNIT.items() for name in names.split()}


def in_si(value: Any, name: str = "") -> Any:
    """Give a quantity's magnitude in SI units, or in degrees if it is an angle. Anything else comes back as it is.

    A mask is kept, and so are the labels of a Series or a DataArray. `name` is the argument's, by which a quantity of
    the wrong kind is refused.
    """
    if hasattr(type(value), "to_value"):  # astropy's and unyt's, which numpy would silently strip of their units
        raise TypeError("Of numbers with units, only pint's and MetPy's are understood. Give plain ones in SI units.")
    if "pint" not in sys.modules:
        return value
    if _is_quantity(value):
        return _magnitude(value, name)
    if isinstance(value, np.ndarray) and value.dtype == object and any(map(_is_quantity, value.flat)):
        plain = np.frompyfunc(in_si, 2, 1)(np.ma.getdata(value), name)  # as a masked array times a unit comes
        return np.where(np.ma.getmaskarray(value), np.nan, plain).astype(float)
    if type(value) in (list, tuple) and any(map(_is_quantity, value)):
        return type(value)(in_si(each, name) for each in value)
    if hasattr(type(value), "dims") and _is_quantity(value.data):  # a DataArray
        return value.copy(data=_magnitude(value.data, name))
    return _series_in_si(value, name) if hasattr(type(value), "iloc") and value.ndim == 1 else value


def _series_in_si(series: Any, name: str) -> Any:
    if hasattr(series.array, "quantity"):  # pint-pandas
        return type(series)(_magnitude(series.array.quantity, name), series.index)
    if series.dtype == object and any(map(_is_quantity, series)):
        return series.map(lambda each: in_si(each, name))
    return series


def _is_quantity(value: Any) -> bool:
    return hasattr(type(value), "to_base_units")


def _magnitude(quantity: Any, name: str) -> Any:
    expected = _EXPECTED.get(name)
    if expected and not quantity.is_compatible_with(expected):
        raise ValueError(f"The {name} cannot be in {quantity.units}: it needs a unit like {expected}.")
    one = type(quantity)(1, quantity.units)
    if name == "delta_t":  # a difference of 2 °C is 2 K, and not 275 K
        return quantity.magnitude * (one - type(quantity)(0, quantity.units)).m_as("K")
    if name == "emission":  # as the textbooks give it
        return quantity.m_as("g/s")
    if name == "values" and quantity.is_compatible_with("K/m"):  # the bands of the lapse rate are per 100 m
        return quantity.m_as("K/hm")
    if quantity.dimensionless:
        is_angle = one.to_root_units().units == type(quantity)(1, "radian").units
        return quantity.m_as("degree" if is_angle else "dimensionless")
    return quantity.m_as("*".join(f"{_SI[kind]}**{power}" for kind, power in quantity.dimensionality.items()))
