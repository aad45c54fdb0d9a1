"""Finding which columns of a table give the time."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.quantities import find, key
from . import dates
from .cells import Where, clean, is_number
from .sheet import Options

_PARTS = (
    {"year", "yyyy", "yy", "yr", "y", "år", "jahr"},
    {"month", "mm", "mo", "mon", "m", "mnd", "monat"},
    {"day", "dd", "dy", "d", "dag", "tag"},
    {"hour", "hh", "hr", "h", "hours", "stunde", "time", "hhmm"},
    {"minute", "mm", "min", "mn", "mi", "minutes"},
    {"second", "ss", "sec", "seconds"},
)
_TIME_NAME = re.compile(
    r"(valid|elapsed|excel|matlab|unix|serial)?(time|date|datetime|timestamp|datenum|elapsed|epoch)"
    r"(utc|num|serial|h|hours|s|seconds|min|minutes|days)?|zeit|tid|yyyymmdd\w*|hours|seconds|days"
)
_SECONDS_IN = {"s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600,
               "hour": 3600, "d": 86400, "day": 86400}  # fmt: skip
_DATENUM_1970, _EXCEL_1970 = 719529, 25569


@dataclass(frozen=True)
class Table:
    """Raw columns, with a way to turn one into numbers."""

    names: list[str]
    units: list[str]
    cells: list[pd.Series]
    numbers: Callable[[int], Array]
    where: Where
    named: bool = True

    def mostly(self, column: int, test: Callable[[str], bool]) -> bool:
        cells = self.cells[column]
        sample = cells.iloc[:: len(cells) // 20 + 1].dropna()
        return 2 * sum(test(clean(str(cell))) for cell in sample) > len(sample)

    def is_numeric(self, column: int) -> bool:
        return self.cells[column].dtype.kind in "fiu" or self.mostly(column, is_number)


def find_times(table: Table, options: Options, notes: list[str]) -> tuple[Array | None, list[int]]:
    """Each row's time, and the columns that gave it. A row whose time is unreadable is an error."""
    times, used = _find(table, options, notes)
    if times is not None and np.isnat(times).any():
        row = int(np.isnat(times).argmax())
        text = " ".join(
            str(table.cells[j].iloc[row]) for j in used if pd.notna(table.cells[j].iloc[row])
        )
        cause = f"{text[:60]!r} is not a valid time" if text else "the time is missing"
        raise InputError(f"{table.where(row)}: {cause}. Correct it, or delete the row.")
    return times, used


def _find(table: Table, options: Options, notes: list[str]) -> tuple[Array | None, list[int]]:
    everything = range(len(table.names))
    chosen = everything if options.time is None else [find(options.time, table.names)]
    texts = [j for j in everything if table.cells[j].dtype.kind not in "fiu"]
    for j in (j for j in chosen if j in texts):
        if table.mostly(j, dates.is_date):
            return _with_clock(table, j, options)
    for j in (j for j in chosen if j in texts):
        if table.mostly(j, dates.is_elapsed):
            elapsed = pd.to_timedelta(table.cells[j].str.strip(), errors="coerce")
            return elapsed.to_numpy().astype("m8[ms]"), [j]
    if options.time is None and (parts := _part_columns(table)):
        return _from_part_columns(table, parts), parts
    for j in chosen:
        if options.time is not None or _names_time(table, j):
            if not table.is_numeric(j) and table.mostly(j, dates.is_time_of_day):
                elapsed = pd.to_timedelta(table.cells[j].str.strip(), errors="coerce")
                return _increasing(elapsed.to_numpy().astype("m8[ms]"), table, j), [j]
            if not table.is_numeric(j):
                return np.full(len(table.cells[j]), np.datetime64("NaT"), "M8[ms]"), [j]
            return _from_numbers(table, j, options, notes)
    return None, []


def _increasing(elapsed: Array, table: Table, column: int) -> Array:
    if (back := np.diff(elapsed) < np.timedelta64(0)).any():
        raise InputError(
            f"{table.where(int(back.argmax()) + 1)}: {table.names[column]!r} starts again, so it is"
            " a time of day without a date. Add the dates."
        )
    return elapsed


def _clock_column(table: Table, date: int) -> int | None:
    for j in (date + 1, date - 1):
        if not 0 <= j < len(table.names):
            continue
        named = key(table.names[j]) in _PARTS[3] - {"h"} | {"timeutc", "hourutc"}
        if table.mostly(j, dates.is_time_of_day) or (named and table.is_numeric(j)):
            return j
    return None


def _with_clock(table: Table, column: int, options: Options) -> tuple[Array, list[int]]:
    """Dates as text, with the time of day from a neighbouring column if they hold none."""
    cells = table.cells[column]
    if cells.dtype.kind in "fiu":
        cells = cells.map(lambda value: f"{value:.0f}", na_action="ignore")
    times = dates.parse_dates(cells, options.dayfirst, table.where)
    clock = _clock_column(table, column)
    midnight = times.astype("M8[D]")
    if clock is None or (times > midnight).any():
        return times, [column]
    if table.is_numeric(clock):
        seconds = _clock_seconds(table.numbers(clock))
        return times + np.round(seconds * 1000).astype("m8[ms]"), [column, clock]
    stamps = "1970-01-01 " + table.cells[clock].str.strip()
    of_day = dates.parse_dates(stamps, None, table.where) - np.datetime64(0, "ms")
    return times + of_day, [column, clock]


def _clock_seconds(values: Array) -> Array:
    """Hours of the day, or hhmm, or a spreadsheet's share of a day."""
    if np.nanmedian(values) >= 100:
        return dates.seconds_of_day(values // 100, values % 100, 0)
    share_of_day = np.nanmax(values) < 1
    return dates.seconds_of_day(values * (24 if share_of_day else 1), 0, 0)


def _part_columns(table: Table) -> list[int]:
    if not table.named:
        ranges = ((1800, 2300), (1, 12), (1, 31), (0, 24))
        if len(table.names) <= 4 or not all(map(table.is_numeric, range(4))):
            return []
        fits = (
            np.isin(table.numbers(j), range(a, b + 1)).mean() > 0.9
            for j, (a, b) in enumerate(ranges)
        )
        return list(range(4)) if all(fits) else []
    keys = [key(name) for name in table.names]
    parts: list[int] = []
    for aliases in _PARTS:
        found = [j for j, name in enumerate(keys) if name in aliases and j not in parts]
        # H, D and "min" are also the names of measurements.
        found = [j for j in found if len(keys[j]) > 3 or not parts or abs(j - parts[-1]) <= 2]
        if not found or (keys[found[0]] == "h" and (table.numbers(found[0]) % 1 > 0).any()):
            break
        parts.append(found[0])
    return parts if len(parts) >= 3 else []


def _from_part_columns(table: Table, parts: list[int]) -> Array:
    year, month, day = (table.numbers(j) for j in parts[:3])
    if len(parts) == 4 and not table.is_numeric(parts[3]):
        stamps = "1970-01-01 " + table.cells[parts[3]].str.strip()
        of_day = dates.parse_dates(stamps, None, table.where) - np.datetime64(0, "ms")
        seconds = of_day / np.timedelta64(1, "s")
    elif len(parts) == 4:
        seconds = _clock_seconds(table.numbers(parts[3]))
    else:
        clock = [table.numbers(j) for j in parts[3:]] + [np.zeros(len(year))] * (6 - len(parts))
        seconds = dates.seconds_of_day(*clock)
    return dates.from_parts(dates.full_years(year), month, day, seconds)


def _names_time(table: Table, column: int) -> bool:
    name = key(table.names[column])
    if _TIME_NAME.fullmatch(name) or " since " in table.units[column]:
        return True
    if column > 0 or not table.is_numeric(0) or (table.named and name not in ("t", "hour")):
        return False
    # "T" is also a period, and a first column without a name may be anything.
    values = table.numbers(0)
    return bool(
        len(values) > 2 and (np.diff(values) > 0).all() and (table.named or values[0] > 1e4)
    )


def _from_numbers(
    table: Table, column: int, options: Options, notes: list[str]
) -> tuple[Array, list[int]]:
    name, values = table.names[column], table.numbers(column)
    if np.isnan(values).all():
        return values.astype("M8[ms]"), [column]
    unit, _, epoch = table.units[column].lower().partition(" since ")
    unit = unit or re.sub(r"^(elapsed|time)+", "", key(name))
    factor = _SECONDS_IN.get(unit) or _SECONDS_IN.get(unit.removesuffix("s"))
    middle, whole = np.nanmedian(values), not (values % 1 > 0).any()

    def since(origin: np.datetime64 | np.timedelta64, seconds: Array) -> tuple[Array, list[int]]:
        # Serial days are often saved with too few digits to give the second.
        minutes = np.round(seconds / 60) * 60
        slack = 45 if np.nanmedian(np.abs(np.diff(seconds, append=np.inf))) > 290 else 0.5
        seconds = minutes if np.nanmax(np.abs(minutes - seconds)) < slack else seconds
        seconds = np.where(np.abs(seconds) < 1e13, seconds, np.nan)
        return origin + np.round(seconds * 1000).astype("m8[ms]"), [column]

    zero = np.datetime64(0, "ms")
    if epoch and factor:
        return since(dates.parse_dates(pd.Series([epoch]), None, table.where)[0], values * factor)
    if whole and re.fullmatch(r"(18|19|2[0-2])\d\d(0\d|1[0-2])[0-3]\d(\d\d){0,3}", f"{middle:.0f}"):
        times, used = _with_clock(table, column, options)
        if np.isnat(times).mean() < 0.1:
            return times, used
    if factor in (None, 86400) and 6.5e5 < middle < 2e6 and np.nanmin(values) > 1e5:
        notes.append(f"{name!r} is read as MATLAB serial days.")
        return since(zero, (values - _DATENUM_1970) * 86400)
    if not factor and 1e4 < middle < 1e5 and (not whole or re.search("date|excel", key(name))):
        notes.append(f"{name!r} is read as Excel serial days.")
        times, used = since(zero, (values - _EXCEL_1970) * 86400)
        if whole and (clock := _clock_column(table, column)) is not None:
            seconds = np.round(_clock_seconds(table.numbers(clock)))
            return times + seconds.astype("m8[s]"), [column, clock]
        return times, used
    if factor in (None, 1) and np.nanmin(values) > 1e8:
        notes.append(f"{name!r} is read as Unix time.")
        return since(zero, values / (1000 if middle > 1e11 else 1))
    if factor:
        return since(np.timedelta64(0, "ms"), values * factor)
    steps = np.diff(np.unique(values[np.isfinite(values)]))
    if options.time_step is None or not len(steps):
        raise InputError(
            f"the unit of the time column {name!r} is not stated. Name it as in 'time (h)', or"
            " give time_step."
        )
    return since(np.timedelta64(0, "ms"), values / np.median(steps) * options.time_step * 3600)
