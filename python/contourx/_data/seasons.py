"""Whether a record covers the year evenly."""

import numpy as np

from .._base.arguments import HOURS_PER_YEAR, Array
from .record import Record, thinned

SEASONS = ("Dec–Feb", "Mar–May", "Jun–Aug", "Sep–Nov")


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
