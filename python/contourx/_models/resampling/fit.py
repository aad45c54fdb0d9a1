"""Block resampling (Mackay and Jonathan, 2020)."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ... import _core
from ..._arguments import (
    HOURS_PER_YEAR,
    Duration,
    Seed,
    generator,
    hours,
    number,
    thread_count,
    whole,
)
from ..._errors import ExtrapolationWarning, InputError, warn
from ..._progress import progress
from ..._saving import Saveable
from ..._table.doubts import warn_of_doubts
from ..._table.record import as_record
from ..._table.variables import Column
from ..joint.empirical import MOST_CELLS, EmpiricalModel, default_cells
from .blocks import Blocks, suited_peak_model
from .margin import PeakMargin
from .peak_models import BlendedPeaks, WindWavePeaks, scores_of
from .schedule import Schedule

if TYPE_CHECKING:
    from ..._contours.contour import Contour
    from .diagnostics import ResamplingDiagnostics

_FEWEST_BLOCKS = 50
_STATES_AT_ONCE = 1 << 23
# A histogram has room for states this many times the record's highest.
_REACH = 3


@dataclass(frozen=True, eq=False)
class Accumulation:
    """A long simulation's histogram, each year's largest values, and how far blocks were rescaled."""

    model: EmpiricalModel
    annual_maxima: pd.DataFrame
    rescaling: dict[str, float]


@dataclass(frozen=True, eq=False, repr=False)
class BlockResampler(Saveable):
    """Simulates years of storms by rescaling measured ones. Make one with `fit`.

    A seed stands for one endless series: every method gives the same years from it, whatever the
    threads or chunks. Storms follow each other at random, so the series has no seasons.
    """

    peak_model: str
    neighbours: int
    _blocks: Blocks
    _peaks: BlendedPeaks | WindWavePeaks

    @classmethod
    def fit(
        cls,
        data: Any,
        *,
        peak_model: str | None = None,
        separation: Duration = "5d",
        dominant: Column | None = None,
        neighbours: int = 10,
        exceedance: float | Mapping[Any, float] = 0.3,
        conditional_exceedance: float = 0.35,
        shape_bounds: tuple[float, float | None] = (-0.5, 0),
        piecewise: Mapping[str, Any] | None = None,
        time_step: Duration | None = None,
        threads: int | None = None,
    ) -> "BlockResampler":
        """Cut the record into blocks, and fit a joint model to their peaks.

        Args:
            peak_model: "hs-tz", "wind-wave" or "general". By default, by the columns' names.
            separation: A block's dominant peak is the maximum within this time on either side.
            dominant: The variable whose peaks make the blocks. By default Hs, or its distance.
            neighbours: A block is drawn from this many nearest ones.
            exceedance: The share of the peaks in a margin's GP tail, or one for some by name.
            conditional_exceedance: The share to which a conditional model is fitted.
            piecewise: Options of `PiecewiseLinearGP.fit`, for "wind-wave".
        """
        record = as_record(data, time_step)
        peak_model = suited_peak_model(peak_model, record)
        blocks = Blocks.of(record, peak_model, dominant, hours(separation, "separation"))
        needed = max(_FEWEST_BLOCKS, 2 * whole(neighbours, "neighbours"))
        if len(blocks.starts) < needed:
            raise InputError(
                f"the record has {len(blocks.starts)} blocks in {record.years:.2g} years, too few;"
                f" at least {needed} are needed. Use a longer record or a shorter separation."
            )
        warn_of_doubts(record)
        shares = [0.3 if isinstance(exceedance, Mapping) else exceedance] * len(record.variables)
        for name, share in exceedance.items() if isinstance(exceedance, Mapping) else ():
            shares[blocks.variables.index(name)] = share
        margins = tuple(
            PeakMargin.fit(x, exceedance=share, shape_bounds=shape_bounds)
            for x, share in zip(blocks.peaks.T, shares, strict=True)
        )
        if peak_model != "wind-wave":
            return cls(
                peak_model,
                neighbours,
                blocks,
                BlendedPeaks.fit(blocks.peaks, margins, conditional_exceedance),
            )
        wind = 1 - Blocks.of(record, peak_model, None, blocks.separation).dominant
        nodes = min(max(len(blocks.starts) // 100 + 1, 2), 6)
        options = {
            "nodes": nodes,
            "shape_bounds": shape_bounds,
            "threads": threads,
            **(piecewise or {}),
        }
        return cls(
            peak_model,
            neighbours,
            blocks,
            WindWavePeaks.fit(blocks.peaks, margins, wind, conditional_exceedance, **options),
        )

    def __repr__(self) -> str:
        return f"<BlockResampler of {', '.join(self.names)}: {len(self._blocks.starts):,} blocks, {self.peak_model}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_library"}

    @property
    def names(self) -> list[str]:
        return list(self._blocks.record.variables.names)

    @property
    def time_step(self) -> float:
        """In hours."""
        return self._blocks.record.step

    @property
    def blocks_per_year(self) -> float:
        """In each year of observed time."""
        return len(self._blocks.starts) / self._blocks.record.years

    @property
    def settings(self) -> dict[str, Any]:
        own = {
            name: getattr(self, name) for name in ("peak_model", "neighbours", "blocks_per_year")
        }
        return {**own, "separation": self._blocks.separation, "blocks": len(self._blocks.starts)}

    @property
    def blocks(self) -> pd.DataFrame:
        """Each measured block's start and number of states, and its peaks in the rescaled variables."""
        blocks = self._blocks
        facts = pd.DataFrame(
            {"start": blocks.record.times(blocks.starts), "states": blocks.lengths}
        )
        return pd.concat([facts, blocks.variables.frame(blocks.peaks.copy())], axis=1)

    @property
    def margins(self) -> dict[str, PeakMargin]:
        return dict(zip(self._blocks.variables.names, self._peaks.margins, strict=True))

    def sample_peaks(self, n: int, *, seed: Seed = 0) -> pd.DataFrame:
        return self._blocks.variables.frame(
            self._peaks.draw(whole(n, "n", most=10**8), generator(seed))[0]
        )

    @cached_property
    def _library(self) -> _core.BlockResampler:
        blocks = self._blocks
        return _core.BlockResampler(
            blocks.values, blocks.starts, scores_of(self._peaks.margins, blocks.peaks)
        )

    def _schedule(self, seed: Seed, threads: int) -> Schedule:
        return Schedule(
            self._library, self._blocks.lengths, self._peaks.draw, self.neighbours, seed, threads
        )

    def _states_in(self, years: Any) -> Any:
        return np.ceil(np.multiply(years, HOURS_PER_YEAR / self.time_step) - 1e-6).astype(np.int64)

    def simulate(
        self,
        years: float,
        *,
        seed: Seed = 0,
        return_blocks: bool = False,
        threads: int | None = None,
    ) -> Any:
        """A time series, from 2000-01-01. `attrs["rescaling"]` says how far blocks were rescaled.

        With `return_blocks`, also a table of each block's first row, number of states, source block
        and drawn peaks. The last block is cut short at the end of the series.
        """
        (result,) = self.stream(
            years, chunk_years=years, seed=seed, return_blocks=return_blocks, threads=threads
        )
        return result

    def stream(
        self,
        years: float,
        *,
        chunk_years: float = 100,
        seed: Seed = 0,
        return_blocks: bool = False,
        threads: int | None = None,
    ) -> Iterator[Any]:
        """The series of `simulate`, in consecutive chunks that each fit in memory."""
        years = number(years, "years", 0, 1e8)
        chunk_years = min(number(chunk_years, "chunk_years", 0), years)
        size = self._states_in(chunk_years) * 8.0 * (len(self.names) + 1)
        if size > _memory() / 2:
            raise InputError(
                f"{chunk_years:,.0f} years would take {size / 2**30:,.0f} GiB of memory. Use stream for"
                " chunks of years, or accumulate for a histogram and annual maxima."
            )
        return self._chunks(
            years,
            chunk_years,
            self._schedule(seed, thread_count(threads)),
            return_blocks,
            thread_count(threads),
        )

    def _chunks(
        self,
        years: float,
        chunk_years: float,
        schedule: Schedule,
        return_blocks: bool,
        threads: int,
    ) -> Iterator[Any]:
        blocks, first = self._blocks, 0
        unit, per_hour = ("s", 3600) if self.time_step * 3600 % 1 < 1e-9 else ("ms", 3_600_000)
        step, start = (
            round(self.time_step * per_hour),
            int(np.array("2000", f"datetime64[{unit}]").astype(np.int64)),
        )
        for chunk in range(1, math.ceil(years / chunk_years - 1e-9) + 1):
            count = int(self._states_in(min(chunk * chunk_years, years))) - first
            if count == 0:
                continue
            stretch = schedule.take(count)
            values = self._library.states(
                stretch.blocks, stretch.factors, blocks.waves, stretch.skipped, count, threads
            )
            ticks = np.arange(start + first * step, start + (first + count) * step, step)
            table = blocks.record.variables.frame(
                values.T, pd.DatetimeIndex(ticks.view(f"M8[{unit}]"), name="time", copy=False)
            )
            table.attrs |= {"rescaling": schedule.rescaling, "calendar": False}
            if return_blocks:
                lengths = blocks.lengths[stretch.blocks]
                rows = first - stretch.skipped + np.cumsum(lengths) - lengths
                facts = pd.DataFrame({"row": rows, "states": lengths, "source": stretch.blocks})
                peaks = blocks.variables.frame(blocks.peaks[stretch.blocks] * stretch.factors)
                yield table, pd.concat([facts, peaks], axis=1).iloc[min(stretch.skipped, 1) :]
            else:
                yield table
            first += count
        schedule.warn_if_far()

    def accumulate(
        self, years: int, *, seed: Seed = 0, cells: Any = None, threads: int | None = None
    ) -> Accumulation:
        """Count whole years into a histogram and annual maxima, without keeping the series.

        `cells` is their number across the record's range, for all variables or for each.
        """
        record, threads = self._blocks.record, thread_count(threads)
        years, dimensions = whole(years, "years", most=10**8), len(self.names)
        usual = min(
            default_cells(dimensions) * 4 // 5, int((MOST_CELLS / 8) ** (1 / dimensions) / _REACH)
        )
        across = np.broadcast_to(
            [whole(n, "cells", 2) for n in np.ravel(usual if cells is None else cells)], dimensions
        )
        lows, highs = np.minimum(record.values.min(axis=0), 0), record.values.max(axis=0)
        widths, shape = (highs - lows) / across, (_REACH * across).tolist()
        whole(math.prod(shape), "the number of cells, with room beyond the record", most=MOST_CELLS)
        counter = _core.StateCounter((_REACH * lows).tolist(), widths.tolist(), shape)
        schedule, maxima = self._schedule(seed, threads), np.empty((years, dimensions))
        at_once = max(1, int(_STATES_AT_ONCE // self._states_in(1)))
        with progress("years") as report:
            for year in range(0, years, at_once):
                ends = self._states_in(np.arange(year, min(year + at_once, years) + 1))
                stretch = schedule.take(int(ends[-1] - ends[0]))
                plan = self._library, stretch.blocks, stretch.factors, self._blocks.waves
                maxima[year : year + at_once] = counter.add(
                    *plan, ends - ends[0] + stretch.skipped, threads
                )
                report(year, years)
        schedule.warn_if_far()
        if (maxima > _REACH * highs).any():
            warn(
                f"some states pass {_REACH} times the record's highest, and are counted in the"
                " histogram's last cell. Check the tails of the peaks' margins.",
                ExtrapolationWarning,
            )
        counts = counter.counts().reshape(shape)
        filled = [
            np.flatnonzero(counts.any(axis=tuple(set(range(dimensions)) - {j})))[[0, -1]]
            for j in range(dimensions)
        ]
        model = EmpiricalModel(
            counts[tuple(slice(first, last + 1) for first, last in filled)],
            [
                _REACH * low + width * np.arange(first, last + 2)
                for low, width, (first, last) in zip(lows, widths, filled, strict=True)
            ],
            variable_names=record.variables.names,
            units=record.variables.units,
            state_duration=self.time_step,
        )
        return Accumulation(model, record.variables.frame(maxima), schedule.rescaling)

    def empirical_model(self, years: int, **options: Any) -> EmpiricalModel:
        """The histogram of so many years, for `iform` and the other contours. See `accumulate`."""
        return self.accumulate(years, **options).model

    def contours(
        self, return_periods: Iterable[float], *, years: int | None = None, **options: Any
    ) -> list["Contour"]:
        """IFORM contours of `years` of simulation: by default 500 of the longest return period."""
        from ..._contours.normal_space import iform

        periods = [number(period, "return_period", 0) for period in return_periods]
        years = years or min(max(2000, math.ceil(500 * max(periods))), 1_000_000)
        model = self.empirical_model(years, **options)
        drawn = (
            iform(model, period, n_points=360 if len(self.names) == 2 else None)
            for period in periods
        )
        return [
            replace(c, method="block-resampling", _details={**c.details, "years": years})
            for c in drawn
        ]

    def contour(self, return_period: float, **options: Any) -> "Contour":
        return self.contours([return_period], **options)[0]

    @property
    def diagnostics(self) -> "ResamplingDiagnostics":
        """Tables and plots for choosing thresholds and judging the simulation."""
        from .diagnostics import ResamplingDiagnostics

        return ResamplingDiagnostics(self)

    def plot(self) -> Any:
        """The main diagnostic: simulated and observed marginal tails. Returns the Figure."""
        return self.diagnostics.plot.marginal()


def _memory() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):
        return 16 * 2**30
