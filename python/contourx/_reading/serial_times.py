"""Times written as numbers: counts since an epoch, or a date's digits."""

import re

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.quantities import key
from . import dates

_SECONDS_IN = {
    "ns|nanoseconds?": 1e-9,
    "[uμ]s|microseconds?": 1e-6,
    "ms|msecs?|millis|milliseconds?": 1e-3,
    "s|secs?|seconds?": 1.0,
    "mins?|minutes?": 60.0,
    "h|hrs?|hours?": 3600.0,
    "d|days?": 86400.0,
}
# Each count of days: the names that give it away, and its value at the start of 1970.
_DAY_COUNTS = {
    "MATLAB serial days": ("datenum|matlab", 719529),
    "Excel serial days": ("excel", 25569),
    "modified Julian days": ("mjd|modifiedjulian", 40587),
    "Julian days": ("^(jd|julian)", 2440587.5),
}
_EPOCH = np.datetime64(0, "ms")


def seconds_in(unit: str) -> float | None:
    return next((s for names, s in _SECONDS_IN.items() if re.fullmatch(names, unit.lower())), None)


def stated_unit(name: str, unit: str, given: str | None) -> str:
    """Such as "h" or "hours since 1900-01-01", from an option, the header or the name."""
    if given:
        if not (seconds_in(given.partition(" since ")[0].strip()) or _day_count(given)):
            raise InputError(
                f"the time's unit is {given!r}. Give one such as 'hours since 1900-01-01', 'h',"
                " 'matlab' or 'excel'."
            )
        return given
    if found := re.search(
        r"([a-z]+)[ _]since[ _](\d[^)\]]*|epoch)", f"{unit}]{name}", re.IGNORECASE
    ):
        return f"{found[1]} since {found[2].replace('_', '-').replace('epoch', '1970')}"
    return unit or re.sub(r"^(elapsed|time(stamp)?|unix|epoch)+", "", key(name))


def is_compact_date(value: float) -> bool:
    return bool(re.fullmatch(r"(18|19|2[0-2])\d\d(0\d|1[0-2])[0-3]\d(\d\d){0,3}", f"{value:.0f}"))


def _day_count(text: str) -> str | None:
    return next((n for n, (names, _) in _DAY_COUNTS.items() if re.search(names, key(text))), None)


def _after(origin: np.datetime64 | np.timedelta64, seconds: Array) -> Array:
    # Serial days are often saved with too few digits to give the second.
    minutes = np.round(seconds / 60) * 60
    slack = 45 if np.nanmedian(np.abs(np.diff(seconds, append=np.inf))) > 290 else 0.5
    seconds = minutes if np.nanmax(np.abs(minutes - seconds)) < slack else seconds
    seconds = np.where(np.abs(seconds) < 1e13, seconds, np.nan)
    return origin + np.round(seconds * 1000).astype("m8[ms]")


def _since(values: Array, unit: str) -> Array:
    step, _, epoch = unit.partition(" since ")
    epoch = re.sub(r"^(\d{4})$", r"\1-01-01", epoch.strip())
    epoch = re.sub(r"(?<=[ :])(\d)\b", r"0\1", epoch)  # CF allows 1900-1-1 0:0:0.
    origin = dates.parse_dates(pd.Series([epoch]), None, lambda _: "the time's unit")[0]
    if np.isnat(origin) or not (factor := seconds_in(step.strip())):
        raise InputError(f"the time's unit {unit!r} is not like 'hours since 1900-01-01'. Mend it.")
    return _after(origin, values * factor)


def _digits(values: Array) -> Array:
    """yyyymmdd.hhmmss as SWAN writes it, or yyyymmdd and a share of the day as CDO does."""
    day = np.floor(values)
    clock = np.round((values - day) * 1e6)
    seconds = dates.seconds_of_day(clock // 1e4, clock // 100 % 100, clock % 100)
    if np.isnan(seconds).mean() > 0.2:
        seconds = np.round((values - day) * 1440) * 60
    return dates.from_parts(day // 1e4, day // 100 % 100, day % 100, seconds)


def _guessed_day_count(values: Array, name: str, unit: str, step: float | None) -> str | None:
    """Hours since 1900 are as large as MATLAB's days, but they step by a sixth or more."""
    first, middle = np.nanmin(values), np.nanmedian(values)
    whole = not (values % 1 > 0).any()
    spacing = np.median(np.diff(np.unique(values[np.isfinite(values)]), append=np.inf))
    if first > 2.37e6 and middle < 2.53e6 and spacing < 0.16:
        return "Julian days"
    if first > 1e5 and 6.5e5 < middle < 2e6:
        in_days = seconds_in(unit) or "date" in key(name) or np.isclose(24 * spacing, step or 0)
        daily = spacing == 1 and 7.08e5 < first < 7.44e5  # From 1940 to 2035.
        if (
            spacing < 0.16
            or daily
            or (first < 7.7e5 and (in_days or (not whole and spacing < 0.3)))
        ):
            return "MATLAB serial days"
    if not seconds_in(unit) and 1e4 < middle < 1e5 and (not whole or "date" in key(name)):
        return "Excel serial days"
    return None


def _unix(values: Array, name: str, factor: float | None) -> Array | None:
    named = re.search("unix|posix|epoch", key(name))
    if not factor:
        largest = np.nanmax(np.abs(values))
        factor = next((f for f in (1, 1e-3, 1e-6) if largest * f < 1e11), 1e-9)
        named = named or np.nanmin(values) * factor < -1e7
    seconds = values * factor
    # A count that runs past 2100 has another epoch, or is a date's digits.
    if factor <= 1 and (named or (np.nanmin(seconds) > 1e8 and np.nanmedian(seconds) < 4.1e9)):
        return _after(_EPOCH, seconds)
    return None


def decode(
    values: Array, name: str, unit: str, step: float | None, notes: list[str], warnings: list[str]
) -> Array:
    """Dates, or elapsed time if the numbers have no epoch. `step` is the user's, in hours."""
    if " since " in unit:
        return _since(values, unit)
    factor = seconds_in(unit)
    if not factor and np.nanmax(values) < 1e8 and is_compact_date(np.floor(np.nanmedian(values))):
        times = _digits(values)
        if np.isnat(times).mean() < 0.1:
            return times
    named = _day_count(unit) or _day_count(name)
    if named == "Julian days" and np.nanmin(values) < 2e6:
        named = None  # Many call the day of the year so.
    count = named or (factor in (None, 86400) and _guessed_day_count(values, name, unit, step))
    if count:
        times = _after(_EPOCH, (values - _DAY_COUNTS[count][1]) * 86400)
        notes.append(f"{name!r} is read as {count}.")
        unusual = count.startswith("Excel") and not 27e3 < np.nanmedian(values) < 49e3
        if not named and (unusual or not ((values % 1 > 0).any() or "date" in key(name))):
            warnings.append(
                f"{name!r} is read as {count}, so it starts at {times[0]}. If it counts something"
                " else, give time_unit (--time-unit), such as 'hours since 1900-01-01'."
            )
        return times
    if (unix := _unix(values, name, factor)) is not None:
        notes.append(f"{name!r} is read as Unix time.")
        return unix
    if factor:
        return _after(np.timedelta64(0, "ms"), values * factor)
    steps = np.diff(np.unique(values[np.isfinite(values)]))
    if step is None or not len(steps):
        raise InputError(
            f"the unit of the time column {name!r} is not stated, and its values, from"
            f" {np.nanmin(values):.12g}, do not settle it. Give time_unit (--time-unit), such as"
            " 'hours since 1900-01-01', 'matlab' or 'h', or give time_step."
        )
    return _after(np.timedelta64(0, "ms"), values / np.median(steps) * step * 3600)
