"""The argument `where=`, as a mark for each row of a table."""

from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError


def marks_of(where: Any, index: pd.Index) -> Array:
    """A Series is matched by its times, and anything else by position. What is missing is False."""
    if hasattr(where, "to_series") and hasattr(where, "dims"):
        where = where.to_series()
    timed = (
        isinstance(where, pd.Series) and where.index.dtype.kind in "mM" and index.dtype.kind in "mM"
    )
    if timed and not where.index.equals(index):
        if not (where.index.is_unique and index.isin(where.index).all()):
            raise InputError(
                "where lacks some of the data's times, or repeats them. Make it from the same table."
            )
        where = where.reindex(index)
    elif (
        isinstance(where, pd.Series)
        and len(where) == len(index)
        and where.index.is_unique
        and index.isin(where.index).all()
    ):
        where = where.reindex(index)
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
