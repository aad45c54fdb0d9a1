"""Joint models that are known by their density: a model in other variables, or any function."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, reduce
from typing import Any

import numpy as np

from .._base.arguments import Array, box_axes, centres_of, floats, pair
from .._base.errors import FitError, InputError
from .._data.space import Function
from .._data.variables import Column, Variables
from .._distributions.base import Distribution
from .base import JointModel, names_for
from .empirical import EmpiricalModel


def given_the_others(model: JointModel, column: int, others: Array) -> Distribution | None:
    """One variable's distribution at given values of the rest, or None if they have no density."""
    edges = box_axes(model._box(1e-10), 40_001)[column]
    columns = [np.array(value) for value in others]
    density = model._density([*columns[:column], centres_of(edges), *columns[column:]])
    return EmpiricalModel(density, [edges]).marginal(0) if density.any() else None


def _as_rows(columns: Sequence[Array]) -> tuple[Array, tuple[int, ...]]:
    full = np.array(np.broadcast_arrays(*columns))
    return full.reshape(len(columns), -1).T, full.shape[1:]


class _Tabulated(JointModel):
    """Gets its Rosenblatt transformation and marginals from its density on a fine grid."""

    def _masses(self, edges: Sequence[Array]) -> Array:
        centres = np.meshgrid(*map(centres_of, edges), indexing="ij", sparse=True)
        return self._density(centres) * reduce(np.multiply.outer, map(np.diff, edges))

    @cached_property
    def _table(self) -> EmpiricalModel:
        cells = min(20_000, int(2e6 ** (1 / len(self._variables))))
        box = self._box(1e-10)
        edges = box_axes(box, cells + 1)
        even, scores = box_axes(box, cells // 4 + 2), np.linspace(-6.5, 6.5, cells * 3 // 4)
        # A long tail leaves few even cells for the bulk, so most edges move to the quantiles.
        for _ in range(2):
            table = EmpiricalModel(self._masses(edges), edges)
            edges = [
                np.union1d(own, table.marginal(j)._from_normal(scores))
                for j, own in enumerate(even)
            ]
        return EmpiricalModel(self._masses(edges), edges)

    def _from_normal(self, u: Array) -> Array:
        return self._table._from_normal(u)

    def _to_normal(self, states: Array) -> Array:
        return self._table._to_normal(states)

    def marginal(self, variable: Column) -> Distribution:
        return self._table.marginal(self._variables.index(variable))


@dataclass(frozen=True, eq=False)
class TransformedModel(_Tabulated):
    """The model of forward(x), where x follows the `base` model.

    Each function takes an (n, d) array. `forward` gives the new variables and `inverse` the base's.
    `jacobian` gives |det d(base) / d(new)| at states in the new variables.
    """

    base: JointModel
    forward: Function
    inverse: Function
    jacobian: Function
    _: KW_ONLY
    variable_names: Sequence[str] = ()
    units: Sequence[str] = ()
    state_duration: Any = field(init=False)
    _variables: Variables = field(init=False, repr=False)

    def __post_init__(self) -> None:
        names = names_for(self.variable_names, len(self.base.names))
        self._settle(names, self.units, self.base.state_duration)

    def _density(self, columns: Sequence[Array]) -> Array:
        states, shape = _as_rows(columns)
        with np.errstate(all="ignore"):
            density = self.base._density(list(self.inverse(states).T))
            return np.fmax(
                np.where(density > 0, density * np.abs(self.jacobian(states)), 0), 0
            ).reshape(shape)

    def _draw(self, u: Array) -> Array:
        return floats(self.forward(self.base._draw(u)), "the transformed states")


@dataclass(frozen=True)
class PolarMap:
    """The three functions from (direction in degrees, magnitude) to components."""

    way: str

    def __call__(self, states: Array) -> Array:
        a, b = states.T
        if self.way == "forward":
            return np.array([b * np.cos(np.radians(a)), b * np.sin(np.radians(a))]).T
        if self.way == "inverse":
            return np.array([np.degrees(np.arctan2(b, a)) % 360, np.hypot(a, b)]).T
        return np.degrees(1) / np.hypot(a, b)


@dataclass(frozen=True, eq=False)
class DensityModel(_Tabulated):
    """Any density, as a function of an (n, d) array of states.

    `bulk` gives rough (lower, upper) ends of each variable. The search for the real ones starts
    there, so it must overlap every separate region of probability.
    """

    density: Function
    bulk: Sequence[tuple[float, float]]
    _: KW_ONLY
    variable_names: Sequence[str] = ()
    units: Sequence[str] = ()
    state_duration: Any = None
    _variables: Variables = field(init=False, repr=False)

    def __post_init__(self) -> None:
        names = names_for(self.variable_names, len(self.bulk))
        self._settle(names, self.units, self.state_duration)

    def _density(self, columns: Sequence[Array]) -> Array:
        states, shape = _as_rows(columns)
        with np.errstate(all="ignore"):
            values = floats(self.density(states), "the density")
        if values.size != len(states):
            raise InputError(f"the density gave shape {values.shape} for {len(states):,} states.")
        # Beyond its support a formula may give NaN. The check on the total catches any other NaN.
        return np.where(np.isnan(values), 0, values).reshape(shape)

    def _box(self, probability: float) -> Array:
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
