"""The conditional extremes model of Heffernan and Tawn (2004)."""

from dataclasses import dataclass
from typing import Any

from .. import _core
from .._base.arguments import Array, Seed, floats, frozen, generator, number, series
from .._base.errors import InputError
from .._base.saving import Saveable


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
        share = number(exceedance, "exceedance", 0, 0.5)
        return conditional_of(
            _core.fit_conditional(x, y.reshape(len(x), -1), share), single=y.ndim == 1
        )

    def sample(self, x: Any, *, seed: Seed = 0) -> Array:
        """A draw of y for each x, with residuals from their kernel density."""
        drawn = _core.sample_conditional(self, series(x, "x"), generator(seed))
        return drawn.reshape(len(drawn), *self.residuals.shape[1:])


def conditional_of(
    fields: tuple[Array, Array, float, Array], *, single: bool
) -> ConditionalExtremes:
    alpha, beta, threshold, residuals = fields
    if single:
        return ConditionalExtremes(
            float(alpha[0]), float(beta[0]), threshold, frozen(residuals[:, 0])
        )
    return ConditionalExtremes(frozen(alpha), frozen(beta), threshold, frozen(residuals))
