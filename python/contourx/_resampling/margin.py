"""The distribution of one variable's block peaks."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, frozen, number
from .._base.errors import InputError
from .._base.saving import Saveable
from .._distributions.base import Distribution, elementwise
from .._distributions.extremes import fit_gp
from .._distributions.fitting import sample

LEAST_EXCEEDANCES = 10
_FARTHEST = 30.0


def smoothing(n: int, dimensions: int) -> float:
    """Silverman's bandwidth, in standard deviations."""
    return (4 / (dimensions + 2) / n) ** (1 / (dimensions + 4))


def smoothed_draws(points: Array, n: int, random: np.random.Generator) -> Array:
    """Draws from a kernel density, shrunk so that they keep the points' mean and covariance."""
    width, mean = smoothing(*points.shape), points.mean(axis=0)
    values, vectors = np.linalg.eigh(np.atleast_2d(np.cov(points.T)))
    noise = random.standard_normal((n, points.shape[1])) @ (vectors * np.sqrt(np.abs(values))).T
    return mean + (points[random.integers(len(points), size=n)] - mean + width * noise) / np.hypot(
        1, width
    )


def laplace_to_normal(scores: Array) -> Array:
    from scipy.special import ndtri

    return np.copysign(ndtri(np.exp(-np.abs(scores)) / 2), scores)


def normal_to_laplace(u: Array) -> Array:
    from scipy.special import log_ndtr

    return np.copysign(log_ndtr(-np.abs(u)) + np.log(2), u)


def laplace_quantile(beyond: Any) -> Array:
    """The standard Laplace value that has this probability above it."""
    return np.where(beyond < 0.5, -np.log(2 * beyond), np.log(2 * (1 - beyond)))


def excesses_of(peaks: Array, exceedance: float) -> tuple[float, Array]:
    threshold = float(np.quantile(peaks, 1 - exceedance, method="weibull"))
    excesses = peaks[peaks > threshold] - threshold
    if len(excesses) < LEAST_EXCEEDANCES:
        raise InputError(
            f"{len(excesses)} of {len(peaks)} peaks exceed the threshold; at least"
            f" {LEAST_EXCEEDANCES} are needed. Use a longer record or raise exceedance."
        )
    return threshold, excesses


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
        peaks: Any,
        *,
        exceedance: float = 0.3,
        shape_bounds: tuple[float, float | None] = (-0.5, 0),
    ) -> "PeakMargin":
        from scipy.special import ndtr

        peaks = sample(peaks)
        if peaks.min() <= 0:
            raise InputError(f"a peak is {peaks.min():g}; each must be above zero.")
        threshold, excesses = excesses_of(peaks, number(exceedance, "exceedance", 0, 1))
        gp, share = fit_gp(excesses, shape_bounds), len(excesses) / len(peaks)
        logs = np.sort(np.log(peaks))[:: len(peaks) // 5000 + 1]
        width = smoothing(len(peaks), 1)
        centres = logs.mean() + (logs - logs.mean()) / np.hypot(1, width)
        width *= logs.std() / np.hypot(1, width)
        grid = np.linspace(centres[0] - 5 * width, np.log(threshold), 300)
        below = ndtr((grid[:, None] - centres) / width).mean(axis=1)
        below = np.maximum.accumulate(below - below[0]) + 1e-15 * np.arange(len(grid))
        return cls(
            threshold,
            share,
            gp.scale,
            gp.shape,
            frozen(np.exp(grid)),
            frozen(below * (1 - share) / below[-1]),
        )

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
        body = 1 - np.interp(x, self._values, self._below)
        return np.where(x > self.threshold, self.exceedance / self._events(x), body)

    def _ppf(self, p: Array) -> Array:
        return self._isf(1 - p)

    def _isf(self, q: Array) -> Array:
        values = np.array(np.interp(1 - q, self._below, self._values))
        tail = q < self.exceedance
        values[tail] = self.threshold + _core.gp_level(
            self.scale, self.shape, self.exceedance / q[tail]
        )
        return values

    @elementwise
    def to_laplace(self, x: Array) -> Array:
        """Values on the standard Laplace scale. Those beyond an end point get ±30."""
        return np.clip(laplace_quantile(self._sf(x)), -_FARTHEST, _FARTHEST)

    @elementwise
    def from_laplace(self, scores: Array) -> Array:
        tail = np.exp(-np.abs(scores)) / 2
        return self._isf(np.where(scores > 0, tail, 1 - tail))
