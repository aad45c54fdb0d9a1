"""Finding the regular grid behind real time stamps."""

from dataclasses import dataclass

import numpy as np

from .._base.arguments import Array, duration_text
from .._base.errors import InputError

_USUAL_STEPS = 60 * np.array([1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 240, 360, 720, 1440])


@dataclass(frozen=True)
class Grid:
    rows: Array | None  # The stamps that are kept, in order of time; None for all, as they are.
    slots: Array
    step: float | None  # Hours.
    start: float  # Seconds.
    notes: tuple[str, ...] = ()


def put_on_grid(ticks: Array, ticks_per_second: float, step_hours: float | None) -> Grid:
    """Give each stamp its nearest slot. Of the stamps that share a slot, the nearest stays."""
    gaps = np.diff(ticks)
    if not len(gaps):
        return Grid(None, np.zeros(1, np.int64), step_hours, ticks[0] / ticks_per_second)
    first = gaps[0] / ticks_per_second / 3600
    if first > 0 and step_hours in (None, first) and (gaps == gaps[0]).all():
        return Grid(None, np.arange(len(ticks)), float(first), ticks[0] / ticks_per_second)

    order = None if (gaps >= 0).all() else np.argsort(ticks, kind="stable")
    seconds = np.round((ticks if order is None else ticks[order]) / ticks_per_second, 3)
    intervals = np.round(np.diff(seconds), 2)
    intervals = intervals[intervals > 0]
    coverage = _sustained(intervals)
    step = step_hours * 3600 if step_hours else _usual_step(intervals, coverage)

    sample = seconds[:: len(seconds) // 5000 | 1]
    phases, counts = np.unique(np.round(sample % step, 2) % step, return_counts=True)
    phase = phases[counts.argmax()]
    exact = (seconds - phase) / step
    slots = np.floor(exact + 0.5).astype(np.int64)
    count = len(slots)
    if (np.diff(slots) == 0).any():
        by_nearness = np.lexsort((np.abs(exact - slots), slots))
        kept = by_nearness[np.diff(slots[by_nearness], prepend=slots[0] - 1) > 0]
        order, slots = kept if order is None else order[kept], slots[kept]

    notes = []
    text = duration_text(step / 3600)
    if dropped := count - len(slots):
        notes.append(
            f"{dropped:,} of {count:,} rows were dropped, because a nearer row shares their"
            f" {text} time step. To use another step, give time_step."
        )
    for interval, covered in coverage.items():
        if interval > 1.5 * step and covered > 0.05 * sum(coverage.values()):
            slower = duration_text(interval / 3600)
            notes.append(
                f"{covered / sum(coverage.values()):.0%} of the record is sampled every {slower},"
                f" not every {text}. The steps between count as gaps, which overstates the rate"
                f" of storms. Give time_step='{slower}'."
            )
    start = float(slots[0] * step + phase)
    return Grid(order, slots - slots[0], step / 3600, start, tuple(notes))


def _sustained(intervals: Array) -> dict[float, float]:
    """The time that each interval covers in runs of five, which scattered gaps seldom make."""
    same = np.diff(intervals) == 0
    runs = intervals[4:][same[3:] & same[2:-1] & same[1:-2] & same[:-3]]
    values, counts = np.unique(runs, return_counts=True)
    if counts.sum() < 0.02 * len(intervals):
        return {}
    return dict(zip(values.tolist(), (values * counts).tolist(), strict=True))


def _usual_step(intervals: Array, coverage: dict[float, float]) -> float:
    if coverage:
        return max(coverage, key=lambda interval: coverage[interval])
    if not len(intervals):
        raise InputError("every row has the same time. Check the time column.")
    # The stamps wander, or most are missing.
    rough = np.quantile(intervals, 0.25, method="lower")
    typical = float(np.median(intervals[intervals < 1.5 * rough]))
    nearest = _USUAL_STEPS[np.abs(_USUAL_STEPS - typical).argmin()]
    return float(nearest) if abs(nearest - typical) < 0.1 * typical else typical
