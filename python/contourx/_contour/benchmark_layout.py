"""Writing a contour as the benchmarking exercise of Haselsteiner et al. (2021) does."""

import pandas as pd

from .._base.errors import InputError
from .._base.files import PathLike, write_csv
from .._base.quantities import quantity
from .view import View

_BENCHMARK_HEADERS = {
    "hs": ("significant wave height", "m"),
    "tz": ("zero-up-crossing period", "s"),
    "wind": ("wind speed", "m/s"),
}


def write_benchmark_layout(view: View, path: PathLike) -> None:
    """The outer ring, parted by semicolons, under the exercise's own column names."""
    if len(view.names) != 2:
        raise InputError("the benchmark's layout holds two variables. Project the contour first.")
    headers = []
    for name, unit, label in zip(view.names, view.own.units, view.own.labels, strict=True):
        long_name, usual_unit = _BENCHMARK_HEADERS.get(quantity(name) or "", (None, ""))
        headers.append(f"{long_name} ({unit or usual_unit})" if long_name else label)
    write_csv(pd.DataFrame(view.shape.boundary.parts[0], columns=headers), path, separator=";")
