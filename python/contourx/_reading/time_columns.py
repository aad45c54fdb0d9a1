"""Finding which columns of a table give the time."""

import re

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.quantities import find, key
from . import dates, providers, serial_times, time_parts, zones
from .sheet import Options
from .table import Table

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
    return len(names) == 3 and all(key(name) in time_parts.PARTS[k] for k, name in enumerate(names))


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
    table: Table, options: Options, zone: str, notes: list[str], warnings: list[str]
) -> tuple[Array | None, list[int]]:
    """Each row's time in UTC, and the columns that gave it. `zone` is stated above the table."""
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
    return _in_utc(times, table, used, options.time_zone, zone, notes, warnings), used


def _in_utc(
    times: Array,
    table: Table,
    used: list[int],
    given: str | None,
    above: str,
    notes: list[str],
    warnings: list[str],
) -> Array:
    """The nearest statement holds: the stamp's own, the user's, the row's, the header's, the file's."""
    header = " ".join(f"{table.names[j]} {table.units[j]}" for j in used)
    first = str(table.cells[used[-1]].iloc[0])
    if (
        re.search(r"\d ?(Z|UTC|GMT)$|:\d\d ?(UTC|GMT)? ?[+-]\d", first)
        or table.units[used[0]] == "UTC"
    ):
        return times
    if re.search("(?i)unix|posix|epoch", header) or any(
        note.endswith("Unix time.") for note in notes
    ):
        return times
    column = next(
        (
            j
            for j, name in enumerate(table.names)
            if zones.states_zone(name, str(table.cells[j].iloc[0]))
        ),
        None,
    )
    stated = zones.zone_in(header)
    if given or column is None or zones.is_known(stated):
        zone = given or (stated if zones.is_known(stated) else above or stated)
        return zones.in_utc(times, zone, notes, warnings)
    codes, labels = pd.factorize(table.cells[column])
    times = times.copy()
    for code, label in enumerate(labels[:50]):
        times[codes == code] = zones.in_utc(
            times[codes == code], zones.zone_of_value(str(label)), notes, warnings
        )
    return times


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
    if options.time is None and (parts := time_parts.part_columns(table)):
        return time_parts.from_part_columns(table, parts), parts
    if options.time is None and (grouped := time_parts.from_groups(table)):
        return grouped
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
        named = key(table.names[j]) in time_parts.PARTS[3] - {"h"} | {"timeutc", "hourutc"}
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
    times, used = time_parts.with_clock(times, table, clock)
    return times, [column, *used]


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
    times, used = time_parts.with_clock(times, table, clock)
    return times, [column, *used]
