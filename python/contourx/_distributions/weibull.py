"""The Weibull families (Haselsteiner, 2022, chapter 3 and appendix A.2)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Values, choice, series
from .._base.errors import FitWarning, InputError, warn
from .base import Parametric
from .fitting import minimise

_POWERS = {"equal": 0, "linear": 1, "quadratic": 2, "cubic": 3}
_LOG_DELTAS = (np.log(1e-2), np.log(1e4))


def _log_one_minus_exp(x: Array) -> Array:
    """log(1 - exp(x)) for negative x, with full precision at both ends."""
    return np.where(x > -0.7, np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


class _Family(Parametric):
    """F(x) = (1 - exp(-((x - gamma) / alpha) ** beta)) ** delta, with some parameters left out."""

    alpha: Any
    beta: Any
    _positive = ("alpha", "beta", "delta")

    @property
    def _power(self) -> Any:
        return getattr(self, "delta", 1.0)

    @property
    def _location(self) -> Any:
        return getattr(self, "gamma", 0.0)

    def _reduced(self, x: Array) -> Array:
        return np.maximum(x - self._location, 0) / self.alpha

    def _log_cdf(self, x: Array) -> Array:
        return self._power * _log_one_minus_exp(-(self._reduced(x) ** self.beta))

    def _logpdf(self, x: Array) -> Array:
        log_z = np.log(np.clip(self._reduced(x), 1e-300, 1e300))
        hazard = np.exp(self.beta * log_z)
        value = np.log(self._power * self.beta / self.alpha) + (self.beta - 1) * log_z - hazard
        if hasattr(self, "delta"):
            log_base = np.where(hazard > 1e-30, _log_one_minus_exp(-hazard), self.beta * log_z)
            value = value + (self._power - 1) * log_base
        return np.where(x <= self._location, -np.inf, value)

    def _cdf(self, x: Array) -> Array:
        return np.exp(self._log_cdf(x))

    def _sf(self, x: Array) -> Array:
        return -np.expm1(self._log_cdf(x))

    def _quantile(self, log_p: Array) -> Array:
        hazard = -_log_one_minus_exp(log_p / self._power)
        return self._location + self.alpha * hazard ** (1 / self.beta)

    def _ppf(self, p: Array) -> Array:
        return self._quantile(np.log(p))

    def _isf(self, q: Array) -> Array:
        return self._quantile(np.log1p(-q))

    def _from_normal(self, u: Array) -> Array:
        from scipy.special import log_ndtr

        return self._quantile(log_ndtr(u))

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        gamma = fixed.get("gamma", x.min() - 0.05 * x.std()) if "gamma" in cls._names() else 0.0
        if "gamma" in fixed and x.min() <= gamma and not cls._above_zero:
            raise InputError(
                f"gamma is fixed at {gamma:g}, but the sample goes down to {x.min():g}. Lower it."
            )
        held = {"delta": 1.0, **{k: v for k, v in fixed.items() if k != "gamma"}}
        start = {**_on_weibull_paper(x - gamma, "linear", held), "gamma": gamma}
        return {name: start[name] for name in cls._names()}

    @classmethod
    def _least_squares(cls, x: Array, weights: Any, fixed: dict[str, float]) -> dict[str, float]:
        found = _on_weibull_paper(
            x, weights, fixed if "delta" in cls._names() else {**fixed, "delta": 1}
        )
        return {name: found[name] for name in cls._names()}


def _on_weibull_paper(x: Array, weights: Any, fixed: dict[str, float]) -> dict[str, float]:
    """Alpha and beta by weighted regression in logarithms, and delta by the weighted error in x."""
    if isinstance(weights, str) or weights is None:
        x = np.sort(x)
        w = x ** _POWERS[choice(weights or "equal", "weights", _POWERS)]
    else:
        w = series(weights, "weights")
        if len(w) != len(x) or not ((w >= 0).all() and 0 < w.sum() < np.inf):
            raise InputError(f"weights must be {len(x):,} finite numbers, none of them negative.")
        order = np.argsort(x, kind="stable")
        x, w = x[order], w[order]
    # Zeros keep their rank and get no weight.
    zeros, n = np.searchsorted(x, 0, "right"), len(x)
    x, w = x[zeros:], w[zeros:] / w[zeros:].sum()
    if x[0] == x[-1]:
        raise InputError("the sample's positive values are all the same, so they have no slope.")
    ranks, sums = _core.condense(np.arange(zeros, n) + 0.5, np.array([w, w * np.log(x), w * x]).T)
    log_p, (w, w_log_x, w_x) = np.log(ranks / n), sums.T

    def line(delta: float) -> tuple[float, float, Array]:
        paper = np.log(np.maximum(-_log_one_minus_exp(log_p / delta), 1e-300))
        if "beta" in fixed:
            slope = 1 / fixed["beta"]
        elif "alpha" in fixed:
            slope = (w_log_x - w * np.log(fixed["alpha"])) @ paper / (w @ paper**2)
        else:
            centred = paper - w @ paper
            slope = w_log_x @ centred / (w @ centred**2)
        alpha = fixed.get("alpha") or np.exp(w_log_x.sum() - slope * (w @ paper))
        return float(alpha), float(1 / slope), alpha * np.exp(slope * paper)

    def error(log_delta: Array) -> float:
        predicted = line(np.exp(np.clip(log_delta[0], *_LOG_DELTAS)))[2]
        return predicted @ (w * predicted - 2 * w_x)

    delta = fixed.get("delta")
    if delta is None:
        log_delta = np.clip(minimise(error, np.zeros(1), "delta")[0], *_LOG_DELTAS)
        delta = float(np.exp(log_delta))
        if log_delta in _LOG_DELTAS:
            warn(
                f"delta ran to its limit of {delta:g}: the sample's tail lies outside the"
                " exponentiated Weibull family. Check the fit's plot, or fix delta.",
                FitWarning,
            )
    with np.errstate(divide="ignore"):
        alpha, beta, _ = line(delta)
    return {"alpha": alpha, "beta": beta, "delta": float(delta)}


@dataclass(frozen=True)
class ExponentiatedWeibull(_Family):
    """F(x) = (1 - exp(-(x / alpha) ** beta)) ** delta.

    Args:
        alpha: The scale, in the variable's unit.
        beta: The shape.
        delta: The exponent.
    """

    alpha: Values
    beta: Values
    delta: Values
    _above_zero = True
    _methods = ("mle", "moments", "wls")


@dataclass(frozen=True)
class Weibull(_Family):
    """F(x) = 1 - exp(-(x / alpha) ** beta).

    Args:
        alpha: The scale, in the variable's unit.
        beta: The shape.
    """

    alpha: Values
    beta: Values
    _above_zero = True
    _methods = ("mle", "moments", "wls")


@dataclass(frozen=True)
class TranslatedWeibull(_Family):
    """F(x) = 1 - exp(-((x - gamma) / alpha) ** beta): the three-parameter Weibull distribution.

    Args:
        alpha: The scale, in the variable's unit.
        beta: The shape.
        gamma: The location, which is the least value.
    """

    alpha: Values
    beta: Values
    gamma: Values

    @classmethod
    def _ends(cls, x: Array) -> dict[str, float]:
        return {"alpha": 0.0, "beta": 0.0, "gamma": x.min()}

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        if fixed.get("gamma") == x.min():
            rest = {name: value for name, value in fixed.items() if name != "gamma"}
            return {**Weibull.fit(x - x.min(), method="mle", **rest).parameters, **fixed}
        found = super()._most_likely(x, fixed)
        if "gamma" not in fixed and found["gamma"] < 0 <= x.min():
            warn(
                f"the fitted location gamma is {found['gamma']:.3g}, below zero, so the model gives"
                " negative values. Fix gamma=0, or use ExponentiatedWeibull.",
                FitWarning,
            )
        if "gamma" not in fixed and found["beta"] < 1:
            warn(
                f"with beta = {found['beta']:.3g}, below 1, the likelihood has no maximum and gamma"
                " is the least value. Fix gamma, or use ExponentiatedWeibull.",
                FitWarning,
            )
        return found
