"""The core's SPAR model, as the law of the states beyond its threshold."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, floats
from .._contour.checks import Advice, Evidence
from .._contour.contour import Contour
from .._data.doubts import Doubt, worded
from .._data.record import Record
from .._geometry.shape import Boundary
from .._model_contours.law import CoreLaw
from .._model_contours.target import Target

_ADVICE = Advice(
    "One tail serves all storms at an angle. Widen shape_bounds, or lower exceedance.",
    "A second population can give so heavy a tail. Narrow shape_bounds, or lower exceedance.",
)


@dataclass(frozen=True, eq=False, repr=False)
class AngularRadial(CoreLaw):
    """Angles are in degrees here, and in radians in the core."""

    model: _core.SparModel
    record: Record  # With any steps spread.

    def __post_init__(self) -> None:
        record = self.record
        vars(self).update(
            variables=record.variables,
            state_duration=record.time_step,
            share=record.share,
            evidence=Evidence(record, _ADVICE, self.fit_doubts, self.model.evidence),
        )

    @property
    def fit_doubts(self) -> tuple[Doubt, ...]:
        return tuple(worded(d) for d in self.model.fit_doubts if d.kind == "spread_steps")

    @property
    def core(self) -> _core.SparModel:
        return self.model

    def to_normal(self, states: Array) -> Array:
        return self.from_normal(states)  # Which is refused too.

    def tails(self, angles: Any) -> dict[str, Array]:
        """The "threshold", "scale" and "shape" at each angle."""
        return self.model.fit.tails(np.radians(floats(angles, "angles")))

    def angular_density(self, angles: Any) -> Array:
        return np.radians(self.model.angle_density(np.radians(floats(angles, "angles"))))

    def radius(self, angles: Any, probability: Any) -> Array:
        radians, chances = np.broadcast_arrays(np.radians(floats(angles, "angles")), probability)
        return self.model.radii(radians, chances).reshape(radians.shape)[()]

    def contour(
        self,
        radius: Callable[[Array, float], Array],
        return_period: float | None,
        state_duration: Duration | None = None,
        probability: float | None = None,
        limits: Mapping[Any, Any] | None = None,
        **details: Any,
    ) -> Contour:
        """The contour of radius(angles, probability)."""
        target = Target.of(self, return_period, state_duration, probability, limits)
        angles = np.degrees(self.model.contour_angles())
        region = self.model.region(radius(angles, target.probability))
        boundary = Boundary.of([self.model.boundary(region)])
        return target.contour("spar", boundary, region, **details)
