"""Peaks over threshold of one variable: Direct-IFORM with one direction."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Seed, Values, series
from .._base.errors import FitError, InputError, collected_warnings
from .._base.types import Numbers, TableLike
from .._contour.bands import band_quantiles
from .._data.doubts import Doubt, warn_of, worded
from .._data.record import Record, as_record
from .fit import DirectIFORM, DirectIFORMBootstrap, fitted_of

_LIGHT_TAIL = (0.0, 0.05)  # A prior that keeps the shape near that of the exponential.


def return_value(data: TableLike, return_period: Numbers, **options: Any) -> Values:
    """One variable's marginal return values, by peaks over threshold.

    The options are those of `DirectIFORM.fit`, of which this is the case with one direction.
    An `ExtrapolationWarning` says if the record leaves the rarest too open to design to.

    Args:
        data: The time series of one variable.
        return_period: One or more return periods, in years.
        options: Those of `DirectIFORM.fit`, such as `tail` and `populations`.

    Returns:
        A value for each return period, in the variable's own unit.

    Raises:
        InputError: If the data or an option cannot be used. The message gives the remedy.
        FitError: If the fit does not converge.

    Examples:
        >>> heights = cx.synthetic_record(20)["Hs"]
        >>> cx.return_value(heights, 50, tail="predictive") > cx.return_value(heights, 1)
        True
    """
    record = as_record(
        data,
        options.pop("time_step", None),
        where=options.pop("where", None),
        populations=options.pop("populations", None),
    )
    if len(record.variables) != 1:
        raise InputError(f"return_value takes one variable, not {len(record.variables)}.")
    fit = DirectIFORM.fit(record, directions=[[1.0]], **options)
    periods, fitted = series(return_period, "return_period"), fitted_of(fit)
    levels = [fit.return_values(period) for period in periods]
    values = fitted.space.inverse(fit.center + fit.spread * np.array(levels))[:, 0]
    by_peaks = fit.tail != "block-maxima" and len(periods) > 0
    if by_peaks and (doubt := fitted.core.return_level(periods.max()).doubt):
        warn_of([worded(doubt)])
    return values if np.ndim(return_period) else float(values[0])


@dataclass(frozen=True)
class Level:
    value: float
    best: float
    lower: float  # Of the bootstrap's 90% interval, or NaN.
    upper: float
    doubt: Doubt | None


@dataclass(frozen=True, eq=False)
class Marginal:
    """One variable's upper tail, for a design basis."""

    fit: DirectIFORM
    replicates: int
    seed: Seed

    @classmethod
    def of(cls, record: Record, replicates: int, seed: Seed, **options: Any) -> "Marginal":
        fit = DirectIFORM.fit(record, directions=[[1.0]], **options)
        # The longest periods of a buoy are noise in calm seas, which must not make a heavy tail.
        if (
            record.variables.periods
            and fit.tail == "predictive"
            and not fit.shape_prior
            and fit.shape[0] > 0
        ):
            fit = DirectIFORM.fit(record, directions=[[1.0]], **options, shape_prior=_LIGHT_TAIL)
        return cls(fit, replicates, seed)

    @cached_property
    def bootstrap(self) -> DirectIFORMBootstrap | None:
        """None also where the record is too short for one."""
        try:
            return self.fit.bootstrap(self.replicates, seed=self.seed) if self.replicates else None
        except (InputError, FitError):
            return None

    def physical(self, level: Any) -> float:
        return float((self.fit.center + self.fit.spread * level)[0])

    def value(self, period: float) -> float:
        return self.physical(fitted_of(self.fit).core.fit.return_values(period))

    def level(self, period: float) -> Level:
        found, lower, upper = fitted_of(self.fit).core.return_level(period), math.nan, math.nan
        doubt, best = found.doubt, found.best if self.fit.tail == "predictive" else found.value
        if self.bootstrap:
            with collected_warnings():  # Of the return period, which the contours give.
                lower, upper = (
                    self.physical(self.bootstrap.return_values(period, quantile=quantile))
                    for quantile in band_quantiles(0.9)
                )
            lower, upper = min(lower, found.value), max(upper, found.value)
            name, median = self.fit.names[0], self.fit.center[0]
            doubt = _core.undetermined(name, period, median, found.value, lower, upper)
        return Level(found.value, best, lower, upper, worded(doubt) if doubt else None)
