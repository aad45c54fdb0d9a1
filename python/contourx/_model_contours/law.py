"""What the contour methods need of a joint model."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property, reduce
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array
from .._base.errors import InputError
from .._base.saving import Saveable
from .._base.units import middle_of, wrapped
from .._contour.checks import Advice, Evidence
from .._data.record import Record
from .._data.variables import Variables


class Law(ABC):
    """The mathematics behind a public model, on plain arrays. The core draws its contours."""

    variables: Variables
    state_duration: float | None
    share: float = 1.0  # Of the time, for a law of a subset such as a sector.
    evidence: Evidence | None = None  # The record that it was fitted to, while that is at hand.
    # Columns that the law would take below zero, and nature would not.
    floored: tuple[int, ...] = ()

    @property
    def core(self) -> _core.JointDistribution:
        return _core.PythonDistribution(self, len(self.variables), self.first, None)

    @abstractmethod
    def density(self, columns: Sequence[Array]) -> Array:
        """The density at states whose columns broadcast against each other, as on a grid."""

    @abstractmethod
    def from_normal(self, u: Array) -> Array:
        """The inverse Rosenblatt transformation."""

    @abstractmethod
    def to_normal(self, states: Array) -> Array: ...

    @property
    def first(self) -> int:
        """The column that the Rosenblatt transformation starts from."""
        return 0

    def factors(self, columns: Sequence[Array]) -> list[Array]:
        """Arrays whose product is the density. On a grid they may be far smaller than it."""
        return [self.density(columns)]

    def density_on(self, axes: Sequence[Array]) -> tuple[Array, Array, Array]:
        """A grid's density as the core's slab: scales, lines along the last axis, and each row's line."""
        shape = [len(axis) for axis in axes]
        scales: list[Array] = [np.ones((*shape[:-1], 1))]
        lines: list[Array] = []
        for factor in self.factors(np.meshgrid(*axes, indexing="ij", sparse=True)):
            (lines if np.shape(factor)[-1:] == (shape[-1],) else scales).append(factor)
        line = reduce(np.multiply, lines or [np.ones(shape[-1])])
        line, scale = line[(None,) * (len(shape) - line.ndim)], reduce(np.multiply, scales)
        numbers = np.arange(line[..., 0].size).reshape(*line.shape[:-1], 1)
        return scale, line, np.broadcast_to(numbers, scale.shape)

    def draw(self, u: Array) -> Array:
        """Any map from standard normal points to states with this distribution."""
        states = self.from_normal(u)
        for column in self.floored:
            states[:, column] = np.maximum(states[:, column], 0)
        return states

    def check_reach(self, probability: float) -> None:  # noqa: B027
        """Warn of a probability that is too small for the model to resolve."""

    def with_floors(self, limits: Mapping[Any, Any] | None) -> Mapping[Any, Any] | None:
        if not (limits is None or isinstance(limits, Mapping)):
            return limits
        return {**dict.fromkeys(self.floored, (0, None)), **(limits or {})}

    def rest_on(self, record: Record, advice: Advice) -> None:
        """Keep the record that the law was fitted to, for the review of its contours."""
        vars(self).update(evidence=Evidence(record, advice), share=record.share)

    def direction_on_turn(self, column: int, angles: Array) -> Array:
        """The same directions, in the turn in which the law gives them."""
        turn, (low, high) = self.variables.turns[column], self._usual_range[:, column]
        return wrapped(angles, middle_of(low, high, turn), turn)

    @cached_property
    def _usual_range(self) -> Array:
        return np.quantile(self.core.typical_states(2000), [0, 1], axis=0)

    def on_turn(self, states: Array) -> Array:
        for j in self.variables.turns:
            states = states.copy()
            states[:, j] = self.direction_on_turn(j, states[:, j])
        return states


def as_rows(columns: Sequence[Array]) -> tuple[Array, tuple[int, ...]]:
    """Columns that broadcast against each other as one state in each row, and their shape."""
    full = np.array(np.broadcast_arrays(*columns))
    return full.reshape(len(columns), -1).T, full.shape[1:]


class CoreLaw(Law):
    """A law whose mathematics is the core's own."""

    def density(self, columns: Sequence[Array]) -> Array:
        states, shape = as_rows(columns)
        return self.core.density(states).reshape(shape)

    def from_normal(self, u: Array) -> Array:
        return self.core.from_normal(u)

    def draw(self, u: Array) -> Array:
        return self.core.draw(u)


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
