"""Times that are spread over several columns, such as year, month, day and hour."""

import re

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.quantities import key
from . import dates
from .table import Table

PARTS = (
    {"year", "yyyy", "yy", "yr", "y", "år", "jahr", "aa", "año", "année"},
    {"month", "mm", "mo", "mon", "m", "mnd", "monat", "mes", "mois"},
    {"day", "dd", "dy", "d", "dag", "tag", "dia", "día", "jour"},
    {"hour", "hh", "hr", "h", "hours", "stunde", "time", "hhmm", "hora", "heure"},
    {"minute", "mm", "min", "mn", "mi", "minutes"},
    {"second", "ss", "sec", "seconds"},
)
_DAY_OF_YEAR = {"doy", "dayofyear", "yday", "yearday", "jday", "julianday", "ddd"}
_DIGITS = re.compile(r"(cc|yy)?yymmdd(hh(mm|mi|mn|nn)?(ss)?)?")


def plus_clock(days: Array, table: Table, clock: int) -> Array:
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


def part_columns(table: Table) -> list[int]:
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
    for aliases in PARTS:
        found = [j for j, name in enumerate(keys) if name in aliases and j not in parts]
        # H, D and "min" are also the names of measurements.
        found = [j for j in found if len(keys[j]) > 3 or not parts or abs(j - parts[-1]) <= 2]
        if not found or (keys[found[0]] == "h" and (table.numbers(found[0]) % 1 > 0).any()):
            break
        parts.append(found[0])
    return parts if len(parts) >= 3 else []


def from_part_columns(table: Table, parts: list[int]) -> Array:
    year, month, day = (table.numbers(j) for j in parts[:3])
    if len(parts) == 4:
        days = dates.from_parts(dates.full_years(year), month, day, np.zeros(len(year)))
        return plus_clock(days, table, parts[3])
    clock = [table.numbers(j) for j in parts[3:]] + [np.zeros(len(year))] * (6 - len(parts))
    return dates.from_parts(dates.full_years(year), month, day, dates.seconds_of_day(*clock))


def from_groups(table: Table) -> tuple[Array, list[int]] | None:
    """From groups of digits, such as CCYYMM and DDHHmm, or from a year and its day."""
    keys = [key(name) for name in table.names]
    for start, name in enumerate(keys):
        if name in PARTS[0] and set(keys[start + 1 : start + 2]) & _DAY_OF_YEAR:
            return _from_day_of_year(table, start)
        for stop in (
            range(min(start + 6, len(keys)), start + 1, -1) if re.match("cc|yy", name) else ()
        ):
            used = list(range(start, stop))
            if _DIGITS.fullmatch("".join(keys[start:stop])) and all(
                keys[j] and table.is_numeric(j) for j in used
            ):
                # Each pair of letters stands for two digits.
                pairs = [table.numbers(j) // 100**k % 100 if k < len(keys[j]) // 2 - 1 else table.numbers(j) // 100**k
                         for j in used for k in reversed(range(len(keys[j]) // 2))]  # fmt: skip
                if re.match("(cc|yy)yy", name):
                    pairs[:2] = [100 * pairs[0] + pairs[1]]
                year, month, day, *clock = pairs
                seconds = dates.seconds_of_day(*clock, *[np.zeros(len(year))] * (3 - len(clock)))
                return dates.from_parts(dates.full_years(year), month, day, seconds), used
    return None


def _from_day_of_year(table: Table, start: int) -> tuple[Array, list[int]]:
    year, day = dates.full_years(table.numbers(start)), table.numbers(start + 1)
    seconds = np.where((day >= 1) & (day < 367), np.round((day - 1) * 86400), np.nan)
    days = dates.from_parts(year, np.ones(len(year)), np.ones(len(year)), seconds)
    if set(map(key, table.names[start + 2 : start + 3])) & PARTS[3]:
        times, clock = with_clock(days, table, start + 2)
        return times, [start, start + 1, *clock]
    return days, [start, start + 1]


def with_clock(days: Array, table: Table, clock: int) -> tuple[Array, list[int]]:
    """Adds the time of day in a column, or in hours, minutes and seconds from that column on."""
    used = [clock]
    for aliases in PARTS[4:]:
        following = used[-1] + 1
        if (
            following < len(table.names)
            and key(table.names[following]) in aliases
            and table.is_numeric(clock)
            and np.isin(table.numbers(following), range(60)).all()
        ):
            used.append(following)
    if len(used) == 1:
        return plus_clock(days, table, clock), used
    seconds = dates.seconds_of_day(*map(table.numbers, used), *[0] * (3 - len(used)))
    return days + np.round(seconds).astype("m8[s]"), used
