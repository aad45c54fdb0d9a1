"""One-sided isodensity contours (Haselsteiner, 2022, equations A.14 to A.19)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Duration, centres_of, choice
from .._base.errors import InputError
from .._base.quantities import columns_of
from .._contour.contour import Contour
from .._data.variables import Column
from .._geometry.shape import Boundary
from .density_grid import DensityGrid
from .density_level import DensityLevel
from .grid_choice import whole_box
from .law import Model, law_of
from .target import Target

_CELLS = 1000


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
    """
    target = Target.of(law := law_of(model), return_period, state_duration, probability, limits)
    if len(law.variables) != 2:
        raise InputError(
            f"a one-sided contour needs a model of two variables, not {len(law.variables)}."
        )
    column = (
        (columns_of(["hs"], law.variables.names) or [1])[0]
        if variable is None
        else law.variables.index(variable)
    )
    sign = 1 if choice(side, "side", ("upper", "lower")) == "upper" else -1
    edges = DensityGrid.over(whole_box(law, target.probability), _CELLS).edges
    level, centres = DensityLevel(model, 1.0), [centres_of(own) for own in edges]
    field = level.field(np.meshgrid(*centres, indexing="ij", sparse=True))
    # Each row runs inwards from the side that is exceeded.
    field, inwards = (field if column else field.T)[:, ::-sign], centres[column][::-sign]
    passed = np.maximum.accumulate(field, axis=1)
    order = np.argsort(passed, axis=None)
    mass = np.cumsum(field.ravel()[order]) * np.prod([own[1] - own[0] for own in edges])
    if mass[-1] < target.probability:
        raise InputError(
            "the model's density holds too little probability. Check that it is normalised."
        )
    density = float(passed.flat[order[np.searchsorted(mass, target.probability)]])
    law.check_density(density)

    rows = np.flatnonzero(passed[:, -1] >= density)
    first = (passed[rows] >= density).argmax(axis=1)
    before = np.maximum(first - 1, 0)
    out, inside = (np.log(np.maximum(field[rows, k], 1e-300) / density) for k in (before, first))
    edge = np.full(_CELLS, inwards[-1])
    edge[rows] = inwards[first] + (inwards[before] - inwards[first]) * inside / np.maximum(
        inside - out, 1e-300
    )
    edge[rows[first == 0]] = edges[column][::-sign][0]
    curve = np.c_[centres[1 - column], edge][rows[0] : rows[-1] + 1, [1 - column, column]]
    details = {"density": density, "side": side, "variable": law.variables.names[column]}
    return target.contour(
        "one-sided-density",
        Boundary.of([curve], closed=False),
        OneSidedLevel(curve, column, sign),
        **details,
    )
