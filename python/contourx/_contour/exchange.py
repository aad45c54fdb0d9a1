"""Contours as plain lists of points, as other tools and the benchmarking exercise write them."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .._base.arguments import Array, number
from .._base.errors import InputError
from .._base.files import PathLike
from .._data.variables import Variables
from .._geometry.level_region import LevelRegion
from .._geometry.shape import Boundary, anticlockwise
from .._reading import read
from .contour import Contour
from .view import View

_MOST_POINTS = 20_000


def chained(points: Array, start: int = 0) -> Array:
    """The order that goes from each point to the nearest one not yet visited."""
    order, waiting = [start], np.delete(np.arange(len(points)), start)
    while len(waiting):
        nearest = np.square(points[waiting] - points[order[-1]]).sum(axis=1).argmin()
        order.append(waiting[nearest])
        waiting = np.delete(waiting, nearest)
    return np.array(order)


def path_length(points: Array) -> float:
    return float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum())


def read_contour(
    path: PathLike, columns: Sequence[str] | None = None, *, return_period: float | None = None
) -> Contour:
    """A closed 2-D contour from a table of its points. `columns` chooses them as in `read`.

    Args:
        path: The file to read.
        columns: The names or positions of the two columns.
        return_period: In years, for legends and comparisons.

    Returns:
        The contour, in the data's own variables and units.
    """
    table = read(path, columns, time_step=1).dropna(how="all")
    points = table.to_numpy()
    if (
        table.shape[1] != 2
        or not 3 <= len(points) <= _MOST_POINTS
        or not np.isfinite(points).all()
        or not np.ptp(points, axis=0).all()
    ):
        raise InputError(
            f"{path}: a contour needs two columns and 3 to {_MOST_POINTS:,} whole points that enclose an area."
        )
    scaled = points / np.ptp(points, axis=0)
    # Some tools list a grid's boundary cells row by row, and not along the line.
    if (
        path_length(scaled) > 12
        and path_length(scaled[order := chained(scaled)]) < path_length(scaled) / 2
    ):
        points = points[order]
    period = None if return_period is None else number(return_period, "return_period", 0)
    region = LevelRegion.of_rings(Boundary.of([anticlockwise(points)]))
    return Contour(
        View(region, Variables.named(table.columns, table.attrs["units"])), Path(path).stem, period
    )
