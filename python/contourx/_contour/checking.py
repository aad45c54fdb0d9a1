"""The one review of every method's contours. docs/trust.md describes its checks."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._data.doubts import FAR_BEYOND_THE_RECORD, far_beyond
from .._geometry.convex import ConvexRegion
from .._geometry.limits import Limit
from .check import RETURN_PERIOD, Check
from .evidence import Evidence
from .reach_checks import outer_states, physical_checks, reach_checks
from .storm_checks import storm_checks
from .view import View


def checks_of(
    view: View,
    period: float | None,
    details: Mapping[str, Any],
    evidence: Evidence | None,
    limits: Sequence[Limit] = (),
) -> tuple[Check, ...]:
    """Of the whole contour behind a view. Without evidence, only physics can be asked."""
    whole = (
        view
        if len(view.kept) == len(view.variables) and list(view.kept) == sorted(view.kept)
        else View(view.region, view.variables)
    )
    quantile, states = details.get("quantile"), outer_states(whole)
    title = "the contour" if period is None else f"the {period:.4g}-year contour"
    title += "" if quantile is None else f" at the {quantile * 100:g}% quantile"
    checks = physical_checks(states, whole, title)
    if evidence is None:
        return tuple(checks)
    years, expected = evidence.years, len(evidence.record) * details.get("probability", np.nan)
    if period is not None and years is not None:
        expected = years / period
        doubt = far_beyond(period, years)
        checks.append(
            Check(
                RETURN_PERIOD,
                "",
                period,
                FAR_BEYOND_THE_RECORD * years,
                f"the record has {years:.3g} years",
                doubt,
            )
        )
    checks = reach_checks(states, evidence, 1 / expected if expected > 0 else 1, title) + checks
    # A band's edge and an open curve make no promise about all storms.
    closed = isinstance(whole.region, ConvexRegion) or whole.shape.boundary.closed
    if expected > 0 and quantile is None and closed:
        checks = (
            storm_checks(states, evidence.probes.reach(whole), evidence, expected, limits, title)
            + checks
        )
    return tuple(checks)
