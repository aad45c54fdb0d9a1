"""Single rows that no sea can have produced: lone spikes, and seas too steep to stand."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import DataWarning, InputError, warn
from .._base.quantities import PERIODS, is_wind_component, key, quantity
from .._base.units import is_stated, size_of
from .derive import steepness
from .record import Record, as_frame, thinned
from .variables import Variables

# Sound records reach about 0.09 in significant steepness, and a single wave breaks at 1/7.
_STEEPEST = 0.12
_LEAST_HEIGHT = 0.5  # Metres. Below it, rounding decides the steepness.
# The logarithm of how far a storm's Hs can stand above a neighbour: a start, and more each hour.
# That is 1.7 times after one hour and 5 times after six. Hurricanes at buoys stay well within it.
_RISE, _RISE_PER_HOUR = 0.3, 0.23
_ROUGHNESS = 7  # Nor is anything a spike within so many of the record's usual steps.
_MOST_NAMED = 3


@dataclass(frozen=True)
class _Fault:
    rows: Array
    columns: tuple[int, ...]
    text: str  # With a place for the times.


def fault_doubts(record: Record) -> list[str]:
    def when(rows: Array) -> Any:
        return record.times(rows) if record.time_step else [f"row {k}" for k in record.slots[rows]]

    faults = _faults(list(record.values.T), record.variables, record.slots, record.time_step)
    return [_doubt(fault, when) for fault in faults]


def table_doubts(table: pd.DataFrame) -> list[str]:
    """As `fault_doubts`, for a table whose columns have gaps of their own."""
    return [_doubt(fault, table.index.__getitem__) for fault in _in_table(table)]


def drop_spikes(data: Any) -> pd.DataFrame:
    """A copy of the table in which lone spikes, and seas too steep to be real, are gaps.

    A spike is one or two rows that stand far above the rows before and after, given the time
    between them. A storm's peak is none. The warning names what went.
    """
    table = as_frame(data)
    kept = table.copy()
    for fault in _in_table(table):
        for column in fault.columns:
            values = kept.iloc[:, column].to_numpy(float, copy=True, na_value=np.nan)
            values[fault.rows] = np.nan
            kept.isetitem(column, values)
        text = f"{_described(fault, table.index.__getitem__)} These are taken as gaps."
        kept.attrs["notes"] = [*kept.attrs.get("notes", ()), text]
        warn(text, DataWarning)
    return kept


def _described(fault: _Fault, when: Any) -> str:
    named = ", ".join(map(str, when(fault.rows[:_MOST_NAMED])))
    more = len(fault.rows) - _MOST_NAMED
    return fault.text.replace("\0", named + f" and {more:,} more times" * (more > 0))


def _doubt(fault: _Fault, when: Any) -> str:
    remedy = " If that is a fault, drop it with contourx.drop_spikes, or --drop-spikes."
    return _described(fault, when) + remedy * bool(fault.columns)


def _in_table(table: pd.DataFrame) -> Iterator[_Fault]:
    if table.index.dtype.kind not in "mM" or table.index.hasnans:
        raise InputError("spikes are found by their times. Give a table with a DatetimeIndex.")
    hours = np.asarray((table.index - table.index.min()) / pd.Timedelta(hours=1), float)
    order = np.argsort(hours, kind="stable")
    columns = [
        column.to_numpy(float, na_value=np.nan)[order]
        if column.dtype.kind in "fiu" else np.full(len(order), np.nan)
        for _, column in table.items()
    ]  # fmt: skip
    variables = Variables.named(table.columns, table.attrs.get("units"))
    for fault in _faults(columns, variables, hours[order], 1.0, gaps=True):
        yield _Fault(order[fault.rows], fault.columns, fault.text)


def _faults(
    columns: list[Array], variables: Variables, slots: Array, step: float | None, gaps: bool = False
) -> Iterator[_Fault]:
    """Each fault's rows come worst first. Without a time step, there are no spikes."""
    names = variables.names
    kinds = [None if is_wind_component(name, names) else quantity(name) for name in names]
    kinds = ["t" if key(n) in ("t", "period") else k for n, k in zip(names, kinds, strict=True)]
    spiked: dict[int, Array] = {}
    for j, (values, kind) in enumerate(zip(columns, kinds, strict=True)):
        if step is None or kind not in ("hs", "wind", "t", *PERIODS):
            continue
        known = np.flatnonzero(np.isfinite(values)) if gaps else slice(None)
        rows = _spikes(values[known], slots[known], step, strict=kind != "hs")
        if len(rows):
            spiked[j] = rows = known[rows] if isinstance(known, np.ndarray) else rows
            text = f"{names[j]!r} has a lone spike, of up to {values[rows[0]]:.4g}, at \0."
            yield _Fault(rows, (j,), text)
    if kinds.count("hs") == 1:
        height = kinds.index("hs")
        for j in (j for j, kind in enumerate(kinds) if kind in ("t", *PERIODS)):
            yield from _steep(columns, variables, (height, j), spiked.get(height), kinds[j] == "t")


def _spikes(values: Array, slots: Array, step: float, strict: bool) -> Array:
    """Only the highest values are looked at, since only they can move a contour.

    Squalls and swell make the wind and the period leap, so `strict` asks for more, and for a value
    well above all the rest.
    """
    if len(values) < 10:
        return np.zeros(0, np.int64)
    sample = thinned(values, 2048)
    level = np.partition(sample, place := len(sample) - max(len(sample) // 50, 9) - 1)[place]
    high = np.flatnonzero(values > max(level, 0))
    lowest = np.minimum(values[(high - 1).clip(0)], values[(high + 1).clip(0, len(values) - 1)])
    leaps = high[values[high] > np.exp(_RISE + _RISE_PER_HOUR) * lowest]
    if not len(leaps):
        return leaps

    def rise(rows: Array, others: Array, peak: Array) -> tuple[Array, Array]:
        """Above the others, as a logarithm; and the hours to them, infinite past the ends."""
        inside = others.clip(0, len(values) - 1)
        hours = np.where(inside == others, np.abs(slots[rows] - slots[inside]) * step, np.inf)
        return np.log(peak / np.maximum(values[inside], 0.05 * level + 1e-30)), hours

    some = thinned(high, 256)
    steps, hours = rise(some, some - 1, values[some])
    usual = np.sort(np.abs(steps))[int((len(some) - 1) * (0.5 if len(some) > 40 else 0.3))]
    near = max(3, 2 * np.sort(hours)[(len(some) - 1) // 2])

    def standing_out(sides: list[tuple[Array, Array]], margin: float) -> Array:
        ratios = [
            above / np.maximum(_RISE + _RISE_PER_HOUR * hours.clip(1, 1e6), _ROUGHNESS * usual)
            for above, hours in sides
        ]
        # Beside a gap there is one witness only, so it must be twice as sure.
        (before, after), (far_before, far_after) = ratios, (hours > near for _, hours in sides)
        both = np.minimum(before, after)
        return (
            np.maximum(both, np.where(far_before, after, np.where(far_after, before, 0)) / 2)
            > margin
        )

    margin = 1.7 if strict else 1
    found = leaps[standing_out([rise(leaps, leaps + k, values[leaps]) for k in (-1, 1)], margin)]
    pairs = leaps[:-1][np.diff(leaps) == 1]
    lower = np.minimum(values[pairs], values[pairs + 1])
    pairs = pairs[
        standing_out([rise(pairs, pairs - 1, lower), rise(pairs + 1, pairs + 2, lower)], 2 * margin)
    ]
    found = np.unique(np.r_[found, pairs, pairs + 1])
    if strict and len(found):
        found = found[values[found] > 1.25 * values[np.setdiff1d(high, found)].max(initial=level)]
    return found[np.argsort(-values[found], kind="stable")]


def _steep(
    columns: list[Array],
    variables: Variables,
    pair: tuple[int, int],
    spiked: Array | None,
    vague: bool,
) -> Iterator[_Fault]:
    """`vague` is for a column called T, which may be no period at all."""
    hs, period = (columns[j] for j in pair)
    hs_unit, period_unit = (variables.units[j] for j in pair)
    metres = size_of(hs_unit, "length") if is_stated(hs_unit) else 1
    seconds = size_of(period_unit, "time") if is_stated(period_unit) else 1
    if not (metres and seconds):
        return
    limit = _STEEPEST / steepness(metres, seconds)
    bound = np.square(period)
    bound *= limit
    rows = np.flatnonzero(hs > bound)
    rows = rows[(hs[rows] * metres >= _LEAST_HEIGHT) & (period[rows] > 0)]
    rows = rows if spiked is None else np.setdiff1d(rows, spiked)
    if not len(rows) or (vague and (len(rows) > 0.02 * len(hs) or np.nanmin(period) < 0)):
        return
    slopes = steepness(hs[rows] * metres, period[rows] * seconds)
    names = " and ".join(repr(variables.names[j]) for j in pair)
    text = (
        f"{names} give a steepness of up to {slopes.max():.2g}, where no sea exceeds {_STEEPEST:g}"
    )
    rows = rows[np.argsort(-hs[rows], kind="stable")]
    if len(rows) > max(0.1 * len(hs), 10):
        remedy = (
            "Check that they are a height and a period, and state their units, as in 'Hs (ft)'."
        )
        yield _Fault(rows, (), f"{text}, in {len(rows) / len(hs):.0%} of the rows. {remedy}")
    else:
        yield _Fault(rows, pair, f"{text}, at \0.")
