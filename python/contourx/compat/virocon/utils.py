"""Reading the benchmark's files, design conditions, and ordering points."""

from typing import Any

import numpy as np
import pandas as pd

from ... import read
from ..._base.arguments import Array
from ..._contour.contour import Contour
from ..._contour.exchange import chained, path_length
from ..._contour.view import View
from ..._data.variables import Variables
from ..._geometry.level_region import LevelRegion
from ..._geometry.shape import Boundary

__all__ = [
    "calculate_design_conditions",
    "read_ec_benchmark_dataset",
    "sort_points_to_form_continuous_line",
]


def read_ec_benchmark_dataset(file_path: Any = None) -> pd.DataFrame:
    """A file of the contour benchmarking exercise, with its own column headers."""
    if file_path is None:
        raise FileNotFoundError("no dataset comes with contourx. Give file_path.")
    headers = pd.read_csv(file_path, sep=";", nrows=0, skipinitialspace=True).columns
    table = read(file_path)
    return pd.DataFrame(np.array(table), table.index.rename(headers[0]), headers[1:])


def calculate_design_conditions(contour: Any, steps: Any = None, swap_axis: bool = False) -> Array:
    """The contour's upper y at so many evenly spaced x, by default 10, or at a list of them."""
    points = np.array(contour.coordinates, float)[:, :: -1 if swap_axis else 1]
    if steps is None or np.ndim(steps) == 0:
        low, high = points[:, 0].min(), points[:, 0].max()
        margin = 1e-4 * (high - low)
        steps = np.linspace(low + margin, high - margin, 10 if steps is None else steps)
    ring = Contour(
        View(LevelRegion.of_rings(Boundary.of([points])), Variables.named("xy")), "", None
    )
    return np.array(ring.design_conditions("y", x=steps).dropna())


def sort_points_to_form_continuous_line(
    x: Any, y: Any, search_for_optimal_start: bool = False
) -> tuple[Array, Array]:
    """The points from each to its nearest: from the first, or from the start of the shortest line."""
    points = np.c_[x, y]
    order = chained(points)
    if search_for_optimal_start:
        # A line that starts in its middle has a long jump, which ends near a better start.
        jump = np.linalg.norm(np.diff(points[order], axis=0), axis=1).argmax()
        options = [order, *(chained(points, order[k]) for k in (jump, -1))]
        order = min(options, key=lambda option: path_length(points[option]))
    return points[order, 0], points[order, 1]
