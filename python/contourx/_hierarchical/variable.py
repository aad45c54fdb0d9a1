"""One variable of a hierarchical model: its distribution, given earlier variables."""

import graphlib
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from .._base.arguments import Array, choice, floats
from .._base.errors import InputError
from .._data.variables import Column
from .._distributions.base import Distribution, InOtherUnit
from .._distributions.derived import PeriodFromSteepness
from .._distributions.family import family_of
from .._distributions.from_scipy import ScipyDistribution, as_family
from .dependence import Dependence


@dataclass(frozen=True, eq=False)
class BinEstimates:
    """The distribution fitted in each filled bin."""

    places: Array  # (bin, conditioning variable)
    counts: Array
    parameters: dict[str, Array]


def resolve(parameters: Mapping[str, Any], given: Sequence[Array]) -> dict[str, Any]:
    """Each parameter's values at the given states."""
    values: dict[str, Any] = {}
    for name in in_order(parameters):
        rule = parameters[name]
        if isinstance(rule, Dependence):
            rule = floats(rule(*given, **{other: values[other] for other in rule.uses}), name)
        values[name] = rule
    return values


def in_order(parameters: Mapping[str, Any]) -> list[str]:
    """The parameters, each after those that it uses."""
    uses = {name: getattr(rule, "uses", ()) for name, rule in parameters.items()}
    if not any(uses.values()):
        return list(parameters)
    try:
        order = list(graphlib.TopologicalSorter(uses).static_order())
    except graphlib.CycleError:
        raise InputError("dependence functions use each other in a circle.") from None
    return [choice(name, "a parameter that is used", parameters) for name in order]


@dataclass(frozen=True, eq=False)
class Variable:
    """A variable's distribution, and how it depends on others.

    Args:
        distribution: A family to fit, from `contourx.distributions` or scipy.stats; or one with
            its parameters, which then stays as it is.
        given: The variable or variables that it is conditional on.
        parameters: For each parameter, a fixed number, or a `Dependence` or plain function of
            the given variables. Those left out are fitted as constants.
        bins: The `Bins` of each given variable. By default, 15 equal ones.
        method: How the family is fitted, as in its `fit`.
        weights: For a fit by least squares.
        as_steepness: For a period given Hs: the distribution is that of the steepness.
        name: Its name in a model that is not fitted to a table.
    """

    distribution: Any
    _: KW_ONLY
    given: Any = ()
    parameters: Mapping[str, Any] = field(default_factory=dict)
    bins: Any = None
    method: str = "mle"
    weights: Any = "quadratic"
    as_steepness: bool = False
    name: str | None = None
    _estimates: BinEstimates | None = field(default=None, repr=False)
    # The family describes the variable, or its steepness, times this. A model sets it from units.
    _size: float | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        own = self.distribution
        if hasattr(own, "dist"):
            own = ScipyDistribution.of(own)
        parameters = dict(self.parameters)
        if isinstance(own, Distribution):
            parameters = {**own.parameters, **parameters}  # type: ignore[attr-defined]
            own = getattr(own, "family", type(own))
        family = as_family(own)
        for name, rule in parameters.items():
            choice(name, f"a parameter of {family.__name__}", family_of(family).parameters)
            parameters[name] = (
                Dependence(rule) if callable(rule) and not isinstance(rule, Dependence) else rule
            )
        given = (self.given,) if isinstance(self.given, Column) else tuple(self.given)
        if not given and any(isinstance(rule, Dependence) for rule in parameters.values()):
            raise InputError("a variable with a dependence function needs given=, to say on what.")
        for name, value in (("distribution", family), ("parameters", parameters), ("given", given)):
            object.__setattr__(self, name, value)


def estimates_of(variable: Variable) -> BinEstimates | None:
    return variable._estimates  # noqa: SLF001


def size_of(variable: Variable) -> float:
    return variable._size or 1.0  # noqa: SLF001


def has_size(variable: Variable) -> bool:
    return variable._size is not None  # noqa: SLF001


def distribution_at(
    variable: Variable, given: Sequence[Array]
) -> tuple[Distribution, dict[str, Array]]:
    """The distribution at these states, and the parameters that are invalid somewhere."""
    values = resolve(variable.parameters, given)
    family, invalid = family_of(variable.distribution), {}
    for name, value in values.items():
        if not (valid := family.valid(name, np.asarray(value))).all():
            invalid[name], values[name] = value, np.where(valid, value, np.nan)
    made = family.make(**values)
    if size_of(variable) != 1:
        made = InOtherUnit(made, size_of(variable))
    return PeriodFromSteepness(made, given[0]) if variable.as_steepness else made, invalid
