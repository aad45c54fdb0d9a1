"""The conditional extremes model of Heffernan and Tawn (2004)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Seed, floats, generator, number, series
from .._base.errors import InputError
from .._base.saving import Saveable
from .._base.types import Numbers


@dataclass(frozen=True, eq=False)
class ConditionalExtremes(Saveable):
    """y = alpha · x + x ** beta · z for x above `threshold`, all on standard Laplace margins.

    With several y, `alpha` and `beta` have a value for each, and their `residuals` z stay together.

    Args:
        alpha: The linear dependence, from -1 to 1.
        beta: The power of x that scales the residuals, under 1.
        threshold: The value of x above which the model holds.
        residuals: The fitted values of z, one set in each row.
    """

    alpha: Any
    beta: Any
    threshold: float
    residuals: Array

    @classmethod
    def fit(cls, x: Numbers, y: Numbers, *, exceedance: float = 0.35) -> "ConditionalExtremes":
        """Maximum likelihood as if z were normal, for alpha in [-1, 1] and beta in [-1, 1).

        The threshold is the Laplace value with `exceedance` above it.

        Args:
            x: The conditioning variable, on a standard Laplace scale.
            y: One or more other variables, on that scale.
            exceedance: The share of x that lies above the threshold.

        Returns:
            The fit.
        """
        x, y = series(x, "x"), floats(y, "y")
        if y.ndim not in (1, 2) or len(y) != len(x):
            raise InputError(f"y has shape {y.shape}, but there are {len(x)} values of x.")
        share = number(exceedance, "exceedance", 0, 0.5)
        found = _core.ConditionalExtremes.fit(x, y.reshape(len(x), -1), share)
        return conditional_from(found, single=y.ndim == 1)

    def sample(self, x: Numbers, *, seed: Seed = 0) -> Array:
        """A draw of y for each x, with residuals from their kernel density.

        Args:
            x: Values above the threshold, on a standard Laplace scale.
            seed: For the random numbers. The same seed gives the same result.

        Returns:
            The draws, on a standard Laplace scale.
        """
        drawn = conditional_in_core(self).sample(series(x, "x"), generator(seed))
        return drawn.reshape(len(drawn), *self.residuals.shape[1:])


def conditional_from(
    found: _core.ConditionalExtremes, *, single: bool = False
) -> ConditionalExtremes:
    if single:
        alpha, beta = float(found.alpha[0]), float(found.beta[0])
        return ConditionalExtremes(alpha, beta, found.threshold, found.residuals[:, 0])
    return ConditionalExtremes(found.alpha, found.beta, found.threshold, found.residuals)


def conditional_in_core(model: ConditionalExtremes) -> _core.ConditionalExtremes:
    residuals = np.reshape(model.residuals, (len(model.residuals), -1))
    return _core.ConditionalExtremes(model.alpha, model.beta, model.threshold, residuals)
