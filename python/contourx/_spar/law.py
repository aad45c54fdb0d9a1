"""The law of the states beyond the threshold."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._base.arguments import Array, floats
from .._base.errors import InputError
from .._contour.evidence import Advice
from .._data.record import Record
from .._model_contours.law import Law
from .curves import ANGLE_CELLS, Curves
from .frame import PolarFrame

_CIRCLE = np.linspace(0, 2 * np.pi, ANGLE_CELLS + 1)
BODY = "the body of the data, which SPAR does not model"

_ADVICE = Advice(
    "One tail serves all storms at an angle. Widen shape_bounds, or lower exceedance.",
    "A second population can give so heavy a tail. Narrow shape_bounds, or lower exceedance.",
)


class Tail(NamedTuple):
    """The generalised Pareto tail along each of some rays."""

    threshold: Array
    scale: Array
    shape: Array
    room: Array  # The radius of the floor.

    def beyond(self, radii: Array) -> Array:
        """The share that would lie beyond each radius if there were no floor."""
        excesses = np.clip(radii - self.threshold, 0, 1e100)
        return 1 / _core.gp_events(self.scale, self.shape, excesses)


@dataclass(frozen=True, eq=False, repr=False)
class AngularRadial(Law):
    """Along a ray that meets a floor, the tail is cut off there and rescaled."""

    exceedance: float
    bandwidth: float
    penalties: tuple[float, ...]
    frame: PolarFrame
    knots: tuple[Array, ...]
    curves: Curves
    record: Record
    shape_bounds: tuple[float, float]
    floors: tuple[float, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "variables", self.record.variables)
        object.__setattr__(self, "state_duration", self.record.time_step)
        self.rest_on(self.record, _ADVICE)

    def engine(self) -> _core.Spar:
        frame = self.frame
        return _core.Spar(
            self.exceedance,
            self.bandwidth,
            self.penalties,
            self.shape_bounds,
            self.floors,
            frame.center,
            frame.spread,
            frame.norm == "L1",
            self.knots,
            self.curves.splines,
        )

    def tail(self, radians: Array) -> Tail:
        parts = self.engine().tails(radians)
        return Tail(*(part.reshape(np.shape(radians)) for part in parts))

    def room(self, radians: Array) -> Array:
        return self.tail(radians).room

    def states(self, radians: Array, radii: Array) -> Array:
        """For radii within the floors, which rounding must not pass."""
        return np.maximum(self.frame.states(radians, radii), self.floors)

    def at(self, angles: Any) -> Tail:
        return self.tail(np.radians(floats(angles, "angles")))

    def angle_density(self, radians: Array) -> Array:
        return np.interp(
            radians % (2 * np.pi), _CIRCLE, np.resize(self.curves.angle_density, len(_CIRCLE))
        )

    def radius(self, radians: Array, probability: Any) -> Array:
        return np.asarray(self.engine().radius(*self.tail(radians), probability))

    @property
    def modelled_share(self) -> float:
        return self.exceedance

    def check_reach(self, probability: float) -> None:
        if probability > self.exceedance:
            raise InputError(
                f"a probability of {probability:g} lies in {BODY}. Use at most {self.exceedance:g}."
            )

    def check_density(self, density: float) -> None:
        least = self._polar_density(_CIRCLE, self.tail(_CIRCLE).threshold).min()
        if density > least:
            raise InputError(
                f"the line of density {density:.3g} enters {BODY}. Use at most {least:.3g}."
            )

    def in_body(self, columns: Sequence[Array]) -> Array:
        radians, radii = self.frame.polar(columns)
        return radii < self.tail(radians).threshold * (1 - 1e-12)

    def _polar_density(self, radians: Array, radii: Array) -> Array:
        threshold, scale, shape, room = tail = self.tail(radians)
        radial = tail.beyond(radii) ** (1 + shape) / scale / (1 - tail.beyond(room))
        area = self.frame.area(radians, np.maximum(radii, 1e-300))
        return np.where(
            (radii < threshold * (1 - 1e-12)) | (radii > room * (1 + 1e-12)),
            0,
            radial * self.exceedance * self.angle_density(radians) / area,
        )

    def density(self, columns: Sequence[Array]) -> Array:
        return self._polar_density(*self.frame.polar(columns))

    @cached_property
    def _angle_cdf(self) -> Array:
        density = self.angle_density(_CIRCLE)
        sums = np.r_[0, np.cumsum(density[1:] + density[:-1])]
        return sums / sums[-1]

    def outer(self, probability: float, uniform: Array) -> Array:
        radians = np.interp(uniform[:, 1], self._angle_cdf, _CIRCLE)
        return self.states(
            radians, self.radius(radians, min(probability, self.exceedance) * uniform[:, 0])
        )

    def inner_edge(self, probability: float) -> Array:
        return self.states(_CIRCLE, self.radius(_CIRCLE, probability))

    def draw(self, u: Array) -> Array:
        from scipy.special import ndtr

        return self.outer(self.exceedance, ndtr(u))

    def from_normal(self, u: Array) -> Array:
        raise InputError(
            f"the Rosenblatt transformation needs {BODY}. Use spar.contour, highest_density or"
            " direct_sampling."
        )

    def to_normal(self, states: Array) -> Array:
        return self.from_normal(states)

    def probability(self, box: Array) -> float:
        radians = (np.arange(20 * ANGLE_CELLS) + 0.5) * (np.pi / 10 / ANGLE_CELLS)
        near, far = self.frame.crossings(radians, box)
        tail = self.tail(radians)
        if ((near < far) & (near < tail.threshold)).any():
            reach = dict(
                zip(
                    self.variables.names,
                    self.inner_edge(self.exceedance).max(axis=0).round(2).tolist(),
                    strict=True,
                )
            )
            raise InputError(f"this region enters {BODY}. The threshold reaches {reach}.")
        within = tail.beyond(near) - tail.beyond(np.minimum(far, tail.room))
        within = np.maximum(within, 0) / (1 - tail.beyond(tail.room))
        return float(self.exceedance * 2 * np.pi * np.mean(self.angle_density(radians) * within))

    def angular_density(self, angles: Any) -> Array:
        return np.radians(self.angle_density(np.radians(floats(angles, "angles"))))
