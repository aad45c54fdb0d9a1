"""Laws that are known by their density alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from .._base.arguments import Array, box_axes, centres_of, floats, pair
from .._base.errors import FitError, InputError
from .._data.space import Function
from .._data.variables import Variables
from .._distributions.base import Distribution, from_normal
from .._model_contours.law import Law
from .histogram import Histogram, check_counts


def given_the_others(law: Law, column: int, others: Array) -> Distribution | None:
    """One variable's distribution at given values of the rest, or None if they have no density."""
    edges = box_axes(law.box(1e-10), 40_001)[column]
    columns = [np.array(value) for value in others]
    density = law.density([*columns[:column], centres_of(edges), *columns[column:]])
    return Histogram(density, [edges]).marginal(0) if density.any() else None


def _as_rows(columns: Sequence[Array]) -> tuple[Array, tuple[int, ...]]:
    full = np.array(np.broadcast_arrays(*columns))
    return full.reshape(len(columns), -1).T, full.shape[1:]


class Tabulated(Law):
    """Gets its Rosenblatt transformation and marginals from its density on a fine grid."""

    def _masses(self, edges: Sequence[Array]) -> Array:
        centres = np.meshgrid(*map(centres_of, edges), indexing="ij", sparse=True)
        return self.density(centres) * reduce(np.multiply.outer, map(np.diff, edges))

    def _histogram(self, edges: Sequence[Array]) -> Histogram:
        masses = self._masses(edges)
        check_counts(masses)
        return Histogram(masses, edges)

    @cached_property
    def _table(self) -> Histogram:
        cells = min(20_000, int(2e6 ** (1 / len(self.variables))))
        box = self.box(1e-10)
        edges = box_axes(box, cells + 1)
        even, scores = box_axes(box, cells // 4 + 2), np.linspace(-6.5, 6.5, cells * 3 // 4)
        # A long tail leaves few even cells for the bulk, so most edges move to the quantiles.
        for _ in range(2):
            table = self._histogram(edges)
            edges = [
                np.union1d(own, from_normal(table.marginal(j), scores))
                for j, own in enumerate(even)
            ]
        return self._histogram(edges)

    def from_normal(self, u: Array) -> Array:
        return self._table.from_normal(u)

    def to_normal(self, states: Array) -> Array:
        return self._table.to_normal(states)

    def marginal(self, column: int) -> Distribution:
        return self._table.marginal(column)


@dataclass(frozen=True, eq=False)
class TransformedLaw(Tabulated):
    base: Law
    forward: Function
    inverse: Function
    jacobian: Function
    variables: Variables
    state_duration: float | None

    def density(self, columns: Sequence[Array]) -> Array:
        states, shape = _as_rows(columns)
        with np.errstate(all="ignore"):
            density = self.base.density(list(self.inverse(states).T))
            return np.fmax(
                np.where(density > 0, density * np.abs(self.jacobian(states)), 0), 0
            ).reshape(shape)

    def draw(self, u: Array) -> Array:
        return floats(self.forward(self.base.draw(u)), "the transformed states")


@dataclass(frozen=True, eq=False)
class DensityLaw(Tabulated):
    function: Function
    bulk: Sequence[tuple[float, float]]
    variables: Variables
    state_duration: float | None

    def density(self, columns: Sequence[Array]) -> Array:
        states, shape = _as_rows(columns)
        with np.errstate(all="ignore"):
            values = floats(self.function(states), "the density")
        if values.size != len(states):
            raise InputError(f"the density gave shape {values.shape} for {len(states):,} states.")
        # Beyond its support a formula may give NaN. The check on the total catches any other NaN.
        return np.where(np.isnan(values), 0, values).reshape(shape)

    def box(self, probability: float) -> Array:
        """Widen each side until its outer eighth is negligible, and trim what is."""
        box = np.transpose([pair(ends, "bulk") for ends in self.bulk])
        if not (np.isfinite(box).all() and (box[0] < box[1]).all()):
            raise InputError(f"bulk is {self.bulk}. Give finite, rising ends for each variable.")
        dimensions = box.shape[1]
        cells = min(2000, max(8, int(1e5 ** (1 / dimensions))))
        for _ in range(40):
            edges = box_axes(box, cells + 1)
            masses = self._masses(edges)
            if not masses.sum() > 0:
                raise InputError(f"the density is 0 all over {box.T.tolist()}. Check bulk.")
            wider, tight = box.copy(), box.copy()
            for j in range(dimensions):
                own = masses.sum(axis=tuple(k for k in range(dimensions) if k != j)) / masses.sum()
                for side, order in enumerate((slice(None), slice(None, None, -1))):
                    empty = np.searchsorted(np.cumsum(own[order]), probability / 2 / dimensions)
                    tight[side, j] = edges[j][order][max(empty - 1, 0)]
                    if empty < cells / 8:
                        wider[side, j] += (side - 0.5) * (box[1, j] - box[0, j])
            if (wider == box).all():
                return tight
            box = wider
        raise FitError("the density's tails are too heavy for a grid. Transform its variables.")
