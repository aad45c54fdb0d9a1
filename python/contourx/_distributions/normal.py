"""The normal and log-normal families."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Values
from .base import ByNormalScore, Parametric, from_normal, to_normal
from .family import unchecked

LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


def _mean_and_deviation(x: Array, fixed: dict[str, float]) -> dict[str, float]:
    mu = fixed.get("mu", x.mean())
    return {"mu": mu, "sigma": np.sqrt(np.mean((x - mu) ** 2)), **fixed}


def normal_by_moments(mean: Any, std: Any) -> "Normal":
    """That of log(x), for a log-normal x with this mean and standard deviation."""
    variance = np.log1p((std / mean) ** 2)
    return unchecked(Normal, mu=np.log(mean) - variance / 2, sigma=np.sqrt(variance))


@dataclass(frozen=True)
class Normal(ByNormalScore, Parametric):
    """The normal distribution.

    Args:
        mu: The mean.
        sigma: The standard deviation.
    """

    mu: Values
    sigma: Values
    _positive = ("sigma",)

    def _to_normal(self, x: Array) -> Array:
        return (x - self.mu) / self.sigma

    def _from_normal(self, u: Array) -> Array:
        return self.mu + self.sigma * u

    def _logpdf(self, x: Array) -> Array:
        return np.square(x - self.mu) * (-0.5 / self.sigma**2) - (
            np.log(self.sigma) + LOG_ROOT_TWO_PI
        )

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        return _mean_and_deviation(x, fixed)

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        return cls._start(x, fixed)


class _LogFamily(ByNormalScore, Parametric):
    _above_zero = True

    @property
    @abstractmethod
    def _of_log(self) -> Normal: ...

    def _to_normal(self, x: Array) -> Array:
        return to_normal(self._of_log, np.log(np.maximum(x, 0)))

    def _from_normal(self, u: Array) -> Array:
        return np.exp(from_normal(self._of_log, u))

    def _logpdf(self, x: Array) -> Array:
        log_x = np.log(np.maximum(x, 1e-300))
        return self._of_log.logpdf(log_x) - np.where(x <= 0, np.inf, log_x)


@dataclass(frozen=True)
class LogNormal(_LogFamily):
    """log(x) is normal with mean mu and standard deviation sigma.

    Args:
        mu: The mean of log(x).
        sigma: The standard deviation of log(x).
    """

    mu: Values
    sigma: Values
    _positive = ("sigma",)

    @property
    def _of_log(self) -> Normal:
        return unchecked(Normal, mu=self.mu, sigma=self.sigma)

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        return _mean_and_deviation(np.log(x[x > 0]), fixed)

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        return cls._start(x, fixed) if x.min() > 0 else super()._most_likely(x, fixed)


@dataclass(frozen=True)
class LogNormalByMoments(_LogFamily):
    """The log-normal distribution by x's own mean and standard deviation, as IEC 61400 gives it.

    It is fitted by those moments.

    Args:
        mean: In the variable's unit.
        std: The standard deviation, in the variable's unit.
    """

    mean: Values
    std: Values
    _positive = ("mean", "std")

    @property
    def _of_log(self) -> Normal:
        return normal_by_moments(self.mean, self.std)

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        return {"mean": x.mean(), "std": x.std(ddof=1), **fixed}

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        return cls._start(x, fixed)
