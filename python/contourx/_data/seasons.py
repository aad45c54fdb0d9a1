"""Whether a record covers the year evenly."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import HOURS_PER_YEAR, Array
from .._base.quantities import columns_of
from .record import Record, thinned

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
_MONTH_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
# Coverage, as a share of the mean: of one month, and of three in a row.
_MISSING, _THIN = 0.1, 0.6
_EVEN_SEASON = (0.72, 1.32)
# A filtered record has so many gaps a year, each under so many hours, for this share of its time.
_FILTERED_GAPS, _LONGEST_WEATHER, _FILTERED_SHARE = 6, 60 * 24, 0.15


def main_column(names: Sequence[str]) -> int:
    """The variable that makes a storm severe: Hs, or else the wind, or else the first."""
    return (columns_of(["hs"], names) or columns_of(["wind"], names) or [0])[0]


def months_of(record: Record, rows: Any = slice(None)) -> Array:
    """From 0. Without a calendar, the record is taken to start with a year."""
    if record.start is not None:
        return record.times(rows).to_numpy().astype("M8[M]").astype(np.int64) % 12
    days = record.slots[rows] * record.step % HOURS_PER_YEAR / 24
    return np.searchsorted(np.cumsum(_MONTH_DAYS), days, "right")


def _named(months: Array, record: Record) -> str:
    """Runs of the marked months, around the year's end too."""
    firsts, lasts = (np.flatnonzero(months & ~np.roll(months, shift)) for shift in (1, -1))
    runs = zip(firsts, np.roll(lasts, -int(lasts[0] < firsts[0])), strict=True)
    if record.start is not None:
        return ", ".join("–".join(dict.fromkeys([MONTHS[a], MONTHS[b]])) for a, b in runs)
    ends = np.r_[0, np.cumsum(_MONTH_DAYS)]
    days = ", ".join(f"{ends[a] + 1:.0f}–{ends[b + 1]:.0f}" for a, b in runs)
    return f"days {days} of each year, counted from the first row"


def _bias(record: Record, rows: Array, months: Array, coverage: Array) -> str:
    """From how often each month is stormy. A missing month is taken to be like its neighbours."""
    column = main_column(record.variables.names)
    values, seen = record.values[rows, column], coverage > _MISSING
    stormy = np.bincount(months, values > np.quantile(values, 0.95), 12)[seen]
    shares = stormy / np.bincount(months, minlength=12)[seen]
    shares = np.interp(np.arange(12), np.flatnonzero(seen), shares, period=12)
    counted = np.average(shares, weights=coverage) / max(shares.mean(), 1e-9)
    name = record.variables.names[column]
    if seen.all():
        if abs(counted - 1) < 0.03:
            return f"High {name} is about as common then as at other times, so the bias is small."
        way, kind = ("low", "stormy") if counted < 1 else ("high", "calm")
        return f"That is a {kind} time for {name}, so return values are too {way}."
    if counted < 1:
        return f"The months beside it are stormy for {name}, so return values are probably too low."
    return (
        "If that time has storms of its own, such as hurricanes, return values are too low, perhaps"
        f" by far. If it is as calm as the months beside it, those of {name} are somewhat too high."
    )


def _season_doubts(record: Record) -> list[str]:
    rows = thinned(np.arange(len(record)))
    months = months_of(record, rows)
    coverage = np.bincount(months, record.steps_seen(rows), 12) / _MONTH_DAYS
    coverage /= coverage.mean()
    seasons = (np.roll(coverage, 1) + coverage + np.roll(coverage, -1)) / 3
    thin = coverage < _THIN
    if not thin.any():
        if _EVEN_SEASON[0] <= seasons.min() and seasons.max() <= _EVEN_SEASON[1]:
            return []
        thin = coverage < (coverage.min() + coverage.max()) / 2
    share = coverage[thin].mean() / coverage[~thin].mean()
    amount = "nothing" if share == 0 else f"only {share:.0%} of its usual coverage"
    return [
        f"the record is seasonally lopsided: it has {amount} in {_named(thin, record)}."
        f" {_bias(record, rows, months, coverage)} Use whole years, or fill that time from a hindcast."
        " To study a season, give the whole record with where=, or use by_month."
    ]


def _filter_doubts(record: Record) -> list[str]:
    """Outages are few and long, or short. A filter on the weather leaves many gaps of days."""
    span = record.slots[-1] - record.slots[0] + 1
    if len(record) > (1 - _FILTERED_SHARE) * span:
        return []
    gaps = (np.diff(record.slots) - 1) * record.step
    gaps = gaps[(gaps >= _core.short_gap) & (gaps < _LONGEST_WEATHER)]
    hours = span * record.step
    if (
        len(gaps) < max(20, _FILTERED_GAPS * hours / HOURS_PER_YEAR)
        or gaps.sum() < _FILTERED_SHARE * hours
    ):
        return []
    return [
        f"the record looks filtered: it has {len(gaps):,} gaps of days or weeks, and rows in only"
        f" {len(record) / span:.0%} of its span. A year then means a year spent in those rows, which"
        " overstates return values. Give the whole record with where=, or use by_sector."
    ]


def time_doubts(record: Record) -> list[str]:
    if record.time_step is None:
        return []
    doubts = _filter_doubts(record) or (_season_doubts(record) if record.step <= 10 * 24 else [])
    year = HOURS_PER_YEAR / record.step
    if record.start is not None and record.slots[-1] - record.slots[0] - len(record) > year:
        ends = np.r_[0, np.flatnonzero(np.diff(record.slots) > year) + 1, len(record)]
        for first, count in zip(ends[:-1], np.diff(ends), strict=True):
            if count <= min(24, len(record) / 100):
                doubts.append(
                    f"{count} row(s) at {record.times([first])[0]} lie more than a year from all"
                    " others. Check for a mistyped year."
                )
    return doubts[:5]
