"""Keeping a ready structure's dependence functions from running away beyond their bins.

Least squares says nothing of a function beyond the bins, yet a contour is drawn there. So each
parameter is held within a wide margin of what the bins gave. Sound fits never reach these ends.
"""

import math
from dataclasses import replace

import numpy as np

from .._base.arguments import Array
from .dependence import Dependence
from .variable import Variable, estimates_of, resolve

# The tail's weight may grow by a quarter, and the distribution's size three- or fourfold.
_HEAVIER, _LARGER_MEDIAN, _LARGER_SCALE = 1.25, 3, 4


def _ends(parameter: str, values: Array) -> tuple[float, float]:
    if parameter == "sigma":
        return values.min() / 10, values.max() * _HEAVIER
    if parameter == "beta":
        return values.min() / _HEAVIER, math.inf
    if parameter == "mu":
        return -math.inf, values.max() + math.log(_LARGER_MEDIAN)
    return -math.inf, values.max() * _LARGER_SCALE


def guarded(variable: Variable) -> Variable:
    if (bins := estimates_of(variable)) is None:
        return variable
    fitted, parameters = (
        resolve(variable.parameters, list(bins.places.T)),
        dict(variable.parameters),
    )
    for name, rule in parameters.items():
        if isinstance(rule, Dependence):
            low, high = _ends(name, np.r_[bins.parameters[name], fitted[name]])
            parameters[name] = replace(rule, ends=(float(low), float(high)))
    return replace(variable, parameters=parameters)
