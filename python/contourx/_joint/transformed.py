"""Joint models that are known by their density: a model in other variables, or any function."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._data.space import Function
from .._data.variables import Column
from .._distributions.base import Distribution
from .._model_contours.law import law_of
from .base import JointModel, described, names_for
from .tabulated import DensityLaw, Tabulated, TransformedLaw


class _Tabulated(JointModel):
    _law: Tabulated

    def marginal(self, variable: Column) -> Distribution:
        """One variable's marginal distribution, by numerical integration.

        Args:
            variable: A variable's name, or its position from 0.

        Returns:
            The distribution.
        """
        return self._law.marginal(self._law.variables.index(variable))


@dataclass(frozen=True, eq=False)
class TransformedModel(_Tabulated):
    """The model of forward(x), where x follows the `base` model.

    Each function takes an (n, d) array. `forward` gives the new variables and `inverse` the base's.
    `jacobian` gives |det d(base) / d(new)| at states in the new variables.

    Args:
        base: The model of the original variables.
        forward: Maps the original variables to the new ones.
        inverse: Maps the new variables back.
        jacobian: The absolute determinant of the inverse's derivative.
        variable_names: The names of the variables, in order.
        units: The unit of each variable, such as "m".
    """

    base: JointModel
    forward: Function
    inverse: Function
    jacobian: Function
    _: KW_ONLY
    variable_names: Sequence[str] = ()
    units: Sequence[str] = ()
    state_duration: Any = field(init=False)
    _law: Tabulated = field(init=False, repr=False)

    def __post_init__(self) -> None:
        names = names_for(self.variable_names, len(self.base.names))
        maps = self.forward, self.inverse, self.jacobian
        told = described(names, self.units, self.base.state_duration)
        self._settle(TransformedLaw(law_of(self.base), *maps, *told), law_of(self.base).share)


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

    Args:
        density: The joint density at each row of an array of sea states.
        bulk: Rough lower and upper ends of each variable.
        variable_names: The names of the variables, in order.
        units: The unit of each variable, such as "m".
        state_duration: Of one sea state, such as "3h".
    """

    density: Function
    bulk: Sequence[tuple[float, float]]
    _: KW_ONLY
    variable_names: Sequence[str] = ()
    units: Sequence[str] = ()
    state_duration: Any = None
    _law: Tabulated = field(init=False, repr=False)

    def __post_init__(self) -> None:
        names = names_for(self.variable_names, len(self.bulk))
        told = described(names, self.units, self.state_duration)
        self._settle(DensityLaw(self.density, self.bulk, *told))
