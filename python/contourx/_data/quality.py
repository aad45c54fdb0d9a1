"""A record's span, coverage, ranges and doubts, for `contourx inspect` and the report."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Duration, duration_text, floats
from .._base.errors import collected_warnings
from .doubts import Doubt, worded
from .faults import faults_in
from .record import Record, as_record
from .variables import Variables

_SEASONS = ("Dec–Feb", "Mar–May", "Jun–Aug", "Sep–Nov")


@dataclass(frozen=True)
class Quality:
    facts: dict[str, str]
    coverage: pd.DataFrame  # Per cent of each year and season; empty without a calendar.
    ranges: pd.DataFrame
    doubts: list[Doubt]


def quality(
    table: pd.DataFrame, time_step: Duration | None = None, needed: Sequence[str] | None = None
) -> Quality:
    """Coverage counts the rows that have the `needed` columns: by default all, and if empty any."""
    known = table.notna()
    chosen = known if needed is None else known[list(needed)]
    counted = chosen.all(axis=1) if chosen.shape[1] else known.any(axis=1)
    candidates = chosen.columns if chosen.shape[1] else table.columns
    main = table[[candidates[Variables.named(candidates).main]]].apply(floats, args=("the table",))
    marker = main.replace([np.inf, -np.inf], np.nan).fillna(0).where(counted, axis=0)
    with collected_warnings() as caught:
        record = as_record(marker, time_step)
    found = _core.time_doubts(record.core)
    variables = Variables.named(table.columns, table.attrs.get("units"))
    for j in np.flatnonzero(known.any()):
        values = floats(table.iloc[:, j], f"column {table.columns[j]!r}")
        rows = np.flatnonzero(np.isfinite(values))
        if len(rows):
            alone = Record(values[rows, None], rows, None, None, variables.select([int(j)]))
            found += _core.value_doubts(alone.core)
    if table.index.dtype.kind in "mM":
        found += [fault for fault, _ in faults_in(table)]
    first, last = record.times([0, -1])
    facts = {
        "span": f"{first} to {last}",
        "rows": f"{len(table):,}, of which {len(record):,} count",
    }
    if "format" in table.attrs:
        facts = {"format": f"{table.attrs['format']}; {table.attrs['files']} file(s)", **facts}
    if record.time_step:
        share = len(record) / (record.slots[-1] - record.slots[0] + 1)
        facts["time step"] = duration_text(record.step)
        facts["observed"] = f"{record.years:.3g} years, with rows in {share:.1%} of the span"
    units = table.attrs.get("units", {})
    ranges = pd.DataFrame(
        {
            "unit": [units.get(name, "") for name in table.columns],
            "values": known.sum(),
            "min": table.min(),
            "median": table.median(),
            "max": table.max(),
        }
    )
    return Quality(
        facts,
        _coverage(record),
        ranges,
        [*(Doubt("times", 0, 0, str(warning)) for warning in caught), *map(worded, found)],
    )


def _coverage(record: Record) -> pd.DataFrame:
    if record.start is None or record.time_step is None:
        return pd.DataFrame()
    times = record.times()
    years, which = np.unique(times.year, return_inverse=True)
    counts = np.bincount(4 * which + times.month.to_numpy() % 12 // 3, minlength=4 * len(years))
    leap = (years % 4 == 0) & ((years % 100 != 0) | (years % 400 == 0))
    days = np.array([90, 92, 92, 91]) + np.outer(leap, [1, 0, 0, 0])
    observed = counts.reshape(-1, 4) * record.step / 24
    shares = np.c_[observed / days, observed.sum(axis=1) / days.sum(axis=1)]
    return pd.DataFrame(
        np.round(100 * shares).astype(int), index=years, columns=[*_SEASONS, "year"]
    )
