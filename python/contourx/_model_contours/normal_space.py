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
    """The IFORM contour (Winterstein et al., 1993): a sphere in standard normal space, beyond each
    of whose tangent planes lies the exceedance probability.

    The probability is state_duration / return_period, unless it is given itself. A model that was
    fitted to a record with times knows its state_duration. `limits` cuts the contour to the
    physical range, as in {"Tz": (None, 20), "steepness": 0.1}.

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        return_period: In years.
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        probability: The exceedance probability of one sea state, in place of a return period.
        n_points: How many points the contour has. By default 1,440 in two variables, 5,000 in
            three, and else 20,000.
        limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0, None),
            "steepness": 0.1}.

    Returns:
        The contour, in the data's own variables and units.

    Examples:
        >>> model = cx.published_model("vanem-2012")
        >>> round(float(cx.iform(model, 25, state_duration="3h").extent().Hs["max"]), 1)
        15.2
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
    """The ISORM contour (Chai and Leira, 2018): the probability of a sea state anywhere outside it
    is one in the return period.

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        return_period: In years.
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        probability: The exceedance probability of one sea state, in place of a return period.
        n_points: How many points the contour has. The default suits the number of variables.
        limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0, None),
            "steepness": 0.1}.

    Returns:
        The contour, in the data's own variables and units.
    """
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

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        return_period: In years.
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        probability: The exceedance probability of one sea state, in place of a return period.
        sector: The lower and upper end of the first variable, in its own unit.
        n_points: How many points the contour has. The default suits the number of variables.
        limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0, None),
            "steepness": 0.1}.

    Returns:
        The contour, in the data's own variables and units.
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
