"""Laws that are known by their density alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _core
from .._base.arguments import Array, CachesCore, box_axes, centres_of, floats, pair
from .._base.errors import InputError
from .._data.space import Function
from .._data.variables import Variables
from .._distributions.base import Distribution
from .._model_contours.law import Law, as_rows
from .histogram import HistogramMargin, margin_of


def given_the_others(law: Law, column: int, others: Array) -> Distribution | None:
    """One variable's distribution at given values of the rest, or None if they have no density."""
    edges = box_axes(law.core.box(1e-10), 40_001)[column]
    columns = [np.array(value) for value in others]
    density = law.density([*columns[:column], centres_of(edges), *columns[column:]])
    return HistogramMargin(density, edges) if density.any() else None


class Tabulated(Law, CachesCore):
    """Gets its Rosenblatt transformation and marginals from its density on a fine grid."""

    @cached_property
    def _table(self) -> _core.Histogram:
        return _core.Histogram.of(self.core)

    def from_normal(self, u: Array) -> Array:
        return self._table.from_normal(u)

    def to_normal(self, states: Array) -> Array:
        return self._table.to_normal(states)

    def marginal(self, column: int) -> Distribution:
        return margin_of(self._table, column)


@dataclass(frozen=True, eq=False)
class TransformedLaw(Tabulated):
    base: Law
    forward: Function
    inverse: Function
    jacobian: Function
    variables: Variables
    state_duration: float | None

    def density(self, columns: Sequence[Array]) -> Array:
        states, shape = as_rows(columns)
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
        states, shape = as_rows(columns)
        with np.errstate(all="ignore"):
            values = floats(self.function(states), "the density")
        if values.size != len(states):
            raise InputError(f"the density gave shape {values.shape} for {len(states):,} states.")
        # Beyond its support a formula may give NaN. The check on the total catches any other NaN.
        return np.where(np.isnan(values), 0, values).reshape(shape)

    @property
    def core(self) -> _core.JointDistribution:
        bulk = np.transpose([pair(ends, "bulk") for ends in self.bulk])
        return _core.PythonDistribution(self, len(self.variables), self.first, bulk)
