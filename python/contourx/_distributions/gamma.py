"""The generalised gamma and the beta of the second kind (Haselsteiner, 2022, eqs. A.34–35)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy  # It loads scipy.special on first use.

from .._base.arguments import Array, Values
from .base import Parametric
from .family import unchecked
from .fitting import most_likely


@dataclass(frozen=True)
class GeneralizedGamma(Parametric):
    """f(x) = c λ (λx) ** (cm - 1) exp(-(λx) ** c) / Γ(m), with λ = lambda_.

    Args:
        m: The gamma shape.
        c: The power.
        lambda_: The inverse of the scale.
    """

    m: Values
    c: Values
    lambda_: Values
    _positive = ("m", "c", "lambda_")
    _above_zero = True

    def _reduced(self, x: Array) -> Array:
        return (self.lambda_ * np.maximum(x, 0)) ** self.c

    def _logpdf(self, x: Array) -> Array:
        log_x = np.log(np.clip(x, 1e-300, 1e300))
        log_z = self.c * (np.log(self.lambda_) + log_x)
        value = (
            np.log(self.c) - scipy.special.gammaln(self.m) + self.m * log_z - np.exp(log_z) - log_x
        )
        return np.where(x <= 0, -np.inf, value)

    def _cdf(self, x: Array) -> Array:
        return scipy.special.gammainc(self.m, self._reduced(x))

    def _sf(self, x: Array) -> Array:
        return scipy.special.gammaincc(self.m, self._reduced(x))

    def _ppf(self, p: Array) -> Array:
        return scipy.special.gammaincinv(self.m, p) ** (1 / self.c) / self.lambda_

    def _isf(self, q: Array) -> Array:
        return scipy.special.gammainccinv(self.m, q) ** (1 / self.c) / self.lambda_

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        c = fixed.get("c", 1.0)
        powers = x**c
        m = fixed.get("m", powers.mean() ** 2 / powers.var())
        return {"m": m, "c": c, "lambda_": (m / powers.mean()) ** (1 / c)}

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        if "lambda_" in fixed:
            return super()._most_likely(x, fixed)
        start = cls._start(x, fixed)
        start["typical"] = start["m"] ** (1 / start["c"]) / start.pop("lambda_")
        family = replace(cls._described(), make=_by_typical_value)
        found = most_likely(family, x, start, fixed, dict.fromkeys(start, 0.0))
        return _by_typical_value(**found).parameters


def _by_typical_value(m: float, c: float, typical: float) -> GeneralizedGamma:
    """Near the log-normal limit λ runs off along a curved ridge, but m ** (1/c) / λ stays put."""
    return unchecked(GeneralizedGamma, m=m, c=c, lambda_=np.float64(m) ** (1 / c) / typical)


@dataclass(frozen=True)
class BetaSecondKind(Parametric):
    """f(x) = alpha (alpha x) ** (n - k) / ((1 + alpha x) ** (n + 1) B(k, n - k + 1)).

    Args:
        alpha: The inverse of the scale.
        k: The power of the upper tail.
        n: The second shape, above k - 1.
    """

    alpha: Values
    k: Values
    n: Values
    _positive = ("alpha", "k", "n")
    _above_zero = True

    @property
    def _rise(self) -> Any:
        return np.where(self.n + 1 > self.k, self.n - self.k + 1, np.nan)

    def _logpdf(self, x: Array) -> Array:
        z = self.alpha * np.clip(x, 1e-300, 1e300)
        value = -(self.n - self.k) * np.log1p(1 / z) - (self.k + 1) * np.log1p(z)
        constant = np.log(self.alpha) - scipy.special.betaln(self.k, self._rise)
        return np.where(x <= 0, -np.inf, value + constant)

    def _cdf(self, x: Array) -> Array:
        return scipy.special.betainc(
            self._rise, self.k, 1 / (1 + 1 / (self.alpha * np.maximum(x, 0)))
        )

    def _sf(self, x: Array) -> Array:
        return scipy.special.betainc(self.k, self._rise, 1 / (1 + self.alpha * np.maximum(x, 0)))

    def _ppf(self, p: Array) -> Array:
        share = scipy.special.betaincinv(self._rise, self.k, p)
        return share / (1 - share) / self.alpha

    def _isf(self, q: Array) -> Array:
        return (1 / scipy.special.betaincinv(self.k, self._rise, q) - 1) / self.alpha

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        logs = np.log(x[x > 0])
        even = 2 / logs.var() + 0.5
        k = fixed.get("k", min(even, (fixed.get("n", np.inf) + 1) / 2))
        n = fixed.get("n", k + even - 1 + (even < 1))
        return {"alpha": (n - k + 1) / k / np.exp(logs.mean()), "k": k, "n": n}
