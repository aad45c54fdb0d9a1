"""Keeping a variable's formulas in the units that they are written for."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .._data.variables import Variables
from .._distributions.von_mises import VonMisesMixture
from .dependence import Dependence
from .variable import Variable, has_size


def in_si(variable: Variable, column: int, sizes: Sequence[float]) -> Variable:
    """A ready variable, written for metres and seconds, for columns whose units have these sizes."""
    given = tuple(sizes[j] for j in variable.given)
    bins = variable.bins and replace(variable.bins, width=variable.bins.width / given[0])
    size = given[0] / sizes[column] ** 2 if variable.as_steepness else sizes[column]
    parameters = {name: _scaled(rule, given) for name, rule in variable.parameters.items()}
    return replace(variable, parameters=parameters, bins=bins, _size=size)


def in_own_units(variable: Variable, column: int, variables: Variables) -> Variable:
    """A user's variable is in the record's units, but for what needs degrees or a steepness."""
    if has_size(variable):
        return variable
    size = 1.0
    if variable.as_steepness and variable.given:
        size = variables.steepness_factor(variable.given[0], column)
    elif variable.distribution is VonMisesMixture:
        size = variables.factor(column, "angle")
    parameters = {
        name: _scaled(rule, tuple(variables.factor(j, "angle") for j in variable.given))
        if isinstance(rule, Dependence) and rule.function == "fourier"
        else rule
        for name, rule in variable.parameters.items()
    }
    return replace(variable, parameters=parameters, _size=size)


def _scaled(rule: Any, sizes: tuple[float, ...]) -> Any:
    return (
        replace(rule, sizes=sizes) if isinstance(rule, Dependence) and set(sizes) != {1} else rule
    )
