"""A distribution that a user wrote from scratch, as a native family."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arguments import Array
from ..._distributions.base import Distribution
from ..._distributions.family import Family


@dataclass(frozen=True, eq=False)
class OwnFamily:
    written: Any

    @property
    def __name__(self) -> str:
        return type(self.written).__name__

    def _described(self) -> Family:
        return Family(self.__name__, tuple(self.written.parameters), (), False, self)

    def __call__(self, **parameters: Any) -> Distribution:
        return _OwnDistribution(self.written, parameters)


@dataclass(frozen=True, eq=False)
class _OwnDistribution(Distribution):
    written: Any
    parameters: dict[str, Any]

    def _call(self, name: str, x: Array) -> Array:
        """Such classes are written for flat arrays."""
        own = {key: value for key, value in self.parameters.items() if np.ndim(value)}
        x, *values = np.broadcast_arrays(x, *own.values())
        flat = {key: value.ravel() for key, value in zip(own, values, strict=True)}
        return np.reshape(
            getattr(self.written, name)(x.ravel(), **{**self.parameters, **flat}), x.shape
        )

    def _logpdf(self, x: Array) -> Array:
        return np.log(self._call("pdf", x))

    def _cdf(self, x: Array) -> Array:
        return self._call("cdf", x)

    def _sf(self, x: Array) -> Array:
        return 1 - self._cdf(x)

    def _ppf(self, p: Array) -> Array:
        return self._call("icdf", p)

    def _isf(self, q: Array) -> Array:
        return self._ppf(np.minimum(1 - q, 1 - 2e-16))
