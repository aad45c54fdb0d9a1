"""Global hierarchical models (Haselsteiner, 2022, chapter 4)."""

import graphlib
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, Duration
from .._base.errors import FitError, FitWarning, InputError, warn
from .._data.doubts import warn_of_doubts
from .._data.record import Record, as_record
from .._data.variables import Column, Variables
from .._distributions.base import Distribution
from .._distributions.derived import Mixture
from .._joint.base import JointModel, normal_quadrature
from .dependence import Dependence
from .variable import Variable

_STORM_HOURS = 48


@dataclass(frozen=True, eq=False, repr=False)
class HierarchicalModel(JointModel):
    """A chain of distributions, each conditional on earlier ones.

    Make one with `fit`, or from `Variable`s whose parameters are all known.
    """

    variables: Sequence[Variable]
    _: KW_ONLY
    state_duration: Any = None
    units: Sequence[str] = ()
    structure: str | None = None
    _variables: Variables = field(init=False)

    def __post_init__(self) -> None:
        names = (v.name or j for j, v in enumerate(self.variables))
        self._settle(names, self.units, self.state_duration)
        object.__setattr__(self, "variables", _linked(self.variables, self._variables))
        for name, variable in zip(self.names, self.variables, strict=True):
            lacking = set(variable.distribution._names()) - {*variable.parameters, "loc", "scale"}
            if lacking:
                raise InputError(
                    f"{name} has no value for {', '.join(sorted(lacking))}. Give it, or use"
                    " HierarchicalModel.fit."
                )
        _ = self._order

    @classmethod
    def fit(
        cls,
        data: Any,
        *,
        structure: str | Sequence[Variable] | None = None,
        time_step: Duration | None = None,
    ) -> "HierarchicalModel":
        """Fit each variable's distribution in bins of those that it is given, then the functions.

        `structure` is a ready structure's name, or a `Variable` for each column. By default it is
        the ready structure that suits the columns' names.
        """
        from .structures import ready_structure

        record = as_record(data, time_step)
        name = None
        if structure is None or isinstance(structure, str):
            name, structure = ready_structure(structure, record)
        if len(structure) != len(record.variables):
            raise InputError(
                f"the structure has {len(structure)} variables, but the data has"
                f" {len(record.variables)} columns: {', '.join(record.variables.names)}."
            )
        warn_of_doubts(record)
        fitted = []
        columns = list(record.values.T)
        linked = _linked(structure, record.variables)
        for own_name, variable, x in zip(record.variables.names, linked, columns, strict=True):
            try:
                found = variable._fitted(x, [columns[j] for j in variable.given])
            except (InputError, FitError) as error:
                raise type(error)(f"fitting {own_name}: {error}") from None
            fitted.append(replace(found, name=own_name))
            if not found.given:
                _warn_if_passed(found.distribution(**found.parameters), x, own_name, record)
        return cls(
            fitted, state_duration=record.time_step, units=record.variables.units, structure=name
        )

    def __repr__(self) -> str:
        return f"<HierarchicalModel of {', '.join(self.names)}\n{self.coefficients.to_string()}>"

    @property
    def coefficients(self) -> pd.Series:
        """Every number of the model, by variable, parameter and coefficient."""
        found: dict[tuple[str, str, str], float] = {}
        for name, variable in zip(self.names, self.variables, strict=True):
            for parameter, rule in variable.parameters.items():
                own = (
                    {**rule.coefficients, **rule.fixed}
                    if isinstance(rule, Dependence)
                    else {"": rule}
                )
                found |= {(name, parameter, key): value for key, value in own.items()}
        return pd.Series(found)

    @property
    def settings(self) -> dict[str, Any]:
        numbers = {" ".join(key).strip(): value for key, value in self.coefficients.items()}
        return {"structure": self.structure, **super().settings, "coefficients": numbers}

    @cached_property
    def _order(self) -> list[int]:
        try:
            graph = {j: variable.given for j, variable in enumerate(self.variables)}
            return list(graphlib.TopologicalSorter(graph).static_order())
        except graphlib.CycleError:
            raise InputError("the variables are given each other in a circle.") from None

    @property
    def _first(self) -> int:
        return self._order[0]

    def _conditional(self, column: int, columns: Any, strict: bool = False) -> Distribution:
        """Where a parameter is invalid the distribution gives NaN, or if strict, an error."""
        variable = self.variables[column]
        given = [columns[j] for j in variable.given]
        distribution, invalid = variable._at(given)
        for name, values in invalid.items() if strict else ():
            values, *states = (a.ravel() for a in np.broadcast_arrays(values, *given))
            bad = np.flatnonzero(~variable.distribution._valid(name, values))
            row = bad[len(bad) // 2]
            place = ", ".join(
                f"{self.names[j]} = {x[row]:.4g}"
                for j, x in zip(variable.given, states, strict=True)
            )
            raise InputError(
                f"the dependence function for {name} of {self.names[column]} gives {values[row]:.3g}"
                f" at {place}, where {name} must be positive and finite. Bound its coefficients, or"
                " choose a function that stays valid beyond the data."
            )
        return distribution

    def conditional(self, variable: Column, at: Any = None, /, **given: Any) -> Distribution:
        """A variable's distribution at values of those that it is given: conditional("Tz", Hs=4)."""
        column = self._variables.index(variable)
        values = {
            self._variables.index(k): np.asarray(v, float)
            for k, v in {**(at or {}), **given}.items()
        }
        if lacking := [self.names[j] for j in self.variables[column].given if j not in values]:
            raise InputError(
                f"{self.names[column]} is conditional on {', '.join(lacking)}. Give values."
            )
        return self._conditional(column, values, strict=True)

    def _factors(self, columns: Sequence[Array]) -> list[Array]:
        factors = (self._conditional(j, columns).pdf(columns[j]) for j in self._order)
        return [np.fmax(factor, 0) if np.isnan(factor.sum()) else factor for factor in factors]

    def _density(self, columns: Sequence[Array]) -> Array:
        return reduce(np.multiply, self._factors(columns))

    def _from_normal(self, u: Array) -> Array:
        states = np.empty_like(u, order="F")
        with np.errstate(all="ignore"):
            for j in self._order:
                states[:, j] = self._conditional(j, states.T, strict=True)._from_normal(u[:, j])
        if np.isnan(states).any():
            raise InputError(
                "a distribution has invalid parameters at some states. Check the model."
            )
        return states

    def _to_normal(self, states: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.array(
                [self._conditional(j, states.T)._to_normal(x) for j, x in enumerate(states.T)]
            ).T

    def marginal(self, variable: Column) -> Distribution:
        """A variable's own distribution, by integration over those before it."""
        column = self._variables.index(variable)
        ancestors = set(self.variables[column].given)
        for j in reversed(self._order):
            ancestors |= set(self.variables[j].given) if j in ancestors else set()
        if not ancestors:
            own = self.variables[column]
            return own.distribution(**own.parameters)
        earlier = [j for j in self._order if j in ancestors]
        u, weights = normal_quadrature(len(earlier))
        states: dict[int, Array] = {}
        with np.errstate(all="ignore"):
            for j, normal in zip(earlier, u.T, strict=True):
                states[j] = self._conditional(j, states)._from_normal(normal)
            valid = np.isfinite(self._conditional(column, states)._ppf(np.full(len(u), 0.5)))
        # An invalid parameter matters only where states really occur.
        keep = valid | (weights > 1e-12)
        kept = {j: values[keep] for j, values in states.items()}
        return Mixture(self._conditional(column, kept, strict=True), weights[keep])

    def plot(self, data: Any = None) -> Any:
        """The dependence functions over the bins' estimates, and with data, QQ plots too."""
        from .plots import plot_hierarchical

        return plot_hierarchical(self, data)


def _warn_if_passed(fitted: Distribution, x: Array, name: str, record: Record) -> None:
    """A right model leaves three storms beyond this level in fewer than one record of 5,000."""
    level = float(fitted.isf(0.1 / len(x)))
    reach = record.steps_in(_STORM_HOURS) if record.time_step else _STORM_HOURS
    storms = len(record.storm_starts(np.flatnonzero(x > level), reach))
    if storms >= 3:
        warn(
            f"the fitted tail of {name} is too light: {storms} storms pass {level:.3g}, which the"
            " model expects once in ten such records. Its contours are unsafe. Check model.plot,"
            " and try another structure.",
            FitWarning,
        )


def _linked(variables: Sequence[Variable], names: Variables) -> tuple[Variable, ...]:
    """The variables, with those that each is given as column numbers."""
    if not len(variables) or not all(isinstance(variable, Variable) for variable in variables):
        raise InputError(
            "a structure is a name, or a list with a contourx.Variable for each column."
        )
    return tuple(replace(v, given=[names.index(column) for column in v.given]) for v in variables)
