"""The core's review of a contour, in Python's words. docs/trust.md describes its checks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array, CachesCore, thread_count
from .._data.doubts import Doubt, doubts_about, worded
from .._data.record import Record
from .._geometry.convex import ConvexRegion
from .._geometry.limits import Limit
from .view import View


@dataclass(frozen=True)
class Check:
    name: str
    variable: str
    found: float
    limit: float
    meaning: str  # Of the figure that was found.
    doubt: str = ""  # Why it failed, and what helps.


@dataclass(frozen=True)
class Advice:
    """A method's likely cause and remedy, for each way in which its contour can fail."""

    too_small: str = "The model's tail is too light there. Compare other methods."
    too_large: str = "The model runs away beyond the data. Compare other methods."


@dataclass(frozen=True, eq=False)
class Evidence(CachesCore):
    """The record behind a method's contours."""

    record: Record
    advice: Advice = Advice()
    fit_doubts: tuple[Doubt, ...] = ()
    reviewer: _core.ContourModel | _core.Evidence | None = None  # If the core's model has one.

    @cached_property
    def core(self) -> _core.ContourModel | _core.Evidence:
        return self.reviewer or _core.Evidence(self.record.core)

    @cached_property
    def envelope(self) -> tuple[Array, Array, float] | None:
        """The record's highest Hs by wind speed, and its years."""
        found = _core.WindEnvelope.of(self.record.core)
        return (
            (np.array(found.winds), np.array(found.heights), found.years) if found.winds else None
        )

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return (*doubts_about(self.record), *self.fit_doubts)


def outline_of(view: View) -> _core.Contour | Array:
    """A whole contour, as the core's review takes it."""
    region = view.region
    if isinstance(region, ConvexRegion) and not region.limits:
        return _core.Contour(region.polytope, region.space.core)
    return view.shape.boundary.vertices


def _remedies(doubt: _core.Doubt, view: View, advice: Advice) -> dict[str, str]:
    name, convex = view.variables.names[doubt.column], isinstance(view.region, ConvexRegion)
    ends = "(None, ...)" if doubt.value > doubt.limit else "(..., None)"
    root = "space='sqrt-hs' or " if convex and doubt.column in view.variables.of("hs") else ""
    spaces = "space='sqrt-hs' or 'hs-steepness', or " if convex else ""
    return {
        "storms_beyond": advice.too_small,
        "farthest_storm": f"{advice.too_small} If that is a fault, drop it.",
        "reach": f"{advice.too_large} Or cut it with limits={{{name!r}: {ends}}}.",
        "below_range": f"Use {root}limits={{{name!r}: (0, None)}}.",
        "above_range": f"Check the unit and the fit, or use limits={{{name!r}: (None, ...)}}.",
        "breaking": f"Use {spaces}limits={{'steepness': 0.1}}.",
    }


def checks_of(
    view: View,
    period: float | None,
    details: Mapping[str, Any],
    evidence: Evidence | None,
    limits: Sequence[Limit] = (),
) -> tuple[tuple[Check, ...], list[Doubt]]:
    """The checks of the whole contour behind a view, and the doubts of those that failed.

    Without evidence, only physics can be asked.
    """
    if view.kept != tuple(range(len(view.variables))):
        view = View(view.region, view.variables)
    closed = isinstance(view.region, ConvexRegion) or view.shape.boundary.closed
    cuts = [limit.core for limit in limits]
    promise = _core.Promise(
        period, details.get("probability"), details.get("quantile"), closed, cuts
    )
    if evidence is None:
        advice, found = (
            Advice(),
            _core.physical_checks(outline_of(view), view.variables.core, promise),
        )
    else:
        advice, found = (
            evidence.advice,
            evidence.core.review(outline_of(view), promise, thread_count()),
        )
    checks, failures = [], []
    for check in found:
        text = ""
        if check.doubt:
            failures.append(worded(check.doubt, _remedies(check.doubt, view, advice)))
            text = failures[-1].text
        checks.append(
            Check(check.name, check.variable, check.found, check.limit, check.meaning, text)
        )
    return tuple(checks), failures


def table_of(checks: Sequence[Check]) -> pd.DataFrame:
    rows = [
        (
            c.name,
            c.variable,
            c.found,
            c.limit,
            "failed" if c.doubt else "passed",
            c.doubt or c.meaning,
        )
        for c in checks
    ]
    return pd.DataFrame(rows, columns=["check", "variable", "found", "limit", "verdict", "note"])
