"""The inverse Gaussian family."""

from dataclasses import dataclass

import numpy as np

from .._base.arguments import Array, Values
from .base import ByNormalScore, Parametric
from .normal import LOG_ROOT_TWO_PI


@dataclass(frozen=True)
class InverseGaussian(ByNormalScore, Parametric):
    """The density is √(shape / 2πx³) exp(−shape (x − mean)² / (2 mean² x)).

    Args:
        mean: In the variable's unit.
        shape: In the variable's unit.
    """

    mean: Values
    shape: Values
    _positive = ("mean", "shape")
    _above_zero = True

    def _logpdf(self, x: Array) -> Array:
        value = 0.5 * np.log(self.shape / x**3) - self.shape * (x / self.mean - 1) ** 2 / (2 * x)
        return np.where(x <= 0, -np.inf, value - LOG_ROOT_TWO_PI)

    def _to_normal(self, x: Array) -> Array:
        from scipy.special import erfcx, ndtri_exp

        x = np.clip(x, 1e-100 * self.mean, 1e100 * self.mean)
        near, far = (np.sqrt(self.shape / x) * (x / self.mean + side) for side in (-1, 1))
        # The smaller tail, with its common factor taken out so that it keeps its digits.
        side = np.where(near > 0, -1, 1)
        rest = erfcx(np.abs(near) / np.sqrt(2)) + side * erfcx(far / np.sqrt(2))
        return side * ndtri_exp(np.log(np.maximum(rest, 0) / 2) - near**2 / 2)

    def _from_normal(self, u: Array) -> Array:
        """Newton's method in log x, from the value at which the exponent is −u² / 2."""
        half = np.clip(u, -38, 38) * np.sqrt(self.mean / self.shape) / 2
        x = self.mean * np.exp(2 * np.arcsinh(half))
        for _ in range(60):
            z = self._to_normal(x)
            step = (
                (np.clip(u, -38, 38) - z) / np.exp(self._logpdf(x) + z**2 / 2 + LOG_ROOT_TWO_PI) / x
            )
            x = x * np.exp(np.clip(step, -1, 1))
            if not (np.abs(step) > 1e-7).any():
                break
        return np.where(np.isinf(u), np.maximum(u, 0), x)

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        x = x[x > 0]
        mean = fixed.get("mean", x.mean())
        return {"mean": mean, "shape": 1 / np.mean((x / mean - 1) ** 2 / x), **fixed}

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        return cls._start(x, fixed)
