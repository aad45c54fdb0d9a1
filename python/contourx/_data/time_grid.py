"""Finding the regular grid behind real time stamps."""

from dataclasses import dataclass

import numpy as np

from .._base.arguments import HOURS_PER_YEAR, Array, duration_text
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
    ends = seconds[1:][intervals > 0] if intervals.min() <= 0 else seconds[1:]
    intervals = _without_jitter(intervals[intervals > 0])
    coverage = _sustained(intervals)
    step = step_hours * 3600 if step_hours else _usual_step(intervals, coverage)
    routine = _routine_step(intervals, coverage)
    if routine and not step_hours:
        step = max(step, routine)

    # The rows of the routine step, and not those between, say where the slots lie.
    sample = ends[intervals == step] if step == routine else seconds
    sample = sample[:: len(sample) // 5000 | 1]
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
        why = (
            f"the record is sampled every {text}, but often faster, as buoys do in storms. Only one"
            " row of each step counts, or storms would weigh too much"
            if step == routine
            else f"a nearer row shares their {text} time step"
        )
        notes.append(
            f"{dropped:,} of {count:,} rows were dropped, because {why}. To use another step, give"
            " time_step."
        )
    for interval, covered in coverage.items():
        # Of all the sampled time, since scattered gaps leave few runs to compare with.
        if (
            interval > 1.5 * step
            and (share := covered / intervals[intervals <= max(coverage)].sum()) > 0.05
        ):
            slower = duration_text(interval / 3600)
            effect = (
                "If it is faster in storms, they weigh"
                if interval == routine
                else "That part weighs"
            )
            notes.append(
                f"{share:.0%} of the record is sampled every {slower},"
                f" not every {text}. {effect} too {'much' if interval == routine else 'little'} in"
                f" a fit. Give time_step='{slower}'."
            )
    start = float(slots[0] * step + phase)
    return Grid(order, slots - slots[0], step / 3600, start, tuple(notes))


def _without_jitter(intervals: Array) -> Array:
    """19 and 21 minutes are both 20, unless the record keeps to such an interval exactly."""
    sample = intervals[:: len(intervals) // 2000 | 1]
    _, counts = np.unique(sample, return_counts=True)
    if np.isin(sample, _USUAL_STEPS).mean() > 0.9 or counts.max(initial=0) > 0.8 * len(sample):
        return intervals
    usual = _USUAL_STEPS[np.searchsorted((_USUAL_STEPS[1:] + _USUAL_STEPS[:-1]) / 2, intervals)]
    return np.where(np.abs(intervals - usual) <= np.minimum(0.11 * usual, 300), usual, intervals)


def _routine_step(intervals: Array, coverage: dict[float, float]) -> float | None:
    """The slower step of a record that keeps switching to a faster one and back."""
    total = sum(coverage.values())
    for slow in sorted(coverage, reverse=True)[:-1]:
        if coverage[slow] < 0.1 * total:
            continue
        is_slow = intervals == slow
        # Scattered gaps seldom give the same interval twice running. A routine does.
        persists = np.count_nonzero(is_slow[1:] & is_slow[:-1]) > 0.5 * np.count_nonzero(is_slow)
        modes = is_slow[is_slow | (intervals < 0.6 * slow)]
        # A switch that counts lasts a few rows on both sides.
        steady = modes[2:][(modes[2:] == modes[1:-1]) & (modes[2:] == modes[:-2])]
        years = intervals.sum() / (3600 * HOURS_PER_YEAR)
        if persists and np.count_nonzero(np.diff(steady)) >= max(8, 4 * years):
            return slow
    return None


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
