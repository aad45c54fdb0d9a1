"""Direct-IFORM (Mackay and de Hauteclocque, 2023)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _core
from .._base.arguments import (
    Array,
    Duration,
    Seed,
    duration_text,
    frozen,
    hours,
    number,
    pair,
    periods_of,
    rows_of,
    thread_count,
    thread_limit,
    whole,
)
from .._base.errors import OptionWarning, warn
from .._base.progress import progress
from .._base.saving import Saveable
from .._data.binding import bind
from .._data.convexity import warn_if_far_from_convex
from .._data.doubts import warn_if_far_beyond, warn_of_doubts
from .._data.record import Record, as_record
from .._data.space import Space
from .._geometry.body import find_vertices

if TYPE_CHECKING:
    from .._contour.contour import Contour
    from .bootstrap import DirectIFORMBootstrap
    from .diagnostics import DirectIFORMDiagnostics

# The columns of the core's table of tails.
PEAKS, EXCEEDANCES, THRESHOLD, SCALE, SHAPE, NLL, BOUND, MISFIT = range(8)


@dataclass(frozen=True, eq=False, repr=False)
class DirectIFORM(Saveable):
    """A peaks-over-threshold analysis of a record in each of many directions. Make one with `fit`.

    `directions` are unit vectors in the normalised space (x - center) / spread, where x holds the
    variables of the space. Thresholds, scales and return values are in those units.
    """

    directions: Array
    center: Array
    spread: Array
    years: float
    separation: float
    exceedance: float
    shape_bounds: tuple[float, float]
    _tails: Array
    _space: Space
    _record: Record
    _threads: int | None = field(default=None, init=False)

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
        space: Any = None,
        years: float | None = None,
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
            space: A name, or transforms from `contourx.spaces`, or a (forward, inverse) pair.
            years: The record's length, if it is not valid rows × time step.
            threads: By default, every CPU that the process may use.
        """
        record = as_record(data, time_step)
        with thread_limit(threads):
            bound, working = bind(space, record)
        dimensions = len(record.variables)
        if directions is None:
            directions = _core.lattice_directions(
                dimensions, whole(resolution, "resolution", most=2**30)
            )
        else:
            directions = rows_of(directions, "directions", dimensions)
        unfitted = cls(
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
        )
        if unfitted.separation and not record.steps_in(unfitted.separation):
            warn(
                f"a separation of {duration_text(unfitted.separation)} is less than the time step of"
                f" {duration_text(record.step)}, so every state counts as a peak. 48h is usual.",
                OptionWarning,
            )
        warn_of_doubts(record)
        fit = unfitted._refit(working, threads=threads, label="directions")
        warn_if_far_from_convex(record, working, bound)
        return fit

    def _refit(
        self,
        working: Record | None = None,
        *,
        threads: int | None = None,
        label: str | None = None,
        measure_misfit: bool = False,
        **settings: Any,
    ) -> "DirectIFORM":
        """The same analysis, in the same normalised space, of other rows or with other settings."""
        asked = replace(self, **settings)
        record = self._working if working is None else working
        threads = self._threads if threads is None else threads
        with progress(label) as report:
            core = _core.DirectIform.fit(
                record.values,
                record.slots,
                record.step,
                record.variables.names,
                asked.separation,
                asked.exceedance,
                asked.directions,
                asked.shape_bounds,
                asked.years,
                asked.center,
                asked.spread,
                measure_misfit,
                thread_count(threads),
                report,
            )
        arrays = {name: frozen(getattr(core, name)) for name in ("directions", "center", "spread")}
        fit = replace(asked, _tails=frozen(core.tails), **arrays)  # type: ignore[arg-type]
        object.__setattr__(fit, "_threads", threads)
        return fit

    def __repr__(self) -> str:
        return (
            f"<DirectIFORM of {', '.join(self.names)}: {len(self.directions):,} directions,"
            f" {self.years:.3g} years>"
        )

    @cached_property
    def _working(self) -> Record:
        variables = self._space.working_variables(self._record.variables)
        return self._record.with_values(self._space.forward(self._record.values), variables)

    def _engine(self) -> _core.DirectIform:
        return _core.DirectIform(self.directions, self._tails, self.center, self.spread, self.years)

    @property
    def names(self) -> list[str]:
        return list(self._record.variables.names)

    @property
    def working_names(self) -> list[str]:
        """The variables of the space, which `directions`, `center` and `spread` refer to."""
        return list(self._space.working_variables(self._record.variables).names)

    @property
    def time_step(self) -> float:
        """In hours, as is `separation`."""
        return self._record.step

    @property
    def settings(self) -> dict[str, Any]:
        """What the fit used, with durations in hours."""
        names = ("separation", "exceedance", "shape_bounds", "years", "working_names")
        return {"directions": len(self.directions), **{name: getattr(self, name) for name in names}}

    @property
    def n_peaks(self) -> Array:
        return frozen(self._tails[:, PEAKS].astype(np.int64))

    @property
    def n_exceedances(self) -> Array:
        return frozen(self._tails[:, EXCEEDANCES].astype(np.int64))

    @property
    def threshold(self) -> Array:
        return self._tails[:, THRESHOLD]

    @property
    def scale(self) -> Array:
        return self._tails[:, SCALE]

    @property
    def shape(self) -> Array:
        return self._tails[:, SHAPE]

    @property
    def nll(self) -> Array:
        """Each direction's negative log-likelihood."""
        return self._tails[:, NLL]

    @property
    def on_bound(self) -> Array:
        """Whether each direction's shape sits on one of `shape_bounds`."""
        return frozen(self._tails[:, BOUND] != 0)

    def _checked(self, return_period: float) -> float:
        period = number(return_period, "return_period", 0)
        warn_if_far_beyond(period, self.years)
        return period

    def return_values(self, return_period: float) -> Array:
        """Each direction's level, in normalised units, for a return period in years."""
        return self._engine().return_values(self._checked(return_period))

    def contour(
        self, return_period: float, *, limits: Mapping[Any, Any] | None = None
    ) -> "Contour":
        """The contour for a return period in years.

        `limits` cuts it to the physical range, as in {"Hs": (0, None), "steepness": 0.1}.
        """
        from .._contour.convex import warn_if_unphysical

        period = self._checked(return_period)
        contour = self._enclose(self._engine().contour(period), period, limits, {})
        warn_if_unphysical(contour)
        return contour

    def _enclose(
        self,
        polytope: _core.Polytope,
        period: float,
        limits: Mapping[Any, Any] | None,
        details: dict[str, Any],
    ) -> "Contour":
        from .._contour.convex import convex_contour

        variables, details = self._record.variables, {"state_duration": self.time_step, **details}
        return convex_contour(
            polytope, self._space, variables, limits, "direct-iform", period, details
        )

    def contours(
        self, return_periods: Iterable[float], *, limits: Mapping[Any, Any] | None = None
    ) -> list["Contour"]:
        """A contour for each return period. Where vertices are cheap, they are found in parallel."""
        contours = [self.contour(period, limits=limits) for period in periods_of(return_periods)]
        if len(self.center) == 4 and len(self.directions) < 5000 and not limits:
            find_vertices([c._region.body for c in contours], thread_count(self._threads))  # type: ignore[attr-defined]
        return contours

    def return_period_of(self, points: Any) -> Any:
        """For each state, the return period in years of the contour that passes through it.

        It is 0 for a state under every threshold, which is too common for the tails to rate,
        and infinite for one beyond a tail's end point.
        """
        values, single = self._record.variables.points(points)
        with progress("states") as report:
            working = self._space.forward(values)
            periods = self._engine().return_period_of(working, thread_count(self._threads), report)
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
        from .bootstrap import bootstrap

        return bootstrap(
            self, replicates, seed, block, self._threads if threads is None else threads
        )

    @property
    def diagnostics(self) -> "DirectIFORMDiagnostics":
        """Tables and plots for judging the fit and its settings."""
        from .diagnostics import DirectIFORMDiagnostics

        return DirectIFORMDiagnostics(self)

    def plot(self) -> Any:
        """The main diagnostic: the fitted tail along each variable. Returns the Figure."""
        return self.diagnostics.plot.tail()
