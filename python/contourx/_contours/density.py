"""Contours of constant density (Haselsteiner, 2022, chapter 5)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._arguments import Array, Duration, number, pair, whole
from .._errors import FitWarning, GeometryWarning, InputError, warn
from .._geometry.limits import Limit
from .._geometry.shape import EmptyRegion
from .._models.joint.base import JointModel, normal_quadrature
from .._models.joint.empirical import EmpiricalModel, SmoothedHistogram
from .contour import Contour
from .density_grid import DensityGrid, check_cells
from .target import Target

_MOST_AUTOMATIC_CELLS = 30_000_000
_MARGIN_CELLS = 20
_MILD = 1e30


@dataclass(frozen=True, eq=False)
class DensityLevel:
    """log(level / density): negative where the density reaches the level, or the state is mild."""

    model: JointModel
    density: float
    mild: tuple[Limit, ...] | Callable[..., Any] = ()

    @cached_property
    def source(self) -> Any:
        return (
            SmoothedHistogram(self.model) if isinstance(self.model, EmpiricalModel) else self.model
        )

    def is_mild(self, columns: Sequence[Array]) -> Any:
        mild = self.model._in_body(columns)
        if callable(self.mild):
            full = np.broadcast_arrays(*columns)
            flags = np.asarray(self.mild(*(column.ravel() for column in full)))
            if flags.shape != (full[0].size,) or flags.dtype != bool:
                raise InputError(
                    "mild must take an array for each variable, and return True or False for each state."
                )
            return mild | flags.reshape(full[0].shape)
        ranges: Any = bool(self.mild)
        for limit in self.mild:
            x = columns[limit.columns[0]]
            ranges = ranges & (x >= limit.low) & (x <= limit.high)
        return mild | ranges

    def field(self, columns: Sequence[Array]) -> Array:
        """The density, raised in the mild region so that it is inside at any level."""
        density, mild = self.source._density(columns), self.is_mild(columns)
        return density if mild is False else np.where(mild, _MILD, density)

    def density_factors(self, columns: Sequence[Array]) -> list[Array]:
        own = self.source is self.model
        return self.model._factors(columns) if own else [self.source._density(columns)]

    def factors(self, columns: Sequence[Array]) -> list[Array]:
        """Arrays whose product is the field."""
        if self.mild or self.model._modelled_share < 1:
            return [self.field(columns)]
        return self.density_factors(columns)

    def __call__(self, points: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.clip(np.log(self.density / self.field(list(points.T))), -50, 700) - 1e-5


def _per_variable(model: JointModel, values: Any, name: str) -> list[Any]:
    """One entry for each variable, or None, from a sequence or a dict by name."""
    if isinstance(values, Mapping):
        given = {model._variables.index(column): value for column, value in values.items()}
        return [given.get(j) for j in range(len(model.names))]
    if values is None or np.isscalar(values):
        return [values] * len(model.names)
    if len(values) != len(model.names):
        raise InputError(
            f"{name} has {len(values)} entries, but the model has {len(model.names)} variables."
        )
    return list(values)


def _whole_box(model: JointModel, probability: float) -> Array:
    """Ends beyond which so little lies that the contour does not feel it."""
    try:
        return model._box(1e-4 * probability)
    except InputError:
        # A dependence function may hold where it matters and fail farther out.
        return model._box(2e-2 * probability)


def _cells_of_user(
    model: JointModel, box: Array, limits: Any, cell_size: Any, cells: Any
) -> tuple[DensityGrid, Array]:
    """The user's grid, inside a coarse margin that counts what lies beyond it; and its own box."""
    ends = [
        pair((None, None) if own is None else own, "limits")
        for own in _per_variable(model, limits, "limits")
    ]
    own = np.where(np.isfinite(ends).T, np.transpose(ends), box)
    sizes, numbers = (
        _per_variable(model, cell_size, "cell_size"),
        _per_variable(model, cells, "cells"),
    )
    usual = int(min(400, (8e6) ** (1 / len(ends))))
    counts = [
        np.ceil((high - low) / number(size, "cell_size", 0) - 1e-9)
        if size is not None
        else whole(count or usual, "cells", 4)
        for (low, high), size, count in zip(own.T, sizes, numbers, strict=True)
    ]
    check_cells(counts)
    if min(counts) < 4:
        raise InputError(
            f"the grid has {min(counts):.0f} cells along an axis. Use smaller cells, or wider limits."
        )
    edges = []
    for (low, high), (first, last), size, count in zip(own.T, box.T, sizes, counts, strict=True):
        inner = low + (size or (high - low) / count) * np.arange(count + 1)
        step = inner[1] - inner[0]

        def margin(room: float, step: float = step) -> Array:
            extra = int(min(_MARGIN_CELLS, np.ceil(room / step))) if room > 1e-9 * step else 0
            return room * (np.arange(1, extra + 1) / max(extra, 1)) ** 1.5

        edges.append(
            np.r_[low - margin(low - first)[::-1], inner, inner[-1] + margin(last - inner[-1])]
        )
    return DensityGrid(edges), own


def _outside(level: DensityLevel, grid: DensityGrid, box: Array) -> float:
    """The probability beyond a box, as the sum over the slabs that lie beside it."""
    total, edges = 0.0, list(grid.edges)
    for j, (low, high) in enumerate(box.T):
        own = edges[j]
        for side in (own[own <= low], own[own >= high - 1e-9 * (high - low)]):
            if len(side) > 1:
                total += (
                    DensityGrid([*edges[:j], side, *edges[j + 1 :]])
                    .levels(level.density_factors)
                    .total
                )
        edges[j] = own[(own >= low) & (own <= high + 1e-9 * (high - low))]
    return total


def _converged(level: DensityLevel, box: Array, probability: float) -> tuple[DensityGrid, float]:
    """Refine the grid until the level settles."""
    dimensions = box.shape[1]
    cells, growth = {1: (4000, 2.0), 2: (100, 1.6), 3: (50, 1.4)}.get(
        dimensions, (int(2e5 ** (1 / dimensions)), 1.35)
    )
    tolerance, previous = {1: 1e-3, 2: 4e-3}.get(dimensions, 1e-2), np.inf
    grid = DensityGrid.over(box, cells)
    while True:
        levels = grid.levels(level.factors)
        density = levels.level(probability)
        change = abs(previous / density - 1)
        # Two coarse grids can agree by chance.
        settled = change < tolerance and (dimensions > 2 or cells >= 400)
        cells, previous = int(np.ceil(cells * growth)), density
        if settled or cells**dimensions > _MOST_AUTOMATIC_CELLS:
            break
        grid = grid.refined(level.factors, density, cells)
    if change > 5 * tolerance:
        warn(
            f"the contour's density still changed by {min(change, 9.99):.0%} at the finest automatic"
            " grid. Give more cells, or narrower limits.",
            FitWarning,
        )
    if not level.mild and level.model._modelled_share == 1 and abs(levels.total - 1) > 0.1:
        warn(
            f"the density integrates to {levels.total:.3g} on the grid, not 1. If it has no sharp"
            " peak, check that it is normalised and that no region was missed.",
            FitWarning,
        )
    return grid, density


def _counted_level(level: DensityLevel, model: EmpiricalModel, probability: float) -> float:
    """The blurred density ranks the cells, but their own counts add up to the probability."""
    filled = np.nonzero(model.counts)
    centres = DensityGrid(model.edges).centres
    densities = level.field([axis[index] for axis, index in zip(centres, filled, strict=True)])
    order = np.argsort(densities)
    shares = model.counts[filled][order] / model.counts.sum()
    return float(np.interp(probability, np.cumsum(shares) - shares / 2, densities[order]))


def _traced(
    target: Target, method: str, region: DensityLevel, density: float, grid: DensityGrid
) -> Contour:
    level = replace(region, density=density)
    if level.density > _MILD / 2:
        raise InputError(
            "the mild region leaves too little probability outside it. Make it smaller."
        )
    target.model._check_density(level.density)
    try:
        boundary = grid.boundary(region.factors, level.density)
    except EmptyRegion:
        raise InputError(
            f"the density nowhere reaches {level.density:g}. Choose a lower one."
        ) from None
    cells = tuple(len(edges) - 1 for edges in grid.edges)
    return target.contour(method, boundary, level, density=level.density, cells=cells)


def highest_density(
    model: JointModel,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    mild: Mapping[Any, Any] | Callable[..., Any] | None = None,
    limits: Any = None,
    cell_size: Any = None,
    cells: Any = None,
) -> Contour:
    """The smallest region with the probability outside it in all. See `iform`.

    Args:
        mild: States that cannot cause failure, which join the region and do not count as
            exceedances: ranges such as {"Hs": (None, 2)}, or a function of the variables.
        limits, cell_size, cells: Your own grid, for all variables, each in turn, or some by name.
            By default the limits come from the model, and the cells are refined until the
            contour's density settles.
    """
    target = Target.of(model, return_period, state_duration, probability)
    if isinstance(mild, Mapping):
        ranges = tuple(
            Limit((model._variables.index(k),), *pair(v, "a mild range")) for k, v in mild.items()
        )
    level = DensityLevel(model, 1.0, ranges if isinstance(mild, Mapping) else mild or ())
    own = None
    if limits is not None or cell_size is not None or cells is not None:
        grid, own = _cells_of_user(
            model, _whole_box(model, target.probability), limits, cell_size, cells
        )
        if (beyond := _outside(level, grid, own)) > target.probability:
            raise InputError(
                f"the grid cannot hold 1 - α: a probability of {beyond:.3g} lies beyond its limits,"
                f" and α is {target.probability:.3g}. Widen the limits, or leave them out."
            )
        density = grid.levels(level.factors).level(target.probability)
    elif isinstance(model, EmpiricalModel):
        grid, density = (
            DensityGrid(level.source.edges),
            _counted_level(level, model, target.probability),
        )
    else:
        grid, density = _converged(level, _whole_box(model, target.probability), target.probability)
    contour = _traced(target, "highest-density", level, density, grid)
    if own is not None:
        reach, slack = contour._shape.boundary.box, 1e-3 * np.ptp(own, axis=0)
        if (reach[0] < own[0] - slack).any() or (reach[1] > own[1] + slack).any():
            warn(
                "the contour passes the given limits, and is coarser there. Widen them.",
                GeometryWarning,
            )
    return contour


def isodensity_grid(level: DensityLevel, probability: float) -> DensityGrid:
    """A grid that holds the whole region of the level's density."""
    if isinstance(level.model, EmpiricalModel):
        return DensityGrid(level.source.edges)
    cells = int(min(600, 2e6 ** (1 / len(level.model.names))))
    box = _whole_box(level.model, probability)
    # What is outside a region of this density is about the density times a part of the volume.
    rare = min(probability, level.density * np.prod(np.ptp(box, axis=0)) / 100)
    return DensityGrid.over(_whole_box(level.model, rare), cells)


def constant_density(
    model: JointModel,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    density: float | None = None,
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
            Target(model, np.nan, None, None),
            "constant-density",
            level,
            level.density,
            isodensity_grid(level, 1e-3),
        )
    target = Target.of(model, return_period, state_duration, probability)
    dimensions = len(model.names)
    others, weights = normal_quadrature(max(dimensions - 1, 1))
    others, weights = others[weights > 1e-10][:, : dimensions - 1], weights[weights > 1e-10]
    u = np.insert(others, model._first, -ndtri(target.probability), axis=1)
    anchor = np.average(model._from_normal(u), axis=0, weights=weights)
    level = DensityLevel(model, 1.0)
    level = replace(level, density=float(level.field(list(anchor[:, None]))[0]))
    return _traced(
        target, "constant-density", level, level.density, isodensity_grid(level, target.probability)
    )
