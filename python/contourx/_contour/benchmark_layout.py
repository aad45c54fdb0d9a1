"""Writing a contour as the benchmarking exercise of Haselsteiner et al. (2021) does."""

import pandas as pd

from .._base.errors import InputError
from .._base.files import PathLike, write_csv
from .._base.units import Kind
from .view import View

_BENCHMARK_HEADERS: dict[str, tuple[str, Kind]] = {
    "hs": ("significant wave height (m)", "length"),
    "tz": ("zero-up-crossing period (s)", "time"),
    "wind": ("wind speed (m/s)", "speed"),
}


def write_benchmark_layout(view: View, path: PathLike) -> None:
    """The outer ring, parted by semicolons, in the exercise's own column names and units."""
    if len(view.names) != 2:
        raise InputError("the benchmark's layout holds two variables. Project the contour first.")
    headers, ring = view.own.labels, view.shape.boundary.parts[0].copy()
    for j, column in enumerate(view.own.descriptions):
        if column.quantity in _BENCHMARK_HEADERS:
            headers[j], kind = _BENCHMARK_HEADERS[column.quantity]
            ring[:, j] *= view.own.factor(j, kind)
    write_csv(pd.DataFrame(ring, columns=headers), path, separator=";")
