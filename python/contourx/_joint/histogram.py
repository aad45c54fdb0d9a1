"""The law of a histogram."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any

import numpy as np

from .._base.arguments import Array, centres_of
from .._base.errors import ExtrapolationWarning, InputError, warn
from .._data.variables import Variables
from .._distributions.base import Distribution, from_normal, to_normal
from .._model_contours.law import Density, Law

_ENOUGH_BEYOND = 20


def check_counts(counts: Array) -> None:
    if not ((counts >= 0).all() and 0 < counts.sum() < np.inf):
        raise InputError("counts must be finite and not negative, and not all zero.")


def _cell_of(edges: Array, x: Array) -> Array:
    return np.clip(np.searchsorted(edges, x, "right") - 1, 0, len(edges) - 2)


@dataclass(frozen=True, eq=False)
class _Rows(Distribution):
    """For each value, the histogram in one row of a table: uniform within each cell."""

    edges: Array
    below: Array  # (row, edge) shares, summed from each end so that both tails keep their digits.
    above: Array
    rows: Any

    def _cell(self, x: Array) -> tuple[Array, Array]:
        cell = _cell_of(self.edges, x)
        return cell, np.clip((x - self.edges[cell]) / np.diff(self.edges)[cell], 0, 1)

    def _between(self, sums: Array, x: Array) -> Array:
        cell, share = self._cell(x)
        return (1 - share) * sums[self.rows, cell] + share * sums[self.rows, cell + 1]

    def _logpdf(self, x: Array) -> Array:
        cell = self._cell(x)[0]
        mass = self.below[self.rows, cell + 1] - self.below[self.rows, cell]
        return np.log(
            mass / np.diff(self.edges)[cell] * (x >= self.edges[0]) * (x <= self.edges[-1])
        )

    def _cdf(self, x: Array) -> Array:
        return self._between(self.below, x)

    def _sf(self, x: Array) -> Array:
        return self._between(self.above, x)

    def _invert(self, sums: Array, edges: Array, p: Array) -> Array:
        low, high = np.zeros(p.shape, int), np.full(p.shape, len(edges) - 1)
        p = np.maximum(p, 1e-300)
        for _ in range(len(edges).bit_length()):
            middle = (low + high) // 2
            short = sums[self.rows, middle] < p
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        start, end = sums[self.rows, low], sums[self.rows, high]
        share = np.clip((p - start) / (end - start), 1e-9, 1 - 1e-9)
        return edges[low] + share * (edges[high] - edges[low])

    def _ppf(self, p: Array) -> Array:
        return self._invert(self.below, self.edges, p)

    def _isf(self, q: Array) -> Array:
        return self._invert(self.above[:, ::-1], self.edges[::-1], q)


def _rows_of(counts: Array, edges: Array) -> tuple[Array, Array, Array]:
    table = counts.reshape(-1, len(edges) - 1)
    with np.errstate(invalid="ignore"):
        below, above = (
            np.cumsum(np.pad(t, ((0, 0), (1, 0))), axis=1) for t in (table, table[:, ::-1])
        )
        return edges, below / below[:, -1:], (above / above[:, -1:])[:, ::-1]


@dataclass(frozen=True, eq=False)
class Histogram(Law):
    counts: Array
    edges: Sequence[Array]
    variables: Variables = field(default_factory=lambda: Variables((), ()))
    state_duration: float | None = None

    @cached_property
    def n_states(self) -> int | None:
        """The size of the sample, or None if the counts are exact probabilities."""
        return None if (self.counts % 1).any() else int(self.counts.sum())

    def check_reach(self, probability: float) -> None:
        if self.n_states is None or self.n_states * probability >= _ENOUGH_BEYOND:
            return
        text = (
            f"only {self.n_states * probability:.2g} of the histogram's {self.n_states:,} states are"
            f" expected beyond this contour. Use at least {_ENOUGH_BEYOND / probability:,.0f}."
        )
        if self.n_states * probability < 1:
            raise InputError(text)
        warn(text, ExtrapolationWarning)

    @cached_property
    def _volumes(self) -> Array:
        return reduce(np.multiply.outer, map(np.diff, self.edges))

    @cached_property
    def densities(self) -> Array:
        return np.pad(self.counts / self.counts.sum() / self._volumes, 1)

    def density(self, columns: Sequence[Array]) -> Array:
        cells = (
            np.searchsorted(e, x, "right") - (x == e[-1])
            for e, x in zip(self.edges, columns, strict=True)
        )
        return self.densities[tuple(cells)]

    @cached_property
    def _tables(self) -> list[tuple[Array, Array, Array]]:
        later = range(self.counts.ndim)
        return [
            _rows_of(self.counts.sum(axis=tuple(later[j + 1 :])), e)
            for j, e in enumerate(self.edges)
        ]

    def _walk(self, values: Array, forwards: bool) -> Array:
        result, rows = np.empty_like(values, order="F"), np.zeros(len(values), int)
        with np.errstate(all="ignore"):
            for j, table in enumerate(self._tables):
                own = _Rows(*table, rows)
                result[:, j] = (
                    to_normal(own, values[:, j]) if forwards else from_normal(own, values[:, j])
                )
                rows = rows * self.counts.shape[j] + _cell_of(
                    own.edges, (values if forwards else result)[:, j]
                )
        return result

    def from_normal(self, u: Array) -> Array:
        return self._walk(u, False)

    def to_normal(self, states: Array) -> Array:
        return self._walk(states, True)

    def marginal(self, column: int) -> Distribution:
        others = tuple(j for j in range(self.counts.ndim) if j != column)
        return _Rows(*_rows_of(self.counts.sum(axis=others), self.edges[column]), 0)

    @cached_property
    def continuous(self) -> "_Smoothed":
        return _Smoothed(self)

    @property
    def cell_edges(self) -> Sequence[Array]:
        return self.continuous.edges

    def counted_level(self, field: Callable[[Sequence[Array]], Array], probability: float) -> float:
        """The blurred density ranks the cells, but their own counts add up to the probability."""
        filled = np.nonzero(self.counts)
        densities = field(
            [centres_of(e)[index] for e, index in zip(self.edges, filled, strict=True)]
        )
        order = np.argsort(densities)
        shares = self.counts[filled][order] / self.counts.sum()
        return float(np.interp(probability, np.cumsum(shares) - shares / 2, densities[order]))


@dataclass(frozen=True, eq=False)
class _Smoothed(Density):
    """A histogram's density as a continuous function, for lines of equal density.

    A sample's counts are blurred over about a cell, since single counts would scatter the line.
    """

    histogram: Histogram

    @cached_property
    def edges(self) -> list[Array]:
        """With room for the blur at each end."""
        room = 1 if self.histogram.n_states is None else 5
        return [np.pad(e, room, "reflect", reflect_type="odd") for e in self.histogram.edges]

    @cached_property
    def _log_density(self) -> Array:
        from scipy.ndimage import gaussian_filter

        density = self.histogram.densities
        if self.histogram.n_states is not None:
            density = gaussian_filter(np.pad(density, 4), 1.0, mode="constant", truncate=3)
        return np.log(np.maximum(density, 1e-3 * density[density > 0].min()))

    def density(self, columns: Sequence[Array]) -> Array:
        from scipy.ndimage import map_coordinates

        centres = map(centres_of, self.edges)
        places = [np.interp(x, c, np.arange(len(c))) for x, c in zip(columns, centres, strict=True)]
        logs = map_coordinates(self._log_density, np.broadcast_arrays(*places), order=1)
        return np.where(logs > self._log_density.flat[0] + 1e-9, np.exp(logs), 0)
