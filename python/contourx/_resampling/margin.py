"""The distribution of one variable's block peaks."""

from dataclasses import dataclass

import numpy as np

from .. import _core
from .._base.arguments import Array, number, pair
from .._base.saving import Saveable
from .._base.types import Numbers
from .._distributions.base import Distribution, elementwise
from .._distributions.fitting import sample


@dataclass(frozen=True, eq=False)
class PeakMargin(Distribution, Saveable):
    """A kernel density of the logarithm below `threshold`, and a generalised Pareto tail above."""

    threshold: float
    exceedance: float
    scale: float
    shape: float
    _values: Array
    _below: Array

    @classmethod
    def fit(
        cls,
        peaks: Numbers,
        *,
        exceedance: float = 0.3,
        shape_bounds: tuple[float, float | None] = (-0.5, 0),
    ) -> "PeakMargin":
        """Fit the peaks' distribution: empirical under a threshold, and generalised Pareto above
        it.

        Args:
            peaks: In the variable's unit.
            exceedance: The share of the peaks that lie above the threshold.
            shape_bounds: The least and the largest shape of the generalised Pareto tail.

        Returns:
            The distribution.
        """
        share, bounds = number(exceedance, "exceedance", 0, 1), pair(shape_bounds, "shape_bounds")
        return margin_from(_core.PeakMargin.fit(sample(peaks), share, bounds))

    def _events(self, x: Array) -> Array:
        return _core.gp_events(self.scale, self.shape, np.maximum(x - self.threshold, 0))

    def _logpdf(self, x: Array) -> Array:
        slopes = np.r_[0, np.diff(self._below) / np.diff(self._values), 0]
        tail = self.exceedance * self._events(x) ** (-1 - self.shape) / self.scale
        return np.log(np.where(x > self.threshold, tail, slopes[np.searchsorted(self._values, x)]))

    def _cdf(self, x: Array) -> Array:
        return np.where(
            x > self.threshold, 1 - self._sf(x), np.interp(x, self._values, self._below)
        )

    def _sf(self, x: Array) -> Array:
        return np.asarray(margin_in_core(self).beyond(x))

    def _ppf(self, p: Array) -> Array:
        return self._isf(1 - p)

    def _isf(self, q: Array) -> Array:
        return np.asarray(margin_in_core(self).level(q))

    @elementwise
    def to_laplace(self, x: Array) -> Array:
        """Values on the standard Laplace scale. Those beyond an end point get ±30.

        Args:
            x: Values of the variable, in its own unit.

        Returns:
            A score for each value.
        """
        return np.asarray(margin_in_core(self).score(x))

    @elementwise
    def from_laplace(self, scores: Array) -> Array:
        """Map values of the standard Laplace scale back to the variable.

        Args:
            scores: On the standard Laplace scale.

        Returns:
            The values, in the variable's unit.
        """
        return np.asarray(margin_in_core(self).from_score(scores))


def margin_from(found: _core.PeakMargin) -> PeakMargin:
    tail = found.threshold, found.exceedance, found.scale, found.shape
    return PeakMargin(*tail, found.values, found.below)


def margin_in_core(margin: PeakMargin) -> _core.PeakMargin:
    return _core.PeakMargin(*vars(margin).values())
