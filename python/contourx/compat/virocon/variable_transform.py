"""Between Hs, Tz, the steepness s and the distance d of Mackay and Jonathan (2020)."""

from typing import Any

import numpy as np

from ..._base.arguments import GRAVITY
from ..._data.derive import distance, period_at_steepness, steepness

g = GRAVITY
factor = steepness(1, 1)
factor_sqrt = np.sqrt(factor)


def hs_tz_to_s_d(hs: Any, tz: Any) -> tuple[Any, Any]:
    return steepness(hs, tz), distance(hs, tz)


def s_d_to_hs_tz(s: Any, d: Any) -> tuple[Any, Any]:
    tz = d / np.sqrt(0.25 + np.hypot(0.25, s * d / factor))
    return s_tz_to_hs_tz(s, tz)


def hs_tz_to_hs_s(hs: Any, tz: Any) -> tuple[Any, Any]:
    return hs, steepness(hs, tz)


def hs_s_to_hs_tz(hs: Any, s: Any) -> tuple[Any, Any]:
    return hs, period_at_steepness(hs, s)


def hs_tz_to_s_tz(hs: Any, tz: Any) -> tuple[Any, Any]:
    return steepness(hs, tz), tz


def s_tz_to_hs_tz(s: Any, tz: Any) -> tuple[Any, Any]:
    return s / steepness(1, tz), tz
