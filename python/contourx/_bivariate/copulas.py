"""Copulas, between the normal scores z1 and z2 of two variables.

Probabilities are kept as logarithms, x = −log U and y = −log W, so both tails keep their digits.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from .._base.arguments import Array


def _minus_log(z: Array) -> Array:
    from scipy.special import log_ndtr

    return -log_ndtr(np.clip(z, -37, 37))


def _score(minus_log: Array) -> Array:
    from scipy.special import ndtri_exp

    return ndtri_exp(-minus_log)


def _log_expm1(x: Array) -> Array:
    return x + np.log(-np.expm1(-x))


@dataclass(frozen=True)
class Copula(ABC):
    tau: float  # Kendall's.

    @property
    @abstractmethod
    def parameter(self) -> float: ...

    @abstractmethod
    def given(self, z1: Array, z2: Array) -> Array:
        """The normal score of the second variable, given the first."""

    @abstractmethod
    def inverse(self, z1: Array, u2: Array) -> Array:
        """The z2 for which `given` is u2."""

    @abstractmethod
    def log_density(self, z1: Array, z2: Array) -> Array: ...


class Gaussian(Copula):
    @property
    def parameter(self) -> float:
        return float(np.sin(np.pi * self.tau / 2))

    def given(self, z1: Array, z2: Array) -> Array:
        return (z2 - self.parameter * z1) / np.sqrt(1 - self.parameter**2)

    def inverse(self, z1: Array, u2: Array) -> Array:
        return self.parameter * z1 + np.sqrt(1 - self.parameter**2) * u2

    def log_density(self, z1: Array, z2: Array) -> Array:
        return (z2**2 - self.given(z1, z2) ** 2 - np.log(1 - self.parameter**2)) / 2


class Gumbel(Copula):
    """C = exp(−s), with s = (x^θ + y^θ)^(1/θ). High values come together."""

    @property
    def parameter(self) -> float:
        return 1 / (1 - self.tau)

    def _rise(self, x: Array, y: Array) -> Array:
        """log(s / x)."""
        return np.logaddexp(0, self.parameter * (np.log(y) - np.log(x))) / self.parameter

    def given(self, z1: Array, z2: Array) -> Array:
        x = _minus_log(z1)
        rise = self._rise(x, _minus_log(z2))
        return _score(x * np.expm1(rise) + (self.parameter - 1) * rise)

    def inverse(self, z1: Array, u2: Array) -> Array:
        x, target, extra = _minus_log(z1), _minus_log(u2), self.parameter - 1
        # Each term alone bounds the root from above, and from there Newton's method falls to it.
        rise = np.minimum(np.log1p(target / x), target / max(extra, 1e-300))
        for _ in range(50):
            step = (x * np.expm1(rise) + extra * rise - target) / (x * np.exp(rise) + extra)
            rise = rise - step
            if not (np.abs(step) > 1e-9 * rise).any():
                break
        return _score(x * np.exp(_log_expm1(self.parameter * rise) / self.parameter))

    def log_density(self, z1: Array, z2: Array) -> Array:
        x, y, theta = _minus_log(z1), _minus_log(z2), self.parameter
        s = x * np.exp(self._rise(x, y))
        return x + y - s + (theta - 1) * (np.log(x / s) + np.log(y / s)) + np.log1p((theta - 1) / s)


class Clayton(Copula):
    """C = (U^−θ + W^−θ − 1)^(−1/θ). Low values come together."""

    @property
    def parameter(self) -> float:
        return max(2 * self.tau / (1 - self.tau), 1e-9)

    def _rise(self, x: Array, y: Array) -> Array:
        """θ log(U / C)."""
        return np.logaddexp(0, _log_expm1(self.parameter * y) - self.parameter * x)

    def given(self, z1: Array, z2: Array) -> Array:
        return _score((1 + 1 / self.parameter) * self._rise(_minus_log(z1), _minus_log(z2)))

    def inverse(self, z1: Array, u2: Array) -> Array:
        theta = self.parameter
        rise = _minus_log(u2) / (1 + 1 / theta)
        return _score(np.logaddexp(0, _log_expm1(rise) + theta * _minus_log(z1)) / theta)

    def log_density(self, z1: Array, z2: Array) -> Array:
        x, y, theta = _minus_log(z1), _minus_log(z2), self.parameter
        return np.log1p(theta) + (1 + theta) * y - theta * x - (2 + 1 / theta) * self._rise(x, y)


FAMILIES: dict[str, type[Copula]] = {"gaussian": Gaussian, "gumbel": Gumbel, "clayton": Clayton}
