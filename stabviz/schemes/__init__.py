"""The stability schemes, one module each, and the one list of them.

`SCHEMES` serves station records, the virtual atmosphere, the pages and the command alike. To add a scheme, write a
module with a `SCHEME` and list it below, or call ``SCHEMES.add`` from your own code.
"""

from stabviz.core import atmosphere as _atmosphere
from stabviz.schemes import (
    golder,
    lapse_rate,
    pasquill,
    richardson,
    sigma_a,
    sigma_e,
    sigma_theta,
    smith,
    smith_1972,
    srdt,
    turner,
)
from stabviz.schemes._inputs import Inputs, Options
from stabviz.schemes._scheme import Need, Scheme, Schemes
from stabviz.schemes._virtual import Sounding

__all__ = ["SCHEMES", "Inputs", "Need", "Options", "Scheme", "Sounding", "for_atmosphere"]

SCHEMES = Schemes()
SCHEMES.add(
    turner.SCHEME,
    pasquill.SCHEME,
    sigma_theta.SCHEME,
    sigma_a.SCHEME,
    sigma_e.SCHEME,
    srdt.SCHEME,
    lapse_rate.SCHEME,
    richardson.SCHEME,
    golder.SCHEME,
    smith.SCHEME,
    smith_1972.SCHEME,
)


def for_atmosphere() -> list[Scheme]:
    """List the schemes that a virtual atmosphere can serve. It has no sourced formula for a vane's swings."""
    air = _atmosphere.Atmosphere(_atmosphere.fixed_sun(0), 1, 0, 0, 0.1, 51)
    return [scheme for scheme in SCHEMES.values() if not scheme.lacking(Sounding(air, scheme))]
