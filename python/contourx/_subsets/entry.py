"""`contourx.by_sector` and `contourx.by_month`."""

from typing import Any

import numpy as np

from .._base.arguments import Duration, choice, whole
from .._base.conventions import is_towards
from .._base.errors import DataWarning, InputError, collected_warnings, warn
from .._base.types import Marks, Periods, TableLike
from .._data.record import as_frame, as_record
from .._data.variables import Column
from .dividing import divided_plainly, settings_for
from .pooling import Division
from .subsets import Subsets

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def sector_count(sectors: int) -> int:
    return whole(sectors, "sectors", 2, 72)


def sector_division(
    data: Any,
    direction: Column,
    sectors: int,
    convention: str | None,
    time_step: Duration | None,
    where: Any = None,
    populations: Any = None,
) -> Division:
    table, count = as_frame(data), sector_count(sectors)
    directed = as_record(table, time_step, where=where, populations=populations)
    column = directed.variables.index(direction)
    name, others = (
        directed.variables.names[column],
        [j for j in range(table.shape[1]) if j != column],
    )
    if not others:
        raise InputError(f"the data has only the direction {name!r}. Add the variables to analyse.")
    described = directed.variables.descriptions[column]
    if described.quantity and not described.is_direction:
        raise InputError(f"{name!r} is no direction. Name the column of directions.")
    degrees = directed.values[:, column] * directed.variables.factor(column, "angle")
    if np.abs(degrees).max() > 360.5:
        raise InputError(f"{name!r} reaches {np.abs(degrees).max():g}°. Set fill values to NaN.")
    if np.abs(degrees).max() < 6.3:
        warn(
            f"{name!r} stays under 6.3, and is taken as degrees. If it is in radians, name it '{name} (rad)'.",
            DataWarning,
        )
    said = "towards" if is_towards(described.unit) else "from"
    if said == "towards" and convention == "from":
        warn(
            f"{name!r} is stated to be the direction towards, but is labelled 'from', as you asked.",
            DataWarning,
        )
    with collected_warnings():
        everything = as_record(
            table.iloc[:, others], directed.time_step, where=where, populations=populations
        )
    if len(directed) < 0.9 * len(everything):
        warn(
            f"{name!r} is known in only {len(directed) / len(everything):.0%} of the states. The sectors rest on those, and the whole on all.",
            DataWarning,
        )
    width = 360 / count
    return Division(
        "sector",
        [f"{k * width:g}°" for k in range(count)],
        directed.with_values(
            np.asfortranarray(directed.values[:, others]), directed.variables.select(others)
        ),
        np.floor(degrees / width + 0.5).astype(np.int64) % count,
        np.full(count, directed.years),
        "all directions",
        everything,
        choice(convention or said, "convention", ("from", "towards")),
    )


def month_division(data: Any, time_step: Duration | None, where: Any = None) -> Division:
    record = as_record(data, time_step, where=where)
    if record.start is None:
        raise InputError("months need dates. Give the data a DatetimeIndex.")
    observed = record.whole or record
    shares = np.bincount(observed.months(), minlength=12) / len(observed)
    seen = observed.years * shares / (_DAYS / _DAYS.sum())
    return Division("month", MONTHS, record, record.months(), seen, "all year", record)


def by_sector(
    data: TableLike,
    direction: Column,
    *,
    sectors: int = 12,
    return_periods: Periods = (1, 10, 100),
    method: str | None = None,
    basis: str = "alone",
    convention: str | None = None,
    time_step: Duration | None = None,
    where: Marks | None = None,
    **settings: Any,
) -> Subsets:
    """Contours of the other columns for each sector of a direction. The first is centred on north.

    Args:
        data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in each
            row.
        direction: The name or position of the column of directions.
        sectors: How many equal sectors there are.
        return_periods: One or more return periods, in years.
        method: A name, as for `compare`. By default, Direct-IFORM with the predictive tail.
        basis: "alone" gives each sector the return period T by itself. "together" gives each of n
            sectors n T, so that one of them is exceeded once in T. "together-capped" gives n T / 2,
            and no more than the contour of all directions. That keeps the total rate only within a
            factor of two.
        convention: Whether the direction is "from" or "towards". It only labels. By default it is
            what the column's file, name or unit says, and otherwise "from".
        time_step: Such as "1h". It is needed where the data has no time index.
        where: True for each row of a subset, such as a sector. Return periods stay in calendar
            years.
        settings: Options of the method, named as those of `contourx contour`.

    Returns:
        The contours, with a table of their peaks.

    Raises:
        InputError: If the data or an option cannot be used. The message gives the remedy.
        FitError: If the fit does not converge.
    """
    division = sector_division(data, direction, sectors, convention, time_step, where)
    return divided_plainly(division, *settings_for(method, settings), return_periods, basis)


def by_month(
    data: TableLike,
    *,
    return_periods: Periods = (1, 10, 100),
    method: str | None = None,
    basis: str = "alone",
    time_step: Duration | None = None,
    where: Marks | None = None,
    **settings: Any,
) -> Subsets:
    """Contours for each month. A 10-year January is exceeded in one January of ten.

    Args:
        data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in each
            row.
        return_periods: One or more return periods, in years.
        method: A name, as for `compare`. By default, Direct-IFORM with the predictive tail.
        basis: "alone", "together" or "together-capped", as for `by_sector`.
        time_step: Such as "1h". It is needed where the data has no time index.
        where: True for each row of a subset, such as a sector. Return periods stay in calendar
            years.
        settings: Options of the method, named as those of `contourx contour`.

    Returns:
        The contours, with a table of their peaks.

    Raises:
        InputError: If the data or an option cannot be used. The message gives the remedy.
        FitError: If the fit does not converge.
    """
    division = month_division(data, time_step, where)
    return divided_plainly(division, *settings_for(method, settings), return_periods, basis)
