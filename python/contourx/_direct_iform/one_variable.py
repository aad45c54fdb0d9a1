"""Peaks over threshold of one variable: Direct-IFORM with one direction."""

from typing import Any

import numpy as np

from .._base.arguments import Values, series
from .._base.errors import InputError
from .._data.record import as_record
from .._distributions.extremes import warn_if_capped
from .axes import peaks_along
from .fit import DirectIFORM, tails_of
from .tails import BOUND


def return_value(data: Any, return_period: Any, **options: Any) -> Values:
    """One variable's return values, in its own units, for one or more return periods in years.

    The options are those of `DirectIFORM.fit`, of which this is the case with one direction.
    """
    record = as_record(data, options.pop("time_step", None), where=options.pop("where", None))
    if len(record.variables) != 1:
        raise InputError(f"return_value takes one variable, not {len(record.variables)}.")
    fit = DirectIFORM.fit(record, directions=[[1.0]], **options)
    tails = tails_of(fit)
    if (
        not tails.of_blocks
        and tails.table[0, BOUND] > 0
        and tails.shape_bounds[0] < tails.shape_bounds[1]
    ):
        peaks = peaks_along(tails, tails.directions[0], tails.separation)[1] - tails.threshold[0]
        warn_if_capped(
            peaks[peaks > 0],
            tails.shape_bounds[1],
            fit.names[0],
            "Use tail='predictive', or widen shape_bounds.",
        )
    levels = [fit.return_values(period) for period in series(return_period, "return_period")]
    values = tails.space.inverse(fit.center + fit.spread * np.array(levels))[:, 0]
    return values if np.ndim(return_period) else float(values[0])
