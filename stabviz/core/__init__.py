"""The science: small numpy functions, one module per scheme.

Units are SI, angles are degrees, cloud is a fraction from 0 to 1 and no ceiling is ``inf``. Scalars, lists, arrays
and Series broadcast, and a Series keeps its index. Missing in gives missing out: NaN for a number, None for a letter.
"""
