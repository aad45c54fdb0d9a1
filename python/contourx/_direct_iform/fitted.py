"""The core's Direct-IFORM model, with the names and the space that Python knows it by."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, number, thread_count, thread_limit
from .._base.errors import FitWarning, warn
from .._base.progress import progress
from .._contour.checks import Advice, Evidence
from .._contour.contour import Contour
from .._contour.review import convex_contour, cut_at, reviewed
from .._data.doubts import POPULATIONS, Doubt, warn_if_far_beyond, worded
from .._data.record import Record
from .._data.space import Space
from .._data.transforms import NAMED, recipe_of
from .._data.variables import Variables


@dataclass(frozen=True, eq=False, repr=False)
class Fitted:
    core: _core.ContourModel
    record: Record
    space: Space
    threads: int | None = None

    @cached_property
    def working_variables(self) -> Variables:
        return self.space.working_variables(self.record.variables)

    def refit(
        self, directions: Array | None = None, *, label: str | None = None, **changes: Any
    ) -> _core.DirectIform:
        """The same analysis in the same normalised space, in other directions or with other options."""
        options = self.core.options
        for name, value in changes.items():
            setattr(options, name, value)
        with progress(label) as report:
            return self.core.refit(options, directions, thread_count(self.threads), report)

    def checked(self, return_period: float) -> float:
        period = number(return_period, "return_period", 0)
        warn_if_far_beyond(period, self.core.fit.years)
        return period

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        return tuple(worded(doubt, self._remedies(doubt)) for doubt in self.core.fit_doubts)

    def _remedies(self, doubt: _core.Doubt) -> dict[str, str]:
        spaces = [name for name, space in NAMED.items() if recipe_of(space).formula == doubt.hint]
        return {
            "capped": f"Use tail='predictive', or widen shape_bounds. If cyclones occur, {POPULATIONS}",
            "wrong_unit": f"If it is in radians, name it '{self.record.variables.names[doubt.column]} (rad)'.",
            "hollow": f"With space={spaces[0]!r} the least is {doubt.limit:.0%}."
            if spaces
            else "Try a transform from contourx.spaces.",
        }

    @cached_property
    def evidence(self) -> Evidence:
        bounds = self.core.fit.bound
        if self.core.options.tail == "predictive":
            small = "Give a heavier shape_prior, such as (0.2, 0.2), or a lower exceedance."
        elif capped := np.count_nonzero(bounds > 0):
            small = f"The shape's upper bound holds in {capped:,} of {len(bounds):,} directions. Use tail='predictive', or widen shape_bounds."
        else:
            small = "The fitted tail ends too soon. Use tail='predictive'."
        if self.record.populations is None:
            small += f" If such storms are of another kind than the rest, {POPULATIONS}"
        large = (
            "A few outliers or a short record can give so heavy a tail."
            if self.space.linear
            else "The space stretches the contour there. Try space='sqrt-hs', or none."
        )
        return Evidence(self.record, Advice(small, large), self.doubts, self.core)

    def contour(
        self,
        body: _core.Polytope,
        period: float,
        limits: Mapping[Any, Any] | None,
        tops: Mapping[int, float] | None = None,
        **details: Any,
    ) -> Contour:
        with thread_limit(self.threads):
            return reviewed(self.unreviewed(body, period, tops, **details), self.evidence, limits)

    def unreviewed(
        self,
        body: _core.Polytope,
        period: float,
        tops: Mapping[int, float] | None = None,
        **details: Any,
    ) -> Contour:
        """The contour of the tails' half-spaces.

        It is cut at the `tops` of any columns, and the main variable is also raised to its own.
        """
        details = {"state_duration": self.record.step, **details}
        if (tail := self.core.options.tail) != "likelihood":
            details["tail"] = tail
        if any(b.folded and b.formula == "wind-wave" and not b.mirrored for b in self.space.blocks):
            warn(
                "this saved fit understates seas that are aligned with the wind. Fit its record again.",
                FitWarning,
            )
        body, variables = self.core.within_floors(body), self.record.variables
        if tops and variables.main in tops:
            body = self.core.within_floors(
                self.core.raised_to(body, variables.main, tops[variables.main])
            )
        contour = convex_contour(body, self.space, variables, "direct-iform", period, details)
        return cut_at(contour, tops) if tops else contour
