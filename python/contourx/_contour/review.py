"""The last step of every method: its contour is cut to the user's limits, and reviewed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from .. import _core
from .._data.doubts import warn_of, worded
from .._data.space import Space
from .._data.variables import Variables
from .._geometry.convex import ConvexRegion
from .._geometry.limits import Limit, parse_limits
from .checks import Evidence, checks_of
from .contour import Contour, view_of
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


def cut_at(contour: Contour, tops: Mapping[int, float]) -> Contour:
    """With none of these columns above its value. Unlike a limit, this hides no storm from a review."""
    view = view_of(contour)
    over = [Limit((j,), -math.inf, top) for j, top in tops.items() if view.extent(j)[1] > top]
    return (
        replace(contour, _view=replace(view, region=view.region.limited(over))) if over else contour
    )


def reviewed(
    contour: Contour,
    evidence: Evidence | None,
    limits: Mapping[Any, Any] | None = None,
    doubts: Sequence[_core.Doubt] = (),
) -> Contour:
    """Warns of the `doubts` that came with the contour, and of each check that fails."""
    view = view_of(contour)
    if parsed := parse_limits(limits, view.variables):
        view = replace(view, region=view.region.limited(parsed))
    checks, failures = checks_of(view, contour.return_period, contour.details, evidence, parsed)
    found = [*map(worded, doubts), *failures]
    warn_of(found)
    earlier = () if evidence is None else evidence.doubts
    may_bridge = isinstance(view.region, ConvexRegion) and not view.region.space.follows_wind
    envelope = evidence.envelope if evidence and may_bridge else None
    return replace(
        contour, _view=view, _checks=checks, _doubts=(*earlier, *found), _envelope=envelope
    )
