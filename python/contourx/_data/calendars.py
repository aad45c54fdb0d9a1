"""Times of climate models' calendars, on the real one."""

import numpy as np

from .._base.arguments import Array
from .._base.errors import InputError


def real_times(times: Array, doubts: list[str]) -> Array:
    calendar = next(time.calendar for time in times if hasattr(time, "calendar"))
    if calendar == "360_day":
        raise InputError("its calendar has 360 days. Convert it with xarray's convert_calendar.")
    year, month, day, seconds = np.transpose([
        (t.year, t.month, t.day, t.hour * 3600 + t.minute * 60 + t.second + t.microsecond / 1e6)
        if hasattr(t, "calendar") else (np.nan,) * 4
        for t in times
    ])  # fmt: skip
    months = (12 * (year - 1970) + month - 1).astype("m8[M]") + np.datetime64("1970-01")
    days = months.astype("M8[D]") + (day - 1).astype("m8[D]")
    real = np.where(days.astype("M8[M]") == months, days, np.datetime64("NaT")) + np.round(
        seconds
    ).astype("m8[s]")
    if unreal := np.count_nonzero(np.isnat(real) & ~np.isnan(year)):
        doubts.append(
            f"its calendar is {calendar}, so {unreal:,} rows fall on a 29 February that never was."
            " They are left out."
        )
    return real
