"""Confidence contours for Direct-IFORM.

Quantiles of the replicates' own return values cover too seldom: the fitted shape is biased low,
and a low shape also narrows the band. So each replicate's error is taken away from the fit instead
(the basic bootstrap), on scales where the error's size hardly depends on the true value.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, Seed, frozen, number, thread_count
from .._contour.bands import Bands
from .._data.block_bootstrap import BlockBootstrap, replicate
from .fit import DirectIFORM

if TYPE_CHECKING:
    from .._contour.contour import Contour

_HIGHEST_SHAPE = 0.5


def _steady(fit: DirectIFORM) -> Array:
    """Threshold, log rate, log mean excess and a stabilised shape, for each direction."""
    shape = fit.shape
    # The estimate's spread goes as 1 + shape, down to -1/2, where that theory ends.
    stable = np.log(np.maximum(1 + shape, 0.5)) + 2 * np.minimum(shape + 0.5, 0)
    mean = fit.scale / (1 - np.minimum(shape, _HIGHEST_SHAPE))
    return np.array([fit.threshold, np.log(fit.n_exceedances / fit.years), np.log(mean), stable])


def _levels(steady: Array, return_period: float, shapes: tuple[float, float]) -> Array:
    threshold, log_rate, log_mean, stable = steady
    knee = np.log(0.5)
    shape = np.exp(np.maximum(stable, knee)) - 1 + np.minimum(stable - knee, 0) / 2
    shape = np.clip(shape, *shapes)
    scale = np.exp(log_mean) * (1 - np.minimum(shape, _HIGHEST_SHAPE))
    return threshold + _core.gp_level(scale, shape, np.maximum(np.exp(log_rate) * return_period, 1))


def _relaxed_bounds(fit: DirectIFORM) -> tuple[float, float]:
    """A bound would hide the spread of every estimate that sits on it."""
    lower, upper = fit.shape_bounds
    return lower, upper if lower == upper else max(upper, _HIGHEST_SHAPE)


def bootstrap(
    fit: DirectIFORM, replicates: int, seed: Seed, block: Duration, threads: int | None
) -> "DirectIFORMBootstrap":
    blocks = BlockBootstrap(fit._working, block)
    bounds = _relaxed_bounds(fit)
    original = _steady(fit._refit(shape_bounds=bounds, threads=threads))

    def error(random: np.random.Generator) -> Array:
        again = fit._refit(blocks.resample(random), shape_bounds=bounds, threads=1)
        return _steady(again) - original

    errors = replicate(error, replicates, seed, thread_count(threads))
    return DirectIFORMBootstrap(fit, frozen(np.array(errors)))


@dataclass(frozen=True, eq=False, repr=False)
class DirectIFORMBootstrap(Bands):
    """The sampling uncertainty of a Direct-IFORM fit. `DirectIFORM.bootstrap` makes it."""

    fit: DirectIFORM
    _errors: Array

    def __repr__(self) -> str:
        return f"<{self.replicates} bootstrap replicates of {repr(self.fit)[1:]}"

    @property
    def replicates(self) -> int:
        return len(self._errors)

    def return_values(self, return_period: float, *, quantile: float | None = None) -> Array:
        """A quantile of each direction's normalised level, or else all, as (replicate, direction)."""
        self.fit.return_values(return_period)
        estimate, shapes = _steady(self.fit), _relaxed_bounds(self.fit)
        levels = np.array([_levels(estimate - e, return_period, shapes) for e in self._errors])
        if quantile is None:
            return levels
        return np.quantile(levels, number(quantile, "quantile", 0, 1), axis=0)

    def contour(  # type: ignore[override]
        self, return_period: float, *, quantile: float, limits: Mapping[Any, Any] | None = None
    ) -> "Contour":
        """The confidence contour whose planes each stand at this quantile of their level."""
        fit = self.fit
        levels = self.return_values(return_period, quantile=quantile)
        fit._engine().contour(return_period)  # Checks that the directions enclose a region.
        polytope = _core.Polytope(fit.directions, levels, fit.center, fit.spread)
        return fit._enclose(polytope, float(return_period), limits, {"quantile": float(quantile)})
