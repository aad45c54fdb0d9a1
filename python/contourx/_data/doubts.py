"""What looks wrong in a record. `contourx inspect` prints it, and every fit warns of it."""

import numpy as np

from .._base.arguments import HOURS_PER_YEAR, Array
from .._base.errors import DataWarning, ExtrapolationWarning, warn
from .._base.quantities import NOT_NEGATIVE, PERIODS, is_direction, is_wind_component, quantity
from .record import Record

SEASONS = ("Dec–Feb", "Mar–May", "Jun–Aug", "Sep–Nov")
_FILL_VALUES = (99, 99.9, 99.99, 999, 999.9, 9999, 99999, -9, -9.99, -99, -99.9, -999, -999.9,
                -9999, -99999, -32767, -32768)  # fmt: skip
_SAMPLE = 8192
_FAR_BEYOND_THE_RECORD = 10


def thinned(values: Array, size: int = _SAMPLE) -> Array:
    """About `size` rows, evenly spread. An odd stride does not follow the time of day."""
    return values[:: len(values) // size | 1]


def warn_of_doubts(record: Record) -> None:
    for doubt in column_doubts(record) + time_doubts(record):
        warn(doubt, DataWarning)


def warn_if_far_beyond(return_period: float, years: float) -> None:
    if return_period > _FAR_BEYOND_THE_RECORD * years:
        warn(
            f"a return period of {return_period:g} years is {return_period / years:.0f} times the"
            f" record's {years:.3g} years, so the result is very uncertain. Use a longer record,"
            " and compare methods or bootstrap to see how uncertain.",
            ExtrapolationWarning,
        )


def column_doubts(record: Record) -> list[str]:
    doubts = []
    names = record.variables.names
    for name, values in zip(names, record.values.T, strict=True):
        kind = None if is_wind_component(name, names) else quantity(name)
        low, high = values.min(), values.max()
        fills = [v for v in dict.fromkeys((high, low)) if _is_fill(v, values, name)]
        doubts += [
            f"{name!r} is {fill:g} in {np.count_nonzero(values == fill):,} rows, which looks like"
            f" a fill value. If so, set it to NaN, or read with missing=[{fill:g}]."
            for fill in fills
        ]
        if kind in NOT_NEGATIVE and low < 0 and low not in fills:
            doubts.append(
                f"{name!r} is negative in {np.count_nonzero(values < 0):,} rows, down to {low:g}."
                " Set those values to NaN."
            )
        if kind in PERIODS and low == 0:
            doubts.append(
                f"{name!r} is 0 in {np.count_nonzero(values == 0):,} rows, which no wave period is."
                " Set those rows to NaN."
            )
        if kind in PERIODS and (steps := coarse_steps(values)):
            doubts.append(
                f"{name!r} takes only about {steps} distinct values, which distorts its tails."
                " Spread them with contourx.debin, or --debin."
            )
    return doubts


def _is_fill(extreme: float, values: Array, name: str) -> bool:
    if abs(extreme) < 1e20 and not np.isclose(extreme, _FILL_VALUES, rtol=1e-6).any():
        return False
    if is_direction(name):
        return abs(extreme) > 360
    # A real extreme has other values near it.
    others = values[values != extreme]
    return bool(len(others) and np.abs(others - extreme).min() > 0.1 * np.ptp(others))


def coarse_steps(values: Array) -> int:
    """The number of distinct values, if they are few and more than 4% apart; otherwise 0."""
    sample = thinned(values)
    levels = np.unique(sample[sample > 0])
    if len(sample) < 200 or not 2 < len(levels) <= 64:
        return 0
    upper = levels[levels >= min(np.median(sample), levels[-2])]
    return len(levels) if np.median(np.diff(np.log(upper))) > 0.04 else 0


def season_shares(record: Record) -> Array:
    months = record.times(thinned(np.arange(len(record)))).month.to_numpy()
    return np.bincount(months % 12 // 3, minlength=4) / len(months)


def time_doubts(record: Record) -> list[str]:
    if record.start is None or record.time_step is None:
        return []
    doubts = []
    shares = season_shares(record)
    if shares.min() < 0.18 or shares.max() > 0.33:
        listing = ", ".join(f"{s} {share:.0%}" for s, share in zip(SEASONS, shares, strict=True))
        doubts.append(
            f"the record is seasonally lopsided ({listing}), so its rate of storms is biased."
            " Use whole years where you can."
        )
    year = HOURS_PER_YEAR / record.step
    if record.slots[-1] - record.slots[0] - len(record) > year:
        ends = np.r_[0, np.flatnonzero(np.diff(record.slots) > year) + 1, len(record)]
        for first, count in zip(ends[:-1], np.diff(ends), strict=True):
            if count <= min(24, len(record) / 100):
                doubts.append(
                    f"{count} row(s) at {record.times([first])[0]} lie more than a year from all"
                    " others. Check for a mistyped year."
                )
    return doubts[:5]
