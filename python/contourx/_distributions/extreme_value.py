"""The generalised Pareto and generalised extreme value distributions."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Values
from .._base.errors import InputError
from .base import Parametric
from .family import unchecked


class _Family(Parametric):
    """Both are built on t(x) = (1 + shape (x - location) / scale) ** (-1 / shape)."""

    location: Any
    scale: Any
    shape: Any
    _positive = ("scale",)

    def _log_t(self, x: Array) -> Array:
        z = (x - self.location) / self.scale
        return -np.where(self.shape == 0, z, np.log1p(np.maximum(self.shape * z, -1)) / self.shape)

    def _at(self, t: Array) -> Array:
        return self.location + _core.gp_level(self.scale, self.shape, 1 / t)

    def _log_slope(self, x: Array) -> Array:
        """log(-dt/dx)."""
        log_t = self._log_t(x)
        value = np.where(self.shape == -1, 0, (1 + self.shape) * log_t) - np.log(self.scale)
        return np.where(self.shape * (x - self.location) < -self.scale, -np.inf, value)

    @classmethod
    def _ends(cls, x: Array) -> dict[str, float]:
        return {"scale": 0.0, "shape": -1.0}


@dataclass(frozen=True)
class GeneralizedPareto(_Family):
    """P(X > x) = (1 + shape (x - location) / scale) ** (-1 / shape).

    A fit holds the location at 0, unless you fix it elsewhere.

    Args:
        scale: In the variable's unit.
        shape: Negative for a tail with an upper end point, and positive for a heavy one.
        location: In the variable's unit.
    """

    scale: Values
    shape: Values
    location: Values = 0.0

    def _logpdf(self, x: Array) -> Array:
        return np.where(x < self.location, -np.inf, self._log_slope(x))

    def _cdf(self, x: Array) -> Array:
        return -np.expm1(self._log_t(np.maximum(x, self.location)))

    def _sf(self, x: Array) -> Array:
        return np.exp(self._log_t(np.maximum(x, self.location)))

    def _ppf(self, p: Array) -> Array:
        return np.where(p < 1e-8, self.location + self.scale * p, self._at(1 - p))

    def _isf(self, q: Array) -> Array:
        return self._at(q)

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        return {"scale": x.std(), "shape": 0.01}

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        fixed = {"location": 0.0, **fixed}
        if x.min() < fixed["location"]:
            raise InputError(f"the sample goes down to {x.min():g}. Give location= at or below it.")
        if "scale" in fixed:
            return fixed if "shape" in fixed else super()._most_likely(x, fixed)
        bounds = fixed.get("shape", -1), fixed.get("shape", np.inf)
        scale, shape, *_ = _core.fit_gp(x - fixed["location"], *bounds)
        return {**fixed, "scale": scale, "shape": shape}


@dataclass(frozen=True)
class GEV(_Family):
    """F(x) = exp(-(1 + shape (x - location) / scale) ** (-1 / shape)).

    A negative shape gives an upper end point, which is the opposite of scipy's sign.

    Args:
        location: In the variable's unit.
        scale: In the variable's unit.
        shape: Negative for a tail with an upper end point, and positive for a heavy one.
    """

    location: Values
    scale: Values
    shape: Values

    def _logpdf(self, x: Array) -> Array:
        t = np.exp(self._log_t(x))
        return np.where(np.isinf(t), -np.inf, self._log_slope(x) - t)

    def _cdf(self, x: Array) -> Array:
        return np.exp(-np.exp(self._log_t(x)))

    def _sf(self, x: Array) -> Array:
        return -np.expm1(-np.exp(self._log_t(x)))

    def _ppf(self, p: Array) -> Array:
        return self._at(np.abs(np.log(p)))

    def _isf(self, q: Array) -> Array:
        return self._at(np.abs(np.log1p(-q)))

    def of_maximum(self, count: float) -> "GEV":
        """The distribution of the largest of `count` independent values.

        Args:
            count: How many values the maximum is of.

        Returns:
            The distribution.
        """
        location = self.location + _core.gp_level(self.scale, self.shape, count)
        return unchecked(
            GEV, location=location, scale=self.scale * count**self.shape, shape=self.shape
        )

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        scale = x.std() * np.sqrt(6) / np.pi
        location = fixed.get("location", x.mean() - np.euler_gamma * scale)
        reach = (-fixed.get("shape", 0) * (x - location)).max()
        return {"location": location, "scale": max(scale, 1.1 * reach), "shape": 0.0}

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        if set(fixed) - {"shape"}:
            return super()._most_likely(x, fixed)
        bounds = fixed.get("shape", -1), fixed.get("shape", np.inf)
        location, scale, shape, _ = _core.fit_gev(x, np.zeros(0), bounds)
        return {"location": location, "scale": scale, "shape": shape}
