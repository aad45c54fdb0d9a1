"""What is kept of one site, as plain numbers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import collected_warnings
from .._contour.contour import Contour, view_of
from .._contour.points import end_names, peak_and_largest
from .._data.doubts import warn_of
from .._design.conditions import month_subsets, sector_subsets
from .._design.severe_sea import severe_sea
from .._design.study import Study
from .._subsets.subsets import Subsets

# By the start of a variable's name, and then by the column that it is of.
Values = dict[str, dict[str, Any]]
EXTRAS = ("intervals", "months", "sectors", "severe", "points")
# The dimensions before the sites' own, and the long name.
KINDS = {
    "return_value": (("return_period",), "largest {} on the contour"),
    "associated": (("return_period",), "{} at the contour's peak"),
    "observed_max": ((), "largest {} in the record"),
    "best_estimate": (("return_period",), "best estimate of the return value of {}"),
    "lower_bound": (("return_period",), "lower end of the 90% confidence interval of {}"),
    "upper_bound": (("return_period",), "upper end of the 90% confidence interval of {}"),
    "tail_threshold": ((), "threshold of the generalised Pareto tail of {}"),
    "tail_scale": ((), "scale of the generalised Pareto tail of {}"),
    "tail_shape": ((), "shape of the generalised Pareto tail of {}"),
    "by_month": (("return_period", "month"), "{} at the peak of the month's contour"),
    "by_sector": (("return_period", "sector"), "{} at the peak of the sector's contour"),
    "severe": (("wind_speed",), "{} of the 50-year severe sea state"),
    "points": (("return_period", "point"), "{} of the contour's table of points"),
    "points_low": (("return_period", "point"), "least {} on the contour at the point"),
    "points_high": (("return_period", "point"), "largest {} on the contour at the point"),
}


def contour_values(contours: Sequence[Contour]) -> Values:
    variables = view_of(contours[0]).own
    found = np.array([peak_and_largest(view_of(contour), variables.main) for contour in contours])
    peaks, largest = found.transpose(1, 2, 0)
    names = variables.names
    return {
        "return_value": dict(zip(names, largest.tolist(), strict=True)),
        "associated": {
            name: peaks[j].tolist() for j, name in enumerate(names) if j != variables.main
        },
    }


def _of_marginals(study: Study) -> Values:
    found: Values = {}
    for name, marginal in study.marginals.items():
        fit, levels = marginal.fit, [marginal.level(period) for period in study.periods]
        if name == study.main and levels[-1].doubt:
            warn_of([levels[-1].doubt])
        numbers = {
            "best_estimate": [level.best for level in levels],
            "tail_threshold": marginal.physical(fit.threshold),
            "tail_scale": float(fit.scale[0] * fit.spread[0]),
            "tail_shape": float(fit.shape[0]),
        }
        if study.replicates:
            numbers["lower_bound"] = [level.lower for level in levels]
            numbers["upper_bound"] = [level.upper for level in levels]
        for kind, values in numbers.items():
            found.setdefault(kind, {})[name] = values
    return found


def _of_subsets(study: Study, subsets: Subsets) -> dict[str, Any]:
    """The last subset is the whole record."""
    return {
        name: subsets.table[name].to_numpy(float).reshape(-1, len(study.periods))[:-1].T.tolist()
        for name in study.variables
    }


def _of_points(study: Study) -> Values:
    tables = [contour.points() for contour in study.contours]

    def across_periods(column: str) -> list[list[float]]:
        """A shorter table is filled up with NaN."""
        return pd.concat([table[column] for table in tables], axis=1).T.to_numpy().tolist()

    ends = {name: end_names(name) for name in study.variables if name != study.main}
    return {
        "points": {study.main: across_periods(study.main)},
        "points_low": {name: across_periods(low) for name, (low, _) in ends.items()},
        "points_high": {name: across_periods(high) for name, (_, high) in ends.items()},
    }


def design_values(study: Study, include: Sequence[str]) -> Values:
    found = contour_values(study.contours) | _of_marginals(study)
    if "months" in include:
        found["by_month"] = _of_subsets(study, month_subsets(study))
    if "sectors" in include:
        found["by_sector"] = _of_subsets(study, sector_subsets(study, ["alone"])["alone"])
    if "severe" in include:
        table = severe_sea(study)[1]
        found["severe"] = {
            name: table[name].tolist()
            for name in study.variables
            if name in table and name != study.wind
        }
    if "points" in include and len(study.variables) > 1:
        with collected_warnings():
            found |= _of_points(study)
    return found
