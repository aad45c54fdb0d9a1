"""The limits and cells of a density's grid: the user's own, or found and checked."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.arguments import Array, number, pair, whole
from .._base.errors import FitWarning, InputError, warn
from .density_grid import DensityGrid, check_cells
from .density_level import DensityLevel
from .law import Law

_MOST_AUTOMATIC_CELLS = 30_000_000
_MARGIN_CELLS = 20


def _per_variable(law: Law, values: Any, name: str) -> list[Any]:
    """One entry for each variable, or None, from a sequence or a dict by name."""
    if isinstance(values, Mapping):
        given = {law.variables.index(column): value for column, value in values.items()}
        return [given.get(j) for j in range(len(law.variables))]
    if values is None or np.isscalar(values):
        return [values] * len(law.variables)
    if len(values) != len(law.variables):
        raise InputError(
            f"{name} has {len(values)} entries, but the model has {len(law.variables)} variables."
        )
    return list(values)


def whole_box(law: Law, probability: float) -> Array:
    """Ends beyond which so little lies that the contour does not feel it."""
    try:
        return law.box(1e-4 * probability)
    except InputError:
        # A dependence function may hold where it matters and fail farther out.
        return law.box(2e-2 * probability)


def grid_of_user(
    law: Law, box: Array, limits: Any, cell_size: Any, cells: Any
) -> tuple[DensityGrid, Array]:
    """The user's grid, inside a coarse margin that counts what lies beyond it; and its own box."""
    ends = [
        pair((None, None) if own is None else own, "limits")
        for own in _per_variable(law, limits, "limits")
    ]
    own = np.where(np.isfinite(ends).T, np.transpose(ends), box)
    sizes, numbers = (
        _per_variable(law, cell_size, "cell_size"),
        _per_variable(law, cells, "cells"),
    )
    if any(
        size is not None and count is not None for size, count in zip(sizes, numbers, strict=True)
    ):
        raise InputError("give a variable either cell_size or cells, not both.")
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


def probability_outside(level: DensityLevel, grid: DensityGrid, box: Array) -> float:
    """The probability beyond a box, as the sum over the slabs that lie beside it."""
    total, edges = 0.0, list(grid.edges)
    for j, (low, high) in enumerate(box.T):
        own = edges[j]
        for side in (own[own <= low], own[own >= high - 1e-9 * (high - low)]):
            if len(side) > 1:
                total += DensityGrid([*edges[:j], side, *edges[j + 1 :]]).total(
                    level.density_factors
                )
        edges[j] = own[(own >= low) & (own <= high + 1e-9 * (high - low))]
    return total


def converged_grid(
    level: DensityLevel, box: Array, probability: float
) -> tuple[DensityGrid, float]:
    """Refine the grid until the level settles."""
    dimensions = box.shape[1]
    cells, growth = {1: (4000, 2.0), 2: (100, 1.6), 3: (50, 1.4)}.get(
        dimensions, (int(2e5 ** (1 / dimensions)), 1.35)
    )
    tolerance, previous = {1: 1e-3, 2: 4e-3}.get(dimensions, 1e-2), np.inf
    grid = DensityGrid.over(box, cells)
    while True:
        density, total = grid.level(level.factors, probability)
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
    if not level.mild and level.law.modelled_share == 1 and abs(total - 1) > 0.1:
        warn(
            f"the density integrates to {total:.3g} on the grid, not 1. If it has no sharp"
            " peak, check that it is normalised and that no region was missed.",
            FitWarning,
        )
    return grid, density


def isodensity_grid(level: DensityLevel, probability: float) -> DensityGrid:
    """A grid that holds the whole region of the level's density."""
    if (edges := level.law.cell_edges) is not None:
        return DensityGrid(edges)
    cells = int(min(600, 2e6 ** (1 / len(level.law.variables))))
    box = whole_box(level.law, probability)
    # What is outside a region of this density is about the density times a part of the volume.
    rare = min(probability, level.density * np.prod(np.ptp(box, axis=0)) / 100)
    return DensityGrid.over(whole_box(level.law, rare), cells)
