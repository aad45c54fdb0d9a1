"""Variable spaces: the coordinates in which a convex contour is built.

Pass one, a list of several, or a name as `space=`. Contours come back in the physical variables.
A column is a name or a position; where it is left out, it is found by its usual names.
"""

from ._data.transforms import (
    Transform,
    components,
    custom,
    product,
    sqrt,
    steepness,
    wind_curve,
    wind_wave,
)

__all__ = [
    "Transform",
    "components",
    "custom",
    "product",
    "sqrt",
    "steepness",
    "wind_curve",
    "wind_wave",
]
