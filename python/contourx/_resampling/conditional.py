"""The conditional extremes model of Heffernan and Tawn (2004)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Seed, floats, frozen, generator, number, series
from .._base.errors import InputError
from .._base.saving import Saveable
from .._distributions.fitting import minimise
from .margin import LEAST_EXCEEDANCES, laplace_quantile, smoothed_draws


@dataclass(frozen=True, eq=False)
class ConditionalExtremes(Saveable):
    """y = alpha · x + x ** beta · z for x above `threshold`, all on standard Laplace margins.

    With several y, `alpha` and `beta` have a value for each, and their `residuals` z stay together.
    """

    alpha: Any
    beta: Any
    threshold: float
    residuals: Array

    @classmethod
    def fit(cls, x: Any, y: Any, *, exceedance: float = 0.35) -> "ConditionalExtremes":
        """Maximum likelihood as if z were normal, for alpha in [-1, 1] and beta in [-1, 1).

        The threshold is the Laplace value with `exceedance` above it.
        """
        x, y = series(x, "x"), floats(y, "y")
        if y.ndim not in (1, 2) or len(y) != len(x):
            raise InputError(f"y has shape {y.shape}, but there are {len(x)} values of x.")
        threshold = float(laplace_quantile(np.array(number(exceedance, "exceedance", 0, 0.5))))
        above = (x > threshold) & np.isfinite(y.reshape(len(x), -1).sum(axis=1) + x)
        if above.sum() < LEAST_EXCEEDANCES:
            raise InputError(
                f"{above.sum()} values of x exceed {threshold:.3g}; at least {LEAST_EXCEEDANCES} are"
                " needed. Give more, on Laplace margins, or raise exceedance."
            )
        x, y = x[above], y[above]
        alpha, beta = np.transpose([_fit_one(x, column) for column in y.reshape(len(x), -1).T])
        residuals = (y.reshape(len(x), -1) - alpha * x[:, None]) / x[:, None] ** beta
        if y.ndim == 1:
            return cls(float(alpha[0]), float(beta[0]), threshold, frozen(residuals[:, 0]))
        return cls(frozen(alpha), frozen(beta), threshold, frozen(residuals))

    def sample(self, x: Any, *, seed: Seed = 0) -> Array:
        """A draw of y for each x, with residuals from their kernel density."""
        x = series(x, "x")[:, None]
        if not (x >= self.threshold).all():
            raise InputError(
                f"the model holds only for x above {self.threshold:.3g}, not {x.min():.3g}."
            )
        z = smoothed_draws(self.residuals.reshape(len(self.residuals), -1), len(x), generator(seed))
        return (self.alpha * x + x**self.beta * z).reshape(len(x), *self.residuals.shape[1:])


def _fit_one(x: Array, y: Array) -> tuple[float, float]:
    """For a given beta the model is a regression of y / x^beta on x^(1 - beta)."""
    log_x = np.log(x)

    def slope_and_nll(beta: float) -> tuple[float, float]:
        scale = np.exp(-beta * log_x)
        across, along = (v - v.mean() for v in (x * scale, y * scale))
        alpha = float(np.clip(across @ along / (across @ across), -1, 1))
        return alpha, 0.5 * np.log(
            np.mean((along - alpha * across) ** 2) + 1e-300
        ) + beta * log_x.mean()

    def within(point: Array) -> float:
        return float(np.clip(point[0], -1, 0.99))

    start = min(np.linspace(-0.8, 0.8, 9), key=lambda beta: slope_and_nll(beta)[1])
    beta = within(minimise(lambda p: slope_and_nll(within(p))[1], np.array([start]), "beta"))
    return slope_and_nll(beta)[0], beta
