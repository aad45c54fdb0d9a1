"""Finding which columns of a table give the time."""

import re

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.quantities import find, key
from . import dates, providers, serial_times
from .sheet import Options
from .table import Table

_PARTS = (
    {"year", "yyyy", "yy", "yr", "y", "år", "jahr", "aa", "año", "année"},
    {"month", "mm", "mo", "mon", "m", "mnd", "monat", "mes", "mois"},
    {"day", "dd", "dy", "d", "dag", "tag", "dia", "día", "jour"},
    {"hour", "hh", "hr", "h", "hours", "stunde", "time", "hhmm", "hora", "heure"},
    {"minute", "mm", "min", "mn", "mi", "minutes"},
    {"second", "ss", "sec", "seconds"},
)
_TIME_NAME = re.compile(
    r"(valid|elapsed|excel|matlab|unix|posix|serial|utc|obs|epoch)*"
    r"(time|date|datetime|timestamp|datenum|elapsed|epoch|unix|posix)"
    r"(utc|gmt|num|serial|unix|epoch|index|h|hours|s|secs?|seconds|[munμ]s|millis|min|minutes|days)*"
    r"|zeit|tid|fecha|yyyymmdd\w*|hours|seconds|days|m?jd|juld|julian(day|date)|\w*ssince\d*\w*"
)
_HINTS_AT_TIME = re.compile(r"(?i).*(time|date|epoch|unix).*|(?-i:t[_A-Z\d].*|.*_t|ts|dt)")


def is_time_column(table: Table, column: int) -> bool:
    if table.cells[column].dtype.kind in "Mm":
        return True
    if not table.is_numeric(column):
        return table.mostly(column, dates.is_date)
    return _names_time(table, column)


def rank_of_time(name: str) -> int:
    """The observations' own time comes before such as a forecast's start."""
    plain = key(name)
    if providers.is_like(providers.OTHER_TIMES, plain):
        return 3
    return 0 if "valid" in plain else 1 if "utc" in plain or "gmt" in plain else 2


def _starts_date(table: Table, column: int) -> bool:
    names = table.names[column : column + 3]
    return len(names) == 3 and all(key(name) in _PARTS[k] for k, name in enumerate(names))


def _is_small(table: Table, column: int) -> bool:
    cells = table.cells[column]
    return cells.dtype.kind in "fiu" and cells.abs().min() < 1e4 and not _starts_date(table, column)


def _same_times(table: Table, one: int, other: int) -> bool:
    count = 4 if _starts_date(table, one) else 2 if _clock_column(table, one) == one + 1 else 1
    pairs = zip(table.cells[one : one + count], table.cells[other:], strict=False)
    return all(ours.equals(theirs) for ours, theirs in pairs)


def _leads(table: Table, options: Options) -> list[int]:
    """The time columns that have measurements of their own, from left to right."""
    stamps = [
        j for j in range(len(table.names)) if is_time_column(table, j) or _starts_date(table, j)
    ]
    if len(stamps) < 2:
        return stamps
    # Beside dates, small numbers are a duration or an hour of the day.
    stamps = [j for j in stamps if not _is_small(table, j)] or stamps
    runs: list[list[int]] = []
    for j in stamps:
        if options.time not in (j, table.names[j]) and rank_of_time(table.names[j]) == 3:
            continue
        between = range(runs[-1][-1] + 1, j) if runs else ()
        measured = [k for k in between if table.is_numeric(k) and table.cells[k].notna().any()]
        if not runs or any(key(table.names[k]) not in ("step", "number") for k in measured):
            runs.append([])
        runs[-1].append(j)
    return [run[0] for run in runs]


def side_by_side(table: Table, options: Options) -> list[Table]:
    """Each time column with the columns beside it, where several tables share the rows."""
    leads, width = _leads(table, options), len(table.names)
    if len(leads) < 2 or all(_same_times(table, leads[0], j) for j in leads[1:]):
        return [table]

    def measures(columns: range) -> bool:
        return any(table.is_numeric(j) and not is_time_column(table, j) for j in columns)

    if measures(range(leads[-1] + 1, width)):
        cuts = leads[1:]
    elif measures(range(leads[0])):
        cuts = [j + 1 for j in leads[:-1]]  # Each time follows its measurements.
    else:
        cuts = leads[1:-1]
    if not cuts:
        return [table]
    parts = [table.of_columns(range(a, b)) for a, b in zip([0, *cuts], [*cuts, width], strict=True)]
    written = [np.any([cells.notna() for cells in part.cells], axis=0) for part in parts]
    return [part.of_rows(np.flatnonzero(rows)) for part, rows in zip(parts, written, strict=True)]


def find_times(
    table: Table, options: Options, notes: list[str], warnings: list[str]
) -> tuple[Array | None, list[int]]:
    """Each row's time, and the columns that gave it. A row whose time is unreadable is an error."""
    times, used = _find(table, options, notes, warnings)
    if times is None:
        return None, used
    if np.isnat(times).any():
        row = int(np.isnat(times).argmax())
        text = " ".join(
            str(table.cells[j].iloc[row]) for j in used if pd.notna(table.cells[j].iloc[row])
        )
        cause = f"{text[:60]!r} is not a valid time" if text else "the time is missing"
        raise InputError(f"{table.where(row)}: {cause}. Correct it, or delete the row.")
    header = f"{table.names[used[-1]]} {table.units[used[-1]]}"
    zone = re.search(r"(?:UTC|GMT) ?([+-])(\d\d?)(?::?(\d\d))?", header)
    if zone and not re.search(r"Z$|:\d\d ?[+-]\d", str(table.cells[used[-1]].iloc[0])):
        minutes = int(f"{zone[1]}1") * (60 * int(zone[2]) + int(zone[3] or 0))
        times = times - np.timedelta64(minutes, "m")
    return times, used


def _find(
    table: Table, options: Options, notes: list[str], warnings: list[str]
) -> tuple[Array | None, list[int]]:
    everything = sorted(range(len(table.names)), key=lambda j: rank_of_time(table.names[j]))
    if options.time is not None:
        return _among(table, [find(options.time, table.names)], options, notes, warnings)
    own = [j for j in everything if rank_of_time(table.names[j]) < 3]
    times, used = _among(table, own, options, notes, warnings)
    if times is None:
        return _among(table, everything[len(own) :], options, notes, warnings)
    return times, used


def _among(
    table: Table, chosen: list[int], options: Options, notes: list[str], warnings: list[str]
) -> tuple[Array | None, list[int]]:
    for j in chosen:
        if table.cells[j].dtype.kind in "Mm":
            return _with_clock(table, j, options)
    texts = [j for j in chosen if table.cells[j].dtype.kind not in "fiu"]
    for j in texts:
        if table.mostly(j, dates.is_date):
            return _with_clock(table, j, options)
    for j in texts:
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
            return _from_numbers(table, j, options, notes, warnings)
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
    if cells.dtype.kind in "Mm":
        times = cells.to_numpy().astype(f"{cells.dtype.kind}8[ms]")
    else:
        times = dates.parse_dates(cells, options.dayfirst, table.where)
    clock = _clock_column(table, column)
    if clock is None or times.dtype.kind == "m" or (times > times.astype("M8[D]")).any():
        return times, [column]
    return _plus_clock(times, table, clock), [column, clock]


def _plus_clock(days: Array, table: Table, clock: int) -> Array:
    if table.is_numeric(clock):
        return days + np.round(_clock_seconds(table.numbers(clock))).astype("m8[s]")
    stamps = "1970-01-01 " + table.cells[clock].astype(str).str.strip()
    return days + (dates.parse_dates(stamps, None, table.where) - np.datetime64(0, "ms"))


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
        if not all(fits):
            return []
        hours = pd.DataFrame({j: table.numbers(j) for j in range(4)})
        minutes = table.is_numeric(4) and np.isin(table.numbers(4), range(60)).all()
        return list(range(5 if minutes and hours.duplicated().mean() > 0.3 else 4))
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
    if len(parts) == 4:
        days = dates.from_parts(dates.full_years(year), month, day, np.zeros(len(year)))
        return _plus_clock(days, table, parts[3])
    clock = [table.numbers(j) for j in parts[3:]] + [np.zeros(len(year))] * (6 - len(parts))
    return dates.from_parts(dates.full_years(year), month, day, dates.seconds_of_day(*clock))


def _names_time(table: Table, column: int) -> bool:
    name = key(table.names[column])
    if _TIME_NAME.fullmatch(name) or " since " in table.units[column]:
        return True
    # "T" is also a period, and a first column without a name may be anything.
    first = column == 0 and (not table.named or name in ("t", "hour"))
    if not (first or name == "t" or _HINTS_AT_TIME.fullmatch(table.names[column])):
        return False
    values = pd.to_numeric(table.cells[column], errors="coerce").dropna().to_numpy(float)
    if len(values) < 3 or not table.is_numeric(column):
        return False
    if first:
        return bool((np.diff(values) > 0).all() and (table.named or values[0] > 1e4))
    return bool((np.diff(values) > 0).mean() > 0.9 and values[0] > 1e4)


def _from_numbers(
    table: Table, column: int, options: Options, notes: list[str], warnings: list[str]
) -> tuple[Array, list[int]]:
    name, values = table.names[column], table.numbers(column)
    if np.isnan(values).all():
        return values.astype("M8[ms]"), [column]
    unit = serial_times.stated_unit(name, table.units[column], options.time_unit)
    whole = not (values % 1 > 0).any()
    if "since" not in unit and whole and serial_times.is_compact_date(np.nanmedian(values)):
        times, used = _with_clock(table, column, options)
        if np.isnat(times).mean() < 0.1:
            return times, used
    times = serial_times.decode(values, name, unit, options.time_step, notes, warnings)
    clock = _clock_column(table, column)
    if clock is None or times.dtype.kind == "m" or (times > times.astype("M8[D]")).any():
        return times, [column]
    return _plus_clock(times, table, clock), [column, clock]
