"""The last step of every method: its contour is cut to the user's limits, and reviewed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._base.errors import warn
from .._geometry.limits import parse_limits
from .check import Check
from .checking import checks_of
from .contour import Contour, view_of
from .evidence import Evidence


def reviewed(
    contour: Contour,
    evidence: Evidence | None,
    limits: Mapping[Any, Any] | None = None,
    own_checks: Sequence[Check] = (),
) -> Contour:
    """Warns of each check that fails. `own_checks` are those of the method's fit."""
    view = view_of(contour)
    if parsed := parse_limits(limits, view.variables):
        view = replace(view, region=view.region.limited(parsed))
    checks = (
        *checks_of(view, contour.return_period, contour.details, evidence, parsed),
        *own_checks,
    )
    for check in checks:
        if check.doubt:
            warn(check.doubt, check.category)
    return replace(contour, _view=view, _checks=checks)
