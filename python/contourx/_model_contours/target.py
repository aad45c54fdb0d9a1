"""The exceedance probability that a contour from a joint model is drawn for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import HOURS_PER_YEAR, Duration, hours, number
from .._base.errors import InputError
from .._contour.contour import Contour
from .._contour.review import reviewed
from .._contour.view import View
from .._geometry.level_region import LevelRegion
from .._geometry.shape import Boundary, Level
from .law import Law


@dataclass(frozen=True)
class Target:
    law: Law
    probability: float
    return_period: float | None
    state_duration: float | None
    limits: Mapping[Any, Any] | None = None

    @classmethod
    def of(
        cls,
        law: Law,
        return_period: float | None,
        state_duration: Duration | None,
        probability: float | None,
        limits: Mapping[Any, Any] | None = None,
    ) -> "Target":
        if (return_period is None) == (probability is None):
            raise InputError("give either a return period in years, or probability=.")
        duration = (
            law.state_duration
            if state_duration is None
            else hours(state_duration, "state_duration")
        )
        if probability is not None:
            probability = number(probability, "probability", 0, 1)
            return_period = duration and duration / HOURS_PER_YEAR / law.share / probability
        elif duration is None:
            raise InputError(
                "this model does not know how long a state lasts. Give state_duration=."
            )
        else:
            return_period = number(return_period, "return_period", 0)
            probability = _core.exceedance_probability(return_period, duration, law.share)
        law.check_reach(probability)
        return cls(law, probability, return_period, duration, limits)

    def details(self, **own: Any) -> dict[str, Any]:
        return {"probability": self.probability, "state_duration": self.state_duration, **own}

    def contour(
        self,
        method: str,
        boundary: Boundary,
        level: Level,
        doubts: Sequence[_core.Doubt] = (),
        **details: Any,
    ) -> Contour:
        view = View(LevelRegion(boundary, level), self.law.variables)
        contour = Contour(view, method, self.return_period, self.details(**details))
        return self.finished(contour, doubts)

    def drawn(
        self, method: str, found: _core.ModelContour, level: Level, **details: Any
    ) -> Contour:
        return self.contour(method, Boundary.traced(found.boundary), level, found.doubts, **details)

    def finished(self, contour: Contour, doubts: Sequence[_core.Doubt]) -> Contour:
        """A line of a given density makes no promise, so the record has nothing to say of it."""
        evidence = None if np.isnan(self.probability) else self.law.evidence
        return reviewed(contour, evidence, self.law.with_floors(self.limits), doubts)
