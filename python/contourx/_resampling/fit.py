"""Block resampling (Mackay and Jonathan, 2020)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import pandas as pd

from .._base.arguments import Array, Duration, Seed, hours, number, pair, whole
from .._base.errors import InputError, collected_warnings
from .._base.saving import Saveable
from .._contour.bands import Bands, band_edge
from .._contour.contour import Contour
from .._data.doubts import warn_of_doubts
from .._data.record import as_record
from .._data.variables import Column
from .._distributions.extremes import warn_if_capped
from .._joint.empirical import EmpiricalModel
from .accumulation import Accumulation
from .blocks import Blocks, suited_peak_model
from .bootstrap import TailWarp, margin_errors
from .margin import PeakMargin
from .peak_models import BlendedPeaks, WindWavePeaks
from .plots import ResamplingDiagnostics
from .series import stream
from .storms import Storms

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_FEWEST_BLOCKS = 50

Simulated: TypeAlias = (
    pd.DataFrame | tuple[pd.DataFrame, pd.DataFrame]
)  # The second is the table of blocks.


@dataclass(frozen=True, eq=False, repr=False)
class BlockResampler(Saveable):
    """Simulates years of storms by rescaling measured ones. Make one with `fit`.

    A seed stands for one endless series: every method gives the same years from it, whatever the
    threads or chunks. Storms follow each other at random, so the series has no seasons.
    """

    peak_model: str
    _storms: Storms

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
        where: Any = None,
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
            where: Marks a subset. A simulated year then holds only that subset's states.
        """
        record = as_record(data, time_step, where=where)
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
            own = blocks.variables if name in blocks.variables.names else record.variables
            shares[own.index(name)] = share
        margins = tuple(
            PeakMargin.fit(x, exceedance=share, shape_bounds=shape_bounds)
            for x, share in zip(blocks.peaks.T, shares, strict=True)
        )
        lower, upper = pair(shape_bounds, "shape_bounds")
        for name, margin, x in zip(blocks.variables.names, margins, blocks.peaks.T, strict=True):
            if lower < margin.shape == upper and name != "steepness":
                warn_if_capped(
                    x[x > margin.threshold] - margin.threshold,
                    upper,
                    f"the peak {name}",
                    "Widen shape_bounds, as to (-0.5, 0.3).",
                )
        peaks: BlendedPeaks | WindWavePeaks
        if peak_model != "wind-wave":
            peaks = BlendedPeaks.fit(blocks.peaks, margins, conditional_exceedance)
            return cls(peak_model, Storms(neighbours, blocks, peaks))
        wind = 1 - Blocks.of(record, peak_model, None, blocks.separation).dominant
        nodes = min(max(len(blocks.starts) // 100 + 1, 2), 6)
        options = {
            "nodes": nodes,
            "shape_bounds": shape_bounds,
            "threads": threads,
            **(piecewise or {}),
        }
        peaks = WindWavePeaks.fit(blocks.peaks, margins, wind, conditional_exceedance, **options)
        return cls(peak_model, Storms(neighbours, blocks, peaks))

    def __repr__(self) -> str:
        return f"<BlockResampler of {', '.join(self.names)}: {len(self._storms.blocks.starts):,} blocks, {self.peak_model}>"

    @property
    def names(self) -> list[str]:
        return list(self._storms.blocks.record.variables.names)

    @property
    def neighbours(self) -> int:
        return self._storms.neighbours

    @property
    def time_step(self) -> float:
        """In hours."""
        return self._storms.blocks.record.step

    @property
    def blocks_per_year(self) -> float:
        """In each year of observed time."""
        return self._storms.blocks_per_year

    @property
    def settings(self) -> dict[str, Any]:
        own = {
            name: getattr(self, name) for name in ("peak_model", "neighbours", "blocks_per_year")
        }
        shares = {name: margin.exceedance for name, margin in self.margins.items()}
        blocks = self._storms.blocks
        return {
            **own,
            "separation": blocks.separation,
            "blocks": len(blocks.starts),
            "exceedance": shares,
        }

    @property
    def blocks(self) -> pd.DataFrame:
        """Each measured block's start and number of states, and its peaks in the rescaled variables."""
        blocks = self._storms.blocks
        facts = pd.DataFrame(
            {"start": blocks.record.times(blocks.starts), "states": blocks.lengths}
        )
        return pd.concat([facts, blocks.variables.frame(blocks.peaks.copy())], axis=1)

    @property
    def margins(self) -> dict[str, PeakMargin]:
        return dict(
            zip(self._storms.blocks.variables.names, self._storms.peaks.margins, strict=True)
        )

    def sample_peaks(self, n: int, *, seed: Seed = 0) -> pd.DataFrame:
        return self._storms.blocks.variables.frame(self._storms.draw_peaks(n, seed))

    def simulate(
        self,
        years: float,
        *,
        seed: Seed = 0,
        return_blocks: bool = False,
        threads: int | None = None,
    ) -> Simulated:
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
    ) -> Iterator[Simulated]:
        """The series of `simulate`, in consecutive chunks that each fit in memory."""
        return stream(self._storms.schedule(seed, threads), years, chunk_years, return_blocks)

    def accumulate(
        self, years: int, *, seed: Seed = 0, cells: Any = None, threads: int | None = None
    ) -> Accumulation:
        """Count whole years into a histogram and annual maxima, without keeping the series.

        `cells` is their number across the record's range, for all variables or for each.
        """
        return self._storms.accumulate(years, seed=seed, cells=cells, threads=threads)

    def empirical_model(self, years: int, **options: Any) -> EmpiricalModel:
        """The histogram of so many years, for `iform` and the other contours. See `accumulate`."""
        return self.accumulate(years, **options).model

    def contours(
        self, return_periods: Iterable[float], *, years: int | None = None, **options: Any
    ) -> list[Contour]:
        """IFORM contours of `years` of simulation: by default 500 of the longest return period.

        `limits` cuts them to the physical range. Other options are those of `accumulate`.
        """
        return self._storms.contours(return_periods, years, **options)

    def contour(self, return_period: float, **options: Any) -> Contour:
        return self.contours([return_period], **options)[0]

    def bootstrap(
        self, replicates: int = 200, *, seed: Seed = 0, threads: int | None = None
    ) -> "ResamplerBootstrap":
        """Refit the tails of the peaks' margins to blocks that are drawn again from the record's."""
        return ResamplerBootstrap(self, margin_errors(self._storms, replicates, seed, threads))

    @property
    def diagnostics(self) -> ResamplingDiagnostics:
        """Tables and plots for choosing thresholds and judging the simulation."""
        return ResamplingDiagnostics(self._storms)

    def plot(self) -> "Figure":
        """The main diagnostic: simulated and observed marginal tails. Returns the Figure."""
        return self.diagnostics.plot.marginal()


def storms_of(resampler: BlockResampler) -> Storms:
    return resampler._storms  # noqa: SLF001


@dataclass(frozen=True, eq=False, repr=False)
class ResamplerBootstrap(Bands):
    """The sampling uncertainty of block resampling. `BlockResampler.bootstrap` makes it."""

    fit: BlockResampler
    _errors: Array

    @property
    def replicates(self) -> int:
        return len(self._errors)

    def contour(
        self,
        return_period: float,
        *,
        quantile: float,
        limits: Mapping[Any, Any] | None = None,
        **options: Any,
    ) -> Contour:
        """The contour with each peak's tail at this quantile. Options are those of the fit's."""
        storms = storms_of(self.fit)
        with collected_warnings():
            estimate = self.fit.contour(return_period, **options)
        warp = TailWarp.of(storms, self._errors, number(quantile, "quantile", 0, 1), return_period)
        return band_edge(estimate, warp, quantile, storms.evidence, limits)
