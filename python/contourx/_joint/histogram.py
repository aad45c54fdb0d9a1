"""The law of a histogram, and of its margins."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from .. import _core
from .._base.arguments import Array, CachesCore
from .._data.variables import Variables
from .._distributions.base import Distribution
from .._model_contours.law import CoreLaw


@dataclass(frozen=True, eq=False)
class HistogramMargin(Distribution, CachesCore):
    """One variable, which is uniform within each cell."""

    _counts: Array
    edges: Array
    rows: ClassVar[int] = 0  # The one row of `below` and `above`.

    @cached_property
    def _cells(self) -> _core.Histogram:
        return _core.Histogram(self._counts, [self.edges])

    @property
    def below(self) -> Array:
        """The share below each edge."""
        return self._cdf(self.edges)[None]

    @property
    def above(self) -> Array:
        """The share above each edge."""
        return self._sf(self.edges)[None]

    def _logpdf(self, x: Array) -> Array:
        return np.log(self._cells.density(x.reshape(-1, 1)).reshape(x.shape))

    def _cdf(self, x: Array) -> Array:
        return np.asarray(self._cells.share(x, False))

    def _sf(self, x: Array) -> Array:
        return np.asarray(self._cells.share(x, True))

    def _ppf(self, p: Array) -> Array:
        return np.asarray(self._cells.quantile(p, False))

    def _isf(self, q: Array) -> Array:
        return np.asarray(self._cells.quantile(q, True))


def margin_of(histogram: _core.Histogram, column: int) -> Distribution:
    margin = histogram.marginal(column)
    return HistogramMargin(margin.counts, margin.edges[0])


@dataclass(frozen=True, eq=False)
class Histogram(CoreLaw, CachesCore):
    counts: Array
    edges: Sequence[Array]
    variables: Variables
    state_duration: float | None

    @cached_property
    def core(self) -> _core.Histogram:
        return _core.Histogram(self.counts, self.edges)

    def to_normal(self, states: Array) -> Array:
        return self.core.to_normal(states)
