"""The log-normal and Weibull hybrid of Norwegian practice, after Haver."""

from dataclasses import dataclass

import numpy as np

from .._base.arguments import Array, Values
from . import fitting
from .base import ByNormalScore, Parametric, from_normal, to_normal
from .family import unchecked
from .normal import LOG_ROOT_TWO_PI, LogNormal
from .weibull import Weibull


@dataclass(frozen=True)
class LoNoWe(ByNormalScore, Parametric):
    """Log-normal up to `eta`, and Weibull above it.

    The Weibull `tail` is the one that makes both the density and the probability continuous.

    Args:
        mu: The mean of log(x).
        sigma: The standard deviation of log(x).
        eta: Where the Weibull tail starts, in the variable's unit.
    """

    mu: Values
    sigma: Values
    eta: Values
    _positive = ("sigma", "eta")
    _above_zero = True

    @property
    def body(self) -> LogNormal:
        return unchecked(LogNormal, mu=self.mu, sigma=self.sigma)

    @property
    def tail(self) -> Weibull:
        from scipy.special import log_ndtr

        z = (np.log(self.eta) - self.mu) / self.sigma
        hazard = -log_ndtr(-z)
        beta = np.exp(hazard - z**2 / 2 - LOG_ROOT_TWO_PI) / (self.sigma * hazard)
        return unchecked(Weibull, alpha=self.eta * hazard ** (-1 / beta), beta=beta)

    def _logpdf(self, x: Array) -> Array:
        return np.where(x > self.eta, self.tail.logpdf(x), self.body.logpdf(x))

    def _to_normal(self, x: Array) -> Array:
        return np.where(x > self.eta, to_normal(self.tail, x), to_normal(self.body, x))

    def _from_normal(self, u: Array) -> Array:
        body = from_normal(self.body, u)
        return np.where(body > self.eta, from_normal(self.tail, u), body)

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        """The likelihood can have several peaks in eta, so the search starts from the best of many."""
        body = {**LogNormal.fit(x[x > 0]).parameters, **fixed}
        high = np.sort(x)[len(x) // 2 :]
        sample = high[:: len(high) // 5000 + 1]
        joins = high[-np.geomspace(len(high), min(len(high), 10), 24).astype(int)]
        joins = np.maximum(joins, np.exp(body["mu"]))
        fits = [
            unchecked(cls, **{"eta": eta, **body}).logpdf(sample[sample > 0]).sum() for eta in joins
        ]
        return {"eta": joins[np.argmax(fits)], **body}

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        found = fitting.most_likely(cls._described(), x, cls._start(x, fixed), fixed, cls._ends(x))
        # Any join beyond the sample is as likely as this one, which still has a Weibull tail.
        return {**found, "eta": min(found["eta"], float(x.max())), **fixed}
