"""Measured blocks with a model of their peaks, and what is simulated from them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from .. import _core
from .._base.arguments import Array, Seed, generator, periods_of, thread_count, whole
from .._contour.contour import Contour, with_details
from .._data.doubts import warn_if_far_beyond
from .._model_contours.normal_space import iform
from .accumulation import Accumulation, accumulate
from .blocks import Blocks
from .peak_models import BlendedPeaks, WindWavePeaks, scores_of
from .schedule import Schedule


@dataclass(frozen=True, eq=False, repr=False)
class Storms:
    neighbours: int
    blocks: Blocks
    peaks: BlendedPeaks | WindWavePeaks

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_library"}

    @cached_property
    def _library(self) -> _core.BlockResampler:
        blocks = self.blocks
        return _core.BlockResampler(
            blocks.values, blocks.starts, scores_of(self.peaks.margins, blocks.peaks)
        )

    def schedule(self, seed: Seed, threads: int | None) -> Schedule:
        return Schedule(
            self._library,
            self.blocks,
            self.peaks.draw,
            self.neighbours,
            seed,
            thread_count(threads),
        )

    @property
    def blocks_per_year(self) -> float:
        return len(self.blocks.starts) / self.blocks.record.years

    def draw_peaks(self, n: int, seed: Seed) -> Array:
        return self.peaks.draw(whole(n, "n", most=10**8), generator(seed))[0]

    def accumulate(
        self, years: int, *, seed: Seed = 0, cells: Any = None, threads: int | None = None
    ) -> Accumulation:
        return accumulate(self.schedule(seed, threads), years, cells)

    def contours(
        self, return_periods: Iterable[float], years: int | None = None, **options: Any
    ) -> list[Contour]:
        periods = periods_of(return_periods)
        warn_if_far_beyond(max(periods), self.blocks.record.years)
        years = years or min(max(2000, math.ceil(500 * max(periods))), 1_000_000)
        model = self.accumulate(years, **options).model
        drawn = (
            iform(model, period, n_points=360 if len(self.blocks.record.variables) == 2 else None)
            for period in periods
        )
        return [with_details(replace(c, method="block-resampling"), years=years) for c in drawn]
