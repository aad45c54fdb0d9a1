"""A joint model that is a histogram."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, reduce
from typing import Any

import numpy as np

from .._base.arguments import Array, Duration, centres_of, floats, frozen, series, whole
from .._base.errors import ExtrapolationWarning, InputError, warn
from .._data.record import as_record
from .._data.variables import Column, Variables
from .._distributions.base import Distribution
from .base import JointModel, names_for

MOST_CELLS = 50_000_000
_ENOUGH_BEYOND = 20


def default_cells(dimensions: int) -> int:
    return {1: 1000, 2: 150, 3: 70}.get(dimensions) or max(4, int(2e6 ** (1 / dimensions)))


@dataclass(frozen=True, eq=False)
class _Rows(Distribution):
    """For each value, the histogram in one row of a table: uniform within each cell."""

    edges: Array
    below: Array  # (row, edge) shares, summed from each end so that both tails keep their digits.
    above: Array
    rows: Any

    def _cell(self, x: Array) -> tuple[Array, Array]:
        cell = np.clip(np.searchsorted(self.edges, x, "right") - 1, 0, len(self.edges) - 2)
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


@dataclass(frozen=True, eq=False, repr=False)
class EmpiricalModel(JointModel):
    """A histogram of states: `counts` has an axis for each variable, whose cells have `edges`.

    Whole-number counts are taken as a sample, whose size limits how rare a contour can be. Other
    values are taken as exact probabilities. Each variable is conditional on those before it.
    """

    counts: Array
    edges: Sequence[Array]
    _: KW_ONLY
    variable_names: Sequence[str] = ()
    units: Sequence[str] = ()
    state_duration: Any = None
    _variables: Variables = field(init=False)

    def __post_init__(self) -> None:
        counts = frozen(np.array(floats(self.counts, "counts")))
        edges = tuple(frozen(series(e, "edges").copy()) for e in self.edges)
        if counts.shape != tuple(len(e) - 1 for e in edges) or not all(
            (np.diff(e) > 0).all() for e in edges
        ):
            raise InputError(
                f"counts has shape {counts.shape}. Each axis needs one more edge, rising."
            )
        if not ((counts >= 0).all() and 0 < counts.sum() < np.inf):
            raise InputError("counts must be finite and not negative, and not all zero.")
        self._settle(names_for(self.variable_names, counts.ndim), self.units, self.state_duration)
        object.__setattr__(self, "counts", counts)
        object.__setattr__(self, "edges", edges)

    @classmethod
    def fit(
        cls, data: Any, *, bins: Any = None, time_step: Duration | None = None
    ) -> "EmpiricalModel":
        """The histogram of a large sample. `bins` is as for numpy.histogramdd."""
        record = as_record(data, time_step)
        dimensions = len(record.variables)
        bins = default_cells(dimensions) if bins is None else bins
        sizes: list[Any] = (
            [bins] * dimensions
            if np.isscalar(bins)
            else [b if np.isscalar(b) else len(b) for b in bins]
        )
        whole(np.prod(sizes, dtype=float), "the number of cells", most=MOST_CELLS)
        counts, edges = np.histogramdd(record.values, bins)
        if counts.sum() < len(record):
            raise InputError(
                f"{len(record) - counts.sum():,.0f} states lie outside the bins. Widen them."
            )
        names, units = record.variables.names, record.variables.units
        return cls(
            counts, edges, variable_names=names, units=units, state_duration=record.time_step
        )

    def __repr__(self) -> str:
        return f"<EmpiricalModel of {', '.join(self.names)}: {self.counts.shape} cells>"

    @cached_property
    def n_states(self) -> int | None:
        """The size of the sample, or None if the counts are exact probabilities."""
        return None if (self.counts % 1).any() else int(self.counts.sum())

    def _check_reach(self, probability: float) -> None:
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
    def _densities(self) -> Array:
        return np.pad(self.counts / self.counts.sum() / self._volumes, 1)

    def _density(self, columns: Sequence[Array]) -> Array:
        cells = (
            np.searchsorted(e, x, "right") - (x == e[-1])
            for e, x in zip(self.edges, columns, strict=True)
        )
        return self._densities[tuple(cells)]

    @cached_property
    def _tables(self) -> list[tuple[Array, Array, Array]]:
        later = range(self.counts.ndim)
        return [
            _rows_of(self.counts.sum(axis=tuple(later[j + 1 :])), e)
            for j, e in enumerate(self.edges)
        ]

    def _walk(self, values: Array, to_normal: bool) -> Array:
        result, rows = np.empty_like(values, order="F"), np.zeros(len(values), int)
        with np.errstate(all="ignore"):
            for j, table in enumerate(self._tables):
                own = _Rows(*table, rows)
                result[:, j] = (
                    own._to_normal(values[:, j]) if to_normal else own._from_normal(values[:, j])
                )
                rows = (
                    rows * self.counts.shape[j]
                    + own._cell((values if to_normal else result)[:, j])[0]
                )
        return result

    def _from_normal(self, u: Array) -> Array:
        return self._walk(u, False)

    def _to_normal(self, states: Array) -> Array:
        return self._walk(states, True)

    def marginal(self, variable: Column) -> Distribution:
        column = self._variables.index(variable)
        others = tuple(j for j in range(self.counts.ndim) if j != column)
        return _Rows(*_rows_of(self.counts.sum(axis=others), self.edges[column]), 0)


@dataclass(frozen=True, eq=False)
class SmoothedHistogram:
    """A histogram's density as a continuous function, for lines of equal density.

    A sample's counts are blurred over about a cell, since single counts would scatter the line.
    """

    model: EmpiricalModel

    @cached_property
    def edges(self) -> list[Array]:
        """With room for the blur at each end."""
        room = 1 if self.model.n_states is None else 5
        return [np.pad(e, room, "reflect", reflect_type="odd") for e in self.model.edges]

    @cached_property
    def _log_density(self) -> Array:
        from scipy.ndimage import gaussian_filter

        density = self.model._densities
        if self.model.n_states is not None:
            density = gaussian_filter(np.pad(density, 4), 1.0, mode="constant", truncate=3)
        return np.log(np.maximum(density, 1e-3 * density[density > 0].min()))

    def _density(self, columns: Sequence[Array]) -> Array:
        from scipy.ndimage import map_coordinates

        centres = map(centres_of, self.edges)
        places = [np.interp(x, c, np.arange(len(c))) for x, c in zip(columns, centres, strict=True)]
        logs = map_coordinates(self._log_density, np.broadcast_arrays(*places), order=1)
        return np.where(logs > self._log_density.flat[0] + 1e-9, np.exp(logs), 0)
