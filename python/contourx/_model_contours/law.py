"""What the contour methods need of a joint model."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.saving import Saveable
from .._base.units import middle_of, wrapped
from .._contour.evidence import Advice, Evidence
from .._data.record import Record
from .._data.variables import Variables
from .._geometry.isolines import grid_points
from .._geometry.sphere import even_points, onto_sphere


class Density(ABC):
    @abstractmethod
    def density(self, columns: Sequence[Array]) -> Array:
        """The density at states whose columns broadcast against each other, as on a grid."""

    def factors(self, columns: Sequence[Array]) -> list[Array]:
        """Arrays whose product is the density. On a grid they may be far smaller than it."""
        return [self.density(columns)]


class Law(Density):
    """The mathematics behind a public model, on plain arrays."""

    variables: Variables
    state_duration: float | None
    share: float = 1.0  # Of the time, for a law of a subset such as a sector.
    evidence: Evidence | None = None  # The record that it was fitted to, while that is at hand.

    floored: tuple[
        int, ...
    ] = ()  # Columns that the law would take below zero, and nature would not.

    def with_floors(self, limits: Mapping[Any, Any] | None) -> Mapping[Any, Any] | None:
        if not (limits is None or isinstance(limits, Mapping)):
            return limits
        return {**dict.fromkeys(self.floored, (0, None)), **(limits or {})}

    def rest_on(self, record: Record, advice: Advice) -> None:
        """As a fit ends."""
        vars(self).update(evidence=Evidence(record, advice), share=record.share)

    @abstractmethod
    def from_normal(self, u: Array) -> Array:
        """The inverse Rosenblatt transformation."""

    @abstractmethod
    def to_normal(self, states: Array) -> Array: ...

    def draw(self, u: Array) -> Array:
        """Any map from standard normal points to states with this distribution."""
        states = self.from_normal(u)
        for column in self.floored:
            states[:, column] = np.maximum(states[:, column], 0)
        return states

    def outer(self, probability: float, uniform: Array) -> Array:
        """States of an outer shell that holds this probability, from d + 1 uniform columns.

        The first column is the share of the shell that lies farther out: 1 is its inner edge.
        """
        from scipy.special import chdtri

        dimensions = len(self.variables)
        depth = -np.log(probability * uniform[:, 0])
        knots = np.unique(np.linspace(np.sqrt(depth.min()), np.sqrt(depth.max()), 600) ** 2)
        radius = np.sqrt(np.interp(depth, knots, chdtri(dimensions, np.exp(-knots))))
        return self.draw(radius[:, None] * onto_sphere(uniform[:, 1:], dimensions))

    def inner_edge(self, probability: float) -> Array:
        dimensions = len(self.variables)
        spread = even_points(
            360 if dimensions <= 2 else 1500 * dimensions, np.full(dimensions, 1e-9)
        )
        return self.outer(probability, np.c_[np.ones(len(spread)), spread])

    def box(self, probability: float) -> Array:
        """Lower and upper ends of the variables that leave less than this probability outside."""
        edge = self.inner_edge(probability)
        return np.array([edge.min(axis=0), edge.max(axis=0)])

    def weighted_states(self, least: float, n: int) -> tuple[Array, Array]:
        """Evenly spread states, and their probabilities, for integrals that reach far into the tails.

        They take even steps in the logarithm of the probability beyond them, down to `least`.
        """
        uniform = even_points(n, np.full(len(self.variables) + 1, 0.45))
        depth = np.log(least / self.modelled_share)
        uniform[:, 0] = np.exp(depth * uniform[:, 0])
        return self.outer(self.modelled_share, uniform), self.modelled_share * -depth * uniform[
            :, 0
        ] / n

    def typical(self) -> Array:
        """States that show the variables' usual range."""
        return self.outer(1.0, even_points(2000, np.full(len(self.variables) + 1, 0.45)))

    def direction_on_turn(self, column: int, angles: Array) -> Array:
        """The same directions, in the turn in which the law gives them."""
        turn, (low, high) = self.variables.turns[column], self._usual_range[:, column]
        return wrapped(angles, middle_of(low, high, turn), turn)

    @cached_property
    def _usual_range(self) -> Array:
        return np.quantile(self.typical(), [0, 1], axis=0)

    def on_turn(self, states: Array) -> Array:
        for j in self.variables.turns:
            states = states.copy()
            states[:, j] = self.direction_on_turn(j, states[:, j])
        return states

    @property
    def first(self) -> int:
        """The column that the Rosenblatt transformation starts from."""
        return 0

    @property
    def modelled_share(self) -> float:
        """Less than 1 for a model of the tails alone."""
        return 1.0

    def in_body(self, columns: Sequence[Array]) -> Any:
        """Whether states lie where a model of the tails alone says nothing."""
        return False

    def check_density(self, density: float) -> None:
        """Refuse a line of this density if it would cross the unmodelled body."""

    def check_reach(self, probability: float) -> None:
        """Refuse, or warn of, a probability that is too small for the model to resolve."""

    @property
    def continuous(self) -> Density:
        """The density whose lines are traced."""
        return self

    @property
    def cell_edges(self) -> Sequence[Array] | None:
        """The grid to trace them on, for a law that has one of its own."""
        return None

    def counted_level(self, field: Callable[[Sequence[Array]], Array], probability: float) -> float:
        """For a law with `cell_edges`: the level of the field with this probability below it."""
        raise NotImplementedError


class Model(Saveable, ABC):
    """What holds a law, as every `JointModel` does."""

    _law: Law


def law_of(model: Model) -> Law:
    if not isinstance(model, Model):
        raise InputError(
            f"a {type(model).__name__} is no joint model. Fit a HierarchicalModel or an"
            " EmpiricalModel, or wrap a density in a DensityModel."
        )
    return model._law  # noqa: SLF001


def normal_quadrature(dimensions: int) -> tuple[Array, Array]:
    """Points and weights for the mean of a function of standard normal variables, tails included."""
    from scipy.special import ndtri

    if dimensions <= 2:
        u = grid_points([np.linspace(-8.5, 8.5, 1701 if dimensions == 1 else 171)] * dimensions)
        weights = np.exp(-0.5 * (u**2).sum(axis=1))
    else:
        u = 2 * ndtri(even_points(100_000, np.full(dimensions, 0.45)))
        weights = np.exp(-0.375 * (u**2).sum(axis=1))
    near = (u**2).sum(axis=1) <= 8.6**2
    return u[near], weights[near] / weights[near].sum()
