"""What a record has to say about the contours that are fitted to it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._base.arguments import Array
from .._base.quantities import PERIODS, columns_of
from .._data.binding import in_space
from .._data.record import Record, thinned
from .._data.space import Space
from .probes import STORM_HOURS, Probes

# Peaks are kept where they are among the highest states: of so many hours, or else rows. That
# makes about a hundred storms in each probe.
_HIGH_HOURS, _HIGH_ROWS = 1000, 200
_SAMPLE = 2048
_NEAR_HOURS = 1.5


@dataclass(frozen=True)
class Advice:
    """A method's likely cause and remedy, for each way in which its contour can fail."""

    too_small: str = "The model's tail is too light there. Compare other methods."
    too_large: str = "The model runs away beyond the data. Compare other methods."


@dataclass(frozen=True, eq=False)
class Evidence:
    record: Record
    advice: Advice = Advice()
    space: Space | None = None  # In which the contours are convex, if they are.
    working: Record | None = None  # The record in that space, if it is at hand.
    stated_years: float | None = None
    separation: float = STORM_HOURS

    @property
    def years(self) -> float | None:
        return self.stated_years or (self.record.years if self.record.time_step else None)

    @cached_property
    def ranges(self) -> Array:
        """The least, median and largest value of each variable."""
        columns = self.record.values.T
        return np.array([(x.min(), np.median(thinned(x, _SAMPLE)), x.max()) for x in columns]).T

    @cached_property
    def probes(self) -> Probes:
        space = self.space or Space.over(self.record.variables.names)
        working = self.working or in_space(self.record, space)
        around = 32 if len(working.variables) <= 2 else 16
        found = Probes.of(space, working, thinned(working.values, _SAMPLE), around)
        return replace(found, separation=self.separation)

    @cached_property
    def storms(self) -> tuple[Array, Array]:
        """The rows and levels of the high storms' peaks, as (probe, rank). Spare levels are NaN."""
        sample = self.probes.levels(thinned(self.probes.working.values, _SAMPLE)).T
        share = max(_HIGH_HOURS / (self.record.time_step or 1), _HIGH_ROWS) / len(self.record)
        rank = int((1 - min(max(share, 0.003), 0.3)) * (sample.shape[1] - 1))
        found = self.probes.peaks(np.partition(sample, rank)[:, rank])
        rows, levels = map(np.concatenate, zip(*found, strict=True))
        probe = np.repeat(np.arange(len(found)), [len(own) for own, _ in found])
        periods = columns_of(PERIODS, self.record.variables.names)
        real = (self.record.values[rows[:, None], periods] > 0).all(axis=1) & ~self._lone(
            rows, levels, probe
        )
        order = np.flatnonzero(real)[np.lexsort((-levels[real], probe[real]))]
        counts = np.bincount(probe[order], minlength=len(found))
        filled = np.arange(max(counts.max(), 4)) < counts[:, None]
        ranked_rows, ranked = np.zeros(filled.shape, np.int64), np.full(filled.shape, np.nan)
        ranked_rows[filled], ranked[filled] = rows[order], levels[order]
        return ranked_rows, ranked

    def _lone(self, rows: Array, levels: Array, probe: Array) -> Array:
        """A row that stands twice as far out as the hours on both sides is a fault, and no storm."""
        record, probes = self.record, self.probes
        lone = np.full(len(rows), record.time_step is not None and record.time_step <= _NEAR_HOURS)
        for side in (-1, 1) if lone.any() else ():
            k = np.flatnonzero(lone)
            others = np.clip(rows[k] + side, 0, len(record) - 1)
            beside = sum(
                (x[others] - middle) * weights[probe[k]]
                for x, middle, weights in zip(
                    probes.working.values.T, probes.center, probes.weights.T, strict=True
                )
            )
            near = np.abs(record.slots[others] - record.slots[rows[k]]) * record.step <= _NEAR_HOURS
            lone[k] = (beside < levels[k] / 2) & near
        return lone
