"""The formats in which this package's objects are saved."""

from typing import Any

from .._base import expecting as e
from .._base.saving import declare, expect
from .._data.doubts import Doubt
from .._data.variables import Variables
from .._geometry.convex import ConvexRegion
from .._geometry.level_region import LevelRegion
from .checks import Check
from .contour import Contour, view_of
from .view import View


def _contour(
    method: str,
    return_period: float | None,
    details: dict[str, Any],
    review: tuple[Check, ...],
    doubts: tuple[Doubt, ...],
    envelope: Any,
    **view: Any,
) -> Contour:
    return Contour(View(**view), method, return_period, details, review, doubts, envelope)


declare(
    "contour",
    Contour,
    "region variables method return_period details fixed kept",
    within="_view",
    attributes={
        "method": "method",
        "return_period": "return_period",
        "details": "details",
        "review": "_checks",
        "doubts": "_doubts",
        "envelope": "_envelope",
    },
    added={"review": (), "doubts": (), "envelope": None},
    build=_contour,
)
declare("check", Check, "name variable found limit meaning doubt")
expect(
    "check",
    name=e.TEXT,
    variable=e.TEXT,
    found=e.an(float),
    limit=e.an(float),
    meaning=e.TEXT,
    doubt=e.TEXT,
)


def _size(region: ConvexRegion | LevelRegion) -> int:
    return (
        region.space.size if isinstance(region, ConvexRegion) else region.boundary.vertices.shape[1]
    )


def _is_whole(contour: Contour) -> bool:
    view, duration = view_of(contour), contour.details.get("state_duration")
    columns = [*view.kept, *view.fixed]
    return (
        len(set(columns)) == len(columns)
        and e.maybe(e.POSITIVE)(duration, {})
        and all(
            e.maybe(e.REAL)(contour.details.get(key), {}) for key in ("quantile", "probability")
        )
    )


expect(
    "contour",
    _is_whole,
    region=e.an((ConvexRegion, LevelRegion), d=_size),
    variables=e.an(Variables, d=len),
    method=e.TEXT,
    return_period=e.maybe(e.POSITIVE),
    details=e.an(dict),
    review=e.many(e.an(Check)),
    doubts=e.many(e.an(Doubt)),
    envelope=e.maybe(e.row(e.array("w"), e.array("w"), e.REAL)),
    fixed=e.mapping(e.index("d"), e.REAL),
    kept=e.many(e.index("d"), "kept"),
)
