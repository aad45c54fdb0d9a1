"""The formats in which this package's objects are saved."""

from typing import Any

from .._base.saving import declare
from .contour import Contour
from .view import View


def _contour(
    method: str, return_period: float | None, details: dict[str, Any], **view: Any
) -> Contour:
    return Contour(View(**view), method, return_period, details)


declare(
    "contour",
    Contour,
    "region variables method return_period details fixed kept",
    within="_view",
    attributes={"method": "method", "return_period": "return_period", "details": "details"},
    build=_contour,
)
