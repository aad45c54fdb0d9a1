"""Contours that are intersections of half-spaces."""

from typing import Any

from .. import _core
from .._data.space import Space
from .._data.variables import Variables
from .._geometry.convex import ConvexRegion
from .contour import Contour
from .view import View


def convex_contour(
    polytope: _core.Polytope,
    space: Space,
    variables: Variables,
    method: str,
    return_period: float | None,
    details: dict[str, Any],
) -> Contour:
    region = ConvexRegion.of(polytope, space)
    return Contour(View(region, variables), method, return_period, details)
