"""Contours that are spheres in standard normal space."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, pair, whole
from .._base.errors import InputError
from .._contour.contour import Contour
from .law import Model, law_of
from .target import Target


@dataclass(frozen=True, eq=False)
class SphereLevel:
    model: Model
    beta: float
    sector: tuple[int, float, float] | None = None  # The first variable's column, and two angles.

    def __call__(self, points: Array) -> Array:
        u = law_of(self.model).to_normal(points)
        level = (
            np.nan_to_num(np.linalg.norm(u, axis=1), nan=np.inf, posinf=np.inf) - self.beta - 1e-7
        )
        if self.sector is None:
            return level
        first, start, end = self.sector
        angle = np.arctan2(u[:, 1 - first], u[:, first])
        return np.where((angle >= start) & (angle <= end), level, -1)


def _sphere(
    draw: Callable[..., _core.ModelContour],
    method: str,
    model: Model,
    target: Target,
    n: int | None,
) -> Contour:
    least = len(target.law.variables) + 1
    points = 0 if n is None else whole(n, "n_points", least, 50_000_000)
    found = draw(target.law.core, target.probability, points)
    return target.drawn(method, found, SphereLevel(model, found.beta), beta=found.beta)


def iform(
    model: Model,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    n_points: int | None = None,
    limits: Mapping[Any, Any] | None = None,
) -> Contour:
    """The sphere of normal space that has the probability beyond each of its tangent planes.

    The probability is state_duration / return_period, unless it is given itself. A model that was
    fitted to a record with times knows its state_duration. `limits` cuts the contour to the
    physical range, as in {"Tz": (None, 20), "steepness": 0.1}.
    """
    target = Target.of(law_of(model), return_period, state_duration, probability, limits)
    return _sphere(_core.iform, "iform", model, target, n_points)


def isorm(
    model: Model,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    n_points: int | None = None,
    limits: Mapping[Any, Any] | None = None,
) -> Contour:
    """The sphere of normal space that has the probability outside it in all. See `iform`."""
    target = Target.of(law_of(model), return_period, state_duration, probability, limits)
    return _sphere(_core.isorm, "isorm", model, target, n_points)


def inverse_directional_simulation(
    model: Model,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    sector: tuple[float | None, float | None] | None = None,
    n_points: int | None = None,
    limits: Mapping[Any, Any] | None = None,
) -> Contour:
    """Dimitrov's (2020) contour, which without a sector is the same as `isorm`'s.

    In two dimensions, `sector` is a range of the first variable, such as the operating wind speeds.
    The result is then the upper arc over that range, with the whole probability beyond it.
    """
    target = Target.of(law_of(model), return_period, state_duration, probability, limits)
    method = "inverse-directional-simulation"
    if sector is None:
        return _sphere(_core.isorm, method, model, target, n_points)
    if len(target.law.variables) != 2:
        raise InputError(
            f"a sector needs a model of two variables, not {len(target.law.variables)}."
        )
    first = target.law.first
    ends = target.law.to_normal(np.c_[list(pair(sector, "sector"))] * np.ones(2))[:, first]
    points = 361 if n_points is None else whole(n_points, "n_points", 2)
    found = _core.inverse_directional_simulation(target.law.core, target.probability, ends, points)
    start, end = found.angles
    level = SphereLevel(model, found.beta, (first, start, end))
    return target.drawn(method, found, level, beta=found.beta, sector=tuple(sector))
