"""Contours of constant density (Haselsteiner, 2022, chapter 5)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, choice, number, pair, whole
from .._base.errors import InputError
from .._base.progress import progress
from .._base.types import Numbers
from .._contour.contour import Contour
from .._data.variables import Column, Variables
from .._geometry.limits import Limit
from .law import Model, law_of
from .target import Target

Mild = tuple[Limit, ...] | Callable[..., Any]


def _mild_region(mild: Mild) -> _core.MildRegion:
    if not callable(mild):
        return _core.MildRegion([limit.core for limit in mild], None)

    def test(states: Array) -> Array:
        flags = np.asarray(mild(*states.T))
        if flags.shape != (len(states),) or flags.dtype != bool:
            raise InputError(
                "mild must take an array for each variable, and return True or False for each state."
            )
        return flags

    return _core.MildRegion([], test)


@dataclass(frozen=True, eq=False)
class DensityLevel:
    """Negative where the model's density reaches this one, or the state is mild."""

    model: Model
    density: float
    mild: Mild = ()

    def __call__(self, points: Array) -> Array:
        law = law_of(self.model).core
        return _core.density_level(law, self.density, _mild_region(self.mild), points)


def _finished(
    target: Target, method: str, found: _core.ModelContour, model: Model, mild: Mild = ()
) -> Contour:
    level = DensityLevel(model, found.density, mild)
    return target.drawn(method, found, level, density=found.density, cells=tuple(found.cells))


def _per_variable(variables: Variables, values: Any, name: str) -> list[Any]:
    """One entry for each variable, or None, from a sequence or a dict by name."""
    if isinstance(values, Mapping):
        given = {variables.index(column): value for column, value in values.items()}
        return [given.get(j) for j in range(len(variables))]
    if values is None or np.isscalar(values):
        return [values] * len(variables)
    if len(values) != len(variables):
        raise InputError(
            f"{name} has {len(values)} entries, but the model has {len(variables)} variables."
        )
    return list(values)


def _grid_choice(limits: Any, cell_size: Any, cells: Any) -> _core.GridChoice:
    ends = pair((None, None) if limits is None else limits, "limits")
    lower, upper = (end if math.isfinite(end) else None for end in ends)
    size = None if cell_size is None else number(cell_size, "cell_size", 0)
    return _core.GridChoice(lower, upper, size, whole(cells, "cells", 4) if cells else None)


def highest_density(
    model: Model,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    mild: Mapping[Any, Any] | Callable[..., Any] | None = None,
    limits: Any = None,
    cell_size: Numbers | None = None,
    cells: Numbers | None = None,
    cut: Mapping[Any, Any] | None = None,
) -> Contour:
    """The highest density contour (Haselsteiner et al., 2017): the smallest region outside which a
    sea state falls once in the return period.

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        return_period: In years.
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        probability: The exceedance probability of one sea state, in place of a return period.
        mild: States that cannot cause failure, which join the region and do not count as
            exceedances: ranges such as {"Hs": (None, 2)}, or a function of the variables.
        limits: The ends of your own grid, for all variables, each in turn, or some by name. By
            default they come from the model.
        cell_size: Of your own grid, in the variables' units. By default, the cells are refined until
            the contour's density settles.
        cells: How many cells your own grid has along each variable, in place of `cell_size`.
        cut: The physical range to cut the contour to, which other methods take as `limits`.

    Returns:
        The contour, in the data's own variables and units.
    """
    variables = law_of(model).variables
    if isinstance(limits, Mapping) and "steepness" in set(limits) - set(variables.names):
        cut, limits = {**limits, **(cut or {})}, None  # No grid has such a limit.
    target = Target.of(law_of(model), return_period, state_duration, probability, cut)
    region: Mild = (
        tuple(Limit.on(variables.index(k), v, variables, "a mild range") for k, v in mild.items())
        if isinstance(mild, Mapping)
        else mild or ()
    )
    given, grid = {"limits": limits, "cell_size": cell_size, "cells": cells}, []
    if any(values is not None for values in given.values()):
        lists = (_per_variable(variables, values, name) for name, values in given.items())
        grid = list(map(_grid_choice, *lists))
    with progress("cells") as report:
        found = _core.highest_density(
            target.law.core, target.probability, grid, _mild_region(region), report
        )
    return _finished(target, "highest-density", found, model, region)


def constant_density(
    model: Model,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    density: float | None = None,
    limits: Mapping[Any, Any] | None = None,
) -> Contour:
    """NORSOK's contour: the line of constant density through the first variable's return value
    and the other variables' means there. See `iform`. Or give the `density` itself.

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        return_period: In years.
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        probability: The exceedance probability of one sea state, in place of a return period.
        density: The joint density on the contour, in the data's units, in place of a return period.
        limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0, None),
            "steepness": 0.1}.

    Returns:
        The contour, in the data's own variables and units.
    """
    law = law_of(model)
    if density is None:
        target = Target.of(law, return_period, state_duration, probability, limits)
        found = _core.constant_density(law.core, target.probability)
    elif return_period is None and probability is None:
        target = Target(law, np.nan, None, None, limits)
        found = _core.isodensity(law.core, number(density, "density", 0))
    else:
        raise InputError("give a density, or a return period or probability, but not both.")
    return _finished(target, "constant-density", found, model)


@dataclass(frozen=True, eq=False)
class OneSidedLevel:
    """Positive beyond a curve in one column, and wherever the other column has no curve."""

    curve: Array
    column: int
    sign: int

    def __call__(self, points: Array) -> Array:
        size = np.maximum(np.ptp(self.curve, axis=0), 1e-300)
        (x, y), (along, edge) = (
            (own / size).T[[1 - self.column, self.column]] for own in (points, self.curve)
        )
        return (
            np.max(
                [self.sign * (y - np.interp(x, along, edge)), along[0] - x, x - along[-1]], axis=0
            )
            - 1e-7
        )


def one_sided_density(
    model: Model,
    return_period: float | None = None,
    *,
    variable: Column | None = None,
    side: str = "upper",
    state_duration: Duration | None = None,
    probability: float | None = None,
    limits: Mapping[Any, Any] | None = None,
) -> Contour:
    """One side of a line of constant density, with the whole probability beyond it. See `iform`.

    The open curve gives the highest value of `variable` that reaches the density, or with
    side="lower" the lowest, at each value of the other variable. `variable` is by default Hs, or
    else the second. States beyond the curve's two ends count as exceedances too.

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        return_period: In years.
        variable: The one whose side is drawn.
        side: "upper" or "lower".
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        probability: The exceedance probability of one sea state, in place of a return period.
        limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0, None),
            "steepness": 0.1}.

    Returns:
        The contour, in the data's own variables and units.
    """
    target = Target.of(law := law_of(model), return_period, state_duration, probability, limits)
    column = (
        (law.variables.of("hs") or [1])[0] if variable is None else law.variables.index(variable)
    )
    sign = 1 if choice(side, "side", ("upper", "lower")) == "upper" else -1
    found = _core.one_sided_density(law.core, target.probability, column, sign > 0)
    level = OneSidedLevel(found.boundary.vertices, column, sign)
    details = {"density": found.density, "side": side, "variable": law.variables.names[column]}
    return target.drawn("one-sided-density", found, level, **details)
