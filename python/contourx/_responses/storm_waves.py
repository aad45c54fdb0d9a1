"""The long-term highest wave and crest of a record, by whole storms."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Duration, choice, hours, number, pair, periods_of, whole
from .._base.errors import InputError
from .._base.types import Labels, Marks, Periods, TableLike
from .._data.argument_columns import on_columns
from .._data.doubts import warn_if_far_beyond, warn_of_doubts
from .._data.record import Record, as_record
from .._data.variables import Variables
from .._direct_iform.options import mean_and_deviation
from .waves import LargestWave, options_of, period_kind, warn_of_range


def _in_si(record: Record, columns: list[int]) -> Record:
    factors = [
        record.variables.factor(columns[0], "length"),
        record.variables.factor(columns[1], "time"),
    ]
    values = np.asfortranarray(record.values[:, columns] * factors)
    waves = record.with_values(values, Variables.named(["Hs", "period"]))
    return waves if values[:, 1].min() > 0 else waves.select(values[:, 1] > 0)


def storm_extremes(
    data: TableLike,
    response: LargestWave,
    return_periods: Periods = (1, 10, 100),
    *,
    tail: str = "likelihood",
    level: float = 0.9,
    replicates: int = 200,
    seed: int = 0,
    separation: Duration = "48h",
    exceedance: float = 0.1,
    shape_bounds: tuple[float, float | None] = (-1, 0),
    shape_prior: tuple[float, float] | None = None,
    years: float | None = None,
    time_step: Duration | None = None,
    where: Marks | None = None,
    populations: Labels | None = None,
) -> pd.DataFrame:
    """The highest wave or crest for each return period, by whole storms (Tromans and Vanderschuren, 1995).

    Args:
        data: A time series with Hs and a wave period.
        response: A `WaveHeight` or a `CrestHeight`.
        return_periods: In years.
        tail: "likelihood" for the best estimate, or "predictive" to allow for the fit's
            uncertainty.
        level: Of the confidence interval.
        replicates: Of the bootstrap. 0 gives no interval.
        seed: Of the bootstrap.
        separation: A storm's peak is the maximum within this time on either side.
        exceedance: The share of the storms that lie above the threshold.
        shape_bounds: The closed interval of the likelihood tail's shape.
        shape_prior: The mean and standard deviation of the predictive tail's shape.
        years: The record's length, if it is not its observed time.
        time_step: Needed where the data has no time index.
        where: Marks a subset, such as a sector.
        populations: A label for each row, as for `DirectIFORM.fit`.

    Returns:
        A row for each return period. `value`, `lower` and `upper` are in metres, `period` is the
        wave's own in seconds, and `breaks` says whether the value is the breaking height.
    """
    if not isinstance(response, LargestWave):
        raise InputError(
            "the response must be a WaveHeight or a CrestHeight. For others, use long_term_response."
        )
    record = as_record(data, time_step, where=where, populations=populations)
    columns = on_columns(response, record.variables)[1]
    response = replace(
        response, period=period_kind(record.variables.names[columns[1]], response.period)
    )
    options = _core.DirectIformOptions()
    options.tail = choice(tail, "tail", ("likelihood", "predictive"))
    options.separation = hours(separation, "separation", allow_zero=True)
    options.exceedance = number(exceedance, "exceedance", 0, 1)
    options.shape_bounds = pair(shape_bounds, "shape_bounds")
    options.shape_prior = shape_prior and mean_and_deviation(shape_prior, "shape_prior")
    options.years = record.years if years is None else number(years, "years", 0)
    warn_of_doubts(record)
    storms = _core.StormWaves(_in_si(record, columns).core, options_of(response), options)
    if whole(replicates, "replicates", 0, 100_000):
        storms.bootstrap(int(replicates), whole(seed, "seed", 0))
    periods = periods_of(return_periods)
    warn_if_far_beyond(max(periods), options.years)
    waves = [storms.at(period, number(level, "level", 0, 1)) for period in periods]
    if doubted := [
        period for period, wave in zip(periods, waves, strict=True) if wave.out_of_range
    ]:
        warn_of_range(f"from a return period of {min(doubted):g} years, the seas are")
    names = ("value", "lower", "upper", "period", "breaks")
    rows: list[dict[str, Any]] = [{name: getattr(wave, name) for name in names} for wave in waves]
    return pd.DataFrame(rows, pd.Index(periods, name="return_period"))
