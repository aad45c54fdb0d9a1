"""Distributions that are made from others."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._base.arguments import Array
from .._data.derive import period_at_steepness, steepness
from .base import Distribution


@dataclass(frozen=True, eq=False)
class PeriodFromSteepness(Distribution):
    """The period of a sea state whose steepness has this distribution."""

    of_steepness: Distribution
    hs: Array

    def _steepness(self, period: Array) -> Array:
        return steepness(self.hs, np.maximum(period, 1e-100))

    def _logpdf(self, x: Array) -> Array:
        s = self._steepness(x)
        return np.where(
            (x <= 0) | (s <= 0), -np.inf, self.of_steepness.logpdf(s) + np.log(2 * s / x)
        )

    def _cdf(self, x: Array) -> Array:
        return self.of_steepness.sf(self._steepness(x))

    def _sf(self, x: Array) -> Array:
        return self.of_steepness.cdf(self._steepness(x))

    def _ppf(self, p: Array) -> Array:
        return period_at_steepness(self.hs, self.of_steepness.isf(p))

    def _isf(self, q: Array) -> Array:
        return period_at_steepness(self.hs, self.of_steepness.ppf(q))


@dataclass(frozen=True, eq=False)
class Mixture(Distribution):
    """A weighted sum of the distributions whose parameters are arrays as long as `weights`.

    Args:
        terms: The distributions, as one whose parameters are arrays.
        weights: Of the terms, adding up to 1.
    """

    terms: Distribution
    weights: Array

    def _sum(self, function: Callable[[Array], Array], x: Array) -> Array:
        pieces = np.array_split(x.ravel(), x.size * len(self.weights) // 500_000 + 1)
        shape = (len(self.weights),)
        sums = [
            np.broadcast_to(function(p[:, None]), p.shape + shape) @ self.weights for p in pieces
        ]
        return np.concatenate(sums).reshape(x.shape)

    def _logpdf(self, x: Array) -> Array:
        return np.log(self._sum(self.terms.pdf, x))

    def _cdf(self, x: Array) -> Array:
        return self._sum(self.terms.cdf, x)

    def _sf(self, x: Array) -> Array:
        return self._sum(self.terms.sf, x)

    def _solve(
        self, p: Array, quantile: Callable[[Array], Array], short: Callable[[Array], Array]
    ) -> Array:
        """Bisect between the terms' own quantiles, on a scale that copes with their range."""
        own = np.array([np.sort(quantile(value), axis=None)[[0, -1]] for value in p.ravel()])
        low, high = np.arcsinh(own.T * 1e9).reshape(2, *p.shape)
        for _ in range(52):
            middle = (low + high) / 2
            before = short(np.sinh(middle) / 1e9)
            low, high = np.where(before, middle, low), np.where(before, high, middle)
        return np.sinh((low + high) / 2) / 1e9

    def _ppf(self, p: Array) -> Array:
        return self._solve(p, self.terms.ppf, lambda x: self._cdf(x) < p)

    def _isf(self, q: Array) -> Array:
        return self._solve(q, self.terms.isf, lambda x: self._sf(x) > q)


@dataclass(frozen=True, eq=False)
class Capped(Distribution):
    """Whatever would exceed the limit takes its value."""

    free: Distribution
    limit: Array

    def _logpdf(self, x: Array) -> Array:
        return np.where(x >= self.limit, -np.inf, self.free.logpdf(x))

    def _cdf(self, x: Array) -> Array:
        return np.where(x >= self.limit, 1.0, self.free.cdf(x))

    def _sf(self, x: Array) -> Array:
        return np.where(x >= self.limit, 0.0, self.free.sf(x))

    def _ppf(self, p: Array) -> Array:
        return np.minimum(self.free.ppf(p), self.limit)

    def _isf(self, q: Array) -> Array:
        return np.minimum(self.free.isf(q), self.limit)
