"""Block resampling (Mackay and Jonathan, 2020)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import (
    Array,
    Duration,
    Seed,
    choice,
    frozen,
    generator,
    hours,
    number,
    pair,
    thread_count,
    whole,
)
from .._base.errors import collected_warnings
from .._base.notebook import notebook_html
from .._base.saving import Saveable
from .._base.types import Marks, Numbers, TableLike
from .._base.workbook import facts_table
from .._contour.bands import Bands, band_edge
from .._contour.contour import Contour
from .._data.block_bootstrap import replicate
from .._data.doubts import warn_of, warn_of_doubts
from .._data.record import Record, as_record
from .._data.roles import columns_for
from .._data.variables import Column
from .._geometry.warped import Warp
from .._joint.empirical import EmpiricalModel
from .margin import PeakMargin, margin_from
from .piecewise import piecewise_options
from .plots import ResamplingDiagnostics
from .storms import Accumulation, Storms

if TYPE_CHECKING:
    from matplotlib.figure import Figure


PEAK_MODELS = ("hs-tz", "wind-wave", "general")

Simulated: TypeAlias = (
    pd.DataFrame | tuple[pd.DataFrame, pd.DataFrame]
)  # The second is the table of blocks.


def _roles(record: Record, peak_model: str | None) -> tuple[str, _core.StormOptions]:
    """The peak model, and options that give the columns their parts in it."""
    variables, options = record.variables, _core.StormOptions()
    options.general = peak_model == "general"
    options = options.suited_to(variables.core)
    waves_alone = options.period is not None and len(variables) == 2
    suited = "wind-wave" if options.wind_wave else "hs-tz" if waves_alone else "general"
    peak_model = choice(suited if peak_model is None else peak_model, "peak_model", PEAK_MODELS)
    if peak_model == "hs-tz":
        options.hs, options.period = columns_for(("hs", "period"), record, "peak_model 'hs-tz'")
    elif peak_model == "wind-wave":
        _, options.hs = columns_for(("wind", "hs"), record, "peak_model 'wind-wave'")
        options.wind_wave = True
    if options.period is not None:
        variables.steepness_factor(options.hs, options.period)  # Refuses a unit that is not known.
    return peak_model, options


def _shares(record: Record, options: _core.StormOptions, exceedance: Any) -> list[float]:
    """One for each variable. A rescaled one may be given by its own name."""
    if not isinstance(exceedance, Mapping):
        return [number(exceedance, "exceedance", 0, 1)] * len(record.variables)
    shares = [0.3] * len(record.variables)
    rescaled: dict[Any, int] = {}
    if options.period is not None:
        rescaled = {"distance": options.hs, "steepness": options.period}
    for name, share in exceedance.items():
        column = rescaled[name] if name in rescaled else record.variables.index(name)
        shares[column] = number(share, "exceedance", 0, 1)
    return shares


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
        data: TableLike,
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
        where: Marks | None = None,
        threads: int | None = None,
    ) -> "BlockResampler":
        """Cut the record into blocks, and fit a joint model to their peaks.

        Args:
            data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in
                each row.
            peak_model: "hs-tz", "wind-wave" or "general". By default, by the columns' names.
            separation: A block's dominant peak is the maximum within this time on either side.
            dominant: The variable whose peaks make the blocks. By default Hs, or its distance.
            neighbours: A block is drawn from this many nearest ones.
            exceedance: The share of the peaks in a margin's GP tail, or one for some by name.
            conditional_exceedance: The share to which a conditional model is fitted.
            shape_bounds: The least and the largest shape of the generalised Pareto tail.
            piecewise: Options of `PiecewiseLinearGP.fit`, for "wind-wave".
            time_step: Such as "1h". It is needed where the data has no time index.
            where: Marks a subset. A simulated year then holds only that subset's states.
            threads: How many threads to use. By default, every CPU that the process may use.

        Returns:
            The fit.

        Raises:
            InputError: If the data or an option cannot be used. The message gives the remedy.
            FitError: If the fit does not converge.
        """
        record = as_record(data, time_step, where=where)
        peak_model, options = _roles(record, peak_model)
        options.dominant = None if dominant is None else record.variables.index(dominant)
        options.separation = hours(separation, "separation")
        options.neighbours = whole(neighbours, "neighbours")
        options.exceedances = _shares(record, options, exceedance)
        options.conditional_exceedance = number(conditional_exceedance, "conditional_exceedance")
        options.shape_bounds = pair(shape_bounds, "shape_bounds")
        given = {"shape_bounds": shape_bounds, **(piecewise or {})} if options.wind_wave else {}
        random, threads = generator(given.pop("seed", 0)), given.pop("threads", threads)
        options.piecewise = piecewise_options(**given)
        _ = record.step
        warn_of_doubts(record)
        core = _core.StormSimulator.fit(record.core, options, random, thread_count(threads))
        storms = Storms(core, record.holding(core.storms.series))
        warn_of(storms.evidence.fit_doubts)
        return cls(peak_model, storms)

    def __repr__(self) -> str:
        return f"<BlockResampler of {', '.join(self.names)}: {len(self._storms.lengths):,} blocks, {self.peak_model}>"

    @property
    def names(self) -> list[str]:
        return list(self._storms.record.variables.names)

    @property
    def neighbours(self) -> int:
        return self._storms.core.neighbours

    @property
    def time_step(self) -> float:
        """In hours."""
        return self._storms.record.step

    @property
    def blocks_per_year(self) -> float:
        """In each year of observed time."""
        return self._storms.core.storms.per_year

    def _repr_html_(self) -> str:
        return notebook_html(repr(self), {"Settings": facts_table(self.settings)})

    @property
    def settings(self) -> dict[str, Any]:
        own = {
            name: getattr(self, name) for name in ("peak_model", "neighbours", "blocks_per_year")
        }
        shares = {name: margin.exceedance for name, margin in self.margins.items()}
        blocks = self._storms.core.storms
        return {
            **own,
            "separation": blocks.separation,
            "blocks": len(blocks.starts),
            "exceedance": shares,
        }

    @property
    def blocks(self) -> pd.DataFrame:
        """Each measured block's start and number of states, and its peaks in the rescaled variables."""
        storms, blocks = self._storms, self._storms.core.storms
        facts = pd.DataFrame(
            {"start": storms.record.times(blocks.starts), "states": storms.lengths}
        )
        return pd.concat([facts, storms.variables.frame(blocks.peaks.copy())], axis=1)

    @property
    def margins(self) -> dict[str, PeakMargin]:
        margins = map(margin_from, self._storms.core.margins)
        return dict(zip(self._storms.variables.names, margins, strict=True))

    def sample_peaks(self, n: int, *, seed: Seed = 0) -> pd.DataFrame:
        """Draw storm peaks from the joint model of the peaks.

        Args:
            n: How many to draw.
            seed: For the random numbers. The same seed gives the same result.

        Returns:
            A peak in each row, in the data's units.
        """
        return self._storms.variables.frame(self._storms.draw_peaks(n, seed))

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

        Args:
            years: How many years to simulate.
            seed: For the random numbers. The same seed gives the same result.
            return_blocks: Whether to give a table of the blocks too.
            threads: How many threads to use. By default, every CPU that the process may use.

        Returns:
            The time series, and with `return_blocks` also the table of blocks.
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
        """The series of `simulate`, in consecutive chunks that each fit in memory.

        Args:
            years: How many years to simulate.
            chunk_years: The length of a chunk, in years.
            seed: For the random numbers. The same seed gives the same result.
            return_blocks: Whether to give a table of the blocks too.
            threads: How many threads to use. By default, every CPU that the process may use.

        Returns:
            An iterator over the chunks, each as `simulate` gives it.
        """
        return self._storms.stream(years, chunk_years, seed, return_blocks, threads)

    def accumulate(
        self,
        years: int,
        *,
        seed: Seed = 0,
        cells: Numbers | None = None,
        threads: int | None = None,
    ) -> Accumulation:
        """Count whole years into a histogram and annual maxima, without keeping the series.

        `cells` is their number across the record's range, for all variables or for each.

        Args:
            years: How many years to simulate.
            seed: For the random numbers. The same seed gives the same result.
            cells: How many cells span the record's range, for all variables or for each.
            threads: How many threads to use. By default, every CPU that the process may use.

        Returns:
            The histogram as a joint model, with the annual maxima.
        """
        return self._storms.accumulate(years, seed=seed, cells=cells, threads=threads)

    def empirical_model(self, years: int, **options: Any) -> EmpiricalModel:
        """The histogram of so many years, for `iform` and the other contours. See `accumulate`.

        Args:
            years: How many years to simulate.
            options: Those of `accumulate`.

        Returns:
            The histogram, as a joint model.
        """
        return self.accumulate(years, **options).model

    def contours(
        self, return_periods: Iterable[float], *, years: int | None = None, **options: Any
    ) -> list[Contour]:
        """IFORM contours of `years` of simulation: by default 500 of the longest return period.

        `limits` cuts them to the physical range. Other options are those of `accumulate`.

        Args:
            return_periods: One or more return periods, in years.
            years: How many years to simulate. By default, 500 times the longest return period.
            options: `limits`, and those of `accumulate`.

        Returns:
            A contour for each return period, in the order given.
        """
        return self._storms.contours(return_periods, years, **options)

    def contour(self, return_period: float, **options: Any) -> Contour:
        """The IFORM contour of a long simulation.

        Args:
            return_period: In years.
            options: Those of `contours`.

        Returns:
            The contour, in the data's own variables and units.
        """
        return self.contours([return_period], **options)[0]

    def bootstrap(
        self, replicates: int = 200, *, seed: Seed = 0, threads: int | None = None
    ) -> "ResamplerBootstrap":
        """Refit the tails of the peaks' margins to blocks that are drawn again from the record's.

        Args:
            replicates: How many resampled records are fitted.
            seed: For the random numbers. The same seed gives the same result.
            threads: How many threads to use. By default, every CPU that the process may use.

        Returns:
            The replicates, whose `band` and `contour` give confidence contours.
        """
        core, count = self._storms.core, len(self._storms.lengths)

        def again(random: np.random.Generator) -> Array:
            # A block is one storm, so blocks are drawn one by one.
            return core.steady_tails(random.integers(count, size=count))

        tails = np.array(replicate(again, replicates, seed, thread_count(threads), 0.1))
        return ResamplerBootstrap(self, frozen(tails - core.steady_tails(np.arange(count))))

    @property
    def diagnostics(self) -> ResamplingDiagnostics:
        """Tables and plots for choosing thresholds and judging the simulation."""
        return ResamplingDiagnostics(self._storms)

    def plot(self) -> "Figure":
        """The main diagnostic: simulated and observed marginal tails.

        Returns:
            The matplotlib Figure.
        """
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
        """The contour with each peak's tail at this quantile. Options are those of the fit's.

        Args:
            return_period: In years.
            quantile: Of the bootstrap's replicates, such as 0.05 or 0.95.
            limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0,
                None), "steepness": 0.1}.
            options: Those of the fit's `contour`.

        Returns:
            The contour, in the data's own variables and units.
        """
        storms = storms_of(self.fit)
        with collected_warnings():
            estimate = self.fit.contour(return_period, **options)
        errors, quantile = (
            self._errors.reshape(self.replicates, -1),
            number(quantile, "quantile", 0, 1),
        )
        warp = cast(Warp, _core.TailWarp.of(storms.core, errors, quantile, return_period))
        return band_edge(estimate, warp, quantile, storms.evidence, limits)
