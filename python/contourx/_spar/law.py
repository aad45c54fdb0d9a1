"""The law of the states beyond the threshold."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, floats
from .._base.errors import InputError
from .._data.record import Record
from .._model_contours.law import Law
from .estimation import ANGLE_CELLS, Curves
from .frame import PolarFrame

_CIRCLE = np.linspace(0, 2 * np.pi, ANGLE_CELLS + 1)
BODY = "the body of the data, which SPAR does not model"


@dataclass(frozen=True, eq=False, repr=False)
class AngularRadial(Law):
    exceedance: float
    bandwidth: float
    penalties: tuple[float, ...]
    frame: PolarFrame
    knots: tuple[Array, ...]
    curves: Curves
    record: Record

    def __post_init__(self) -> None:
        object.__setattr__(self, "variables", self.record.variables)
        object.__setattr__(self, "state_duration", self.record.time_step)

    def tail(self, radians: Array) -> tuple[Array, Array, Array]:
        """The threshold, scale and shape."""
        curves = self.curves.log_threshold, self.curves.log_scale, self.curves.shape
        u, scale, shape = (
            _core.cyclic_spline(knots, c, radians).reshape(np.shape(radians))
            for knots, c in zip(self.knots, curves, strict=True)
        )
        return np.exp(u), np.exp(scale), shape

    def at(self, angles: Any) -> tuple[Array, Array, Array]:
        return self.tail(np.radians(floats(angles, "angles")))

    def angle_density(self, radians: Array) -> Array:
        return np.interp(
            radians % (2 * np.pi), _CIRCLE, np.resize(self.curves.angle_density, len(_CIRCLE))
        )

    def radius(self, radians: Array, probability: Any) -> Array:
        threshold, scale, shape = self.tail(radians)
        return threshold + _core.gp_level(scale, shape, self.exceedance / probability)

    @property
    def modelled_share(self) -> float:
        return self.exceedance

    def check_reach(self, probability: float) -> None:
        if probability > self.exceedance:
            raise InputError(
                f"a probability of {probability:g} lies in {BODY}. Use at most {self.exceedance:g}."
            )

    def check_density(self, density: float) -> None:
        threshold, scale, _ = self.tail(_CIRCLE)
        least = (self._per_area(_CIRCLE, threshold) / scale).min()
        if density > least:
            raise InputError(
                f"the line of density {density:.3g} enters {BODY}. Use at most {least:.3g}."
            )

    def in_body(self, columns: Sequence[Array]) -> Array:
        radians, radii = self.frame.polar(columns)
        return radii < np.exp(
            _core.cyclic_spline(self.knots[0], self.curves.log_threshold, radians)
        ).reshape(radii.shape) * (1 - 1e-12)

    def _per_area(self, radians: Array, radii: Array) -> Array:
        return self.exceedance * self.angle_density(radians) / self.frame.area(radians, radii)

    def density(self, columns: Sequence[Array]) -> Array:
        radians, radii = self.frame.polar(columns)
        threshold, scale, shape = self.tail(radians)
        radial = (
            _core.gp_events(scale, shape, np.maximum(radii - threshold, 0)) ** (-1 - shape) / scale
        )
        return np.where(
            radii < threshold * (1 - 1e-12),
            0,
            radial * self._per_area(radians, np.maximum(radii, 1e-300)),
        )

    @cached_property
    def _angle_cdf(self) -> Array:
        density = self.angle_density(_CIRCLE)
        sums = np.r_[0, np.cumsum(density[1:] + density[:-1])]
        return sums / sums[-1]

    def outer(self, probability: float, uniform: Array) -> Array:
        radians = np.interp(uniform[:, 1], self._angle_cdf, _CIRCLE)
        return self.frame.states(
            radians, self.radius(radians, min(probability, self.exceedance) * uniform[:, 0])
        )

    def inner_edge(self, probability: float) -> Array:
        return self.frame.states(_CIRCLE, self.radius(_CIRCLE, probability))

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
        threshold, scale, shape = self.tail(radians)
        if ((near < far) & (near < threshold)).any():
            reach = dict(
                zip(
                    self.variables.names,
                    self.inner_edge(self.exceedance).max(axis=0).round(2).tolist(),
                    strict=True,
                )
            )
            raise InputError(f"this region enters {BODY}. The threshold reaches {reach}.")
        beyond = [
            1 / _core.gp_events(scale, shape, np.clip(r - threshold, 0, 1e100)) for r in (near, far)
        ]
        within = np.maximum(beyond[0] - beyond[1], 0)
        return float(self.exceedance * 2 * np.pi * np.mean(self.angle_density(radians) * within))

    def angular_density(self, angles: Any) -> Array:
        return np.radians(self.angle_density(np.radians(floats(angles, "angles"))))
