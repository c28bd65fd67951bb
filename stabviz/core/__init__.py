"""The physics, as small numpy functions.

Units are SI, angles are degrees, cloud is a fraction from 0 to 1 and no ceiling is ``inf``. Missing in gives missing
out: NaN for a number, None for a letter.

Scalars, lists and arrays broadcast. Series and DataFrames are aligned by label and DataArrays by dimension name, and
each comes back as what it was. Chunked DataArrays stay lazy, and their zoneless times are UTC.
"""

from stabviz._lazy import on_demand

__all__ = [
    "atmosphere",
    "bands",
    "classes",
    "dispersion",
    "energy",
    "gaussian",
    "lid",
    "mast",
    "onsite",
    "parcel",
    "particles",
    "pasquill",
    "plume",
    "rise",
    "sigmas",
    "sky",
    "smith",
    "solar",
    "surface",
    "turner",
    "vane",
]
__getattr__, __dir__ = on_demand(__name__, __all__)
