"""Direct-IFORM (Mackay and de Hauteclocque, 2023)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, cast

import numpy as np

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
from .._base.saving import Saveable
from .._contour.bands import Bands
from .._contour.contour import Contour, view_of
from .._data.binding import bind
from .._data.convexity import warn_if_far_from_convex
from .._data.doubts import warn_of_doubts
from .._data.record import as_record
from .._geometry.body import find_vertices
from .._geometry.convex import ConvexRegion
from .bootstrap import bootstrap_errors, replicated_levels
from .options import mean_and_deviation, warn_of_idle_options
from .plots import DirectIFORMDiagnostics
from .tails import SMOOTHING, TAILS, Tails

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class DirectIFORM(Saveable):
    """A peaks-over-threshold analysis of a record in each of many directions. Make one with `fit`.

    `directions` are unit vectors in the normalised space (x - center) / spread, where x holds the
    variables of the space. Thresholds, scales and return values are in those units.
    """

    _tails: Tails

    @classmethod
    def fit(
        cls,
        data: Any,
        *,
        time_step: Duration | None = None,
        separation: Duration = "48h",
        exceedance: float = 0.1,
        resolution: int = 10,
        directions: Any = None,
        shape_bounds: tuple[float, float | None] = (-1, 0),
        tail: str = "likelihood",
        shape_prior: tuple[float, float] | None = None,
        smoothing: float = SMOOTHING,
        block: Duration = "365.25d",
        space: Any = None,
        years: float | None = None,
        where: Any = None,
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
                the fit's own uncertainty, so that future storms pass as seldom as promised.
                "block-maxima" fits a generalised extreme value distribution to each block's maximum.
            shape_prior: For the predictive tail: the mean and standard deviation of the shape.
                By default 0 and 0.18, or down to 0.05 where the peaks crowd against a floor.
            smoothing: For the predictive tail: in degrees, over neighbouring directions.
            block: For block maxima. Each block counts by the share of it that was observed.
            space: A name, or transforms from `contourx.spaces`, or a (forward, inverse) pair.
            years: The record's length, if it is not its valid rows and the short gaps between them.
            where: Marks a subset, such as a sector. Return periods stay in calendar years.
            threads: By default, every CPU that the process may use.
        """
        record = as_record(data, time_step, where=where)
        with thread_limit(threads):
            bound, working = bind(space, record)
        dimensions = len(record.variables)
        if directions is None:
            directions = _core.lattice_directions(
                dimensions, whole(resolution, "resolution", most=2**30)
            )
        else:
            directions = rows_of(directions, "directions", dimensions)
        unfitted = Tails(
            directions,
            np.zeros(0),
            np.zeros(0),
            record.years if years is None else number(years, "years", 0),
            hours(separation, "separation", allow_zero=True),
            number(exceedance, "exceedance", 0, 1),
            pair(shape_bounds, "shape_bounds"),
            np.zeros(0),
            bound,
            record,
            tail=choice(tail, "tail", TAILS),
            shape_prior=None
            if shape_prior is None
            else mean_and_deviation(shape_prior, "shape_prior"),
            smoothing=number(smoothing, "smoothing"),
            block=hours(block, "block"),
            known_working=working,
        )
        warn_of_idle_options(unfitted)
        warn_of_doubts(record)
        tails = unfitted.refit(threads=threads, label="directions")
        warn_if_far_from_convex(record, working, bound)
        return cls(tails)

    def __repr__(self) -> str:
        return (
            f"<DirectIFORM of {', '.join(self.names)}: {len(self.directions):,} directions,"
            f" {self.years:.3g} years{f', {self.tail}' * (self.tail != 'likelihood')}>"
        )

    @property
    def names(self) -> list[str]:
        return list(self._tails.record.variables.names)

    @property
    def time_step(self) -> float:
        """In hours, as is `separation`."""
        return self._tails.record.step

    @property
    def settings(self) -> dict[str, Any]:
        """What the fit used, with durations in hours."""
        names = ("separation", "exceedance", "shape_bounds", "years", "working_names", "tail")
        prior = {
            "shape_prior": self.shape_prior or "by direction",
            "smoothing": self._tails.smoothing,
        }
        used = {"directions": len(self.directions), **{name: getattr(self, name) for name in names}}
        if self._tails.of_blocks:
            del used["exceedance"]
            used["block"] = self._tails.block
        if self._tails.predictive:
            del used["shape_bounds"]
        return used | prior if self._tails.predictive else used

    @property
    def working_names(self) -> list[str]:
        """The variables of the space, which `directions`, `center` and `spread` refer to."""
        return self._tails.working_names

    @property
    def directions(self) -> Array:
        return self._tails.directions

    @property
    def center(self) -> Array:
        return self._tails.center

    @property
    def spread(self) -> Array:
        return self._tails.spread

    @property
    def years(self) -> float:
        return self._tails.years

    @property
    def separation(self) -> float:
        return self._tails.separation

    @property
    def exceedance(self) -> float:
        return self._tails.exceedance

    @property
    def shape_bounds(self) -> tuple[float, float]:
        return self._tails.shape_bounds

    @property
    def tail(self) -> str:
        """If it is "predictive", `scale` and `shape` are posterior means.

        For "block-maxima", `threshold` is the location and `n_exceedances` counts the blocks.
        """
        return self._tails.tail

    @property
    def shape_prior(self) -> tuple[float, float] | None:
        return self._tails.shape_prior

    @property
    def n_peaks(self) -> Array:
        return self._tails.n_peaks

    @property
    def n_exceedances(self) -> Array:
        return self._tails.n_exceedances

    @property
    def threshold(self) -> Array:
        return self._tails.threshold

    @property
    def scale(self) -> Array:
        return self._tails.scale

    @property
    def shape(self) -> Array:
        return self._tails.shape

    @property
    def nll(self) -> Array:
        """Each direction's negative log-likelihood."""
        return self._tails.nll

    @property
    def on_bound(self) -> Array:
        """Whether each direction's shape sits on one of `shape_bounds`."""
        return self._tails.on_bound

    def return_values(self, return_period: float) -> Array:
        """Each direction's level, in normalised units, for a return period in years."""
        return self._tails.return_values(return_period)

    def contour(self, return_period: float, *, limits: Mapping[Any, Any] | None = None) -> Contour:
        """The contour for a return period in years.

        `limits` cuts it to the physical range, as in {"Hs": (0, None), "steepness": 0.1}.
        """
        period = number(return_period, "return_period", 0)
        with thread_limit(self._tails.threads):
            return self._tails.enclose(self._tails.engine().contour(period), period, limits, {})

    def contours(
        self, return_periods: Iterable[float], *, limits: Mapping[Any, Any] | None = None
    ) -> list[Contour]:
        """A contour for each return period. Where vertices are cheap, they are found in parallel."""
        contours = [self.contour(period, limits=limits) for period in periods_of(return_periods)]
        if len(self.center) == 4 and len(self.directions) < 5000 and not limits:
            regions = (cast(ConvexRegion, view_of(contour).region) for contour in contours)
            find_vertices([region.body for region in regions], thread_count(self._tails.threads))
        return contours

    def return_period_of(self, points: Any) -> Values:
        """For each state, the return period in years of the contour that passes through it.

        It is 0 for a state under every threshold, which is too common for the tails to rate,
        and infinite for one beyond the end point of a likelihood tail.
        """
        values, single = self._tails.record.variables.points(points)
        periods = self._tails.return_period_of(values)
        return float(periods[0]) if single else periods

    def bootstrap(
        self,
        replicates: int = 200,
        *,
        seed: Seed = 0,
        block: Duration = "91d",
        threads: int | None = None,
    ) -> "DirectIFORMBootstrap":
        """Repeat the whole analysis on records of resampled blocks, each from its own season."""
        threads = self._tails.threads if threads is None else threads
        return DirectIFORMBootstrap(
            self, bootstrap_errors(self._tails, replicates, seed, block, threads)
        )

    @property
    def diagnostics(self) -> DirectIFORMDiagnostics:
        """Tables and plots for judging the fit and its settings."""
        return DirectIFORMDiagnostics(self._tails)

    def plot(self) -> "Figure":
        """The main diagnostic: the fitted tail along each variable. Returns the Figure."""
        return self.diagnostics.plot.tail()


def tails_of(fit: DirectIFORM) -> Tails:
    return fit._tails  # noqa: SLF001


@dataclass(frozen=True, eq=False, repr=False)
class DirectIFORMBootstrap(Bands):
    """The sampling uncertainty of a Direct-IFORM fit. `DirectIFORM.bootstrap` makes it."""

    fit: DirectIFORM
    _errors: Array

    @property
    def replicates(self) -> int:
        return len(self._errors)

    def return_values(self, return_period: float, *, quantile: float | None = None) -> Array:
        """A quantile of each direction's normalised level, or else all, as (replicate, direction)."""
        levels = replicated_levels(tails_of(self.fit), self._errors, return_period)
        if quantile is None:
            return levels
        return np.quantile(levels, number(quantile, "quantile", 0, 1), axis=0)

    def contour(  # type: ignore[override]
        self, return_period: float, *, quantile: float, limits: Mapping[Any, Any] | None = None
    ) -> Contour:
        """The confidence contour whose planes each stand at this quantile of their level."""
        fit = tails_of(self.fit)
        levels = self.return_values(return_period, quantile=quantile)
        fit.engine().contour(return_period)  # Checks that the directions enclose a region.
        polytope = _core.Polytope(fit.directions, levels, fit.center, fit.spread)
        return fit.enclose(polytope, float(return_period), limits, {"quantile": float(quantile)})
