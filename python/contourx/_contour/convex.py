"""Contours that are intersections of half-spaces."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import _core
from .._base.errors import GeometryWarning, InputError, warn
from .._base.quantities import NOT_NEGATIVE, PERIODS, columns_of
from .._data.derive import steepness
from .._data.space import Space
from .._data.variables import Variables
from .._geometry.convex import ConvexRegion
from .._geometry.limits import parse_limits
from .contour import Contour, view_of
from .view import View

# No sea state is steeper than a single breaking wave.
_BREAKING_STEEPNESS = 1 / 7


def convex_contour(
    polytope: _core.Polytope,
    space: Space,
    variables: Variables,
    limits: Mapping[Any, Any] | None,
    method: str,
    return_period: float | None,
    details: dict[str, Any],
) -> Contour:
    region = ConvexRegion.of(polytope, space, parse_limits(limits, variables))
    return Contour(View(region, variables), method, return_period, details)


def warn_if_unphysical(contour: Contour, steepness_too: bool = True) -> None:
    region, names = view_of(contour).region, contour.names
    assert isinstance(region, ConvexRegion)
    linear = [b.columns[0] for b in region.space.blocks if b.formula == "linear"]
    heights, periods = (columns_of(kinds, names) for kinds in (["hs"], PERIODS))
    columns = [j for j in columns_of(NOT_NEGATIVE, names) if j in linear]
    if not columns:
        return
    lowest = region.body.farthest(-np.eye(len(names))[columns])[range(len(columns)), columns]
    for column, low in zip(columns, lowest, strict=True):
        if low < -1e-6 * region.polytope.spread[column]:
            remedy = "space='sqrt-hs' or " if column in heights else ""
            warn(
                f"the contour reaches {names[column]} = {low:.3g}, below the physical range."
                f" Use {remedy}limits={{{names[column]!r}: (0, None)}}.",
                GeometryWarning,
            )
    waves = steepness_too and len(heights) == len(periods) == 1
    if waves and {*heights, *periods} <= {*linear} and not region.limits:
        try:
            scale = view_of(contour).variables.steepness_factor(*heights, *periods)
        except InputError:
            return  # The contour itself needs no unit.
        angles = np.linspace(np.pi / 2, np.pi, 16)
        directions = np.zeros((len(angles), len(names)))
        directions[:, periods + heights] = np.c_[np.cos(angles), np.sin(angles)]
        period, hs = region.body.farthest(directions / region.polytope.spread).T[periods + heights]
        along = np.linspace(0, len(angles) - 1, 200)
        period, hs = (np.interp(along, range(len(angles)), ends) for ends in (period, hs))
        steepest = scale * steepness(hs, np.maximum(period, 1e-3)).max()
        if steepest > _BREAKING_STEEPNESS:
            warn(
                f"the contour reaches a steepness of {steepest:.2g}, beyond breaking. Use"
                " space='sqrt-hs' or 'hs-steepness', or limits={'steepness': 0.1}.",
                GeometryWarning,
            )
