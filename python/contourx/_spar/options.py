"""Checks of the options of a SPAR fit."""

from collections.abc import Sequence

import numpy as np

from .._base.arguments import series, whole
from .._base.errors import InputError

_EXCEEDANCES_PER_COEFFICIENT = 10


def checked_knots(counts: Sequence[int], rows: int, exceedance: float) -> list[int]:
    counts = [whole(k, "a number of knots", most=200) for k in counts]
    needed = int(_EXCEEDANCES_PER_COEFFICIENT * max(counts[0], sum(counts[1:])) / exceedance)
    if rows < needed:
        raise InputError(
            f"{rows:,} rows are too few: these knots and this exceedance need {needed:,}."
            " Use a longer record or fewer knots."
        )
    return counts


def checked_penalties(given: Sequence[float]) -> list[float]:
    penalties = series(given, "penalties").tolist()
    if len(penalties) != 3 or not all(0 <= p < np.inf for p in penalties):
        raise InputError(f"penalties is {penalties}. Give three, none of them negative.")
    return penalties
