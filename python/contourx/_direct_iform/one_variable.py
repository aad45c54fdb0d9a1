"""Peaks over threshold of one variable: Direct-IFORM with one direction."""

from typing import Any

import numpy as np

from .._base.arguments import Values, series
from .._base.errors import InputError
from .._data.record import as_record
from .fit import DirectIFORM, fitted_of


def return_value(data: Any, return_period: Any, **options: Any) -> Values:
    """One variable's return values, in its own units, for one or more return periods in years.

    The options are those of `DirectIFORM.fit`, of which this is the case with one direction.
    """
    record = as_record(data, options.pop("time_step", None), where=options.pop("where", None))
    if len(record.variables) != 1:
        raise InputError(f"return_value takes one variable, not {len(record.variables)}.")
    fit = DirectIFORM.fit(record, directions=[[1.0]], **options)
    levels = [fit.return_values(period) for period in series(return_period, "return_period")]
    values = fitted_of(fit).space.inverse(fit.center + fit.spread * np.array(levels))[:, 0]
    return values if np.ndim(return_period) else float(values[0])
