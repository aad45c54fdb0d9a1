"""Direct-IFORM (Mackay and de Hauteclocque, 2023)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import (
    Array,
    Duration,
    Seed,
    Values,
    choice,
    hours,
    number,
    pair,
    periods_of,
    rows_of,
    thread_count,
    thread_limit,
    whole,
)
from .._base.notebook import notebook_html
from .._base.progress import progress
from .._base.saving import Saveable
from .._base.types import Labels, Marks, States, TableLike
from .._base.workbook import facts_table
from .._contour.bands import Bands
from .._contour.contour import Contour, view_of
from .._contour.review import reviewed
from .._data.binding import bind
from .._data.block_bootstrap import BlockBootstrap
from .._data.doubts import warn_of, warn_of_doubts
from .._data.record import as_record
from .._geometry.body import finding_vertices
from .._geometry.convex import ConvexRegion
from .fitted import Fitted
from .options import SMOOTHING, TAILS, mean_and_deviation, warn_of_idle_options
from .plots import DirectIFORMDiagnostics

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class DirectIFORM(Saveable):
    """A peaks-over-threshold analysis of a record in each of many directions. Make one with `fit`.

    `directions` are unit vectors in the normalised space (x - center) / spread, where x holds the
    variables of the space. Thresholds, scales and return values are in those units.
    """

    _fit: Fitted

    @classmethod
    def fit(
        cls,
        data: TableLike,
        *,
        time_step: Duration | None = None,
        separation: Duration = "48h",
        exceedance: float = 0.1,
        resolution: int = 10,
        directions: States | None = None,
        shape_bounds: tuple[float, float | None] = (-1, 0),
        tail: str = "likelihood",
        shape_prior: tuple[float, float] | None = None,
        smoothing: float = SMOOTHING,
        block: Duration = "365.25d",
        space: Any = None,
        years: float | None = None,
        where: Marks | None = None,
        populations: Labels | None = None,
        threads: int | None = None,
    ) -> "DirectIFORM":
        """Fit a generalised Pareto tail to the record's peaks in each direction.

        Args:
            data: A DataFrame, an xarray Dataset or an (n, d) array.
            time_step: Needed where the data has no time index.
            separation: A peak is the maximum within this time on either side.
            exceedance: The share of the peaks that lie above the threshold.
            resolution: Directions are the integer vectors whose sizes add up to this.
            directions: Your own (m, d) directions in normalised space, in place of those.
            shape_bounds: The closed interval of the tail's shape. Widen it for hurricane seas.
            tail: "likelihood" is the paper's best estimate of each level. "predictive" allows for
                the fit's own uncertainty, so that it is exceeded as seldom as promised.
                "block-maxima" fits a generalised extreme value distribution to each block's
                maximum.
            shape_prior: For the predictive tail: the mean and standard deviation of the shape. By
                default 0 and 0.18, or down to 0.05 where the peaks crowd against a floor.
            smoothing: For the predictive tail: in degrees, over neighbouring directions.
            block: For block maxima. Each block counts by the share of it that was observed.
            space: A name, or transforms from `contourx.spaces`, or a (forward, inverse) pair.
            years: The record's length, if it is not its valid rows and the short gaps between them.
            where: Marks a subset, such as a sector. Return periods stay in calendar years.
            populations: A label for each row, such as `near_cyclones` gives, or the name of a
                column of labels. Each population of storms gets its own tails, and their rates of
                exceedance are added. The fit's `threshold`, `scale` and so on are the largest
                one's.
            threads: By default, every CPU that the process may use.

        Returns:
            The fit, whose `contour` gives the contour for any return period.

        Raises:
            InputError: If the data or an option cannot be used. The message gives the remedy.
            FitError: If the fit does not converge.

        Examples:
            >>> fit = cx.DirectIFORM.fit(cx.synthetic_record(20)[["U10", "Hs"]], tail="predictive")
            >>> bool(fit.contour(50).contains([12.0, 3.0]))
            True
        """
        record = as_record(data, time_step, where=where, populations=populations)
        bound, options = bind(space, record), _core.DirectIformOptions()
        if directions is None:
            options.resolution = whole(resolution, "resolution", most=2**30)
        else:
            directions = rows_of(directions, "directions", len(record.variables))
        options.years = record.years if years is None else number(years, "years", 0)
        options.separation = hours(separation, "separation", allow_zero=True)
        options.exceedance = number(exceedance, "exceedance", 0, 1)
        options.shape_bounds = pair(shape_bounds, "shape_bounds")
        options.tail = choice(tail, "tail", TAILS)
        if shape_prior is not None:
            options.shape_prior = mean_and_deviation(shape_prior, "shape_prior")
        options.smoothing = number(smoothing, "smoothing")
        options.block = hours(block, "block")
        warn_of_idle_options(options, record)
        warn_of_doubts(record)
        with progress("directions") as report:
            model = _core.ContourModel(
                record.core, bound.core, options, directions, thread_count(threads), report
            )
        fitted = Fitted(model, record, bound, threads)
        warn_of(fitted.doubts)
        return cls(fitted)

    def _repr_html_(self) -> str:
        tails = pd.DataFrame(
            {name: getattr(self, name) for name in ("n_exceedances", "threshold", "scale", "shape")}
        )
        spread = tails.agg(["min", "median", "max"])
        return notebook_html(
            repr(self),
            {"Settings": facts_table(self.settings), "The tails, over all directions": spread},
        )

    def __repr__(self) -> str:
        tail = "" if self.tail == "likelihood" else f", {self.tail}"
        return (
            f"<DirectIFORM of {', '.join(self.names)}: {len(self.directions):,} directions,"
            f" {self.years:.3g} years{tail}>"
        )

    @property
    def names(self) -> list[str]:
        return list(self._fit.record.variables.names)

    @property
    def time_step(self) -> float:
        """In hours, as is `separation`."""
        return self._fit.record.step

    @property
    def settings(self) -> dict[str, Any]:
        """What the fit used, with durations in hours."""
        names = ("separation", "exceedance", "shape_bounds", "years", "working_names", "tail")
        used = {"directions": len(self.directions), **{name: getattr(self, name) for name in names}}
        options = self._fit.core.options
        if self._fit.core.fit.others:
            used["populations"] = self.populations
        if self.tail == "block-maxima":
            del used["exceedance"]
            used["block"] = options.block
        if self.tail == "predictive":
            del used["shape_bounds"]
            used |= {
                "shape_prior": self.shape_prior or "by direction",
                "smoothing": options.smoothing,
            }
        return used

    @property
    def populations(self) -> list[str]:
        """The names of the populations that have their own tails, with the largest first."""
        labels, names = self._fit.record.populations, self._fit.record.population_names
        if labels is None:
            return []
        others = [other.label for other in self._fit.core.fit.others]
        return [names[label] for label in (int(np.bincount(labels).argmax()), *others)]

    def population_values(self, return_period: float) -> pd.DataFrame:
        """Each direction's normalised level for each population by itself.

        Args:
            return_period: In years.

        Returns:
            A row for each direction, and a column for each of `populations`. NaN marks a
            population whose storms are too few or too rare to have such a level.
        """
        levels = self._fit.core.fit.population_values(self._fit.checked(return_period))
        return pd.DataFrame(levels, columns=self.populations or ["all"])

    @property
    def working_names(self) -> list[str]:
        """The variables of the space, which `directions`, `center` and `spread` refer to."""
        return list(self._fit.working_variables.names)

    @property
    def directions(self) -> Array:
        return self._fit.core.fit.directions

    @property
    def center(self) -> Array:
        return self._fit.core.fit.center

    @property
    def spread(self) -> Array:
        return self._fit.core.fit.spread

    @property
    def years(self) -> float:
        return self._fit.core.fit.years

    @property
    def separation(self) -> float:
        return self._fit.core.options.separation

    @property
    def exceedance(self) -> float:
        return self._fit.core.options.exceedance

    @property
    def shape_bounds(self) -> tuple[float, float]:
        return self._fit.core.options.shape_bounds

    @property
    def tail(self) -> str:
        """If it is "predictive", `scale` and `shape` are posterior means.

        For "block-maxima", `threshold` is the location and `n_exceedances` counts the blocks.
        """
        return self._fit.core.options.tail

    @property
    def shape_prior(self) -> tuple[float, float] | None:
        return self._fit.core.options.shape_prior

    @property
    def n_peaks(self) -> Array:
        return self._fit.core.fit.n_peaks

    @property
    def n_exceedances(self) -> Array:
        return self._fit.core.fit.n_exceedances

    @property
    def threshold(self) -> Array:
        return self._fit.core.fit.threshold

    @property
    def scale(self) -> Array:
        return self._fit.core.fit.scale

    @property
    def shape(self) -> Array:
        return self._fit.core.fit.shape

    @property
    def nll(self) -> Array:
        """Each direction's negative log-likelihood."""
        return self._fit.core.fit.nll

    @property
    def on_bound(self) -> Array:
        """Whether each direction's shape sits on one of `shape_bounds`."""
        return self._fit.core.fit.bound != 0

    def return_values(self, return_period: float) -> Array:
        """Each direction's level, in normalised units, for a return period in years.

        Args:
            return_period: In years.

        Returns:
            A level for each of `directions`.
        """
        return self._fit.core.fit.return_values(self._fit.checked(return_period))

    def contour(self, return_period: float, *, limits: Mapping[Any, Any] | None = None) -> Contour:
        """The contour for a return period in years.

        `limits` cuts it to the physical range, as in {"Hs": (0, None), "steepness": 0.1}.

        Args:
            return_period: In years.
            limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0,
                None), "steepness": 0.1}.

        Returns:
            The contour, in the data's own variables and units.
        """
        period = number(return_period, "return_period", 0)
        return self._fit.contour(self._fit.core.fit.contour(period), period, limits)

    def contours(
        self, return_periods: Iterable[float], *, limits: Mapping[Any, Any] | None = None
    ) -> list[Contour]:
        """A contour for each return period. Where vertices are cheap, they are found in parallel.

        Args:
            return_periods: One or more return periods, in years.
            limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0,
                None), "steepness": 0.1}.

        Returns:
            A contour for each return period, in the order given.
        """
        periods, fit = periods_of(return_periods), self._fit
        if len(self.center) != 4 or len(self.directions) >= 5000 or limits:
            return [self.contour(period, limits=limits) for period in periods]
        drawn = [fit.unreviewed(fit.core.fit.contour(period), period) for period in periods]
        bodies = [cast(ConvexRegion, view_of(contour).region).body for contour in drawn]
        with finding_vertices(bodies, thread_count(fit.threads)), thread_limit(1):
            return [reviewed(contour, fit.evidence) for contour in drawn]

    def return_period_of(self, points: States) -> Values:
        """For each state, the return period in years of the contour that passes through it.

        It is 0 for a state under every threshold, which is too common for the tails to rate,
        and infinite for one beyond the end point of a likelihood tail.

        Args:
            points: One sea state, or a table with one in each row, in the data's units.

        Returns:
            The return period of each sea state, in years.
        """
        values, single = self._fit.record.variables.points(points)
        with progress("states") as report:
            periods = self._fit.core.return_periods_of(
                values, thread_count(self._fit.threads), report
            )
        return float(periods[0]) if single else periods

    def bootstrap(
        self,
        replicates: int = 200,
        *,
        seed: Seed = 0,
        block: Duration = "91d",
        threads: int | None = None,
    ) -> "DirectIFORMBootstrap":
        """Repeat the whole analysis on records of resampled blocks, each from its own season.

        Args:
            replicates: How many resampled records are fitted.
            seed: For the random numbers. The same seed gives the same result.
            block: The length of the resampled blocks, such as "30d".
            threads: How many threads to use. By default, every CPU that the process may use.

        Returns:
            The replicates, whose `band` and `contour` give confidence contours.
        """
        blocks = BlockBootstrap(self._fit.record, block)
        draws, threads = (
            blocks.draws(replicates, seed),
            self._fit.threads if threads is None else threads,
        )
        with progress("bootstrap") as report:
            found = self._fit.core.bootstrap(blocks.hours, draws, thread_count(threads), report)
        return DirectIFORMBootstrap(self, found)

    @property
    def diagnostics(self) -> DirectIFORMDiagnostics:
        """Tables and plots for judging the fit and its settings."""
        return DirectIFORMDiagnostics(self._fit)

    def plot(self) -> "Figure":
        """The main diagnostic: the fitted tail along each variable.

        Returns:
            The matplotlib Figure.
        """
        return self.diagnostics.plot.tail()


def fitted_of(fit: DirectIFORM) -> Fitted:
    return fit._fit  # noqa: SLF001


@dataclass(frozen=True, eq=False, repr=False)
class DirectIFORMBootstrap(Bands):
    """The sampling uncertainty of a Direct-IFORM fit. `DirectIFORM.bootstrap` makes it."""

    fit: DirectIFORM
    _replicates: _core.DirectIformBootstrap

    @property
    def replicates(self) -> int:
        return len(self._replicates.errors)

    def return_values(self, return_period: float, *, quantile: float | None = None) -> Array:
        """A quantile of each direction's normalised level, or else all, as (replicate, direction).

        Args:
            return_period: In years.
            quantile: Of the bootstrap's replicates, such as 0.05 or 0.95.

        Returns:
            The levels, in the normalised space.
        """
        fit = fitted_of(self.fit)
        period, threads = fit.checked(return_period), thread_count(fit.threads)
        if quantile is None:
            return self._replicates.return_values(period, threads)
        return self._replicates.levels_at(period, number(quantile, "quantile", 0, 1), threads)

    def contour(  # type: ignore[override]
        self, return_period: float, *, quantile: float, limits: Mapping[Any, Any] | None = None
    ) -> Contour:
        """The confidence contour whose planes each stand at this quantile of their level.

        Args:
            return_period: In years.
            quantile: Of the bootstrap's replicates, such as 0.05 or 0.95.
            limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0,
                None), "steepness": 0.1}.

        Returns:
            The contour, in the data's own variables and units.
        """
        fit, period = fitted_of(self.fit), number(return_period, "return_period", 0)
        quantile = number(quantile, "quantile", 0, 1)
        body = self._replicates.contour(period, quantile, thread_count(fit.threads))
        return fit.contour(body, period, limits, quantile=quantile)
