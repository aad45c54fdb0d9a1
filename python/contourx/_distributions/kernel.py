"""A kernel density of one variable."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, frozen, series, thread_count
from .._base.errors import InputError
from .._base.saving import Saveable
from .._base.types import Numbers
from . import fitting
from .base import ByNormalScore


@dataclass(frozen=True, eq=False)
class Kernels:
    """Gaussian kernels on a lattice of nodes, as the core's kernel_density.hpp describes."""

    start: Array
    step: Array
    width: Array
    weights: Array

    @classmethod
    def of(cls, states: Array, bandwidth: Any) -> "Kernels":
        """By default with Silverman's bandwidths."""
        n, d = states.shape
        if bandwidth is None:
            bandwidth = states.std(axis=0, ddof=1) * (4 / (d + 2) / n) ** (1 / (d + 4))
        widths = series(bandwidth, "bandwidth")
        if len(widths) not in (1, d) or not ((widths > 0) & (widths < np.inf)).all():
            raise InputError(
                f"bandwidth is {bandwidth!r}. Give a positive number, or one for each variable."
            )
        return cls(*map(frozen, _core.KernelDensity.fit(states, np.resize(widths, d))))

    @property
    def bandwidth(self) -> Array:
        return 4 * self.step

    def engine(self) -> _core.KernelDensity:
        return _core.KernelDensity(self.start, self.step, self.width, self.weights)

    def margin(self, column: int) -> "Kernels":
        own = slice(column, column + 1)
        return Kernels(
            self.start[own],
            self.step[own],
            self.width[own],
            self.weights.sum(axis=1 - column)[:, None],
        )


@dataclass(frozen=True, eq=False, repr=False)
class Kernel(ByNormalScore, Saveable):
    """A Gaussian kernel density of x, or of log x. It ends within a few bandwidths of its sample."""

    _kernels: Kernels
    log: bool = False

    @classmethod
    def fit(cls, x: Numbers, *, bandwidth: float | None = None, log: bool = False) -> "Kernel":
        """Fit a Gaussian kernel density to a sample.

        Args:
            x: The sample.
            bandwidth: The kernel's standard deviation. By default, Silverman's.
            log: Whether to smooth the logarithm of the values.

        Returns:
            The distribution.
        """
        values = fitting.sample(x)
        if log and values.min() <= 0:
            raise InputError(f"the sample goes down to {values.min():g}, which has no logarithm.")
        return cls(Kernels.of((np.log(values) if log else values)[:, None], bandwidth), bool(log))

    def __repr__(self) -> str:
        return f"Kernel(bandwidth={self.bandwidth:.3g}, log={self.log})"

    @property
    def bandwidth(self) -> float:
        return float(self._kernels.bandwidth[0])

    def _inner(self, x: Array) -> Array:
        return np.reshape(np.log(np.maximum(x, 1e-300)) if self.log else x, (-1, 1))

    def _logpdf(self, x: Array) -> Array:
        density = (
            self._kernels.engine().density(self._inner(x), thread_count()).reshape(np.shape(x))
        )
        return np.log(density / np.maximum(x, 1e-300) if self.log else density)

    def _to_normal(self, x: Array) -> Array:
        return self._kernels.engine().to_normal(self._inner(x), thread_count()).reshape(np.shape(x))

    def _from_normal(self, u: Array) -> Array:
        x = self._kernels.engine().from_normal(np.reshape(u, (-1, 1)), thread_count())
        return (np.exp(x) if self.log else x).reshape(np.shape(u))
