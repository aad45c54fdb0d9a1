"""The core's storm simulator, with the names that Python knows it by, and its series as tables."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array, Seed, generator, number, periods_of, thread_count, whole
from .._base.errors import InputError
from .._base.progress import progress
from .._contour.checks import Advice, Evidence
from .._contour.contour import Contour
from .._contour.review import reviewed
from .._contour.view import View
from .._data.doubts import warn_of, worded
from .._data.record import Record
from .._data.variables import Variables
from .._geometry.level_region import LevelRegion
from .._geometry.shape import Boundary
from .._joint.empirical import EmpiricalModel
from .._model_contours.law import law_of
from .._model_contours.normal_space import SphereLevel
from .._model_contours.target import Target

_ADVICE = Advice(
    "The peaks' tails may be held by shape_bounds. Widen them, as to (-0.5, 0.3), or lower exceedance.",
    "Blocks are stretched far there. Check diagnostics.plot.marginal, and narrow shape_bounds.",
)


@dataclass(frozen=True, eq=False)
class Accumulation:
    """A long simulation's histogram, each year's largest values, and how far blocks were rescaled.

    Args:
        model: The histogram, as a joint model.
        annual_maxima: Each year's largest value of each variable.
        rescaling: How far the blocks were stretched.
    """

    model: EmpiricalModel
    annual_maxima: pd.DataFrame
    rescaling: dict[str, float]


@dataclass(frozen=True, eq=False, repr=False)
class Storms:
    core: _core.StormSimulator
    record: Record  # With its short gaps filled.

    @cached_property
    def variables(self) -> Variables:
        """Those that are rescaled."""
        return self.record.variables.renamed(self.core.storms.rescaled.names)

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.core.storms.starts, append=len(self.record))

    @cached_property
    def evidence(self) -> Evidence:
        doubts = tuple(worded(doubt) for doubt in self.core.fit_doubts if doubt.kind == "capped")
        return Evidence(self.record, _ADVICE, doubts, self.core.evidence)

    def draw_peaks(self, n: int, seed: Seed) -> Array:
        return self.core.draw_peaks(whole(n, "n", most=10**8), generator(seed))

    def stream(
        self, years: float, chunk_years: float, seed: Seed, with_blocks: bool, threads: int | None
    ) -> Iterator[Any]:
        years = number(years, "years", 0, 1e8)
        chunk_years = min(number(chunk_years, "chunk_years", 0), years)
        size = self.core.storms.states_in(chunk_years) * 8.0 * (len(self.variables) + 1)
        if size > _memory() / 2:
            raise InputError(
                f"{chunk_years:,.0f} years would take {size / 2**30:,.0f} GiB of memory. Use stream for"
                " chunks of years, or accumulate for a histogram and annual maxima."
            )
        series = _core.StormSeries(self.core, generator(seed))
        return self._chunks(series, years, chunk_years, with_blocks, thread_count(threads))

    def _chunks(
        self,
        series: _core.StormSeries,
        years: float,
        chunk_years: float,
        with_blocks: bool,
        threads: int,
    ) -> Iterator[Any]:
        first = 0
        for chunk in range(1, math.ceil(years / chunk_years - 1e-9) + 1):
            count = self.core.storms.states_in(min(chunk * chunk_years, years)) - first
            if count == 0:
                continue
            stretch = series.next(count, threads)
            table = self.record.variables.frame(
                series.states(stretch, threads), _times(self.record.step, first, count)
            )
            table.attrs |= {"rescaling": series.rescaling, "calendar": False}
            yield (table, self._blocks_of(stretch, first)) if with_blocks else table
            first += count
        warn_of(map(worded, series.doubts))

    def _blocks_of(self, stretch: _core.Stretch, first: int) -> pd.DataFrame:
        lengths = self.lengths[stretch.blocks]
        rows = first - stretch.skipped + np.cumsum(lengths) - lengths
        facts = pd.DataFrame({"row": rows, "states": lengths, "source": stretch.blocks})
        peaks = self.variables.frame(self.core.storms.peaks[stretch.blocks] * stretch.factors)
        return pd.concat([facts, peaks], axis=1).iloc[min(stretch.skipped, 1) :]

    def _accumulated(
        self, years: int, seed: Seed = 0, cells: Any = None, threads: int | None = None
    ) -> tuple[Accumulation, _core.Accumulation]:
        record, series = self.record, _core.StormSeries(self.core, generator(seed))
        across = [] if cells is None else [whole(n, "cells", 2) for n in np.ravel(cells)]
        across *= len(record.variables) if len(across) == 1 else 1
        with progress("years") as report:
            found = series.accumulate(
                whole(years, "years", most=10**8), across, thread_count(threads), report
            )
        model = EmpiricalModel(
            found.histogram.counts,
            found.histogram.edges,
            variable_names=record.variables.names,
            units=record.variables.units,
            state_duration=record.step,
            share=record.share,
        )
        maxima = record.variables.frame(found.annual_maxima)
        return Accumulation(model, maxima, series.rescaling), found

    def accumulate(self, years: int, **options: Any) -> Accumulation:
        result, found = self._accumulated(years, **options)
        warn_of(map(worded, found.doubts))
        return result

    def contours(
        self,
        return_periods: Iterable[float],
        years: int | None = None,
        limits: Mapping[Any, Any] | None = None,
        **options: Any,
    ) -> list[Contour]:
        periods = periods_of(return_periods)
        years = years or self.core.usual_years(max(periods))
        # The last simulation is kept, since a band's edges stretch the same contour.
        key, last = (years, repr({"seed": 0, **options, "threads": None})), vars(self).get("_last")
        if last is None or last[0] != key or not isinstance(options.get("seed", 0), int):
            last = vars(self)["_last"] = key, self._accumulated(years, **options)
        result, simulated = last[1]
        contours = []
        for period in periods:
            found = self.core.contour_of(simulated.histogram, period)
            boundary = Boundary.traced(found.boundary)
            region = (
                LevelRegion.of_rings(boundary)
                if len(self.variables) == 2
                else LevelRegion(boundary, SphereLevel(result.model, found.beta))
            )
            target = Target.of(law_of(result.model), period, None, None)
            details = target.details(beta=found.beta, years=years)
            contour = Contour(
                View(region, self.record.variables), "block-resampling", period, details
            )
            contours.append(
                reviewed(contour, self.evidence, limits, [*simulated.doubts, *found.doubts])
            )
        return contours


def _times(step: float, first: int, count: int) -> pd.DatetimeIndex:
    """Of a simulation's states, which start in the year 2000."""
    unit, per_hour = ("s", 3600) if step * 3600 % 1 < 1e-9 else ("ms", 3_600_000)
    ticks, start = round(step * per_hour), int(np.array("2000", f"M8[{unit}]").astype(np.int64))
    stamps = np.arange(start + first * ticks, start + (first + count) * ticks, ticks)
    return pd.DatetimeIndex(stamps.view(f"M8[{unit}]"), name="time", copy=False)


def _memory() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):
        return 16 * 2**30
