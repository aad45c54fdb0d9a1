"""The tails of a record in many directions, and the levels that they give."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from .. import _core
from .._base.arguments import HOURS_PER_YEAR, Array, frozen, number, thread_count
from .._base.errors import FitWarning, warn
from .._base.progress import progress
from .._base.quantities import NOT_NEGATIVE, columns_of
from .._contour.check import Check
from .._contour.contour import Contour
from .._contour.convex import convex_contour
from .._contour.evidence import Evidence
from .._contour.review import reviewed
from .._data.binding import in_space
from .._data.doubts import warn_if_far_beyond
from .._data.record import Record
from .._data.space import Space
from .._distributions.extreme_value import GEV
from .review import advice_for, misfit_checks

# The columns of the core's table of tails.
PEAKS, EXCEEDANCES, THRESHOLD, SCALE, SHAPE, NLL, BOUND, MISFIT = range(8)
TAILS = ("likelihood", "predictive", "block-maxima")
SMOOTHING = 5
# An engine keeps its index for rating states. It cannot be pickled, so it is held beside its tails.
_ENGINES: WeakKeyDictionary["Tails", _core.DirectIform] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False, repr=False)
class Tails:
    directions: Array
    center: Array
    spread: Array
    years: float
    separation: float
    exceedance: float
    shape_bounds: tuple[float, float]
    table: Array
    space: Space
    record: Record
    threads: int | None = None
    tail: str = "likelihood"
    shape_prior: tuple[float, float] | None = None
    smoothing: float = SMOOTHING
    curves: Array | None = None  # A predictive tail's excesses at fixed rarities.
    block: float = HOURS_PER_YEAR  # Of block maxima.
    known_working: Record | None = None  # The record in the space, where that is already known.

    @property
    def predictive(self) -> bool:
        return self.tail == "predictive"

    @property
    def of_blocks(self) -> bool:
        return self.tail == "block-maxima"

    @property
    def block_years(self) -> float:
        return self.of_blocks * self.block / HOURS_PER_YEAR

    def refit(
        self,
        working: Record | None = None,
        *,
        threads: int | None = None,
        label: str | None = None,
        measure_misfit: bool = False,
        **settings: Any,
    ) -> "Tails":
        """The same analysis, in the same normalised space, of other rows or with other settings."""
        asked = replace(self, **settings)
        record = self.working if working is None else working
        threads = self.threads if threads is None else threads
        with progress(label) as report:
            core = _core.DirectIform.fit(
                record, asked, measure_misfit, thread_count(threads), report
            )
        arrays = {name: frozen(getattr(core, name)) for name in ("directions", "center", "spread")}
        curves = frozen(core.curves) if asked.predictive else None
        return replace(asked, table=frozen(core.tails), curves=curves, threads=threads, **arrays)  # type: ignore[arg-type]

    @cached_property
    def working(self) -> Record:
        return self.known_working or in_space(self.record, self.space)

    @cached_property
    def evidence(self) -> Evidence:
        advice = advice_for(self.predictive, self.space.linear, self.table[:, BOUND])
        return Evidence(self.record, advice, self.space, self.working, self.years, self.separation)

    @cached_property
    def own_checks(self) -> list[Check]:
        if self.of_blocks:
            return []
        bounds = (-1.0, np.inf) if self.predictive else self.shape_bounds
        return misfit_checks(self.evidence, int(np.median(self.n_exceedances)), bounds)

    def engine(self) -> _core.DirectIform:
        if self not in _ENGINES:
            _ENGINES[self] = _core.DirectIform(
                self.directions,
                self.table,
                self.center,
                self.spread,
                self.years,
                self.curves,
                self.block_years,
            )
        return _ENGINES[self]

    @cached_property
    def unfolded(self) -> "Tails":
        """As in the contour, the planes that face a fold hold only for states beyond it."""
        if (axis := self.space.transverse) is None or not (
            kept := self.directions[:, axis] >= 0
        ).any():
            return self
        curves = None if self.curves is None else self.curves[kept]
        return replace(
            self, directions=self.directions[kept], table=self.table[kept], curves=curves
        )

    @property
    def n_peaks(self) -> Array:
        return frozen(self.table[:, PEAKS].astype(np.int64))

    @property
    def n_exceedances(self) -> Array:
        return frozen(self.table[:, EXCEEDANCES].astype(np.int64))

    @property
    def threshold(self) -> Array:
        return self.table[:, THRESHOLD]

    @property
    def scale(self) -> Array:
        return self.table[:, SCALE]

    @property
    def shape(self) -> Array:
        return self.table[:, SHAPE]

    @property
    def nll(self) -> Array:
        """Each direction's negative log-likelihood."""
        return self.table[:, NLL]

    @property
    def on_bound(self) -> Array:
        """Whether each direction's shape sits on one of `shape_bounds`."""
        return frozen(self.table[:, BOUND] != 0)

    def beyond(self, levels: Array) -> Array:
        """The share of the first direction's exceedances, or of its blocks, that pass each level."""
        excesses = levels - self.threshold[0]
        if self.curves is not None:
            return 1 / _core.curve_events(self.curves[0], excesses)
        if not self.of_blocks:
            return 1 / _core.gp_events(self.scale[0], self.shape[0], excesses)
        return GEV(location=self.threshold[0], scale=self.scale[0], shape=self.shape[0]).sf(levels)

    def return_period_of(self, states: Array) -> Array:
        working, threads, axis = (
            self.space.forward(states),
            thread_count(self.threads),
            self.space.transverse,
        )
        with progress("states") as report:
            periods = (
                (self if axis is None else self.unfolded)
                .engine()
                .return_period_of(working, threads, report)
            )
        if axis is not None and (beyond := working[:, axis] < -1e-9).any():
            periods[beyond] = self.engine().return_period_of(working[beyond], threads, None)
        return periods

    def checked(self, return_period: float) -> float:
        period = number(return_period, "return_period", 0)
        warn_if_far_beyond(period, self.years)
        return period

    @cached_property
    def _never_negative(self) -> list[int]:
        return [
            j
            for j in columns_of(NOT_NEGATIVE, self.record.variables.names)
            if self.space.block_of(j).formula == "linear" and self.record.values[:, j].min() >= 0
        ]

    def enclose(
        self,
        polytope: _core.Polytope,
        period: float,
        limits: Mapping[Any, Any] | None,
        details: dict[str, Any],
    ) -> Contour:
        variables, details = self.record.variables, {"state_duration": self.record.step, **details}
        details |= {} if self.tail == "likelihood" else {"tail": self.tail}
        if self.predictive and self._never_negative:
            # The tail has no end point, but these quantities do.
            axes = -np.eye(len(variables))[self._never_negative]
            polytope = _core.cut(polytope, axes, np.zeros(len(axes)))
        if any(b.folded and b.formula == "wind-wave" and not b.mirrored for b in self.space.blocks):
            warn(
                "this saved fit understates seas that are aligned with the wind. Fit its record again.",
                FitWarning,
            )
        contour = convex_contour(polytope, self.space, variables, "direct-iform", period, details)
        return reviewed(
            contour, self.evidence, limits, () if "quantile" in details else self.own_checks
        )

    @property
    def working_names(self) -> list[str]:
        return list(self.space.working_variables(self.record.variables).names)

    def return_values(self, return_period: float) -> Array:
        return self.engine().return_values(self.checked(return_period))
