"""What the contour methods need of a joint model."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, Seed, generator, hours, whole
from .._base.errors import InputError
from .._base.saving import Saveable
from .._data.variables import Variables
from .._geometry.isolines import grid_points
from .._geometry.sphere import even_points, onto_sphere

_MOST_SAMPLED_VALUES = 500_000_000


class JointModel(Saveable, ABC):
    """A joint distribution of single states. `state_duration` is in hours, where it is known."""

    _variables: Variables
    state_duration: float | None

    def _settle(self, names: Iterable[Any], units: Sequence[str], state_duration: Any) -> None:
        """Check and set what every model is told, as a frozen dataclass starts."""
        named = Variables.named(names)
        if len(units) not in (0, len(named)):
            raise InputError(
                f"there are {len(units)} units for {len(named)} variables. Give one for each."
            )
        duration = None if state_duration is None else hours(state_duration, "state_duration")
        object.__setattr__(self, "_variables", Variables(named.names, tuple(units) or named.units))
        object.__setattr__(self, "state_duration", duration)

    @property
    def names(self) -> list[str]:
        return list(self._variables.names)

    @property
    def settings(self) -> dict[str, Any]:
        return {"state_duration": self.state_duration}

    @abstractmethod
    def _density(self, columns: Sequence[Array]) -> Array:
        """The density at states whose columns broadcast against each other, as on a grid."""

    def _factors(self, columns: Sequence[Array]) -> list[Array]:
        """Arrays whose product is the density. On a grid they may be far smaller than it."""
        return [self._density(columns)]

    @abstractmethod
    def _from_normal(self, u: Array) -> Array:
        """The inverse Rosenblatt transformation."""

    @abstractmethod
    def _to_normal(self, states: Array) -> Array: ...

    def _draw(self, u: Array) -> Array:
        """Any map from standard normal points to states with this distribution."""
        return self._from_normal(u)

    def _outer(self, probability: float, uniform: Array) -> Array:
        """States of an outer shell that holds this probability, from d + 1 uniform columns.

        The first column is the share of the shell that lies farther out: 1 is its inner edge.
        """
        from scipy.special import chdtri

        dimensions = len(self._variables)
        depth = -np.log(probability * uniform[:, 0])
        knots = np.unique(np.linspace(np.sqrt(depth.min()), np.sqrt(depth.max()), 600) ** 2)
        radius = np.sqrt(np.interp(depth, knots, chdtri(dimensions, np.exp(-knots))))
        return self._draw(radius[:, None] * onto_sphere(uniform[:, 1:], dimensions))

    def _inner_edge(self, probability: float) -> Array:
        dimensions = len(self._variables)
        spread = even_points(
            360 if dimensions <= 2 else 1500 * dimensions, np.full(dimensions, 1e-9)
        )
        return self._outer(probability, np.c_[np.ones(len(spread)), spread])

    def _box(self, probability: float) -> Array:
        """Lower and upper ends of the variables that leave less than this probability outside."""
        edge = self._inner_edge(probability)
        return np.array([edge.min(axis=0), edge.max(axis=0)])

    def _weighted_states(self, least: float, n: int) -> tuple[Array, Array]:
        """Evenly spread states, and their probabilities, for integrals that reach far into the tails.

        They take even steps in the logarithm of the probability beyond them, down to `least`.
        """
        uniform = even_points(n, np.full(len(self._variables) + 1, 0.45))
        depth = np.log(least / self._modelled_share)
        uniform[:, 0] = np.exp(depth * uniform[:, 0])
        return self._outer(self._modelled_share, uniform), self._modelled_share * -depth * uniform[
            :, 0
        ] / n

    def _typical(self) -> Array:
        """States that show the variables' usual range."""
        return self._outer(1.0, even_points(2000, np.full(len(self._variables) + 1, 0.45)))

    @property
    def _first(self) -> int:
        """The column that the Rosenblatt transformation starts from."""
        return 0

    @property
    def _modelled_share(self) -> float:
        """Less than 1 for a model of the tails alone."""
        return 1.0

    def _in_body(self, columns: Sequence[Array]) -> Any:
        """Whether states lie where a model of the tails alone says nothing."""
        return False

    def _check_density(self, density: float) -> None:
        """Refuse a line of this density if it would cross the unmodelled body."""

    def _check_reach(self, probability: float) -> None:
        """Refuse, or warn of, a probability that is too small for the model to resolve."""

    def pdf(self, points: Any) -> Any:
        """The joint density at each state."""
        values, single = self._variables.points(points)
        density = np.where(np.isnan(values).any(axis=1), np.nan, self._density(list(values.T)))
        return float(density[0]) if single else density

    def cdf(self, points: Any) -> Any:
        """The probability that no variable exceeds each state's.

        It is good to about 1e-4, and above 0.99, to a few percent of what it leaves.
        """
        values, single = self._variables.points(points)
        if self._modelled_share < 1:
            raise InputError(
                "the cdf needs the body of the data, which this model does not describe."
            )
        states = self._outer(1.0, even_points(200_000, np.full(len(self._variables) + 1, 0.45)))
        shares = np.array([(states <= point).all(axis=1).mean() for point in values])
        if len(rare := np.flatnonzero(shares > 0.99)):
            states, weights = self._weighted_states(1e-12, 400_000)
            shares[rare] = [1 - weights @ (states > point).any(axis=1) for point in values[rare]]
        return float(shares[0]) if single else shares

    def sample(self, n: int, *, seed: Seed = 0) -> pd.DataFrame:
        """Independent states."""
        dimensions = len(self._variables)
        n, random = whole(n, "n", most=_MOST_SAMPLED_VALUES // dimensions), generator(seed)
        states = np.empty((n, dimensions), order="F")
        for start in range(0, n, 1 << 16):
            size = min(1 << 16, n - start)
            states[start : start + size] = self._draw(random.standard_normal((size, dimensions)))
        return self._variables.frame(states)

    def rosenblatt(self, points: Any) -> Array:
        """States as independent standard normal variables."""
        values, single = self._variables.points(points)
        return self._to_normal(values)[0 if single else slice(None)]

    def inverse_rosenblatt(self, normal: Any) -> Array:
        """The states at points of standard normal space."""
        values, single = self._variables.points(np.asarray(normal))
        if not np.isfinite(values).all():
            raise InputError("a point of normal space is not finite.")
        return self._from_normal(values)[0 if single else slice(None)]

    def plot_density(self, data: Any = None, *, levels: Any = None, ax: Any = None) -> Any:
        """Isodensity lines of a model of two variables, over the data. Returns the Figure."""
        from .._hierarchical.plots import plot_density

        return plot_density(self, data, levels, ax)


def names_for(names: Sequence[str], dimensions: int) -> Sequence[Any]:
    if len(names) not in (0, dimensions):
        raise InputError(
            f"there are {len(names)} names for {dimensions} variables. Give one for each."
        )
    return names if len(names) else range(dimensions)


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
