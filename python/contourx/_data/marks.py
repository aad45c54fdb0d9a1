"""The arguments `where=` and `populations=`, as a value for each row of a table."""

from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array
from .._base.errors import InputError


def aligned(given: Any, index: pd.Index, name: str) -> Any:
    """A Series is matched by its times, and anything else by position."""
    if hasattr(given, "to_series") and hasattr(given, "dims"):
        given = given.to_series()
    if not isinstance(given, pd.Series) or given.index.equals(index):
        return given
    timed = given.index.dtype.kind in "mM" and index.dtype.kind in "mM"
    matches = given.index.is_unique and index.isin(given.index).all()
    if timed and not matches:
        raise InputError(
            f"{name} lacks some of the data's times, or repeats them. Make it from the same table."
        )
    return given.reindex(index) if matches and (timed or len(given) == len(index)) else given


def labels_of(
    populations: Any, index: pd.Index, rows: Array | None
) -> tuple[Array, tuple[str, ...]]:
    """The number of each of these rows' population, and the populations' names."""
    given = aligned(populations, index, "populations")
    if np.ndim(given) != 1 or len(given) != len(index):
        raise InputError(
            f"populations must hold a label for each of the data's {len(index):,} rows, as"
            " contourx.near_cyclones gives."
        )
    labels = pd.Series(given) if rows is None else pd.Series(given).iloc[rows]
    numbers, distinct = pd.factorize(labels, sort=True)
    if missing := np.count_nonzero(numbers < 0):
        raise InputError(
            f"populations has no label for {missing:,} rows that have data. Fill them in."
        )
    if len(distinct) > _core.max_populations:
        raise InputError(
            f"populations has {len(distinct):,} different labels, and the limit is {_core.max_populations}."
        )
    marked = labels.name if isinstance(labels.name, str) else "marked"
    names = (
        (marked if label else "other") if isinstance(label, bool | np.bool_) else str(label)
        for label in distinct
    )
    return numbers.astype(np.int32), tuple(names)


def marks_of(where: Any, index: pd.Index) -> Array:
    """What is missing is False."""
    where = aligned(where, index, "where")
    try:
        marks = pd.array(np.ma.filled(where, False) if np.ma.isMaskedArray(where) else where)
    except (TypeError, ValueError):
        marks = None
    if marks is None or marks.dtype.kind != "b" or len(marks) != len(index):
        raise InputError(
            f"where must hold True or False for each of the data's {len(index):,} rows, as"
            " data.index.month == 1 does."
        )
    return np.asarray(marks.fillna(False), bool)


def labels_at(labels: pd.Series, times: pd.Index) -> pd.Series:
    """The nearest label to each of the times of an averaged record."""
    if labels.index.dtype.kind != times.dtype.kind:
        raise InputError("averaging populations needs a time index. Give the data one.")
    known = labels.dropna()
    return known[~known.index.duplicated()].sort_index().reindex(times, method="nearest")
