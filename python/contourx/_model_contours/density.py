"""Contours of constant density (Haselsteiner, 2022, chapter 5)."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._base.arguments import Duration, number
from .._base.errors import GeometryWarning, InputError, warn
from .._contour.contour import Contour, view_of
from .._geometry.limits import Limit
from .._geometry.shape import EmptyRegion
from .density_grid import DensityGrid
from .density_level import MILD, DensityLevel
from .grid_choice import (
    converged_grid,
    grid_of_user,
    isodensity_grid,
    probability_outside,
    whole_box,
)
from .law import Model, law_of, normal_quadrature
from .target import Target


def _traced(
    target: Target, method: str, region: DensityLevel, density: float, grid: DensityGrid
) -> Contour:
    level = replace(region, density=density)
    if level.density > MILD / 2:
        raise InputError(
            "the mild region leaves too little probability outside it. Make it smaller."
        )
    target.law.check_density(level.density)
    try:
        boundary = grid.boundary(region.factors, level.density)
    except EmptyRegion:
        raise InputError(
            f"the density nowhere reaches {level.density:g}. Choose a lower one."
        ) from None
    cells = tuple(len(edges) - 1 for edges in grid.edges)
    return target.contour(method, boundary, level, density=level.density, cells=cells)


def highest_density(
    model: Model,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    mild: Mapping[Any, Any] | Callable[..., Any] | None = None,
    limits: Any = None,
    cell_size: Any = None,
    cells: Any = None,
    cut: Mapping[Any, Any] | None = None,
) -> Contour:
    """The smallest region with the probability outside it in all. See `iform`.

    Args:
        mild: States that cannot cause failure, which join the region and do not count as
            exceedances: ranges such as {"Hs": (None, 2)}, or a function of the variables.
        limits, cell_size, cells: Your own grid, for all variables, each in turn, or some by name.
            By default the limits come from the model, and the cells are refined until the
            contour's density settles.
        cut: The physical range to cut the contour to, which other methods take as `limits`.
    """
    if isinstance(limits, Mapping) and "steepness" in set(limits) - set(
        law_of(model).variables.names
    ):
        cut, limits = {**limits, **(cut or {})}, None  # No grid has such a limit.
    target = Target.of(law_of(model), return_period, state_duration, probability, cut)
    if isinstance(mild, Mapping):
        ranges = tuple(
            Limit.on(target.law.variables.index(k), v, target.law.variables, "a mild range")
            for k, v in mild.items()
        )
    level = DensityLevel(model, 1.0, ranges if isinstance(mild, Mapping) else mild or ())
    own = None
    if limits is not None or cell_size is not None or cells is not None:
        grid, own = grid_of_user(
            target.law, whole_box(target.law, target.probability), limits, cell_size, cells
        )
        if (beyond := probability_outside(level, grid, own)) > target.probability:
            raise InputError(
                f"the grid cannot hold 1 - α: a probability of {beyond:.3g} lies beyond its limits,"
                f" and α is {target.probability:.3g}. Widen the limits, or leave them out."
            )
        density = grid.level(level.factors, target.probability)[0]
    elif (edges := target.law.cell_edges) is not None:
        grid, density = (
            DensityGrid(edges),
            target.law.counted_level(level.field, target.probability),
        )
    else:
        grid, density = converged_grid(
            level, whole_box(target.law, target.probability), target.probability
        )
    contour = _traced(target, "highest-density", level, density, grid)
    if own is not None:
        reach, slack = view_of(contour).shape.boundary.box, 1e-3 * np.ptp(own, axis=0)
        if (reach[0] < own[0] - slack).any() or (reach[1] > own[1] + slack).any():
            warn(
                "the contour passes the given limits, and is coarser there. Widen them.",
                GeometryWarning,
            )
    return contour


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
    """
    from scipy.special import ndtri

    if density is not None:
        if return_period is not None or probability is not None:
            raise InputError("give a density, or a return period or probability, but not both.")
        level = DensityLevel(model, number(density, "density", 0))
        return _traced(
            Target(law_of(model), np.nan, None, None, limits),
            "constant-density",
            level,
            level.density,
            isodensity_grid(level, 1e-3),
        )
    target = Target.of(law_of(model), return_period, state_duration, probability, limits)
    dimensions = len(target.law.variables)
    others, weights = normal_quadrature(max(dimensions - 1, 1))
    others, weights = others[weights > 1e-10][:, : dimensions - 1], weights[weights > 1e-10]
    u = np.insert(others, target.law.first, -ndtri(target.probability), axis=1)
    anchor = np.average(target.law.from_normal(u), axis=0, weights=weights)
    level = DensityLevel(model, 1.0)
    level = replace(level, density=float(level.field(list(anchor[:, None]))[0]))
    return _traced(
        target, "constant-density", level, level.density, isodensity_grid(level, target.probability)
    )
