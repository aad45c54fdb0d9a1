"""Contours that are spheres in standard normal space."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Duration, pair, whole
from .._base.errors import InputError
from .._contour.contour import Contour
from .._geometry.shape import Boundary
from .._geometry.sphere import sphere_points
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
    model: Model, target: Target, method: str, beta: float, n_points: int | None
) -> Contour:
    dimensions = len(target.law.variables)
    if not beta > 0:
        raise InputError(f"the probability is {target.probability:g}; IFORM needs less than 0.5.")
    usual = {2: 1440, 3: 5000}.get(dimensions, 20_000)
    n = usual if n_points is None else whole(n_points, "n_points", dimensions + 1, 50_000_000)
    states = target.law.from_normal(beta * sphere_points(n, dimensions))
    boundary = Boundary.of([np.sort(states, axis=0) if dimensions == 1 else states])
    return target.contour(method, boundary, SphereLevel(model, beta), beta=beta)


def _total_radius(target: Target) -> float:
    from scipy.special import chdtri

    return float(np.sqrt(chdtri(len(target.law.variables), target.probability)))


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
    from scipy.special import ndtri

    target = Target.of(law_of(model), return_period, state_duration, probability, limits)
    return _sphere(model, target, "iform", float(-ndtri(target.probability)), n_points)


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
    return _sphere(model, target, "isorm", _total_radius(target), n_points)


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
    from scipy.optimize import brentq

    target = Target.of(law_of(model), return_period, state_duration, probability, limits)
    method, widest = "inverse-directional-simulation", _total_radius(target)
    if sector is None:
        return _sphere(model, target, method, widest, n_points)
    if len(target.law.variables) != 2:
        raise InputError(
            f"a sector needs a model of two variables, not {len(target.law.variables)}."
        )
    first = target.law.first
    ends = target.law.to_normal(np.c_[list(pair(sector, "sector"))] * np.ones(2))[::-1, first]

    def angles(beta: float) -> Array:
        return np.arccos(np.clip(ends / beta, -1, 1))

    def surplus(beta: float) -> float:
        return np.ptp(angles(beta)) / (2 * np.pi) * np.exp(-(beta**2) / 2) - target.probability

    radii = np.linspace(widest, 0.01, 400)
    reached = next((radius for radius in radii if surplus(radius) > 0), None)
    if reached is None:
        raise InputError(
            f"the sector {sector} holds too little probability for this contour. Widen it."
        )
    beta = float(brentq(surplus, reached, widest, xtol=1e-12))
    start, end = angles(beta).tolist()
    along = np.linspace(start, end, 361 if n_points is None else whole(n_points, "n_points", 2))
    arc = beta * np.c_[np.cos(along), np.sin(along)][:, [first, 1 - first]]
    boundary = Boundary.of([target.law.from_normal(arc)], closed=False)
    level = SphereLevel(model, beta, (first, start, end))
    return target.contour(method, boundary, level, beta=beta, sector=tuple(sector))
