"""The law of a hierarchical model."""

import graphlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array
from .._base.errors import InputError
from .._data.variables import Variables
from .._distributions.base import Distribution, InOtherUnit, density, from_normal, to_normal
from .._distributions.derived import Mixture
from .._distributions.family import family_of
from .._model_contours.law import Law
from .variable import Variable, distribution_at, size_of


@dataclass(frozen=True, eq=False)
class Chain(Law):
    links: Sequence[Variable]  # Each is given column numbers.
    variables: Variables
    state_duration: float | None

    @cached_property
    def order(self) -> list[int]:
        try:
            graph = {j: variable.given for j, variable in enumerate(self.links)}
            return list(graphlib.TopologicalSorter(graph).static_order())
        except graphlib.CycleError:
            raise InputError("the variables are given each other in a circle.") from None

    @property
    def first(self) -> int:
        return self.order[0]

    def conditional(self, column: int, columns: Any, strict: bool = False) -> Distribution:
        """Where a parameter is invalid the distribution gives NaN, or if strict, an error."""
        variable = self.links[column]
        given = [columns[j] for j in variable.given]
        distribution, invalid = distribution_at(variable, given)
        for name, values in invalid.items() if strict else ():
            values, *states = (a.ravel() for a in np.broadcast_arrays(values, *given))
            bad = np.flatnonzero(~family_of(variable.distribution).valid(name, values))
            row = bad[len(bad) // 2]
            place = ", ".join(
                f"{self.variables.names[j]} = {x[row]:.4g}"
                for j, x in zip(variable.given, states, strict=True)
            )
            raise InputError(
                f"the dependence function for {name} of {self.variables.names[column]} gives {values[row]:.3g}"
                f" at {place}, where {name} must be positive and finite. Bound its coefficients, or"
                " choose a function that stays valid beyond the data."
            )
        return distribution

    def factors(self, columns: Sequence[Array]) -> list[Array]:
        factors = (density(self.conditional(j, columns), columns[j]) for j in self.order)
        return [np.fmax(factor, 0) if np.isnan(factor.sum()) else factor for factor in factors]

    def density(self, columns: Sequence[Array]) -> Array:
        return reduce(np.multiply, self.factors(columns))

    def from_normal(self, u: Array) -> Array:
        states = np.empty_like(u, order="F")
        with np.errstate(all="ignore"):
            for j in self.order:
                states[:, j] = from_normal(self.conditional(j, states.T, strict=True), u[:, j])
        if np.isnan(states).any():
            raise InputError(
                "a distribution has invalid parameters at some states. Check the model."
            )
        return states

    def to_normal(self, states: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.array(
                [to_normal(self.conditional(j, states.T), x) for j, x in enumerate(states.T)]
            ).T

    def marginal(self, column: int) -> Distribution:
        ancestors = set(self.links[column].given)
        for j in reversed(self.order):
            ancestors |= set(self.links[j].given) if j in ancestors else set()
        if not ancestors:
            own = self.links[column]
            made = own.distribution(**own.parameters)
            return made if size_of(own) == 1 else InOtherUnit(made, size_of(own))
        earlier = [j for j in self.order if j in ancestors]
        u, weights = _core.normal_quadrature(len(earlier))
        states: dict[int, Array] = {}
        with np.errstate(all="ignore"):
            for j, normal in zip(earlier, u.T, strict=True):
                states[j] = from_normal(self.conditional(j, states), normal)
            valid = np.isfinite(self.conditional(column, states).ppf(np.full(len(u), 0.5)))
        # An invalid parameter matters only where states really occur.
        keep = valid | (weights > 1e-12)
        kept = {j: values[keep] for j, values in states.items()}
        return Mixture(self.conditional(column, kept, strict=True), weights[keep])
