"""SPAR's total-exceedance contours: a radius at every angle."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Duration
from .._contour.contour import Contour
from .._geometry.shape import Boundary
from .._model_contours.target import Target
from .frame import PolarFrame
from .law import AngularRadial

# A contour that comes this near a floor is put on it, so that calms recorded as 0 lie inside.
_ON_THE_FLOOR = 0.995


@dataclass(frozen=True, eq=False)
class RadialLevel:
    frame: PolarFrame
    radii: Array  # At equal steps from angle 0.

    @property
    def angles(self) -> Array:
        return np.linspace(0, 2 * np.pi, len(self.radii), endpoint=False)

    def __call__(self, points: Array) -> Array:
        radians, radii = self.frame.polar(points.T)
        return radii - np.interp(radians, self.angles, self.radii, period=2 * np.pi)


def radial_contour(
    law: AngularRadial,
    radius: Callable[[Array, float], Array],
    return_period: float | None,
    state_duration: Duration | None = None,
    probability: float | None = None,
    limits: Mapping[Any, Any] | None = None,
    **details: Any,
) -> Contour:
    target = Target.of(law, return_period, state_duration, probability, limits)
    angles = RadialLevel(law.frame, np.zeros(720)).angles
    radii, room = radius(angles, target.probability), law.room(angles)
    level = RadialLevel(law.frame, np.where(radii > _ON_THE_FLOOR * room, room, radii))
    return target.contour("spar", Boundary.of([law.states(angles, level.radii)]), level, **details)
